//! The diagnostics for sinks that lack a driver. Leaves of one aggregate that fail alike share one.

use std::hash::Hash;
use std::ops::Range;

use cranelift_entity::SecondaryMap;
use hdl_core::ir::{GroupId, Module, SignalId, SignalKind, Type};
use hdl_core::report::Diagnostic;
use rustc_hash::FxHashMap;

use super::last_connect::Gap;
use super::scopes::{BODY, ScopeId, Scopes};
use crate::passes::source_names::{declared_name, step_toward};

const MOST_LISTED: usize = 4;
const MOST_OUTER_CONDITIONS: usize = 3;

/// Those of one signal come together, from the highest bits down.
pub(super) struct Undriven {
    pub signal: SignalId,
    pub bits: Range<u32>,
    pub gap: Gap,
}

/// The bits of one signal that fail alike.
struct Failure {
    signal: SignalId,
    /// Empty if it is all of them.
    bits: Vec<Range<u32>>,
    gap: Gap,
}

pub(super) fn diagnostics(module: &Module, scopes: &Scopes, mut undriven: Vec<Undriven>) -> Vec<Diagnostic> {
    if undriven.is_empty() {
        return Vec::new();
    }
    undriven.sort_by_key(|part| part.signal);
    // A loop in a generator makes many `when`s of one line.
    let place = |gap| match gap {
        Gap::Everywhere => None,
        Gap::In(scope) => Some((scopes[scope].when.locator, scopes[scope].is_else)),
    };
    let failures = group_by(undriven, |part| (part.signal, place(part.gap))).into_iter().map(|parts| {
        let runs = parts.chunk_by(|above, below| above.bits.start == below.bits.end);
        let mut bits: Vec<_> = runs.map(|run| run[run.len() - 1].bits.start..run[0].bits.end).collect();
        bits.retain(|run| run.len() < module.signals[parts[0].signal].ty.width() as usize);
        Failure { signal: parts[0].signal, bits, gap: parts[0].gap }
    });
    let declaration = |signal| module.signals[signal].member.map(|member| member.group).ok_or(signal);
    let alike = group_by(failures, |failure| (declaration(failure.signal), failure.bits.clone(), place(failure.gap)));

    let mut sink_leaves = SecondaryMap::<GroupId, Vec<u32>>::new();
    let sinks = module.signals.values().filter(|signal| signal.kind.is_sink() && !signal.ty.is_analog());
    sinks.filter_map(|signal| signal.member).for_each(|member| sink_leaves[member.group].push(member.leaf));
    alike.iter().map(|alike| diagnostic(module, scopes, &alike[0], &names(module, alike, &sink_leaves))).collect()
}

/// Groups come in the order of their first items.
fn group_by<T, K: Eq + Hash>(items: impl IntoIterator<Item = T>, key: impl Fn(&T) -> K) -> Vec<Vec<T>> {
    let (mut groups, mut positions) = (Vec::<Vec<T>>::new(), FxHashMap::default());
    for item in items {
        let position = *positions.entry(key(&item)).or_insert(groups.len());
        groups.resize_with(groups.len().max(position + 1), Vec::new);
        groups[position].push(item);
    }
    groups
}

/// The fewest names that cover the failing leaves and no other sink.
fn names(module: &Module, alike: &[Failure], sink_leaves: &SecondaryMap<GroupId, Vec<u32>>) -> Vec<String> {
    let Some(root) = declared_name(module, alike[0].signal) else { return vec!["a wire".to_owned()] };
    let Some(member) = module.signals[alike[0].signal].member else { return vec![format!("`{root}`")] };
    let failing: Vec<_> =
        alike.iter().filter_map(|failure| Some(module.signals[failure.signal].member?.leaf)).collect();
    let mut names = Vec::new();
    cover(root, module.groups[member.group].ty, 0, &failing, &sink_leaves[member.group], &mut names);
    names
}

fn cover(name: String, ty: Type, first_leaf: u32, mut failing: &[u32], sinks: &[u32], names: &mut Vec<String>) {
    let [start, end] =
        [first_leaf, first_leaf + ty.leaf_count()].map(|leaf| sinks.partition_point(|&sink| sink < leaf));
    if ty.is_ground() || (failing.len() > 1 && failing.len() == end - start) {
        return names.push(format!("`{name}`"));
    }
    while let Some(step) = failing.first().and_then(|leaf| step_toward(ty, leaf - first_leaf)) {
        let first = first_leaf + step.first_leaf;
        let (inside, rest) = failing.split_at(failing.partition_point(|&leaf| leaf < first + step.ty.leaf_count()));
        cover(format!("{name}{}", step.text), step.ty, first, inside, sinks, names);
        failing = rest;
    }
}

fn diagnostic(module: &Module, scopes: &Scopes, failure: &Failure, names: &[String]) -> Diagnostic {
    let signal = &module.signals[failure.signal];
    let subject = match &failure.bits[..] {
        [] => format!("{} {}", list(names), if names.len() == 1 { "is" } else { "are" }),
        [bit] if bit.len() == 1 => format!("bit {} of {} is", bit.start, list(names)),
        runs => format!("bits {} of {} are", list(&runs.iter().map(bit_range).collect::<Vec<_>>()), list(names)),
    };
    let (declaration, noun) = match signal.kind {
        SignalKind::Output => (signal.locator, "this output"),
        SignalKind::InstanceInput(id) => (module.instances[id].locator, "an input of this instance"),
        SignalKind::MemoryInput(id) => (module.memories[id].locator, "an input of this memory"),
        _ => (signal.locator, "this wire"),
    };
    let extent = if failure.gap == Gap::Everywhere { "" } else { " on every path" };
    let mut diagnostic = Diagnostic::error(format!("{subject} not driven{extent}")).at(declaration, noun);
    if !declaration.is_known() {
        diagnostic = diagnostic.note(format!("in module `{}`", module.name));
    }
    match failure.gap {
        Gap::Everywhere => diagnostic.help("set it, to `DontCare` if any value will do"),
        Gap::In(scope) => with_path(diagnostic, scopes, scope),
    }
}

fn with_path(mut diagnostic: Diagnostic, scopes: &Scopes, gap: ScopeId) -> Diagnostic {
    let truth = |scope: ScopeId| !scopes[scope].is_else;
    let when = scopes[gap].when;
    if when.is_implicit {
        let diagnostic = diagnostic.at(when.locator, "this connection is not always in force");
        return diagnostic.help("set a default before it, or `DontCare` if any value will do");
    }
    diagnostic = diagnostic.at(when.locator, format!("nothing drives it when this is {}", truth(gap)));
    let outward = std::iter::successors(Some(scopes[gap].parent), |&inner| Some(scopes[inner].parent));
    for outer in outward.take_while(|&outer| outer != BODY).take(MOST_OUTER_CONDITIONS) {
        if scopes[outer].when.locator != when.locator {
            diagnostic = diagnostic.at(scopes[outer].when.locator, format!("while this is {}", truth(outer)));
        }
    }
    diagnostic.help("set a default before the `if`, or `DontCare` if any value will do")
}

fn bit_range(bits: &Range<u32>) -> String {
    if bits.len() == 1 { bits.start.to_string() } else { format!("{} to {}", bits.end - 1, bits.start) }
}

/// `a, b and c`, or `a, b, c and 7 more`.
fn list(items: &[String]) -> String {
    match items {
        _ if items.len() > MOST_LISTED => {
            format!("{} and {} more", items[..MOST_LISTED - 1].join(", "), items.len() - (MOST_LISTED - 1))
        }
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => items.concat(),
    }
}
