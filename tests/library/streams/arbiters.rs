use fastrand::Rng;
use hdl::prelude::*;

use crate::bench::{Bench, Shell};

/// Requests come and go at random, so bursts have gaps, and offers are withdrawn.
fn check_arbiter(mut bench: Bench, inputs: usize, takes_turns: bool, locking: bool) {
    let (mut random, mut previous) = (Rng::with_seed(inputs as u64), 0);
    let (mut bursting, mut waiting) = (None, None);
    bench.reset();
    for _ in 0..200 {
        let requests = Vec::from_iter((0..inputs).map(|_| (random.u8(..5) < 2, random.u8(..))));
        let (ready, last) = (random.bool(), random.bool());
        bench.poke("out_ready", ready);
        if locking {
            bench.poke("last", last);
        }
        for (input, &(valid, bits)) in requests.iter().enumerate() {
            bench.poke(&format!("inputs_{input}_valid"), valid).poke(&format!("inputs_{input}_bits"), bits);
        }
        let owner = bursting.or(waiting).filter(|_| locking);
        let mut winner = None;
        for input in (0..inputs).map(|turn| if takes_turns { (previous + 1 + turn) % inputs } else { turn }) {
            let may_win = winner.is_none() && owner.is_none_or(|owner| owner == input);
            bench.expect(&format!("inputs_{input}_ready"), ready && may_win);
            winner = winner.or((may_win && requests[input].0).then_some(input));
        }
        bench.expect("out_valid", winner.is_some());
        if let Some(winner) = winner {
            bench.expect("out_bits", requests[winner].1);
            if inputs > 1 {
                bench.expect("chosen", winner);
            }
            if ready {
                (previous, bursting) = (winner, (!last).then_some(winner));
            }
        }
        waiting = winner.filter(|_| !ready);
        bench.step();
    }
    bench.run();
}

fn arbiters<const N: usize>(locking: bool) {
    let by_priority = || Arbiter::<UInt<8>, N>::builder().locking(locking).instantiate();
    let in_turn = || RoundRobinArbiter::<UInt<8>, N>::builder().locking(locking).instantiate();
    check_arbiter(Bench::new(by_priority), N, false, locking);
    check_arbiter(Bench::new(in_turn), N, true, locking);
}

const ARBITERS: [fn(bool); 6] =
    [arbiters::<0>, arbiters::<1>, arbiters::<2>, arbiters::<3>, arbiters::<5>, arbiters::<8>];

#[test]
fn arbiters_grant_by_priority_or_in_turn() {
    ARBITERS.iter().for_each(|check| check(false));
}

#[test]
fn locking_arbiters_hold_the_grant_through_gaps_and_stalls() {
    ARBITERS.iter().for_each(|check| check(true));
}

#[test]
fn last_can_follow_the_output_without_a_loop() {
    #[module]
    struct Bursts {
        inputs: Input<[Decoupled<UInt<8>>; 2]>,
        out: Output<Decoupled<UInt<8>>>,
    }

    impl Module for Bursts {
        fn build(&self) {
            let arbiter = RoundRobinArbiter::<UInt<8>, 2>::builder().locking(true).instantiate();
            arbiter.inputs.connect(self.inputs);
            arbiter.last.unwrap().set(counter(arbiter.out.fire(), 3).1);
            self.out.connect(arbiter.out);
        }
    }

    let mut bench = Bench::new(Bursts::new);
    bench.reset().poke("out_ready", 1).poke("inputs_0_valid", 1).poke("inputs_1_valid", 1);
    bench.poke("inputs_0_bits", 0).poke("inputs_1_bits", 1);
    for source in [1, 1, 1, 0, 0, 0, 1] {
        bench.expect("out_valid", 1).expect("out_bits", source).step();
    }
    bench.run();
}

#[test]
fn no_valid_reaches_its_own_ready() {
    #[hardware]
    fn circuit<const WAITING: usize>(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let arbiter = RoundRobinArbiter::<UInt<8>, 3>::builder().locking(true).instantiate();
        for (index, input) in arbiter.inputs.iter().enumerate() {
            (input.valid, input.bits).set((a[index] && (index != WAITING || input.ready), index));
        }
        (arbiter.out.ready, arbiter.last.unwrap()).set((b[0], b[1]));
        y.set(arbiter.out.bits);
    }
    for circuit in [circuit::<0> as fn(_, _, _), circuit::<1>, circuit::<2>] {
        hdl::verilog(|| Shell::new(circuit)).unwrap();
    }
}
