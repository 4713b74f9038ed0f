//! The state of a module's conversion, and the ways to add to the module.

use hdl_core::ir::{
    BinaryOp, BundleType, Constant, ExprId, ExprKind, Field, Locator, Module, ModuleId, Name, Register, Reset, Sign,
    Signal, SignalId, SignalKind, Statement, Type, UnaryOp,
};
use rustc_hash::FxHashMap;

use super::super::infer::Solution;
use super::super::limits::Budget;
use super::super::mistake::{Mistake, Mistakes, Offset, spelling};
use super::super::syntax::{Body, FieldFinder, Interface};
use super::invalid_resets::Resets;
use super::value::Value;

/// What all modules share. Its lists are in the order of the text.
pub struct Circuit<'a> {
    pub text: &'a str,
    pub interfaces: &'a [Interface],
    pub signatures: &'a [Signature],
    pub solution: &'a Solution,
    /// Whether inference succeeded. If not, a mistake in a width may be of its making.
    pub is_inferred: bool,
    pub clock_gate: Option<usize>,
    pub budget: &'a Budget,
}

/// A module as its parents see it, after inference.
pub struct Signature {
    pub id: ModuleId,
    /// A field for each port, flipped for an input.
    pub ty: Type,
}

impl Signature {
    pub fn new(id: ModuleId, number: usize, interface: &Interface, solution: &Solution) -> Self {
        let fields = interface.ports.iter().map(|port| {
            let ty = solution.complete(number, &port.typed, interface.hides_probes());
            Field::new(port.name, ty, port.is_input)
        });
        Self { id, ty: Type::bundle(BundleType::new(fields.collect())) }
    }
}

/// The signals of an `mport`.
#[derive(Clone, Copy)]
pub struct AccessorPort<'a> {
    pub address: Value<'a>,
    pub clock: ExprId,
    /// `None` if it is enabled where its address is driven.
    pub enable: Option<ExprId>,
    pub read: Option<Value<'a>>,
    pub written: Option<Value<'a>>,
}

/// Bits that are high so many cycles after a start, the last of them at the end.
pub type Sequence = Vec<(u32, ExprId)>;

/// A temporal property: whenever `premise` has happened, `claim` does.
#[derive(Clone, Default)]
pub struct Property {
    pub premise: Sequence,
    pub claim: Sequence,
    pub clock: Option<ExprId>,
    pub disable: Option<ExprId>,
}

#[derive(Default)]
pub struct Tables<'a> {
    pub declared: Vec<Option<Value<'a>>>,
    pub literals: Vec<Option<ExprId>>,
    pub parts: Vec<Value<'a>>,
    pub members: FxHashMap<(ExprId, u32), ExprId>,
    pub fields: FieldFinder,
    pub accessors: Vec<Option<AccessorPort<'a>>>,
    /// For a declaration that is the address of a read, the enables that driving it raises.
    pub enables: FxHashMap<u32, Vec<ExprId>>,
    pub properties: Vec<Property>,
    /// The connections for `define`s, which no `when` guards.
    pub definitions: Vec<Statement>,
    /// Where each probe is defined.
    pub defined: FxHashMap<ExprId, Offset>,
    pub resets: Resets,
}

pub struct Converter<'a> {
    pub circuit: &'a Circuit<'a>,
    pub number: usize,
    pub body: &'a Body,
    pub module: Module,
    pub tables: Tables<'a>,
    pub mistakes: Mistakes,
    /// The statement being converted.
    pub at: Offset,
    pub locator: Locator,
    pub open_whens: u32,
}

