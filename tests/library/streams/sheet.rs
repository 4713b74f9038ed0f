//! Holds a part to what its data sheet says.

use std::collections::BTreeSet;

use super::rig::{Moves, Part, Run, Sizes, Traffic};

const ITEMS: usize = 24;

/// The items of each output, from those of each input.
type Model<'a> = &'a dyn Fn(&[Vec<u64>]) -> Vec<Vec<u64>>;

pub struct Sheet<'a> {
    pub part: Part,
    pub sizes: Sizes,
    pub model: Model<'a>,
    /// The cycles from the item that completes an output's first, to that one's leaving.
    pub latency: usize,
    /// Every combinational path, from the kind of a port that the part reads to that of one that it drives.
    pub paths: &'a [&'a str],
    pub needs_steady_input: bool,
}

fn items(ports: &[Moves]) -> Vec<Vec<u64>> {
    ports.iter().map(|moves| moves.iter().map(|&(_, item)| item).collect()).collect()
}

impl Sheet<'_> {
    #[track_caller]
    pub fn check(&self) {
        let mut run = Run::new(self.part, self.sizes);
        let mut all = run.traffic(ITEMS, (0.0, 0.0), true);
        self.check_timing(&all);
        for (stalls, steady) in [((0.1, 0.6), true), ((0.6, 0.1), true), ((0.4, 0.4), self.needs_steady_input)] {
            let Traffic { inputs, outputs } = run.traffic(ITEMS, stalls, steady);
            all.inputs.iter_mut().zip(inputs).for_each(|(all, more)| all.extend(more));
            all.outputs.iter_mut().zip(outputs).for_each(|(all, more)| all.extend(more));
        }
        assert_eq!(items(&all.outputs), (self.model)(&items(&all.inputs)), "{:?}", self.sizes);
        run.bench.run();
        assert_eq!(self.find_paths(run), self.paths.iter().map(|path| path.to_string()).collect(), "{:?}", self.sizes);
    }

    /// With no stalls, the port that moves most does so in every cycle.
    fn check_timing(&self, traffic: &Traffic) {
        let busiest = traffic.inputs.iter().chain(&traffic.outputs).max_by_key(|moves| moves.len()).unwrap();
        assert!(busiest.windows(2).all(|pair| pair[1].0 == pair[0].0 + 1), "{:?} has gaps: {busiest:?}", self.sizes);
        if let Some(first) = traffic.outputs.first() {
            let inputs = items(&traffic.inputs);
            let start = |count| Vec::from_iter(inputs.iter().map(|items| items[..count].to_vec()));
            let needed = (1..).find(|&count| !(self.model)(&start(count))[0].is_empty()).unwrap();
            assert_eq!(first[0].0, traffic.inputs[0][needed - 1].0 + self.latency, "{:?}", self.sizes);
        }
    }

    /// Changes each port that the part reads between two clock edges, in many states, and sees what follows.
    fn find_paths(&self, mut run: Run) -> BTreeSet<String> {
        let Sizes { inputs, outputs, from, to } = self.sizes;
        let ports =
            |side: &str, count, field| Vec::from_iter((0..count).map(|at| (format!("{side}_{at}_{field}"), field)));
        let bits = |count, width| if width == 0 { 0 } else { count };
        let offers = [ports("inputs", inputs, "valid"), ports("inputs", bits(inputs, from), "bits")].concat();
        let read = [offers.clone(), ports("outputs", outputs, "ready")].concat();
        let driven = [
            ports("outputs", outputs, "valid"),
            ports("outputs", bits(outputs, to), "bits"),
            ports("inputs", inputs, "ready"),
        ]
        .concat();
        let peek = |run: &Run, port: &str| run.sim.peek_path(port).unwrap().to_u64();
        let shake = |run: &mut Run, (port, field): &(String, &str)| {
            let value = if *field == "bits" { run.item() } else { (run.random.u8(..3) > 0).into() };
            run.sim.force(port, value).unwrap();
        };
        let mut paths = BTreeSet::new();
        for _ in 0..60 {
            let offered = Vec::from_iter(offers.iter().map(|(port, _)| peek(&run, port)));
            for cause in &read {
                let before = Vec::from_iter(driven.iter().map(|(port, _)| peek(&run, port)));
                shake(&mut run, cause);
                let changed = driven.iter().zip(before).filter(|((port, _), before)| peek(&run, port) != *before);
                paths.extend(changed.map(|((_, effect), _)| format!("{} to {effect}", cause.1)));
            }
            if self.needs_steady_input {
                for ((port, field), value) in offers.iter().zip(offered) {
                    run.sim.force(port, if *field == "valid" { 1 } else { value }).unwrap();
                }
            }
            run.sim.step(1);
        }
        paths
    }
}
