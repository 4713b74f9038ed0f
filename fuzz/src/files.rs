//! Annotations name files. Whatever name a fuzzer makes up, the compiler is given one in a temporary folder.

use std::path::PathBuf;
use std::sync::LazyLock;

use hdl_core::ir::builtin::{BlackBoxPath, MemoryFile};
use hdl_core::ir::{Annotations, Attached, Circuit, Json};
use tempfile::TempDir;

static FOLDER: LazyLock<TempDir> = LazyLock::new(|| TempDir::with_prefix("hdl-fuzz").expect("a temporary folder"));

fn only_file() -> PathBuf {
    FOLDER.path().join("named.v")
}

/// Sets what every file holds.
pub fn fill(contents: &[u8]) {
    std::fs::write(only_file(), contents).expect("the temporary folder can be written");
}

/// Points each annotation that names a file at the only one.
pub fn confine(circuit: &mut Circuit) {
    for module in circuit.modules.values_mut() {
        redirect(&mut module.annotations);
        module.memories.values_mut().for_each(|memory| redirect(&mut memory.annotations));
    }
}

fn redirect(annotations: &mut Annotations) {
    let redirected = |attached: &Attached| {
        let key = if attached.is::<MemoryFile>() { "filename" } else { "path" };
        let names_a_file = attached.is::<MemoryFile>() || attached.is::<BlackBoxPath>();
        if !names_a_file || attached.fields.get::<String>(key).is_err() {
            return attached.clone();
        }
        let fields = attached.fields.iter().map(|(name, value)| {
            let value = if name == key { Json::Text(only_file().to_string_lossy().into()) } else { value.clone() };
            (name.to_owned(), value)
        });
        Attached::untyped(attached.class, &fields.collect(), attached.locator)
    };
    *annotations = annotations.as_slice().iter().map(redirected).collect();
}
