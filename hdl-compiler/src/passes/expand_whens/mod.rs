//! Gives each sink one connection, in a module of ground types, and reports the sinks that lack a driver.

mod join;
mod last_connect;
mod scopes;
mod undriven;

use std::ops::Range;

use cranelift_entity::SecondaryMap;
use hdl_core::ir::{Constant, ExprId, ExprKind, Locator, Module, SignalId, SignalKind, Statement, Type};
use hdl_core::report::Diagnostic;

use self::last_connect::{Driver, Gap, LastConnect};
use self::scopes::{BODY, ScopeId, Scopes, When};
use self::undriven::Undriven;
use super::build;
use super::walk::{Connection, is_register, signal_of};

/// A `Connect` or an `Invalidate`.
#[derive(Clone, Copy)]
struct Write {
    signal: SignalId,
    low: u32,
    width: u32,
    value: Option<ExprId>,
    scope: ScopeId,
    locator: Locator,
}

/// What a body says, with the `when`s taken out.
struct Body {
    scopes: Scopes,
    declared_in: SecondaryMap<SignalId, ScopeId>,
    writes: Vec<Write>,
    effects_and_nets: Vec<Statement>,
}

/// A sink without a driver is given one all the same, so that the search for loops can go on.
pub(super) fn expand_whens(module: &mut Module) -> Vec<Diagnostic> {
    if module.external.is_some() {
        return Vec::new();
    }
    let Body { mut scopes, declared_in, mut writes, effects_and_nets } = read_body(module);
    writes.sort_by_key(|write| write.signal);
    let mut writes_to = SecondaryMap::<SignalId, &[Write]>::new();
    writes.chunk_by(|a, b| a.signal == b.signal).for_each(|run| writes_to[run[0].signal] = run);

    // Outputs come last, as a reader expects.
    let sinks = module.signals.iter().filter(|(_, signal)| signal.kind.is_sink() && !signal.ty.is_analog());
    let mut sinks: Vec<_> = sinks.map(|(id, _)| id).collect();
    sinks.sort_by_key(|&sink| module.signals[sink].kind == SignalKind::Output);

    let mut resolver = Resolver { folder: LastConnect::new(module, &mut scopes), undriven: Vec::new() };
    sinks.into_iter().for_each(|sink| resolver.sink(sink, declared_in[sink], writes_to[sink]));
    let undriven = resolver.undriven;
    module.body.extend(effects_and_nets);
    undriven::diagnostics(module, &scopes, undriven)
}

fn read_body(module: &mut Module) -> Body {
    let statements = std::mem::take(&mut module.body);
    let mut body = Body {
        scopes: Scopes::new(),
        declared_in: SecondaryMap::new(),
        writes: Vec::new(),
        effects_and_nets: Vec::new(),
    };
    let (exprs, mut scope) = (&mut module.exprs, BODY);
    for (position, &statement) in statements.iter().enumerate() {
        let mut write = |sink, value, locator| {
            let ((whole, low), width) = (build::as_slice(exprs, sink), exprs.width(sink));
            body.writes.push(Write { signal: signal_of(exprs, whole), low, width, value, scope, locator });
        };
        match statement {
            Statement::Declare(signal) => body.declared_in[signal] = scope,
            Statement::Connect { sink, value, locator } => write(sink, Some(value), locator),
            Statement::Invalidate { sink, locator } => write(sink, None, locator),
            Statement::When { condition, locator } => {
                let next = statements.get(position + 1);
                let is_implicit = matches!(next, Some(&Statement::Connect { locator: inner, .. }) if inner == locator);
                scope = body.scopes.open(scope, When { condition, locator, is_implicit });
            }
            Statement::Else => scope = body.scopes.turn(scope),
            Statement::End => scope = body.scopes.close(scope),
            Statement::Effect(effect) => {
                let enable = &mut module.effects[effect].enable;
                if let Some(in_force) = body.scopes.condition(exprs, scope) {
                    let is_always = exprs.constant(*enable) == Some(Constant::ONE);
                    *enable = if is_always { in_force } else { build::and(exprs, in_force, *enable) };
                }
                body.effects_and_nets.push(statement);
            }
            Statement::Attach { .. } => body.effects_and_nets.push(statement),
        }
    }
    body
}

