//! The names and comments that reach the Verilog.

use hdl::OutputOptions;
use hdl::prelude::*;
use insta::assert_snapshot;

use crate::bench::Shell;

fn text<M>(top: impl FnOnce() -> M) -> String {
    hdl::verilog_with(top, &OutputOptions::default().locators(false)).unwrap().into()
}

#[hardware]
fn smoothed(sample: UInt<4>) -> UInt<4> {
    let previous = reg_next(sample, 0);
    let total = previous.widening_add(sample);
    total.bits(4, 1)
}

#[test]
#[hardware]
fn signals_take_the_names_of_their_lets() {
    let text = text(|| {
        Shell::new(|a, b, y| {
            let left = smoothed(a);
            let right = smoothed(b);
            let (low, high) = (left & right, left | right);
            let table: [UInt<4>; 2] = reg([0; 2]);
            table[a[0]].set(low);
            let a = reg_next(high, 0);
            let mut input = a;
            for tap in table {
                let sum = input + tap;
                input = reg_next(sum, DontCare);
            }
            y.set(cat!(input, reg_next(b, 0)));
        })
    });
    assert_snapshot!(text);
}

#[bundle]
struct Sample {
    /// Counts from the left.
    channel: UInt<2>,
    level: SInt<4>,
}

/// Scales a level.
///
/// It has no state.
#[module]
struct Gain<const N: usize> {
    shift: Param<usize>,
    #[default(false)]
    invert: Param<bool>,
    /// Before the gain.
    r#in: Input<SInt<N>>,
    out: Output<SInt<N>>,
}

#[hardware]
impl<const N: usize> Module for Gain<N> {
    fn build(&self) {
        self.out.set(if self.invert { -self.r#in } else { self.r#in } << self.shift);
    }
}

#[module]
struct Delay<T: Data> {
    early: Input<T>,
    late: Output<T>,
}

#[hardware]
impl<T: Data> Module for Delay<T> {
    fn build(&self) {
        self.late.set(reg_next(self.early, DontCare));
    }
}

#[module]
struct Mixer {
    sample: Input<Sample>,
    levels: Output<[SInt<4>; 3]>,
}

#[hardware]
impl Module for Mixer {
    fn build(&self) {
        let delay = Delay::<Sample>::new();
        delay.early.set(self.sample);
        let gains = [Gain::<4>::new(1), Gain::new(1), Gain::builder(2).invert(true).instantiate()];
        for (gain, level) in gains.iter().zip(self.levels) {
            gain.r#in.set(delay.late.level);
            level.set(gain.out);
        }
    }
}

#[test]
fn modules_say_how_they_differ_and_get_only_the_ports_they_need() {
    assert_snapshot!(text(Mixer::new));
}

#[test]
fn the_library_has_the_same_locators_everywhere() {
    assert!(hdl::verilog(Queue::<Bool, 2>::new).unwrap().contains("// @[hdl-std/src/queue.rs:"));
}

#[test]
#[hardware]
fn the_bytes_do_not_depend_on_the_threads() {
    let on_threads = |count| {
        let design = || {
            Shell::new(|a, _, y| {
                let mut stream = Decoupled { valid: a[0], ready: wire(), bits: a };
                for depth in 0..24 {
                    stream = queue(stream, depth % 16);
                }
                stream.ready.set(a[1]);
                y.set(stream.bits as UInt<8>);
            })
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap();
        pool.install(|| hdl::verilog(design).unwrap().to_string())
    };
    assert_eq!(on_threads(1), on_threads(7));
}

#[test]
fn rust_examples_stay_out_of_the_comments() {
    /// Before.
    ///
    /// # Examples
    ///
    /// ```
    /// let example = 1;
    /// ```
    ///
    /// ```text
    /// a --> y
    /// ```
    #[module]
    struct Documented;

    impl Module for Documented {
        fn build(&self) {}
    }

    assert!(text(Documented::new).starts_with("// Before.\n//\n// a --> y\nmodule Documented"));
}

#[test]
fn an_arm_names_the_slices_of_a_payload_that_no_other_arm_calls_otherwise() {
    #[bundle]
    enum Step {
        Move { speed: UInt<2>, distance: UInt<3> },
        Wait { cycles: UInt<3> },
    }
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let step: Enum<Step> = reg(DontCare);
        step.set(Enum::unpack(cat!(a, b.bits(1, 0))));
        y.set(match step {
            Step::Move { speed, distance } => speed.widening_mul(distance) as UInt<8>,
            Step::Wait { cycles } => cycles as UInt<8>,
        });
    }
    let verilog = text(|| Shell::new(circuit));
    assert!(verilog.contains("wire [1:0] step_speed = step_payload[4:3];"), "{verilog}");
    assert!(!verilog.contains("distance") && !verilog.contains("cycles"), "{verilog}");
}

#[test]
fn a_variable_of_a_pattern_is_not_named_after_its_neighbour() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let (sum, held) = (a + b, a ^ b);
        let held = reg_next(held + sum, 0);
        y.set(cat!(sum, held));
    }
    let verilog = text(|| Shell::new(circuit));
    assert!(verilog.contains("held_0 = a ^ b") && !verilog.contains("sum_held"), "{verilog}");
}

#[test]
#[hardware]
fn a_repeated_variable_is_numbered_before_its_members() {
    let verilog = hdl::verilog(|| {
        crate::bench::Shell::new(|a, b, y| {
            let mut bytes = Vec::new();
            for input in [a, b] {
                let pair = [input + 1, input + 2];
                bytes.push(cat!(pair[0] * pair[1], pair[0] ^ pair[1]));
            }
            y.set(bytes[0] + bytes[1]);
        })
    });
    let verilog = verilog.unwrap();
    assert!(verilog.contains("pair_0_1 = a + 4'd2;") && verilog.contains("pair_1_0 = b + 4'd1;"), "{verilog}");
}
