//! Widths as types. `UInt<8>` is `Unsigned<Width<8>>`.
//!
//! Most designs never name these. They serve a function that takes a number of any kind of width:
//!
//! ```
//! use hdl::prelude::*;
//! use hdl::types::Unsigned;
//! use hdl::width::AnyWidth;
//!
//! #[hardware]
//! fn gray<W: AnyWidth>(binary: Unsigned<W>) -> Unsigned<W> {
//!     binary ^ binary >> 1
//! }
//! assert_eq!(gray(d!("4'5")).to_u64(), 7);
//! ```

use std::marker::PhantomData;

use crate::elaboration::sizes::Sizes;

/// A width that the type checker knows.
#[derive(Clone, Copy, Debug)]
pub struct Width<const N: usize>;

/// A width that a formula gives, such as that of `UInt<{ N + 1 }>`. It is known when generics are instantiated.
pub struct Calc<F>(PhantomData<F>);

/// A width that is chosen when the generator runs. `K` tells apart several such widths in one type.
#[derive(Clone, Copy, Debug)]
pub struct Dyn<const K: u32 = 0>;

/// A [`Width`], a [`Calc`] or a [`Dyn`].
pub trait AnyWidth: Formula + Fits<Self> + Fits<Dyn> + Sized {}

impl<const N: usize> AnyWidth for Width<N> {}
impl<F: Formula> AnyWidth for Calc<F> {}
impl<const K: u32> AnyWidth for Dyn<K> {}

/// Holds unless the type checker can see that two widths differ. Where it cannot, they are compared later.
#[diagnostic::on_unimplemented(
    message = "width mismatch: expected `{Expected}`, found `{Self}`",
    label = "this has `{Self}`",
    note = "only `as` changes a width: `x as UInt<N>` extends or truncates; `+` and `*` wrap, and `widening_add` and `widening_mul` do not"
)]
pub trait Fits<Expected> {}

#[diagnostic::do_not_recommend]
impl<const N: usize> Fits<Width<N>> for Width<N> {}
#[diagnostic::do_not_recommend]
impl<const N: usize, F> Fits<Calc<F>> for Width<N> {}
#[diagnostic::do_not_recommend]
impl<const N: usize, const K: u32> Fits<Dyn<K>> for Width<N> {}
#[diagnostic::do_not_recommend]
impl<F, W> Fits<W> for Calc<F> {}
#[diagnostic::do_not_recommend]
impl<const K: u32, W> Fits<W> for Dyn<K> {}

/// The number of bits that count `n` things: 0 for 0 and 1, 1 for 2, 2 for 3 and 4.
///
/// ```
/// # use hdl::prelude::*;
/// assert_eq!([1, 2, 5, 8, 9].map(clog2), [0, 1, 3, 3, 4]);
/// ```
pub const fn clog2(n: usize) -> usize {
    (usize::BITS - n.saturating_sub(1).leading_zeros()) as usize
}

pub(crate) use sealed::Formula;

pub(crate) mod sealed {
    use super::Sizes;

    /// A number in a type.
    pub trait Formula: Send + Sync + 'static {
        /// `None` if it is known only when the generator runs.
        const VALUE: Option<usize>;

        /// Also known if it depends only on the widths of data types that `sizes` covers.
        fn value(_sizes: &Sizes) -> Option<usize> {
            Self::VALUE
        }
    }
}

impl<const N: usize> Formula for Width<N> {
    const VALUE: Option<usize> = Some(N);
}

impl<const K: u32> Formula for Dyn<K> {
    const VALUE: Option<usize> = None;
}

impl<F: Formula> Formula for Calc<F> {
    const VALUE: Option<usize> = F::VALUE;

    fn value(sizes: &Sizes) -> Option<usize> {
        F::value(sizes)
    }
}
