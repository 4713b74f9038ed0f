//! Only the top may take anything for granted.

use hdl::prelude::*;
use hdl::proof::{ProofOptions, Verdict, btor2, check, check_equivalent, prove, prove_equivalent};

use super::expect;

#[module]
struct Decrement {
    x: Input<UInt<4>>,
    y: Output<UInt<4>>,
}

#[hardware]
impl Module for Decrement {
    fn build(&self) {
        hw_assume!(self.x != 0);
        self.y.set(self.x - 1);
        hw_assert!(self.y < self.x);
    }
}

#[module]
struct Caller {
    assumes_too: Param<bool>,
    x: Input<UInt<4>>,
    y: Output<UInt<4>>,
}

#[hardware]
impl Module for Caller {
    fn build(&self) {
        if self.assumes_too {
            hw_assume!(self.x > 3);
        }
        let decrement = Decrement::new();
        (decrement.x, self.y).set((self.x, decrement.y));
    }
}

const BROKEN: &[&str] = &["assumption failed: self.x != 0", "`Caller.decrement`", "assume_in_instances"];

#[test]
#[ignore = "needs z3"]
fn a_module_must_keep_to_the_assumptions_of_its_instances() {
    prove(Decrement::new).unwrap();
    prove(|| Caller::new(true)).unwrap();
    expect(check(|| Caller::new(false), &ProofOptions::default()), Verdict::Refuted, BROKEN);
    expect(check(|| Caller::new(false), &ProofOptions::default().assume_in_instances(true)), Verdict::Proved, &[]);
}

#[test]
#[ignore = "needs z3"]
fn both_tops_of_a_comparison_may_assume() {
    prove_equivalent(Decrement::new, || Caller::new(false)).unwrap();
    prove_equivalent(|| Caller::new(false), Decrement::new).unwrap();
    let careless = || Caller::new(false);
    expect(check_equivalent(careless, careless, &ProofOptions::default()), Verdict::Refuted, &BROKEN[..1]);
}

#[test]
fn the_assumption_of_an_instance_is_a_bad_state_in_btor2() {
    let bad_states = |text: hdl::Result<String>| text.unwrap().matches(" bad ").count();
    assert_eq!([btor2(Decrement::new), btor2(|| Caller::new(false))].map(bad_states), [1, 2]);
}

#[module]
struct GuardAssumes {
    op: Input<UInt<2>>,
    x: Input<UInt<8>>,
}

#[hardware]
impl Module for GuardAssumes {
    fn build(&self) {
        let is_digit = || {
            hw_assume!(self.x < 10);
            self.x != 0
        };
        _ = matches!(self.op, 1 if is_digit());
        hw_assert!(self.x < 10);
    }
}

#[test]
#[ignore = "needs z3"]
fn an_assumption_in_a_guard_holds_only_where_the_pattern_matches() {
    expect(check(GuardAssumes::new, &ProofOptions::default()), Verdict::Refuted, &["self.x < 10"]);
}
