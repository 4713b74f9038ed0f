//! Models of external modules, and what a `force` must leave as it is.

use hdl::prelude::*;

#[module]
struct Adder {
    amount: Input<UInt<8>>,
    x: Input<UInt<8>>,
    y: Output<UInt<8>>,
}

impl Module for Adder {
    fn build(&self) {
        external("adder");
        parameter(self.amount, 3);
    }
}

#[module]
struct Board {
    x: Input<UInt<8>>,
    y: Output<UInt<8>>,
}

#[hardware]
impl Module for Board {
    fn build(&self) {
        let adder = Adder::new();
        adder.x.set(self.x);
        self.y.set(adder.y);
    }
}

fn board(model: fn(&mut hdl::sim::Pins<'_>)) -> (Simulator, Board) {
    Simulator::with_options(Board::new, &SimOptions::default().model("adder", model)).unwrap()
}

#[test]
fn the_last_value_that_a_model_sets_wins() {
    let (mut sim, dut) = board(|pins| {
        pins.set("y", 1);
        pins.set("y", pins.get("x").to_bigint());
    });
    sim.poke(dut.x, 7);
    sim.expect(dut.y, 7);
}

#[test]
fn a_model_does_not_undo_a_force() {
    let (mut sim, dut) = board(|pins| pins.set("y", pins.get("x").to_bigint()));
    sim.force("adder.y", 100).unwrap();
    sim.poke(dut.x, 7);
    sim.expect(dut.y, 100);
    sim.release("adder.y").unwrap();
    sim.expect(dut.y, 7);
}

#[test]
fn a_model_sees_an_input_that_is_a_parameter_as_one() {
    let (sim, dut) = board(|pins| pins.set("y", pins.parameter("amount").unwrap().parse::<u8>().unwrap()));
    sim.expect(dut.y, 3);
}

/// Takes its input as its reset rises.
#[module]
struct Strap {
    clear: Input<Reset>,
    x: Input<UInt<8>>,
    y: Output<UInt<8>>,
}

#[hardware]
impl Module for Strap {
    fn build(&self) {
        let held: UInt<8> = Domain::current().reset(self.clear).asynchronous().scope(|| reg(self.x));
        held.set(held + 1);
        let unrelated: UInt<8> = wire_with(0);
        self.y.set(held + unrelated);
    }
}

#[test]
fn a_force_is_no_edge_of_a_reset_that_is_held() {
    let (mut sim, dut) = Simulator::new(Strap::new).unwrap();
    sim.poke(dut.x, 1);
    sim.poke(dut.clear, true);
    sim.poke(dut.x, 2);
    sim.expect(dut.y, 1);
    sim.force("unrelated", 0).unwrap();
    sim.expect(dut.y, 1);
}
