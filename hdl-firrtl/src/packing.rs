//! Where the leaves of an aggregate lie in a memory's word. As in firtool, a bundle's first field is the most
//! significant, and a vector's element 0 the least.

use hdl_core::ir::{Type, TypeKind};

/// The position and type of each member, from bit 0 up.
pub fn members_from_bit_0(ty: Type) -> Vec<(u32, Type)> {
    let mut members = Vec::from_iter((0..).map_while(|position| Some((position, ty.member(position)?.0))));
    if matches!(ty.kind(), TypeKind::Bundle(_)) {
        members.reverse();
    }
    members
}

/// The number and width of each leaf, from bit 0 up.
pub fn leaves_from_bit_0(ty: Type) -> Vec<(u32, u32)> {
    let (mut leaves, mut pending) = (Vec::new(), vec![(ty, 0)]);
    while let Some((ty, first)) = pending.pop() {
        leaves.extend(ty.is_ground().then(|| (first, ty.width())));
        let members = members_from_bit_0(ty).into_iter().rev().filter_map(|(position, _)| ty.member(position));
        pending.extend(members.map(|(member, offset)| (member, first + offset)));
    }
    leaves
}
