//! Puts the statements of different registers back under the conditions they share.

use rustc_hash::FxHashMap;

use super::graph::Graph;
use super::statement::{Block, Case, Statement};

/// How far back a partner is looked for. The bound keeps merging linear.
const WINDOW: usize = 48;

/// Adds `incoming` to `block`. They assign different nets, so only the order within each matters, and it is kept.
pub fn merge(graph: &Graph, block: &mut Block, incoming: Block) {
    if block.is_empty() {
        *block = incoming;
        return;
    }
    let mut earliest = block.len().saturating_sub(WINDOW);
    for statement in incoming {
        let partner = (earliest..block.len()).find(|&index| can_join(graph, &block[index], &statement));
        earliest = partner.unwrap_or(block.len()) + 1;
        match (partner.map(|index| &mut block[index]), statement) {
            (Some(Statement::If(ours)), Statement::If(theirs)) => {
                merge(graph, &mut ours.then, theirs.then);
                merge(graph, &mut ours.otherwise, theirs.otherwise);
            }
            (Some(Statement::Case(ours)), Statement::Case(theirs)) => join_cases(graph, ours, theirs),
            (_, statement) => block.push(statement),
        }
    }
}

fn can_join(graph: &Graph, ours: &Statement, theirs: &Statement) -> bool {
    match (ours, theirs) {
        (Statement::If(ours), Statement::If(theirs)) => {
            (ours.condition, ours.negated) == (theirs.condition, theirs.negated)
        }
        (Statement::Case(ours), Statement::Case(theirs)) => {
            ours.selector == theirs.selector && arms_line_up(graph, ours, theirs)
        }
        _ => false,
    }
}

/// Whether each arm is either in both, or takes its values from a default that does nothing.
fn arms_line_up(graph: &Graph, ours: &Case, theirs: &Case) -> bool {
    let labelled = ours.arms.iter().flat_map(|arm| arm.labels.iter().map(move |&label| (graph.value(label), arm)));
    let arm_of = FxHashMap::from_iter(labelled);
    let mut common = 0;
    for arm in &theirs.arms {
        match arm.labels.iter().find_map(|&label| arm_of.get(&graph.value(label))) {
            Some(same) if same.labels == arm.labels => common += 1,
            Some(_) => return false,
            None => {}
        }
    }
    (common == theirs.arms.len() || ours.default.is_empty()) && (common == ours.arms.len() || theirs.default.is_empty())
}

fn join_cases(graph: &Graph, ours: &mut Case, theirs: Case) {
    let position = FxHashMap::from_iter(ours.arms.iter().enumerate().map(|(index, arm)| (arm.labels[0], index)));
    for arm in theirs.arms {
        match position.get(&arm.labels[0]) {
            Some(&index) => merge(graph, &mut ours.arms[index].body, arm.body),
            None => ours.arms.push(arm),
        }
    }
    merge(graph, &mut ours.default, theirs.default);
}
