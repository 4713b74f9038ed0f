//! The entity that chooses among the variants of a family.

use hdl_core::ir::Type;
use hdl_core::report::{Diagnostic, Result};

use super::components::mode;
use super::kind::Kind;
use super::package::LIBRARIES;
use super::{LANGUAGE, literal};
use crate::text::lines::Lines;
use crate::text::plan::NetKind;
use crate::text::selector::{Formula, Port, Selector};

pub fn selector(selector: &Selector<'_>) -> Result<String> {
    let (family, mut out) = (selector.family, Lines::new(false).commented_by(LANGUAGE.comment));
    let (parameters, ports): (Vec<_>, Vec<_>) = selector.ports.iter().partition(|it| it.first().parameter.is_some());
    let structural = family.parameters.iter().zip(&family.variants[0].0);
    let structural = structural.map(|(name, value)| Ok((name.as_str(), format!("natural := {value}"))));
    let generics = structural.chain(parameters.iter().map(|port| Ok((&*port.first().name, generic(selector, port)?))));
    let declarations = ports.iter().map(|port| Ok((&*port.first().name, declaration(selector, port)?)));

    family.circuit.modules[family.variants[0].1].doc.into_iter().for_each(|doc| out.comment(doc.as_str()));
    out.push("entity ").push(family.name.as_str()).push(" is").end();
    out.indent();
    list(&mut out, ["generic", ":", ";", ";"], generics.collect::<Result<_>>()?);
    list(&mut out, ["port", ":", ";", ";"], declarations.collect::<Result<_>>()?);
    out.outdent();
    out.push("end entity;").end();
    out.separate();
    out.push("architecture rtl of ").push(family.name.as_str()).push(" is").end();
    out.push("begin").end();
    out.indent();
    out.push(&selector.label("chosen")).push(" : ");
    for variant in 0..family.variants.len() {
        out.push(if variant == 0 { "if " } else { "elsif " }).push(&selector.condition(variant, "=", "and"));
        out.push(" generate").end();
        out.indent();
        instance(selector, variant, [&parameters, &ports], &mut out);
        out.outdent();
    }
    stop(selector, &mut out);
    out.outdent();
    out.push("end architecture;").end();
    Ok([LIBRARIES, "\n", &out.finish()].concat())
}

/// An assertion would wait for the simulation to start. The value of a constant is needed before that.
fn stop(selector: &Selector<'_>, out: &mut Lines) {
    let [function, constant] = ["refuse", "refused"].map(|name| selector.label(name));
    out.push("else generate").end();
    out.indent();
    out.push("function ").push(&function).push(" return boolean is begin").end();
    out.indent();
    out.push("report ").push(&literal::string(&selector.complaint())).push(" severity failure;").end();
    out.push("return true;").end();
    out.outdent();
    out.push("end function;").end();
    out.push("constant ").push(&constant).push(" : boolean := ").push(&function).push(";").end();
    out.outdent();
    out.push("begin").end();
    out.push("end generate;").end();
}

fn list(out: &mut Lines, [opening, link, separator, ending]: [&str; 4], items: Vec<(&str, String)>) {
    let Some(column) = items.iter().map(|(name, _)| name.len()).max() else { return };
    out.push(opening).push(" (").end();
    out.indent();
    for (position, (name, rest)) in items.iter().enumerate() {
        out.push(name).pad_to(column).push(" ").push(link).push(" ").push(rest);
        out.push(if position + 1 < items.len() { separator } else { "" }).end();
    }
    out.outdent();
    out.push(")").push(ending).end();
}

fn refuse<T>(selector: &Selector<'_>, port: &Port, why: &str) -> Result<T> {
    let error = Diagnostic::error(format!("in VHDL, `{}` {why}", port.first().name));
    Err(error.at(selector.family.locator, "this family").into())
}

/// Where the widths differ, a variant of one bit takes an element of the vector.
fn widest(port: &Port) -> Type {
    port.0.iter().flatten().map(|pin| pin.ty).max_by_key(|ty| ty.width()).expect("some variant has it")
}

