//! Puts annotations from JSON on their targets.
//!
//! A target with an instance path means only some instances of a module. Those get a copy of it, which deduplication
//! merges again if nothing came of the difference.

use std::ops::Range;

use cranelift_entity::SecondaryMap;
use hdl_core::ir::builtin::MemoryFile;
use hdl_core::ir::{
    Annotation, Annotations, Attached, Circuit, InstanceId, Locator, Module, ModuleId, Name, SignalKind, Type, TypeKind,
};
use hdl_core::report::{Diagnostic, Result};
use rustc_hash::{FxHashMap, FxHashSet};

use super::entity::{Entity, path_means_module};
use super::read::{Entry, read};
use super::target::{Member, Target};

/// Notes that Chisel leaves for other tools. They say nothing about the hardware.
const IGNORED: [&str; 5] = [
    "chisel3.util.experimental.decode.DecodeTableAnnotation",
    "chisel3.experimental.EnumAnnotations$EnumComponentAnnotation",
    "chisel3.experimental.EnumAnnotations$EnumDefAnnotation",
    "chisel3.experimental.EnumAnnotations$EnumVecAnnotation",
    "firrtl.stage.RunFirrtlTransformAnnotation",
];

/// Attaches the annotations in `json`, an array as in a FIRRTL annotation file, to a well-formed circuit.
/// `start` is the place of its first character. A target names every module of that name.
///
/// ```
/// use hdl::annotations::{NoDedup, attach_json};
/// # use hdl::{ir::Locator, prelude::*};
///
/// let mut circuit = hdl::pipeline::elaborate(Counter::<10>::new)?;
/// let json = r#"[{"class": "firrtl.transforms.NoDedupAnnotation", "target": "~|Counter"}]"#;
/// attach_json(&mut circuit, json, Locator::new("counter.json".into(), 1, 1))?;
/// assert!(circuit.modules[circuit.top].annotations.has::<NoDedup>());
/// # Ok::<(), hdl::Error>(())
/// ```
///
/// # Errors
///
/// Gives the line and column of what is not JSON, or of each target that the circuit lacks. The annotations of
/// the other targets are attached all the same.
pub fn attach_json(circuit: &mut Circuit, json: &str, start: Locator) -> Result<()> {
    let mut entries = read(json, start)?;
    entries.retain(|entry| !IGNORED.contains(&entry.class.as_str()));
    let mut attacher = Attacher::new(circuit);
    let mut errors = Vec::new();
    let mut refuse = |entry: &Entry, why| {
        let (text, place) = entry.target.clone().unwrap_or_default();
        errors.push(Diagnostic::error(format!("cannot annotate `{text}`: {why}")).at(place, "this target"));
    };
    // All copies are made first, so that each gets what is said of its original.
    let mut found = Vec::new();
    for entry in &entries {
        match target_of(entry).and_then(|target| attacher.follow(&target).map(|_| target)) {
            Ok(target) => found.push((entry, target)),
            Err(why) => refuse(entry, why),
        }
    }
    for (entry, target) in found {
        attacher.attach(&target, &attached(entry)).unwrap_or_else(|why| refuse(entry, why));
    }
    attacher.finish();
    if errors.is_empty() { Ok(()) } else { Err(errors.into_iter().collect()) }
}

fn target_of(entry: &Entry) -> Result<Target<'_>, String> {
    let mut target = entry.target.as_ref().map_or(Ok(Target::default()), |(text, _)| Target::parse(text))?;
    if target.reference.is_none() && !path_means_module(&entry.class) {
        target.instance = target.path.pop();
    }
    Ok(target)
}

fn attached(entry: &Entry) -> Attached {
    if entry.class != "firrtl.annotations.LoadMemoryAnnotation" {
        return Attached::untyped(Name::new(&entry.class), &entry.fields, entry.locator);
    }
    let fields = entry.fields.iter().map(|(name, value)| (name.replace("fileName", "filename"), value.clone()));
    Attached::untyped(MemoryFile::CLASS.into(), &fields.collect(), entry.locator)
}

