//! `if`, `&&`, `||`, and the value of an `if` or a `match`.

use std::marker::PhantomData;

use super::checks::Checked;
use super::kind::{Kind, Or, Plain, Wired};
use crate::elaboration::cases::Cases;
use crate::elaboration::chain::{Chain, Truth};
use crate::elaboration::raw::Raw;
use crate::elaboration::site::Site;
use crate::elaboration::{context, ops};
use crate::ir::BinaryOp;
use crate::lang::boolean::Bool;
use crate::lang::fixed::{DynInterval, Real};
use crate::lang::value::{Join, Value, Wiring, typed};
use crate::report::Diagnostic;

/// A value that is used as a condition.
pub struct Condition<T>(pub T);

/// A condition and its kind.
pub struct Test<K>(Truth, PhantomData<K>);

impl Condition<bool> {
    /// The first choice.
    pub fn test(self) -> Test<Plain> {
        Test(Truth::Known(self.0), PhantomData)
    }
}

/// A condition that is not a `bool`.
#[diagnostic::on_unimplemented(
    message = "a condition is a `Bool` or a `bool`, not `{Self}`",
    label = "expected `Bool` or `bool`",
    note = "to test a number, compare it: `x != 0`"
)]
pub trait IsBool {
    /// The signal.
    fn bit(self) -> Bool;
}

#[diagnostic::do_not_recommend]
impl IsBool for Bool {
    fn bit(self) -> Bool {
        self
    }
}

#[diagnostic::do_not_recommend]
impl IsBool for &Bool {
    fn bit(self) -> Bool {
        *self
    }
}

/// The last choice.
pub trait TestSignal<T> {
    /// A hardware condition.
    fn test(self) -> Test<Wired>
    where
        T: IsBool;
}

impl<T> TestSignal<T> for Condition<T> {
    fn test(self) -> Test<Wired>
    where
        T: IsBool,
    {
        Test(Truth::Signal(self.0.bit().0), PhantomData)
    }
}

/// The result of `&&` or `||` of this kind.
pub trait Logic {
    /// `bool` or `Bool`.
    type Output;

    /// Gives the result its type.
    fn output(bit: Raw) -> Self::Output;
}

impl Logic for Plain {
    type Output = bool;

    fn output(bit: Raw) -> bool {
        bit == Raw::bool(true)
    }
}

impl Logic for Wired {
    type Output = Bool;

    fn output(bit: Raw) -> Bool {
        Bool(bit)
    }
}

impl<K> Test<K> {
    /// Its kind.
    pub fn kind(&self) -> Kind<K> {
        Kind::OPEN
    }

    /// Itself, once `kind` has been inferred from it.
    pub fn of_kind(self, _: Kind<K>) -> Self {
        self
    }

    pub(super) fn truth(&self) -> Truth {
        self.0
    }

    fn bit(&self) -> Raw {
        match self.0 {
            Truth::Known(value) => Raw::bool(value),
            Truth::Signal(bit) => bit,
        }
    }

    /// Its value. The macros let only a plain one get here.
    pub fn plain(self) -> bool {
        matches!(self.0, Truth::Known(true))
    }

    /// `self && right` (`all`) or `self || right`. `right` is missing if `self` decides.
    #[track_caller]
    pub fn combine<R>(self, all: bool, right: Option<Test<R>>) -> <K::Either as Logic>::Output
    where
        K: Or<R, Either: Logic>,
    {
        let op = if all { BinaryOp::And } else { BinaryOp::Or };
        K::Either::output(ops::reduce(op, [self.bit()].into_iter().chain(right.map(|it| it.bit())), Site::here()))
    }
}

impl Chain {
    /// Whether the first branch of an `if` runs.
    pub fn when<K>(&mut self, test: &Test<K>) -> bool {
        self.enter(0, &true.into(), test.0, self.site())
    }

    /// Whether the right side of a `||` runs.
    pub fn unless<K>(&mut self, test: &Test<K>) -> bool {
        self.when(test);
        self.otherwise()
    }

    /// Whether an arm without a guard runs.
    #[track_caller]
    pub fn arm(&mut self, arm: usize, pattern: &Cases) -> bool {
        self.reaches(pattern) && self.enter(arm, pattern, Truth::Known(true), Site::here())
    }

    /// Puts a pattern in force for the time of its arm's guard, whose effects count only where the pattern matches.
    #[track_caller]
    pub fn for_guard(pattern: &Cases) -> Self {
        Self::under(pattern, Truth::Known(true), Site::here())
    }

    /// Ends what [`for_guard`](Self::for_guard) started.
    pub fn guard<K>(mut self, guard: Test<K>) -> Test<K> {
        self.close();
        guard
    }

