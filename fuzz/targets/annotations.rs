//! The input is JSON for one fixed circuit. What follows a zero byte is in each file that the annotations name.

#![no_main]

use std::collections::BTreeSet;
use std::sync::LazyLock;

use hdl_compiler::annotations::{attach_json, to_json};
use hdl_core::ir::{Circuit, Locator};
use hdl_core::report::{Result, sources};
use hdl_fuzz::{accepted, emission, files, mutation, use_one_thread};
use libfuzzer_sys::{fuzz_mutator, fuzz_target};

static CIRCUIT: LazyLock<Circuit> = LazyLock::new(|| {
    emission::read(include_bytes!("../../hdl-firrtl/tests/reader/annotated.fir"), "annotated.fir").expect("it is sound")
});

fn annotated(json: &str) -> Result<Circuit> {
    let (mut circuit, file) = (CIRCUIT.clone(), "fuzzed.json".into());
    sources::register_text(file, json);
    attach_json(&mut circuit, json, Locator::new(file, 1, 1)).map(|()| circuit)
}

/// Copies of a module share its name, so an annotation of one comes back on all, and only the set is the same.
fn lines(json: &str) -> BTreeSet<&str> {
    json.lines().map(|line| line.trim_end_matches(',')).collect()
}

fn check(input: &[u8]) -> Option<String> {
    let mut parts = input.splitn(2, |&byte| byte == 0);
    let json = hdl_firrtl::decode(parts.next()?);
    let circuit = accepted(annotated(&json))?;

    let written = to_json(&circuit);
    serde_json::from_str::<Vec<&serde_json::value::RawValue>>(&written).expect("what is written is JSON");
    let again = annotated(&written).unwrap_or_else(|error| panic!("what is written is refused:\n{error}"));
    assert_eq!(lines(&to_json(&again)), lines(&written));

    files::fill(parts.next().unwrap_or_default());
    emission::emit(circuit)
}

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    mutation::mutate(data, size, max_size, seed)
});

fuzz_target!(init: use_one_thread(), |input: &[u8]| drop(check(input)));
