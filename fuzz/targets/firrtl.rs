//! The input is a FIRRTL file.

#![no_main]

use hdl_fuzz::{accepted, emission, files, mutation, use_one_thread};
use libfuzzer_sys::{fuzz_mutator, fuzz_target};

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    mutation::mutate(data, size, max_size, seed)
});

fuzz_target!(init: { use_one_thread(); files::fill(b"1 0") }, |text: &[u8]| {
    accepted(emission::read(text, "fuzzed.fir")).and_then(emission::emit);
});
