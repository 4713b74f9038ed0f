use std::any::TypeId;
use std::fmt;
use std::ops::Deref;

use super::data::Data;
use super::shape::{self, Shape, Shaped, Shapeless};
use super::value::{Drives, Facts, Fitting, Handle, Initial, Join, Numeric, Value, Wiring};
use super::width::Dyn;
use crate::elaboration::arithmetic;
use crate::elaboration::homes::home;
use crate::elaboration::sizes::Sizes;
use crate::elaboration::tree::Tree;

/// An array of signals whose length is chosen when the generator runs. `[T; len]` is one.
///
/// It derefs to a slice, and an iterator collects into it.
///
/// ```
/// # use hdl::prelude::*;
/// let squares: Vector<UInt<8>> = (0..5).map(|i| UInt::from(i * i)).collect();
/// assert_eq!(squares[d!("3'3")].to_u64(), 9);
/// ```
#[derive(Clone, Copy)]
pub struct Vector<T: 'static>(&'static [T]);

impl<T> Deref for Vector<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        self.0
    }
}

impl<T: Handle> FromIterator<T> for Vector<T> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Vec::from_iter(elements).into()
    }
}

impl<T: Handle> From<Vec<T>> for Vector<T> {
    fn from(elements: Vec<T>) -> Self {
        let tree = elements.to_tree();
        Self(home(elements, tree))
    }
}

impl<T: Handle, const N: usize> From<[T; N]> for Vector<T> {
    fn from(elements: [T; N]) -> Self {
        Vec::from(elements).into()
    }
}

impl<T: Copy> IntoIterator for Vector<T> {
    type Item = T;
    type IntoIter = std::iter::Copied<std::slice::Iter<'static, T>>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter().copied()
    }
}

impl<'a, T> IntoIterator for &'a Vector<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl<T: fmt::Debug> fmt::Debug for Vector<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Lists of any length stand for vectors and for arrays. The lengths are compared when the generator runs.
macro_rules! lists {
    ($($list:ty),*) => {$(
        impl<V: Value> Value for $list {
            type Lifted = Vector<V::Lifted>;
            const FACTS: Facts = Facts { wired: V::FACTS.wired, ..Facts::PLAIN };

            fn to_tree(&self) -> Tree {
                Tree::Vector(self.iter().map(V::to_tree).collect())
            }
        }

        impl<T, V: Drives<T>> Drives<Vector<T>> for $list {}
        impl<T, V: Drives<T>, const N: usize> Drives<[T; N]> for $list {}
        impl<T, V: Initial<T>> Initial<Vector<T>> for $list {}
        impl<V: Wiring> Wiring for $list {}
    )*};
}

lists!(Vector<V>, Vec<V>, [V]);

fn length_of(tree: &Tree) -> Option<usize> {
    (*tree != Tree::DontCare).then(|| tree.members().len())
}

impl<T: Handle> Handle for Vector<T> {
    fn from_tree(tree: &Tree, fitting: &mut Fitting) -> Self {
        let length = fitting.size(TypeId::of::<Self>(), length_of(tree)).unwrap_or(tree.members().len());
        arithmetic::expect_length(tree, length, fitting.site);
        (0..length).map(|index| T::from_tree(tree.member(index), fitting)).collect()
    }
}

impl<T: Shaped> Shaped for Vector<T> {
    fn shape(sizes: &Sizes, like: &Tree) -> Shape {
        let length = length_of(like).or_else(|| sizes.get(TypeId::of::<Self>())).ok_or(Shapeless::Length)?;
        shape::vector(T::shape(sizes, like.member(0)), length)
    }
}

impl<T: Data> Data for Vector<T> {
    type Packed = Dyn;
}

impl<A: Join<B>, B> Join<Vector<B>> for Vector<A> {
    type Joined = Vector<A::Joined>;
}

impl<A: Join<B>, B, const N: usize> Join<[B; N]> for Vector<A> {
    type Joined = Vector<A::Joined>;
}

impl<A: Join<B>, B, const N: usize> Join<Vector<B>> for [A; N] {
    type Joined = [A::Joined; N];
}

impl<T, V: Drives<T>, const N: usize> Drives<Vector<T>> for [V; N] {}
impl<T: Data> Numeric for Vector<T> {}