struct Resolver<'a> {
    folder: LastConnect<'a>,
    undriven: Vec<Undriven>,
}

/// A whole signal that is being given its driver.
#[derive(Clone, Copy)]
struct Sink {
    signal: SignalId,
    read: ExprId,
    declared_in: ScopeId,
}

impl Resolver<'_> {
    fn sink(&mut self, signal: SignalId, declared_in: ScopeId, writes: &[Write]) {
        let module = &mut *self.folder.module;
        let (ty, declaration) = (module.signals[signal].ty, module.signals[signal].locator);
        let sink = Sink { signal, read: module.exprs.push(ExprKind::Signal(signal), ty), declared_in };
        let Connection { value, locator } = if writes.iter().all(|write| write.width == ty.width()) {
            self.part(sink, 0..ty.width(), writes.iter())
        } else {
            self.in_parts(sink, ty.width(), writes)
        };
        self.folder.module.body.push(Statement::Connect { sink: sink.read, value, locator: locator.or(declaration) });
    }

    /// Cuts the sink wherever a slice begins or ends, so that each write covers whole parts.
    fn in_parts(&mut self, sink: Sink, width: u32, writes: &[Write]) -> Connection {
        let mut cuts: Vec<_> = writes.iter().flat_map(|write| [write.low, write.low + write.width]).collect();
        cuts.extend([0, width]);
        cuts.sort_unstable();
        cuts.dedup();
        let mut writes_to = vec![Vec::new(); cuts.len() - 1];
        for write in writes {
            let [first, end] = [write.low, write.low + write.width].map(|bit| cuts.partition_point(|&cut| cut < bit));
            writes_to[first..end].iter_mut().for_each(|part| part.push(write));
        }
        let parts = cuts.windows(2).zip(writes_to).rev();
        let parts: Vec<_> = parts.map(|(bits, writes)| self.part(sink, bits[0]..bits[1], writes.into_iter())).collect();
        let last_unconditional =
            writes.iter().rfind(|write| self.folder.scopes.contains(write.scope, sink.declared_in));
        let locator = last_unconditional.map_or(Locator::UNKNOWN, |write| write.locator);
        Connection { value: join::join(self.folder.module, &parts), locator }
    }

    fn part<'w>(&mut self, sink: Sink, bits: Range<u32>, writes: impl Iterator<Item = &'w Write>) -> Connection {
        let (module, width) = (&mut *self.folder.module, bits.end - bits.start);
        let ty = Some(module.exprs[sink.read].ty).filter(|ty| ty.width() == width).unwrap_or(Type::uint(width));
        let held =
            is_register(module, sink.signal).then(|| build::slice(&mut module.exprs, sink.read, bits.start, width));
        let gap = held.is_none().then_some(Gap::Everywhere);
        self.folder.start(sink.declared_in, ty, Driver { value: held, locator: Locator::UNKNOWN, gap });

        let mut last_unconditional = Locator::UNKNOWN;
        for write in writes {
            let exprs = &mut self.folder.module.exprs;
            let value = write.value.map(|value| build::slice(exprs, value, bits.start - write.low, width));
            if self.folder.connect(write.scope, Driver { value, locator: write.locator, gap: None }) {
                last_unconditional = write.locator;
            }
        }
        let driver = self.folder.finish();
        self.undriven.extend(driver.gap.map(|gap| Undriven { signal: sink.signal, bits, gap }));
        let value = driver.value.unwrap_or_else(|| build::zero(&mut self.folder.module.exprs, ty));
        Connection { value, locator: driver.locator.or(last_unconditional) }
    }
}
