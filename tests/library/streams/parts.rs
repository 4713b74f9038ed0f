//! The rig's widths are chosen at run time, so every part is tried with such widths.

use hdl::crossing::Crossing;
use hdl::prelude::*;
use hdl::stream;

use super::rig::{Part, Rig, Run, Sizes, Stream, Traffic};
use super::sheet::Sheet;
use crate::bench::{Bench, Shell, behaves};

const BYTES: Sizes = Sizes { inputs: 1, outputs: 1, from: 8, to: 8 };
const WIRES: Sheet = Sheet {
    part: |inputs, _| inputs.to_vec(),
    sizes: BYTES,
    model: &|inputs| inputs.to_vec(),
    latency: 0,
    paths: &["valid to valid", "bits to bits", "ready to ready"],
    needs_steady_input: false,
};
const STEERED: &[&str] =
    &["valid to valid", "bits to bits", "ready to ready", "bits to valid", "bits to ready", "valid to ready"];

fn those(items: &[u64], keep: impl Fn(u64) -> bool) -> Vec<u64> {
    items.iter().copied().filter(|&item| keep(item)).collect()
}

#[test]
fn map_changes_each_item() {
    Sheet {
        part: |inputs, _| vec![inputs[0].map(|x| x.widening_mul(x).fit())],
        sizes: Sizes { to: 16, ..BYTES },
        model: &|inputs| vec![inputs[0].iter().map(|x| x * x).collect()],
        ..WIRES
    }
    .check();
}

#[test]
fn filter_drops_items() {
    Sheet {
        part: |inputs, _| vec![inputs[0].filter(|x| x[0])],
        model: &|inputs| vec![those(&inputs[0], |x| x % 2 == 1)],
        paths: STEERED,
        ..WIRES
    }
    .check();
}

#[test]
fn buffers_cut_paths_at_full_rate() {
    for width in [0, 1, 8] {
        let wires = Sheet { sizes: Sizes { from: width, to: width, ..BYTES }, ..WIRES };
        let forward = &WIRES.paths[..if width == 0 { 1 } else { 2 }];
        Sheet { part: |it, _| vec![it[0].register_slice()], latency: 1, paths: &["ready to ready"], ..wires }.check();
        Sheet { part: |it, _| vec![it[0].skid_buffer()], paths: forward, ..wires }.check();
        Sheet { part: |it, _| vec![it[0].skid_buffer().register_slice()], latency: 1, paths: &[], ..wires }.check();
    }
}

#[test]
fn fork_gives_every_output_every_item() {
    for outputs in [0, 1, 2, 3, 5] {
        Sheet {
            part: |inputs, sizes| stream::fork(inputs[0], sizes.outputs).to_vec(),
            sizes: Sizes { outputs, ..BYTES },
            model: &|inputs| vec![inputs[0].clone(); outputs],
            paths: if outputs == 0 { &[] } else { WIRES.paths },
            needs_steady_input: true,
            ..WIRES
        }
        .check();
    }
}

#[test]
#[should_panic(expected = "the input of a fork changed")]
fn a_fork_reports_an_input_that_is_not_steady() {
    Run::new(|inputs, _| inputs[0].fork::<2>().to_vec(), Sizes { outputs: 2, ..BYTES }).traffic(20, (0.0, 0.5), false);
}

#[test]
fn a_skid_buffer_makes_any_input_fit_for_a_fork() {
    Sheet {
        part: |inputs, _| inputs[0].skid_buffer().fork::<2>().to_vec(),
        sizes: Sizes { outputs: 2, ..BYTES },
        model: &|inputs| vec![inputs[0].clone(); 2],
        paths: &WIRES.paths[..2],
        ..WIRES
    }
    .check();
}

#[test]
fn join_takes_an_item_of_every_input() {
    for inputs in [1, 2, 3, 5] {
        let row = |inputs: &[Vec<u64>], at: usize| inputs.iter().rev().fold(0, |row, items| row << 8 | items[at]);
        Sheet {
            part: |inputs, _| vec![stream::join(inputs.to_vec()).map(|row| row.pack())],
            sizes: Sizes { inputs, to: 8 * inputs, ..BYTES },
            model: &|inputs| vec![(0..inputs[0].len()).map(|at| row(inputs, at)).collect()],
            paths: &[WIRES.paths, if inputs > 1 { &["valid to ready"] } else { &[] }].concat(),
            ..WIRES
        }
        .check();
    }
}

