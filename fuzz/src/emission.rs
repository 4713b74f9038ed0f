//! From a circuit through the passes to each language.

use hdl_compiler::annotations::attach_json;
use hdl_compiler::pipeline::{Compiled, Pipeline};
use hdl_compiler::{passes, verilog, vhdl};
use hdl_core::ir::{self, Circuit};
use hdl_core::report::Result;

use crate::{accepted, behaviour, files};

/// Larger designs are lawful and slow. The tests of the limits cover them.
const MOST_LEAVES: u64 = 1000;
const MOST_BITS: u32 = 2000;
const MOST_WORDS: u64 = 1 << 12;

/// The circuit of a FIRRTL text, with its annotations.
pub fn read(bytes: &[u8], file_name: &str) -> Result<Circuit> {
    let mut design = hdl_firrtl::read(bytes, file_name)?;
    design.warnings.iter().for_each(|warning| drop(warning.to_string()));
    if let Some((json, start)) = &design.annotations {
        attach_json(&mut design.circuit, json, *start)?;
    }
    Ok(design.circuit)
}

/// Writes every language, and gives the Verilog. There is none if the design is large, or the passes refuse it.
pub fn emit(mut circuit: Circuit) -> Option<String> {
    assert_eq!(ir::verify(&circuit), Ok(()));
    if !is_small(&circuit) {
        return None;
    }
    files::confine(&mut circuit);
    let checked = accepted(passes::check(circuit.clone()))?;
    firrtl_reads_back(&checked.circuit);
    let (plain, optimised) = (lower(circuit.clone(), false)?, lower(circuit, true)?);
    behaviour::assert_same(&plain, &optimised);
    firrtl_reads_back(&optimised);
    emit_low(&plain);
    Some(emit_low(&optimised))
}

fn is_small(circuit: &Circuit) -> bool {
    let types = circuit.modules.values().flat_map(|module| {
        module.signals.values().map(|signal| signal.ty).chain(module.exprs.iter().map(|(_, expr)| expr.ty))
    });
    let mut memories = circuit.modules.values().flat_map(|module| module.memories.values());
    let mut leaves = 0;
    let mut has_room = |ty: ir::Type| {
        leaves += u64::from(ty.leaf_count().saturating_sub(1));
        leaves <= MOST_LEAVES && ty.width() <= MOST_BITS
    };
    types.into_iter().all(&mut has_room) && memories.all(|memory| memory.depth <= MOST_WORDS)
}

fn lower(circuit: Circuit, optimise: bool) -> Option<Circuit> {
    let pipeline = Pipeline::with_options(&passes::PipelineOptions::default().optimise(optimise));
    let Compiled { circuit, warnings, .. } = accepted(pipeline.run(circuit))?;
    warnings.iter().for_each(|warning| drop(warning.to_string()));
    Some(circuit)
}

fn emit_low(circuit: &Circuit) -> String {
    let options = Default::default();
    verilog::system::emit(circuit, &options);
    accepted(vhdl::Translation::new(circuit, &options).map(|translation| translation.text()));
    verilog::emit(circuit, &options).to_string()
}

fn firrtl_reads_back(circuit: &Circuit) {
    let Some(text) = accepted(hdl_firrtl::write(circuit, &Default::default())) else { return };
    let checked = read(text.as_bytes(), "written.fir").and_then(|mut again| {
        files::confine(&mut again);
        Pipeline::new().stop_at(ir::Form::Middle).run(again)
    });
    if let Err(error) = checked {
        panic!("the FIRRTL that was written is refused:\n{error}\n{text}");
    }
}
