//! Ways from one clock domain into another. The models count items and know nothing of Gray code.

#[path = "crossings_rig.rs"]
pub mod rig;

use std::collections::VecDeque;

use hdl::crossing::{Crossing, Synchroniser, synchronise, synchronise_reset};
use hdl::prelude::*;

use self::rig::{FROM, Rig, TO, top};
use crate::tools;

/// Half periods: equal, nearly equal, and far apart either way.
const CLOCKS: [[u64; 2]; 9] = [[1, 1], [5, 5], [10, 11], [11, 10], [2, 3], [7, 3], [1, 2], [2, 15], [15, 2]];
const DEPTHS: [usize; 12] = [1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 15, 17];
const FLAG: u16 = 1 << 15;

/// A value as the other domain sees it.
struct Delayed<T>(VecDeque<T>);

impl<T: Copy> Delayed<T> {
    fn new(stages: usize, start: T) -> Self {
        Self(vec![start; stages].into())
    }

    fn seen(&self) -> T {
        self.0[0]
    }

    fn sample(&mut self, value: T) {
        self.0.pop_front();
        self.0.push_back(value);
    }
}

#[hardware]
fn flagged(flag: Bool, bits: UInt<15>) -> UInt<16> {
    cat!(flag, bits)
}

#[hardware]
fn flag(flag: Bool) -> UInt<16> {
    flagged(flag, 0.into())
}

#[bundle]
struct Item {
    tag: UInt<3>,
    halves: [SInt<6>; 2],
}

/// The top bit of each word is its side of the handshake.
#[hardware]
pub fn queued(crossing: Crossing, depth: usize, [offer, take]: [UInt<16>; 2]) -> [UInt<16>; 2] {
    let enq: Decoupled<Item> = wire();
    (enq.valid, enq.bits).set((offer[15], Item::unpack(offer.bits(14, 0))));
    let deq = crossing.queue(enq, depth);
    deq.ready.set(take[15]);
    [flag(enq.ready), flagged(deq.valid, deq.bits.pack())]
}

fn queue_rig(seed: u64, clocks: [u64; 2], depth: usize, stages: usize) -> Rig {
    Rig::new(seed, clocks, move |[from, to], inputs| queued(Crossing::new(from, to).stages(stages), depth, inputs))
}

/// Resets the queue, and runs it until `count` items have left. `busy` is the chance that a side wants to move one.
/// Returns the cycles that each side wanted to and could not, once the first laps are over.
fn run_queue(rig: &mut Rig, depth: usize, stages: usize, busy: [f64; 2], count: usize) -> [usize; 2] {
    let (mut items, mut popped, mut waits) = (Vec::new(), 0, [0; 2]);
    let (mut pushes, mut pops) = (Delayed::new(stages, 0), Delayed::new(stages, 0));
    let codes = |rig: &Rig| {
        ["tail", "head"].map(|pointer| {
            let bit = |bit| {
                rig.sim.peek_path(&format!("deq_async_queue.{pointer}_sync_{bit}.level")).unwrap().to_u64() << bit
            };
            (0..=clog2(depth)).map(bit).sum::<u64>()
        })
    };
    rig.enter_reset();
    let (releases, mut before) = ([rig.random.usize(..30), rig.random.usize(..30)], codes(rig));
    for step in 0.. {
        let runs = releases.map(|release| step >= release);
        let wants = [FROM, TO].map(|side| runs[side] && rig.random.f64() < busy[side]);
        let item = rig.random.u16(..FLAG);
        [FROM, TO].into_iter().filter(|&side| step == releases[side]).for_each(|side| rig.set_reset(side, false));
        rig.poke(FROM, u16::from(wants[FROM]) * FLAG + item);
        rig.poke(TO, u16::from(wants[TO]) * FLAG);
        let can = [items.len() - pops.seen() < depth, pushes.seen() > popped];
        rig.expect(FROM, FLAG, u16::from(can[FROM]) * FLAG);
        if can[TO] {
            rig.expect(TO, !0, FLAG + items[popped])
        } else {
            rig.expect(TO, FLAG, 0)
        }
        if popped == count {
            break;
        }

        let ticks = rig.tick();
        let moves = [FROM, TO].map(|side| ticks[side] && wants[side] && can[side]);
        if ticks[FROM] && runs[FROM] {
            pops.sample(popped);
        }
        if ticks[TO] && runs[TO] {
            pushes.sample(items.len());
        }
        items.extend(moves[FROM].then_some(item));
        popped += usize::from(moves[TO]);
        let after = codes(rig);
        for side in [FROM, TO] {
            assert_eq!((before[side] ^ after[side]).count_ones(), u32::from(moves[side]), "depth {depth}");
            waits[side] += usize::from(popped > 2 * depth && ticks[side] && wants[side] && !can[side]);
        }
        before = after;
    }
    waits
}

