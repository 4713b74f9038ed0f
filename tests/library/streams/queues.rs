use std::collections::VecDeque;

use fastrand::Rng;
use hdl::prelude::*;

use crate::bench::{Bench, Shell};
use crate::tools::run;

#[derive(Clone, Copy, Default)]
struct Model {
    depth: usize,
    pipe: bool,
    flow: bool,
    has_flush: bool,
    has_count: bool,
}

/// Every output is checked in every cycle, so the model's latency and paths are the queue's.
fn check_queue(mut bench: Bench, Model { depth, pipe, flow, has_flush, has_count }: Model) {
    let (mut random, mut held) = (Rng::with_seed(depth as u64), VecDeque::new());
    bench.reset();
    for cycle in 0..150 {
        // The odds swing, so that the queue both fills and drains.
        let odds = [3, 1, 2][cycle / 25 % 3];
        let (valid, ready, bits) = (random.u8(..4) < odds, random.u8(..4) >= odds, random.u8(..));
        let flush = has_flush && random.u8(..12) == 0;
        let takes = held.len() < depth || (pipe || depth == 0) && ready;
        let offered = held.front().copied().or(((flow || depth == 0) && valid).then_some(bits));
        bench.poke("enq_valid", valid).poke("deq_ready", ready).poke("enq_bits", bits);
        if has_flush {
            bench.poke("flush", flush);
        }
        bench.expect("enq_ready", takes).expect("deq_valid", offered.is_some());
        if let Some(bits) = offered {
            bench.expect("deq_bits", bits);
        }
        if has_count {
            bench.expect("count", held.len());
        }
        bench.step();
        held.extend((valid && takes).then_some(bits));
        held.pop_front_if(|_| ready && offered.is_some());
        held.retain(|_| !flush);
    }
    bench.run();
}

fn queues<const DEPTH: usize>(block_ram: bool) {
    for flags in 0..8 {
        let [pipe, flow, has_flush] = [1, 2, 4].map(|bit| flags & bit != 0);
        let queue = || Queue::<UInt<8>, DEPTH>::builder().pipe(pipe).flow(flow).flushable(has_flush);
        let bench = Bench::new(|| queue().block_ram(block_ram).instantiate());
        check_queue(bench, Model { depth: DEPTH, pipe, flow, has_flush, has_count: DEPTH > 0 });
    }
}

const QUEUES: [fn(bool); 6] = [queues::<0>, queues::<1>, queues::<2>, queues::<3>, queues::<5>, queues::<8>];

#[test]
fn queues_keep_order_and_count() {
    QUEUES.iter().for_each(|check| check(false));
}

#[test]
fn queues_in_block_ram_behave_the_same() {
    QUEUES.iter().for_each(|check| check(true));
}

#[test]
fn a_queue_in_block_ram_counts_items_of_no_bits() {
    let mut bench = Bench::new(|| Queue::<UInt<0>, 3>::builder().block_ram(true).instantiate());
    bench.reset().poke("enq_valid", 1).poke("deq_ready", 0).step().step().expect("count", 2).run();
}

#[test]
#[ignore = "needs yosys"]
fn yosys_maps_a_queue_to_block_ram() {
    let queue = || Queue::<UInt<16>, 200>::builder().pipe(true).flow(true).flushable(true).block_ram(true);
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("queue.v"), hdl::verilog(|| queue().instantiate()).unwrap()).unwrap();
    // Two pointers, the lap, and one item round the RAM with its flag: Yosys must add no bypass of its own.
    let script = "synth_ice40; select -assert-count 1 t:SB_RAM40_4K; select -assert-max 34 t:SB_DFF*";
    run(&folder, "yosys", &["-q", "-p", script, "queue.v"]);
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
        check_queue(Bench::new(|| Buffered::new(8, depth)), Model { depth, ..Model::default() });
    }
}
