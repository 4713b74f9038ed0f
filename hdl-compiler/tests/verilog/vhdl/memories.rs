//! Memories: their ports, their bounds and their first contents.

use hdl_core::ir::*;

use super::{agree, refusal, run, vhdl};
use crate::design::Design;
use crate::memories::{Access, ram};
use crate::replay;

fn memory(design: &mut Design) -> &mut Memory {
    design.module.memories.values_mut().next().unwrap()
}

fn counting(words: u64) -> Contents {
    Contents::Words((0..words).map(|it| Constant::from_u64(it * 0x101)).collect())
}

/// 200 words, so that some addresses lie beyond them.
fn filled(contents: Contents) -> Design {
    let mut design = ram(false, ReadUnderWrite::Undefined, &[Access::Write, Access::Read]);
    (memory(&mut design).depth, memory(&mut design).initial) = (200, Some(contents));
    design
}

#[test]
fn a_memory_is_an_array() {
    let mut design = filled(counting(9));
    memory(&mut design).attributes = Some(r#"ram_style = "distributed""#.into());
    insta::assert_snapshot!(vhdl(&design));
}

#[test]
#[ignore = "needs ghdl and iverilog"]
fn every_kind_of_port_agrees_with_the_verilog() {
    use ReadUnderWrite::*;
    for (synchronous, order, depth) in [(false, Undefined, 256), (true, Old, 200), (true, New, 256)] {
        let mut design = ram(synchronous, order, &[Access::Write, Access::Read, Access::Both]);
        (memory(&mut design).depth, memory(&mut design).idle_reads_are_unknown) = (depth, true);
        memory(&mut design).initial = Some(counting(depth));
        agree(&design, 150);
    }
}

#[test]
#[ignore = "needs ghdl and iverilog"]
fn two_clocks_write_one_memory() {
    let mut design = ram(true, ReadUnderWrite::Old, &[Access::Both, Access::Both]);
    let (other, pin) = (design.typed_input("other_clock", Type::CLOCK), memory(&mut design).ports[1].clock);
    memory(&mut design).initial = Some(counting(256));
    let exprs = design.module.exprs.clone();
    for statement in &mut design.module.body {
        if let Statement::Connect { sink, value, .. } = statement
            && exprs[*sink].kind == ExprKind::Signal(pin)
        {
            *value = other;
        }
    }
    assert!(vhdl(&design).contains("process (clock, other_clock)"));
    replay::agree(&design.verilog(), &vhdl(&design), 300);
}

fn from_file(text: &str) -> (Design, tempfile::NamedTempFile) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    (filled(Contents::File { path: file.path().to_str().unwrap().into(), binary: false }), file)
}

#[test]
#[ignore = "needs ghdl"]
fn the_words_of_a_file_are_in_the_text() {
    let text = vhdl(&from_file("beef // first\n@c7 12").0);
    let read = |at| format!("p1_enable <= '1'; p1_address <= 8d\"{at}\"; tick; write(output, to_hstring(p1_word));");
    assert_eq!(run(&text, &[0, 1, 199].map(read).concat()), (true, "BEEFXXXX0012".into()));
}

#[test]
fn what_does_not_fit_is_refused() {
    for (text, why) in [("@c8 0", "gives word 200, but"), ("10000", "fit in 16 bits"), ("xyz", "not a number")] {
        assert!(refusal(&from_file(text).0).contains(why), "{why}");
    }
    assert!(refusal(&filled(Contents::File { path: "absent.hex".into(), binary: true })).contains("`absent.hex`"));
    let mut design = filled(Contents::Words(Vec::new()));
    memory(&mut design).depth = 1 << 31;
    assert!(refusal(&design).contains("`words` is too deep for VHDL"));
}
