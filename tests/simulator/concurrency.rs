use hdl::prelude::*;

use crate::designs::*;

#[test]
fn streams_lose_nothing_under_any_stalls_or_order_of_tasks() {
    let items = Vec::from_iter(0..50u64);
    for (pipe, flow, feed, drain) in [(false, false, 0.0, 0.7), (true, false, 0.5, 0.0), (true, true, 0.3, 0.3)] {
        let top = || Queue::<UInt<8>, 1>::builder().pipe(pipe).flow(flow).instantiate();
        let (mut sim, dut) = Simulator::new(top).unwrap();
        sim.reset();
        let drained = sim.run(2000, async |bench| {
            let consumer = bench.fork(bench.drain(dut.deq, items.len(), drain));
            bench.feed(dut.enq, &items, feed).await;
            consumer.await
        });
        assert_eq!(Vec::from_iter(drained.iter().map(|item| item.to_u64())), items);
        sim.expect((dut.count, dut.enq.valid, dut.deq.ready), (0, false, false));
    }
}

#[test]
fn a_join_takes_no_time_and_a_sample_sees_every_poke() {
    let (mut sim, dut) = Simulator::new(Counter::<1>::new).unwrap();
    let (wrap, cycle) = sim.run(3, async |bench| {
        let sampler = bench.fork(async move {
            bench.step(2).await;
            bench.sample(dut.wrap).await
        });
        bench.fork(async move {
            bench.fork(bench.step(2)).await;
            bench.poke(dut.enable, true);
            bench.step(1000).await;
        });
        (sampler.await.to_bool(), bench.with_simulator(|sim| sim.cycle()))
    });
    assert_eq!((wrap, cycle), (true, 3));
}

#[test]
fn a_bench_that_hangs_fails_with_its_seed() {
    let (mut sim, dut) = Simulator::new(Meter::new).unwrap();
    let report = failure(|| _ = sim.run(20, async |bench| bench.drain(dut.passed, 1, 0.5).await));
    assert!(report.contains("has not finished after 20 cycles") && report.contains("HDL_SEED="), "{report}");
}
