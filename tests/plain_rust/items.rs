//! The items that take the attribute, and `#[rust]` in each of its positions.

use std::hint::black_box;
use std::ops::Add;

use hdl::prelude::hardware;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Metres {
    length: u32,
}

#[hardware]
impl Add for Metres {
    type Output = Self;

    fn add(self, other: Self) -> Self::Output {
        let length = self.length + other.length;
        Self { length }
    }
}

#[hardware]
impl Metres {
    const UNIT: Self = Self { length: if 2 > 1 { 1 } else { 0 } };

    const fn is_long(self) -> bool {
        self.length > 1 && self.length < 100
    }

    fn length_mut(&mut self) -> &mut u32 {
        &mut self.length
    }

    #[rust]
    fn doubled(self) -> Self {
        #[rust]
        let sum = self + self;
        sum.min(sum)
    }

    fn min(self, other: Self) -> Self {
        if self < other { self } else { other }
    }
}

#[hardware]
trait Sides {
    fn sides(&self) -> u8;

    fn is_triangle(&self) -> bool {
        self.sides() == 3
    }
}

#[hardware]
impl Sides for str {
    fn sides(&self) -> u8 {
        self.len() as u8
    }
}

#[hardware]
fn largest<T: PartialOrd + Copy, const N: usize>(items: [T; N]) -> T {
    items.into_iter().fold(items[0], |best, item| if item > best { item } else { best })
}

#[hardware]
fn longer<'a>(first: &'a str, second: &'a str) -> &'a str {
    if first.len() >= second.len() { first } else { second }
}

#[hardware]
fn either<T>(first: T, second: T, take_first: bool) -> T {
    match take_first {
        true => first,
        false => second,
    }
}

macro_rules! scaled {
    ($name:ident, $ty:ty, $factor:expr, $special:pat) => {
        #[hardware]
        fn $name(n: $ty) -> $ty {
            assert_eq!(2 * $factor, 6);
            match n {
                $special => vec![2 * $factor; 2 * $factor].len() as $ty,
                _ => n * $factor + 2 * $factor,
            }
        }
    };
}

scaled!(tripled, u64, 1 + 2, 7 | 8);

#[test]
fn methods_traits_and_generics_keep_their_meaning() {
    const LONG: bool = Metres { length: 2 }.is_long();
    let mut sum = Metres::UNIT + Metres::UNIT.doubled();
    *sum.length_mut() += 1;
    assert_eq!((sum.min(Metres { length: 9 }).length, LONG, "abc".is_triangle()), (4, true, true));
    assert_eq!((largest([1.5, 2.5, 0.5]), longer("a", "bc"), either(vec![1], vec![2], false)), (2.5, "bc", vec![2]));
}

#[test]
fn arguments_of_macro_rules_keep_their_precedence() {
    assert_eq!([2, 7].map(tripled), [12, 6]);
}

#[test]
#[hardware]
fn rust_goes_on_statements_expressions_and_arms() {
    let n = black_box(2u8);
    #[rust]
    let first = if n > 1 { 1 } else { 2 };
    let second = #[rust]
    (n == 2);
    let mut third = 0;
    #[rust]
    if second {
        third += 1;
    }
    #[rust]
    for _ in 0..n {
        third += 1;
    }
    #[rust]
    assert!(second);
    let fourth = match n {
        #[rust]
        2 => n + 1,
        _ => 0,
    };
    let fifth = Metres {
        #[rust]
        length: 2 + n as u32,
    };
    #[rust]
    fn inner() -> u8 {
        5
    }
    assert_eq!((first, third, fourth, fifth.length, inner()), (1, 3, 3, 4, 5));
}
