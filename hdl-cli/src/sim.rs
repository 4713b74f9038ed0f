//! `hdl sim`.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use hdl_command::{Timings, terminal};
use hdl_core::report::Result;
use hdl_sim::{SimOptions, Simulation};
use indicatif::{ProgressBar, ProgressStyle};

use crate::load::Source;

const RESET_CYCLES: u64 = 4;
/// A terminal is brought up to date this often.
const CYCLES_PER_UPDATE: u64 = 256;
const EXIT_CODES: &str = "Exits with the code of the design's `stop`, with 1 for a failed assertion, a bad design or a file \
    that cannot be used, and with 2 for bad usage.";

/// Simulate FIRRTL: reset it for 4 cycles, run it until it stops, and show what it prints
#[derive(Args)]
#[command(after_help = EXIT_CODES)]
pub struct Sim {
    #[command(flatten)]
    source: Source,
    /// End after this many cycles beyond the reset, and exit with 0
    #[arg(long, value_name = "N")]
    cycles: Option<u64>,
    /// Write every signal to this .vcd or .fst file
    #[arg(long, value_name = "FILE", value_parser = wave_file)]
    wave: Option<PathBuf>,
    /// Drive the inputs with new random values from this seed in each cycle, instead of 0
    #[arg(long, value_name = "SEED")]
    random: Option<u64>,
}

fn wave_file(text: &str) -> Result<PathBuf, &'static str> {
    let is_known = [".vcd", ".fst"].iter().any(|extension| text.to_ascii_lowercase().ends_with(extension));
    if is_known { Ok(text.into()) } else { Err("the name must end in .vcd or .fst") }
}

impl Sim {
    pub fn run(&self) -> Result<ExitCode> {
        // The optimiser would take signals out of the waveform.
        let options = SimOptions::default().optimise(self.wave.is_none());
        let mut simulation =
            self.source.load(false, &mut Timings::start(), |circuit| Simulation::new(circuit, &options))?;
        self.wave.iter().try_for_each(|file| simulation.record_wave(file))?;
        let progress = progress_bar(self.cycles);
        let outcome = self.run_to_end(&mut simulation, &progress);
        progress.finish_and_clear();
        flush(&mut simulation, &progress).and(outcome).and(simulation.finish_wave())?;
        let Some(code) = simulation.exit_code() else {
            eprintln!("ran {} cycles after the reset, and the design has not stopped", self.cycles.unwrap_or_default());
            return Ok(ExitCode::SUCCESS);
        };
        // A process keeps only 8 bits of its code, and a failure must not turn into 0.
        Ok(u8::try_from(code).unwrap_or(u8::MAX).into())
    }

    fn run_to_end(&self, simulation: &mut Simulation, progress: &ProgressBar) -> Result<()> {
        let mut random = self.random.map(fastrand::Rng::with_seed);
        simulation.reset(RESET_CYCLES)?;
        for cycle in 0..self.cycles.unwrap_or(u64::MAX) {
            if simulation.exit_code().is_some() {
                break;
            }
            random.iter_mut().try_for_each(|random| simulation.randomise_inputs(random))?;
            simulation.step()?;
            if cycle % CYCLES_PER_UPDATE == 0 {
                progress.set_position(cycle);
                flush(simulation, progress)?;
            }
        }
        Ok(())
    }
}

/// It draws on standard error, and only if that is a terminal.
fn progress_bar(cycles: Option<u64>) -> ProgressBar {
    let (bar, template) = match cycles {
        Some(cycles) => (ProgressBar::new(cycles), "{bar:30} cycle {human_pos} of {human_len}, {per_sec:0}"),
        None => (ProgressBar::no_length(), "cycle {human_pos}, {per_sec:0}"),
    };
    bar.with_style(ProgressStyle::with_template(template).expect("the templates are well formed"))
}

/// Redrawing the progress would erase a line that is not finished, so until the end only whole lines are written.
fn flush(simulation: &mut Simulation, progress: &ProgressBar) -> Result<()> {
    let printed = simulation.printed();
    let whole_lines = printed.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
    let end = if progress.is_hidden() || progress.is_finished() { printed.len() } else { whole_lines };
    let text = printed.drain(..end);
    if end == 0 { Ok(()) } else { progress.suspend(|| terminal::print(|out| out.write_all(text.as_slice()))) }
}
