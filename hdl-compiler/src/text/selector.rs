//! The module that stands for a family, and instantiates the variant that its parameters choose.

use hdl_core::ir::{Circuit, Constant, Locator, Module, ModuleId, Name, SignalKind, Type};
use hdl_core::report::{Diagnostic, Result};
use rustc_hash::FxHashMap;

use super::plan::{Hierarchy, NetKind};
use crate::identifiers::{Identifier, Rules};

/// All the variants of a family in one circuit.
pub struct Variants {
    pub(crate) name: Name,
    pub(crate) parameters: Vec<String>,
    /// The values that choose each, and its top. The first is the default.
    pub(crate) variants: Vec<(Vec<usize>, ModuleId)>,
    pub(crate) circuit: Circuit,
    pub(crate) locator: Locator,
}

/// A port or a parameter of one variant.
#[derive(Clone)]
pub struct Pin {
    pub name: Identifier,
    /// `Input`, `Output` or `InOut`.
    pub kind: NetKind,
    pub ty: Type,
    pub parameter: Option<Constant>,
    /// How its type is written, if that is more than bits.
    pub structure: Option<String>,
}

/// The same in all variants. Those that lack it have `None`.
pub struct Port(pub Vec<Option<Pin>>);

/// A number that depends on the variant.
pub enum Formula {
    Fixed(i64),
    /// `factor * parameter + offset`.
    Linear {
        parameter: usize,
        factor: i64,
        offset: i64,
    },
    /// For each variant.
    Table(Vec<i64>),
}

pub struct Selector<'a> {
    pub family: &'a Variants,
    pub hierarchy: &'a Hierarchy,
    pub ports: Vec<Port>,
}

impl Pin {
    /// Those of a module whose ports are written one by one.
    pub fn all(module: &Module, names: &[Identifier]) -> Vec<Self> {
        let pins = module.ports.iter().map(|&port| &module.signals[port]).zip(names).map(|(port, name)| {
            let kind = match port.kind {
                _ if port.ty.is_analog() => NetKind::InOut,
                SignalKind::Input => NetKind::Input,
                _ => NetKind::Output,
            };
            Self { name: name.clone(), kind, ty: port.ty, parameter: port.parameter(), structure: None }
        });
        pins.collect()
    }
}

impl Port {
    /// Its structure, if that is the same in every variant.
    pub fn structure(&self) -> Option<&str> {
        let first = self.first().structure.as_deref();
        first.filter(|_| self.0.iter().all(|pin| pin.as_ref().is_some_and(|pin| pin.structure.as_deref() == first)))
    }

    /// That of the widest variant.
    pub fn width(&self) -> u32 {
        self.0.iter().flatten().map(|pin| pin.ty.width()).max().unwrap_or(1)
    }

    /// For each variant, if it is a parameter.
    pub fn defaults(&self) -> impl Iterator<Item = Constant> {
        self.0.iter().map(|pin| pin.as_ref().and_then(|pin| pin.parameter).unwrap_or(Constant::ZERO))
    }

    pub fn first(&self) -> &Pin {
        self.0.iter().flatten().next().expect("some variant has it")
    }
}

impl<'a> Selector<'a> {
    pub fn new(
        family: &'a Variants,
        hierarchy: &'a Hierarchy,
        rules: Rules,
        pins: impl Fn(ModuleId) -> Vec<Pin>,
    ) -> Result<Self> {
        let error = |message: String| Err(Diagnostic::error(message).at(family.locator, "this family").into());
        let key = |name: &str| rules.spelling.key(name.to_owned().into());
        let (mut ports, mut positions) = (Vec::<Port>::new(), FxHashMap::default());
        for (variant, &(_, top)) in family.variants.iter().enumerate() {
            for pin in pins(top) {
                let position = *positions.entry(key(&pin.name)).or_insert(ports.len());
                ports.resize_with(ports.len().max(position + 1), || Port(vec![None; family.variants.len()]));
                let (port, role) = (&mut ports[position], (pin.kind, pin.parameter.is_some()));
                port.0[variant] = Some(pin);
                if role != (port.first().kind, port.first().parameter.is_some()) {
                    return error(format!("`{}` is not the same kind of port in every variant", port.first().name));
                }
            }
        }
        let name = family.name.as_str();
        for own in family.parameters.iter().map(String::as_str).chain([name]) {
            if (rules.reserved)(own) || !rules.spelling.allows(own) {
                return error(format!("`{own}` cannot be a name in the output language"));
            }
        }
        let is_port = |own: &&String| positions.contains_key(&key(own));
        if let Some(own) = family.parameters.iter().find(is_port) {
            return error(format!("`{own}` is both a parameter of the family and a port"));
        }
        Ok(Self { family, hierarchy, ports })
    }

    /// A variant that lacks the port leaves one bit of it, since a port cannot have none.
    pub fn highest_bit(&self, port: &Port) -> Formula {
        let bits = Vec::from_iter(port.0.iter().map(|pin| pin.as_ref().map_or(0, |it| i64::from(it.ty.width()) - 1)));
        let Some(other) = bits.iter().position(|&bit| bit != bits[0]) else { return Formula::Fixed(bits[0]) };
        let linear = (0..self.family.parameters.len()).find_map(|parameter| {
            let value = |variant: usize| self.family.variants[variant].0[parameter] as i64;
            let factor = (bits[other] - bits[0]).checked_div(value(other) - value(0)).filter(|&factor| factor > 0)?;
            let offset = bits[0] - factor * value(0);
            let fits = (0..bits.len()).all(|variant| bits[variant] == factor * value(variant) + offset);
            (fits && i32::try_from(bits[0] - offset).is_ok()).then_some(Formula::Linear { parameter, factor, offset })
        });
        linear.unwrap_or(Formula::Table(bits))
    }

    /// `2*N-1`, which the languages spell alike.
    pub fn linear(&self, parameter: usize, factor: i64, offset: i64) -> String {
        let factor = if factor == 1 { String::new() } else { format!("{factor}*") };
        let offset = if offset == 0 { String::new() } else { format!("{offset:+}") };
        format!("{factor}{}{offset}", self.family.parameters[parameter])
    }

    /// The test for a variant, with the language's words.
    pub fn condition(&self, variant: usize, equals: &str, and: &str) -> String {
        let tests = self.family.parameters.iter().zip(&self.family.variants[variant].0);
        Vec::from_iter(tests.map(|(name, value)| format!("{name} {equals} {value}"))).join(&format!(" {and} "))
    }

    /// What an instantiator is told who asks for no variant.
    pub fn complaint(&self) -> String {
        let variants = Vec::from_iter((0..self.family.variants.len()).map(|it| self.condition(it, "is", "and")));
        format!("{} exists only where {}", self.family.name, variants.join(" or "))
    }

    /// A name that no port or parameter has, whatever its case.
    pub fn label(&self, wanted: &str) -> String {
        let names =
            self.ports.iter().map(|port| &*port.first().name).chain(self.family.parameters.iter().map(|it| &**it));
        let numbered = (1..).map(|number| format!("{wanted}_{number}"));
        let mut candidates = [wanted.to_owned()].into_iter().chain(numbered);
        candidates.find(|it| !names.clone().any(|name| name.eq_ignore_ascii_case(it))).expect("candidates never end")
    }
}
