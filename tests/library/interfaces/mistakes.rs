use hdl::bus::{Apb, AxiLite, Bus, RegisterFile};
use hdl::prelude::*;
use hdl::uart::{Receiver, Transmitter};
use insta::assert_snapshot;

#[module]
struct Declares<B: Bus> {
    fields: Param<fn(&RegisterFile)>,
    bus: Input<B>,
}

impl<B: Bus> Module for Declares<B> {
    fn build(&self) {
        (self.fields)(&RegisterFile::new(self.bus));
    }
}

fn report<M>(top: impl FnOnce() -> M) -> String {
    hdl::verilog(top).unwrap_err().to_string()
}

#[test]
fn fields_that_cannot_be_where_they_are_put() {
    let fields = |registers: &RegisterFile| {
        _ = registers.at(0x100).read_write(h!("00"));
        registers.at(0x6).write_only::<Bool>();
        _ = registers.at(0x0).bit(28).write_one_to_clear(h!("00"));
        _ = registers.at(0x4).read_write(h!("000"));
        registers.at(0x4).bit(11).read_only(b!("1"));
        registers.at(0x4).bit(8).write_only::<UInt<8>>();
    };
    assert_snapshot!(report(|| Declares::<AxiLite<8, 32>>::new(fields)));
}

#[test]
fn a_word_that_is_no_power_of_two() {
    assert_snapshot!(report(|| Declares::<Apb<8, 24>>::new(|_| {})));
}

#[test]
fn serial_ports_that_cannot_work() {
    let reports = [
        report(|| Receiver::new(2)),
        report(|| Transmitter::new(0)),
        report(|| Transmitter::builder(8).stop_bits(0).instantiate()),
    ];
    assert_snapshot!(reports.join("\n"));
}
