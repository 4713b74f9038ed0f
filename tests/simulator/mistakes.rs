use hdl::prelude::*;

use crate::designs::*;

#[test]
fn a_failed_expectation_shows_the_values_the_cycle_and_the_waveform() {
    let (mut sim, dut) = meter();
    sim.step(2);
    insta::assert_snapshot!(failure(|| sim.expect(dut.passed.bits, Sample { mode: Mode::Idle.into(), ..running(-1) })));
}

#[test]
fn misuse_is_reported_at_the_line_of_the_call() {
    let ((mut sim, dut), (_, other)) = (meter(), meter());
    let (mut narrow, counter) = Simulator::new(Counter::<4>::new).unwrap();
    let reports = [
        failure(|| sim.poke(dut.total, 1)),
        failure(|| sim.poke(dut.samples, DontCare)),
        failure(|| sim.poke(dut.samples.bits.level, 1i128 << 69)),
        failure(|| narrow.expect(counter.value, -1)),
        failure(|| narrow.expect(counter.value, d!("3'1"))),
        failure(|| narrow.poke(counter.enable, counter.wrap)),
        failure(|| sim.poke(other.samples.valid, true)),
        failure(|| _ = sim.peek(d!("1"))),
        failure(|| _ = sim.peek(dut.total.bits(3, 0))),
        failure(|| _ = narrow.step_until(2, |sim| sim.peek(counter.wrap).to_bool())),
    ];
    insta::assert_snapshot!(reports.concat());
    sim.expect(dut.samples.valid, true);
}

#[module]
struct Undriven {
    y: Output<Bool>,
}

impl Module for Undriven {
    fn build(&self) {}
}

#[test]
fn a_bad_design_is_an_error_and_not_a_simulation() {
    assert!(Simulator::new(Undriven::new).err().unwrap().to_string().contains("`y` is not driven"));
}
