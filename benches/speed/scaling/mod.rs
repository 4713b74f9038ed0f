//! What ten times the design costs, for designs that grow in one way each.

mod firrtl;
mod generators;
mod rust_source;

use std::fs;
use std::process::Command;

pub use generators::generate;

use crate::measure::{self, Usage};
use crate::table::Table;
use crate::user_crate::UserCrate;
use crate::{Result, tools};

/// With this flag, a shape and a size, the benchmark is itself the generator to be timed.
pub const GENERATE: &str = "--generate";

/// A name, the smaller size, and what makes the design of a size.
type Shape<Design> = (&'static str, usize, fn(usize) -> Design);

pub fn measure(filter: &str, table: &mut Table) -> Result<()> {
    let mut is_any_chosen = false;
    let mut case = |route: &str, shape: &str, size: usize, usage: &dyn Fn(usize) -> Result<Usage>| {
        let name = format!("{route}: {} {shape}", 10 * size);
        if name.contains(filter) {
            is_any_chosen = true;
            table.case("scaling", &name, |table| {
                table.growth(usage(size)?, usage(10 * size)?);
                Ok(())
            });
        }
    };
    for (shape, size, text) in firrtl::SHAPES {
        case("FIRRTL", shape, size, &|size| {
            let file = tools::folder("scaling")?.join(format!("{}-{size}.fir", shape.replace(' ', "-")));
            fs::write(&file, text(size))?;
            tools::hdl_compile(&file, &file.with_file_name("output.v"))
        });
    }
    for (shape, size, _) in generators::SHAPES {
        case("generator", shape, size, &|size| {
            measure::best(Command::new(std::env::current_exe()?).args([GENERATE, shape, &size.to_string()]))
        });
    }
    for (shape, size, text) in rust_source::SHAPES {
        case("Rust source", shape, size, &|size| UserCrate::open()?.time_afresh("run", &text(size)));
    }
    if is_any_chosen { Ok(()) } else { Err(format!("no case of scaling has `{filter}` in its name").into()) }
}

fn repeat(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}
