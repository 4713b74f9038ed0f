//! Several variants of a design, and the parameters that choose among them.

use std::fmt;

use hdl_core::__private::Site;
use hdl_core::ir::{Circuit, Locator, Name};
use hdl_core::report::{Diagnostic, Result};

use crate::identifiers::is_legal;
use crate::text::selector::Variants;
use crate::{generator, passes};

/// Variants as they are added.
pub struct Members {
    parameters: Vec<String>,
    variants: Vec<(Vec<usize>, Locator, Result<Circuit>)>,
    locator: Locator,
}

impl fmt::Debug for Members {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let variants = Vec::from_iter(self.variants.iter().map(|(values, ..)| values));
        f.debug_struct("Family").field("parameters", &self.parameters).field("variants", &variants).finish()
    }
}

impl Members {
    /// With no variant yet.
    pub fn new(parameters: &[&str], site: Site) -> Self {
        let parameters = parameters.iter().map(|&name| name.to_owned()).collect();
        Self { parameters, variants: Vec::new(), locator: site.locator() }
    }

    /// Compiles the module that `top` instantiates. There is a value for each parameter.
    pub fn add(&mut self, values: &[usize], top: &mut dyn FnMut(), site: Site) {
        self.variants.push((values.into(), site.locator(), generator::low(top, site)));
    }

    /// # Errors
    ///
    /// Those of the parameters and their values, or else of the first variant that has any.
    pub fn combine(&self) -> Result<Variants> {
        self.check()?;
        let (mut circuits, mut name) = (Vec::new(), None);
        for (values, locator, compiled) in &self.variants {
            let mut circuit = match compiled {
                Ok(circuit) => circuit.clone(),
                Err(error) => {
                    let noted = |it: &Diagnostic| it.clone().at(*locator, "in this variant");
                    return Err(error.diagnostics().iter().map(noted).collect());
                }
            };
            let top = &mut circuit.modules[circuit.top];
            top.name = self.name_of(*name.get_or_insert(top.name), values);
            circuits.push(circuit);
        }
        let name = name.expect("there is a variant");
        let circuit = passes::combine(circuits, name)?;
        let variants = self.variants.iter().map(|(values, ..)| {
            let wanted = self.name_of(name, values);
            let top = circuit.modules.iter().find(|(_, module)| module.public && module.name == wanted);
            (values.clone(), top.expect("a public module keeps its name").0)
        });
        Ok(Variants {
            name,
            parameters: self.parameters.clone(),
            variants: variants.collect(),
            circuit,
            locator: self.locator,
        })
    }

    fn name_of(&self, family: Name, values: &[usize]) -> Name {
        let suffixes = self.parameters.iter().zip(values).map(|(name, value)| format!("_{name}{value}"));
        Name::new(&format!("{family}{}", String::from_iter(suffixes)))
    }

    fn check(&self) -> Result<(), Diagnostic> {
        let error = |message: String| Err(Diagnostic::error(message).at(self.locator, ""));
        if self.parameters.is_empty() || self.variants.is_empty() {
            return error("a family needs a parameter and a variant".into());
        }
        for (position, name) in self.parameters.iter().enumerate() {
            if !is_legal(name) {
                return error(format!("{name:?} cannot be the name of a parameter"));
            }
            if self.parameters[..position].iter().any(|other| other.eq_ignore_ascii_case(name)) {
                return error(format!("two parameters are called `{name}`"));
            }
        }
        for (position, (values, locator, _)) in self.variants.iter().enumerate() {
            if let Some(value) = values.iter().find(|&&value| i32::try_from(value).is_err()) {
                return Err(Diagnostic::error(format!("{value} is too large for a parameter")).at(*locator, ""));
            }
            if let Some((_, first, _)) = self.variants[..position].iter().find(|other| other.0 == *values) {
                let error = Diagnostic::error(format!("two variants have the values {values:?}"));
                return Err(error.at(*locator, "this one").at(*first, "and this one"));
            }
        }
        Ok(())
    }
}
