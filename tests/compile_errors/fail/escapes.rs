use std::cell::Cell;

use hdl::prelude::*;

macro_rules! run {
    ($($code:tt)*) => { $($code)* };
}

#[hardware]
fn exits(flag: Bool, x: UInt<2>) -> Option<()> {
    for _ in 0..2 {
        if flag {
            break;
        }
        match x {
            0 => continue,
            _ => {}
        }
    }
    let _ = flag && None?;
    if flag {
        return None;
    }
    None
}

#[hardware]
fn assignments(flag: Bool, x: UInt<2>, outer: &mut UInt<2>) {
    let (mut last, mut count, mut pair) = (x, 0, [x, x]);
    if flag {
        last = !x;
    }
    match x {
        _ if flag => count += 1,
        _ => {}
    }
    if flag {
        pair.swap(0, 1);
    }
    if flag {
        std::mem::swap(&mut last, &mut pair[0]);
    }
    if flag {
        let mut alias = outer;
        *alias = x;
    }
    let cell = Cell::new(x);
    if flag {
        cell.set(!x);
    }
}

#[hardware]
fn hidden_assignments(flag: Bool, x: UInt<2>) {
    let (mut last, mut other) = (x, x);
    if flag {
        run!(last = !x);
    }
    if flag {
        run! { let y = !x; last = y; }
    }
    macro_rules! invert {
        () => {
            last = !last
        };
    }
    if flag {
        invert!();
    }
    let store = |value| other = value;
    if flag {
        [x].into_iter().for_each(store);
    }
}

#[hardware]
fn moves(flag: Bool, name: String) {
    if flag { drop(name) } else { drop(name) }
}

#[hardware]
fn a_closure_that_pushes(c: Bool, list: &mut Vec<Bool>) {
    let mut add = |bit| list.push(bit);
    if c {
        add(c);
    }
}

#[hardware]
fn a_shared_cell(c: Bool) {
    let last = std::rc::Rc::new(std::cell::Cell::new(c));
    if c {
        last.set(!c);
    }
}

fn a_change_under_map(held: Enum<Option<Bool>>, mut seen: Bool) {
    _ = held.map(|bit| std::mem::replace(&mut seen, bit));
}

fn main() {}
