//! A module in FIRRTL's terms, before anything is named or placed.

use cranelift_entity::PrimaryMap;
use hdl_core::ir::{Attached, EffectId, InstanceId, Locator, MemoryId, Name, Type};

use super::terms::{ComponentId, Op, TermId, Terms};

#[derive(Default)]
pub struct Body {
    pub terms: Terms,
    /// The ports come first.
    pub components: PrimaryMap<ComponentId, Component>,
    pub lines: Vec<Line>,
    /// Each with the reference that it is about.
    pub annotations: Vec<(TermId, Attached)>,
}

impl Body {
    /// `operands` are what the declaration reads.
    pub fn declare(
        &mut self,
        kind: Kind,
        name: Option<Name>,
        locator: Locator,
        operands: &[TermId],
        ty: Type,
    ) -> TermId {
        let term = self.terms.add(Op::Component(self.components.next_key()), operands, ty);
        self.components.push(Component { kind, name, locator, term, empty: Vec::new() });
        term
    }

    pub fn component(&self, term: TermId) -> Option<&Component> {
        if let Op::Component(id) = self.terms[term].op { Some(&self.components[id]) } else { None }
    }

    pub fn kind(&self, term: TermId) -> Option<Kind> {
        self.component(term).map(|component| component.kind)
    }
}

/// Something that is declared. No `when` guards the declaration of anything that is driven.
pub struct Component {
    pub kind: Kind,
    pub name: Option<Name>,
    pub locator: Locator,
    pub term: TermId,
    /// Its sinks that have no bits, which are invalidated where it is declared.
    pub empty: Vec<TermId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Input,
    Output,
    Wire,
    Node,
    Register,
    Instance(InstanceId),
    Memory(MemoryId),
}

pub struct Line {
    pub action: Action,
    pub operands: Vec<TermId>,
    pub locator: Locator,
}

pub enum Action {
    Connect,
    Invalidate,
    Attach,
    When,
    Else,
    End,
    /// Its operands are in FIRRTL's order, in which the format string stands before the last `arguments`.
    Effect {
        effect: EffectId,
        format: String,
        arguments: usize,
    },
    /// Only has its operand declared.
    Mention,
}
