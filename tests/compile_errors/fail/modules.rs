use hdl::prelude::*;

#[module]
struct NoDirection {
    a: UInt<8>,
}

#[module]
struct Flipped {
    a: Flip<Bool>,
}

#[module]
struct Unnamed(Input<Bool>);

#[module]
struct NestedDirection {
    a: [Input<Bool>; 2],
}

#[module]
struct TwoDirections {
    a: Input<Flip<Bool>>,
}

#[module]
struct PortWithDefault {
    #[default(false)]
    a: Input<Bool>,
}

#[module]
struct DefaultWithoutValue {
    #[default]
    depth: Param<usize>,
}

#[module]
struct DefaultOfOtherType {
    #[default("deep")]
    depth: Param<usize>,
}

#[module]
struct RustPort {
    a: Input<u8>,
}

#[module]
struct UnboundedPort<T> {
    a: Input<T>,
}

#[module]
struct TextWidth {
    len: Param<String>,
    a: Input<UInt<{ len }>>,
}

#[module]
struct NoBody {}

fn main() {
    NoBody::new();
}
