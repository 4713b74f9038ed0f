//! Arithmetic on integers alone that is refused, since it would lose bits.

use hdl::prelude::*;

use crate::bench::computes;
use crate::errors::report;

const LEVELS: [u32; 2] = [200, 100];

#[test]
#[hardware]
fn what_may_have_wrapped_is_not_divided_or_shifted_right() {
    let reports = [
        report(|a, _, y| y.set(LEVELS[a[0]] * 3 / 4)),
        report(|a, _, y| y.set(((LEVELS[a[0]] + 100) | 1) % 7)),
        report(|a, _, y| y.set(((1u32 << a) >> 8) as UInt<8>)),
    ];
    for report in reports {
        assert!(report.contains("may have wrapped") && report.contains("--> tests/language/integers.rs:"), "{report}");
    }
    computes(|a, _, y| y.set(((LEVELS[a[0]] * 3) as UInt<10> / 4) as UInt<8>), |a, _| [150, 75][a as usize % 2]);
    computes(|a, b, y| y.set((LEVELS[a[0]] / 2 >> b) * 3), |a, b| ([100, 50][a as usize % 2] >> b) * 3);
}

#[test]
#[hardware]
fn a_shift_that_overflows_an_i32_is_refused() {
    let reports = [
        report(|a, _, y| y.set(([1 << 31, 1][a[0]] as UInt<40>).bits(39, 32))),
        report(|a, _, y| y.set((a as SInt<40>).max(3 << 30).bits(39, 32))),
        report(|_, _, y| {
            let top = (1 << 31) / 2;
            y.set((top as UInt<40>).bits(39, 32));
        }),
    ];
    for report in reports {
        assert!(report.contains("these literals are `i32`s, so they give -"), "{report}");
    }
    computes(
        |a, _, y| {
            let (least, flags): (i32, [u32; 2]) = (1i32 << 31, [1 << 31, 3 << 30]);
            assert_eq!(least, i32::MIN);
            y.set((flags[a[0]] as UInt<40> | 1 << 29).bits(35, 28));
        },
        |a, _| [0b1010, 0b1110][a as usize % 2],
    );
}
