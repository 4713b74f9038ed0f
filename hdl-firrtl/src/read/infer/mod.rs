//! Fills in the widths and the kinds of reset that the text leaves open.
//!
//! Modules are searched side by side for what bears on an open leaf, and the few constraints found are solved together.
//! Whatever is ill typed is passed over here: conversion reports it.

mod constraints;
mod gather;
mod resets;
mod widths;

use hdl_compiler::parallel;
use hdl_core::ir::{MAX_WIDTH, Type};

use self::constraints::Constraints;
use self::resets::ResetKind;
use self::widths::Width;
use super::limits::Budget;
use super::mistake::{Mistake, Mistakes, spelling};
use super::syntax::{Body, DeclarationKind, Interface, Open, Typed};

/// What was inferred for each slot of each module.
pub(super) struct Solution {
    first_slots: Vec<u32>,
    widths: Vec<Width>,
    resets: Vec<ResetKind>,
}

pub(super) fn infer(interfaces: &[Interface], bodies: &[Body], budget: &Budget) -> Solution {
    let mut slots = 0;
    let first_slots = Vec::from_iter(bodies.iter().map(|body| {
        slots += body.slots;
        slots - body.slots
    }));
    let circuit = gather::Circuit { interfaces, bodies, first_slots: &first_slots, budget };
    let found = parallel::map(0..bodies.len(), |module| gather::gather(&circuit, module));
    let constraints = Constraints::join(found);
    Solution { widths: widths::solve(slots, &constraints), resets: resets::solve(slots, &constraints), first_slots }
}

impl Solution {
    pub(super) fn complete(&self, module: usize, typed: &Typed, hides_probes: bool) -> Type {
        let mut slots = typed.first_slot..;
        typed.shape.complete(hides_probes, &mut |open| self.leaf(module, slots.next().unwrap_or_default(), open))
    }

    pub(super) fn leaf(&self, module: usize, slot: u32, open: Open) -> Type {
        let slot = (self.first_slots[module] + slot) as usize;
        let width = match self.widths[slot] {
            Width::Bits(width) => width.min(MAX_WIDTH),
            Width::Undriven | Width::Endless => 1,
        };
        match open {
            Open::UInt => Type::uint(width),
            Open::SInt => Type::sint(width),
            Open::Analog => Type::analog(width),
            Open::Reset if self.resets[slot].asynchronous.is_some() => Type::ASYNC_RESET,
            Open::Reset => Type::BOOL,
        }
    }

    /// What could not be inferred in a module.
    pub(super) fn mistakes(&self, text: &str, module: usize, interface: &Interface, body: &Body) -> Mistakes {
        let ports = interface.ports.iter().map(|port| (port.at, &port.typed));
        let declarations = body.declarations.iter().filter_map(|declaration| match declaration.kind {
            DeclarationKind::Wire(ty) | DeclarationKind::Register(ty) => {
                Some((declaration.at, &body.types[ty as usize]))
            }
            DeclarationKind::Memory(memory) => Some((declaration.at, &body.memories[memory as usize].data)),
            _ => None,
        });
        let mut mistakes = Mistakes::default();
        for (at, typed) in ports.chain(declarations) {
            let mut slot = (self.first_slots[module] + typed.first_slot) as usize;
            typed.shape.for_each_open(&mut Vec::new(), &mut |path, open| {
                let name = || spelling(text, at) + &String::from_iter(path.iter().map(|field| format!(".{field}")));
                let width = |why| Mistake::new(at, format!("cannot infer the width of `{}`: {why}", name()));
                match (open, self.widths[slot], self.resets[slot]) {
                    (
                        Open::Reset,
                        _,
                        ResetKind { synchronous: Some(one), asynchronous: Some(other), is_first: true },
                    ) => {
                        let message = format!("the reset `{}` is both synchronous and asynchronous", name());
                        mistakes
                            .push(Mistake::new(at, message).related(one, "synchronous").related(other, "asynchronous"));
                    }
                    (Open::Reset, ..) | (_, Width::Bits(..=MAX_WIDTH), _) => {}
                    (_, Width::Undriven, _) => mistakes.push(width("nothing drives it").help("give it a width")),
                    (_, Width::Endless, _) => {
                        mistakes.push(width("it must be wider than itself").help("give it a width"));
                    }
                    (_, Width::Bits(_), _) => mistakes.push(width(&format!("it is too wide, above {MAX_WIDTH} bits"))),
                }
                slot += 1;
            });
        }
        mistakes
    }
}
