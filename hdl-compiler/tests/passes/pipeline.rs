//! The order of passes, and what a user's pass is held to.

use hdl_compiler::passes::PipelineOptions;
use hdl_compiler::pipeline::{Pass, Pipeline};
use hdl_compiler::verilog::system;
use hdl_core::ir::*;
use hdl_core::report::Diagnostic;

use crate::random_circuits::{assert_same_behaviour, seeds};
use crate::support::hierarchies::random_circuit;
use crate::support::interpreter::Interpreter;
use crate::support::sketch::{Sketch, bundle, circuit, uint};

fn idle(name: &'static str) -> Pass<'static> {
    Pass::new(name, |_, _| {})
}

fn with<'a>(passes: impl IntoIterator<Item = Pass<'a>>) -> Pipeline<'a> {
    passes.into_iter().fold(Pipeline::new(), Pipeline::with_pass)
}

fn order(pipeline: &Pipeline<'_>) -> String {
    Vec::from_iter(pipeline.order().unwrap().passes()).join(" ")
}

fn inverter() -> Circuit {
    let mut m = Sketch::new("Inverter");
    let input = m.input("in", uint(4));
    let inverse = m.unary(UnaryOp::Not, input);
    m.show("out", inverse);
    m.finish()
}

#[test]
fn a_pass_runs_as_early_as_it_can() {
    let pipeline = with([idle("b").needs("a"), idle("a").needs("lower"), idle("c"), idle("d").before("c")]);
    assert_eq!(
        order(&pipeline.stop_at(Form::Middle)),
        "d c apply_annotations merge_copies lower a b check_parameters inline check_loops check_crossings"
    );
}

#[test]
fn what_is_invalidated_runs_again_but_not_the_users_passes_that_needed_it() {
    let pipeline = with([idle("count").needs("lower"), idle("add").needs("inline").invalidates("lower")]);
    assert_eq!(
        order(&pipeline.stop_at(Form::Middle)),
        "apply_annotations merge_copies lower count check_parameters inline add lower check_parameters inline check_loops check_crossings"
    );
    let pipeline = with([idle("a"), idle("b").needs("a").invalidates("a"), idle("c").invalidates("b")]);
    assert_eq!(order(&pipeline.stop_at(Form::High)), "c a b a apply_annotations");
}

#[test]
fn a_pass_may_need_one_that_the_options_leave_out() {
    let options = PipelineOptions::default().optimise(false);
    assert!(
        order(&Pipeline::with_options(&options).with_pass(idle("mine").needs("simplify")))
            .ends_with("schedule mine sweep finish")
    );
}

#[test]
fn cycles_and_unknown_names_are_errors() {
    let message =
        |passes: Vec<Pass<'static>>| with(passes).run(inverter()).unwrap_err().diagnostics()[0].message().to_owned();
    assert_eq!(
        message(vec![idle("a").needs("inline").before("lower")]),
        "passes form a cycle: `lower` needs `a`, which needs `inline`, which needs `check_parameters`, which needs `lower`"
    );
    assert_eq!(
        message(vec![idle("a").invalidates("b"), idle("b").invalidates("a")]),
        "passes form a cycle: `a` invalidates `b`, which invalidates `a`"
    );
    assert_eq!(message(vec![idle("a").needs("lowr")]), "pass `a` refers to `lowr`, which is not in the pipeline");
    assert_eq!(message(vec![idle("lower")]), "two passes are named `lower`");
}

#[test]
fn the_order_is_drawn() {
    insta::assert_snapshot!(with([idle("mine").needs("inline").invalidates("lower")]).order().unwrap().to_dot());
}

#[test]
fn a_run_stops_at_each_form_and_times_each_pass() {
    for (seed, mut random) in seeds(4) {
        let high = random_circuit(&mut random);
        let stopped = [Form::High, Form::Middle, Form::Low].map(|form| {
            let pipeline = with([]).stop_at(form);
            let (expected, compiled) = (format!("verify {}", order(&pipeline)), pipeline.run(high.clone()).unwrap());
            assert_eq!(Vec::from_iter(compiled.timings.iter().map(|timing| timing.0)).join(" "), expected);
            assert_eq!((compiled.circuit.form, verify(&compiled.circuit)), (form, Ok(())));
            compiled.circuit
        });
        assert_same_behaviour(&high, &stopped, seed, &mut random, 2);
    }
}

#[test]
fn running_the_standard_passes_twice_keeps_the_meaning() {
    for (seed, mut random) in seeds(10) {
        let high = random_circuit(&mut random);
        let again =
            with([idle("again").needs("finish").invalidates("lower"), idle("last").needs("again").needs("finish")]);
        assert_same_behaviour(&high, &[again.run(high.clone()).unwrap().circuit], seed, &mut random, 4);
    }
}

fn drive(module: &mut Module, value: ExprId) {
    let sink = module.exprs.push(ExprKind::Signal(module.ports[1]), uint(4));
    module.body = vec![Statement::Connect { sink, value, locator: Locator::UNKNOWN }];
}

