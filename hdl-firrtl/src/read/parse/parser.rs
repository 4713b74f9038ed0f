//! The state of the parser within a module: the names in scope, and the body so far.

use std::collections::hash_map::Entry;

use hdl_core::ir::{Locator, Name};
use rustc_hash::FxHashMap;

use super::super::mistake::{Mistake, Mistakes, Offset, shortened};
use super::super::syntax::{Body, Declaration, DeclarationKind, Statement, StatementKind, Step, StepKind, Typed};
use super::super::temporaries::Temporaries;
use super::super::text::Lines;
use super::cursor::{Cursor, Parsed};
use super::lexer::Kind;
use super::locator;
use super::outline::Outline;
use super::types::{Measured, Types};

/// What all modules share.
pub struct Context<'a> {
    pub outline: &'a Outline<'a>,
    pub temporaries: &'a Temporaries<'a>,
    /// Set if every locator is to hold the statement's own place as well.
    pub lines: Option<&'a Lines<'a>>,
}

/// What one thread remembers from module to module, to stay away from the global interners.
#[derive(Default)]
pub struct Caches<'t> {
    pub types: Types<'t>,
    locators: FxHashMap<&'t str, Locator>,
    last_locator: (&'t str, Locator),
}

pub struct Parser<'a, 't> {
    pub cursor: Cursor<'t>,
    pub context: &'a Context<'t>,
    pub caches: &'a mut Caches<'t>,
    pub body: Body,
    pub mistakes: Mistakes,
    pub literals: FxHashMap<&'t str, u32>,
    names: FxHashMap<&'t str, u32>,
    is_in_scope: Vec<bool>,
    /// The declarations in scope that end with their block, in order.
    pub scoped: Vec<u32>,
}

impl<'a, 't> Parser<'a, 't> {
    pub fn new(cursor: Cursor<'t>, context: &'a Context<'t>, caches: &'a mut Caches<'t>) -> Self {
        let (body, mistakes, literals, names, is_in_scope, scoped) = Default::default();
        Self { cursor, context, caches, body, mistakes, literals, names, is_in_scope, scoped }
    }

    /// Reads any number of locators.
    pub fn locators(&mut self) -> Locator {
        let mut first = Locator::UNKNOWN;
        let mut positions = Vec::new();
        while self.cursor.token.kind == Kind::Locator {
            let (text, caches) = (self.cursor.advance(), &mut *self.caches);
            if caches.last_locator.0 != text {
                caches.last_locator = (text, *caches.locators.entry(text).or_insert_with(|| locator::parse(text)));
            }
            if first.is_known() {
                positions.extend(caches.last_locator.1.positions());
            }
            first = first.or(caches.last_locator.1);
        }
        if positions.is_empty() { first } else { first.merge(positions.into_iter().collect()) }
    }

    /// Reads the locators of what starts at `at`.
    pub fn locator_of(&mut self, at: Offset) -> Locator {
        let locator = self.locators();
        self.context.lines.map_or(locator, |lines| locator.merge(lines.locator(at)))
    }

    pub fn step(&mut self, kind: StepKind, at: Offset) {
        self.body.steps.push(Step { kind, at });
    }

    pub fn push(&mut self, kind: StatementKind, at: Offset, locator: Locator) {
        self.body.statements.push(Statement { kind, at, locator, steps_end: self.body.steps.len() as u32 });
    }

    /// Reads the locators that end a statement, and adds the statement.
    pub fn finish(&mut self, kind: StatementKind, at: Offset) {
        let locator = self.locator_of(at);
        self.push(kind, at, locator);
    }

    pub fn ty(&mut self) -> Parsed<Typed> {
        let ty = self.caches.types.parse(&mut self.cursor, &self.context.outline.aliases)?;
        Ok(self.give_slots(ty))
    }

    pub fn give_slots(&mut self, ty: Measured) -> Typed {
        let first_slot = self.body.slots;
        self.body.slots = first_slot.saturating_add(ty.slots);
        self.body.leaves += ty.leaves;
        Typed { shape: ty.shape, first_slot }
    }

    pub fn declare(&mut self, name: &'t str, at: Offset, kind: DeclarationKind) -> u32 {
        let number = self.body.declarations.len() as u32;
        match self.names.entry(name) {
            Entry::Vacant(entry) => _ = entry.insert(number),
            Entry::Occupied(mut entry) => {
                let first = self.body.declarations[entry.insert(number) as usize].at;
                let message = format!("`{}` is declared twice in this module", shortened(name));
                self.mistakes.push(Mistake::new(at, message).related(first, "first here"));
            }
        }
        let is_node = matches!(kind, DeclarationKind::Node);
        let is_temporary = (is_node || matches!(kind, DeclarationKind::Wire(_))) && self.context.temporaries.has(name);
        let name = (!is_temporary).then(|| Name::new(name));
        self.body.declarations.push(Declaration { name, at, kind, driven_at: is_node.then_some(at) });
        self.is_in_scope.push(true);
        // Chisel declares the port of a conditional read inside the `when`, and uses it outside.
        if !matches!(kind, DeclarationKind::Accessor(_)) {
            self.scoped.push(number);
        }
        number
    }

    /// Ends the scope of all but the first `count` of [`Self::scoped`].
    pub fn end_scope(&mut self, count: usize) {
        self.scoped.drain(count..).for_each(|number| self.is_in_scope[number as usize] = false);
    }

    pub fn resolve(&mut self, name: &str, at: Offset) -> Option<u32> {
        let mistake = match self.names.get(name) {
            Some(&number) if self.is_in_scope[number as usize] => return Some(number),
            Some(&number) => Mistake::new(at, format!("`{}` is used outside its block", shortened(name)))
                .related(self.body.declarations[number as usize].at, "declared here"),
            None => Mistake::new(at, format!("`{}` is not declared", shortened(name))),
        };
        self.mistakes.push(mistake);
        None
    }
}
