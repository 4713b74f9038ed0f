//! The names that a module's signals, instances and expressions ask for, and the distinct ones they get.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{ExprId, InstanceId, Locator, MemoryId, Name, SignalId, Type};

/// Beyond this, the expressions of a `let` in a loop stay temporaries: no reader could use their names, and Icarus
/// slows down sharply as a module's nets grow in number.
const MOST_NAMESAKES: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Entity {
    Signal(SignalId),
    Instance(InstanceId),
    Memory(MemoryId),
    Expr(ExprId),
}

pub(super) struct Claim {
    pub entity: Entity,
    /// From a `let`.
    pub name: Option<String>,
    /// The length of the end of `name` that says which member of the variable it is.
    pub member_length: usize,
    /// The `let` around that one, which tells two calls of one function apart.
    pub prefix: Option<&'static str>,
    /// What it is: `reg`, `wire`, `queue`.
    pub noun: String,
    /// Its name if no `let` gives it one. Without this it stays a temporary.
    pub fallback: Option<String>,
    /// For an expression: the type and place of its `let`.
    pub declaration: Option<(Type, Locator)>,
}

/// A name that the source asks for outright.
pub(super) struct Chosen {
    pub entity: Entity,
    pub name: Name,
    pub locator: Locator,
}

#[derive(Default)]
pub(super) struct Names {
    pub chosen: Vec<Chosen>,
    /// In the order made.
    pub claims: Vec<Claim>,
    positions: FxHashMap<Entity, usize>,
    /// The claims that lack a name or a prefix, in the order made.
    pub open: Vec<usize>,
    /// What arms call the slices of payloads. Variants share those, and one variant's name would mislead in another.
    proposals: BTreeMap<ExprId, (Option<String>, (Type, Locator))>,
}

impl Names {
    pub fn claim(&mut self, entity: Entity, noun: &str, fallback: Option<String>) -> usize {
        *self.positions.entry(entity).or_insert_with(|| {
            self.open.push(self.claims.len());
            self.claims.push(Claim {
                entity,
                name: None,
                member_length: 0,
                prefix: None,
                noun: noun.into(),
                fallback,
                declaration: None,
            });
            self.claims.len() - 1
        })
    }

    pub fn propose(&mut self, expr: ExprId, name: String, declaration: (Type, Locator)) {
        let (agreed, _) = self.proposals.entry(expr).or_insert((Some(name.clone()), declaration));
        agreed.take_if(|agreed| *agreed != name);
    }

    /// Turns the names that all arms agree on into claims.
    pub fn accept_proposals(&mut self) {
        for (expr, (name, declaration)) in std::mem::take(&mut self.proposals) {
            if name.is_some() && self.position(Entity::Expr(expr)).is_none() {
                let claim = self.claim(Entity::Expr(expr), "", name);
                self.claims[claim].declaration = Some(declaration);
            }
        }
    }

    pub fn position(&self, entity: Entity) -> Option<usize> {
        self.positions.get(&entity).copied()
    }

    /// The name so far, for messages.
    pub fn current(&self, entity: Entity) -> Option<&str> {
        let claim = &self.claims[self.position(entity)?];
        claim.name.as_deref().or(claim.fallback.as_deref())
    }

    /// A distinct name for each claim that gets one, none of them among `taken`.
    pub fn resolve(&self, mut taken: FxHashSet<String>) -> Vec<Option<String>> {
        let is_expr = |position: usize| matches!(self.claims[position].entity, Entity::Expr(_));
        let wanted = self.claims.iter().map(|claim| claim.name.clone().or_else(|| claim.fallback.clone()));
        let mut names = Vec::from_iter(wanted);
        let chosen = || self.chosen.iter().filter_map(|it| Some((self.position(it.entity)?, it.name.to_string())));
        for (position, name) in chosen() {
            names[position] = None;
            taken.insert(name);
        }
        let differ =
            |group: &Vec<usize>| group.iter().any(|&it| self.claims[it].prefix != self.claims[group[0]].prefix);
        for position in rivals(&names).into_iter().filter(differ).flatten() {
            if let (Some(prefix), Some(name)) = (self.claims[position].prefix, &mut names[position])
                && !name.starts_with(prefix)
            {
                *name = format!("{prefix}_{name}");
            }
        }
        for (position, name) in names.iter_mut().enumerate() {
            // `let sum = …; self.sum.set(sum)` reads best without a second `sum`.
            name.take_if(|name| is_expr(position) && taken.contains(name));
        }
        let mut numbered = vec![false; names.len()];
        for mut group in rivals(&names) {
            if group.len() > MOST_NAMESAKES {
                group.extract_if(.., |position| is_expr(*position)).for_each(|position| names[position] = None);
            }
            if group.iter().filter(|&&position| !is_expr(position)).count() == 1 {
                group.retain(|&position| is_expr(position));
            }
            for (number, position) in group.into_iter().enumerate() {
                // The number goes before the member's name, as it does for a signal that is split later.
                if let Some(name) = &mut names[position] {
                    name.insert_str(name.len() - self.claims[position].member_length, &format!("_{number}"));
                }
                numbered[position] = true;
            }
        }
        // A name written out in the source goes before one that numbering made equal to it.
        for turn in [false, true] {
            for name in names.iter_mut().zip(&numbered).filter(|(_, it)| **it == turn).filter_map(|it| it.0.as_mut()) {
                while !taken.insert(name.clone()) {
                    name.push('_');
                }
            }
        }
        chosen().for_each(|(position, name)| names[position] = Some(name));
        names
    }
}

/// The groups of positions that want one name.
fn rivals(names: &[Option<String>]) -> Vec<Vec<usize>> {
    let mut groups = FxHashMap::<&str, Vec<usize>>::default();
    for (position, name) in names.iter().enumerate() {
        if let Some(name) = name {
            groups.entry(name).or_default().push(position);
        }
    }
    groups.into_values().filter(|group| group.len() > 1).collect()
}
