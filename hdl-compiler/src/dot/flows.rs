//! The edges of a module's picture: which part reads which, through any logic that has no name.

use std::collections::BTreeMap;

use cranelift_entity::SecondaryMap;
use hdl_core::ir::{ExprId, ExprKind, Module, Name, SignalKind, Statement};

use super::parts::{End, Part, Parts, Place};
use crate::passes::walk::{Connections, connections, signal_of};

/// Logic that reads more than this many ends, and that several read, is a junction. That keeps the edges linear.
const MOST_SOURCES: usize = 6;

/// All that runs between two ends, either way.
#[derive(Clone, Copy)]
pub struct Flow {
    pub forward: bool,
    pub back: bool,
    /// Whether more than one bit of its source is read.
    pub is_wide: bool,
    /// The way to the leaf of its source that is read, if only one is.
    pub path: Option<Name>,
}

pub type Flows = BTreeMap<(End, End), Flow>;

/// What an expression reads of one end.
#[derive(Clone, Copy)]
struct Source {
    place: Place,
    is_wide: bool,
}

struct Tracer<'a> {
    module: &'a Module,
    drivers: Connections,
    parts: &'a mut Parts,
    /// `None` for an expression with too many.
    sources: SecondaryMap<ExprId, Option<Vec<Source>>>,
    /// What reads each of those.
    readers: SecondaryMap<ExprId, Vec<Place>>,
    flows: Flows,
}

/// Adds junctions to `parts`.
pub fn trace(module: &Module, parts: &mut Parts) -> Flows {
    let (sources, readers, flows) = Default::default();
    let mut tracer = Tracer { module, drivers: connections(module), parts, sources, readers, flows };
    module.exprs.iter().for_each(|(id, _)| tracer.sources[id] = tracer.gather(id));
    for (id, signal) in &module.signals {
        let Some(place) = tracer.parts.places[id] else { continue };
        let reset = if let SignalKind::Register(id) = signal.kind { module.registers[id].reset } else { None };
        let values = tracer.drivers[id].map(|driver| driver.value).into_iter().chain(reset.map(|reset| reset.value));
        values.for_each(|value| tracer.read(value, place));
    }
    module.exprs.iter().rev().for_each(|(id, _)| tracer.pass_down(id));
    for statement in &module.body {
        let Statement::Attach { nets, .. } = *statement else { continue };
        let places = module.exprs[nets].iter().filter_map(|&net| tracer.parts.places[signal_of(&module.exprs, net)]);
        for pair in Vec::from_iter(places).windows(2) {
            let net = Flow { forward: false, back: false, is_wide: false, path: None };
            tracer.flows.entry((pair[0].end, pair[1].end)).or_insert(net);
        }
    }
    tracer.flows
}

impl Tracer<'_> {
    /// A read of a wire that is not drawn stands for its driver.
    fn operands(&self, id: ExprId) -> Vec<ExprId> {
        let mut operands = Vec::new();
        match self.module.exprs[id].kind {
            ExprKind::Signal(signal) if self.module.signals[signal].kind == SignalKind::Wire => {
                operands.extend(self.drivers[signal].map(|driver| driver.value))
            }
            _ => self.module.exprs.for_each_operand(id, |operand| operands.push(operand)),
        }
        operands
    }

    fn gather(&self, id: ExprId) -> Option<Vec<Source>> {
        if let ExprKind::Signal(signal) = self.module.exprs[id].kind
            && let Some(place) = self.parts.places[signal]
        {
            return Some(vec![Source { place, is_wide: self.module.exprs.width(id) > 1 }]);
        }
        let mut sources = Vec::<Source>::new();
        for operand in self.operands(id) {
            for new in self.sources[operand].as_ref()? {
                let key = |source: &Source| (source.place.end, source.place.is_flipped);
                match sources.iter().position(|known| key(known) == key(new)) {
                    Some(index) => {
                        sources[index].is_wide |= new.is_wide;
                        sources[index].place.path.take_if(|path| Some(*path) != new.place.path);
                    }
                    None if sources.len() == MOST_SOURCES => return None,
                    None => sources.push(*new),
                }
            }
        }
        Some(sources)
    }

    fn read(&mut self, value: ExprId, reader: Place) {
        match &self.sources[value] {
            Some(sources) => sources.iter().for_each(|&source| add(&mut self.flows, source, reader)),
            None => self.readers[value].push(reader),
        }
    }

    /// Lets the reader of an expression read its operands. All of its own readers must be known.
    fn pass_down(&mut self, id: ExprId) {
        let readers = std::mem::take(&mut self.readers[id]);
        let Some(&(mut reader)) = readers.first() else { return };
        reader.is_flipped = readers.iter().all(|other| other.is_flipped);
        if readers.iter().any(|other| other.end != reader.end) {
            let end = End { part: self.parts.parts.push(Part::Junction), port: None };
            reader = Place { end, is_flipped: false, path: None };
            let source = Source { place: reader, is_wide: self.module.exprs.width(id) > 1 };
            readers.into_iter().for_each(|other| add(&mut self.flows, source, other));
        }
        self.operands(id).into_iter().for_each(|operand| self.read(operand, reader));
    }
}

fn add(flows: &mut Flows, Source { place, is_wide }: Source, reader: Place) {
    if place.end == reader.end {
        return;
    }
    // A flipped leaf runs back along the way of its bundle, which keeps inputs on the left and outputs on the right.
    let (along, against) = ((place.end, reader.end), (reader.end, place.end));
    let back = flows.contains_key(&against) || (place.is_flipped || reader.is_flipped) && !flows.contains_key(&along);
    let new = Flow { forward: false, back: false, is_wide, path: place.path };
    let flow = flows.entry(if back { against } else { along }).or_insert(new);
    flow.forward |= !back;
    flow.back |= back;
    flow.is_wide |= is_wide;
    flow.path.take_if(|path| Some(*path) != place.path || flow.forward && flow.back);
}
