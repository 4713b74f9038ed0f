//! Connections, open values, probes and intrinsics.

use hdl_firrtl::read;

use crate::support::{SAMPLE, emitted, low, refusal, simulate, top};
use crate::tools::{Folder, bench};

#[test]
#[ignore = "needs iverilog"]
fn a_partial_connection_joins_what_both_sides_have() {
    let body = "
        input a : { only : UInt<1>, v : SInt<3>[3], flip back : UInt<2> }
        output b : { flip back : UInt<4>, v : SInt<5>[2], own : UInt<2> }
        b.own <= UInt(2)
        b <- a";
    let script = "a_v_0 = -1; a_v_1 = 2; b_back = 7; #1 $write(\"%0d %0d %0d %0d\", b_v_0, b_v_1, a_back, b_own);";
    assert_eq!(simulate(&top("", body), script), "31 2 3 2");
}

#[test]
#[ignore = "needs iverilog"]
fn leaves_that_are_reset_to_an_invalid_value_have_no_reset() {
    let body = "
        input clock : Clock
        input reset : UInt<1>
        output o : UInt<4>[3]
        wire first : UInt<2>[3]
        wire second : UInt<2>[3]
        regreset r : UInt<4>[3], clock, reset, second
        invalidate first
        connect first[0], UInt(1)
        connect second, first
        when reset :
          connect second[2], UInt(2)
        connect r[0], UInt(9)
        connect r[1], UInt(9)
        connect r[2], UInt(9)
        connect o, r";
    assert_eq!(simulate(&top("4.0.0", body), "reset = 1; tick; $write(\"%0d %0d %0d\", o_0, o_1, o_2);"), "1 9 2");
}

#[test]
fn a_value_stays_invalid_only_where_it_is_resized() {
    let is_reset = |value: &&str| {
        let body = format!(
            "input clock : Clock\ninput reset : UInt<1>\ninput a : UInt<4>\noutput o : UInt<4>
wire none : UInt<4>\ninvalidate none\nwire wide : UInt<6>\nconnect wide, none\nnode cast = asUInt(none)
regreset r : UInt<4>, clock, reset, {value}\nconnect r, a\nconnect o, r"
        );
        emitted(&low(&top("4.0.0", &body))).contains("if (reset)")
    };
    assert_eq!(["none", "wide", "pad(none, 6)", "tail(none, 1)"].into_iter().find(is_reset), None);
    let computed = ["cast", "asUInt(none)", "bits(none, 3, 0)", "pad(bits(none, 1, 0), 4)", "shl(none, 0)"];
    assert_eq!(computed.into_iter().find(|value| !is_reset(value)), None);
}

#[test]
#[ignore = "needs iverilog"]
fn an_invalid_value_gives_way_to_a_when_but_is_zero_in_a_mux() {
    let body = "
        input c : UInt<1>
        output o : UInt<4>[3]
        wire nothing : UInt<4>
        nothing is invalid
        o is invalid
        when c : o[0] <= UInt(5)
        o[1] <= mux(c, UInt(5), nothing)
        o[2] <= validif(c, UInt(5))";
    assert_eq!(simulate(&top("", body), "c = 0; #1 $write(\"%0d %0d %0d\", o_0, o_1, o_2);"), "5 0 5");
}

#[test]
#[ignore = "needs iverilog"]
fn a_probe_sees_into_a_when_of_a_child() {
    let body = "input a : UInt<4>\noutput o : UInt<4>\ninst c of Child\nconnect c.a, a\nconnect o, read(c.p).x";
    let child = "  module Child :\n    input a : UInt<4>\n    output p : Probe<{ x : UInt<4> }>\n    when andr(a) :
      wire w : { flip x : UInt<4> }\n      connect w.x, not(a)\n      define p = probe(w)\n";
    assert_eq!(simulate(&(top("4.0.0", body) + child), "a = 3; #1 $write(\"%0d\", o);"), "12");
    let text = top("4.0.0", body) + &child.replace("module", "public module");
    assert_eq!(refusal(&text), "reading a probe of a public or external module is not supported");
}

