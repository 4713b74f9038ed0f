//! Yosys proves that optimisation changes nothing that a part of the library does.
//!
//! Registers and words of memory are paired by name and cut open. The solver then shows that, in every state and for
//! every input, both sides give the same outputs, next values, clocks and resets. By induction, two that start alike
//! agree for ever, under any clocks. Where the optimiser has removed a register that is always 0, the solver
//! does that induction itself. No proof is bounded.

use std::process::Command;
use std::rc::Rc;

use hdl::bus::{Apb, AxiLite, RegisterFile};
use hdl::crossing::{Crossing, Synchroniser, synchronise, synchronise_reset};
use hdl::logic::*;
use hdl::pipeline::{Pipeline, PipelineOptions, elaborate, to_verilog_with};
use hdl::prelude::*;
use hdl::stream;
use hdl::uart::{Parity, Receiver, Transmitter};

use crate::crossings::rig::{Body, Top};
use crate::crossings::{pulsed, queued};
use crate::interfaces::designs::Peripheral;
use crate::logic::output::{Stateful, Stateless};
use crate::streams::rig::{Part, Rig, Sizes};

/// The Verilog of one design, without optimisation and with it.
#[derive(Clone)]
struct Pair {
    top: String,
    plain: String,
    optimised: String,
    /// How many registers only ever take 0, and so are gone from `optimised`. The proof starts them at 0.
    removed: usize,
}

impl Pair {
    fn of<M>(top: impl FnOnce() -> M) -> Self {
        let circuit = elaborate(top).unwrap();
        let [plain, optimised] = [false, true].map(|optimise| {
            let options = PipelineOptions::default().optimise(optimise);
            let low = Pipeline::with_options(&options).run(circuit.clone()).unwrap().circuit;
            to_verilog_with(&low, &hdl::OutputOptions::default().locators(false)).unwrap().to_string()
        });
        Self { top: circuit.modules[circuit.top].name.to_string(), plain, optimised, removed: 0 }
    }

    #[track_caller]
    fn prove(&self) {
        assert!(self.is_equivalent(), "{}\ndiffers from\n\n{}", self.plain, self.optimised);
    }

    /// Anything but a proof or a counterexample is a panic.
    fn is_equivalent(&self) -> bool {
        let (folder, top) = (tempfile::tempdir().unwrap(), &self.top);
        let mut script = String::new();
        for (side, text) in [("plain", &self.plain), ("optimised", &self.optimised)] {
            std::fs::write(folder.path().join(side), text).unwrap();
            script += &format!(
                "read_verilog {side}; hierarchy -check -top {top}; proc; flatten; memory_collect; memory_map; opt_clean
                rename {top} {side}; design -stash {side}\n"
            );
        }
        let removed = self.removed;
        script += &format!(
            "design -copy-from plain plain; design -copy-from optimised optimised
            expose -shared -evert-dff plain optimised; opt_clean
            select -assert-none optimised/t:*ff* t:*latch* t:*mem*; select -assert-count {removed} plain/t:*ff*
            miter -equiv -flatten plain optimised both; hierarchy -top both; opt_merge; opt_clean
            sat -tempinduct -maxsteps 4 -set-init-zero -enable_undef -set-def-inputs -prove trigger 0 both\n"
        );
        std::fs::write(folder.path().join("prove.ys"), script).unwrap();
        let output = Command::new("yosys").arg("prove.ys").current_dir(&folder).output().expect("yosys");
        let log = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
        let [proved, refuted] = ["Induction step proven: SUCCESS!", "model found for base case: FAIL!"]
            .map(|verdict| log.contains(verdict));
        assert!(output.status.success() && proved != refuted, "{log}\n{}\n{}", self.plain, self.optimised);
        proved
    }
}

#[track_caller]
fn prove<M>(top: impl FnOnce() -> M) {
    Pair::of(top).prove();
}

fn prove_queue<const DEPTH: usize>(features: &[u8]) {
    for features in features {
        let [pipe, flow, flushable, block_ram] = [1, 2, 4, 8].map(|bit| features & bit != 0);
        let builder = || Queue::<UInt<3>, DEPTH>::builder().pipe(pipe).flow(flow);
        prove(|| builder().flushable(flushable).block_ram(block_ram).instantiate());
    }
}

