use hdl::annotations::*;
use hdl::ir::Form;
use hdl::pipeline::{Pipeline, elaborate, to_verilog};
use hdl::prelude::*;

hdl::annotation! {
    struct Tag as "test.Tag" {
        number: u32,
    }
}

#[bundle]
struct Pair {
    low: UInt<4>,
    high: UInt<4>,
}

#[module]
struct Tagged {
    pair: Input<Pair>,
    out: Output<UInt<4>>,
}

#[hardware]
impl Module for Tagged {
    fn build(&self) {
        annotate_circuit(Tag { number: 0 });
        annotate_module(Tag { number: 1 });
        annotate(self.pair, Tag { number: 2 });
        annotate(self.pair.high, Tag { number: 3 });
        let sum = self.pair.low + self.pair.high;
        annotate(sum, Tag { number: 4 });
        let timer = Counter::<4>::new();
        timer.enable.set(true);
        annotate(timer.wrap, Tag { number: 5 });
        annotate_instance(timer.value, Tag { number: 6 });
        self.out.set(0);
    }
}

#[test]
fn annotations_stay_on_their_targets_and_keep_them() -> hdl::Result<()> {
    let high = elaborate(Tagged::new)?;
    let low = Pipeline::new().run(high.clone())?;
    assert_eq!(low.warnings[0].message(), "no pass consumed `test.Tag` on the circuit, and on 7 more");
    let tags = |circuit| Vec::from_iter(to_json(circuit).lines().filter(|line| line.contains(Tag::CLASS))).join("\n");
    insta::assert_snapshot!(format!("high\n{}\nlow\n{}", tags(&high), tags(&low.circuit)));
    Ok(())
}

#[module]
struct Probed {
    a: Input<UInt<4>>,
    keeps: Param<bool>,
}

#[hardware]
impl Module for Probed {
    fn build(&self) {
        let unread = reg_next(self.a, 0);
        if self.keeps {
            annotate(unread, DontTouch);
        }
    }
}

#[test]
fn dont_touch_keeps_an_unread_register() -> hdl::Result<()> {
    assert!(hdl::verilog(|| Probed::new(true))?.contains("unread <= a;"));
    assert!(!hdl::verilog(|| Probed::new(false))?.contains("unread"));
    Ok(())
}

#[module]
struct Misplaced {
    a: Input<Bool>,
}

#[hardware]
impl Module for Misplaced {
    fn build(&self) {
        annotate(d!("4'3"), DontTouch);
        annotate_instance(self.a, Inline);
    }
}

#[test]
fn an_annotation_needs_something_to_sit_on() {
    let error = elaborate(|| annotate(Misplaced::new().a, DontTouch)).unwrap_err();
    assert_eq!(
        Vec::from_iter(error.diagnostics().iter().map(|found| found.message())),
        [
            "a constant cannot be annotated",
            "this is not a port of an instance",
            "this annotation is outside any module"
        ]
    );
}

#[module]
struct TwoQueues {
    enq: Input<Decoupled<Bool>>,
    deq: Output<Decoupled<Bool>>,
    count: Output<UInt<2>>,
}

#[hardware]
impl Module for TwoQueues {
    fn build(&self) {
        let (first, second) = (Queue::<Bool, 3>::new(), Queue::<Bool, 3>::new());
        first.enq.connect(self.enq);
        second.enq.connect(first.deq);
        self.deq.connect(second.deq);
        self.count.set(first.count);
    }
}

#[test]
fn queues_share_a_module_though_only_one_is_counted() -> hdl::Result<()> {
    assert_eq!(
        Vec::from_iter(hdl::verilog(TwoQueues::new)?.units().map(|module| module.0)),
        ["Queue_Bool_3", "TwoQueues"]
    );
    Ok(())
}

#[test]
fn only_the_low_form_becomes_verilog() -> hdl::Result<()> {
    let middle = Pipeline::new().stop_at(Form::Middle).run(elaborate(TwoQueues::new)?)?.circuit;
    let error = to_verilog(&middle).unwrap_err();
    assert!(error.to_string().contains("only a circuit in the low form"));
    Ok(())
}
