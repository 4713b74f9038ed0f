//! Runs outside tools.

use std::path::Path;
use std::process::Command;

/// What a program prints. It must succeed.
#[track_caller]
pub fn run(folder: impl AsRef<Path>, program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program).args(arguments).current_dir(folder).output().expect(program);
    let [printed, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(output.status.success(), "{printed}{errors}");
    printed
}

/// What a design and its bench print under Icarus.
#[track_caller]
pub fn icarus(text: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("all.v"), text).unwrap();
    run(&folder, "iverilog", &["-g2005", "-o", "all.vvp", "all.v"]);
    run(&folder, "vvp", &["-n", "all.vvp"])
}
