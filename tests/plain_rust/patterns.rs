//! Patterns with fields, on Rust's own values.

#![allow(
    clippy::manual_unwrap_or,
    clippy::manual_unwrap_or_default,
    clippy::single_match,
    clippy::unneeded_wildcard_pattern,
    reason = "these spellings are what is tested"
)]

use std::cell::RefCell;
use std::collections::HashMap;
use std::hint::black_box;

#[derive(Debug)]
struct Token(u8);

#[derive(Debug)]
enum Tree {
    Empty,
    Leaf(Token),
    Pair { size: u8, name: String, rest: Option<Box<Tree>> },
}

fn pair() -> Tree {
    Tree::Pair { size: 2, name: "two".into(), rest: Some(Box::new(Tree::Leaf(Token(7)))) }
}

fn spend(token: Token) -> u8 {
    token.0
}

struct Noisy<'a>(u8, &'a RefCell<Vec<u8>>);

impl Drop for Noisy<'_> {
    fn drop(&mut self) {
        self.1.borrow_mut().push(self.0);
    }
}

same! {
    fn a_variable_moves_only_in_its_arm() {
        [Tree::Empty, Tree::Leaf(Token(1)), Tree::Leaf(Token(5)), pair()].map(|tree| match tree {
            Tree::Leaf(token) if token.0 > 3 => spend(token) as usize,
            Tree::Pair { name, rest: Some(rest), .. } => name.into_bytes().len() + size_of_val(&*rest),
            Tree::Empty => black_box(Some(tree)).iter().count(),
            other => black_box([other, Tree::Empty]).len(),
        })
    }

    fn copying_a_field_moves_nothing() {
        let (tree, trees) = (pair(), [pair()]);
        let behind = &tree;
        let first = match tree { Tree::Pair { size, .. } => size, _ => 0 };
        let second = match *behind { Tree::Pair { size: n @ 1.., rest: Some(_), .. } => n, _ => 0 };
        let third = if let Tree::Pair { size, .. } = trees[0] { size } else { 0 };
        (first, second, third, tree, trees)
    }

    fn references_bind_references() {
        let mut tree = pair();
        let borrowed = &mut tree;
        if let Tree::Pair { name, .. } = borrowed { name.push('!') }
        match borrowed {
            Tree::Pair { name, size, .. } if *size > 1 && name.len() > 1 => name.push('?'),
            _ => {}
        }
        let shared = &*borrowed;
        let name = match shared { Tree::Pair { name, rest: Some(_), .. } => Some(name), _ => None };
        name.cloned()
    }

    fn each_arm_may_move_the_same_value() {
        let (token, other) = (Token(1), Token(2));
        let sum = match black_box(Some(3)) { Some(n) => spend(token) + n, None => spend(token) };
        let kept = if let Some(0) = black_box(Some(0)) { Some(other) } else { spend(other); None };
        (sum, kept)
    }

    fn an_arm_may_use_what_the_scrutinee_borrowed() {
        let mut lists = HashMap::<u8, Vec<u8>>::new();
        for n in [1, 1, 2] {
            match lists.get_mut(&0) { Some(list) => list.push(n), None => drop(lists.insert(0, vec![n])) }
            match lists.values_mut().next() { Some(list) => list.push(9), None => lists.clear() }
        }
        let cell = RefCell::new(Vec::<u8>::new());
        if let Some(first) = cell.borrow().first() { black_box(first); } else { cell.borrow_mut().push(1) }
        (lists, cell)
    }

    fn the_rest_of_a_temporary_outlives_the_arm() {
        let log = RefCell::new(Vec::new());
        match black_box(Some((Noisy(1, &log), Noisy(2, &log), Noisy(3, &log)))) {
            Some((_first, _, _last)) => log.borrow_mut().push(4),
            None => {}
        }
        log.take()
    }

    fn a_guard_is_tried_on_each_alternative() {
        let tried = RefCell::new(Vec::new());
        let passes = |token: &Token| { tried.borrow_mut().push(token.0); token.0 > 1 };
        let chosen = [(1, 2), (3, 4), (0, 1)].map(|(a, b)| match (Some(Token(a)), Some(Token(b))) {
            (Some(token), _) | (_, Some(token)) if passes(&token) => spend(token),
            _ => 0,
        });
        (chosen, tried.take())
    }

    fn types_may_be_inferred_later() {
        let mut last = None;
        let mut seen = Vec::new();
        for n in 0..3 {
            match last { Some(_) => seen.push(n), None => seen.push(9) }
            if let Some(token) = last { seen.push(spend(token)) }
            last = Some(Token(n));
        }
        let or_zero = |it| match it { Some(n) => n, None => 0u8 };
        let real = match black_box(Some(1.5)) { Some(x) => x, None => Default::default() };
        (seen, or_zero(Some(4)), real, last.is_some(), black_box(Some(2)) == Some(2))
    }

    fn a_closure_only_borrows_a_field_that_it_reads() {
        let holder = &(pair(), 1);
        let sizes = [1, 2].map(|n| match holder.0 { Tree::Pair { size, .. } => size * n, _ => 0 });
        let moved = [(Some(Token(4)), 1)].map(|own| match own.0 { Some(token) => spend(token), None => 0 });
        (sizes, moved)
    }

    fn arms_coerce_and_diverge() {
        fn fail() -> ! { panic!() }
        fn length(text: &str) -> usize { text.len() }
        let (owned, fallback) = (Some(String::from("abc")), "z");
        let borrowed = owned.as_ref();
        let text = length(match borrowed { Some(text) => text, None => fallback });
        let sure = match black_box(Some(1)) { Some(n) => n + 1, None => fail() };
        let parsed = match borrowed { Some(text) => text.parse().ok(), None => Some(0u8) };
        let nested = match black_box(Some((1, 2, 3))) { Some((n, 0, ..)) | Some((.., n)) => n, None => todo!() };
        (text, sure, parsed, nested)
    }

    fn escapes_and_results_stay_rust() {
        fn first(items: &[&str]) -> Result<u8, std::num::ParseIntError> {
            let mut total = 0;
            for item in items {
                match item.strip_prefix('+') { Some(rest) => total += rest.parse::<u8>()?, None => continue }
                match item.parse::<u8>() { Ok(n) if n > 5 => return Ok(n), Ok(_) | Err(_) => {} }
            }
            Ok(total)
        }
        (first(&["+1", "x", "+2"]), first(&["+7"]), matches!(pair(), Tree::Pair { size: 2, .. }))
    }
}
