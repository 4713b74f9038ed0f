//! The design that this thread is elaborating. No user code runs while it is borrowed.

use std::any::TypeId;
use std::cell::RefCell;

use cranelift_entity::{EntitySet, PrimaryMap};
use rustc_hash::FxHashMap;

use super::copies::Copies;
use super::frame::{Frame, Implicit};
use super::raw::{Origin, Raw};
use super::site::Site;
use crate::ir::{Annotations, Arena, ExprId, Locator, Module, ModuleId, Name};
use crate::report::Diagnostic;

thread_local! {
    /// More than one if a generator elaborates a design of its own.
    static DESIGNS: RefCell<Vec<Design>> = const { RefCell::new(Vec::new()) };
}

#[derive(Default)]
pub(super) struct Design {
    pub id: u32,
    /// The modules being built, the innermost last. The first is not a module: it only holds the top's instance.
    pub frames: Vec<Frame>,
    /// The name of every frame so far, by its owner's number.
    pub frame_names: Vec<Name>,
    pub modules: Arena<ModuleId, Module>,
    /// The ports that each module got without declaring them. They come first.
    pub implicit: PrimaryMap<ModuleId, Vec<Implicit>>,
    /// The modules that need not be built again, by type and parameters.
    pub built: FxHashMap<(TypeId, String), ModuleId>,
    /// The name that the top's reset ended with.
    pub top_reset: Option<Name>,
    pub copies: Copies,
    pub annotations: Annotations,
    /// The modules whose implicit reset is active low.
    pub low_resets: EntitySet<ModuleId>,
    /// Whether anything may run on another clock than the top's implicit one.
    pub has_domains: bool,
    pub diagnostics: Vec<Diagnostic>,
    /// Set when a mistake lost a connection, so that looking for undriven sinks would mislead.
    pub incomplete: bool,
}

impl Design {
    pub fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("a design keeps its first frame")
    }

    /// The expression of a sized value in the module being built. Reports one that belongs elsewhere.
    pub fn operand(&mut self, value: Raw, site: Site) -> Option<ExprId> {
        let expr = self.signal(value, site)?;
        if self.frame().module.exprs[expr].ty.is_analog() {
            let name = self.frame().path(expr).map_or("this signal".into(), |path| format!("`{path}`"));
            let error = Diagnostic::error(format!("{name} is an `Analog`, so it has no value and cannot be set"));
            self.diagnostics.push(error.at(site.locator(), "").help("use its `read`, `drive` or `attach`"));
            self.incomplete = true;
            return None;
        }
        Some(expr)
    }

    /// As [`operand`](Self::operand), but it may be an `Analog`.
    pub fn signal(&mut self, value: Raw, site: Site) -> Option<ExprId> {
        let expr = self.frame().operand(value);
        if expr.is_none() {
            self.report_stranger(value, site);
        }
        expr
    }

    pub fn report_stranger(&mut self, value: Raw, site: Site) {
        let (Origin::Expr(owner, _) | Origin::Pending(owner, _)) = value.origin else { return };
        let here = self.frame().module.name;
        let diagnostic = match self.frame_names.get(owner.module as usize).filter(|_| owner.design == self.id) {
            Some(home) if owner.module > 0 => {
                Diagnostic::error(format!("a signal of `{home}` is used outside its module"))
                    .help("signals cross a module's boundary only through its ports")
            }
            _ => Diagnostic::error("a signal of another design is used in this one")
                .help("a signal is of use only while its own module is being built"),
        };
        let label = if self.frames.len() > 1 { format!("used here, in `{here}`") } else { "used here".into() };
        self.diagnostics.push(diagnostic.at(site.locator(), label));
    }
}

/// Starts a design on this thread.
pub(super) fn push(design: Design) {
    DESIGNS.with_borrow_mut(|designs| designs.push(design));
}

/// Takes the design that was started last off this thread.
pub(super) fn pop() -> Design {
    DESIGNS.with_borrow_mut(Vec::pop).expect("each design is pushed once and popped once")
}

/// Runs `work` on the design being elaborated, if there is one.
pub(super) fn try_with<R>(work: impl FnOnce(&mut Design) -> R) -> Option<R> {
    DESIGNS.with_borrow_mut(|designs| designs.last_mut().map(work))
}

pub(crate) fn is_elaborating() -> bool {
    try_with(|_| ()).is_some()
}

/// Runs `work` on the design being elaborated.
pub(super) fn with<R>(site: Site, work: impl FnOnce(&mut Design) -> R) -> R {
    try_with(work).unwrap_or_else(|| {
        fail(
            &Diagnostic::error("hardware is built here, but no design is being elaborated on this thread")
                .at(site.locator(), "")
                .note("a test bench drives a whole port with `poke`, not `set`, and computes on what `peek` gives")
                .help("pass the top module to an entry point, as in `hdl::verilog(Top::new)`"),
        )
    })
}

/// Records a mistake. Constants exist outside elaboration too, where there is no report to add it to: that panics.
pub(crate) fn report(diagnostic: Diagnostic) {
    if try_with(|design| design.diagnostics.push(diagnostic.clone())).is_none() {
        fail(&diagnostic);
    }
}

/// Records a mistake that leaves sinks undriven, so that those are not reported as well.
pub(crate) fn report_lost_connection(diagnostic: Diagnostic) {
    report(diagnostic);
    try_with(|design| design.incomplete = true);
}

/// Records a mistake that elaboration cannot go on from, and unwinds to its entry point without a panic message.
pub(crate) fn abort(diagnostic: Diagnostic) -> ! {
    if cfg!(panic = "abort") {
        fail(&diagnostic);
    }
    report(diagnostic);
    std::panic::resume_unwind(Box::new(()))
}

/// As [`abort`], where an earlier mistake is the cause. It returns if there has been none.
pub(super) fn abort_if_mistaken() {
    if !cfg!(panic = "abort") && try_with(|design| !design.diagnostics.is_empty()) == Some(true) {
        std::panic::resume_unwind(Box::new(()))
    }
}

/// Records a mistake that has one place and a way out.
pub(crate) fn error(site: Site, message: impl Into<String>, help: impl Into<String>) {
    report(Diagnostic::error(message).at(site.locator(), "").help(help));
}

/// Where the module being built is instantiated, if that is known.
pub(crate) fn instantiated_at() -> Option<Locator> {
    try_with(|design| design.frame().instantiated_at)?
}

/// What the source calls a value, in backticks, if it has a name.
pub(super) fn name_of(value: Raw) -> Option<String> {
    try_with(|design| {
        let expr = design.frame().operand(value)?;
        design.frame().path(expr).map(|path| format!("`{path}`"))
    })?
}

/// For mistakes made where no `Result` can carry them.
pub(crate) fn fail(diagnostic: &Diagnostic) -> ! {
    panic!("\n{diagnostic}")
}
