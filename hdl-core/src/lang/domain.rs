use super::boolean::Bool;
use super::clock::{Clock, Reset};
use super::data::Data;
use super::value::{Drives, typed};
use crate::elaboration::clocking::Style;
use crate::elaboration::context;
use crate::elaboration::domains::{self, Description};
use crate::elaboration::site::Site;

/// A clock, an edge of it, and a reset. Registers, memory ports, checks and instances belong to the domain that is in
/// force where they are made, wherever they are set.
///
/// ```
/// # use hdl::prelude::*;
/// # #[module] struct Top { pixel_clock: Input<Clock>, pixel_reset_n: Input<Reset>, y: Output<UInt<8>> }
/// # #[hardware] impl Module for Top { fn build(&self) {
/// let pixels = Domain::new(self.pixel_clock).reset(self.pixel_reset_n).asynchronous().active_low();
/// let column: UInt<8> = pixels.scope(|| reg(0));
/// column.set(column + 1);
/// # self.y.set(column);
/// # } }
/// # let verilog = hdl::verilog(Top::new).unwrap();
///
/// assert!(verilog.contains("@(posedge pixel_clock or negedge pixel_reset_n)"));
/// ```
#[derive(Clone, Copy)]
#[must_use = "`scope` and `set_default` put a domain in force"]
pub struct Domain(Description, ResetStyle);

/// Whether `asynchronous` or `active_low` was called on a value, which a new reset would undo.
#[derive(Clone, Copy, PartialEq)]
enum ResetStyle {
    Inherited,
    Chosen,
}

impl Domain {
    /// The rising edge of `clock`, with no reset. A register that has a reset value is then an error.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top { slow: Input<Clock>, a: Input<UInt<8>>, y: Output<UInt<8>> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// self.y.set(Domain::new(self.slow).scope(|| reg_next(self.a, DontCare)));
    /// # } }
    /// # let verilog = hdl::verilog(Top::new).unwrap();
    ///
    /// assert!(verilog.contains("@(posedge slow)"));
    /// ```
    pub fn new(clock: Clock) -> Self {
        let style = Style { has_reset: false, ..Style::default() };
        Self(Description { clock: Some(clock.0), reset: None, style, names: None }, ResetStyle::Inherited)
    }

    /// The domain in force.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top {  }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// assert!(Domain::current().has_reset());
    /// # } }
    /// # hdl::verilog(Top::new).unwrap();
    /// ```
    #[track_caller]
    pub fn current() -> Self {
        Self(domains::current(Site::here()), ResetStyle::Inherited)
    }

    /// The module's implicit ports under these names, which its instances inherit. The reset is active high unless
    /// [`active_low`](Self::active_low) follows; a parent's is inverted to suit. Use it before any register is made.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top { a: Input<UInt<8>>, y: Output<UInt<8>> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// Domain::ports("clk", "rst").set_default();
    /// self.y.set(reg_next(self.a, 0));
    /// # } }
    /// # let verilog = hdl::verilog(Top::new).unwrap();
    ///
    /// assert!(verilog.contains("@(posedge clk)"));
    /// ```
    #[track_caller]
    pub fn ports(clock: &str, reset: &str) -> Self {
        let style = Style { active_low: false, ..domains::current(Site::here()).style };
        Self(
            Description { clock: None, reset: None, style, names: Some([clock.into(), reset.into()]) },
            ResetStyle::Inherited,
        )
    }

    /// With this reset, synchronous and active high. It may be a [`Reset`] or a [`Bool`].
    /// [`asynchronous`](Self::asynchronous) and [`active_low`](Self::active_low) come after it; before, they are an error.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top { slow: Input<Clock>, clear: Input<Reset>, a: Input<UInt<8>>, y: Output<UInt<8>> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// Domain::new(self.slow).reset(self.clear).set_default();
    /// self.y.set(reg_next(self.a, 0));
    /// # } }
    /// # let verilog = hdl::verilog(Top::new).unwrap();
    ///
    /// assert!(verilog.contains("if (clear)"));
    /// ```
    #[track_caller]
    pub fn reset(self, reset: impl Drives<Reset>) -> Self {
        let Reset(reset) = typed(&reset.to_tree(), Site::here());
        if self.1 == ResetStyle::Chosen {
            let help = "call `reset` first, and `asynchronous` or `active_low` after it; \
                        to replace a reset, go through `without_reset`";
            context::error(Site::here(), "this reset would undo an earlier `asynchronous` or `active_low`", help);
        }
        let style = Style { falling: self.0.style.falling, ..Style::default() };
        Self(Description { reset: Some(reset), style, ..self.0 }, ResetStyle::Inherited)
    }

    fn styled(self, style: Style, origin: ResetStyle) -> Self {
        Self(Description { style, ..self.0 }, origin)
    }

    /// With no reset.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top {  }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// assert!(!Domain::current().without_reset().has_reset());
    /// # } }
    /// # hdl::verilog(Top::new).unwrap();
    /// ```
    pub fn without_reset(self) -> Self {
        self.styled(Style { has_reset: false, ..self.0.style }, ResetStyle::Inherited)
    }

