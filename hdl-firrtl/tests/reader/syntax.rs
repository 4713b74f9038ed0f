//! Versions, encodings, names and locators.

use hdl_core::ir::Circuit;
use hdl_firrtl::{ReadOptions, read, read_with};

use crate::support::{SAMPLE, emitted, high, low, refusal, top, type_of};

#[test]
fn old_syntax_is_read_until_the_version_that_removed_it() {
    for (statement, last, next) in [
        ("o <- a", "1.2.0", "2.0.0"),
        ("o <= validif(a, a)", "1.2.0", "2.0.0"),
        ("o <= a", "2.4.0", "3.0.0"),
        ("o is invalid", "2.4.0", "3.0.0"),
        ("node n = UInt<4>(\"hA\")", "2.4.0", "3.0.0"),
        ("reg r : UInt<1>, clock with : (reset => (a, a))", "2.4.0", "3.0.0"),
        ("reg r : UInt<1>, clock with :\n  reset => (a, a)", "2.4.0", "3.0.0"),
    ] {
        let body = format!("input clock : Clock\ninput a : UInt<1>\noutput o : UInt<1>\n{statement}");
        high(&top("", &body));
        high(&top(last, &body));
        assert!(refusal(&top(next, &body)).ends_with(&format!("was removed in FIRRTL {next}")), "{statement}");
    }
}

#[test]
fn commas_are_optional_before_version_4() {
    let body = "input a : { x : UInt<2> y : UInt<2> }\nnode n = bits(add(a.x a.y) 2 1)";
    assert_eq!(type_of(&high(&top("3.3.0", body)), "n"), "UInt<2>");
    assert_eq!(refusal(&top("4.0.0", body)), "expected `,`, found `y`");
}

#[test]
fn shr_leaves_a_bit_before_version_4() {
    let body = "input a : UInt<3>\nnode n = shr(a, 3)\nnode s = shr(asSInt(a), 5)\nwire w : UInt\nconnect w, n";
    for (version, unsigned) in [("", "UInt<1>"), ("3.3.0", "UInt<1>"), ("4.0.0", "UInt<0>")] {
        let circuit = high(&top(version, body));
        assert_eq!(["n", "w", "s"].map(|name| type_of(&circuit, name)), [unsigned, unsigned, "SInt<1>"]);
    }
}

#[test]
fn substitutions_are_text_before_version_5() {
    let body = "input clock : Clock\nprintf(clock, UInt<1>(1), \"{{SimulationTime}}\")";
    assert!(emitted(&low(&top("4.0.0", body))).contains("{{SimulationTime}}"));
    assert!(emitted(&low(&top("5.0.0", body))).contains("$time"));
}

#[test]
fn keywords_are_names_too() {
    let body = "input when : { flip : UInt<1>, flip 0 : UInt<1> }\noutput reg : UInt<1>\nwire is : UInt<1>\nwire else : UInt<1>
is is invalid\nwhen when.flip :\n  is <= when.flip\nelse <= is\nreg <= else\nwhen.0 <= reg";
    assert_eq!(type_of(&low(&top("", body)), "when_0"), "UInt<1>");
}

#[test]
fn encodings_and_white_space_change_nothing() {
    let text = |bytes: &[u8]| {
        let circuit = read(bytes, "encoded.fir").unwrap().circuit;
        String::from_iter(circuit.modules.values().map(|module| format!("{module:?}")))
    };
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(unit));
    let (clean, marked) = (text(SAMPLE.as_bytes()), format!("\u{FEFF}{SAMPLE}"));
    for (name, bytes) in [
        ("CRLF", SAMPLE.replace('\n', "\r\n").into_bytes()),
        ("tabs", SAMPLE.replace("  ", "\t").replace(", cl", ",\tcl").into_bytes()),
        ("trailing blanks", SAMPLE.replace('\n', " \t \n").into_bytes()),
        ("no last line break", SAMPLE.trim_end().into()),
        ("comments", SAMPLE.replace('\n', " ; größe \"@[ 数\n;é\n").into_bytes()),
        ("Latin-1", [b"; gr\xF6\xDFe\n", SAMPLE.as_bytes()].concat()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("unmarked UTF-16", utf16(SAMPLE, u16::to_le_bytes)),
        ("byte-order mark", marked.clone().into_bytes()),
    ] {
        assert!(text(&bytes) == clean, "{name}");
    }
}

