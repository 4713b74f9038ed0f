//! Snapshots of the errors that rustc gives. `TRYBUILD=overwrite cargo test --test compile_errors` renews them.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

const CASES: &str = "tests/compile_errors/fail";
/// Names a folder with copies of the cases, in the second run of [`compare_places`].
const COPIES: &str = "HDL_COPIED_CASES";

#[test]
fn each_mistake_gives_its_error() {
    match env::var(COPIES) {
        Ok(copies) => compile(&copies),
        Err(_) if rustc_words_as_the_snapshots_do() => compile(CASES),
        Err(_) => compare_places(),
    }
}

fn compile(failing: &str) {
    let cases = trybuild::TestCases::new();
    // Without a passing case trybuild only checks, and would miss the errors that come when generics are instantiated.
    cases.pass("tests/compile_errors/pass/*.rs");
    cases.compile_fail(format!("{failing}/*.rs"));
}

/// Each version has its own wording, and one that has the standard library's source quotes from it.
fn rustc_words_as_the_snapshots_do() -> bool {
    let ask = |question| String::from_utf8(Command::new("rustc").arg(question).output().unwrap().stdout).unwrap();
    ask("--version").starts_with(concat!("rustc ", env!("CARGO_PKG_RUST_VERSION"), "."))
        && !Path::new(ask("--print=sysroot").trim()).join("lib/rustlib/src").exists()
}

/// With any other rustc, the errors must be in the same items: versions differ in which line of one they blame.
fn compare_places() {
    let copies = tempfile::tempdir().unwrap();
    let cases = fs::read_dir(CASES).unwrap().map(|entry| entry.unwrap().path());
    let cases = Vec::from_iter(cases.filter(|path| path.extension().is_some_and(|it| it == "rs")));
    let copy_of = |case: &Path| copies.path().join(case.file_name().unwrap());
    for case in &cases {
        fs::copy(case, copy_of(case)).unwrap();
    }
    let mut again = Command::new(env::current_exe().unwrap());
    let output = again.env(COPIES, copies.path()).env("TRYBUILD", "overwrite").output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    for case in &cases {
        let [found, expected] = [copy_of(case), case.clone()].map(|it| fs::read_to_string(it.with_extension("stderr")));
        let (found, source) = (found.unwrap(), fs::read_to_string(case).unwrap());
        let items = |report| items_with_errors(report, &source);
        assert_eq!(items(&found), items(expected.as_ref().unwrap()), "{}:\n{found}", case.display());
    }
}

/// The first line of each. Blank lines part the items.
fn items_with_errors(report: &str, source: &str) -> BTreeSet<usize> {
    let places = report.lines().zip(report.lines().skip(1)).filter(|(headline, _)| headline.starts_with("error"));
    let lines = places.filter_map(|(_, place)| place.rsplit(':').nth(1)?.parse().ok());
    let source = Vec::from_iter(source.lines());
    lines.map(|line| source.iter().take(line).rposition(|it| it.is_empty()).map_or(1, |blank| blank + 2)).collect()
}
