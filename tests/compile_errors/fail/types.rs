use hdl::prelude::*;

#[bundle]
struct Point {
    x: UInt<8>,
}

#[bundle]
enum Light {
    Red,
    Green,
}

#[hardware]
fn connections(unsigned: UInt<8>, signed: SInt<8>, flag: Bool, point: Point, light: Enum<Light>) {
    unsigned.set(signed);
    unsigned.set(flag);
    point.set(unsigned);
    light.set(1);
    unsigned.set("one");
    [flag; 2].set([flag; 3]);
}

#[hardware]
fn operators(unsigned: UInt<8>, signed: SInt<8>, flag: Bool, point: Point) {
    let _ = unsigned + signed;
    let _ = unsigned == signed;
    let _ = point < point;
    let _ = unsigned << signed;
    let _ = unsigned[0..4];
    let _ = point as UInt<8>;
    let _ = flag && unsigned;
}

#[hardware]
fn choices(unsigned: UInt<8>, signed: SInt<8>, flag: Bool, light: Enum<Light>, name: String) {
    if unsigned {}
    let _ = if flag { unsigned } else { signed };
    let _ = if flag { name.clone() } else { name.clone() };
    let _ = if flag { "on" } else { "off" };
    let _: usize = if flag { 1 } else { 2 };
    match unsigned {
        Light::Red => {}
        _ => {}
    }
    match light {
        0 => {}
        _ => {}
    }
    const HALF: f32 = 0.5;
    match unsigned {
        HALF => {}
        _ => {}
    }
}

#[hardware]
fn missing_variant(light: Enum<Light>) {
    match light {
        Light::Red => {}
    }
}

fn without_the_attribute(a: UInt<8>, flag: Bool) {
    if flag {}
    let _ = a == a;
}

fn main() {}
