//! Runs a circuit of either form as its documentation says, sharing nothing with the passes or with `ir::eval`.
//!
//! It repeats the body until nothing changes, so it needs no order. There is one clock, and state starts at zero.

use cranelift_entity::SecondaryMap;
use hdl_core::ir::*;
use num_bigint::BigInt;

use super::words::Words;

/// A number for each leaf, never negative.
type Value = Vec<BigInt>;

pub struct Interpreter<'a> {
    module: &'a Module,
    signals: SecondaryMap<SignalId, Value>,
    exprs: SecondaryMap<ExprId, Value>,
    /// What the body gives each sink, and the bits of that which are invalid.
    driven: SecondaryMap<SignalId, Value>,
    invalid: SecondaryMap<SignalId, Value>,
    effects: Vec<String>,
    words: SecondaryMap<MemoryId, Words>,
    children: Vec<Interpreter<'a>>,
}

fn ones(width: u32) -> BigInt {
    (BigInt::from(1) << width) - 1
}

fn leaves(ty: Type) -> Vec<(u32, bool)> {
    let mut leaves = Vec::new();
    ty.for_each_leaf(|leaf| leaves.push((leaf.ty.width(), leaf.flipped)));
    leaves
}

fn zeros(module: &Module) -> SecondaryMap<SignalId, Value> {
    module.signals.iter().map(|(id, signal)| (id, vec![BigInt::ZERO; signal.ty.leaf_count() as usize])).collect()
}

impl<'a> Interpreter<'a> {
    pub fn new(circuit: &'a Circuit) -> Self {
        Self::of(circuit, circuit.top)
    }

    fn of(circuit: &'a Circuit, id: ModuleId) -> Self {
        let module = &circuit.modules[id];
        Self {
            module,
            signals: zeros(module),
            exprs: SecondaryMap::new(),
            driven: zeros(module),
            invalid: zeros(module),
            effects: Vec::new(),
            words: module.memories.iter().map(|(id, memory)| (id, Words::of(memory))).collect(),
            children: module.instances.values().map(|instance| Self::of(circuit, instance.module)).collect(),
        }
    }

    /// The signal, position and width of each leaf of a port that has bits and runs this way.
    fn port_leaves(&self, kind: SignalKind) -> Vec<(SignalId, usize, u32)> {
        let of_port = |&port: &SignalId| {
            let signal = self.module.signals[port];
            let leaves = leaves(signal.ty).into_iter().enumerate();
            let leaves = leaves.filter(move |&(_, (width, flipped))| width > 0 && flipped != (signal.kind == kind));
            leaves.map(move |(leaf, (width, _))| (port, leaf, width))
        };
        self.module.ports.iter().flat_map(of_port).collect()
    }

    pub fn input_widths(&self) -> Vec<u32> {
        self.port_leaves(SignalKind::Input).iter().map(|leaf| leaf.2).collect()
    }

    /// Sets the leaves of the inputs, and returns those of the outputs.
    pub fn apply(&mut self, inputs: &[BigInt]) -> Vec<BigInt> {
        assert_eq!(inputs.len(), self.input_widths().len());
        for ((port, leaf, width), value) in self.port_leaves(SignalKind::Input).into_iter().zip(inputs) {
            self.signals[port][leaf] = value & ones(width);
        }
        self.settle();
        // Once only, and from settled values, so that neither a glitch nor a reset that feeds itself can count.
        if self.reset_at_once() {
            self.settle();
        }
        self.port_leaves(SignalKind::Output).iter().map(|&(port, leaf, _)| self.signals[port][leaf].clone()).collect()
    }

    fn settle(&mut self) {
        assert!((0..2000).any(|_| !self.propagate()), "the circuit does not settle");
    }

    /// Applies the asynchronous resets that are high, and returns whether there were any.
    fn reset_at_once(&mut self) -> bool {
        let mut any = false;
        for (id, signal) in &self.module.signals {
            let SignalKind::Register(register) = signal.kind else { continue };
            for (leaf, value) in
                self.reset_leaves(id, self.module.registers[register].reset.filter(|it| it.asynchronous))
            {
                (self.signals[id][leaf], any) = (value, true);
            }
        }
        self.children.iter_mut().fold(any, |any, child| child.reset_at_once() | any)
    }

    /// The bits of each output leaf that may have any value.
    pub fn invalid_bits(&self) -> Vec<BigInt> {
        self.port_leaves(SignalKind::Output).iter().map(|&(port, leaf, _)| self.invalid[port][leaf].clone()).collect()
    }

    /// A clock edge. Returns the effects that happen at it.
    pub fn tick(&mut self) -> Vec<String> {
        for (id, memory) in &self.module.memories {
            self.words[id].tick(memory, &mut self.signals);
        }
        for (id, signal) in &self.module.signals {
            let SignalKind::Register(register) = signal.kind else { continue };
            self.signals[id] = self.driven[id].clone();
            for (leaf, value) in self.reset_leaves(id, self.module.registers[register].reset) {
                self.signals[id][leaf] = value;
            }
        }
        self.children.iter_mut().flat_map(Self::tick).chain(self.effects.drain(..)).collect()
    }

