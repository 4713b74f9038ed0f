//! Decides which terms get a node, what everything is called, and before which line it is declared.

use cranelift_entity::SecondaryMap;
use hdl_compiler::identifiers::{Identifier, Namespace};
use hdl_core::ir::Module;

use super::body::{Action, Body, Kind};
use super::terms::{Op, TermId, Terms};

/// The most terms that one expression is written with. Printing recurses no further than this and a type's depth.
const MAX_SIZE: u32 = 24;

pub struct Layout {
    /// Empty for a term that is written where it is used.
    pub names: SecondaryMap<TermId, Identifier>,
    /// The named terms in the order declared, each with the line that it stands before.
    pub declarations: Vec<(usize, TermId)>,
    /// Those of the effects that have one, in order. They share the namespace of the components.
    pub labels: Vec<Identifier>,
}

impl Layout {
    pub fn new(module: &Module, body: &Body) -> Self {
        let declarations = place(body, &choose_named(body));
        let mut names = SecondaryMap::<TermId, Identifier>::new();
        let mut namespace = Namespace::new(|_| false);
        let (mut given, mut wanted) = (Vec::new(), Vec::new());
        for component in body.components.values() {
            let Some(name) = component.name else { continue };
            if matches!(component.kind, Kind::Input | Kind::Output) {
                names[component.term] = name.as_str().into();
                namespace.block(name.as_str().into());
            } else {
                given.push(component.term);
                wanted.push(name.as_str().into());
            }
        }
        given.into_iter().zip(namespace.claim(wanted, |_, _| false)).for_each(|(term, name)| names[term] = name);
        let labels = body.lines.iter().filter_map(|line| match line.action {
            Action::Effect { effect, .. } => module.effects[effect].name,
            _ => None,
        });
        let labels = labels.map(|label| namespace.invent(label.as_str())).collect();
        for &(_, term) in &declarations {
            if names[term].is_empty() {
                let is_node = body.kind(term).is_none_or(|kind| kind == Kind::Node);
                names[term] = namespace.invent(if is_node { "_T" } else { "_WIRE" });
            }
        }
        Self { names, declarations, labels }
    }
}

fn choose_named(body: &Body) -> SecondaryMap<TermId, bool> {
    let terms = &body.terms;
    let (mut uses, mut is_named) = (SecondaryMap::<TermId, u8>::new(), SecondaryMap::<TermId, bool>::new());
    body.lines.iter().flat_map(|line| &line.operands).for_each(|&term| uses[term] = uses[term].saturating_add(1));
    for (id, term) in terms.iter().rev() {
        if uses[id] == 0 {
            continue;
        }
        is_named[id] |= matches!(term.op, Op::Component(_)) || (uses[id] > 1 && !is_cheap(terms, id));
        let repeats = if is_named[id] { 1 } else { uses[id] };
        term.operands.iter().for_each(|&operand| uses[operand] = uses[operand].saturating_add(repeats));
        if matches!(term.op, Op::Member(_) | Op::Element) && !terms.is_reference(term.operands[0]) {
            is_named[term.operands[0]] = true;
        }
    }
    let mut sizes = SecondaryMap::<TermId, u32>::with_default(1);
    for (id, term) in terms.iter().filter(|&(id, term)| uses[id] > 0 && !matches!(term.op, Op::Component(_))) {
        let own = u32::from(!matches!(term.op, Op::Member(_)));
        // A reference may be driven, so only its index can be cut out.
        let mut operands = Vec::from_iter(term.operands.iter().copied().skip(terms.is_reference(id).into()));
        operands.sort_by_key(|&operand| sizes[operand]);
        let size = |sizes: &SecondaryMap<_, u32>| own + term.operands.iter().map(|&it| sizes[it]).sum::<u32>();
        while size(&sizes) > MAX_SIZE
            && let Some(largest) = operands.pop().filter(|&largest| sizes[largest] > 1)
        {
            let cut = index_or_whole(terms, largest, &sizes);
            is_named[cut] = true;
            sizes[largest] = 1;
        }
        sizes[id] = if is_named[id] { 1 } else { size(&sizes) };
    }
    is_named
}

