//! Queues, arbiters, counters and the parts that shape a stream.

use std::collections::VecDeque;

use fastrand::Rng;
use hdl::prelude::*;

use crate::bench::{Bench, Shell, behaves};

const CYCLES: usize = 300;

/// `counts` says whether the design has a `count` port.
fn check_queue(mut bench: Bench, depth: usize, pipe: bool, flow: bool, counts: bool) {
    let (mut random, mut held) = (Rng::with_seed(depth as u64), VecDeque::new());
    bench.reset();
    for cycle in 0..CYCLES {
        // The odds swing, so that the queue both fills and drains.
        let odds = [1, 3, 2][cycle / 25 % 3];
        let (valid, ready, bits) = (random.u8(..4) < odds, random.u8(..4) >= odds, random.u8(..));
        let takes = held.len() < depth || (pipe || depth == 0) && ready;
        let offered = held.front().copied().or(((flow || depth == 0) && valid).then_some(bits));
        bench.poke("enq_valid", valid).poke("deq_ready", ready).poke("enq_bits", bits);
        bench.expect("enq_ready", takes).expect("deq_valid", offered.is_some());
        if let Some(bits) = offered {
            bench.expect("deq_bits", bits);
        }
        if counts {
            bench.expect("count", held.len());
        }
        bench.step();
        held.extend((valid && takes).then_some(bits));
        held.pop_front_if(|_| ready && offered.is_some());
    }
    bench.run();
}

fn queues<const DEPTH: usize>() {
    for (pipe, flow) in [(false, false), (false, true), (true, false), (true, true)] {
        let bench = Bench::new(|| Queue::<UInt<8>, DEPTH>::builder().pipe(pipe).flow(flow).instantiate());
        check_queue(bench, DEPTH, pipe, flow, DEPTH > 0);
    }
}

fn check_arbiter(mut bench: Bench, inputs: usize, takes_turns: bool) {
    let (mut random, mut last) = (Rng::with_seed(inputs as u64), 0);
    bench.reset();
    for _ in 0..CYCLES {
        let requests = Vec::from_iter((0..inputs).map(|_| (random.u8(..3) == 0, random.u8(..))));
        let ready = random.bool();
        bench.poke("out_ready", ready);
        for (input, &(valid, bits)) in requests.iter().enumerate() {
            bench.poke(&format!("inputs_{input}_valid"), valid).poke(&format!("inputs_{input}_bits"), bits);
        }
        let mut winner = None;
        for input in (0..inputs).map(|turn| if takes_turns { (last + 1 + turn) % inputs } else { turn }) {
            bench.expect(&format!("inputs_{input}_ready"), ready && winner.is_none());
            winner = winner.or(requests[input].0.then_some(input));
        }
        bench.expect("out_valid", winner.is_some());
        if let Some(winner) = winner {
            bench.expect("out_bits", requests[winner].1);
            if inputs > 1 {
                bench.expect("chosen", winner);
            }
        }
        last = winner.filter(|_| ready).unwrap_or(last);
        bench.step();
    }
    bench.run();
}

fn arbiters<const N: usize>() {
    check_arbiter(Bench::new(Arbiter::<UInt<8>, N>::new), N, false);
    check_arbiter(Bench::new(RoundRobinArbiter::<UInt<8>, N>::new), N, true);
}

fn counters<const N: usize>() {
    let (mut bench, mut random, mut count) = (Bench::new(Counter::<N>::new), Rng::with_seed(1), 0);
    bench.reset();
    for _ in 0..CYCLES {
        let enable = random.bool();
        bench.poke("enable", enable).expect("wrap", enable && count == N - 1);
        if N > 1 {
            bench.expect("value", count);
        }
        bench.step();
        count = (count + usize::from(enable)) % N;
    }
    bench.run();
}

#[test]
fn queues_keep_order_and_count() {
    [queues::<0>, queues::<1>, queues::<2>, queues::<3>, queues::<5>, queues::<8>].iter().for_each(|check| check());
}

#[test]
fn arbiters_grant_by_priority_or_in_turn() {
    for check in [arbiters::<0>, arbiters::<1>, arbiters::<2>, arbiters::<3>, arbiters::<5>, arbiters::<8>] {
        check();
    }
}

#[test]
fn counters_wrap() {
    [counters::<1>, counters::<2>, counters::<3>, counters::<5>, counters::<8>].iter().for_each(|check| check());
}

#[test]
fn a_counter_made_in_a_branch_counts_in_every_cycle() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        y.set(0);
        if b[0] {
            let (value, wrap) = counter(a[0], 6);
            y.set(cat!(wrap, value as UInt<7>));
        }
    }
    let mut count = 0;
    behaves(circuit, |a, b| {
        let now = i64::from(count == 5 && a & 1 == 1) << 7 | count;
        count = (count + (a & 1)) % 6;
        now * (b & 1)
    });
}

#[test]
fn a_queue_closes_a_loop_only_through_pipe_or_flow() {
    #[hardware]
    fn ring<const PIPE: bool, const FLOW: bool>(a: UInt<4>, _: UInt<4>, y: UInt<8>) {
        let fifo = Queue::<UInt<4>, 2>::builder().pipe(PIPE).flow(FLOW).instantiate();
        (fifo.enq.valid, fifo.enq.bits).set((fifo.deq.valid || a[0], fifo.deq.bits + a));
        fifo.deq.ready.set(fifo.enq.ready);
        y.set(fifo.deq.bits as UInt<8>);
    }
    let loops = |body| hdl::verilog(|| Shell::new(body)).is_err_and(|it| it.to_string().contains("combinational loop"));
    hdl::verilog(|| Shell::new(ring::<false, false>)).unwrap();
    assert!(loops(ring::<true, false>) && loops(ring::<false, true>));
}

#[module]
struct Buffered {
    width: Param<usize>,
    depth: Param<usize>,
    enq: Input<Decoupled<UInt<{ width }>>>,
    deq: Output<Decoupled<UInt<{ width }>>>,
}

#[hardware]
impl Module for Buffered {
    fn build(&self) {
        self.deq.connect(queue(self.enq, self.depth));
    }
}

#[test]
fn a_queue_takes_a_run_time_width_and_depth() {
    for depth in [0, 1, 2, 3, 5, 8] {
        check_queue(Bench::new(|| Buffered::new(8, depth)), depth, false, false, false);
    }
}
