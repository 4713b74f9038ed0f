//! A parameter of the top has any value, and keeps it.

use hdl::prelude::*;
use hdl::proof::{ProofOptions, Verdict, check, check_equivalent, prove, prove_equivalent};

use super::{assert_has, expect};

#[module]
struct Limit {
    default: Param<Option<u8>>,
    checks: Param<fn(UInt<4>, UInt<4>)>,
    limit: Input<UInt<4>>,
    count: Output<UInt<4>>,
}

#[hardware]
impl Module for Limit {
    fn build(&self) {
        self.default.into_iter().for_each(|default| parameter(self.limit, default));
        let count: UInt<4> = reg(0);
        count.set(if count == self.limit { 0 } else { count + 1 });
        self.count.set(count);
        (self.checks)(count, self.limit);
    }
}

#[hardware]
fn stays_within(count: UInt<4>, limit: UInt<4>) {
    hw_assert!(count <= limit);
}

#[hardware]
fn goes_beyond(count: UInt<4>, limit: UInt<4>) {
    hw_cover!(count > limit);
}

#[hardware]
fn stays_small(count: UInt<4>, _: UInt<4>) {
    hw_assert!(count <= 3);
}

#[test]
#[ignore = "needs z3"]
fn it_does_not_change_in_a_run() {
    prove(|| Limit::new(Some(3), stays_within)).unwrap();
    expect(check(|| Limit::new(Some(3), goes_beyond), &ProofOptions::default()), Verdict::Uncovered, &[]);
}

#[test]
#[ignore = "needs z3"]
fn more_than_its_default_is_tried() {
    expect(check(|| Limit::new(Some(3), stays_small), &ProofOptions::default()), Verdict::Refuted, &["limit"]);
}

#[test]
#[ignore = "needs z3"]
fn equivalent_designs_agree_on_it() {
    let design = |default| move || Limit::new(default, stays_within);
    prove_equivalent(design(Some(3)), design(Some(3))).unwrap();
    for (other, why) in [(Some(4), "a different default in each"), (None, "a parameter of only one")] {
        let error = check_equivalent(design(Some(3)), design(other), &ProofOptions::default()).err().unwrap();
        assert_has(&error.to_string(), &["cannot compare the designs: `limit`", why]);
    }
}
