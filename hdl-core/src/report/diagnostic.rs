use crate::ir::Locator;

/// One mistake in a design: what it is, where, and what to do.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    pub(super) is_error: bool,
    pub(super) message: String,
    /// The first is the primary one.
    pub(super) labels: Vec<(Locator, String)>,
    pub(super) notes: Vec<String>,
    pub(super) help: Option<String>,
}

impl Diagnostic {
    /// A mistake that stops compilation. The message starts in lower case and has no full stop.
    ///
    /// ```
    /// # use hdl::Diagnostic;
    /// assert_eq!(Diagnostic::error("no clock").to_string(), "error: no clock");
    /// ```
    pub fn error(message: impl Into<String>) -> Self {
        Self { is_error: true, message: message.into(), labels: Vec::new(), notes: Vec::new(), help: None }
    }

    /// Something that is probably a mistake.
    ///
    /// ```
    /// # use hdl::Diagnostic;
    /// assert_eq!(Diagnostic::warning("no reset").to_string(), "warning: no reset");
    /// ```
    pub fn warning(message: impl Into<String>) -> Self {
        Self { is_error: false, ..Self::error(message) }
    }

    /// Points at a place in the source, unless that is unknown. The first place given is the main one.
    ///
    /// ```
    /// # use hdl::Diagnostic;
    /// let place = hdl::ir::Locator::new("top.rs".into(), 7, 9);
    /// assert!(Diagnostic::error("no clock").at(place, "this register").to_string().contains("top.rs:7:9"));
    /// ```
    #[must_use]
    pub fn at(mut self, place: Locator, label: impl Into<String>) -> Self {
        if place.is_known() {
            self.labels.push((place, label.into()));
        }
        self
    }

    /// Adds a fact that helps to understand it.
    ///
    /// ```
    /// # use hdl::Diagnostic;
    /// assert!(Diagnostic::error("too deep").note("the limit is 8").to_string().contains("note: the limit is 8"));
    /// ```
    #[must_use]
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Says what to write instead. It replaces any earlier help.
    ///
    /// ```
    /// # use hdl::Diagnostic;
    /// assert!(Diagnostic::error("too deep").help("add a register").to_string().contains("help: add a register"));
    /// ```
    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// The first line, without `error: `.
    ///
    /// ```
    /// # use hdl::Diagnostic;
    /// assert_eq!(Diagnostic::error("no clock").note("…").message(), "no clock");
    /// ```
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Whether it stops compilation.
    ///
    /// ```
    /// # use hdl::Diagnostic;
    /// assert!(!Diagnostic::warning("no reset").is_error());
    /// ```
    pub fn is_error(&self) -> bool {
        self.is_error
    }
}
