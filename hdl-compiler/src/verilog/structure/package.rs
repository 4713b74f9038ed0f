//! Names the types and the variants, apart from every name in any module, which would hide them.

use cranelift_entity::SecondaryMap;
use hdl_core::ir::{Constant, Type, TypeKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::shapes::{Shape, ShapeId, Shapes};
use crate::identifiers::{Identifier, Namespace};
use crate::verilog::keywords::is_reserved;

pub struct Package {
    pub name: Identifier,
    pub shapes: Shapes,
    /// Empty but for enums and structs.
    pub names: SecondaryMap<ShapeId, Identifier>,
    variants: FxHashMap<(Type, Constant), Identifier>,
}

impl Package {
    pub fn new<'a>(top: &str, shapes: Shapes, taken: impl Iterator<Item = &'a Identifier>) -> Self {
        let mut namespace = Namespace::new(is_reserved);
        taken.for_each(|name| namespace.block(name.clone()));
        for (_, shape) in shapes.iter() {
            if let Shape::Struct(it) = shape {
                it.fields.iter().for_each(|field| namespace.block(field.name.clone()));
            }
        }
        let name = namespace.invent(&format!("{top}_pkg"));
        let (mut names, mut variants) = (SecondaryMap::new(), FxHashMap::default());
        let (mut structs, mut enums) = (Stems::default(), Stems::default());
        for (id, shape) in shapes.iter() {
            match *shape {
                Shape::Struct(ref it) => {
                    names[id] = namespace.invent(&(structs.take(&it.stem, shapes.width(id)) + "_t"))
                }
                Shape::Enum(ty) if let TypeKind::Enum(enumeration) = ty.kind() => {
                    let stem = enums.take(enumeration.name.as_str(), ty.width());
                    names[id] = namespace.invent(&format!("{stem}_e"));
                    for &(variant, value) in &enumeration.variants {
                        variants.entry((ty, value)).or_insert_with(|| namespace.invent(&format!("{stem}_{variant}")));
                    }
                }
                _ => {}
            }
        }
        Self { name, shapes, names, variants }
    }

    pub fn is_empty(&self) -> bool {
        self.names.values().all(|name| name.is_empty())
    }

    pub fn variant(&self, ty: Type, value: Constant) -> Option<&str> {
        self.variants.get(&(ty, value)).map(|name| &**name)
    }
}

/// Tells apart the types that share a name: by their widths, and then by number.
#[derive(Default)]
struct Stems {
    taken: FxHashSet<String>,
    counts: FxHashMap<(String, u32), u32>,
}

impl Stems {
    fn take(&mut self, wanted: &str, width: u32) -> String {
        let mut stem = wanted.to_owned();
        while !self.taken.insert(stem.clone()) {
            let count = self.counts.entry((wanted.to_owned(), width)).or_default();
            *count += 1;
            stem = if *count == 1 { format!("{wanted}_w{width}") } else { format!("{wanted}_w{width}_{count}") };
        }
        stem
    }
}
