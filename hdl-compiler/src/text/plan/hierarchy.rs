//! The names that more than one module must agree on.

use std::ops::Index;

use cranelift_entity::EntityRef;
use hdl_core::ir::{Circuit, Module, ModuleId, Name};

use crate::identifiers::{Identifier, Namespace, Rules, Spelling};
use crate::parallel;

pub struct Hierarchy {
    pub(super) rules: Rules,
    modules: Vec<Outline>,
}

/// An external module's name and ports are not ours to change, so those may be any text.
pub struct Outline {
    pub name: Identifier,
    pub ports: Vec<Identifier>,
    pub instances: Vec<Identifier>,
    /// What else nothing in it may be called. In Verilog, a signal named like one of its own instances would hide its
    /// scope, and in VHDL one named like the entity would.
    pub unavailable: Vec<Identifier>,
}

impl Hierarchy {
    /// `foreign` gives the names that the text of a module needs for things from outside.
    pub fn new(circuit: &Circuit, rules: Rules, foreign: &(dyn Fn(&Module) -> Vec<Identifier> + Sync)) -> Self {
        let modules = circuit.modules.values().as_slice();
        let outline = |(module, name): (&Module, Identifier)| {
            let mut unavailable = foreign(module);
            unavailable.extend((rules.spelling == Spelling::Vhdl).then(|| name.clone()));
            let ports = port_names(module, &name, namespace_without(rules, &unavailable), circuit.has_firrtl_abi);
            Outline { name, ports, instances: Vec::new(), unavailable }
        };
        let mut outlines = parallel::map(modules.iter().zip(module_names(modules, rules)), outline);

        let instances =
            parallel::map(modules.iter().zip(&outlines), |(module, own)| instance_names(module, own, &outlines, rules));
        for (parent, names) in instances.into_iter().enumerate() {
            for (instance, name) in modules[parent].instances.values().zip(&names) {
                let hides_scope = rules.spelling == Spelling::Verilog;
                outlines[instance.module.index()].unavailable.extend(hides_scope.then(|| name.clone()));
            }
            outlines[parent].instances = names;
        }
        Self { rules, modules: outlines }
    }
}

impl Index<ModuleId> for Hierarchy {
    type Output = Outline;

    fn index(&self, module: ModuleId) -> &Outline {
        &self.modules[module.index()]
    }
}

fn namespace_without(rules: Rules, taken: &[Identifier]) -> Namespace {
    let mut namespace = Namespace::following(rules);
    taken.iter().for_each(|name| namespace.block(name.clone()));
    namespace
}

fn module_names(modules: &[Module], rules: Rules) -> Vec<Identifier> {
    let mut namespace = Namespace::following(rules);
    let mut names = vec![Identifier::default(); modules.len()];
    for (name, module) in names.iter_mut().zip(modules) {
        if let Some(external) = &module.external {
            *name = external.name.as_str().into();
            namespace.block(name.clone());
        }
    }
    for public in [true, false] {
        let chosen = (0..modules.len()).filter(|&at| modules[at].external.is_none() && modules[at].public == public);
        let granted =
            namespace.claim(chosen.clone().map(|at| modules[at].name.as_str().into()).collect(), |_, _| false);
        chosen.zip(granted).for_each(|(at, name)| names[at] = name);
    }
    names
}

fn port_names(module: &Module, module_name: &str, mut namespace: Namespace, has_firrtl_abi: bool) -> Vec<Identifier> {
    let wanted = module.ports.iter().map(|&port| {
        let name = module.signals[port].name.map_or("port", Name::as_str);
        let is_own_parameter = module.external.is_none() && module.signals[port].parameter().is_some();
        if is_own_parameter { name.to_ascii_uppercase().into() } else { name.into() }
    });
    match (&module.external, module.public) {
        (Some(_), _) => wanted.collect(),
        _ if has_firrtl_abi => wanted.map(|name| namespace.claim_numbered(name)).collect(),
        // The top is instantiated under its own name.
        (None, true) => namespace.claim(wanted.collect(), |_, name| name == module_name),
        (None, false) => namespace.claim(wanted.collect(), |_, _| false),
    }
}

fn instance_names(module: &Module, own: &Outline, outlines: &[Outline], rules: Rules) -> Vec<Identifier> {
    let instances = module.instances.values().as_slice();
    if instances.is_empty() {
        return Vec::new();
    }
    let mut namespace = namespace_without(rules, &own.unavailable);
    own.ports.iter().for_each(|port| namespace.block(port.clone()));
    let is_its_port =
        |at: usize, name: &str| outlines[instances[at].module.index()].ports.iter().any(|port| port == name);
    namespace.claim(instances.iter().map(|instance| instance.name.as_str().into()).collect(), is_its_port)
}
