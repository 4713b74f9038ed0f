//! Moves, borrows, temporaries and the order of drops.

use std::cell::RefCell;
use std::hint::black_box;

type Log = RefCell<Vec<u8>>;

/// Logs its number when it is dropped.
struct Noisy<'a>(u8, &'a Log);

impl Noisy<'_> {
    fn number(&self) -> u8 {
        self.0
    }
}

impl Drop for Noisy<'_> {
    fn drop(&mut self) {
        self.1.borrow_mut().push(self.0);
    }
}

#[derive(Debug, PartialEq)]
struct Token(u8);

same! {
    fn temporaries_drop_when_they_would() {
        let log = Log::default();
        let note = |n| log.borrow_mut().push(n);
        if Noisy(1, &log).number() < Noisy(2, &log).number() { note(3) }
        if Noisy(4, &log).number() == 4 && Noisy(5, &log).number() == 5 { note(6) }
        match Noisy(7, &log).number() { 7 => note(8), _ => note(9) }
        let sum = Noisy(10, &log).number() + Noisy(11, &log).number();
        note(sum);
        let _ = (Noisy(12, &log).number() > 1, note(13));
        if let 0 = Noisy(14, &log).number() { note(15) } else { note(16) }
        if let 17 = Noisy(17, &log).number() { note(18) } else { note(19) }
        let mut last = 0;
        if let 0 = Noisy(20, &log).number() { last = 1 } else if let 21 = Noisy(21, &log).0 { note(22) }
        note(last);
        log.take()
    }

    fn variables_drop_when_they_would() {
        let log = Log::default();
        {
            let _kept = Noisy(1, &log);
            let _ = Noisy(2, &log);
            let (_first, _) = (Noisy(3, &log), Noisy(4, &log));
            let _extended = &Noisy(5, &log);
            let _field = Noisy(6, &log).0;
            let _chosen = if black_box(true) { Noisy(7, &log) } else { Noisy(8, &log) };
        }
        log.take()
    }

    fn a_condition_releases_its_borrow() {
        let cell = RefCell::new(vec![1]);
        if cell.borrow().len() == 1 { cell.borrow_mut().push(2) }
        let grown = cell.borrow().len() == 2 && cell.borrow_mut().pop().is_some();
        (grown, cell.take())
    }

    fn operands_run_left_to_right() {
        let mut counter = 1..;
        let mut next = || counter.next().unwrap_or(0i32);
        (next() - next(), next() < next(), 10 - next())
    }

    fn comparing_moves_nothing() {
        let (a, b) = (Token(1), Token(2));
        let equal = a == b;
        let chosen = if equal { a } else { b };
        (equal, chosen)
    }

    fn each_branch_may_move_the_same_value() {
        let (name, flag) = (String::from("a"), black_box(true));
        let length = if flag { name.into_bytes().len() } else { drop(name); 0 };
        let token = Token(1);
        let kept = if flag { Some(token) } else { black_box(token); None };
        (length, kept)
    }

    fn each_branch_may_initialise_the_same_variable() {
        let (sign, size);
        if black_box(-3) < 0 { sign = -1; size = 3 } else { sign = 1; size = 0 }
        (sign, size)
    }

    fn each_branch_may_borrow_mutably() {
        let (mut low, mut high) = (vec![1], vec![2]);
        let list = if low.len() > high.len() { &mut low } else { &mut high };
        list.push(3);
        match list.len() { 2 => list.push(4), _ => list.clear() }
        let [first, second] = [&mut low, &mut high];
        let shorter = if first.len() < second.len() { first } else { second };
        shorter.push(5);
        (low, high)
    }

    fn a_branch_borrows_only_when_it_gets_there() {
        let (mut items, mut total, index) = ([1u8, 2], 0u8, black_box(2));
        let bump = |n: &mut u8| *n += 1;
        let earlier = &mut total;
        if black_box(true) {
            bump(earlier);
            bump(&mut total);
            if index < items.len() { bump(&mut items[index]) }
            bump(&mut items[0]);
        }
        (items, total)
    }

    fn a_declared_type_shows_that_rust_chooses() {
        fn first(items: &mut [u8]) -> &mut u8 { &mut items[0] }
        let (mut items, token) = ([1, 2], Token(3));
        let number = |token: Token| token.0;
        let item: &mut u8 = if items[0] > 1 { first(&mut items) } else { first(&mut items[1..]) };
        let added: u8 = match *item { 2 => number(token), _ => number(token) + 1 };
        *item += added;
        items
    }

    fn a_typed_let_reborrows() {
        let mut token = Token(1);
        let outer = &mut token;
        let inner: &mut Token = outer;
        inner.0 += 1;
        outer.0 += 1;
        let Token(number) = *outer;
        (number, token)
    }
}
