//! `cat!`. It joins its parts in a balanced tree, so that the type's depth stays within rustc's limit.

use std::marker::PhantomData;

use crate::elaboration::arithmetic;
use crate::elaboration::site::Site;
use crate::elaboration::tree::Tree;
use crate::lang::data::Data;
use crate::lang::formula::Plus;
use crate::lang::number::Unsigned;
use crate::lang::value::Value;
use crate::lang::width::{Calc, Width};

/// What `cat!` takes.
#[diagnostic::on_unimplemented(
    message = "`cat!` needs a width for each part, and `{Self}` has none",
    label = "expected hardware data",
    note = "write a constant with its width, as in `d!(\"4'0\")` or `0 as UInt<4>`"
)]
pub trait Part: Value {
    /// Its width.
    type Width;
}

#[diagnostic::do_not_recommend]
impl<V: Value<Lifted: Data>> Part for V {
    type Width = <V::Lifted as Data>::Packed;
}

/// Values side by side, `W` wide.
pub struct Parts<W>(Vec<Tree>, PhantomData<W>);

/// One value.
pub fn part<V: Part>(value: V) -> Parts<V::Width> {
    Parts(vec![value.to_tree()], PhantomData)
}

impl Parts<Width<0>> {
    /// No values.
    pub const NONE: Self = Self(Vec::new(), PhantomData);
}

impl<W> Parts<W> {
    /// These above `lower`.
    pub fn above<V>(mut self, lower: Parts<V>) -> Parts<Calc<Plus<W, V>>> {
        self.0.extend(lower.0);
        Parts(self.0, PhantomData)
    }

    /// The number that they make.
    #[track_caller]
    pub fn joined(self) -> Unsigned<W> {
        Unsigned(arithmetic::pack(&Tree::Bundle(&[], self.0), Site::here()), PhantomData)
    }
}
