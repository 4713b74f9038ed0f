//! What a user waits for from cargo. These have no peer.

use crate::table::Table;
use crate::user_crate::UserCrate;
use crate::{edit, measure};

const LINES: usize = 5000;
const PROCESSOR: [(&str, &str); 6] = [
    ("bus", include_str!("../../examples/riscv/bus.rs")),
    ("core", include_str!("../../examples/riscv/core.rs")),
    ("decode", include_str!("../../examples/riscv/decode.rs")),
    ("execute", include_str!("../../examples/riscv/execute.rs")),
    ("fetch", include_str!("../../examples/riscv/fetch.rs")),
    ("system", include_str!("../../examples/riscv/system.rs")),
];

pub fn measure(table: &mut Table) {
    table.case("build", "the merger and all its dependencies", |table| {
        let user = UserCrate::open()?;
        user.clean()?;
        table.seconds(user.time("build", edit::MERGER)?.0.seconds(table.clock));
        Ok(())
    });
    let source = processors();
    table.case("build", &format!("`cargo check` of {} lines", source.lines().count()), |table| {
        table.seconds(UserCrate::open()?.time_afresh("check", &source)?.seconds(table.clock));
        Ok(())
    });
    table.case("build", "the same after an edit", |table| {
        let (user, mut depth) = (UserCrate::open()?, 4);
        let usage = measure::best_of(|| {
            depth += 1;
            let edited = source.replacen("Queue::<UInt<8>, 4>", &format!("Queue::<UInt<8>, {depth}>"), 1);
            if edited == source {
                return Err("the processor no longer has the line to edit".into());
            }
            Ok(user.time("check", &edited)?.0)
        })?;
        table.seconds(usage.seconds(table.clock));
        Ok(())
    });
}

/// Copies of the processor, each in a module of its own.
fn processors() -> String {
    let files = String::from_iter(PROCESSOR.map(|(name, text)| format!("pub mod {name} {{\n{text}}}\n")));
    let copy =
        |index| format!("mod copy{index} {{\n{}}}\n", files.replace("crate::", &format!("crate::copy{index}::")));
    let copies = String::from_iter((0..LINES.div_ceil(files.lines().count())).map(copy));
    format!("#![allow(dead_code)]\n{copies}fn main() {{}}\n")
}
