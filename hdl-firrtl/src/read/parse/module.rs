//! Modules: their headers and ports, and all of those that have no statements.

use std::sync::Mutex;

use hdl_compiler::parallel;
use hdl_core::ir::{External, Locator, Name, Type};
use rustc_hash::FxHashSet;

use super::super::mistake::{Mistake, Mistakes, Offset};
use super::super::syntax::{Body, DeclarationKind, Interface, Intrinsic, Port, Shape, StatementKind, StepKind, Typed};
use super::cursor::Parsed;
use super::lexer::Kind;
use super::parser::{Caches, Context, Parser};

/// Each module, unless it has a syntax error, and its mistakes.
pub fn modules(context: &Context<'_>) -> Vec<(Option<(Interface, Body)>, Mistakes)> {
    let spare_caches = Mutex::new(Vec::<Caches<'_>>::new());
    let spare = || spare_caches.lock().expect("neither a push nor a pop panics");
    parallel::map(context.outline.modules.iter().enumerate(), |(number, &cursor)| {
        let mut caches = spare().pop().unwrap_or_default();
        let mut parser = Parser::new(cursor, context, &mut caches);
        let interface = parser.module(number == context.outline.top);
        let Parser { mut body, mut mistakes, .. } = parser;
        spare().push(caches);
        body.declarations.shrink_to_fit();
        body.statements.shrink_to_fit();
        body.steps.shrink_to_fit();
        (interface.map_err(|mistake| mistakes.push(mistake)).ok().map(|interface| (interface, body)), mistakes)
    })
}

/// The cell that firtool instantiates for a clock gate, which the user's flow supplies.
pub fn clock_gate() -> Interface {
    let (name, at, locator) = (Name::new("EICG_wrapper"), 0, Locator::UNKNOWN);
    let ports = [("in", Type::CLOCK), ("test_en", Type::BOOL), ("en", Type::BOOL), ("out", Type::CLOCK)];
    let ports = ports.map(|(port, ty)| {
        let typed = Typed { shape: Shape::Known(ty), first_slot: 0 };
        Port { name: Name::new(port), at, locator, is_input: port != "out", typed }
    });
    let external = Some(External::new(name, Vec::new()));
    Interface { name, at, locator, is_public: false, external, port_leaves: ports.len() as u64, ports: ports.into() }
}

impl Parser<'_, '_> {
    fn module(&mut self, is_top: bool) -> Parsed<Interface> {
        let is_public = self.cursor.eat_word("public") || is_top;
        let keyword = self.cursor.advance();
        let (at, name) = (self.cursor.at(), Name::new(self.cursor.name()?));
        if is_public && keyword != "module" {
            return Err(Mistake::new(at, format!("an `{keyword}` cannot be public, or the top of the circuit")));
        }
        while self.cursor.eat_word("enablelayer") || self.cursor.eat_word("knownlayer") {
            self.cursor.name()?;
            while self.cursor.eat(b'.') || self.cursor.eat(b',') {
                self.cursor.name()?;
            }
        }
        self.cursor.expect(b':')?;
        let locator = self.locator_of(at);
        let ports = self.ports()?;
        let port_leaves = self.body.leaves;
        let mut interface = Interface { name, at, locator, is_public, external: None, ports, port_leaves };
        match keyword {
            "module" => self.statements()?,
            "extmodule" => interface.external = Some(self.external(name, "defname")?),
            _ => self.intrinsic_module(&interface)?,
        }
        Ok(interface)
    }

    fn ports(&mut self) -> Parsed<Vec<Port>> {
        let mut ports = Vec::new();
        while (self.cursor.is_word("input") || self.cursor.is_word("output")) && !self.starts_with_reference() {
            self.cursor.start_line()?;
            let is_input = self.cursor.advance() == "input";
            let (at, name) = (self.cursor.at(), self.cursor.name()?);
            self.cursor.expect(b':')?;
            let typed = self.ty()?;
            self.declare(name, at, DeclarationKind::Port);
            ports.push(Port { name: Name::new(name), at, locator: self.locator_of(at), is_input, typed });
        }
        Ok(ports)
    }

    /// The lines after the ports. The one that starts with `naming` says what the module stands for.
    fn external(&mut self, name: Name, naming: &str) -> Parsed<External> {
        let (mut external, mut names) = (External::new(name, Vec::new()), FxHashSet::default());
        while self.cursor.token.kind != Kind::End {
            self.cursor.start_line()?;
            if self.cursor.eat_word(naming) {
                self.cursor.expect(b'=')?;
                external.name = Name::new(self.cursor.name()?);
            } else if self.cursor.eat_word("parameter") {
                let (at, name) = (self.cursor.at(), Name::new(self.cursor.name()?));
                if !names.insert(name) {
                    self.mistakes.push(Mistake::new(at, format!("the parameter `{name}` is given twice")));
                }
                self.cursor.expect(b'=')?;
                external.parameters.push((name, self.cursor.parameter_value()?));
            } else if self.cursor.is_word("ref") {
                return Err(Mistake::unsupported(self.cursor.at(), "`ref`"));
            } else {
                return Err(self.cursor.unexpected(format_args!("a port, `{naming}` or `parameter`")));
            }
            self.locators();
        }
        Ok(external)
    }

    /// An `intmodule` is a module that gives each output the value of its intrinsic.
    fn intrinsic_module(&mut self, interface: &Interface) -> Parsed<()> {
        let External { name, parameters, .. } = self.external(interface.name, "intrinsic")?;
        let ports = |is_input| (0..).zip(&interface.ports).filter(move |(_, port)| port.is_input == is_input);
        let mut outputs: Vec<_> = ports(false).map(Some).collect();
        match outputs.len() {
            0 => outputs.push(None),
            1 | 2 => {}
            _ => return Err(Mistake::new(interface.at, "no intrinsic has this many outputs")),
        }
        for output in outputs {
            let at: Offset = interface.at;
            output.into_iter().for_each(|(number, port)| self.step(StepKind::Write(number), port.at));
            ports(true).for_each(|(number, port)| self.step(StepKind::Read(number), port.at));
            self.step(StepKind::Intrinsic(self.body.intrinsics.len() as u32), at);
            self.body.intrinsics.push(Intrinsic {
                name,
                parameters: parameters.clone(),
                text: Vec::new(),
                result: output.map(|(_, port)| port.typed.clone()),
                operands: ports(true).count() as u32,
            });
            let connect = StatementKind::Connect { is_partial: false, whole: None };
            self.push(output.map_or(StatementKind::Discard, |_| connect), at, interface.locator);
        }
        Ok(())
    }
}
