//! `x[i]`: a bit of a number, or the element of an array that a signal chooses.

use std::ops::Index;

use super::boolean::Bool;
use super::integer::{Amount, UnsizedInt};
use super::number::{Signed, Unsigned};
use super::value::{Value, ground, typed};
use crate::elaboration::arithmetic;
use crate::elaboration::homes::home;
use crate::elaboration::raw::Raw;
use crate::elaboration::site::Site;
use crate::elaboration::tree::Tree;

fn bit(value: Raw, index: Raw, site: Site) -> &'static Bool {
    let bit = arithmetic::bit(value, index, site);
    home(Bool(bit), Tree::Leaf(bit))
}

fn element<V: Value>(options: &[V], index: Raw, site: Site) -> &'static V::Lifted {
    let chosen = arithmetic::select(index, &Vec::from_iter(options.iter().map(V::to_tree)), site);
    home(typed(&chosen, site), chosen)
}

macro_rules! bits {
    ($($name:ident),*) => {$(
        /// One bit, which is a sink if the number is one. An integer index beyond the width is an error.
        /// A signal that counts beyond it reads 0 and drives nothing.
        impl<W, A: Amount> Index<A> for $name<W> {
            type Output = Bool;

            #[track_caller]
            fn index(&self, index: A) -> &Bool {
                bit(self.0, ground(&index), Site::here())
            }
        }
    )*};
}

bits!(Unsigned, Signed);

macro_rules! elements {
    ($([$($generics:tt)*] $index:ty),*) => {$(
        elements!([$($generics)*] $index => [V]);
        elements!([$($generics)*] $index => Vec<V>);
    )*};
    ([$($generics:tt)*] $index:ty => $list:ty) => {
        /// The element that a signal chooses. Out of range, a read gives element 0 and a `set` does nothing.
        impl<V: Value, $($generics)*> Index<$index> for $list {
            type Output = V::Lifted;

            #[track_caller]
            fn index(&self, index: $index) -> &V::Lifted {
                element(self, index.0, Site::here())
            }
        }
    };
}

elements!([W] Unsigned<W>, [] Bool, [] UnsizedInt);
