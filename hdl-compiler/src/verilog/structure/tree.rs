//! The part of a type that one variable holds.

use hdl_core::ir::{Type, TypeKind};

use crate::text::plan::NetId;

/// The widest vector that the standard makes every tool accept.
const MAX_WIDTH: u64 = 1 << 16;

/// Some of the leaves of a type, all of which run one way.
#[derive(Clone)]
pub enum Tree {
    Leaf(NetId, Type),
    /// The members that have any of them, each with its position in the type.
    Aggregate(Type, Vec<(u32, Tree)>),
}

impl Tree {
    /// `leaves` are sorted, and numbered so that the first of `ty` is `start`.
    pub fn new(ty: Type, start: u32, leaves: &[(u32, NetId, Type)]) -> Self {
        if ty.is_ground() {
            return Self::Leaf(leaves[0].1, leaves[0].2);
        }
        let position = |leaf: &(u32, NetId, Type)| member_with(ty, leaf.0 - start);
        let members = leaves.chunk_by(|a, b| position(a) == position(b)).filter_map(|leaves| {
            let position = position(&leaves[0])?;
            let (member, before) = ty.member(position)?;
            Some((position, Self::new(member, start + before, leaves)))
        });
        Self::Aggregate(ty, members.collect())
    }

    pub fn first(&self) -> NetId {
        match self {
            &Self::Leaf(net, _) => net,
            Self::Aggregate(_, members) => members[0].1.first(),
        }
    }

    pub fn leaves(&self) -> Vec<NetId> {
        match self {
            &Self::Leaf(net, _) => vec![net],
            Self::Aggregate(_, members) => members.iter().flat_map(|member| member.1.leaves()).collect(),
        }
    }

    fn width(&self) -> u64 {
        match self {
            Self::Leaf(_, ty) => ty.width().into(),
            Self::Aggregate(_, members) => members.iter().map(|member| member.1.width()).sum(),
        }
    }

    /// Whether its leaves are the flipped ones of its type.
    fn is_reversed(&self) -> bool {
        match self {
            Self::Leaf(..) => false,
            Self::Aggregate(ty, members) => is_flipped(*ty, members[0].0) != members[0].1.is_reversed(),
        }
    }

    /// Which half of a type with flips it is.
    pub fn direction(&self) -> &'static str {
        match self {
            Self::Aggregate(ty, _) if !ty.is_passive() && self.is_reversed() => "_rev",
            Self::Aggregate(ty, _) if !ty.is_passive() => "_fwd",
            _ => "",
        }
    }

    /// Whether it has all the data of its type that runs its way.
    pub fn is_complete(&self) -> bool {
        let Self::Aggregate(ty, _) = self else { return true };
        let (is_reversed, mut count) = (self.is_reversed(), 0);
        ty.for_each_leaf(|leaf| count += usize::from(leaf.flipped == is_reversed && is_data(leaf.ty)));
        count == self.leaves().len()
    }

    /// Whether only one leaf, or one element, is left of more.
    pub fn is_remnant(&self) -> bool {
        match self {
            Self::Aggregate(ty, members)
                if let TypeKind::Vector(_, length) = ty.kind()
                    && members.len() == 1
                    && length > 1 =>
            {
                true
            }
            _ => self.leaves().len() == 1 && !self.is_complete(),
        }
    }

    /// Whether a packed type can hold just these leaves.
    pub fn has_type(&self) -> bool {
        self.width() <= MAX_WIDTH && self.is_regular()
    }

    /// Whether the elements of each vector are alike, and follow one another.
    fn is_regular(&self) -> bool {
        match self {
            Self::Leaf(..) => true,
            Self::Aggregate(ty, members) if matches!(ty.kind(), TypeKind::Vector(..)) => {
                members[0].1.is_regular()
                    && members.windows(2).all(|it| it[0].0 + 1 == it[1].0 && it[0].1.is_like(&it[1].1))
            }
            Self::Aggregate(_, members) => members.iter().all(|member| member.1.is_regular()),
        }
    }

    fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Leaf(_, ours), Self::Leaf(_, theirs)) => ours == theirs,
            (Self::Aggregate(_, ours), Self::Aggregate(_, theirs)) => {
                ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| a.0 == b.0 && a.1.is_like(&b.1))
            }
            _ => false,
        }
    }
}

/// Clocks, asynchronous resets and pads stand alone, where tools look for them.
pub fn is_data(ty: Type) -> bool {
    ty.width() > 0 && !ty.is_analog() && !matches!(ty, Type::CLOCK | Type::ASYNC_RESET)
}

/// The position of the member that has a leaf.
fn member_with(ty: Type, leaf: u32) -> Option<u32> {
    match ty.kind() {
        TypeKind::Vector(element, _) => leaf.checked_div(element.leaf_count()),
        TypeKind::Bundle(bundle) => {
            let (mut low, mut high) = (0, bundle.fields.len() as u32);
            while high - low > 1 {
                let middle = low.midpoint(high);
                if ty.member(middle)?.1 <= leaf { low = middle } else { high = middle }
            }
            Some(low)
        }
        _ => None,
    }
}

fn is_flipped(ty: Type, member: u32) -> bool {
    matches!(ty.kind(), TypeKind::Bundle(bundle) if bundle.fields[member as usize].flipped)
}

/// Its type, and whether it runs against the whole.
pub fn leaf_of(mut ty: Type, mut leaf: u32) -> Option<(Type, bool)> {
    let mut flipped = false;
    while let Some(position) = member_with(ty, leaf) {
        let (member, before) = ty.member(position)?;
        (ty, leaf, flipped) = (member, leaf - before, flipped != is_flipped(ty, position));
    }
    (ty.is_ground() && leaf == 0).then_some((ty, flipped))
}
