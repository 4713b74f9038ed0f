//! Names signals after the variables that hold them.

use cranelift_entity::EntityRef;

use super::context;
use super::frame::Frame;
use super::names::Entity;
use super::raw::{Origin, Owner};
use super::site::Site;
use super::tree::Tree;
use crate::ir::{ExprKind, SignalId};

/// How much of a module had been built when an initialiser started.
#[derive(Clone, Copy)]
pub struct Mark(Option<Progress>);

#[derive(Clone, Copy)]
struct Progress {
    owner: Owner,
    claims: usize,
    exprs: usize,
    signals: usize,
}

/// Taken before an initialiser runs.
pub fn mark() -> Mark {
    Mark(context::try_with(|design| {
        let Frame { owner, names, module, .. } = design.frame();
        Progress { owner: *owner, claims: names.claims.len(), exprs: module.exprs.len(), signals: module.signals.len() }
    }))
}

impl Mark {
    /// Whether any hardware has been built since.
    pub(crate) fn is_past(self) -> bool {
        self.0
            .zip(mark().0)
            .is_some_and(|(then, now)| then.owner == now.owner && (then.exprs < now.exprs || then.claims < now.claims))
    }

    /// Whether a wire, register or instance has been made since.
    pub(crate) fn made_signals(self) -> bool {
        self.0.zip(mark().0).is_some_and(|(then, now)| then.owner == now.owner && then.signals < now.signals)
    }
}

/// What a name is given to.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reach {
    /// A variable that is assigned again and again names no expressions: they would make a chain of temporaries.
    Declarations,
    /// One of several variables of a pattern names only its own value.
    Value,
    Everything,
}

/// Names the parts of `value` that were made since `mark`, and then whatever else was made and has no name.
pub(crate) fn name(mark: Mark, value: Option<&Tree>, name: &'static str, reach: Reach, site: Site) {
    let Some(since) = mark.0 else { return };
    context::try_with(|design| {
        let mut namer = Namer { frame: design.frame(), since, reach, site, named: Vec::new() };
        if let Some(value) = value {
            namer.name_parts(value, name, name);
        }
        if reach != Reach::Value {
            namer.name_the_rest(name, value.is_none());
        }
    });
}

/// Tells apart the other names that were given since `mark` by the first of a pattern's variables, should they collide.
pub fn name_context(mark: Mark, variables: &[&'static str]) {
    let (Some(since), &[prefix, ..]) = (mark.0, variables) else { return };
    context::try_with(|design| {
        let names = &mut design.frame().names;
        for position in names.open.split_off(names.open.partition_point(|&claim| claim < since.claims)) {
            let claim = &mut names.claims[position];
            if claim.name.as_ref().is_none_or(|name| variables.contains(&&**name)) {
                names.open.push(position);
            } else {
                claim.prefix = Some(prefix);
            }
        }
    });
}

/// Names the slices of a payload that an arm binds, after their enum and the variable.
pub(crate) fn name_field(value: &Tree, name: &str, site: Site) {
    for (index, member) in value.members().iter().enumerate() {
        name_field(member, &part_name(value, index, name), site);
    }
    let Some(leaf) = value.leaf().filter(|leaf| matches!(leaf.origin, Origin::Expr(..))) else { return };
    context::try_with(|design| {
        let frame = design.frame();
        let expr = frame.operand(leaf)?;
        let ExprKind::Slice { value: payload, .. } = frame.module.exprs[expr].kind else { return None };
        let path = frame.path(payload)?;
        let owner = path.strip_suffix(".payload").or(path.strip_suffix("_payload"))?.rsplit('.').next()?;
        let name = format!("{}_{name}", owner.replace('[', "_").replace(']', ""));
        frame.names.propose(expr, name, (leaf.ty, site.locator()));
        Some(())
    });
}

fn part_name(value: &Tree, index: usize, name: &str) -> String {
    value.field(index).map_or_else(|| format!("{name}_{index}"), |field| format!("{name}_{}", field.name))
}

struct Namer<'a> {
    frame: &'a mut Frame,
    since: Progress,
    reach: Reach,
    site: Site,
    named: Vec<usize>,
}

impl Namer<'_> {
    fn name_parts(&mut self, value: &Tree, variable: &str, name: &str) {
        let claim = match self.whole_signal(value) {
            Some(signal) => self.frame.names.position(Entity::Signal(signal)),
            None => self.computed(value),
        };
        match claim {
            Some(claim) if claim >= self.since.claims => {
                self.frame.names.claims[claim].name = Some(name.into());
                self.frame.names.claims[claim].member_length = name.len() - variable.len();
                self.frame.names.claims[claim].prefix = None;
                self.named.push(claim);
            }
            Some(_) => {}
            None => {
                for (index, member) in value.members().iter().enumerate() {
                    self.name_parts(member, variable, &part_name(value, index, name));
                }
            }
        }
    }

    /// The new signal whose leaves are just those of `value`.
    fn whole_signal(&mut self, value: &Tree) -> Option<SignalId> {
        let (mut first, mut depth) = (value, 0);
        while let Some(member) = first.members().first() {
            (first, depth) = (member, depth + 1);
        }
        let mut expr = self.frame.operand(first.leaf()?)?;
        for _ in 0..depth {
            let ExprKind::Member(whole, 0) = self.frame.module.exprs[expr].kind else { return None };
            expr = whole;
        }
        let ExprKind::Signal(signal) = self.frame.module.exprs[expr].kind else { return None };
        let origins = |tree: &Tree| Vec::from_iter(tree.leaves().into_iter().map(|leaf| leaf.origin));
        (signal.index() >= self.since.signals && origins(&self.frame.tree(signal)) == origins(value)).then_some(signal)
    }

    /// The claim of a new expression.
    fn computed(&mut self, value: &Tree) -> Option<usize> {
        let leaf = value.leaf().filter(|leaf| matches!(leaf.origin, Origin::Expr(..)))?;
        let expr = self.frame.operand(leaf).filter(|expr| expr.index() >= self.since.exprs)?;
        if self.reach == Reach::Declarations || self.frame.root(expr).is_some() {
            return None;
        }
        let claim = self.frame.names.claim(Entity::Expr(expr), "", None);
        self.frame.names.claims[claim].declaration = Some((leaf.ty, self.site.locator()));
        Some(claim)
    }

    /// `opaque` says that the value is not data, so what was made is probably in it, as an instance is.
    fn name_the_rest(&mut self, name: &'static str, opaque: bool) {
        let names = &mut self.frame.names;
        let made = names.open.split_off(names.open.partition_point(|&claim| claim < self.since.claims));
        self.named.sort_unstable();
        for position in made {
            let claim = &mut names.claims[position];
            if claim.name.is_none() {
                claim.name = Some(if opaque { name.into() } else { format!("{name}_{}", claim.noun) });
            } else if self.named.binary_search(&position).is_err() {
                claim.prefix = Some(name);
                continue;
            }
            names.open.push(position);
        }
    }
}
