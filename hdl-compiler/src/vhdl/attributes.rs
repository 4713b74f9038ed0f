//! Attributes, which the IR holds as Verilog's text.

use hdl_core::ir::{Locator, Module, Name};
use hdl_core::report::Diagnostic;

use super::printer::Printer;
use super::{literal, words};

struct Attribute {
    name: &'static str,
    ty: &'static str,
    value: String,
}

/// Those of a module and of all that is in it, with their places.
fn texts(module: &Module) -> impl Iterator<Item = (Name, Locator)> {
    let signals = module.signals.values().map(|it| (it.attributes, it.locator));
    let memories = module.memories.values().map(|it| (it.attributes, it.locator));
    let instances = module.instances.values().map(|it| (it.attributes, it.locator));
    let all = [(module.attributes, module.locator)].into_iter().chain(signals).chain(memories).chain(instances);
    all.filter_map(|(text, locator)| Some((text?, locator)))
}

pub fn names(module: &Module) -> impl Iterator<Item = &'static str> {
    texts(module).flat_map(|(text, _)| parse(text).unwrap_or_default()).map(|attribute| attribute.name)
}

/// Reads `keep, ram_style = "block", max_fanout = 8`. Of two with one name, the later holds.
fn parse(text: Name) -> Option<Vec<Attribute>> {
    let (mut attributes, mut rest) = (Vec::<Attribute>::new(), text.as_str());
    loop {
        let (name, after) = rest.split_at(rest.find(['=', ',']).unwrap_or(rest.len()));
        let name = Some(name.trim()).filter(|name| crate::identifiers::is_legal(name))?;
        let (ty, value, after) = match after.strip_prefix('=').map(str::trim_start) {
            None => ("boolean", "true".into(), after),
            Some(value) if let Some(inside) = value.strip_prefix('"') => {
                let (text, after) = unescape(inside)?;
                ("string", literal::string(&text), after)
            }
            Some(value) => {
                let (number, after) = value.split_at(value.find(',').unwrap_or(value.len()));
                ("integer", number.trim().parse::<i32>().ok()?.to_string(), after)
            }
        };
        attributes.retain(|earlier| !earlier.name.eq_ignore_ascii_case(name));
        attributes.push(Attribute { name, ty, value });
        match after.trim_start() {
            "" => return Some(attributes),
            after => rest = after.strip_prefix(',')?,
        }
    }
}

/// The rest of a string, and what follows it.
fn unescape(inside: &str) -> Option<(String, &str)> {
    let (mut text, mut characters) = (String::new(), inside.chars());
    loop {
        text.push(match characters.next()? {
            '"' => return Some((text, characters.as_str())),
            '\\' => match characters.next()? {
                'n' => '\n',
                't' => '\t',
                other => Some(other).filter(|it| matches!(it, '"' | '\\'))?,
            },
            other => other,
        });
    }
}

fn spelled(name: &str) -> String {
    if words::is_borrowed(name) { words::extended(name) } else { words::foreign(name).into() }
}

impl Printer<'_> {
    /// Declares each attribute that the module has anywhere.
    pub fn declare_attributes(&mut self) {
        let (plan, mut declared) = (self.plan, Vec::<(Attribute, Locator)>::new());
        let components =
            plan.module.instances.values().filter_map(|it| plan.circuit.modules[it.module].external.as_ref());
        let units = Vec::from_iter(components.map(|external| external.name.as_str()).chain([&*plan.outline.name]));
        for (text, locator) in texts(plan.module) {
            let Some(attributes) = parse(text) else {
                let error = Diagnostic::error(format!("the attribute `{text}` cannot be written in VHDL"));
                let help = "give each name a string, an integer in base 10, or no value";
                self.errors.push(error.at(locator, "it is on this").help(help));
                continue;
            };
            for attribute in attributes {
                let Attribute { name, ty, .. } = attribute;
                match declared.iter().find(|(first, _)| first.name.eq_ignore_ascii_case(name)) {
                    Some((first, _)) if first.ty == ty => {}
                    Some((first, place)) => {
                        let error = Diagnostic::error(format!("the attribute `{name}` has values of two types"));
                        let error = error.at(locator, format!("here its type is `{ty}`"));
                        let error = error.at(*place, format!("here its type is `{}`", first.ty));
                        self.errors.push(error.note("in VHDL it has one type in all of a module"));
                    }
                    None if units.iter().any(|unit| unit.eq_ignore_ascii_case(name)) => {
                        let error = Diagnostic::error(format!("the attribute `{name}` has the name of a module"));
                        self.errors.push(error.at(locator, "it is on this").note("in VHDL, one would hide the other"));
                    }
                    None => {
                        write!(self.out, "attribute {} : {ty};", spelled(name));
                        self.out.end();
                        declared.push((attribute, locator));
                    }
                }
            }
        }
    }

    /// `class` is `signal`, `label` or `entity`.
    pub fn attributes(&mut self, text: Option<Name>, owner: &str, class: &str) {
        for Attribute { name, value, .. } in text.and_then(parse).unwrap_or_default() {
            write!(self.out, "attribute {} of {owner} : {class} is {value};", spelled(name));
            self.out.end();
        }
    }
}
