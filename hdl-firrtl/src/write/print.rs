//! The text of one module.

use std::fmt::{self, Display, Formatter, Write};

use cranelift_entity::PrimaryMap;
use hdl_compiler::annotations::{Entity, in_firrtl, line, path_means_module};
use hdl_compiler::identifiers::Identifier;
use hdl_compiler::numbers::is_count;
use hdl_core::ir::{
    Check, Circuit, EffectKind, External, Locator, Memory, Module, ModuleId, ParameterValue, ReadUnderWrite, Signal,
    Type, TypeKind,
};

use super::body::{Action, Body, Component, Kind, Line};
use super::layout::Layout;
use super::spelling::{Id, Info, Quoted, Spelled};
use super::terms::{Op, TermId};
use super::types::{field, members, of_lanes};

pub struct Printer<'a> {
    circuit: &'a Circuit,
    module_names: &'a PrimaryMap<ModuleId, Identifier>,
    id: ModuleId,
    module: &'a Module,
    text: Text<'a>,
    locators: bool,
    out: String,
    indent: usize,
}

/// Spells terms.
#[derive(Clone, Copy)]
struct Text<'a> {
    body: &'a Body,
    layout: &'a Layout,
}

impl<'a> Printer<'a> {
    pub fn new(
        circuit: &'a Circuit,
        module_names: &'a PrimaryMap<ModuleId, Identifier>,
        id: ModuleId,
        body: &'a Body,
        layout: &'a Layout,
        locators: bool,
    ) -> Self {
        let (module, text) = (&circuit.modules[id], Text { body, layout });
        Self { circuit, module_names, id, module, text, locators, out: String::new(), indent: 1 }
    }

    /// Those of the module and of all in it, as JSON.
    pub fn annotations(&self) -> Vec<String> {
        let own = format!("~{}|{}", self.module_names[self.circuit.top], self.module_names[self.id]);
        let mut all = Vec::from_iter(in_firrtl(self.module, Entity::Module).iter().map(|it| line(it, &own)));
        let mut inner = Vec::from_iter(self.text.body.annotations.iter().map(|(term, attached)| {
            let name = self.text.of(*term).to_string().replace('`', "");
            let target = match self.text.body.kind(*term) {
                Some(Kind::Instance(id)) if !path_means_module(attached.class.as_str()) => {
                    format!("{own}/{name}:{}", self.module_names[self.module.instances[id].module])
                }
                _ => format!("{own}>{name}"),
            };
            (name, line(attached, &target))
        }));
        inner.sort_by(|left, right| left.0.cmp(&right.0));
        all.extend(inner.into_iter().map(|(_, json)| json));
        all
    }

    pub fn module(mut self) -> String {
        let (module, body) = (self.module, self.text.body);
        let keyword = match module.external {
            Some(_) => "extmodule",
            None if module.public || self.id == self.circuit.top => "public module",
            None => "module",
        };
        self.line(format_args!("{keyword} {} :", Id(&self.module_names[self.id])), module.locator);
        self.indent += 1;
        for (port, &signal) in body.components.values().zip(&module.ports) {
            self.comments(&module.signals[signal]);
            let (keyword, ty) = (if port.kind == Kind::Input { "input" } else { "output" }, body.terms[port.term].ty);
            self.line(format_args!("{keyword} {} : {}", self.text.of(port.term), Spelled(ty)), port.locator);
        }
        if let Some(external) = &module.external {
            self.external(external);
        } else {
            self.out.push_str(if module.ports.is_empty() { "" } else { "\n" });
            body.components.values().take(module.ports.len()).for_each(|port| self.invalidate_empty(port));
            let length = self.out.len();
            self.statements();
            if self.out.len() == length {
                self.plain(format_args!("skip"));
            }
        }
        self.out
    }

    fn line(&mut self, text: fmt::Arguments<'_>, locator: Locator) {
        let info = Info(if self.locators { locator } else { Locator::UNKNOWN });
        _ = writeln!(self.out, "{:1$}{text}{info}", "", 2 * self.indent);
    }

    fn plain(&mut self, text: fmt::Arguments<'_>) {
        self.line(text, Locator::UNKNOWN);
    }

    /// firtool has no annotation for the doc comment of a port or a field.
    fn comments(&mut self, port: &Signal) {
        let mut comments = Vec::from_iter(port.doc.map(|doc| doc.to_string()));
        field_comments(port.ty, "", &mut comments);
        for text in comments.iter().flat_map(|comment| comment.split(char::is_control)) {
            self.plain(format_args!("{}", format!("; {text}").trim_end()));
        }
    }

