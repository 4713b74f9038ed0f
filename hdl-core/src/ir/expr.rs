//! Expressions. No operator extends or truncates an operand: front ends spell that out, so back ends cannot get it wrong.

use std::ops::{Index, IndexMut};

use super::arena::Arena;
use super::constant::Constant;
use super::ids::{BranchId, ExprId, SignalId};
use super::locator::Locator;
use super::types::Type;

/// A value computed from signals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Expr {
    /// How it is computed.
    pub kind: ExprKind,
    /// Its type. Where a ground type is wanted, any ground type of that width will do, so there is no cast.
    pub ty: Type,
}

const _: () = assert!(size_of::<Expr>() == 24, "a chip has millions");

/// How an [`Expr`] is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ExprKind {
    /// Fixed bits, none above the width.
    Constant(Constant),
    /// The value of a signal.
    Signal(SignalId),
    /// See [`UnaryOp`].
    Unary(UnaryOp, ExprId),
    /// See [`BinaryOp`].
    Binary(BinaryOp, ExprId, ExprId),
    /// As many bits as the type has, from bit `low` up. All lie within `value`.
    Slice {
        /// A ground value.
        value: ExprId,
        /// The lowest bit taken.
        low: u32,
    },
    /// Ground values side by side, the first the most significant.
    Concat(ExprList),
    /// One of two values of this type. Aggregates only in the high form.
    Mux {
        /// One bit.
        condition: ExprId,
        /// The value while it is high.
        then: ExprId,
        /// The value while it is low.
        otherwise: ExprId,
        /// Set where the source had a `when`, so that a back end can write one again. It never changes the value,
        /// and `None` is always right.
        branch: Option<BranchId>,
    },
    /// The option that `index` counts to, or the first if there are too few. There is at least one.
    Select {
        /// An unsigned value of any width.
        index: ExprId,
        /// Ground values as wide as this one.
        options: ExprList,
    },
    /// High form: a field or element of an aggregate, by position.
    Member(ExprId, u32),
    /// High form: an element of a vector. Out of range it reads as element 0, and a connection to it does nothing.
    Element {
        /// The vector.
        vector: ExprId,
        /// An unsigned value of any width.
        index: ExprId,
    },
    /// High form: an aggregate made of its fields or elements.
    Aggregate(ExprList),
}

/// How an operator reads its operands: `Sign::Unsigned` as natural numbers, or `Sign::Signed` in two's complement,
/// where zero bits are the number 0.
// rustc prints a type by its whole path if another visible item has its name. Hiding these keeps users' errors short.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sign {
    #[doc(hidden)]
    Unsigned,
    #[doc(hidden)]
    Signed,
}

/// An operator on one ground value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    /// Each bit inverted.
    Not,
    /// The two's complement, as wide as the operand.
    Neg,
    /// Whether no bit is low.
    All,
    /// Whether a bit is high.
    Any,
    /// Whether an odd number of bits are high.
    Parity,
    /// The same number in the result's width, which is no less than the operand's.
    Extend(Sign),
}

/// An operator on two ground values of one width, but for a shift's amount, which is unsigned and of any width.
///
/// Comparisons give one bit. The others give the left operand's width, and wrap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "most are named by their operator")]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    /// Rounds toward zero. Division by zero may give any value; the simulator gives 0.
    Div(Sign),
    /// Has the sign of the dividend. By zero, as `Div`.
    Rem(Sign),
    And,
    Or,
    Xor,
    Shl,
    Shr(Sign),
    Eq,
    Ne,
    Lt(Sign),
    Le(Sign),
    Gt(Sign),
    Ge(Sign),
}

impl Sign {
    /// The sign that `ty` describes.
    #[doc(hidden)]
    pub fn of(ty: Type) -> Self {
        if ty.is_signed() { Self::Signed } else { Self::Unsigned }
    }
}

