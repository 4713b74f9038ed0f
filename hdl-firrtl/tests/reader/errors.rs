use hdl_compiler::passes;
use hdl_firrtl::{ReadOptions, read, read_with};

use crate::support::{refusal, top};

/// The text is kept by its name, and tests run side by side, so each has a name of its own.
fn report(name: &str, body: &str) -> String {
    read(top("4.0.0", body).as_bytes(), name).map(drop).unwrap_err().to_string()
}

#[test]
fn mistakes_of_name_type_and_flow_come_together() {
    let body = r#"
        input a : { x : UInt<4>, y : SInt<4> }
        output o : UInt<4>[2]
        connect a.x, o[0] @[Top.scala 10:3]
        connect o[0], a.y
        connect o[2], a.z
        node sum = add(a.x, a.y)
        node fine = not(sum)
        when a.x :
          node inner = bits(a.x, 4, 0)
        connect o[1], inner
        wire a : UInt<1>
        inst child of Missing
        connect child.in, nobody"#;
    insta::assert_snapshot!(report("together.fir", body));
}

#[test]
fn what_cannot_be_inferred_is_named() {
    let body = r#"
        input clock : Clock
        input calm : UInt<1>
        input sudden : AsyncReset
        wire idle : { size : UInt }
        node quiet = bits(idle.size, 7, 0)
        reg count : UInt, clock
        connect count, add(count, UInt(1))
        wire reset : Reset
        connect reset, calm
        connect reset, sudden"#;
    insta::assert_snapshot!(report("inference.fir", body));
}

#[test]
fn each_module_reports_its_first_syntax_error() {
    let modules = "  module A :\n    wire w UInt<1>\n  module B :\n    printf(c, e, \"open\n  module C :\n    node n =\n    skip\n";
    let text = top("4.0.0", "output o : UInt<1>\no <= UInt(1)") + modules;
    insta::assert_snapshot!(read(text.as_bytes(), "syntax.fir").map(drop).unwrap_err().to_string());
}

#[test]
fn an_error_of_a_pass_can_show_the_firrtl_line() {
    let text = top("4.0.0", "input c : UInt<1>\noutput o : UInt<1> @[Top.scala 4:7]\nwhen c :\n  connect o, c");
    let mut options = ReadOptions::default();
    options.locate_statements = true;
    let circuit = read_with(text.as_bytes(), "late.fir", &options).unwrap().circuit;
    insta::assert_snapshot!(
        passes::compile(circuit, &passes::PipelineOptions::default()).map(drop).unwrap_err().to_string()
    );
}

#[test]
fn what_is_left_out_is_refused_by_name() {
    for (body, name) in [
        ("output p : Integer", "the property type `Integer`"),
        ("object o of C", "`object`"),
        ("force_initial(p, UInt(1))", "`force_initial`"),
        ("wire e : {| a, b |}", "an enumeration type"),
        ("wire f : Fixed<8><<2>>", "the type `Fixed`"),
        ("intrinsic(circt_dpi_call)", "the intrinsic `circt_dpi_call` with 0 operands"),
        ("node n = integer_add(a, b)", "the operation `integer_add`"),
        ("node n = intrinsic(circt_ltl_delay<delay = 1> : UInt<1>, UInt(1))", "this use of `circt_ltl_delay`"),
    ] {
        assert_eq!(refusal(&top("6.0.0", body)), format!("{name} is not supported"));
    }
    assert_eq!(refusal(&(top("6.0.0", "skip") + "  class C :\n")), "`class` is not supported");
    assert_eq!(refusal(&top("99.0.0", "skip")), "FIRRTL 99.0.0 is not supported");
}

#[test]
fn ill_formed_statements_are_refused() {
    let ports =
        "input clock : Clock\ninput a : UInt<2>\ninput io : { x : UInt<1>, flip y : UInt<1> }\noutput o : UInt<2>\n";
    for (body, message) in [
        ("node n = UInt<2>(4)", "this number needs 3 bits, but has room for 2"),
        ("node n = SInt<2>(2)", "this number needs 3 bits, but has room for 2"),
        ("node n = UInt(0h1G)", "`0h1G` is no number"),
        ("node n = a\nconnect n, a", "`n` cannot be driven"),
        ("node n = io", "`io` has flipped fields, so it is no value"),
        ("wire w : { x : UInt<1>, y : UInt<1> }\nconnect w, io", "`w.y` is flipped on one side"),
        ("wire w : { x : UInt<1>, flip y : UInt<1> }\nconnect io, w", "`io.x` cannot be driven"),
        ("reg r : UInt<1>, a", "a clock must be a `Clock`, not `UInt<2>`"),
        ("connect o, mux(a, a, a)", "the selector of this multiplexer must be a `UInt<1>`"),
        ("printf(clock, io.x, \"%d %d\", a)", "the number of values is 1, but the text has room for 2"),
        ("printf(clock, io.x, \"%s\", a)", "`%s` is no placeholder"),
        ("wire p : Probe<UInt<2>>\nconnect o, p", "`p` is or holds a probe"),
        ("when io.x :\n    skip\n  else :\n    skip", "this `else` lines up with no `when`"),
        ("when io.x : skip\n  connect o, a", "this is indented under a block that ended"),
        ("when io.x :\nconnect o, a", "this block is empty"),
        ("when io.x : skip\nelse :", "this block is empty"),
        (
            "wire p : Probe<UInt<2>>\nwhen io.x : define p = probe(a)\nelse : define p = probe(o)",
            "`p` is defined twice",
        ),
        ("wire p : Probe<UInt<2>[1]>\ndefine p[0] = probe(a)", "`p[0]` is only part of a probe"),
        ("inst again of Top", "`Top` contains itself: Top > Top"),
    ] {
        let found = refusal(&top("4.0.0", &format!("{ports}{body}")));
        assert!(found.starts_with(message), "{body}: {found}");
    }
}
