//! What enums and bundles are made of.

use super::Type;
use crate::ir::{Constant, Name};

/// A ground type whose values have names.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct EnumType {
    /// The type's name in the source.
    pub name: Name,
    /// Its width.
    pub width: u32,
    /// Each variant's name and value.
    pub variants: Vec<(Name, Constant)>,
    /// If it is the tag of an enum with payloads, a bundle for each variant. They describe the bits beside the tag.
    #[doc(hidden)]
    pub payloads: Vec<Type>,
}

/// The fields of a bundle.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct BundleType {
    /// The type's name in the source, if it had one.
    pub name: Option<Name>,
    /// The fields, in the order written.
    pub fields: Vec<Field>,
}

/// One field of a bundle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Field {
    /// Its name.
    pub name: Name,
    /// Its type.
    pub ty: Type,
    /// Whether it runs against the bundle's flow.
    pub flipped: bool,
    /// Its doc comment.
    pub doc: Option<Name>,
}

impl EnumType {
    #[doc(hidden)]
    pub fn new(name: Name, width: u32, variants: Vec<(Name, Constant)>) -> Self {
        Self { name, width, variants, payloads: Vec::new() }
    }
}

impl BundleType {
    /// A bundle with no name.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// let bundle = BundleType::new(vec![Field::new("data".into(), Type::uint(8), false)]);
    /// assert_eq!(Type::bundle(bundle).width(), 8);
    /// ```
    pub fn new(fields: Vec<Field>) -> Self {
        Self { name: None, fields }
    }
}

impl Field {
    /// A field with no doc comment.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert!(Field::new("ready".into(), Type::BOOL, true).flipped);
    /// ```
    pub fn new(name: Name, ty: Type, flipped: bool) -> Self {
        Self { name, ty, flipped, doc: None }
    }
}
