//! The steps of a system, one after another, in a solver.

use std::fmt::Write;

use cranelift_entity::{PrimaryMap, SecondaryMap};
use hdl_core::ir::{Constant, Sign};

use super::solver::{Budget, Outcome, Solver};
use crate::spelling;
use crate::system::System;
use crate::terms::{Node, Sort, Term};

const DEEPEST_NESTING: u32 = 16;

/// The first step is any at all: the system's `initial` is for a question to name.
pub struct Unrolling<'a> {
    pub system: &'a System,
    solver: Solver,
    next: SecondaryMap<Term, Option<Term>>,
    representatives: PrimaryMap<Term, Term>,
    has_name: SecondaryMap<Term, bool>,
    pub steps: usize,
    literals: usize,
}

impl<'a> Unrolling<'a> {
    /// Each pair of `merged` states is taken for one.
    pub fn new(system: &'a System, merged: &[[Term; 2]], budget: Budget<'_>) -> Outcome<Self> {
        let mut solver = Solver::start(budget)?;
        let has_arrays = system.states.iter().any(|state| matches!(system.terms.sort(state.term), Sort::Array { .. }));
        let logic = if has_arrays { "QF_ABV" } else { "QF_BV" };
        _ = writeln!(
            solver.script,
            "(set-option :print-success false)\n(set-option :produce-models true)\n(set-logic {logic})"
        );
        let next = system.states.iter().map(|state| (state.term, Some(state.next))).collect();
        let representatives = system.terms.representatives(merged);
        Ok(Self {
            system,
            solver,
            next,
            has_name: named_terms(system, &representatives),
            representatives,
            steps: 0,
            literals: 0,
        })
    }

    fn spell(&self, term: Term, step: usize) -> String {
        let term = self.representatives[term];
        match self.system.terms.value(term) {
            Some(value) => format!("(_ bv{} {})", value.to_biguint(), self.system.terms.width(term)),
            None if self.has_name[term] => format!("t{}_{step}", term.as_u32()),
            None => self.operation(term, step),
        }
    }

    /// Adds a step, in which the constraints hold. Returns its number.
    pub fn extend(&mut self) -> usize {
        let (system, step) = (self.system, self.steps);
        for (term, node) in system.terms.iter().filter(|&(term, _)| self.has_name[term]) {
            let (name, sort) = (self.spell(term, step), spell_sort(system.terms.sort(term)));
            let value = match node {
                Node::Variable => self.next[term].filter(|_| step > 0).map(|next| self.spell(next, step - 1)),
                _ => Some(self.operation(term, step)),
            };
            // Not `define-fun`: for each of those, z3 goes through all that it depends on.
            _ = writeln!(self.solver.script, "(declare-fun {name} () {sort})");
            self.solver.script.extend(value.map(|value| format!("(assert (= {name} {value}))\n")));
        }
        system.constraints.iter().for_each(|&constraint| self.assert(constraint, step, true));
        self.steps += 1;
        step
    }

    fn operation(&self, term: Term, step: usize) -> String {
        let (terms, node) = (&self.system.terms, self.system.terms.node(term));
        let operands = Vec::from_iter(node.operands().map(|operand| self.spell(operand, step)));
        let all = operands.join(" ");
        match node {
            Node::Not(_) => format!("(bvnot {all})"),
            Node::Extend(sign, value) => {
                let kind = if sign == Sign::Signed { "sign" } else { "zero" };
                format!("((_ {kind}_extend {}) {all})", terms.width(term) - terms.width(value))
            }
            Node::Slice(_, low) => format!("((_ extract {} {low}) {all})", low + terms.width(term) - 1),
            Node::Concat(..) => format!("(concat {all})"),
            Node::Binary(op, ..) if op.is_comparison() => format!("(ite ({} {all}) #b1 #b0)", spelling::in_smt(op)),
            Node::Binary(op, ..) => format!("({} {all})", spelling::in_smt(op)),
            Node::Choice(..) => format!("(ite (= {} #b1) {} {})", operands[0], operands[1], operands[2]),
            Node::Read(..) => format!("(select {all})"),
            Node::Write(..) => format!("(store {all})"),
            Node::Constant(_) | Node::Variable => unreachable!("it is no operation"),
        }
    }

