//! The steps of the `instantiate` that `#[module]` generates.

use std::any::TypeId;
use std::fmt::Debug;

use super::bundle::Spelling;
use crate::elaboration::instance::{Declaration, Definition};
use crate::elaboration::renaming;
use crate::elaboration::site::Site;
use crate::elaboration::sizes::{Scope, Sizes};
use crate::elaboration::tree::Tree;
use crate::ir::SignalKind;
use crate::lang::clock::{Clock, Reset};
use crate::lang::data::Data;
use crate::lang::module::Module;
use crate::lang::shape::{self, Shape};
use crate::lang::value::typed;

/// An instance whose ports are being declared.
pub struct Instantiation {
    definition: Definition,
    /// Those of the module's type arguments.
    sizes: Sizes,
    scope: Scope,
    site: Site,
}

/// The ports of an instance, as its parent sees them.
pub struct Ports(std::vec::IntoIter<Tree>, Site);

impl Instantiation {
    /// `variant` is what follows the struct's name in the module's.
    pub fn begin(declaration: Declaration, variant: Spelling, sizes: Sizes, site: Site) -> Self {
        Self { definition: Definition::begin(declaration, &variant.0, site), scope: sizes.enter_alone(), sizes, site }
    }

    /// Declares a port. `own` holds the run-time sizes that its type spells.
    pub(super) fn port<T: Data>(&mut self, declaration: Declaration, is_input: bool, own: Sizes) -> T {
        let shape = T::shape(&own.over(&self.sizes), &Tree::DontCare);
        typed(&self.declare(declaration, is_input, shape, TypeId::of::<T>()), declaration.site)
    }

    fn declare(&mut self, declaration: Declaration, is_input: bool, shape: Shape, id: TypeId) -> Tree {
        let ty = shape::require(shape, &format!("the port `{}`", declaration.name), declaration.site);
        let port = self.definition.port(declaration, if is_input { SignalKind::Input } else { SignalKind::Output }, ty);
        let roles = [("clock", TypeId::of::<Clock>()), ("reset", TypeId::of::<Reset>())];
        if is_input && roles.contains(&(declaration.name, id)) {
            self.definition.adopt_last_port(declaration.name == "clock");
        }
        port
    }

    /// Renames the port that was declared last, and passes it through.
    pub fn renamed<T>(port: T, name: &str, site: Site) -> T {
        renaming::last_port(name, site);
        port
    }

    /// Builds `module`. A `key` holds its type and all of its parameters, if those can be compared.
    pub fn build(self, module: &dyn Module, key: Option<(TypeId, String)>) -> Ports {
        let ports = self.definition.instantiate(key.filter(|_| self.sizes.is_empty()), &|| module.build());
        drop(self.scope);
        Ports(ports.into_iter(), self.site)
    }
}

impl Ports {
    /// Replaces the module's own view of its next port with the parent's.
    pub(super) fn next<T: Data>(&mut self, port: &mut T) {
        *port = typed(&self.0.next().unwrap_or(Tree::DontCare), self.1);
    }
}

/// What [`Instantiation::build`] knows a module of type `M` by.
pub fn key<M: 'static>(parameters: &[&dyn Debug]) -> Option<(TypeId, String)> {
    Some((TypeId::of::<M>(), format!("{parameters:?}")))
}

/// Stands for a value after a macro's error.
pub fn any<T>() -> T {
    unreachable!("an expansion with an error does not compile")
}
