//! The types of SystemVerilog. Two variables of one shape can be assigned to each other.

use std::ops::Index;

use cranelift_entity::{PrimaryMap, entity_impl};
use hdl_core::ir::{Name, Type, TypeKind};
use rustc_hash::FxHashMap;

use super::tree::Tree;
use crate::identifiers::{Identifier, Namespace};
use crate::verilog::keywords::is_reserved_for_fields;

/// A shape comes after those it is made of.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct ShapeId(u32);
entity_impl!(ShapeId);

#[derive(Clone)]
pub enum Shape {
    Bits(u32),
    Enum(Type),
    Array { element: ShapeId, low: u32, length: u32 },
    Struct(Struct),
}

#[derive(Clone)]
pub struct Struct {
    /// The name wanted, without its ending.
    pub stem: String,
    /// The type that it has only some fields of.
    pub part_of: Option<Name>,
    pub fields: Vec<Field>,
}

#[derive(Clone)]
pub struct Field {
    pub name: Identifier,
    pub shape: ShapeId,
    pub doc: Option<Name>,
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Bits(u32),
    Enum(Type),
    Array(ShapeId, u32, u32),
    Struct(Option<(Name, &'static str)>, Vec<(Name, ShapeId)>),
}

#[derive(Default)]
pub struct Shapes {
    all: PrimaryMap<ShapeId, (Shape, u32)>,
    known: FxHashMap<Key, ShapeId>,
}

impl Shapes {
    pub fn iter(&self) -> impl Iterator<Item = (ShapeId, &Shape)> {
        self.all.iter().map(|(id, (shape, _))| (id, shape))
    }

    pub fn width(&self, shape: ShapeId) -> u32 {
        self.all[shape].1
    }

    pub fn of_enum(&self, ty: Type) -> Option<ShapeId> {
        self.known.get(&Key::Enum(ty)).copied()
    }

    pub fn ground(&mut self, ty: Type) -> ShapeId {
        match ty.kind() {
            TypeKind::Enum(_) => self.intern(Key::Enum(ty), ty.width(), || Shape::Enum(ty)),
            _ => self.intern(Key::Bits(ty.width()), ty.width(), || Shape::Bits(ty.width())),
        }
    }

    /// A bundle without a name is called after `place`.
    pub fn of_tree(&mut self, tree: &Tree, place: &str) -> ShapeId {
        let (ty, members) = match tree {
            &Tree::Leaf(_, ty) => return self.ground(ty),
            Tree::Aggregate(ty, members) => (ty, members),
        };
        let TypeKind::Bundle(bundle) = ty.kind() else {
            let (element, low, length) = (self.of_tree(&members[0].1, place), members[0].0, members.len() as u32);
            let array = || Shape::Array { element, low, length };
            return self.intern(Key::Array(element, low, length), self.width(element) * length, array);
        };
        let (place, direction) = (bundle.name.map_or(place, |name| name.as_str()), tree.direction());
        let fields = Vec::from_iter(members.iter().map(|(position, member)| {
            let field = &bundle.fields[*position as usize];
            (field, self.of_tree(member, &format!("{place}_{}", field.name)))
        }));
        let width = fields.iter().map(|&(_, shape)| self.width(shape)).sum();
        let key = fields.iter().map(|&(field, shape)| (field.name, shape)).collect();
        self.intern(Key::Struct(bundle.name.map(|name| (name, direction)), key), width, || {
            let part_of = bundle.name.filter(|_| !tree.is_complete());
            let stem = format!("{place}{direction}{}", if part_of.is_some() { "_part" } else { "" });
            let wanted = fields.iter().map(|(field, _)| field.name.as_str().into()).collect();
            let names = Namespace::new(is_reserved_for_fields).claim(wanted, |_, _| false);
            let fields = fields.iter().zip(names).map(|(&(field, shape), name)| Field { name, shape, doc: field.doc });
            Shape::Struct(Struct { stem, part_of, fields: fields.collect() })
        })
    }

    fn intern(&mut self, key: Key, width: u32, shape: impl FnOnce() -> Shape) -> ShapeId {
        *self.known.entry(key).or_insert_with(|| self.all.push((shape(), width)))
    }
}

impl Index<ShapeId> for Shapes {
    type Output = Shape;

    fn index(&self, id: ShapeId) -> &Shape {
        &self.all[id].0
    }
}
