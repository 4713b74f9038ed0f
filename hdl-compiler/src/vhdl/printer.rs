//! The state of printing one entity, and the smallest pieces of text.

use hdl_core::ir::Locator;
use hdl_core::report::Diagnostic;

use super::clocks::{Clocks, Delay};
use super::kind::Kind;
use super::package::Helpers;
use crate::identifiers::{Identifier, Namespace};
use crate::text::lines::Lines;
use crate::text::plan::{NetId, NetKind, NodeId, Plan};

pub struct Printer<'a> {
    pub plan: &'a Plan<'a>,
    pub out: Lines,
    /// For the names that only VHDL needs.
    pub namespace: Namespace,
    pub clocks: Clocks,
    /// The signals that the plan does not have.
    pub extras: Vec<Extra>,
    /// Whether what is being written is kept from synthesis.
    pub is_simulation_only: bool,
    pub helpers: Helpers,
    pub errors: Vec<Diagnostic>,
}

pub struct Extra {
    pub name: Identifier,
    pub subtype: String,
    pub is_simulation_only: bool,
}

impl Printer<'_> {
    pub fn net(&mut self, net: NetId) -> &mut Lines {
        self.out.push(self.plan.name(net))
    }

    pub fn kind_of(&self, net: NetId) -> Kind {
        let net = if let NetKind::Alias(other) = self.plan.nets[net].kind { other } else { net };
        Kind::of(self.plan.nets[net].ty)
    }

    /// Names a part of the package.
    pub fn helper(&mut self, name: &'static str) -> &mut Lines {
        self.helpers.insert(name);
        self.out.push(name)
    }

    /// `(7 downto 4)` or `(4)`.
    pub fn bits(&mut self, low: u32, width: u32) {
        self.out.push("(");
        if width > 1 {
            self.out.number((low + width - 1).into()).push(" downto ");
        }
        self.out.number(low.into()).push(")");
    }

    /// Gives `value` a signal of its own, and writes the assignment. `delay` is a constant of the package.
    pub fn extra(&mut self, stem: &str, value: NodeId, kind: Kind, delay: Delay, locator: Locator) -> Identifier {
        let (name, subtype) = (self.namespace.invent(stem), kind.subtype(self.plan.graph.width(value)));
        self.out.push(&name);
        self.waveforms(None, value, kind, delay);
        self.out.end_at(locator);
        self.extras.push(Extra { name: name.clone(), subtype, is_simulation_only: self.is_simulation_only });
        name
    }

    pub fn indented(&mut self, write: impl FnOnce(&mut Self)) {
        self.out.indent();
        self.out.join();
        write(self);
        self.out.join();
        self.out.outdent();
    }

    /// Keeps what `write` writes from synthesis.
    pub fn for_simulation(&mut self, write: impl FnOnce(&mut Self)) {
        self.out.separate();
        self.out.push("-- pragma translate_off").end();
        self.out.join();
        self.is_simulation_only = true;
        write(self);
        self.is_simulation_only = false;
        self.out.join();
        self.out.push("-- pragma translate_on").end();
    }
}
