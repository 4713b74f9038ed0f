//! Names everything inside a module: first what the user named, then what had to be made up.

use cranelift_entity::{EntityRef, PrimaryMap};
use hdl_core::ir::{BinaryOp, Constant, EnumType, MemoryId, Module, Type, TypeKind, UnaryOp};
use rustc_hash::FxHashMap;

use super::graph::{Graph, NetId, NodeId, Op};
use super::hierarchy::Outline;
use super::netlist::{Net, NetKind, net_of};
use super::wires::{Temporary, Wires};
use crate::identifiers::{Identifier, Namespace, Rules};

/// Beyond this length, a name says where a value goes instead of what it is made of.
const MAX_DESCRIPTION: usize = 36;
/// The same for a value that goes to several places.
const MAX_SHARED_DESCRIPTION: usize = 56;

/// A variant of an enum that the module uses.
pub struct Variant {
    pub name: Identifier,
    pub ty: Type,
    pub value: Constant,
}

pub struct Names {
    pub memories: PrimaryMap<MemoryId, Identifier>,
    /// Those of one enum together, as they were declared.
    pub variants: Vec<Variant>,
    pub variant_of: FxHashMap<(Type, Constant), usize>,
    /// A name for each pair of ports that is joined.
    pub switches: Vec<Identifier>,
    /// All that is taken, for a language that needs more names.
    pub namespace: Namespace,
}

pub struct Namer<'a> {
    pub module: &'a Module,
    pub outline: &'a Outline,
    pub graph: &'a Graph,
    pub wires: &'a Wires,
    pub nets: &'a mut PrimaryMap<NetId, Net>,
}

