//! The tree of `when` and `else` blocks, and the conditions under which they are in force.

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use hdl_core::ir::{ExprId, Exprs, Locator};

use crate::passes::build;

/// Blocks are numbered as they open, so those inside one follow it without a gap.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ScopeId(u32);
entity_impl!(ScopeId);

/// The whole body.
pub(super) const BODY: ScopeId = ScopeId(0);

/// What the two blocks of a `when` share.
#[derive(Clone, Copy)]
pub(super) struct When {
    pub condition: ExprId,
    pub locator: Locator,
    /// Whether it stands where its first connection does, as for an element that a signal chooses.
    pub is_implicit: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Scope {
    pub when: When,
    pub is_else: bool,
    /// The other block of the same `when`. Every `when` has both.
    pub sibling: ScopeId,
    pub parent: ScopeId,
    pub depth: u32,
    /// An ancestor at a skew-binary distance, which makes any climb logarithmic.
    jump: ScopeId,
    /// The first block after it that is not inside it.
    end: u32,
}

pub(super) struct Scopes {
    scopes: PrimaryMap<ScopeId, Scope>,
    /// Whether a block is in force, given that the body is.
    from_body: SecondaryMap<ScopeId, Option<ExprId>>,
    /// Whether a block is in force, given that its `jump` is.
    from_jump: SecondaryMap<ScopeId, Option<ExprId>>,
}

impl std::ops::Index<ScopeId> for Scopes {
    type Output = Scope;

    fn index(&self, id: ScopeId) -> &Scope {
        &self.scopes[id]
    }
}

impl Scopes {
    pub(super) fn new() -> Self {
        // Nothing asks for the condition of the body.
        let when = When { condition: ExprId::from_u32(0), locator: Locator::UNKNOWN, is_implicit: false };
        let body = Scope { when, is_else: false, sibling: BODY, parent: BODY, depth: 0, jump: BODY, end: u32::MAX };
        Self { scopes: [body].into_iter().collect(), from_body: SecondaryMap::new(), from_jump: SecondaryMap::new() }
    }

    pub(super) fn open(&mut self, parent: ScopeId, when: When) -> ScopeId {
        let (above, far) = (self[parent], self[self[parent].jump]);
        let jump = if above.depth - far.depth == far.depth - self[far.jump].depth { far.jump } else { parent };
        let depth = above.depth + 1;
        self.scopes.push(Scope { when, is_else: false, sibling: BODY, parent, depth, jump, end: u32::MAX })
    }

    /// Closes the first block of a `when` and opens the second.
    pub(super) fn turn(&mut self, then: ScopeId) -> ScopeId {
        let otherwise = self.scopes.push(Scope { is_else: true, sibling: then, ..self[then] });
        (self.scopes[then].sibling, self.scopes[then].end) = (otherwise, otherwise.0);
        otherwise
    }

    /// Closes a `when`, and returns the block around it.
    pub(super) fn close(&mut self, scope: ScopeId) -> ScopeId {
        let otherwise = if self[scope].is_else { scope } else { self.turn(scope) };
        self.scopes[otherwise].end = self.scopes.len() as u32;
        self[scope].parent
    }

    /// Whether `inner` is `outer` or lies in it.
    pub(super) fn contains(&self, outer: ScopeId, inner: ScopeId) -> bool {
        (outer.0..self[outer].end).contains(&inner.0)
    }

    /// The outermost block around `scope` that `accept`s, given that all between them do too.
    pub(super) fn climb(&self, mut scope: ScopeId, accept: impl Fn(ScopeId) -> bool) -> ScopeId {
        while let Some(next) = [self[scope].jump, self[scope].parent].into_iter().find(|&up| up != scope && accept(up))
        {
            scope = next;
        }
        scope
    }

    /// Whether `scope` is in force; `None` for the body.
    pub(super) fn condition(&mut self, exprs: &mut Exprs, scope: ScopeId) -> Option<ExprId> {
        let outward = std::iter::successors(Some(scope), |&inner| Some(self[inner].parent));
        let unknown: Vec<_> = outward.take_while(|&outer| outer != BODY && self.from_body[outer].is_none()).collect();
        for inner in unknown.into_iter().rev() {
            let own = self.own_condition(exprs, inner);
            let outer = self.from_body[self[inner].parent];
            self.from_body[inner] = Some(outer.map_or(own, |outer| build::and(exprs, outer, own)));
        }
        self.from_body[scope]
    }

    /// Whether `inner` is in force, given that `outer`, which lies around it, is.
    pub(super) fn condition_within(&mut self, exprs: &mut Exprs, mut inner: ScopeId, outer: ScopeId) -> ExprId {
        let mut terms = Vec::new();
        while inner != outer {
            let Scope { jump, parent, .. } = self[inner];
            let can_jump = self[jump].depth >= self[outer].depth;
            terms.push(if can_jump { self.jump_condition(exprs, inner) } else { self.own_condition(exprs, inner) });
            inner = if can_jump { jump } else { parent };
        }
        terms.into_iter().rev().reduce(|above, term| build::and(exprs, above, term)).expect("the blocks differ")
    }

    /// Each recursion halves the distance.
    fn jump_condition(&mut self, exprs: &mut Exprs, scope: ScopeId) -> ExprId {
        if let Some(known) = self.from_jump[scope] {
            return known;
        }
        let Scope { jump, parent, .. } = self[scope];
        let mut condition = self.own_condition(exprs, scope);
        if jump != parent {
            let (far, near) = (self.jump_condition(exprs, self[parent].jump), self.jump_condition(exprs, parent));
            let above = build::and(exprs, far, near);
            condition = build::and(exprs, above, condition);
        }
        self.from_jump[scope] = Some(condition);
        condition
    }

    fn own_condition(&self, exprs: &mut Exprs, scope: ScopeId) -> ExprId {
        let Scope { when, is_else, .. } = self[scope];
        if is_else { build::not(exprs, when.condition) } else { when.condition }
    }
}
