//! Says how a signal, a memory, an instance or a module appears in the output.

use super::data::Data;
use super::memory::{Memory, SyncMemory};
use super::reflect::Ports;
use crate::elaboration::identify::Whereabouts;
use crate::elaboration::site::Site;
use crate::elaboration::target::{self, Part};
use crate::ir::Attached;
use crate::ir::builtin::{Attribute, DontTouch};

pub(super) fn whereabouts(module: &impl Ports) -> Whereabouts {
    let mut ports = Vec::new();
    module.__visit_ports(&mut |_, _, port| ports.push(port));
    Whereabouts { ports, declaration: module.__declaration() }
}

/// What [`keep`], [`rename`] and [`attribute`] take: a signal, `&memory`, `&instance`, or `self` for the module being built.
///
/// `Kind` is inferred.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a signal, or a borrowed memory or module",
    label = "expected a signal, `&memory`, `&instance` or `self`"
)]
pub trait Target<Kind> {
    #[doc(hidden)]
    fn part(&self) -> Part<'_>;
}

pub enum OfSignal {}
pub enum OfMemory {}
pub enum OfModule {}

#[diagnostic::do_not_recommend]
impl<T: Data> Target<OfSignal> for T {
    fn part(&self) -> Part<'_> {
        Part::Signal(self.to_tree())
    }
}

#[diagnostic::do_not_recommend]
impl<T> Target<OfMemory> for &Memory<T> {
    fn part(&self) -> Part<'_> {
        Part::Memory(&self.0)
    }
}

#[diagnostic::do_not_recommend]
impl<T> Target<OfMemory> for &SyncMemory<T> {
    fn part(&self) -> Part<'_> {
        Part::Memory(&self.0)
    }
}

#[diagnostic::do_not_recommend]
impl<M: Ports> Target<OfModule> for &M {
    fn part(&self) -> Part<'_> {
        Part::Module(whereabouts(*self))
    }
}

/// Don't-touch: no pass removes a signal, a memory or an instance, or looks through it. `keep(self)` keeps a module's ports.
///
/// ```
/// # use hdl::prelude::*;
/// # #[module] struct Top { request: Input<Bool> }
/// # #[hardware] impl Module for Top { fn build(&self) {
/// let unread = reg_next(self.request, false);
/// keep(unread);
/// # } }
/// # let verilog = hdl::verilog(Top::new).unwrap();
///
/// assert!(verilog.contains("reg unread;"));
/// ```
///
/// A constant is an elaboration error.
#[track_caller]
pub fn keep<Kind>(target: impl Target<Kind>) {
    let site = Site::here();
    target::annotate(&target.part(), Attached::new(&DontTouch, site.locator()), site);
}

/// Writes `(* text *)` before its target in the Verilog. Any but a module is then [kept](keep).
///
/// ```
/// # use hdl::prelude::*;
/// # #[module] struct Top { request: Input<Bool> }
/// # #[hardware] impl Module for Top { fn build(&self) {
/// let seen = reg_next(self.request, false);
/// attribute(seen, r#"mark_debug = "true""#);
/// # } }
/// # let verilog = hdl::verilog(Top::new).unwrap();
///
/// assert!(verilog.contains(r#"(* mark_debug = "true" *)"#));
/// ```
///
/// Text that could break out of the brackets is an error.
#[track_caller]
pub fn attribute<Kind>(target: impl Target<Kind>, text: impl Into<String>) {
    let site = Site::here();
    target::annotate(&target.part(), Attached::new(&Attribute { text: text.into() }, site.locator()), site);
}

/// Names a port, a wire, a register, a computed value, a memory, an instance, or with `self` the module being built.
///
/// ```
/// # use hdl::prelude::*;
/// # #[module] struct Top { a: Input<UInt<8>>, y: Output<UInt<8>> }
/// # #[hardware] impl Module for Top { fn build(&self) {
/// let mut sample = self.a;
/// for cycles in 1..=3 {
///     sample = reg_next(sample, 0);
///     rename(sample, format!("after_{cycles}"));
/// }
/// # self.y.set(sample);
/// # } }
/// # let verilog = hdl::verilog(Top::new).unwrap();
///
/// assert!(verilog.contains("after_3 <= after_2;"));
/// ```
///
/// It is an elaboration error if `name` is no identifier, if a port or something else that was renamed has it too, or
/// if the signal is a constant, a member of an aggregate, or a port of an instance.
#[track_caller]
pub fn rename<Kind>(target: impl Target<Kind>, name: impl AsRef<str>) {
    target::rename(&target.part(), name.as_ref(), Site::here());
}
