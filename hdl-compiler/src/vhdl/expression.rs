//! Expressions. Each has a natural type, and is converted where its place wants another.

use hdl_core::ir::{BinaryOp, Constant, Sign, Type, UnaryOp};

use super::kind::Kind;
use super::literal;
use super::printer::{Delay, Printer};
use crate::text::plan::{NetId, NodeId, Op};

/// How tightly an operator binds, or what an expression stands in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    /// The whole value of an assignment, whose target gives it a range.
    Assignment,
    /// Brackets, or a list.
    Delimiters,
    Logical(BinaryOp),
    Relation,
    Concatenation,
    Sum,
    Product,
    Factor,
    /// After a unary operator.
    Primary,
}

impl Level {
    /// Whether an operator of the level `inner` needs parentheses here.
    fn encloses(self, inner: Self) -> bool {
        match (self, inner) {
            (Self::Assignment | Self::Delimiters, _) => false,
            (Self::Primary, _) => true,
            (Self::Logical(_), Self::Logical(_)) => self != inner,
            (Self::Logical(_), _) => !matches!(inner, Self::Relation | Self::Factor),
            (Self::Relation | Self::Sum, Self::Sum | Self::Product) => false,
            (Self::Concatenation, Self::Concatenation | Self::Factor) => false,
            _ => true,
        }
    }
}

/// What is asked of an expression.
#[derive(Clone, Copy)]
pub struct Place {
    pub kind: Kind,
    pub level: Level,
    /// Whether the context settles the type. If not, a literal or a concatenation has to state its own.
    pub is_typed: bool,
    pub nesting: u32,
}

impl Place {
    pub fn typed(kind: Kind, level: Level) -> Self {
        Self { kind, level, is_typed: true, nesting: 0 }
    }

    /// An argument of an overloaded function, or of a conversion.
    pub fn argument(kind: Kind, nesting: u32) -> Self {
        Self { kind, level: Level::Delimiters, is_typed: false, nesting: nesting + 1 }
    }

    pub fn at(self, level: Level) -> Self {
        Self { level, ..self }
    }
}

