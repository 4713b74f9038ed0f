//! A leaf of a register that is reset to an invalid value has no reset. firtool does so, looking through the wires,
//! nodes and ports of the one module and through `pad` and `tail`, and designs use it to reset only part of a bundle.

use cranelift_entity::EntitySet;
use hdl_core::ir::{Expr, ExprId, ExprKind, Exprs, Module, SignalId, SignalKind, Statement, Type, UnaryOp};
use rustc_hash::FxHashMap;

use super::value::members;

/// What conversion notes for [`remove`].
#[derive(Default)]
pub struct Resets {
    /// Each register that has a reset, with its reset value as it was written, before any resizing.
    pub values: Vec<(SignalId, ExprId)>,
    /// The results of operations that look like a resized reference in the IR. They are never invalid.
    computed: EntitySet<ExprId>,
}

impl Resets {
    /// The result of an operation other than `pad` and `tail`, kept apart from an operand that it equals.
    pub fn computed(&mut self, exprs: &mut Exprs, mut result: ExprId, operand: ExprId) -> ExprId {
        let Expr { kind, ty, .. } = exprs[result];
        let may_be_copy = matches!(kind, ExprKind::Signal(_) | ExprKind::Member(..)) || resized(kind).is_some();
        if may_be_copy && !self.computed.contains(result) {
            if result == operand {
                result = exprs.push(kind, ty);
            }
            self.computed.insert(result);
        }
        result
    }

    /// The first leaf of the fixed reference that `value` is, or that it resizes.
    fn source(&self, exprs: &Exprs, mut value: ExprId) -> Option<Leaf> {
        while !self.computed.contains(value) {
            match resized(exprs[value].kind) {
                Some(operand) => value = operand,
                None => return place(exprs, value).and_then(|place| Some((place.signal, place.first?))),
            }
        }
        None
    }

    fn copy(&self, exprs: &Exprs, value: ExprId, leaf: u32) -> Driver {
        self.source(exprs, value).map_or(Driver::Other, |(signal, first)| Driver::Copy((signal, first + leaf)))
    }
}

fn resized(kind: ExprKind) -> Option<ExprId> {
    match kind {
        ExprKind::Unary(UnaryOp::Extend(_), value) | ExprKind::Slice { value, low: 0 } => Some(value),
        _ => None,
    }
}

/// A leaf of a signal.
type Leaf = (SignalId, u32);

#[derive(Clone, Copy, PartialEq)]
enum Driver {
    Unset,
    Invalid,
    Copy(Leaf),
    Other,
}

/// A reference: its first leaf, unless a signal chooses it.
#[derive(Clone, Copy)]
struct Place {
    signal: SignalId,
    first: Option<u32>,
}

/// What a statement does to a place.
#[derive(Clone, Copy)]
struct Write {
    own: ExprId,
    /// `None` invalidates.
    other: Option<ExprId>,
    /// Whether the place is on the right of a connection, so that only its flipped leaves are driven.
    is_on_right: bool,
    is_conditional: bool,
}

struct Drivers<'a> {
    module: &'a Module,
    resets: &'a Resets,
    writes: FxHashMap<SignalId, Vec<Write>>,
    known: FxHashMap<SignalId, Vec<Driver>>,
}

pub fn remove(module: &mut Module, resets: &Resets) {
    let sourced = |&(register, value)| Some((register, resets.source(&module.exprs, value)?));
    let named = Vec::from_iter(resets.values.iter().filter_map(sourced));
    if named.is_empty() {
        return;
    }
    let mut drivers = Drivers { writes: writes(module), module, resets, known: FxHashMap::default() };
    let invalid = named.into_iter().map(|(register, (signal, first))| {
        let leaves = first..first + module.signals[register].ty.leaf_count();
        (register, Vec::from_iter(leaves.map(|leaf| drivers.is_invalid((signal, leaf)))))
    });
    for (signal, is_invalid) in invalid.filter(|(_, is_invalid)| is_invalid.contains(&true)).collect::<Vec<_>>() {
        let ty = module.signals[signal].ty;
        if let SignalKind::Register(register) = module.signals[signal].kind
            && let Some(reset) = &mut module.registers[register].reset
        {
            let own = module.exprs.push(ExprKind::Signal(signal), ty);
            reset.value = without(&mut module.exprs, ty, [own, reset.value], &is_invalid);
        }
    }
}

/// A reset value that has the register's own leaves for those that are invalid.
fn without(exprs: &mut Exprs, ty: Type, [own, value]: [ExprId; 2], is_invalid: &[bool]) -> ExprId {
    if !is_invalid.contains(&true) {
        return value;
    }
    if !is_invalid.contains(&false) {
        return own;
    }
    let mut rest = is_invalid;
    let members = Vec::from_iter(members(ty).map(|(position, ty)| {
        let ends = [own, value].map(|whole| exprs.push(ExprKind::Member(whole, position), ty));
        without(exprs, ty, ends, rest.split_off(..ty.leaf_count() as usize).unwrap_or_default())
    }));
    let members = exprs.list(members);
    exprs.push(ExprKind::Aggregate(members), ty)
}

