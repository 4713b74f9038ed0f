//! Circuits that assert the values which `ir::eval` or the simulator gives them.

use fastrand::Rng;
use hdl::proof::{ProofOptions, Verdict};
use hdl_core::ir::*;
use hdl_proof::Design;
use hdl_sim::Simulation;

use super::builder::Builder;
use super::generator::{CONTROLS, circuit, number};
use super::{assert_has, expect, fail_in_patronus};

fn assert_equal(b: &mut Builder, clock: ExprId, enable: ExprId, value: ExprId, expected: Constant) {
    let expected = b.expr(ExprKind::Constant(expected), b.width(value));
    let kind = EffectKind::Check(Check::Assert, b.binary(BinaryOp::Eq, value, expected));
    let effect = b.module.effects.push(Effect::new(kind, clock, enable, vec![], Locator::UNKNOWN));
    b.module.body.push(Statement::Effect(effect));
}

/// Asserts every operator on all pairs of narrow inputs, or on some of wide ones. `fault` is added to the last value.
fn operators(width: u32, amount_width: u32, fault: u64) -> Circuit {
    use BinaryOp::*;
    let (mut b, random) = (Builder::new("Operators"), &mut Rng::with_seed(width.into()));
    let clock = b.input("clock", Type::CLOCK);
    let [x, y, k] = [("x", width), ("y", width), ("k", amount_width)].map(|it| b.input(it.0, Type::uint(it.1)));
    let pairs = |random: &mut Rng, other: u32| match width + other {
        ..=6 => {
            Vec::from_iter((0..1 << (width + other)).map(|it| [it >> other, it % (1 << other)].map(Constant::from_u64)))
        }
        _ => (0..12).map(|_| [number(random, width), number(random, other)]).collect(),
    };
    let mut last = None;
    for right in [y, k] {
        for [p, q] in pairs(random, b.width(right)) {
            let both = b.concat(&[x, right]);
            let these = b.expr(ExprKind::Constant(eval::concat([(p, width), (q, b.width(right))])), b.width(both));
            let (enable, mut results) = (b.binary(Eq, both, these), Vec::new());
            for sign in [Sign::Unsigned, Sign::Signed] {
                let mut ops = vec![Shl, Shr(sign)];
                ops.extend(
                    [Add, Sub, And, Or, Xor, Eq, Ne, Lt(sign), Le(sign), Gt(sign), Ge(sign)]
                        .iter()
                        .filter(|_| right == y),
                );
                // A solver takes long over wide ones.
                ops.extend(
                    [Mul, Div(sign), Rem(sign)].iter().filter(|_| right == y && q != Constant::ZERO && width < 16),
                );
                results.extend(ops.into_iter().map(|op| (b.binary(op, x, right), eval::binary(op, p, q, width))));
                let reductions = [UnaryOp::All, UnaryOp::Any, UnaryOp::Parity].map(|op| (op, 1));
                for (op, to) in [(UnaryOp::Not, width), (UnaryOp::Neg, width), (UnaryOp::Extend(sign), width + 3)]
                    .into_iter()
                    .chain(reductions)
                {
                    results.push((b.expr(ExprKind::Unary(op, x), to), eval::unary(op, p, width, to)));
                }
            }
            results.push((b.slice(x, width / 2, width.div_ceil(2)), eval::slice(p, width / 2, width.div_ceil(2))));
            for count in [1, 2, 3, 5, 6, 9] {
                let options = Vec::from_iter((0..count).map(|option| b.constant(option + 1, 4)));
                let options = b.module.exprs.list(options);
                let chosen = Constant::from_u64(eval::selected(q, count as usize) as u64 + 1);
                results.push((b.expr(ExprKind::Select { index: right, options }, 4), chosen));
            }
            results.iter().for_each(|&(value, expected)| assert_equal(&mut b, clock, enable, value, expected));
            last = results.pop().map(|(value, expected)| (enable, value, expected));
        }
    }
    let (enable, value, expected) = last.unwrap();
    assert_equal(&mut b, clock, enable, value, Constant::from_u64(expected.to_u64().unwrap() + fault));
    b.circuit(Vec::new())
}

const WIDTHS: [(u32, u32); 6] = [(1, 2), (2, 1), (3, 3), (7, 70), (64, 7), (67, 3)];
const CYCLES: u64 = 6;

