//! Each verdict and each error, as a user meets it.

use std::time::Duration;

use hdl::prelude::*;
use hdl::proof::{ProofOptions, Verdict, btor2, check, prove};

use super::{assert_has, expect};

#[module]
struct Credits {
    is_guarded: Param<bool>,
    take: Input<Bool>,
    give: Input<Bool>,
}

#[hardware]
impl Module for Credits {
    fn build(&self) {
        let left: UInt<4> = reg(5);
        left.set(left + self.give as UInt<4> - self.take as UInt<4>);
        if self.is_guarded {
            hw_assume!(!(self.take && left == 0));
        }
        hw_assume!(!(self.give && left == 5));
        hw_assert!(left <= 5, "{left} credits are too many");
        hw_cover!(left == 0);
    }
}

#[test]
#[ignore = "needs z3"]
fn a_refutation_is_the_one_that_the_manual_shows() {
    expect(check(|| Credits::new(true), &ProofOptions::default()), Verdict::Proved, &["is reached in cycle 6"]);
    let report = prove(|| Credits::new(false)).unwrap_err().to_string();
    // The solver is free to choose the inputs of the first and the last cycle.
    for part in ["error: assertion failed: 15 credits are too many", "in `Credits`, in cycle 7", "5  4  3  2  1  0  15"]
    {
        assert_has(&report, &[part]);
        assert_has(include_str!("../../../docs/proofs.md"), &[part]);
    }
}

/// Counts every cycle, and stays at 100.
#[module]
struct Timer {
    assumed_below: Param<Option<u32>>,
    asserted_below: Param<Option<u32>>,
    covered: Param<Option<u32>>,
}

#[hardware]
impl Module for Timer {
    fn build(&self) {
        let count: UInt<8> = reg(0);
        count.set(count + (count != 100) as UInt<8>);
        if let Some(limit) = self.assumed_below {
            hw_assume!(count < limit);
        }
        if let Some(limit) = self.asserted_below {
            hw_assert!(count < limit);
        }
        if let Some(value) = self.covered {
            hw_cover!(count == value);
        }
    }
}

fn timer(assumed: Option<u32>, asserted: Option<u32>, covered: Option<u32>) -> hdl::Result<hdl::proof::ProofReport> {
    check(|| Timer::new(assumed, asserted, covered), &ProofOptions::default().depth(8))
}

#[test]
#[ignore = "needs z3"]
fn what_holds_only_within_the_depth_is_not_proved() {
    expect(timer(None, Some(7), None), Verdict::Refuted, &["in cycle 8"]);
    expect(timer(None, Some(8), None), Verdict::Bounded, &["not proved", "first 9 cycles", "hw_assert!(count"]);
    expect(timer(None, Some(101), None), Verdict::Proved, &["induction over 1 cycle"]);
    let without_induction = check(|| Timer::new(None, Some(101), None), &ProofOptions::default().induction(false));
    expect(without_induction, Verdict::Bounded, &["first 21 cycles", "switched off"]);
    // It holds, but from 101 the count can run to 200.
    expect(timer(None, Some(200), None), Verdict::Bounded, &["may be out of reach", "199 200"]);
}

#[test]
#[ignore = "needs z3"]
fn a_cover_must_be_reached() {
    expect(timer(None, None, Some(7)), Verdict::Proved, &["only covers", "cycle 8"]);
    expect(timer(None, Some(101), Some(8)), Verdict::Uncovered, &["not reached in 9 cycles", "hw_cover!"]);
}

#[test]
#[ignore = "needs z3"]
fn assumptions_that_no_run_keeps_prove_nothing() {
    expect(timer(Some(0), Some(0), None), Verdict::Vacuous, &["up to cycle 1", "hw_assume!"]);
    expect(timer(Some(5), Some(6), None), Verdict::Vacuous, &["up to cycle 6"]);
}

#[test]
fn a_design_without_checks_and_a_depth_of_nothing_are_errors() {
    assert_has(&timer(Some(5), None, None).unwrap_err().to_string(), &["nothing to prove", "struct Timer"]);
    let shallow = check(|| Credits::new(true), &ProofOptions::default().depth(0));
    assert_has(&shallow.unwrap_err().to_string(), &["at least 1"]);
}

#[test]
fn a_missing_solver_says_what_to_install() {
    let error = check(|| Credits::new(true), &ProofOptions::default().solver("/nowhere/z3")).unwrap_err();
    assert_has(&error.to_string(), &["`/nowhere/z3`", "apt-get install z3"]);
}

