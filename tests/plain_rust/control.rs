//! Branches, loops and patterns.

use std::cmp::Ordering;
use std::hint::black_box;
use std::task::{Context, Waker};

#[derive(Clone, Copy, Debug)]
enum Suit {
    Hearts,
    Spades,
}

const LIMIT: u8 = 9;

same! {
    fn labels_leave_blocks_and_loops() {
        let found = 'search: {
            'rows: for row in [[1, 2], [3, 4]] {
                for cell in row {
                    if cell == 2 { continue 'rows; }
                    if cell > 3 { break 'search cell; }
                }
            }
            0
        };
        let mut n = black_box(1u32);
        let power = loop { if n > 100 { break n } else { n *= 3 } };
        (found, power)
    }

    fn let_else_and_let_chains_bind() {
        let items = black_box([Some(3), None]);
        let Some(first) = items[0] else { return (0, 0, 0) };
        let second = if let Some(n) = items[0] && n > 2 && items[1].is_none() { n } else { 0 };
        let mut stack = vec![1, 5, 2];
        while let Some(top) = stack.pop() && top < 3 {}
        (first, second, stack.len())
    }

    fn guards_and_ranges_choose_the_first_arm() {
        [0u8, 3, 4, 9, 200].map(|n| match n {
            0 => 0,
            small @ 1..=4 if small % 2 == 0 => small,
            1 | 3 => 1,
            LIMIT => 2,
            other => other / 2,
        })
    }

    fn tuples_enums_and_references_match() {
        let (suit, flag) = (&black_box(Suit::Spades), black_box(true));
        let by_reference = match suit { Suit::Hearts => 1, Suit::Spades => 2 };
        let pair = match (*suit, flag) { (Suit::Hearts, _) => 1, (_, true) => 2, (Suit::Spades, false) => 3 };
        let order = match pair.cmp(&2u8) { Ordering::Less => -1, Ordering::Equal => 0, Ordering::Greater => 1 };
        let number = match &black_box(3u8) { 0 => 1, 1..=3 => 2, _ => 3 };
        (by_reference, pair, order, number, matches!(Suit::Hearts, Suit::Hearts if flag), matches!(b'a', b'a'..=b'k'))
    }

    fn strings_slices_and_characters_match() {
        let text = String::from("ab");
        let word = match text.as_str() { "ab" => 1, _ => 2 };
        let bytes = match text.as_bytes() { [first, .., last] if first < last => *last, _ => 0 };
        const GREETING: &str = "ab";
        let constant = match &*text { GREETING => 1, _ => 2 };
        (word, bytes, constant, text.chars().map(|c| match c { 'a'..='m' => 1, _ => 0 }).sum::<u8>())
    }

    fn logic_stops_early() {
        let (empty, mut calls) = (black_box(Vec::<u8>::new()), 0);
        let mut count = || { calls += 1; true };
        let results = [!empty.is_empty() && empty[0] > 0, empty.is_empty() || count(), empty.is_empty() && count()];
        (results, calls)
    }

    fn question_marks_and_returns_leave() {
        let half = |text: &str| -> Option<u8> {
            let n: u8 = if text.is_empty() { return None } else { text.parse().ok()? };
            match n % 2 { 0 => Some(n / 2), _ => None }
        };
        ["", "x", "3", "8"].map(half)
    }

    fn branches_may_diverge() {
        fn fail() -> ! { panic!("not reached") }
        let n = black_box(2u8);
        let first = if n > 1 { n } else { unreachable!() };
        let second = match n { 0 => panic!("zero"), 1 => fail(), _ => n + 1 };
        let third = if n == 0 { fail() } else { n };
        (first, second.pow(2), third.pow(2))
    }

    fn futures_run() {
        let future = async {
            let n = async { black_box(2u8) }.await;
            if n > 1 && async { true }.await { n + async { 1 }.await } else { 0 }
        };
        std::pin::pin!(future).poll(&mut Context::from_waker(Waker::noop()))
    }

    fn attributes_stay_on_their_statements() {
        let mut n = black_box(1u8);
        #[cfg(any())]
        if n > 0 { missing() }
        #[cfg(any())]
        let (a, b) = missing();
        #[allow(unused_variables)]
        let unused = n + 1;
        #[cfg(test)]
        if n > 0 { n += 1 }
        let arm = match n { #[cfg(any())] 2 => missing(), #[allow(clippy::identity_op)] 2 => n + 0, _ => 0 };
        (n, arm)
    }

    fn a_branch_may_start_a_longer_expression() {
        let n = black_box(3u8);
        let sum = if n > 1 { n } else { 0 } + match n { 3 => 1, _ => 2 };
        match n { 3 => sum, _ => 0u8 }.pow(2)
    }
}
