//! Modules that are written in Verilog.

use std::path::Path;

use super::integer::Integer;
use crate::elaboration::external::Outside;
use crate::elaboration::site::Site;
use crate::ir::ParameterValue;
use crate::ir::builtin::{BlackBoxInline, BlackBoxPath};

/// Declares that the module being built is the Verilog module `name`. Its `build` then makes no hardware.
///
/// The struct's ports are those of the Verilog. It gets no clock or reset unless it declares them.
///
/// ```
/// # use hdl::prelude::*;
/// #[module]
/// struct Delay<const N: usize> {
///     a: Input<UInt<N>>,
///     y: Output<UInt<N>>,
/// }
///
/// impl<const N: usize> Module for Delay<N> {
///     fn build(&self) {
///         external("delay_line").parameter("WIDTH", N).parameter("NS", 1.5).source_file("rtl/delay_line.v");
///     }
/// }
/// ```
#[track_caller]
pub fn external(name: &str) -> External {
    External(Outside::declare(name, Site::here()))
}

/// Gives an [`external`] module its parameters and sources.
pub struct External(Outside);

impl External {
    /// Sets a Verilog parameter to an integer, a string or a finite `f64`.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Delay { a: Input<Bool>, y: Output<Bool> }
    /// # impl Module for Delay { fn build(&self) {
    /// external("delay_line").parameter("STAGES", 3).parameter("CELL", "fast");
    /// # } }
    /// # #[module] struct Top { a: Input<Bool>, y: Output<Bool> }
    /// # impl Module for Top { fn build(&self) { let d = Delay::new(); d.a.set(self.a); self.y.set(d.y); } }
    /// # let verilog = hdl::verilog(Top::new).unwrap();
    ///
    /// assert!(verilog.contains(".STAGES(3)"));
    /// ```
    #[track_caller]
    pub fn parameter(&self, name: &str, value: impl ExternalParameter) -> &Self {
        self.0.parameter(name, value.to_parameter(), Site::here());
        self
    }

    /// Adds a source, which is written beside the output as `file_name`.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Delay { a: Input<Bool>, y: Output<Bool> }
    /// # impl Module for Delay { fn build(&self) {
    /// external("delay_line").source("delay_line.v", "module delay_line(input a, output y); buf(y, a); endmodule");
    /// # } }
    /// # #[module] struct Top { a: Input<Bool>, y: Output<Bool> }
    /// # impl Module for Top { fn build(&self) { let d = Delay::new(); d.a.set(self.a); self.y.set(d.y); } }
    /// # let verilog = hdl::verilog(Top::new).unwrap();
    ///
    /// assert!(verilog.contains("buf(y, a);"));
    /// ```
    #[track_caller]
    pub fn source(&self, file_name: &str, text: &str) -> &Self {
        self.0.source(&BlackBoxInline { name: file_name.into(), text: text.into() }, Site::here());
        self
    }

    /// Adds a source that is copied beside the output. A relative path starts at the working directory.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Delay { a: Input<Bool>, y: Output<Bool> }
    /// # impl Module for Delay { fn build(&self) {
    /// external("delay_line").source_file("rtl/delay_line.v");
    /// # } }
    /// # #[module] struct Top { a: Input<Bool>, y: Output<Bool> }
    /// # impl Module for Top { fn build(&self) { let d = Delay::new(); d.a.set(self.a); self.y.set(d.y); } }
    /// # let circuit = hdl::pipeline::elaborate(Top::new).unwrap();
    ///
    /// assert!(hdl::annotations::to_json(&circuit).contains("rtl/delay_line.v"));
    /// ```
    #[track_caller]
    pub fn source_file(&self, path: impl AsRef<Path>) -> &Self {
        self.0.source(&BlackBoxPath { path: path.as_ref().to_string_lossy().into_owned() }, Site::here());
        self
    }
}

/// What a Verilog parameter can be set to.
#[diagnostic::on_unimplemented(
    message = "a Verilog parameter cannot be a `{Self}`",
    label = "expected a Rust integer, a string or an `f64`"
)]
pub trait ExternalParameter {
    #[doc(hidden)]
    fn to_parameter(&self) -> ParameterValue;
}

#[diagnostic::do_not_recommend]
impl<I: Integer> ExternalParameter for I {
    fn to_parameter(&self) -> ParameterValue {
        ParameterValue::Integer(self.to_integer())
    }
}

impl ExternalParameter for f64 {
    fn to_parameter(&self) -> ParameterValue {
        ParameterValue::Real(*self)
    }
}

macro_rules! strings {
    ($($ty:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl ExternalParameter for $ty {
            fn to_parameter(&self) -> ParameterValue {
                ParameterValue::Text(self[..].into())
            }
        }
    )*};
}

strings!(&str, String, &String);
