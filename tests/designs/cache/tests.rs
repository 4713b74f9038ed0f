use std::cell::{Cell, RefCell};

use hdl::prelude::*;

use super::{Cache, Line, Request};

const ADDRESS: usize = 6;

struct Access {
    address: usize,
    data: u32,
    strobes: u8,
}

#[derive(Debug, PartialEq)]
struct Traffic {
    fetches: usize,
    write_backs: usize,
}

fn first_contents() -> Vec<u32> {
    (0..1 << ADDRESS).map(|address| 0x0101_0101 * address).collect()
}

/// What a plain array answers.
fn expected_responses(accesses: &[Access]) -> Vec<u64> {
    let mut words = first_contents();
    let respond = |access: &Access| {
        let mask: u32 = (0..4).filter(|byte| access.strobes >> byte & 1 == 1).map(|byte| 0xFF << (8 * byte)).sum();
        let old = words[access.address];
        words[access.address] = old & !mask | access.data & mask;
        u64::from(old)
    };
    accesses.iter().map(respond).collect()
}

/// Holds a cache to the array, with stalls on every port.
fn check<const SETS: usize, const WORDS: usize>(ways: usize, accesses: &[Access]) -> Traffic {
    let top = || Cache::<ADDRESS, SETS, WORDS>::builder().ways(ways).instantiate();
    let (mut sim, dut) = Simulator::with_options(top, &SimOptions::default().random_state(true)).unwrap();
    sim.reset();
    let requests = accesses.iter().map(|access| Request {
        address: access.address.into(),
        data: access.data.into(),
        strobes: access.strobes.into(),
    });
    let memory = &RefCell::new(first_contents());
    let (fetches, write_backs) = (&Cell::new(0), &Cell::new(0));
    let responses = sim.run(50 * accesses.len() as u64, async |bench| {
        bench.fork(bench.feed(dut.request, requests, 0.3));
        bench.fork(async move {
            loop {
                let Line { address, words } = bench.drain(dut.memory.write, 1, 0.5).await[0];
                let start = address.to_u64() as usize * WORDS;
                memory.borrow_mut()[start..][..WORDS].copy_from_slice(&words.map(|word| word.to_u64() as u32));
                write_backs.set(write_backs.get() + 1);
            }
        });
        bench.fork(async move {
            loop {
                let start = bench.drain(dut.memory.read, 1, 0.5).await[0].to_u64() as usize * WORDS;
                let words: [u32; WORDS] = std::array::from_fn(|word| memory.borrow()[start + word]);
                fetches.set(fetches.get() + 1);
                bench.feed(dut.memory.line, [words], 0.5).await;
            }
        });
        bench.drain(dut.response, accesses.len(), 0.3).await
    });
    assert_eq!(Vec::from_iter(responses.iter().map(|word| word.to_u64())), expected_responses(accesses));
    Traffic { fetches: fetches.get(), write_backs: write_backs.get() }
}

#[test]
fn answers_random_traffic_as_an_array_does() {
    let mut random = fastrand::Rng::with_seed(1);
    let accesses = Vec::from_iter((0..500).map(|_| Access {
        address: random.usize(..1 << ADDRESS),
        data: random.u32(..),
        strobes: if random.bool() { random.u8(..16) } else { 0 },
    }));
    for traffic in [check::<4, 2>(1, &accesses), check::<4, 4>(2, &accesses), check::<1, 1>(3, &accesses)] {
        assert!(0 < traffic.write_backs && traffic.write_backs < traffic.fetches && traffic.fetches < accesses.len());
    }
}

#[test]
fn goes_to_memory_only_on_a_miss_and_writes_back_only_dirty_lines() {
    // Addresses 0, 8 and 16 share a set.
    let accesses = [(0, 0xF), (1, 0), (8, 0), (0, 0), (16, 0), (0, 0)];
    let accesses = accesses.map(|(address, strobes)| Access { address, data: 0xCAFE, strobes });
    assert_eq!(check::<4, 2>(1, &accesses), Traffic { fetches: 5, write_backs: 1 });
    assert_eq!(check::<4, 2>(2, &accesses), Traffic { fetches: 4, write_backs: 1 });
    assert_eq!(check::<4, 2>(3, &accesses), Traffic { fetches: 3, write_backs: 0 });
}

#[test]
fn verilog() {
    insta::assert_snapshot!(crate::top_verilog(|| Cache::<12, 4, 2>::builder().ways(2).instantiate()));
}
