//! Bit-vector and array terms, with only the operators that SMT-LIB and BTOR2 share. Each comes after its operands.

use cranelift_entity::PrimaryMap;
use hdl_core::ir::{BinaryOp, Constant, Sign, UnaryOp, eval};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(u32);
cranelift_entity::entity_impl!(Term);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Sort {
    Bits(u32),
    Array { address: u32, word: u32 },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Node {
    Constant(Constant),
    /// An input or a state.
    Variable,
    Not(Term),
    Extend(Sign, Term),
    /// From this bit up.
    Slice(Term, u32),
    Concat(Term, Term),
    /// The operands have one sort, even those of a shift.
    Binary(BinaryOp, Term, Term),
    Choice(Term, Term, Term),
    Read(Term, Term),
    Write(Term, Term, Term),
}

impl Node {
    fn map(self, map: impl Fn(Term) -> Term) -> Self {
        match self {
            Self::Constant(_) | Self::Variable => self,
            Self::Not(a) => Self::Not(map(a)),
            Self::Extend(sign, a) => Self::Extend(sign, map(a)),
            Self::Slice(a, low) => Self::Slice(map(a), low),
            Self::Concat(a, b) => Self::Concat(map(a), map(b)),
            Self::Binary(op, a, b) => Self::Binary(op, map(a), map(b)),
            Self::Choice(a, b, c) => Self::Choice(map(a), map(b), map(c)),
            Self::Read(a, b) => Self::Read(map(a), map(b)),
            Self::Write(a, b, c) => Self::Write(map(a), map(b), map(c)),
        }
    }

    pub fn operands(self) -> impl Iterator<Item = Term> {
        let operands = match self {
            Self::Constant(_) | Self::Variable => [None; 3],
            Self::Not(a) | Self::Extend(_, a) | Self::Slice(a, _) => [Some(a), None, None],
            Self::Concat(a, b) | Self::Binary(_, a, b) | Self::Read(a, b) => [Some(a), Some(b), None],
            Self::Choice(a, b, c) | Self::Write(a, b, c) => [a, b, c].map(Some),
        };
        operands.into_iter().flatten()
    }
}

#[derive(Default)]
pub struct Terms {
    nodes: PrimaryMap<Term, (Node, Sort)>,
    known: FxHashMap<(Node, Sort), Term>,
}

impl Terms {
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Term, Node)> {
        self.nodes.iter().map(|(term, &(node, _))| (term, node))
    }

    pub fn node(&self, term: Term) -> Node {
        self.nodes[term].0
    }

    pub fn sort(&self, term: Term) -> Sort {
        self.nodes[term].1
    }

    /// For an array, that of a word.
    pub fn width(&self, term: Term) -> u32 {
        let (Sort::Bits(width) | Sort::Array { word: width, .. }) = self.sort(term);
        width
    }

    pub fn value(&self, term: Term) -> Option<Constant> {
        if let Node::Constant(value) = self.node(term) { Some(value) } else { None }
    }

    /// For each term, the first that is the same once the variables of each pair are.
    pub fn representatives(&self, pairs: &[[Term; 2]]) -> PrimaryMap<Term, Term> {
        let earlier = FxHashMap::from_iter(pairs.iter().map(|&[a, b]| (a.max(b), a.min(b))));
        let (mut first, mut representatives) = (FxHashMap::default(), PrimaryMap::new());
        for (term, &(node, sort)) in &self.nodes {
            representatives.push(match node {
                Node::Variable => earlier.get(&term).map_or(term, |&twin| representatives[twin]),
                _ => *first.entry((node.map(|operand| representatives[operand]), sort)).or_insert(term),
            });
        }
        representatives
    }

    fn add(&mut self, node: Node, sort: Sort) -> Term {
        *self.known.entry((node, sort)).or_insert_with(|| self.nodes.push((node, sort)))
    }

    pub fn variable(&mut self, sort: Sort) -> Term {
        self.nodes.push((Node::Variable, sort))
    }

    /// Makes a variable a constant, wherever it has been used.
    pub fn fix(&mut self, variable: Term, value: Constant) {
        self.nodes[variable].0 = Node::Constant(value);
    }

    pub fn constant(&mut self, value: Constant, width: u32) -> Term {
        self.add(Node::Constant(value), Sort::Bits(width))
    }

    pub fn number(&mut self, value: u64, width: u32) -> Term {
        self.constant(Constant::from_u64(value), width)
    }

    pub fn not(&mut self, value: Term) -> Term {
        let width = self.width(value);
        match self.node(value) {
            Node::Constant(bits) => self.constant(eval::unary(UnaryOp::Not, bits, width, width), width),
            Node::Not(inner) => inner,
            _ => self.add(Node::Not(value), Sort::Bits(width)),
        }
    }

    pub fn extend(&mut self, sign: Sign, value: Term, width: u32) -> Term {
        match self.value(value) {
            _ if self.width(value) == width => value,
            Some(bits) => self.constant(eval::unary(UnaryOp::Extend(sign), bits, self.width(value), width), width),
            None => self.add(Node::Extend(sign, value), Sort::Bits(width)),
        }
    }

    pub fn slice(&mut self, value: Term, low: u32, width: u32) -> Term {
        match self.value(value) {
            _ if self.width(value) == width => value,
            Some(bits) => self.constant(eval::slice(bits, low, width), width),
            None => self.add(Node::Slice(value, low), Sort::Bits(width)),
        }
    }

    /// The first part is the most significant. By halves, since the widths along a chain would be quadratic.
    pub fn concat(&mut self, parts: &[Term]) -> Term {
        if let [only] = *parts {
            return only;
        }
        let (high, low) = parts.split_at(parts.len() / 2);
        let halves = [self.concat(high), self.concat(low)];
        let width = self.width(halves[0]) + self.width(halves[1]);
        match halves.map(|half| Some((self.value(half)?, self.width(half)))) {
            [Some(high), Some(low)] => self.constant(eval::concat([high, low]), width),
            _ => self.add(Node::Concat(halves[0], halves[1]), Sort::Bits(width)),
        }
    }

    pub fn binary(&mut self, op: BinaryOp, left: Term, right: Term) -> Term {
        let width = if op.is_comparison() { 1 } else { self.width(left) };
        match (self.value(left), self.value(right), op) {
            (Some(a), Some(b), _) => self.constant(eval::binary(op, a, b, self.width(left)), width),
            (Some(_), None, BinaryOp::And | BinaryOp::Or) => self.binary(op, right, left),
            (None, Some(bit), BinaryOp::And | BinaryOp::Or) if width == 1 => {
                if bit.bit(0) == (op == BinaryOp::And) {
                    left
                } else {
                    right
                }
            }
            _ => self.add(Node::Binary(op, left, right), Sort::Bits(width)),
        }
    }

    pub fn all(&mut self, bits: impl IntoIterator<Item = Term>) -> Term {
        bits.into_iter().fold(self.number(1, 1), |all, bit| self.binary(BinaryOp::And, all, bit))
    }

    pub fn any(&mut self, bits: impl IntoIterator<Item = Term>) -> Term {
        bits.into_iter().fold(self.number(0, 1), |any, bit| self.binary(BinaryOp::Or, any, bit))
    }

    pub fn implies(&mut self, condition: Term, consequence: Term) -> Term {
        let excused = self.not(condition);
        self.any([excused, consequence])
    }

    pub fn compare(&mut self, op: BinaryOp, value: Term, constant: Constant) -> Term {
        let constant = self.constant(constant, self.width(value));
        self.binary(op, value, constant)
    }

    pub fn choice(&mut self, condition: Term, then: Term, otherwise: Term) -> Term {
        match self.value(condition) {
            Some(Constant::ZERO) => otherwise,
            None if then != otherwise => self.add(Node::Choice(condition, then, otherwise), self.sort(then)),
            _ => then,
        }
    }

    pub fn read(&mut self, array: Term, address: Term) -> Term {
        self.add(Node::Read(array, address), Sort::Bits(self.width(array)))
    }

    pub fn write(&mut self, array: Term, address: Term, word: Term) -> Term {
        self.add(Node::Write(array, address, word), self.sort(array))
    }
}
