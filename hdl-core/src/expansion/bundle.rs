//! What `#[bundle]` needs beside the traits that it implements.

use std::fmt::Display;

use crate::elaboration::sizes::Sizes;
use crate::elaboration::tree::{FieldInfo, Tree};
use crate::lang::data::Data;
use crate::lang::formula::max;
use crate::lang::shape::{self, Shape};
use crate::lang::value::Facts;
use crate::lang::width::{AnyWidth, Dyn, Width};

/// The name of a generic bundle or module, with its arguments: `Queue_UInt8_4`.
pub struct Spelling(pub(super) String);

impl Spelling {
    /// Starts from a name.
    pub fn of(name: &str) -> Self {
        Self(name.into())
    }

    /// Adds a data type, if its sizes are known.
    pub fn data<T: Data>(mut self, sizes: &Sizes) -> Self {
        if let Ok(ty) = T::shape(sizes, &Tree::DontCare) {
            self.0.push('_');
            shape::spell(ty, &mut self.0);
        }
        self
    }

    /// Adds a value.
    pub fn constant(mut self, value: impl Display) -> Self {
        self.0 += &format!("_{value}").replace('-', "minus");
        self
    }

    /// Adds the name and value of a number that differs from its default.
    pub fn number<N: Display + PartialEq>(self, name: &str, value: N, default: N) -> Self {
        if value == default { self } else { self.constant(format_args!("{name}{value}")) }
    }

    /// Adds the name of a flag that differs from its default.
    pub fn flag(self, name: &str, value: bool, default: bool) -> Self {
        if value == default { self } else { self.constant(format_args!("{}{name}", if value { "" } else { "no_" })) }
    }

    /// The name.
    pub fn text(self) -> String {
        self.0
    }

    /// The type of a struct of this name.
    pub fn bundle(self, fields: &[FieldInfo], shapes: &[Shape]) -> Shape {
        shape::bundle(Some(&self.0), fields, shapes)
    }
}

/// The width of a struct that is not generic, from whether it is known and what it is then.
pub struct Pick<const KNOWN: bool, const N: usize>;

/// See [`Pick`].
pub trait Picked {
    /// The width.
    type Width: AnyWidth;
}

impl<const N: usize> Picked for Pick<true, N> {
    type Width = Width<N>;
}

impl<const N: usize> Picked for Pick<false, N> {
    type Width = Dyn;
}

/// Those of an enum, from the width of its tag and those of its payloads.
pub const fn enum_facts(tag: usize, mut payloads: &[Facts]) -> Facts {
    let mut width = Some(tag);
    while let [first, rest @ ..] = payloads {
        width = match (width, first.width) {
            (Some(widest), Some(own)) => Some(max(widest, own.saturating_add(tag))),
            _ => None,
        };
        payloads = rest;
    }
    Facts { width, ..Facts::PLAIN }
}

/// The width of an enum with these discriminants.
#[track_caller]
pub const fn encoding_width(mut discriminants: &[i128]) -> usize {
    let mut all = 0;
    while let [first, rest @ ..] = discriminants {
        assert!(*first >= 0, "the discriminants of a hardware enum cannot be negative");
        (all, discriminants) = (all | *first, rest);
    }
    (128 - all.leading_zeros()) as usize
}