    /// Whether an arm that has been reached runs, given its guard.
    #[track_caller]
    pub fn guarded_arm<K>(&mut self, arm: usize, pattern: &Cases, guard: Test<K>) -> bool {
        self.enter(arm, pattern, guard.0, Site::here())
    }
}

/// The value of one arm, and that of the arms after it. Each is missing if it did not run.
pub struct Arms<'a, K, A, B> {
    chain: &'a Chain,
    arm: usize,
    first: Option<A>,
    rest: Option<B>,
    kind: PhantomData<K>,
}

/// Expansions `match` on this, so that Rust coerces two plain arms as it would have.
pub enum Either<A, B> {
    /// The value of the arm.
    First(A),
    /// That of a later one.
    Rest(B),
}

type Chosen<T> = Option<Either<T, T>>;
type Joined<A, B> = <<A as Value>::Lifted as Join<<B as Value>::Lifted>>::Joined;

impl<'a, K, A, B> Arms<'a, K, A, B> {
    /// `arm` is the number that the arm was entered with.
    pub fn new(_: Kind<K>, chain: &'a Chain, arm: usize, first: Option<A>, rest: Option<B>, _: Checked<A, B>) -> Self {
        Self { chain, arm, first, rest, kind: PhantomData }
    }

    fn either(&mut self) -> Option<Either<A, B>> {
        self.first.take().map(Either::First).or_else(|| self.rest.take().map(Either::Rest))
    }

    fn multiplexed(&self) -> Chosen<Joined<A, B>>
    where
        A: Value<Lifted: Join<B::Lifted>>,
        B: Value,
    {
        let (first, rest) = (self.first.as_ref().map(A::to_tree), self.rest.as_ref().map(B::to_tree));
        let chosen = (first.is_some() || rest.is_some()).then(|| self.chain.choose(self.arm, first, rest))?;
        Some(Either::First(typed(&chosen, self.chain.site())))
    }
}

impl<A> Arms<'_, Plain, A, A> {
    /// The first choice.
    pub fn join(mut self) -> Chosen<A> {
        self.either()
    }
}

impl<A: Value<Lifted: Join<A::Lifted>>> Arms<'_, Wired, A, A> {
    /// The first choice. It infers one arm's type from the other's.
    pub fn join(self) -> Chosen<Joined<A, A>> {
        self.multiplexed()
    }
}

macro_rules! multiplexers {
    ($($trait:ident: $([$($bounds:tt)*] $arms:ty),*;)*) => {$(
        /// The choice for arms that are hardware.
        pub trait $trait<A, B> {
            /// A multiplexer, or under a Rust condition the arm that ran, in the type of both.
            fn join(self) -> Chosen<Joined<A, B>>
            where
                A: Value<Lifted: Join<B::Lifted>>,
                B: Value;
        }

        $(impl<$($bounds)*> $trait<A, B> for $arms {
            fn join(self) -> Chosen<Joined<A, B>>
            where
                A: Value<Lifted: Join<B::Lifted>>,
                B: Value,
            {
                self.multiplexed()
            }
        })*
    )*};
}

multiplexers! {
    JoinFirst: [A: Wiring, B] Arms<'_, Plain, A, B>;
    JoinRest: [A, B] &Arms<'_, Wired, A, B>, [A, B: Wiring] &Arms<'_, Plain, A, B>;
}

/// The choice for fixed-point arms of two types. [`Join`] cannot tell those from arms of one.
pub trait JoinRanges {
    /// A multiplexer with the range of both.
    fn join(self) -> Chosen<DynInterval>;
}

impl<A: Real, B: Real> JoinRanges for Arms<'_, Wired, A, B> {
    fn join(self) -> Chosen<DynInterval> {
        let (first, rest) = (self.first.map(DynInterval::new), self.rest.map(DynInterval::new));
        Arms::<Wired, _, _> { chain: self.chain, arm: self.arm, first, rest, kind: PhantomData }.multiplexed()
    }
}

/// The last choice.
pub trait JoinNative<A, B> {
    /// The arm that ran.
    fn join(self) -> Option<Either<A, B>>;
}

impl<A, B> JoinNative<A, B> for &mut Arms<'_, Plain, A, B> {
    fn join(self) -> Option<Either<A, B>> {
        self.either()
    }
}

/// The value of a whole `if` or `match`. It is missing only if a `match` has no arm for any value.
pub fn chosen<T>(chain: &Chain, value: Option<T>) -> T {
    value.unwrap_or_else(|| context::abort(Diagnostic::error("no arm gives a value").at(chain.site().locator(), "")))
}

/// Ends code that is there only for rustc to check.
pub fn unreachable() -> ! {
    unreachable!("expansions call this under `if false`")
}
