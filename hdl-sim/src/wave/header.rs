//! The scopes and variables of a waveform.

use hdl_core::ir::{Module, SignalKind, Step, Type, TypeKind};
use rustc_hash::FxHashMap;

use super::format::{Declaration, Variable};
use crate::netlist::hierarchy::Hierarchy;
use crate::netlist::place::Place;
use crate::paths::{self, Named};

pub struct Trace {
    /// Its position among the values that the machine observes.
    pub observed: usize,
    pub ty: Type,
    /// The number of its variable. That of an enum's names follows.
    pub variable: usize,
}

#[derive(Default)]
struct Header {
    declarations: Vec<Declaration>,
    traces: Vec<Trace>,
    variables: usize,
    /// The scopes of aggregates that are open.
    open: Vec<String>,
}

pub fn declare(hierarchy: &Hierarchy, observed: &FxHashMap<Place, usize>) -> (Vec<Declaration>, Vec<Trace>) {
    let mut header = Header::default();
    let mut pending = vec![Some((0, hierarchy.module(0).name))];
    while let Some(next) = pending.pop() {
        let Some((instance, name)) = next else {
            header.declarations.push(Declaration::End);
            continue;
        };
        let module = hierarchy.module(instance);
        header.declarations.push(Declaration::Instance(identifier(name.as_str())));
        for named in grouped(module) {
            if let Some(&observed) = observed.get(&(instance, named.signal)) {
                header.signal(module, &named, observed);
            }
        }
        header.move_to(Vec::new());
        pending.push(None);
        pending
            .extend(module.instances.iter().rev().map(|(id, child)| Some((hierarchy.child(instance, id), child.name))));
    }
    (header.declarations, header.traces)
}

/// The leaves of an aggregate go where its first is.
fn grouped(module: &Module) -> Vec<Named> {
    let (mut named, mut firsts) = (paths::named(module), FxHashMap::default());
    named.iter().enumerate().for_each(|(position, it)| _ = firsts.entry(it.name).or_insert(position));
    named.sort_by_key(|it| (firsts[it.name], module.signals[it.signal].member.map(|member| member.leaf)));
    named
}

/// White space would end a name in VCD.
fn identifier(name: &str) -> String {
    name.replace(|character: char| !character.is_alphanumeric(), "_")
}

impl Header {
    fn move_to(&mut self, scopes: Vec<String>) {
        let shared = self.open.iter().zip(&scopes).take_while(|(a, b)| a == b).count();
        self.declarations.extend((shared..self.open.len()).map(|_| Declaration::End));
        self.declarations.extend(scopes[shared..].iter().cloned().map(Declaration::Aggregate));
        self.open = scopes;
    }

    fn variable(&mut self, name: String, variable: Variable) {
        self.declarations.push(Declaration::Variable(name, variable));
        self.variables += 1;
    }

    fn signal(&mut self, module: &Module, named: &Named, observed: usize) {
        let steps = named.steps.iter().map(|step| match step {
            Step::Field(field) => identifier(field.name.as_str()),
            Step::Element(index) => index.to_string(),
        });
        let mut scopes = Vec::from_iter([identifier(named.name)].into_iter().chain(steps));
        let (name, signal) = (scopes.pop().unwrap_or_default(), module.signals[named.signal]);
        self.move_to(scopes);
        self.traces.push(Trace { observed, ty: signal.ty, variable: self.variables });
        let is_register = matches!(signal.kind, SignalKind::Register(_));
        self.variable(name.clone(), Variable::Bits { width: signal.ty.width(), is_register });
        if let TypeKind::Enum(enumeration) = signal.ty.kind() {
            let bytes = enumeration.variants.iter().map(|it| it.0.as_str().len()).fold(1, usize::max);
            self.variable(format!("{name}_name"), Variable::Text { bytes });
        }
    }
}
