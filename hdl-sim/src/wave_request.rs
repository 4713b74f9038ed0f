//! `HDL_WAVE` turns waveforms on for every test.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use hdl_core::report::{Diagnostic, Result};

/// How many simulators each test has made.
static COUNTS: Mutex<BTreeMap<String, u32>> = Mutex::new(BTreeMap::new());

/// A file of its own for this simulator, named after the test.
pub fn from_environment() -> Result<Option<PathBuf>> {
    let Some(format) = std::env::var_os("HDL_WAVE").filter(|format| !format.is_empty()) else { return Ok(None) };
    let Some(format @ ("vcd" | "fst")) = format.to_str() else {
        return Err(Diagnostic::error(format!("`HDL_WAVE` must be `vcd` or `fst`, not {format:?}")).into());
    };
    // Cargo ends the name of a test program with a hash.
    let program = std::env::current_exe().unwrap_or_default();
    let program = program.file_stem().unwrap_or_default().to_string_lossy();
    let program = program.rsplit_once('-').filter(|(_, hash)| hash.len() == 16).map_or(&*program, |(name, _)| name);
    let test = std::thread::current().name().unwrap_or("thread").replace("::", ".");
    let name = format!("{program}.{test}").replace(|it: char| !it.is_alphanumeric() && it != '.', "_");
    let count = *COUNTS
        .lock()
        .unwrap_or_else(PoisonError::into_inner)
        .entry(name.clone())
        .and_modify(|it| *it += 1)
        .or_insert(1);
    let suffix = if count > 1 { format!("-{count}") } else { String::new() };
    let target = std::env::var_os("CARGO_TARGET_DIR").map_or("target".into(), PathBuf::from);
    Ok(Some(target.join("waves").join(format!("{name}{suffix}.{format}"))))
}