impl Converter<'_> {
    #[cold]
    pub fn report<T>(&mut self, mistake: Mistake) -> Option<T> {
        self.mistakes.push(mistake);
        None
    }

    #[cold]
    pub fn fail<T>(&mut self, at: Offset, message: impl Into<String>) -> Option<T> {
        self.report(Mistake::new(at, message))
    }

    #[cold]
    pub fn fail_in_width<T>(&mut self, at: Offset, message: String) -> Option<T> {
        if self.circuit.is_inferred { self.fail(at, message) } else { None }
    }

    pub fn spelling(&self, at: Offset) -> String {
        spelling(self.circuit.text, at)
    }

    /// Accounts for the work that the passes will have with a value. The caller of `convert` reports an excess.
    pub fn spend(&self, value: &Value<'_>) -> Option<()> {
        let leaves = u64::from(value.ty.leaf_count().max(1)) * u64::from(value.choices.max(1));
        (leaves == 1 || self.circuit.budget.spend(leaves)).then_some(())
    }

    pub fn push(&mut self, kind: ExprKind, ty: Type) -> ExprId {
        self.module.exprs.push(kind, ty)
    }

    pub fn constant(&mut self, value: Constant, ty: Type) -> ExprId {
        self.push(ExprKind::Constant(value), ty)
    }

    pub fn not(&mut self, bit: ExprId) -> ExprId {
        self.push(ExprKind::Unary(UnaryOp::Not, bit), Type::BOOL)
    }

    pub fn and(&mut self, a: ExprId, b: ExprId) -> ExprId {
        self.push(ExprKind::Binary(BinaryOp::And, a, b), Type::BOOL)
    }

    pub fn slice(&mut self, value: ExprId, low: u32, ty: Type) -> ExprId {
        if self.module.exprs.width(value) == ty.width() { value } else { self.push(ExprKind::Slice { value, low }, ty) }
    }

    /// Extends a value of type `from` as its sign demands, or truncates it.
    pub fn resize(&mut self, value: ExprId, from: Type, to: Type) -> ExprId {
        if from.width() < to.width() {
            return self.push(ExprKind::Unary(UnaryOp::Extend(Sign::of(from)), value), to);
        }
        self.slice(value, 0, to)
    }

    pub fn aggregate(&mut self, members: Vec<ExprId>, ty: Type) -> ExprId {
        let members = self.module.exprs.list(members);
        self.push(ExprKind::Aggregate(members), ty)
    }

    pub fn member_expr(&mut self, whole: ExprId, position: u32, ty: Type) -> ExprId {
        let exprs = &mut self.module.exprs;
        *self
            .tables
            .members
            .entry((whole, position))
            .or_insert_with(|| exprs.push(ExprKind::Member(whole, position), ty))
    }

    /// Declares a signal here, and gives it with its value.
    pub fn signal(&mut self, name: Option<Name>, ty: Type, kind: SignalKind) -> (SignalId, ExprId) {
        let signal = self.module.signals.push(Signal::new(name, ty, kind, self.locator));
        if self.open_whens > 0 && !matches!(kind, SignalKind::Node(_)) {
            self.module.body.push(Statement::Declare(signal));
        }
        (signal, self.push(ExprKind::Signal(signal), ty))
    }

    pub fn register(&mut self, name: &str, ty: Type, clock: ExprId, reset: Option<Reset>) -> ExprId {
        let register = self.module.registers.push(Register::new(clock, reset));
        self.signal(Some(Name::new(name)), ty, SignalKind::Register(register)).1
    }

    /// A value as it was a cycle ago.
    pub fn delayed(&mut self, name: &str, value: ExprId, clock: ExprId) -> ExprId {
        let register = self.register(name, self.module.exprs[value].ty, clock, None);
        self.drive(register, value);
        register
    }

    pub fn drive(&mut self, sink: ExprId, value: ExprId) {
        self.module.body.push(Statement::Connect { sink, value, locator: self.locator });
    }

    /// A value whose every leaf is 0 or 1.
    pub fn filled(&mut self, ty: Type, bit: bool) -> ExprId {
        if ty.is_ground() {
            return self.constant(bit.into(), ty);
        }
        let mut last = None;
        let members = super::value::members(ty).map(|(_, ty)| match last {
            Some((last_type, member)) if last_type == ty => member,
            _ => last.insert((ty, self.filled(ty, bit))).1,
        });
        let members = members.collect();
        self.aggregate(members, ty)
    }

    pub fn fill(&mut self, sink: ExprId, bit: bool) {
        let value = self.filled(self.module.exprs[sink].ty, bit);
        self.drive(sink, value);
    }

    pub fn invalidate_expr(&mut self, sink: ExprId) {
        self.module.body.push(Statement::Invalidate { sink, locator: self.locator });
    }
}
