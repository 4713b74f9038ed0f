//! Enums with payloads, `Option`, and bit patterns.

use hdl::prelude::*;

use crate::bench::{Shell, behaves, computes};

#[bundle]
enum Op {
    Add,
    Sub,
    Xor,
}

/// Its 7 bits are a tag of 2 above a payload of 5.
#[bundle]
enum Command {
    Halt,
    Load(UInt<4>),
    Apply { op: Enum<Op>, by: UInt<3> },
    Skip(Enum<Option<UInt<3>>>),
}

#[bundle]
#[repr(u8)]
enum Either<L, const N: usize> {
    Left(L) = 1,
    Right(UInt<{ N + 1 }>) = 4,
}

#[hardware]
fn command(a: UInt<4>, b: UInt<4>) -> Enum<Command> {
    Enum::unpack(cat!(a.bits(2, 0), b))
}

/// The tag and the payload of [`command`].
fn parts(a: i64, b: i64) -> (i64, i64) {
    (a >> 1 & 3, (a & 1) << 4 | b)
}

#[test]
fn the_tag_sits_above_payloads_that_start_at_bit_0() {
    #[hardware]
    fn choose(a: UInt<4>, b: UInt<4>) -> Enum<Command> {
        match a {
            0 => Command::Halt,
            1 => Command::Load(b),
            2 => Command::Apply { op: Op::Xor.into(), by: b.bits(2, 0) },
            3 => Command::Skip(None.into()),
            _ => Command::Skip(Some(b.bits(2, 0)).into()),
        }
    }
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let bits: UInt<7> = choose(a, b).pack();
        y.set(bits as UInt<8>);
    }
    computes(circuit, |a, b| match a {
        0 => 0,
        1 => 1 << 5 | b,
        2 => 2 << 5 | 2 << 3 | b & 7,
        3 => 3 << 5,
        _ => 3 << 5 | 8 | b & 7,
    });
}

#[test]
fn patterns_nest_and_take_guards() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        y.set(match command(a, b) {
            Command::Load(0 | 1) => 100,
            Command::Load(n @ 2..8) if a[3] => n as UInt<8> + 110,
            Command::Load(n) => n as UInt<8>,
            Command::Apply { op: Op::Sub, by } => by as UInt<8> + 20,
            Command::Apply { by: 7, .. } => 30,
            Command::Apply { op, .. } => op as UInt<8> + 40,
            Command::Skip(Some(n)) if n > 2 => n as UInt<8> + 50,
            Command::Skip(Some(_)) => 60,
            Command::Skip(None) => 70,
            Command::Halt => 80,
        });
    }
    computes(circuit, |a, b| match parts(a, b) {
        (0, _) => 80,
        (1, _) if b < 2 => 100,
        (1, _) if b < 8 && a >= 8 => b + 110,
        (1, _) => b,
        (2, 8..16) => (b & 7) + 20,
        (2, _) if b & 7 == 7 => 30,
        (2, payload) => (payload >> 3) + 40,
        _ if b > 10 => (b & 7) + 50,
        _ if b >= 8 => 60,
        _ => 70,
    });
}

#[test]
fn an_or_pattern_binds_from_the_first_alternative_that_passes_the_guard() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let [left, right] = [a, b].map(Enum::<Option<UInt<3>>>::unpack);
        y.set(match (left, right) {
            (Some(n), _) | (_, Some(n)) if n > 4 => n as UInt<8>,
            (Some(n), _) | (_, Some(n)) => n as UInt<8> + 10,
            (None, None) => 99,
        });
    }
    computes(circuit, |a, b| match (a, b) {
        (n @ 13.., _) | (_, n @ 13..) => n - 8,
        (n @ 8.., _) | (_, n @ 8..) => n + 2,
        _ => 99,
    });
}

#[test]
fn if_let_and_matches_take_payloads() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let command = command(a, b);
        y.set(0);
        if let Command::Apply { by: n, .. } | Command::Skip(Some(n)) = command {
            y.bits(2, 0).set(n);
        } else if let Command::Halt = command {
            y[3].set(true);
        }
        y[4].set(matches!(command, Command::Load(n) if n[0]));
    }
    computes(circuit, |a, b| match parts(a, b).0 {
        0 => 8,
        1 => (b & 1) << 4,
        3 if b < 8 => 0,
        _ => b & 7,
    });
}

