//! Assigns a struct or an array as a whole where its leaves are assigned alike, and casts what goes into an enum.

use hdl_core::ir::{Constant, Locator, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::System;
use crate::text::plan::{NetId, NodeId, Op, Statement};
use crate::verilog::print::printer::Printer;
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
    Zero,
    Choice(NodeId, Box<[Value; 2]>),
}

pub struct Assignment {
    target: PlaceId,
    value: Value,
    locator: Locator,
}

impl<'a> Printer<'a> {
    /// Writes assignments that follow one another in a block.
    pub fn assignments(&mut self, system: System<'a>, run: &[Statement], operator: &str) {
        self.transfers(system, &transfers(system, run), "", operator);
    }

    /// Whether they are written as one.
    pub fn is_one_assignment(&self, system: System<'a>, block: &[Statement]) -> bool {
        let transfers = transfers(system, block);
        transfers.len() == block.len() && self.gather(system, &transfers).iter().flatten().count() == 1
    }

    pub(super) fn transfers(&mut self, system: System<'a>, transfers: &[Transfer], keyword: &str, operator: &str) {
        self.gather(system, transfers).iter().flatten().for_each(|it| self.assignment(system, it, keyword, operator));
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
                    return Some(Assignment { target: whole, value, locator });
                }
            }
            Some(Assignment { target, value: Value::Ground(source), locator })
        });
        assignments.collect()
    }

    /// The variable that a source only reads, or else the node that it writes out.
    fn resolve(&self, System { scope, .. }: System<'a>, source: Source) -> Result<PlaceId, NodeId> {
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

    pub(super) fn assignment(&mut self, system: System<'a>, it: &Assignment, keyword: &str, operator: &str) {
        let target = &system.scope[it.target];
        self.out.push(keyword).push(&target.path).push(operator).opening();
        self.typed(system, target.shape, &it.value);
        self.out.push(";").end_at(it.locator);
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

    fn typed(&mut self, system @ System { scope, package }: System<'a>, shape: ShapeId, value: &Value) {
        match *value {
            Value::Ground(source) => match package.shapes[shape] {
                Shape::Enum(ty) => self.enumerated(system, shape, ty, source),
                _ => self.ground(system, source),
            },
            Value::Place(place) => _ = self.out.push(&scope[place].path),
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

fn transfers(System { scope, .. }: System<'_>, block: &[Statement]) -> Vec<Transfer> {
    let transfers = block.iter().map_while(|statement| match *statement {
        Statement::Assign { net, value, locator } => {
            Some(Transfer { target: scope.home(net), source: Source::Driver(net, value), locator })
        }
        _ => None,
    });
    transfers.collect()
}
