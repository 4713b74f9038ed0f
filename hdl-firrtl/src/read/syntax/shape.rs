//! Types as they are written. Most are types of the IR already; the rest hold a probe or leave something to infer.

use std::sync::Arc;

use hdl_core::ir::{BundleType, Field, Name, Type};
use rustc_hash::FxHashMap;

#[derive(Clone)]
pub enum Shape {
    Known(Type),
    Open(Open),
    Vector(Arc<Shape>, u32),
    Bundle(Arc<[ShapeField]>),
    Probe(Arc<Shape>),
}

/// A type, and where inference keeps what it leaves open.
#[derive(Clone)]
pub struct Typed {
    pub shape: Shape,
    /// Each open leaf takes the next slot of the module. The elements of a vector share theirs.
    pub first_slot: u32,
}

/// A leaf that inference completes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Open {
    UInt,
    SInt,
    Analog,
    Reset,
}

#[derive(Clone)]
pub struct ShapeField {
    pub name: Name,
    pub flipped: bool,
    pub shape: Shape,
}

impl Shape {
    pub fn vector(element: Self, length: u32) -> Self {
        match element {
            Self::Known(element) => Self::Known(Type::vector(element, length)),
            _ => Self::Vector(Arc::new(element), length),
        }
    }

    pub fn bundle(fields: Vec<ShapeField>) -> Self {
        let known = fields.iter().map(|field| match field.shape {
            Self::Known(ty) => Some(Field::new(field.name, ty, field.flipped)),
            _ => None,
        });
        match known.collect() {
            Some(fields) => Self::Known(Type::bundle(BundleType::new(fields))),
            None => Self::Bundle(fields.into()),
        }
    }

    pub fn has_probe(&self) -> bool {
        match self {
            Self::Known(_) | Self::Open(_) => false,
            Self::Vector(element, _) => element.has_probe(),
            Self::Bundle(fields) => fields.iter().any(|field| field.shape.has_probe()),
            Self::Probe(_) => true,
        }
    }

    /// The type, with `fill` giving each open leaf in turn. A probe is a plain signal, of no bits if it is hidden.
    pub fn complete(&self, hides_probes: bool, fill: &mut dyn FnMut(Open) -> Type) -> Type {
        match self {
            &Self::Known(ty) => ty,
            &Self::Open(open) => fill(open),
            Self::Vector(element, length) => Type::vector(element.complete(hides_probes, fill), *length),
            Self::Bundle(fields) => {
                let fields = fields.iter().map(|&ShapeField { name, flipped, ref shape }| {
                    Field::new(name, shape.complete(hides_probes, fill), flipped)
                });
                Type::bundle(BundleType::new(fields.collect()))
            }
            Self::Probe(inner) => {
                let ty = inner.complete(hides_probes, fill).passive();
                if hides_probes { Type::uint(0) } else { ty }
            }
        }
    }

    /// Visits the open leaves in the order of their slots, each with the fields on the way to it.
    pub fn for_each_open(&self, path: &mut Vec<Name>, visit: &mut dyn FnMut(&[Name], Open)) {
        match self {
            Self::Known(_) => {}
            &Self::Open(open) => visit(path, open),
            Self::Vector(inner, _) | Self::Probe(inner) => inner.for_each_open(path, visit),
            Self::Bundle(fields) => {
                for field in fields.iter() {
                    path.push(field.name);
                    field.shape.for_each_open(path, visit);
                    path.pop();
                }
            }
        }
    }
}

/// Finds fields by name, without a search through every field of a large bundle each time.
#[derive(Default)]
pub struct FieldFinder(FxHashMap<usize, FxHashMap<Name, u32>>);

impl FieldFinder {
    /// `bundle` tells this list of names from all others that the finder is asked about.
    pub fn find(&mut self, bundle: usize, mut names: impl ExactSizeIterator<Item = Name>, wanted: Name) -> Option<u32> {
        const MOST_SEARCHED: usize = 128;
        if names.len() <= MOST_SEARCHED {
            return names.position(|name| name == wanted).map(|position| position as u32);
        }
        self.0.entry(bundle).or_insert_with(|| names.zip(0..).collect()).get(&wanted).copied()
    }

    pub fn find_in(&mut self, bundle: &'static BundleType, wanted: Name) -> Option<u32> {
        self.find(std::ptr::from_ref(bundle).addr(), bundle.fields.iter().map(|field| field.name), wanted)
    }
}
