use hdl::prelude::*;
use insta::assert_snapshot;

use crate::support::{Shell, report, verilog};

#[module]
struct Fetch {
    run: Input<Bool>,
    address: Output<UInt<4>>,
}

#[hardware]
impl Module for Fetch {
    fn build(&self) {
        let pc: UInt<4> = reg(0);
        if self.run {
            let stride: UInt<4> = wire_with(1);
            let next = pc + stride;
            pc.set(next);
        }
        self.address.set(pc);
    }
}

#[module]
pub struct Core {
    address: Output<UInt<4>>,
}

#[hardware]
impl Module for Core {
    fn build(&self) {
        let fetch = Fetch::new();
        fetch.run.set(true);
        self.address.set(fetch.address);
    }
}

/// The first and the last core are left alone. They are made before and after the one that is bored into.
#[module]
pub struct Chip {
    bore: Param<fn(&Chip, &Core)>,
    select: Input<Bool>,
    value: Input<UInt<4>>,
    seen: Output<UInt<4>>,
    addresses: Output<[UInt<4>; 3]>,
}

#[hardware]
impl Module for Chip {
    fn build(&self) {
        let before = Core::new();
        let bored = Core::new();
        self.seen.set(0);
        (self.bore)(self, &bored);
        let after = Core::new();
        self.addresses.set([before.address, bored.address, after.address]);
    }
}

/// The bored core's address and `seen`, after each cycle. `value` is 5.
fn run(bore: fn(&Chip, &Core), selects: [bool; 3]) -> [(u64, u64); 3] {
    let (mut sim, dut) = Simulator::new(|| Chip::new(bore)).unwrap();
    sim.reset();
    let mut cycles = 0;
    selects.map(|select| {
        sim.poke((dut.select, dut.value), (select, 5));
        sim.step(1);
        cycles += 1;
        sim.expect([dut.addresses[0], dut.addresses[2]], [cycles; 2]);
        (sim.peek(dut.addresses[1]).to_u64(), sim.peek(dut.seen).to_u64())
    })
}

#[test]
#[hardware]
fn a_tap_reads_a_register_a_computed_value_and_a_port() {
    let never = [false; 3];
    assert_eq!(run(|chip, core| chip.seen.set(tap::<UInt<4>>(core, "fetch.pc")), never), [(1, 1), (2, 2), (3, 3)]);
    assert_eq!(run(|chip, core| chip.seen.set(tap::<DynUInt>(core, "fetch.next")), never), [(1, 2), (2, 3), (3, 4)]);
    assert_eq!(run(|chip, core| chip.seen.set(tap::<UInt<4>>(core, "fetch.address")), never)[2], (3, 3));
}

#[test]
#[hardware]
fn a_drive_replaces_the_driver_of_a_wire_or_a_port_in_one_instance() {
    let addresses = |bore| run(bore, [true, false, true]).map(|(address, _)| address);
    assert_eq!(addresses(|chip, core| drive(core, "fetch.stride", chip.value)), [5, 10, 15]);
    assert_eq!(addresses(|chip, core| drive(core, "fetch.run", chip.select)), [1, 1, 2]);
    assert_eq!(addresses(|_, core| drive::<UInt<4>>(core, "fetch.address", 9)), [9, 9, 9]);
}

#[hardware]
fn jump(chip: &Chip, core: &Core) {
    if chip.select {
        drive(core, "fetch.pc", chip.value);
    }
    chip.seen.set(tap::<UInt<4>>(core, "fetch.next"));
}

#[hardware]
pub fn race(chip: &Chip, core: &Core) {
    drive::<UInt<4>>(core, "fetch.stride", 2);
    if chip.select {
        drive(core, "fetch.stride", chip.value);
    }
}

#[test]
fn a_drive_under_an_if_leaves_the_other_paths_alone() {
    assert_eq!(run(jump, [false, true, false]), [(1, 2), (5, 6), (6, 7)]);
}

#[test]
fn the_last_drive_in_force_wins() {
    assert_eq!(run(race, [false, true, false]).map(|(address, _)| address), [2, 7, 9]);
}

#[test]
fn only_the_bored_instance_gets_ports() {
    assert_snapshot!(verilog(|| Chip::new(jump)));
}

