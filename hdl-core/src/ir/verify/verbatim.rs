//! Text that a back end uses as it is stays where it is put.

use rustc_hash::FxHashMap;

use super::Verifier;
use crate::ir::{Circuit, Module, Name};

/// Whether `text` can stand between `(*` and `*)` without ending them, or opening a string, comment or directive that
/// goes on beyond them.
pub fn is_attribute_text(text: &str) -> bool {
    let (mut in_string, mut is_escaped) = (false, false);
    for letter in text.chars() {
        match letter {
            _ if letter.is_control() || letter == '`' => return false,
            _ if is_escaped => is_escaped = false,
            '\\' if in_string => is_escaped = true,
            '\\' | ';' if !in_string => return false,
            '"' => in_string = !in_string,
            _ => {}
        }
    }
    let starts_with_name = text.trim_start().starts_with(|first: char| first.is_ascii_alphabetic() || first == '_');
    starts_with_name && !in_string && !["(*", "*)", "//", "/*", "*/"].iter().any(|mark| text.contains(mark))
}

/// Whether `name` is that of a file in a folder on any system, and not a path, a hidden file or a tool's option.
pub fn is_file_name(name: &str) -> bool {
    let is_plain = |letter: char| letter.is_alphanumeric() || letter == '_';
    name.len() <= 255
        && name.starts_with(is_plain)
        && name.chars().all(|letter| is_plain(letter) || ".-+".contains(letter))
}

/// Each source whose name an earlier one has with another text, and the module that it is for.
pub fn clashing_sources(circuit: &Circuit) -> impl Iterator<Item = (Name, &Module)> {
    let mut texts = FxHashMap::default();
    let sources = circuit.modules.values().flat_map(|module| {
        module.external.iter().flat_map(|external| &external.sources).map(move |file| (file, module))
    });
    let clashes = sources.filter(move |(file, _)| *texts.entry(file.name).or_insert(file.text) != file.text);
    clashes.map(|(file, module)| (file.name, module))
}

impl Verifier<'_> {
    pub(super) fn verbatim(&mut self) {
        let module = self.module;
        let attributes = (module.signals.values().map(|signal| signal.attributes))
            .chain(module.instances.values().map(|instance| instance.attributes))
            .chain(module.memories.values().map(|memory| memory.attributes));
        for text in attributes.chain([module.attributes]).flatten() {
            self.require(is_attribute_text(text.as_str()), format_args!("{text:?}"), "is no list of attributes");
        }
        for file in module.external.iter().flat_map(|external| &external.sources) {
            self.require(is_file_name(file.name.as_str()), format_args!("{:?}", file.name), "is no plain file name");
        }
    }
}
