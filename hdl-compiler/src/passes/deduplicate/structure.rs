//! A module's structure as a list of words, the same on every machine and run: no interned id gets into it.

use hdl_core::ir::{
    Annotations, BinaryOp, Constant, Contents, Effect, EffectKind, ExprId, ExprKind, Exprs, External, Memory, Module,
    ModuleId, Name, ParameterValue, Piece, Sign, Signal, SignalId, SignalKind, Statement, Type, TypeKind, UnaryOp,
};

/// Equal for modules that can stand for each other. Each variable part is written after its length or its tag.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Structure {
    words: Vec<u32>,
    /// What the instances are of, after merging. These numbers depend on order, so they stay out of the fingerprint.
    children: Vec<ModuleId>,
}

impl Structure {
    /// `child` gives the module that stands for an instance's definition, and its fingerprint.
    pub(super) fn of(module: &Module, ignore_names: bool, child: impl Fn(ModuleId) -> (ModuleId, u64)) -> Self {
        let mut out = Writer { words: Vec::with_capacity(6 * module.exprs.len()), ignore_names };
        out.optional(module.dedup_group, Writer::name);
        out.optional(module.external.as_ref(), Writer::external);
        out.marks(module.attributes, module.annotations);
        out.signal_ids(&module.ports);
        out.each(module.signals.values(), |out, signal| out.signal(module, signal));
        out.each(module.exprs.iter(), |out, (id, _)| out.expr(&module.exprs, id));
        out.each(&module.body, |out, &statement| out.statement(module, statement));
        out.each(module.registers.values(), |out, register| {
            out.word(register.clock.as_u32());
            out.optional(register.reset, |out, reset| {
                out.words.extend([reset.condition.as_u32(), reset.value.as_u32(), reset.asynchronous.into()]);
            });
        });
        out.each(module.instances.values(), |out, instance| {
            out.long(child(instance.module).1);
            out.signal_ids(&instance.ports);
            out.inner_name(Some(instance.name), instance.keep, instance.annotations);
            out.marks(instance.attributes, instance.annotations);
        });
        out.each(module.memories.values(), Writer::memory);
        Self {
            words: out.words,
            children: module.instances.values().map(|instance| child(instance.module).0).collect(),
        }
    }

    pub(super) fn fingerprint(&self) -> u64 {
        self.words.iter().fold(0, |hash, &word| mix(hash, word))
    }
}

/// A step of a hash that is fixed here because module names depend on it; those of libraries vary by platform or release.
pub(super) fn mix(hash: u64, word: u32) -> u64 {
    let product = (hash ^ u64::from(word)).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ (product >> 29)
}

struct Writer {
    words: Vec<u32>,
    ignore_names: bool,
}

impl Writer {
    fn word(&mut self, word: u32) {
        self.words.push(word);
    }

    fn long(&mut self, value: u64) {
        self.words.extend([value as u32, (value >> 32) as u32]);
    }

    fn each<T>(
        &mut self,
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
        write: impl Fn(&mut Self, T),
    ) {
        let items = items.into_iter();
        self.word(items.len() as u32);
        items.for_each(|item| write(self, item));
    }

    fn optional<T>(&mut self, item: Option<T>, write: impl Fn(&mut Self, T)) {
        self.each(item, write);
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.word(bytes.len() as u32);
        self.words.extend(bytes.chunks(4).map(|chunk| chunk.iter().fold(0, |word, &byte| word << 8 | u32::from(byte))));
    }

    fn name(&mut self, name: Name) {
        self.bytes(name.as_str().as_bytes());
    }

    /// Something outside may refer to what is kept or annotated, so its name always counts.
    fn inner_name(&mut self, name: Option<Name>, keep: bool, annotations: Annotations) {
        self.word(keep.into());
        self.optional(name.filter(|_| keep || !annotations.is_empty() || !self.ignore_names), Self::name);
    }