impl BinaryOp {
    /// Whether it gives one bit.
    #[doc(hidden)]
    pub fn is_comparison(self) -> bool {
        matches!(self, Self::Eq | Self::Ne | Self::Lt(_) | Self::Le(_) | Self::Gt(_) | Self::Ge(_))
    }

    /// Whether its right operand is an amount.
    #[doc(hidden)]
    pub fn is_shift(self) -> bool {
        matches!(self, Self::Shl | Self::Shr(_))
    }
}

/// Where the parts of a `when` stood, so that a back end can write it as statements again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Branch {
    /// The `when`.
    pub condition: Locator,
    /// The connection that gave the `then` value, if one did.
    pub then: Locator,
    /// The connection that gave the `otherwise` value, if one did.
    pub otherwise: Locator,
}

/// A run of operands in an [`Exprs`]. Two lists with equal contents need not be equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ExprList {
    start: u32,
    length: u32,
}

/// A module's expressions, each after its operands. `exprs[id]` gives one, and `exprs[list]` the ids in a list.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Exprs {
    nodes: Arena<ExprId, Expr>,
    lists: Vec<ExprId>,
}

impl Exprs {
    /// Room for `count` expressions.
    #[doc(hidden)]
    pub fn with_capacity(count: usize) -> Self {
        Self { nodes: Arena::with_capacity(count), lists: Vec::new() }
    }

    /// Adds an expression. The pipeline checks after the pass that its operands suit it.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut exprs = Exprs::default();
    /// let one = exprs.push(ExprKind::Constant(Constant::ONE), Type::uint(4));
    /// let two = exprs.push(ExprKind::Binary(BinaryOp::Add, one, one), Type::uint(4));
    /// assert_eq!(exprs[two].ty.width(), 4);
    /// ```
    #[inline]
    pub fn push(&mut self, kind: ExprKind, ty: Type) -> ExprId {
        self.nodes.push(Expr { kind, ty })
    }

    /// Stores operands for an expression that takes a list.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut exprs = Exprs::default();
    /// let one = exprs.push(ExprKind::Constant(Constant::ONE), Type::uint(4));
    /// let parts = exprs.list([one, one]);
    /// exprs.push(ExprKind::Concat(parts), Type::uint(8));
    /// assert_eq!(exprs[parts], [one, one]);
    /// ```
    pub fn list(&mut self, operands: impl IntoIterator<Item = ExprId>) -> ExprList {
        let start = self.lists.len();
        self.lists.extend(operands);
        ExprList { start: start as u32, length: (self.lists.len() - start) as u32 }
    }

    /// An expression of the arena `source`, made fit for this one: `map` gives the id here of each operand.
    #[doc(hidden)]
    #[inline]
    pub fn import(&mut self, kind: ExprKind, source: &Self, map: impl Fn(ExprId) -> ExprId) -> ExprKind {
        let mut list = |list: ExprList| self.list(source[list].iter().map(|&operand| map(operand)));
        match kind {
            ExprKind::Constant(_) | ExprKind::Signal(_) => kind,
            ExprKind::Unary(op, value) => ExprKind::Unary(op, map(value)),
            ExprKind::Binary(op, left, right) => ExprKind::Binary(op, map(left), map(right)),
            ExprKind::Slice { value, low } => ExprKind::Slice { value: map(value), low },
            ExprKind::Concat(parts) => ExprKind::Concat(list(parts)),
            ExprKind::Mux { condition, then, otherwise, branch } => {
                ExprKind::Mux { condition: map(condition), then: map(then), otherwise: map(otherwise), branch }
            }
            ExprKind::Select { index, options } => ExprKind::Select { index: map(index), options: list(options) },
            ExprKind::Member(whole, index) => ExprKind::Member(map(whole), index),
            ExprKind::Element { vector, index } => ExprKind::Element { vector: map(vector), index: map(index) },
            ExprKind::Aggregate(members) => ExprKind::Aggregate(list(members)),
        }
    }