struct Attacher<'a> {
    circuit: &'a mut Circuit,
    namesakes: FxHashMap<&'static str, Vec<ModuleId>>,
    instance_counts: SecondaryMap<ModuleId, usize>,
    parts: FxHashMap<ModuleId, FxHashMap<&'static str, Entity>>,
    /// Gathered before they are interned, since a vector may have one for each element. `None` is the circuit.
    additions: FxHashMap<Option<(ModuleId, Entity)>, Vec<Attached>>,
}

impl<'a> Attacher<'a> {
    fn new(circuit: &'a mut Circuit) -> Self {
        let (mut namesakes, mut instance_counts) = (FxHashMap::<_, Vec<_>>::default(), SecondaryMap::new());
        for (id, module) in &circuit.modules {
            namesakes.entry(module.name.as_str()).or_default().push(id);
            module.instances.values().for_each(|instance| instance_counts[instance.module] += 1);
        }
        Self { circuit, namesakes, instance_counts, parts: FxHashMap::default(), additions: FxHashMap::default() }
    }

    fn part(&mut self, id: ModuleId, name: &str) -> Result<Entity, String> {
        let module = &self.circuit.modules[id];
        let parts = self.parts.entry(id).or_insert_with(|| named_parts(module));
        parts.get(name).copied().ok_or_else(|| format!("module `{}` has nothing named `{name}`", module.name))
    }

    fn instance(&mut self, parent: ModuleId, (name, definition): (&str, &str)) -> Result<InstanceId, String> {
        let Entity::Instance(id) = self.part(parent, name)? else { return Err(format!("`{name}` is not an instance")) };
        let actual = self.circuit.modules[self.circuit.modules[parent].instances[id].module].name;
        if actual.as_str() == definition { Ok(id) } else { Err(format!("`{name}` is an instance of `{actual}`")) }
    }

    /// The modules at the end of the path, which no other path leads to.
    fn follow(&mut self, target: &Target<'_>) -> Result<Vec<ModuleId>, String> {
        let top = self.circuit.modules[self.circuit.top].name;
        if !target.circuit.is_empty() && target.circuit != top.as_str() {
            return Err(format!("the circuit is `{top}`"));
        }
        let Some(root) = target.module else { return Ok(Vec::new()) };
        let mut modules = self.namesakes.get(root).cloned().ok_or_else(|| format!("there is no module `{root}`"))?;
        for &step in &target.path {
            let mut uses = Vec::new();
            for parent in modules {
                let instance = self.instance(parent, step)?;
                uses.push((self.circuit.modules[parent].instances[instance].module, parent, instance));
            }
            uses.sort_unstable();
            modules = uses.chunk_by(|a, b| a.0 == b.0).map(|uses| self.set_apart(uses)).collect();
        }
        Ok(modules)
    }

    /// A definition for just these instances, which share one now.
    fn set_apart(&mut self, uses: &[(ModuleId, ModuleId, InstanceId)]) -> ModuleId {
        let (original, modules) = (uses[0].0, &mut self.circuit.modules);
        if self.instance_counts[original] == uses.len() && !modules[original].public {
            return original;
        }
        let mut copy = modules[original].clone();
        copy.public = false;
        copy.instances.values().for_each(|instance| self.instance_counts[instance.module] += 1);
        self.namesakes.entry(copy.name.as_str()).or_default().push(modules.next_key());
        let copy = modules.push(copy);
        uses.iter().for_each(|&(_, parent, instance)| modules[parent].instances[instance].module = copy);
        self.instance_counts[original] -= uses.len();
        self.instance_counts[copy] = uses.len();
        copy
    }