    fn marks(&mut self, attributes: Option<Name>, annotations: Annotations) {
        self.optional(attributes, Self::name);
        self.each(annotations.as_slice(), |out, attached| {
            out.name(attached.class);
            out.bytes(crate::annotations::fields_text(attached.fields).as_bytes());
        });
    }

    fn signal_ids(&mut self, signals: &[SignalId]) {
        self.each(signals, |out, signal| out.word(signal.as_u32()));
    }

    fn constant(&mut self, value: Constant) {
        self.word(value.significant_bits());
        match value.to_u64() {
            Some(value) => self.long(value),
            None => self.words.extend(value.to_biguint().iter_u32_digits()),
        }
    }

    fn ground_type(&mut self, ty: Type) {
        let tag = match ty.kind() {
            TypeKind::UInt(_) => 0,
            TypeKind::SInt(_) => 1,
            TypeKind::Analog(_) => 2,
            TypeKind::Clock => 3,
            TypeKind::AsyncReset => 4,
            TypeKind::Enum(_) => 5,
            TypeKind::Vector(..) | TypeKind::Bundle(_) => unreachable!("aggregates were lowered"),
        };
        self.word(ty.width() << 3 | tag);
        if let TypeKind::Enum(enumeration) = ty.kind() {
            self.name(enumeration.name);
        }
    }

    fn signal(&mut self, module: &Module, signal: &Signal) {
        self.ground_type(signal.ty);
        self.words.extend(match signal.kind {
            SignalKind::Input => [0, 0],
            SignalKind::Output => [1, 0],
            SignalKind::Wire => [2, 0],
            SignalKind::Node(value) => [3, value.as_u32()],
            SignalKind::Register(id) => [4, id.as_u32()],
            SignalKind::InstanceInput(id) => [5, id.as_u32()],
            SignalKind::InstanceOutput(id) => [6, id.as_u32()],
            SignalKind::MemoryInput(id) => [7, id.as_u32()],
            SignalKind::MemoryOutput(id) => [8, id.as_u32()],
        });
        self.inner_name(signal.name, signal.keep, signal.annotations);
        self.marks(signal.attributes, signal.annotations);
        self.optional(signal.is_crossing.then_some(()), |_, ()| {});
        if matches!(signal.kind, SignalKind::Input | SignalKind::Output) {
            self.optional(signal.name, Self::name);
            self.optional(signal.member, |out, member| {
                out.name(module.groups[member.group].name);
                out.word(member.leaf);
            });
        }
    }

    fn expr(&mut self, exprs: &Exprs, id: ExprId) {
        self.ground_type(exprs[id].ty);
        self.words.extend(match exprs[id].kind {
            ExprKind::Constant(_) => [0, 0],
            ExprKind::Signal(signal) => [1, signal.as_u32()],
            ExprKind::Unary(op, _) => [2, unary_code(op)],
            ExprKind::Binary(op, ..) => [3, binary_code(op)],
            ExprKind::Slice { low, .. } => [4, low],
            ExprKind::Concat(parts) => [5, exprs[parts].len() as u32],
            ExprKind::Mux { branch, .. } => [6, branch.is_some().into()],
            ExprKind::Select { options, .. } => [7, exprs[options].len() as u32],
            other => unreachable!("{other:?} was lowered"),
        });
        exprs.constant(id).into_iter().for_each(|value| self.constant(value));
        exprs.for_each_operand(id, |operand| self.word(operand.as_u32()));
    }

    fn statement(&mut self, module: &Module, statement: Statement) {
        match statement {
            Statement::Connect { sink, value, .. } => self.words.extend([0, sink.as_u32(), value.as_u32()]),
            Statement::Effect(effect) => {
                self.word(1);
                self.effect(&module.effects[effect]);
            }
            Statement::Attach { nets, .. } => {
                self.word(2);
                self.each(&module.exprs[nets], |out, net| out.word(net.as_u32()));
            }
            other => unreachable!("{other:?} was lowered"),
        }
    }

