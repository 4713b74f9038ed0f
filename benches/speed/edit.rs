//! From changing one line to seeing its Verilog, against Chisel in a warm JVM.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::table::Table;
use crate::user_crate::UserCrate;
use crate::{Result, measure, tools};

pub const MERGER: &str = include_str!("../../examples/merger.rs");
/// The JVM needs about ten to warm up.
const ROUNDS: usize = 16;

pub fn measure(table: &mut Table) -> Result<()> {
    let theirs = chisel()?;
    let user = UserCrate::open()?;
    let mut ours = f64::MAX;
    for width in (17..).take(ROUNDS) {
        let (usage, verilog) = user.time("run", &MERGER.replace("UInt<16>", &format!("UInt<{width}>")))?;
        if !verilog.contains(&format!("[{}:0]", width - 1)) {
            return Err("the edit does not show in the Verilog".into());
        }
        // Rounds inside one JVM have no processor time of their own, so this row is always in elapsed time.
        ours = ours.min(usage.seconds(measure::Clock::Elapsed));
    }
    table.race(ours, "Chisel", theirs);
    Ok(())
}

fn chisel() -> Result<f64> {
    let (java, firtool) = (tools::JAVA.find()?, tools::FIRTOOL.find()?);
    let sources = Path::new(tools::PROJECT).join("benches/speed/chisel");
    let classes = tools::folder("chisel/classes")?;
    let class_path = env::join_paths([jars(&sources)?.join("*"), classes.clone()])?;
    let java = |class: &str| {
        let mut command = Command::new(&java);
        command.arg("-cp").arg(&class_path).arg(class);
        command.env("CHISEL_FIRTOOL_PATH", firtool.with_file_name(""));
        command
    };
    measure::run(
        java("scala.tools.nsc.Main").args(["-usejavacp", "-d"]).arg(classes).arg(sources.join("Rounds.scala")),
    )?;
    let output = measure::run(java("Rounds").arg(sources.join("Merger.scala")).arg(ROUNDS.to_string()))?;
    Ok(String::from_utf8(output.stdout)?.lines().last().unwrap_or_default().parse()?)
}

/// The folder with Chisel, its plugin and the Scala compiler.
fn jars(sources: &Path) -> Result<PathBuf> {
    if let Some(folder) = env::var_os("CHISEL_JARS") {
        return Ok(folder.into());
    }
    let folder = tools::folder("chisel")?;
    fs::copy(sources.join("pom.xml"), folder.join("pom.xml"))?;
    let mut maven = Command::new(tools::MAVEN.find()?);
    measure::run(maven.current_dir(&folder).args([
        "-q",
        "-B",
        "dependency:copy-dependencies",
        "-DoutputDirectory=jars",
    ]))?;
    Ok(folder.join("jars"))
}
