//! Random circuits mean the same before and after compilation. `HDL_SEEDS` sets how many are tried.

use fastrand::Rng;
use hdl_core::ir::*;

use crate::support::generator::random_bits;
use crate::support::hierarchies::random_circuit;
use crate::support::interpreter::Interpreter;
use crate::support::sketch::{Sketch, circuit, uint};
use crate::support::try_compile;

pub fn seeds(usual: u64) -> impl Iterator<Item = (u64, Rng)> {
    let count = std::env::var("HDL_SEEDS").map_or(usual, |count| count.parse().expect("`HDL_SEEDS` is a number"));
    (0..count).map(|seed| (seed, Rng::with_seed(seed)))
}

fn assert_meaning_kept(high: &Circuit, seed: u64, random: &mut Rng, cycles: u32) {
    let lows = [false, true]
        .map(|optimise| try_compile(high, optimise).unwrap_or_else(|error| panic!("seed {seed}\n{high}\n{error}")));
    assert_same_behaviour(high, &lows, seed, random, cycles);
}

/// Inlining may change the order of the effects of different modules.
pub fn assert_same_behaviour(high: &Circuit, lows: &[Circuit], seed: u64, random: &mut Rng, cycles: u32) {
    let (mut reference, mut compiled) = (Interpreter::new(high), Vec::from_iter(lows.iter().map(Interpreter::new)));
    let is_inlined = |module: &Module| {
        !module.annotations.is_empty() || module.instances.values().any(|it| !it.annotations.is_empty())
    };
    let tick = |interpreter: &mut Interpreter<'_>| {
        let mut effects = interpreter.tick();
        if high.modules.values().any(is_inlined) {
            effects.sort();
        }
        effects
    };
    for cycle in 0..cycles {
        let inputs: Vec<_> = reference.input_widths().into_iter().map(|width| random_bits(random, width)).collect();
        let (outputs, invalid) = (reference.apply(&inputs), reference.invalid_bits());
        let valid_part =
            |outputs: &[_]| Vec::from_iter(outputs.iter().zip(&invalid).map(|(bits, invalid)| bits | invalid));
        let expected = (outputs.len(), valid_part(&outputs), tick(&mut reference));
        for (interpreter, low) in compiled.iter_mut().zip(lows) {
            let outputs = interpreter.apply(&inputs);
            let found = (outputs.len(), valid_part(&outputs), tick(interpreter));
            assert_eq!(found, expected, "seed {seed}, cycle {cycle}, inputs {inputs:?}\n{high}\n{low}");
        }
    }
}

#[test]
fn compiling_keeps_the_meaning() {
    let mut removed = [0; 3];
    for (seed, mut random) in seeds(60) {
        let high = random_circuit(&mut random);
        let lows = [false, true].map(|optimise| {
            try_compile(&high, optimise).unwrap_or_else(|error| panic!("seed {seed}\n{high}\n{error}"))
        });
        assert_same_behaviour(&high, &lows, seed, &mut random, 6);
        let [plain, optimised] = lows.each_ref().map(|low| {
            let instances = &low.modules[low.top].instances;
            let ports = |kind: fn(&SignalKind) -> bool| {
                low.modules[low.top].signals.values().filter(|it| kind(&it.kind)).count()
            };
            [
                instances.len(),
                ports(|it| matches!(it, SignalKind::InstanceInput(_))),
                ports(|it| matches!(it, SignalKind::InstanceOutput(_))),
            ]
        });
        (0..3).for_each(|sort| removed[sort] += u32::from(optimised[sort] < plain[sort]));
    }
    assert!(removed.iter().all(|&count| count > 0), "instances, inputs and outputs went in only {removed:?} circuits");
}

#[test]
fn inlining_keeps_the_meaning() {
    let mut inlined = 0;
    for (seed, mut random) in seeds(20) {
        let mut high = random_circuit(&mut random);
        let [inline, flatten] =
            [Attached::new(&builtin::Inline, Locator::UNKNOWN), Attached::new(&builtin::Flatten, Locator::UNKNOWN)];
        for module in high.modules.values_mut() {
            module.annotations = [&inline, &flatten].into_iter().filter(|_| random.bool()).cloned().collect();
            module.instances.values_mut().filter(|_| random.bool()).for_each(|it| it.annotations.push(inline.clone()));
        }
        let low = try_compile(&high, true).unwrap_or_else(|error| panic!("seed {seed}\n{high}\n{error}"));
        inlined += u32::from(
            low.modules[low.top].signals.values().filter_map(|it| it.name).any(|it| it.as_str().starts_with("child")),
        );
        assert_same_behaviour(&high, &[low], seed, &mut random, 4);
    }
    assert!(inlined > 2, "only {inlined} circuits had something inlined");
}

#[test]
fn deep_whens_keep_their_meaning() {
    for (seed, mut random) in seeds(8) {
        let mut m = Sketch::new("Deep");
        let (choice, zero) = (m.input("choice", uint(8)), m.constant(0, uint(10)));
        let outputs: Vec<_> = (0..30).map(|index| m.output(&format!("out{index}"), uint(10))).collect();
        outputs.iter().for_each(|&output| m.set(output, zero));
        let maybe_set = |m: &mut Sketch, random: &mut Rng| {
            let value = m.constant(m.line, uint(10));
            outputs.get(random.usize(..200)).into_iter().for_each(|&output| m.set(output, value));
        };
        // Each level is passed by most values of `choice`, on one side or the other.
        let is_else: Vec<_> = (0..200).map(|_| random.bool()).collect();
        for (level, &is_else) in is_else.iter().enumerate() {
            let condition = m.with(if is_else { BinaryOp::Eq } else { BinaryOp::Ne }, choice, level);
            m.when(condition);
            maybe_set(&mut m, &mut random);
            if is_else {
                m.otherwise();
            }
        }
        for &is_else in is_else.iter().rev() {
            if !is_else {
                m.otherwise();
            }
            maybe_set(&mut m, &mut random);
            m.end();
        }
        assert_meaning_kept(&m.finish(), seed, &mut random, 12);
    }
}

