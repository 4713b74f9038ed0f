//! Folds the connections to one sink, in the order written, into a tree of multiplexers.

use hdl_core::ir::{Branch, ExprId, ExprKind, Locator, Module, Type};

use super::scopes::{ScopeId, Scopes};

/// A connection under more `when`s than this, none of which has another connection to its sink, gets one multiplexer
/// for them all. Otherwise a chain of `else if` with a sink for each arm would be quadratic.
const DEEPEST_PLAIN_NESTING: u32 = 64;

/// What a sink has been given so far.
#[derive(Clone, Copy)]
pub(super) struct Driver {
    /// `None` if any value will do.
    pub value: Option<ExprId>,
    /// The connection that gave the value, if one alone did.
    pub locator: Locator,
    pub gap: Option<Gap>,
}

/// Where nothing drives a sink.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gap {
    Everywhere,
    In(ScopeId),
}

/// A block that has a connection to the sink, or whose sibling has.
#[derive(Clone, Copy)]
struct Frame {
    scope: ScopeId,
    driver: Driver,
    /// In an `else` block: what the block before it ended with, if it touched the sink.
    sibling: Option<Driver>,
}

/// Blocks are closed only when a connection outside them arrives, so a `when` costs nothing for a sink it leaves alone.
pub(super) struct LastConnect<'a> {
    pub module: &'a mut Module,
    pub scopes: &'a mut Scopes,
    /// Each lies inside the one before. The first is the block that counts as unconditional.
    frames: Vec<Frame>,
    ty: Type,
}

impl<'a> LastConnect<'a> {
    pub(super) fn new(module: &'a mut Module, scopes: &'a mut Scopes) -> Self {
        Self { module, scopes, frames: Vec::new(), ty: Type::BOOL }
    }

    /// Begins a sink that was declared in `scope`.
    pub(super) fn start(&mut self, scope: ScopeId, ty: Type, driver: Driver) {
        self.frames.clear();
        self.frames.push(Frame { scope, driver, sibling: None });
        self.ty = ty;
    }

    /// Returns whether the connection is unconditional.
    pub(super) fn connect(&mut self, scope: ScopeId, driver: Driver) -> bool {
        self.close_until(scope);
        if !self.scopes.contains(self.frames[0].scope, scope) {
            // The sink has outlived the block that declared it.
            let left = self.scopes.climb(self.frames[0].scope, |outer| !self.scopes.contains(outer, scope));
            self.frames[0].scope = self.scopes[left].parent;
        }
        self.set(scope, driver);
        self.frames.len() == 1
    }

    pub(super) fn finish(&mut self) -> Driver {
        self.close_until(self.frames[0].scope);
        self.frames[0].driver
    }

    fn set(&mut self, scope: ScopeId, driver: Driver) {
        match self.frames.last_mut() {
            Some(top) if top.scope == scope => top.driver = driver,
            _ => self.frames.push(Frame { scope, driver, sibling: None }),
        }
    }

    /// Closes the blocks that do not contain `next`.
    fn close_until(&mut self, next: ScopeId) {
        while let [.., below, top] = self.frames[..]
            && !self.scopes.contains(top.scope, next)
        {
            self.frames.pop();
            let scope = self.scopes[top.scope];
            if !scope.is_else && self.scopes.contains(scope.sibling, next) {
                self.frames.push(Frame { scope: scope.sibling, driver: below.driver, sibling: Some(top.driver) });
            } else if let Some(outer) = self.distant_block(top, below.scope, next) {
                let condition = self.scopes.condition_within(&mut self.module.exprs, top.scope, outer);
                let arms = [(top.driver, top.scope), (below.driver, scope.sibling)];
                let driver = self.choose(condition, scope.when.locator, arms);
                self.set(outer, driver);
            } else {
                let mut arms = [(top.driver, top.scope), (top.sibling.unwrap_or(below.driver), scope.sibling)];
                if scope.is_else {
                    arms.reverse();
                }
                let driver = self.choose(scope.when.condition, scope.when.locator, arms);
                self.set(scope.parent, driver);
            }
        }
    }

    /// The outermost block that closes with `top` and has no other connection, if it is far enough to skip to.
    fn distant_block(&self, top: Frame, below: ScopeId, next: ScopeId) -> Option<ScopeId> {
        let scopes = &*self.scopes;
        let is_far = |outer: ScopeId| scopes[top.scope].depth - scopes[outer].depth > DEEPEST_PLAIN_NESTING;
        let closes = |outer: ScopeId| scopes[outer].depth > scopes[below].depth && !scopes.contains(outer, next);
        (top.sibling.is_none() && is_far(below)).then(|| scopes.climb(top.scope, closes)).filter(|&outer| is_far(outer))
    }

    fn choose(&mut self, condition: ExprId, locator: Locator, arms: [(Driver, ScopeId); 2]) -> Driver {
        let gap = arms.iter().find_map(|&(arm, scope)| match arm.gap? {
            Gap::Everywhere => Some(Gap::In(scope)),
            inner => Some(inner),
        });
        let [(high, _), (low, _)] = arms;
        match (high.value, low.value) {
            // The side that is never chosen must not close a combinational loop.
            (Some(_), Some(_)) if let Some(bit) = self.module.exprs.constant(condition) => {
                Driver { gap, ..if bit.bit(0) { high } else { low } }
            }
            (Some(then), Some(otherwise)) => {
                let branch = Branch { condition: locator, then: high.locator, otherwise: low.locator };
                let branch = Some(self.module.branches.push(branch));
                let mux = self.module.exprs.push(ExprKind::Mux { condition, then, otherwise, branch }, self.ty);
                Driver { value: Some(mux), locator: Locator::UNKNOWN, gap }
            }
            (Some(_), None) => Driver { gap, ..high },
            (None, _) => Driver { gap, ..low },
        }
    }
}
