//! Assigns a struct or an array as a whole where its leaves are assigned alike, and casts what goes into an enum.

use hdl_core::ir::{Constant, Locator, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::text::plan::{NetId, NodeId, Op, Statement};
use crate::verilog::print::printer::{Printer, System};
use crate::verilog::print::statement::Operator;
use crate::verilog::structure::{PlaceId, Shape, ShapeId};

/// Verilator objects to a wider `'0`.
const MAX_ZEROS: u32 = 4096;

#[derive(Clone, Copy)]
pub enum Source {
    /// A node, as the driver of a net that may be its home.
    Driver(NetId, NodeId),
    Node(NodeId),
    Place(PlaceId),
}

/// An assignment to a leaf.
#[derive(Clone, Copy)]
pub struct Transfer {
    pub target: PlaceId,
    pub source: Source,
    pub locator: Locator,
}

pub enum Value {
    Ground(Source),
    Place(PlaceId),
    Element(PlaceId, Element),
    Zero,
    Choice(NodeId, Box<[Value; 2]>),
}

/// What stands in place of the first element of an array.
#[derive(Clone, Copy)]
pub struct Element {
    pub array: PlaceId,
    pub index: NodeId,
}

pub struct Assignment {
    pub target: PlaceId,
    pub element: Option<Element>,
    pub value: Value,
    locator: Locator,
}

impl<'a> Printer<'a> {
    pub fn typed_statements(&mut self, system: System<'a>, mut block: &[Statement], operator: Operator) {
        while let Some(first) = block.first() {
            let run = block.iter().take_while(|statement| matches!(statement, Statement::Assign { .. })).count();
            let written = if run > 0
                && let Some(transfers) = transfers(system, &block[..run])
            {
                self.transfers(system, &transfers, operator);
                run
            } else if let Statement::Case(case) = first
                && let Some(reads) = self.indexed_read(system, case)
            {
                reads.iter().for_each(|it| self.assignment(system, it, operator));
                1
            } else if let Some(count) = self.indexed_write(system, block, operator) {
                count
            } else {
                self.statement(first, operator);
                1
            };
            block = &block[written..];
        }
    }

    /// Whether they are written as one.
    pub fn is_one_assignment(&self, system: System<'a>, block: &[Statement]) -> bool {
        transfers(system, block).is_some_and(|transfers| self.gather(system, &transfers).iter().flatten().count() == 1)
    }

    pub(super) fn transfers(&mut self, system: System<'a>, transfers: &[Transfer], operator: Operator) {
        self.gather(system, transfers).iter().flatten().for_each(|it| self.assignment(system, it, operator));
    }

    /// An entry for each transfer. Those that are one assignment have it at the first of them.
    pub(super) fn gather(
        &self,
        system @ System { scope, .. }: System<'a>,
        transfers: &[Transfer],
    ) -> Vec<Option<Assignment>> {
        let sources = FxHashMap::from_iter(transfers.iter().map(|it| (it.target, it.source)));
        // Of two assignments to one leaf the later wins, so none may move.
        let may_gather = sources.len() == transfers.len();
        let (mut tried, mut done) = (FxHashSet::default(), FxHashSet::default());
        let assignments = transfers.iter().map(|&Transfer { target, source, locator }| {
            let wholes = Vec::from_iter(scope.ancestry(target).skip(1).filter(|_| may_gather));
            for whole in wholes.into_iter().rev() {
                if done.contains(&whole) {
                    return None;
                }
                if tried.insert(whole)
                    && let Some(all) =
                        Option::<Vec<_>>::from_iter(scope.leaves(whole).iter().map(|it| sources.get(&it.0).copied()))
                    && let Some(value) = self.whole(system, scope[whole].shape, &all)
                {
                    done.insert(whole);
                    return Some(Assignment { target: whole, element: None, value, locator });
                }
            }
            Some(Assignment { target, element: None, value: Value::Ground(source), locator })
        });
        assignments.collect()
    }

    /// The variable that a source only reads, or else the node that it writes out.
    pub(super) fn resolve(&self, System { scope, .. }: System<'a>, source: Source) -> Result<PlaceId, NodeId> {
        let (net, node) = match source {
            Source::Place(place) => return Ok(place),
            Source::Driver(net, node) => (Some(net), node),
            Source::Node(node) => (None, node),
        };
        match (self.plan.graph[node].op, self.plan.home(node)) {
            (Op::Net(read), _) => Ok(scope.home(read)),
            (Op::Constant(_), _) | (_, None) => Err(node),
            (_, Some(home)) => {
                if Some(home) == net {
                    Err(node)
                } else {
                    Ok(scope.home(home))
                }
            }
        }
    }

    /// One expression for all the leaves of a struct or an array.
    pub(super) fn whole(&self, system: System<'a>, shape: ShapeId, sources: &[Source]) -> Option<Value> {
        let (graph, resolved) = (&self.plan.graph, sources.iter().map(|&source| self.resolve(system, source)));
        if let Ok(places) = Result::<Vec<_>, _>::from_iter(resolved.clone()) {
            return system.scope.whole(&places, shape).map(Value::Place);
        }
        let ops = Option::<Vec<_>>::from_iter(resolved.map(|it| it.err().map(|node| graph[node].op)))?;
        if ops.iter().all(|&op| op == Op::Constant(Constant::ZERO)) {
            return (system.package.shapes.width(shape) <= MAX_ZEROS).then_some(Value::Zero);
        }
        let Op::Mux { condition: shared, .. } = ops[0] else { return None };
        let arms = ops.into_iter().map(|op| match op {
            Op::Mux { condition, then, otherwise, .. } if condition == shared => {
                Some((Source::Node(then), Source::Node(otherwise)))
            }
            _ => None,
        });
        let (then, otherwise): (Vec<_>, Vec<_>) = arms.collect::<Option<_>>()?;
        Some(Value::Choice(
            shared,
            Box::new([self.whole(system, shape, &then)?, self.whole(system, shape, &otherwise)?]),
        ))
    }

    pub(super) fn assignment(&mut self, system: System<'a>, it: &Assignment, operator: Operator) {
        self.out.push(operator.keyword);
        self.place(system, it.target, it.element);
        self.out.push(operator.symbol).opening();
        self.typed(system, system.scope[it.target].shape, &it.value);
        self.out.push(";").end_at(it.locator);
    }

    fn place(&mut self, System { scope, .. }: System<'a>, place: PlaceId, element: Option<Element>) {
        let mut rest = &*scope[place].path;
        if let Some(Element { array, index }) = element {
            self.out.push(&scope[array].path);
            self.index(index);
            rest = &rest[scope[array].path.len() + "[0]".len()..];
        }
        self.out.push(rest);
    }

    /// The struct or array whose bits these are, from the highest down.
    pub fn packed(&self, system @ System { scope, package }: System<'a>, parts: &[(NodeId, u32)]) -> Option<&'a str> {
        let leaf =
            |&(part, copies): &(NodeId, u32)| self.resolve(system, Source::Node(part)).ok().filter(|_| copies == 1);
        let leaves = Option::<Vec<_>>::from_iter(parts.iter().map(leaf))?;
        let place = scope.ancestry(leaves[0]).find(|&place| scope.leaves(place).len() == leaves.len())?;
        (scope.packed(place, &package.shapes) == leaves).then_some(&scope[place].path)
    }

    /// What a port of an instance is given.
    pub(super) fn source(&mut self, system: System<'a>, shape: ShapeId, sources: &[Source]) {
        let source = match sources[0] {
            Source::Driver(_, node) => Source::Node(node),
            other => other,
        };
        let is_ground = matches!(system.package.shapes[shape], Shape::Bits(_) | Shape::Enum(_));
        let whole = if is_ground { None } else { self.whole(system, shape, sources) };
        self.typed(system, shape, &whole.unwrap_or(Value::Ground(source)));
    }

    fn typed(&mut self, system @ System { package, .. }: System<'a>, shape: ShapeId, value: &Value) {
        match *value {
            Value::Ground(source) => match package.shapes[shape] {
                Shape::Enum(ty) => self.enumerated(system, shape, ty, source),
                _ => self.ground(system, source),
            },
            Value::Place(place) => self.place(system, place, None),
            Value::Element(place, element) => self.place(system, place, Some(element)),
            Value::Zero => _ = self.out.push("'0"),
            Value::Choice(condition, ref arms) => {
                let is_nested = matches!(arms[0], Value::Choice(..));
                self.choice_condition(condition);
                self.out.gap(1).push(if is_nested { "? (" } else { "? " });
                self.typed(system, shape, &arms[0]);
                self.out.push(if is_nested { ")" } else { "" }).gap(0).push(": ");
                self.typed(system, shape, &arms[1]);
            }
        }
    }

    fn ground(&mut self, system: System<'a>, source: Source) {
        match source {
            Source::Driver(net, node) => self.driver(net, node),
            Source::Node(node) => self.value(node),
            Source::Place(place) => _ = self.out.push(&system.scope[place].path),
        }
    }

    fn enumerated(&mut self, system: System<'a>, shape: ShapeId, ty: Type, source: Source) {
        let constant = self.resolve(system, source).err().and_then(|node| self.plan.graph.value(node));
        if let Some(variant) = constant.and_then(|value| self.variant(ty, value)) {
            self.out.push(variant);
        } else if self.is_of_enum(system, ty, source) {
            self.ground(system, source);
        } else {
            self.out.push(&system.package.names[shape]).push("'(");
            self.ground(system, source);
            self.out.push(")");
        }
    }

    fn is_of_enum(&self, system @ System { scope, package }: System<'a>, ty: Type, source: Source) -> bool {
        let graph = &self.plan.graph;
        match self.resolve(system, source).map_err(|node| graph[node]) {
            Ok(place) => package.shapes.of_enum(ty) == Some(scope[place].shape),
            Err(node) => match node.op {
                Op::Constant(value) => node.ty == ty && self.variant(ty, value).is_some(),
                Op::Mux { then, otherwise, .. } => {
                    [then, otherwise].into_iter().all(|arm| self.is_of_enum(system, ty, Source::Node(arm)))
                }
                _ => false,
            },
        }
    }
}

/// `None` unless it has only assignments.
pub fn transfers(System { scope, .. }: System<'_>, block: &[Statement]) -> Option<Vec<Transfer>> {
    let transfers = block.iter().map(|statement| match *statement {
        Statement::Assign { net, value, locator } => {
            Some(Transfer { target: scope.home(net), source: Source::Driver(net, value), locator })
        }
        _ => None,
    });
    transfers.collect()
}
