//! States once, before a branch, the value that several of its paths fall back on.

use hdl_core::ir::Locator;
use rustc_hash::FxHashMap;

use super::graph::{NetId, NodeId};
use super::statement::{Block, Statement};

/// Where several `else`s of the first statement give one value, assigns it before that statement instead.
/// That statement assigns the net on every path, so it does not matter what came before.
pub fn state_default_first(block: &mut Block) {
    let mut counts = FxHashMap::default();
    count_fallbacks(&mut block[0], &mut counts);
    let Some((&value, &(2.., net, locator))) = counts.iter().max_by_key(|&(&value, &(count, ..))| (count, value))
    else {
        return;
    };
    block[0].for_each_block(|inner| remove_assignments(inner, value));
    block.insert(0, Statement::Assign { net, value, locator });
}

/// Both walks enter only the first statement of a block: the later ones overwrite it, and must keep doing so.
fn count_fallbacks(statement: &mut Statement, counts: &mut FxHashMap<NodeId, (u32, NetId, Locator)>) {
    let fallback = match &*statement {
        Statement::If(branch) => branch.otherwise.first(),
        Statement::Case(case) => case.default.first(),
        _ => None,
    };
    if let Some(&Statement::Assign { net, value, locator }) = fallback {
        counts.entry(value).or_insert((0, net, locator)).0 += 1;
    }
    statement.for_each_block(|inner| inner.iter_mut().take(1).for_each(|first| count_fallbacks(first, counts)));
}

fn remove_assignments(block: &mut Block, default: NodeId) {
    match block.first_mut() {
        Some(&mut Statement::Assign { value, .. }) if value == default => drop(block.remove(0)),
        Some(first) => first.for_each_block(|inner| remove_assignments(inner, default)),
        None => {}
    }
}
