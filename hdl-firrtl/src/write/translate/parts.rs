//! FIRRTL drives only whole signals, so a sink of which slices are driven gets a wire for each part.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use hdl_core::ir::{Locator, Name, Type};

use super::guards::Step;
use super::sinks::root;
use crate::write::body::{Action, Body, Kind, Line};
use crate::write::terms::{Op, TermId};
use crate::write::types::field;

/// Lowest first.
type Parts = Vec<(Range<u32>, TermId)>;

pub fn split_sliced_sinks(body: &mut Body, steps: Vec<Step>) -> Vec<Step> {
    let mut cuts = BTreeMap::<TermId, BTreeSet<u32>>::new();
    for step in &steps {
        if let (Some(bits), Some(&sink)) = (&step.bits, step.line.operands.first()) {
            cuts.entry(sink).or_default().extend([0, bits.start, bits.end, body.terms.width(sink)]);
        }
    }
    let (mut split, mut joins) = (Vec::with_capacity(steps.len()), Vec::new());
    let cuts =
        cuts.into_iter().map(|(sink, cuts)| (sink, declare(body, sink, &Vec::from_iter(cuts), &mut split, &mut joins)));
    let parts_of = BTreeMap::from_iter(cuts);
    for step in steps {
        let is_write = matches!(step.line.action, Action::Connect | Action::Invalidate);
        let Some(parts) = step.line.operands.first().and_then(|sink| parts_of.get(sink)).filter(|_| is_write) else {
            split.push(step);
            continue;
        };
        let bits = step.bits.unwrap_or(0..u32::MAX);
        let first = parts.partition_point(|(part, _)| part.start < bits.start);
        for (part, wire) in parts[first..].iter().take_while(|(part, _)| part.end <= bits.end) {
            let value =
                step.line.operands.get(1).map(|&value| unsigned_bits(body, value, part.start - bits.start, part));
            let action = if value.is_some() { Action::Connect } else { Action::Invalidate };
            let line =
                Line { action, operands: [*wire].into_iter().chain(value).collect(), locator: step.line.locator };
            split.push(Step { path: step.path.clone(), line, bits: None });
        }
    }
    split.append(&mut joins);
    split
}

fn declare(body: &mut Body, sink: TermId, cuts: &[u32], holds: &mut Vec<Step>, joins: &mut Vec<Step>) -> Parts {
    let component = root(&body.terms, sink).and_then(|root| body.component(root));
    let is_register = component.is_some_and(|component| component.kind == Kind::Register);
    let (stem, locator) = (flat_name(body, sink), component.map_or(Locator::UNKNOWN, |component| component.locator));
    let mut parts = Parts::new();
    for part in cuts.windows(2).map(|cut| cut[0]..cut[1]) {
        let name = stem.as_ref().map(|stem| match part.len() {
            1 => Name::new(&format!("{stem}_bit_{}", part.start)),
            _ => Name::new(&format!("{stem}_bits_{}_{}", part.end - 1, part.start)),
        });
        let wire = body.declare(Kind::Wire, name, locator, &[], Type::uint(part.end - part.start));
        if is_register {
            holds.push(Step::unguarded(
                Action::Connect,
                vec![wire, unsigned_bits(body, sink, part.start, &part)],
                locator,
            ));
        }
        parts.push((part, wire));
    }
    let whole = body.terms.cat(&Vec::from_iter(parts.iter().rev().map(|&(_, wire)| wire)));
    joins.push(Step::unguarded(Action::Connect, vec![sink, body.terms.cast(whole, body.terms[sink].ty)], locator));
    parts
}

fn unsigned_bits(body: &mut Body, value: TermId, low: u32, part: &Range<u32>) -> TermId {
    let bits = body.terms.bits(value, low, part.end - part.start);
    body.terms.unsigned(bits)
}

fn flat_name(body: &Body, reference: TermId) -> Option<String> {
    let Op::Member(position) = body.terms[reference].op else {
        return Some(body.component(reference)?.name?.to_string());
    };
    let whole = body.terms[reference].operands[0];
    let step = field(body.terms[whole].ty, position).map_or(position.to_string(), |field| field.name.to_string());
    Some(format!("{}_{step}", flat_name(body, whole)?))
}