#[test]
fn equality_ignores_padding_at_any_depth() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let (it, other) = (command(a, b), command(a ^ 1, b ^ 1));
        let tests = [it == Command::Halt, it == Command::Load(3.into()), (it, a) != (other, a)];
        y.set(cat!(it == Command::Skip(None.into()), tests) as UInt<8>);
    }
    computes(circuit, |a, b| match parts(a, b).0 {
        0 => 1,
        1 if b == 3 => 6,
        3 if b < 8 => 8,
        _ => 4,
    });
}

#[test]
fn a_generic_enum_keeps_its_discriminants() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let either: Enum<Either<SInt<2>, 3>> = if a[0] { Either::Left(b as SInt<2>) } else { Either::Right(b.fit()) };
        let is_negative = matches!(either, Either::Left(..0));
        y.set(cat!(is_negative, either));
    }
    computes(circuit, |a, b| if a & 1 == 1 { (b & 2) << 6 | 1 << 4 | b & 3 } else { 4 << 4 | b });
}

#[test]
fn a_register_holds_an_option() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let held: Enum<Option<UInt<4>>> = reg(None);
        match held {
            None => held.set(if a[0] { Some(b) } else { None }),
            Some(0) => held.set(None),
            Some(n) => n.set(n >> 1),
        }
        y.set(cat!(held.is_some(), held.is_none(), held == None, held == Some(b), held.map(|n| !n).unwrap_or(9)));
    }
    let mut held = None::<i64>;
    behaves(circuit, |a, b| {
        let output = held.map_or(0x69, |n| 0x80 | i64::from(n == b) << 4 | !n & 15);
        held = match held {
            None => (a & 1 == 1).then_some(b),
            Some(n) => (n > 0).then_some(n >> 1),
        };
        output
    });
}

#[test]
fn what_map_drives_is_guarded() {
    #[hardware]
    fn circuit(a: UInt<4>, _: UInt<4>, y: UInt<8>) {
        y.set(77);
        _ = Enum::<Option<UInt<3>>>::unpack(a).map(|n| y.set(n as UInt<8>));
    }
    computes(circuit, |a, _| if a < 8 { 77 } else { a - 8 });
}

#[test]
fn a_rust_option_may_hold_signals() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let (present, absent) = (Some(a), None::<UInt<4>>);
        y.set(match (present, absent) {
            (_, Some(_)) | (None, _) => 1,
            (Some(3), _) => 2,
            (Some(n), _) if n > b => n as UInt<8>,
            _ => 0,
        });
    }
    computes(circuit, |a, b| match a {
        3 => 2,
        _ if a > b => a,
        _ => 0,
    });
}

#[test]
fn bit_patterns_ignore_their_question_marks() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let class = match cat!(a, b) {
            0x81 => 9,
            pat!("1???_??01") | pat!("0110_????") => 1,
            pat!("????_???1") if a > b => 2,
            pat!("1???_????") => 3,
            pat!("0???_???0") => 4,
            pat!("0???_???1") => 5,
        };
        y.set(if matches!(command(a, b), Command::Load(pat!("?11?"))) { 0 } else { class });
    }
    computes(circuit, |a, b| match (a, b) {
        _ if parts(a, b).0 == 1 && b & 6 == 6 => 0,
        (8, 1) => 9,
        _ if a == 6 || (a >= 8 && b & 3 == 1) => 1,
        _ if b & 1 == 1 && a > b => 2,
        (8.., _) => 3,
        _ => 4 + (b & 1),
    });
}

#[test]
fn structs_and_enums_of_one_variant_have_patterns_too() {
    #[bundle]
    struct Request {
        urgent: Bool,
        size: Enum<Only>,
    }
    #[bundle]
    enum Only {
        Size(UInt<4>),
    }
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let request = Request { urgent: a[0], size: Only::Size(b).into() };
        let only: Enum<Only> = wire_with(request.size);
        y[7].set(only == Only::Size(a));
        y.bits(6, 0).set(match request {
            Request { urgent: true, size: Only::Size(n @ 3..) } => n as UInt<7>,
            Request { urgent, .. } => urgent as UInt<7>,
        });
    }
    computes(circuit, |a, b| i64::from(a == b) << 7 | if a & 1 == 1 && b >= 3 { b } else { a & 1 });
}

#[module]
struct Tracer {
    input: Input<Enum<Command>>,
    output: Output<Enum<Command>>,
}

