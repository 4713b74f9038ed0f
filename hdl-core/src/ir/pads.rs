//! The external modules that stand between an `Analog` net and logic. FIRRTL has no other way to say that.

use super::annotation::Attached;
use super::annotation::builtin::BlackBoxInline;
use super::locator::Locator;
use super::module::{External, Module, ParameterValue};
use super::signal::{Signal, SignalKind};
use super::types::Type;

const DRIVER: &str = "\
module hdl_pad_driver #(parameter WIDTH = 1) (
  inout  wire [WIDTH-1:0] pad,
  input  wire [WIDTH-1:0] value,
  input  wire             enable
);
  assign pad = enable ? value : {WIDTH{1'bz}};
endmodule
";

const READER: &str = "\
module hdl_pad_reader #(parameter WIDTH = 1) (
  inout  wire [WIDTH-1:0] pad,
  output wire [WIDTH-1:0] value
);
  assign value = pad;
endmodule
";

/// An external module that the simulator knows without a model.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pad {
    /// A tri-state driver. Its ports are `pad`, `value` and `enable`.
    Driver,
    /// Its ports are `pad` and `value`.
    Reader,
}

impl Pad {
    fn name_and_source(self) -> (&'static str, &'static str) {
        match self {
            Self::Driver => ("hdl_pad_driver", DRIVER),
            Self::Reader => ("hdl_pad_reader", READER),
        }
    }

    fn ports(self, width: u32) -> impl Iterator<Item = (&'static str, Type, SignalKind)> {
        let value = if self == Self::Driver { SignalKind::Input } else { SignalKind::Output };
        [("pad", Type::analog(width), SignalKind::Input), ("value", Type::uint(width), value)]
            .into_iter()
            .chain((self == Self::Driver).then_some(("enable", Type::BOOL, SignalKind::Input)))
    }

    /// Its definition for a net of `width` bits.
    pub fn module(self, width: u32, locator: Locator) -> Module {
        let (name, text) = self.name_and_source();
        let mut module = Module::new(format!("{name}_{width}").as_str().into(), locator);
        module.external =
            Some(External::new(name.into(), vec![("WIDTH".into(), ParameterValue::Integer(width.into()))]));
        module
            .annotations
            .push(Attached::new(&BlackBoxInline { name: format!("{name}.v"), text: text.into() }, locator));
        for (name, ty, kind) in self.ports(width) {
            module.ports.push(module.signals.push(Signal::new(Some(name.into()), ty, kind, locator)));
        }
        module
    }

    /// Which of them `module` is, by its name and its ports.
    pub fn of(module: &Module) -> Option<Self> {
        let (name, width) = (module.external.as_ref()?.name, module.signals[*module.ports.first()?].ty.width());
        [Self::Driver, Self::Reader].into_iter().find(|pad| {
            let ports = module.ports.iter().map(|&port| &module.signals[port]);
            let ports = ports.map(|port| (port.name.map_or("", |name| name.as_str()), port.ty, port.kind));
            name.as_str() == pad.name_and_source().0 && ports.eq(pad.ports(width))
        })
    }
}
