//! The results, as a Markdown table that grows line by line.

use crate::Result;
use crate::measure::{Clock, Usage};

pub struct Table {
    pub clock: Clock,
    /// The first two cells of the case that is being measured.
    heading: String,
    failures: usize,
}

impl Table {
    pub fn start(clock: Clock) -> Self {
        println!("| row | case | figure | against | ratio |\n| --- | --- | --- | --- | --- |");
        Self { clock, heading: String::new(), failures: 0 }
    }

    /// A case that fails says why in its line, and the others still run.
    pub fn case(&mut self, row: &str, case: &str, measure: impl FnOnce(&mut Self) -> Result<()>) {
        self.heading = format!("| {row} | {case} |");
        if let Err(error) = measure(self) {
            let error = error.to_string();
            let (cause, details) = error.split_once('\n').unwrap_or((&error, ""));
            println!("{} no result: {cause} | | |", self.heading);
            details.lines().for_each(|line| eprintln!("{line}"));
            self.failures += 1;
        }
    }

    pub fn seconds(&self, seconds: f64) {
        println!("{} {seconds:.2} s | | |", self.heading);
    }

    pub fn race(&self, ours: f64, peer: &str, theirs: f64) {
        println!("{} {ours:.3} s | {peer}: {theirs:.3} s | {:.2}× as fast |", self.heading, theirs / ours);
    }

    pub fn memory(&self, ours: f64, peer: &str, theirs: f64) {
        println!("{} {ours:.0} MB | {peer}: {theirs:.0} MB | {:.2} of the memory |", self.heading, ours / theirs);
    }

    pub fn growth(&self, small: Usage, large: Usage) {
        let cell = |usage: Usage| format!("{:.2} s, {:.0} MB", usage.seconds(self.clock), usage.megabytes);
        let (time, memory) = (large.seconds(self.clock) / small.seconds(self.clock), large.megabytes / small.megabytes);
        println!(
            "{} {} | a tenth: {} | {time:.1}× the time, {memory:.1}× the memory |",
            self.heading,
            cell(large),
            cell(small)
        );
    }

    pub fn finish(self) -> Result<()> {
        if self.failures == 0 { Ok(()) } else { Err(format!("{} of the cases gave no result", self.failures).into()) }
    }
}
