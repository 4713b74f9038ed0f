//! FIRRTL expressions, each with the type that FIRRTL gives it. Equal terms are one term.

use std::ops::Index;

use cranelift_entity::{PrimaryMap, entity_impl};
use hdl_core::ir::{Constant, Sign, Type, TypeKind, eval};
use rustc_hash::FxHashMap;

use super::types::members;

/// The most operands of one `cat`.
const MAX_PARTS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TermId(u32);
entity_impl!(TermId);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ComponentId(u32);
entity_impl!(ComponentId);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Op {
    Literal(Constant),
    /// Its operands are what its declaration reads.
    Component(ComponentId),
    Member(u32),
    /// A vector and an index.
    Element,
    /// A primitive operation without parameters, or `mux`.
    Primitive(&'static str),
    Cat,
    Cast,
    Pad,
    /// From this bit up.
    Bits(u32),
    /// An aggregate of its operands, whose ground leaves need only have the right widths. FIRRTL has none, so it is
    /// taken apart or given a wire before it is printed.
    Group,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Term {
    pub op: Op,
    pub operands: Box<[TermId]>,
    pub ty: Type,
}

/// Each term comes after its operands.
#[derive(Default)]
pub struct Terms {
    all: PrimaryMap<TermId, Term>,
    known: FxHashMap<Term, TermId>,
}

pub fn integer(sign: Sign, width: u32) -> Type {
    if sign == Sign::Signed { Type::sint(width) } else { Type::uint(width) }
}

impl Terms {
    pub fn add(&mut self, op: Op, operands: &[TermId], ty: Type) -> TermId {
        *self
            .known
            .entry(Term { op, operands: operands.into(), ty })
            .or_insert_with_key(|term| self.all.push(term.clone()))
    }

    pub fn primitive(&mut self, name: &'static str, operands: &[TermId], ty: Type) -> TermId {
        self.add(Op::Primitive(name), operands, ty)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (TermId, &Term)> {
        self.all.iter()
    }

    pub fn width(&self, term: TermId) -> u32 {
        self[term].ty.width()
    }

    pub fn constant(&self, term: TermId) -> Option<Constant> {
        if let Op::Literal(value) = self[term].op { Some(value) } else { None }
    }

    pub fn is_reference(&self, term: TermId) -> bool {
        matches!(self[term].op, Op::Component(_) | Op::Member(_) | Op::Element)
    }

    pub fn literal(&mut self, value: Constant, ty: Type) -> TermId {
        self.add(Op::Literal(value), &[], integer(Sign::of(ty), ty.width()))
    }

    pub fn number(&mut self, value: u64, width: u32) -> TermId {
        self.literal(Constant::from_u64(value), Type::uint(width))
    }

    pub fn zero(&mut self, ty: Type) -> TermId {
        if ty.is_ground() {
            return self.literal(Constant::ZERO, ty);
        }
        let members = Vec::from_iter(members(ty).map(|(_, ty, _)| self.zero(ty)));
        self.add(Op::Group, &members, ty)
    }

    pub fn uncast(&self, term: TermId) -> TermId {
        if self[term].op == Op::Cast { self[term].operands[0] } else { term }
    }

    /// The same bits in another ground type.
    pub fn cast(&mut self, term: TermId, ty: Type) -> TermId {
        let term = self.uncast(term);
        match (self[term].op, ty.kind()) {
            _ if self[term].ty == ty => term,
            (Op::Literal(value), TypeKind::UInt(_) | TypeKind::SInt(_)) => self.literal(value, ty),
            _ => self.add(Op::Cast, &[term], ty),
        }
    }

    pub fn read_as(&mut self, term: TermId, sign: Sign) -> TermId {
        self.cast(term, integer(sign, self.width(term)))
    }

    pub fn unsigned(&mut self, term: TermId) -> TermId {
        self.read_as(term, Sign::Unsigned)
    }

    /// The same number in `width` bits, or as many of its low bits.
    pub fn fit(&mut self, term: TermId, width: u32) -> TermId {
        let (from, sign) = (self.width(term), Sign::of(self[term].ty));
        match self[term].op {
            _ if width <= from => self.bits(term, 0, width),
            Op::Literal(value) if sign == Sign::Signed => {
                self.literal(Constant::wrapping(&value.to_signed(from), width), Type::sint(width))
            }
            Op::Literal(value) => self.literal(value, Type::uint(width)),
            Op::Pad => self.add(Op::Pad, &[self[term].operands[0]], integer(sign, width)),
            _ => self.add(Op::Pad, &[term], integer(sign, width)),
        }
    }

    pub fn bits(&mut self, mut term: TermId, mut low: u32, width: u32) -> TermId {
        if width == self.width(term) {
            return term;
        }
        // The bound keeps a long chain of concatenations from taking quadratic time.
        for _ in 0..8 {
            term = self.uncast(term);
            (term, low) = match self[term].op {
                _ if width == self.width(term) => break,
                Op::Bits(offset) => (self[term].operands[0], low + offset),
                Op::Cat | Op::Pad if let Some(inner) = self.part_holding(term, low, width) => inner,
                _ => break,
            };
        }
        match self[term].op {
            _ if width == self.width(term) => term,
            Op::Literal(value) => self.literal(eval::slice(value, low, width), Type::uint(width)),
            _ => self.add(Op::Bits(low), &[term], Type::uint(width)),
        }
    }

    fn part_holding(&self, whole: TermId, mut low: u32, width: u32) -> Option<(TermId, u32)> {
        for &part in self[whole].operands.iter().rev() {
            match low.checked_sub(self.width(part)) {
                Some(above) => low = above,
                None => return (low + width <= self.width(part)).then_some((part, low)),
            }
        }
        None
    }

    /// The first part is the most significant.
    pub fn cat(&mut self, parts: &[TermId]) -> TermId {
        let mut parts = Vec::from_iter(parts.iter().copied().filter(|&part| self.width(part) > 0));
        while parts.len() > MAX_PARTS {
            parts = parts.chunks(MAX_PARTS).map(|chunk| self.cat(chunk)).collect();
        }
        match parts[..] {
            [] => self.number(0, 0),
            [only] => only,
            [fill, value] if self.constant(fill) == Some(Constant::ZERO) => {
                let value = self.unsigned(value);
                self.fit(value, self.width(fill) + self.width(value))
            }
            _ => {
                parts.iter_mut().for_each(|part| *part = self.unsigned(*part));
                self.add(Op::Cat, &parts, Type::uint(parts.iter().map(|&part| self.width(part)).sum()))
            }
        }
    }

    pub fn member(&mut self, whole: TermId, position: u32) -> TermId {
        if self[whole].op == Op::Group {
            return self[whole].operands[position as usize];
        }
        let (ty, _) = self[whole].ty.member(position).expect("the aggregate has the shape of its expression");
        self.add(Op::Member(position), &[whole], ty)
    }

    /// The aggregate of this type whose members these are, but for those without bits.
    pub fn whole_of(&self, members: &[TermId], ty: Type) -> Option<TermId> {
        let mut members = (0..).zip(members).filter(|&(_, &member)| self.width(member) > 0).peekable();
        let whole = *self[*members.peek()?.1].operands.first()?;
        let is_member =
            |(at, &member): (u32, &TermId)| self[member].op == Op::Member(at) && self[member].operands[0] == whole;
        (self[whole].ty == ty && members.all(is_member)).then_some(whole)
    }

    pub fn leaves(&mut self, whole: TermId, leaves: &mut Vec<TermId>) {
        if self[whole].ty.is_ground() {
            return leaves.push(whole);
        }
        for (position, ..) in members(self[whole].ty) {
            let member = self.member(whole, position);
            self.leaves(member, leaves);
        }
    }

    /// The same leaves, with the members of `ty`. The IR asks only that their widths agree.
    pub fn reshape(&mut self, whole: TermId, ty: Type) -> TermId {
        if ty.is_ground() || self[whole].ty == ty || self[whole].ty.passive() == ty.passive() {
            return whole;
        }
        let mut leaves = Vec::new();
        self.leaves(whole, &mut leaves);
        self.group(&leaves, ty)
    }

    pub fn group(&mut self, leaves: &[TermId], ty: Type) -> TermId {
        if ty.is_ground() {
            return leaves[0];
        }
        let members = (0..).map_while(|position| ty.member(position));
        let members = Vec::from_iter(members.map(|(ty, first)| self.group(&leaves[first as usize..], ty)));
        self.add(Op::Group, &members, ty)
    }
}

impl Index<TermId> for Terms {
    type Output = Term;

    fn index(&self, term: TermId) -> &Term {
        &self.all[term]
    }
}
