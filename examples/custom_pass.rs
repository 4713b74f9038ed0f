//! An annotation and the pass that acts on it: mark a signal, and simulation fails if it ever exceeds a bound.

use hdl::Diagnostic;
use hdl::annotations::annotate;
use hdl::ir::{self, BinaryOp, Check, Constant, Effect, EffectKind, ExprKind, Piece, Sign, Statement, Type};
use hdl::pipeline::{Pass, PassContext, Pipeline, elaborate, to_verilog};
use hdl::prelude::*;

hdl::annotation! {
    /// The signal is never above `limit`.
    struct AtMost as "example.AtMost" {
        limit: u64,
    }
}

/// Adds an assertion for each `AtMost`. On the lowered circuit every signal is ground, so there is one case to handle.
fn assert_bounds(module: &mut ir::Module, context: &mut PassContext) {
    let clock = module.ports.iter().copied().find(|&port| module.signals[port].ty == Type::CLOCK);
    for (id, signal) in &mut module.signals {
        for (AtMost { limit }, locator) in context.take(&mut signal.annotations) {
            let limit_bits = Constant::from_u64(limit);
            let Some(clock) = clock.filter(|_| limit_bits.significant_bits() <= signal.ty.width()) else {
                context.report(Diagnostic::error("a bound needs a clock, and must fit its signal").at(locator, ""));
                continue;
            };
            let exprs = &mut module.exprs;
            let value = exprs.push(ExprKind::Signal(id), signal.ty);
            let bound = exprs.push(ExprKind::Constant(limit_bits), signal.ty);
            let holds = exprs.push(ExprKind::Binary(BinaryOp::Le(Sign::Unsigned), value, bound), Type::BOOL);
            let clock = exprs.push(ExprKind::Signal(clock), Type::CLOCK);
            let always = exprs.push(ExprKind::Constant(Constant::ONE), Type::BOOL);
            let text = vec![Piece::Text(format!("above {limit}").as_str().into())];
            let check = EffectKind::Check(Check::Assert, holds);
            let effect = module.effects.push(Effect::new(check, clock, always, text, locator));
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

fn pipeline() -> Pipeline<'static> {
    Pipeline::new().with_pass(Pass::per_module("assert_bounds", assert_bounds).needs("check_loops"))
}

fn compile() -> hdl::Result<ir::Circuit> {
    let compiled = pipeline().run(elaborate(Digit::<9>::new)?)?;
    compiled.warnings.iter().for_each(|warning| eprintln!("{warning}"));
    Ok(compiled.circuit)
}

fn main() -> hdl::Result<()> {
    print!("{}", to_verilog(&compile()?)?);
    Ok(())
}

#[test]
fn verilog() -> hdl::Result<()> {
    let options = hdl::OutputOptions::default().locators(false);
    insta::assert_snapshot!(hdl::pipeline::to_verilog_with(&compile()?, &options)?);
    Ok(())
}

#[test]
fn a_count_within_the_bound_passes() -> hdl::Result<()> {
    let (mut sim, dut) = hdl::pipeline::simulate(Digit::<9>::new, pipeline())?;
    sim.reset();
    sim.step(25);
    sim.expect(dut.value, 5);
    Ok(())
}

#[test]
#[should_panic = "above 9"]
fn a_count_past_the_bound_fails() {
    let (mut sim, _) = hdl::pipeline::simulate(Digit::<10>::new, pipeline()).unwrap();
    sim.reset();
    sim.step(25);
}

#[cfg(test)]
#[path = "../tests/support/languages.rs"]
mod languages;

#[test]
#[ignore = "needs ghdl, iverilog, verilator and pyslang"]
fn every_language_behaves_alike() -> hdl::Result<()> {
    use hdl::pipeline::{to_system_verilog, to_vhdl};

    let circuit = compile()?;
    let (verilog, vhdl) = (to_verilog(&circuit)?, to_vhdl(&circuit)?);
    languages::texts_agree(&verilog, &to_system_verilog(&circuit)?, &vhdl);
    Ok(())
}
