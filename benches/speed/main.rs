//! Our speed as ratios to firtool, Verilator and Chisel. `docs/performance.md` has the method.

mod build_time;
mod chip;
mod design;
mod edit;
mod firrtl_rows;
mod measure;
mod scaling;
mod table;
mod tools;
mod user_crate;
mod verilator;

// The processor's files name each other from the root of their crate.
#[allow(dead_code)]
#[path = "../../examples/riscv"]
mod riscv {
    pub mod assembler;
    pub mod bus;
    pub mod core;
    pub mod decode;
    pub mod execute;
    pub mod fetch;
    pub mod primes;
    pub mod system;
}

use std::path::Path;
use std::process::ExitCode;

use riscv::{assembler, bus, core, decode, execute, fetch, system};

use crate::design::Design;
use crate::measure::Clock;
use crate::table::Table;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
type DesignRow = fn(&Design, &mut Table) -> Result<()>;

const USAGE: &str = "\
usage: cargo bench -- [--cpu] [ROW…] [FILE.fir…]

ROW       compile, simulate, start, edit, build or scaling; all by default
          scaling=TEXT runs only the cases with TEXT in their names
FILE.fir  designs for the first three rows, instead of the built-in chip
--cpu     compare processor time, not elapsed time";

const DESIGN_ROWS: [(&str, DesignRow); 3] =
    [("compile", firrtl_rows::compile), ("simulate", firrtl_rows::simulate), ("start", firrtl_rows::start)];
const OTHER_ROWS: [&str; 3] = ["edit", "build", "scaling"];

#[derive(Default)]
struct Request {
    rows: Vec<String>,
    files: Vec<String>,
    scaling_filter: String,
    clock: Clock,
}

impl Request {
    fn parse(arguments: &[String]) -> Result<Self> {
        let mut request = Self::default();
        for argument in arguments {
            let is_row = OTHER_ROWS.contains(&&**argument) || DESIGN_ROWS.iter().any(|(row, _)| row == argument);
            if let Some(filter) = argument.strip_prefix("scaling=") {
                request.scaling_filter = filter.into();
                request.rows.push("scaling".into());
            } else if is_row {
                request.rows.push(argument.clone());
            } else if argument.ends_with(".fir") {
                request.files.push(argument.clone());
            } else if argument == "--cpu" {
                request.clock = Clock::Processor;
            } else if argument != "--bench" {
                return Err(format!("unknown argument `{argument}`\n\n{USAGE}").into());
            }
        }
        Ok(request)
    }

    fn wants(&self, row: &str) -> bool {
        self.rows.is_empty() || self.rows.iter().any(|it| it == row)
    }

    fn designs(&self) -> Result<Vec<Design>> {
        if !DESIGN_ROWS.iter().any(|(row, _)| self.wants(row)) {
            Ok(Vec::new())
        } else if self.files.is_empty() {
            Ok(vec![Design::open(&chip::write()?)?])
        } else {
            self.files.iter().map(|file| Design::open(Path::new(file))).collect()
        }
    }

    fn run(&self) -> Result<()> {
        let designs = self.designs()?;
        let mut table = Table::start(self.clock);
        for (row, measure) in DESIGN_ROWS.into_iter().filter(|(row, _)| self.wants(row)) {
            designs.iter().for_each(|design| table.case(row, &design.name, |table| measure(design, table)));
        }
        if self.wants("edit") {
            table.case("edit", "merger", edit::measure);
        }
        if self.wants("build") {
            build_time::measure(&mut table);
        }
        if self.wants("scaling") {
            scaling::measure(&self.scaling_filter, &mut table)?;
        }
        table.finish()
    }
}

fn main() -> ExitCode {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let outcome = match &arguments[..] {
        [flag, shape, size] if flag == scaling::GENERATE => scaling::generate(shape, size),
        _ if arguments.iter().any(|it| it == "--help") => {
            println!("{USAGE}");
            Ok(())
        }
        _ => Request::parse(&arguments).and_then(|request| request.run()),
    };
    outcome.inspect_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
