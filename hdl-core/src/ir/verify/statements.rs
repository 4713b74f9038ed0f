//! Only sinks are driven, `when`s nest, and the low form is a schedule.

use cranelift_entity::SecondaryMap;

use super::shapes::{has_leaf, same_shape};
use super::{StatementAt, Verifier};
use crate::ir::{EffectId, EffectKind, ExprId, ExprKind, Form, Register, SignalId, SignalKind, Statement, TypeKind};

/// The signal under a sink.
#[derive(Clone, Copy)]
struct Place {
    signal: SignalId,
    is_flipped: bool,
    is_chosen: bool,
}

impl Verifier<'_> {
    pub(super) fn statements(&mut self) {
        let module = self.module;
        // For each open `when`, whether its `Else` has come.
        let mut open = Vec::new();
        let mut is_met = SecondaryMap::<SignalId, bool>::new();
        let mut effect_uses = SecondaryMap::<EffectId, u32>::new();
        for (position, &statement) in module.body.iter().enumerate() {
            let at = StatementAt(position);
            let is_low =
                matches!(statement, Statement::Connect { .. } | Statement::Effect(_) | Statement::Attach { .. });
            self.require(is_low || !self.is_lowered, at, "belongs to the high form");
            match statement {
                Statement::Declare(signal) => {
                    let is_late = std::mem::replace(&mut is_met[signal], true);
                    self.require(!is_late, at, "declares a signal that was declared or connected before");
                }
                Statement::Connect { sink, value, .. } => {
                    self.connect(at, sink, value);
                    self.place(sink).into_iter().for_each(|place| is_met[place.signal] = true);
                }
                Statement::Invalidate { sink, .. } => {
                    let place = self
                        .place(sink)
                        .filter(|place| !matches!(module.signals[place.signal].kind, SignalKind::Node(_)));
                    self.require(place.is_some(), at, "invalidates what is no sink");
                    place.into_iter().for_each(|place| is_met[place.signal] = true);
                }
                Statement::When { condition, .. } => {
                    self.require(self.is_bit(condition), at, "has a condition that is not one bit");
                    open.push(false);
                }
                Statement::Else => {
                    let is_first = open.last_mut().is_some_and(|has_else| !std::mem::replace(has_else, true));
                    self.require(is_first, at, "is an `Else` without a `When`");
                }
                Statement::End => self.require(open.pop().is_some(), at, "is an `End` without a `When`"),
                Statement::Effect(effect) => effect_uses[effect] += 1,
                Statement::Attach { nets, .. } => {
                    let nets = &module.exprs[nets];
                    let is_net = |&net: &ExprId| {
                        let ty = module.exprs[net].ty;
                        ty.is_analog() && ty == module.exprs[nets[0]].ty && self.is_fixed_place(net)
                    };
                    self.require(nets.iter().all(is_net), at, "attaches what are not analog signals of one width");
                }
            }
        }
        self.require(open.is_empty(), "the body", "ends inside a `When`");
        for (id, effect) in &module.effects {
            self.require(effect_uses[id] == 1, id, "must have exactly one statement");
            let checked = if let EffectKind::Check(_, bit) = effect.kind { bit } else { effect.enable };
            let are_bits = [effect.clock, effect.enable, checked].into_iter().all(|bit| self.is_bit(bit));
            let are_ground = effect.operands().all(|operand| self.ground_width(operand).is_some());
            self.require(are_bits && are_ground, id, "has an operand of the wrong type");
        }
        if self.is_lowered && module.external.is_none() {
            self.drivers();
        }
    }

    fn place(&self, mut id: ExprId) -> Option<Place> {
        let exprs = &self.module.exprs;
        let (mut is_flipped, mut is_chosen) = (false, false);
        if let ExprKind::Slice { value, .. } = exprs[id].kind {
            id = value;
        }
        loop {
            id = match exprs[id].kind {
                ExprKind::Signal(signal) => return Some(Place { signal, is_flipped, is_chosen }),
                ExprKind::Member(aggregate, position) => {
                    if let TypeKind::Bundle(bundle) = exprs[aggregate].ty.kind() {
                        is_flipped ^= bundle.fields.get(position as usize)?.flipped;
                    }
                    aggregate
                }
                ExprKind::Element { vector, .. } => {
                    is_chosen = true;
                    vector
                }
                _ => return None,
            };
        }
    }

    fn is_fixed_place(&self, id: ExprId) -> bool {
        self.place(id).is_some_and(|place| {
            !place.is_chosen && !matches!(self.module.signals[place.signal].kind, SignalKind::Node(_))
        })
    }

    /// Whether those leaves of `end` can be driven that lie under an odd (`flipped`) or even number of flips in it.
    fn can_drive(&self, end: ExprId, flipped: bool) -> bool {
        self.place(end).is_some_and(|place| {
            let kind = self.module.signals[place.signal].kind;
            if place.is_flipped == flipped { kind } else { kind.flipped() }.is_sink()
        })
    }

    fn connect(&mut self, at: StatementAt, sink: ExprId, value: ExprId) {
        let ty = self.module.exprs[sink].ty;
        let has = |wanted: bool| has_leaf(ty, false, &|leaf, flipped| !leaf.is_analog() && flipped == wanted);
        let has_flips = !ty.is_passive() && has(true);
        self.require(same_shape(ty, self.module.exprs[value].ty, has_flips), at, "connects different types");
        self.require(!has(false) || self.can_drive(sink, false), at, "drives what is no sink");
        self.require(!has_flips || self.can_drive(value, true), at, "drives a flipped leaf that is no sink");
        if has_leaf(ty, false, &|leaf, _| leaf.is_analog()) {
            self.require(
                !self.is_lowered && self.is_fixed_place(sink) && self.is_fixed_place(value),
                at,
                "cannot attach its analog leaves",
            );
        }
    }

    fn drivers(&mut self) {
        let module = self.module;
        let mut drivers = SecondaryMap::<SignalId, Option<ExprId>>::new();
        let mut is_read = SecondaryMap::<ExprId, bool>::new();
        for (position, statement) in module.body.iter().enumerate() {
            let Statement::Connect { sink, value, .. } = *statement else { continue };
            is_read[value] = true;
            let is_first =
                matches!(module.exprs[sink].kind, ExprKind::Signal(signal) if drivers[signal].replace(value).is_none());
            self.require(is_first, StatementAt(position), "is not the one connection to a whole signal");
        }
        for (id, signal) in module.signals.iter().filter(|(_, signal)| signal.kind.is_sink() && !signal.ty.is_analog())
        {
            self.require(drivers[id].is_some(), format_args!("{id} ({:?})", signal.name), "has no connection");
        }
        if self.circuit.form < Form::Low {
            return;
        }
        module.exprs.iter().for_each(|(id, _)| module.exprs.for_each_operand(id, |operand| is_read[operand] = true));
        module.effects.values().flat_map(|effect| effect.operands()).for_each(|operand| is_read[operand] = true);
        module.registers.values().flat_map(Register::operands).for_each(|operand| is_read[operand] = true);
        for (id, expr) in module.exprs.iter().filter(|&(id, _)| is_read[id]) {
            if let ExprKind::Signal(signal) = expr.kind
                && !matches!(module.signals[signal].kind, SignalKind::Register(_))
            {
                self.require(drivers[signal].is_none_or(|driver| driver < id), id, "reads a signal before its driver");
            }
        }
    }
}
