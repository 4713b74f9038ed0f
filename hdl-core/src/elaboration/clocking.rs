//! The clock and the reset that new registers get.

use crate::ir::{ExprId, Name};

/// How registers answer a clock and a reset. A module inherits it from the place of its instance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Style {
    pub falling: bool,
    pub has_reset: bool,
    pub asynchronous: bool,
    pub active_low: bool,
}

impl Default for Style {
    fn default() -> Self {
        Self { falling: false, has_reset: true, asynchronous: false, active_low: false }
    }
}

/// The domain in force. A missing signal is the module's implicit port.
#[derive(Clone, Copy, Default)]
pub(crate) struct Clocking {
    pub clock: Option<ExprId>,
    pub reset: Option<ExprId>,
    pub style: Style,
}

/// How a module's implicit ports look, should it need them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PortStyle {
    /// Of the clock and of the reset.
    pub names: [Name; 2],
    pub active_low: bool,
}

impl Default for PortStyle {
    fn default() -> Self {
        Self { names: ["clock".into(), "reset".into()], active_low: false }
    }
}

impl PortStyle {
    /// For a child in a domain of this `style`. A reset of the other polarity must not have the same name.
    pub fn inherited(self, style: Style) -> Self {
        let usual = if style.active_low { "reset_n" } else { "reset" };
        let reset = if style.active_low == self.active_low { self.names[1] } else { usual.into() };
        Self { names: [self.names[0], reset], active_low: style.active_low }
    }
}

impl Style {
    /// What follows a module's name, where this is not the default.
    pub fn suffix(self) -> String {
        let Self { falling, has_reset, asynchronous, active_low } = self;
        let words = [(falling, "_negedge"), (has_reset && asynchronous, "_async"), (has_reset && active_low, "_low")];
        words.into_iter().filter(|word| word.0).map(|word| word.1).collect()
    }
}
