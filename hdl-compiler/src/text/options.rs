/// How Verilog or VHDL is written.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) locators: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { locators: true }
    }
}

impl Options {
    /// Whether each statement ends in a comment that says where its source is. It does by default.
    #[must_use]
    pub fn locators(mut self, locators: bool) -> Self {
        self.locators = locators;
        self
    }
}