#[test]
fn a_probe_of_the_top_is_no_port() {
    let text = top("4.0.0", "input a : UInt<1>\noutput p : Probe<UInt<1>>\ndefine p = probe(a)");
    let circuit = low(&text);
    assert_eq!(circuit.modules[circuit.top].ports.len(), 1);
    assert_eq!(read(text.as_bytes(), "probe.fir").unwrap().warnings.len(), 1);
    assert!(read(SAMPLE.as_bytes(), "probe.fir").unwrap().warnings.is_empty());
}

#[test]
#[ignore = "needs iverilog"]
fn intrinsics_compute_their_values() {
    let body = "
        input clock : Clock
        input reset : UInt<1>
        input s : UInt<2>
        output o : UInt<8>[4]
        connect o[0], intrinsic(circt_mux4cell : UInt, s, UInt(13), UInt(12), UInt(11), UInt(1))
        connect o[1], intrinsic(circt_sizeof : UInt<32>, o)
        connect o[2], intrinsic(circt_has_been_reset : UInt<1>, clock, reset)
        inst cell of Cell
        connect cell.sel, head(s, 1)
        connect cell.high, UInt(7)
        connect cell.low, UInt(8)
        connect o[3], cell.out";
    let cell = "  intmodule Cell :\n    input sel : UInt<1>\n    input high : UInt\n    input low : UInt\n    output out : UInt
    intrinsic = circt_mux2cell\n";
    let show = "#1 $write(\"%0d %0d %0d %0d;\", o_0, o_1, o_2, o_3);";
    let script = format!("s = 1; reset = 1; tick; {show} s = 2; reset = 0; {show}");
    assert_eq!(simulate(&(top("3.3.0", body) + cell), &script), "11 32 0 8;12 32 1 7;");
}

#[test]
fn a_clock_gate_is_the_cell_that_firtool_uses() {
    let body =
        "input c : Clock\ninput e : UInt<1>\noutput o : Clock\nconnect o, intrinsic(circt_clock_gate : Clock, c, e)";
    assert!(emitted(&low(&top("4.0.0", body))).contains("EICG_wrapper ckg"));
}

#[test]
#[ignore = "needs iverilog"]
fn an_implication_is_checked_after_its_delay_unless_it_is_disabled() {
    let body = "
        input clock : Clock
        input on : UInt<1>
        input request : UInt<1>
        input grant : UInt<1>
        node later = intrinsic(circt_ltl_delay<delay = 2, length = 0> : UInt<1>, grant)
        node rule = intrinsic(circt_ltl_implication : UInt<1>, request, later)
        intrinsic(circt_verif_assert, intrinsic(circt_ltl_clock : UInt<1>, rule, clock), on)";
    let circuit = low(&top("4.0.0", body));
    let holds = |middle| {
        let script =
            format!("on = 0; request = 0; grant = 0; tick; on = 1; request = 1; tick; request = 0; {middle} tick;");
        let bench = bench(&circuit.modules[circuit.top], &script);
        Folder::new(&emitted(&circuit)).icarus_outcome(&bench, &[]).0
    };
    assert!(holds("tick; grant = 1; tick; grant = 0;"));
    assert!(!holds("grant = 1; tick; grant = 0; tick; grant = 1;"));
    assert!(holds("on = 0; tick; on = 1; tick;"));
}

#[test]
#[ignore = "needs iverilog"]
fn the_spare_bits_of_an_index_count_for_a_write_but_not_for_a_read() {
    let body = "
        input i : UInt<3>
        input one : { a : UInt<4>, flip b : UInt<4> }
        output v : { a : UInt<4>, flip b : UInt<4> }[2]
        connect v[0].a, UInt(1)
        connect v[1].a, UInt(2)
        connect v[i], one";
    let script = "i = 3; one_a = 9; v_0_b = 5; v_1_b = 6; #1 $write(\"%0d %0d %0d\", v_0_a, v_1_a, one_b);";
    assert_eq!(simulate(&top("4.0.0", body), script), "1 2 6");
}
