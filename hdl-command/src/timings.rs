//! Where the time went.

use std::io::Write;
use std::time::{Duration, Instant};

/// The steps of one run.
pub struct Timings {
    start: Instant,
    steps: Vec<(String, Duration)>,
}

impl Timings {
    /// The total counts from now.
    pub fn start() -> Self {
        Self { start: Instant::now(), steps: Vec::new() }
    }

    /// Adds a step that was timed elsewhere.
    pub fn record(&mut self, step: &str, time: Duration) {
        self.steps.push((step.into(), time));
    }

    /// Runs a step.
    pub fn measure<T>(&mut self, step: &str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        self.record(step, start.elapsed());
        result
    }

    /// Prints them on standard error.
    pub fn print(mut self) {
        let total = self.start.elapsed();
        self.record("total", total);
        let mut stderr = anstream::stderr().lock();
        for (step, time) in &self.steps {
            let share = 100.0 * time.div_duration_f64(total);
            _ = writeln!(stderr, "{:9.3} s {share:5.1}%  {step}", time.as_secs_f64());
        }
    }
}