    fn formula(&self, condition: Term, step: usize, level: bool) -> String {
        format!("(= {} #b{})", self.spell(condition, step), u8::from(level))
    }

    /// From now on, `condition` has this level in that step.
    pub fn assert(&mut self, condition: Term, step: usize, level: bool) {
        let formula = self.formula(condition, step, level);
        _ = writeln!(self.solver.script, "(assert {formula})");
    }

    fn literal(&mut self, formula: &str) -> String {
        self.literals += 1;
        let name = format!("q{}", self.literals);
        _ = writeln!(self.solver.script, "(declare-fun {name} () Bool)\n(assert (=> {name} {formula}))");
        name
    }

    /// A literal that demands all of the conditions in that step.
    pub fn all(&mut self, conditions: impl IntoIterator<Item = Term>, step: usize) -> String {
        let formulas = String::from_iter(conditions.into_iter().map(|it| self.formula(it, step, true)));
        self.literal(&format!("(and true true {formulas})"))
    }

    /// A literal that demands this level of one of the conditions in that step.
    pub fn any(&mut self, conditions: impl IntoIterator<Item = Term>, step: usize, level: bool) -> String {
        let formulas = String::from_iter(conditions.into_iter().map(|it| self.formula(it, step, level)));
        self.literal(&format!("(or false false {formulas})"))
    }

    pub fn is_satisfiable(&mut self, literals: &[&str]) -> Outcome<bool> {
        self.solver.is_satisfiable(literals)
    }

    /// In the run that was just found.
    pub fn values(&mut self, terms: impl IntoIterator<Item = Term>, step: usize) -> Outcome<Vec<Constant>> {
        let names = Vec::from_iter(terms.into_iter().map(|term| self.spell(term, step)));
        self.solver.values(&names)
    }

    /// For each read, what its memory held in the first step at the address that it has in `step`.
    pub fn first_words(&mut self, step: usize) -> Outcome<Vec<Constant>> {
        let reads = self.system.origins.reads.iter();
        let words =
            reads.map(|read| format!("(select {} {})", self.spell(read.array, 0), self.spell(read.address, step)));
        let words = Vec::from_iter(words);
        self.solver.values(&words)
    }
}

/// A term that is used once is spelt out there, where the solver can simplify it. Names for the others keep the text
/// linear and shallow.
fn named_terms(system: &System, representatives: &PrimaryMap<Term, Term>) -> SecondaryMap<Term, bool> {
    let (mut uses, mut nesting) = (SecondaryMap::<Term, u32>::new(), SecondaryMap::<Term, u32>::new());
    let terms = || system.terms.iter().filter(|&(term, _)| representatives[term] == term);
    let operands = terms().flat_map(|(_, node)| node.operands());
    operands.chain(system.roots()).for_each(|term| uses[representatives[term]] += 1);
    let named = terms().filter(|(_, node)| !matches!(node, Node::Constant(_))).map(|(term, node)| {
        let depth = 1 + node.operands().map(|operand| nesting[representatives[operand]]).max().unwrap_or(0);
        let has_name = node == Node::Variable || uses[term] > 1 || depth >= DEEPEST_NESTING;
        nesting[term] = if has_name { 0 } else { depth };
        (term, has_name)
    });
    named.collect()
}

fn spell_sort(sort: Sort) -> String {
    match sort {
        Sort::Bits(width) => format!("(_ BitVec {width})"),
        Sort::Array { address, word } => format!("(Array (_ BitVec {address}) (_ BitVec {word}))"),
    }
}
