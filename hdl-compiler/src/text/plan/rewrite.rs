//! Builds nodes in shapes that tools get right and people read. This is not an optimiser: each rewrite has such a reason.

use hdl_core::ir::{BinaryOp, BranchId, Constant, Sign, Type, TypeKind, UnaryOp, eval};

use super::graph::{Graph, Node, NodeId, Op};

/// Tools hold a concatenation as a chain as deep as it is long.
pub const MAX_PARTS: usize = 256;
/// Lexers limit the length of a token, and Verilator the count of a repetition.
const MAX_RUN: u32 = 4096;
/// Simulators hold a shift's amount in a machine word.
const MAX_AMOUNT_WIDTH: u32 = 32;

impl Graph {
    pub(super) fn constant(&mut self, value: Constant, ty: Type) -> NodeId {
        let width = ty.width();
        if width <= MAX_RUN {
            return self.add(Op::Constant(value), ty);
        }
        let bytes = value.to_biguint().to_bytes_le();
        let mut runs = bytes.chunks(MAX_RUN as usize / 8).map(num_bigint::BigUint::from_bytes_le);
        let mut parts = Vec::from_iter((0..width).step_by(MAX_RUN as usize).map(|low| {
            let run = Constant::from_biguint(&runs.next().unwrap_or_default());
            self.add(Op::Constant(run), Type::uint(MAX_RUN.min(width - low)))
        }));
        parts.reverse();
        self.concat(&parts)
    }

    pub(super) fn number(&mut self, value: u64, width: u32) -> NodeId {
        self.constant(Constant::from_u64(value), Type::uint(width))
    }

    pub(super) fn not(&mut self, value: NodeId) -> NodeId {
        self.unary(UnaryOp::Not, value, self[value].ty)
    }

    pub(super) fn unary(&mut self, op: UnaryOp, value: NodeId, ty: Type) -> NodeId {
        let width = self.width(value);
        match (op, self[value].op) {
            (_, Op::Constant(bits)) => self.constant(eval::unary(op, bits, width, ty.width()), ty),
            (UnaryOp::Extend(sign), _) => self.extend(sign, value, ty.width()),
            (UnaryOp::Not, Op::Unary(UnaryOp::Not, inner)) => inner,
            (UnaryOp::All | UnaryOp::Any | UnaryOp::Parity, _) if width == 1 => value,
            (UnaryOp::All | UnaryOp::Any, Op::Concat(parts)) if width <= 8 && self[parts].len() == width as usize => {
                let (join, bits) =
                    (if op == UnaryOp::All { BinaryOp::And } else { BinaryOp::Or }, self[parts].to_vec());
                bits[1..].iter().fold(bits[0], |left, &right| self.binary(join, left, right, ty))
            }
            _ => self.add(Op::Unary(op, value), ty),
        }
    }

    pub(super) fn extend(&mut self, sign: Sign, value: NodeId, width: u32) -> NodeId {
        let from = self.width(value);
        let fill = match sign {
            _ if from == width => return value,
            Sign::Signed if from == 1 => return self.repeat(value, width),
            Sign::Signed => self.sign_fill(value, width - from),
            Sign::Unsigned => self.number(0, width - from),
        };
        self.concat(&[fill, value])
    }

    fn sign_fill(&mut self, value: NodeId, width: u32) -> NodeId {
        let sign = self.slice(value, self.width(value) - 1, 1);
        self.repeat(sign, width)
    }

    fn repeat(&mut self, value: NodeId, count: u32) -> NodeId {
        if count > MAX_RUN {
            let runs = (0..count).step_by(MAX_RUN as usize).map(|done| self.repeat(value, MAX_RUN.min(count - done)));
            let runs = Vec::from_iter(runs);
            return self.group(&runs);
        }
        if count == 1 { value } else { self.add(Op::Repeat(value), Type::uint(self.width(value) * count)) }
    }

    pub(super) fn concat(&mut self, parts: &[NodeId]) -> NodeId {
        let runs = parts.chunk_by(|left, right| left == right).map(|run| self.repeat(run[0], run.len() as u32));
        let runs = Vec::from_iter(runs);
        self.group(&runs)
    }

    fn group(&mut self, parts: &[NodeId]) -> NodeId {
        match parts {
            &[only] => only,
            _ if parts.len() <= MAX_PARTS => self.add_concat(parts),
            _ => {
                let groups = Vec::from_iter(parts.chunks(MAX_PARTS).map(|chunk| self.group(chunk)));
                self.group(&groups)
            }
        }
    }

