//! External modules, as components.

use hdl_core::ir::{Circuit, External, Module, ModuleId, Pad, ParameterValue, Signal, SignalKind};
use hdl_core::report::Diagnostic;
use num_bigint::{BigInt, Sign};
use rustc_hash::{FxHashMap, FxHashSet};

use super::kind::Kind;
use super::printer::Printer;
use super::{literal, words};

#[derive(Clone, PartialEq)]
pub struct Component {
    pub name: String,
    /// The name and the type of each.
    pub generics: Vec<(String, String)>,
    /// The name of each, and its mode and type.
    pub ports: Vec<(String, String)>,
}

/// The component of an external module, and the values of its first generics. Each instance sets the rest.
fn component(module: &Module, external: &External) -> Result<(Component, Vec<String>), Diagnostic> {
    let refuse = |what: String| {
        Diagnostic::error(format!("`{}` cannot be a component in VHDL", external.name)).at(module.locator, what)
    };
    if words::is_borrowed(external.name.as_str()) {
        return Err(refuse("its name would hide one of the libraries'".into()));
    }
    let mut taken = FxHashSet::default();
    let mut spell = |name: &str| match name.to_ascii_lowercase() {
        key if words::TYPES.split(' ').any(|ty| ty == key) => Err(refuse(format!("its `{name}` would hide that type"))),
        key => Ok(if taken.insert(key) { words::foreign(name).into() } else { words::extended(name) }),
    };
    let (mut generics, mut values, mut ports) = (Vec::new(), Vec::new(), Vec::new());
    let all = module.ports.iter().map(|&port| &module.signals[port]);
    let (parameters, others): (Vec<&Signal>, Vec<_>) = all.partition(|port| port.parameter().is_some());
    for port in others {
        let ty = Kind::foreign(port.ty).declared(port.ty);
        let mode = mode(port.kind == SignalKind::Input, port.ty.is_analog());
        ports.push((spell(port.name.map_or("port", |name| name.as_str()))?, format!("{mode} {ty}")));
    }
    for (name, value) in &external.parameters {
        let (ty, value) = generic(value).ok_or_else(|| {
            refuse(format!("its parameter `{name}` is Verilog text")).help("give it an integer, a real or a string")
        })?;
        generics.push((spell(name.as_str())?, ty));
        values.push(value);
    }
    for port in parameters {
        generics
            .push((spell(port.name.map_or("port", |name| name.as_str()))?, Kind::foreign(port.ty).declared(port.ty)));
    }
    Ok((Component { name: words::foreign(external.name.as_str()).into(), generics, ports }, values))
}

/// External modules whose names differ only in case would be bound to one entity.
pub fn namesakes(circuit: &Circuit) -> Vec<Diagnostic> {
    let mut known = FxHashMap::default();
    let externals =
        circuit.modules.values().filter_map(|module| Some((module.external.as_ref()?.name, module.locator)));
    let clashes = externals.filter_map(|(name, locator)| {
        let &mut (other, place) = known.entry(name.as_str().to_ascii_lowercase()).or_insert((name, locator));
        let error =
            (other != name).then(|| Diagnostic::error(format!("`{name}` and `{other}` are one name in VHDL")))?;
        Some(error.at(locator, "this external module").at(place, "differs from this one only in case"))
    });
    clashes.collect()
}

pub fn mode(is_input: bool, is_analog: bool) -> &'static str {
    match (is_analog, is_input) {
        (true, _) => "inout",
        (_, true) => "in ",
        _ => "out",
    }
}

/// Its type and its value.
fn generic(value: &ParameterValue) -> Option<(String, String)> {
    Some(match value {
        ParameterValue::Integer(number) if number.bits() < 32 => ("integer".into(), number.to_string()),
        ParameterValue::Integer(number) => {
            let width = (number.bits() + u64::from(number.sign() == Sign::Minus)).next_multiple_of(32) as u32;
            let bits: BigInt = number & ((BigInt::from(1) << width) - 1);
            (Kind::Vector.subtype(width), literal::hexadecimal(bits.magnitude(), width))
        }
        ParameterValue::Real(number) => {
            let text = format!("{number:?}");
            ("real".into(), if text.contains('.') { text } else { text.replace('e', ".0e") })
        }
        ParameterValue::Text(text) => ("string".into(), literal::string(text.as_str())),
        ParameterValue::Verbatim(text) => generic(&ParameterValue::Integer(text.as_str().trim().parse().ok()?))?,
        other => hdl_core::ir::unhandled(other),
    })
}

impl Printer<'_> {
    /// Each external module that has an instance here, with its component and the values of its generics.
    pub fn components(&mut self) -> Vec<(ModuleId, Component, Vec<String>)> {
        let (plan, mut seen, mut found) = (self.plan, FxHashSet::default(), Vec::new());
        for id in plan.module.instances.values().map(|instance| instance.module).filter(|&id| seen.insert(id)) {
            let module = &plan.circuit.modules[id];
            match module.external.as_ref().filter(|_| Pad::of(module).is_none()).map(|it| component(module, it)) {
                Some(Ok((component, values))) => found.push((id, component, values)),
                Some(Err(error)) => self.errors.push(error),
                None => {}
            }
        }
        found
    }

    pub fn declare_component(&mut self, component: &Component) {
        self.out.separate();
        self.out.push("component ").push(&component.name).push(" is").end();
        self.indented(|printer| {
            for (keyword, list) in [("generic", &component.generics), ("port", &component.ports)] {
                let names = Vec::from_iter(list.iter().map(|(name, _)| name.as_str()));
                printer.interface(keyword, &names, |_, _| {}, |at| list[at].1.clone());
            }
        });
        self.out.push("end component;").end();
        self.out.separate();
    }

    /// A list of generics or ports, unless it is empty. `introduce` writes what stands before one of them.
    pub fn interface(
        &mut self,
        keyword: &str,
        names: &[&str],
        mut introduce: impl FnMut(&mut Self, usize),
        ty: impl Fn(usize) -> String,
    ) {
        let Some(column) = names.iter().map(|name| name.len()).max() else { return };
        self.out.push(keyword).push(" (").end();
        self.indented(|printer| {
            for (at, name) in names.iter().enumerate() {
                introduce(printer, at);
                let separator = if at + 1 < names.len() { ";" } else { "" };
                printer.out.push(name).pad_to(column).push(" : ").push(&ty(at)).push(separator).end();
            }
        });
        self.out.push(");").end();
    }
}