    fn reset_leaves(&self, register: SignalId, reset: Option<Reset>) -> Vec<(usize, BigInt)> {
        let Some(reset) = reset.filter(|reset| self.is_high(reset.condition)) else { return Vec::new() };
        let is_own = self.module.exprs[reset.value].kind == ExprKind::Signal(register);
        self.exprs[reset.value].iter().cloned().enumerate().filter(|_| !is_own).collect()
    }

    fn is_high(&self, bit: ExprId) -> bool {
        self.exprs[bit][0].bit(0)
    }

    /// Returns whether anything changed.
    fn propagate(&mut self) -> bool {
        let (module, before) = (self.module, self.signals.clone());
        for (id, _) in module.exprs.iter() {
            self.exprs[id] = self.evaluate(id);
        }
        self.run_body();
        for (id, signal) in module.signals.iter().filter(|(_, signal)| !matches!(signal.kind, SignalKind::Register(_)))
        {
            for (leaf, (_, flipped)) in leaves(signal.ty).into_iter().enumerate() {
                if if flipped { signal.kind.flipped() } else { signal.kind }.is_sink() {
                    self.signals[id][leaf] = self.driven[id][leaf].clone();
                }
            }
        }
        for (id, memory) in module.memories.iter().filter(|(_, memory)| !memory.synchronous) {
            self.words[id].read(memory, &mut self.signals);
        }
        let mut changed = false;
        for (instance, child) in module.instances.values().zip(&mut self.children) {
            let outer = |port| instance.ports[child.module.ports.iter().position(|&own| own == port).unwrap()];
            let [inputs, outputs] = [SignalKind::Input, SignalKind::Output].map(|kind| {
                Vec::from_iter(child.port_leaves(kind).into_iter().map(|(port, leaf, _)| (port, outer(port), leaf)))
            });
            inputs
                .into_iter()
                .for_each(|(port, outer, leaf)| child.signals[port][leaf] = self.signals[outer][leaf].clone());
            changed |= child.propagate();
            outputs
                .into_iter()
                .for_each(|(port, outer, leaf)| self.signals[outer][leaf] = child.signals[port][leaf].clone());
        }
        changed || before != self.signals
    }

    fn run_body(&mut self) {
        let module = self.module;
        (self.driven, self.invalid, self.effects) = (self.signals.clone(), zeros(module), Vec::new());
        // The statement that opened each block which is open and not in force.
        let (mut open, mut failing) = (Vec::<usize>::new(), Vec::<usize>::new());
        let mut excused = SecondaryMap::<SignalId, Vec<usize>>::new();
        for (position, &statement) in module.body.iter().enumerate() {
            let mut writes = Vec::new();
            match statement {
                Statement::Declare(signal) => excused[signal] = failing.clone(),
                Statement::When { condition, .. } => {
                    open.push(position);
                    failing.extend((!self.is_high(condition)).then_some(position));
                }
                Statement::Else => {
                    let then = std::mem::replace(open.last_mut().unwrap(), position);
                    if failing.pop_if(|last| *last == then).is_none() {
                        failing.push(position);
                    }
                }
                Statement::End => {
                    let closed = open.pop().unwrap();
                    failing.pop_if(|last| *last == closed);
                }
                Statement::Connect { sink, value, .. } => {
                    for (leaf, (width, flipped)) in leaves(module.exprs[sink].ty).into_iter().enumerate() {
                        let (to, from) = if flipped { (value, sink) } else { (sink, value) };
                        writes.push((to, leaf, width, Some(self.exprs[from][leaf].clone())));
                    }
                }
                Statement::Invalidate { sink, .. } => {
                    let leaves = leaves(module.exprs[sink].ty).into_iter().enumerate();
                    writes.extend(leaves.map(|(leaf, (width, _))| (sink, leaf, width, None)));
                }
                Statement::Effect(effect) if failing.is_empty() && self.is_high(module.effects[effect].enable) => {
                    let effect = &module.effects[effect];
                    let values: Vec<_> = effect.operands().skip(2).map(|operand| &self.exprs[operand][0]).collect();
                    self.effects.push(format!("{:?} {values:?}", std::mem::discriminant(&effect.kind)));
                }
                Statement::Effect(_) | Statement::Attach { .. } => {}
            }
            for (sink, leaf, width, value) in writes.into_iter().filter(|write| write.2 > 0) {
                let Some((signal, first, low)) = self.locate(sink) else { continue };
                if failing.iter().all(|block| excused[signal].contains(block)) {
                    let mask = ones(width) << low;
                    let (driven, invalid) =
                        (&mut self.driven[signal][first + leaf], &mut self.invalid[signal][first + leaf]);
                    *invalid = if value.is_some() { &*invalid & !&mask } else { &*invalid | &mask };
                    *driven = &*driven & !mask | value.unwrap_or_default() << low;
                }
            }
        }
    }

