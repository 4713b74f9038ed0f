use super::data::Data;
use super::formula::Plus;
use super::shape::{self, Shape, Shaped};
use super::value::{Drives, Facts, Fitting, Handle, Initial, Join, Numeric, Value, Wiring};
use super::width::{Calc, Width};
use crate::elaboration::sizes::Sizes;
use crate::elaboration::tree::Tree;

macro_rules! sum {
    () => { Width<0> };
    ($first:ident $($rest:ident)*) => { Calc<Plus<$first::Packed, sum!($($rest)*)>> };
}

/// Implements the traits for the tuple of the first list, then moves one more member into it.
macro_rules! tuples {
    ([$($done:tt)*]) => {
        tuple!($($done)*);
    };
    ([$($done:tt)*] $next:tt $($later:tt)*) => {
        tuple!($($done)*);
        tuples!([$($done)* $next] $($later)*);
    };
}

macro_rules! tuple {
    ($(($index:tt $a:ident $b:ident))*) => {
        impl<$($a: Value),*> Value for ($($a,)*) {
            type Lifted = ($($a::Lifted,)*);
            const FACTS: Facts = Facts::EMPTY$(.with($a::FACTS, 1))*;

            fn to_tree(&self) -> Tree {
                Tree::Bundle(&[], vec![$(self.$index.to_tree()),*])
            }
        }

        impl<$($a: Handle),*> Handle for ($($a,)*) {
            #[allow(unused_variables, clippy::unused_unit, reason = "the empty tuple")]
            fn from_tree(tree: &Tree, fitting: &mut Fitting) -> Self {
                ($($a::from_tree(tree.member($index), fitting),)*)
            }
        }

        impl<$($a: Shaped),*> Shaped for ($($a,)*) {
            #[allow(unused_variables, reason = "the empty tuple")]
            fn shape(sizes: &Sizes, like: &Tree) -> Shape {
                shape::bundle(None, &[], &[$($a::shape(sizes, like.member($index))),*])
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($a: Data),*> Data for ($($a,)*) {
            type Packed = sum!($($a)*);
        }

        impl<$($a: Join<$b>, $b),*> Join<($($b,)*)> for ($($a,)*) {
            type Joined = ($($a::Joined,)*);
        }

        impl<$($a, $b: Drives<$a>),*> Drives<($($a,)*)> for ($($b,)*) {}
        impl<$($a, $b: Initial<$a>),*> Initial<($($a,)*)> for ($($b,)*) {}
        impl<$($a: Wiring),*> Wiring for ($($a,)*) {}
        impl<$($a: Data),*> Numeric for ($($a,)*) {}
    };
}

tuples!([] (0 A0 B0) (1 A1 B1) (2 A2 B2) (3 A3 B3) (4 A4 B4) (5 A5 B5) (6 A6 B6) (7 A7 B7)
    (8 A8 B8) (9 A9 B9) (10 A10 B10) (11 A11 B11));
