//! The module that chooses among the variants of a family.

use hdl_core::ir::TypeKind;

use crate::text::lines::Lines;
use crate::text::plan::NetKind;
use crate::text::selector::{Formula, Pin, Port, Selector};

/// Tools shorten a longer name, or refuse it.
const LONGEST_COMPLAINT: usize = 120;

/// Verilog-2005 has no way to stop with a message, so unless it `is_system`, a missing module's name is the message.
pub fn selector(selector: &Selector<'_>, is_system: bool, package: Option<&str>) -> String {
    let (family, mut out) = (selector.family, Lines::new(false));
    let (parameters, ports): (Vec<_>, Vec<_>) = selector.ports.iter().partition(|it| it.first().parameter.is_some());
    family.circuit.modules[family.variants[0].1].doc.into_iter().for_each(|doc| out.comment(doc.as_str()));
    out.push("module ").push(family.name.as_str());
    package.into_iter().for_each(|package| write!(out, " import {package}::*;"));
    out.push(" #(").end();
    let structural = family.parameters.iter().zip(&family.variants[0].0);
    let structural = structural.map(|(name, value)| format!("parameter {name} = {value}"));
    list(&mut out, structural.chain(parameters.iter().map(|port| parameter(selector, port))).collect());
    out.push(") (").end();
    let ranges = Vec::from_iter(ports.iter().map(|port| match selector.highest_bit(port) {
        Formula::Fixed(0) => String::new(),
        highest => format!("[{}:0] ", spelt(selector, highest)),
    }));
    let column = ranges.iter().map(String::len).filter(|&length| length < 16).max().unwrap_or(0);
    let declarations = ports.iter().zip(ranges).map(|(port, range)| {
        let direction = match port.first().kind {
            NetKind::Input => "input ",
            NetKind::Output => "output",
            _ => "inout ",
        };
        match port.structure() {
            Some(ty) => format!("{direction} {ty:width$} {}", port.first().name, width = "wire".len() + column),
            None => format!("{direction} wire {range:column$}{}", port.first().name),
        }
    });
    list(&mut out, declarations.collect());
    out.push(");").end();
    out.indent();
    out.push("generate").end();
    out.indent();
    let label = selector.label("chosen");
    for variant in 0..family.variants.len() {
        write!(out, "if ({}) begin : {label}", selector.condition(variant, "==", "&&"));
        out.end();
        out.indent();
        instance(selector, variant, [&parameters, &ports], &mut out);
        out.outdent();
        out.push("end else ");
    }
    out.push("begin : ").push(&label).end();
    out.indent();
    match selector.complaint() {
        text if is_system => write!(out, "$fatal(1, \"{text}\");"),
        text if text.len() <= LONGEST_COMPLAINT => {
            write!(out, "{} {} ();", text.replace(' ', "_"), selector.label("stop"))
        }
        _ => write!(out, "{}_has_no_variant_for_these_parameters {} ();", family.name, selector.label("stop")),
    }
    out.end();
    for closing in ["end", "endgenerate", "endmodule"] {
        out.outdent();
        out.push(closing).end();
    }
    out.finish()
}

fn list(out: &mut Lines, items: Vec<String>) {
    out.indent();
    for (position, item) in items.iter().enumerate() {
        out.push(item).push(if position + 1 < items.len() { "," } else { "" }).end();
    }
    out.outdent();
}

fn table(selector: &Selector<'_>, values: Vec<String>) -> String {
    let others = values.iter().enumerate().filter(|(_, value)| **value != values[0]);
    let tests =
        String::from_iter(others.map(|(at, value)| format!("{} ? {value} : ", selector.condition(at, "==", "&&"))));
    if tests.is_empty() { values[0].clone() } else { format!("({tests}{})", values[0]) }
}

fn spelt(selector: &Selector<'_>, formula: Formula) -> String {
    match formula {
        Formula::Fixed(number) => number.to_string(),
        Formula::Linear { parameter, factor, offset } => selector.linear(parameter, factor, offset),
        Formula::Table(numbers) => table(selector, numbers.iter().map(i64::to_string).collect()),
    }
}

/// It has one width for all variants, since lint wants the arms of its default to be as wide as it is.
fn parameter(selector: &Selector<'_>, port: &Port) -> String {
    let width = port.width();
    let default = table(selector, port.defaults().map(|it| format!("{width}'d{}", it.to_biguint())).collect());
    format!("parameter [{}:0] {} = {default}", width - 1, port.first().name)
}

fn instance(selector: &Selector<'_>, variant: usize, [parameters, ports]: [&[&Port]; 2], out: &mut Lines) {
    let connections = |ports: &[&Port]| {
        let pins = Vec::from_iter(ports.iter().filter_map(|port| Some((port.0[variant].as_ref()?, port))));
        let column = pins.iter().map(|(pin, _)| pin.name.len()).max().unwrap_or(0);
        Vec::from_iter(pins.iter().map(|&(pin @ Pin { name, ty, .. }, port)| {
            let is_enum_input = pin.kind == NetKind::Input && matches!(ty.kind(), TypeKind::Enum(_));
            let actual = match &pin.structure {
                Some(enumeration) if is_enum_input && port.structure().is_none() => format!("{enumeration}'({name})"),
                _ if pin.parameter.is_some() && ty.width() < port.width() => format!("{name}[{}:0]", ty.width() - 1),
                _ => name.to_string(),
            };
            format!(".{name:column$} ({actual})")
        }))
    };
    out.push(&selector.hierarchy[selector.family.variants[variant].1].name);
    if !connections(parameters).is_empty() {
        out.push(" #(").end();
        list(out, connections(parameters));
        out.push(")");
    }
    out.push(" ").push(&selector.label("variant")).push(" (").end();
    list(out, connections(ports));
    out.push(");").end();
    for port in ports.iter().filter(|port| port.0[variant].is_none() && port.first().kind == NetKind::Output) {
        out.push("assign ").push(&port.first().name).push(" = 1'b0;").end();
    }
}
