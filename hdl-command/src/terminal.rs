//! What every command shows: reports, colour and exit codes.

use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;

use clap::builder::styling::{AnsiColor, Styles};
use hdl_core::report::{Diagnostic, Result, render_all};

/// The colours of the help.
pub const STYLES: Styles = Styles::styled()
    .header(AnsiColor::Green.on_default().bold())
    .usage(AnsiColor::Green.on_default().bold())
    .literal(AnsiColor::Cyan.on_default().bold())
    .placeholder(AnsiColor::Cyan.on_default());

/// The end of the help.
pub const EXIT_CODES: &str = "Exits with 1 for a bad design or a file that cannot be used, and with 2 for bad usage.";

/// Prints to standard error, in colour if that is a terminal. There is nowhere to report a failure to do so.
pub fn report(diagnostics: &[Diagnostic]) {
    if !diagnostics.is_empty() {
        _ = writeln!(
            anstream::stderr().lock(),
            "{}
",
            render_all(diagnostics, true)
        );
    }
}

/// Shows the error, if there is one.
pub fn exit_code(outcome: Result<ExitCode>) -> ExitCode {
    outcome.inspect_err(|error| report(error.diagnostics())).unwrap_or(ExitCode::FAILURE)
}

/// Writes to standard output. A reader that has seen enough, as `head` does, is no failure.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut stdout = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut stdout).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Diagnostic::error(format!("cannot write to standard output: {error}")).into())
        }
        _ => Ok(()),
    }
}
