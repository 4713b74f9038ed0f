//! Runs a generator as a process: with `AS_GENERATOR` set, this program is one.

use std::path::Path;
use std::process::{Command, ExitCode};

use hdl::prelude::*;

/// Adds a constant.
///
/// This paragraph is for the reference alone.
#[module]
struct Offset {
    /// What is added.
    amount: Param<i64>,
    /// The number of bits
    /// in a sample.
    #[default(8)]
    sample_width: Param<usize>,
    /// Put a register on the output.
    #[default(false)]
    output: Param<bool>,
    x: Input<SInt<{ sample_width }>>,
    y: Output<SInt<{ sample_width }>>,
}

#[hardware]
impl Module for Offset {
    fn build(&self) {
        let sum = self.x + self.amount;
        self.y.set(if self.output { reg_next(sum, DontCare) } else { sum });
    }
}

/// The exit code, and standard output followed by standard error.
fn run(folder: &Path, arguments: &str) -> (i32, String) {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(arguments.split_whitespace()).env("AS_GENERATOR", "1").env("NO_COLOR", "1").current_dir(folder);
    let output = command.output().unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

fn it_writes_what_the_library_does(folder: &Path) {
    assert_eq!(run(folder, "--amount -3"), (0, hdl::verilog(|| Offset::new(-3)).unwrap().to_string()));
    let top = || Offset::builder(16).sample_width(12).output(true).instantiate();
    let arguments = "--amount 0x10 --sample-width=12 --param-output -X high -o out";
    assert_eq!(run(folder, arguments), (0, String::new()));
    assert_eq!(std::fs::read_to_string(folder.join("out")).unwrap(), hdl::firrtl(top).unwrap());
    assert_eq!(run(folder, "--amount 3 -X btor2"), (0, hdl::proof::btor2(|| Offset::new(3)).unwrap()));
    assert_eq!(run(folder, "--amount 1 -X dot"), (0, hdl::dot(|| Offset::new(1)).unwrap()));
    let logic = hdl::dot_module(|| Offset::new(1), "Offset").unwrap();
    assert_eq!(run(folder, "--amount 1 -X dot --module Offset"), (0, logic));
}

fn help_has_the_doc_comments_and_the_defaults(folder: &Path) {
    let (code, help) = run(folder, "--help");
    assert_eq!(code, 0);
    assert!(help.starts_with("Adds a constant.\n\nUsage:"), "{help}");
    for part in ["--sample-width <SAMPLE_WIDTH>", "The number of bits in a sample. [default: 8]", "-X <TARGET>"] {
        assert!(help.contains(part), "{help}");
    }
}

fn mistakes_give_their_exit_code_and_no_file(folder: &Path) {
    for (arguments, expected, part) in [
        ("--amount 1 --sample-width wide", 2, "invalid value 'wide' for '--sample-width'"),
        ("--amount 1 --sample-width -1", 2, "invalid value '-1' for '--sample-width'"),
        ("--amount 1 --sample-widht 4", 2, "a similar argument exists: '--sample-width'"),
        ("--sample-width 4", 2, "--amount <AMOUNT>"),
        ("--amount 1 -X high --sram-bits 8", 2, "'--sram-bits' needs"),
        ("--amount 1 --module Offset", 2, "'--module' needs '-X dot'"),
        ("--amount 1 -X dot --module Ofset", 1, "the nearest is `Offset`"),
        ("--amount 1000", 1, "1000 does not fit"),
    ] {
        let (code, text) = run(folder, &format!("{arguments} -o never"));
        assert!(code == expected && text.contains(part), "{arguments} gave {code}: {text}");
        assert!(!folder.join("never").exists());
    }
}

fn main() -> ExitCode {
    if std::env::var_os("AS_GENERATOR").is_some() {
        return hdl::main::<Offset>();
    }
    let folder = tempfile::tempdir().unwrap();
    it_writes_what_the_library_does(folder.path());
    help_has_the_doc_comments_and_the_defaults(folder.path());
    mistakes_give_their_exit_code_and_no_file(folder.path());
    ExitCode::SUCCESS
}
