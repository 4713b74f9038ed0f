//! Connections of all kinds. One whose sides agree stays one statement; any other is taken apart.

use hdl_core::ir::{ExprId, Statement, Step, TypeKind};

use super::super::mistake::{Mistake, shortened};
use super::converter::Converter;
use super::operations::common_type;
use super::value::{Flow, Home, Probes, Value, are_alike, member_count};

/// How far a connection has been taken apart.
#[derive(Default)]
struct Descent {
    is_partial: bool,
    /// Whether an odd number of flips lie on the way, on the left and on the right.
    flips: [bool; 2],
    path: Vec<Step>,
}

impl<'a> Converter<'a> {
    pub fn connect(&mut self, sink: Value<'a>, value: Value<'a>, is_partial: bool) -> Option<()> {
        self.spend(&Value { choices: sink.choices.max(value.choices), ..sink })?;
        self.connect_members(sink, value, &mut Descent { is_partial, ..Descent::default() })
    }

    fn connect_members(&mut self, left: Value<'a>, right: Value<'a>, descent: &mut Descent) -> Option<()> {
        let [is_flipped, is_right_flipped] = descent.flips;
        let (sink, value) = if is_flipped { (right, left) } else { (left, right) };
        // A partial connection goes by the flips on its left alone.
        let flips_agree = is_flipped == is_right_flipped || descent.is_partial;
        let can_flow = sink.flow != Flow::Source && (value.ty.is_passive() || value.flow != Flow::Sink);
        let is_whole = |end: Value<'_>| match end.home {
            Home::Parts(_) => false,
            Home::Overindexed { .. } => end.ty.is_passive(),
            _ => true,
        };
        if sink.ty == value.ty && flips_agree && can_flow && is_whole(sink) && is_whole(value) {
            return self.connect_whole(sink, value);
        }
        match (left.ty.kind(), right.ty.kind()) {
            (TypeKind::Vector(_, length), TypeKind::Vector(_, other)) if length == other || descent.is_partial => {
                (0..length.min(other)).try_for_each(|index| {
                    let (left, right) = (self.member(left, index), self.member(right, index));
                    descent.path.push(Step::Element(index));
                    self.connect_members(left, right, descent)?;
                    descent.path.pop().map(drop)
                })
            }
            (TypeKind::Bundle(ours), TypeKind::Bundle(theirs))
                if descent.is_partial
                    || ours.fields.iter().map(|f| f.name).eq(theirs.fields.iter().map(|f| f.name)) =>
            {
                for (position, field) in (0..).zip(&ours.fields) {
                    let other = if descent.is_partial {
                        self.tables.fields.find_in(theirs, field.name)
                    } else {
                        Some(position)
                    };
                    let Some(other) = other else { continue };
                    let (left, right) = (self.member(left, position), self.member(right, other));
                    descent.flips =
                        [is_flipped != field.flipped, is_right_flipped != theirs.fields[other as usize].flipped];
                    descent.path.push(Step::Field(field));
                    self.connect_members(left, right, descent)?;
                    descent.path.pop();
                }
                descent.flips = [is_flipped, is_right_flipped];
                Some(())
            }
            (TypeKind::Analog(_), TypeKind::Analog(_)) => self.attach(&[left, right]),
            // Inference has reported a reset that is of both kinds.
            (TypeKind::AsyncReset, TypeKind::UInt(1)) | (TypeKind::UInt(1), TypeKind::AsyncReset)
                if !self.circuit.is_inferred =>
            {
                None
            }
            _ if !are_alike(sink.ty, value.ty) => {
                self.require_no_probe(sink)?;
                self.require_no_probe(value)?;
                let (name, ty, other) = (self.member_name(sink, descent), shortened(sink.ty), shortened(value.ty));
                self.fail(self.at, format!("cannot drive `{name}`, of type `{ty}`, with a value of type `{other}`"))
            }
            _ if !flips_agree => {
                let name = self.member_name(left, descent);
                self.fail(self.at, format!("`{name}` is flipped on one side of this connection, and not on the other"))
            }
            _ if sink.flow == Flow::Source => {
                let mistake = Mistake::new(sink.at, format!("`{}` cannot be driven", self.member_name(sink, descent)));
                self.report(mistake.help("it is a source: an input, an output of an instance or a memory, or a node"))
            }
            _ => {
                let expr = self.expr(value)?;
                let expr = self.resize(expr, value.ty, sink.ty);
                self.connect_whole(sink, Value::computed(expr, sink.ty, value.at))
            }
        }
    }

    fn member_name(&self, end: Value<'_>, descent: &Descent) -> String {
        let steps = descent.path.iter().map(Step::to_string);
        self.spelling(end.at) + &String::from_iter(steps)
    }

    fn require_no_probe(&mut self, value: Value<'_>) -> Option<()> {
        if matches!(value.probes, Probes::None) { Some(()) } else { self.expr(value).map(drop) }
    }

    fn connect_whole(&mut self, sink: Value<'a>, value: Value<'a>) -> Option<()> {
        let (sink, value) = (self.written(sink)?, self.expr(value)?);
        self.drive(sink, value);
        Some(())
    }

    /// The expression to drive. If it is the data of a memory port, this also has the port write it.
    fn written(&mut self, sink: Value<'a>) -> Option<ExprId> {
        match sink.home {
            Home::Written { data, mask, mode } => {
                [mask].into_iter().chain(mode).for_each(|bits| self.fill(bits, true));
                Some(data)
            }
            Home::Overindexed { written, .. } => Some(written),
            _ => self.expr(sink),
        }
    }

    /// Passes over whatever cannot be driven.
    pub fn invalidate(&mut self, sink: Value<'a>) -> Option<()> {
        if matches!(sink.home, Home::Parts(_)) || matches!(sink.probes, Probes::Within { .. }) {
            return (0..member_count(sink.ty)).try_for_each(|position| {
                let member = self.member(sink, position);
                self.invalidate(member)
            });
        }
        if matches!(sink.probes, Probes::None) && (sink.flow != Flow::Source || !sink.ty.is_passive()) {
            self.spend(&sink)?;
            let sink = self.written(sink)?;
            self.invalidate_expr(sink);
        }
        Some(())
    }

    /// A probe is a signal here, so defining it is a connection, but for the `when`s around it.
    pub fn define(&mut self, probe: Value<'a>, target: Value<'a>) -> Option<()> {
        let (Probes::Whole { is_hidden, is_member }, Home::Expr(sink)) = (probe.probes, probe.home) else {
            return self.fail(probe.at, format!("`{}` is no probe", self.spelling(probe.at)));
        };
        if probe.flow == Flow::Source {
            return self.fail(probe.at, format!("`{}` is defined elsewhere", self.spelling(probe.at)));
        }
        if is_member {
            return self.fail(probe.at, format!("`{}` is only part of a probe", self.spelling(probe.at)));
        }
        if let Some(first) = self.tables.defined.insert(sink, probe.at) {
            let mistake = Mistake::new(probe.at, format!("`{}` is defined twice", self.spelling(probe.at)));
            return self.report(mistake.related(first, "first here").help("no `when` chooses between definitions"));
        }
        if is_hidden {
            return Some(());
        }
        let value = self.probed(target)?;
        if common_type(probe.ty, target.ty) != Some(probe.ty) {
            let (ty, other) = (shortened(probe.ty), shortened(target.ty));
            return self.fail_in_width(target.at, format!("a probe of `{ty}` cannot be defined as one of `{other}`"));
        }
        let value = self.refit(value, target.ty, probe.ty);
        self.tables.definitions.push(Statement::Connect { sink, value, locator: self.locator });
        Some(())
    }

    pub fn attach(&mut self, nets: &[Value<'a>]) -> Option<()> {
        if let Some(net) = nets.iter().find(|net| !net.ty.is_analog()) {
            return self.fail(net.at, format!("only an `Analog` can be attached, not `{}`", shortened(net.ty)));
        }
        if let Some(net) = nets.iter().find(|net| net.ty != nets[0].ty) {
            return self.fail_in_width(net.at, format!("cannot attach an `{}` to an `{}`", net.ty, nets[0].ty));
        }
        let nets: Vec<_> = nets.iter().map(|&net| self.expr(net)).collect::<Option<_>>()?;
        let nets = self.module.exprs.list(nets);
        self.module.body.push(Statement::Attach { nets, locator: self.locator });
        Some(())
    }
}
