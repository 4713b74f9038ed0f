use hdl::prelude::*;
use insta::assert_snapshot;

use crate::support::{Shell, report, verilog};

#[module]
#[rename("delay_line")]
struct Delay {
    #[rename("clk_i")]
    clock: Input<Clock>,
    #[rename("rst_i")]
    reset: Input<Reset>,
    #[rename("d_i")]
    input: Input<Valid<UInt<4>>>,
    output: Output<UInt<4>>,
}

#[hardware]
impl Module for Delay {
    fn build(&self) {
        rename(self.output, "q_o");
        let first = reg_enable(self.input.bits, self.input.valid, 7);
        let stage = reg_next(first, 7);
        rename(first, "stage");
        let flipped = !stage;
        rename(flipped, "inverse");
        self.output.set(flipped + 1);
    }
}

#[test]
fn a_new_name_goes_before_that_of_a_let() {
    assert_snapshot!(verilog(Delay::new));
}

#[test]
fn a_renamed_clock_and_reset_still_do_their_jobs() -> hdl::Result<()> {
    let (mut sim, dut) = Simulator::new(Delay::new)?;
    sim.reset();
    sim.expect(dut.output, 9);
    sim.poke((dut.input.valid, dut.input.bits), (true, 2));
    sim.step(1);
    assert_eq!(sim.peek_path("stage")?.to_u64(), 2);
    sim.step(1);
    sim.expect(dut.output, 14);
    Ok(())
}

#[module]
struct Inverter {
    name: Param<String>,
    a: Input<UInt<4>>,
    unused: Input<Bool>,
    y: Output<UInt<4>>,
}

#[hardware]
impl Module for Inverter {
    fn build(&self) {
        rename(self, &self.name);
        attribute(self, "keep_hierarchy");
        if self.name == "left" {
            keep(self);
        }
        self.y.set(!self.a);
    }
}

#[module]
struct Heartbeat {}

#[hardware]
impl Module for Heartbeat {
    fn build(&self) {
        rename(self, "pulse");
        let beat = reg(false);
        beat.set(!beat);
        keep(beat);
    }
}

#[hardware]
pub fn marked(shell: &Shell) {
    let [first, second] = ["left", "right"].map(|name| Inverter::new(name.into()));
    (first.a, first.unused, second.a, second.unused).set((shell.a, false, first.y, false));
    rename(&first, "u0");
    attribute(&second, "dont_touch = 1");
    let heartbeat = Heartbeat::new();
    rename(&heartbeat, "u1");
    let kept = reg_next(shell.a, DontCare);
    keep(kept);
    let watched = shell.a + 1;
    attribute(watched, "mark_debug");
    let _swept = reg_next(watched, DontCare);
}

#[test]
fn signals_instances_and_modules_are_kept_named_and_given_attributes() {
    assert_snapshot!(verilog(|| Shell::new(marked)));
}

#[test]
#[hardware]
fn what_cannot_be_renamed() {
    assert_snapshot!(report(|shell| {
        let timer = Counter::<4>::new();
        timer.enable.set(true);
        let lanes: [UInt<4>; 1] = wire_with([shell.a]);
        rename(lanes, "2fast");
        rename(lanes[0], "lane");
        rename(timer.wrap, "tick");
        rename(d!("3"), "three");
        rename(lanes, "y");
        rename(shell.a, "clock");
        let _twin = Heartbeat::new();
        keep(&Heartbeat::new());
    }));
}

#[test]
#[hardware]
fn a_memory_is_named_and_given_attributes() {
    let verilog = verilog(|| {
        Shell::new(|shell| {
            let table = SyncMemory::<UInt<4>>::new(16);
            table.write(shell.a, shell.y);
            shell.y.set(table.read(shell.a));
            rename(&table, "ram0");
            attribute(&table, r#"ram_style = "block""#);
        })
    });
    assert!(verilog.contains("(* ram_style = \"block\" *)\n  reg [3:0] ram0 "), "{verilog}");
}

#[test]
fn an_attribute_cannot_break_out() {
    let report = report(|shell| attribute(shell.a, "a *) wire b; (* c"));
    assert!(report.contains("cannot stand between `(*` and `*)`"), "{report}");
}
