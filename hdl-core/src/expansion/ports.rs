use crate::elaboration::interface::{Interface, Pin};
use crate::elaboration::site::Site;
use crate::ir::Constant;
use crate::lang::data::Data;
use crate::lang::value::typed;
use crate::report::Diagnostic;

impl Interface {
    /// A constant of the type of `port`, with the bits that `value` gives each of its leaves.
    #[track_caller]
    pub fn read<T: Data>(&self, port: T, value: &dyn Fn(&Pin) -> Constant) -> Result<T, Diagnostic> {
        Ok(typed(&self.constants(&port.to_tree(), value)?, Site::here()))
    }
}