    pub(super) fn slice(&mut self, mut value: NodeId, mut low: u32, width: u32) -> NodeId {
        // Only a name can be sliced, so look for one under the value before it has to be given its own.
        const MAX_STEPS: usize = 8;
        let ty = Type::uint(width);
        for _ in 0..MAX_STEPS {
            (value, low) = match self[value].op {
                _ if width == self.width(value) => break,
                Op::Slice { value, low: offset } => (value, low + offset),
                Op::Concat(parts) => match self.part_holding(&self[parts], low, width) {
                    Some(place) => place,
                    None => break,
                },
                _ => break,
            };
        }
        match self[value].op {
            _ if width == self.width(value) => value,
            Op::Constant(bits) => self.constant(eval::slice(bits, low, width), ty),
            Op::Binary(BinaryOp::Shr(_), value, index) if (low, width) == (0, 1) && self.is_indexable(value, index) => {
                self.add(Op::Bit { value, index }, ty)
            }
            _ => self.add(Op::Slice { value, low }, ty),
        }
    }

    fn part_holding(&self, parts: &[NodeId], mut low: u32, width: u32) -> Option<(NodeId, u32)> {
        for &part in parts.iter().rev() {
            match low.checked_sub(self.width(part)) {
                Some(above) => low = above,
                None => return (low + width <= self.width(part)).then_some((part, low)),
            }
        }
        None
    }

    fn is_indexable(&self, value: NodeId, index: NodeId) -> bool {
        1u32.checked_shl(self.width(index)) == Some(self.width(value))
    }

    /// Both bits. One that is fixed leaves no trace.
    pub(super) fn both(&mut self, left: NodeId, right: NodeId) -> NodeId {
        match (self.value(left), self.value(right)) {
            (Some(Constant::ZERO), _) | (_, Some(Constant::ONE)) => left,
            (Some(_), _) | (_, Some(_)) => right,
            _ => self.add(Op::Binary(BinaryOp::And, left, right), Type::BOOL),
        }
    }

    pub(super) fn binary(&mut self, op: BinaryOp, left: NodeId, right: NodeId, ty: Type) -> NodeId {
        let width = self.width(left);
        match (op, self.value(left), self.value(right)) {
            (_, Some(left), Some(right)) => self.constant(eval::binary(op, left, right, width), ty),
            (BinaryOp::Div(_) | BinaryOp::Rem(_), _, Some(Constant::ZERO)) => self.constant(Constant::ZERO, ty),
            (BinaryOp::Div(Sign::Signed), ..) if matches!(width, 32 | 64) => self.word_division(left, right, ty),
            (BinaryOp::Div(Sign::Unsigned), ..) if width > 64 => self.long_division(left, right, ty),
            _ if op.is_shift() => self.shift(op, left, right, ty),
            _ if op.is_comparison() => self.comparison(op, left, right),
            _ => self.add(Op::Binary(op, left, right), ty),
        }
    }

    /// At the widths of a machine word, Verilator gives 0 for the least number divided by -1.
    fn word_division(&mut self, left: NodeId, right: NodeId, ty: Type) -> NodeId {
        let quotient = self.add(Op::Binary(BinaryOp::Div(Sign::Signed), left, right), ty);
        let minus_one = self.constant(Constant::ones(ty.width()), Type::sint(ty.width()));
        let by_minus_one = self.binary(BinaryOp::Eq, right, minus_one, Type::BOOL);
        let negated = self.unary(UnaryOp::Neg, left, ty);
        self.mux(by_minus_one, negated, quotient, None, ty)
    }

    /// Beyond a machine word, Icarus gives 0 for a large number divided by 1.
    fn long_division(&mut self, left: NodeId, right: NodeId, ty: Type) -> NodeId {
        let quotient = self.add(Op::Binary(BinaryOp::Div(Sign::Unsigned), left, right), ty);
        let one = self.number(1, ty.width());
        let by_one = self.binary(BinaryOp::Eq, right, one, Type::BOOL);
        self.mux(by_one, left, quotient, None, ty)
    }

