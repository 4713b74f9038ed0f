//! The nodes of a module's picture: what the user declared, with the leaves of each aggregate together again.

use std::mem::discriminant;

use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap, entity_impl};
use hdl_core::ir::{InstanceId, MemoryId, Module, ModuleId, Name, Signal, SignalId, SignalKind, Step, Type};
use rustc_hash::FxHashMap;

/// More instances of one module than this, whose names differ only in their numbers, are one part.
const MOST_COPIES: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PartId(u32);
entity_impl!(PartId, "part");

pub enum Part {
    Port {
        declared: Declared,
        is_input: bool,
    },
    Wire(Declared),
    Register(Declared),
    Memory(MemoryId),
    Instances {
        module: ModuleId,
        names: Vec<Name>,
    },
    /// Logic or a net without a name, which several parts share.
    Junction,
}

/// A whole signal.
#[derive(Clone, Copy)]
pub struct Declared {
    pub name: Name,
    pub ty: Type,
}

/// Where an edge can end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct End {
    pub part: PartId,
    /// The port, if the part is an instance.
    pub port: Option<Name>,
}

/// Where a ground signal is in the picture.
#[derive(Clone, Copy)]
pub struct Place {
    pub end: End,
    /// Whether it runs against its bundle, as a `ready` does.
    pub is_flipped: bool,
    /// The way to it within its aggregate.
    pub path: Option<Name>,
}

#[derive(Default)]
pub struct Parts {
    pub parts: PrimaryMap<PartId, Part>,
    /// `None` for a signal that is not drawn.
    pub places: SecondaryMap<SignalId, Option<Place>>,
}

/// What a leaf is a leaf of.
#[derive(Clone, Copy)]
struct Whole {
    name: Name,
    ty: Type,
    is_flipped: bool,
    path: Option<Name>,
}

impl Parts {
    pub fn of(module: &Module, left_out: &EntitySet<SignalId>) -> Self {
        let mut parts = PrimaryMap::new();
        let instances = add_instances(module, &mut parts);
        let memories =
            PrimaryMap::<MemoryId, _>::from_iter(module.memories.keys().map(|id| parts.push(Part::Memory(id))));
        let (mut places, mut declarations, mut leaves) =
            (SecondaryMap::new(), FxHashMap::default(), FxHashMap::default());
        for (id, signal) in module.signals.iter().filter(|&(id, _)| !left_out.contains(id)) {
            let Some(Whole { name, ty, is_flipped, path }) = whole(module, signal, &mut leaves) else {
                if signal.ty.is_analog() {
                    let end = End { part: parts.push(Part::Junction), port: None };
                    places[id] = Some(Place { end, is_flipped: false, path: None });
                }
                continue;
            };
            let declared = Declared { name, ty };
            let mut alone = |part: Part| {
                let part = *declarations.entry((discriminant(&part), name)).or_insert_with(|| parts.push(part));
                End { part, port: None }
            };
            let end = match signal.kind {
                SignalKind::Input | SignalKind::Output => {
                    alone(Part::Port { declared, is_input: (signal.kind == SignalKind::Input) != is_flipped })
                }
                SignalKind::Wire | SignalKind::Node(_) => alone(Part::Wire(declared)),
                SignalKind::Register(_) => alone(Part::Register(declared)),
                SignalKind::MemoryInput(id) | SignalKind::MemoryOutput(id) => End { part: memories[id], port: None },
                SignalKind::InstanceInput(id) | SignalKind::InstanceOutput(id) => {
                    End { part: instances[id], port: Some(name) }
                }
            };
            places[id] = Some(Place { end, is_flipped, path });
        }
        Self { parts, places }
    }
}

fn add_instances(module: &Module, parts: &mut PrimaryMap<PartId, Part>) -> PrimaryMap<InstanceId, PartId> {
    let family = |id: InstanceId| {
        let instance = &module.instances[id];
        (instance.module, instance.name.as_str().trim_end_matches(|last: char| last.is_ascii_digit() || last == '_'))
    };
    let mut families = FxHashMap::<_, (Vec<Name>, Option<PartId>)>::default();
    module.instances.iter().for_each(|(id, instance)| families.entry(family(id)).or_default().0.push(instance.name));
    let part_of = |id| {
        let (instance, (names, shared)) = (&module.instances[id], families.entry(family(id)).or_default());
        let mut add = |names| parts.push(Part::Instances { module: instance.module, names });
        if names.len() > MOST_COPIES {
            *shared.get_or_insert_with(|| add(names.clone()))
        } else {
            add(vec![instance.name])
        }
    };
    module.instances.keys().map(part_of).collect()
}

/// `None` for a temporary. `leaves` remembers the aggregates that have been met.
fn whole(module: &Module, signal: &Signal, leaves: &mut FxHashMap<(Name, Type), Vec<Whole>>) -> Option<Whole> {
    let Some(member) = signal.member else {
        let name = match signal.kind {
            SignalKind::MemoryInput(id) | SignalKind::MemoryOutput(id) => Some(module.memories[id].name),
            _ => signal.name,
        };
        return Some(Whole { name: name?, ty: signal.ty, is_flipped: false, path: None });
    };
    let group = module.groups[member.group];
    let wholes = leaves.entry((group.name, group.ty)).or_insert_with(|| {
        let mut wholes = Vec::new();
        group.ty.for_each_leaf(|leaf| {
            wholes.push(match leaf.path {
                // Chisel keeps all of a module's ports in this one.
                [Step::Field(field), rest @ ..] if group.name.as_str() == "io" => Whole {
                    name: Name::new(&format!("io.{}", field.name)),
                    ty: field.ty,
                    is_flipped: leaf.flipped != field.flipped,
                    path: spelt(rest),
                },
                path => Whole { name: group.name, ty: group.ty, is_flipped: leaf.flipped, path: spelt(path) },
            })
        });
        wholes
    });
    Some(wholes[member.leaf as usize])
}

/// A long path has only its last step.
fn spelt(path: &[Step]) -> Option<Name> {
    let text = match path {
        [] => return None,
        [_, _, .., last] => format!("…{}", last.to_string().trim_start_matches('.')),
        _ => String::from_iter(path.iter().map(Step::to_string)),
    };
    Some(Name::new(&text))
}
