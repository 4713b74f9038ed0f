//! Components, and wires without a direction.

use hdl_core::ir::*;
use num_bigint::BigInt;

use super::{refusal, run, vhdl};
use crate::design::Design;

const MODEL: &str = r#"library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
entity invert is
  generic (SMALL : integer; BIG : std_logic_vector; TINY : real; \label\ : string);
  port (\in\ : in std_logic_vector; y : out std_logic_vector);
end;
architecture model of invert is begin
  y <= not \in\;
  process begin
    std.textio.write(std.textio.output, to_string(SMALL) & " " & to_hstring(BIG) & " " & to_string(TINY, 7) & \label\);
    wait;
  end process;
end;
"#;

fn cell(name: &str, width: u32, parameters: &[(&str, ParameterValue)]) -> Design {
    let mut cell = Design::new(&format!("{name}_{width}"));
    cell.input("in", width);
    cell.signal("y", Type::uint(width), SignalKind::Output);
    let parameters = parameters.iter().map(|(name, value)| ((*name).into(), value.clone()));
    cell.module.external = Some(External::new(name.into(), parameters.collect()));
    cell
}

/// One external module at two widths.
fn inverters() -> Design {
    let parameters = [
        ("SMALL", ParameterValue::Verbatim("-3".into())),
        ("BIG", ParameterValue::Integer(BigInt::from(-1) << 40)),
        ("TINY", ParameterValue::Real(1e-7)),
        ("label", ParameterValue::Text(" a\"b\n".into())),
    ];
    let mut d = Design::new("Inverters");
    let value = d.input("invert", 8);
    for width in [4, 8] {
        let (cell, low) = (d.define(cell("invert", width, &parameters)), d.slice(value, 0, width));
        let next = d.with(BinaryOp::Add, low, width / 8);
        let inverse = d.instance(&format!("cell_{width}"), cell, &[if width == 4 { low } else { next }])[0];
        d.output(&format!("y_{width}"), inverse);
    }
    d.module.instances.values_mut().for_each(|instance| instance.attributes = Some("dont_touch".into()));
    d
}

fn pins() -> Design {
    let mut d = Design::new("Gpio");
    let (enable, value, pins) = (d.input("enable", 1), d.input("value", 2), d.typed_input("pins", Type::analog(2)));
    let [driver, reader] = [Pad::Driver, Pad::Reader].map(|pad| {
        let mut design = Design::new("");
        design.module = pad.module(2, Locator::UNKNOWN);
        d.define(design)
    });
    let (driver, reader) = (d.instance("driver", driver, &[value, enable]), d.instance("reader", reader, &[]));
    let nets = d.module.exprs.list([pins, driver[0], reader[0]]);
    d.module.body.push(Statement::Attach { nets, locator: Locator::UNKNOWN });
    d.output("seen", reader[1]);
    d.typed_input("spare", Type::analog(1));
    d
}

#[test]
fn an_external_module_is_a_component_and_a_pad_an_assignment() {
    insta::assert_snapshot!([vhdl(&inverters()), vhdl(&pins())].join("\n"));
}

#[test]
#[ignore = "needs ghdl"]
fn generics_and_ports_arrive() {
    let script = r#"invert_1 <= x"12"; wait for 1 ns; write(output, to_hstring(y_4 & y_8));"#;
    let expected = "-3 FFFFFF0000000000 0.0000001 a\"b\n".repeat(2) + "DEC";
    assert_eq!(run(&[MODEL, &vhdl(&inverters())].concat(), script), (true, expected));
}

#[test]
#[ignore = "needs ghdl"]
fn a_pad_conducts_both_ways() {
    let show = "wait for 1 ns; write(output, to_string(pins & spare) & to_string(seen) & ' ');";
    let script = format!(r#"value <= "10"; enable <= '1'; {show} enable <= '0'; pins <= "0H"; spare <= '1'; {show}"#);
    assert_eq!(run(&vhdl(&pins()), &script), (true, "10Z10 0H101 ".into()));
}

#[test]
fn what_vhdl_cannot_say_is_refused_with_its_place() {
    let mut d = crate::externals::pads();
    for cell in [cell("resize", 2, &[]), cell("PAD", 2, &[]), cell("ram", 2, &[("string", ParameterValue::Real(1.0))])]
    {
        let (cell, value) = (d.define(cell), d.number(0, 2));
        d.instance(&format!("cell_{}", cell.as_u32()), cell, &[value]);
    }
    d.module.attributes = Some("limit = 2, ram".into());
    for (instance, text) in d.module.instances.values_mut().zip(["init = 4'hf", r#"LIMIT = "low""#]) {
        instance.attributes = Some(text.into());
    }
    insta::assert_snapshot!(refusal(&d));
}
