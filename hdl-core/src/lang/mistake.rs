use crate::elaboration::context;
use crate::elaboration::site::Site;
use crate::report::Diagnostic;

/// An elaboration error of a generator's own. It is reported with all the others, and looks like them.
///
/// It points at the line that makes it, or in a `#[track_caller]` function at the line of the call.
///
/// ```
/// # use hdl::{Mistake, prelude::*};
/// #[track_caller]
/// fn delay(input: Bool, cycles: usize) -> Bool {
///     if cycles == 0 {
///         Mistake::new("a delay of 0 cycles").help("use the signal itself").report();
///     }
///     (0..cycles).fold(input, |stage, _| reg_next(stage, false))
/// }
/// ```
#[derive(Debug)]
#[must_use = "`report` or `abort` makes it count"]
pub struct Mistake(Diagnostic);

impl Mistake {
    /// The message says what is wrong. It starts in lower case, and has no full stop.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # use hdl::Mistake;
    /// # #[module] struct Top {  }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// Mistake::new("a delay of 0 cycles").report();
    /// # } }
    /// # let error = hdl::verilog(Top::new).unwrap_err();
    ///
    /// assert!(error.to_string().contains("error: a delay of 0 cycles"));
    /// ```
    #[track_caller]
    pub fn new(message: impl Into<String>) -> Self {
        Self(Diagnostic::error(message).at(Site::here().locator(), ""))
    }

    /// As [`new`](Self::new), for a wrong parameter: it points at the line that instantiates the module being built.
    ///
    /// ```
    /// # use hdl::{Mistake, prelude::*};
    /// #[module]
    /// struct Divider {
    ///     ratio: Param<usize>,
    /// }
    ///
    /// impl Module for Divider {
    ///     fn build(&self) {
    ///         if self.ratio == 0 {
    ///             Mistake::at_instance("a divider with a ratio of 0").abort();
    ///         }
    ///     }
    /// }
    ///
    /// assert!(hdl::verilog(|| Divider::new(0)).is_err());
    /// ```
    #[track_caller]
    pub fn at_instance(message: impl Into<String>) -> Self {
        let place = context::instantiated_at().unwrap_or(Site::here().locator());
        Self(Diagnostic::error(message).at(place, ""))
    }

    /// Adds a fact that helps to understand it.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # use hdl::Mistake;
    /// # #[module] struct Top {  }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// Mistake::new("too many lanes").note("the bus has 4").report();
    /// # } }
    /// # let error = hdl::verilog(Top::new).unwrap_err();
    ///
    /// assert!(error.to_string().contains("note: the bus has 4"));
    /// ```
    pub fn note(self, note: impl Into<String>) -> Self {
        Self(self.0.note(note))
    }

    /// Says what to write instead.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # use hdl::Mistake;
    /// # #[module] struct Top {  }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// Mistake::new("an odd depth").help("round it up").report();
    /// # } }
    /// # let error = hdl::verilog(Top::new).unwrap_err();
    ///
    /// assert!(error.to_string().contains("help: round it up"));
    /// ```
    pub fn help(self, help: impl Into<String>) -> Self {
        Self(self.0.help(help))
    }

    /// Makes the design fail, and goes on to find other mistakes. Outside elaboration, it panics with the same text.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # use hdl::Mistake;
    /// # #[module] struct Top {  }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// Mistake::new("the first").report();
    /// Mistake::new("the second").report();
    /// # } }
    /// # let error = hdl::verilog(Top::new).unwrap_err();
    ///
    /// assert!(error.to_string().contains("the second"));
    /// ```
    pub fn report(self) {
        context::report(self.0);
    }

    /// As [`report`](Self::report), for a generator that has nothing to go on with. Elaboration ends here.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # use hdl::Mistake;
    /// # #[module] struct Top {  }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// let Some(taps) = Vec::<usize>::new().pop() else { Mistake::new("no taps").abort() };
    /// # let _ = taps;
    /// # } }
    /// # let error = hdl::verilog(Top::new).unwrap_err();
    ///
    /// assert!(error.to_string().contains("no taps"));
    /// ```
    pub fn abort(self) -> ! {
        context::abort(self.0)
    }
}
