//! A crate that depends on us as a user's does: unoptimised, and without our profiles.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::{self, Usage};
use crate::{Result, tools};

const EMPTY: &str = "fn main() {}";

pub struct UserCrate(PathBuf);

impl UserCrate {
    pub fn open() -> Result<Self> {
        let folder = tools::folder("user")?;
        let package = "[package]\nname = \"user\"\nedition = \"2024\"\n[workspace]";
        let manifest = format!("{package}\n[dependencies]\nhdl-lang.path = {:?}\n", tools::PROJECT);
        fs::create_dir_all(folder.join("src"))?;
        fs::write(folder.join("Cargo.toml"), manifest)?;
        fs::write(folder.join("src/main.rs"), EMPTY)?;
        fs::copy(Path::new(tools::PROJECT).join("Cargo.lock"), folder.join("Cargo.lock"))?;
        Ok(Self(folder))
    }

    /// Saves `main.rs`, and times a subcommand of cargo. Also gives what that printed.
    pub fn time(&self, subcommand: &str, source: &str) -> Result<(Usage, String)> {
        fs::write(self.0.join("src/main.rs"), source)?;
        let (usage, output) = measure::once(&self.cargo(subcommand))?;
        Ok((usage, String::from_utf8(output.stdout)?))
    }

    /// As [`Self::time`], with the dependencies built and nothing remembered of the crate itself.
    pub fn time_afresh(&self, subcommand: &str, source: &str) -> Result<Usage> {
        self.time(subcommand, EMPTY)?;
        measure::best_of(|| {
            measure::run(self.cargo("clean").args(["-p", "user"]))?;
            Ok(self.time(subcommand, source)?.0)
        })
    }

    pub fn clean(&self) -> Result<()> {
        measure::run(&mut self.cargo("clean")).map(drop)
    }

    /// Building the benchmark has fetched every dependency.
    fn cargo(&self, subcommand: &str) -> Command {
        let mut command = Command::new(env!("CARGO"));
        command.args([subcommand, "--quiet", "--offline", "--manifest-path"]).arg(self.0.join("Cargo.toml"));
        command.env("CARGO_TARGET_DIR", self.0.join("target"));
        command
    }
}
