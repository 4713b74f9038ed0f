use hdl::prelude::*;

use super::Sorter;

/// Gives the network a list in every cycle, and expects each sorted after `latency` cycles.
fn check<const SIZE: usize, const WIDTH: usize>(latency: usize, lists: &[[u64; SIZE]]) {
    let (mut sim, dut) = Simulator::new(Sorter::<SIZE, WIDTH>::new).unwrap();
    sim.reset();
    for cycle in 0..=lists.len() + latency {
        sim.poke(dut.unsorted.valid, cycle < lists.len());
        if let Some(list) = lists.get(cycle) {
            sim.poke(dut.unsorted.bits, *list);
        }
        let due = cycle.checked_sub(latency).and_then(|index| lists.get(index));
        sim.expect(dut.sorted.valid, due.is_some());
        if let Some(&(mut list)) = due {
            list.sort();
            sim.expect(dut.sorted.bits, list);
        }
        sim.step(1);
    }
}

/// A network that sorts every list of zeros and ones sorts every list.
fn check_zeros_and_ones<const SIZE: usize>(latency: usize) {
    let lists = Vec::from_iter((0..1 << SIZE).map(|bits: u64| std::array::from_fn(|index| bits >> index & 1)));
    check::<SIZE, 1>(latency, &lists);
}

#[test]
fn sorts_every_list_of_zeros_and_ones() {
    check_zeros_and_ones::<1>(0);
    check_zeros_and_ones::<2>(1);
    check_zeros_and_ones::<5>(6);
    check_zeros_and_ones::<8>(6);
    check_zeros_and_ones::<11>(10);
}

#[test]
fn sorts_wide_numbers() {
    let mut random = fastrand::Rng::with_seed(1);
    let lists = Vec::from_iter((0..100).map(|_| std::array::from_fn(|_| random.u64(..) >> random.u32(..64))));
    check::<7, 64>(6, &lists);
}

#[test]
fn verilog() {
    insta::assert_snapshot!(crate::top_verilog(Sorter::<4, 8>::new));
}
