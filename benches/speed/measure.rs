//! Runs a program, and takes its time and its peak memory.

use std::ffi::OsStr;
use std::process::{Command, Output};
use std::time::{Duration, Instant};

use crate::{Result, tools};

const LEAST_ROUNDS: usize = 2;
const MOST_ROUNDS: usize = 7;
/// No round beyond the least starts after this.
const PATIENCE: Duration = Duration::from_secs(4);

#[derive(Clone, Copy, Default)]
pub enum Clock {
    #[default]
    Elapsed,
    /// User and system time, of all threads and children. Other work on the machine disturbs it less.
    Processor,
}

#[derive(Clone, Copy)]
pub struct Usage {
    elapsed: f64,
    processor: f64,
    pub megabytes: f64,
}

impl Usage {
    pub fn seconds(self, clock: Clock) -> f64 {
        match clock {
            Clock::Elapsed => self.elapsed,
            Clock::Processor => self.processor,
        }
    }

    fn least(self, other: Self) -> Self {
        Self {
            elapsed: self.elapsed.min(other.elapsed),
            processor: self.processor.min(other.processor),
            megabytes: self.megabytes.min(other.megabytes),
        }
    }
}

/// A program that fails is an error, with the end of what it said.
pub fn run(command: &mut Command) -> Result<Output> {
    let output =
        command.output().map_err(|error| format!("cannot run {}: {error}", command.get_program().display()))?;
    check(command.get_program(), output)
}

/// GNU time starts the program, since a child of ours would inherit our own peak memory.
pub fn once(command: &Command) -> Result<(Usage, Output)> {
    let report = tempfile::NamedTempFile::new()?;
    let mut timed = Command::new(tools::TIME.find()?);
    timed.args(["-f", "%U %S %M", "-o"]).arg(report.path()).arg(command.get_program()).args(command.get_args());
    timed.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
    let start = Instant::now();
    let output = timed.output()?;
    let elapsed = start.elapsed().as_secs_f64();
    let output = check(command.get_program(), output)?;
    let report = std::fs::read_to_string(report)?;
    let [user, system, kilobytes] = Vec::from_iter(report.split_whitespace().flat_map(str::parse::<f64>))[..] else {
        return Err(format!("`time` is not GNU's: it reported {report:?}").into());
    };
    Ok((Usage { elapsed, processor: user + system, megabytes: kilobytes / 1024.0 }, output))
}

/// The least of each figure over some rounds, since a disturbance only ever adds.
pub fn best_of(mut round: impl FnMut() -> Result<Usage>) -> Result<Usage> {
    let start = Instant::now();
    let mut best = round()?;
    for _ in (1..MOST_ROUNDS).take_while(|&done| done < LEAST_ROUNDS || start.elapsed() < PATIENCE) {
        best = best.least(round()?);
    }
    Ok(best)
}

pub fn best(command: &Command) -> Result<Usage> {
    best_of(|| Ok(once(command)?.0))
}

fn check(program: &OsStr, output: Output) -> Result<Output> {
    if output.status.success() {
        return Ok(output);
    }
    let end = |text: &[u8]| String::from_utf8_lossy(&text[text.len().saturating_sub(2000)..]).into_owned();
    let (printed, errors) = (end(&output.stdout), end(&output.stderr));
    Err(format!("{} failed ({})\n{printed}{errors}", program.display(), output.status).into())
}