/// The second run starts with a reset of a queue that is in use.
fn queue_case(seed: u64) -> Rig {
    let (depth, stages) = (DEPTHS[seed as usize % DEPTHS.len()], 2 + usize::from(seed % 5 == 4));
    let mut rig = queue_rig(seed, CLOCKS[(seed + seed / 12) as usize % CLOCKS.len()], depth, stages);
    for busy in [[0.9, 0.4], [0.5, 0.9]] {
        run_queue(&mut rig, depth, stages, busy, 2 * depth + 9);
    }
    rig
}

#[test]
fn a_queue_follows_its_model_and_its_pointers_change_in_one_bit() {
    (0..64).for_each(|seed| drop(queue_case(seed)));
}

#[test]
fn a_deep_enough_queue_never_holds_up_the_slower_side() {
    for (seed, clocks) in (0..).zip(CLOCKS) {
        for stages in [2, 3] {
            let depth = 2 * stages + 4;
            let waits = run_queue(&mut queue_rig(seed, clocks, depth, stages), depth, stages, [1.0; 2], 60);
            assert_eq!(waits[usize::from(clocks[TO] > clocks[FROM])], 0, "{clocks:?}");
        }
    }
    assert!(run_queue(&mut queue_rig(0, [1, 1], 4, 2), 4, 2, [1.0; 2], 60)[FROM] > 0);
}

#[hardware]
pub fn pulsed(crossing: Crossing, send: UInt<16>) -> [UInt<16>; 2] {
    let pulse = crossing.pulse(send[15]);
    [flag(pulse.ready), flag(pulse.arrived)]
}

/// Even seeds send at random, and odd ones as often as the data sheet says that `ready` can be ignored.
fn pulse_case(seed: u64) -> Rig {
    let (clocks, stages) = (CLOCKS[seed as usize % CLOCKS.len()], 2 + seed as usize % 4 / 2);
    let mut rig =
        Rig::new(seed, clocks, move |[from, to], [send, _]| pulsed(Crossing::new(from, to).stages(stages), send));
    let spacing = ((stages as u64 + 2) * (clocks[FROM] + clocks[TO])).div_ceil(clocks[FROM]);
    let at_random = seed.is_multiple_of(2);
    let (mut sent, mut arrived, mut cycle) = (0, 0, 0);
    let (mut requests, mut answers) = (Delayed::new(stages, 0), Delayed::new(stages, 0));
    rig.enter_reset();
    [FROM, TO].into_iter().for_each(|side| rig.set_reset(side, false));
    while arrived < 8 {
        let (send, ready) = (if at_random { rig.random.bool() } else { cycle % spacing == 0 }, answers.seen() == sent);
        rig.poke(FROM, u16::from(send) * FLAG);
        rig.expect(FROM, FLAG, u16::from(ready) * FLAG);
        rig.expect(TO, FLAG, (requests.seen() - arrived) * FLAG);
        let (ticks, before) = (rig.tick(), (sent, arrived));
        if ticks[FROM] {
            assert!(ready || !send || at_random);
            answers.sample(before.1);
            (sent, cycle) = (sent + u16::from(send && ready), cycle + 1);
        }
        if ticks[TO] {
            arrived = requests.seen();
            requests.sample(before.0);
        }
    }
    rig
}

#[test]
fn each_pulse_that_is_taken_arrives_once() {
    (0..36).for_each(|seed| drop(pulse_case(seed)));
}

