use hdl_core::ir::*;

/// A module of ground signals.
pub struct Builder {
    pub module: Module,
}

impl Builder {
    pub fn new(name: &str) -> Self {
        Self { module: Module::new(name.into(), Locator::UNKNOWN) }
    }

    pub fn width(&self, value: ExprId) -> u32 {
        self.module.exprs.width(value)
    }

    pub fn expr(&mut self, kind: ExprKind, width: u32) -> ExprId {
        self.module.exprs.push(kind, Type::uint(width))
    }

    pub fn constant(&mut self, value: u64, width: u32) -> ExprId {
        self.expr(ExprKind::Constant(Constant::wrapping(&value.into(), width)), width)
    }

    pub fn binary(&mut self, op: BinaryOp, left: ExprId, right: ExprId) -> ExprId {
        self.expr(ExprKind::Binary(op, left, right), if op.is_comparison() { 1 } else { self.width(left) })
    }

    pub fn not(&mut self, value: ExprId) -> ExprId {
        self.expr(ExprKind::Unary(UnaryOp::Not, value), self.width(value))
    }

    pub fn slice(&mut self, value: ExprId, low: u32, width: u32) -> ExprId {
        self.expr(ExprKind::Slice { value, low }, width)
    }

    pub fn concat(&mut self, parts: &[ExprId]) -> ExprId {
        let (list, width) =
            (self.module.exprs.list(parts.iter().copied()), parts.iter().map(|&it| self.width(it)).sum());
        self.expr(ExprKind::Concat(list), width)
    }

    pub fn mux(&mut self, condition: ExprId, then: ExprId, otherwise: ExprId) -> ExprId {
        self.expr(ExprKind::Mux { condition, then, otherwise, branch: None }, self.width(then))
    }

    fn signal(&mut self, name: &str, ty: Type, kind: SignalKind) -> (SignalId, ExprId) {
        let signal = self.module.signals.push(Signal::new(Some(name.into()), ty, kind, Locator::UNKNOWN));
        (signal, self.module.exprs.push(ExprKind::Signal(signal), ty))
    }

    pub fn port(&mut self, name: &str, ty: Type, kind: SignalKind) -> ExprId {
        let (port, value) = self.signal(name, ty, kind);
        self.module.ports.push(port);
        value
    }

    pub fn input(&mut self, name: &str, ty: Type) -> ExprId {
        self.port(name, ty, SignalKind::Input)
    }

    pub fn output(&mut self, name: &str, value: ExprId) {
        let port = self.port(name, Type::uint(self.width(value)), SignalKind::Output);
        self.connect(port, value);
    }

    pub fn connect(&mut self, sink: ExprId, value: ExprId) {
        self.module.body.push(Statement::Connect { sink, value, locator: Locator::UNKNOWN });
    }

    pub fn register(&mut self, name: &str, width: u32, clock: ExprId, reset: Option<Reset>) -> ExprId {
        let register = self.module.registers.push(Register::new(clock, reset));
        self.signal(name, Type::uint(width), SignalKind::Register(register)).1
    }

    /// Returns its ports.
    pub fn instance(&mut self, name: &str, id: u32, child: &Module) -> Vec<ExprId> {
        let input = SignalKind::InstanceInput(self.module.instances.next_key());
        let ports = child.ports.iter().map(|&port| child.signals[port]).map(|port| {
            let kind = if port.kind == SignalKind::Input { input } else { input.flipped() };
            self.signal(port.name.unwrap().as_str(), port.ty, kind)
        });
        let (signals, ports) = ports.unzip();
        self.module.instances.push(Instance::new(name.into(), ModuleId::from_u32(id), signals, Locator::UNKNOWN));
        ports
    }

    /// `access` is the clock, the address and the enable; `write` the data, the mask and any mode. Returns what it reads.
    pub fn memory_port(&mut self, id: MemoryId, access: [ExprId; 3], reads: bool, write: &[ExprId]) -> Option<ExprId> {
        let names = ["clock", "address", "enable", "data", "mask", "mode"];
        let inputs = Vec::from_iter(access.iter().chain(write).zip(names).map(|(&value, name)| {
            let (signal, sink) = self.signal(name, Type::uint(self.width(value)), SignalKind::MemoryInput(id));
            self.connect(sink, value);
            signal
        }));
        let word = Type::uint(self.module.memories[id].width());
        let (read, value) = reads.then(|| self.signal("read", word, SignalKind::MemoryOutput(id))).unzip();
        let write =
            (!write.is_empty()).then(|| MemoryWrite { data: inputs[3], mask: inputs[4], mode: inputs.get(5).copied() });
        let ports = &mut self.module.memories[id].ports;
        let name = format!("p{}", ports.len()).as_str().into();
        ports.push(MemoryPort { name, clock: inputs[0], address: inputs[1], enable: inputs[2], read, write });
        value
    }

    /// With this at the top, after `children`.
    pub fn circuit(mut self, children: Vec<Module>) -> Circuit {
        self.module.public = true;
        let top = ModuleId::from_u32(children.len() as u32);
        Circuit::new(children.into_iter().chain([self.module]).collect(), top, Form::High)
    }
}
