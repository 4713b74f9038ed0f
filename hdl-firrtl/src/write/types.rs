//! Types with only what FIRRTL has, so that two are equal if FIRRTL connects them without a cast.

use hdl_compiler::identifiers::legal;
use hdl_core::ir::{BundleType, Field, Name, Type, TypeKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::spelling::is_spellable;

#[derive(Default)]
pub struct Types(FxHashMap<Type, Type>);

impl Types {
    /// Without enums, doc comments and the names of bundles, and with fields that can be spelled.
    pub fn plain(&mut self, ty: Type) -> Type {
        if let Some(&plain) = self.0.get(&ty) {
            return plain;
        }
        let plain = match ty.kind() {
            TypeKind::Enum(enumeration) => Type::uint(enumeration.width),
            TypeKind::Vector(element, length) => Type::vector(self.plain(element), length),
            TypeKind::Bundle(it) => {
                bundle(it.fields.iter().map(|field| (field.name, self.plain(field.ty), field.flipped)))
            }
            _ => return ty,
        };
        self.0.insert(ty, plain);
        plain
    }
}

/// Each field is a name, a plain type and whether it is flipped.
pub fn bundle(fields: impl IntoIterator<Item = (Name, Type, bool)>) -> Type {
    let mut fields = Vec::from_iter(fields.into_iter().map(|(name, ty, flipped)| Field::new(name, ty, flipped)));
    let mut taken = FxHashSet::default();
    let refused = fields.iter_mut().filter(|field| !(is_spellable(field.name.as_str()) && taken.insert(field.name)));
    for field in Vec::from_iter(refused) {
        field.name = legal(field.name.as_str()).as_str().into();
        while !taken.insert(field.name) {
            field.name = Name::new(&format!("{}_", field.name));
        }
    }
    Type::bundle(BundleType::new(fields))
}

/// The position and type of each member, and whether it is flipped.
pub fn members(ty: Type) -> impl Iterator<Item = (u32, Type, bool)> {
    (0..).map_while(move |position| Some((position, ty.member(position)?.0, is_flipped(ty, position))))
}

pub fn is_flipped(ty: Type, position: u32) -> bool {
    field(ty, position).is_some_and(|field| field.flipped)
}

pub fn field(ty: Type, position: u32) -> Option<&'static Field> {
    let TypeKind::Bundle(bundle) = ty.kind() else { return None };
    bundle.fields.get(position as usize)
}

pub fn has_leaf(ty: Type, is_wanted: fn(Type) -> bool) -> bool {
    match ty.kind() {
        TypeKind::Vector(element, length) => length > 0 && has_leaf(element, is_wanted),
        TypeKind::Bundle(bundle) => bundle.fields.iter().any(|field| has_leaf(field.ty, is_wanted)),
        _ => is_wanted(ty),
    }
}

/// The member that holds a leaf, and the leaf's position in it.
pub fn member_holding(ty: Type, leaf: u32) -> Option<(u32, u32)> {
    if let TypeKind::Vector(element, _) = ty.kind() {
        return Some((leaf.checked_div(element.leaf_count())?, leaf % element.leaf_count()));
    }
    let members = (0..).map_while(|position| Some((position, ty.member(position)?)));
    members.take_while(|&(_, (_, first))| first <= leaf).last().map(|(position, (_, first))| (position, leaf - first))
}

/// The type of a memory's word or mask, from that of a lane of each width. Each leaf has a bit of the mask.
pub fn of_lanes(lanes: &[u32], lane: fn(u32) -> Type) -> Type {
    match *lanes {
        [only] => lane(only),
        [first, ..] if lanes.iter().all(|&width| width == first) => Type::vector(lane(first), lanes.len() as u32),
        _ => {
            let from_top = lanes.iter().enumerate().rev();
            bundle(from_top.map(|(at, &width)| (Name::new(&format!("lane{at}")), lane(width), false)))
        }
    }
}
