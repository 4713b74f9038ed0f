//! Changes whole words and lines. A change of single bytes seldom gets past a parser to the passes.

use fastrand::Rng;

/// The kinds of word that can stand for one another.
const KINDS: [&str; 8] = [
    "0 1 2 3 4 7 8 31 32 33 63 64 65 128",
    "add sub mul div rem lt leq gt geq eq neq dshl dshr and or xor cat validif",
    "asUInt asSInt asClock asAsyncReset cvt neg not andr orr xorr",
    "pad shl shr head tail",
    "UInt SInt Analog",
    "Clock Reset AsyncReset UInt",
    "input output",
    "read write rdwr infer",
];

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$') || !byte.is_ascii()
}

/// A mutator for libFuzzer, which leaves some of the work to libFuzzer's own.
pub fn mutate(data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    let random = &mut Rng::with_seed(seed.into());
    let changed = match random.u8(..8) {
        _ if size == 0 => None,
        0 | 1 => Some(change_lines(&data[..size], random)),
        2..=5 => change_word(&data[..size], random),
        _ => None,
    };
    match changed.filter(|changed| changed.len() <= max_size) {
        Some(changed) => {
            data[..changed.len()].copy_from_slice(&changed);
            changed.len()
        }
        None => libfuzzer_sys::fuzzer_mutate(data, size, max_size),
    }
}

fn change_lines(text: &[u8], random: &mut Rng) -> Vec<u8> {
    let mut lines = Vec::from_iter(text.split_inclusive(|&byte| byte == b'\n').map(<[u8]>::to_vec));
    let (here, there) = (random.usize(..lines.len()), random.usize(..lines.len()));
    let margin = &lines[here][..lines[here].len() - lines[here].trim_ascii_start().len()];
    let copy = [margin, lines[there].trim_ascii_start()].concat();
    match random.u8(..3) {
        0 => drop(lines.remove(here)),
        1 => lines.insert(here, copy),
        _ => {
            lines.insert(here, copy);
            lines.remove(there + usize::from(there >= here));
        }
    }
    lines.concat()
}

fn change_word(text: &[u8], random: &mut Rng) -> Option<Vec<u8>> {
    let mut pieces = Vec::from_iter(text.chunk_by(|&a, &b| is_word(a) && is_word(b)));
    let words = Vec::from_iter((0..pieces.len()).filter(|&index| is_word(pieces[index][0])));
    let place = *random.choice(&words)?;
    let (old, other) = (pieces[place], pieces[*random.choice(&words)?]);
    let kind = KINDS.iter().find(|kind| kind.split(' ').any(|word| word.as_bytes() == old));
    let mut one_of = |kind: &'static str| random.choice(Vec::from_iter(kind.split(' '))).map(str::as_bytes);
    let new = match (kind, one_of("other other other unary binary sized mux index")?) {
        (Some(kind), _) => one_of(kind)?.to_vec(),
        (_, b"unary") => [one_of(KINDS[2])?, b"(", old, b")"].concat(),
        (_, b"binary") => [one_of(KINDS[1])?, b"(", old, b", ", other, b")"].concat(),
        (_, b"sized") => [one_of(KINDS[3])?, b"(", old, b", ", one_of(KINDS[0])?, b")"].concat(),
        (_, b"mux") => [b"mux(orr(", other, b"), ", old, b", ", old, b")"].concat(),
        (_, b"index") => [old, b"[", one_of("0 1 2")?, b"]"].concat(),
        _ => other.to_vec(),
    };
    pieces[place] = &new;
    Some(pieces.concat())
}
