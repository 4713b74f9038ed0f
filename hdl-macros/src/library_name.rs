//! The name that the user's crate knows the library by.
//!
//! A procedural macro has no `$crate`. It runs inside rustc, though, whose arguments name each dependency. To read the
//! manifest instead would take a TOML parser in every build, and a call of cargo in every crate.

use std::sync::LazyLock;

const USUAL: &str = "hdl";

pub fn library_name() -> &'static str {
    static NAME: LazyLock<String> = LazyLock::new(|| {
        let arguments = std::env::args_os().filter_map(|argument| argument.into_string().ok());
        // A long command line comes in a file.
        let arguments =
            arguments.map(|it| it.strip_prefix('@').and_then(|file| std::fs::read_to_string(file).ok()).unwrap_or(it));
        find(&Vec::from_iter(arguments).join("\n")).into()
    });
    &NAME
}

/// `arguments` has one on each line.
fn find(arguments: &str) -> &str {
    let names = Vec::from_iter(arguments.lines().filter_map(|argument| {
        let (name, path) = argument.trim_start_matches("--extern=").split_once('=')?;
        let file = path.rsplit(['/', '\\']).next()?;
        let is_ours = file.starts_with("libhdl-") || file.starts_with("libhdl.");
        (is_ours && syn::parse_str::<syn::Ident>(name).is_ok()).then_some(name)
    }));
    if let [only] = names[..] { only } else { USUAL }
}

#[cfg(test)]
mod tests {
    use super::find;

    #[test]
    fn the_name_is_that_of_the_one_dependency_whose_file_is_ours() {
        assert_eq!(find("--extern\nhw=/deps/libhdl-1f.rmeta\n--extern\ncore_=/deps/libhdl_core-2e.rmeta"), "hw");
        assert_eq!(find("--extern=hw=C:\\deps\\libhdl-1f.rlib"), "hw");
        assert_eq!(find("--extern\nhw=/deps/libhdl-1f.rlib\n--extern\nhdl=/deps/libhdl-3d.rlib"), "hdl");
        assert_eq!(find("--extern\n1-x=/deps/libhdl-1f.rlib"), "hdl");
        assert_eq!(find(""), "hdl");
    }
}
