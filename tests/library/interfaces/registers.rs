use std::collections::VecDeque;

use fastrand::Rng;
use hdl::bus::{Apb, AxiLite, AxiResponse, Bus, RegisterFile};
use hdl::prelude::*;

use super::designs::Peripheral;
use super::model::{Mapped, Model, Write};
use crate::tools::run;

fn start<B: Bus>(model: &Model) -> (Simulator, Mapped<B>) {
    let top = || Mapped::<B>::new(model.specs.clone());
    let (mut sim, dut) = Simulator::with_options(top, &SimOptions::default().random_state(true).seed(1)).unwrap();
    sim.reset();
    (sim, dut)
}

/// A manager that stalls each of the five channels on its own. Returns how many writes and reads were answered.
fn axi_lite<const A: usize, const D: usize>(seed: u64, stall: f64) -> (usize, usize) {
    let random = &mut Rng::with_seed(seed);
    let mut model = Model::random(A, D, random);
    let (mut sim, dut) = start::<AxiLite<A, D>>(&model);
    let bus = dut.bus;
    let outputs = ((bus.awready, bus.wready, bus.bvalid, bus.bresp), (bus.arready, bus.rvalid, bus.rdata, bus.rresp));
    let (mut aw, mut w, mut ar) = (None, None, None);
    let (mut write_answers, mut read_answers, mut answered) = (VecDeque::new(), VecDeque::new(), (0, 0));
    let response = |mapped| if mapped { AxiResponse::Okay } else { AxiResponse::SubordinateError };
    for _ in 0..400 {
        let before = sim.peek(outputs);
        // A channel that is not valid carries noise.
        let [address, data, read] = [&mut aw, &mut w, &mut ar].map(|offer: &mut Option<Write>| {
            let fresh = model.random_write(random);
            *offer = offer.or((random.f64() >= stall).then_some(fresh));
            offer.unwrap_or(fresh)
        });
        let (bready, rready) = (random.f64() >= stall, random.f64() >= stall);
        sim.poke((bus.awvalid, bus.awaddr, bus.bready), (aw.is_some(), address.address, bready));
        sim.poke((bus.wvalid, bus.wdata, bus.wstrb), (w.is_some(), data.data, data.strobes));
        sim.poke((bus.arvalid, bus.araddr, bus.rready), (ar.is_some(), read.address, rready));

        let ((awready, wready, ..), (arready, ..)) = before;
        let (address, data) = (aw.take_if(|_| awready.to_bool()), w.take_if(|_| wready.to_bool()));
        assert_eq!(address.is_some(), data.is_some());
        let write = address.zip(data).map(|(Write { address, .. }, data)| Write { address, ..data });
        let read = ar.take_if(|_| arready.to_bool()).map(|read| read.address);
        let word = model.cycle((&mut sim, &dut), write, read, random);
        // No input has reached an output.
        sim.expect(outputs, before);

        sim.expect((bus.bvalid, bus.rvalid), (!write_answers.is_empty(), !read_answers.is_empty()));
        if let Some(&mapped) = write_answers.front() {
            sim.expect(bus.bresp, response(mapped));
        }
        if let Some(&(word, mapped)) = read_answers.front() {
            sim.expect((bus.rdata, bus.rresp), (word, response(mapped)));
        }
        answered.0 += usize::from(bready && write_answers.pop_front().is_some());
        answered.1 += usize::from(rready && read_answers.pop_front().is_some());
        write_answers.extend(write.map(|write| model.is_mapped(write.address)));
        read_answers.extend(read.map(|address| (word, model.is_mapped(address))));
        sim.step(1);
    }
    answered
}

#[test]
fn random_maps_on_axi_lite_follow_the_model_under_stalls() {
    for seed in 0..6 {
        let stall = [0.2, 0.5, 0.8][seed as usize % 3];
        for (writes, reads) in
            [axi_lite::<5, 32>(seed, stall), axi_lite::<5, 64>(seed, stall), axi_lite::<0, 32>(seed, stall)]
        {
            assert!(writes > 20 && reads > 20, "{writes} writes and {reads} reads");
        }
    }
}

#[test]
fn axi_lite_takes_a_write_and_a_read_every_two_cycles() {
    assert_eq!(axi_lite::<5, 32>(0, 0.0), (199, 200));
}

