//! Runs the Rust blocks of the README, the manual and the macros' reference as tests.

/// A module for each page, so that a failure names its page and line.
macro_rules! pages {
    ($list:ident in $folder:literal: $($name:ident)*) => {
        #[cfg(test)]
        const $list: (&str, &[&str]) = ($folder, &[$(stringify!($name)),*]);

        $(
            #[cfg(doctest)]
            #[doc = include_str!(concat!("../", $folder, "/", stringify!($name), ".md"))]
            mod $name {}
        )*
    };
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

pages!(MANUAL in "docs":
    clocks enums extending externals from_chisel from_verilog generators interfaces language library logic memories
    numbers parameters pictures reflection streams systemverilog testing tutorial verilog vhdl
);
pages!(MACROS in "hdl-macros/docs":
    b bundle cat d h hardware hw_assert hw_assume hw_cover hw_print hw_println hw_stop module pat sd
);

#[test]
fn every_page_with_rust_in_it_is_run() {
    // These are the docs of the modules `pipeline` and `proof`.
    let run_elsewhere = ["pipeline", "proofs"];
    for (folder, names) in [MANUAL, MACROS] {
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let name = path.file_stem().unwrap().to_str().unwrap();
            if path.is_file() && !names.contains(&name) && !run_elsewhere.contains(&name) {
                assert!(!std::fs::read_to_string(&path).unwrap().contains("```rust"), "{name} is not listed");
            }
        }
    }
}
