//! A generator as a program.

use std::process::ExitCode;

use clap::{Args, Command, FromArgMatches};
use hdl_core::__private::{Generator, Site, elaborate};
use hdl_core::report::{Diagnostic, Result};

use crate::flags::{Flags, paragraphs};
use crate::options::Options;
use crate::terminal;
use crate::timings::Timings;

/// Compiles `M` as the process's arguments say.
pub fn run<M: Generator>(site: Site) -> ExitCode {
    match parse::<M>() {
        Ok((top, options)) => {
            let mut top = Some(top);
            let outcome = generate(&mut || drop(top.take().map(|top| top())), &options, site);
            terminal::exit_code(outcome.map(|()| ExitCode::SUCCESS))
        }
        Err(usage) => {
            _ = usage.print();
            ExitCode::from(if usage.use_stderr() { 2 } else { 0 })
        }
    }
}

fn parse<M: Generator>() -> Result<(impl FnOnce() -> M, Options), clap::Error> {
    let flags = Flags::new(M::FLAGS);
    let command = Command::new("generator").styles(terminal::STYLES).after_help(terminal::EXIT_CODES);
    let about = paragraphs(M::DOC).into_iter().next().unwrap_or_else(|| "Generates a circuit".into());
    let mut command = Options::augment_args(command.about(about).args(&flags.0));
    let matches = command.try_get_matches_from_mut(std::env::args_os())?;
    let options = Options::from_arg_matches(&matches)?;
    options.check(&mut command)?;
    let top = M::configure(flags.texts(&matches)).map_err(|bad| flags.refuse(&mut command, bad))?;
    Ok((top, options))
}

fn generate(top: &mut dyn FnMut(), options: &Options, site: Site) -> Result<()> {
    let mut timings = Timings::start();
    let compiled = timings.measure("elaborate", || elaborate(top, site)).then(|circuit| options.compile(circuit))?;
    options.write(compiled, &mut timings)?;
    if options.timings {
        timings.print();
    }
    Ok(())
}

/// What instantiates `M` with these flags, which are those of its parameters alone.
pub fn configure<M: Generator>(arguments: Vec<String>) -> Result<impl FnOnce() -> M> {
    let flags = Flags::new(M::FLAGS);
    let mut command = Command::new("").no_binary_name(true).disable_help_flag(true).args(&flags.0);
    let top = command
        .try_get_matches_from_mut(arguments)
        .and_then(|matches| M::configure(flags.texts(&matches)).map_err(|bad| flags.refuse(&mut command, bad)));
    top.map_err(|usage| {
        let text = usage.to_string();
        let message = text.trim_start_matches("error: ").split("\n\nUsage:").next().unwrap_or_default();
        Diagnostic::error(message.trim_end()).into()
    })
}
