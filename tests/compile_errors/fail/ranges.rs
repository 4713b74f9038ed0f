use hdl::prelude::*;

#[hardware]
fn ranges(a: UInt<8>, signed: SInt<8>) {
    a.set(256);
    let _ = a == -1;
    let _ = signed + 128;
    let _: UInt<4> = reg(16);
    let _ = a[8];
    let _ = a.bits(8, 1);
    let _ = a.bits(0, 3);
    let _ = Valid::<UInt<8>> { valid: true, bits: 300 };
}

fn main() {
    ranges(wire(), wire());
}
