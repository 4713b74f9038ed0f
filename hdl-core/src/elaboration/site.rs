//! Places in the user's Rust source.

use std::cell::RefCell;
use std::panic::Location;

use rustc_hash::FxHashMap;

use crate::ir::{Locator, Name};
use crate::report::sources;

thread_local! {
    static LOCATORS: RefCell<FxHashMap<*const Location<'static>, Locator>> = RefCell::default();
}

/// A place in the source. Taking one is free; only a place that is used becomes a [`Locator`].
#[derive(Clone, Copy)]
pub struct Site(&'static Location<'static>);

impl Site {
    /// The place of the call, or of the outermost call through `#[track_caller]` functions.
    #[track_caller]
    pub const fn here() -> Self {
        Self(Location::caller())
    }

    /// The same place in a circuit.
    pub fn locator(self) -> Locator {
        LOCATORS.with_borrow_mut(|known| {
            *known.entry(self.0).or_insert_with(|| {
                let file = Name::new(&portable(self.0.file()));
                sources::register(file, self.0.file().into());
                Locator::new(file, self.0.line(), self.0.column())
            })
        })
    }
}

/// Cargo gives the files of a workspace relative paths and those of its dependencies absolute ones. The latter are cut
/// to start at the package's folder, without the version that a downloaded package has in its folder's name.
fn portable(path: &str) -> String {
    let parts: Vec<&str> = path.split(['/', '\\']).collect();
    if !(parts[0].is_empty() || parts[0].ends_with(':')) {
        return parts.join("/");
    }
    let root = |names: &[&str]| parts.iter().rposition(|part| names.contains(part)).filter(|&root| root > 1);
    let Some(root) = root(&["src"]).or_else(|| root(&["examples", "tests", "benches"])) else {
        return parts[parts.len() - 1].to_owned();
    };
    format!("{}/{}", without_version(parts[root - 1]), parts[root..].join("/"))
}

fn without_version(folder: &str) -> &str {
    let is_version = |text: &str| text.split_once('.').is_some_and(|(major, _)| major.parse::<u64>().is_ok());
    folder.match_indices('-').find(|&(at, _)| is_version(&folder[at + 1..])).map_or(folder, |(at, _)| &folder[..at])
}

#[cfg(test)]
mod tests {
    use super::portable;

    #[test]
    fn paths_are_the_same_wherever_the_package_lies() {
        for path in [
            "hdl-std/src/queue.rs",
            r"hdl-std\src\queue.rs",
            "/home/a/src/hdl/hdl-std/src/queue.rs",
            "/home/a/.cargo/registry/src/index-1949/hdl-std-0.1.0/src/queue.rs",
            r"C:\Users\a\.cargo\registry\src\index-1949\hdl-std-1.0.0-rc.1\src\queue.rs",
        ] {
            assert_eq!(portable(path), "hdl-std/src/queue.rs");
        }
        assert_eq!(portable("/tmp/out/generated.rs"), "generated.rs");
    }
}
