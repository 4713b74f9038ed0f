//! Runs firtool, which is on the `PATH` or where `FIRTOOL` says, and holds its Verilog to ours under Icarus.

use std::ffi::OsStr;
use std::fmt::Write;
use std::process::Command;

const CYCLES: u32 = 60;

fn run(program: impl AsRef<OsStr>, arguments: &[&str], input: (&str, &str), then: Option<&str>) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(input.0), input.1).unwrap();
    let finish = |command: &mut Command| {
        let output = command.current_dir(&folder).output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
        assert!(output.status.success(), "{}\n{}", input.1, String::from_utf8_lossy(&output.stderr));
        String::from_utf8_lossy(&output.stdout).into_owned()
    };
    let output = finish(Command::new(program).args(arguments).arg(input.0));
    then.map_or(output, |compiled| finish(Command::new("vvp").args(["-n", compiled])))
}

pub fn firtool(firrtl: &str) -> String {
    let flags = [
        "--disable-all-randomization",
        "--ignore-read-enable-mem",
        "--strip-debug-info",
        "--verification-flavor=if-else-fatal",
        "--lowering-options=disallowPackedArrays,disallowLocalVariables,noAlwaysComb",
    ];
    run(std::env::var_os("FIRTOOL").unwrap_or("firtool".into()), &flags, ("design.fir", firrtl), None)
}

/// Drives the last module of `ours`, and the one of that name in `theirs`, with the same random inputs.
/// Ports are matched by position, and all state starts at zero.
pub fn assert_same_behaviour(ours: &str, theirs: &str) {
    let bench = bench(ours);
    let simulate = |design: &str| {
        let text = format!("{}{bench}", from_zero(&design.replace("$fwrite(32'h80000002,", "$write(")));
        run("iverilog", &["-g2012", "-o", "all.vvp"], ("all.sv", &text), Some("all.vvp"))
    };
    let (expected, found) = (simulate(ours), simulate(theirs));
    assert!(expected.lines().count() >= CYCLES as usize, "{expected}");
    // Modules print in no fixed order within a cycle.
    let cycles = |text: &str| {
        let mut cycles =
            Vec::from_iter(text.split("cycle").map(|cycle| Vec::from_iter(cycle.lines().map(String::from))));
        cycles.iter_mut().for_each(|lines| lines.sort());
        cycles
    };
    for (expected, found) in cycles(&expected).iter().zip(cycles(&found)) {
        assert!(*expected == found, "{ours}\n{theirs}\nours:   {expected:?}\ntheirs: {found:?}");
    }
    assert_eq!(expected.len(), found.len());
}

fn bench(design: &str) -> String {
    let without_sources = design.split("\n// File ").next().unwrap();
    let header = without_sources.rsplit("\nmodule ").next().unwrap().trim_start_matches("module ");
    let top = header.split([' ', ';']).next().unwrap();
    let (mut text, mut names, mut drive, mut show) =
        (String::from("module bench;\n"), Vec::new(), String::new(), String::new());
    let mut other_clocks = String::new();
    for line in header.lines().take_while(|&line| line != ");") {
        let words = Vec::from_iter(line.split(" //").next().unwrap().trim_end_matches(',').split_whitespace());
        let [way @ ("input" | "output"), _, ref range @ .., name] = words[..] else { continue };
        let (kind, start) = if way == "input" { ("reg", " = 0") } else { ("wire", "") };
        writeln!(text, "{kind} {} {name}{start};", range.concat()).unwrap();
        names.push(name);
        match (way, name) {
            ("output", _) => writeln!(show, "$display(\"{name} %h\", {name});").unwrap(),
            (_, "clock") => {}
            // It changes while all else is steady, so that nothing races.
            _ if name.ends_with("_clock") => writeln!(other_clocks, "#1 {name} = $random;").unwrap(),
            (_, "reset") => drive.push_str("reset = step < 2 || $random % 32 == 0;\n"),
            _ => writeln!(drive, "{name} = pattern($random);").unwrap(),
        }
    }
    let clock = if names.contains(&"clock") { "" } else { "reg clock;" };
    format!(
        "{text}{clock} integer step;
        function [255:0] pattern(input [2:0] kind);
          pattern = kind == 0 ? 0 : kind == 1 ? ~256'd0 : kind == 2 ? $random & 7
            : {{$random, $random, $random, $random, $random, $random, $random, $random}};
        endfunction
        {top} dut({});
        initial for (step = 0; step < {CYCLES}; step = step + 1) begin
          #1 clock = 0; {drive} {other_clocks} #1 $display(\"cycle %0d\", step); {show} clock = 1;
        end
        endmodule\n",
        names.join(", ")
    )
}

fn from_zero(design: &str) -> String {
    let mut text = String::new();
    for line in design.lines() {
        let declared = line.trim_start().strip_prefix("reg ").and_then(|rest| rest.split_once(';'));
        let Some((declared, _)) = declared else {
            writeln!(text, "{line}").unwrap();
            continue;
        };
        match declared.rsplit_once("[0:").filter(|(_, last)| last.ends_with(']')) {
            Some((name, last)) => {
                let (name, last) = (name.split_whitespace().last().unwrap(), last.trim_end_matches(']'));
                writeln!(text, "{line}\ninitial for (integer at = 0; at <= {last}; at = at + 1) {name}[at] = 0;")
                    .unwrap();
            }
            None => writeln!(text, "reg {declared} = 0;").unwrap(),
        }
    }
    text
}
