//! An annotation and the pass that acts on it: mark a signal, and simulation fails if it ever exceeds a bound.

use hdl::annotations::annotate;
use hdl::ir::{self, BinaryOp, Check, Constant, Effect, EffectKind, ExprKind, Piece, Sign, Statement, Type};
use hdl::pipeline::{Diagnostic, Options, Pass, Pipeline, Report, elaborate, to_verilog};
use hdl::prelude::*;

hdl::annotation! {
    /// The signal is never above `limit`.
    struct AtMost as "example.AtMost" {
        limit: u64,
    }
}

/// Adds an assertion for each `AtMost`. On the lowered circuit every signal is ground, so there is one case to handle.
fn assert_bounds(module: &mut ir::Module, report: &mut Report) {
    let clock = module.ports.iter().copied().find(|&port| module.signals[port].ty == Type::CLOCK);
    for (id, signal) in &mut module.signals {
        for (AtMost { limit }, locator) in report.take(&mut signal.annotations) {
            let limit_bits = Constant::from_u64(limit);
            let Some(clock) = clock.filter(|_| limit_bits.significant_bits() <= signal.ty.width()) else {
                report.add(Diagnostic::error("a bound needs a clock, and must fit its signal").at(locator, ""));
                continue;
            };
            let exprs = &mut module.exprs;
            let value = exprs.push(ExprKind::Signal(id), signal.ty);
            let bound = exprs.push(ExprKind::Constant(limit_bits), signal.ty);
            let holds = exprs.push(ExprKind::Binary(BinaryOp::Le(Sign::Unsigned), value, bound), Type::BOOL);
            let effect = module.effects.push(Effect {
                kind: EffectKind::Check(Check::Assert, holds),
                clock: exprs.push(ExprKind::Signal(clock), Type::CLOCK),
                enable: exprs.push(ExprKind::Constant(Constant::ONE), Type::BOOL),
                text: vec![Piece::Text(format!("above {limit}").as_str().into())],
                name: None,
                locator,
            });
            module.body.push(Statement::Effect(effect));
        }
    }
}

/// Counts from 0 to `LAST`, which must be a decimal digit.
#[module]
struct Digit<const LAST: usize> {
    value: Output<UInt<4>>,
}

#[hardware]
impl<const LAST: usize> Module for Digit<LAST> {
    fn build(&self) {
        let count: UInt<4> = reg(0);
        annotate(count, AtMost { limit: 9 });
        count.set(count + 1);
        if count == LAST {
            count.set(0);
        }
        self.value.set(count);
    }
}

fn compile<const LAST: usize>() -> hdl::Result<ir::Circuit> {
    let pass = Pass::per_module("assert_bounds", assert_bounds).needs("check_loops");
    let compiled = Pipeline::standard(&Options::default()).with(pass).run(elaborate(Digit::<LAST>::new)?)?;
    compiled.warnings.iter().for_each(|warning| eprintln!("{warning}"));
    Ok(compiled.circuit)
}

fn main() -> hdl::Result<()> {
    print!("{}", to_verilog(&compile::<9>()?, &hdl::OutputOptions::default())?);
    Ok(())
}

#[test]
fn verilog() -> hdl::Result<()> {
    insta::assert_snapshot!(to_verilog(&compile::<9>()?, &hdl::OutputOptions::default().locators(false))?);
    Ok(())
}

#[test]
fn only_a_count_past_the_bound_fails() -> hdl::Result<()> {
    let run = |circuit| {
        let mut simulation = hdl_sim::Simulation::new(circuit, &SimOptions::default())?;
        simulation.reset(1)?;
        (0..25).try_for_each(|_| simulation.step())
    };
    run(compile::<9>()?)?;
    assert!(run(compile::<10>()?).unwrap_err().to_string().contains("above 9"));
    Ok(())
}

#[cfg(test)]
#[path = "../tests/support/languages.rs"]
mod languages;

#[test]
#[ignore = "needs ghdl, iverilog, verilator and pyslang"]
fn every_language_behaves_alike() -> hdl::Result<()> {
    use hdl::pipeline::{to_system_verilog, to_vhdl};

    let (circuit, options) = (compile::<9>()?, Default::default());
    let (verilog, vhdl) = (to_verilog(&circuit, &options)?, to_vhdl(&circuit, &options)?);
    languages::texts_agree(&verilog, &to_system_verilog(&circuit, &options)?, &vhdl);
    Ok(())
}
