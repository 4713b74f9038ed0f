//! Trees of logic.

use hdl::prelude::*;

use crate::bench::{behaves, computes};

#[test]
fn a_tree_keeps_the_order_and_has_the_fewest_levels() {
    for count in 0..40 {
        let leaves = (0..count).map(|index| (vec![index], 0));
        let tree = leaves.reduce_tree(|left, right| ([left.0, right.0].concat(), left.1.max(right.1) + 1));
        assert_eq!(tree, (count > 0).then(|| (Vec::from_iter(0..count), clog2(count))));
    }
}

#[test]
#[hardware]
fn a_pipelined_tree_delays_every_item_equally() {
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let terms = [a, b, a & b].map(|term| term as UInt<8>);
        y.set(terms.reduce_tree_with(|left, right| left + right, |sum| reg_next(sum, 0)).unwrap());
    }
    let mut stages = [0, 0];
    behaves(circuit, |a, b| {
        let out = stages[1];
        stages = [a + b + (a & b), stages[0]];
        out
    });
}

#[test]
#[hardware]
fn sums_are_exact() {
    computes(|a, b, y| y.set([a, b, a, a, b].widening_sum() as UInt<8>), |a, b| 3 * a + 2 * b);
    let signed = |x: i64| x - (x & 8) * 2;
    computes(
        |a, b, y| y.set(Vector::from([a as SInt<4>, b as SInt<4>, a as SInt<4>]).widening_sum() as UInt<8>),
        |a, b| 2 * signed(a) + signed(b),
    );
}

#[test]
#[hardware]
fn a_sum_grows_by_the_logarithm() {
    let plain: fn(UInt<11>) -> u64 = UInt::to_u64;
    let sum = plain([d!("255"); 8].widening_sum());
    assert_eq!(sum, 2040);
    for count in 0..20 {
        let sum = vec![sd!("8'-128"); count].widening_sum();
        assert_eq!((sum.width(), sum.to_i64()), (8 + clog2(count), -128 * count as i64));
    }
}
