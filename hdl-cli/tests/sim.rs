//! `hdl sim`, as a user runs it.

use std::process::Command;

/// Counts from its reset, with `body` after that.
fn design(body: &str) -> String {
    format!(
        "FIRRTL version 4.0.0
circuit Top :
  extmodule Pll :
    output locked : UInt<1>
  public module Top :
    input clock : Clock
    input reset : UInt<1>
    input noise : UInt<80>
    regreset count : UInt<8>, clock, reset, UInt<8>(0)
    connect count, tail(add(count, UInt<8>(1)), 1)
    node running = not(reset)
    node third = eq(count, UInt<8>(2))
    {body}
"
    )
}

/// The exit code, standard output and standard error.
fn sim(body: &str, flags: &[&str]) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("in.fir"), design(body)).unwrap();
    let output =
        Command::new(env!("CARGO_BIN_EXE_hdl")).args(["sim", "in.fir"]).args(flags).current_dir(&folder).output();
    let (output, text) = (output.unwrap(), |bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

const PRINT: &str = r#"printf(clock, running, "%d %x %%\n", count, bits(count, 4, 0))"#;

#[test]
fn it_prints_until_the_stop_and_exits_with_its_code() {
    for (code, status) in [(0, 0), (7, 7), (256, 255)] {
        let body = format!("{PRINT}\n    stop(clock, third, {code})");
        assert_eq!(sim(&body, &[]), (status, "  0 00 %\n  1 01 %\n  2 02 %\n".into(), String::new()));
    }
}

#[test]
fn reaching_the_limit_is_no_failure_and_is_said() {
    let (code, printed, errors) = sim(PRINT, &["--cycles", "2"]);
    assert_eq!((code, printed.lines().count()), (0, 2));
    assert!(errors.contains("ran 2 cycles"), "{errors}");
}

#[test]
fn a_failed_assertion_exits_with_1_and_leaves_a_whole_waveform() {
    let folder = tempfile::tempdir().unwrap();
    let wave = folder.path().join("out.vcd");
    let body = format!("{PRINT}\n    assert(clock, not(third), running, \"too far\") @[Top.scala 3:4]");
    let (code, printed, errors) = sim(&body, &["--wave", wave.to_str().unwrap()]);
    assert_eq!((code, printed.lines().count()), (1, 3));
    assert!(["assertion failed: too far", "Top.scala:3:4", "cycle 6"].iter().all(|it| errors.contains(it)), "{errors}");
    assert!(std::fs::read_to_string(wave).unwrap().contains("b00000011 "));
}

#[test]
fn random_inputs_repeat_with_their_seed() {
    let noise =
        |flags: &[&str]| sim(r#"printf(clock, running, "%x\n", noise)"#, &[&["--cycles", "2"], flags].concat()).1;
    assert_eq!(noise(&[]), "00000000000000000000\n".repeat(2));
    let first = noise(&["--random", "1"]);
    assert_ne!(first.lines().next(), first.lines().last());
    assert_eq!(first, noise(&["--random", "1"]));
    assert_ne!(first, noise(&["--random", "2"]));
}

#[test]
fn an_external_module_is_named_and_bad_usage_exits_with_2() {
    let (code, _, errors) = sim("inst pll of Pll\n    stop(clock, pll.locked, 0)", &[]);
    assert!(code == 1 && errors.contains("`Pll` has no model"), "{errors}");
    assert_eq!([["--wave", "out.txt"], ["--cycles", "many"]].map(|flags| sim(PRINT, &flags).0), [2, 2]);
}