#[hardware]
impl Module for Tracer {
    fn build(&self) {
        self.output.set(self.input);
        hw_println!("<{}>", self.input);
    }
}

#[test]
fn variants_print_and_peek_with_their_fields() {
    let (mut sim, dut) = Simulator::new(Tracer::new).unwrap();
    let commands = [
        (Command::Halt, "Halt"),
        (Command::Load(9.into()), "Load(9)"),
        (Command::Apply { op: Op::Sub.into(), by: 2.into() }, "Apply { op: Sub, by: 2 }"),
        (Command::Skip(Some(d!("3'5")).into()), "Skip(Some(5))"),
        (Command::Skip(None.into()), "Skip(None)"),
    ];
    for (command, text) in commands {
        sim.poke(dut.input, command);
        sim.step(1);
        assert_eq!(format!("{:?}", sim.peek(dut.output)), text);
    }
    assert_eq!(sim.printed(), commands.map(|it| format!("<{}>\n", it.1)).concat());
}

#[test]
fn a_port_is_a_tag_and_a_payload() {
    let (verilog, firrtl) = (hdl::verilog(Tracer::new).unwrap().to_string(), hdl::firrtl(Tracer::new).unwrap());
    assert!(verilog.contains("[1:0] input_tag") && verilog.contains("[4:0] input_payload"), "{verilog}");
    assert!(firrtl.contains("tag : UInt<2>, payload : UInt<5>"), "{firrtl}");
}

#[test]
fn expect_ignores_padding_and_nothing_else() {
    let fails = |bits: u8, command: Command| {
        let (mut sim, dut) = Simulator::new(Tracer::new).unwrap();
        sim.poke(dut.input, Enum::<Command>::unpack(bits));
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| sim.expect(dut.output, command))).is_err()
    };
    assert!(!fails(0b011_0011, Command::Load(3.into())));
    assert!(fails(0b011_0010, Command::Load(3.into())));
    assert!(fails(0b010_0000, Command::Halt));
}

#[test]
fn the_message_of_a_check_has_the_variant_and_its_bits() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        y.set(0);
        hw_assert!(b != 10, "got {}", command(a, b));
    }
    let (mut sim, dut) = Simulator::new(|| Shell::new(circuit)).unwrap();
    sim.poke((dut.a, dut.b), (3, 10));
    let failure = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| sim.step(1))).unwrap_err();
    assert!(failure.downcast_ref::<String>().unwrap().contains("got Load(0xa)"));
}

fn error_of(body: crate::bench::Body) -> String {
    hdl::verilog(|| Shell::new(body)).unwrap_err().to_string()
}

#[test]
fn elaboration_finds_the_values_that_no_arm_takes() {
    #[hardware]
    fn payload(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        match command(a, b) {
            Command::Load(1..) => y.set(1),
            Command::Halt | Command::Apply { .. } | Command::Skip(_) => y.set(2),
        }
    }
    #[hardware]
    fn bits(a: UInt<4>, _: UInt<4>, y: UInt<8>) {
        match a {
            pat!("1???") => y.set(1),
            pat!("0??1") => y.set(2),
        }
    }
    assert!(error_of(payload).contains("does not cover `(Command::Load { .. }, 0)`"), "{}", error_of(payload));
    assert!(error_of(bits).contains(r#"does not cover `pat!("0??0")`"#), "{}", error_of(bits));
}

#[test]
fn elaboration_checks_what_types_cannot() {
    #[hardware]
    fn narrow(a: UInt<4>, _: UInt<4>, y: UInt<8>) {
        y.set(matches!(a.fit::<DynUInt>(), pat!("1??")) as UInt<8>);
    }
    fn unsized_payload(a: UInt<4>, _: UInt<4>, y: UInt<8>) {
        y.set(Enum::from(Some(a.fit::<DynUInt>())).pack());
    }
    fn flipped(_: UInt<4>, _: UInt<4>, _: UInt<8>) {
        _ = wire::<Enum<Option<Decoupled<Bool>>>>();
    }
    fn analog(_: UInt<4>, _: UInt<4>, _: UInt<8>) {
        _ = wire::<Enum<Option<Analog<1>>>>();
    }
    assert!(error_of(analog).contains("is `Analog`"));
    assert!(error_of(narrow).contains("this `pat!` has 3 bits, and the signal has 4 bits"));
    assert!(error_of(unsized_payload).contains("has a run-time size"));
    assert!(error_of(flipped).contains("has a `Flip` field"));
}
