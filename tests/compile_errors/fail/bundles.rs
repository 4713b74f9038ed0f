use hdl::prelude::*;

#[bundle]
struct Directed {
    a: Input<Bool>,
}

#[bundle]
struct Borrowed<'a> {
    a: &'a Bool,
}

#[bundle]
struct RustField {
    a: u8,
}

#[bundle]
enum Light {
    Red,
}

#[bundle]
struct BareEnum {
    light: Light,
}

enum Ordinary {
    A,
}

#[bundle]
struct OrdinaryEnum {
    a: Enum<Ordinary>,
}

#[bundle]
struct FieldWithDefault {
    #[default(false)]
    a: Bool,
}

#[bundle]
enum Payload {
    Some(u8),
}

#[bundle]
enum FlippedPayload {
    A(Flip<Bool>),
}

#[bundle]
enum NoVariants {}

#[bundle]
enum Negative {
    A = -1,
}

fn main() {}
