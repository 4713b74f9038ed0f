//! Tests what a user's passes make.

use hdl_compiler::pipeline::Pipeline;
use hdl_core::ir::{Circuit, SignalKind};
use hdl_core::report::{Diagnostic, Result};
use hdl_sim::{SimOptions, Simulator};

/// As [`Simulator::new`], for what `pipeline` makes of the design. Warnings go to standard error.
///
/// ```
/// use hdl::ir::{BinaryOp, ExprKind};
/// # use hdl::{pipeline::*, prelude::*};
///
/// let backwards = Pass::per_module("count_down", |module, _| {
///     for id in module.exprs.keys() {
///         if let ExprKind::Binary(op @ BinaryOp::Add, ..) = &mut module.exprs[id].kind {
///             *op = BinaryOp::Sub;
///         }
///     }
/// });
/// let (mut sim, dut) = simulate(Counter::<16>::new, Pipeline::new().with_pass(backwards))?;
/// sim.poke(dut.enable, true);
/// sim.step(2);
/// sim.expect(dut.value, 14);
/// # Ok::<(), hdl::Error>(())
/// ```
///
/// The top's ports are found by position, so a pass may rename them. One that it adds must come last, and is reached by
/// [`Simulator::peek_path`] and [`Simulator::force`]. It is an error if a position has another width or direction than
/// in the design. The other errors are those of [`Pipeline::run`] and of [`Simulator::new`].
#[track_caller]
pub fn simulate<M>(top: impl FnOnce() -> M, pipeline: Pipeline<'_>) -> Result<(Simulator, M)> {
    simulate_with(top, pipeline, &SimOptions::default())
}

/// As [`simulate`], with options. Whatever they say, a signal that the pipeline has optimised away has no path.
///
/// ```
/// # use hdl::{pipeline::*, prelude::*};
/// let options = SimOptions::default().random_state(true);
/// let (mut sim, dut) = simulate_with(Counter::<10>::new, Pipeline::new(), &options)?;
/// sim.reset();
/// sim.expect(dut.value, 0);
/// # Ok::<(), hdl::Error>(())
/// ```
#[track_caller]
pub fn simulate_with<M>(
    top: impl FnOnce() -> M,
    pipeline: Pipeline<'_>,
    options: &SimOptions,
) -> Result<(Simulator, M)> {
    Simulator::after_passes(top, Box::new(|circuit| run(pipeline, circuit)), options)
}

fn run(pipeline: Pipeline<'_>, circuit: Circuit) -> Result<Circuit> {
    let before = pins(&circuit);
    let compiled = pipeline.run(circuit)?;
    compiled.warnings.iter().for_each(|warning| eprintln!("{warning}\n"));
    let mut after = pins(&compiled.circuit).into_iter().map(|(_, shape)| shape);
    match before.into_iter().find(|&(_, shape)| after.next() != Some(shape)) {
        None => Ok(compiled.circuit),
        Some((path, _)) => {
            let error = Diagnostic::error(format!("a pass has moved, changed or removed the top's port `{path}`"));
            Err(error.help("a test finds ports by position, so add new ones at the end").into())
        }
    }
}

/// The path, the width and the direction of each leaf of the top's ports that has bits.
fn pins(circuit: &Circuit) -> Vec<(String, (u32, bool))> {
    let (top, mut pins) = (&circuit.modules[circuit.top], Vec::new());
    for port in top.ports.iter().map(|&port| top.signals[port]) {
        port.ty.for_each_leaf(|leaf| {
            let steps = leaf.path.iter().map(ToString::to_string);
            let path = port.name.iter().map(ToString::to_string).chain(steps).collect();
            // An inout runs both ways, however it is declared.
            let is_input = leaf.ty.is_analog() || (port.kind == SignalKind::Input) != leaf.flipped;
            pins.extend((leaf.ty.width() > 0).then_some((path, (leaf.ty.width(), is_input))));
        });
    }
    pins
}
