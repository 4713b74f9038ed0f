use num_bigint::BigInt;

use super::annotation::Annotations;
use super::arena::Arena;
use super::effect::Effect;
use super::expr::{Branch, Exprs};
use super::ids::{BranchId, EffectId, GroupId, InstanceId, MemoryId, ModuleId, RegisterId, SignalId};
use super::locator::Locator;
use super::memory::Memory;
use super::name::Name;
use super::signal::{Group, Register, Signal};
use super::statement::Statement;

/// A module's definition. Its signals, instances and memories have distinct names.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Module {
    /// Its name. Modules may share one until they have been deduplicated.
    pub name: Name,
    /// Its doc comment.
    pub doc: Option<Name>,
    /// Its declaration.
    pub locator: Locator,
    /// Whether its name and ports are promised to the outside, as the top's are.
    pub public: bool,
    /// Deduplication merges only modules whose groups are equal.
    #[doc(hidden)]
    pub dedup_group: Option<Name>,
    /// Whether deduplication leaves it alone.
    #[doc(hidden)]
    pub no_dedup: bool,
    /// Verilog attributes: what stands between `(*` and `*)`. The verifier sees that it cannot break out of them.
    pub attributes: Option<Name>,
    /// Its annotations.
    pub annotations: Annotations,
    /// Set if it is defined elsewhere, and so has only ports.
    pub external: Option<External>,
    /// Its `Input` and `Output` signals, in order.
    pub ports: Vec<SignalId>,
    /// Its signals.
    pub signals: Arena<SignalId, Signal>,
    /// Its expressions.
    pub exprs: Exprs,
    /// Its statements.
    pub body: Vec<Statement>,
    /// One entry for each register signal.
    pub registers: Arena<RegisterId, Register>,
    /// Its instances.
    pub instances: Arena<InstanceId, Instance>,
    /// Its memories.
    pub memories: Arena<MemoryId, Memory>,
    /// One entry for each effect statement.
    pub effects: Arena<EffectId, Effect>,
    /// The sources of the multiplexers that stand for `when`s.
    #[doc(hidden)]
    pub branches: Arena<BranchId, Branch>,
    /// Low form: the aggregates that were taken apart.
    #[doc(hidden)]
    pub groups: Arena<GroupId, Group>,
}

impl Module {
    /// A private module with nothing in it.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut circuit = hdl::pipeline::elaborate(hdl::prelude::Counter::<10>::new)?;
    /// let id = circuit.modules.push(Module::new("Monitor".into(), Locator::UNKNOWN));
    /// assert!(circuit.modules[id].ports.is_empty());
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn new(name: Name, locator: Locator) -> Self {
        Self {
            name,
            doc: None,
            locator,
            public: false,
            dedup_group: None,
            no_dedup: false,
            attributes: None,
            annotations: Annotations::default(),
            external: None,
            ports: Vec::new(),
            signals: Arena::new(),
            exprs: Exprs::default(),
            body: Vec::new(),
            registers: Arena::new(),
            instances: Arena::new(),
            memories: Arena::new(),
            effects: Arena::new(),
            branches: Arena::new(),
            groups: Arena::new(),
        }
    }
}

/// A use of one module inside another.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instance {
    /// Its name.
    pub name: Name,
    /// Its definition.
    pub module: ModuleId,
    /// A signal of the parent for each port of the definition, in the same order.
    pub ports: Vec<SignalId>,
    /// Its declaration.
    pub locator: Locator,
    /// Don't-touch: no pass removes it.
    pub keep: bool,
    /// Verilog attributes: what stands between `(*` and `*)`. The verifier sees that it cannot break out of them.
    pub attributes: Option<Name>,
    /// Its annotations.
    pub annotations: Annotations,
}

impl Instance {
    /// An instance that is free for passes to change. The signal for a port holds the instance's id, so push the
    /// instance first and fill in its `ports` then.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut circuit = hdl::pipeline::elaborate(hdl::prelude::Counter::<10>::new)?;
    /// let mut marker = Module::new("Marker".into(), Locator::UNKNOWN);
    /// marker.external = Some(External::new("Marker".into(), Vec::new()));
    /// let marker = circuit.modules.push(marker);
    /// let id = circuit.modules[circuit.top].instances.push(Instance::new("mark".into(), marker, vec![], Locator::UNKNOWN));
    /// assert_eq!(circuit.modules[circuit.top].instances[id].module, marker);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn new(name: Name, module: ModuleId, ports: Vec<SignalId>, locator: Locator) -> Self {
        Self { name, module, ports, locator, keep: false, attributes: None, annotations: Annotations::default() }
    }

    /// Whether passes must leave it alone: it is don't-touch, or an annotation on it waits for its pass.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut circuit = hdl::pipeline::elaborate(hdl::prelude::Counter::<10>::new)?;
    /// # let mut instance = Instance::new("timer".into(), circuit.top, Vec::new(), Locator::UNKNOWN);
    /// instance.keep = true;
    /// assert!(instance.is_pinned());
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn is_pinned(&self) -> bool {
        self.keep || !self.annotations.is_empty()
    }
}

/// How to instantiate a module that is defined elsewhere.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct External {
    /// Its name there, which no pass changes.
    pub name: Name,
    /// The parameters that each instance is given.
    pub parameters: Vec<(Name, ParameterValue)>,
    /// The files that define it, to be written beside the output. In a circuit, files of one name have one text.
    pub sources: Vec<SourceFile>,
}

impl External {
    /// An external module whose source is not given.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// let mut module = Module::new("Pll".into(), Locator::UNKNOWN);
    /// module.external = Some(External::new("vendor_pll".into(), vec![("RATIO".into(), ParameterValue::Real(2.5))]));
    /// assert!(module.external.unwrap().sources.is_empty());
    /// ```
    pub fn new(name: Name, parameters: Vec<(Name, ParameterValue)>) -> Self {
        Self { name, parameters, sources: Vec::new() }
    }
}

/// A file that defines an [`External`] module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SourceFile {
    /// Its name. The verifier sees that it cannot lead out of a folder.
    pub name: Name,
    /// Its contents.
    pub text: Name,
}

/// The value of a parameter of an [`External`] module.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ParameterValue {
    /// An integer.
    Integer(BigInt),
    /// A finite real number.
    Real(f64),
    /// A string, with no escapes left in it.
    Text(Name),
    /// Text for the back end to write as it is.
    Verbatim(Name),
}