#[test]
#[ignore = "needs yosys"]
fn queues() {
    prove_queue::<0>(&[0, 15]);
    prove_queue::<1>(&[0, 3, 12]);
    prove_queue::<3>(&Vec::from_iter(0..16));
    prove_queue::<4>(&[0, 7, 8, 15]);
}

fn prove_arbiters<const N: usize>() {
    for locking in [false, true] {
        prove(|| Arbiter::<UInt<3>, N>::builder().locking(locking).instantiate());
        prove(|| RoundRobinArbiter::<UInt<3>, N>::builder().locking(locking).instantiate());
    }
}

#[test]
#[ignore = "needs yosys"]
fn arbiters() {
    prove_arbiters::<1>();
    prove_arbiters::<3>();
    prove_arbiters::<4>();
}

#[test]
#[ignore = "needs yosys"]
fn counters() {
    prove(Counter::<1>::new);
    prove(Counter::<5>::new);
    prove(Counter::<8>::new);
}

#[module]
struct Sampled {
    items: Input<Valid<UInt<4>>>,
    late: Output<Valid<UInt<4>>>,
}

impl Module for Sampled {
    fn build(&self) {
        self.late.set(self.items.filter(|x| x[0]).map(|x| !x).delay(2));
    }
}

#[test]
#[ignore = "needs yosys"]
fn streams() {
    let one = Sizes { inputs: 1, outputs: 1, from: 4, to: 4 };
    let parts: [(Part, Sizes); _] = [
        (|it, _| vec![it[0].map(|x| !x).filter(|x| x[0])], one),
        (|it, _| vec![it[0].register_slice()], one),
        (|it, _| vec![it[0].skid_buffer()], one),
        (|it, _| vec![queue(it[0], 3)], one),
        (|it, _| stream::fork(it[0], 3).to_vec(), Sizes { outputs: 3, ..one }),
        (|it, _| stream::demultiplex(it[0], 3, |x| x.bits(1, 0)).to_vec(), Sizes { outputs: 3, ..one }),
        (|it, _| vec![stream::join(it.to_vec()).map(|row| row.pack())], Sizes { inputs: 3, to: 12, ..one }),
        (|it, _| vec![it[0].join(it[1]).map(|pair| pair.pack().fit())], Sizes { inputs: 2, to: 8, ..one }),
        (|it, _| vec![it[0].change_width::<UInt<1>>().map(|x| x.fit())], Sizes { to: 1, ..one }),
        (|it, _| vec![it[0].change_width::<UInt<3>>().map(|x| x.fit())], Sizes { to: 3, ..one }),
        (|it, _| vec![it[0].change_width::<UInt<12>>().map(|x| x.fit())], Sizes { to: 12, ..one }),
    ];
    parts.into_iter().for_each(|(part, sizes)| prove(|| Rig::new(part, sizes)));
    prove(Sampled::new);
}

#[hardware]
fn level_after_reset([from, to]: [Domain; 2], [level, _]: [UInt<16>; 2]) -> [UInt<16>; 2] {
    let steady = from.scope(|| reg_next(level[0], false));
    [0.into(), synchronise_reset(to, 2).scope(|| synchronise(steady)) as UInt<16>]
}

#[test]
#[ignore = "needs yosys"]
fn crossings() {
    prove(|| Synchroniser::builder().stages(3).reset_value(true).instantiate());
    let mut bodies: Vec<Body> =
        vec![Rc::new(level_after_reset), Rc::new(|[from, to], [send, _]| pulsed(Crossing::new(from, to), send))];
    for depth in [1, 3, 4] {
        bodies.push(Rc::new(move |[from, to], inputs| queued(Crossing::new(from, to), depth, inputs)));
    }
    for body in bodies {
        [[0, 7], [6, 1]].into_iter().for_each(|styles| prove(|| Top::new(body.clone(), styles)));
    }
}

