//! Connections. One stays whole where FIRRTL gives it the same meaning, and is otherwise stated member by member.

use std::ops::Range;

use hdl_core::ir::{BinaryOp, ExprId, ExprKind, Locator, SignalId, SignalKind, Type, TypeKind};

use super::Translator;
use super::guards::{Path, Queue, Step};
use crate::write::body::{Action, Kind, Line};
use crate::write::drivers::signal_under;
use crate::write::terms::{Op, TermId, Terms};
use crate::write::types::{has_leaf, is_flipped, members};

/// Where and how the connections to one place are stated.
#[derive(Clone)]
struct Site {
    queue: Queue,
    path: Path,
    locator: Locator,
    /// Whether each leaf needs a statement of its own.
    by_leaf: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Flow {
    Source,
    Sink,
    Duplex,
}

/// The component under a reference.
pub fn root(terms: &Terms, mut term: TermId) -> Option<TermId> {
    while matches!(terms[term].op, Op::Member(_) | Op::Element) {
        term = terms[term].operands[0];
    }
    matches!(terms[term].op, Op::Component(_)).then_some(term)
}

impl Translator<'_> {
    pub(super) fn connect(&mut self, sink: ExprId, value: ExprId, locator: Locator) {
        let ty = self.types.plain(self.module.exprs[sink].ty);
        if ty.width() == 0 {
            return;
        }
        let has_analog = has_leaf(ty, Type::is_analog);
        if has_analog {
            self.attach_leaves(sink, value, locator);
        }
        if !ty.is_passive() && !has_analog && self.connect_both_ways(sink, value, locator) {
            return;
        }
        let ways = [(sink, value, false), (value, sink, true)];
        for (driven, driver, against) in ways.into_iter().take(if ty.is_passive() { 1 } else { 2 }) {
            let (targets, driver) = (self.targets(driven, locator, false), self.value(driver));
            for (site, place, low) in targets {
                match low {
                    Some(low) => self.drive(&site, place, low..low + ty.width(), Some(driver)),
                    None => self.assign(&site, place, driver, ty, against),
                }
            }
        }
    }

    /// Returns whether one statement does.
    fn connect_both_ways(&mut self, sink: ExprId, value: ExprId, locator: Locator) -> bool {
        let ends = [sink, value].map(|end| (self.targets(end, locator, false), self.value(end)));
        let [(near, left), (far, right)] = &ends;
        let ([(site, sink, _)], [(other, source, _)]) = (&near[..], &far[..]) else { return false };
        let terms = &self.body.terms;
        let is_whole = (sink, source) == (left, right)
            && terms[*sink].ty == terms[*source].ty
            && !terms[*sink].ty.is_passive()
            && terms.is_reference(*sink)
            && terms.is_reference(*source)
            && !(site.by_leaf || other.by_leaf)
            && site.queue == other.queue
            && self.flow(*sink) != Flow::Source
            && self.flow(*source) != Flow::Sink;
        if is_whole {
            self.state(site, *sink, Some(*source), None);
        }
        is_whole
    }

    pub(super) fn invalidate(&mut self, sink: ExprId, locator: Locator) {
        let width = self.module.exprs.width(sink);
        for (site, place, low) in self.targets(sink, locator, true) {
            match low {
                Some(low) => self.drive(&site, place, low..low + width, None),
                None => self.clear(&site, place),
            }
        }
    }

    /// Drives a wire that the translation made up.
    pub(super) fn fill(&mut self, wire: TermId, value: TermId, locator: Locator) {
        let site = Site { queue: Queue::Setup, path: Path::default(), locator, by_leaf: false };
        self.assign(&site, wire, value, self.body.terms[wire].ty, false);
    }

    pub(super) fn connect_late_resets(&mut self) {
        for (id, [register, condition, value]) in std::mem::take(&mut self.late_resets) {
            let locator = self.module.signals[id].locator;
            self.guards.open(condition, locator);
            let path = self.guards.path(&mut self.body.terms, 0);
            let site = Site { queue: Queue::Outside(0), path, locator, by_leaf: self.sliced.contains(id) };
            self.assign(&site, register, value, self.body.terms[register].ty, false);
            self.guards.close();
            self.settle();
        }
    }

