//! Expressions. Each has a natural type, and is converted where its place wants another.

use hdl_core::ir::{BinaryOp, Constant, Sign, Type, UnaryOp};

use super::clocks::Delay;
use super::kind::Kind;
use super::literal;
use super::operators::symbol;
use super::place::{Level, Place};
use super::printer::Printer;
use crate::text::plan::{NetId, NodeId, Op};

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
    pub fn natural(&self, node: NodeId, op: Option<Op>, wanted: Kind) -> Kind {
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

    pub fn tested(&mut self, place: Place, test: &str, bit: impl FnOnce(&mut Self, Place)) {
        self.enclose(Level::Relation, place, |printer, place| {
            bit(printer, Place { kind: Kind::Bit, ..place });
            printer.out.push(test);
        });
    }

    /// Writes an operator of `level`, in parentheses if need be. `write` is given the place of its operands.
    pub fn enclose(&mut self, level: Level, place: Place, write: impl FnOnce(&mut Self, Place)) {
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
    pub fn arguments(&mut self, first: NodeId, second: NodeId, follows: bool, place: Place) {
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
    pub fn factors(&self, left: NodeId, right: NodeId) -> Option<(Kind, NodeId, NodeId)> {
        let graph = &self.plan.graph;
        let [first, second] = [left, right].map(|it| self.plan.in_place(it).and_then(|_| self.extension(it)));
        let ((kind, first), (same, second)) = (first?, second?);
        (kind == same && graph.width(first) + graph.width(second) == graph.width(left)).then_some((kind, first, second))
    }

    pub fn constant(&mut self, ty: Type, value: Constant, place: Place) {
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
}
