use super::boolean::Bool;
use super::clock::{Clock, Reset};
use super::data::Data;
use super::value::{Drives, typed};
use crate::elaboration::clocking::Style;
use crate::elaboration::domains::{self, Description};
use crate::elaboration::site::Site;

/// A clock, an edge of it, and a reset. Registers, memory ports, checks and instances belong to the domain that is in
/// force where they are made, wherever they are set.
///
/// ```
/// # extern crate hdl_core as hdl;
/// # use hdl::prelude::*;
/// # #[hardware]
/// # fn example(pixel_clock: Clock, pixel_reset_n: Reset) {
/// let pixels = Domain::new(pixel_clock).reset(pixel_reset_n).asynchronous().active_low();
/// let column: UInt<10> = pixels.scope(|| reg(0));
/// column.set(column + 1);
/// # }
/// ```
#[derive(Clone, Copy)]
#[must_use = "`scope` and `set_default` put a domain in force"]
pub struct Domain(Description);

impl Domain {
    /// The rising edge of `clock`, with no reset. A register that has a reset value is then an error.
    pub fn new(clock: Clock) -> Self {
        let style = Style { has_reset: false, ..Style::default() };
        Self(Description { clock: Some(clock.0), reset: None, style, names: None })
    }

    /// The domain in force.
    #[track_caller]
    pub fn current() -> Self {
        Self(domains::current(Site::here()))
    }

    /// The module's implicit ports under these names, which its instances inherit. The reset is active high unless
    /// [`active_low`](Self::active_low) follows; a parent's is inverted to suit. Use it before any register is made.
    #[track_caller]
    pub fn ports(clock: &str, reset: &str) -> Self {
        let style = Style { active_low: false, ..domains::current(Site::here()).style };
        Self(Description { clock: None, reset: None, style, names: Some([clock.into(), reset.into()]) })
    }

    /// With this reset, synchronous and active high. It may be a [`Reset`] or a [`Bool`].
    #[track_caller]
    pub fn reset(self, reset: impl Drives<Reset>) -> Self {
        let Reset(reset) = typed(&reset.to_tree(), Site::here());
        Self(Description {
            reset: Some(reset),
            style: Style { falling: self.0.style.falling, ..Style::default() },
            ..self.0
        })
    }

    fn styled(self, style: Style) -> Self {
        Self(Description { style, ..self.0 })
    }

    /// With no reset.
    pub fn without_reset(self) -> Self {
        self.styled(Style { has_reset: false, ..self.0.style })
    }

    /// Its reset acts at once, without waiting for the clock.
    pub fn asynchronous(self) -> Self {
        self.styled(Style { asynchronous: true, ..self.0.style })
    }

    /// Its reset acts while it is low.
    pub fn active_low(self) -> Self {
        self.styled(Style { active_low: true, ..self.0.style })
    }

    /// Its registers change as the clock falls.
    pub fn falling_edge(self) -> Self {
        self.styled(Style { falling: true, ..self.0.style })
    }

    /// Whether it has a reset.
    ///
    /// ```
    /// # extern crate hdl_core as hdl;
    /// # use hdl::prelude::*;
    /// #[hardware]
    /// fn delayed(bit: Bool) -> Bool {
    ///     if Domain::current().has_reset() { reg_next(bit, false) } else { reg_next(bit, DontCare) }
    /// }
    /// ```
    pub fn has_reset(self) -> bool {
        self.0.style.has_reset
    }

    /// Whether it has a reset that is [asynchronous](Self::asynchronous).
    pub fn is_asynchronous(self) -> bool {
        self.has_reset() && self.0.style.asynchronous
    }

    /// Whether it has a reset that is [active low](Self::active_low).
    pub fn is_active_low(self) -> bool {
        self.has_reset() && self.0.style.active_low
    }

    /// Whether it is on the [falling edge](Self::falling_edge).
    pub fn is_falling_edge(self) -> bool {
        self.0.style.falling
    }

    /// Runs `build` with this domain in force.
    #[track_caller]
    pub fn scope<R>(self, build: impl FnOnce() -> R) -> R {
        let _entered = domains::enter(self.0, Site::here());
        build()
    }

    /// Puts this domain in force for the rest of the module, or of the enclosing [`scope`](Self::scope).
    #[track_caller]
    pub fn set_default(self) {
        std::mem::forget(domains::enter(self.0, Site::here()));
    }

    /// Its clock.
    #[track_caller]
    pub fn clock(self) -> Clock {
        Clock(domains::signal(self.0, true, Site::here()))
    }

    /// High while its reset acts.
    #[track_caller]
    pub fn in_reset(self) -> Bool {
        Bool(domains::signal(self.0, false, Site::here()))
    }
}

/// The same value, free to be used in any clock domain. Without this, a path from a register to one of another clock
/// is an elaboration error. It adds no hardware: synchronising is up to you.
///
/// ```
/// # extern crate hdl_core as hdl;
/// # use hdl::prelude::*;
/// #[hardware]
/// fn synchronised(foreign: Bool) -> Bool {
///     let unstable = reg_next(allow_crossing(foreign), false);
///     reg_next(unstable, false)
/// }
/// ```
#[track_caller]
pub fn allow_crossing<T: Data>(value: T) -> T {
    typed(&domains::allow_crossing(&value.to_tree(), Site::here()), Site::here())
}
