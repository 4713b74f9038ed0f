//! The picture of one module.

use cranelift_entity::EntitySet;
use hdl_core::ir::{Circuit, Module, ModuleId, Type};

use super::flows::{self, Flow};
use super::label::{Escaped, INSTANCE_COLOUR, counted, detail, header, listed, type_name};
use super::parts::{Declared, End, Part, Parts};
use super::{clocking, folding};

pub fn draw(circuit: &Circuit, id: ModuleId, every_wire: bool) -> String {
    let module = &circuit.modules[id];
    let mut parts = Parts::of(module, &clocking::signals(circuit, id));
    let mut flows = flows::trace(module, &mut parts);
    let folded = if every_wire { 0 } else { folding::fold(module, &mut parts, &flows) };
    if folded > 0 {
        flows = flows::trace(module, &mut parts);
    }
    let parts = parts.parts;
    let mut joined = EntitySet::new();
    joined.extend(flows.keys().flat_map(|(from, to)| [from.part, to.part]));

    let note = (folded > 0).then(|| format!("{} with one use or none left out", counted(folded, "wire", "wires")));
    let mut text = header(module.name, note.as_deref());
    for (id, part) in
        parts.iter().filter(|&(id, part)| joined.contains(id) || !matches!(part, Part::Wire(_) | Part::Junction))
    {
        text += &format!("  {id} [{}];\n", node(circuit, module, part));
    }
    for (rank, is_input) in [("source", true), ("sink", false)] {
        let ports = parts.iter().filter(|(_, part)| matches!(part, Part::Port { is_input: it, .. } if *it == is_input));
        text += &format!("  {{ rank={rank};{} }}\n", String::from_iter(ports.map(|(id, _)| format!(" {id};"))));
    }
    for (&(from, to), flow) in &flows {
        text += &format!("  {} -> {}{};\n", from.part, to.part, edge(from, to, flow));
    }
    text + "}\n"
}

fn node(circuit: &Circuit, module: &Module, part: &Part) -> String {
    let signal = |style: &str, &Declared { name, ty }: &Declared| {
        let detail = if ty == Type::BOOL { String::new() } else { detail(&type_name(ty)) };
        format!("{style}, label=<{}{detail}>", Escaped(name.as_str()))
    };
    match part {
        Part::Port { declared, .. } => signal("shape=box, style=\"filled,rounded\", fillcolor=\"#d9f0d3\"", declared),
        Part::Wire(wire) => signal("color=\"#a0a8b4\", margin=0.02", wire),
        Part::Register(register) => signal("shape=box, style=\"filled,bold\", fillcolor=\"#fde9b8\"", register),
        Part::Memory(id) => {
            let memory = &module.memories[*id];
            let size = detail(&format!("{} × {}", memory.depth, counted(memory.width().into(), "bit", "bits")));
            let name = Escaped(memory.name.as_str());
            format!("shape=cylinder, style=filled, fillcolor=\"#f6d5cd\", label=<{name}{size}>")
        }
        Part::Instances { module, names } => {
            let label = format!("<b>{}</b>{}", listed(names), detail(circuit.modules[*module].name.as_str()));
            format!("shape=box, style=filled, fillcolor={INSTANCE_COLOUR}, height=0.7, label=<{label}>")
        }
        Part::Junction => "shape=point, width=0.08, height=0.08".into(),
    }
}

fn edge(from: End, to: End, flow: &Flow) -> String {
    let direction = match (flow.forward, flow.back) {
        (true, false) => None,
        (true, true) => Some("dir=both"),
        (false, true) => Some("dir=back"),
        (false, false) => Some("dir=none, style=dashed"),
    };
    let (source, sink) = if flow.forward { (from, to) } else { (to, from) };
    let read = source.port.map(|port| port.to_string()).into_iter().chain(flow.path.map(|path| path.to_string()));
    let read = Some(String::from_iter(read)).filter(|read| !read.is_empty());
    let driven = sink.port.map(|port| format!("{} {port}", if flow.forward == flow.back { "↔" } else { "to" }));
    let words = Vec::from_iter(read.iter().chain(&driven).map(|word| Escaped(word).to_string()));
    let label = (!words.is_empty()).then(|| format!("label=<{}>", words.join(" ")));
    let weight = flow.is_wide.then_some("penwidth=2");
    match Vec::from_iter([direction, weight, label.as_deref()].into_iter().flatten()).join(", ") {
        attributes if attributes.is_empty() => attributes,
        attributes => format!(" [{attributes}]"),
    }
}
