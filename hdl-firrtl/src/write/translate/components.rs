//! Ports, wires, nodes, registers, instances and memories, each declared when it is first needed.

use hdl_compiler::annotations::{Entity, in_firrtl};
use hdl_compiler::verilog::is_reserved;
use hdl_core::ir::builtin::{Attribute, DontTouch};
use hdl_core::ir::{
    Attached, Constant, ExprId, ExprKind, InstanceId, Module, Name, Register, Signal, SignalId, SignalKind, Step, Type,
};

use super::Translator;
use crate::write::body::Kind;
use crate::write::terms::{Op, TermId};
use crate::write::types::{self, field, member_holding, members};

/// Whether reads of it stand for its expression.
pub fn is_dissolved(signal: &Signal) -> bool {
    matches!(signal.kind, SignalKind::Node(_)) && signal.name.is_none() && !signal.is_pinned()
}

impl Translator<'_> {
    /// A module as its parent sees it: a bundle of its ports, with the inputs flipped.
    fn outline(&mut self, module: &Module) -> Type {
        let ports = module.ports.iter().map(|&port| &module.signals[port]);
        let may_rename = !self.circuit.has_firrtl_abi && module.external.is_none();
        let field = |port: &Signal| {
            let mut name = port.name.unwrap_or("port".into());
            // It gets the name that our Verilog has, since firtool would choose another.
            if may_rename && port.ty.is_ground() && is_reserved(name.as_str()) {
                while module.ports.iter().any(|&other| module.signals[other].name == Some(name)) {
                    name = Name::new(&format!("{name}_"));
                }
            }
            (name, self.types.plain(port.ty), port.kind == SignalKind::Input)
        };
        types::bundle(ports.map(field))
    }

    pub(super) fn ports(&mut self) {
        let module = self.module;
        let outline = self.outline(module);
        let fields = members(outline).filter_map(|(position, ..)| field(outline, position));
        for (&id, port) in module.ports.iter().zip(fields) {
            let kind = if port.flipped { Kind::Input } else { Kind::Output };
            let term = self.body.declare(kind, Some(port.name), module.signals[id].locator, &[], port.ty);
            self.signals[id] = Some(term);
            self.annotate_signal(id, term);
            if module.external.is_none() {
                self.excuse_empty_leaves(term);
            }
        }
    }

    /// What must have its term before the signal can.
    pub(super) fn read_by_declaration(&self, id: SignalId) -> Vec<ExprId> {
        match self.module.signals[id].kind {
            _ if self.signals[id].is_some() => Vec::new(),
            SignalKind::Node(value) => vec![value],
            SignalKind::Register(register) => {
                let Register { clock, reset, .. } = self.module.registers[register];
                let operands = [clock].into_iter().chain(reset.into_iter().flat_map(|it| [it.condition, it.value]));
                operands.filter(|&operand| self.last_register[operand] < Some(id)).collect()
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn signal(&mut self, id: SignalId) -> TermId {
        if let Some(term) = self.signals[id] {
            return term;
        }
        let signal = &self.module.signals[id];
        let ty = self.types.plain(signal.ty);
        let term = match signal.kind {
            SignalKind::InstanceInput(owner) | SignalKind::InstanceOutput(owner) => {
                self.instance(owner);
                return self.signal(id);
            }
            SignalKind::MemoryInput(owner) | SignalKind::MemoryOutput(owner)
                if self.module.memories[owner].width() > 0 =>
            {
                self.memory(owner);
                return self.signal(id);
            }
            SignalKind::MemoryInput(_) | SignalKind::MemoryOutput(_) => self.wire(None, ty, signal.locator),
            SignalKind::Node(value) => self.node(signal, value, ty.passive()),
            SignalKind::Register(register) => self.register(id, self.module.registers[register], ty.passive()),
            _ => self.wire(signal.name, ty, signal.locator),
        };
        self.signals[id] = Some(term);
        if !is_dissolved(signal) {
            self.annotate_signal(id, term);
        }
        term
    }

    fn node(&mut self, signal: &Signal, value: ExprId, ty: Type) -> TermId {
        let value = self.value(value);
        if is_dissolved(signal) {
            return value;
        }
        if !ty.is_ground() && (self.body.terms[value].op == Op::Group || self.body.terms[value].ty != ty) {
            let wire = self.wire(signal.name, ty, signal.locator);
            self.fill(wire, value, signal.locator);
            return wire;
        }
        let value = self.exactly(value, ty);
        self.body.declare(Kind::Node, signal.name, signal.locator, &[value], ty)
    }

    /// FIRRTL resets all of a register or none, so one with a partial reset becomes a register for each leaf.
    fn register(&mut self, id: SignalId, Register { clock, reset, .. }: Register, ty: Type) -> TermId {
        let Signal { name, locator, .. } = self.module.signals[id];
        let clock = self.register_operand(id, clock, Type::CLOCK);
        let is_reset = |leaf| reset.is_some_and(|reset| self.leaf_read(reset.value, leaf) != Some((id, leaf)));
        let mut resets = Vec::new();
        ty.for_each_leaf(|leaf| resets.push((leaf.ty.width() > 0).then(|| is_reset(resets.len() as u32))));
        let Some(reset) = reset.filter(|_| resets.contains(&Some(true))) else {
            return self.body.declare(Kind::Register, name, locator, &[clock], ty);
        };
        let condition = if reset.asynchronous { Type::ASYNC_RESET } else { Type::BOOL };
        let condition = self.register_operand(id, reset.condition, condition);
        if self.body.terms.constant(condition) == Some(Constant::ZERO) {
            return self.body.declare(Kind::Register, name, locator, &[clock], ty);
        }
        // firtool replaces a register with its reset value if it finds the reset to be always high.
        let is_late = !reset.asynchronous && !self.drivers.is_constant_reset(id, reset.value);
        let declare = |this: &mut Self, name, value: Option<TermId>, ty| match value {
            Some(value) if !is_late => this.body.declare(Kind::Register, name, locator, &[clock, condition, value], ty),
            _ => {
                let register = this.body.declare(Kind::Register, name, locator, &[clock], ty);
                this.late_resets.extend(value.map(|value| (id, [register, condition, value])));
                register
            }
        };
        if !resets.contains(&Some(false)) {
            let value = self.register_operand(id, reset.value, ty);
            return declare(self, name, Some(value), ty);
        }
        let (mut leaves, mut late) = (Vec::new(), None);
        ty.for_each_leaf(|leaf| {
            let position = leaves.len() as u32;
            let value = (resets[leaves.len()] == Some(true)).then(|| match self.leaf_expr(reset.value, position) {
                (value, _) if self.module.exprs[value].ty.is_ground() => self.register_operand(id, value, leaf.ty),
                _ => {
                    let whole = *late.get_or_insert_with(|| self.register_operand(id, reset.value, ty));
                    self.member_of_leaves(whole, position..position + 1, true)
                }
            });
            let name = name.map(|name| leaf_name(name, leaf.path));
            leaves.push(declare(self, name, value, leaf.ty));
        });
        self.body.terms.group(&leaves, ty)
    }

    /// A declaration can read only what stands before it. What may depend on the register goes through a wire.
    fn register_operand(&mut self, register: SignalId, operand: ExprId, ty: Type) -> TermId {
        if self.last_register[operand] < Some(register) {
            let value = self.value(operand);
            return self.exactly(value, ty);
        }
        let locator = self.module.signals[register].locator;
        let wire = self.wire(None, ty, locator);
        self.promises.push((wire, operand, locator));
        wire
    }

    /// The expression that a leaf comes from unchanged, and the leaf's position in it.
    fn leaf_expr(&self, mut expr: ExprId, mut leaf: u32) -> (ExprId, u32) {
        let exprs = &self.module.exprs;
        loop {
            let member = |whole: ExprId, position| Some((whole, exprs[whole].ty.member(position)?.1 + leaf));
            let inner = match exprs[expr].kind {
                ExprKind::Signal(signal) => match self.module.signals[signal].kind {
                    SignalKind::Node(value) if is_dissolved(&self.module.signals[signal]) => Some((value, leaf)),
                    _ => None,
                },
                ExprKind::Member(whole, position) => member(whole, position),
                ExprKind::Element { vector, index } => {
                    let position = exprs.constant(index).and_then(|index| index.to_u64()?.try_into().ok());
                    position.and_then(|position| member(vector, position))
                }
                ExprKind::Aggregate(list) => {
                    member_holding(exprs[expr].ty, leaf).map(|(position, leaf)| (exprs[list][position as usize], leaf))
                }
                _ => None,
            };
            let Some(inner) = inner else { return (expr, leaf) };
            (expr, leaf) = inner;
        }
    }

    fn leaf_read(&self, expr: ExprId, leaf: u32) -> Option<(SignalId, u32)> {
        let (expr, leaf) = self.leaf_expr(expr, leaf);
        if let ExprKind::Signal(signal) = self.module.exprs[expr].kind { Some((signal, leaf)) } else { None }
    }

    /// The innermost member that has all these leaves, or without `innermost` the outermost that has no others.
    fn member_of_leaves(&mut self, mut term: TermId, mut leaves: std::ops::Range<u32>, innermost: bool) -> TermId {
        loop {
            let ty = self.body.terms[term].ty;
            let holder =
                member_holding(ty, leaves.start).filter(|_| innermost || leaves.len() < ty.leaf_count() as usize);
            let Some((position, first)) = holder else { return term };
            leaves = first..first + leaves.len() as u32;
            if ty.member(position).is_none_or(|(member, _)| member.leaf_count() < leaves.end) {
                return term;
            }
            term = self.body.terms.member(term, position);
        }
    }

    pub(super) fn instance(&mut self, id: InstanceId) -> TermId {
        if let Some(term) = self.instances[id] {
            return term;
        }
        let instance = &self.module.instances[id];
        let ty = self.outline(&self.circuit.modules[instance.module]);
        let term = self.body.declare(Kind::Instance(id), Some(instance.name), instance.locator, &[], ty);
        self.instances[id] = Some(term);
        self.annotate(term, in_firrtl(self.module, Entity::Instance(id)));
        for (position, &signal) in (0..).zip(&instance.ports) {
            let port = self.body.terms.member(term, position);
            self.signals[signal] = Some(port);
            self.excuse_empty_leaves(port);
            self.annotate_signal(signal, port);
        }
        term
    }

    fn annotate_signal(&mut self, id: SignalId, term: TermId) {
        for attached in in_firrtl(self.module, Entity::Signal(id)) {
            let target = attached.leaves.clone().map_or(term, |leaves| self.member_of_leaves(term, leaves, false));
            // firtool takes these only on ground types.
            if !attached.is::<DontTouch>() && !attached.is::<Attribute>() {
                self.annotate(target, vec![attached]);
                continue;
            }
            let mut leaves = Vec::new();
            self.body.terms.leaves(target, &mut leaves);
            leaves.retain(|&leaf| self.body.terms.width(leaf) > 0);
            leaves.into_iter().for_each(|leaf| self.annotate(leaf, vec![attached.clone()]));
        }
    }

    pub(super) fn annotate(&mut self, term: TermId, annotations: Vec<Attached>) {
        if self.body.terms[term].op == Op::Group {
            let members = self.body.terms[term].operands.clone();
            return members.into_iter().for_each(|member| self.annotate(member, annotations.clone()));
        }
        self.body.annotations.extend(annotations.into_iter().map(|attached| (term, attached)));
    }
}

fn leaf_name(root: Name, path: &[Step]) -> Name {
    let steps = path.iter().map(|step| match step {
        Step::Field(field) => format!("_{}", field.name),
        Step::Element(position) => format!("_{position}"),
    });
    Name::new(&format!("{root}{}", String::from_iter(steps)))
}
