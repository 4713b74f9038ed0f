//! Writes the annotations that wait for a pass, and those that the IR's own fields stand for.

use std::fmt::Write;
use std::ops::Range;

use hdl_core::ir::builtin::{
    Attribute, BlackBoxInline, DedupGroup, Description, DontTouch, MemoryFile, MemoryValues, NoDedup,
};
use hdl_core::ir::{
    Annotation, Attached, Circuit, Contents, Fields, Json, Locator, Module, SignalKind, Type, TypeKind,
};

use super::entity::Entity;

/// The annotations of a circuit as a JSON array, one on a line. Those of a signal without a name are left out.
///
/// Targets use the circuit's own names, so they are exact only if no two modules share one.
///
/// ```
/// use hdl::prelude::*;
///
/// let circuit = hdl::pipeline::elaborate(Counter::<10>::new)?;
/// let json = hdl::annotations::to_json(&circuit);
/// assert!(json.contains(r#"{"class": "firrtl.DocStringAnnotation", "target": "~Counter|Counter""#));
/// # Ok::<(), hdl::Error>(())
/// ```
pub fn to_json(circuit: &Circuit) -> String {
    let top = circuit.modules[circuit.top].name;
    let mut lines = Vec::from_iter(circuit.annotations.as_slice().iter().map(|it| line(it, &format!("~{top}"))));
    for module in circuit.modules.values() {
        for entity in Entity::all(module) {
            lines.extend(in_firrtl(module, entity).iter().filter_map(|attached| {
                let mut target = format!("~{top}|{}", module.name);
                if entity != Entity::Module {
                    write!(target, ">{}", entity.name(module)?).ok()?;
                }
                if let (Entity::Signal(signal), Some(leaves)) = (entity, &attached.leaves) {
                    target += &path_to(module.signals[signal].ty, leaves.clone());
                }
                Some(line(attached, &target))
            }));
        }
    }
    if lines.is_empty() { "[]".to_owned() } else { format!("[\n  {}\n]", lines.join(",\n  ")) }
}

fn own<A: Annotation>(annotation: A) -> Attached {
    Attached::new(&annotation, Locator::UNKNOWN)
}

/// The annotations that stand for what the IR keeps in fields of its own, and then those that no pass has taken.
pub fn in_firrtl(module: &Module, entity: Entity) -> Vec<Attached> {
    let mut all = Vec::new();
    let (keep, doc, attributes) = match entity {
        Entity::Module => {
            all.extend(module.no_dedup.then(|| own(NoDedup)));
            all.extend(module.dedup_group.map(|group| own(DedupGroup { group: group.to_string() })));
            let sources = module.external.iter().flat_map(|external| &external.sources);
            all.extend(sources.map(|it| own(BlackBoxInline { name: it.name.to_string(), text: it.text.to_string() })));
            (false, module.doc.filter(|_| module.external.is_none()), module.attributes)
        }
        Entity::Signal(id) => {
            let signal = &module.signals[id];
            // firtool refuses a description of a port.
            let is_inner = matches!(signal.kind, SignalKind::Wire | SignalKind::Node(_) | SignalKind::Register(_));
            (signal.keep, signal.doc.filter(|_| is_inner), signal.attributes)
        }
        Entity::Instance(id) => (module.instances[id].keep, None, module.instances[id].attributes),
        Entity::Memory(id) => {
            let memory = &module.memories[id];
            all.extend(memory.initial.as_ref().map(|contents| match contents {
                Contents::File { path, binary } => {
                    own(MemoryFile { path: path.to_string(), radix: Some(if *binary { "b" } else { "h" }.into()) })
                }
                Contents::Words(words) => {
                    own(MemoryValues { values: words.iter().map(|word| word.to_biguint()).collect() })
                }
                other => hdl_core::ir::unhandled(other),
            }));
            (memory.keep, None, memory.attributes)
        }
    };
    all.extend(keep.then(|| own(DontTouch)));
    all.extend(doc.map(|text| own(Description { text: text.to_string() })));
    all.extend(attributes.map(|text| own(Attribute { text: text.to_string() })));
    all.extend_from_slice(entity.annotations(module).as_slice());
    all
}

/// The way to the innermost member that holds all of `leaves`.
fn path_to(mut ty: Type, mut leaves: Range<u32>) -> String {
    let mut path = String::new();
    loop {
        let holds = |&index: &u32| {
            ty.member(index)
                .is_some_and(|(inner, first)| first <= leaves.start && leaves.end <= first + inner.leaf_count())
        };
        let step = match ty.kind() {
            TypeKind::Vector(element, _) => {
                leaves.start.checked_div(element.leaf_count()).filter(holds).map(|index| (index, format!("[{index}]")))
            }
            TypeKind::Bundle(bundle) => (0..)
                .zip(&bundle.fields)
                .find(|it| holds(&it.0))
                .map(|(index, field)| (index, format!(".{}", field.name))),
            _ => None,
        };
        let Some(((inner, first), text)) = step.and_then(|(index, text)| Some((ty.member(index)?, text))) else {
            return path;
        };
        path += &text;
        (ty, leaves) = (inner, leaves.start - first..leaves.end - first);
    }
}

/// One annotation as a line of JSON.
pub fn line(attached: &Attached, target: &str) -> String {
    let head = [("class", attached.class.as_str()), ("target", target)]
        .map(|(key, text)| format!("\"{key}\": {}", quoted(text)));
    format!("{{{}}}", Vec::from_iter(head.into_iter().chain(members(attached.fields))).join(", "))
}

fn members(fields: &Fields) -> impl Iterator<Item = String> {
    fields.iter().map(|(name, value)| format!("{}: {}", quoted(name), text(value)))
}

pub(crate) fn fields_text(fields: &Fields) -> String {
    format!("{{{}}}", Vec::from_iter(members(fields)).join(", "))
}

fn text(json: &Json) -> String {
    match json {
        Json::Null => "null".to_owned(),
        Json::Bool(value) => value.to_string(),
        Json::Number(digits) => digits.clone(),
        Json::Text(string) => quoted(string),
        Json::Array(items) => format!("[{}]", Vec::from_iter(items.iter().map(text)).join(", ")),
        Json::Object(fields) => fields_text(fields),
    }
}

fn quoted(string: &str) -> String {
    let mut text = String::from('"');
    for letter in string.chars() {
        match letter {
            '"' | '\\' => text.extend(['\\', letter]),
            '\n' => text += "\\n",
            _ if letter.is_control() => text += &format!("\\u{:04x}", u32::from(letter)),
            _ => text.push(letter),
        }
    }
    text + "\""
}
