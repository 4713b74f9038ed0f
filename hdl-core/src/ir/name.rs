use std::cmp::Ordering;
use std::fmt;
use std::num::NonZeroU32;

use super::pool::Pool;

static NAMES: Pool<str> = Pool::new();

/// Interned text: an identifier, a file name or a comment. Names order as their text does.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(NonZeroU32);

impl Name {
    /// Interns `text`, which is then kept until the process ends.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert_eq!(Name::new("count"), "count".into());
    /// ```
    pub fn new(text: &str) -> Self {
        Self(NAMES.intern(text, |text| text.into()))
    }

    /// The text.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert_eq!(Name::new("count").as_str(), "count");
    /// ```
    pub fn as_str(self) -> &'static str {
        NAMES.get(self.0)
    }
}

impl From<&str> for Name {
    fn from(text: &str) -> Self {
        Self::new(text)
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other { Ordering::Equal } else { self.as_str().cmp(other.as_str()) }
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}
