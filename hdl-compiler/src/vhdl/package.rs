//! The package of what `numeric_std` lacks.

use std::collections::BTreeSet;

pub const LIBRARIES: &str = "library ieee;\nuse ieee.std_logic_1164.all;\nuse ieee.numeric_std.all;\n";

/// Each part starts with a line that names it. Its declarations follow, and after an empty line their bodies.
const PARTS: &str = include_str!("package.vhd");
const HEADING: &str = "--- ";

/// The names of the parts in use.
pub type Helpers = BTreeSet<&'static str>;

fn parts() -> impl Iterator<Item = (&'static str, &'static str)> {
    PARTS.split(HEADING).filter_map(|part| part.split_once('\n'))
}

pub fn names() -> impl Iterator<Item = &'static str> {
    parts().map(|(name, _)| name.trim_end())
}

pub fn package(name: &str, helpers: &Helpers) -> String {
    let (mut declarations, mut bodies) = (Vec::new(), Vec::new());
    for (_, part) in parts().filter(|(name, _)| helpers.contains(name.trim_end())) {
        let mut lines = part.trim_end().lines();
        declarations.push(indented(lines.by_ref().take_while(|line| !line.is_empty())));
        bodies.extend(Some(indented(lines)).filter(|body| !body.is_empty()));
    }
    let mut text = format!("{LIBRARIES}\npackage {name} is\n{}end package;\n", declarations.join("\n"));
    if !bodies.is_empty() {
        text += &format!("\npackage body {name} is\n{}end package body;\n", bodies.join("\n"));
    }
    text
}

fn indented<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    lines.flat_map(|line| [if line.is_empty() { "" } else { "  " }, line, "\n"]).collect()
}