    /// The signal, the first leaf and the lowest bit of a sink; `None` if an index is out of range.
    fn locate(&self, sink: ExprId) -> Option<(SignalId, usize, u32)> {
        let (whole, position) = match self.module.exprs[sink].kind {
            ExprKind::Signal(signal) => return Some((signal, 0, 0)),
            ExprKind::Slice { value, low } => return self.locate(value).map(|(signal, leaf, _)| (signal, leaf, low)),
            ExprKind::Member(whole, position) => (whole, position),
            ExprKind::Element { vector, index } => (vector, u32::try_from(&self.exprs[index][0]).ok()?),
            other => panic!("{other:?} is no sink"),
        };
        let (_, offset) = self.module.exprs[whole].ty.member(position)?;
        self.locate(whole).map(|(signal, leaf, _)| (signal, leaf + offset as usize, 0))
    }

    fn evaluate(&self, id: ExprId) -> Value {
        let (exprs, ty) = (&self.module.exprs, self.module.exprs[id].ty);
        let bits = |operand: ExprId| &self.exprs[operand][0];
        let member = |whole: ExprId, position| {
            let (_, offset) = exprs[whole].ty.member(position)?;
            Some(self.exprs[whole][offset as usize..][..ty.leaf_count() as usize].to_vec())
        };
        let number = match exprs[id].kind {
            ExprKind::Signal(signal) => match self.module.signals[signal].kind {
                SignalKind::Node(value) => return self.exprs[value].clone(),
                _ => return self.signals[signal].clone(),
            },
            ExprKind::Mux { condition, then, otherwise, .. } => {
                return self.exprs[if self.is_high(condition) { then } else { otherwise }].clone();
            }
            ExprKind::Member(whole, position) => return member(whole, position).unwrap(),
            ExprKind::Element { vector, index } => {
                return member(vector, u32::try_from(bits(index)).unwrap_or(0)).or_else(|| member(vector, 0)).unwrap();
            }
            ExprKind::Aggregate(members) => {
                return exprs[members].iter().flat_map(|&member| self.exprs[member].clone()).collect();
            }
            ExprKind::Constant(value) => value.to_biguint().into(),
            ExprKind::Slice { value, low } => bits(value) >> low,
            ExprKind::Concat(parts) => {
                exprs[parts].iter().fold(BigInt::ZERO, |above, &part| above << exprs.width(part) | bits(part))
            }
            ExprKind::Select { index, options } => {
                let options = &exprs[options];
                bits(*options.get(usize::try_from(bits(index)).unwrap_or(0)).unwrap_or(&options[0])).clone()
            }
            ExprKind::Unary(op, value) => unary(op, bits(value), exprs.width(value)),
            ExprKind::Binary(op, left, right) => binary(op, bits(left), bits(right), exprs.width(left)),
        };
        vec![number & ones(ty.width())]
    }
}

fn read(bits: &BigInt, width: u32, sign: Sign) -> BigInt {
    let is_negative = sign == Sign::Signed && width > 0 && bits.bit(u64::from(width) - 1);
    if is_negative { bits - ones(width) - 1 } else { bits.clone() }
}

fn unary(op: UnaryOp, bits: &BigInt, width: u32) -> BigInt {
    match op {
        UnaryOp::Not => !bits,
        UnaryOp::Neg => -bits,
        UnaryOp::All => (*bits == ones(width)).into(),
        UnaryOp::Any => (*bits != BigInt::ZERO).into(),
        UnaryOp::Parity => bits.magnitude().count_ones().into(),
        UnaryOp::Extend(sign) => read(bits, width, sign),
    }
}

fn binary(op: BinaryOp, left: &BigInt, right: &BigInt, width: u32) -> BigInt {
    let order = |sign| read(left, width, sign).cmp(&read(right, width, sign));
    let amount = u32::try_from(right).unwrap_or(width).min(width);
    match op {
        BinaryOp::Add => left + right,
        BinaryOp::Sub => left - right,
        BinaryOp::Mul => left * right,
        BinaryOp::Div(_) | BinaryOp::Rem(_) if *right == BigInt::ZERO => BigInt::ZERO,
        BinaryOp::Div(sign) => read(left, width, sign) / read(right, width, sign),
        BinaryOp::Rem(sign) => read(left, width, sign) % read(right, width, sign),
        BinaryOp::And => left & right,
        BinaryOp::Or => left | right,
        BinaryOp::Xor => left ^ right,
        BinaryOp::Shl => left << amount,
        BinaryOp::Shr(sign) => read(left, width, sign) >> amount,
        BinaryOp::Eq => (left == right).into(),
        BinaryOp::Ne => (left != right).into(),
        BinaryOp::Lt(sign) => order(sign).is_lt().into(),
        BinaryOp::Le(sign) => order(sign).is_le().into(),
        BinaryOp::Gt(sign) => order(sign).is_gt().into(),
        BinaryOp::Ge(sign) => order(sign).is_ge().into(),
    }
}
