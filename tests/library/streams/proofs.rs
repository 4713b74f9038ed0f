//! What the queue and the arbiters promise, proved for runs of any length.

use hdl::prelude::*;
use hdl::proof::{ProofOptions, Verdict, check, prove};

type Item = UInt<4>;

/// Asserts that a queue shows just what a list of its items says: the oldest is `list[0]`.
/// So it loses, duplicates and reorders none. Returns the list and its length.
#[hardware]
fn is_a_queue<const DEPTH: usize>(
    [enq, deq]: [Decoupled<Item>; 2],
    [pipe, flow]: [bool; 2],
    flush: Bool,
) -> ([Item; DEPTH], UInt<4>) {
    let list: [Item; DEPTH] = reg(DontCare);
    let length: UInt<4> = reg(0);
    let is_empty = length == 0;
    hw_assert!(length <= DEPTH);
    hw_assert!(enq.ready == (length < DEPTH || pipe && deq.ready), "it has room, or else says so");
    hw_assert!(deq.valid == (!is_empty || flow && enq.valid), "it offers just what it has");
    if deq.valid {
        let oldest = if is_empty { enq.bits } else { list[0] };
        hw_assert!(deq.bits == oldest, "it offers {}, but the oldest item is {oldest}", deq.bits);
    }
    hw_cover!(length == DEPTH && deq.fire());

    let left = length - deq.fire() as UInt<4>;
    for index in 0..DEPTH {
        if deq.fire() {
            list[index].set(list[(index + 1) % DEPTH]);
        }
        if enq.fire() && left == index {
            list[index].set(enq.bits);
        }
    }
    length.set(if flush { 0 } else { left + enq.fire() as UInt<4> });
    (list, length)
}

#[module]
struct CheckedQueue<const DEPTH: usize> {
    pipe: Param<bool>,
    flow: Param<bool>,
    block_ram: Param<bool>,
    enq: Input<Decoupled<Item>>,
    deq: Output<Decoupled<Item>>,
    flush: Input<Bool>,
}

#[hardware]
impl<const DEPTH: usize> Module for CheckedQueue<DEPTH> {
    fn build(&self) {
        let queue = Queue::<Item, DEPTH>::builder().pipe(self.pipe).flow(self.flow).block_ram(self.block_ram);
        let queue = queue.flushable(true).instantiate();
        queue.enq.connect(self.enq);
        self.deq.connect(queue.deq);
        queue.flush.unwrap().set(self.flush);
        let (list, length) = is_a_queue::<DEPTH>([self.enq, self.deq], [self.pipe, self.flow], self.flush);
        hw_assert!(queue.count as UInt<4> == length);

        // A queue can stall for ever, so the induction must be told how the ring holds the list.
        let pointer = |name| if DEPTH > 1 { tap::<DynUInt>(&queue, name) as UInt<4> } else { d!("4'0") };
        let (head, tail) = (pointer("head"), pointer("tail"));
        let lapped: Bool = tap(&queue, "lapped");
        hw_assert!(head < DEPTH && tail < DEPTH);
        hw_assert!(head + length == if lapped { tail + DEPTH } else { tail });
        if !self.block_ram {
            let slots: [Item; DEPTH] = tap(&queue, "slots");
            for (index, item) in list.into_iter().enumerate() {
                hw_assert!(length <= index || slots[(head + index) % DEPTH] == item);
            }
        }
    }
}

#[test]
#[ignore = "needs z3"]
fn a_queue_neither_loses_nor_duplicates_nor_reorders() {
    for (pipe, flow) in [(false, false), (false, true), (true, false), (true, true)] {
        prove(|| CheckedQueue::<1>::new(pipe, flow, false)).unwrap();
        prove(|| CheckedQueue::<2>::new(pipe, flow, false)).unwrap();
        prove(|| CheckedQueue::<3>::new(pipe, flow, false)).unwrap();
        prove(|| CheckedQueue::<4>::new(pipe, flow, false)).unwrap();
        prove(|| CheckedQueue::<5>::new(pipe, flow, false)).unwrap();
    }
}

/// No tap reaches the words of a memory, so there is no invariant for an induction.
#[test]
#[ignore = "needs z3"]
fn a_queue_in_block_ram_keeps_its_order_whatever_the_ram_does_in_a_collision() {
    let report = check(|| CheckedQueue::<3>::new(true, true, true), &ProofOptions::default().depth(6)).unwrap();
    assert_eq!(report.verdict(), Verdict::Bounded, "{report}");
}

/// A `Queue` of 3 whose tail goes round one slot late.
#[module]
struct OffByOne {
    enq: Input<Decoupled<Item>>,
    deq: Output<Decoupled<Item>>,
}

#[hardware]
impl Module for OffByOne {
    fn build(&self) {
        let queue = Queue::<Item, 3>::new();
        queue.enq.connect(self.enq);
        self.deq.connect(queue.deq);
        let tail: UInt<2> = tap(&queue, "tail");
        if self.enq.fire() && tail == 2 {
            drive(&queue, "tail", tail + 1);
        }
        _ = is_a_queue::<3>([self.enq, self.deq], [false; 2], false.into());
    }
}

