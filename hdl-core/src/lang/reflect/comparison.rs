//! Two values side by side.

use std::fmt;

use rustc_hash::FxHashMap;

use super::part::Part;
use crate::elaboration::tree::Tree;

/// What two values have at one path.
#[derive(Clone, Debug)]
pub enum Pair {
    /// Two leaves, or two parts that cannot be walked together, such as a leaf and a struct.
    Both(Part, Part),
    /// A field or element that only the left value has.
    Left(Part),
    /// One that only the right value has.
    Right(Part),
}

impl Pair {
    /// The way to it from either value.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// assert_eq!(hdl::reflect::zip([d!("1")], [d!("1"); 2])[1].path(), "[1]");
    /// ```
    pub fn path(&self) -> &str {
        let (Self::Both(part, _) | Self::Left(part) | Self::Right(part)) = self;
        part.path()
    }
}

pub(super) fn walk_together(left: &Part, right: &Part) -> bool {
    matches!((&left.tree, &right.tree), (Tree::Vector(_), Tree::Vector(_)) | (Tree::Bundle(..), Tree::Bundle(..)))
}

/// The members of two aggregates by name, in the left one's order and then the right one's.
pub(super) fn members(left: &Part, right: &Part) -> Vec<Pair> {
    let others = right.members();
    let places = FxHashMap::from_iter(others.iter().enumerate().map(|(place, other)| (other.step.clone(), place)));
    let mut others = Vec::from_iter(others.into_iter().map(Some));
    let mut pairs = Vec::from_iter(left.members().into_iter().map(|member| {
        match places.get(&member.step).and_then(|&place| others[place].take()) {
            Some(other) => Pair::Both(member, other),
            None => Pair::Left(member),
        }
    }));
    pairs.extend(others.into_iter().flatten().map(Pair::Right));
    pairs
}

/// Walks two values of any types, matching fields by name and elements by index, down to the leaves.
///
/// ```
/// # use hdl::prelude::*;
/// use hdl::reflect::{Pair, zip};
///
/// let pairs = zip([d!("4'1")], [d!("8'2"), d!("8'3")]);
/// assert!(matches!(&pairs[..], [Pair::Both(..), Pair::Right(extra)] if extra.path() == "[1]"));
/// ```
pub fn zip(left: impl Into<Part>, right: impl Into<Part>) -> Vec<Pair> {
    let (mut pairs, mut unseen) = (Vec::new(), vec![Pair::Both(left.into().rooted(), right.into().rooted())]);
    while let Some(pair) = unseen.pop() {
        match pair {
            Pair::Both(left, right) if walk_together(&left, &right) => {
                unseen.extend(members(&left, &right).into_iter().rev());
            }
            pair => pairs.push(pair),
        }
    }
    pairs
}

/// The first place where two values differ. `Display` says how.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    path: String,
    how: String,
}

impl Difference {
    fn at(part: &Part, how: impl Into<String>) -> Self {
        Self { path: part.path.clone(), how: how.into() }
    }

    /// The way to it from either value.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// assert_eq!(hdl::reflect::same_type([d!("4'1")], [d!("8'1")]).unwrap_err().path(), "[0]");
    /// ```
    pub fn path(&self) -> &str {
        &self.path
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.path {
            "" => write!(f, "the value {}", self.how),
            path => write!(f, "`{path}` {}", self.how),
        }
    }
}

impl std::error::Error for Difference {}

fn other_types(left: &Part, right: &Part) -> Difference {
    Difference::at(left, format!("is `{}` on the left and `{}` on the right", left.type_name(), right.type_name()))
}

pub(super) fn leaf_types(left: &Part, right: &Part) -> Result<(), Difference> {
    let are_equal = left.tree.leaf().zip(right.tree.leaf()).is_some_and(|(left, right)| left.ty == right.ty);
    if are_equal { Ok(()) } else { Err(other_types(left, right)) }
}

pub(super) fn leaf_flips(left: &Part, right: &Part) -> Result<(), Difference> {
    match (left.is_leaf() && right.is_leaf(), left.flipped, right.flipped) {
        (false, ..) => Err(other_types(left, right)),
        (_, true, false) => Err(Difference::at(left, "is flipped only on the left")),
        (_, false, true) => Err(Difference::at(left, "is flipped only on the right")),
        _ => Ok(()),
    }
}

fn compare(pair: Pair, leaves: fn(&Part, &Part) -> Result<(), Difference>) -> Result<(), Difference> {
    match pair {
        Pair::Left(part) => Err(Difference::at(&part, "is only on the left")),
        Pair::Right(part) => Err(Difference::at(&part, "is only on the right")),
        Pair::Both(left, right) if walk_together(&left, &right) => {
            members(&left, &right).into_iter().try_for_each(|pair| compare(pair, leaves))?;
            // The order of the fields decides the packed bits.
            let moved = left.members().into_iter().zip(right.members()).find(|(left, right)| left.step != right.step);
            moved.map_or(Ok(()), |(left, right)| {
                Err(Difference::at(&left, format!("on the left has the place of `{}` on the right", right.path)))
            })
        }
        Pair::Both(left, right) => leaves(&left, &right),
    }
}

/// Whether two values have the same fields in the same order, the same lengths, and leaves of the same types.
/// Flips and the names of structs do not count.
///
/// ```
/// # use hdl::prelude::*;
/// let difference = hdl::reflect::same_type([d!("4'1")], [d!("8'1")]).unwrap_err();
/// assert_eq!(difference.to_string(), "`[0]` is `UInt<4>` on the left and `UInt<8>` on the right");
/// ```
pub fn same_type(left: impl Into<Part>, right: impl Into<Part>) -> Result<(), Difference> {
    compare(Pair::Both(left.into().rooted(), right.into().rooted()), leaf_types)
}

/// Whether two values have the same fields in the same order, the same lengths, and the same leaves flipped.
/// The leaves' types do not count.
///
/// ```
/// # use hdl::prelude::*;
/// assert!(hdl::reflect::same_alignment([d!("4'1")], [d!("8'1")]).is_ok());
/// ```
pub fn same_alignment(left: impl Into<Part>, right: impl Into<Part>) -> Result<(), Difference> {
    compare(Pair::Both(left.into().rooted(), right.into().rooted()), leaf_flips)
}
