//! A module, statement by statement.

use hdl_core::ir::{Exprs, Module, Statement};

use super::super::mistake::Mistakes;
use super::super::syntax::{Body, StatementKind};
use super::converter::{Circuit, Converter, Tables};
use super::invalid_resets;
use super::value::Value;

pub fn convert(circuit: &Circuit<'_>, number: usize, body: &Body) -> (Module, Mistakes) {
    let interface = &circuit.interfaces[number];
    let (at, locator) = (interface.at, interface.locator);
    let mut module = Module::new(interface.name, locator);
    (module.public, module.external) = (interface.is_public, interface.external.clone());
    module.exprs = Exprs::with_capacity(body.steps.len() / 3);
    let tables = Tables {
        declared: vec![None; body.declarations.len()],
        literals: vec![None; body.literals.len()],
        accessors: vec![None; body.accessors.len()],
        ..Tables::default()
    };
    let mistakes = Mistakes::default();
    let mut converter = Converter { circuit, number, body, module, tables, mistakes, at, locator, open_whens: 0 };
    converter.ports(interface);

    let mut stack = Vec::new();
    for (statement, steps) in body.statements().take_while(|_| !circuit.budget.is_spent()) {
        (converter.at, converter.locator) = (statement.at, statement.locator);
        stack.clear();
        // The positions on the stack of what could not be worked out.
        let mut broken = Vec::new();
        for step in steps {
            let first = stack.len() - body.operand_count(step.kind);
            let is_sound = broken.last().is_none_or(|&position| position < first);
            let result = if is_sound { converter.step(*step, &stack[first..]) } else { None };
            stack.truncate(first);
            broken.truncate(broken.partition_point(|&position| position < first));
            broken.extend(result.is_none().then_some(first));
            stack.push(result.unwrap_or(Value::nothing(step.at)));
        }
        if broken.is_empty() {
            converter.statement(statement.kind, &stack);
        }
    }
    let Converter { mut module, tables, mistakes, .. } = converter;
    module.body.extend(tables.definitions);
    if !mistakes.has_errors() && !circuit.budget.is_spent() {
        invalid_resets::remove(&mut module, &tables.resets);
    }
    (module, mistakes)
}

impl<'a> Converter<'a> {
    fn statement(&mut self, kind: StatementKind, operands: &[Value<'a>]) -> Option<()> {
        match kind {
            StatementKind::Declare(number) => self.declare(number, operands)?,
            StatementKind::Clock(register) => self.clock_register(register, operands)?,
            StatementKind::Connect { is_partial, whole } => {
                self.connect(operands[0], operands[1], is_partial)?;
                whole.into_iter().for_each(|declaration| self.enable_reads_at(declaration));
            }
            StatementKind::Invalidate => self.invalidate(operands[0])?,
            StatementKind::Define => self.define(operands[0], operands[1])?,
            StatementKind::Attach => self.attach(operands)?,
            StatementKind::When => {
                let condition = self.bit(operands[0], "the condition of a `when`")?;
                self.module.body.push(Statement::When { condition, locator: self.locator });
                self.open_whens += 1;
            }
            StatementKind::Else => self.module.body.push(Statement::Else),
            StatementKind::End => {
                self.module.body.push(Statement::End);
                self.open_whens = self.open_whens.saturating_sub(1);
            }
            StatementKind::Effect(number) => self.effect_statement(&self.body.effects[number as usize], operands)?,
            StatementKind::Discard => {}
        }
        Some(())
    }
}
