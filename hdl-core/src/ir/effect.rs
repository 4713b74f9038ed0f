use super::ids::ExprId;
use super::locator::Locator;
use super::name::Name;

/// Something a design does in simulation only.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Effect {
    /// What it does.
    pub kind: EffectKind,
    /// It happens as this bit rises, and sees the values from before the edge.
    pub clock: ExprId,
    /// It happens only while this bit is high.
    pub enable: ExprId,
    /// The text to print, or the message of a check.
    pub text: Vec<Piece>,
    /// Its label.
    pub name: Option<Name>,
    /// The source.
    pub locator: Locator,
}

/// What an [`Effect`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EffectKind {
    /// Prints the text as it is, with no newline added.
    Print,
    /// Ends the simulation with this exit code.
    Stop(i32),
    /// States something about this bit.
    Check(Check, ExprId),
}

/// What a check says about its bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Check {
    /// The design keeps it high.
    Assert,
    /// The environment keeps it high.
    Assume,
    /// It can be high.
    Cover,
}

/// Part of the text of an [`Effect`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Piece {
    /// Fixed text, with no escapes left in it.
    Text(Name),
    /// A ground value.
    Value {
        /// The value.
        value: ExprId,
        /// How it is written.
        radix: Radix,
        /// The least number of characters. `None` pads to the longest text of that width, as Verilog does.
        columns: Option<u32>,
    },
    /// The path of the instance.
    InstancePath,
    /// The simulation time.
    Time,
}

/// How a value is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Radix {
    /// Base 2.
    Binary,
    /// Base 10.
    Decimal,
    /// Base 10, read in two's complement.
    SignedDecimal,
    /// Base 16, in lower case.
    Hexadecimal,
    /// The lowest 8 bits as a character.
    Character,
    /// Each 8 bits as a character, from the highest that are not 0 down.
    Text,
}

impl Effect {
    /// An effect with no label. It needs a [`Statement::Effect`](super::Statement::Effect) in the body too.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut circuit = hdl::pipeline::elaborate(hdl::prelude::Counter::<10>::new)?;
    /// # let module = &mut circuit.modules[circuit.top];
    /// # let clock = module.exprs.push(ExprKind::Signal(module.ports[0]), Type::CLOCK);
    /// let always = module.exprs.push(ExprKind::Constant(Constant::ONE), Type::BOOL);
    /// let tick = Effect::new(EffectKind::Print, clock, always, vec![Piece::Text("tick".into())], Locator::UNKNOWN);
    /// module.body.push(Statement::Effect(module.effects.push(tick)));
    /// # let circuit = hdl::pipeline::Pipeline::new().run(circuit)?.circuit;
    /// assert!(hdl::pipeline::to_verilog(&circuit)?.contains("tick"));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn new(kind: EffectKind, clock: ExprId, enable: ExprId, text: Vec<Piece>, locator: Locator) -> Self {
        Self { kind, clock, enable, text, name: None, locator }
    }

    /// Every expression it reads.
    #[doc(hidden)]
    pub fn operands_mut(&mut self) -> impl Iterator<Item = &mut ExprId> {
        let checked = match &mut self.kind {
            EffectKind::Check(_, bit) => Some(bit),
            EffectKind::Print | EffectKind::Stop(_) => None,
        };
        let printed = self.text.iter_mut().filter_map(|piece| match piece {
            Piece::Value { value, .. } => Some(value),
            _ => None,
        });
        [&mut self.clock, &mut self.enable].into_iter().chain(checked).chain(printed)
    }

    /// Every expression it reads.
    #[doc(hidden)]
    pub fn operands(&self) -> impl Iterator<Item = ExprId> {
        let checked = match self.kind {
            EffectKind::Check(_, bit) => Some(bit),
            EffectKind::Print | EffectKind::Stop(_) => None,
        };
        let printed = self.text.iter().filter_map(|piece| match *piece {
            Piece::Value { value, .. } => Some(value),
            _ => None,
        });
        [self.clock, self.enable].into_iter().chain(checked).chain(printed)
    }
}
