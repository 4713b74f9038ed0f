//! A module as it is written, with its names resolved. Nothing nests: expressions are steps in postfix order, and
//! blocks are markers in the list of statements.

mod memory;
mod primitive;
mod shape;

use hdl_core::ir::{Check, Constant, External, Locator, Name, ParameterValue, Radix, Type};

pub(super) use self::memory::{Access, Accessor, Memory, MemoryPorts, PortField, address_type};
pub(super) use self::primitive::{Operation, Primitive};
pub(super) use self::shape::{FieldFinder, Open, Shape, ShapeField, Typed};
use super::mistake::Offset;

/// What a module's parents see of it.
pub(super) struct Interface {
    pub name: Name,
    pub at: Offset,
    pub locator: Locator,
    pub is_public: bool,
    pub external: Option<External>,
    pub ports: Vec<Port>,
    pub port_leaves: u64,
}

impl Interface {
    /// The ABI gives probes no ports, so only a private module can pass them on as ports.
    pub(super) fn hides_probes(&self) -> bool {
        self.is_public || self.external.is_some()
    }
}

pub(super) struct Port {
    pub name: Name,
    pub at: Offset,
    pub locator: Locator,
    pub is_input: bool,
    pub typed: Typed,
}

#[derive(Default)]
pub(super) struct Body {
    /// The ports come first.
    pub declarations: Vec<Declaration>,
    pub statements: Vec<Statement>,
    pub steps: Vec<Step>,
    pub types: Vec<Typed>,
    pub literals: Vec<(Constant, Type)>,
    pub memories: Vec<Memory>,
    pub accessors: Vec<Accessor>,
    pub effects: Vec<Effect>,
    pub intrinsics: Vec<Intrinsic>,
    pub slots: u32,
    pub leaves: u64,
}

impl Body {
    /// Each statement with the steps that compute its operands.
    pub(super) fn statements(&self) -> impl Iterator<Item = (&Statement, &[Step])> {
        self.statements.iter().scan(0, |start, statement| {
            let end = statement.steps_end as usize;
            Some((statement, &self.steps[std::mem::replace(start, end)..end]))
        })
    }

    /// How many values a step takes off the stack.
    pub(super) fn operand_count(&self, step: StepKind) -> usize {
        use StepKind::*;
        match step {
            Read(_) | Write(_) | Broken | Literal(_) => 0,
            Field(_) | Index(_) | AsReset(_) | Probe | ReadProbe => 1,
            DynamicIndex | ValidIf => 2,
            Operation(operation) => operation.operands(),
            Intrinsic(number) => self.intrinsics[number as usize].operands as usize,
        }
    }

    /// The module of each instance, and where the instance stands.
    pub(super) fn children(&self) -> impl Iterator<Item = (usize, Offset)> {
        self.declarations.iter().filter_map(|declaration| match declaration.kind {
            DeclarationKind::Instance(module) => Some((module as usize, declaration.at)),
            _ => None,
        })
    }
}

#[derive(Clone, Copy)]
pub(super) struct Declaration {
    /// `None` for a temporary.
    pub name: Option<Name>,
    pub at: Offset,
    pub kind: DeclarationKind,
    /// Where it is first given a value as a whole.
    pub driven_at: Option<Offset>,
}

/// The numbers are positions in the lists of the [`Body`], or in the list of modules.
#[derive(Clone, Copy)]
pub(super) enum DeclarationKind {
    Port,
    Node,
    Wire(u32),
    Register(u32),
    Instance(u32),
    Memory(u32),
    Accessor(u32),
    /// Its mistake has been reported.
    Broken,
}

#[derive(Clone, Copy)]
pub(super) struct Statement {
    pub kind: StatementKind,
    pub at: Offset,
    pub locator: Locator,
    pub steps_end: u32,
}

#[derive(Clone, Copy)]
pub(super) enum StatementKind {
    /// A node has its value as an operand, and an accessor its address and clock.
    Declare(u32),
    /// Gives a register its clock, and perhaps a reset and a value, which may mention the register.
    Clock(u32),
    Connect {
        is_partial: bool,
        /// The declaration that is the sink, if the sink is all of one.
        whole: Option<u32>,
    },
    Invalidate,
    Define,
    Attach,
    When,
    Else,
    End,
    Effect(u32),
    /// An intrinsic whose value, if it has one, is unused.
    Discard,
}

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub kind: StepKind,
    pub at: Offset,
}

/// Takes its operands off a stack, and leaves its result there.
#[derive(Clone, Copy)]
pub(super) enum StepKind {
    Read(u32),
    /// The root of a sink.
    Write(u32),
    /// A name whose mistake has been reported.
    Broken,
    Literal(u32),
    Field(Name),
    Index(u32),
    DynamicIndex,
    Operation(Operation),
    /// `asReset`, with the slot of its result.
    AsReset(u32),
    ValidIf,
    Probe,
    ReadProbe,
    Intrinsic(u32),
}

pub(super) struct Effect {
    pub kind: EffectKind,
    pub text: Vec<Part>,
    pub name: Option<Name>,
}

#[derive(Clone, Copy)]
pub(super) enum EffectKind {
    Print,
    Stop(i32),
    Check(Check),
}

/// Part of a format string.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Text(Name),
    Value(Radix, Option<u32>),
    InstancePath,
    Time,
}

#[derive(Clone)]
pub(super) struct Intrinsic {
    pub name: Name,
    pub parameters: Vec<(Name, ParameterValue)>,
    /// The parameter `format`.
    pub text: Vec<Part>,
    pub result: Option<Typed>,
    pub operands: u32,
}

impl Intrinsic {
    pub(super) const CLOCK_GATE: &str = "circt_clock_gate";

    /// Whether it is a multiplexer cell, whose first operand chooses among the others.
    pub(super) fn is_multiplexer(&self) -> bool {
        matches!(self.name.as_str(), "circt_mux2cell" | "circt_mux4cell")
    }
}
