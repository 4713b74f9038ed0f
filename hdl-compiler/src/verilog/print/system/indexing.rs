//! Finds the branches that only choose an element of an array, and writes them as an index.
//!
//! The array has an element for every index, so none is ever out of range.

use hdl_core::ir::{BinaryOp, Constant};
use rustc_hash::FxHashMap;

use super::assignments::{Assignment, Element, Source, Value, transfers};
use crate::text::plan::{Case, If, NodeId, Op, Statement};
use crate::verilog::print::printer::{Printer, System};
use crate::verilog::print::statement::Operator;
use crate::verilog::structure::{PlaceId, Shape};

/// A condition, and whether it is negated.
type Term = (NodeId, bool);

impl<'a> Printer<'a> {
    /// The assignments that a `case` comes to, if its arms read the same members of each element in turn.
    pub(super) fn indexed_read(&self, system: System<'a>, case: &Case) -> Option<Vec<Assignment>> {
        let (scope, index) = (system.scope, case.selector);
        let mut arms = vec![&case.default; self.reach(index).filter(|&count| count <= case.arms.len() + 1)?];
        for arm in &case.arms {
            let [label] = arm.labels[..] else { return None };
            *arms.get_mut(label.value.to_u64().filter(|_| label.open == 0)? as usize)? = &arm.body;
        }
        let rows = Option::<Vec<_>>::from_iter(arms.iter().map(|arm| transfers(system, arm)))?;
        rows.iter().all(|row| row.len() == rows[0].len()).then_some(())?;
        let mut arrays = FxHashMap::default();
        for (column, first) in rows[0].iter().enumerate() {
            let cells = rows.iter().map(|row| Some(row[column]).filter(|cell| cell.target == first.target));
            let leaves = Option::<Vec<_>>::from_iter(cells.map(|cell| self.resolve(system, cell?.source).ok()))?;
            let needs_cast = matches!(system.package.shapes[scope[first.target].shape], Shape::Enum(_))
                && scope[first.target].shape != scope[leaves[0]].shape;
            let is_new = arrays.insert(first.target, (array_of(system, &leaves)?, leaves[0])).is_none();
            (is_new && !needs_cast).then_some(())?;
        }
        let assignments = self.gather(system, &rows[0]).into_iter().flatten().map(|mut assignment| {
            let targets = scope.leaves(assignment.target);
            let (array, leaf) = arrays[&targets[0].0];
            // Members of one first element may still index different arrays: one that it is in, and one that is in it.
            targets.iter().all(|target| arrays[&target.0].0 == array).then_some(())?;
            let place = if let Value::Place(place) = assignment.value { place } else { leaf };
            assignment.value = Value::Element(place, Element { array, index });
            Some(assignment)
        });
        assignments.collect()
    }

    /// Writes the first statements of a block as one, if they are an `if` for each element that all assign it alike.
    /// Returns how many those were.
    pub(super) fn indexed_write(
        &mut self,
        system: System<'a>,
        block: &[Statement],
        operator: Operator,
    ) -> Option<usize> {
        let scope = system.scope;
        let branch = |position: usize| match block.get(position)? {
            Statement::If(it) if it.otherwise.is_empty() && (it.terms.is_empty() || it.join == BinaryOp::And) => {
                Some(it)
            }
            _ => None,
        };
        let (mut guard, second) = (self.factors(branch(0)?), self.factors(branch(1)?));
        let varying = guard.iter().zip(&second).position(|(ours, theirs)| ours != theirs)?;
        let (index, _) = self.equality(guard.remove(varying))?;
        let rows = (0..self.reach(index)?).map(|position| {
            let mut terms = Some(self.factors(branch(position)?)).filter(|terms| terms.len() == guard.len() + 1)?;
            let is_next = self.equality(terms.remove(varying))? == (index, Constant::from_u64(position as u64));
            transfers(system, &branch(position)?.then).filter(|_| is_next && terms == guard)
        });
        let rows =
            Option::<Vec<_>>::from_iter(rows).filter(|rows| rows.iter().all(|row| row.len() == rows[0].len()))?;
        let (mut arrays, mut written) = (FxHashMap::default(), FxHashMap::<PlaceId, usize>::default());
        let read = |source: Source| self.resolve(system, source);
        for (column, first) in rows[0].iter().enumerate() {
            let cells =
                rows.iter().map(|row| (read(row[column].source) == read(first.source)).then_some(row[column].target));
            let array = array_of(system, &Option::<Vec<_>>::from_iter(cells)?)?;
            arrays.insert(first.target, array).is_none().then_some(())?;
            *written.entry(array).or_default() += rows.len();
        }
        // To the standard it writes the whole array, so no member may be left to another process.
        written.iter().all(|(&array, &count)| scope.leaves(array).len() == count).then_some(())?;

        if !guard.is_empty() {
            self.out.push("if (");
            self.terms(&guard, BinaryOp::And);
            self.out.push(") begin").end_at(branch(0)?.locator);
            self.out.indent();
        }
        for mut assignment in self.gather(system, &rows[0]).into_iter().flatten() {
            assignment.element = Some(Element { array: arrays[&scope.leaves(assignment.target)[0].0], index });
            self.assignment(system, &assignment, operator);
        }
        if !guard.is_empty() {
            self.out.outdent();
            self.out.push("end").end();
        }
        Some(rows.len())
    }

    /// How many values an index has. It must have no operator, since some tools widen the arithmetic in an index.
    fn reach(&self, index: NodeId) -> Option<usize> {
        let is_plain = self.plan.home(index).is_some() || matches!(self.plan.graph[index].op, Op::Slice { .. });
        1usize.checked_shl(self.plan.graph.width(index)).filter(|_| is_plain)
    }

    /// The conditions that must all hold.
    fn factors(&self, branch: &If) -> Vec<Term> {
        let (mut pending, mut factors) = (Vec::from_iter(branch.all_terms()), Vec::new());
        while let Some((node, negated)) = pending.pop() {
            match self.plan.graph[node].op {
                Op::Binary(BinaryOp::And, left, right) if !negated && self.plan.home(node).is_none() => {
                    pending.extend([(left, false), (right, false)])
                }
                _ => factors.push((node, negated)),
            }
        }
        factors.reverse();
        factors
    }

    /// Reads `value == constant`.
    fn equality(&self, (node, negated): Term) -> Option<(NodeId, Constant)> {
        let graph = &self.plan.graph;
        match (graph[node].op, graph.edge_source(node)) {
            (Op::Binary(BinaryOp::Eq, value, constant), _) if !negated => Some((value, graph.value(constant)?)),
            (_, (bit, is_inverse)) => Some((bit, Constant::from_u64((negated == is_inverse).into()))),
        }
    }
}

/// The array in each of whose elements, in turn, one of these leaves has the same place.
fn array_of(System { scope, package }: System<'_>, leaves: &[PlaceId]) -> Option<PlaceId> {
    let array = scope.ancestry(leaves[0]).find(|&place| scope.ancestry(leaves[1]).any(|it| it == place))?;
    let Shape::Array { low: 0, length, .. } = package.shapes[scope[array].shape] else { return None };
    let (all, stride) = (scope.leaves(array), scope.leaves(array).len() / length as usize);
    let offset = all[..stride].iter().position(|leaf| leaf.0 == leaves[0])?;
    all[offset..].iter().step_by(stride).map(|leaf| &leaf.0).eq(leaves).then_some(array)
}
