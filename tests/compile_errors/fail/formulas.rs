use hdl::prelude::*;

#[hardware]
fn formulas<const N: usize>(a: UInt<N>, wider: UInt<{ N + 1 }>, flag: Bool) -> UInt<{ N + 2 }> {
    a.set(wider);
    let _ = a + wider;
    let _ = a == wider;
    let _ = if flag { a } else { wider };
    let _: UInt<{ 2 * N }> = a;
    let _: UInt<3> = wider.fit();
    wider
}

fn main() {
    _ = formulas::<8>(wire(), wire(), wire());
}
