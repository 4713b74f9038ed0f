//! A transition system in BTOR2, for other model checkers.

use std::fmt::{Arguments, Write};

use cranelift_entity::SecondaryMap;
use hdl_core::ir::Constant;
use hdl_core::report::Result;
use hdl_sim::flat::Hierarchy;
use rustc_hash::FxHashMap;

use crate::design::Design;
use crate::encode::{Purpose, encode};
use crate::options::ProofOptions;
use crate::spelling;
use crate::system::System;
use crate::terms::{Node, Sort, Term};

/// The design's assertions as `bad`, and its assumptions and its first reset as `constraint`.
pub fn btor2(design: Design, with_locators: bool) -> Result<String> {
    let system = encode(&Hierarchy::new(design.circuit)?, design.resets, Purpose::Export, &ProofOptions::default())?;
    let mut writer = Writer::default();
    writer.terms(&system);
    for state in &system.states {
        let (sort, [state, next]) = (writer.sort(system.terms.sort(state.term)), [state.term, state.next]);
        let [state, next] = [state, next].map(|term| writer.ids[term]);
        writer.line(format_args!("next {sort} {state} {next}"));
    }
    writer.initial(&system.initial);
    system.constraints.iter().for_each(|&constraint| writer.role("constraint", constraint, ""));
    for failure in &system.failures {
        let source = format!(" ; {}", failure.locator).replace(char::is_control, " ");
        writer.role("bad", failure.happens, if with_locators && failure.locator.is_known() { &source } else { "" });
    }
    system.outputs.iter().for_each(|(name, output)| writer.role("output", *output, &symbol(name)));
    Ok(writer.text)
}

#[derive(Default)]
struct Writer {
    text: String,
    lines: usize,
    ids: SecondaryMap<Term, usize>,
    sorts: FxHashMap<Sort, usize>,
}

impl Writer {
    /// Returns its id.
    fn line(&mut self, line: Arguments<'_>) -> usize {
        self.lines += 1;
        _ = writeln!(self.text, "{} {line}", self.lines);
        self.lines
    }

    fn role(&mut self, keyword: &str, term: Term, rest: &str) {
        let id = self.ids[term];
        self.line(format_args!("{keyword} {id}{rest}"));
    }

    fn sort(&mut self, sort: Sort) -> usize {
        if let Some(&id) = self.sorts.get(&sort) {
            return id;
        }
        let id = match sort {
            Sort::Bits(width) => self.line(format_args!("sort bitvec {width}")),
            Sort::Array { address, word } => {
                let [address, word] = [address, word].map(|width| self.sort(Sort::Bits(width)));
                self.line(format_args!("sort array {address} {word}"))
            }
        };
        self.sorts.insert(sort, id);
        id
    }

    fn terms(&mut self, System { terms, inputs, states, .. }: &System) {
        let inputs = inputs.iter().map(|(name, term)| (*term, ("input", name)));
        let variables = FxHashMap::from_iter(inputs.chain(states.iter().map(|it| (it.term, ("state", &it.name)))));
        for (term, node) in terms.iter() {
            let (sort, width) = (self.sort(terms.sort(term)), terms.width(term));
            let (keyword, rest): (String, _) = match node {
                Node::Constant(value) => ("const".into(), bits(value, width)),
                Node::Variable => (variables[&term].0.into(), symbol(variables[&term].1)),
                Node::Not(_) => ("not".into(), String::new()),
                Node::Extend(sign, value) => {
                    (format!("{}ext", spelling::letter(sign)), format!(" {}", width - terms.width(value)))
                }
                Node::Slice(_, low) => ("slice".into(), format!(" {} {low}", low + width - 1)),
                Node::Concat(..) => ("concat".into(), String::new()),
                Node::Binary(op, ..) => (spelling::in_btor2(op), String::new()),
                Node::Choice(..) => ("ite".into(), String::new()),
                Node::Read(..) => ("read".into(), String::new()),
                Node::Write(..) => ("write".into(), String::new()),
            };
            let operands = String::from_iter(node.operands().map(|operand| format!(" {}", self.ids[operand])));
            self.ids[term] = self.line(format_args!("{keyword} {sort}{operands}{rest}"));
        }
    }

    /// `init` cannot leave part of an array open, so these are constraints, under a state that is high just once.
    fn initial(&mut self, conditions: &[Term]) {
        if conditions.is_empty() {
            return;
        }
        let bit = self.sort(Sort::Bits(1));
        let [low, high] = ["zero", "one"].map(|constant| self.line(format_args!("{constant} {bit}")));
        let is_first = self.line(format_args!("state {bit} step$first"));
        self.line(format_args!("init {bit} {is_first} {high}"));
        self.line(format_args!("next {bit} {is_first} {low}"));
        for &condition in conditions {
            let condition = self.ids[condition];
            let holds = self.line(format_args!("implies {bit} {is_first} {condition}"));
            self.line(format_args!("constraint {holds}"));
        }
    }
}

/// In binary, since not every reader takes a wide constant in another base.
fn bits(value: Constant, width: u32) -> String {
    [' '].into_iter().chain((0..width).rev().map(|bit| if value.bit(bit) { '1' } else { '0' })).collect()
}

fn symbol(name: &str) -> String {
    format!(" {}", name.replace(|it: char| !it.is_ascii_graphic() || it == ';', "_"))
}