#[test]
#[ignore = "needs z3"]
fn a_queue_that_is_off_by_one_is_refuted_by_a_run_that_fails_in_a_test_bench() {
    let folder = tempfile::tempdir().unwrap();
    let wave = folder.path().join("run.vcd");
    let report = check(OffByOne::new, &ProofOptions::default().wave(&wave)).unwrap();
    assert_eq!(report.verdict(), Verdict::Refuted, "{report}");
    let text = report.to_string();
    for part in ["error: assertion failed: it ", "streams/proofs.rs:", "| ", "hw_assert!(", "in cycle 4", "queue.tail"]
    {
        assert!(text.contains(part), "{text}");
    }
    assert!(wellen::simple::read(&wave).unwrap().hierarchy().all_vars().count() > 20);

    let (mut sim, dut) = Simulator::new(OffByOne::new).unwrap();
    let failure = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        sim.reset();
        for inputs in &report.counterexample()[1..] {
            sim.poke((dut.enq.valid, dut.deq.ready), (inputs["enq.valid"].to_bool(), inputs["deq.ready"].to_bool()));
            sim.poke(dut.enq.bits, inputs["enq.bits"].to_u64());
            sim.step(1);
        }
    }));
    assert!(failure.unwrap_err().downcast::<String>().unwrap().contains(text.lines().next().unwrap()));
}

/// Asserts that at most one input moves, and that it moves just when `out` does, with its data.
#[hardware]
fn grants_at_most_one<const N: usize>(inputs: [Decoupled<Item>; N], out: Decoupled<Item>) {
    let grants = inputs.iter().fold(d!("4'0"), |count, input| count + input.fire() as UInt<4>);
    hw_assert!(grants == out.fire() as UInt<4>);
    for input in inputs {
        hw_assert!(!input.fire() || out.bits == input.bits);
        hw_cover!(input.fire());
    }
}

#[module]
struct CheckedArbiter<const N: usize> {
    round_robin: Param<bool>,
    locking: Param<bool>,
    /// If set, it is asserted that no input waits while more than this many others move.
    patience: Param<Option<usize>>,
    inputs: Input<[Decoupled<Item>; N]>,
    out: Output<Decoupled<Item>>,
    last: Input<Bool>,
}

#[hardware]
impl<const N: usize> Module for CheckedArbiter<N> {
    fn build(&self) {
        let (inputs, out, last, previous) = if self.round_robin {
            let arbiter = RoundRobinArbiter::<Item, N>::builder().locking(self.locking).instantiate();
            let previous = (N > 1).then(|| tap::<DynUInt>(&arbiter, "previous") as UInt<4>);
            (arbiter.inputs, arbiter.out, arbiter.last, previous)
        } else {
            let arbiter = Arbiter::<Item, N>::builder().locking(self.locking).instantiate();
            (arbiter.inputs, arbiter.out, arbiter.last, None)
        };
        inputs.connect(self.inputs);
        self.out.connect(out);
        last.inspect(|last| last.set(self.last));
        grants_at_most_one(self.inputs, self.out);

        let Some(patience) = self.patience else { return };
        for (index, input) in self.inputs.into_iter().enumerate() {
            let overtaken: UInt<4> = reg(0);
            overtaken.set(if input.valid && !input.ready { overtaken + self.out.fire() as UInt<4> } else { 0 });
            hw_assert!(overtaken <= patience, "input {index} starves");
            // For the induction: each input that overtakes it has left one fewer between the last winner and it.
            if let Some(previous) = previous {
                let between = (index + N - 1 - previous) % N;
                hw_assert!(previous < N && overtaken + between < N);
            }
        }
    }
}

#[test]
#[ignore = "needs z3"]
fn arbiters_grant_at_most_one() {
    for (round_robin, locking) in [(false, false), (false, true), (true, false), (true, true)] {
        prove(|| CheckedArbiter::<1>::new(round_robin, locking, None)).unwrap();
        prove(|| CheckedArbiter::<3>::new(round_robin, locking, None)).unwrap();
        prove(|| CheckedArbiter::<4>::new(round_robin, locking, None)).unwrap();
    }
}

#[test]
#[ignore = "needs z3"]
fn round_robin_lets_each_other_input_go_first_at_most_once() {
    prove(|| CheckedArbiter::<2>::new(true, false, Some(1))).unwrap();
    prove(|| CheckedArbiter::<3>::new(true, false, Some(2))).unwrap();
    prove(|| CheckedArbiter::<4>::new(true, false, Some(3))).unwrap();
    prove(|| CheckedArbiter::<5>::new(true, false, Some(4))).unwrap();
    // The bound is tight, and fixed priority does not keep it.
    for (round_robin, patience) in [(true, 2), (false, 3)] {
        let report = check(|| CheckedArbiter::<4>::new(round_robin, false, Some(patience)), &ProofOptions::default());
        assert!(report.unwrap().to_string().contains("starves"));
    }
}

/// Sends the numbers 0, 1, 2, … through an asynchronous FIFO.
#[module]
struct CheckedCrossing {
    far_clock: Input<Clock>,
    send: Input<Bool>,
    receive: Input<Bool>,
}

#[hardware]
impl Module for CheckedCrossing {
    fn build(&self) {
        let near = Domain::current().asynchronous();
        let far =
            hdl::crossing::synchronise_reset(Domain::new(self.far_clock).reset(near.in_reset()).asynchronous(), 2);
        near.set_default();
        let (enq, sent): (Decoupled<Item>, Item) = (wire(), reg(0));
        (enq.valid, enq.bits).set((self.send, sent));
        sent.set(sent + enq.fire() as Item);
        let deq = hdl::crossing::Crossing::new(near, far).queue(enq, 2);
        far.set_default();
        let received: Item = reg(0);
        deq.ready.set(self.receive);
        received.set(received + deq.fire() as Item);
        hw_assert!(!deq.valid || deq.bits == received);
        hw_cover!(received == 2);
    }
}

#[test]
#[ignore = "needs z3"]
fn an_asynchronous_queue_keeps_its_order_however_its_clocks_tick() {
    let report = check(CheckedCrossing::new, &ProofOptions::default().depth(10).induction(false)).unwrap();
    assert_eq!(report.verdict(), Verdict::Bounded, "{report}");
}
