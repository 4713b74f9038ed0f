//! Puts the statements of different nets back under the conditions they share.

use rustc_hash::FxHashMap;

use super::graph::{Graph, NodeId};
use super::labels::{is_enum, test_of};
use super::patterns::{Label, MAX_PATTERNS, any_cross, any_open};
use super::statement::{Arm, Block, Case, Statement};

/// How far back a partner is looked for. The bound keeps merging linear.
const WINDOW: usize = 48;
/// How many assignments may be repeated so that two `case`s become one.
const MAX_REPEATS: usize = 4;
/// Joining reads every arm of both sides. So that it stays linear, a `case` with more arms than this joins only
/// another that has a good share as many.
const MANY_ARMS: usize = 128;
const LEAST_SHARE: usize = 16;

/// Adds `incoming` to `block`. They assign different nets, so only the order within each matters, and it is kept.
pub fn merge(graph: &Graph, block: &mut Block, incoming: Block) {
    if block.is_empty() {
        *block = incoming;
        return;
    }
    let mut earliest = block.len().saturating_sub(WINDOW);
    for statement in incoming {
        let partner = (earliest..block.len()).find_map(|index| Some((index, rows(graph, &block[index], &statement)?)));
        let Some((index, rows)) = partner else {
            block.push(statement);
            earliest = block.len();
            continue;
        };
        earliest = index + 1;
        match (&mut block[index], statement) {
            (Statement::If(ours), Statement::If(mut theirs)) => {
                if ours.negated != theirs.negated {
                    theirs.negate();
                }
                merge(graph, &mut ours.then, theirs.then);
                merge(graph, &mut ours.otherwise, theirs.otherwise);
            }
            (ours, theirs) => {
                let taken = std::mem::replace(ours, Statement::Stop { code: 0, locator: Default::default() });
                *ours = Statement::Case(join_cases(graph, [taken, theirs].map(|it| into_case(graph, it)), rows));
            }
        }
    }
}

/// Whether merging makes one statement of the two.
pub fn joins(graph: &Graph, ours: &Statement, theirs: &Statement) -> bool {
    rows(graph, ours, theirs).is_some()
}

/// Labels that choose one arm in each of two `case`s. The position after the last arm is the default's.
struct Row {
    labels: Vec<Label>,
    arms: [usize; 2],
}

/// `None` if the two do not join. Two `if`s on one condition join without rows.
fn rows(graph: &Graph, ours: &Statement, theirs: &Statement) -> Option<Vec<Row>> {
    let selector = match (ours, theirs) {
        (Statement::If(ours), Statement::If(theirs)) => {
            return (ours.condition == theirs.condition).then(Vec::new);
        }
        (Statement::Case(case), _) | (_, Statement::Case(case)) => case.selector,
        _ => return None,
    };
    let [a, b] = [ours, theirs].map(|it| if let Statement::Case(case) = it { case.arms.len() } else { 1 });
    if a.max(b) > MANY_ARMS.max(LEAST_SHARE * a.min(b)) {
        return None;
    }
    let sides = [arms_of(graph, ours, selector)?, arms_of(graph, theirs, selector)?];
    let labelled =
        |side: usize| sides[side].iter().enumerate().flat_map(|(arm, it)| it.0.iter().map(move |&label| (label, arm)));
    let labels = [0, 1].map(|side| Vec::from_iter(labelled(side).map(|(label, _)| label)));
    if labels.iter().any(|labels| any_open(labels))
        && (labels.iter().any(|labels| labels.len() > MAX_PATTERNS) || any_cross(&labels[0], &labels[1]))
    {
        return None;
    }
    // The fuller one knows more of the source's order.
    let lead = usize::from(labels[1].len() > labels[0].len());
    let arm_of = [0, 1].map(|side| FxHashMap::from_iter(labelled(side)));
    let (mut rows, mut positions) = (Vec::<Row>::new(), FxHashMap::default());
    for (label, _) in labelled(lead).chain(labelled(1 - lead).filter(|(label, _)| !arm_of[lead].contains_key(label))) {
        let arms = [0, 1].map(|side| arm_of[side].get(&label).copied().unwrap_or(sides[side].len() - 1));
        let position = *positions.entry(arms).or_insert(rows.len());
        rows.extend((position == rows.len()).then(|| Row { labels: Vec::new(), arms }));
        rows[position].labels.push(label);
    }
    let mut repeats = 0;
    for (side, arms) in sides.iter().enumerate() {
        let mut is_used = Vec::from_iter((1..=arms.len()).map(|count| count == arms.len()));
        for row in rows.iter().filter(|row| std::mem::replace(&mut is_used[row.arms[side]], true)) {
            let body = arms[row.arms[side]].1;
            repeats +=
                if body.iter().all(|it| matches!(it, Statement::Assign { .. })) { body.len() } else { return None };
        }
    }
    (repeats <= MAX_REPEATS).then_some(rows)
}

/// The labels and the body of each arm, and last the default.
fn arms_of<'a>(graph: &Graph, statement: &'a Statement, selector: NodeId) -> Option<Vec<(Vec<Label>, &'a Block)>> {
    match statement {
        Statement::Case(case) if case.selector == selector => {
            let arms = case.arms.iter().map(|arm| (arm.labels.clone(), &arm.body));
            Some(arms.chain([(Vec::new(), &case.default)]).collect())
        }
        Statement::If(branch) => {
            let test = test_of(graph, branch.condition, Some(selector)).filter(|test| test.guard.is_none())?;
            let (hit, miss) =
                if branch.negated { (&branch.otherwise, &branch.then) } else { (&branch.then, &branch.otherwise) };
            Some(vec![(test.labels, hit), (Vec::new(), miss)])
        }
        _ => None,
    }
}

fn into_case(graph: &Graph, statement: Statement) -> Case {
    match statement {
        Statement::Case(case) => case,
        Statement::If(mut branch) if let Some(test) = test_of(graph, branch.condition, None) => {
            if branch.negated {
                branch.negate();
            }
            let arms = vec![Arm { labels: test.labels, body: branch.then }];
            Case { selector: test.selector, ty: test.ty, arms, default: branch.otherwise, locator: branch.locator }
        }
        _ => unreachable!("only what has arms has rows"),
    }
}

fn join_cases(graph: &Graph, cases: [Case; 2], mut rows: Vec<Row>) -> Case {
    let (selector, locator) = (cases[0].selector, cases[0].locator);
    let ty = cases[usize::from(!is_enum(cases[0].ty))].ty;
    let mut bodies = cases.map(|case| Vec::from_iter(case.arms.into_iter().map(|arm| arm.body).chain([case.default])));
    rows.push(Row { labels: Vec::new(), arms: bodies.each_ref().map(|bodies| bodies.len() - 1) });
    let last_use =
        [0, 1].map(|side| FxHashMap::from_iter(rows.iter().enumerate().map(|(at, row)| (row.arms[side], at))));
    let arms = rows.into_iter().enumerate().map(|(at, Row { labels, arms })| {
        let [mut body, theirs] = [0, 1].map(|side| {
            let body = &mut bodies[side][arms[side]];
            if last_use[side][&arms[side]] == at { std::mem::take(body) } else { body.clone() }
        });
        merge(graph, &mut body, theirs);
        Arm { labels, body }
    });
    let mut arms = Vec::from_iter(arms);
    let default = arms.pop().map(|arm| arm.body).unwrap_or_default();
    Case { selector, ty, arms, default, locator }
}
