use hdl::fixed::Fixed;
use hdl::prelude::*;

#[hardware]
fn formats(coarse: Fixed<8, 2>, fine: Fixed<8, 4>, integer: SInt<8>) {
    coarse.set(fine);
    coarse.set(integer);
    integer.set(coarse);
    let _ = coarse.clip(integer);
}

#[hardware]
fn sums(bytes: [UInt<8>; 8], total: UInt<10>) {
    total.set(bytes.widening_sum());
}

fn main() {}
