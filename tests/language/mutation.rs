//! Rust's ways of changing a variable, which would act whatever the value of the signal that seems to guard them.

use std::cell::RefCell;
use std::collections::VecDeque;

use hdl::prelude::*;

use crate::bench::{Body, computes};
use crate::errors::report;

struct Total {
    sum: UInt<4>,
}

fn clear(total: &mut Total) {
    total.sum = 0.into();
}

fn increment(number: &mut UInt<4>) {
    *number = *number + 1;
}

#[track_caller]
fn assert_refused(deed: &str, body: Body) {
    let report = report(body);
    assert!(report.contains(&format!("{deed} in a branch that a signal chooses")), "{report}");
}

#[test]
#[hardware]
fn a_method_as_the_last_expression() {
    assert_refused("`pair` is changed", |a, b, y| {
        let mut pair = [a, b];
        if a > b {
            pair.reverse()
        }
        y.set(pair.pack());
    });
    assert_refused("`*slice` is changed", |a, b, _| {
        let slice: &mut [_] = &mut [a, b];
        if a > b {
            slice.reverse()
        }
    });
    assert_refused("`list` is changed", |a, b, y| {
        let mut list = vec![a, b];
        match a {
            0 => list.rotate_left(1),
            _ => y.set(0),
        }
    });
}

#[test]
#[hardware]
fn a_mutable_borrow_that_a_pattern_bound() {
    assert_refused("`*pair` is borrowed mutably", |a, b, y| {
        let mut list = [a, b];
        for pair in list.chunks_mut(2) {
            if pair[0] > pair[1] {
                pair.swap(0, 1);
            }
        }
        y.set(list.pack());
    });
    assert_refused("`*low` is borrowed mutably", |a, b, y| {
        let mut list = [a, b];
        let [low, high] = &mut list;
        if *low > *high {
            std::mem::swap(low, high);
        }
        y.set(list.pack());
    });
    assert_refused("`*number` is borrowed mutably", |a, b, y| {
        let mut list = [a, b];
        list.iter_mut().for_each(|number| {
            if a > b {
                increment(number);
            }
        });
        y.set(list.pack());
    });
}

#[test]
#[hardware]
fn a_bound_borrow_in_a_guard() {
    fn is_odd_once_incremented(number: &mut UInt<4>) -> Bool {
        increment(number);
        number[0]
    }
    assert_refused("`*number` is borrowed mutably", |a, b, y| {
        let mut list = [a, b];
        for number in &mut list {
            match a {
                0 if is_odd_once_incremented(number) => {}
                _ => {}
            }
        }
        y.set(list.pack());
    });
}

#[test]
#[hardware]
fn any_type_with_a_signal_in_it() {
    assert_refused("`total` is borrowed mutably", |a, b, y| {
        let mut total = Total { sum: a };
        if a > b {
            clear(&mut total);
        }
        y.set(total.sum as UInt<8>);
    });
    assert_refused("`named` is changed", |a, b, y| {
        let mut named = VecDeque::from([("a", a)]);
        if a > b {
            named.push_front(("b", b));
        }
        y.set(named[0].1 as UInt<8>);
    });
    assert_refused("`shared` is borrowed mutably", |a, b, y| {
        let shared = RefCell::new(vec![a]);
        if a > b {
            shared.borrow_mut().insert(0, b);
        }
        y.set(shared.borrow()[0] as UInt<8>);
    });
}

#[test]
#[hardware]
fn what_gives_a_new_value_or_changes_no_signal_is_free() {
    computes(
        |a, b, y| {
            let (mut words, mut word, mut notes) = ([a, b], a, [Vec::new()]);
            (words[0], word) = (word, b);
            y.set(0);
            for note in &mut notes {
                if a > b {
                    note.push("greater");
                    y.set(cat!(word.rotate_left(1), [0].map(|index| words[index].rotate_left(2))));
                }
            }
            assert_eq!(notes, [["greater"]]);
        },
        |a, b| if a > b { (b * 17 / 8 % 16) * 16 + a * 17 / 4 % 16 } else { 0 },
    );
}

#[test]
#[hardware]
fn a_closure_that_owns_a_signal_is_borrowed_under_a_rust_condition() {
    computes(
        |a, _, y| {
            let mut bits = (0..4).map(move |index| a[index]);
            if std::hint::black_box(true) {
                for bit in &mut bits {
                    y.set(bit as UInt<8>);
                }
            }
        },
        |a, _| a / 8,
    );
}

#[test]
#[hardware]
fn a_repeated_value_with_state_in_it() {
    #[bundle]
    struct Lane {
        count: UInt<4>,
    }
    let reports = [
        report(|a, _, _| {
            let lanes: [(UInt<4>, Bool); 2] = [(wire_with(0), a[0]); 2];
            lanes[0].0.set(a);
        }),
        report(|a, _, _| [Lane { count: reg(0) }; 2][0].count.set(a)),
        report(|a, _, _| std::iter::repeat_n(reg(0), 2).for_each(|count: UInt<4>| count.set(a))),
        report(|_, _, _| Vec::<UInt<4>>::new().resize(2, reg(0))),
    ];
    for report in reports {
        assert!(report.contains("every element of this array is the same signal"), "{report}");
    }
}
