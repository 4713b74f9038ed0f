//! A statement for each leaf. A connection to an element that a signal chooses becomes a `when` for each element.

use hdl_core::ir::{
    BinaryOp, Constant, EffectId, ExprId, ExprKind, Locator, Module, Register, Reset, SignalKind, Statement, Type,
};
use rustc_hash::FxHashMap;

use super::Leaves;
use super::declarations::is_dissolved_node;
use crate::passes::build;
use crate::passes::walk::signal_of;

pub(super) fn lower(old: &Module, new: &mut Module, leaves: &Leaves) {
    let mut lowering = Lowering { old, new, leaves, index_tests: FxHashMap::default() };
    lowering.nodes_and_registers();
    old.body.iter().for_each(|&statement| lowering.statement(statement));
}

struct Lowering<'a> {
    old: &'a Module,
    new: &'a mut Module,
    leaves: &'a Leaves,
    index_tests: FxHashMap<(ExprId, u64), ExprId>,
}

/// What a statement does to one leaf.
#[derive(Clone, Copy)]
struct Write {
    /// `None` invalidates.
    value: Option<ExprId>,
    /// The lowest bit and the type of the slice that is written, if it is not the whole leaf.
    slice: Option<(u32, Type)>,
    locator: Locator,
}

impl Lowering<'_> {
    /// Comes before the first `when`, since none guards a node.
    fn nodes_and_registers(&mut self) {
        let Self { old, leaves, .. } = *self;
        for (id, signal) in &old.signals {
            match signal.kind {
                SignalKind::Node(value) if !is_dissolved_node(signal) => {
                    self.new.body.extend(leaves.signal(old, id).map(|(position, sink)| Statement::Connect {
                        sink,
                        value: leaves.leaf(value, position),
                        locator: signal.locator,
                    }));
                }
                SignalKind::Register(register) => {
                    let Register { clock, reset, .. } = old.registers[register];
                    for (position, read) in leaves.signal(old, id) {
                        let reset = reset.map(|reset| Reset {
                            condition: leaves.ground(reset.condition),
                            value: leaves.leaf(reset.value, position),
                            ..reset
                        });
                        let reset = reset.filter(|reset| reset.value != read);
                        if let SignalKind::Register(leaf) = self.new.signals[signal_of(&self.new.exprs, read)].kind {
                            self.new.registers[leaf] = Register::new(leaves.ground(clock), reset);
                        }
                    }
                }
                _ => {}
            }
        }
    }

    fn statement(&mut self, statement: Statement) {
        let Self { old, leaves, .. } = *self;
        match statement {
            Statement::Declare(signal) if matches!(old.signals[signal].kind, SignalKind::Node(_)) => {}
            Statement::Declare(signal) => {
                let signals = leaves.signal(old, signal).map(|(_, read)| signal_of(&self.new.exprs, read));
                self.new.body.extend(signals.map(Statement::Declare));
            }
            Statement::Connect { sink, value, locator } => self.connect(sink, value, locator),
            Statement::Invalidate { sink, locator } => {
                for position in 0..old.exprs[sink].ty.leaf_count() {
                    self.write(leaves.leaf(sink, position), Write { value: None, slice: None, locator });
                }
            }
            Statement::When { condition, locator } => {
                self.new.body.push(Statement::When { condition: leaves.ground(condition), locator });
            }
            Statement::Else | Statement::End => self.new.body.push(statement),
            Statement::Effect(effect) => self.effect(effect),
            Statement::Attach { nets, locator } => {
                self.attach(old.exprs[nets].iter().map(|&net| leaves.ground(net)), locator);
            }
        }
    }

    fn connect(&mut self, sink: ExprId, value: ExprId, locator: Locator) {
        let mut position = 0;
        self.old.exprs[sink].ty.for_each_leaf(|leaf| {
            let mut ends = [sink, value].map(|end| self.leaves.leaf(end, position));
            position += 1;
            if leaf.flipped {
                ends.reverse();
            }
            if leaf.ty.is_analog() {
                self.attach(ends.into_iter(), locator);
            } else {
                self.write(ends[0], Write { value: Some(ends[1]), slice: None, locator });
            }
        });
    }

    fn attach(&mut self, nets: impl Iterator<Item = ExprId>, locator: Locator) {
        let nets = self.new.exprs.list(nets.filter(|&net| net != self.leaves.nothing));
        if !self.new.exprs[nets].is_empty() {
            self.new.body.push(Statement::Attach { nets, locator });
        }
    }

    /// Recurses once per dimension of a vector.
    fn write(&mut self, place: ExprId, write: Write) {
        let Write { value, slice, locator } = write;
        let expr = self.new.exprs[place];
        match expr.kind {
            ExprKind::Signal(signal) if self.new.signals[signal].kind.is_sink() && !expr.ty.is_analog() => {
                let sink =
                    slice.map_or(place, |(low, ty)| self.new.exprs.push(ExprKind::Slice { value: place, low }, ty));
                self.new.body.push(match value {
                    Some(value) => Statement::Connect { sink, value, locator },
                    None => Statement::Invalidate { sink, locator },
                });
            }
            ExprKind::Slice { value, low } => self.write(value, Write { slice: Some((low, expr.ty)), ..write }),
            // A constant index that is still here is out of range.
            ExprKind::Select { index, options } if self.new.exprs.constant(index).is_none() => {
                let addressable = 1u64.checked_shl(self.new.exprs.width(index)).unwrap_or(u64::MAX);
                for option in 0..addressable.min(self.new.exprs[options].len() as u64) {
                    let condition = self.index_test(index, option);
                    self.new.body.push(Statement::When { condition, locator });
                    self.write(self.new.exprs[options][option as usize], write);
                    self.new.body.push(Statement::End);
                }
            }
            // No bits, no such element, or a leaf that `Invalidate` passes over.
            _ => {}
        }
    }

    fn index_test(&mut self, index: ExprId, option: u64) -> ExprId {
        let exprs = &mut self.new.exprs;
        *self.index_tests.entry((index, option)).or_insert_with(|| {
            let option = exprs.push(ExprKind::Constant(Constant::from_u64(option)), Type::uint(exprs.width(index)));
            exprs.push(ExprKind::Binary(BinaryOp::Eq, index, option), Type::BOOL)
        })
    }

    fn effect(&mut self, effect: EffectId) {
        let mut effect = self.old.effects[effect].clone();
        for operand in effect.operands_mut() {
            *operand = self.leaves.ground(*operand);
            if *operand == self.leaves.nothing {
                *operand = build::zero(&mut self.new.exprs, Type::BOOL);
            }
        }
        let effect = self.new.effects.push(effect);
        self.new.body.push(Statement::Effect(effect));
    }
}