    fn external(&mut self, external: &External) {
        self.plain(format_args!("defname = {}", Id(external.name.as_str())));
        for (name, value) in &external.parameters {
            let value = match value {
                ParameterValue::Integer(number) => number.to_string(),
                ParameterValue::Real(number) => match format!("{number:?}").split_once('e') {
                    Some((digits, power)) => {
                        format!("{digits}{}E{power}", if digits.contains('.') { "" } else { ".0" })
                    }
                    None => format!("{number:?}"),
                },
                ParameterValue::Text(text) => Quoted('"', text.as_str()).to_string(),
                ParameterValue::Verbatim(text) => Quoted('\'', text.as_str()).to_string(),
                other => hdl_core::ir::unhandled(other),
            };
            self.plain(format_args!("parameter {} = {value}", Id(name.as_str())));
        }
    }

    fn statements(&mut self) {
        let Text { body, layout } = self.text;
        let mut declarations = layout.declarations.iter().peekable();
        let mut labels = layout.labels.iter();
        let ends = ends_of_whens(&body.lines);
        // For each open `when`, whether it stands on the line of an `else`.
        let (mut chained, mut continues) = (Vec::new(), false);
        for (position, Line { action, operands, locator }) in body.lines.iter().enumerate() {
            while let Some(&(_, term)) = declarations.next_if(|&&(before, _)| before == position) {
                self.declare(term);
            }
            let list = self.text.list(operands);
            match action {
                Action::Connect => self.line(format_args!("connect {list}"), *locator),
                Action::Invalidate => self.line(format_args!("invalidate {list}"), *locator),
                Action::Attach => self.line(format_args!("attach({list})"), *locator),
                Action::When => {
                    self.line(format_args!("{}when {list} :", if continues { "else " } else { "" }), *locator);
                    chained.push(std::mem::take(&mut continues));
                    self.indent += 1;
                }
                Action::Else => {
                    if matches!(body.lines[position - 1].action, Action::When) {
                        self.plain(format_args!("skip"));
                    }
                    self.indent -= 1;
                    continues = ends[position + 1].is_some_and(|end| matches!(body.lines[end + 1].action, Action::End))
                        && declarations.peek().is_none_or(|&&(before, _)| before != position + 1);
                    if !continues {
                        self.plain(format_args!("else :"));
                        self.indent += 1;
                    }
                }
                Action::End => self.indent -= usize::from(chained.pop() == Some(false)),
                Action::Effect { effect, format, arguments } => {
                    let effect = &self.module.effects[*effect];
                    let (before, after) = operands.split_at(operands.len() - arguments);
                    let (comma, format) = (if after.is_empty() { "" } else { ", " }, Quoted('"', format));
                    let (before, after) = (self.text.list(before), self.text.list(after));
                    let label = effect.name.and_then(|_| labels.next());
                    let label = label.map_or(String::new(), |label| format!(" : {}", Id(label)));
                    let call = match effect.kind {
                        EffectKind::Stop(code) => format!("stop({before}, {code})"),
                        kind => format!("{}({before}, {format}{comma}{after})", keyword(kind)),
                    };
                    self.line(format_args!("{call}{label}"), *locator);
                }
                Action::Mention => {}
            }
        }
    }

    fn declare(&mut self, term: TermId) {
        let (text, body) = (self.text, self.text.body);
        let (name, ty, operands) = (text.of(term), body.terms[term].ty, text.list(&body.terms[term].operands));
        let Op::Component(id) = body.terms[term].op else {
            return self.plain(format_args!("node {name} = {}", fmt::from_fn(|f| text.operation(term, f))));
        };
        let locator = body.components[id].locator;
        match body.components[id].kind {
            Kind::Input | Kind::Output => {}
            Kind::Wire => self.line(format_args!("wire {name} : {}", Spelled(ty)), locator),
            Kind::Node => self.line(format_args!("node {name} = {operands}"), locator),
            Kind::Register => {
                let keyword = if body.terms[term].operands.len() > 1 { "regreset" } else { "reg" };
                self.line(format_args!("{keyword} {name} : {}, {operands}", Spelled(ty)), locator);
            }
            Kind::Instance(id) => {
                let module = Id(&self.module_names[self.module.instances[id].module]);
                self.line(format_args!("inst {name} of {module}"), locator);
            }
            Kind::Memory(id) => {
                self.line(format_args!("mem {name} :"), locator);
                self.memory(&self.module.memories[id], ty);
            }
        }
        self.invalidate_empty(&body.components[id]);
    }

    fn invalidate_empty(&mut self, component: &Component) {
        component.empty.iter().for_each(|&sink| self.plain(format_args!("invalidate {}", self.text.of(sink))));
    }

