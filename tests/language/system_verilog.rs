//! What SystemVerilog keeps of a design's structure.

#[path = "../support/system_verilog.rs"]
mod tools;

use hdl::prelude::*;

use self::tools::{Pair, differences, lint, simulate};

fn both<M>(top: impl Fn() -> M) -> Pair {
    let options = hdl::OutputOptions::default().locators(false);
    let verilog = hdl::verilog_with(&top, &options).unwrap().into();
    Pair { verilog, system: hdl::system_verilog_with(&top, &options).unwrap().into() }
}

#[bundle]
enum Phase {
    Idle,
    Load,
    Run,
    Done,
}

#[bundle]
enum Command {
    Halt,
    Jump(UInt<8>),
    Shift { left: Bool, by: UInt<3> },
}

#[bundle]
struct Word<const N: usize> {
    /// A keyword of SystemVerilog.
    class: Enum<Phase>,
    nothing: UInt<0>,
    /// A keyword of C++.
    switch: UInt<N>,
}

#[module]
struct Sequencer {
    command: Input<Decoupled<Enum<Command>>>,
    raw: Input<UInt<2>>,
    narrow: Input<Word<3>>,
    wide: Output<Word<8>>,
    oldest: Output<Word<3>>,
    chosen: Output<Word<3>>,
    all: Output<UInt<20>>,
}

#[hardware]
impl Module for Sequencer {
    fn build(&self) {
        let phase: Enum<Phase> = reg(Phase::Idle);
        let target: UInt<8> = reg(0);
        let history: [Word<3>; 4] = reg(DontCare);
        match phase {
            Phase::Idle => {
                if self.command.valid {
                    phase.set(Phase::Load);
                }
            }
            Phase::Load => phase.set(Enum::<Phase>::unpack(self.raw)),
            Phase::Run => phase.set(Phase::Done),
            Phase::Done => phase.set(Phase::Idle),
        }
        match self.command.bits {
            Command::Jump(to) => target.set(to),
            Command::Shift { left: true, by } => target.set(target >> by),
            _ => {}
        }
        if self.command.fire() {
            history[self.raw].set(self.narrow);
        }
        self.command.ready.set(phase == Phase::Idle);
        self.wide.set(Word { class: phase, nothing: self.narrow.nothing, switch: target });
        self.all.set(history.pack());
        self.oldest.set(history[3]);
        self.chosen.set(history[target.bits(1, 0)]);
    }
}

#[bundle]
struct Two {
    first: UInt<4>,
    second: UInt<4>,
}

#[module]
struct Lanes {
    from: Input<Two>,
    to: Output<Two>,
}

#[hardware]
impl Module for Lanes {
    fn build(&self) {
        self.to.first.set(self.from.first + 1);
        self.to.second.set(self.from.second + 2);
    }
}

/// Each struct here feeds itself, from one field to the other.
#[module]
struct Tangle {
    seed: Input<UInt<4>>,
    out: Output<Two>,
}

#[hardware]
impl Module for Tangle {
    fn build(&self) {
        let lanes = Lanes::new();
        lanes.from.first.set(self.seed);
        lanes.from.second.set(lanes.to.first);
        let inner: Two = wire();
        inner.first.set(lanes.to.second ^ self.seed);
        inner.second.set(inner.first + 3);
        self.out.first.set(inner.second + inner.first);
        self.out.second.set(self.out.first + self.seed);
    }
}

#[module]
struct Checked {
    run: Input<Bool>,
}

#[hardware]
impl Module for Checked {
    fn build(&self) {
        let count: UInt<4> = reg(0);
        count.set(count + 1);
        hw_assume!(count != 9);
        hw_cover!(count == 2);
        if self.run {
            hw_assert!(count != 5, "the count is {}", count);
        }
        if count == 12 {
            hw_assert!(false, "too far");
        }
    }
}

#[test]
fn structure_is_kept() {
    insta::assert_snapshot!(both(Sequencer::new).system + &both(Checked::new).system);
}

#[test]
fn no_struct_feeds_itself() {
    insta::assert_snapshot!(both(Tangle::new).system);
}

#[test]
#[ignore = "needs verilator and pyslang"]
fn it_agrees_with_the_verilog_unless_a_fault_is_planted() {
    let mut pairs = vec![both(Sequencer::new), both(Tangle::new), both(Queue::<Word<3>, 3>::new)];
    pairs.iter().for_each(|pair| lint(&pair.system, ""));
    let faulty = both(Sequencer::new);
    pairs.push(Pair { system: faulty.system.replace("oldest = history[3]", "oldest = history[2]"), ..faulty });
    let found = differences(&pairs, 500);
    assert!(matches!(&found[..], [only] if only.starts_with("pair 3 differs in oldest")), "{found:?}");
}

#[test]
#[ignore = "needs verilator and pyslang"]
fn an_assertion_fails_only_while_enabled_and_prints_the_values_before_the_edge() {
    let design = both(Checked::new).system;
    lint(&design, "");
    let bench = "module bench; logic clock = 0, reset = 1, run = 0; Checked dut (.*); always #5 clock = !clock;
        initial begin #20 reset = 0; #70 $display(\"quiet\"); reset = 1; run = 1; #20 reset = 0; #70 $finish; end
        endmodule\n";
    let printed = simulate(&(design + bench), "--assert").unwrap_err();
    assert!(printed.starts_with("quiet") && printed.contains("the count is 5"), "{printed}");
}