fn place(exprs: &Exprs, mut expr: ExprId) -> Option<Place> {
    let mut first = Some(0);
    loop {
        (expr, first) = match exprs[expr].kind {
            ExprKind::Signal(signal) => return Some(Place { signal, first }),
            ExprKind::Member(whole, position) => {
                (whole, first.zip(exprs[whole].ty.member(position)).map(|(first, (_, before))| first + before))
            }
            ExprKind::Element { vector, .. } => (vector, None),
            _ => return None,
        };
    }
}

/// The outermost vector that a signal chooses from on the way to `expr`, or else `expr`.
fn fixed_part(exprs: &Exprs, mut expr: ExprId) -> ExprId {
    let mut fixed = expr;
    loop {
        match exprs[expr].kind {
            ExprKind::Member(whole, _) => expr = whole,
            ExprKind::Element { vector, .. } => (expr, fixed) = (vector, vector),
            _ => return fixed,
        }
    }
}

fn writes(module: &Module) -> FxHashMap<SignalId, Vec<Write>> {
    let (mut writes, mut declared_in) = (FxHashMap::<_, Vec<_>>::default(), FxHashMap::default());
    // A block is known by the position of the statement that opens it.
    let mut blocks = Vec::new();
    for (position, &statement) in module.body.iter().enumerate() {
        let mut write = |own, other, is_on_right| {
            let Some(Place { signal, .. }) = place(&module.exprs, own) else { return };
            let is_conditional = declared_in.get(&signal) != blocks.last();
            writes.entry(signal).or_default().push(Write { own, other, is_on_right, is_conditional });
        };
        match statement {
            Statement::Connect { sink, value, .. } => {
                write(sink, Some(value), false);
                if !module.exprs[sink].ty.is_passive() {
                    write(value, Some(sink), true);
                }
            }
            Statement::Invalidate { sink, .. } => write(sink, None, false),
            Statement::Declare(signal) => declared_in.extend(blocks.last().map(|&block| (signal, block))),
            Statement::When { .. } => blocks.push(position),
            Statement::Else => blocks.last_mut().into_iter().for_each(|block| *block = position),
            Statement::End => _ = blocks.pop(),
            _ => {}
        }
    }
    writes
}

impl Drivers<'_> {
    fn is_invalid(&mut self, mut leaf: Leaf) -> bool {
        let mut passed = Vec::new();
        // Marking what is passed ends a loop of wires, and keeps a long chain from being walked twice.
        let end = loop {
            let driver = &mut self.of_signal(leaf.0)[leaf.1 as usize];
            let Driver::Copy(next) = *driver else { break *driver };
            *driver = Driver::Other;
            passed.push(std::mem::replace(&mut leaf, next));
        };
        passed.into_iter().for_each(|(signal, leaf)| self.of_signal(signal)[leaf as usize] = end);
        end == Driver::Invalid
    }

    fn of_signal(&mut self, id: SignalId) -> &mut [Driver] {
        let (exprs, resets, signal) = (&self.module.exprs, self.resets, &self.module.signals[id]);
        self.known.entry(id).or_insert_with(|| {
            let mut drivers = vec![Driver::Unset; signal.ty.leaf_count() as usize];
            match signal.kind {
                SignalKind::Node(value) => {
                    (0..).zip(&mut drivers).for_each(|(leaf, own)| *own = resets.copy(exprs, value, leaf))
                }
                SignalKind::Register(_) => {}
                _ => self
                    .writes
                    .get(&id)
                    .into_iter()
                    .flatten()
                    .for_each(|&write| replay(exprs, resets, write, &mut drivers)),
            }
            // An `Invalidate` passes over the leaves that come from outside.
            let mut own = drivers.iter_mut();
            signal.ty.for_each_leaf(|leaf| {
                let kind = if leaf.flipped { signal.kind.flipped() } else { signal.kind };
                let is_driven_here = kind.is_sink() || matches!(kind, SignalKind::Node(_));
                own.next().filter(|_| !is_driven_here).into_iter().for_each(|driver| *driver = Driver::Other);
            });
            drivers
        })
    }
}

fn replay(exprs: &Exprs, resets: &Resets, write: Write, drivers: &mut [Driver]) {
    let fixed = fixed_part(exprs, write.own);
    let Some(Place { first: Some(first), .. }) = place(exprs, fixed) else { return };
    let drivers = &mut drivers[first as usize..][..exprs[fixed].ty.leaf_count() as usize];
    if fixed != write.own {
        return write.other.into_iter().for_each(|_| drivers.fill(Driver::Other));
    }
    let mut position = 0;
    exprs[fixed].ty.for_each_leaf(|leaf| {
        let driver = &mut drivers[position as usize];
        let is_open = !write.is_conditional || matches!(driver, Driver::Unset | Driver::Invalid);
        *driver = match write.other {
            None if is_open => Driver::Invalid,
            Some(other) if leaf.flipped == write.is_on_right && is_open => resets.copy(exprs, other, position),
            Some(_) if leaf.flipped == write.is_on_right => Driver::Other,
            _ => *driver,
        };
        position += 1;
    });
}
