use hdl::prelude::*;
use hdl::uart::{Parity, Receiver, Transmitter};

const PARITIES: [Parity; 3] = [Parity::None, Parity::Even, Parity::Odd];

fn frame(byte: u8, parity: Parity, stop_bits: usize) -> Vec<bool> {
    let mut bits = vec![false];
    bits.extend((0..8).map(|bit| byte >> bit & 1 == 1));
    if parity != Parity::None {
        bits.push((byte.count_ones() % 2 == 1) == (parity == Parity::Even));
    }
    bits.extend(vec![true; stop_bits]);
    bits
}

/// The line in each cycle, for bits of any length that start `phase` of a cycle before a clock edge.
fn stretch(bits: &[bool], cycles_per_bit: f64, phase: f64) -> Vec<bool> {
    (0..).map_while(|cycle| bits.get(((f64::from(cycle) + phase) / cycles_per_bit) as usize).copied()).collect()
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Event {
    Byte(u8),
    Framing,
    Parity,
}

struct Listener(Simulator, Receiver);

impl Listener {
    fn new(cycles_per_bit: usize, parity: Parity) -> Self {
        let top = || Receiver::builder(cycles_per_bit).parity(parity).instantiate();
        let (sim, dut) = Simulator::with_options(top, &SimOptions::default().random_state(true).seed(1)).unwrap();
        Self(sim, dut)
    }

    /// After a reset, what it reports and in which cycle.
    fn timed(&mut self, line: &[bool]) -> Vec<(usize, Event)> {
        let Self(sim, dut) = self;
        sim.poke(dut.rx, true);
        sim.reset();
        let mut events = Vec::new();
        for cycle in 0..line.len() + 12 * dut.cycles_per_bit {
            let (data, framing, parity) = sim.peek((dut.data, dut.framing_error, dut.parity_error));
            let all = [
                (data.valid, Event::Byte(data.bits.to_u64() as u8)),
                (framing, Event::Framing),
                (parity, Event::Parity),
            ];
            events.extend(all.into_iter().filter(|(high, _)| high.to_bool()).map(|(_, event)| (cycle, event)));
            sim.poke(dut.rx, line.get(cycle).copied().unwrap_or(true));
            sim.step(1);
        }
        events
    }

    fn hears(&mut self, line: &[bool]) -> Vec<Event> {
        self.timed(line).into_iter().map(|(_, event)| event).collect()
    }
}

#[test]
fn the_transmitter_follows_its_model_in_every_cycle() {
    let mut random = fastrand::Rng::with_seed(1);
    for (cycles_per_bit, stop_bits) in [(1, 1), (2, 2), (3, 1), (4, 7), (5, 8), (16, 1)] {
        for parity in PARITIES {
            let top = || Transmitter::builder(cycles_per_bit).parity(parity).stop_bits(stop_bits).instantiate();
            let (mut sim, dut) =
                Simulator::with_options(top, &SimOptions::default().random_state(true).seed(1)).unwrap();
            sim.reset();
            let (mut line, mut sent) = (Vec::new().into_iter(), 0);
            while sent < 20 {
                let (valid, byte) = (random.bool(), random.u8(..));
                sim.poke((dut.data.valid, dut.data.bits), (valid, byte));
                sim.expect((dut.tx, dut.data.ready), (line.next().unwrap_or(true), line.len() == 0));
                if valid && line.len() == 0 {
                    line = stretch(&frame(byte, parity, stop_bits), cycles_per_bit as f64, 0.0).into_iter();
                    sent += 1;
                }
                sim.step(1);
            }
        }
    }
}

#[test]
fn the_receiver_takes_frames_with_and_without_gaps_and_reports_bad_ones() {
    let mut random = fastrand::Rng::with_seed(2);
    for cycles_per_bit in [3, 4, 5, 8, 17] {
        for parity in PARITIES {
            let (mut line, mut expected) = (Vec::new(), Vec::new());
            for _ in 0..40 {
                let byte = random.u8(..);
                let mut bits = frame(byte, parity, 1);
                let (misframed, corrupted) = (random.u8(..5) == 0, random.u8(..5) == 0 && parity != Parity::None);
                bits[random.usize(1..10)] ^= corrupted;
                if misframed {
                    *bits.last_mut().unwrap() = false;
                    bits.push(true);
                }
                line.extend(stretch(&bits, cycles_per_bit as f64, 0.0));
                line.extend(vec![true; if random.bool() { 0 } else { random.usize(..30) }]);
                let events = [
                    (!misframed && !corrupted, Event::Byte(byte)),
                    (misframed, Event::Framing),
                    (corrupted, Event::Parity),
                ];
                expected.extend(events.into_iter().filter_map(|(happens, event)| happens.then_some(event)));
            }
            assert_eq!(Listener::new(cycles_per_bit, parity).hears(&line), expected, "{cycles_per_bit}, {parity:?}");
        }
    }
}

#[test]
fn a_byte_comes_four_cycles_after_the_middle_of_its_stop_bit() {
    let line = stretch(&frame(0x5a, Parity::None, 1), 9.0, 0.0);
    assert_eq!(Listener::new(9, Parity::None).timed(&line), [(9 * 9 + 4 + 4, Event::Byte(0x5a))]);
}

#[test]
fn a_pulse_shorter_than_half_a_bit_starts_no_frame() {
    let mut listener = Listener::new(16, Parity::None);
    for length in 1..=7 {
        assert_eq!(listener.hears(&vec![false; length]), []);
    }
    assert_eq!(listener.hears(&[false; 8]), [Event::Byte(0xff)]);
}

#[test]
fn a_spike_anywhere_in_a_frame_is_ignored() {
    let mut listener = Listener::new(8, Parity::Even);
    let clean = [vec![true; 8], stretch(&frame(0x65, Parity::Even, 1), 8.0, 0.0)].concat();
    for cycle in 0..clean.len() {
        let mut line = clean.clone();
        line[cycle] ^= true;
        assert_eq!(listener.hears(&line), [Event::Byte(0x65)], "cycle {cycle}");
    }
}

#[test]
fn a_break_is_one_framing_error() {
    let line = [vec![false; 500], vec![true; 4], stretch(&frame(7, Parity::None, 1), 4.0, 0.0)].concat();
    assert_eq!(Listener::new(4, Parity::None).hears(&line), [Event::Framing, Event::Byte(7)]);
}

/// The table in docs/interfaces.md. A tenth of a percent more loses a byte.
#[test]
fn the_tolerance_of_baud_error_is_as_documented() {
    let bytes = [0x55, 0x00, 0xaa, 0xff, 0x7f, 0x80, 0x01];
    let permille = [
        (3, [[-35, 34], [-32, 31]]),
        (4, [[-27, 52], [-24, 47]]),
        (8, [[-40, 52], [-36, 47]]),
        (16, [[-46, 52], [-41, 47]]),
        (104, [[-51, 52], [-46, 47]]),
    ];
    for (cycles_per_bit, limits) in permille {
        for (parity, limits) in [Parity::None, Parity::Even].into_iter().zip(limits) {
            let mut listener = Listener::new(cycles_per_bit, parity);
            let bits = bytes.map(|byte| frame(byte, parity, 1)).concat();
            let mut survives = |error: i32| {
                let length = cycles_per_bit as f64 / (1.0 + f64::from(error) / 1000.0);
                let mut lines = [0.001, 0.5, 0.999].into_iter().map(|phase| stretch(&bits, length, phase));
                lines.all(|line| listener.hears(&line) == bytes.map(Event::Byte))
            };
            for limit in limits {
                let found = (survives(limit), survives(limit + limit.signum()));
                assert_eq!(found, (true, false), "{cycles_per_bit} cycles, {parity:?}, {limit}");
            }
        }
    }
}

#[test]
fn the_line_passes_registers_that_synthesis_knows_as_a_synchroniser() {
    assert_eq!(hdl::verilog(|| Receiver::new(8)).unwrap().matches("(* ASYNC_REG = \"TRUE\" *)\n  reg").count(), 2);
}
