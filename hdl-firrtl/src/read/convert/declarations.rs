//! Ports, nodes, wires, registers and instances.

use hdl_core::ir::{Constant, ExprId, ExprKind, Instance, Name, Register, Reset, SignalKind, Type};

use super::super::mistake::{Mistake, shortened};
use super::super::syntax::{DeclarationKind, Interface, Typed};
use super::converter::Converter;
use super::operations::common_type;
use super::value::{Flow, Home, Probes, Value, has_analog, members};

impl<'a> Converter<'a> {
    pub fn ports(&mut self, interface: &'a Interface) {
        for ((number, ty), port) in members(self.circuit.signatures[self.number].ty).zip(&interface.ports) {
            let (kind, flow) =
                if port.is_input { (SignalKind::Input, Flow::Source) } else { (SignalKind::Output, Flow::Sink) };
            self.locator = port.locator;
            let (signal, expr) = self.signal(Some(port.name), ty, kind);
            self.module.ports.push(signal);
            let probes = Probes::of(&port.typed.shape, interface.hides_probes());
            if interface.is_public && !matches!(probes, Probes::None) {
                let message = format!("nothing outside the circuit can read the probe in `{}`", port.name);
                self.mistakes.push(Mistake::warning(port.at, message).help("make it an ordinary output"));
            }
            self.tables.declared[number as usize] =
                Some(Value { probes, ..Value::new(ty, Home::Expr(expr), flow, port.at) });
        }
    }

    pub fn declare(&mut self, number: u32, operands: &[Value<'a>]) -> Option<()> {
        let declaration = self.body.declarations[number as usize];
        let (name, body) = (declaration.name, self.body);
        let value = match declaration.kind {
            DeclarationKind::Node => {
                self.enable_reads_at(number);
                self.node(name, operands[0])?
            }
            DeclarationKind::Wire(ty) => {
                let typed = &body.types[ty as usize];
                let ty = self.circuit.solution.complete(self.number, typed, false);
                let home = Home::Expr(self.signal(name, ty, SignalKind::Wire).1);
                Value { probes: Probes::of(&typed.shape, false), ..Value::new(ty, home, Flow::Duplex, self.at) }
            }
            DeclarationKind::Register(ty) => {
                let ty = self.storable(&body.types[ty as usize], "a register")?;
                // The next statement gives it its clock.
                let clock = ExprId::from_u32(0);
                let register = self.module.registers.push(Register::new(clock, None));
                let home = Home::Expr(self.signal(name, ty, SignalKind::Register(register)).1);
                Value::new(ty, home, Flow::Duplex, self.at)
            }
            DeclarationKind::Instance(child) => self.instance(name?, child as usize),
            DeclarationKind::Memory(memory) => self.memory(name?, &body.memories[memory as usize])?,
            DeclarationKind::Accessor(accessor) => return self.access(accessor, operands[0], operands[1]),
            DeclarationKind::Port | DeclarationKind::Broken => return None,
        };
        self.tables.declared[number as usize] = Some(value);
        Some(())
    }

    fn node(&mut self, name: Option<Name>, value: Value<'a>) -> Option<Value<'a>> {
        if let Home::Property(_) = value.home {
            return Some(value);
        }
        let mut expr = self.read(value)?;
        if name.is_some() {
            expr = self.signal(name, value.ty, SignalKind::Node(expr)).1;
        }
        Some(Value::computed(expr, value.ty, self.at))
    }

    pub fn storable(&mut self, typed: &Typed, holder: &str) -> Option<Type> {
        let ty = self.circuit.solution.complete(self.number, typed, false);
        if !ty.is_passive() || has_analog(ty) || typed.shape.has_probe() {
            return self.fail(self.at, format!("{holder} cannot hold a flipped field, an `Analog` or a probe"));
        }
        Some(ty)
    }

    pub fn clock_register(&mut self, number: u32, operands: &[Value<'a>]) -> Option<()> {
        let own = self.tables.declared[number as usize]?;
        let own_expr = self.expr(own)?;
        let ExprKind::Signal(signal) = self.module.exprs[own_expr].kind else { return None };
        let SignalKind::Register(register) = self.module.signals[signal].kind else { return None };
        self.module.registers[register].clock = self.clock(operands[0])?;
        let &[_, reset, value] = operands else { return Some(()) };

        let (condition, written) = (self.reset(reset)?, self.read(value)?);
        if common_type(own.ty, value.ty).is_none() {
            let (ty, other) = (shortened(own.ty), shortened(value.ty));
            return self
                .fail(value.at, format!("a register of type `{ty}` cannot be reset to a value of type `{other}`"));
        }
        // Old Chisel writes a register without a reset as one that is never reset, to itself.
        if written != own_expr && self.module.exprs.constant(condition) != Some(Constant::ZERO) {
            let (value, asynchronous) = (self.refit(written, value.ty, own.ty), reset.ty == Type::ASYNC_RESET);
            self.module.registers[register].reset = Some(Reset { condition, value, asynchronous });
            self.tables.resets.values.push((signal, written));
        }
        Some(())
    }

    pub fn instance(&mut self, name: Name, child: usize) -> Value<'a> {
        let (interface, signature) = (&self.circuit.interfaces[child], &self.circuit.signatures[child]);
        let id = self.module.instances.next_key();
        let ports = members(signature.ty).zip(&interface.ports).map(|((_, ty), port)| {
            let kind = if port.is_input { SignalKind::InstanceInput(id) } else { SignalKind::InstanceOutput(id) };
            let (signal, expr) = self.signal(Some(port.name), ty, kind);
            let value = Value::new(ty, Home::Expr(expr), Flow::Source.flipped_if(port.is_input), self.at);
            (signal, Value { probes: Probes::of(&port.typed.shape, interface.hides_probes()), ..value })
        });
        let (ports, fields) = ports.unzip();
        self.module.instances.push(Instance::new(name, signature.id, ports, self.locator));
        self.parts(signature.ty, Flow::Source, fields)
    }
}
