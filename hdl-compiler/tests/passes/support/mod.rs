pub mod generator;
pub mod hierarchies;
pub mod interpreter;
mod memories;
pub mod sketch;
mod words;

use hdl_compiler::passes::{PipelineOptions, compile};
use hdl_core::ir::Circuit;
use hdl_core::report::Result;

pub fn try_compile(circuit: &Circuit, optimise: bool) -> Result<Circuit> {
    let options = PipelineOptions::default().optimise(optimise);
    let low = compile(circuit.clone(), &options)?;
    assert_eq!(hdl_core::ir::verify(&low), Ok(()));
    Ok(low)
}

pub fn lowered(circuit: &Circuit) -> Circuit {
    try_compile(circuit, false).unwrap()
}

pub fn optimised(circuit: &Circuit) -> Circuit {
    try_compile(circuit, true).unwrap()
}

/// The report for a faulty design, which optimisation must not change.
pub fn report(circuit: &Circuit) -> String {
    let [plain, optimised] = [false, true].map(|optimise| try_compile(circuit, optimise).unwrap_err());
    assert_eq!(plain, optimised);
    plain.to_string()
}

/// The leaves of the outputs for these leaves of the inputs, which the source and both compilations must agree on.
pub fn outputs(circuit: &Circuit, inputs: &[i128]) -> Vec<u128> {
    let inputs: Vec<_> = inputs.iter().map(|&input| input.into()).collect();
    let [source, plain, optimised] = [circuit, &lowered(circuit), &optimised(circuit)]
        .map(|circuit| interpreter::Interpreter::new(circuit).apply(&inputs));
    assert_eq!([&plain, &optimised], [&source; 2]);
    source.iter().map(|output| output.try_into().unwrap()).collect()
}
