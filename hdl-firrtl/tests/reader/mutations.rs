//! Whatever is done to a file, it is refused with a report or gives a circuit that is well formed.

use hdl_compiler::passes;
use hdl_core::ir;
use hdl_firrtl::read;

use crate::support::{SAMPLE, emitted};

const WORDS: &str = "<= <- is invalid flip UInt SInt Clock Reset Analog<2> {} [0] [io.address] 0 1 -1 4294967295 16777216 \
    else when ( ) , : . ` \" @[ %[ \\ é \0 \t child slow store put get pin io pad seen mux validif probe read";

fn mutated(random: &mut fastrand::Rng) -> Vec<u8> {
    let text = SAMPLE.replace("6.0.0", ["1.1.0", "6.0.0"][random.usize(..2)]);
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut pieces: Vec<&str> = match random.u8(..3) {
        0 => text.split_inclusive('\n').collect(),
        _ => Vec::from_iter(
            text.as_bytes()
                .chunk_by(|&a, &b| is_word(a.into()) && is_word(b.into()))
                .map(|piece| str::from_utf8(piece).unwrap()),
        ),
    };
    let words = Vec::from_iter(WORDS.split(' '));
    for _ in 0..random.usize(1..3) {
        let (here, there) = (random.usize(..pieces.len()), random.usize(..pieces.len()));
        match random.u8(..8) {
            0 => _ = pieces.remove(here),
            1 => pieces.swap(here, there),
            2 => pieces.insert(here, words[there % words.len()]),
            3 | 4 => pieces[here] = words[there % words.len()],
            _ => {
                let alike = pieces[there..]
                    .iter()
                    .find(|piece| piece.starts_with(is_word) == pieces[here].starts_with(is_word));
                pieces[here] = alike.unwrap_or(&"");
            }
        }
    }
    let mut bytes = pieces.concat().into_bytes();
    let place = random.usize(..bytes.len());
    match random.u8(..20) {
        0 => bytes.truncate(place),
        1 => bytes[place] = random.u8(..),
        _ => {}
    }
    bytes
}

#[test]
fn no_mutation_panics_or_gives_a_malformed_circuit() {
    let (mut accepted, mut refused) = (0, 0);
    for seed in 0..2000 {
        let bytes = mutated(&mut fastrand::Rng::with_seed(seed));
        match read(&bytes, "mutated.fir") {
            Ok(design) => {
                assert_eq!(ir::verify(&design.circuit), Ok(()), "{}", String::from_utf8_lossy(&bytes));
                match passes::compile(design.circuit, &passes::PipelineOptions::default()) {
                    Ok(circuit) => accepted += usize::from(emitted(&circuit).contains("endmodule")),
                    Err(error) => assert!(!error.to_string().contains("malformed"), "seed {seed}: {error}"),
                }
            }
            Err(error) => refused += usize::from(error.to_string().starts_with("error: ")),
        }
    }
    assert!(accepted > 50 && refused > 1000, "{accepted} accepted, {refused} refused");
}
