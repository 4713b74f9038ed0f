//! Shift registers and edges.

use std::collections::VecDeque;

use hdl::logic::*;
use hdl::prelude::*;

use super::rig::Trial;

#[test]
fn a_shift_register_moves_while_enabled() {
    let mut random = fastrand::Rng::with_seed(1);
    for stages in [0, 1, 2, 7] {
        let mut last = Trial::new([8, 1, 8], move |a, b| shift_register(a, stages, b[0], 5));
        let mut all = Trial::new([8, 1, 8 * stages + 8], move |a, b| shift_taps(a, stages, b[0], 5).pack());
        let mut taps = VecDeque::from(vec![5; stages]);
        for _ in 0..100 {
            let (value, enable) = (random.u8(..), random.bool());
            taps.push_front(value);
            last.cycle(value, enable, taps[stages]);
            all.cycle(value, enable, taps.iter().rfold(0, |all, &tap| all << 8 | u64::from(tap)));
            taps.remove(if enable { stages } else { 0 });
        }
        last.run();
        all.run();
    }
}

#[test]
fn edges_count_from_the_reset_value() {
    let mut random = fastrand::Rng::with_seed(1);
    for (idle, first) in [(false, 0), (false, 3), (true, 0), (true, 3)] {
        let mut before = 3 * u8::from(idle);
        let mut trial = Trial::new([2, 0, 3], move |a, _| {
            [rose(a[0], idle), fell(a[0], idle), changed((a[0], a[1]), (idle, idle))].pack().fit()
        });
        for now in [first].into_iter().chain((0..50).map(|_| random.u8(..4))) {
            trial.cycle(now, 0u8, now & !before & 1 | (!now & before & 1) << 1 | u8::from(now != before) << 2);
            before = now;
        }
        trial.run();
    }
}
