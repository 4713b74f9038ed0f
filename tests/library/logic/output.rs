//! What a user reads: the Verilog, and the errors.

use hdl::logic::*;
use hdl::prelude::*;

#[bundle]
struct Request {
    write: Bool,
    address: UInt<4>,
}

#[module]
pub struct Stateless {
    x: Input<UInt<8>>,
    amount: Input<UInt<3>>,
    grants: Input<[Bool; 3]>,
    requests: Input<[Request; 3]>,
    ones: Output<UInt<4>>,
    leading: Output<UInt<4>>,
    lowest: Output<UInt<3>>,
    winner: Output<UInt<8>>,
    index: Output<UInt<3>>,
    decoded: Output<UInt<6>>,
    first: Output<Request>,
    granted: Output<Request>,
    mirrored: Output<UInt<8>>,
    swapped: Output<UInt<8>>,
    turned: Output<UInt<8>>,
    lanes: Output<[Bool; 3]>,
    binary: Output<UInt<8>>,
}

#[hardware]
impl Module for Stateless {
    fn build(&self) {
        self.ones.set(self.x.count_ones());
        self.leading.set(self.x.leading_zeros());
        self.lowest.set(priority_encode(self.x));
        self.winner.set(priority_one_hot(self.x));
        self.index.set(from_one_hot(self.x));
        self.decoded.set(to_one_hot(self.amount, 6));
        self.first.set(priority_mux(self.grants, self.requests));
        self.granted.set(one_hot_mux(self.grants, self.requests));
        self.mirrored.set(self.x.reverse_bits());
        self.swapped.set(self.x.rotate_left(3));
        self.turned.set(self.x.rotate_right(self.amount));
        self.lanes.set(rotate_up(self.grants, self.amount.bits(1, 0)));
        self.binary.set(from_gray(self.x));
    }
}

#[module]
pub struct Stateful {
    byte: Input<Valid<UInt<8>>>,
    restart: Input<Bool>,
    late: Output<UInt<8>>,
    started: Output<Bool>,
    noise: Output<UInt<16>>,
    check: Output<UInt<8>>,
}

#[hardware]
impl Module for Stateful {
    fn build(&self) {
        self.late.set(shift_register(self.byte.bits, 2, self.byte.valid, DontCare));
        self.started.set(rose(self.byte.valid, false));
        self.noise.set(Lfsr::maximal(16).generate(self.byte.valid));
        self.check.set(Crc::new(h!("8'31")).init(0xFF).accumulate(self.byte.bits, self.byte.valid, self.restart));
    }
}

#[test]
fn the_verilog_of_each_part() {
    let options = hdl::OutputOptions::default().locators(false);
    insta::assert_snapshot!("stateless", hdl::verilog_with(Stateless::new, &options).unwrap());
    insta::assert_snapshot!("stateful", hdl::verilog_with(Stateful::new, &options).unwrap());
}

#[module]
struct Mistaken {
    x: Input<UInt<8>>,
    y: Output<UInt<8>>,
}

#[hardware]
impl Module for Mistaken {
    fn build(&self) {
        self.y.set(priority_mux(b!("01"), [self.x; 3]));
        self.y.set(one_hot_mux(self.x, [self.x; 2]));
        self.y.set(to_one_hot(self.x, 7));
        self.y.set(self.x.rotate_left(-1));
        self.y.set(Lfsr::maximal(8).seed(0).generate(true));
        self.y.set(Lfsr::new(h!("8'b8")).generate(true));
        self.y.set(Lfsr::maximal(129).generate(true).bits(7, 0));
        self.y.set(Crc::new(h!("8'07")).init(0x100).checksum(self.x));
        self.y.set(Lfsr::maximal(8).seed(256).generate(true));
    }
}

#[test]
fn mistakes_are_reported_on_the_line_of_the_call() {
    insta::assert_snapshot!("mistakes", hdl::verilog(Mistaken::new).unwrap_err());
}
