//! What things may be called.

use std::borrow::Cow;
use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::package;
use crate::identifiers::{Rules, Spelling};

pub const RULES: Rules = Rules { reserved: is_reserved, spelling: Spelling::Vhdl };

/// IEEE 1076-2008 with the words of PSL, and the few that 2019 adds.
const KEYWORDS: &str = "\
    abs access after alias all and architecture array assert assume assume_guarantee attribute begin block body buffer \
    bus case component configuration constant context cover default disconnect downto else elsif end entity exit \
    fairness file for force function generate generic group guarded if impure in inertial inherit inout is label \
    library linkage literal loop map mod nand new next nor not null of on open or others out package parameter port \
    postponed private procedure process property protected pure range record register reject release rem report \
    restrict restrict_guarantee return rol ror select sequence severity shared signal sla sll sra srl strong subtype \
    then to transport type unaffected units until use variable view vmode vpkg vprop vunit wait when while with xnor xor";

/// The types in the declaration of a component, which its generics and ports could hide.
pub const TYPES: &str = "integer real std_logic std_logic_vector string";

/// The rest of what an entity's text takes from `std` and `ieee`. Other names of theirs may be hidden without harm.
const BORROWED: &str = "\
    boolean character failure falling_edge false ieee lf natural resize rising_edge rtl shift_left shift_right signed \
    std std_match to_integer to_signed to_unsigned to_x01 true unsigned work";

static KEYS: LazyLock<FxHashSet<&str>> = LazyLock::new(|| KEYWORDS.split(' ').collect());
static USED: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
    [TYPES, BORROWED].into_iter().flat_map(|words| words.split(' ')).chain(package::names()).collect()
});

fn is_reserved(word: &str) -> bool {
    is_keyword(word) || is_borrowed(word)
}

fn is_keyword(word: &str) -> bool {
    KEYS.contains(&*word.to_ascii_lowercase())
}

/// Whether a declaration of this name would hide something that the text needs.
pub fn is_borrowed(word: &str) -> bool {
    USED.contains(&*word.to_ascii_lowercase())
}

/// A name from outside the design, extended if need be, since it cannot be changed.
pub fn foreign(name: &str) -> Cow<'_, str> {
    if Spelling::Vhdl.allows(name) && !is_keyword(name) { name.into() } else { extended(name).into() }
}

/// `\name\`, which may be any text and keeps its case.
pub fn extended(name: &str) -> String {
    let visible = String::from_iter(name.chars().map(|it| if matches!(it, ' '..='~') { it } else { '_' }));
    format!("\\{}\\", if name.is_empty() { "_".into() } else { visible.replace('\\', "\\\\") })
}
