//! The names that a generator made up. Their nodes and wires lose them, so the Verilog is no chain of `_T_12`s.

use rustc_hash::FxHashSet;

pub(super) struct Temporaries<'a> {
    keeps_all: bool,
    mentioned: FxHashSet<&'a str>,
}

impl<'a> Temporaries<'a> {
    /// An annotation finds its target by name, so a name that occurs in one of `annotations` stays.
    pub(super) fn new(keeps_all: bool, annotations: impl Iterator<Item = &'a str>) -> Self {
        let words = annotations.flat_map(|text| text.split(|c: char| !(c.is_ascii_alphanumeric() || "_$".contains(c))));
        // Some JSON writers escape the `>` of a target.
        let words = words.map(|word| word.strip_prefix("u003e").or(word.strip_prefix("u003E")).unwrap_or(word));
        Self { keeps_all, mentioned: words.filter(|word| is_made_up(word)).collect() }
    }

    pub(super) fn has(&self, name: &str) -> bool {
        !self.keeps_all && is_made_up(name) && !self.mentioned.contains(name)
    }
}

fn is_made_up(name: &str) -> bool {
    let number = || name.strip_prefix("T_").or(name.strip_prefix("GEN_")).filter(|number| !number.is_empty());
    name.starts_with('_') || number().is_some_and(|number| number.bytes().all(|digit| digit.is_ascii_digit()))
}
