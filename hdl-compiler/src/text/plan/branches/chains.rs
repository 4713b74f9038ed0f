//! Finds the `else if` chains that make a `case`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Context, Fork, Trees};
use crate::text::plan::graph::NodeId;
use crate::text::plan::labels::{Test, test_of};
use crate::text::plan::patterns::{Guard, Label, MAX_PATTERNS, any_cross, any_open};

/// The most guarded arms of one `case`.
const MAX_GUARDS: usize = 32;
/// Of a chain that makes no `case`, only this many links at the end are tried as the start of one, for the same reason.
const MAX_RETRIES: usize = 32;

/// A multiplexer of an `else if` chain on one selector.
pub(super) struct Link {
    pub node: Option<NodeId>,
    pub fork: Fork,
    pub test: Test,
}

/// An arm of a `case`: the guarded links that are tried in turn, and the link without a guard, or else the default.
pub(super) struct Choice {
    pub labels: Vec<Label>,
    pub guarded: Vec<usize>,
    pub last: Option<usize>,
}

impl Trees<'_> {
    /// The `else if` chain from `first` for as long as it tests one selector, if that makes two arms or more.
    pub(super) fn case_chain(&mut self, first: Fork, context: Context) -> Option<(Vec<Link>, Vec<Choice>)> {
        self.arm_fork(first.otherwise, context).filter(|_| !self.refused.contains(first.otherwise))?;
        let mut chain = vec![Link { node: None, fork: first, test: test_of(self.graph, first.condition, None)? }];
        let (mut node, mut guards) = (first.otherwise, 0);
        let (mut count, mut is_open) = (chain[0].test.labels.len(), any_open(&chain[0].test.labels));
        while let Some(fork) = self.arm_fork(node, context).filter(|_| self.places[node].earlier.is_none())
            && let Some(test) = test_of(self.graph, fork.condition, Some(chain[0].test.selector))
            && guards < MAX_GUARDS
        {
            guards += usize::from(test.guard.is_some());
            (count, is_open) = (count + test.labels.len(), is_open || any_open(&test.labels));
            chain.push(Link { node: Some(node), fork, test });
            if is_open && (count > MAX_PATTERNS || self.keep_apart(&mut chain).is_none()) {
                chain.pop();
                break;
            }
            node = fork.otherwise;
        }
        let choices = self.choices(&chain, context).or_else(|| {
            chain.truncate(chain.iter().take_while(|link| link.test.guard.is_none()).count());
            self.choices(&chain, context)
        })?;
        if choices.len() > 1 && chain.iter().any(|link| link.test.has_equality) {
            return Some((chain, choices));
        }
        self.refused.extend(chain.iter().rev().skip(MAX_RETRIES).filter_map(|link| link.node));
        None
    }

    /// Sees to it that no label of the last link crosses an earlier one, if need be by spelling guards as patterns.
    fn keep_apart(&self, chain: &mut [Link]) -> Option<()> {
        let last = chain.len() - 1;
        let crosses = |&other: &usize| any_cross(&chain[other].test.labels, &chain[last].test.labels);
        let rivals = Vec::from_iter((0..last).filter(crosses));
        if rivals.is_empty() {
            return Some(());
        }
        let mut tests = Vec::from_iter(chain.iter().map(|link| link.test.clone()));
        for position in rivals.iter().copied().chain([last]) {
            let test = &mut tests[position];
            let guard =
                |condition| Guard { graph: self.graph, drivers: &self.drivers, selector: test.selector, condition };
            if let Some(labels) = test.guard.and_then(|condition| guard(condition).narrow(&test.labels)) {
                (test.labels, test.guard) = (labels, None);
            }
        }
        let all = Vec::from_iter(tests.iter().flat_map(|test| &test.labels).copied());
        let is_apart = all.len() <= MAX_PATTERNS
            && !rivals.into_iter().chain([last]).any(|position| any_cross(&tests[position].labels, &all));
        is_apart.then(|| chain.iter_mut().zip(tests).for_each(|(link, test)| link.test = test))
    }

    /// Groups the labels by the links that they try. `None` if that would state a multiplexer or a guard twice.
    fn choices(&self, chain: &[Link], context: Context) -> Option<Vec<Choice>> {
        let (mut order, mut tried) = (Vec::new(), FxHashMap::<Label, (Vec<usize>, Option<usize>)>::default());
        for (position, link) in chain.iter().enumerate() {
            for &label in &link.test.labels {
                order.extend((!tried.contains_key(&label)).then_some(label));
                match tried.entry(label).or_default() {
                    (_, Some(_)) => {}
                    (guarded, _) if link.test.guard.is_some() => guarded.push(position),
                    (_, last) => *last = Some(position),
                }
            }
        }
        let (mut choices, mut positions) = (Vec::<Choice>::new(), FxHashMap::default());
        for label in order {
            let links @ (guarded, last) = &tried[&label];
            let position = *positions.entry(links).or_insert(choices.len());
            choices.extend((position == choices.len()).then(|| Choice {
                labels: Vec::new(),
                guarded: guarded.clone(),
                last: *last,
            }));
            choices[position].labels.push(label);
        }
        let default = chain.last()?.fork.otherwise;
        let mut stated = FxHashSet::from_iter([None]);
        let is_stated_once = choices.iter().all(|choice| {
            let value = choice.last.map_or(default, |last| chain[last].fork.then);
            choice.guarded.iter().all(|&link| stated.insert(Some(link)))
                && (stated.insert(choice.last) || self.arm_fork(value, context).is_none())
        });
        is_stated_once.then_some(choices)
    }
}