    /// FIRRTL wants a driver even for no bits.
    pub(super) fn excuse_empty_leaves(&mut self, place: TermId) {
        let ty = self.body.terms[place].ty;
        if !has_leaf(ty, |leaf| leaf.width() == 0 && !leaf.is_analog()) {
            return;
        }
        if ty.width() > 0 {
            for (position, ..) in members(ty) {
                let member = self.body.terms.member(place, position);
                self.excuse_empty_leaves(member);
            }
        } else if (self.flow(place) != Flow::Source || !ty.is_passive())
            && let Some(Op::Component(id)) = root(&self.body.terms, place).map(|root| self.body.terms[root].op)
        {
            self.body.components[id].empty.push(place);
        }
    }

    pub(super) fn attach(&mut self, nets: Vec<TermId>, locator: Locator) {
        if nets.first().is_some_and(|&net| self.body.terms.width(net) > 0) {
            self.guards.push_unguarded(Action::Attach, nets, locator);
        }
    }

    fn attach_leaves(&mut self, sink: ExprId, value: ExprId, locator: Locator) {
        let [near, far] = [sink, value].map(|end| {
            let mut leaves = Vec::new();
            self.places(end, false).into_iter().for_each(|(_, place)| self.body.terms.leaves(place, &mut leaves));
            leaves
        });
        for (near, far) in near.into_iter().zip(far) {
            if self.body.terms[near].ty.is_analog() {
                self.attach(vec![near, far], locator);
            }
        }
    }

    /// Each place that a sink may be, with the lowest bit if a slice of it is meant.
    fn targets(&mut self, sink: ExprId, locator: Locator, invalidates: bool) -> Vec<(Site, TermId, Option<u32>)> {
        let Some(signal) = signal_under(self.module, sink) else { return Vec::new() };
        let (whole, low) = match self.module.exprs[sink].kind {
            ExprKind::Slice { value, low } => (value, Some(low)),
            _ => (sink, None),
        };
        let (outside, by_leaf) = (self.guards.outside(signal), self.sliced.contains(signal));
        let path = self.guards.path(&mut self.body.terms, outside);
        if path.is_joined {
            self.start_invalid(signal);
        }
        let targets = self.places(whole, by_leaf || invalidates).into_iter().map(|(condition, place)| {
            let guard = condition.map(|condition| self.guards.guard(condition, locator));
            let path = guard.map_or(path.clone(), |guard| self.guards.under(&mut self.body.terms, &path, guard));
            (Site { queue: Queue::Outside(outside), path, locator, by_leaf }, place, low)
        });
        targets.collect()
    }

    fn start_invalid(&mut self, signal: SignalId) {
        if !matches!(self.module.signals[signal].kind, SignalKind::Register(_)) && self.defaulted.insert(signal) {
            let (by_leaf, place) = (self.sliced.contains(signal), self.signal(signal));
            self.clear(&Site { queue: Queue::Start, path: Path::default(), locator: Locator::UNKNOWN, by_leaf }, place);
        }
    }

    /// The references that a sink may be, each with the condition on which it is. None is for an index out of range.
    /// Neither a slice nor `invalidate` can have a signal for an index, so those ask for static ones.
    pub(super) fn places(&mut self, sink: ExprId, is_static: bool) -> Vec<(Option<TermId>, TermId)> {
        let expr = self.module.exprs[sink];
        let mut places = match expr.kind {
            ExprKind::Signal(signal) => vec![(None, self.signal(signal))],
            ExprKind::Member(whole, position) => {
                let wholes = self.places(whole, is_static).into_iter();
                wholes.map(|(condition, whole)| (condition, self.body.terms.member(whole, position))).collect()
            }
            ExprKind::Element { vector, index } => {
                let (vectors, index) = (self.places(vector, is_static), self.unsigned(index));
                vectors.into_iter().flat_map(|vector| self.elements(vector, index, is_static)).collect()
            }
            _ => Vec::new(),
        };
        let ty = self.types.plain(expr.ty);
        places.iter_mut().for_each(|(_, place)| *place = self.body.terms.reshape(*place, ty));
        places
    }