    fn memory(&mut self, memory: &Memory, ports: Type) {
        let read_under_write = match memory.read_under_write {
            ReadUnderWrite::Undefined => "undefined",
            ReadUnderWrite::Old => "old",
            ReadUnderWrite::New => "new",
        };
        self.indent += 1;
        self.plain(format_args!("data-type => {}", Spelled(of_lanes(&memory.lanes, Type::uint))));
        self.plain(format_args!("depth => {}", memory.depth));
        self.plain(format_args!("read-latency => {}", u8::from(memory.synchronous)));
        self.plain(format_args!("write-latency => 1"));
        self.plain(format_args!("read-under-write => {read_under_write}"));
        for port in members(ports).filter_map(|(position, ..)| field(ports, position)) {
            // After the address, the enable and the clock, a reader has its data and a writer also a mask.
            let kind = match members(port.ty).count() {
                4 => "reader",
                5 => "writer",
                _ => "readwriter",
            };
            self.plain(format_args!("{kind} => {}", Id(port.name.as_str())));
        }
        self.indent -= 1;
    }
}

impl<'a> Text<'a> {
    fn of(self, term: TermId) -> impl Display + 'a {
        fmt::from_fn(move |f| match &*self.layout.names[term] {
            "" => self.operation(term, f),
            name => Id(name).fmt(f),
        })
    }

    fn list(self, terms: &'a [TermId]) -> impl Display + 'a {
        fmt::from_fn(move |f| {
            let mut terms = terms.iter().enumerate();
            terms.try_for_each(|(at, &term)| write!(f, "{}{}", if at > 0 { ", " } else { "" }, self.of(term)))
        })
    }

    fn operation(self, id: TermId, f: &mut Formatter<'_>) -> fmt::Result {
        let (terms, term) = (&self.body.terms, &self.body.terms[id]);
        let (list, width) = (self.list(&term.operands), term.ty.width());
        match term.op {
            Op::Literal(value) if term.ty.is_signed() && width <= 64 => {
                write!(f, "{}({})", term.ty, value.to_signed(width))
            }
            Op::Literal(value) if term.ty.is_signed() => {
                let number = value.to_signed(width);
                write!(f, "{}({}0h{:x})", term.ty, if value.bit(width - 1) { "-" } else { "" }, number.magnitude())
            }
            Op::Literal(value) => match value.to_u64() {
                Some(count) if is_count(count) => write!(f, "{}({count})", term.ty),
                _ => write!(f, "{}(0h{:x})", term.ty, value.to_biguint()),
            },
            Op::Member(position) => match field(terms[term.operands[0]].ty, position) {
                Some(field) => write!(f, "{list}.{}", Id(field.name.as_str())),
                None => write!(f, "{list}[{position}]"),
            },
            Op::Element => write!(f, "{}[{}]", self.of(term.operands[0]), self.of(term.operands[1])),
            Op::Primitive(name) => write!(f, "{name}({list})"),
            Op::Cat => write!(f, "cat({list})"),
            Op::Cast => match term.ty.kind() {
                TypeKind::SInt(_) => write!(f, "asSInt({list})"),
                TypeKind::Clock => write!(f, "asClock({list})"),
                TypeKind::AsyncReset => write!(f, "asAsyncReset({list})"),
                _ => write!(f, "asUInt({list})"),
            },
            Op::Pad if term.ty.is_signed() => write!(f, "pad({list}, {width})"),
            // firtool takes an unsigned `pad` out of a `sub`, even through wires, and so loses the borrow.
            Op::Pad => write!(f, "cat(UInt<{}>(0), {list})", width - terms.width(term.operands[0])),
            Op::Bits(0) if matches!(terms[term.operands[0]].op, Op::Primitive("add" | "sub" | "neg" | "div")) => {
                write!(f, "tail({list}, {})", terms.width(term.operands[0]) - width)
            }
            Op::Bits(low) => write!(f, "bits({list}, {}, {low})", low + width - 1),
            Op::Component(_) | Op::Group => unreachable!("a component has a name, and no line has a group"),
        }
    }
}

fn field_comments(ty: Type, path: &str, comments: &mut Vec<String>) {
    match ty.kind() {
        TypeKind::Vector(element, _) => field_comments(element, path, comments),
        TypeKind::Bundle(bundle) => {
            for field in &bundle.fields {
                let path = format!("{path}.{}", field.name);
                comments.extend(field.doc.map(|doc| format!("{path}: {doc}")));
                field_comments(field.ty, &path, comments);
            }
        }
        _ => {}
    }
}

fn keyword(kind: EffectKind) -> &'static str {
    match kind {
        EffectKind::Check(Check::Assert, _) => "assert",
        EffectKind::Check(Check::Assume, _) => "assume",
        EffectKind::Check(Check::Cover, _) => "cover",
        _ => "printf",
    }
}

/// For each `When`, the position of its `End`.
fn ends_of_whens(lines: &[Line]) -> Vec<Option<usize>> {
    let (mut ends, mut open) = (vec![None; lines.len()], Vec::new());
    for (position, line) in lines.iter().enumerate() {
        match line.action {
            Action::When => open.push(position),
            Action::End => open.pop().into_iter().for_each(|when| ends[when] = Some(position)),
            _ => {}
        }
    }
    ends
}
