//! The ports of the top module, for a test bench that holds their handles after elaboration.

use rustc_hash::FxHashMap;

use super::frame::{Frame, Implicit};
use super::identity::DesignId;
use super::payload::without_equal_enums;
use super::raw::{Origin, Raw};
use super::site::Site;
use super::tree::Tree;
use super::{coerce, scaled};
use crate::ir::scale::{decimal, moved};
use crate::ir::{Constant, Instance, Name, Type};
use crate::report::Diagnostic;

/// One leaf of a port.
pub struct Pin {
    /// Its position among the ports of the low form. A leaf of no bits has none.
    pub port: Option<usize>,
    /// As the source spells it.
    pub path: String,
    /// Its type.
    pub ty: Type,
}

impl Pin {
    /// The number that `bits` stand for, if it is a fixed-point one.
    pub fn fixed_point(&self, bits: Constant) -> Option<String> {
        let point = self.ty.scale()?.point;
        Some(decimal(&Raw::constant(self.ty, bits).number()?, point))
    }
}

/// Finds the [`Pin`] behind a handle.
#[derive(Default)]
pub struct Interface {
    pins: FxHashMap<Origin, Pin>,
    resets: Vec<(usize, bool)>,
    /// While this is held, no other design's handles can be taken for these.
    pub(super) id: Option<DesignId>,
}

impl Interface {
    /// `outside` is the frame that holds the top's instance, whose first ports are the `implicit` ones.
    pub(super) fn new(
        outside: &mut Frame,
        top: &Instance,
        implicit: &[Implicit],
        is_low: bool,
        reset: Option<Name>,
    ) -> Self {
        let (mut interface, mut ports) = (Self::default(), 0..);
        for &signal in &top.ports {
            let mut pending = vec![outside.tree(signal)];
            while let Some(tree) = pending.pop() {
                pending.extend(tree.members().iter().rev().cloned());
                let Some(leaf @ Raw { ty, origin: Origin::Expr(_, expr) }) = tree.leaf() else { continue };
                let path =
                    outside.path(expr).and_then(|path| Some(path.split_once('.')?.1.to_owned())).unwrap_or_default();
                let port = if ty.width() > 0 { ports.next() } else { None };
                interface.pins.insert(leaf.origin, Pin { port, path, ty });
            }
        }
        let name = reset.map_or("reset", Name::as_str);
        let declared = || interface.pins.values().find(|pin| pin.path == name && pin.ty == Type::BOOL)?.port;
        let reset = implicit.iter().position(|port| matches!(port, Implicit::Reset)).or_else(declared);
        interface.resets.extend(reset.map(|port| (port, !is_low)));
        interface
    }

    /// The position of each reset among the ports, and the level that resets.
    pub fn resets(&self) -> Vec<(usize, bool)> {
        self.resets.clone()
    }

    fn pin(&self, leaf: Raw) -> Result<&Pin, Diagnostic> {
        self.pins.get(&leaf.origin).filter(|pin| pin.ty.width() == leaf.width()).ok_or_else(|| match leaf.origin {
            Origin::Expr(owner, _) if self.id.as_ref().is_some_and(|id| id.number() == owner.design) => {
                Diagnostic::error("this signal is not a port of the top module")
                    .help("`peek_path` and `force` reach the others")
            }
            Origin::Expr(..) => Diagnostic::error("this signal belongs to another design")
                .help("use the ports that `Simulator::new` returned with this simulator"),
            _ => Diagnostic::error("this is a constant, not a port").help("the port comes first, and then its value"),
        })
    }

    /// Each leaf of `port`, with the bits of that of `value`. `DontCare` has none.
    pub fn pairs(&self, port: &Tree, value: &Tree) -> Result<Vec<(&Pin, Option<Constant>)>, Diagnostic> {
        let mut pairs = Vec::new();
        self.collect(port, value, &mut pairs).map(|()| pairs)
    }

    /// What is left to compare of `expected` once the enums that differ only in their padding are taken out.
    pub fn unsettled(
        &self,
        port: &Tree,
        expected: &Tree,
        value: &dyn Fn(&Pin) -> Constant,
    ) -> Result<Tree, Diagnostic> {
        Ok(without_equal_enums(expected, &self.constants(port, value)?, Site::here()))
    }

    fn collect<'a>(
        &'a self,
        port: &Tree,
        value: &Tree,
        pairs: &mut Vec<(&'a Pin, Option<Constant>)>,
    ) -> Result<(), Diagnostic> {
        if let Tree::Leaf(leaf) = *port {
            let pin = self.pin(leaf)?;
            let value = value.specified().map(|value| bits(value, leaf.ty));
            pairs.push((pin, value.transpose().map_err(|why| why.note(format!("the value is for `{}`", pin.path)))?));
            return Ok(());
        }
        let (expected, found) = (port.members().len(), value.members().len());
        if expected != found && *value != Tree::DontCare {
            return Err(Diagnostic::error(format!("length mismatch: expected {expected} elements, found {found}")));
        }
        port.members()
            .iter()
            .enumerate()
            .try_for_each(|(index, member)| self.collect(member, value.member(index), pairs))
    }

    /// `port`, with each leaf replaced by a constant.
    pub(crate) fn constants(&self, port: &Tree, value: &dyn Fn(&Pin) -> Constant) -> Result<Tree, Diagnostic> {
        let mut mistake = None;
        let tree = port.map_packed(&mut |leaf| {
            let bits = self.pin(leaf).map(value).map_err(|diagnostic| mistake = Some(diagnostic));
            Raw::constant(leaf.ty, bits.unwrap_or(Constant::ZERO))
        });
        mistake.map_or(Ok(tree), Err)
    }
}

fn bits(value: Raw, ty: Type) -> Result<Constant, Diagnostic> {
    if let (Some(scale), Some(number)) = (ty.scale(), value.number()) {
        scaled::expect_fit(value, scale)?;
        return Ok(Constant::wrapping(&moved(&number, scaled::scale_of(value).point, scale.point), ty.width()));
    }
    match (value.bits(), value.origin) {
        (Some(bits), _) if value.width() == ty.width() => Ok(bits),
        (Some(_), _) => {
            let (expected, found) = (coerce::bits(ty.width()), coerce::bits(value.width()));
            Err(Diagnostic::error(format!("width mismatch: expected {expected}, found {found}")))
        }
        (None, Origin::Integer { negative: false, magnitude })
            if magnitude.significant_bits() + u32::from(ty.is_signed()) <= ty.width() =>
        {
            Ok(magnitude)
        }
        (None, _) => match (value.number(), coerce::limits(ty)) {
            (Some(number), (least, greatest)) if least <= number && number <= greatest => {
                Ok(Constant::wrapping(&number, ty.width()))
            }
            (Some(number), _) => Err(Diagnostic::error(format!("{number} does not fit in a `{ty}`"))),
            (None, _) => {
                Err(Diagnostic::error("this value is a signal, not a constant").help("`peek` gives a port's value"))
            }
        },
    }
}
