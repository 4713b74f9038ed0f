//! `Index` must return a reference, and a `Vector` must be `Copy`, so some handles need a place that outlives their maker.
//!
//! Homes are never freed. Equal handles share one, and handles repeat from design to design, so their number is bounded.

use std::any::{Any, TypeId};
use std::sync::{Mutex, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::tree::Tree;

type Home = &'static (dyn Any + Send + Sync);

static HOMES: Mutex<FxHashMap<(TypeId, Tree), Home>> = Mutex::new(FxHashMap::with_hasher(FxBuildHasher));

/// A lasting copy of `value`, which is `tree` with its Rust type.
pub(crate) fn home<T: Any + Send + Sync>(value: T, tree: Tree) -> &'static T {
    settle(TypeId::of::<T>(), tree, Box::new(value)).downcast_ref().expect("homes are filed by type")
}

fn settle(ty: TypeId, tree: Tree, value: Box<dyn Any + Send + Sync>) -> &'static dyn Any {
    *HOMES.lock().unwrap_or_else(PoisonError::into_inner).entry((ty, tree)).or_insert_with(|| Box::leak(value))
}
