//! The term of each expression, made when a statement first needs it.

use hdl_core::ir::{BinaryOp, ExprId, ExprKind, Locator, Name, Sign, Type, TypeKind, eval};

use super::Translator;
use crate::write::body::Kind;
use crate::write::terms::{Op, TermId};
use crate::write::types::members;

impl Translator<'_> {
    /// An aggregate has the members of its expression's type. A ground term only has its width.
    pub(super) fn value(&mut self, root: ExprId) -> TermId {
        let mut pending = vec![(root, false)];
        while let Some((id, is_ready)) = pending.pop() {
            if self.values[id].is_some() {
                continue;
            }
            if is_ready || self.module.exprs.width(id) == 0 {
                let (term, ty) = (self.translate(id), self.types.plain(self.module.exprs[id].ty));
                self.values[id] = Some(self.body.terms.reshape(term, ty));
                continue;
            }
            pending.push((id, true));
            let first = pending.len();
            self.module.exprs.for_each_operand(id, |operand| pending.push((operand, false)));
            if let ExprKind::Signal(signal) = self.module.exprs[id].kind {
                pending.extend(self.read_by_declaration(signal).into_iter().map(|operand| (operand, false)));
            }
            pending[first..].reverse();
        }
        self.values[root].expect("it was translated last")
    }

    pub(super) fn unsigned(&mut self, expr: ExprId) -> TermId {
        let value = self.value(expr);
        self.body.terms.unsigned(value)
    }

    /// A term of just this passive type that can be printed.
    pub(super) fn exactly(&mut self, term: TermId, ty: Type) -> TermId {
        if ty.is_ground() {
            return self.body.terms.cast(term, ty);
        }
        if self.body.terms[term].ty == ty && self.body.terms[term].op != Op::Group {
            return term;
        }
        if let Some(&wire) = self.wires.get(&term).filter(|&&wire| self.body.terms[wire].ty == ty) {
            return wire;
        }
        let wire = self.wire(None, ty, Locator::UNKNOWN);
        self.fill(wire, term, Locator::UNKNOWN);
        self.wires.insert(term, wire);
        wire
    }

    pub(super) fn wire(&mut self, name: Option<Name>, ty: Type, locator: Locator) -> TermId {
        let wire = self.body.declare(Kind::Wire, name, locator, &[], ty);
        self.excuse_empty_leaves(wire);
        wire
    }

    /// Its operands have their terms.
    fn translate(&mut self, id: ExprId) -> TermId {
        let exprs = &self.module.exprs;
        let ty = self.types.plain(exprs[id].ty);
        let mut operands = Vec::new();
        exprs.for_each_operand(id, |operand| operands.extend(self.values[operand]));
        let terms = &mut self.body.terms;
        match exprs[id].kind {
            _ if ty.width() == 0 => terms.zero(ty),
            ExprKind::Constant(value) => terms.literal(value, ty),
            ExprKind::Signal(signal) => self.signal(signal),
            ExprKind::Unary(op, _) => terms.unary(op, operands[0], ty.width()),
            ExprKind::Binary(op, ..) => terms.binary(op, operands[0], operands[1]),
            ExprKind::Slice { low, .. } => terms.bits(operands[0], low, ty.width()),
            ExprKind::Concat(_) => terms.cat(&operands),
            ExprKind::Mux { .. } => self.mux(operands[0], operands[1], operands[2], ty),
            ExprKind::Select { .. } => {
                let options = terms.add(Op::Group, &operands[1..], Type::vector(ty, operands.len() as u32 - 1));
                self.element(options, operands[0])
            }
            ExprKind::Member(_, position) => terms.member(operands[0], position),
            ExprKind::Element { .. } => self.element(operands[0], operands[1]),
            ExprKind::Aggregate(_) => {
                let members = members(ty).zip(operands).map(|((_, ty, _), member)| terms.reshape(member, ty));
                let members = Vec::from_iter(members);
                terms.whole_of(&members, ty).unwrap_or_else(|| terms.add(Op::Group, &members, ty))
            }
        }
    }

    fn mux(&mut self, condition: TermId, then: TermId, otherwise: TermId, ty: Type) -> TermId {
        let terms = &mut self.body.terms;
        if ty.is_ground() {
            return terms.mux(condition, then, otherwise);
        }
        let ty = ty.passive();
        let operands = [terms.unsigned(condition), self.exactly(then, ty), self.exactly(otherwise, ty)];
        self.body.terms.primitive("mux", &operands, ty)
    }

    /// Out of range, FIRRTL compilers give element 0, but only after they have dropped the index's needless bits.
    fn element(&mut self, vector: TermId, index: TermId) -> TermId {
        let terms = &mut self.body.terms;
        let (ty, mut index) = (terms[vector].ty, terms.read_as(index, Sign::Unsigned));
        let TypeKind::Vector(element, length) = ty.kind() else { unreachable!("the verifier found a vector") };
        match (length, terms.constant(index)) {
            (0, _) => return terms.zero(element),
            (1, _) => return terms.member(vector, 0),
            (_, Some(fixed)) => return terms.member(vector, eval::selected(fixed, length as usize) as u32),
            (2, _) if terms.width(index) == 1 && element.is_ground() && terms[vector].op == Op::Group => {
                let [low, high] = [0, 1].map(|position| terms.member(vector, position));
                return self.mux(index, high, low, element);
            }
            _ => {}
        }
        let needed = (length - 1).ilog2() + 1;
        index = terms.narrowest(index, Sign::Unsigned);
        if terms.width(index) > needed {
            let limit = terms.number(length.into(), terms.width(index));
            let operands = [
                terms.binary(BinaryOp::Lt(Sign::Unsigned), index, limit),
                terms.bits(index, 0, needed),
                terms.number(0, needed),
            ];
            let chosen = self.mux(operands[0], operands[1], operands[2], Type::uint(needed));
            index = self.body.terms.unsigned(chosen);
        }
        let vector = if self.body.terms[vector].op == Op::Group { self.exactly(vector, ty.passive()) } else { vector };
        let (element, _) = self.body.terms[vector].ty.member(0).expect("the vector has elements");
        self.body.terms.add(Op::Element, &[vector, index], element)
    }
}
