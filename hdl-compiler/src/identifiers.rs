//! Legal, distinct identifiers.

use std::borrow::Cow;
use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

/// Most are interned names, which need no copy.
pub type Identifier = Cow<'static, str>;

/// Whether a language or its tools keep a word for themselves.
pub type Reserved = fn(&str) -> bool;

/// The names of one scope.
pub struct Namespace {
    reserved: Reserved,
    taken: FxHashSet<Identifier>,
    last_number: FxHashMap<String, u32>,
}

impl Namespace {
    /// One with nothing taken.
    pub fn new(reserved: Reserved) -> Self {
        Self { reserved, taken: FxHashSet::default(), last_number: FxHashMap::default() }
    }

    /// Keeps others from having `name`.
    pub fn block(&mut self, name: Identifier) {
        self.taken.insert(name);
    }

    fn try_take(&mut self, name: &Identifier, avoid: impl Fn(&str) -> bool) -> bool {
        !(self.reserved)(name) && !avoid(name) && self.taken.insert(name.clone())
    }

    /// Grants the names that a user chose. Those that can be kept are served before any that must change.
    /// `avoid` adds words that the name at a position must not be.
    pub fn claim(&mut self, mut names: Vec<Identifier>, avoid: impl Fn(usize, &str) -> bool) -> Vec<Identifier> {
        self.taken.reserve(names.len());
        let mut refused = Vec::from_iter(0..names.len());
        refused.retain(|&at| !(is_legal(&names[at]) && self.try_take(&names[at], |name| avoid(at, name))));
        for at in refused {
            let mut name = Identifier::from(legal(&names[at]));
            while !self.try_take(&name, |name| avoid(at, name)) {
                name.to_mut().push('_');
            }
            names[at] = name;
        }
        names
    }

    /// Grants a name as firtool does: to whoever asks first, and after that with the least number that makes it new.
    pub fn claim_numbered(&mut self, wanted: Identifier) -> Identifier {
        let stem = if is_legal(&wanted) { wanted } else { legal(&wanted).into() };
        let numbered = (0u32..).map(|number| format!("{stem}_{number}").into());
        let mut candidates = [stem.clone()].into_iter().chain(numbered);
        candidates.find(|name| self.try_take(name, |_| false)).expect("candidates never end")
    }

    /// Grants a made-up name, numbered if it has been used.
    pub fn invent(&mut self, stem: &str) -> Identifier {
        let stem = legal(stem);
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
