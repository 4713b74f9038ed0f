//! Turns the built-in annotations into the fields of the IR that they stand for.

use std::path::Path;

use hdl_core::ir::builtin::{
    Attribute, BlackBoxInline, BlackBoxPath, DedupGroup, Description, DontTouch, MemoryFile, MemoryValues, NoDedup,
};
use hdl_core::ir::{
    Annotations, Circuit, Constant, Contents, Locator, Memory, Module, Name, SourceFile, is_attribute_text,
    is_file_name,
};
use hdl_core::report::Diagnostic;
use rustc_hash::FxHashMap;

use crate::pipeline::PassContext;

pub(super) fn apply_annotations(circuit: &mut Circuit, context: &mut PassContext) {
    let externals = circuit.modules.values().flat_map(|module| &module.external);
    let sources = externals.flat_map(|external| &external.sources);
    let mut files = FxHashMap::from_iter(sources.map(|file| (file.name, (file.text, Locator::UNKNOWN))));
    for module in circuit.modules.values_mut() {
        to_module(module, context);
        to_external(module, &mut files, context);
        to_signals(module, context);
        for instance in module.instances.values_mut() {
            instance.keep |= protect(&mut instance.annotations, &mut instance.attributes, context);
        }
        module.memories.values_mut().for_each(|memory| to_memory(memory, context));
    }
}

fn refuse(context: &mut PassContext, place: Locator, message: String) {
    context.report(Diagnostic::error(message).at(place, "this annotation"));
}

fn append(list: &mut Option<Name>, separator: &str, text: &str) {
    *list = Some(Name::new(&list.map_or_else(|| text.to_owned(), |list| format!("{list}{separator}{text}"))));
}

fn describe(annotations: &mut Annotations, doc: &mut Option<Name>, context: &mut PassContext) {
    context.take::<Description>(annotations).iter().for_each(|(description, _)| append(doc, "\n", &description.text));
}

fn add_attributes(annotations: &mut Annotations, attributes: &mut Option<Name>, context: &mut PassContext) {
    for (Attribute { text }, place) in context.take(annotations) {
        if is_attribute_text(&text) {
            append(attributes, ", ", &text);
        } else {
            let error = Diagnostic::error(format!("{text:?} cannot stand between `(*` and `*)`"));
            context.report(
                error.at(place, "this annotation").help("write `name` or `name = value`, on one line, with no comment"),
            );
        }
    }
}

/// Returns whether the entity is now don't-touch. An attribute is of no use on something that is optimised away.
fn protect(annotations: &mut Annotations, attributes: &mut Option<Name>, context: &mut PassContext) -> bool {
    let has_attributes = annotations.as_slice().iter().any(|it| it.is::<Attribute>() && it.leaves.is_none());
    add_attributes(annotations, attributes, context);
    !context.take::<DontTouch>(annotations).is_empty() || has_attributes
}

fn to_module(module: &mut Module, context: &mut PassContext) {
    describe(&mut module.annotations, &mut module.doc, context);
    add_attributes(&mut module.annotations, &mut module.attributes, context);
    module.no_dedup |= !context.take::<NoDedup>(&mut module.annotations).is_empty();
    if !context.take::<DontTouch>(&mut module.annotations).is_empty() {
        module.ports.iter().for_each(|&port| module.signals[port].keep = true);
    }
    match &context.take::<DedupGroup>(&mut module.annotations)[..] {
        [] => {}
        [(only, _)] => module.dedup_group = Some(Name::new(&only.group)),
        [_, (_, place), ..] => refuse(context, *place, format!("module `{}` is put in two dedup groups", module.name)),
    }
}

/// Runs again once aggregates are taken apart, for the annotations on their members.
pub(super) fn to_signals(module: &mut Module, context: &mut PassContext) {
    for signal in module.signals.values_mut().filter(|signal| !signal.annotations.is_empty()) {
        describe(&mut signal.annotations, &mut signal.doc, context);
        signal.keep |= protect(&mut signal.annotations, &mut signal.attributes, context);
    }
}

fn to_memory(memory: &mut Memory, context: &mut PassContext) {
    memory.keep |= protect(&mut memory.annotations, &mut memory.attributes, context);
    let files =
        context.take::<MemoryFile>(&mut memory.annotations).into_iter().map(|(MemoryFile { path, radix }, place)| {
            let contents = match radix.as_deref() {
                None | Some("h" | "b") => {
                    Ok(Contents::File { path: Name::new(&path), binary: radix.is_some_and(|it| it == "b") })
                }
                Some(other) => Err(format!("the digits of a memory file are `h` or `b`, not {other:?}")),
            };
            (contents, place)
        });
    let (name, depth, width) = (memory.name, memory.depth, memory.width());
    let lists =
        context.take::<MemoryValues>(&mut memory.annotations).into_iter().map(|(MemoryValues { values }, place)| {
            let contents = match values.iter().find(|value| value.bits() > width.into()) {
                Some(value) => Err(format!("{value} does not fit the {width} bits of a word of memory `{name}`")),
                None if values.len() as u64 > depth => {
                    Err(format!("memory `{name}` has {depth} words, not {}", values.len()))
                }
                None => Ok(Contents::Words(values.iter().map(Constant::from_biguint).collect())),
            };
            (contents, place)
        });
    for (contents, place) in files.chain(lists) {
        match contents {
            Ok(new) if *memory.initial.get_or_insert_with(|| new.clone()) == new => {}
            Ok(_) => refuse(context, place, format!("memory `{name}` is given two different contents")),
            Err(message) => refuse(context, place, message),
        }
    }
}

/// `files` has the text of each source in the circuit so far, and where it was given.
fn to_external(module: &mut Module, files: &mut FxHashMap<Name, (Name, Locator)>, context: &mut PassContext) {
    let Some(external) = &mut module.external else { return };
    let mut sources = context.take::<BlackBoxInline>(&mut module.annotations);
    for (BlackBoxPath { path }, place) in context.take(&mut module.annotations) {
        match read_source(Path::new(&path)) {
            Ok(source) => sources.push((source, place)),
            Err(why) => refuse(context, place, format!("cannot read the source {path:?}: {why}")),
        }
    }
    for (BlackBoxInline { name, text }, place) in sources {
        let file = SourceFile { name: Name::new(&name), text: Name::new(&text) };
        let (first_text, first_place) = *files.entry(file.name).or_insert((file.text, place));
        if !is_file_name(&name) {
            let error = Diagnostic::error(format!("{name:?} cannot be the name of a source file"));
            context.report(
                error
                    .at(place, "this annotation")
                    .help("use letters, digits and `_`, and after the first also `.`, `-` and `+`"),
            );
        } else if first_text != file.text {
            let error = Diagnostic::error(format!("two different sources are named `{name}`"));
            context.report(error.at(place, "this one").at(first_place, "and this one"));
        } else if !external.sources.contains(&file) {
            external.sources.push(file);
        }
    }
}

fn read_source(path: &Path) -> std::io::Result<BlackBoxInline> {
    // A device or a pipe might never end.
    if !path.metadata()?.is_file() {
        return Err(std::io::Error::other("it is not a regular file"));
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    Ok(BlackBoxInline { name, text: std::fs::read_to_string(path)? })
}
