//! What the leaves of an aggregate are called, and what their doc comments say.

use std::fmt::Write;

use hdl_core::ir::{Module, Name, Step};
use rustc_hash::FxHashSet;

use crate::passes::namespace::Namespace;

/// The names of a module's lowered ports, in order. They depend on nothing but the ports.
pub(super) fn of_ports(module: &Module) -> Vec<Name> {
    let ports = || module.ports.iter().map(|&port| &module.signals[port]).filter(|port| port.ty.width() > 0);
    let mut namespace = Namespace::default();
    ports().filter(|port| port.ty.is_ground()).filter_map(|port| port.name).for_each(|name| namespace.reserve(name));
    let (mut names, mut buffer) = (Vec::new(), String::new());
    for (name, ty) in ports().filter_map(|port| Some((port.name?, port.ty))) {
        ty.for_each_leaf(|leaf| {
            if leaf.ty.width() > 0 {
                names.push(of_leaf(&mut namespace, name, leaf.path, &mut buffer));
            }
        });
    }
    names
}

/// As [`of_ports`], by FIRRTL's scalarized convention: whichever comes first keeps its name.
pub(super) fn of_firrtl_ports(module: &Module) -> Vec<Name> {
    let (mut names, mut taken, mut buffer) = (Vec::new(), FxHashSet::default(), String::new());
    for port in module.ports.iter().map(|&port| &module.signals[port]) {
        let Some(root) = port.name.filter(|_| port.ty.width() > 0) else { continue };
        port.ty.for_each_leaf(|leaf| {
            if leaf.ty.width() > 0 {
                flatten(root, leaf.path, &mut buffer);
                let numbered = (0u32..).map(|number| Name::new(&format!("{buffer}_{number}")));
                names.extend([Name::new(&buffer)].into_iter().chain(numbered).find(|&name| taken.insert(name)));
            }
        });
    }
    names
}

pub(super) fn of_leaf(namespace: &mut Namespace, root: Name, path: &[Step], buffer: &mut String) -> Name {
    if path.is_empty() {
        return namespace.claim(root);
    }
    flatten(root, path, buffer);
    namespace.fresh(buffer)
}

fn flatten(root: Name, path: &[Step], buffer: &mut String) {
    buffer.clear();
    buffer.push_str(root.as_str());
    for step in path {
        buffer.push('_');
        match step {
            Step::Field(field) => buffer.push_str(field.name.as_str()),
            Step::Element(index) => write!(buffer, "{index}").expect("a string takes any text"),
        }
    }
}

/// The doc comments of the fields that begin at this leaf, so that a comment stands once above all that it covers.
pub(super) fn doc(path: &[Step], previous_path: &[Step]) -> Option<Name> {
    let shared = path.iter().zip(previous_path).take_while(|(step, previous)| step == previous).count();
    let docs = path[shared..].iter().filter_map(|step| match step {
        Step::Field(field) => field.doc,
        Step::Element(_) => None,
    });
    docs.reduce(|outer, inner| Name::new(&format!("{outer}\n{inner}")))
}
