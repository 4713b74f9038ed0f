//! Walks an aggregate type.

use std::fmt;

use super::{BundleType, Field, Type, TypeKind};

/// One step from an aggregate to a member of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// To a bundle's field.
    Field(&'static Field),
    /// To a vector's element.
    Element(u32),
}

/// A ground member of a type, as [`Type::for_each_leaf`] meets it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Leaf<'a> {
    /// The way to it; empty if the whole type is ground.
    pub path: &'a [Step],
    /// Its type.
    pub ty: Type,
    /// Whether an odd number of flips lie on the way.
    pub flipped: bool,
}

impl Type {
    /// The same type without flips.
    #[doc(hidden)]
    pub fn passive(self) -> Self {
        match self.kind() {
            _ if self.is_passive() => self,
            TypeKind::Vector(element, length) => Self::vector(element.passive(), length),
            TypeKind::Bundle(bundle) => {
                let fields =
                    bundle.fields.iter().map(|field| Field { ty: field.ty.passive(), flipped: false, ..*field });
                Self::bundle(BundleType { name: bundle.name, fields: fields.collect() })
            }
            _ => self,
        }
    }

    /// Visits the ground members: fields in the order written, elements from 0.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// let mut paths = Vec::new();
    /// Type::vector(Type::BOOL, 2).for_each_leaf(|leaf| paths.push(leaf.path[0].to_string()));
    /// assert_eq!(paths, ["[0]", "[1]"]);
    /// ```
    pub fn for_each_leaf(self, mut visit: impl FnMut(Leaf<'_>)) {
        self.walk(&mut Vec::new(), false, &mut visit);
    }

    fn walk(self, path: &mut Vec<Step>, flipped: bool, visit: &mut dyn FnMut(Leaf<'_>)) {
        let mut descend = |step, ty: Self, flip: bool| {
            path.push(step);
            ty.walk(path, flipped != flip, visit);
            path.pop();
        };
        match self.kind() {
            _ if self.leaf_count() == 0 => {}
            TypeKind::Vector(element, length) => {
                (0..length).for_each(|index| descend(Step::Element(index), element, false))
            }
            TypeKind::Bundle(bundle) => {
                bundle.fields.iter().for_each(|field| descend(Step::Field(field), field.ty, field.flipped))
            }
            _ => visit(Leaf { path, ty: self, flipped }),
        }
    }
}

/// `.field` or `[index]`.
impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Field(field) => write!(f, ".{}", field.name),
            Self::Element(index) => write!(f, "[{index}]"),
        }
    }
}
