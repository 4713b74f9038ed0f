//! Where the programs and the working folders are.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;
use std::{env, fs};

use crate::{Result, measure};

pub const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

pub struct Tool {
    program: &'static str,
    variable: &'static str,
    install: &'static str,
}

pub const FIRTOOL: Tool = Tool { program: "firtool", variable: "FIRTOOL", install: "a release of CIRCT" };
pub const VERILATOR: Tool = Tool { program: "verilator", variable: "VERILATOR", install: "Verilator 5, make and g++" };
pub const JAVA: Tool = Tool { program: "java", variable: "JAVA", install: "Java 11 or later" };
pub const MAVEN: Tool = Tool { program: "mvn", variable: "MVN", install: "Maven" };
pub const TIME: Tool = Tool { program: "time", variable: "GNU_TIME", install: "GNU time" };

impl Tool {
    /// Those that its variable lists in the manner of `PATH`, or else the first on the `PATH`.
    pub fn find_all(&self) -> Result<Vec<PathBuf>> {
        let Self { program, variable, install } = self;
        if let Some(list) = env::var_os(variable) {
            let resolve = |path: PathBuf| match path.is_file() {
                true => Ok(std::path::absolute(path)?),
                false => Err(format!("`{variable}` names `{}`, which is not a file", path.display()).into()),
            };
            return env::split_paths(&list).map(resolve).collect();
        }
        let folders = env::var_os("PATH").unwrap_or_default();
        let found = env::split_paths(&folders).map(|folder| folder.join(program)).find(|path| path.is_file());
        Ok(vec![found.ok_or(format!("`{program}` is not on the PATH: install {install}, or set `{variable}`"))?])
    }

    pub fn find(&self) -> Result<PathBuf> {
        Ok(self.find_all()?.remove(0))
    }
}

/// The word after `marker` in what the program says of its version. Some builds give only a revision, last.
pub fn version(program: &Path, marker: &str) -> Result<String> {
    let text = String::from_utf8(measure::run(Command::new(program).arg("--version"))?.stdout)?;
    let word = text.split_once(marker).and_then(|(_, rest)| rest.split_whitespace().next());
    Ok(word.or(text.split_whitespace().last()).unwrap_or_default().into())
}

/// It lasts from run to run, under `target/`.
pub fn folder(name: &str) -> Result<PathBuf> {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("speed").join(name);
    fs::create_dir_all(&path)?;
    Ok(path)
}

/// The release build of the command, with a subcommand and its input.
pub fn hdl(subcommand: &str, input: &Path) -> Result<Command> {
    static PROGRAM: OnceLock<std::result::Result<PathBuf, String>> = OnceLock::new();
    let mut command = Command::new(PROGRAM.get_or_init(|| build_hdl().map_err(|error| error.to_string())).clone()?);
    command.arg(subcommand).arg(input);
    Ok(command)
}

pub fn hdl_compile(input: &Path, output: &Path) -> Result<measure::Usage> {
    measure::best(hdl("compile", input)?.arg("-o").arg(output))
}

fn build_hdl() -> Result<PathBuf> {
    if let Some(program) = env::var_os("HDL") {
        return Ok(program.into());
    }
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("");
    let mut cargo = Command::new(env!("CARGO"));
    measure::run(
        cargo.current_dir(PROJECT).args(["build", "--release", "-p", "hdl-cli", "--target-dir"]).arg(&target),
    )?;
    Ok(target.join("release/hdl"))
}
