//! What the fuzz targets share. Each function panics where the product breaks a promise.

mod behaviour;
pub mod emission;
pub mod files;
#[expect(dead_code, reason = "the low form has no invalid bits")]
#[path = "../../hdl-compiler/tests/passes/support/interpreter.rs"]
mod interpreter;
pub mod mutation;
#[path = "../../hdl-compiler/tests/passes/support/words.rs"]
mod words;

use hdl_core::report::Result;

/// Keeps all work on the fuzzer's thread, where its coverage repeats.
pub fn use_one_thread() {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().expect("it is the first pool");
}

/// The value, or nothing for an error that can be shown and that blames the input and not the compiler.
pub fn accepted<T>(result: Result<T>) -> Option<T> {
    let refusal = result.map_err(|error| {
        let shown = error.to_string();
        assert!(error.diagnostics().iter().any(|it| it.is_error()), "a refusal without an error:\n{shown}");
        assert!(!error.diagnostics().iter().any(|it| it.message().starts_with("the circuit is malformed")), "{shown}");
    });
    refusal.ok()
}
