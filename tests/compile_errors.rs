//! Snapshots of the errors that rustc gives. `TRYBUILD=overwrite cargo test --test compile_errors` renews them.

#[test]
fn each_mistake_gives_its_error() {
    let cases = trybuild::TestCases::new();
    // Without a passing case trybuild only checks, and would miss the errors that come when generics are instantiated.
    cases.pass("tests/compile_errors/pass/*.rs");
    cases.compile_fail("tests/compile_errors/fail/*.rs");
}