fn apb<const A: usize, const D: usize>(seed: u64) {
    let random = &mut Rng::with_seed(seed);
    let mut model = Model::random(A, D, random);
    let (mut sim, dut) = start::<Apb<A, D>>(&model);
    let bus = dut.bus;
    for _ in 0..200 {
        // What is not selected is a transfer to another subordinate, which shares all the other signals.
        let (transfer, is_write, selected) = (model.random_write(random), random.bool(), random.u8(..4) > 0);
        sim.poke((bus.psel, bus.pwrite, bus.paddr), (selected, is_write, transfer.address));
        sim.poke((bus.pwdata, bus.pstrb), (transfer.data, if is_write { transfer.strobes } else { 0 }));
        for enable in [false, true] {
            sim.poke(bus.penable, enable);
            let active = selected && enable;
            let (write, read) =
                ((active && is_write).then_some(transfer), (active && !is_write).then_some(transfer.address));
            let word = model.cycle((&mut sim, &dut), write, read, random);
            sim.expect((bus.pready, bus.pslverr), (true, active && !model.is_mapped(transfer.address)));
            if read.is_some() {
                sim.expect(bus.prdata, word);
            }
            sim.step(1);
        }
    }
}

#[test]
fn random_maps_on_apb_follow_the_model() {
    for seed in 0..6 {
        apb::<3, 8>(seed);
        apb::<1, 16>(seed);
        apb::<5, 32>(seed);
    }
}

/// Declares its fields in a branch, in a domain whose reset values must be constants.
#[module]
struct Guarded {
    bus: Input<Apb<2, 8>>,
    guard: Input<Bool>,
}

#[hardware]
impl Module for Guarded {
    fn build(&self) {
        Domain::current().asynchronous().set_default();
        let registers = RegisterFile::new(self.bus);
        if self.guard {
            let posted: Valid<[Bool; 2]> = registers.at(0).write_only();
            _ = registers.at(1).write_one_to_clear(posted.bits.map(|bit| bit && posted.valid));
            _ = registers.at(2).read_write(h!("8'0"));
        }
    }
}

#[test]
fn a_branch_around_a_declaration_has_no_effect() {
    let (mut sim, Guarded { bus, .. }) = Simulator::new(Guarded::new).unwrap();
    sim.reset();
    sim.poke((bus.psel, bus.penable, bus.pwrite, bus.pstrb), (true, true, true, 1));
    for (address, data) in [(0, 3), (1, 1), (2, 9)] {
        sim.poke((bus.paddr, bus.pwdata), (address, data));
        sim.step(1);
    }
    for (address, data) in [(1, 2), (2, 9)] {
        sim.poke((bus.pwrite, bus.paddr), (false, address));
        sim.expect((bus.prdata, bus.pslverr), (data, false));
    }
}

/// Has fields whose bits are not one plain word, and the clock and reset that AXI names.
#[module]
struct Shapes {
    bus: Input<Apb<3, 32>>,
    limit: Output<Enum<Option<SInt<9>>>>,
}

#[hardware]
impl Module for Shapes {
    fn build(&self) {
        Domain::ports("aclk", "aresetn").asynchronous().active_low().set_default();
        let registers = RegisterFile::new(self.bus);
        let limit: Enum<Option<SInt<9>>> = registers.at(0).bit(3).read_write(None);
        self.limit.set(limit);
        let posted: Valid<Enum<Option<SInt<9>>>> = registers.at(0).bit(16).write_only();
        _ = registers.at(4).write_one_to_clear((posted.valid && posted.bits.is_some(), [limit.is_some(); 2]));
    }
}

#[test]
fn a_field_is_any_data() {
    assert!(hdl::verilog(Shapes::new).unwrap().contains("posedge aclk or negedge aresetn"));
    let (mut sim, Shapes { bus, limit }) = Simulator::new(Shapes::new).unwrap();
    sim.reset();
    sim.expect(limit, None);
    sim.poke((bus.psel, bus.penable, bus.pwrite, bus.pstrb), (true, true, true, 0b1111));
    sim.poke(bus.pwdata, 0x200 << 16 | 0x3fe << 3);
    sim.step(1);
    sim.expect(limit, Some(SInt::<9>::from(-2)));
    sim.poke((bus.pwrite, bus.paddr), (false, 4));
    sim.step(1);
    sim.expect(bus.prdata, 0b111);
}

fn plain<B: Bus>() -> String {
    hdl::verilog_with(Peripheral::<B>::new, &hdl::OutputOptions::default().locators(false)).unwrap().to_string()
}

#[test]
fn the_verilog_of_a_register_file() {
    insta::assert_snapshot!(plain::<AxiLite<6, 32>>());
}

#[test]
#[ignore = "needs yosys"]
fn no_axi_input_reaches_an_output_without_a_register() {
    let folder = tempfile::tempdir().unwrap();
    let inputs_behind_outputs = |verilog: String| {
        std::fs::write(folder.path().join("top.v"), verilog).unwrap();
        let script = "read_verilog top.v; proc; check -assert; tee -q -o paths select -list o:* %ci*:-$dff i:* %i";
        run(&folder, "yosys", &["-q", "-p", script]);
        std::fs::read_to_string(folder.path().join("paths")).unwrap()
    };
    assert_eq!(inputs_behind_outputs(plain::<AxiLite<6, 32>>()), "");
    assert!(inputs_behind_outputs(plain::<Apb<6, 32>>()).contains("bus_paddr"));
}
