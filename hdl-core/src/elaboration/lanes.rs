//! Write masks. Each write cuts the word its own way, and the memory's lanes are what all the cuts leave.

use std::collections::BTreeSet;

use super::frame::{Frame, Write};
use super::raw::Raw;
use super::site::Site;
use super::tree::Tree;
use super::{coerce, ops};
use crate::ir::{Constant, ExprId, ExprKind, Statement, Type};

/// Cuts a word like `model` as `mask` does. Gives the width and the mask's bit of each part, from bit 0 up.
pub(super) fn parts(model: &Tree, mask: &Tree, site: Site) -> Result<Vec<(u32, Raw)>, String> {
    let (width, members) = (model.leaves().iter().map(|leaf| leaf.width()).sum::<u32>(), model.members().len());
    let masks = match mask {
        Tree::DontCare => return Err("a write mask cannot be `DontCare`".into()),
        Tree::Leaf(bits) => match coerce::sized(*bits, site) {
            bits if bits.is_poison() => return Ok(vec![(width, Raw::poison(Type::BOOL))]),
            bits if bits.width() == 1 => return Ok(vec![(width, bits)]),
            bits => (0..bits.width()).map(|low| Tree::Leaf(ops::slice(bits, low, Type::BOOL, site))).collect(),
        },
        Tree::Vector(masks) | Tree::Bundle(_, masks) => masks.clone(),
    };
    let count = masks.len();
    let models = match (model, mask) {
        (Tree::Bundle(..), Tree::Leaf(_) | Tree::Vector(_)) => {
            return Err("the mask of a struct or a tuple must be a `Bool`, a tuple or a struct".into());
        }
        (Tree::Leaf(_) | Tree::Vector(_), Tree::Bundle(..)) => {
            return Err("the mask of a number or an array must be a `Bool`, a number or an array".into());
        }
        (Tree::Leaf(_), _) if count > 0 && (width as usize).is_multiple_of(count) => {
            vec![Tree::zeros(Type::uint(width / count as u32)); count]
        }
        (Tree::Leaf(_), _) => return Err(format!("a mask of {count} parts does not divide {}", coerce::bits(width))),
        _ if members == count => model.members().to_vec(),
        _ => return Err(format!("the mask has {count} parts, and the data has {members}")),
    };
    let nested = models.iter().zip(&masks).map(|(model, mask)| parts(model, mask, site));
    let mut nested = nested.collect::<Result<Vec<_>, _>>()?;
    // A struct's first field is the most significant.
    if matches!(model, Tree::Bundle(..)) {
        nested.reverse();
    }
    Ok(nested.concat())
}

/// Gives each memory its lanes, and drives its masks.
pub(super) fn settle(frame: &mut Frame) {
    let writes = std::mem::take(&mut frame.writes);
    for id in frame.module.memories.keys() {
        let own = Vec::from_iter(writes.range((id, 0)..=(id, usize::MAX)).flat_map(|(_, writes)| writes));
        let memory = &mut frame.module.memories[id];
        let mut cuts = BTreeSet::from([0, memory.width()]);
        cuts.extend(own.iter().flat_map(|write| tops(write)));
        let cuts = Vec::from_iter(cuts);
        memory.lanes = cuts.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let ty = Type::uint(memory.lanes.len() as u32);
        for (number, port) in memory.ports.clone().into_iter().enumerate() {
            let Some(signal) = port.write.map(|write| write.mask) else { continue };
            let mut value = frame.expr(ExprKind::Constant(Constant::ZERO), ty);
            for write in writes.get(&(id, number)).into_iter().flatten() {
                let then = spread(frame, write, &cuts[1..]);
                value = write.overrides.map_or(then, |condition| {
                    frame.expr(ExprKind::Mux { condition, then, otherwise: value, branch: None }, ty)
                });
            }
            frame.module.signals[signal].ty = ty;
            let (sink, locator) = (frame.read(signal), frame.module.signals[signal].locator);
            frame.preamble.push(Statement::Connect { sink, value, locator });
        }
    }
}

/// The bit above each part.
fn tops(write: &Write) -> impl Iterator<Item = u32> {
    write.parts.iter().scan(0, |top, &(width, _)| {
        *top += width;
        Some(*top)
    })
}

/// The mask of a write, with a bit for the lane below each of `lane_tops`.
fn spread(frame: &mut Frame, write: &Write, lane_tops: &[u32]) -> ExprId {
    let (tops, low) = (Vec::from_iter(tops(write)), frame.expr(ExprKind::Constant(Constant::ZERO), Type::BOOL));
    let bit = |lane: &u32| write.parts.get(tops.partition_point(|top| top < lane)).map_or(low, |part| part.1);
    let bits = frame.list(lane_tops.iter().rev().map(bit).collect());
    frame.expr(ExprKind::Concat(bits), Type::uint(lane_tops.len() as u32))
}
