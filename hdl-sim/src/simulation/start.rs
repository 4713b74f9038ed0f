//! From a circuit to its state at time 0.

use cranelift_entity::EntityRef;
use hdl_compiler::passes;
use hdl_core::ir::{Circuit, Form, Signal, SignalKind, Type};
use hdl_core::report::Result;

use super::{Simulation, random_words};
use crate::clocks::Clock;
use crate::engine::{Machine, schedule};
use crate::history::{History, Row};
use crate::netlist::hierarchy::Hierarchy;
use crate::netlist::place::Place;
use crate::netlist::{Request, flatten};
use crate::options::SimOptions;
use crate::outside::Outside;
use crate::{paths, resets};

impl Simulation {
    /// The resets of `circuit` are its asynchronous ones and an input called `reset`.
    pub fn new(circuit: Circuit, options: &SimOptions) -> Result<Self> {
        let lowering = passes::PipelineOptions::default().optimise(options.optimise);
        let circuit = if circuit.form == Form::Low { circuit } else { passes::compile(circuit, &lowering)? };
        let hierarchy = Hierarchy::new(circuit)?;
        let (outside, seed) = (Outside::new(&hierarchy, options)?, options.choose_seed()?);
        let top = hierarchy.module(0);
        let inputs = || top.ports.iter().enumerate().filter(|(_, port)| top.signals[**port].kind == SignalKind::Input);
        let is_called = |signal: Signal, name: &str| signal.name.is_some_and(|it| it.as_str() == name);
        let mut clocks = Vec::from_iter(inputs().filter(|(_, port)| top.signals[**port].ty == Type::CLOCK));
        clocks.sort_by_key(|(_, port)| !is_called(top.signals[**port], "clock"));
        let mut clocks =
            Vec::from_iter(clocks.iter().map(|&(at, &port)| Clock::new(Some((at, hierarchy.slot(0, port))))));
        clocks.extend(clocks.is_empty().then(|| Clock::new(None)));
        let resets = resets::conventional(top);

        let places =
            if options.optimise { top.ports.iter().map(|&port| (0, port)).collect() } else { named(&hierarchy) };
        let observed = places.iter().copied().zip(0..).collect();
        let request = Request { observed: places, forced: Vec::new() };
        let machine =
            Machine::new(schedule(flatten(&hierarchy, &request), &hierarchy.memories), hierarchy.memory_words, options);
        let (random, history) = (fastrand::Rng::with_seed(seed), History::default());
        let mut this = Self {
            hierarchy,
            request,
            observed,
            machine,
            outside,
            clocks,
            resets,
            time: 0,
            seed,
            random,
            history,
            wave: None,
        };
        if options.random_state {
            this.scramble();
        }
        this.set_parameters();
        this.fill_memories()?;
        this.settle()?;
        Ok(this)
    }

    /// Remembers the last cycles of the ports, for text waveforms.
    pub(crate) fn keep_history(&mut self) {
        let top = self.hierarchy.module(0);
        for (observed, named) in paths::named(top).into_iter().take(top.ports.len()).enumerate() {
            let ty = top.signals[named.signal].ty;
            self.history.rows.extend((ty != Type::CLOCK).then(|| Row { name: named.path(), ty, observed }));
        }
        self.history.locate(self.machine.observed());
    }

    fn set_parameters(&mut self) {
        for position in 0..self.hierarchy.module(0).ports.len() {
            if let Some(default) = self.port(position).parameter() {
                self.drive(position, &default.to_biguint().to_u64_digits());
            }
        }
    }

    fn scramble(&mut self) {
        for instance in 0..self.hierarchy.instances.len() as u32 {
            let module = self.hierarchy.module(instance);
            let state = self.hierarchy.outline(instance).state.iter();
            for &(signal, width) in
                state.filter(|it| !matches!(module.signals[it.0].kind, SignalKind::Input | SignalKind::Output))
            {
                for (word, slot) in random_words(&mut self.random, width).zip(self.hierarchy.slot(instance, signal)..) {
                    self.machine.store(slot, word);
                }
            }
        }
        for (memory, number) in self.hierarchy.memories.iter().zip(0..) {
            let width = self.hierarchy.module(memory.instance).memories[memory.source].width();
            for entry in self.machine.memory_mut(number).chunks_mut(memory.stride) {
                entry.iter_mut().zip(random_words(&mut self.random, width)).for_each(|(word, random)| *word = random);
            }
        }
    }
}

/// Every named signal of every instance.
fn named(hierarchy: &Hierarchy) -> Vec<Place> {
    let named = Vec::from_iter(hierarchy.circuit.modules.values().map(paths::named));
    let instances = hierarchy.instances.iter().zip(0..);
    instances.flat_map(|(it, index)| named[it.module.index()].iter().map(move |named| (index, named.signal))).collect()
}