fn level_case(seed: u64) -> Rig {
    let (stages, reset_value) = (2 + seed as usize % 3, seed / 8 == 1);
    let mut rig = Rig::new(seed, CLOCKS[seed as usize % CLOCKS.len()], move |[from, to], [level, _]| {
        let synchroniser = to.scope(|| Synchroniser::builder().stages(stages).reset_value(reset_value).instantiate());
        synchroniser.level.set(from.scope(|| reg_next(level[15], false)));
        [0.into(), flag(synchroniser.settled)]
    });
    let (mut level, mut model) = (false, Delayed::new(stages, reset_value));
    rig.enter_reset();
    [FROM, TO].into_iter().for_each(|side| rig.set_reset(side, false));
    for _ in 0..200 {
        let next = rig.random.bool();
        rig.poke(FROM, u16::from(next) * FLAG);
        rig.expect(TO, FLAG, u16::from(model.seen()) * FLAG);
        let ticks = rig.tick();
        if ticks[TO] {
            model.sample(level);
        }
        level = if ticks[FROM] { next } else { level };
    }
    rig
}

#[test]
fn a_level_arrives_after_as_many_edges_as_stages() {
    (0..16).for_each(|seed| drop(level_case(seed)));
}

fn reset_case(seed: u64) -> Rig {
    let stages = 2 + seed as usize / 8;
    let mut rig = Rig::new(seed, [3, 2], move |[domain, _], _| {
        let synchronised = synchronise_reset(domain, stages);
        let style = |it: Domain| [it.is_falling_edge(), it.is_asynchronous(), it.is_active_low()];
        assert_eq!(style(synchronised), style(domain));
        [flag(synchronised.in_reset()), 0.into()]
    });
    for _ in 0..30 {
        // The source acts between two edges, and is interrupted again after any number of them.
        rig.set_reset(FROM, true);
        rig.expect(FROM, FLAG, FLAG);
        (0..rig.random.usize(..3) * 4).for_each(|_| _ = rig.tick());
        rig.set_reset(FROM, false);
        let mut edges = 0;
        for _ in 0..rig.random.usize(1..30) {
            rig.expect(FROM, FLAG, u16::from(edges < stages) * FLAG);
            edges += usize::from(rig.tick()[FROM]);
        }
    }
    rig
}

#[test]
fn a_reset_starts_at_once_and_ends_at_an_edge() {
    (0..16).for_each(|seed| drop(reset_case(seed)));
}

#[test]
#[ignore = "needs iverilog"]
fn icarus_agrees_from_an_unknown_state() {
    (0..24).for_each(|seed| queue_case(seed).replay_under_icarus());
    for case in [pulse_case, level_case, reset_case] {
        (4..12).for_each(|seed| case(seed).replay_under_icarus());
    }
}

#[test]
fn a_reset_may_come_from_a_register_of_another_domain() {
    let design = |synchronises: bool| {
        hdl::verilog(top(move |[from, to], [request, level]| {
            let to = to.without_reset().reset(from.scope(|| reg_next(request[0], true)));
            let to = if synchronises { synchronise_reset(to, 2) } else { to };
            [0.into(), to.scope(|| reg_next(level, 0))]
        }))
    };
    assert!(design(true).is_ok() && design(false).is_err());
}

#[test]
fn equal_synchronisers_are_not_merged_and_need_no_reset() {
    let verilog = hdl::verilog(top(|[_, to], [level, _]| {
        to.without_reset().scope(|| [FROM, TO].map(|_| flag(synchronise(level[0]))))
    }))
    .unwrap();
    assert_eq!(verilog.matches("\n  Synchroniser").count(), 2, "{verilog}");
    assert_eq!(verilog.matches("(* ASYNC_REG = \"TRUE\" *)\n  reg stage_").count(), 2, "{verilog}");
}

