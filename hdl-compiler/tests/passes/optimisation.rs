use hdl_core::ir::BinaryOp::*;
use hdl_core::ir::Sign::*;
use hdl_core::ir::*;
use insta::assert_snapshot;

use crate::support::sketch::{Sketch, uint};
use crate::support::{lowered, optimised};

type Build = fn(&mut Sketch, [ExprId; 3]) -> ExprId;

/// What an expression of the bytes `a` and `b` and the bit `c` becomes.
#[track_caller]
fn check(expected: &str, build: Build) {
    let mut m = Sketch::new("Rule");
    let inputs = [("a", 8), ("b", 8), ("c", 1)].map(|(name, width)| m.input(name, uint(width)));
    let value = build(&mut m, inputs);
    m.show("out", value);
    assert_eq!(optimised(&m.finish()).to_string().lines().last().unwrap(), format!("  out <= {expected}"));
}

#[test]
fn arithmetic_narrows_to_the_bits_that_are_used() {
    check("add(a, b)", |m, [a, b, _]| {
        let [a, b] = [a, b].map(|value| m.extend(Signed, value, 9));
        let sum = m.binary(Add, a, b);
        m.slice(sum, 0, 8)
    });
}

#[test]
fn a_sum_that_is_used_in_full_is_not_copied_to_be_narrowed() {
    check("concat(%2[3:0], %2)", |m, [a, b, _]| {
        let sum = m.binary(Add, a, b);
        let low = m.slice(sum, 0, 4);
        m.concat(&[low, sum])
    });
}

#[test]
fn bits_are_taken_from_where_they_come() {
    check("concat(a[1:0], b[7:6])", |m, [a, b, _]| {
        let both = m.concat(&[a, b]);
        m.slice(both, 6, 4)
    });
    check("a", |m, [a, ..]| {
        let parts = [m.slice(a, 5, 3), m.slice(a, 0, 5)];
        m.concat(&parts)
    });
    check("extend<20>(a)", |m, [a, ..]| {
        let wider = m.extend(Unsigned, a, 12);
        m.extend(Signed, wider, 20)
    });
    check("a[6:3]", |m, [a, ..]| {
        let shifted = m.with(Shr(Unsigned), a, 3);
        m.slice(shifted, 0, 4)
    });
}

#[test]
fn identities_vanish() {
    check("8'0", |m, [a, ..]| m.with(And, a, 0));
    check("a", |m, [a, ..]| m.with(Shl, a, 0));
    check("1'1", |m, [a, ..]| m.binary(Eq, a, a));
    check("a", |m, [a, _, c]| m.mux(c, a, a));
    check("a", |m, [a, ..]| {
        let inverse = m.unary(UnaryOp::Not, a);
        m.unary(UnaryOp::Not, inverse)
    });
    check("8'0", |m, [a, b, _]| {
        let sums = [m.binary(Add, a, b), m.binary(Add, b, a)];
        m.binary(Sub, sums[0], sums[1])
    });
    check("and(c, a[0])", |m, [a, _, c]| {
        let (bit, low) = (m.bit(a, 0), m.constant(0, Type::BOOL));
        m.mux(c, bit, low)
    });
}

#[test]
fn comparisons_with_a_fixed_outcome_fold() {
    check("1'1", |m, [a, ..]| m.with(Ge(Unsigned), a, 0));
    check("1'0", |m, [a, ..]| m.with(Gt(Unsigned), a, 255));
    check("1'1", |m, [a, ..]| m.with(Le(Signed), a, 127));
    check("ge_signed(a, 8'0)", |m, [a, ..]| m.with(Ge(Signed), a, 0));
    check("1'1", |m, [a, ..]| {
        let wide = m.extend(Unsigned, a, 12);
        m.with(Lt(Unsigned), wide, 256)
    });
    check("lt(a, 8'200)", |m, [a, ..]| {
        let wide = m.extend(Unsigned, a, 12);
        m.with(Lt(Signed), wide, 200)
    });
}

#[test]
fn names_stay_unless_they_stand_for_a_constant_or_another_name() {
    let mut m = Sketch::new("Names");
    let (a, b, three) = (m.input("a", uint(8)), m.input("b", uint(8)), m.constant(3, uint(8)));
    let both = m.concat(&[a, b]);
    let [both, alias, step, pinned] =
        [("both", both), ("alias", a), ("step", three), ("pinned", three)].map(|(name, value)| m.node(name, value));
    m.keep(pinned);
    let (low, sum) = (m.slice(both, 0, 8), m.binary(Add, alias, step));
    let parts = m.concat(&[low, sum, pinned]);
    m.show("out", parts);
    assert_snapshot!(optimised(&m.finish()));
}

#[test]
fn a_register_keeps_its_whens_and_a_constant_its_variant() {
    let variants = vec![("Idle".into(), Constant::ZERO), ("Busy".into(), Constant::ONE)];
    let state_type = Type::enumeration(EnumType::new("State".into(), 1, variants));
    let mut m = Sketch::new("Machine");
    let [clock, start] = ["clock", "start"].map(|name| m.input(name, Type::BOOL));
    let (state, seen) = (m.register("state", state_type, clock), m.register("seen", Type::BOOL, clock));
    let (busy, [low, high]) = (m.constant(1, state_type), [0, 1].map(|value| m.constant(value, Type::BOOL)));
    let (busy, is_idle, pulse) = (m.node("next", busy), m.with(Eq, state, 0), m.output("pulse", Type::BOOL));
    m.set(pulse, low);
    m.when(is_idle);
    m.when(start);
    m.set(state, busy);
    m.set(seen, high);
    m.set(pulse, high);
    m.end();
    m.end();
    m.show("was_started", seen);
    assert_snapshot!(optimised(&m.finish()));
}

#[test]
fn what_is_unused_goes_unless_it_is_kept_or_optimisation_is_off() {
    let mut m = Sketch::new("Unused");
    let clock = m.input("clock", Type::CLOCK);
    let [counter, probe] = ["counter", "probe"].map(|name| m.register(name, uint(4), clock));
    let next = m.with(Add, counter, 1);
    let next = m.node("next", next);
    m.set(counter, next);
    m.keep(probe);
    for name in ["log", "trace"] {
        m.memory(name, 4, true).into_iter().for_each(|port| m.invalidate(port));
    }
    m.module.memories.values_mut().for_each(|memory| memory.keep = memory.name.as_str() == "trace");
    let high = m.finish();
    let names = |low: Circuit| {
        let module = &low.modules[low.top];
        let own =
            module.signals.values().filter(|signal| matches!(signal.kind, SignalKind::Wire | SignalKind::Register(_)));
        let names = own.filter_map(|signal| signal.name).chain(module.memories.values().map(|memory| memory.name));
        Vec::from_iter(names.map(Name::as_str))
    };
    assert_eq!(names(optimised(&high)), ["probe", "trace"]);
    assert_eq!(names(lowered(&high)), ["counter", "probe", "next", "log", "trace"]);
}