    /// Its reset acts at once, without waiting for the clock.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top { a: Input<UInt<8>>, y: Output<UInt<8>> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// Domain::current().asynchronous().set_default();
    /// self.y.set(reg_next(self.a, 0));
    /// # } }
    /// # let verilog = hdl::verilog(Top::new).unwrap();
    ///
    /// assert!(verilog.contains("@(posedge clock or posedge reset)"));
    /// ```
    pub fn asynchronous(self) -> Self {
        self.styled(Style { asynchronous: true, ..self.0.style }, ResetStyle::Chosen)
    }

    /// Its reset acts while it is low.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top { a: Input<UInt<8>>, y: Output<UInt<8>> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// Domain::ports("clock", "reset_n").active_low().set_default();
    /// self.y.set(reg_next(self.a, 0));
    /// # } }
    /// # let verilog = hdl::verilog(Top::new).unwrap();
    ///
    /// assert!(verilog.contains("if (!reset_n)"));
    /// ```
    pub fn active_low(self) -> Self {
        self.styled(Style { active_low: true, ..self.0.style }, ResetStyle::Chosen)
    }

    /// Its registers change as the clock falls.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top { a: Input<UInt<8>>, y: Output<UInt<8>> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// Domain::current().falling_edge().set_default();
    /// self.y.set(reg_next(self.a, 0));
    /// # } }
    /// # let verilog = hdl::verilog(Top::new).unwrap();
    ///
    /// assert!(verilog.contains("@(negedge clock)"));
    /// ```
    pub fn falling_edge(self) -> Self {
        self.styled(Style { falling: true, ..self.0.style }, self.1)
    }

    /// Whether it has a reset.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let domain = Domain::new(Bool::from(false).into());
    /// assert!(domain.reset(false).has_reset() && !domain.has_reset());
    /// ```
    pub fn has_reset(self) -> bool {
        self.0.style.has_reset
    }

    /// Whether it has a reset that is [asynchronous](Self::asynchronous).
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let domain = Domain::new(Bool::from(false).into()).reset(false);
    /// assert!(domain.asynchronous().is_asynchronous() && !domain.is_asynchronous());
    /// ```
    pub fn is_asynchronous(self) -> bool {
        self.has_reset() && self.0.style.asynchronous
    }

    /// Whether it has a reset that is [active low](Self::active_low).
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let domain = Domain::new(Bool::from(false).into()).reset(false);
    /// assert!(domain.active_low().is_active_low() && !domain.is_active_low());
    /// ```
    pub fn is_active_low(self) -> bool {
        self.has_reset() && self.0.style.active_low
    }

    /// Whether it is on the [falling edge](Self::falling_edge).
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let domain = Domain::new(Bool::from(false).into()).reset(false);
    /// assert!(domain.falling_edge().is_falling_edge() && !domain.is_falling_edge());
    /// ```
    pub fn is_falling_edge(self) -> bool {
        self.0.style.falling
    }

    /// Runs `build` with this domain in force.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top { slow: Input<Clock> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// Domain::new(self.slow).scope(|| assert!(!Domain::current().has_reset()));
    /// assert!(Domain::current().has_reset());
    /// # } }
    /// # hdl::verilog(Top::new).unwrap();
    /// ```
    #[track_caller]
    pub fn scope<R>(self, build: impl FnOnce() -> R) -> R {
        let _entered = domains::enter(self.0, Site::here());
        build()
    }

    /// Puts this domain in force for the rest of the module, or of the enclosing [`scope`](Self::scope).
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top {  }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// Domain::current().falling_edge().set_default();
    /// assert!(Domain::current().is_falling_edge());
    /// # } }
    /// # hdl::verilog(Top::new).unwrap();
    /// ```
    #[track_caller]
    pub fn set_default(self) {
        std::mem::forget(domains::enter(self.0, Site::here()));
    }

    /// Its clock.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top { forwarded: Output<Clock> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// self.forwarded.set(Domain::current().clock());
    /// # } }
    /// # let verilog = hdl::verilog(Top::new).unwrap();
    ///
    /// assert!(verilog.contains("assign forwarded = clock;"));
    /// ```
    #[track_caller]
    pub fn clock(self) -> Clock {
        Clock(domains::signal(self.0, true, Site::here()))
    }

    /// High while its reset acts.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top { awake: Output<Bool> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// self.awake.set(!Domain::current().in_reset());
    /// # } }
    /// # let verilog = hdl::verilog(Top::new).unwrap();
    ///
    /// assert!(verilog.contains("assign awake = !reset;"));
    /// ```
    #[track_caller]
    pub fn in_reset(self) -> Bool {
        Bool(domains::signal(self.0, false, Site::here()))
    }
}

/// The same value, free to be used in any clock domain. Without this, a path from a register to one of another clock
/// is an elaboration error. It adds no hardware: synchronising is up to you.
///
/// ```
/// # use hdl::prelude::*;
/// # #[module] struct Top { slow: Input<Clock>, level: Input<Bool>, seen: Output<Bool> }
/// # #[hardware] impl Module for Top { fn build(&self) {
/// let foreign = Domain::new(self.slow).scope(|| reg_next(self.level, DontCare));
/// let unstable = reg_next(allow_crossing(foreign), false);
/// self.seen.set(reg_next(unstable, false));
/// # } }
/// # let verilog = hdl::verilog(Top::new).unwrap();
///
/// assert!(verilog.contains("unstable <= foreign;"));
/// ```
#[track_caller]
pub fn allow_crossing<T: Data>(value: T) -> T {
    typed(&domains::allow_crossing(&value.to_tree(), Site::here()), Site::here())
}
