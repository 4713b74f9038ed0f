//! Attaches annotations from inside a generator.

use super::data::Data;
use crate::elaboration::annotate;
use crate::elaboration::site::Site;
use crate::ir::{Annotation, Attached};

#[track_caller]
fn here(annotation: &impl Annotation) -> (Attached, Site) {
    let site = Site::here();
    (Attached::new(annotation, site.locator()), site)
}

/// Annotates a signal of the module being built: a port, a wire, a register, a computed value, or a member of one.
/// Lowering gives each leaf of an aggregate a copy. A constant is an elaboration error.
///
/// ```
/// # use hdl::prelude::*;
/// # use hdl::annotations::{DontTouch, annotate};
/// # #[module] struct Top { a: Input<UInt<8>>, y: Output<UInt<8>> }
/// # #[hardware] impl Module for Top { fn build(&self) {
/// let unread = reg_next(self.a, 0);
/// annotate(unread, DontTouch);
/// # self.y.set(0);
/// # } }
/// # let verilog = hdl::verilog(Top::new).unwrap();
///
/// assert!(verilog.contains("unread"));
/// ```
#[track_caller]
pub fn annotate(signal: impl Data, annotation: impl Annotation) {
    let (attached, site) = here(&annotation);
    annotate::signal(&signal.to_tree(), &attached, site);
}

/// Annotates the instance that `port` belongs to, as in `annotate_instance(fifo.enq, Inline)`.
///
/// ```
/// # use hdl::prelude::*;
/// # use hdl::annotations::{Inline, annotate_instance};
/// # #[module] struct Top { y: Output<Bool> }
/// # #[hardware] impl Module for Top { fn build(&self) {
/// let timer = Counter::<10>::new();
/// annotate_instance(timer.enable, Inline);
/// # timer.enable.set(true);
/// # self.y.set(timer.wrap);
/// # } }
/// # let verilog = hdl::verilog(Top::new).unwrap();
///
/// assert!(!verilog.contains("module Counter"));
/// ```
#[track_caller]
pub fn annotate_instance(port: impl Data, annotation: impl Annotation) {
    let (attached, site) = here(&annotation);
    annotate::instance(&port.to_tree(), attached, site);
}

/// Annotates the module being built.
///
/// ```
/// # use hdl::prelude::*;
/// # use hdl::annotations::{Flatten, annotate_module};
/// # #[module] struct Top { y: Output<Bool> }
/// # #[hardware] impl Module for Top { fn build(&self) {
/// annotate_module(Flatten);
/// let timer = Counter::<10>::new();
/// # timer.enable.set(true);
/// # self.y.set(timer.wrap);
/// # } }
/// # let verilog = hdl::verilog(Top::new).unwrap();
///
/// assert!(!verilog.contains("module Counter"));
/// ```
#[track_caller]
pub fn annotate_module(annotation: impl Annotation) {
    let (attached, site) = here(&annotation);
    annotate::module(attached, site);
}

/// Annotates the whole design.
///
/// ```
/// # use hdl::prelude::*;
/// # use hdl::annotations::{annotate_circuit, to_json};
/// # hdl::annotation! { struct Board as "board.Board" { name: String, } }
/// # #[module] struct Top {  }
/// # #[hardware] impl Module for Top { fn build(&self) {
/// annotate_circuit(Board { name: "arty".into() });
/// # } }
/// # let circuit = hdl::pipeline::elaborate(Top::new).unwrap();
///
/// assert!(to_json(&circuit).contains("arty"));
/// ```
#[track_caller]
pub fn annotate_circuit(annotation: impl Annotation) {
    let (attached, site) = here(&annotation);
    annotate::circuit(attached, site);
}
