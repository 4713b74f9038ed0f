//! Names everything inside a module: first what the user named, then what had to be made up.

use cranelift_entity::{EntityRef, PrimaryMap};
use hdl_core::ir::{BinaryOp, Constant, EnumType, MemoryId, Module, Type, TypeKind, UnaryOp};
use rustc_hash::FxHashMap;

use super::graph::{Graph, NetId, NodeId, Op};
use super::hierarchy::Outline;
use super::namespace::{Identifier, Namespace, Reserved};
use super::netlist::{Net, NetKind, net_of};
use super::wires::{Temporary, Wires};

/// Beyond this length, a name says where a value goes instead of what it is made of.
const MAX_DESCRIPTION: usize = 36;

/// A variant of an enum that the module uses.
pub struct Variant {
    pub name: Identifier,
    pub constant: NodeId,
    pub value: Constant,
}

pub struct Names {
    pub memories: PrimaryMap<MemoryId, Identifier>,
    /// Those of one enum together, as they were declared.
    pub variants: Vec<Variant>,
    pub variant_of: FxHashMap<NodeId, usize>,
    /// A name for each pair of ports that is joined.
    pub switches: Vec<Identifier>,
}

pub struct Namer<'a> {
    pub module: &'a Module,
    pub outline: &'a Outline,
    pub graph: &'a Graph,
    pub wires: &'a Wires,
    pub nets: &'a mut PrimaryMap<NetId, Net>,
}

impl Namer<'_> {
    pub fn name_all(mut self, reserved: Reserved, shorts: &[(NetId, NetId)]) -> Names {
        let mut namespace = Namespace::new(reserved);
        let Outline { name, ports, instances, instantiated_as } = self.outline;
        let fixed = ports.iter().chain(instances).chain(instantiated_as).chain(self.module.public.then_some(name));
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
        let variant_of = variants.iter().enumerate().map(|(index, variant)| (variant.constant, index)).collect();
        Names { memories, variants, variant_of, switches }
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
        for &constant in self.wires.constants.iter().rev() {
            let ty = self.graph[constant].ty;
            let (TypeKind::Enum(enumeration), Some(value)) = (ty.kind(), self.graph.value(constant)) else { continue };
            let next = positions.len();
            let (order, by_value) = positions.entry(ty).or_insert_with(|| (next, positions_by_value(enumeration)));
            used.extend(by_value.get(&value).map(|&position| (*order, position, enumeration, constant)));
        }
        used.sort_by_key(|&(order, position, enumeration, _)| (enumeration.name, order, position));
        let variants = used.into_iter().map(|(_, position, enumeration, constant)| {
            let name = namespace.invent(&format!("{}_{}", enumeration.name, enumeration.variants[position].0));
            Variant { name, constant, value: enumeration.variants[position].1 }
        });
        variants.collect()
    }

    fn describe(&self, temporary: &Temporary) -> String {
        let Temporary { value, feeds, .. } = *temporary;
        let fed = feeds.map(|net| &self.nets[net]).filter(|net| !net.name.is_empty());
        if let Some(register) = fed.filter(|net| net.kind == NetKind::Register && net.driver == value.into()) {
            return format!("{}_next", register.name);
        }
        match (self.composition(value).filter(|name| name.len() <= MAX_DESCRIPTION), fed) {
            (Some(name), _) => name,
            (None, Some(net)) => format!("{}_{}", net.name, self.noun(value)),
            (None, None) => self.noun(value).into(),
        }
    }

    /// `a_plus_b`, for an operation on names.
    fn composition(&self, node: NodeId) -> Option<String> {
        let (left, word, right) = match self.graph[node].op {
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