impl Namer<'_> {
    pub fn name_all(mut self, rules: Rules, shorts: &[(NetId, NetId)]) -> Names {
        let mut namespace = Namespace::following(rules);
        let Outline { name, ports, instances, unavailable } = self.outline;
        let fixed = ports.iter().chain(instances).chain(unavailable).chain(self.module.public.then_some(name));
        fixed.for_each(|name| namespace.block(name.clone()));
        for (&port, name) in self.module.ports.iter().zip(ports) {
            self.nets[net_of(port)].name = name.clone();
        }

        let memories = self.module.memories.values().map(|memory| memory.name.as_str().into());
        let memories = namespace.claim(memories.collect(), |_, _| false).into_iter().collect();
        self.claim(&mut namespace, true);
        self.claim(&mut namespace, false);
        let variants = self.variants(&mut namespace);
        for temporary in &self.wires.temporaries {
            self.nets[temporary.net].name = namespace.invent(&self.describe(temporary));
        }
        for net in self.nets.values_mut().filter(|net| net.name.is_empty() && is_internal(net)) {
            net.name = namespace.invent("unnamed");
        }
        let switch = |&(left, right): &(NetId, NetId)| format!("{}_to_{}", self.nets[left].name, self.nets[right].name);
        let switches = shorts.iter().map(|pair| namespace.invent(&switch(pair))).collect();
        let variant_of =
            variants.iter().enumerate().map(|(index, variant)| ((variant.ty, variant.value), index)).collect();
        Names { memories, variants, variant_of, switches, namespace }
    }

    fn claim(&mut self, namespace: &mut Namespace, given: bool) {
        let wants = |net: &&mut Net| net.given == given && is_internal(net) && !net.name.is_empty();
        let mut nets = Vec::from_iter(self.nets.values_mut().filter(wants));
        let wanted = nets.iter_mut().map(|net| std::mem::take(&mut net.name)).collect();
        nets.into_iter().zip(namespace.claim(wanted, |_, _| false)).for_each(|(net, name)| net.name = name);
    }

    fn variants(&self, namespace: &mut Namespace) -> Vec<Variant> {
        let mut positions = FxHashMap::<Type, (usize, FxHashMap<Constant, usize>)>::default();
        let mut used = Vec::new();
        for &(ty, value) in self.wires.constants.iter().rev() {
            let TypeKind::Enum(enumeration) = ty.kind() else { continue };
            let next = positions.len();
            let (order, by_value) = positions.entry(ty).or_insert_with(|| (next, positions_by_value(enumeration)));
            used.extend(by_value.get(&value).map(|&position| (*order, position, enumeration, ty)));
        }
        used.sort_by_key(|&(order, position, enumeration, _)| (enumeration.name, order, position));
        used.dedup_by_key(|&mut (order, position, ..)| (order, position));
        let variants = used.into_iter().map(|(_, position, enumeration, ty)| {
            let name = namespace.invent(&format!("{}_{}", enumeration.name, enumeration.variants[position].0));
            Variant { name, ty, value: enumeration.variants[position].1 }
        });
        variants.collect()
    }

    fn describe(&self, temporary: &Temporary) -> String {
        let Temporary { value, feeds, .. } = *temporary;
        let fed = feeds.map(|net| &self.nets[net]).filter(|net| !net.name.is_empty());
        if let Some(register) = fed.filter(|net| net.kind == NetKind::Register && net.driver == value.into()) {
            return format!("{}_next", register.name);
        }
        let limit = if fed.is_some() { MAX_DESCRIPTION } else { MAX_SHARED_DESCRIPTION };
        match (self.composition(value).filter(|name| name.len() <= limit), fed) {
            (Some(name), _) => name,
            (None, Some(net)) => format!("{}_{}", net.name, self.noun(value)),
            (None, None) => {
                self.source(value).map_or(self.noun(value).into(), |name| format!("{name}_{}", self.noun(value)))
            }
        }
    }

    /// The nearest name that a value is computed from. That of a choice is among its values, not in its condition.
    fn source(&self, node: NodeId) -> Option<&str> {
        const MAX_VISITS: usize = 16;
        let mut queue = vec![node];
        for position in 0..MAX_VISITS {
            let node = *queue.get(position)?;
            match self.graph[node].op {
                _ if position > 0 && self.users_name(node).is_some() => return self.users_name(node),
                Op::Mux { then, otherwise, .. } => queue.extend([then, otherwise]),
                _ => self.graph.for_each_operand(node, |operand| queue.push(operand)),
            }
        }
        None
    }

    /// `a_plus_b`, for an operation on names.
    fn composition(&self, node: NodeId) -> Option<String> {
        let (left, word, right) = match self.graph[node].op {
            Op::Unary(UnaryOp::Any, value) => return Some(format!("any_{}", self.term(value)?)),
            Op::Unary(UnaryOp::All, value) => return Some(format!("all_{}", self.term(value)?)),
            Op::Unary(UnaryOp::Not, value) => return Some(format!("not_{}", self.term(value)?)),
            Op::Slice { .. } => return self.term(node),
            Op::Binary(op, left, right) => (left, words(op).0, right),
            _ => return None,
        };
        Some(format!("{}_{word}_{}", self.term(left)?, self.term(right)?))
    }

    fn term(&self, node: NodeId) -> Option<String> {
        match self.graph[node].op {
            Op::Constant(value) => match self.graph[node].ty.kind() {
                TypeKind::Enum(enumeration) => {
                    enumeration.variants.iter().find(|variant| variant.1 == value).map(|variant| variant.0.to_string())
                }
                _ => value.to_u64().filter(|&value| value < 10_000).map(|value| value.to_string()),
            },
            Op::Slice { value, low } if self.graph.width(node) == 1 && self.users_name(node).is_none() => {
                Some(format!("{}_{low}", self.users_name(value)?))
            }
            Op::Unary(UnaryOp::Not, value) if self.users_name(node).is_none() => {
                Some(format!("not_{}", self.users_name(value)?))
            }
            Op::Binary(BinaryOp::Eq, left, right) if self.users_name(node).is_none() => {
                self.graph.value(right)?;
                Some(format!("{}_is_{}", self.users_name(left)?, self.term(right)?))
            }
            _ => self.users_name(node).map(str::to_owned),
        }
    }

    /// The name that a node is read by, unless that was made up too.
    fn users_name(&self, node: NodeId) -> Option<&str> {
        let net = match self.graph[node].op {
            Op::Net(net) => net,
            _ => self.wires.homes[node].expand()?,
        };
        let net = if let NetKind::Alias(other) = self.nets[net].kind { other } else { net };
        let is_signal = net.index() < self.module.signals.len();
        Some(&*self.nets[net].name).filter(|name| is_signal && !name.is_empty())
    }

    fn noun(&self, node: NodeId) -> &'static str {
        match self.graph[node].op {
            Op::Constant(Constant::ZERO) => "tied_low",
            Op::Constant(_) if self.graph.width(node) == 1 => "tied_high",
            Op::Constant(_) => "table",
            Op::Word { .. } => "word",
            Op::Mux { .. } => "choice",
            Op::Unary(UnaryOp::Parity, _) => "parity",
            _ if self.graph.width(node) == 1 => "condition",
            Op::Unary(UnaryOp::Not, _) => "inverse",
            Op::Unary(UnaryOp::Neg, _) => "negation",
            Op::Binary(op, ..) => words(op).1,
            _ => "bits",
        }
    }
}

fn is_internal(net: &Net) -> bool {
    matches!(net.kind, NetKind::Wire | NetKind::Register | NetKind::Supplied)
}

fn positions_by_value(enumeration: &EnumType) -> FxHashMap<Constant, usize> {
    enumeration.variants.iter().enumerate().rev().map(|(position, &(_, value))| (value, position)).collect()
}

/// What an operator is called between its operands, and what its result is called.
fn words(op: BinaryOp) -> (&'static str, &'static str) {
    match op {
        BinaryOp::Add => ("plus", "sum"),
        BinaryOp::Sub => ("minus", "difference"),
        BinaryOp::Mul => ("times", "product"),
        BinaryOp::Div(_) => ("over", "quotient"),
        BinaryOp::Rem(_) => ("mod", "remainder"),
        BinaryOp::And => ("and", "masked"),
        BinaryOp::Or => ("or", "merged"),
        BinaryOp::Xor => ("xor", "mixed"),
        BinaryOp::Shl => ("shl", "shifted"),
        BinaryOp::Shr(_) => ("shr", "shifted"),
        BinaryOp::Eq => ("is", "condition"),
        BinaryOp::Ne => ("is_not", "condition"),
        BinaryOp::Lt(_) => ("below", "condition"),
        BinaryOp::Le(_) => ("at_most", "condition"),
        BinaryOp::Gt(_) => ("above", "condition"),
        BinaryOp::Ge(_) => ("at_least", "condition"),
    }
}
