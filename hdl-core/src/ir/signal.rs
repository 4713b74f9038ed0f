use super::annotation::builtin::Parameter;
use super::annotation::{Annotation, Annotations};
use super::constant::Constant;
use super::ids::{ExprId, GroupId, InstanceId, MemoryId, RegisterId};
use super::locator::Locator;
use super::name::Name;
use super::types::Type;

/// Anything in a module that has a value and can have a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signal {
    /// `None` for a temporary that nobody named, which a pass may dissolve. Ports and registers have names.
    /// The port of an instance or memory has the port's name alone, without that of its owner.
    pub name: Option<Name>,
    /// Its type.
    pub ty: Type,
    /// What it is.
    pub kind: SignalKind,
    /// Its declaration.
    pub locator: Locator,
    /// Its doc comment.
    pub doc: Option<Name>,
    /// Don't-touch: no pass removes it or looks through it.
    pub keep: bool,
    /// Whether its value may be used in any clock domain.
    #[doc(hidden)]
    pub is_crossing: bool,
    /// Low form: the aggregate that it was a leaf of.
    #[doc(hidden)]
    pub member: Option<Member>,
    /// Verilog attributes: what stands between `(*` and `*)`. The verifier sees that it cannot break out of them.
    pub attributes: Option<Name>,
    /// Its annotations.
    pub annotations: Annotations,
}

/// What a [`Signal`] is. A flipped leaf of a port runs the other way, and an `Analog` leaf both ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SignalKind {
    /// A port that the parent drives.
    Input,
    /// A port that this module drives, and may read.
    Output,
    /// Takes the value of its last connection in force.
    Wire,
    /// High form: a name for an expression, which comes before every read of the name.
    Node(ExprId),
    /// Takes the value of its last connection in force at each clock edge, and holds its own without one.
    Register(RegisterId),
    /// An `Input` of an instance: this module drives it, and may read it.
    InstanceInput(InstanceId),
    /// An `Output` of an instance.
    InstanceOutput(InstanceId),
    /// Part of a memory port that this module drives, and may read.
    MemoryInput(MemoryId),
    /// The data read from a memory.
    MemoryOutput(MemoryId),
}

impl Signal {
    /// A signal with no doc comment, free for passes to change.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut module = Module::new("Top".into(), Locator::UNKNOWN);
    /// let port = module.signals.push(Signal::new(Some("scan".into()), Type::BOOL, SignalKind::Input, Locator::UNKNOWN));
    /// module.ports.push(port);
    /// assert!(!module.signals[port].is_pinned());
    /// ```
    pub fn new(name: Option<Name>, ty: Type, kind: SignalKind, locator: Locator) -> Self {
        Self {
            name,
            ty,
            kind,
            locator,
            doc: None,
            keep: false,
            is_crossing: false,
            member: None,
            attributes: None,
            annotations: Annotations::default(),
        }
    }

    /// Its default, if it is a ground input that is a [`Parameter`].
    #[doc(hidden)]
    pub fn parameter(&self) -> Option<Constant> {
        let attached = self.annotations.as_slice().iter().find(|attached| attached.is::<Parameter>())?;
        let Parameter { default } = Parameter::from_fields(attached.fields).ok()?;
        let fits = self.kind == SignalKind::Input && self.ty.is_ground() && default.bits() <= self.ty.width().into();
        // A leaf of a bundle is no port of its own in every language.
        (fits && self.member.is_none() && !self.ty.is_analog()).then(|| Constant::from_biguint(&default))
    }

    /// Whether passes must leave it alone: it is don't-touch, or an annotation on it waits for its pass.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut signal = Signal::new(None, Type::BOOL, SignalKind::Wire, Locator::UNKNOWN);
    /// signal.annotations.push(Attached::new(&DontTouch, Locator::UNKNOWN));
    /// assert!(signal.is_pinned());
    /// ```
    #[inline]
    pub fn is_pinned(&self) -> bool {
        self.keep || !self.annotations.is_empty()
    }
}

impl SignalKind {
    /// The kind of a flipped leaf of such a signal.
    #[doc(hidden)]
    pub fn flipped(self) -> Self {
        match self {
            Self::Input => Self::Output,
            Self::Output => Self::Input,
            Self::InstanceInput(instance) => Self::InstanceOutput(instance),
            Self::InstanceOutput(instance) => Self::InstanceInput(instance),
            other => other,
        }
    }

    /// Whether its own module connects to it.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert!(SignalKind::Output.is_sink() && !SignalKind::Input.is_sink());
    /// ```
    pub fn is_sink(self) -> bool {
        matches!(self, Self::Output | Self::Wire | Self::Register(_) | Self::InstanceInput(_) | Self::MemoryInput(_))
    }
}

/// When a register changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Register {
    /// One bit; the register changes as it rises.
    pub clock: ExprId,
    /// Its reset, if it has one.
    pub reset: Option<Reset>,
}

impl Register {
    /// The timing of a register, for a signal of the kind [`SignalKind::Register`] to refer to.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut circuit = hdl::pipeline::elaborate(hdl::prelude::Counter::<10>::new)?;
    /// # let module = &mut circuit.modules[circuit.top];
    /// let clock = module.exprs.push(ExprKind::Signal(module.ports[0]), Type::CLOCK);
    /// let kind = SignalKind::Register(module.registers.push(Register::new(clock, None)));
    /// module.signals.push(Signal::new(Some("shadow".into()), Type::BOOL, kind, Locator::UNKNOWN));
    /// assert!(circuit.to_string().contains("register shadow"));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn new(clock: ExprId, reset: Option<Reset>) -> Self {
        Self { clock, reset }
    }

    /// Every expression it reads.
    #[doc(hidden)]
    pub fn operands(&self) -> impl Iterator<Item = ExprId> + use<> {
        [self.clock].into_iter().chain(self.reset.into_iter().flat_map(|reset| [reset.condition, reset.value]))
    }
}

/// How a register is reset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reset {
    /// One bit, active high.
    pub condition: ExprId,
    /// A value of the register's type. A leaf that is the register's own leaf has no reset.
    pub value: ExprId,
    /// Whether it acts without waiting for the clock.
    pub asynchronous: bool,
}

/// An aggregate signal that lowering took apart, remembered for waveforms and for back ends that have structs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Group {
    /// The name it had.
    pub name: Name,
    /// The type it had.
    pub ty: Type,
    /// The doc comment it had. A leaf's own is that of its fields.
    pub doc: Option<Name>,
}

/// The place of a ground signal in a [`Group`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Member {
    /// The aggregate.
    pub group: GroupId,
    /// The position among its leaves, as [`Type::for_each_leaf`] counts.
    pub leaf: u32,
}
