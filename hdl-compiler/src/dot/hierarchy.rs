//! Which module has instances of which. Each is drawn once, so the picture does not grow with the flattened design.

use std::collections::BTreeMap;

use hdl_core::ir::{Circuit, Memory, Module, ModuleId, Name, SignalKind};

use super::label::{Escaped, INSTANCE_COLOUR, counted, detail, header, listed};

pub fn draw(circuit: &Circuit) -> String {
    let mut text = header(circuit.modules[circuit.top].name, None);
    for (id, module) in circuit.modules.iter().rev() {
        let style = match module.external {
            Some(_) => "style=dashed".into(),
            None => format!("style=filled, fillcolor={INSTANCE_COLOUR}"),
        };
        let details = String::from_iter(details(module).map(|line| detail(&line)));
        text += &format!("  {id} [shape=box, {style}, label=<<b>{}</b>{details}>];\n", Escaped(module.name.as_str()));
    }
    for (id, module) in circuit.modules.iter().rev() {
        let mut children = BTreeMap::<ModuleId, Vec<Name>>::new();
        module.instances.values().for_each(|instance| children.entry(instance.module).or_default().push(instance.name));
        for (child, names) in children {
            let weight = if names.len() > 1 { ", penwidth=2" } else { "" };
            text += &format!("  {id} -> {child} [label=<{}>{weight}];\n", listed(&names));
        }
    }
    text + "}\n"
}

/// The state that a module holds itself.
fn details(module: &Module) -> impl Iterator<Item = String> {
    let registers = module.signals.values().filter(|signal| matches!(signal.kind, SignalKind::Register(_)));
    let register_bits = registers.map(|signal| u64::from(signal.ty.width())).sum();
    let bits_of = |memory: &Memory| memory.depth.saturating_mul(memory.width().into());
    let memory_bits = module.memories.values().map(bits_of).fold(0, u64::saturating_add);
    let held = [(register_bits, "registers"), (memory_bits, "memory")].into_iter().filter(|&(bits, _)| bits > 0);
    let held = held.map(|(bits, kind)| format!("{} of {kind}", counted(bits, "bit", "bits")));
    held.chain(module.external.as_ref().map(|_| "external".into()))
}
