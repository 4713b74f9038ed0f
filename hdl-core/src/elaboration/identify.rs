//! Finds the instance, or the module being built, that a `#[module]` struct stands for.

use super::context::Design;
use super::raw::Origin;
use super::site::Site;
use super::tree::Tree;
use crate::ir::{InstanceId, SignalKind};
use crate::report::Diagnostic;

/// All that the value of a `#[module]` struct can tell about itself.
pub struct Whereabouts {
    /// The handles of its ports.
    pub ports: Vec<Tree>,
    /// The place of the struct.
    pub declaration: Site,
}

#[derive(Clone, Copy)]
pub(super) enum Identified {
    Itself,
    Instance(InstanceId),
}

/// `None` follows a mistake, which has been reported.
pub(super) fn identify(design: &mut Design, module: &Whereabouts, site: Site) -> Option<Identified> {
    if design.frames.len() == 1 {
        let error = Diagnostic::error("this is outside any module").at(site.locator(), "");
        design.diagnostics.push(error.help("do it in a module's `build`"));
        return None;
    }
    let Some(leaf) = module.ports.iter().flat_map(Tree::leaves).find(|it| matches!(it.origin, Origin::Expr(..))) else {
        return by_declaration(design, module, site);
    };
    let expr = design.signal(leaf, site)?;
    match design.frame().root(expr) {
        Some((_, SignalKind::InstanceInput(id) | SignalKind::InstanceOutput(id))) => Some(Identified::Instance(id)),
        Some((_, SignalKind::Input | SignalKind::Output)) => Some(Identified::Itself),
        _ => by_declaration(design, module, site),
    }
}

fn by_declaration(design: &mut Design, module: &Whereabouts, site: Site) -> Option<Identified> {
    let (parent, declaration) = (&design.frames.last()?.module, module.declaration.locator());
    let instances = parent.instances.iter().filter(|(_, it)| design.modules[it.module].locator == declaration);
    let itself = (parent.locator == declaration).then_some(Identified::Itself);
    if let [only] = Vec::from_iter(instances.map(|(id, _)| Identified::Instance(id)).chain(itself))[..] {
        return Some(only);
    }
    design.diagnostics.push(
        Diagnostic::error("cannot tell which instance this is")
            .at(site.locator(), "")
            .at(declaration, "this module has no ports")
            .help("instances of one module are told apart by their ports, so give it one"),
    );
    None
}