/// What to name so that a term gets smaller: itself, or the largest index in a reference.
fn index_or_whole(terms: &Terms, mut term: TermId, sizes: &SecondaryMap<TermId, u32>) -> TermId {
    while matches!(terms[term].op, Op::Member(_) | Op::Element) {
        term = terms[term].operands.iter().copied().max_by_key(|&operand| sizes[operand]).unwrap_or(term);
    }
    term
}

/// Whether it reads better repeated than behind a made-up name.
fn is_cheap(terms: &Terms, term: TermId) -> bool {
    let is_atom = |term: TermId| terms.is_reference(term) || terms.constant(term).is_some();
    let operands = &terms[term].operands;
    match terms[term].op {
        Op::Literal(_) | Op::Member(_) | Op::Element | Op::Cast | Op::Pad | Op::Bits(_) => true,
        Op::Primitive("not") => is_atom(operands[0]),
        Op::Primitive("eq" | "neq") => is_atom(operands[0]) && terms.constant(operands[1]).is_some(),
        _ => false,
    }
}

/// Puts a node before its first use in the innermost block that has all its uses, and all else outside every block.
fn place(body: &Body, is_named: &SecondaryMap<TermId, bool>) -> Vec<(usize, TermId)> {
    let blocks = Blocks::new(body);
    let mut spans = SecondaryMap::<TermId, Option<(usize, usize)>>::new();
    let widen = |span: &mut Option<(usize, usize)>, (first, last): (usize, usize)| {
        *span = Some(span.map_or((first, last), |old| (old.0.min(first), old.1.max(last))));
    };
    for (position, line) in body.lines.iter().enumerate() {
        line.operands.iter().for_each(|&operand| widen(&mut spans[operand], (position, position)));
    }
    let mut declarations = Vec::new();
    for (id, term) in body.terms.iter().rev() {
        let Some((mut first, mut last)) = spans[id] else { continue };
        if is_named[id] {
            first = match body.kind(id) {
                Some(Kind::Input | Kind::Output) => continue,
                None | Some(Kind::Node) => blocks.widened(first, last),
                Some(_) => blocks.widened(first, usize::MAX),
            };
            last = first;
            declarations.push((first, id));
        }
        term.operands.iter().for_each(|&operand| widen(&mut spans[operand], (first, last)));
    }
    let ranks = reading_order(body);
    declarations.sort_unstable_by_key(|&(line, term)| (line, ranks[term]));
    declarations
}

/// Numbers the terms as the lines come to them, operands first. So the text does not depend on how they were made.
fn reading_order(body: &Body) -> SecondaryMap<TermId, u32> {
    let (mut ranks, mut count) = (SecondaryMap::new(), 0);
    let roots = body.lines.iter().flat_map(|line| &line.operands);
    let mut pending = Vec::from_iter(roots.rev().map(|&term| (term, false)));
    while let Some((term, is_ready)) = pending.pop() {
        if is_ready {
            count += 1;
            ranks[term] = count;
        } else if ranks[term] == 0 {
            pending.push((term, true));
            pending.extend(body.terms[term].operands.iter().rev().map(|&operand| (operand, false)));
        }
    }
    ranks
}

struct Blocks {
    /// For each line, the line that opens its block: a `When` or an `Else`.
    openers: Vec<Option<usize>>,
    /// For a line that opens a block: its `When`, and the line that ends the block.
    extents: Vec<(usize, usize)>,
}

impl Blocks {
    fn new(body: &Body) -> Self {
        let (mut openers, mut extents) = (Vec::new(), Vec::from_iter((0..body.lines.len()).map(|line| (line, 0))));
        let mut open = Vec::<usize>::new();
        for (position, line) in body.lines.iter().enumerate() {
            openers.push(open.last().copied());
            if let Some(opener) = open.pop_if(|_| matches!(line.action, Action::Else | Action::End)) {
                extents[opener].1 = position;
                extents[position].0 = extents[opener].0;
            }
            if matches!(line.action, Action::When | Action::Else) {
                open.push(position);
            }
        }
        Self { openers, extents }
    }

    /// The line `first`, or the nearest `When` around it from which the line `last` is in scope.
    fn widened(&self, mut first: usize, last: usize) -> usize {
        while let Some(opener) = self.openers[first].filter(|&opener| self.extents[opener].1 < last) {
            first = self.extents[opener].0;
        }
        first
    }
}
