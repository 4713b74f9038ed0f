//! References, and what it takes to read one.

use hdl_core::ir::{ExprId, ExprKind, Name, Type, TypeKind};

use super::super::mistake::{Mistake, Offset, shortened};
use super::super::syntax::{DeclarationKind, Open, Step, StepKind};
use super::converter::Converter;
use super::value::{Flow, Home, Probes, Value, has_analog, is_unsigned, members};

impl<'a> Converter<'a> {
    pub fn step(&mut self, Step { kind, at }: Step, operands: &[Value<'a>]) -> Option<Value<'a>> {
        match kind {
            StepKind::Read(number) => self.reference(number, false, at),
            StepKind::Write(number) => self.reference(number, true, at),
            StepKind::Broken => None,
            StepKind::Literal(number) => {
                let ((value, ty), exprs) = (self.body.literals[number as usize], &mut self.module.exprs);
                let expr = self.tables.literals[number as usize]
                    .get_or_insert_with(|| exprs.push(ExprKind::Constant(value), ty));
                Some(Value::computed(*expr, ty, at))
            }
            StepKind::Field(name) => self.field(operands[0], name, at),
            StepKind::Index(index) => match self.vector(operands[0], at)? {
                (_, length) if index < length => Some(self.member(operands[0], index)),
                (_, length) => self.fail(at, format!("the index {index} is out of range for a vector of {length}")),
            },
            StepKind::DynamicIndex => self.element(operands[0], operands[1]),
            StepKind::Operation(operation) => self.operation(operation, operands, at),
            StepKind::AsReset(slot) => {
                let bit = self.bit(operands[0], "the operand of `asReset`")?;
                Some(Value::computed(bit, self.circuit.solution.leaf(self.number, slot, Open::Reset), at))
            }
            // While it is not valid it may be any value, and so it may be this one.
            StepKind::ValidIf => {
                self.bit(operands[0], "the condition of `validif`")?;
                Some(Value::computed(self.read(operands[1])?, operands[1].ty, at))
            }
            StepKind::Probe => {
                let (ty, probes) = (operands[0].ty.passive(), Probes::Whole { is_hidden: false, is_member: false });
                Some(Value { probes, ..Value::computed(self.read_passively(operands[0])?, ty, at) })
            }
            StepKind::ReadProbe => Some(Value::computed(self.probed(operands[0])?, operands[0].ty, at)),
            StepKind::Intrinsic(number) => self.intrinsic(&self.body.intrinsics[number as usize], operands, at),
        }
    }

    fn reference(&mut self, number: u32, is_driven: bool, at: Offset) -> Option<Value<'a>> {
        let value = match self.body.declarations[number as usize].kind {
            DeclarationKind::Accessor(accessor) => {
                let port = self.tables.accessors[accessor as usize]?;
                if is_driven { port.written } else { port.read }
            }
            _ => self.tables.declared[number as usize],
        };
        Some(Value { at, ..value? })
    }

    fn field(&mut self, whole: Value<'a>, name: Name, at: Offset) -> Option<Value<'a>> {
        self.require_visible(whole)?;
        let TypeKind::Bundle(bundle) = whole.ty.kind() else {
            return self.fail(at, format!("`{}` has no field `{name}`: it is no bundle", self.path_before(whole, at)));
        };
        let Some(position) = self.tables.fields.find_in(bundle, name) else {
            let names: Vec<_> = bundle.fields.iter().take(50).map(|field| format!("`{}`", field.name)).collect();
            let mistake = Mistake::new(at, format!("`{}` has no field `{name}`", self.path_before(whole, at)));
            let has = if names.is_empty() { "none".into() } else { shortened(names.join(", ")) };
            return self.report(mistake.help(format!("it has {has}")));
        };
        Some(self.member(whole, position))
    }

    /// The text of `whole`, given where the field or index after it stands.
    fn path_before(&self, whole: Value<'_>, at: Offset) -> String {
        let path = self.circuit.text[whole.at as usize..at as usize].trim_end();
        shortened(path.strip_suffix(['.', '[']).unwrap_or(path))
    }

    fn vector(&mut self, whole: Value<'_>, index_at: Offset) -> Option<(Type, u32)> {
        self.require_visible(whole)?;
        match whole.ty.kind() {
            TypeKind::Vector(element, length) => Some((element, length)),
            _ => {
                self.fail(index_at, format!("`{}` has no elements: it is no vector", self.path_before(whole, index_at)))
            }
        }
    }

    /// A field or an element that exists.
    pub fn member(&mut self, whole: Value<'a>, position: u32) -> Value<'a> {
        let (ty, is_flipped) = match whole.ty.kind() {
            TypeKind::Bundle(bundle) => (bundle.fields[position as usize].ty, bundle.fields[position as usize].flipped),
            TypeKind::Vector(element, _) => (element, false),
            _ => (whole.ty, false),
        };
        if let Home::Parts(first) = whole.home {
            return Value { at: whole.at, ..self.tables.parts[(first + position) as usize] };
        }
        let home = self.descend(whole.home, &mut |this, whole| {
            let ty = this.module.exprs[whole].ty.member(position).map_or(ty, |(ty, _)| ty);
            this.member_expr(whole, position, ty)
        });
        Value { ty, home, flow: whole.flow.flipped_if(is_flipped), probes: whole.probes.member(position), ..whole }
    }

    fn element(&mut self, whole: Value<'a>, index: Value<'a>) -> Option<Value<'a>> {
        let (ty, length) = self.vector(whole, index.at)?;
        let index = self.unsigned(index, "an index")?;
        if !matches!(whole.probes, Probes::None) || has_analog(ty) {
            return self.fail(whole.at, "a signal cannot choose among probes or `Analog`s");
        }
        let choose = |this: &mut Self, vector: ExprId, index| {
            let ty = if let TypeKind::Vector(element, _) = this.module.exprs[vector].ty.kind() { element } else { ty };
            this.push(ExprKind::Element { vector, index }, ty)
        };
        let needed = length.next_power_of_two().ilog2();
        let home = match whole.home {
            Home::Expr(read @ written) | Home::Overindexed { read, written }
                if self.module.exprs.width(index) > needed =>
            {
                let low_bits = self.slice(index, 0, Type::uint(needed));
                Home::Overindexed { read: choose(self, read, low_bits), written: choose(self, written, index) }
            }
            home => self.descend(home, &mut |this, vector| choose(this, vector, index)),
        };
        Some(Value { ty, home, choices: whole.choices.max(1).saturating_mul(length.max(1)), ..whole })
    }

    fn descend(&mut self, home: Home, step: &mut dyn FnMut(&mut Self, ExprId) -> ExprId) -> Home {
        match home {
            Home::Expr(whole) => Home::Expr(step(self, whole)),
            Home::Overindexed { read, written } => {
                Home::Overindexed { read: step(self, read), written: step(self, written) }
            }
            Home::Written { data, mask, mode } => {
                // A memory that is only written in whole has one bit of mask.
                let mask = if self.module.exprs[mask].ty.is_ground() { mask } else { step(self, mask) };
                Home::Written { data: step(self, data), mask, mode }
            }
            other => other,
        }
    }

    fn require_visible(&mut self, value: Value<'_>) -> Option<()> {
        if let Probes::Whole { is_hidden: true, .. } = value.probes {
            return self.report(Mistake::unsupported(value.at, "reading a probe of a public or external module"));
        }
        Some(())
    }

    /// What a probe looks at.
    pub fn probed(&mut self, probe: Value<'a>) -> Option<ExprId> {
        self.require_visible(probe)?;
        if !matches!(probe.probes, Probes::Whole { .. }) {
            return self.fail(probe.at, format!("`{}` is no probe", self.spelling(probe.at)));
        }
        self.read(Value { probes: Probes::None, ..probe })
    }

    /// The value of something that has no flipped or `Analog` leaf.
    pub fn read(&mut self, value: Value<'a>) -> Option<ExprId> {
        if !value.ty.is_passive() {
            return self.fail(value.at, format!("`{}` has flipped fields, so it is no value", self.spelling(value.at)));
        }
        self.read_passively(value)
    }

    fn read_passively(&mut self, value: Value<'a>) -> Option<ExprId> {
        if has_analog(value.ty) {
            return self.fail(value.at, format!("`{}` is `Analog`, so it is no value", self.spelling(value.at)));
        }
        self.spend(&value)?;
        if let Home::Parts(_) = value.home {
            let fields = members(value.ty).map(|(position, _)| {
                let field = self.member(value, position);
                self.read_passively(field)
            });
            let fields = fields.collect::<Option<_>>()?;
            return Some(self.aggregate(fields, value.ty.passive()));
        }
        self.expr(value)
    }

    /// The expression of anything but a bundle of separate signals.
    pub fn expr(&mut self, value: Value<'_>) -> Option<ExprId> {
        match (value.home, value.probes) {
            (Home::Expr(expr) | Home::Overindexed { read: expr, .. }, Probes::None) => Some(expr),
            (Home::Property(_), _) => {
                self.fail(value.at, "a temporal property can only be asserted, assumed or covered")
            }
            (_, Probes::None) => self.fail(value.at, format!("`{}` has no value", self.spelling(value.at))),
            _ => {
                let mistake = Mistake::new(value.at, format!("`{}` is or holds a probe", self.spelling(value.at)));
                self.report(mistake.help("a probe is driven with `define`, and read with `read`"))
            }
        }
    }

    /// Reads a value that is `what`, and must be `wanted`.
    pub fn typed(&mut self, value: Value<'a>, is_right: bool, what: &str, wanted: &str) -> Option<ExprId> {
        if is_right {
            return self.read(value);
        }
        self.fail(value.at, format!("{what} must be {wanted}, not `{}`", shortened(value.ty)))
    }

    pub fn unsigned(&mut self, value: Value<'a>, what: &str) -> Option<ExprId> {
        self.typed(value, is_unsigned(value.ty), what, "a `UInt`")
    }

    pub fn bit(&mut self, value: Value<'a>, what: &str) -> Option<ExprId> {
        if is_unsigned(value.ty) && value.ty != Type::BOOL {
            return self.fail_in_width(value.at, format!("{what} must be a `UInt<1>`, not `{}`", value.ty));
        }
        self.typed(value, value.ty == Type::BOOL, what, "a `UInt<1>`")
    }

    pub fn clock(&mut self, value: Value<'a>) -> Option<ExprId> {
        self.typed(value, value.ty == Type::CLOCK, "a clock", "a `Clock`")
    }

    pub fn reset(&mut self, value: Value<'a>) -> Option<ExprId> {
        let is_reset = value.ty == Type::BOOL || value.ty == Type::ASYNC_RESET;
        self.typed(value, is_reset, "a reset", "a `UInt<1>`, a `Reset` or an `AsyncReset`")
    }

    /// A bundle whose fields are separate signals.
    pub fn parts(&mut self, ty: Type, flow: Flow, fields: Vec<Value<'a>>) -> Value<'a> {
        let home = Home::Parts(self.tables.parts.len() as u32);
        self.tables.parts.extend(fields);
        Value::new(ty, home, flow, self.at)
    }
}
