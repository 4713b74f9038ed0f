//! What we write reads back as the same circuit.

use fastrand::Rng;
use hdl_compiler::annotations;
use hdl_core::ir::*;
use hdl_firrtl as firrtl;

use crate::designs::{self, seeds};
use crate::support::generator::random_bits;
use crate::support::hierarchies::random_circuit;
use crate::support::interpreter::Interpreter;
use crate::support::{lowered, optimised};

fn write(circuit: &Circuit) -> String {
    firrtl::write(circuit, &Default::default()).unwrap()
}

pub fn read(text: &str) -> Circuit {
    let mut design = firrtl::read(text.as_bytes(), "written.fir").unwrap_or_else(|error| panic!("{text}\n{error}"));
    if let Some((json, start)) = design.annotations {
        annotations::attach_json(&mut design.circuit, &json, start).unwrap();
    }
    assert_eq!(design.warnings, []);
    design.circuit
}

/// The interpreter runs the instances in the order declared, which FIRRTL need not keep.
fn assert_same_behaviour(original: &Circuit, copy: &Circuit, random: &mut Rng) {
    let (mut reference, mut other) = (Interpreter::new(original), Interpreter::new(copy));
    for cycle in 0..6 {
        let inputs = Vec::from_iter(reference.input_widths().into_iter().map(|width| random_bits(random, width)));
        let outputs = [reference.apply(&inputs), other.apply(&inputs)];
        let invalid = reference.invalid_bits();
        let [expected, found] =
            outputs.map(|outputs| Vec::from_iter(outputs.iter().zip(&invalid).map(|(bits, invalid)| bits | invalid)));
        let mut effects = [reference.tick(), other.tick()];
        effects.iter_mut().for_each(|effects| effects.sort());
        assert!((&expected, &effects[0]) == (&found, &effects[1]), "cycle {cycle}\n{original}\n{}", write(original));
    }
}

#[test]
fn random_circuits_keep_their_behaviour_in_every_form() {
    for seed in seeds(40) {
        println!("seed {seed}");
        let mut random = Rng::with_seed(seed);
        let high = random_circuit(&mut random);
        // The interpreter knows only the generator's kind of memory port, which FIRRTL has no word for.
        let has_memory = high.modules.values().any(|module| !module.memories.is_empty());
        for form in [&high, &lowered(&high), &optimised(&high)] {
            let copy = lowered(&read(&write(form)));
            if !has_memory {
                assert_same_behaviour(&high, &copy, &mut random);
            }
        }
    }
}

#[test]
fn operators_and_deep_nesting_keep_their_behaviour() {
    for design in [designs::operators(), designs::deep()] {
        assert_same_behaviour(&design, &lowered(&read(&write(&design))), &mut Rng::with_seed(1));
    }
}

fn assert_same_text(first: &str, second: &str) {
    let difference = first.lines().zip(second.lines()).find(|(first, second)| first != second);
    assert!(first == second, "{first}\n{second}\nfirst difference: {difference:#?}");
}

#[test]
fn writing_what_was_read_changes_nothing() {
    for design in
        [designs::operators(), designs::storage(), designs::deep(), designs::prints(), designs::outside_world()]
    {
        let text = write(&design);
        assert_same_text(&text, &write(&read(&text)));
    }
}

#[test]
fn random_circuits_reach_a_fixed_point() {
    for seed in seeds(40) {
        println!("seed {seed}");
        // The first reading may fold a constant, or move a cast.
        let text = write(&read(&write(&random_circuit(&mut Rng::with_seed(seed)))));
        assert_same_text(&text, &write(&read(&text)));
    }
}

#[test]
fn locators_keep_every_position() {
    let design = designs::outside_world();
    let copy = read(&write(&design));
    assert_eq!(copy.modules[copy.top].locator.to_string(), "c\\d.rs:3:2, my dir/a]b.rs:1:2");
}

#[test]
fn what_firrtl_lacks_is_spelled_out() {
    let mut options = firrtl::WriteOptions::default();
    options.locators = false;
    insta::assert_snapshot!(firrtl::write(&designs::storage(), &options).unwrap());
}

#[test]
fn an_external_name_is_never_changed() {
    let mut design = designs::outside_world();
    design.modules.values_mut().flat_map(|module| &mut module.external).for_each(|it| it.name = "a.b".into());
    let error = firrtl::write(&design, &Default::default()).unwrap_err();
    assert_eq!(error.diagnostics()[0].message(), "FIRRTL cannot spell the name `a.b`");
}

#[test]
fn an_annotation_of_an_instance_does_not_move_to_its_module() {
    for class in [builtin::Flatten::CLASS, builtin::Inline::CLASS, "board.Pin"] {
        let annotation = format!(r#"%[[{{"class": "{class}", "target": "~Top|Top>child"}}]]"#);
        let text = format!("circuit Top : {annotation}\n  module Child :\n  module Top :\n    inst child of Child\n");
        let again = read(&write(&read(&text)));
        let child = again.modules[again.top].instances.values().next().unwrap();
        assert_eq!(child.annotations.as_slice().len(), 1, "{class}");
        assert!(again.modules[child.module].annotations.is_empty(), "{class}");
    }
}
