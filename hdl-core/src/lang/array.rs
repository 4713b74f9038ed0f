use super::data::Data;
use super::formula::Times;
use super::shape::{self, Shape, Shaped};
use super::value::{Drives, Facts, Fitting, Handle, Initial, Join, Numeric, Value, Wiring};
use super::width::{Calc, Width};
use crate::elaboration::arithmetic;
use crate::elaboration::sizes::Sizes;
use crate::elaboration::tree::Tree;

impl<V: Value, const N: usize> Value for [V; N] {
    type Lifted = [V::Lifted; N];
    const FACTS: Facts = Facts::EMPTY.with(V::FACTS, N);

    fn to_tree(&self) -> Tree {
        Tree::Vector(self.iter().map(V::to_tree).collect())
    }
}

impl<T: Handle, const N: usize> Handle for [T; N] {
    fn from_tree(tree: &Tree, fitting: &mut Fitting) -> Self {
        arithmetic::expect_length(tree, N, fitting.site);
        std::array::from_fn(|index| T::from_tree(tree.member(index), fitting))
    }
}

impl<T: Shaped, const N: usize> Shaped for [T; N] {
    fn shape(sizes: &Sizes, like: &Tree) -> Shape {
        shape::vector(T::shape(sizes, like.member(0)), N)
    }
}

impl<T: Data, const N: usize> Data for [T; N] {
    type Packed = Calc<Times<T::Packed, Width<N>>>;
}

impl<A: Join<B>, B, const N: usize> Join<[B; N]> for [A; N] {
    type Joined = [A::Joined; N];
}

impl<T, V: Drives<T>, const N: usize> Drives<[T; N]> for [V; N] {}
impl<T, V: Initial<T>, const N: usize> Initial<[T; N]> for [V; N] {}
impl<V: Wiring, const N: usize> Wiring for [V; N] {}
impl<T: Data, const N: usize> Numeric for [T; N] {}
