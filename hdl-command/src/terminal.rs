//! What every command shows: reports, colour and exit codes.

use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;

use clap::builder::styling::{AnsiColor, Styles};
use hdl_core::report::{Diagnostic, Result};

/// The colours of the help.
pub const STYLES: Styles = Styles::styled()
    .header(AnsiColor::Green.on_default().bold())
    .usage(AnsiColor::Green.on_default().bold())
    .literal(AnsiColor::Cyan.on_default().bold())
    .placeholder(AnsiColor::Cyan.on_default());

/// The end of the help.
pub const EXIT_CODES: &str = "Exits with 1 for a bad design or a file that cannot be used, and with 2 for bad usage.";

/// One mistake can repeat thousands of times in a generated design.
const MOST_SHOWN: usize = 50;

/// Prints to standard error, in colour if that is a terminal. There is nowhere to report a failure to do so.
pub fn report(diagnostics: &[Diagnostic]) {
    let mut stderr = anstream::stderr().lock();
    for diagnostic in diagnostics.iter().take(MOST_SHOWN) {
        _ = writeln!(stderr, "{}\n", diagnostic.render(true));
    }
    if diagnostics.len() > MOST_SHOWN {
        _ = writeln!(stderr, "and {} more", diagnostics.len() - MOST_SHOWN);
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