#[test]
fn a_join_of_nothing_is_always_valid() {
    let part = |inputs: &[Stream], _| vec![stream::join(inputs.to_vec()).map(|row| row.pack())];
    Bench::new(|| Rig::new(part, Sizes { inputs: 0, to: 0, ..BYTES })).expect("outputs_0_valid", 1).run();
}

#[test]
fn branches_of_two_run_time_widths_join_again() {
    fn part(inputs: &[Stream], _: Sizes) -> Vec<Stream> {
        let [high, low] = inputs[0].fork();
        let (high, low): (Stream, Stream) = (high.map(|x| x.bits(7, 5).fit()), low.map(|x| x.bits(4, 0).fit()));
        let [pairs, spare] = low.join(high).skid_buffer().register_slice().fork();
        spare.ready.set(true);
        vec![pairs.map(|pair| pair.pack().fit())]
    }
    let model = &|inputs: &[Vec<u64>]| vec![inputs[0].iter().map(|&x| (x as u8).rotate_left(3).into()).collect()];
    Sheet { part, model, latency: 1, paths: &["valid to ready"], needs_steady_input: true, ..WIRES }.check();
}

#[test]
fn demultiplex_steers_items_and_drops_those_out_of_range() {
    for outputs in [0, 1, 2, 3, 4] {
        Sheet {
            part: |inputs, sizes| stream::demultiplex(inputs[0], sizes.outputs, |x| x.bits(1, 0)).to_vec(),
            sizes: Sizes { outputs, ..BYTES },
            model: &|inputs| (0..outputs as u64).map(|port| those(&inputs[0], |x| x % 4 == port)).collect(),
            paths: if outputs == 0 { &["valid to ready"] } else { STEERED },
            ..WIRES
        }
        .check();
    }
}

#[hardware]
fn rewidth(inputs: &[Stream], sizes: Sizes) -> Vec<Stream> {
    let to = sizes.to;
    vec![inputs[0].change_width::<UInt<{ to }>>().map(|bits| bits.fit())]
}

#[test]
fn change_width_keeps_the_order_of_bits() {
    let whole = [(8, 8), (8, 4), (9, 3), (5, 1), (4, 8), (3, 9), (1, 5)];
    for (from, to) in whole.into_iter().chain([(8, 12), (12, 8), (2, 3), (3, 2), (6, 15), (7, 3), (10, 9)]) {
        let model = &|inputs: &[Vec<u64>]| {
            let bits = Vec::from_iter(inputs[0].iter().flat_map(|item| (0..from).map(move |bit| item >> bit & 1)));
            vec![bits.chunks_exact(to).map(|bits| bits.iter().rev().fold(0, |item, bit| item << 1 | bit)).collect()]
        };
        let (latency, paths) = if whole.contains(&(from, to)) { (0, WIRES.paths) } else { (1, &[][..]) };
        Sheet { part: rewidth, sizes: Sizes { from, to, ..BYTES }, model, latency, paths, ..WIRES }.check();
    }
}

#[test]
fn sizes_that_make_no_sense_are_errors_on_the_callers_line() {
    let error = |part, sizes| hdl::verilog(|| Rig::new(part, sizes)).unwrap_err().to_string();
    let narrow_index = |inputs: &[Stream], _| inputs[0].demultiplex::<3, _>(|x| x[0]).to_vec();
    for (report, message) in [
        (error(rewidth, Sizes { to: 0, ..BYTES }), "a stream of 8-bit items into one of 0-bit items"),
        (error(rewidth, Sizes { from: 0, ..BYTES }), "a stream of 0-bit items into one of 8-bit items"),
        (error(narrow_index, Sizes { outputs: 3, ..BYTES }), "a 1-bit index cannot choose among 3 outputs"),
    ] {
        assert!(report.contains(message) && report.contains(file!()), "{report}");
    }
}

/// What `chain` makes of the input, inside a branch that is taken in one cycle of three.
#[hardware]
fn now_and_then(input: Stream, chain: fn(Stream) -> Decoupled<UInt<8>>) -> Vec<Stream> {
    let out: Decoupled<UInt<8>> = wire();
    (out.valid, out.bits, input.ready).set((false, 0, false));
    if counter(true.into(), 3).1 {
        out.connect(chain(input));
    }
    vec![out.skid_buffer().map(|bits| bits.fit())]
}

