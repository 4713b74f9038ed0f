//! A module while it is being built.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::clocking::{Clocking, PortStyle, Style};
use super::links::{Fork, Link, Plan};
use super::names::{Entity, Names};
use super::pending::Pending;
use super::raw::{Origin, Owner, Raw};
use super::tree::Tree;
use crate::ir::{
    Attached, Branch, BranchId, Constant, Expr, ExprId, ExprKind, ExprList, InstanceId, Locator, MemoryId, Module,
    Name, Pad, Signal, SignalId, SignalKind, Statement, Type, TypeKind, UnaryOp,
};

pub(super) enum Step {
    Statement(Statement),
    /// Stands for the statements of this link.
    Link(usize),
}

/// The ports that a module gets only if it needs them.
#[derive(Clone, Copy)]
pub(super) enum Implicit {
    Clock,
    Reset,
}

/// One call of a memory's `write`.
pub(super) struct Write {
    /// The width of each part of the word, from bit 0 up, and whether it is written.
    pub parts: Vec<(u32, ExprId)>,
    /// For all but a port's first: whether it is in force.
    pub overrides: Option<ExprId>,
}

pub(super) struct Frame {
    pub owner: Owner,
    pub module: Module,
    /// Where the module is instantiated.
    pub instantiated_at: Option<Locator>,
    /// Statements that no `if` guards, wherever they were made. They go before the body.
    pub preamble: Vec<Statement>,
    pub body: Vec<Step>,
    /// The open `When`s, the innermost last.
    pub forks: Vec<Fork>,
    fork_count: usize,
    pub links: Vec<Link>,
    pub driven: FxHashSet<ExprId>,
    pub names: Names,
    /// Computed values with an annotation, each of which becomes a node.
    pub annotated: Vec<(ExprId, Attached)>,
    pub pendings: Vec<Pending>,
    /// The writes to each port of each memory.
    pub writes: BTreeMap<(MemoryId, usize), Vec<Write>>,
    /// The driver and the reader of each `Analog` signal that has one.
    pub pads: FxHashMap<(ExprId, Pad), InstanceId>,
    /// The clock and the reset, once there are any.
    pub domain: [Option<SignalId>; 2],
    pub clocking: Clocking,
    pub port_style: PortStyle,
    known: FxHashMap<Expr, ExprId>,
    known_lists: FxHashMap<Vec<ExprId>, ExprList>,
    known_branches: FxHashMap<Locator, BranchId>,
}

impl Frame {
    pub fn new(owner: Owner, module: Module) -> Self {
        Self {
            owner,
            module,
            instantiated_at: None,
            preamble: Vec::new(),
            body: Vec::new(),
            forks: Vec::new(),
            fork_count: 0,
            links: Vec::new(),
            driven: FxHashSet::default(),
            names: Names::default(),
            annotated: Vec::new(),
            pendings: Vec::new(),
            writes: BTreeMap::new(),
            pads: FxHashMap::default(),
            domain: [None; 2],
            clocking: Clocking::default(),
            port_style: PortStyle::default(),
            known: FxHashMap::default(),
            known_lists: FxHashMap::default(),
            known_branches: FxHashMap::default(),
        }
    }

    /// Equal expressions share an id, so a handle's identity is that of what it computes.
    pub fn expr(&mut self, kind: ExprKind, ty: Type) -> ExprId {
        *self.known.entry(Expr { kind, ty }).or_insert_with(|| self.module.exprs.push(kind, ty))
    }

    pub fn list(&mut self, operands: Vec<ExprId>) -> ExprList {
        *self
            .known_lists
            .entry(operands)
            .or_insert_with_key(|operands| self.module.exprs.list(operands.iter().copied()))
    }

    pub fn branch(&mut self, condition: Locator) -> BranchId {
        let branch = Branch { condition, ..Branch::default() };
        *self.known_branches.entry(condition).or_insert_with(|| self.module.branches.push(branch))
    }

    pub fn slice(&mut self, value: ExprId, low: u32, width: u32) -> ExprId {
        match self.module.exprs[value].kind {
            _ if width == self.module.exprs.width(value) => value,
            ExprKind::Slice { value, low: base } => {
                self.expr(ExprKind::Slice { value, low: base + low }, Type::uint(width))
            }
            _ => self.expr(ExprKind::Slice { value, low }, Type::uint(width)),
        }
    }

    pub fn raw(&self, expr: ExprId, ty: Type) -> Raw {
        Raw { ty, origin: Origin::Expr(self.owner, expr) }
    }

    /// The expression of a constant, or of a signal of this module.
    pub fn operand(&mut self, value: Raw) -> Option<ExprId> {
        match value.origin {
            Origin::Expr(owner, expr) => {
                let fits = self.module.exprs.get(expr).is_some_and(|expr| expr.ty.width() == value.width());
                (owner == self.owner && fits).then_some(expr)
            }
            _ => Some(self.expr(ExprKind::Constant(value.bits()?), value.ty)),
        }
    }

    pub fn read(&mut self, signal: SignalId) -> ExprId {
        self.expr(ExprKind::Signal(signal), self.module.signals[signal].ty)
    }

    /// A handle for each leaf of a signal.
    pub fn tree(&mut self, signal: SignalId) -> Tree {
        let whole = self.read(signal);
        self.members(whole)
    }

