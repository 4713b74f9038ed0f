//! `Option` as a hardware enum.

use super::boolean::Bool;
use super::data::Data;
use super::enumeration::{Enum, Variants};
use super::formula::Plus;
use super::shape::{self, Shape};
use super::value::{Drives, Facts, Fitting, Initial, Value, typed};
use super::width::{Calc, Width};
use crate::elaboration::site::Site;
use crate::elaboration::sizes::Sizes;
use crate::elaboration::tree::Tree;
use crate::elaboration::{arithmetic, chain, ops};
use crate::ir::Type;

const SOME: usize = 1;

#[diagnostic::do_not_recommend]
impl<T: Data> Variants for Option<T> {
    type Width = Calc<Plus<Width<1>, T::Packed>>;
    const VARIANTS: &'static [(&'static str, u128)] = &[("None", 0), ("Some", 1)];

    fn name() -> String {
        let mut name = String::from("Option_");
        T::shape(&Sizes::default(), &Tree::DontCare).into_iter().for_each(|ty| shape::spell(ty, &mut name));
        name
    }

    fn payloads() -> Vec<Shape> {
        vec![shape::bundle(None, &[], &[]), shape::bundle(None, &[], &[T::shape(&Sizes::default(), &Tree::DontCare)])]
    }

    fn take_apart(self) -> (usize, Tree) {
        self.map_or((0, Tree::DontCare), |value| (SOME, value.to_tree()))
    }

    fn put_together(variant: usize, fields: &Tree, fitting: &mut Fitting) -> Self {
        (variant == SOME).then(|| T::from_tree(fields.member(0), fitting))
    }
}

#[diagnostic::do_not_recommend]
impl<T: Data> Value for Option<T> {
    type Lifted = Enum<Self>;
    const FACTS: Facts = Facts::PLAIN;

    fn to_tree(&self) -> Tree {
        Enum::from(*self).to_tree()
    }
}

#[diagnostic::do_not_recommend]
impl<T: Data> Drives<Enum<Self>> for Option<T> {}
#[diagnostic::do_not_recommend]
impl<T: Data> Initial<Enum<Self>> for Option<T> {}

/// `Option`'s own methods, on a signal.
impl<T: Data> Enum<Option<T>> {
    /// High while it holds a value.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let five = Enum::from(Some(d!("8'5")));
    /// assert!(five.is_some().to_bool());
    /// ```
    pub fn is_some(self) -> Bool {
        Bool(self.0.tag.retyped(Type::BOOL))
    }

    /// High while it holds none.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let nothing = Enum::<Option<UInt<8>>>::from(None);
    /// assert!(nothing.is_none().to_bool());
    /// ```
    #[track_caller]
    pub fn is_none(self) -> Bool {
        Bool(ops::not(self.is_some().0, Site::here()))
    }

    /// Its value, or else `default`. With `DontCare` that takes no multiplexer.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let nothing = Enum::<Option<UInt<8>>>::from(None);
    /// assert_eq!(nothing.unwrap_or(9).to_u64(), 9);
    /// ```
    #[track_caller]
    pub fn unwrap_or(self, default: impl Drives<T>) -> T {
        let site = Site::here();
        let fields = self.0.fields(SOME, site);
        typed(&arithmetic::mux(self.is_some().0, fields.member(0), &default.to_tree(), site.locator(), site), site)
    }

    /// Applies `logic` to the value, if there is one. A `set` in `logic` acts only then. It is an `Fn`, since a
    /// change to a Rust variable would happen whether there is a value or not.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let five = Enum::from(Some(d!("8'5")));
    /// assert_eq!(five.map(|x| x + 1).unwrap_or(0).to_u64(), 6);
    /// ```
    #[track_caller]
    pub fn map<U: Data>(self, logic: impl Fn(T) -> U) -> Enum<Option<U>> {
        let site = Site::here();
        let value = typed(self.0.fields(SOME, site).member(0), site);
        let mut mapped = Enum::from(Some(chain::under(self.is_some().0, || logic(value))));
        mapped.0.tag = self.0.tag.retyped(mapped.0.tag.ty);
        mapped
    }
}
