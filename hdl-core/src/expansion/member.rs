//! Everything that an expansion does with the type of a field. It is one trait, so a wrong type gives one error.

use super::module::{Instantiation, Ports};
use crate::elaboration::instance::Declaration;
use crate::elaboration::sizes::Sizes;
use crate::elaboration::tree::Tree;
use crate::lang::data::Data;
use crate::lang::shape::{Shape, Shaped};
use crate::lang::value::{Facts, Fitting, Handle, Value};
use crate::lang::width::AnyWidth;

/// [`Data`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not hardware data",
    label = "expected a type such as `UInt<8>`, `Bool` or a `#[bundle]` struct",
    note = "a `#[bundle] enum E` is held by an `Enum<E>`, a Rust value by a `Param`, \
            and a generic needs the bound `Data`"
)]
#[expect(missing_docs, reason = "each forwards to the item of its name")]
pub trait Member: Sized {
    type Packed: AnyWidth;
    const FACTS: Facts;

    fn to_tree(&self) -> Tree;
    fn from_tree(tree: &Tree, fitting: &mut Fitting) -> Self;
    fn shape(sizes: &Sizes, like: &Tree) -> Shape;
    fn port(instance: &mut Instantiation, declaration: Declaration, is_input: bool, own: Sizes) -> Self;
    fn next(&mut self, ports: &mut Ports);
}

#[diagnostic::do_not_recommend]
impl<T: Data> Member for T {
    type Packed = T::Packed;
    const FACTS: Facts = <T as Value>::FACTS;

    fn to_tree(&self) -> Tree {
        Value::to_tree(self)
    }

    fn from_tree(tree: &Tree, fitting: &mut Fitting) -> Self {
        Handle::from_tree(tree, fitting)
    }

    fn shape(sizes: &Sizes, like: &Tree) -> Shape {
        <T as Shaped>::shape(sizes, like)
    }

    fn port(instance: &mut Instantiation, declaration: Declaration, is_input: bool, own: Sizes) -> Self {
        instance.port(declaration, is_input, own)
    }

    fn next(&mut self, ports: &mut Ports) {
        ports.next(self);
    }
}