    /// The number of expressions.
    #[doc(hidden)]
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Whether there are none.
    #[doc(hidden)]
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    /// The expression, if the id is one of this arena's.
    #[doc(hidden)]
    pub fn get(&self, id: ExprId) -> Option<&Expr> {
        self.nodes.get(id)
    }

    /// Whether the list lies within this arena.
    pub(super) fn holds(&self, list: ExprList) -> bool {
        list.start as usize + list.length as usize <= self.lists.len()
    }

    /// The ids, operands first. The iterator does not borrow the arena, which may grow meanwhile.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut exprs = Exprs::default();
    /// let one = exprs.push(ExprKind::Constant(Constant::ONE), Type::uint(4));
    /// for id in exprs.keys() {
    ///     exprs[id].kind = ExprKind::Constant(Constant::ZERO);
    /// }
    /// assert_eq!(exprs[one].kind, ExprKind::Constant(Constant::ZERO));
    /// ```
    pub fn keys(&self) -> impl DoubleEndedIterator<Item = ExprId> + ExactSizeIterator + Clone + use<> {
        self.nodes.keys()
    }

    /// All expressions, operands first.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut circuit = hdl::pipeline::elaborate(hdl::prelude::Counter::<10>::new)?;
    /// # let module = &mut circuit.modules[circuit.top];
    /// assert!(module.exprs.iter().any(|(_, expr)| matches!(expr.kind, ExprKind::Binary(BinaryOp::Add, ..))));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (ExprId, &Expr)> + ExactSizeIterator {
        self.nodes.iter()
    }

    /// The width of an expression.
    #[inline]
    #[doc(hidden)]
    pub fn width(&self, id: ExprId) -> u32 {
        self[id].ty.width()
    }

    /// The value of an expression that is a constant.
    #[inline]
    #[doc(hidden)]
    pub fn constant(&self, id: ExprId) -> Option<Constant> {
        match self[id].kind {
            ExprKind::Constant(value) => Some(value),
            _ => None,
        }
    }

    /// Visits the operands of an expression, in the order its kind declares them.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut exprs = Exprs::default();
    /// # let one = exprs.push(ExprKind::Constant(Constant::ONE), Type::uint(4));
    /// let inverse = exprs.push(ExprKind::Unary(UnaryOp::Not, one), Type::uint(4));
    /// let mut operands = Vec::new();
    /// exprs.for_each_operand(inverse, |operand| operands.push(operand));
    /// assert_eq!(operands, [one]);
    /// ```
    ///
    /// It panics if the id is not one of this arena.
    #[inline]
    pub fn for_each_operand(&self, id: ExprId, mut visit: impl FnMut(ExprId)) {
        match self[id].kind {
            ExprKind::Constant(_) | ExprKind::Signal(_) => {}
            ExprKind::Unary(_, value) | ExprKind::Slice { value, .. } | ExprKind::Member(value, _) => visit(value),
            ExprKind::Binary(_, left, right) | ExprKind::Element { vector: left, index: right } => {
                visit(left);
                visit(right);
            }
            ExprKind::Mux { condition, then, otherwise, .. } => {
                [condition, then, otherwise].into_iter().for_each(visit)
            }
            ExprKind::Concat(list) | ExprKind::Aggregate(list) => self[list].iter().copied().for_each(visit),
            ExprKind::Select { index, options } => {
                visit(index);
                self[options].iter().copied().for_each(visit);
            }
        }
    }
}

impl Index<ExprId> for Exprs {
    type Output = Expr;

    #[inline]
    fn index(&self, id: ExprId) -> &Expr {
        &self.nodes[id]
    }
}

impl IndexMut<ExprId> for Exprs {
    #[inline]
    fn index_mut(&mut self, id: ExprId) -> &mut Expr {
        &mut self.nodes[id]
    }
}

impl Index<ExprList> for Exprs {
    type Output = [ExprId];

    #[inline]
    fn index(&self, list: ExprList) -> &[ExprId] {
        &self.lists[list.start as usize..][..list.length as usize]
    }
}