/// The parts of `hdl::logic` that `Stateless` and `Stateful` leave out.
#[module]
struct OtherLogic {
    x: Input<UInt<5>>,
    amount: Input<UInt<3>>,
    enable: Input<Bool>,
    counts: Output<[UInt<3>; 4]>,
    words: Output<[UInt<5>; 6]>,
    taps: Output<[UInt<5>; 3]>,
    edges: Output<[Bool; 2]>,
}

#[hardware]
impl Module for OtherLogic {
    fn build(&self) {
        let Self { x, amount, enable, .. } = *self;
        self.counts.set([x.count_zeros(), x.trailing_zeros(), x.leading_ones(), x.trailing_ones()]);
        self.words[0].set(to_gray(x));
        self.words[1].set(x.rotate_left(amount));
        self.words[2].set(rotate_down([x, !x, to_gray(x)], amount)[0]);
        self.words[3].set(Lfsr::new(h!("5'05")).seed(3).steps(2).generate(enable));
        self.words[4].set(Lfsr::new(h!("5'05")).next(x));
        self.words[5].set(Crc::new(h!("5'05")).init(31).reflect_in(true).reflect_out(true).xor_out(31).checksum(x));
        self.taps.set(shift_taps(x, 2, enable, 1));
        self.edges.set([fell(enable, true), changed(x, 0)]);
    }
}

#[test]
#[ignore = "needs yosys"]
fn logic() {
    prove(Stateless::new);
    prove(Stateful::new);
    prove(OtherLogic::new);
}

#[test]
#[ignore = "needs yosys"]
fn serial_ports() {
    for (cycles, parity, stop_bits) in [(3, Parity::None, 1), (4, Parity::Even, 2), (5, Parity::Odd, 1)] {
        prove(|| Transmitter::builder(cycles).parity(parity).stop_bits(stop_bits).instantiate());
        let receiver = Pair::of(|| Receiver::builder(cycles).parity(parity).instantiate());
        Pair { removed: (parity == Parity::None).into(), ..receiver }.prove();
    }
    Pair { removed: 1, ..Pair::of(|| Transmitter::new(1)) }.prove();
}

#[module]
struct Strobes {
    bus: Input<AxiLite<2, 8>>,
    strobes: Output<[Bool; 2]>,
}

impl Module for Strobes {
    fn build(&self) {
        let registers = RegisterFile::new(self.bus);
        self.strobes.set([registers.at(1).read_strobe(), registers.at(2).write_strobe()]);
    }
}

#[test]
#[ignore = "needs yosys"]
fn buses() {
    prove(Peripheral::<AxiLite<6, 32>>::new);
    prove(Peripheral::<Apb<6, 32>>::new);
    Pair { removed: 1, ..Pair::of(Strobes::new) }.prove();
}

#[test]
#[ignore = "needs yosys"]
fn planted_differences_are_refuted() {
    let queue = Pair::of(|| Queue::<UInt<3>, 3>::builder().block_ram(true).instantiate());
    let crossing = Pair::of(|| Top::new(Rc::new(level_after_reset), [0, 0]));
    let strobes = Pair { removed: 1, ..Pair::of(Strobes::new) };
    for (pair, right, wrong) in [
        (&queue, "tail == 2'd2", "tail == 2'd1"),
        (&queue, "lapped <= 1'b0", "lapped <= 1'b1"),
        (&queue, "<= enq_bits", "<= enq_bits & 3'd6"),
        (&queue, "slots[tail]", "slots[head]"),
        (&queue, "assign enq_ready = ", "assign enq_ready = deq_ready | "),
        (&queue, "posedge clock", "negedge clock"),
        (&crossing, "clocks[0]", "clocks[1]"),
        (&crossing, "<= 1'b1", "<= 1'b0"),
        (&crossing, ".source  (", ".source  (!"),
        (&strobes, "bus_rdata = 8'd0", "bus_rdata = 8'd1"),
    ] {
        assert!(pair.optimised.contains(right), "no `{right}` in\n{}", pair.optimised);
        let planted = Pair { optimised: pair.optimised.replacen(right, wrong, 1), ..pair.clone() };
        assert!(!planted.is_equivalent(), "`{wrong}` went unnoticed");
    }
}
