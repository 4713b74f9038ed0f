//! Two designs against each other.

use hdl::prelude::*;
use hdl::proof::{ProofOptions, Verdict, check_equivalent, prove_equivalent};

use super::{assert_has, expect};

#[module]
struct Triple<const N: usize> {
    shift: Param<Option<usize>>,
    x: Input<UInt<N>>,
    y: Output<UInt<N>>,
}

#[hardware]
impl<const N: usize> Module for Triple<N> {
    fn build(&self) {
        self.y.set(if let Some(shift) = self.shift { (self.x << shift) + self.x } else { self.x * 3 });
    }
}

#[test]
#[ignore = "needs z3"]
fn logic_without_a_clock_is_compared() {
    prove_equivalent(|| Triple::<8>::new(None), || Triple::<8>::new(Some(1))).unwrap();
    let report = check_equivalent(|| Triple::<8>::new(None), || Triple::<8>::new(Some(2)), &ProofOptions::default());
    expect(report, Verdict::Refuted, &["the designs differ: `y` is", "y: Output<UInt<N>>", "left.y", "right.y"]);
}

/// Pulses in every `period`th enabled cycle.
#[module]
struct Divider {
    period: Param<u32>,
    counts_down: Param<bool>,
    is_asynchronous: Param<bool>,
    enable: Input<Bool>,
    pulse: Output<Bool>,
}

#[hardware]
impl Module for Divider {
    fn build(&self) {
        if self.is_asynchronous {
            Domain::current().asynchronous().set_default();
        }
        let (first, last) = if self.counts_down { (self.period - 1, 0) } else { (0, self.period - 1) };
        let count: UInt<8> = reg(first);
        if self.enable {
            count.set(if count == last {
                first
            } else if self.counts_down {
                count - 1
            } else {
                count + 1
            });
        }
        self.pulse.set(count == last);
    }
}

#[test]
#[ignore = "needs z3"]
fn registers_of_one_name_help_only_if_they_stay_equal() {
    let against = |period, other, counts_down, is_asynchronous| {
        let options = ProofOptions::default().depth(8);
        check_equivalent(
            || Divider::new(period, false, false),
            || Divider::new(other, counts_down, is_asynchronous),
            &options,
        )
    };
    expect(against(200, 200, false, false), Verdict::Proved, &[]);
    expect(against(200, 201, false, false), Verdict::Bounded, &[]);
    expect(against(5, 6, false, false), Verdict::Refuted, &["in cycle 5"]);
    expect(against(5, 5, true, false), Verdict::Bounded, &[]);
    expect(against(5, 6, true, false), Verdict::Refuted, &["in cycle 5"]);
    expect(against(3, 3, false, true), Verdict::Refuted, &["`pulse` is 1 on the left and 0", "in cycle 3"]);
}

#[test]
#[ignore = "needs z3"]
fn storage_without_a_reset_starts_alike() {
    let queue = |pipe| move || Queue::<UInt<4>, 3>::builder().pipe(pipe).instantiate();
    prove_equivalent(queue(true), queue(true)).unwrap();
    expect(
        check_equivalent(queue(false), queue(true), &ProofOptions::default()),
        Verdict::Refuted,
        &["the designs differ"],
    );
}

#[module]
struct Table {
    last: Param<u32>,
    address: Input<UInt<1>>,
    clear: Input<Bool>,
    word: Output<UInt<4>>,
}

#[hardware]
impl Module for Table {
    fn build(&self) {
        let words = Memory::<UInt<4>>::new(2).with_contents([1, self.last]);
        if self.clear {
            words.write(self.address, 0);
        }
        self.word.set(words.read(self.address));
    }
}

#[test]
#[ignore = "needs z3"]
fn memories_with_other_contents_do_not_start_alike() {
    prove_equivalent(|| Table::new(2), || Table::new(2)).unwrap();
    expect(
        check_equivalent(|| Table::new(2), || Table::new(3), &ProofOptions::default()),
        Verdict::Refuted,
        &["is 2 on the left"],
    );
}

#[test]
fn the_ports_must_match() {
    let widths = prove_equivalent(|| Triple::<8>::new(None), || Triple::<9>::new(None)).unwrap_err();
    assert_has(&widths.to_string(), &["`x` is a `UInt<8>` in one and a `UInt<9>` in the other"]);
    let names = prove_equivalent(|| Triple::<8>::new(None), Counter::<3>::new).unwrap_err().to_string();
    assert_has(&names, &["only the left one has the port `y`", "only the right one has the port `wrap`"]);
    assert!(!names.contains("`clock`") && !names.contains("`reset`"));
}

/// A product of registers, far too wide for a solver to compare bit by bit.
#[module]
struct Accumulator {
    negates_twice: Param<bool>,
    x: Input<UInt<32>>,
    sum: Output<UInt<32>>,
}

#[hardware]
impl Module for Accumulator {
    fn build(&self) {
        let factor = reg_next(if self.negates_twice { !(self.x ^ 0xffff_ffffu32) } else { self.x }, 1);
        let product: UInt<32> = reg(1);
        product.set(product * factor + 1);
        self.sum.set(product * product);
    }
}

#[test]
#[ignore = "needs z3"]
fn logic_that_both_designs_share_costs_nothing() {
    let options = ProofOptions::default().timeout(std::time::Duration::from_secs(10));
    expect(check_equivalent(|| Accumulator::new(false), || Accumulator::new(true), &options), Verdict::Proved, &[]);
}

/// Two registers that have no `let` to name them, and no reset. They agree only once `load` has been high.
#[module]
struct Nameless {
    always_agrees: Param<bool>,
    load: Input<Bool>,
    x: Input<UInt<4>>,
    first: Output<UInt<4>>,
    agree: Output<Bool>,
}

#[hardware]
impl Module for Nameless {
    fn build(&self) {
        self.first.set(reg_enable(self.x, self.load, DontCare));
        self.agree.set((self.first == reg_enable(self.x, self.load, DontCare)) | self.always_agrees);
    }
}

#[test]
#[ignore = "needs z3"]
fn registers_of_one_design_never_start_alike() {
    let against = |left, right| check_equivalent(|| Nameless::new(left), || Nameless::new(right), &Default::default());
    expect(against(false, false), Verdict::Proved, &[]);
    expect(against(false, true), Verdict::Refuted, &["`agree` is 0 on the left"]);
    expect(against(true, false), Verdict::Refuted, &["`agree` is 1 on the left"]);
}

#[module]
struct PartlyFilled {
    second: Param<u8>,
    address: Input<UInt<2>>,
    word: Output<UInt<4>>,
}

impl Module for PartlyFilled {
    fn build(&self) {
        self.word.set(Memory::<UInt<4>>::new(4).with_contents([1, self.second]).read(self.address));
    }
}

#[test]
#[ignore = "needs z3"]
fn memories_with_the_same_few_words_start_alike() {
    prove_equivalent(|| PartlyFilled::new(2), || PartlyFilled::new(2)).unwrap();
    let report = check_equivalent(|| PartlyFilled::new(2), || PartlyFilled::new(3), &ProofOptions::default());
    expect(report, Verdict::Refuted, &["the designs differ"]);
}
