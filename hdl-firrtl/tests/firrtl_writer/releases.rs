//! Release 0.1 wrote the files in `stored/`. They are never written again.

use hdl_compiler::{OutputOptions, annotations, passes, verilog};
use hdl_core::ir::{Circuit, Locator};

use crate::round_trip::read;

#[track_caller]
fn assert_compiles_to(circuit: Circuit, parts: &[&str]) {
    let low = passes::compile(circuit, &Default::default()).unwrap();
    let verilog = verilog::emit(&low, &OutputOptions::default().locators(false));
    for part in parts {
        assert!(verilog.contains(part), "no {part} in\n{verilog}");
    }
}

#[test]
fn stored_firrtl_still_opens() {
    assert_compiles_to(read(include_str!("stored/storage.fir")), &["slot_valid <= 1'b0;", "reg [7:0] words [0:7];"]);
    assert_compiles_to(
        read(include_str!("stored/board.fir")),
        &["(* mark_debug *)", ".RAW(4'b1010)", "$readmemh(\"words.hex\"", "module Pad(inout pin);"],
    );
}

#[test]
fn stored_annotations_still_act_both_inline_and_from_a_file() {
    let text = include_str!("stored/annotated.fir");
    let mut apart = hdl_firrtl::read(text.as_bytes(), "annotated.fir").unwrap().circuit;
    annotations::attach_json(&mut apart, include_str!("stored/annotated.json"), Locator::UNKNOWN).unwrap();
    for circuit in [read(text), apart] {
        let pins = circuit.modules[circuit.top].signals.values().flat_map(|signal| signal.annotations.as_slice());
        assert_eq!(pins.filter(|it| it.class == "board.Pin".into()).count(), 1);
        let parts = [
            "parameter [3:0] BIAS = 4'd9",
            "rom[2] = 4'd4;",
            "$readmemh(\"rom.hex\", leaf_rom)",
            "// read, é",
            "(* keep = \"true\" *)",
            " left_leaf (",
            "pair_0_y_0",
            "module Box(input",
        ];
        assert_compiles_to(circuit, &parts);
    }
}
