//! The input is a letter that chooses `d!`, `sd!`, `h!`, `b!` or `pat!`, and then the text between the quotes.

#![no_main]

extern crate hdl_core as hdl;

#[expect(dead_code, reason = "only the macros show an example")]
#[path = "../../hdl-macros/src/literal/parse.rs"]
mod parse;

use hdl::__private::{Chain, Site, bit_pattern, elaborate};
use hdl::prelude::*;
use hdl_fuzz::{emission, use_one_thread};
use libfuzzer_sys::fuzz_target;
use num_bigint::{BigInt, BigUint};

use self::parse::Notation;

/// The width of a literal is a type, so those that are emitted are all cut from this one.
const WIDEST: usize = 1024;

#[module]
struct Constant {
    width: Param<usize>,
    value: Param<UInt<WIDEST>>,
    out: Output<UInt<{ width }>>,
}

impl Module for Constant {
    fn build(&self) {
        self.out.set(self.value.bits(self.width - 1, 0));
    }
}

#[module]
struct Matcher {
    digits: Param<String>,
    subject: Param<DynUInt>,
    out: Output<Bool>,
}

impl Module for Matcher {
    fn build(&self) {
        self.out.set(false);
        let mut chain = Chain::start();
        if chain.arm(0, &bit_pattern::<0>(&self.subject, &self.digits).0) {
            self.out.set(true);
        }
        chain.close();
    }
}

/// What the macros expand to.
fn literal(words: Vec<u32>) -> UInt<WIDEST> {
    UInt::<WIDEST>::__literal(Box::leak(Box::new(&*words.leak())))
}

/// The width and the value of the constant that drives `out` in the Verilog.
fn emitted<M>(top: impl Fn() -> M) -> (usize, BigUint) {
    let circuit = elaborate(&mut || drop(top()), Site::here()).then(Ok).expect("it elaborates");
    let verilog = emission::emit(circuit).expect("it compiles");
    let read = || {
        let (width, rest) = verilog.split_once("assign out = ")?.1.split_once(';')?.0.split_once('\'')?;
        let radix = [('b', 2), ('d', 10), ('h', 16)].into_iter().find(|it| rest.starts_with(it.0))?.1;
        Some((width.parse().ok()?, BigUint::parse_bytes(&rest.as_bytes()[1..], radix)?))
    };
    read().unwrap_or_else(|| panic!("no constant drives `out`:\n{verilog}"))
}

/// The sign, the width and the bits, as the manual describes them, by other arithmetic than the parser's.
fn expected(notation: Notation, text: &str) -> Option<(bool, usize, BigUint)> {
    let text = String::from_iter(text.chars().filter(|it| !"_,".contains(*it)));
    let (width, number) = text.rsplit_once('\'').map_or((None, &*text), |(width, number)| (Some(width), number));
    let (radix, bits_per_digit) = match notation {
        Notation::Decimal | Notation::SignedDecimal => (10, 0),
        Notation::Hexadecimal => (16, 4),
        Notation::Binary => (2, 1),
    };
    let horner = |digits: &str, radix| {
        let value = digits.chars().try_fold(BigInt::ZERO, |sum, digit| Some(sum * radix + digit.to_digit(radix)?));
        value.filter(|_| !digits.is_empty())
    };
    let is_negative = radix == 10 && number.starts_with('-');
    let value = if is_negative { -horner(&number[1..], radix)? } else { horner(number, radix)? };
    let signed = is_negative || notation == Notation::SignedDecimal;
    let fits = |width: &usize| {
        let rest = &value >> width.saturating_sub(signed.into());
        value == BigInt::ZERO || *width > 0 && (rest == BigInt::ZERO || rest == BigInt::from(-1))
    };
    let width = match width {
        Some(width) => usize::try_from(horner(width, 10)?).ok().filter(|width| *width <= 1 << 24 && fits(width))?,
        None if radix == 10 => (1 + usize::from(signed)..).find(fits)?,
        None => number.len() * bits_per_digit,
    };
    Some((signed, width, (value & ((BigInt::from(1) << width) - 1u8)).to_biguint()?))
}

fn check_constant(notation: Notation, text: &str) {
    let found = parse::constant(notation, text).ok();
    let found = found.map(|literal| (literal.signed, literal.width, BigUint::new(literal.words())));
    assert_eq!(found, expected(notation, text));
    if let Some((_, width @ 1..=WIDEST, bits)) = found {
        let value = literal(bits.to_u32_digits());
        assert_eq!(emitted(|| Constant::new(width, value)), (width, bits));
    }
}

fn check_pattern(text: &str) {
    let is_sound = text.chars().all(|it| "01?_ ".contains(it));
    let expected = is_sound.then(|| String::from_iter(text.matches(['0', '1', '?'])));
    assert_eq!(parse::pattern(text).ok(), expected);
    let Some(digits) = expected.filter(|digits| (1..=WIDEST).contains(&digits.len())) else { return };
    // A word that matches, with one bit inverted: it still does only if that bit is a `?`.
    let (width, inverted) = (digits.len(), (text.len() - digits.len()) % digits.len());
    let mut word = BigUint::parse_bytes(digits.replace('?', "1").as_bytes(), 2).expect("they are bits");
    let matches = |word: &BigUint| {
        let subject = literal(word.to_u32_digits());
        emitted(|| Matcher::new(digits.clone(), subject.bits(width - 1, 0).fit())).1 == 1u8.into()
    };
    assert!(matches(&word));
    word ^= BigUint::from(1u8) << inverted;
    assert_eq!(matches(&word), digits.as_bytes()[width - 1 - inverted] == b'?');
}

fuzz_target!(init: use_one_thread(), |input: &[u8]| {
    match str::from_utf8(input).ok().and_then(|input| input.split_at_checked(1)) {
        Some(("d", text)) => check_constant(Notation::Decimal, text),
        Some(("s", text)) => check_constant(Notation::SignedDecimal, text),
        Some(("h", text)) => check_constant(Notation::Hexadecimal, text),
        Some(("b", text)) => check_constant(Notation::Binary, text),
        Some(("p", text)) => check_pattern(text),
        _ => {}
    }
});