    fn effect(&mut self, effect: &Effect) {
        self.words.extend(match effect.kind {
            EffectKind::Print => [0, 0],
            EffectKind::Stop(code) => [1, code.cast_unsigned()],
            EffectKind::Check(check, _) => [2, check as u32],
            other => hdl_core::ir::unhandled(other),
        });
        self.optional(effect.name, Self::name);
        self.each(&effect.text, |out, piece| match *piece {
            Piece::Text(text) => {
                out.word(0);
                out.name(text);
            }
            Piece::Value { radix, columns, .. } => {
                out.words.extend([1, radix as u32]);
                out.optional(columns, Self::word);
            }
            Piece::InstancePath => out.word(2),
            Piece::Time => out.word(3),
            other => hdl_core::ir::unhandled(other),
        });
        self.words.extend(effect.operands().map(ExprId::as_u32));
    }

    fn memory(&mut self, memory: &Memory) {
        self.inner_name(Some(memory.name), memory.keep, memory.annotations);
        self.marks(memory.attributes, memory.annotations);
        self.optional(memory.initial.as_ref(), |out, contents| match contents {
            Contents::File { path, binary } => {
                out.word((*binary).into());
                out.name(*path);
            }
            Contents::Words(words) => {
                out.word(2);
                out.each(words.iter().copied(), Self::constant);
            }
            other => hdl_core::ir::unhandled(other),
        });
        self.each(memory.lanes.iter().copied(), Self::word);
        self.long(memory.depth);
        self.words.extend([
            memory.synchronous.into(),
            memory.read_under_write as u32,
            memory.idle_reads_are_unknown.into(),
        ]);
        self.each(&memory.ports, |out, port| {
            let has_mode = port.write.is_some_and(|write| write.mode.is_some());
            out.words.extend([port.read.is_some(), port.write.is_some(), has_mode].map(u32::from));
            out.words.extend(port.signals().map(SignalId::as_u32));
        });
    }

    fn external(&mut self, external: &External) {
        self.name(external.name);
        self.each(&external.sources, |out, file| out.name(file.name));
        self.each(&external.parameters, |out, (name, value)| {
            out.name(*name);
            let (tag, bytes) = match value {
                ParameterValue::Integer(value) => (0, value.to_signed_bytes_le()),
                ParameterValue::Real(value) => (1, value.to_le_bytes().into()),
                ParameterValue::Text(text) => (2, text.as_str().into()),
                ParameterValue::Verbatim(text) => (3, text.as_str().into()),
                other => hdl_core::ir::unhandled(other),
            };
            out.word(tag);
            out.bytes(&bytes);
        });
    }
}

fn signed(code: u32, sign: Sign) -> u32 {
    code + u32::from(sign == Sign::Signed)
}

fn unary_code(op: UnaryOp) -> u32 {
    match op {
        UnaryOp::Not => 0,
        UnaryOp::Neg => 1,
        UnaryOp::All => 2,
        UnaryOp::Any => 3,
        UnaryOp::Parity => 4,
        UnaryOp::Extend(sign) => signed(5, sign),
    }
}

fn binary_code(op: BinaryOp) -> u32 {
    match op {
        BinaryOp::Add => 0,
        BinaryOp::Sub => 1,
        BinaryOp::Mul => 2,
        BinaryOp::And => 3,
        BinaryOp::Or => 4,
        BinaryOp::Xor => 5,
        BinaryOp::Shl => 6,
        BinaryOp::Eq => 7,
        BinaryOp::Ne => 8,
        BinaryOp::Div(sign) => signed(10, sign),
        BinaryOp::Rem(sign) => signed(12, sign),
        BinaryOp::Shr(sign) => signed(14, sign),
        BinaryOp::Lt(sign) => signed(16, sign),
        BinaryOp::Le(sign) => signed(18, sign),
        BinaryOp::Gt(sign) => signed(20, sign),
        BinaryOp::Ge(sign) => signed(22, sign),
    }
}