    fn attach(&mut self, target: &Target<'_>, attached: &Attached) -> Result<(), String> {
        if target.module.is_none() {
            self.additions.entry(None).or_default().push(attached.clone());
        }
        for module in self.follow(target)? {
            let mut attached = attached.clone();
            let entity = match (&target.reference, target.instance) {
                (Some((name, members)), _) => {
                    let root = self.part(module, name)?;
                    let (entity, leaves) = descend(&self.circuit.modules[module], root, members)?;
                    attached.leaves = leaves;
                    entity
                }
                (None, Some(step)) => Entity::Instance(self.instance(module, step)?),
                (None, None) => Entity::Module,
            };
            self.additions.entry(Some((module, entity))).or_default().push(attached);
        }
        Ok(())
    }

    fn finish(self) {
        for (place, added) in self.additions {
            let modules = &mut self.circuit.modules;
            let annotations: &mut Annotations = match place {
                None => &mut self.circuit.annotations,
                Some((module, Entity::Module)) => &mut modules[module].annotations,
                Some((module, Entity::Signal(id))) => &mut modules[module].signals[id].annotations,
                Some((module, Entity::Instance(id))) => &mut modules[module].instances[id].annotations,
                Some((module, Entity::Memory(id))) => &mut modules[module].memories[id].annotations,
            };
            let (mut seen, all) = (FxHashSet::default(), annotations.as_slice().iter().cloned().chain(added));
            *annotations = all.filter(|it| seen.insert((it.class, it.fields, it.leaves.clone()))).collect();
        }
        self.circuit.sort_modules();
    }
}

fn named_parts(module: &Module) -> FxHashMap<&'static str, Entity> {
    use SignalKind::*;
    let signals =
        module.signals.iter().filter(|(_, it)| matches!(it.kind, Input | Output | Wire | Node(_) | Register(_)));
    (signals.filter_map(|(id, signal)| Some((signal.name?, Entity::Signal(id)))))
        .chain(module.instances.iter().map(|(id, instance)| (instance.name, Entity::Instance(id))))
        .chain(module.memories.iter().map(|(id, memory)| (memory.name, Entity::Memory(id))))
        .map(|(name, entity)| (name.as_str(), entity))
        .collect()
}

/// What `members` lead to, and its leaves if it is only part of a signal. A port of a memory stands for the memory.
fn descend(module: &Module, root: Entity, members: &[Member<'_>]) -> Result<(Entity, Option<Range<u32>>), String> {
    let (signal, members) = match (root, members) {
        (_, []) => return Ok((root, None)),
        (Entity::Signal(signal), _) => (signal, members),
        (Entity::Instance(id), [Member::Field(name), rest @ ..]) => {
            let is_named = |&port: &_| module.signals[port].name.is_some_and(|port| port.as_str() == *name);
            let port = module.instances[id].ports.iter().copied().find(is_named);
            (port.ok_or_else(|| format!("`{}` has no port `{name}`", module.instances[id].name))?, rest)
        }
        (Entity::Memory(_), [Member::Field(_), ..]) => return Ok((root, None)),
        _ => return Err("only a vector has elements".into()),
    };
    let (mut ty, mut first) = (module.signals[signal].ty, 0);
    for &member in members {
        let (inner, offset) = step(ty, member)?;
        (ty, first) = (inner, first + offset);
    }
    Ok((Entity::Signal(signal), (!members.is_empty()).then(|| first..first + ty.leaf_count())))
}

fn step(ty: Type, member: Member<'_>) -> Result<(Type, u32), String> {
    let index = match (ty.kind(), member) {
        (TypeKind::Vector(..), Member::Element(index)) => Some(index),
        (TypeKind::Bundle(bundle), Member::Field(name)) => {
            (0..).zip(&bundle.fields).find(|(_, field)| field.name.as_str() == name).map(|(index, _)| index)
        }
        _ => None,
    };
    index.and_then(|index| ty.member(index)).ok_or_else(|| match member {
        Member::Field(name) => format!("`{ty}` has no field `{name}`"),
        Member::Element(index) => format!("`{ty}` has no element {index}"),
    })
}