fn kind(selector: &Selector<'_>, port: &Port) -> Result<Kind> {
    let kind = Kind::of(widest(port));
    match port.0.iter().flatten().all(|pin| [kind, Kind::Bit].contains(&Kind::of(pin.ty))) {
        true => Ok(kind),
        false => refuse(selector, port, "cannot be signed in only some variants"),
    }
}

/// An expression has no `if`, but a condition has a position: 0 or 1.
fn table(selector: &Selector<'_>, numbers: &[i64]) -> String {
    let terms = numbers.iter().enumerate().filter(|(_, number)| **number != numbers[0]).map(|(variant, number)| {
        let (sign, size) = (if *number < numbers[0] { '-' } else { '+' }, number.abs_diff(numbers[0]));
        let factor = if size == 1 { String::new() } else { format!("{size} * ") };
        format!(" {sign} {factor}boolean'pos({})", selector.condition(variant, "=", "and"))
    });
    format!("{}{}", numbers[0], String::from_iter(terms))
}

fn declaration(selector: &Selector<'_>, port: &Port) -> Result<String> {
    let (kind, direction) = (kind(selector, port)?, port.first().kind);
    let subtype = match selector.highest_bit(port) {
        Formula::Fixed(_) => kind.subtype(port.width()),
        Formula::Linear { parameter, factor, offset } => {
            format!("{}({} downto 0)", kind.name(), selector.linear(parameter, factor, offset))
        }
        Formula::Table(numbers) => format!("{}({} downto 0)", kind.name(), table(selector, &numbers)),
    };
    let undriven = if direction == NetKind::InOut { format!(" := {}", kind.filled('Z')) } else { String::new() };
    Ok(format!("{} {subtype}{undriven}", mode(direction == NetKind::Input, direction == NetKind::InOut)))
}

fn generic(selector: &Selector<'_>, port: &Port) -> Result<String> {
    let (kind, width, defaults) = (kind(selector, port)?, port.width(), Vec::from_iter(port.defaults()));
    let numbers =
        Option::<Vec<i64>>::from_iter(defaults.iter().map(|it| Some(i32::try_from(it.to_u64()?).ok()?.into())));
    let default = match (numbers.map(|numbers| format!("to_unsigned({}, {width})", table(selector, &numbers))), kind) {
        _ if defaults.iter().all(|&default| default == defaults[0]) => literal::bits(defaults[0], kind, width, false),
        (Some(number), Kind::Bit) => format!("{number}(0)"),
        (Some(number), Kind::Signed) => format!("signed({number})"),
        (Some(number), _) => number,
        (None, _) => return refuse(selector, port, "cannot have defaults that differ and take more than 31 bits"),
    };
    Ok(format!("{} := {default}", kind.subtype(width)))
}

fn instance(selector: &Selector<'_>, variant: usize, groups: [&[&Port]; 2], out: &mut Lines) {
    let [generics, ports] = groups.map(|ports| {
        let pins = ports.iter().filter_map(|port| Some((port.0[variant].as_ref()?, port.width())));
        Vec::from_iter(pins.map(|(pin, widest)| match pin.ty.width() {
            1 if widest > 1 => (&*pin.name, format!("{}(0)", pin.name)),
            width if width < widest && pin.parameter.is_some() => {
                (&*pin.name, format!("{}({} downto 0)", pin.name, width - 1))
            }
            _ => (&*pin.name, pin.name.to_string()),
        }))
    });
    let ending = |is_last: bool| if is_last { ";" } else { "" };
    let entity = &selector.hierarchy[selector.family.variants[variant].1].name;
    out.push(&selector.label("variant")).push(" : entity work.").push(entity);
    out.push(ending(generics.is_empty() && ports.is_empty())).end();
    out.indent();
    list(out, ["generic map", "=>", ",", ending(ports.is_empty())], generics);
    list(out, ["port map", "=>", ",", ";"], ports);
    out.outdent();
    for port in groups[1].iter().filter(|port| port.0[variant].is_none() && port.first().kind == NetKind::Output) {
        out.push(&port.first().name).push(" <= ").push(&Kind::of(widest(port)).filled('0')).push(";").end();
    }
}
