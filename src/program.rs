//! A module's parameters as a command line.

use std::process::ExitCode;

use hdl_core::__private::Site;
use hdl_core::report::Result;
use hdl_core::types::Generator;

/// Makes the module `M` a program. Each `Param` is a flag, beside the options of `hdl compile`.
///
/// ```no_run
/// use hdl::prelude::*;
///
/// fn main() -> std::process::ExitCode {
///     hdl::main::<Queue<UInt<8>, 4>>()
/// }
/// ```
///
/// `--pipe -X low -o queue.fir` then sets a parameter, the form and the file, and `--help` lists the rest. Without
/// arguments it prints Verilog. The code is 1 for a bad design or a file that cannot be written, and 2 for bad usage.
#[track_caller]
#[must_use = "`main` returns it, so that a failure is the process's too"]
pub fn main<M: Generator>() -> ExitCode {
    hdl_command::program::run::<M>(Site::here())
}

/// The top of a design, from the flags that [`main`] takes for `M`'s parameters.
///
/// ```
/// use hdl::prelude::*;
///
/// let (mut sim, dut) = Simulator::new(hdl::configure::<Queue<UInt<8>, 4>>(["--flow"])?)?;
/// sim.poke(dut.enq.valid, true);
/// sim.expect(dut.deq.valid, true);
/// # Ok::<(), hdl::Error>(())
/// ```
///
/// An unknown flag, a missing one or a bad value is an error that names the flag.
pub fn configure<M: Generator>(arguments: impl IntoIterator<Item: AsRef<str>>) -> Result<impl FnOnce() -> M> {
    hdl_command::program::configure(arguments.into_iter().map(|argument| argument.as_ref().to_owned()).collect())
}
