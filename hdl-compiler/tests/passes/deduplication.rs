use hdl_core::ir::*;
use insta::assert_snapshot;

use crate::support::sketch::{Sketch, circuit, uint};
use crate::support::{lowered, optimised, report};

/// Adds `step` to its input, by way of a wire.
fn adder(name: &str, step: u32, wire: &str) -> Sketch {
    let mut m = Sketch::new(name);
    let input = m.input("in", uint(8));
    let sum = m.with(BinaryOp::Add, input, step);
    let sum = m.node(wire, sum);
    m.show("out", sum);
    m
}

fn parent(name: &str, children: &[Sketch], used: impl IntoIterator<Item = usize>) -> Sketch {
    let mut m = Sketch::new(name);
    for (count, position) in used.into_iter().enumerate() {
        m.instance(&format!("child{count}"), &children[position], position)
            .into_iter()
            .for_each(|port| m.invalidate(port));
    }
    // Nothing reads them.
    m.module.instances.values_mut().for_each(|instance| instance.keep = true);
    m
}

fn under_top(children: impl IntoIterator<Item = Sketch>) -> Circuit {
    let children = Vec::from_iter(children);
    let top = parent("Top", &children, 0..children.len());
    circuit(children.into_iter().chain([top]))
}

/// The name of the definition of each instance in the top.
fn definitions(low: &Circuit) -> Vec<&'static str> {
    low.modules[low.top].instances.values().map(|instance| low.modules[instance.module].name.as_str()).collect()
}

#[test]
fn equal_modules_merge_under_one_name_in_any_order() {
    let pair = || [adder("Step", 1, "sum"), adder("Increment", 1, "total")];
    let [forward, backward] = [under_top(pair()), under_top(pair().into_iter().rev())].map(|high| optimised(&high));
    assert_eq!(definitions(&forward), ["Increment"; 2]);
    assert_eq!(forward.to_string(), backward.to_string());
}

#[test]
fn without_optimisation_inner_names_keep_modules_apart() {
    let high = under_top([adder("A", 1, "sum"), adder("B", 1, "total"), adder("C", 1, "sum")]);
    assert_eq!(definitions(&lowered(&high)), ["A", "B", "A"]);
}

#[test]
fn merging_keeps_the_locators_of_both() {
    let mut moved = adder("Step", 1, "sum");
    moved.module.signals.values_mut().for_each(|signal| signal.locator = Locator::new("other.rs".into(), 7, 1));
    let low = optimised(&under_top([adder("Step", 1, "sum"), moved]));
    let (_, step) = low.modules.iter().next().unwrap();
    assert_eq!(step.signals[step.ports[0]].locator.to_string(), "design.rs:1:1, other.rs:7:1");
}

#[test]
fn port_names_groups_parameters_and_promises_keep_modules_apart() {
    let mut modules = ["A", "B", "C", "D", "E"].map(|name| adder(name, 1, "sum"));
    let port = modules[1].module.ports[0];
    modules[1].module.signals[port].name = Some("operand".into());
    modules[2].module.dedup_group = Some("alone".into());
    (modules[3].module.public, modules[4].module.public) = (true, true);
    let externals = [("X", 1), ("Y", 2), ("Z", 1)].map(|(name, size)| {
        let mut m = Sketch::new(name);
        let parameters = vec![("SIZE".into(), ParameterValue::Integer(size.into()))];
        m.module.external = Some(External::new("Cell".into(), parameters));
        m
    });
    assert_eq!(
        definitions(&optimised(&under_top(modules.into_iter().chain(externals)))),
        ["D", "B", "C", "D", "E", "X", "Y", "X"]
    );
}

#[test]
fn parents_merge_once_their_children_have_and_unused_modules_go() {
    let mut modules = vec![adder("A", 1, "sum"), adder("B", 1, "sum"), adder("C", 2, "sum"), adder("Unused", 3, "sum")];
    for (position, name) in ["OfA", "OfB", "OfC"].into_iter().enumerate() {
        modules.push(parent(name, &modules, [position]));
    }
    modules.push(parent("Top", &modules, 4..7));
    let low = optimised(&circuit(modules));
    assert_eq!(
        Vec::from_iter(low.modules.values().map(|module| module.name.as_str())),
        ["A", "C", "OfA", "OfC", "Top"]
    );
}

#[test]
fn namesakes_get_suffixes_that_depend_on_their_structure_alone() {
    let names =
        |steps: &[u32]| definitions(&optimised(&under_top(steps.iter().map(|&step| adder("Top", step, "sum")))));
    let (few, more) = (names(&[1, 2]), names(&[3, 2, 1]));
    assert_eq!(few, [more[2], more[1]]);
    assert_snapshot!(more.join("\n"));
}

#[test]
fn a_module_gives_way_to_the_name_of_an_external_one() {
    let mut external = Sketch::new("Wrapper");
    external.module.external = Some(External::new("Cell".into(), Vec::new()));
    let names = definitions(&optimised(&under_top([external, adder("Cell", 1, "sum")])));
    assert!(names[1].starts_with("Cell_"), "{names:?}");
}

#[test]
fn two_public_modules_cannot_share_a_name() {
    let mut namesake = adder("Top", 1, "sum");
    namesake.module.public = true;
    assert!(report(&under_top([namesake])).starts_with("error: two modules must both be named `Top`"));
}

#[test]
fn the_result_is_the_same_on_any_number_of_threads() {
    let high = under_top((0..200).map(|index| adder(["A", "B", "C"][index % 3], index as u32 % 40, "sum")));
    let [one, many] = [1, 7].map(|threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| format!("{:#}", optimised(&high)))
    });
    assert_eq!(one, many);
}
