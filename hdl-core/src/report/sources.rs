//! Finds the text behind a locator, whose path is made to be the same on every machine and so may not open here.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use crate::ir::Name;

static PATHS: Mutex<BTreeMap<Name, PathBuf>> = Mutex::new(BTreeMap::new());
static TEXTS: Mutex<BTreeMap<Name, Arc<str>>> = Mutex::new(BTreeMap::new());

/// Says where the file that locators call `file` is on this machine.
pub fn register(file: Name, path: PathBuf) {
    PATHS.lock().unwrap_or_else(PoisonError::into_inner).insert(file, path);
}

/// Keeps the text that locators call `file`, which may be on no disk. It replaces any earlier text of that name.
pub fn register_text(file: Name, text: &str) {
    TEXTS.lock().unwrap_or_else(PoisonError::into_inner).insert(file, text.into());
}

/// Only registered files are read: a locator in somebody else's design must not put our files in a report.
pub(super) fn read(file: Name) -> Option<Arc<str>> {
    if let Some(text) = TEXTS.lock().unwrap_or_else(PoisonError::into_inner).get(&file) {
        return Some(text.clone());
    }
    let path = PATHS.lock().unwrap_or_else(PoisonError::into_inner).get(&file)?.clone();
    // rustc's relative paths start at the workspace, and tests run in the package's folder, which may lie below.
    let folders = [std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from), std::env::current_dir().ok()];
    let mut candidates = folders.iter().flatten().flat_map(|folder| folder.ancestors()).chain([Path::new("")]);
    candidates.find_map(|folder| std::fs::read_to_string(folder.join(&path)).ok()).map(Arc::from)
}
