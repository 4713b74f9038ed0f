//! Prints, stops and checks as statements.

use hdl_core::ir::{Check, Effect, EffectKind, Locator, Module, Name, Piece, Radix, Sign, Type, UnaryOp};

use super::graph::NodeId;
use super::netlist::{Netlist, Process};
use super::statement::{Block, Fragment, Statement};

/// One process for each clock, so that what happens at one edge keeps its order.
#[derive(Default)]
pub struct Effects {
    pub actions: Vec<Process>,
    /// Each prints a line when it is reached, which few runs want.
    pub covers: Vec<Process>,
    /// The checks, for a language that states them. They are then none of the above.
    pub assertions: Vec<Assertion>,
}

pub struct Assertion {
    pub check: Check,
    pub name: Option<Name>,
    /// `None` if it always is.
    pub enable: Option<NodeId>,
    pub holds: NodeId,
    /// Prints what the user had to say.
    pub message: Block,
    pub locator: Locator,
    /// Has its clock, and reads all that it reads.
    pub reads: Process,
}

pub fn effects(netlist: &mut Netlist, module: &Module, has_assertions: bool) -> Effects {
    let mut effects = Effects::default();
    for id in std::mem::take(&mut netlist.effects) {
        let effect = &module.effects[id];
        if has_assertions && let EffectKind::Check(check, bit) = effect.kind {
            effects.assertions.extend(assertion(netlist, effect, check, netlist.node(bit)));
            continue;
        }
        let (condition, body) = action(netlist, effect);
        let is_cover = matches!(effect.kind, EffectKind::Check(Check::Cover, _));
        let processes = if is_cover { &mut effects.covers } else { &mut effects.actions };
        let clock = netlist.node(effect.clock);
        for statement in netlist.guarded(condition, body, effect.locator) {
            append(netlist.body_for(clock, processes), statement);
        }
    }
    effects
}

fn assertion(netlist: &mut Netlist, effect: &Effect, check: Check, holds: NodeId) -> Option<Assertion> {
    let (enable, locator) = (netlist.node(effect.enable), effect.locator);
    let mut printer = Printer { netlist, body: Block::new(), text: Vec::new(), locator };
    printer.pieces(if check == Check::Cover { &[] } else { &effect.text });
    printer.flush();
    let message = printer.body;
    let test = Statement::when(holds, Block::new(), message.clone(), locator);
    let reads = Process::clocked(netlist.node(effect.clock), netlist.guarded(enable, vec![test], locator));
    let enable = netlist.graph.value(enable).is_none().then_some(enable);
    (!reads.body.is_empty()).then_some(Assertion { check, name: effect.name, enable, holds, message, locator, reads })
}

fn append(body: &mut Block, statement: Statement) {
    match (body.last_mut(), statement) {
        (Some(Statement::If(last)), Statement::If(next)) if last.condition == next.condition => {
            last.then.extend(next.then)
        }
        (_, statement) => body.push(statement),
    }
}

fn action(netlist: &mut Netlist, effect: &Effect) -> (NodeId, Block) {
    let (mut condition, locator) = (netlist.node(effect.enable), effect.locator);
    let mut printer = Printer { netlist, body: Block::new(), text: Vec::new(), locator };
    let code = match effect.kind {
        EffectKind::Print => {
            printer.pieces(&effect.text);
            None
        }
        EffectKind::Stop(code) => Some(code),
        EffectKind::Check(check, bit) => {
            printer.report(check, effect);
            let (bit, fails) = (printer.netlist.node(bit), check != Check::Cover);
            let graph = &mut printer.netlist.graph;
            let reported = if fails { graph.not(bit) } else { bit };
            condition = graph.both(condition, reported);
            fails.then_some(1)
        }
        other => hdl_core::ir::unhandled(other),
    };
    printer.flush();
    printer.body.extend(code.map(|code| Statement::Stop { code, locator }));
    (condition, printer.body)
}

struct Printer<'a> {
    netlist: &'a mut Netlist,
    body: Block,
    text: Vec<Fragment>,
    locator: Locator,
}

impl Printer<'_> {
    fn flush(&mut self) {
        if !self.text.is_empty() {
            self.body.push(Statement::Print { text: std::mem::take(&mut self.text), locator: self.locator });
        }
    }

    fn report(&mut self, check: Check, effect: &Effect) {
        let (noun, verb) = match check {
            Check::Assert => ("Assertion", " failed in "),
            Check::Assume => ("Assumption", " failed in "),
            Check::Cover => ("Cover", " reached in "),
        };
        let label = effect.name.into_iter().flat_map(|name| [" ", name.as_str()]);
        self.text.extend([noun].into_iter().chain(label).chain([verb]).map(Fragment::Text));
        self.text.push(Fragment::InstancePath);
        self.text.extend(effect.text.first().map(|_| Fragment::Text(": ")));
        self.pieces(&effect.text);
        if !matches!(self.text.last(), Some(Fragment::Text(text)) if text.ends_with('\n')) {
            self.text.push(Fragment::Text("\n"));
        }
    }

    fn pieces(&mut self, pieces: &[Piece]) {
        for &piece in pieces {
            let fragment = match piece {
                Piece::Text(text) => Fragment::Text(text.as_str()),
                Piece::InstancePath => Fragment::InstancePath,
                Piece::Time => Fragment::Time,
                Piece::Value { value, radix, columns } => self.value(self.netlist.node(value), radix, columns),
                other => hdl_core::ir::unhandled(other),
            };
            self.text.push(fragment);
        }
    }

    /// Simulators agree on a column count only in base 10. In the others, the width of the value sets it.
    fn value(&mut self, value: NodeId, radix: Radix, columns: Option<u32>) -> Fragment {
        let bits = match (radix, columns) {
            (Radix::Character, _) => {
                let padding = std::iter::repeat_n(" ", columns.unwrap_or(0).saturating_sub(1) as usize);
                self.text.extend(padding.map(Fragment::Text));
                8
            }
            (Radix::Text, _) | (_, Some(0 | 1)) => return Fragment::Value { value, radix, columns: Some(0) },
            (Radix::Binary, Some(columns)) => columns,
            (Radix::Hexadecimal, Some(columns)) => columns.saturating_mul(4),
            _ => return Fragment::Value { value, radix, columns },
        };
        let graph = &mut self.netlist.graph;
        let width = graph.width(value);
        let padded = if width > bits { graph.slice(value, 0, bits) } else { graph.extend(Sign::Unsigned, value, bits) };
        if width > bits && radix != Radix::Character {
            let excess = graph.slice(value, bits, width - bits);
            let overflows = graph.unary(UnaryOp::Any, excess, Type::BOOL);
            let text = vec![Fragment::Value { value: excess, radix, columns: Some(0) }];
            self.flush();
            let print = Statement::Print { text, locator: self.locator };
            self.body.extend(self.netlist.guarded(overflows, vec![print], self.locator));
        }
        Fragment::Value { value: padded, radix, columns: None }
    }
}
