use hdl::prelude::*;

#[hardware]
fn connections(narrow: UInt<8>, wide: UInt<9>, stream: Decoupled<UInt<8>>, other: Decoupled<UInt<9>>) {
    narrow.set(wide);
    wide.set(cat!(narrow, narrow));
    narrow.set(wide.bits(3, 0));
    stream.connect(other);
    [narrow; 2].set([wide; 2]);
    let _: UInt<8> = wide;
    let _: UInt<8> = reg(wide);
}

#[hardware]
fn operators(narrow: UInt<8>, wide: UInt<9>, flag: Bool) {
    let _ = narrow + wide;
    let _ = narrow < wide;
    let _ = if flag { wide } else { narrow };
}

#[hardware]
fn result(a: UInt<8>) -> UInt<8> {
    a.widening_mul(a)
}

#[hardware]
fn generic<const N: usize, const M: usize>(a: UInt<N>, b: UInt<M>) {
    a.set(b);
}

fn part_without_a_width(a: UInt<8>) {
    cat!(a, 0);
}

fn main() {}
