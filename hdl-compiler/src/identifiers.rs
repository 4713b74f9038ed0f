//! Legal, distinct identifiers.

use std::borrow::Cow;
use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

/// Most are interned names, which need no copy.
pub type Identifier = Cow<'static, str>;

/// Whether a language or its tools keep a word for themselves.
pub type Reserved = fn(&str) -> bool;

/// What a language asks of a name.
#[derive(Clone, Copy)]
pub struct Rules {
    /// What nothing may be called.
    pub reserved: Reserved,
    /// What an identifier looks like.
    pub spelling: Spelling,
}

impl Rules {
    /// Verilog's spelling, with these words.
    pub const fn verilog(reserved: Reserved) -> Self {
        Self { reserved, spelling: Spelling::Verilog }
    }
}

/// What an identifier looks like.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    /// As [`is_legal`] has it.
    Verilog,
    /// A letter first, no `$`, and each `_` between two other characters. Case makes no difference.
    Vhdl,
}

impl Spelling {
    /// Whether it is spelt as an identifier. It may still be reserved.
    pub fn allows(self, name: &str) -> bool {
        let is_word = |word: &str| !word.is_empty() && !word.contains('$');
        is_legal(name) && (self == Self::Verilog || name.split('_').all(is_word))
    }

    fn nearest(self, name: &str) -> String {
        let legal = legal(name);
        if self.allows(&legal) {
            return legal;
        }
        let words = Vec::from_iter(legal.split(['_', '$']).filter(|word| !word.is_empty())).join("_");
        if starts_well(&words) { words } else { format!("n{words}") }
    }

    /// What tells names apart.
    pub(crate) fn key(self, name: Identifier) -> Identifier {
        if self == Self::Vhdl { name.to_ascii_lowercase().into() } else { name }
    }
}

/// The names of one scope.
pub struct Namespace {
    rules: Rules,
    taken: FxHashSet<Identifier>,
    last_number: FxHashMap<String, u32>,
}

impl Namespace {
    /// One with nothing taken.
    pub fn new(reserved: Reserved) -> Self {
        Self::following(Rules::verilog(reserved))
    }

    /// As [`new`](Self::new), for any language.
    pub fn following(rules: Rules) -> Self {
        Self { rules, taken: FxHashSet::default(), last_number: FxHashMap::default() }
    }

    /// Keeps others from having `name`.
    pub fn block(&mut self, name: Identifier) {
        self.taken.insert(self.rules.spelling.key(name));
    }

    fn try_take(&mut self, name: &Identifier, avoid: impl Fn(&str) -> bool) -> bool {
        !(self.rules.reserved)(name) && !avoid(name) && self.taken.insert(self.rules.spelling.key(name.clone()))
    }

    /// Grants the names that a user chose. Those that can be kept are served before any that must change.
    /// `avoid` adds words that the name at a position must not be.
    pub fn claim(&mut self, mut names: Vec<Identifier>, avoid: impl Fn(usize, &str) -> bool) -> Vec<Identifier> {
        self.taken.reserve(names.len());
        let spelling = self.rules.spelling;
        let mut refused = Vec::from_iter(0..names.len());
        refused.retain(|&at| !(spelling.allows(&names[at]) && self.try_take(&names[at], |name| avoid(at, name))));
        for at in refused {
            let stem = spelling.nearest(&names[at]);
            let changed = (1..).map(|count| match spelling {
                Spelling::Verilog => stem.clone() + &"_".repeat(count),
                Spelling::Vhdl => format!("{stem}_{count}"),
            });
            let mut candidates = [stem.clone()].into_iter().chain(changed).map(Identifier::from);
            names[at] = candidates.find(|it| self.try_take(it, |name| avoid(at, name))).expect("candidates never end");
        }
        names
    }

    /// Grants a name as firtool does: to whoever asks first, and after that with the least number that makes it new.
    pub fn claim_numbered(&mut self, wanted: Identifier) -> Identifier {
        let stem =
            if self.rules.spelling.allows(&wanted) { wanted } else { self.rules.spelling.nearest(&wanted).into() };
        let numbered = (0u32..).map(|number| format!("{stem}_{number}").into());
        let mut candidates = [stem.clone()].into_iter().chain(numbered);
        candidates.find(|name| self.try_take(name, |_| false)).expect("candidates never end")
    }

    /// Grants a made-up name, numbered if it has been used.
    pub fn invent(&mut self, stem: &str) -> Identifier {
        let stem = self.rules.spelling.nearest(stem);
        let mut name = Identifier::from(stem.clone());
        while !self.try_take(&name, |_| false) {
            let number = self.last_number.entry(stem.clone()).or_insert(1);
            *number += 1;
            name = format!("{stem}_{number}").into();
        }
        name
    }
}

/// Whether it is spelt as an identifier. It may still be reserved.
pub fn is_legal(name: &str) -> bool {
    starts_well(name) && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$'))
}

fn starts_well(name: &str) -> bool {
    name.starts_with(|first: char| !first.is_ascii_digit() && first != '$')
}

/// Letters beyond ASCII are spelled by number, so that different names stay different.
pub fn legal(name: &str) -> String {
    if is_legal(name) {
        return name.into();
    }
    let mut legal = String::new();
    if !starts_well(name) {
        legal.push('_');
    }
    for character in name.chars() {
        match character {
            _ if character.is_ascii_alphanumeric() => legal.push(character),
            _ if character.is_ascii() => legal.push('_'),
            _ => _ = write!(legal, "u{:04x}", u32::from(character)),
        }
    }
    legal
}
