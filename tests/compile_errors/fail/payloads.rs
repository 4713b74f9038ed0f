use hdl::prelude::*;

#[bundle]
enum Command {
    Halt,
    Load(UInt<4>),
    Store { address: UInt<8> },
}

#[hardware]
fn a_variant_is_left_out(command: Enum<Command>, out: UInt<4>) {
    match command {
        Command::Halt => out.set(0),
        Command::Load(value) => out.set(value),
    }
}

#[hardware]
fn alternatives_differ_in_width(command: Enum<Command>, out: Bool) {
    if let Command::Load(value) | Command::Store { address: value } = command {
        out.set(value.any());
    }
}

#[hardware]
fn an_arm_returns(held: Enum<Option<Bool>>) -> Bool {
    if let Some(bit) = held {
        return bit;
    }
    false.into()
}

#[hardware]
fn the_payload_is_too_wide(held: Enum<Option<UInt<4>>>, value: UInt<8>) {
    held.set(Some(value));
}

#[hardware]
fn a_cast(command: Enum<Command>) -> UInt<10> {
    command as UInt<10>
}

#[hardware]
fn a_short_pattern(word: UInt<8>) -> Bool {
    matches!(word, pat!("1?0_????"))
}

fn a_wrong_digit(word: UInt<4>) -> bool {
    matches!(word, pat!("1x00"))
}

fn no_attribute(word: UInt<4>) -> bool {
    matches!(word, pat!("1?00"))
}

fn main() {}