/// An expression, and for each of its bits the set of the wires' bits that it reads.
type Traced = (ExprId, Vec<u32>);

const WIDTH: u32 = 6;

fn traced(m: &mut Sketch, random: &mut Rng, sources: &[Traced], width: u32, depth: u32) -> Traced {
    let union = |a: &[u32], b: &[u32]| Vec::from_iter(a.iter().zip(b).map(|(a, b)| a | b));
    let all = |bits: &[u32]| vec![bits.iter().fold(0, |all, bit| all | bit); width as usize];
    let choice = if depth == 0 { 0 } else { random.u32(..9) };
    let (cut, sign) = (random.u32(1..=width), if random.bool() { Sign::Signed } else { Sign::Unsigned });
    if choice == 0 {
        let ((source, bits), low) = (random.choice(sources).unwrap(), random.u32(..=WIDTH - width));
        return (m.slice(*source, low, width), bits[low as usize..][..width as usize].to_vec());
    }
    let mut operand = |m: &mut Sketch, width| traced(m, random, sources, width, depth - 1);
    let (a, a_bits) = operand(m, if choice <= 2 { cut } else { width });
    let fill = if sign == Sign::Signed { a_bits[a_bits.len() - 1] } else { 0 };
    let padded = |bits: &[u32]| bits.iter().copied().chain(std::iter::repeat(fill)).take(width as usize).collect();
    match choice {
        1 if cut < width => {
            let (b, b_bits) = operand(m, width - cut);
            (m.concat(&[b, a]), [a_bits, b_bits].concat())
        }
        1 | 2 => (m.extend(sign, a, width), padded(&a_bits)),
        3 => (m.with(BinaryOp::Shr(sign), a, cut), padded(&a_bits[cut as usize..])),
        4 => (m.with(BinaryOp::Shl, a, cut), padded(&[vec![0; cut as usize], a_bits].concat())),
        _ => {
            let (b, b_bits) = operand(m, width);
            let both = union(&a_bits, &b_bits);
            match choice {
                5 => (m.binary(BinaryOp::Add, a, b), all(&both)),
                6 => {
                    let (condition, condition_bits) = operand(m, 1);
                    let mux = if sign == Sign::Signed { m.mux(condition, a, b) } else { m.select(condition, &[a, b]) };
                    (mux, union(&both, &all(&condition_bits)))
                }
                _ => (m.binary(BinaryOp::Xor, a, b), both),
            }
        }
    }
}

#[test]
fn a_loop_is_reported_exactly_when_a_bit_depends_on_itself() {
    let (mut loops, mut splits) = (0, 0);
    for (seed, mut random) in seeds(400) {
        let mut child = Sketch::new("Swap");
        let input = child.input("in", uint(WIDTH));
        let halves = [child.slice(input, 0, 2), child.slice(input, 2, WIDTH - 2)];
        let swapped = child.concat(&halves);
        child.show("out", swapped);

        let mut m = Sketch::new("Tangle");
        let own_bits = |wire: u32| Vec::from_iter((0..WIDTH).map(|bit| 1 << (wire * WIDTH + bit)));
        let ports = m.instance("swap", &child, 0);
        let sinks = [m.output("x", uint(WIDTH)), m.output("y", uint(WIDTH)), ports[0]];
        let mut sources = vec![(m.input("in", uint(WIDTH)), vec![0; WIDTH as usize]); 4];
        sources.extend([(sinks[0], own_bits(0)), (sinks[1], own_bits(1)), (ports[1], own_bits(2))]);
        sources[6].1.rotate_left(2);

        let mut reads = Vec::new();
        for sink in sinks {
            let cut = random.u32(1..=WIDTH);
            for (low, width) in [(0, cut), (cut, WIDTH - cut)].into_iter().filter(|part| part.1 > 0) {
                let ((value, bits), part) =
                    (traced(&mut m, &mut random, &sources, width, 2), m.slice(sink, low, width));
                m.set(part, value);
                reads.extend(bits);
            }
        }
        for via in 0..reads.len() {
            let onward = reads[via];
            reads.iter_mut().filter(|bits| **bits >> via & 1 == 1).for_each(|bits| *bits |= onward);
        }
        let high = circuit([child, m]);
        if reads.iter().enumerate().any(|(bit, reads)| reads >> bit & 1 == 1) {
            let error = try_compile(&high, true).err().unwrap_or_else(|| panic!("seed {seed} has a loop\n{high}"));
            assert!(error.diagnostics().iter().all(|found| found.message().contains("loop")), "seed {seed}\n{error}");
            loops += 1;
        } else {
            assert_meaning_kept(&high, seed, &mut random, 4);
            splits += u32::from(try_compile(&high, false).unwrap().to_string().contains("wire "));
        }
    }
    assert!(loops > 10 && splits > 10, "only {loops} loops and {splits} splits were tried");
}
