//! `as`, and the conversions at a `let` with a type, at a field and at a function's result.

use std::any::TypeId;
use std::marker::PhantomData;

use super::checks::Checked;
use super::kind::{Kind, Plain, Wired, Witness};
use super::probe::Probe;
use crate::elaboration::arithmetic;
use crate::elaboration::raw::Raw;
use crate::elaboration::site::Site;
use crate::elaboration::sizes::{Scope, Sizes};
use crate::elaboration::tree::Tree;
use crate::lang::boolean::Bool;
use crate::lang::clock::{Clock, Reset};
use crate::lang::data::Data;
use crate::lang::enumeration::{Enum, Fieldless};
use crate::lang::integer::UnsizedInt;
use crate::lang::number::{Number, Signed, Unsigned};
use crate::lang::value::{DontCare, Drives, Fitting, Handle, Value, ground, typed};
use crate::lang::width::Formula;

/// A `V` where a `T` is asked for. The run-time sizes of `T` are in force while the value is computed.
pub struct Convert<T, V> {
    scope: Option<Scope>,
    value: Option<V>,
    target: PhantomData<T>,
}

impl<T, V> Convert<T, V> {
    /// The arguments are evaluated in this order.
    pub fn new(scope: Option<Scope>, value: V, _: Checked<T, V>) -> Self {
        Self { scope, value: Some(value), target: PhantomData }
    }

    /// For a field, whose type only the witness knows.
    pub fn for_field(_: Witness<T>, value: V, checked: Checked<T, V>) -> Self {
        Self::new(None, value, checked)
    }

    fn take(&mut self) -> V {
        self.value.take().expect("a value is converted once")
    }

    fn fitting(&self, site: Site) -> Fitting {
        Fitting::new(self.scope.as_ref().map(|scope| scope.own.clone()).unwrap_or_default(), site)
    }
}

impl<T> Convert<T, T> {
    /// The first choice.
    #[track_caller]
    pub fn convert<K>(mut self, _: K) -> T
    where
        T: Probe<K>,
    {
        let value = self.take();
        if self.scope.is_some() {
            value.refit(&mut self.fitting(Site::here()));
        }
        value
    }
}

/// The second choice.
pub trait ConvertData<T, V> {
    /// Converts as `set` would.
    fn convert<K>(self, _: K) -> T
    where
        V: Drives<T>;
}

impl<T: Data, V> ConvertData<T, V> for Convert<T, V> {
    #[track_caller]
    fn convert<K>(mut self, _: K) -> T
    where
        V: Drives<T>,
    {
        T::from_tree(&self.take().to_tree(), &mut self.fitting(Site::here()))
    }
}

/// The last choice.
pub trait ConvertNative<V> {
    /// Leaves it for Rust to coerce.
    fn convert<K>(self, _: K) -> V;
}

impl<T, V> ConvertNative<V> for &mut Convert<T, V> {
    fn convert<K>(self, _: K) -> V {
        self.scope = None;
        self.take()
    }
}

/// A field that is spelt `DontCare`.
pub struct Unspecified<V>(pub V);

impl Unspecified<DontCare> {
    /// The first choice: a value of the field's type that is `DontCare` to whatever takes the struct.
    #[track_caller]
    pub fn unspecified<T: Handle>(self) -> T {
        let zeros: T = typed(&Tree::DontCare, Site::here());
        typed(&zeros.to_tree().map_packed(&mut Raw::unspecified), Site::here())
    }
}

/// The last choice.
pub trait UnspecifiedOther<V> {
    /// It is some other `DontCare`.
    fn unspecified(self) -> V;
}

impl<V> UnspecifiedOther<V> for Unspecified<V> {
    fn unspecified(self) -> V {
        self.0
    }
}

/// What `as` makes a number of.
#[diagnostic::on_unimplemented(
    message = "`as` cannot make a number of a `{Self}`",
    label = "expected a number, a `Bool`, an `Enum` without payloads or a Rust integer",
    note = "`x.pack()` gives the bits of any data"
)]
pub trait Castable {}

#[diagnostic::do_not_recommend]
impl<W> Castable for Unsigned<W> {}
#[diagnostic::do_not_recommend]
impl<W> Castable for Signed<W> {}
#[diagnostic::do_not_recommend]
impl<E: Fieldless> Castable for Enum<E> {}
#[diagnostic::do_not_recommend]
impl Castable for Bool {}
#[diagnostic::do_not_recommend]
impl Castable for Clock {}
#[diagnostic::do_not_recommend]
impl Castable for Reset {}
#[diagnostic::do_not_recommend]
impl Castable for UnsizedInt {}

/// `… as T`, with the run-time sizes of `T`.
pub struct Cast<T>(Sizes, PhantomData<T>);

impl<T> Cast<T> {
    /// Makes one.
    pub fn to(sizes: Sizes) -> Self {
        Self(sizes, PhantomData)
    }
}

impl<T: Number> Cast<T> {
    /// The first choice.
    #[track_caller]
    pub fn cast<V: Value<Lifted: Castable>>(self, value: V) -> T {
        let width = T::Width::value(&Sizes::ambient()).or_else(|| self.0.get(TypeId::of::<T>()));
        T::from_raw(arithmetic::cast(ground(&value), T::SIGN, width, Site::here()))
    }

    /// The kind of a literal that is cast.
    pub fn cast_kind(self) -> Kind<Wired> {
        Kind::OPEN
    }
}

/// The last choice.
pub trait CastNative: Sized {
    /// Leaves it to the `as` that follows.
    fn cast<V>(self, value: V) -> V {
        value
    }

    /// The kind of a literal that is cast.
    fn cast_kind(self) -> Kind<Plain> {
        Kind::OPEN
    }
}

impl<T> CastNative for Cast<T> {}
