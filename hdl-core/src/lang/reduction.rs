//! Trees of logic over many values.

use std::marker::PhantomData;

use num_bigint::BigInt;

use super::boolean::Bool;
use super::formula::{Clog2, Plus};
use super::number::{Signed, Unsigned};
use super::value::Value;
use super::width::{AnyWidth, Calc, Dyn, Width, clog2};
use crate::elaboration::arithmetic::{cast, pack, reduction, widening};
use crate::elaboration::coerce;
use crate::elaboration::raw::Raw;
use crate::elaboration::site::Site;
use crate::ir::{BinaryOp, Sign, UnaryOp};

/// Combines the items of any collection or iterator in a balanced tree, where `Iterator::reduce` makes a chain.
pub trait ReduceTree: IntoIterator + Sized {
    /// Combines neighbours until one item is left, in `clog2(n)` levels. Gives `None` if there are no items.
    ///
    /// The order is kept, so `combine` must be associative but need not be commutative.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let shape = ["a", "b", "c", "d", "e"].map(String::from).reduce_tree(|x, y| format!("({x}{y})"));
    /// assert_eq!(shape.unwrap(), "(((ab)(cd))e)");
    /// ```
    fn reduce_tree(self, combine: impl FnMut(Self::Item, Self::Item) -> Self::Item) -> Option<Self::Item> {
        self.reduce_tree_with(combine, |item| item)
    }

    /// As [`reduce_tree`](Self::reduce_tree), passing each level's results through `stage`, also one that had no
    /// neighbour. With a register for `stage`, every item arrives after `clog2(n)` cycles.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let shape = ["a", "b", "c"].map(String::from).reduce_tree_with(|x, y| x + &y, |x| format!("[{x}]"));
    /// assert_eq!(shape.unwrap(), "[[ab][c]]");
    /// ```
    fn reduce_tree_with(
        self,
        mut combine: impl FnMut(Self::Item, Self::Item) -> Self::Item,
        mut stage: impl FnMut(Self::Item) -> Self::Item,
    ) -> Option<Self::Item> {
        let mut level = Vec::from_iter(self);
        while level.len() > 1 {
            let mut items = std::mem::take(&mut level).into_iter();
            while let Some(left) = items.next() {
                level.push(stage(match items.next() {
                    Some(right) => combine(left, right),
                    None => left,
                }));
            }
        }
        level.pop()
    }
}

impl<I: IntoIterator> ReduceTree for I {}

/// An array, a slice, a `Vec` or a `Vector` of `Bool`s, with the reductions that a number has.
pub trait ReduceBools {
    /// High if none is low, so also if there are none.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// assert!(![true, false].map(Bool::from).all().to_bool());
    /// ```
    #[track_caller]
    fn all(&self) -> Bool;

    /// High if one is.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// assert!([true, false].map(Bool::from).any().to_bool());
    /// ```
    #[track_caller]
    fn any(&self) -> Bool;

    /// High if an odd number are.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// assert!([true, true, true].map(Bool::from).parity().to_bool());
    /// ```
    #[track_caller]
    fn parity(&self) -> Bool;
}

fn reduce(op: UnaryOp, bits: &[Bool], site: Site) -> Bool {
    Bool(reduction(op, pack(&bits.to_tree(), site), site))
}

impl ReduceBools for [Bool] {
    fn all(&self) -> Bool {
        reduce(UnaryOp::All, self, Site::here())
    }

    fn any(&self) -> Bool {
        reduce(UnaryOp::Any, self, Site::here())
    }

    fn parity(&self) -> Bool {
        reduce(UnaryOp::Parity, self, Site::here())
    }
}

/// An array, a slice or a `Vector` of numbers.
pub trait WideningSum {
    /// A number that is `clog2(n)` bits wider than the `n` terms.
    type Sum;

    /// The exact sum, from a balanced tree of adders. That of no terms is 0.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// #[hardware]
    /// fn total(bytes: [UInt<8>; 8]) -> UInt<11> {
    ///     bytes.widening_sum()
    /// }
    /// assert_eq!(total([d!("255"); 8]).to_u64(), 2040);
    /// ```
    #[track_caller]
    fn widening_sum(&self) -> Self::Sum;
}

/// `width` is that of the terms' type, if it has one.
fn sum(terms: Vec<Raw>, sign: Sign, width: Option<usize>, site: Site) -> Raw {
    let terms = Vec::from_iter(terms.into_iter().map(|term| coerce::sized(term, site)));
    let widest = terms.iter().map(|term| term.width() as usize).max().or(width).unwrap_or(0);
    let width = widest + clog2(terms.len());
    let sum = terms.reduce_tree(|left, right| widening(BinaryOp::Add, left, right, site));
    cast(sum.unwrap_or(Raw::integer(&BigInt::ZERO)), sign, Some(width), site)
}

macro_rules! sums {
    ($($name:ident),*) => {$(
        impl<W: AnyWidth, const N: usize> WideningSum for [$name<W>; N] {
            type Sum = $name<Calc<Plus<W, Clog2<Width<N>>>>>;

            fn widening_sum(&self) -> Self::Sum {
                $name(self[..].widening_sum().0, PhantomData)
            }
        }

        impl<W: AnyWidth> WideningSum for [$name<W>] {
            type Sum = $name<Dyn>;

            fn widening_sum(&self) -> Self::Sum {
                $name(sum(self.iter().map(|term| term.0).collect(), Sign::$name, W::VALUE, Site::here()), PhantomData)
            }
        }
    )*};
}

sums!(Unsigned, Signed);