#[test]
#[cfg(unix)]
fn a_solver_that_misbehaves_gives_no_verdict_on_the_design() {
    let with = |script: &str, milliseconds| {
        let options = ProofOptions::default().solver("sh").solver_arguments(["-c", script]);
        check(|| Credits::new(true), &options.timeout(Duration::from_millis(milliseconds)))
    };
    expect(with("exec sleep 60", 100), Verdict::Unknown, &["did not finish in 100ms"]);
    expect(with("echo unknown", 60_000), Verdict::Unknown, &["gave up"]);
    assert_has(&with("exit 0", 60_000).unwrap_err().to_string(), &["ended without an answer"]);
    let complaint = with("echo '(error \"no (\")'; echo unsat; echo unsat", 60_000);
    assert_has(&complaint.unwrap_err().to_string(), &["answered `(error"]);
    // It claims a failure, in a run where everything is 0.
    let liar = r#"while read -r line; do case $line in
        "(check-sat"*) echo sat;;
        "(get-value"*) echo "$line" | sed -E -e 's/^.get-value .(.*)..$/\1/' -e :a -e 's/\([^()]*\)/t/' -e ta \
            -e 's/[^ ]+/(t #b0)/g' -e 's/.*/(&)/';;
        esac; done"#;
    assert_has(&with(liar, 60_000).unwrap_err().to_string(), &["internal error", "does not repeat"]);
}

#[module]
struct Factors {
    x: Input<UInt<32>>,
    y: Input<UInt<32>>,
}

#[hardware]
impl Module for Factors {
    fn build(&self) {
        hw_assert!(self.x as UInt<64> * self.y as UInt<64> != (1u64 << 61) - 1);
    }
}

#[test]
#[ignore = "needs z3"]
fn a_timeout_is_unknown() {
    let report = check(Factors::new, &ProofOptions::default().timeout(Duration::from_millis(300)));
    expect(report, Verdict::Unknown, &["unknown: the solver `z3` did not finish"]);
}

/// The first `words` are given, and the others may be anything.
#[module]
struct Lookup {
    words: Param<u32>,
    is_written: Param<bool>,
    address: Input<UInt<2>>,
    store: Input<Bool>,
}

#[hardware]
impl Module for Lookup {
    fn build(&self) {
        let table = Memory::<UInt<8>>::new(4).with_contents(1..=self.words);
        if self.is_written {
            table.write_masked(self.address, self.address as UInt<8> + 1, self.store);
        }
        hw_assert!(table.read(self.address) == self.address as UInt<8> + 1);
    }
}

#[test]
#[ignore = "needs z3"]
fn contents_are_known_and_other_words_are_not() {
    let lookup = |words, is_written| check(|| Lookup::new(words, is_written), &ProofOptions::default().depth(2));
    expect(lookup(4, false), Verdict::Proved, &[]);
    expect(lookup(4, true), Verdict::Bounded, &[]);
    expect(lookup(3, false), Verdict::Refuted, &[]);
    expect(lookup(3, true), Verdict::Refuted, &[]);
}

#[module]
struct OpenDrain {
    pin: InOut<Analog<1>>,
    pull: Input<Bool>,
}

#[hardware]
impl Module for OpenDrain {
    fn build(&self) {
        if self.pull {
            self.pin.drive(0);
        }
        hw_assert!(!self.pull || self.pin.read() == 0);
    }
}

#[test]
fn a_pad_is_refused_at_its_place() {
    assert_has(&btor2(OpenDrain::new).unwrap_err().to_string(), &["`Analog` net `pin`", "pin: InOut<Analog<1>>"]);
}

/// A `Counter` of 5 in a domain of any style.
#[module]
struct Styled {
    style: Param<u8>,
    limit: Param<u32>,
    enable: Input<Bool>,
}

#[hardware]
impl Module for Styled {
    fn build(&self) {
        let styles = [Domain::asynchronous, Domain::active_low, Domain::falling_edge];
        let chosen = styles.into_iter().enumerate().filter(|(bit, _)| self.style >> bit & 1 == 1);
        chosen.fold(Domain::current(), |domain, (_, style)| style(domain)).set_default();
        let counter = Counter::<5>::new();
        counter.enable.set(self.enable);
        hw_assert!(counter.value < self.limit);
    }
}

#[test]
#[ignore = "needs z3"]
fn the_style_of_a_domain_changes_no_verdict() {
    for style in 0..8 {
        prove(|| Styled::new(style, 5)).unwrap();
        expect(check(|| Styled::new(style, 4), &ProofOptions::default()), Verdict::Refuted, &["in cycle 5"]);
    }
}

#[module]
struct Relay {
    from: Input<UInt<2>>,
    to: Output<UInt<2>>,
}

impl Module for Relay {
    fn build(&self) {
        self.to.set(self.from);
    }
}

#[module]
struct Awkward {
    loads_at_once: Param<bool>,
    x: Input<UInt<1>>,
    y: Output<UInt<1>>,
}

#[hardware]
impl Module for Awkward {
    fn build(&self) {
        if self.loads_at_once {
            let loaded: UInt<1> = Domain::current().asynchronous().scope(|| reg(self.x));
            (loaded, self.y).set((!loaded, loaded));
        } else {
            let relay = Relay::new();
            relay.from.set(cat!(relay.to[0], self.x));
            self.y.set(relay.to[1] as UInt<1>);
        }
    }
}

#[test]
fn a_reset_to_a_signal_and_a_word_that_feeds_itself_are_refused() {
    assert_has(&btor2(|| Awkward::new(true)).unwrap_err().to_string(), &["not a constant", "reg(self.x)"]);
    assert_has(&btor2(|| Awkward::new(false)).unwrap_err().to_string(), &["other bits of itself", "-->"]);
}