/// Drives a wire of its own core, so each instance of it holds the same bored copy.
#[module]
struct Cluster {
    stride: Input<UInt<4>>,
    address: Output<UInt<4>>,
}

#[hardware]
impl Module for Cluster {
    fn build(&self) {
        let core = Core::new();
        drive(&core, "fetch.stride", self.stride);
        self.address.set(core.address);
    }
}

#[test]
#[hardware]
fn boring_into_a_bored_module_leaves_its_other_instances_alone() -> hdl::Result<()> {
    let (mut sim, dut) = Simulator::new(|| {
        Shell::new(|shell| {
            let [stopped, running] = [Cluster::new(), Cluster::new()];
            [stopped.stride, running.stride].set([shell.a; 2]);
            drive(&stopped, "core.fetch.run", false);
            shell.y.set(running.address - stopped.address);
        })
    })?;
    sim.reset();
    sim.poke(dut.a, 3);
    sim.step(2);
    sim.expect(dut.y, 6);
    Ok(())
}

/// It has no ports, and nothing in it drives `offers`.
#[module]
struct Island {}

#[hardware]
impl Module for Island {
    fn build(&self) {
        let offers: [Valid<UInt<4>>; 2] = wire();
        let fifo = Queue::<UInt<4>, 2>::new();
        (fifo.enq.valid, fifo.enq.bits, fifo.deq.ready).set((offers[1].valid, offers[1].bits, false));
    }
}

#[test]
#[hardware]
fn aggregates_and_their_members_are_reached() -> hdl::Result<()> {
    let (mut sim, dut) = Simulator::new(|| {
        Shell::new(|shell| {
            let island = Island::new();
            let offer = Valid { valid: true.into(), bits: shell.a };
            drive::<[Valid<UInt<4>>; 2]>(&island, "offers", [offer; 2]);
            drive(&island, "offers[1].bits", !shell.a);
            let deq: Decoupled<UInt<4>> = tap(&island, "fifo.deq");
            if deq.valid && !deq.ready {
                shell.y.set(deq.bits);
            }
        })
    })?;
    sim.reset();
    sim.poke(dut.a, 3);
    sim.expect(dut.y, 0);
    sim.step(1);
    sim.expect(dut.y, 12);
    Ok(())
}

#[test]
#[hardware]
fn wrong_paths_types_and_directions() {
    assert_snapshot!(report(|shell| {
        let (core, island) = (Core::new(), Island::new());
        shell.y.set(tap::<UInt<4>>(&core, "fetch.cp") + 1);
        _ = tap::<DynUInt>(&core, "stride");
        _ = tap::<Bool>(&island, "offers[2].valid");
        _ = tap::<SInt<4>>(&core, "fetch.pc");
        drive(&core, "fetch.pc", true);
        drive(&core, "fetch.next", shell.a);
        drive::<Decoupled<UInt<4>>>(&island, "fifo.enq", DontCare);
        drive(&Fetch::new(), "run", true);
        _ = tap::<UInt<4>>(shell, "a");
    }));
}

#[module]
struct Pad {
    #[rename("I")]
    enable: Input<Bool>,
    #[rename("O")]
    level: Output<Bool>,
}

impl Module for Pad {
    fn build(&self) {
        external("PAD");
    }
}

#[module]
struct Ring {}

#[hardware]
impl Module for Ring {
    fn build(&self) {
        let pad = Pad::new();
        pad.enable.set(false);
    }
}

#[test]
fn an_external_module_is_reached_from_outside_only() {
    let verilog = verilog(|| {
        Shell::new(|shell| {
            let ring = Ring::new();
            drive(&ring, "pad.I", shell.a.any());
            shell.y[0].set(tap::<Bool>(&ring, "pad.O"));
        })
    });
    assert!(verilog.contains("PAD pad (\n    .I (pad_I_drive),\n    .O (pad_O_tap)\n  );"), "{verilog}");
    let report = report(|_| drive(&Ring::new(), "pad.O", true));
    assert!(report.contains("cannot drive `pad.O`: an external module drives it"), "{report}");
}

#[test]
fn a_loop_through_bored_ports_is_found() {
    let report = report(|_| {
        let core = Core::new();
        drive(&core, "fetch.stride", tap::<UInt<4>>(&core, "fetch.next"));
    });
    assert!(report.contains("combinational loop"), "{report}");
}
