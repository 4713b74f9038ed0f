//! Types that Rust infers, and coercions that it makes.

use std::collections::HashMap;
use std::fmt::Debug;

type Word = u64;
type Real = f64;
type Letter = char;
const MASK: u64 = 0xFF;

same! {
    fn a_literal_takes_its_type_from_a_later_use() {
        let (mut total, step) = (0, 5_000_000_000);
        let big = 1 << 40;
        total += step + big;
        let typed: u64 = total;
        (typed, total.leading_zeros(), typed & 0xFFFF_FFFF_0000 > 0x8000_0000, 0xFFFF_FFFF_FFFF - typed)
    }

    fn a_collection_takes_its_type_from_a_later_use() {
        let mut seen = Vec::new();
        let mut counts = HashMap::new();
        for word in ["a", "bb", "a"] {
            if seen.len() < 2 || seen[0] == word {
                seen.push(word);
            }
            *counts.entry(word).or_insert(0) += 1;
        }
        (seen, counts["a"] * 2 + counts["bb"])
    }

    fn an_operand_takes_its_type_from_the_other() {
        let count = std::hint::black_box(3u8);
        // Not a number: serde_json, if it is linked, makes those comparable with a second type.
        let equal = char::from(count) == Default::default();
        let sum: u8 = [1, 2].iter().sum();
        let chosen = if equal { Default::default() } else { count };
        let parsed = if sum > 2 { "7".parse().unwrap() } else { count };
        (equal, chosen.pow(2), parsed)
    }

    fn a_result_gives_its_type_to_the_branches() {
        let flag = std::hint::black_box(true);
        let wide: u64 = if flag { 1 << 40 } else { 0 };
        let word: Word = match wide { 0 => 1, _ => 0xFFFF_FFFF_FFFF };
        let text: String = if flag { "a".into() } else { ['b'].iter().collect() };
        let negative: i64 = if flag { -5_000_000_000 } else { -1 };
        (wide, word, text, negative, u64::max(if flag { 1 << 33 } else { 2 }, 3))
    }

    fn casts_go_through_aliases() {
        let small = std::hint::black_box(200u8);
        let ratio = small as Real / 3.0;
        let words = [small as Word * 5_000_000_000, 0xFFFF_FFFF_FFFF as Word, -1i8 as Word];
        (words, small as Letter, ratio as i8, 65 as Letter)
    }

    fn floats_keep_their_type() {
        let (x, y) = (0.1, std::hint::black_box(0.2f32));
        let z = if x < y { x + y } else { 2.0 * x };
        let unordered = std::hint::black_box(f64::NAN);
        let open = 1.5;
        (z, -z * 2.0, unordered < 1.0, unordered != 0.0, open * 2.0 > open)
    }

    fn references_compare_and_add() {
        let (numbers, name) = ([1u64, 2, 3], String::from("b"));
        let (first, last) = (&numbers[0], &numbers[2]);
        let large = numbers.iter().filter(|n| **n > 1 && *n != last).count();
        let text = name.clone() + &name + "c";
        (first < last, first + last, 1 + first, first & MASK, large, numbers[..2] == [1, 2], *name == *"b", text)
    }

    fn branches_coerce() {
        fn double(n: u8) -> u8 { n * 2 }
        fn halve(n: u8) -> u8 { n / 2 }
        let (flag, owned, short, long) = (std::hint::black_box(false), String::from("a"), [1], [1, 2]);
        let (owned_ref, short_ref, long_ref) = (&owned, &short, &long);
        let text: &str = if flag { owned_ref } else { "b" };
        let slice: &[u8] = if flag { short_ref } else { long_ref };
        let any: Box<dyn Debug> = match owned.len() { 0 => Box::new(1), _ => Box::new("x") };
        let function = if flag { double } else { halve };
        let arm = match owned.len() { 0 => double, 1 => halve, _ => double };
        format!("{text} {slice:?} {any:?} {} {}", function(8), arm(8))
    }

    fn a_declared_type_coerces_the_branches() {
        let flag = std::hint::black_box(false);
        let (number, letter) = (&1u8, &'a');
        let shown: &dyn Debug = if flag { number } else { letter };
        let (first, second) = (Box::new(1), Box::new("x"));
        let boxed: Box<dyn Debug> = match flag as u8 { 0 => first, _ => second };
        format!("{shown:?} {boxed:?}")
    }

    fn closures_infer_their_arguments() {
        let larger = |a, b| if a > b { a } else { b };
        let add = |a, b| a + b;
        let is_small = |n| n < 3;
        let sum: u64 = add(1u64 << 40, 2u64);
        (larger(1u8, 2u8), sum, is_small(2u64), (1..5u64).fold(1, |product, n| product * n + 1))
    }

    fn constants_are_promoted() {
        let sum: &'static u64 = &(MASK + 1);
        let table: &'static [u64] = &[1 << 40, MASK * 2];
        (sum, table, [0u8; MASK as usize / 100 + 1], const { if MASK > 1 { 1 } else { 2 } })
    }

    fn methods_may_share_a_name_with_those_of_signals() {
        struct Flags(u32);
        impl Flags {
            fn bits(&self, high: u32, low: u32) -> u32 { self.0 >> low & ((2 << (high - low)) - 1) }
            fn set(&mut self, value: u64) { self.0 = (value >> 8) as u32 }
            fn connect(&mut self, name: &str) -> usize { name.len() }
            fn pack(&self) -> &u32 { &self.0 }
            fn fit(&self) -> bool { self.0 < 9 }
        }
        fn reg(value: u64) -> u64 { value + 1 }
        let (mut flags, name) = (Flags(0), String::from("ab"));
        flags.set(0xAB_CDEF_0000);
        flags.set(flags.0 as u64 + 1);
        (flags.bits(23, 16), flags.connect(&name), *flags.pack(), flags.fit(), reg(0xFFFF_FFFF_FFFF), [reg(1); 2])
    }
}

#[derive(Debug, Default)]
struct Settings<T> {
    any: T,
    big: u64,
    bytes: &'static [u8],
    limit: Option<u8>,
}

#[derive(Debug)]
enum Level {
    DontCare,
    Of(u128, fn(u8) -> Option<u8>),
}

const BYTES: &[u8; 2] = &[1, 2];

same! {
    fn constants_in_fields_are_inferred_coerced_and_promoted() {
        use Level::DontCare;
        let open = Settings { any: 1, big: 1 << 40, bytes: BYTES, limit: None };
        let later: u8 = open.any;
        let flag = Settings { any: true, ..Default::default() };
        let level = Settings { any: DontCare, big: MASK, bytes: BYTES, limit: Some(3) };
        let coerced: Settings<&[u8]> = Settings { any: BYTES, big: 0xFFFF_FFFF_FFFF, bytes: BYTES, limit: None };
        let forever: &'static [Settings<i8>] = &[Settings { any: -128, big: 1, bytes: BYTES, limit: None }];
        let Level::Of(huge, make) = Level::Of(1 << 100, Some) else { unreachable!() };
        (later, open.big, open.bytes, open.limit, flag, level, coerced, forever, huge, make(1))
    }
}