#[test]
fn no_character_of_a_string_is_guessed() {
    let text = top("4.0.0", "input clock : Clock\nprintf(clock, UInt<1>(1), \"gr#n\")");
    let latin_1 = Vec::from_iter(text.bytes().map(|byte| if byte == b'#' { 0xFC } else { byte }));
    let error = read(&latin_1, "latin.fir").unwrap_err().to_string();
    assert!(error.contains("this string is neither UTF-8 nor UTF-16") && error.contains("latin.fir:5:34"), "{error}");
    high(&text.replace('#', "ü"));
}

#[test]
fn locators_keep_every_position() {
    for (written, read) in [
        ("@[a.scala 1:2]", "a.scala:1:2"),
        ("@[b.scala 3:4, a.scala 1:2]", "a.scala:1:2, b.scala:3:4"),
        ("@[a.scala 1:{2,3} 4:5 b.scala 6:7]", "a.scala:1:2, :1:3, :4:5, b.scala:6:7"),
        ("@[a.scala 1:2] @[b.scala 3:4]", "a.scala:1:2, b.scala:3:4"),
        (r"@[my 2 dir/a[0\];größe.rs 1:2]", "my 2 dir/a[0];größe.rs:1:2"),
        ("@[a.scala 1:2:@30.4]", "a.scala:1:2"),
        ("@[a.scala 7]", "a.scala:7"),
        ("@[by a tool]", "by a tool"),
        ("@[]", ""),
    ] {
        let circuit = high(&top("", &format!("input a : UInt<1> {written}")));
        assert_eq!(circuit.modules[circuit.top].signals.values().next().unwrap().locator.to_string(), read);
    }
}

#[test]
fn temporaries_lose_their_names_unless_they_are_wanted() {
    let body = "input _a : UInt<1>\nnode _T = not(_a)\nnode T_1 = not(_T)\nwire GEN_2 : UInt<1>\nnode T_x = T_1";
    let names = |circuit: Circuit| {
        Vec::from_iter(circuit.modules[circuit.top].signals.values().filter_map(|signal| Some(signal.name?.as_str())))
    };
    let (text, mut options) = (top("4.0.0", body), ReadOptions::default());
    assert_eq!(names(high(&text)), ["_a", "T_x"]);
    let annotated = text.replace("circuit Top :", r#"circuit Top : %[[{"target": "~|Top>_T"}]]"#);
    assert_eq!(names(high(&annotated)), ["_a", "_T", "T_x"]);
    options.annotation_texts.push(r#"[{"target": "Top.Top.GEN_2"}]"#.into());
    assert_eq!(names(read_with(text.as_bytes(), "kept.fir", &options).unwrap().circuit), ["_a", "GEN_2", "T_x"]);
    options.keep_temporaries = true;
    assert_eq!(names(read_with(text.as_bytes(), "kept.fir", &options).unwrap().circuit).len(), 5);
}

#[test]
fn annotations_and_parameters_come_through() {
    let design = read(SAMPLE.as_bytes(), "sample.fir").unwrap();
    let (json, locator) = design.annotations.unwrap();
    assert_eq!(json, r#"[{"class": "note", "text": "a ] in \" a string"}]"#);
    assert_eq!(locator.to_string(), "sample.fir:2:17");
    let pad = design.circuit.modules.values().find_map(|module| module.external.clone()).unwrap();
    let parameters = r#"[("DRIVE", Integer(-4)), ("DELAY", Real(0.15)), ("KIND", Text("fast\n"))]"#;
    assert_eq!((pad.name.as_str(), &*format!("{:?}", pad.parameters)), ("PAD", parameters));
}