/// A random circuit under a top that feeds it a fixed run, and asserts the outputs that the simulator gives in it.
/// `fault` is flipped in a value of the last cycle.
fn replayed(seed: u64, has_instances: bool, fault: u64) -> Circuit {
    let random = &mut Rng::with_seed(seed);
    let modules = Vec::from_iter(circuit(random, true).modules.into_iter().map(|(_, module)| module));
    let mut b = Builder::new("Bench");
    let (clock, reset, zero) = (b.input("clock", Type::CLOCK), b.input("reset", Type::BOOL), b.constant(0, 8));
    let cycle = b.register("cycle", 8, clock, Some(Reset { condition: reset, value: zero, asynchronous: false }));
    let one = b.constant(1, 8);
    let next = b.binary(BinaryOp::Add, cycle, one);
    b.connect(cycle, next);
    let (top, mut outputs) = (&modules[usize::from(has_instances)], Vec::new());
    for (position, port) in b.instance("dut", has_instances.into(), top).into_iter().enumerate() {
        let (signal, width) = (top.signals[top.ports[position]], b.width(port));
        if signal.kind == SignalKind::Output {
            outputs.extend((width > 0).then(|| (format!("dut.{}", signal.name.unwrap()), port)));
            continue;
        }
        let is_reset = matches!(CONTROLS.get(position), Some(&("reset" | "clear")));
        let mut value = || if is_reset { (random.u8(..6) == 0).into() } else { number(random, width) };
        let options = Vec::from_iter((0..CYCLES).map(|_| b.expr(ExprKind::Constant(value()), width)));
        let options = b.module.exprs.list(options);
        let value = b.expr(ExprKind::Select { index: cycle, options }, width);
        let value = if is_reset { b.binary(BinaryOp::Or, reset, value) } else { value };
        b.connect(port, if signal.ty == Type::CLOCK { clock } else { value });
    }
    let plain = Builder { module: b.module.clone() }.circuit(modules.clone());
    let mut sim = Simulation::new(plain, &Default::default()).unwrap();
    sim.reset(1).unwrap();
    for step in 0..CYCLES {
        let (now, expected) = (b.concat(&[reset, cycle]), b.constant(step, 9));
        let enable = b.binary(BinaryOp::Eq, now, expected);
        for (index, (path, port)) in outputs.iter().enumerate() {
            let flipped = if step + 1 == CYCLES && index + 1 == outputs.len() { fault } else { 0 };
            let value = Constant::wrapping(
                &(sim.peek(path).unwrap().to_bigint() ^ num_bigint::BigInt::from(flipped)),
                b.width(*port),
            );
            assert_equal(&mut b, clock, enable, *port, value);
        }
        sim.step().unwrap();
    }
    b.circuit(modules)
}

fn check(circuit: Circuit, options: &ProofOptions) -> hdl::Result<hdl::proof::ProofReport> {
    hdl_proof::check(Design::of(circuit)?, options)
}

#[test]
#[ignore = "needs z3"]
fn every_operator_computes_what_eval_does() {
    for (width, amount_width) in WIDTHS {
        expect(check(operators(width, amount_width, 0), &ProofOptions::default()), Verdict::Proved, &[]);
    }
    expect(check(operators(2, 2, 1), &ProofOptions::default()), Verdict::Refuted, &[]);
}

#[test]
#[ignore = "needs z3"]
fn random_circuits_run_as_in_the_simulator() {
    // The fault lies in the last cycle, so the shortest run to a failure shows that all values before it agree.
    let options = ProofOptions::default().depth(CYCLES as u32).later_resets(false).induction(false);
    for seed in 0..std::env::var("HDL_SEEDS").map_or(4, |count| count.parse().unwrap()) {
        let report = check(replayed(seed, seed % 4 == 0, 1), &options).unwrap();
        assert_eq!(report.counterexample().len() as u64, 1 + CYCLES, "seed {seed}: {report}");
    }
}

#[test]
#[ignore = "needs z3 and pypatronus"]
fn another_model_checker_reads_each_operator_from_the_btor2() {
    let circuits = [operators(2, 3, 0), operators(67, 3, 0), operators(2, 3, 1)];
    assert_eq!(fail_in_patronus(1, circuits.map(|circuit| Design::of(circuit).unwrap())), [false, false, true]);
}

#[test]
fn deep_and_shared_logic_takes_a_line_for_each_operator() {
    let mut b = Builder::new("Chain");
    let mut value = b.input("x", Type::uint(8));
    for _ in 0..20_000 {
        value = b.binary(BinaryOp::Mul, value, value);
    }
    b.output("y", value);
    let circuit = b.circuit(Vec::new());
    let small_stack = std::thread::Builder::new().stack_size(256 << 10);
    let text = small_stack.spawn(|| hdl_proof::btor2(Design::of(circuit)?, true)).unwrap().join().unwrap().unwrap();
    assert!((20_000..20_020).contains(&text.lines().count()));
    assert_has(&text, &["2 input 1 x\n", "3 mul 1 2 2\n", "output 20002 y\n"]);
}
