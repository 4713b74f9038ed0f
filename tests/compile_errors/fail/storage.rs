use hdl::prelude::*;

#[module]
struct Pins {
    data: InOut<UInt<8>>,
}

#[hardware]
fn memories(words: &Memory<UInt<8>>, address: UInt<4>, signed: SInt<4>) {
    words.write(address, address);
    words.read(signed);
    words.read_enable(address, true);
}

#[hardware]
fn pads(pad: Analog<8>, narrow: Analog<4>, value: UInt<4>) {
    pad.attach(narrow);
    pad.drive(value);
    external("cell").parameter("INIT", value);
}

fn main() {}
