//! Names and text that Verilog or its tools would misread.

use hdl_compiler::{OutputOptions, verilog};
use hdl_core::ir::*;

use crate::design::{Design, Way};
use crate::tools::{Folder, bench};

pub fn awkward() -> Design {
    let mut child = Design::new("table");
    let (keyword, taken) = (child.input("repeat", 2), child.input("repeat_", 2));
    let sum = child.binary(BinaryOp::Add, keyword, taken);
    let hiding = child.wire("inner", sum);
    child.output("count", hiding);

    let mut d = Design::new("Top");
    d.module.doc = Some("verilator public\n synopsys translate_off\nends */ here\rwire x; \\".into());
    d.module.locator = Locator::new("a\nmodule b.rs".into(), 1, 1);
    let child = d.define(child);
    let inputs = ["größe", "2nd", "Top", "small", "logic", "process"].map(|name| d.input(name, 2));
    let first = d.instance("inner", child, &inputs[..2])[0];
    let second = d.instance("count", child, &inputs[2..4])[0];
    let third = d.instance("wire", child, &inputs[4..])[0];
    let mixed = d.binary(BinaryOp::Xor, first, second);
    let mixed = d.wire("inner_count", mixed);
    let mixed = d.binary(BinaryOp::Xor, mixed, third);
    d.output("out", mixed);
    d
}

fn with_locators(design: &Design) -> verilog::Verilog {
    verilog::emit(&design.circuit(Form::Low), &OutputOptions::default())
}

#[test]
fn awkward_names_become_legal_and_stay_distinct() {
    insta::assert_snapshot!("awkward", awkward().verilog());
    assert!(with_locators(&awkward()).contains("module Top ( // @[a module b.rs:1:1]\n"));
}

#[test]
fn what_verilator_would_read_as_a_call_is_escaped() {
    let mut d = Design::new("Top");
    let child = d.define(Design::new("randomize"));
    d.instance("randomize", child, &[]);
    let verilog = d.verilog();
    assert!(verilog.contains(r"module \randomize ;") && verilog.contains(r"\randomize  \randomize  ();"), "{verilog}");
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn tools_accept_awkward_names_and_endless_comments() {
    let mut design = awkward();
    Folder::new(&with_locators(&design)).all_accept();
    design.module.doc = Some("é".repeat(40_000).as_str().into());
    design.module.locator = (1..20_000).map(|line| Position::new("a.rs".into(), line, 1)).collect();
    Folder::new(&with_locators(&design)).all_accept();
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn a_field_and_a_port_that_flatten_alike_stay_apart_at_an_instance() {
    let field = Field::new("b".into(), Type::uint(4), false);
    let bundle = Type::bundle(BundleType::new(vec![field]));
    let mut child = Design::new("Child");
    let (a, a_b) = (child.typed_input("a", bundle), child.input("a_b", 4));
    let a_dot_b = child.expr(ExprKind::Member(a, 0), field.ty);
    let both = child.concat(&[a_dot_b, a_b]);
    child.output("repeat", both);

    let mut d = Design::new("Top");
    let (child, high, low) = (d.define(child), d.input("high", 4), d.input("low", 4));
    let fields = d.module.exprs.list([high]);
    let a = d.expr(ExprKind::Aggregate(fields), bundle);
    let both = d.instance("child", child, &[a, low])[0];
    d.output("out", both);
    let folder = Folder::new(&d.verilog_by(Way::Optimised));
    folder.all_accept();
    assert_eq!(folder.icarus(&bench(&d.module, "high = 1; low = 2; #1 $display(\"%h\", out);")), "12\n");
}
