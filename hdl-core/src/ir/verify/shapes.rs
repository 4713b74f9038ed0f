//! Compares and searches types, leaf by leaf.

use crate::ir::{Type, TypeKind};

/// Whether values of the two types have leaves of the same widths, in the same shape. Flips count if `with_flips`.
pub(super) fn same_shape(a: Type, b: Type, with_flips: bool) -> bool {
    if a == b || a.is_ground() || b.is_ground() {
        return a.is_ground() == b.is_ground() && a.width() == b.width() && a.is_analog() == b.is_analog();
    }
    match (a.kind(), b.kind()) {
        (TypeKind::Vector(a, count), TypeKind::Vector(b, other)) => {
            count == other && (count == 0 || same_shape(a, b, with_flips))
        }
        _ => a.leaf_count() == b.leaf_count() && leaves(a, with_flips) == leaves(b, with_flips),
    }
}

fn leaves(ty: Type, with_flips: bool) -> Vec<(u32, bool, bool)> {
    let mut leaves = Vec::new();
    ty.for_each_leaf(|leaf| leaves.push((leaf.ty.width(), leaf.ty.is_analog(), with_flips && leaf.flipped)));
    leaves
}

/// Whether a type has a leaf of the given sort, which is not empty.
pub(super) fn has_leaf(ty: Type, is_flipped: bool, is_wanted: &impl Fn(Type, bool) -> bool) -> bool {
    match ty.kind() {
        _ if ty.width() == 0 => false,
        TypeKind::Vector(element, _) => has_leaf(element, is_flipped, is_wanted),
        TypeKind::Bundle(bundle) => {
            bundle.fields.iter().any(|field| has_leaf(field.ty, is_flipped != field.flipped, is_wanted))
        }
        _ => is_wanted(ty, is_flipped),
    }
}
