use hdl::prelude::*;

use crate::designs::*;

#[test]
fn logic_follows_a_poke_at_once_and_registers_at_the_edge() {
    let (mut sim, dut) = meter();
    sim.poke(dut.samples.bits.level, -(1i128 << 68));
    sim.poke(dut.nothing, 0);
    sim.expect((dut.total, dut.nothing), (0, 0));
    assert_eq!(sim.peek_path("next").unwrap().to_bigint(), (-(1i128 << 68)).into());
    sim.step(3);
    sim.expect(dut.total, 1i128 << 68);
    assert_eq!(format!("{:?}", sim.peek(dut.passed.bits).mode), "Running");
    assert!(sim.peek(dut.passed).fire().to_bool());
    assert_eq!(sim.cycle(), 7);
}

#[test]
fn a_design_without_a_clock_can_be_reset_and_stepped() {
    let (mut sim, dut) = Simulator::new(Arbiter::<UInt<8>, 2>::new).unwrap();
    sim.reset();
    sim.poke((dut.inputs[1].valid, dut.inputs[1].bits), (true, 7));
    sim.step(1);
    sim.expect((dut.out.bits, dut.chosen, dut.out.ready), (7, 1, DontCare));
}

/// Its first register runs only while the other is in reset.
#[module]
struct Strap {
    pin: Input<Bool>,
    was_high: Output<Bool>,
    running: Output<Bool>,
}

impl Module for Strap {
    fn build(&self) {
        let inverse = Domain::current().reset(!Domain::current().in_reset());
        self.was_high.set(inverse.scope(|| reg_next(self.pin, false)));
        self.running.set(reg_next(Bool::from(true), false));
    }
}

#[test]
fn a_register_on_the_inverse_of_the_reset_does_not_turn_the_reset_round() {
    let (mut sim, dut) = Simulator::new(Strap::new).unwrap();
    sim.poke(dut.pin, true);
    sim.reset();
    sim.expect((dut.was_high, dut.running), (true, false));
    sim.step(1);
    sim.expect((dut.was_high, dut.running), (false, true));
}

#[module]
struct Hasty {
    fast: Input<Clock>,
}

#[hardware]
impl Module for Hasty {
    fn build(&self) {
        Counter::<2>::new().enable.set(true);
        Domain::new(self.fast).set_default();
        hw_stop!();
    }
}

#[test]
#[should_panic = "the design has stopped, in cycle 0"]
fn a_design_can_stop_before_the_main_clock_rises() {
    let (mut sim, dut) = Simulator::new(Hasty::new).unwrap();
    sim.set_period(dut.fast, 1);
    sim.step(1);
    assert_eq!((sim.exit_code(), sim.cycle()), (Some(0), 0));
    sim.step(1);
}

#[module]
struct Forgetful {
    kept: Output<UInt<64>>,
    cleared: Output<UInt<64>>,
}

#[hardware]
impl Module for Forgetful {
    fn build(&self) {
        self.kept.set(reg_next(self.kept, DontCare));
        self.cleared.set(reg_next(self.cleared, 0));
    }
}

#[test]
fn random_state_exposes_a_missing_reset_and_repeats_with_its_seed() {
    let after_reset = |options: SimOptions| {
        let (mut sim, dut) = Simulator::with_options(Forgetful::new, &options).unwrap();
        sim.reset_for(1);
        sim.expect(dut.cleared, 0);
        sim.peek(dut.kept).to_u64()
    };
    let seeded = |seed| after_reset(SimOptions::default().random_state(true).seed(seed));
    assert_eq!(after_reset(SimOptions::default()), 0);
    assert_ne!(seeded(1), 0);
    assert_eq!(seeded(1), seeded(1));
    // The variable, where a regression sets it, overrules both.
    assert_eq!(seeded(1) == seeded(2), std::env::var_os("HDL_SEED").is_some());
}

#[test]
fn the_environment_sets_the_seed_and_asks_for_waves() {
    let folder = tempfile::tempdir().unwrap();
    let run = |seed: &str| {
        let mut test = std::process::Command::new(std::env::current_exe().unwrap());
        test.args(["--nocapture", "random_state_exposes"]).env("HDL_SEED", seed);
        let output = test.env("HDL_WAVE", "vcd").env("CARGO_TARGET_DIR", folder.path()).output().unwrap();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    };
    let output = run("77");
    assert!(output.contains("from HDL_SEED=77") && output.contains("1 passed"), "{output}");
    let name = "simulator.benches.random_state_exposes_a_missing_reset_and_repeats_with_its_seed";
    assert!(["", "-2"].iter().all(|suffix| folder.path().join(format!("waves/{name}{suffix}.vcd")).exists()));
    assert!(run("x").contains("`HDL_SEED` must be a whole number"));
}

#[test]
fn an_optimised_simulation_has_the_same_ports() {
    let (mut sim, dut) = Simulator::with_options(Meter::new, &SimOptions::default().optimise(true)).unwrap();
    sim.poke((dut.samples.valid, dut.samples.bits), (true, running(-4)));
    sim.step(5);
    sim.expect(dut.total, -8);
    assert!(sim.peek_path("sum").unwrap_err().to_string().contains("optimised"));
}
