//! Designs that grow by a parameter, so that elaboration is timed and rustc is not.

use hdl::prelude::*;

use super::Shape;
use crate::Result;

type Word = UInt<32>;
type Body = Box<dyn Fn(Word, Word) -> Word>;

/// The deep shapes recurse in the generator itself.
const STACK_BYTES: usize = 1 << 30;

pub const SHAPES: [Shape<Body>; 7] = [
    ("modules", 4000, |size| Box::new(move |a, b| (0..size).fold(a, |a, index| stage(index, a, b)))),
    ("statements", 30_000, |size| Box::new(move |a, b| (0..size / 3).fold(a, |a, index| delay(index, a, b)))),
    ("levels of an expression", 60_000, |size| {
        Box::new(move |a, b| (0..size / 3).fold(a, |x, index| ((x + b) ^ index) | a))
    }),
    ("else-ifs", 10_000, |size| Box::new(move |a, b| else_ifs(size, a, b))),
    ("levels of ifs", 10_000, |size| Box::new(move |a, b| nested(size, a, b))),
    ("elements", 10_000, |size| Box::new(move |a, b| vector(size, a, b))),
    ("driven bits", 10_000, |size| Box::new(move |a, b| driven_bits(size, a, b))),
];

#[module]
struct Top {
    shape: Param<usize>,
    size: Param<usize>,
    a: Input<Word>,
    b: Input<Word>,
    out: Output<Word>,
}

#[hardware]
impl Module for Top {
    fn build(&self) {
        let (_, _, body) = SHAPES[self.shape];
        self.out.set(body(self.size)(self.a, self.b));
    }
}

#[module]
struct Stage {
    index: Param<usize>,
    a: Input<Word>,
    b: Input<Word>,
    out: Output<Word>,
}

#[hardware]
impl Module for Stage {
    fn build(&self) {
        self.out.set(delay(self.index, self.a, self.b));
    }
}

#[hardware]
fn stage(index: usize, a: Word, b: Word) -> Word {
    let stage = Stage::new(index);
    (stage.a, stage.b).set((a, b));
    stage.out
}

#[hardware]
fn delay(index: usize, a: Word, b: Word) -> Word {
    let held: Word = reg(0);
    if b > index {
        held.set(held + a);
    }
    held
}

#[hardware]
fn else_ifs(count: usize, a: Word, b: Word) -> Word {
    if count == 0 {
        return b;
    }
    if a == count { b + count } else { else_ifs(count - 1, a, b) }
}

#[hardware]
fn nested(depth: usize, a: Word, b: Word) -> Word {
    let held: Word = reg(0);
    descend(depth, a, b, held);
    held
}

#[hardware]
fn descend(depth: usize, a: Word, b: Word, held: Word) {
    if depth > 0 {
        held.set(b + depth);
        if a != depth {
            descend(depth - 1, a, b, held);
        }
    }
}

#[hardware]
fn vector(length: usize, a: Word, b: Word) -> Word {
    let first: [Word; length] = reg(DontCare);
    first[a].set(b);
    let second = reg_next(first, DontCare);
    second[b]
}

#[hardware]
fn driven_bits(width: usize, a: Word, b: Word) -> Word {
    let ripple: UInt<{ width }> = wire();
    ripple[0].set(a[0]);
    for index in 1..width {
        ripple[index].set(ripple[index - 1] ^ (b == index));
    }
    (ripple >> a) as Word
}

pub fn generate(shape: &str, size: &str) -> Result<()> {
    let shape = SHAPES.iter().position(|(name, ..)| *name == shape).ok_or(format!("no shape is called `{shape}`"))?;
    let size = size.parse()?;
    let compile = move || hdl::verilog(|| Top::new(shape, size)).map(drop).map_err(|error| error.to_string());
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(compile)?;
    Ok(thread.join().map_err(|_| "the generator panicked")??)
}
