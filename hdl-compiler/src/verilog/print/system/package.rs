//! The package, and how each type is spelt.

use std::fmt::Write;

use hdl_core::ir::{EnumType, Type, TypeKind};
use rustc_hash::FxHashSet;

use crate::text::lines::Lines;
use crate::verilog::print::printer::literal;
use crate::verilog::structure::{Package, Shape, ShapeId, Struct};

/// One long type does not push all the names of its list this far.
const MAX_COLUMN: usize = 40;

pub fn package(package: &Package) -> String {
    let mut out = Lines::new(false);
    out.push("package ").push(&package.name).push(";").end();
    out.join();
    out.indent();
    for (id, shape) in package.shapes.iter() {
        out.separate();
        match *shape {
            Shape::Struct(ref it) => structure(package, it, &mut out),
            Shape::Enum(ty) if let TypeKind::Enum(it) = ty.kind() => enumeration(package, ty, it, &mut out),
            _ => continue,
        }
        out.outdent();
        out.push("} ").push(&package.names[id]).push(";").end();
    }
    out.outdent();
    out.join();
    out.push("endpackage").end();
    out.finish()
}

fn enumeration(package: &Package, ty: Type, enumeration: &EnumType, out: &mut Lines) {
    out.push("typedef enum ").push(&bits(ty.width())).push(" {").end();
    out.indent();
    let mut seen = FxHashSet::default();
    let values = enumeration.variants.iter().map(|variant| variant.1).filter(|&value| seen.insert(value));
    let variants = Vec::from_iter(values.filter_map(|value| Some((package.variant(ty, value)?, value))));
    let column = column(variants.iter().map(|variant| variant.0));
    for (position, &(name, value)) in variants.iter().enumerate() {
        out.push(name).pad_to(column).push(" = ");
        literal(out, value, ty.width(), false, false);
        out.push(if position + 1 < variants.len() { "," } else { "" }).end();
    }
}

fn structure(package: &Package, Struct { part_of, fields, .. }: &Struct, out: &mut Lines) {
    if let Some(whole) = part_of {
        out.comment(&format!("Part of `{whole}`. The rest is unused, or declared apart."));
    }
    out.push("typedef struct packed {").end();
    out.indent();
    let types = Vec::from_iter(fields.iter().map(|field| spell(package, field.shape)));
    let column = column(types.iter().map(String::as_str));
    for (position, (field, ty)) in fields.iter().zip(&types).enumerate() {
        field.doc.into_iter().for_each(|doc| out.comment(doc.as_str()));
        if position == 1
            && field.name == "payload"
            && let Shape::Enum(tag) = package.shapes[fields[0].shape]
        {
            out.comment(&payloads(tag));
        }
        out.push(ty).pad_to(column).push(" ").push(&field.name).push(";").end();
    }
}

/// A line for each variant that has a payload, which says where its fields lie.
fn payloads(tag: Type) -> String {
    let (TypeKind::Enum(enumeration), mut text) = (tag.kind(), String::new()) else { return String::new() };
    for (&(variant, _), payload) in enumeration.variants.iter().zip(&enumeration.payloads) {
        let (TypeKind::Bundle(bundle), mut end @ 1..) = (payload.kind(), payload.width()) else { continue };
        let fields = bundle.fields.iter().filter(|field| field.ty.width() > 0).map(|field| {
            let high = end - 1;
            end -= field.ty.width();
            let name = Some(field.name.as_str()).filter(|name| !name.starts_with(|it: char| it.is_ascii_digit()));
            let bits = if high == end { format!("[{end}]") } else { format!("[{high}:{end}]") };
            name.map_or(bits.clone(), |name| format!("{name} {bits}"))
        });
        _ = writeln!(text, "{variant}: {}", Vec::from_iter(fields).join(", "));
    }
    text
}

pub(super) fn column<'a>(texts: impl Iterator<Item = &'a str>) -> usize {
    texts.map(str::len).filter(|&length| length <= MAX_COLUMN).max().unwrap_or(0)
}

fn bits(width: u32) -> String {
    if width == 1 { "logic".into() } else { format!("logic [{}:0]", width - 1) }
}

pub fn spell(package: &Package, mut shape: ShapeId) -> String {
    let mut ranges = String::new();
    let name = loop {
        match package.shapes[shape] {
            Shape::Array { element, low, length } => {
                _ = write!(ranges, "[{}:{low}]", low + length - 1);
                shape = element;
            }
            Shape::Bits(1) => break "logic",
            Shape::Bits(width) => {
                _ = write!(ranges, "[{}:0]", width - 1);
                break "logic";
            }
            Shape::Enum(_) | Shape::Struct(_) => break &package.names[shape],
        }
    };
    if ranges.is_empty() { name.into() } else { format!("{name} {ranges}") }
}