    fn elements(
        &mut self,
        (outer, vector): (Option<TermId>, TermId),
        index: TermId,
        is_static: bool,
    ) -> Vec<(Option<TermId>, TermId)> {
        let terms = &mut self.body.terms;
        let TypeKind::Vector(element, length) = terms[vector].ty.kind() else { return Vec::new() };
        if let Some(fixed) = terms.constant(index) {
            let position = fixed.to_u64().filter(|&position| position < length.into());
            return Vec::from_iter(position.map(|position| (outer, terms.member(vector, position as u32))));
        }
        if length > 1 && !is_static && terms.is_reference(vector) {
            return vec![(outer, terms.add(Op::Element, &[vector, index], element))];
        }
        let reach = 1u32.checked_shl(terms.width(index)).unwrap_or(u32::MAX);
        let element = |position: u32| {
            let label = terms.number(position.into(), terms.width(index));
            let chosen = terms.binary(BinaryOp::Eq, index, label);
            let condition = outer.map_or(chosen, |outer| terms.primitive("and", &[outer, chosen], Type::BOOL));
            (Some(condition), terms.member(vector, position))
        };
        (0..length.min(reach)).map(element).collect()
    }

    /// Drives the leaves under an even number of the flips of `ty`, or with `against` those under an odd number.
    fn assign(&mut self, site: &Site, place: TermId, value: TermId, ty: Type, against: bool) {
        if ty.width() == 0 || ty.is_analog() || (against && ty.is_passive()) {
            return;
        }
        if ty.is_ground() {
            return self.drive(site, place, 0..ty.width(), Some(value));
        }
        let terms = &mut self.body.terms;
        if !site.by_leaf
            && ty.is_passive()
            && terms[place].ty.is_passive()
            && terms[place].ty == terms[value].ty
            && terms.is_reference(place)
            && terms[value].op != Op::Group
            && !has_leaf(ty, Type::is_analog)
        {
            return self.state(site, place, Some(value), None);
        }
        let ends = [place, value].map(|end| terms.reshape(end, ty));
        for (position, ty, flipped) in members(ty) {
            let [place, value] = ends.map(|end| self.body.terms.member(end, position));
            self.assign(site, place, value, ty, against != flipped);
        }
    }

    fn clear(&mut self, site: &Site, place: TermId) {
        let ty = self.body.terms[place].ty;
        if ty.width() == 0 || ty.is_analog() || (ty.is_passive() && self.flow(place) == Flow::Source) {
            return;
        }
        if ty.is_ground() {
            return self.drive(site, place, 0..ty.width(), None);
        }
        if !site.by_leaf && self.body.terms.is_reference(place) {
            return self.state(site, place, None, None);
        }
        for (position, ..) in members(ty) {
            let member = self.body.terms.member(place, position);
            self.clear(site, member);
        }
    }

    /// Drives or invalidates bits of a ground place. That of a memory's word is a concatenation of its lanes.
    fn drive(&mut self, site: &Site, place: TermId, bits: Range<u32>, value: Option<TermId>) {
        let ty = self.body.terms[place].ty;
        if bits.is_empty() || self.flow(place) == Flow::Source {
            return;
        }
        if self.body.terms[place].op != Op::Cat {
            let part = Some(bits).filter(|bits| bits.len() < ty.width() as usize);
            let value = value.map(|value| if part.is_some() { value } else { self.body.terms.cast(value, ty) });
            return self.state(site, place, value, part);
        }
        let mut low = 0;
        for &lane in self.body.terms[place].operands.clone().iter().rev() {
            let high = low + self.body.terms.width(lane);
            let (start, end) = (bits.start.max(low), bits.end.min(high));
            if start < end {
                let value = value.map(|value| self.body.terms.bits(value, start - bits.start, end - start));
                self.drive(site, lane, start - low..end - low, value);
            }
            low = high;
        }
    }

    fn state(&mut self, site: &Site, place: TermId, value: Option<TermId>, bits: Option<Range<u32>>) {
        let action = if value.is_some() { Action::Connect } else { Action::Invalidate };
        let line = Line { action, operands: [place].into_iter().chain(value).collect(), locator: site.locator };
        self.guards.push(site.queue, Step { path: site.path.clone(), line, bits });
    }

    fn flow(&self, place: TermId) -> Flow {
        let term = &self.body.terms[place];
        match term.op {
            Op::Component(id) => match self.body.components[id].kind {
                Kind::Output => Flow::Sink,
                Kind::Wire | Kind::Register => Flow::Duplex,
                _ => Flow::Source,
            },
            Op::Member(position) if is_flipped(self.body.terms[term.operands[0]].ty, position) => {
                match self.flow(term.operands[0]) {
                    Flow::Source => Flow::Sink,
                    Flow::Sink => Flow::Source,
                    Flow::Duplex => Flow::Duplex,
                }
            }
            Op::Member(_) | Op::Element | Op::Cat => self.flow(term.operands[0]),
            Op::Group => Flow::Duplex,
            _ => Flow::Source,
        }
    }
}