#[test]
fn a_pass_that_breaks_the_circuit_is_named_wherever_it_runs() {
    let faults: [fn(&mut Module); 5] = [
        |module| drive(module, ExprId::from_u32(99)),
        |module| module.signals[module.ports[0]].ty = uint(5),
        |module| module.body.push(Statement::End),
        |module| module.attributes = Some("keep *) wire".into()),
        |module| module.ports.clear(),
    ];
    for place in with([]).order().unwrap().passes() {
        for fault in faults {
            let pass = Pass::per_module("faulty", move |module, _| fault(module)).needs(place);
            let report = with([pass]).run(inverter()).unwrap_err().to_string();
            assert!(report.contains("malformed after pass `faulty`"), "{report}");
        }
    }
}

#[test]
fn a_loop_that_a_pass_makes_after_the_check_is_found() {
    for place in ["check_loops", "simplify", "finish"] {
        let tangle = Pass::per_module("tangle", |module, _| {
            let own = module.exprs.push(ExprKind::Signal(module.ports[1]), uint(4));
            drive(module, own);
        });
        let report = with([tangle.needs(place)]).run(inverter()).unwrap_err().to_string();
        assert!(report.contains("loop") && report.contains("after pass `tangle`"), "{report}");
    }
}

#[test]
fn a_when_in_a_lowered_circuit_needs_lowering_invalidated() {
    let clear_if_odd = || {
        let pass = Pass::per_module("clear", |module, _| {
            let [input, sink] = [0, 1].map(|port| module.exprs.push(ExprKind::Signal(module.ports[port]), uint(4)));
            let condition = module.exprs.push(ExprKind::Slice { value: input, low: 0 }, Type::BOOL);
            let (value, locator) = (module.exprs.push(ExprKind::Constant(Constant::ZERO), uint(4)), Locator::UNKNOWN);
            module.body.extend([
                Statement::When { condition, locator },
                Statement::Connect { sink, value, locator },
                Statement::End,
            ]);
        });
        pass.needs("finish")
    };
    assert!(with([clear_if_odd()]).run(inverter()).unwrap_err().to_string().contains(".invalidates(\"lower\")"));
    let low = with([clear_if_odd().invalidates("lower")]).run(inverter()).unwrap().circuit;
    assert_eq!([1, 2].map(|input| Interpreter::new(&low).apply(&[input.into()])), [[0.into()], [13.into()]]);
}

#[test]
fn an_error_ends_the_run_and_a_warning_does_not() {
    let reporting = |diagnostic: Diagnostic| Pass::new("judge", move |_, context| context.report(diagnostic.clone()));
    assert_eq!(
        with([reporting(Diagnostic::warning("odd"))]).run(inverter()).unwrap().warnings,
        [Diagnostic::warning("odd")]
    );
    let later = Pass::new("later", |_, _| panic!("it ran after an error")).needs("judge");
    assert_eq!(
        with([reporting(Diagnostic::error("wrong")), later]).run(inverter()).unwrap_err().to_string(),
        "error: wrong"
    );
}

#[test]
fn a_module_that_a_pass_adds_is_put_before_its_instances() {
    for place in with([]).order().unwrap().passes() {
        let mark = Pass::new("mark", |circuit, _| {
            let mut marker = Module::new("Marker".into(), Locator::UNKNOWN);
            marker.external = Some(External::new("Marker".into(), Vec::new()));
            let instance = Instance::new("mark".into(), circuit.modules.push(marker), Vec::new(), Locator::UNKNOWN);
            circuit.modules[circuit.top].instances.push(instance);
        });
        let low = with([mark.needs(place)]).run(inverter()).unwrap().circuit;
        assert_eq!(Vec::from_iter(low.modules.values().map(|module| module.name.as_str())), ["Marker", "Inverter"]);
    }
}

#[test]
fn a_leaf_that_a_pass_renames_leaves_its_struct() {
    let mut m = Sketch::new("Top");
    m.input("in", bundle(&[("a", uint(4)), ("b", uint(4)), ("c", uint(4))]));
    let rename = Pass::per_module("rename", |module, _| module.signals[module.ports[2]].name = Some("scan".into()));
    let low = with([rename.needs("lower")]).run(m.finish()).unwrap().circuit;
    let top = &low.modules[low.top];
    assert_eq!([0, 1, 2].map(|port| top.signals[top.ports[port]].member.is_some()), [true, true, false]);
    assert!(system::emit(&low, &Default::default()).contains(" scan"));
}

#[test]
fn a_parameter_that_a_pass_drives_with_logic_is_refused() {
    let mut child = Sketch::new("Child");
    let size = child.input("size", uint(4));
    child.show("out", size);
    let parameter = Attached::new(&builtin::Parameter { default: 1u8.into() }, Locator::UNKNOWN);
    child.module.signals[child.module.ports[0]].annotations.push(parameter);
    let mut top = Sketch::new("Top");
    top.input("in", uint(4));
    let (pins, three) = (top.instance("child", &child, 0), top.constant(3, uint(4)));
    top.set(pins[0], three);
    top.show("out", pins[1]);
    let high = circuit([child, top]);
    for place in ["check_parameters", "finish"] {
        let vary = Pass::new("vary", |circuit, _| {
            let top = &mut circuit.modules[circuit.top];
            for id in top.exprs.keys() {
                if matches!(top.exprs[id].kind, ExprKind::Constant(_)) && top.exprs[id].ty == uint(4) {
                    top.exprs[id].kind = ExprKind::Signal(top.ports[0]);
                }
            }
        });
        let report = with([vary.needs(place)]).run(high.clone()).unwrap_err().to_string();
        assert!(report.contains("`size` is not given a constant") && report.contains("after pass `vary`"), "{report}");
    }
}