    fn members(&mut self, whole: ExprId) -> Tree {
        let ty = self.module.exprs[whole].ty;
        let members = (0..).map_while(|index| {
            let member = self.expr(ExprKind::Member(whole, index), ty.member(index)?.0);
            Some(self.members(member))
        });
        match ty.kind() {
            TypeKind::Vector(..) => Tree::Vector(members.collect()),
            TypeKind::Bundle(_) => Tree::Bundle(&[], members.collect()),
            _ => Tree::Leaf(self.raw(whole, ty)),
        }
    }

    /// The signal that `expr` is, or is a member of, and the kind of that member.
    pub fn root(&self, mut expr: ExprId) -> Option<(SignalId, SignalKind)> {
        let mut flipped = false;
        loop {
            match self.module.exprs[expr].kind {
                ExprKind::Member(whole, index) => {
                    if let TypeKind::Bundle(bundle) = self.module.exprs[whole].ty.kind() {
                        flipped ^= bundle.fields[index as usize].flipped;
                    }
                    expr = whole;
                }
                ExprKind::Signal(signal) => {
                    let kind = self.module.signals[signal].kind;
                    return Some((signal, if flipped { kind.flipped() } else { kind }));
                }
                _ => return None,
            }
        }
    }

    /// The way the source spells `expr`, if it has a name: `fifo.enq.valid`, `lanes[0]`.
    pub fn path(&self, expr: ExprId) -> Option<String> {
        match self.module.exprs[expr].kind {
            ExprKind::Member(whole, index) => Some(match self.module.exprs[whole].ty.kind() {
                TypeKind::Bundle(bundle) => format!("{}.{}", self.path(whole)?, bundle.fields[index as usize].name),
                _ => format!("{}[{index}]", self.path(whole)?),
            }),
            ExprKind::Signal(id) => match self.module.signals[id] {
                Signal { kind: SignalKind::InstanceInput(owner) | SignalKind::InstanceOutput(owner), name, .. } => {
                    Some(format!("{}.{}", self.names.current(Entity::Instance(owner))?, name?))
                }
                Signal { name: Some(name), .. } => Some(name.to_string()),
                _ => self.names.current(Entity::Signal(id)).map(str::to_owned),
            },
            _ => self.names.current(Entity::Expr(expr)).map(str::to_owned),
        }
    }

    pub fn push(&mut self, statement: Statement) {
        self.body.push(Step::Statement(statement));
    }

    pub fn commit(&mut self, plan: Plan) {
        self.body.extend(plan.statements.into_iter().map(Step::Statement));
        self.driven.extend(plan.leaves);
    }

    pub fn when(&mut self, condition: ExprId, locator: Locator) {
        self.forks.push(Fork { number: self.fork_count, in_else: false });
        self.fork_count += 1;
        self.push(Statement::When { condition, locator });
    }

    pub fn otherwise(&mut self) {
        if let Some(fork) = self.forks.last_mut() {
            fork.in_else = true;
        }
        self.push(Statement::Else);
    }

    /// Takes back the innermost `When`, which is at `place` in the body and has no `Else`. What it guarded stays.
    pub fn unguard(&mut self, place: usize) {
        self.forks.pop();
        self.body.remove(place);
    }

    /// Whether the body ended in one.
    pub fn drop_empty_else(&mut self) -> bool {
        self.body.pop_if(|step| matches!(step, Step::Statement(Statement::Else))).is_some()
    }

    /// Closes a `When`, and drops it if it guards nothing.
    pub fn end(&mut self) {
        self.forks.pop();
        self.drop_empty_else();
        if self.body.pop_if(|step| matches!(step, Step::Statement(Statement::When { .. }))).is_none() {
            self.push(Statement::End);
        }
    }

    /// That of the domain in force. The polarity of the implicit reset is its port's.
    pub fn style(&self) -> Style {
        let Clocking { reset, style, .. } = self.clocking;
        Style { active_low: if reset.is_some() { style.active_low } else { self.port_style.active_low }, ..style }
    }

    pub fn inverted_if(&mut self, invert: bool, bit: ExprId) -> ExprId {
        if invert { self.expr(ExprKind::Unary(UnaryOp::Not, bit), self.module.exprs[bit].ty) } else { bit }
    }

    /// For the domain in force: the bit that rises at its edges, or the one that is high in its reset.
    pub fn implicit(&mut self, which: Implicit) -> ExprId {
        let (style, source) = (self.style(), self.source(which));
        self.inverted_if(if let Implicit::Clock = which { style.falling } else { style.active_low }, source)
    }

    /// The clock or the reset of the domain in force, as it is wired. An implicit port is made on first use.
    pub fn source(&mut self, which: Implicit) -> ExprId {
        let Clocking { clock, reset, style } = self.clocking;
        if matches!(which, Implicit::Reset) && !style.has_reset {
            return self.expr(ExprKind::Constant(Constant::from(self.style().active_low)), Type::BOOL);
        }
        if let Some(source) = [clock, reset][which as usize] {
            return source;
        }
        let signal = self.domain[which as usize].unwrap_or_else(|| {
            let mut name = self.port_style.names[which as usize].to_string();
            let ty = [Type::CLOCK, Type::BOOL][which as usize];
            while self.module.ports.iter().any(|&port| self.module.signals[port].name == Some(Name::new(&name))) {
                name.push('_');
            }
            self.module.signals.push(Signal::new(Some(Name::new(&name)), ty, SignalKind::Input, self.module.locator))
        });
        self.domain[which as usize] = Some(signal);
        self.read(signal)
    }
}
