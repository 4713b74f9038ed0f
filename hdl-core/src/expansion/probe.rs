//! Treats a value as hardware if it turns out to be, however late its type is inferred.
//!
//! Each function here takes an integer literal, whose type `K` chooses. For a type that is not hardware, only the
//! implementation for `u8` applies. For hardware both do, so `K` stays open until it falls back to `i32`.

use crate::elaboration::context;
use crate::elaboration::naming::{self, Mark, Reach};
use crate::elaboration::site::Site;
use crate::elaboration::sizes::Sizes;
use crate::elaboration::tree::Tree;
use crate::lang::value::{Facts, Fitting, Handle, Value};

/// Any type. The defaults are for those that are not hardware.
pub trait Probe<K> {
    /// What is known of it.
    const PROBED: Facts = Facts::PLAIN;
    /// Whether it could stand for a signal.
    const IS_VALUE: bool = false;

    /// Its signals, if it can hold any.
    fn signals(&self) -> Option<Tree> {
        None
    }

    /// Checks its run-time sizes, or learns them.
    fn refit(&self, _fitting: &mut Fitting) {}
}

impl<T: ?Sized> Probe<u8> for T {}

impl<T: Value + ?Sized> Probe<i32> for T {
    const PROBED: Facts = T::FACTS;
    const IS_VALUE: bool = true;

    fn signals(&self) -> Option<Tree> {
        T::FACTS.wired.then(|| self.to_tree())
    }

    fn refit(&self, fitting: &mut Fitting) {
        if T::FACTS.wired && T::FACTS.width.is_none() {
            T::Lifted::from_tree(&self.to_tree(), fitting);
        }
    }
}

fn name<T: Probe<K>, K>(mark: Mark, value: &T, name: &'static str, reach: Reach, site: Site) {
    if mark.is_past() {
        naming::name(mark, value.signals().as_ref(), name, reach, site);
    }
}

/// `let name = value`.
#[track_caller]
pub fn named<T: Probe<K>, K>(mark: Mark, value: T, variable: &'static str, _: K) -> T {
    name(mark, &value, variable, Reach::Everything, Site::here());
    value
}

/// `name = value`.
#[track_caller]
pub fn assigned<T: Probe<K>, K>(mark: Mark, value: T, variable: &'static str, _: K) -> T {
    name(mark, &value, variable, Reach::Declarations, Site::here());
    value
}

/// One variable of the pattern of a `let`.
#[track_caller]
pub fn name_part<T: Probe<K>, K>(mark: Mark, value: &T, variable: &'static str, _: K) {
    name(mark, value, variable, Reach::Value, Site::here());
}

/// One variable of the pattern of an arm.
#[track_caller]
pub fn name_field<T: Probe<K>, K>(value: &T, variable: &'static str, _: K) {
    if let Some(value) = value.signals() {
        naming::name_field(&value, variable, Site::here());
    }
}

/// The element of `[reg(0); N]`, which would be one register `N` times.
#[track_caller]
pub fn repeated<T>(mark: Mark, value: T) -> T {
    if mark.made_signals() {
        let help = "for one each, use `std::array::from_fn(|_| …)`, or make the whole array one signal: `reg([0; N])`";
        context::error(Site::here(), "every element of this array is the same signal", help);
    }
    value
}

/// An argument whose type has a run-time formula.
#[track_caller]
pub fn check_argument<T: Probe<K>, K>(value: &T, sizes: &Sizes, _: K) {
    value.refit(&mut Fitting::new(sizes.clone(), Site::here()));
}

/// An argument of a generic type: the function may need more signals of that type.
#[track_caller]
pub fn learn<T: Probe<K>, K>(sizes: Sizes, value: &T, _: K) -> Sizes {
    let mut fitting = Fitting { learning: true, ..Fitting::new(sizes, Site::here()) };
    value.refit(&mut fitting);
    fitting.sizes
}
