//! Adds the ports and connections along a route.

use rustc_hash::FxHashSet;

use super::route::{Flow, Route};
use crate::elaboration::context::Design;
use crate::ir::{
    ExprId, ExprKind, InstanceId, Locator, Module, ModuleId, Name, Signal, SignalId, SignalKind, Statement, Type,
};

/// The instance's new port, and with `is_guarded` a second that says when the first is in force.
pub(super) fn bore(
    design: &mut Design,
    route: &Route,
    flow: Flow,
    is_guarded: bool,
    locator: Locator,
) -> (SignalId, Option<SignalId>) {
    let modules = own_definitions(design, &route.instances);
    let (kind, suffix) = if flow == Flow::Up { (SignalKind::Output, "tap") } else { (SignalKind::Input, "drive") };
    let mut name = format!("{}_{suffix}", route.name);
    let mut below: Option<(InstanceId, Vec<Signal>)> = None;
    for (&id, &instance) in modules.iter().zip(&route.instances).rev() {
        let mut editor = Editor { module: &mut design.modules[id], flow, locator };
        if let Some((child, _)) = below {
            name = format!("{}_{name}", editor.module.instances[child].name);
        }
        let mut ports = vec![editor.port(&name, route.ty, kind)];
        ports.extend(is_guarded.then(|| editor.port(&format!("{name}_enable"), Type::BOOL, kind)));
        match below {
            None => editor.reach(route, &ports),
            Some((child, inner)) => {
                for (&port, inner) in ports.iter().zip(inner) {
                    let inner = expose(editor.module, child, inner);
                    let (port, inner) = (editor.read(port), editor.read(inner));
                    editor.join(port, inner);
                }
            }
        }
        below = Some((instance, ports.iter().map(|&port| editor.module.signals[port]).collect()));
    }
    let (instance, ports) = below.expect("a route has an instance");
    let ports = Vec::from_iter(ports.into_iter().map(|port| expose(&mut design.frame().module, instance, port)));
    (ports[0], ports.get(1).copied())
}

/// The definition of each of a chain of instances, which no other instance has.
fn own_definitions(design: &mut Design, instances: &[InstanceId]) -> Vec<ModuleId> {
    let (owner, mut chain) = (design.frame().owner, Vec::new());
    for &instance in instances {
        let mut id = *definition(design, chain.last(), instance);
        if design.copies.makers[id] != Some(owner) {
            design.implicit.push(design.implicit[id].clone());
            id = design.modules.push(design.modules[id].clone());
            design.copies.makers[id] = Some(owner);
            *definition(design, chain.last(), instance) = id;
        }
        chain.push(id);
    }
    chain
}

fn definition<'a>(design: &'a mut Design, parent: Option<&ModuleId>, instance: InstanceId) -> &'a mut ModuleId {
    let parent = match parent {
        Some(&parent) => &mut design.modules[parent],
        None => &mut design.frame().module,
    };
    &mut parent.instances[instance].module
}

/// Gives `instance` the port that its module has gained.
fn expose(parent: &mut Module, instance: InstanceId, port: Signal) -> SignalId {
    let input = SignalKind::InstanceInput(instance);
    let kind = if port.kind == SignalKind::Input { input } else { input.flipped() };
    let signal = parent.signals.push(Signal { kind, ..port });
    parent.instances[instance].ports.push(signal);
    signal
}

struct Editor<'a> {
    module: &'a mut Module,
    flow: Flow,
    locator: Locator,
}

impl Editor<'_> {
    fn port(&mut self, name: &str, ty: Type, kind: SignalKind) -> SignalId {
        let module = &mut *self.module;
        let is_own = |it: &&Signal| !matches!(it.kind, SignalKind::InstanceInput(_) | SignalKind::InstanceOutput(_));
        let signals = module.signals.values().filter(is_own).filter_map(|it| it.name);
        let owners = module.instances.values().map(|it| it.name).chain(module.memories.values().map(|it| it.name));
        let (taken, mut name) = (FxHashSet::from_iter(signals.chain(owners)), name.to_owned());
        while taken.contains(&Name::new(&name)) {
            name.push('_');
        }
        let port = module.signals.push(Signal::new(Some(Name::new(&name)), ty, kind, self.locator));
        module.ports.push(port);
        port
    }

    fn read(&mut self, signal: SignalId) -> ExprId {
        self.module.exprs.push(ExprKind::Signal(signal), self.module.signals[signal].ty)
    }

    fn member(&mut self, whole: ExprId, index: u32) -> Option<ExprId> {
        let (ty, _) = self.module.exprs[whole].ty.member(index)?;
        Some(self.module.exprs.push(ExprKind::Member(whole, index), ty))
    }

    /// Connects the end of the route to the first of `ports`, while the second, if there is one, is high.
    fn reach(&mut self, route: &Route, ports: &[SignalId]) {
        let (port, whole) = (self.read(ports[0]), self.read(route.signal));
        let end = route.members.iter().try_fold(whole, |whole, &index| self.member(whole, index));
        let (enable, locator) = (ports.get(1).map(|&enable| self.read(enable)), self.locator);
        self.module.body.extend(enable.map(|condition| Statement::When { condition, locator }));
        self.join(port, end.expect("a route's members exist"));
        self.module.body.extend(enable.map(|_| Statement::End));
    }

    /// Leaf by leaf, so that a flip in `inner` turns nothing round.
    fn join(&mut self, port: ExprId, inner: ExprId) {
        let ty = self.module.exprs[port].ty;
        if ty.is_ground() && ty.width() > 0 {
            let (sink, value) = if self.flow == Flow::Up { (port, inner) } else { (inner, port) };
            self.module.body.push(Statement::Connect { sink, value, locator: self.locator });
        }
        for index in 0.. {
            let Some((port, inner)) = self.member(port, index).zip(self.member(inner, index)) else { break };
            self.join(port, inner);
        }
    }
}
