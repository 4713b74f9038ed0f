use crate::support::{high, low, refusal, top, type_of};

#[test]
fn each_limit_holds_from_both_sides() {
    let memory = |latency| {
        format!("mem m :\n  data-type => UInt<1>\n  depth => 2\n  read-latency => {latency}\n  write-latency => 1")
    };
    let nested = |depth| format!("wire w : {}UInt<1>{}", "{ a : ".repeat(depth), " }".repeat(depth));
    let wires = |count| String::from_iter((0..count).map(|n| format!("wire w{n} : UInt<1>[1048576][4]\n")));
    let number = |digits| format!("node n = UInt({})", "9".repeat(digits));
    let delay =
        |cycles: u32| format!("node n = intrinsic(circt_ltl_delay<delay = {cycles}, length = 0> : UInt<1>, UInt(1))");
    let padded = |columns| format!("input c : Clock\nprintf(c, UInt(1), \"%{columns}d\", UInt(1))");
    let cases: [(String, String, &str); 13] = [
        (delay(1024), delay(1025), "more than 1024 cycles"),
        (delay(0), delay(u32::MAX), "more than 1024 cycles"),
        (padded(1024), padded(1025), "at most 1024 columns"),
        ("wire w : UInt<16777216>".into(), "wire w : UInt<16777217>".into(), "too large for a width"),
        ("node n = shl(UInt(1), 16777215)".into(), "node n = shl(UInt(1), 16777216)".into(), "too wide"),
        ("wire w : UInt<1>[1048576]".into(), "wire w : UInt<1>[1048577]".into(), "too large for the length"),
        ("wire w : UInt<1>[2048][2048]".into(), "wire w : {}[2048][2049]".into(), "more than 4194304 leaves"),
        ("smem m : UInt<1>[4294967296]".into(), "smem m : UInt<1>[4294967297]".into(), "too large for the depth"),
        ("cmem m : UInt<8388608>[2][2]".into(), "cmem m : UInt<8388609>[2][2]".into(), "too wide"),
        (memory(1024), memory(1025), "too large for a latency"),
        (nested(100), nested(101), "nested more than 100 deep"),
        (wires(16), wires(17), "the circuit is too large"),
        (number(100_000), number(100_001), "at most 100000 digits"),
    ];
    for (within, beyond, message) in cases {
        high(&top("4.0.0", &within));
        let found = refusal(&top("4.0.0", &beyond));
        assert!(found.contains(message), "{found}");
    }
}

#[test]
fn work_on_aggregates_counts_as_leaves() {
    let body = format!("wire w : UInt<1>[1048576]\n{}", "invalidate w\n".repeat(65));
    assert!(refusal(&top("4.0.0", &body)).contains("the circuit is too large"));
}

#[test]
fn aliases_cannot_multiply_past_the_limits() {
    let aliases = String::from_iter((1..80).map(|n| format!("  type T{n} = {{ a : T{0}, b : T{0} }}\n", n - 1)));
    assert!(refusal(&format!("circuit Top :\n  type T0 = {{}}\n{aliases}")).contains("leaves"));
    assert!(refusal(&top("", &format!("wire w : {}", "{ a : Probe<".repeat(100_000)))).contains("nested"));
}

#[test]
fn expressions_blocks_and_instances_nest_to_any_depth() {
    const DEPTH: usize = 20_000;
    let ports = "input a : UInt<1>\noutput o : UInt\n";
    let expression = format!("{ports}connect o, {}a{}", "not(".repeat(DEPTH), ")".repeat(DEPTH));
    let blocks =
        format!("{ports}when a : connect o, a\n{}else : connect o, a", "else when a : connect o, a\n".repeat(DEPTH));
    for body in [expression, blocks] {
        assert_eq!(type_of(&low(&top("4.0.0", &body)), "o"), "UInt<1>");
    }
    let modules = String::from_iter((0..DEPTH).map(|n| format!("  module M{n} :\n    inst i of M{}\n", n + 1)));
    assert_eq!(high(&format!("circuit M0 :\n{modules}  module M{DEPTH} :\n")).top.as_u32() as usize, DEPTH);
}
