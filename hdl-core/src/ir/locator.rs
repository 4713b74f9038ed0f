use std::fmt;
use std::num::NonZeroU32;

use super::name::Name;
use super::pool::Pool;

static LOCATORS: Pool<[Position]> = Pool::new();

/// A place in a source file. Lines and columns count from 1; 0 stands for unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Position {
    /// The path, the same on every machine.
    pub file: Name,
    /// The line.
    pub line: u32,
    /// The column, in characters.
    pub column: u32,
}

impl Position {
    #[doc(hidden)]
    pub fn new(file: Name, line: u32, column: u32) -> Self {
        Self { file, line, column }
    }
}

/// An interned set of positions: where a part of the circuit came from. The default is the empty set.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Locator(Option<NonZeroU32>);

impl Locator {
    /// The empty set.
    pub const UNKNOWN: Self = Self(None);

    /// One position.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert_eq!(Locator::new("top.rs".into(), 7, 9).to_string(), "top.rs:7:9");
    /// ```
    pub fn new(file: Name, line: u32, column: u32) -> Self {
        Self::of_sorted(&[Position { file, line, column }])
    }

    fn of_sorted(positions: &[Position]) -> Self {
        Self((!positions.is_empty()).then(|| LOCATORS.intern(positions, |positions| positions.into())))
    }

    /// The positions, sorted.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert_eq!(Locator::new("top.rs".into(), 7, 9).positions()[0].line, 7);
    /// assert!(Locator::UNKNOWN.positions().is_empty());
    /// ```
    pub fn positions(self) -> &'static [Position] {
        self.0.map_or(&[], |id| LOCATORS.get(id))
    }

    /// Whether it holds a position.
    #[doc(hidden)]
    pub fn is_known(self) -> bool {
        self.0.is_some()
    }

    /// This locator if it is known, else `fallback`.
    #[doc(hidden)]
    pub fn or(self, fallback: Self) -> Self {
        Self(self.0.or(fallback.0))
    }

    /// The union. To merge many, collect their positions instead: that interns one set, not one per step.
    #[doc(hidden)]
    pub fn merge(self, other: Self) -> Self {
        if self == other || !self.is_known() || !other.is_known() {
            return self.or(other);
        }
        self.positions().iter().chain(other.positions()).copied().collect()
    }
}

impl FromIterator<Position> for Locator {
    fn from_iter<I: IntoIterator<Item = Position>>(positions: I) -> Self {
        let mut positions = Vec::from_iter(positions);
        positions.sort_unstable();
        positions.dedup();
        Self::of_sorted(&positions)
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.line, self.column) {
            (0, _) => write!(f, "{}", self.file),
            (line, 0) => write!(f, "{}:{line}", self.file),
            (line, column) => write!(f, "{}:{line}:{column}", self.file),
        }
    }
}

/// `a.rs:1:2, :3:4, b.rs:5:6`: a file is named once.
impl fmt::Display for Locator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut previous = None;
        for position in self.positions() {
            match previous.replace(position.file) {
                None => write!(f, "{position}")?,
                Some(file) if file == position.file => write!(f, ", :{}:{}", position.line, position.column)?,
                Some(_) => write!(f, ", {position}")?,
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Locator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "@[{self}]")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn merging_keeps_every_position_once_in_any_order() {
        let [a, b, c] = [("b.rs", 5), ("a.rs", 3), ("a.rs", 1)].map(|(file, line)| Locator::new(file.into(), line, 2));
        assert_eq!(a.merge(b).merge(c).merge(a), c.merge(Locator::UNKNOWN).merge(b).merge(a));
        assert_eq!(a.merge(b).merge(c).to_string(), "a.rs:1:2, :3:2, b.rs:5:2");
    }
}
