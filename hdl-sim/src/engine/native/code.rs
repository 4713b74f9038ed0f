//! Holds machine code, and calls it. All of the project's `unsafe` is here.
//!
//! The code is sound because of how it is translated. It reaches only slots, flags and counts whose numbers are in its
//! program, and checks each address of a memory and each index into a list. [`Code::run_stage`] checks that the storage
//! has the program's sizes, and a `Code` keeps the program alive, since it points into its lists.

#![expect(unsafe_code, reason = "Rust cannot check code that is made at run time")]

use std::mem::ManuallyDrop;
use std::ops::Range;
use std::sync::Arc;

use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};
use rayon::prelude::*;

use super::plan::Plan;
use super::translator::{Callbacks, Translator};
use crate::engine::interpreter::{self, Storage};
use crate::engine::program::Program;

/// Small functions compile side by side, and each costs only a call.
const WORDS_PER_FUNCTION: usize = 4;
/// Offsets in the code have 32 bits.
const MOST_WORDS: usize = 1 << 27;

/// It takes the slots, the flags, the counts of runs, the memory, and what the callbacks need.
type Entry = unsafe extern "C" fn(*mut u64, *mut u64, *mut u64, *const u64, *mut Context<'_>);

struct Context<'a> {
    program: &'a Program,
    storage: &'a mut Storage,
}

pub struct Code {
    program: Arc<Program>,
    stages: Vec<Vec<Function>>,
    memory_words: usize,
}

impl Code {
    /// Gives nothing if this system cannot run new code.
    pub fn compile(program: &Arc<Program>, plan: &Plan) -> Option<Self> {
        let isa = &host()?;
        if usize::BITS != 64 || cfg!(target_endian = "big") || program.slots.max(program.blocks.len()) > MOST_WORDS {
            return None;
        }
        let needed = &plan.needed_flags(program);
        let stage = |words: &Range<usize>| {
            let starts = words.clone().into_par_iter().step_by(WORDS_PER_FUNCTION);
            let parts = starts.map(|start| start..words.end.min(start + WORDS_PER_FUNCTION));
            parts.map(|words| Function::compile(program, plan, needed, words, isa)).collect()
        };
        let stages = program.stages.blocks.par_iter().map(stage).collect::<Option<_>>()?;
        let memory_words = program.memories.last().map_or(0, |it| it.start + it.depth as usize * it.stride);
        Some(Self { program: program.clone(), stages, memory_words })
    }

    /// As [`interpreter::run_stage`].
    #[inline]
    pub fn run_stage(&self, storage: &mut Storage, stage: usize) {
        let program = &*self.program;
        assert!(storage.slots.len() == program.slots && storage.flags.len() == program.first_flags.len());
        assert!(storage.runs.len() > program.enables.len() && storage.memory.len() == self.memory_words);
        let [slots, flags, runs] = [&mut storage.slots, &mut storage.flags, &mut storage.runs].map(Vec::as_mut_ptr);
        let (memory, mut context) = (storage.memory.as_ptr(), Context { program, storage });
        for function in &self.stages[stage] {
            // SAFETY: the code stays within those sizes, and no callback moves or resizes the four.
            unsafe { (function.entry)(slots, flags, runs, memory, &mut context) }
        }
    }
}

fn host() -> Option<OwnedTargetIsa> {
    let mut flags = settings::builder();
    flags.set("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }).ok()?;
    // The rules of the netlist leave its optimiser little to find.
    flags.set("opt_level", "none").ok()?;
    flags.set("unwind_info", "false").ok()?;
    cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()
}

struct Function {
    entry: Entry,
    module: ManuallyDrop<JITModule>,
}

impl Function {
    fn compile(
        program: &Program,
        plan: &Plan,
        needed: &[u64],
        words: Range<usize>,
        isa: &OwnedTargetIsa,
    ) -> Option<Self> {
        let mut module = JITModule::new(JITBuilder::with_isa(isa.clone(), default_libcall_names()));
        let mut context = module.make_context();
        let callbacks =
            Callbacks { evaluate: evaluate as *const () as usize, run_word: run_word as *const () as usize };
        Translator::new(program, callbacks, &mut context.func).words(plan, needed, words);
        let id = module.declare_anonymous_function(&context.func.signature).ok()?;
        module.define_function(id, &mut context).ok()?;
        module.finalize_definitions().ok()?;
        // SAFETY: the translator gave the function these parameters, and the module the system's calling convention.
        let entry = unsafe { std::mem::transmute::<*const u8, Entry>(module.get_finalized_function(id)) };
        Some(Self { entry, module: ManuallyDrop::new(module) })
    }
}

impl Drop for Function {
    fn drop(&mut self) {
        // SAFETY: `entry` is the only way into the code, and neither it nor the module is used again.
        unsafe { ManuallyDrop::take(&mut self.module).free_memory() }
    }
}

extern "C" fn evaluate(Context { program, storage }: &mut Context<'_>, index: usize, _: u64) -> u64 {
    interpreter::evaluate(program, &program.instructions[index], &storage.slots, &storage.memory, &mut storage.wides)
}

extern "C" fn run_word(context: &mut Context<'_>, word: usize, candidates: u64) -> u64 {
    interpreter::run_word(context.program, context.storage, word, candidates);
    0
}
