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
    let options = hdl::OutputOptions::default().locators(false);
    insta::assert_snapshot!(hdl::verilog_with(Merger::<2>::new, &options)?);
    Ok(())
}

#[test]
fn each_port_keeps_its_order_and_loses_only_bulk() -> hdl::Result<()> {
    let (mut sim, dut) = Simulator::new(Merger::<3>::new)?;
    sim.reset();
    sim.poke(dut.congested, true);
    let merged = sim.run(1000, async |bench| {
        for port in dut.ports {
            let class = |number| if number % 3 == 0 { Class::Bulk } else { Class::Urgent };
            let packets = (0..12).map(move |number| Packet { class: class(number).into(), payload: number.into() });
            bench.fork(bench.feed(port, packets, 0.2));
        }
        bench.drain(dut.merged, 24, 0.4).await
    });
    for source in 0..3 {
        let from_there = merged.iter().filter(|routed| routed.source.to_u64() == source);
        assert_eq!(Vec::from_iter(from_there.map(|routed| routed.packet.payload.to_u64())), [1, 2, 4, 5, 7, 8, 10, 11]);
    }
    Ok(())
}

#[test]
fn system_verilog() -> hdl::Result<()> {
    let options = hdl::OutputOptions::default().locators(false);
    insta::assert_snapshot!(hdl::system_verilog_with(Merger::<2>::new, &options)?);
    Ok(())
}

#[test]
fn firrtl() -> hdl::Result<()> {
    insta::assert_snapshot!(hdl::firrtl(Merger::<2>::new)?);
    Ok(())
}

#[cfg(test)]
#[path = "../tests/support/languages.rs"]
mod languages;

#[test]
#[ignore = "needs ghdl, iverilog, verilator and pyslang"]
fn every_language_behaves_alike() -> hdl::Result<()> {
    languages::agree(Merger::<3>::new)
}