/// Has a register at each port. That of the port `misplaced`, if there is one, is in the other domain.
#[hardware]
fn registered(misplaced: usize, domains: [Domain; 2], inputs: [UInt<16>; 2]) -> [UInt<16>; 2] {
    let at = |port: usize, side: usize, value: UInt<16>| {
        domains[side ^ usize::from(port == misplaced)].scope(|| reg_next(value, 0))
    };
    let crossing = Crossing::new(domains[FROM], domains[TO]);
    let enq: Decoupled<UInt<16>> = wire();
    (enq.valid, enq.bits).set((at(0, FROM, inputs[FROM])[0], at(1, FROM, inputs[FROM])));
    let deq = crossing.queue(enq, 5);
    deq.ready.set(at(2, TO, inputs[TO])[0]);
    let pulse = crossing.pulse(at(3, FROM, inputs[FROM])[1]);
    let level = domains[TO].scope(|| synchronise(domains[FROM].scope(|| reg_next(inputs[FROM][2], false))));
    let from = at(4, FROM, flag(enq.ready)) + at(5, FROM, flag(pulse.ready));
    let to = at(6, TO, flag(deq.valid)) + at(7, TO, deq.bits) + at(8, TO, flag(pulse.arrived)) + at(9, TO, flag(level));
    [from, to]
}

#[test]
fn every_port_is_held_to_its_own_domain() {
    let design = |misplaced| hdl::verilog(top(move |domains, inputs| registered(misplaced, domains, inputs)));
    for misplaced in 0..10 {
        let error = design(misplaced).unwrap_err().to_string();
        assert!(error.contains("in another clock domain"), "{misplaced}: {error}");
    }
    let verilog = design(10).unwrap();
    assert!(verilog.contains("negedge deq_reset_n"), "{verilog}");
}

#[test]
#[ignore = "needs yosys and verilator"]
fn what_crosses_comes_straight_from_a_register() {
    let folder = tempfile::tempdir().unwrap();
    let verilog = hdl::verilog(top(|domains, inputs| registered(10, domains, inputs))).unwrap();
    std::fs::write(folder.path().join("all.v"), &verilog).unwrap();
    // Two pointers of 4 bits, a request, its answer and a level.
    let script = "read_verilog all.v; hierarchy -top Top; proc; flatten; opt; simplemap; opt_clean
        select -set first w:*.stage_0 %ci1:+[Q] t:* %i; select -assert-count 11 @first
        select -set sources @first %ci1:+[D] w:* %i %ci1:+[Q,Y] t:* %i; select -assert-count 11 @sources
        select -assert-none @sources t:$_*DFF* %d";
    tools::run(&folder, "yosys", &["-q", "-p", &script.replace('\n', ";")]);
    tools::run(&folder, "verilator", &["--lint-only", "-Wall", "-Wno-DECLFILENAME", "-Wno-UNUSEDSIGNAL", "all.v"]);
}

#[test]
#[ignore = "needs yosys"]
fn a_large_queue_is_block_ram() {
    let folder = tempfile::tempdir().unwrap();
    let verilog = hdl::verilog(top(|[from, to], inputs| queued(Crossing::new(from, to), 200, inputs))).unwrap();
    std::fs::write(folder.path().join("all.v"), &verilog).unwrap();
    let script = "read_verilog all.v; synth_ice40 -top Top -run :map_ffram; select -assert-count 1 t:SB_RAM40_4K";
    tools::run(&folder, "yosys", &["-q", "-p", script]);
}

#[test]
fn what_cannot_work_is_an_error_on_the_line_that_asks_for_it() {
    type Build = fn([Domain; 2], [UInt<16>; 2]);
    let cases: [(&str, Build); 5] = [
        ("a queue of 0 items", |[from, to], inputs| _ = queued(Crossing::new(from, to), 0, inputs)),
        ("at least 2 stages, but this has 1", |[from, to], _| _ = Crossing::new(from, to).stages(1)),
        ("at least 2 stages, but this has 0", |[from, _], _| _ = synchronise_reset(from, 0)),
        ("no reset to synchronise", |[from, _], _| _ = synchronise_reset(from.without_reset(), 2)),
        ("crosses to has no reset", |[from, to], inputs| {
            _ = queued(Crossing::new(from, to.without_reset()), 2, inputs)
        }),
    ];
    for (message, build) in cases {
        let design = top(move |domains, inputs| {
            build(domains, inputs);
            inputs
        });
        let error = hdl::verilog(design).unwrap_err();
        let text = error.to_string();
        assert!(error.diagnostics().len() == 1 && text.contains(message) && text.contains(file!()), "{text}");
    }
    let error = hdl::verilog(|| Synchroniser::builder().stages(1).instantiate()).unwrap_err();
    assert!(["at least 2 stages", file!()].iter().all(|part| error.to_string().contains(part)), "{error}");
}
