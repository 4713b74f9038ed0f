use cranelift_entity::{EntitySet, SecondaryMap};

use super::annotation::Annotations;
use super::arena::Arena;
use super::ids::ModuleId;
use super::module::Module;

/// A whole design.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Circuit {
    /// Its modules, each after those it instantiates.
    pub modules: Arena<ModuleId, Module>,
    /// The module at the top, which is public.
    pub top: ModuleId,
    /// What its modules guarantee.
    pub form: Form,
    /// The annotations of the whole design.
    pub annotations: Annotations,
    /// Whether a port whose name is taken gets a number, as the FIRRTL ABI says, and not a trailing `_`.
    #[doc(hidden)]
    pub has_firrtl_abi: bool,
    /// Whether a path between clock domains is an error, unless it passes a signal that `is_crossing`.
    #[doc(hidden)]
    pub checks_crossings: bool,
}

impl Circuit {
    /// A circuit with no annotations of its own.
    #[doc(hidden)]
    pub fn new(modules: Arena<ModuleId, Module>, top: ModuleId, form: Form) -> Self {
        Self { modules, top, form, annotations: Annotations::default(), has_firrtl_abi: false, checks_crossings: false }
    }

    /// Puts each module after those it instantiates, as is needed once one has been added. This changes their ids.
    #[doc(hidden)]
    pub fn sort_modules(&mut self) {
        let (mut order, mut is_met) = (Arena::<ModuleId, ModuleId>::new(), EntitySet::new());
        let mut new_ids = SecondaryMap::<ModuleId, Option<ModuleId>>::new();
        let mut pending = Vec::from_iter(self.modules.keys().rev().map(|id| (id, false)));
        while let Some((id, is_ready)) = pending.pop() {
            if is_ready {
                new_ids[id] = Some(order.push(id));
            } else if self.modules.is_valid(id) && is_met.insert(id) {
                pending.push((id, true));
                pending.extend(self.modules[id].instances.values().rev().map(|instance| (instance.module, false)));
            }
        }
        // An id that names nothing stays as it is, for the verifier to find.
        let renumber = |id: &mut ModuleId| *id = new_ids[*id].unwrap_or(*id);
        let mut modules = Vec::from_iter(std::mem::take(&mut self.modules));
        modules.sort_by_key(|&(id, _)| new_ids[id]);
        self.modules = modules.into_iter().map(|(_, module)| module).collect();
        let instances = self.modules.values_mut().flat_map(|module| module.instances.values_mut());
        instances.map(|instance| &mut instance.module).chain([&mut self.top]).for_each(renumber);
    }
}

/// How far a circuit has been lowered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Form {
    /// As written: aggregates, `when` blocks, nodes, and any number of connections to a sink or to part of it.
    /// Types agree and only sinks are driven, but a sink may lack a driver and logic may loop.
    High,
    /// Aggregates and `when`s are gone.
    ///
    /// - Every signal and expression is ground and at least one bit wide. There are no nodes: those are wires now.
    /// - The body has only `Connect`, `Effect` and `Attach`. Each sink but an `Analog` has exactly one `Connect`,
    ///   whose `sink` is the whole signal.
    /// - The signals, instances and memories of a module have distinct names.
    Middle,
    /// Ready for a back end: the middle form, and more.
    ///
    /// - A read of a sink that is not a register comes after that sink's driver in the arena, so the arena is a
    ///   schedule and the module has no loop, even word by word. The `sink` of a `Connect` is not a read.
    /// - Modules have distinct names. Those and the names of ports are final but for keywords.
    Low,
}
