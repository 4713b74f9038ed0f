/// How Verilog, SystemVerilog or VHDL is written.
///
/// ```
/// use hdl::prelude::*;
///
/// let verilog = hdl::verilog_with(Counter::<10>::new, &hdl::OutputOptions::default())?;
/// assert_eq!(verilog, hdl::verilog(Counter::<10>::new)?);
/// # Ok::<(), hdl::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct OutputOptions {
    pub(crate) locators: bool,
}

impl Default for OutputOptions {
    fn default() -> Self {
        Self { locators: true }
    }
}

impl OutputOptions {
    /// Whether each statement ends in a comment that says where its source is. It does by default.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let with = |locators| hdl::verilog_with(Counter::<10>::new, &hdl::OutputOptions::default().locators(locators));
    /// assert!(with(true)?.contains("// @["));
    /// assert!(!with(false)?.contains("// @["));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[must_use]
    pub fn locators(mut self, locators: bool) -> Self {
        self.locators = locators;
        self
    }
}