    fn shift(&mut self, op: BinaryOp, value: NodeId, amount: NodeId, ty: Type) -> NodeId {
        let (width, amount_width) = (self.width(value), self.width(amount));
        let shifted_out = |graph: &mut Self| match op {
            BinaryOp::Shr(Sign::Signed) => graph.sign_fill(value, width),
            _ => graph.constant(Constant::ZERO, ty),
        };
        match self.value(amount).map(|amount| amount.to_u64().filter(|&amount| amount < width.into())) {
            Some(None) => shifted_out(self),
            Some(Some(0)) => value,
            None if amount_width > MAX_AMOUNT_WIDTH => {
                let useful = width.next_power_of_two().ilog2().max(1);
                let (low, high) = (self.slice(amount, 0, useful), self.slice(amount, useful, amount_width - useful));
                let too_far = self.unary(UnaryOp::Any, high, Type::BOOL);
                let (all_out, shifted) = (shifted_out(self), self.binary(op, value, low, ty));
                self.mux(too_far, all_out, shifted, None, ty)
            }
            _ => self.add(Op::Binary(op, value, amount), ty),
        }
    }

    fn comparison(&mut self, op: BinaryOp, left: NodeId, right: NodeId) -> NodeId {
        // Lint objects to an order that the range of the operands already settles.
        let order = match op {
            BinaryOp::Lt(Sign::Unsigned) => Some((left, right, false)),
            BinaryOp::Gt(Sign::Unsigned) => Some((right, left, false)),
            BinaryOp::Ge(Sign::Unsigned) => Some((left, right, true)),
            BinaryOp::Le(Sign::Unsigned) => Some((right, left, true)),
            _ => None,
        };
        if let Some((lesser, greater, result)) = order
            && (self.value(greater) == Some(Constant::ZERO)
                || self.value(lesser).is_some_and(|value| value == Constant::ones(self.width(lesser))))
        {
            return self.number(result.into(), 1);
        }
        self.add(Op::Binary(op, left, right), Type::BOOL)
    }

    pub(super) fn mux(
        &mut self,
        condition: NodeId,
        then: NodeId,
        otherwise: NodeId,
        branch: Option<BranchId>,
        ty: Type,
    ) -> NodeId {
        match self.value(condition) {
            _ if then == otherwise => then,
            Some(Constant::ZERO) => otherwise,
            Some(_) => then,
            None if branch.is_none() && self.is_mask(then, otherwise) => self.repeat(condition, ty.width()),
            None => self.add(Op::Mux { condition, then, otherwise, branch: branch.into() }, ty),
        }
    }

    fn is_mask(&self, ones: NodeId, zeros: NodeId) -> bool {
        let Node { op, ty } = self[ones];
        let is_word = matches!(ty.kind(), TypeKind::UInt(4..));
        is_word && self.value(zeros) == Some(Constant::ZERO) && op == Op::Constant(Constant::ones(ty.width()))
    }

    /// A chain of comparisons, which comes out as a `case`. An array would give X out of range.
    pub(super) fn select(&mut self, index: NodeId, options: &[NodeId], branch: BranchId, ty: Type) -> NodeId {
        let index_width = self.width(index);
        let reach = 1usize.checked_shl(index_width).unwrap_or(usize::MAX);
        let options = &options[..options.len().min(reach)];
        if let Some(index) = self.value(index) {
            return options[eval::selected(index, options.len())];
        }
        if let Some(value) = self.spelled_by_bits(options).filter(|&value| self.is_indexable(value, index)) {
            return self.add(Op::Bit { value, index }, Type::BOOL);
        }
        let (listed, mut chain) = match options {
            &[low, high] if index_width == 1 => return self.mux(index, high, low, None, ty),
            _ if options.len() == reach => (0..reach - 1, options[reach - 1]),
            _ => (1..options.len(), options[0]),
        };
        for position in listed.rev() {
            let label = self.number(position as u64, index_width);
            let condition = self.binary(BinaryOp::Eq, index, label, Type::BOOL);
            chain = self.mux(condition, options[position], chain, Some(branch), ty);
        }
        chain
    }

    /// The value whose bits these are, all of them and in order.
    fn spelled_by_bits(&self, bits: &[NodeId]) -> Option<NodeId> {
        let Op::Slice { value, .. } = self[bits[0]].op else { return None };
        let in_place = |(low, &bit): (u32, &NodeId)| self[bit].op == Op::Slice { value, low } && self.width(bit) == 1;
        (self.width(value) as usize == bits.len() && (0..).zip(bits).all(in_place)).then_some(value)
    }
}
