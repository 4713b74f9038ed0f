//! Bundles, an enum, and parts from the standard library.

use hdl::prelude::*;

/// How urgent a packet is.
#[bundle]
enum Class {
    Bulk,
    Normal,
    Urgent,
}

/// One word from a source.
#[bundle]
struct Packet {
    class: Enum<Class>,
    payload: UInt<16>,
}

/// A packet, and the port that it came in by.
#[bundle]
struct Routed<const PORTS: usize> {
    source: UInt<{ clog2(PORTS) }>,
    packet: Packet,
}

/// Merges streams of packets fairly. While it is congested, bulk packets are dropped at the ports.
#[module]
struct Merger<const PORTS: usize> {
    congested: Input<Bool>,
    ports: Input<[Decoupled<Packet>; PORTS]>,
    merged: Output<Decoupled<Routed<PORTS>>>,
}

#[hardware]
impl<const PORTS: usize> Module for Merger<PORTS> {
    fn build(&self) {
        let arbiter = RoundRobinArbiter::<Packet, PORTS>::new();
        for (port, input) in self.ports.into_iter().zip(arbiter.inputs) {
            let fifo = Queue::<Packet, 2>::new();
            fifo.enq.connect(port);
            if self.congested && port.bits.class == Class::Bulk {
                fifo.enq.valid.set(false);
                port.ready.set(true);
            }
            input.connect(fifo.deq);
        }
        let Decoupled { valid, ready, bits: packet } = arbiter.out;
        self.merged.connect(Decoupled { valid, ready, bits: Routed { source: arbiter.chosen, packet } });
    }
}

fn main() -> hdl::Result<()> {
    print!("{}", hdl::verilog(Merger::<3>::new)?);
    Ok(())
}

#[test]
fn verilog() -> hdl::Result<()> {
    let options = hdl::VerilogOptions::default().locators(false);
    insta::assert_snapshot!(hdl::verilog_with(Merger::<2>::new, &options)?);
    Ok(())
}
