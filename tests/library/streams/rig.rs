//! Gives a part ports, and traffic.

use fastrand::Rng;
use hdl::prelude::*;

use crate::bench::Bench;

pub type Stream = Decoupled<DynUInt>;
pub type Part = fn(&[Stream], Sizes) -> Vec<Stream>;

#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    pub inputs: usize,
    pub outputs: usize,
    pub from: usize,
    pub to: usize,
}

#[module]
pub struct Rig {
    part: Param<Part>,
    sizes: Param<Sizes>,
    inputs: Input<[Decoupled<UInt<{ sizes.from }>>; sizes.inputs]>,
    outputs: Output<[Decoupled<UInt<{ sizes.to }>>; sizes.outputs]>,
}

impl Module for Rig {
    fn build(&self) {
        let inputs = Vec::from_iter(self.inputs.iter().map(|input| input.map(|bits| bits.fit::<DynUInt>())));
        for (port, output) in self.outputs.iter().zip((self.part)(&inputs, self.sizes)) {
            (port.valid, output.ready).set((output.valid, port.ready));
            port.bits.set(output.bits);
        }
    }
}

/// What moved through one port: each item with its cycle.
pub type Moves = Vec<(usize, u64)>;

pub struct Traffic {
    pub inputs: Vec<Moves>,
    pub outputs: Vec<Moves>,
}

/// Whatever a test reads from the simulator, Icarus must show too.
pub struct Run {
    pub sim: Simulator,
    pub bench: Bench,
    pub sizes: Sizes,
    pub random: Rng,
}

impl Run {
    pub fn new(part: Part, sizes: Sizes) -> Self {
        let top = || Rig::new(part, sizes);
        let (sim, bench) = (Simulator::new(top).unwrap().0, Bench::new(top));
        let mut run = Self { sim, bench, sizes, random: Rng::with_seed(7) };
        run.sim.reset();
        run.bench.reset();
        run
    }

    fn exists(&self, port: &str) -> bool {
        !port.ends_with("bits") || (if port.starts_with("inputs") { self.sizes.from } else { self.sizes.to }) > 0
    }

    fn poke(&mut self, port: String, value: u64) {
        if self.exists(&port) {
            self.sim.force(&port, value).unwrap();
            self.bench.poke(&port, value);
        }
    }

    fn peek(&mut self, port: String) -> u64 {
        if !self.exists(&port) {
            return 0;
        }
        let value = self.sim.peek_path(&port).unwrap().to_u64();
        self.bench.expect(&port, value);
        value
    }

    pub fn item(&mut self) -> u64 {
        self.random.u64(..1 << self.sizes.from)
    }

    /// Offers `count` items at each input, and runs until nothing more comes. Producers and consumers stall with
    /// the odds given. An output must stay as it is until it moves. A producer that is not `steady` does not.
    pub fn traffic(&mut self, count: usize, (producers, consumers): (f64, f64), steady: bool) -> Traffic {
        let Sizes { inputs, outputs, .. } = self.sizes;
        let mut traffic = Traffic { inputs: vec![Vec::new(); inputs], outputs: vec![Vec::new(); outputs] };
        let (mut offers, mut stalled, mut idle) = (vec![None; inputs], vec![None; outputs], 0);
        for cycle in 0.. {
            assert!(cycle < 200 * count, "it hangs, with {:?}\n{}", self.sizes, self.sim.waveform());
            for (index, offer) in offers.iter_mut().enumerate() {
                let item = self.item();
                let wants = traffic.inputs[index].len() < count && self.random.f64() >= producers;
                *offer = offer.filter(|_| steady).or(wants.then_some(item));
                self.poke(format!("inputs_{index}_valid"), offer.is_some().into());
                self.poke(format!("inputs_{index}_bits"), offer.unwrap_or(item));
            }
            let ready = Vec::from_iter((0..outputs).map(|_| self.random.f64() >= consumers));
            (0..outputs).for_each(|index| self.poke(format!("outputs_{index}_ready"), ready[index].into()));
            for (index, offer) in offers.iter_mut().enumerate() {
                let ready = self.peek(format!("inputs_{index}_ready")) == 1;
                traffic.inputs[index].extend(offer.take_if(|_| ready).map(|item| (cycle, item)));
            }
            idle += usize::from(traffic.inputs.iter().all(|moves| moves.len() == count));
            for (index, stalled) in stalled.iter_mut().enumerate() {
                let valid = self.peek(format!("outputs_{index}_valid")) == 1;
                let offer = valid.then(|| self.peek(format!("outputs_{index}_bits")));
                assert!(!steady || stalled.is_none() || *stalled == offer, "not steady\n{}", self.sim.waveform());
                *stalled = offer.filter(|_| !ready[index]);
                traffic.outputs[index].extend(offer.filter(|_| ready[index]).map(|item| (cycle, item)));
                idle *= usize::from(!valid);
            }
            self.sim.step(1);
            self.bench.step();
            if idle == 4 {
                break;
            }
        }
        traffic
    }
}
