//! Builds small circuits by hand. Each sink is connected once, so they are in the low form if no width is 0.

#[path = "../support/expressions.rs"]
mod expressions;

use hdl_compiler::verilog::{self, Verilog};
use hdl_compiler::{OutputOptions, passes};
use hdl_core::ir::*;
use num_bigint::BigInt;

type Builder = Design;

/// What happens to a design before it is emitted.
#[derive(Clone, Copy, Debug)]
pub enum Way {
    AsBuilt,
    Lowered,
    Optimised,
}

impl Way {
    pub fn all_for(design: &Design) -> Vec<Self> {
        let is_low = design.module.exprs.iter().all(|(_, expr)| expr.ty.width() > 0);
        is_low.then_some(Self::AsBuilt).into_iter().chain([Self::Lowered, Self::Optimised]).collect()
    }
}

pub struct Design {
    pub module: Module,
    children: Vec<Module>,
    line: u32,
}

impl Design {
    pub fn new(name: &str) -> Self {
        Self {
            module: Module::new(name.into(), Locator::new("src/top.rs".into(), 1, 1)),
            children: Vec::new(),
            line: 1,
        }
    }

    pub fn here(&mut self) -> Locator {
        self.line += 1;
        Locator::new("src/top.rs".into(), self.line, 5)
    }

    pub fn width(&self, value: ExprId) -> u32 {
        self.module.exprs.width(value)
    }

    pub fn signal(&mut self, name: &str, ty: Type, kind: SignalKind) -> SignalId {
        let signal = Signal::new((!name.is_empty()).then(|| name.into()), ty, kind, self.here());
        let signal = self.module.signals.push(signal);
        if matches!(kind, SignalKind::Input | SignalKind::Output) {
            self.module.ports.push(signal);
        }
        signal
    }

    pub fn read(&mut self, signal: SignalId) -> ExprId {
        self.expr(ExprKind::Signal(signal), self.module.signals[signal].ty)
    }

    pub fn connect(&mut self, sink: SignalId, value: ExprId) {
        let (sink, locator) = (self.read(sink), self.here());
        self.module.body.push(Statement::Connect { sink, value, locator });
    }

    pub fn typed_input(&mut self, name: &str, ty: Type) -> ExprId {
        let signal = self.signal(name, ty, SignalKind::Input);
        self.read(signal)
    }

    pub fn input(&mut self, name: &str, width: u32) -> ExprId {
        self.typed_input(name, Type::uint(width))
    }

    pub fn clock(&mut self) -> ExprId {
        self.typed_input("clock", Type::CLOCK)
    }

    fn driven(&mut self, name: &str, kind: SignalKind, value: ExprId) -> ExprId {
        let signal = self.signal(name, self.module.exprs[value].ty, kind);
        self.connect(signal, value);
        self.read(signal)
    }

    pub fn output(&mut self, name: &str, value: ExprId) -> ExprId {
        self.driven(name, SignalKind::Output, value)
    }

    pub fn wire(&mut self, name: &str, value: ExprId) -> ExprId {
        self.driven(name, SignalKind::Wire, value)
    }

    pub fn register(&mut self, name: &str, ty: Type, clock: ExprId, reset: Option<Reset>) -> (SignalId, ExprId) {
        let register = self.module.registers.push(Register::new(clock, reset));
        let signal = self.signal(name, ty, SignalKind::Register(register));
        (signal, self.read(signal))
    }

    pub fn number(&mut self, value: impl Into<BigInt>, width: u32) -> ExprId {
        self.constant(value, Type::uint(width))
    }

    /// A multiplexer that stands for a `when`.
    pub fn when(&mut self, condition: ExprId, then: ExprId, otherwise: ExprId) -> ExprId {
        let source = Branch { condition: self.here(), then: self.here(), otherwise: Locator::UNKNOWN };
        let branch = self.module.branches.push(source).into();
        self.expr(ExprKind::Mux { condition, then, otherwise, branch }, self.module.exprs[then].ty)
    }

    pub fn chain(&mut self, arms: &[(ExprId, ExprId)], otherwise: ExprId) -> ExprId {
        arms.iter().rev().fold(otherwise, |rest, &(condition, value)| self.when(condition, value, rest))
    }

    /// Adds the definition of a module that has no instances.
    pub fn define(&mut self, child: Design) -> ModuleId {
        self.children.push(child.module);
        ModuleId::from_u32(self.children.len() as u32 - 1)
    }

    /// Connects the inputs that are not `Analog` in order, and returns the other ports.
    pub fn instance(&mut self, name: &str, module: ModuleId, inputs: &[ExprId]) -> Vec<ExprId> {
        let (id, child) = (self.module.instances.next_key(), self.children[module.as_u32() as usize].clone());
        let (mut ports, mut outputs, mut inputs) = (Vec::new(), Vec::new(), inputs.iter());
        let locator = self.here();
        for port in child.ports.iter().map(|&port| child.signals[port]) {
            let is_input = port.kind == SignalKind::Input;
            let kind = if is_input { SignalKind::InstanceInput(id) } else { SignalKind::InstanceOutput(id) };
            let signal = self.signal(port.name.unwrap().as_str(), port.ty, kind);
            if is_input && !port.ty.is_analog() {
                self.connect(signal, *inputs.next().unwrap());
            } else {
                outputs.push(self.read(signal));
            }
            ports.push(signal);
        }
        self.module.instances.push(Instance::new(name.into(), module, ports, locator));
        outputs
    }

    pub fn effect(&mut self, kind: EffectKind, clock: ExprId, enable: ExprId, text: &[Piece]) {
        let effect = Effect::new(kind, clock, enable, text.to_vec(), self.here());
        let effect = self.module.effects.push(effect);
        self.module.body.push(Statement::Effect(effect));
    }

    pub fn circuit(&self, form: Form) -> Circuit {
        let mut top = self.module.clone();
        top.public = true;
        let modules = self.children.iter().cloned().chain([top]).collect();
        Circuit::new(modules, ModuleId::from_u32(self.children.len() as u32), form)
    }

    /// With no pass before, and without locators.
    pub fn verilog(&self) -> Verilog {
        self.verilog_by(Way::AsBuilt)
    }

    pub fn verilog_by(&self, way: Way) -> Verilog {
        verilog::emit(&self.circuit_by(way), &OutputOptions::default().locators(false))
    }

    pub fn circuit_by(&self, way: Way) -> Circuit {
        let compile = |optimise| {
            let options = passes::PipelineOptions::default().optimise(optimise);
            passes::compile(self.circuit(Form::High), &options).unwrap()
        };
        match way {
            Way::AsBuilt => self.circuit(Form::Low),
            Way::Lowered => compile(false),
            Way::Optimised => compile(true),
        }
    }
}

pub fn synchronous(condition: ExprId, value: ExprId) -> Option<Reset> {
    Some(Reset { condition, value, asynchronous: false })
}

pub fn asynchronous(condition: ExprId, value: ExprId) -> Option<Reset> {
    Some(Reset { condition, value, asynchronous: true })
}
