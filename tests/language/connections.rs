//! `connect`, between each kind of signal and each other.

use hdl::prelude::*;

use crate::bench::{Shell, behaves, computes};

type Stream = Decoupled<UInt<3>>;

#[module]
struct Increment {
    enq: Input<Stream>,
    deq: Output<Stream>,
}

#[hardware]
impl Module for Increment {
    fn build(&self) {
        self.enq.connect(self.deq);
        self.deq.bits.set(self.enq.bits + 1);
    }
}

/// A wire that offers the low bits of `from` while its top bit is high.
#[hardware]
fn producer(from: UInt<4>) -> Stream {
    let stream: Stream = wire();
    cat!(stream.valid, stream.bits).set(from);
    stream
}

#[hardware]
fn consumer(ready: Bool, into: UInt<4>) -> Stream {
    let stream: Stream = wire();
    stream.ready.set(ready);
    into.set(cat!(stream.valid, stream.bits));
    stream
}

#[test]
fn ports_and_wires_join_in_either_order() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let (from, to) = (producer(a), consumer(b[0], y.bits(3, 0)));
        let (first, second) = (Increment::new(), Increment::new());
        from.connect(first.enq);
        second.enq.connect(first.deq);
        second.deq.connect(to);
        y.bits(7, 4).set(from.ready as UInt<4>);
    }
    computes(circuit, |a, b| (b & 1) << 4 | a & 8 | (a + 2) & 7);
}

#[test]
fn a_chain_of_wires_joins_in_any_order() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let (from, to) = (producer(a), consumer(b[0], y.bits(3, 0)));
        let chain: [Stream; 4] = wire();
        chain[2].connect(chain[1]);
        to.connect(chain[3]);
        chain[0].connect(chain[1]);
        chain[2].connect(chain[3]);
        chain[0].connect(from);
        y.bits(7, 4).set(from.ready as UInt<4>);
    }
    computes(circuit, |a, b| (b & 1) << 4 | a);
}

#[test]
fn branches_join_one_wire_to_different_ones() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let [first, second, far, chosen]: [UInt<4>; 4] = wire();
        first.set(a);
        far.set(b);
        if a[0] {
            chosen.connect(first);
        } else {
            second.connect(chosen);
        }
        second.connect(far);
        y.set(chosen as UInt<8>);
    }
    computes(circuit, |a, b| if a & 1 == 1 { a } else { b });
}

#[test]
fn a_chosen_element_joins_both_ways() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let (sources, sink) = ([stalled(a), stalled(!a)], Increment::new());
        sink.enq.connect(sources[b.bits(1, 0)]);
        sink.deq.ready.set(b[3]);
        y.set(cat!(d!("2'0"), sources[1].ready, sources[0].ready, sink.deq.valid, sink.deq.bits));
    }
    computes(circuit, |a, b| {
        let from = if b & 3 == 1 { !a } else { a };
        (if b & 3 < 2 { b >> 3 << (4 + (b & 1)) } else { 0 }) | from & 8 | (from + 2) & 7
    });
}

/// The output of an instance, not ready by default.
#[hardware]
fn stalled(from: UInt<4>) -> Stream {
    let stage = Increment::new();
    stage.enq.connect(producer(from));
    stage.deq.ready.set(false);
    stage.deq
}

#[test]
fn dont_care_ties_off_what_can_be_driven() {
    #[hardware]
    fn circuit(a: UInt<4>, _: UInt<4>, y: UInt<8>) {
        let stage = Increment::new();
        stage.enq.connect(DontCare);
        stage.deq.connect(DontCare);
        stage.enq.bits.set(a as UInt<3>);
        y.connect(stage.deq.bits as UInt<8>);
    }
    computes(circuit, |a, _| (a + 1) & 7);
}

#[test]
fn a_register_takes_from_a_driven_wire() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let (held, next): (UInt<4>, UInt<4>) = (reg(3), wire_with(a));
        if b[0] {
            next.connect(held);
        }
        y.set(held as UInt<8>);
    }
    let mut held = 3;
    behaves(circuit, |a, b| {
        let now = held;
        if b & 1 == 1 {
            held = a;
        }
        now
    });
}

#[test]
fn a_wire_with_a_default_is_not_taken_for_the_source() {
    #[hardware]
    fn circuit<const EARLY: bool>(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let (first, second, with_default) = (wire_with::<UInt<4>>(a), wire_with::<UInt<4>>(b), wire_with::<UInt<4>>(0));
        let chosen: UInt<4> = wire();
        for turn in [true, false] {
            if turn == EARLY {
                if a[0] { chosen.connect(first) } else { chosen.connect(second) }
            } else if b[0] {
                chosen.connect(with_default);
            }
        }
        y.set(cat!(chosen, with_default));
    }
    for body in [circuit::<true>, circuit::<false>] {
        assert!(hdl::verilog(|| Shell::new(body)).unwrap_err().to_string().starts_with("error: cannot tell which"));
    }
}