impl Printer<'_> {
    /// ` <= a when c else b;`. `target` may be the home of `node`.
    pub fn waveforms(&mut self, target: Option<NetId>, mut node: NodeId, kind: Kind, delay: Delay) {
        let (plan, place) = (self.plan, Place::typed(kind, Level::Assignment));
        let mut op = self.plan.in_place(node).or((plan.home(node) == target).then_some(plan.graph[node].op));
        self.out.push(" <=").opening();
        while let Some(Op::Mux { condition, then, otherwise, .. }) = op
            && plan.graph.as_condition(node).is_none()
        {
            self.value(then, Place { nesting: 2, ..place });
            self.after(delay);
            self.out.gap(1).push("when ");
            self.conditions(&[(condition, false)], BinaryOp::And, 2);
            self.out.push(" else").gap(0);
            (node, op) = (otherwise, self.plan.in_place(otherwise));
        }
        self.converted(node, op, Place { nesting: 2, ..place });
        self.after(delay);
        self.out.push(";");
    }

    fn after(&mut self, delay: Delay) {
        if let Some(delay) = delay {
            self.out.push(" after ");
            self.helper(delay);
        }
    }

    /// What follows `if` or `when`. It is a `boolean` where it compares, but for effects: those must not act on
    /// unknown bits, which `/=` would call different.
    pub fn conditions(&mut self, terms: &[(NodeId, bool)], join: BinaryOp, nesting: u32) {
        let is_fixed = terms.iter().all(|&(term, _)| self.plan.graph.value(term).is_some());
        let compares = !self.is_simulation_only && terms.iter().any(|&(term, _)| self.compares(term));
        let level = if terms.len() > 1 { Level::Logical(join) } else { Level::Delimiters };
        let place =
            Place { nesting, ..Place::typed(if is_fixed || compares { Kind::Boolean } else { Kind::Bit }, level) };
        for (position, &(term, negated)) in terms.iter().enumerate() {
            if position > 0 {
                self.out.gap(nesting).push(symbol(join)).push(" ");
            }
            if negated { self.negation(term, place) } else { self.value(term, place) }
        }
    }

    fn compares(&self, node: NodeId) -> bool {
        match self.plan.in_place(node) {
            Some(Op::Binary(BinaryOp::And | BinaryOp::Or, left, right)) => self.compares(left) || self.compares(right),
            Some(Op::Binary(op, ..)) => op.is_comparison(),
            Some(Op::Unary(UnaryOp::Not, value)) => self.compares(value),
            Some(_) => self.plan.graph.as_condition(node).is_some_and(|(condition, _)| self.compares(condition)),
            None => false,
        }
    }

    pub fn value(&mut self, node: NodeId, place: Place) {
        self.converted(node, self.plan.in_place(node), place);
    }

    pub fn home(&self, node: NodeId) -> NetId {
        self.plan.home(node).expect("what is sliced, indexed or not written in place has a net")
    }

    /// The kind that takes no conversion.
    pub fn own_kind(&self, node: NodeId) -> Kind {
        self.natural(node, self.plan.in_place(node), Kind::of(self.plan.graph[node].ty))
    }

    /// `op` is `None` for a node that is read by its name.
    fn natural(&self, node: NodeId, op: Option<Op>, wanted: Kind) -> Kind {
        let graph = &self.plan.graph;
        let ty = graph[node].ty;
        let Some(op) = op else { return self.kind_of(self.home(node)) };
        let logical = if wanted == Kind::Boolean { Kind::Boolean } else { Kind::Bit };
        match op {
            Op::Constant(value) if self.plan.variant(ty, value).is_some() => Kind::of(ty),
            Op::Constant(_) => wanted,
            Op::Unary(UnaryOp::Not, _) | Op::Binary(BinaryOp::And | BinaryOp::Or, ..) if ty.width() == 1 => logical,
            Op::Binary(op, ..) if op.is_comparison() => logical,
            Op::Mux { .. } if graph.as_condition(node).is_some() => logical,
            _ if ty.width() == 1 => Kind::Bit,
            Op::Slice { value, .. } => self.kind_of(self.home(value)),
            Op::Binary(BinaryOp::Div(sign) | BinaryOp::Rem(sign) | BinaryOp::Shr(sign), ..) => Kind::number(sign),
            // To `resize` a signed product would keep its sign, and not wrap.
            Op::Binary(BinaryOp::Mul, left, right) => self.factors(left, right).map_or(Kind::Unsigned, |it| it.0),
            Op::Concat(_) => self.extension(node).map_or(Kind::Unsigned, |it| it.0),
            Op::Word { .. } | Op::Repeat(_) => Kind::Unsigned,
            Op::Mux { .. } | Op::Unknown if wanted != Kind::Vector => wanted,
            _ => Kind::number(Sign::of(ty)),
        }
    }

    fn converted(&mut self, node: NodeId, op: Option<Op>, place: Place) {
        self.convert(self.natural(node, op, place.kind), place, |printer, place| match op {
            Some(op) => printer.operation(node, op, place),
            None => _ = printer.net(printer.home(node)),
        });
    }

    /// `write` writes something of the kind `from`.
    pub fn convert(&mut self, from: Kind, place: Place, write: impl FnOnce(&mut Self, Place)) {
        if from == place.kind {
            return write(self, place);
        }
        if place.kind == Kind::Boolean {
            return self.tested(place, " = '1'", write);
        }
        self.out.push(place.kind.name()).push(if from == Kind::Bit { "'(0 => " } else { "(" });
        write(self, Place::argument(from, place.nesting));
        self.out.push(")");
    }

    fn tested(&mut self, place: Place, test: &str, bit: impl FnOnce(&mut Self, Place)) {
        self.enclose(Level::Relation, place, |printer, place| {
            bit(printer, Place { kind: Kind::Bit, ..place });
            printer.out.push(test);
        });
    }

    /// Writes an operator of `level`, in parentheses if need be. `write` is given the place of its operands.
    fn enclose(&mut self, level: Level, place: Place, write: impl FnOnce(&mut Self, Place)) {
        let enclosed = place.level.encloses(level);
        // A chain of one operator breaks evenly, and before anything inside its terms does.
        let is_deeper =
            enclosed || !matches!(place.level, Level::Assignment | Level::Delimiters) && place.level != level;
        self.out.push(if enclosed { "(" } else { "" });
        write(self, Place { level, nesting: place.nesting + u32::from(is_deeper), ..place });
        self.out.push(if enclosed { ")" } else { "" });
    }

    /// Writes something that has no type of its own.
    fn qualified(&mut self, place: Place, write: impl FnOnce(&mut Self, Place)) {
        if place.is_typed || place.kind.is_scalar() {
            return write(self, place);
        }
        self.out.push(place.kind.name()).push("'(");
        write(self, Place { is_typed: true, ..Place::argument(place.kind, place.nesting) });
        self.out.push(")");
    }

    fn operation(&mut self, node: NodeId, op: Op, place: Place) {
        let graph = &self.plan.graph;
        let width = graph.width(node);
        match op {
            Op::Constant(value) => self.constant(graph[node].ty, value, place),
            Op::Unknown if width == 1 => _ = self.out.push("'X'"),
            Op::Unknown => self.filled(width, place, |printer| _ = printer.out.push("'X'")),
            Op::Net(net) => _ = self.net(net),
            Op::Unary(op, value) => self.unary(op, value, place),
            Op::Binary(op, left, right) if op.is_comparison() => self.comparison(op, left, right, place),
            Op::Binary(op, left, right) if width == 1 => self.on_bits(op, left, right, place),
            Op::Binary(op, left, right) => self.binary(op, left, right, place),
            Op::Slice { value, low } => {
                self.net(self.home(value));
                self.bits(low, width);
            }
            Op::Bit { value, index } => {
                self.net(self.home(value)).push("(");
                self.natural_number(index, place.nesting);
                self.out.push(")");
            }
            Op::Word { memory, address } => self.word(memory, address, place.nesting),
            Op::Concat(_) if let Some((kind, value)) = self.extension(node) => {
                self.out.push("resize(");
                self.value(value, Place::argument(kind, place.nesting));
                self.out.push(", ").number(width.into()).push(")");
            }
            Op::Concat(parts) => self.qualified(place, |printer, place| printer.concatenation(&graph[parts], place)),
            Op::Repeat(bit) if graph.width(bit) == 1 => {
                self.filled(width, place, |printer| printer.value(bit, Place::argument(Kind::Bit, place.nesting)));
            }
            Op::Repeat(value) => {
                self.helper("copies_of").push("(");
                self.value(value, Place { is_typed: true, ..Place::argument(Kind::Unsigned, place.nesting) });
                self.out.push(", ").number((width / graph.width(value)).into()).push(")");
            }
            Op::Mux { .. } if let Some((condition, negated)) = graph.as_condition(node) => {
                if negated {
                    self.negation(condition, place)
                } else {
                    self.value(condition, place)
                }
            }
            Op::Mux { condition, then, otherwise, .. } => {
                self.helper("if_else").push("(");
                self.value(condition, Place::argument(Kind::Bit, place.nesting + 1));
                self.arguments(then, otherwise, true, place);
            }
        }
    }

    /// The last two of a function whose result is of their type.
    fn arguments(&mut self, first: NodeId, second: NodeId, follows: bool, place: Place) {
        let inner = Place::argument(place.kind, place.nesting + 1);
        if follows {
            self.out.push(",").gap(place.nesting + 1);
        }
        let leads = self.plan.graph.value(first).is_none();
        self.value(first, Place { is_typed: place.is_typed || !leads, ..inner });
        self.out.push(",").gap(place.nesting + 1);
        self.value(second, Place { is_typed: place.is_typed || leads, ..inner });
        self.out.push(")");
    }

    fn filled(&mut self, width: u32, place: Place, bit: impl FnOnce(&mut Self)) {
        match place.level {
            Level::Assignment => write!(self.out, "(others => "),
            _ => write!(self.out, "{}'({} downto 0 => ", place.kind.name(), width - 1),
        }
        bit(self);
        self.out.push(")");
    }

    fn concatenation(&mut self, parts: &[NodeId], place: Place) {
        self.enclose(Level::Concatenation, place, |printer, place| {
            for (position, &part) in parts.iter().enumerate() {
                if position > 0 {
                    printer.out.gap(place.nesting).push("& ");
                }
                printer.value(part, Place { kind: Kind::of(Type::uint(printer.plan.graph.width(part))), ..place });
            }
        });
    }

    /// Reads a concatenation as a wider form of a number.
    fn extension(&self, node: NodeId) -> Option<(Kind, NodeId)> {
        let graph = &self.plan.graph;
        let Op::Concat(parts) = graph[node].op else { return None };
        let &[fill, value] = &graph[parts] else { return None };
        let (whole, low) = if let Op::Slice { value, low } = graph[value].op { (value, low) } else { (value, 0) };
        let bit = if let Op::Repeat(bit) = graph[fill].op { bit } else { fill };
        let sign = Op::Slice { value: whole, low: low + graph.width(value) - 1 };
        match graph[bit].op {
            _ if graph.width(value) == 1 => None,
            Op::Constant(Constant::ZERO) => Some((Kind::Unsigned, value)),
            op => (op == sign && graph.width(bit) == 1).then_some((Kind::Signed, value)),
        }
    }

    /// Reads the operands of a product as two numbers that were widened just enough to hold it.
    fn factors(&self, left: NodeId, right: NodeId) -> Option<(Kind, NodeId, NodeId)> {
        let graph = &self.plan.graph;
        let [first, second] = [left, right].map(|it| self.plan.in_place(it).and_then(|_| self.extension(it)));
        let ((kind, first), (same, second)) = (first?, second?);
        (kind == same && graph.width(first) + graph.width(second) == graph.width(left)).then_some((kind, first, second))
    }

    fn constant(&mut self, ty: Type, value: Constant, place: Place) {
        let (kind, width) = (place.kind, ty.width());
        let is_pattern = matches!(place.level, Level::Logical(_));
        let negative = literal::integer(value, kind, width).filter(|&number| number < 0 && !is_pattern);
        if let Some(name) = self.plan.variant(ty, value) {
            self.out.push(name);
        } else if place.level == Level::Assignment && value == Constant::ZERO {
            self.out.push(&kind.filled('0'));
        } else if let Some(number) = negative {
            write!(self.out, "to_signed({number}, {width})");
        } else {
            self.qualified(place, |printer, _| _ = printer.out.push(&literal::bits(value, kind, width, is_pattern)));
        }
    }

    /// An index, or the amount of a shift.
    pub fn natural_number(&mut self, node: NodeId, nesting: u32) {
        let graph = &self.plan.graph;
        if let Some(number) = graph.value(node).and_then(Constant::to_u64) {
            return write!(self.out, "{number}");
        }
        if graph.width(node) < i32::BITS { self.out.push("to_integer") } else { self.helper("safe_amount") }.push("(");
        self.value(node, Place::argument(Kind::Unsigned, nesting));
        self.out.push(")");
    }

    fn negation(&mut self, node: NodeId, place: Place) {
        let op = self.plan.in_place(node);
        match op {
            Some(Op::Unary(UnaryOp::Not, inner)) => self.value(inner, place),
            Some(Op::Binary(BinaryOp::Eq, left, right)) => self.comparison(BinaryOp::Ne, left, right, place),
            Some(Op::Binary(BinaryOp::Ne, left, right)) => self.comparison(BinaryOp::Eq, left, right, place),
            _ if place.kind == Kind::Boolean && self.natural(node, op, place.kind) == Kind::Bit => {
                self.tested(place, " = '0'", |printer, place| printer.value(node, place));
            }
            _ => self.prefixed("not ", Level::Factor, node, place),
        }
    }

    fn prefixed(&mut self, operator: &str, level: Level, value: NodeId, place: Place) {
        self.enclose(level, place, |printer, place| {
            printer.out.push(operator);
            printer.value(value, place.at(Level::Primary));
        });
    }

    fn unary(&mut self, op: UnaryOp, value: NodeId, place: Place) {
        let reduction = match op {
            UnaryOp::Not => return self.negation(value, place),
            UnaryOp::Neg if place.kind == Kind::Bit => return self.value(value, place),
            UnaryOp::Neg if place.kind == Kind::Signed => return self.prefixed("-", Level::Delimiters, value, place),
            UnaryOp::Neg => return self.prefixed("0 - ", Level::Sum, value, Place { is_typed: false, ..place }),
            UnaryOp::All => "(and ",
            UnaryOp::Any => "(or ",
            UnaryOp::Parity => "(xor ",
            UnaryOp::Extend(_) => unreachable!("the plan spells an extension as a concatenation"),
        };
        self.out.push(reduction);
        self.value(value, Place::argument(self.own_kind(value), place.nesting).at(Level::Primary));
        self.out.push(")");
    }

    fn comparison(&mut self, op: BinaryOp, left: NodeId, right: NodeId, place: Place) {
        let kind = match op {
            BinaryOp::Lt(sign) | BinaryOp::Le(sign) | BinaryOp::Gt(sign) | BinaryOp::Ge(sign) => Kind::number(sign),
            _ => self.own_kind(if self.plan.graph.value(left).is_some() { right } else { left }),
        };
        let operator = if place.kind == Kind::Bit { symbol(op) } else { &symbol(op)[1..] };
        self.infix(operator, Level::Relation, [left, right], Place { kind, is_typed: false, ..place });
    }

    /// `std_logic` has no arithmetic.
    fn on_bits(&mut self, op: BinaryOp, left: NodeId, right: NodeId, place: Place) {
        match op {
            BinaryOp::Add | BinaryOp::Sub => self.binary(BinaryOp::Xor, left, right, place),
            BinaryOp::Mul => self.binary(BinaryOp::And, left, right, place),
            BinaryOp::And | BinaryOp::Or | BinaryOp::Xor => self.binary(op, left, right, place),
            BinaryOp::Div(sign) | BinaryOp::Rem(sign) | BinaryOp::Shr(sign) => {
                self.lone(op, sign, [left, right], place)
            }
            _ => self.lone(op, Sign::Unsigned, [left, right], place),
        }
    }

    /// The only bit of an operation on vectors.
    fn lone(&mut self, op: BinaryOp, sign: Sign, [left, right]: [NodeId; 2], place: Place) {
        self.out.push("(or ");
        self.binary(op, left, right, Place::argument(Kind::number(sign), place.nesting).at(Level::Primary));
        self.out.push(")");
    }

    fn binary(&mut self, op: BinaryOp, left: NodeId, right: NodeId, place: Place) {
        let graph = &self.plan.graph;
        let untyped = Place { is_typed: false, ..place };
        match op {
            BinaryOp::And | BinaryOp::Or | BinaryOp::Xor => {
                self.infix(symbol(op), Level::Logical(op), [left, right], place)
            }
            BinaryOp::Mul if let Some((_, left, right)) = self.factors(left, right) => {
                self.infix("*", Level::Product, [left, right], untyped);
            }
            BinaryOp::Mul => {
                self.out.push("resize(");
                self.infix("*", Level::Product, [left, right], Place::argument(place.kind, place.nesting));
                self.out.push(", ").number(graph.width(left).into()).push(")");
            }
            BinaryOp::Div(_) | BinaryOp::Rem(_) if graph.value(right).is_some() => {
                self.infix(symbol(op), Level::Product, [left, right], untyped);
            }
            BinaryOp::Div(_) | BinaryOp::Rem(_) => {
                self.helper(if matches!(op, BinaryOp::Div(_)) { "safe_div" } else { "safe_rem" }).push("(");
                self.arguments(left, right, false, place);
            }
            BinaryOp::Shl | BinaryOp::Shr(_) => {
                self.out.push(symbol(op)).push("(");
                self.value(left, Place { is_typed: place.is_typed, ..Place::argument(place.kind, place.nesting + 1) });
                self.out.push(",").gap(place.nesting + 1);
                self.natural_number(right, place.nesting + 1);
                self.out.push(")");
            }
            _ => self.infix(symbol(op), Level::Sum, [left, right], place),
        }
    }

    /// The operands are of the kind of `place`, and one of them settles the type of the other.
    fn infix(&mut self, operator: &str, level: Level, [left, right]: [NodeId; 2], place: Place) {
        let graph = &self.plan.graph;
        let leads = graph.value(left).is_none();
        let is_masked = level == Level::Relation && graph.masked(left).is_some();
        let takes_integers = !matches!(level, Level::Logical(_)) && !place.kind.is_scalar() && !is_masked;
        self.enclose(level, place, |printer, place| {
            printer.operand(left, takes_integers, Place { is_typed: place.is_typed || !leads, ..place });
            printer.out.gap(place.nesting).push(operator).push(" ");
            // `a - (b + c)` keeps its parentheses.
            let is_grouped =
                level == Level::Sum && !matches!(printer.plan.in_place(right), Some(Op::Binary(BinaryOp::Mul, ..)));
            let level = if is_grouped { Level::Product } else { level };
            printer.operand(right, takes_integers, Place { level, is_typed: place.is_typed || leads, ..place });
        });
    }

    fn operand(&mut self, node: NodeId, takes_integers: bool, place: Place) {
        let ty = self.plan.graph[node].ty;
        let Some(value) = self.plan.graph.value(node).filter(|&value| self.plan.variant(ty, value).is_none()) else {
            return self.value(node, place);
        };
        match literal::integer(value, place.kind, ty.width()).filter(|_| takes_integers) {
            Some(number) if number < 0 && place.level != Level::Relation => write!(self.out, "({number})"),
            Some(number) => write!(self.out, "{number}"),
            None => self.constant(ty, value, place.at(Level::Logical(BinaryOp::And))),
        }
    }
}

/// A comparison gives a `std_logic` with its `?`, and a `boolean` without.
fn symbol(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Add => "+",
        BinaryOp::Sub => "-",
        BinaryOp::Mul => "*",
        BinaryOp::Div(_) => "/",
        BinaryOp::Rem(_) => "rem",
        BinaryOp::And => "and",
        BinaryOp::Or => "or",
        BinaryOp::Xor => "xor",
        BinaryOp::Shl => "shift_left",
        BinaryOp::Shr(_) => "shift_right",
        BinaryOp::Eq => "?=",
        BinaryOp::Ne => "?/=",
        BinaryOp::Lt(_) => "?<",
        BinaryOp::Le(_) => "?<=",
        BinaryOp::Gt(_) => "?>",
        BinaryOp::Ge(_) => "?>=",
    }
}