#[test]
fn a_chain_in_a_branch_pauses_while_the_branch_is_off() {
    fn chain(input: Stream) -> Decoupled<UInt<8>> {
        let nibbles = input.skid_buffer().change_width::<UInt<4>>().register_slice();
        let [bytes, spare] = nibbles.change_width::<UInt<6>>().change_width::<UInt<2>>().change_width().fork();
        spare.ready.set(true);
        bytes
    }
    let parts: [Part; 4] = [
        |it, _| now_and_then(it[0], chain),
        |it, _| now_and_then(it[0], |input| queue(input, 0).change_width()),
        |it, _| now_and_then(it[0], |input| queue(input, 3).change_width()),
        |it, _| now_and_then(it[0], |input| within_one_domain().queue(input, 3).change_width()),
    ];
    for part in parts {
        let mut run = Run::new(part, BYTES);
        let Traffic { inputs, outputs } = run.traffic(30, (0.3, 0.3), true);
        let [sent, received] = [inputs, outputs].map(|it| Vec::from_iter(it[0].iter().map(|it| it.1)));
        assert!(received.len() > 25 && sent.starts_with(&received), "{sent:?}\n{received:?}");
        run.bench.run();
    }
}

fn within_one_domain() -> Crossing {
    Crossing::new(Domain::current(), Domain::current())
}

#[test]
fn queues_hold_items_of_two_run_time_widths() {
    fn cut(input: Stream) -> Decoupled<(DynUInt, DynUInt)> {
        input.map(|x| (x.bits(7, 5).fit(), x.bits(4, 0).fit()))
    }
    fn swapped(input: Decoupled<(DynUInt, DynUInt)>) -> Vec<Stream> {
        vec![input.map(|(high, low)| cat!(low, high).fit())]
    }
    let model = &|inputs: &[Vec<u64>]| vec![inputs[0].iter().map(|&x| (x as u8).rotate_left(3).into()).collect()];
    let sheet = Sheet { model, paths: &[], ..WIRES };
    Sheet { part: |it, _| swapped(queue(cut(it[0]), 2)), latency: 1, ..sheet }.check();
    Sheet { part: |it, _| swapped(within_one_domain().queue(cut(it[0]), 8)), latency: 3, ..sheet }.check();
}

#[test]
fn valid_streams_are_mapped_filtered_and_delayed() {
    #[hardware]
    fn circuit<const CYCLES: usize>(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let late = Valid { valid: b[0], bits: a }.filter(|x| x != 3).map(|x| x.widening_add(x)).delay(CYCLES);
        y.set(if late.valid { cat!(b!("100"), late.bits) } else { 0 });
    }
    for (cycles, circuit) in [(0, circuit::<0> as fn(_, _, _)), (1, circuit::<1>), (3, circuit::<3>)] {
        let mut line = vec![0; cycles];
        behaves(circuit, |a, b| {
            line.push(if b & 1 == 1 && a != 3 { 0x80 + 2 * a } else { 0 });
            line.remove(0)
        });
    }
}

#[test]
fn a_delay_keeps_its_last_item() {
    let circuit = |a, b: UInt<4>, y: UInt<8>| y.set(Valid { valid: b[0], bits: (a, a) }.delay(2).bits.pack());
    let mut bench = Bench::new(|| Shell::new(circuit));
    bench.reset().poke("a", 5).poke("b", 1).step().poke("a", 6).poke("b", 0).step().step().step();
    bench.expect("y", 0x55).run();
}

#[test]
fn bundles_and_enums_pass_through_parts_that_wires_join() {
    #[bundle]
    enum Lane {
        Even,
        Odd,
    }

    #[bundle]
    struct Packet {
        payload: SInt<7>,
        lane: Enum<Lane>,
    }

    fn through_a_wire(stream: Decoupled<Packet>) -> Decoupled<Packet> {
        let link: Decoupled<Packet> = wire();
        link.connect(stream);
        link
    }

    fn part(inputs: &[Stream], _: Sizes) -> Vec<Stream> {
        let packets = through_a_wire(inputs[0].change_width::<Packet>().skid_buffer());
        let packets = through_a_wire(through_a_wire(packets.register_slice()).map(|packet| packet));
        let [even, odd] = packets.demultiplex(|packet| packet.lane);
        Vec::from([even, odd].map(|lane| through_a_wire(lane).map(|packet| packet.pack().fit())))
    }
    let model = &|inputs: &[Vec<u64>]| [0, 1].map(|lane| those(&inputs[0], |x| x % 2 == lane)).to_vec();
    Sheet { part, sizes: Sizes { outputs: 2, ..BYTES }, model, latency: 1, paths: &[], ..WIRES }.check();
}
