//! Holds SystemVerilog to slang and Verilator, and to the Verilog of the same design.

use std::collections::{HashMap, VecDeque};
use std::fmt::Write;
use std::process::Command;

/// A design in both languages, without locators. The last module of each is the top.
pub struct Pair {
    pub verilog: String,
    pub system: String,
}

const SLANG: &str = "import sys, pyslang
it = pyslang.driver.Driver()
it.addStandardArgs()
sys.exit(not (it.parseCommandLine(' '.join(sys.argv)) and it.processOptions() and it.parseAllSources()
              and it.runFullCompilation()))";

fn run(text: &str, script: &str) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("design.sv"), text).unwrap();
    let output = Command::new("sh").args(["-ec", script]).env("SLANG", SLANG).current_dir(&folder).output().unwrap();
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    if output.status.success() { Ok(printed) } else { Err(printed) }
}

/// Neither tool has a warning, but for Verilator's `waivers`.
#[track_caller]
pub fn lint(text: &str, waivers: &str) {
    let script = format!(
        "verilator --lint-only --assert -Wall -Wno-DECLFILENAME -Wno-UNUSEDSIGNAL {waivers} design.sv
         \"${{COCOTB_PYTHON:-python3}}\" -c \"$SLANG\" -Wextra -Werror design.sv"
    );
    run(text, &script).unwrap_or_else(|complaints| panic!("{text}\n{complaints}"));
}

/// Both checks, for one design.
#[allow(dead_code, reason = "not every test that shares this file has a single design")]
#[track_caller]
pub fn agree(verilog: &str, system: &str, cycles: u32) {
    let [verilog, system] = [verilog, system]
        .map(|text| text.lines().flat_map(|line| [line.split(" // @[").next().unwrap(), "\n"]).collect::<String>());
    lint(&system, "");
    assert_eq!(differences(&[Pair { verilog, system }], cycles), [""; 0]);
}

/// What a text prints whose top is `bench`. It is an error if the run fails.
pub fn simulate(text: &str, flags: &str) -> Result<String, String> {
    let script = format!(
        "verilator --binary -Wno-fatal -Wno-lint -Wno-style -Wno-ENUMVALUE --x-assign 0 --x-initial 0 --top-module bench {flags} \
         -MAKEFLAGS '-s OPT_FAST=-O0 OPT_GLOBAL=-O0' design.sv >log 2>&1 || {{ cat log; exit 1; }}
         obj_dir/Vbench"
    );
    run(text, &script)
}

/// Runs both texts of each pair side by side, under the same random inputs. Returns a line for each pair in which
/// an output differs.
#[track_caller]
pub fn differences(pairs: &[Pair], cycles: u32) -> Vec<String> {
    let (mut text, mut bench) = (String::new(), String::from("module bench;\n"));
    for (number, pair) in pairs.iter().enumerate() {
        let (verilog, system) =
            (renamed(&pair.verilog, &format!("v{number}_")), renamed(&pair.system, &format!("s{number}_")));
        text.extend([&*verilog, &system, &comparison(number, &verilog, &system)]);
        writeln!(bench, "pair{number} p{number} ();").unwrap();
    }
    write!(text, "{bench}initial #{} $finish;\nendmodule\n", 8 * cycles).unwrap();
    let printed = simulate(&text, "-DSYNTHESIS").unwrap_or_else(|complaints| panic!("{complaints}"));
    let verdicts = Vec::from_iter(printed.lines().filter(|line| line.starts_with("pair ")));
    assert_eq!(verdicts.len(), pairs.len(), "{printed}");
    verdicts.into_iter().filter(|line| !line.ends_with("agrees")).map(String::from).collect()
}

/// Puts `prefix` before the name of each module and package.
fn renamed(text: &str, prefix: &str) -> String {
    let word = |text: &str| text.split([' ', ';', '(']).next().unwrap().to_owned();
    let defined = Vec::from_iter(text.lines().filter_map(|line| Some(word(line.strip_prefix("module ")?))));
    let lines = text.lines().map(|line| match line.split_once(' ') {
        Some((keyword @ ("module" | "package"), rest)) => format!("{keyword} {prefix}{rest}\n"),
        Some(("", rest)) if defined.contains(&word(rest.trim_start())) => format!("  {prefix}{}\n", rest.trim_start()),
        _ => format!("{line}\n"),
    });
    String::from_iter(lines).replace(" import ", &format!(" import {prefix}"))
}

/// The type and the name in `logic [3:0] name;`.
fn declared(line: &str) -> (&str, &str) {
    let (ty, name) = line.trim().trim_end_matches([',', ';']).rsplit_once(' ').unwrap();
    (ty.trim(), name)
}

/// The name of the top, and whether each port is an input, its type and its name.
fn top(text: &str) -> (&str, Vec<(bool, &str, &str)>) {
    let modules = text.split("\n// File ").next().unwrap();
    let header = modules.rsplit_once("\nmodule ").map_or_else(|| &modules["module ".len()..], |it| it.1);
    let ports =
        header.lines().filter(|line| line.starts_with("  input ") || line.starts_with("  output ")).map(|line| {
            let (ty, name) = declared(&line["  output".len()..]);
            (line.starts_with("  input"), ty, name)
        });
    (header.split([' ', ';']).next().unwrap(), ports.collect())
}

/// The type and name of each field of each struct. An enum has one field, without a name.
struct Types<'a>(HashMap<&'a str, Vec<(&'a str, &'a str)>>);

impl<'a> Types<'a> {
    fn of(text: &'a str) -> Self {
        let types = text.split("\n  typedef ").skip(1).filter_map(|rest| {
            let (body, rest) = rest.split_once("\n  } ")?;
            let fields = match body.strip_prefix("enum ") {
                Some(base) => vec![(base.split(" {").next()?, "")],
                None => body.lines().skip(1).filter(|line| !line.trim().starts_with("//")).map(declared).collect(),
            };
            Some((rest.split(';').next()?, fields))
        });
        Self(types.collect())
    }

    /// The type of each, and the step to it.
    fn members(&self, ty: &str) -> Vec<(String, String)> {
        let Some((element, ranges)) = ty.split_once('[') else {
            let fields = self.0.get(ty.trim()).into_iter().flatten();
            return fields
                .map(|(ty, name)| (ty.to_string(), if name.is_empty() { "".into() } else { format!(".{name}") }))
                .collect();
        };
        let (range, inner) = ranges.split_once(']').unwrap();
        let (high, low) = range.split_once(':').unwrap();
        (low.parse::<u32>().unwrap()..=high.parse().unwrap())
            .map(|at| (format!("{element}{inner}"), format!("[{at}]")))
            .collect()
    }

    fn width(&self, ty: &str) -> usize {
        self.members(ty).iter().map(|(ty, _)| self.width(ty)).sum::<usize>().max(1)
    }

    /// Deals the members of a port out to the flat ports, which have the same order.
    fn deal(
        &self,
        ty: &str,
        path: String,
        flat: &mut VecDeque<(&'a str, usize)>,
        paths: &mut HashMap<&'a str, String>,
    ) {
        match flat.pop_front_if(|next| next.1 == self.width(ty)) {
            Some((name, _)) => drop(paths.insert(name, path)),
            None => self.members(ty).iter().for_each(|(ty, step)| self.deal(ty, format!("{path}{step}"), flat, paths)),
        }
    }
}

fn comparison(number: usize, verilog: &str, system: &str) -> String {
    let ((flat_top, flat), (typed_top, typed), types) = (top(verilog), top(system), Types::of(system));
    let package = system.strip_prefix("package ").map(|rest| format!("import {}::*;", rest.split(';').next().unwrap()));
    let (mut text, mut paths) = (format!("module pair{number}; {}\n", package.unwrap_or_default()), HashMap::new());
    let width = |ty: &str| types.width(&ty.replace("wire", "logic").replace("reg", "logic"));
    // A struct may have the name of another's leaf.
    let is_plain = |name: &str| {
        let [flat, typed] = [&flat, &typed].map(|ports| ports.iter().find(|port| port.2 == name));
        flat.zip(typed).is_some_and(|(flat, typed)| flat.0 == typed.0 && width(flat.1) == width(typed.1))
    };
    let mut waiting = [false, true].map(|inputs| {
        let leaves = flat.iter().filter(|port| port.0 == inputs && !is_plain(port.2));
        VecDeque::from_iter(leaves.map(|port| (port.2, width(port.1))))
    });
    for &(is_input, ty, name) in &typed {
        writeln!(text, "{ty} s_{name};").unwrap();
        if is_plain(name) {
            paths.insert(name, format!("s_{name}"));
        } else {
            types.deal(ty, format!("s_{name}"), &mut waiting[usize::from(is_input)], &mut paths);
        }
    }
    let (mut data, mut clocks, mut checks) = (String::new(), String::new(), String::new());
    for &(is_input, ty, name) in &flat {
        let (range, words) = (format!("[{}:0]", width(ty) - 1), width(ty).div_ceil(32));
        let path = paths.get(name).unwrap_or_else(|| panic!("{system}\nno port has `{name}`"));
        writeln!(text, "logic {range} v_{name}, next_{name};").unwrap();
        let random = format!("{{{}}}", vec!["$urandom"; words].join(", "));
        let (script, value) = match name {
            _ if !is_input => {
                writeln!(checks, "if (verdict == \"agrees\" && v_{name} !== {path}) verdict = \"differs in {name}\";")
                    .unwrap();
                continue;
            }
            "clock" => (&mut clocks, format!("!v_{name}")),
            _ if name.contains("clock") => (&mut clocks, random),
            _ if name.contains("reset") => (&mut data, "step % 30_000 < 8 || step % 30_000 / 4 == 50".into()),
            // Small numbers meet more comparisons.
            _ => (&mut data, format!("step % 6 < 2 ? {random} & 3 : {random}")),
        };
        writeln!(script, "next_{name} = {value}; v_{name} <= next_{name}; {path} <= next_{name};").unwrap();
    }
    for (module, ports, side) in [(flat_top, &flat, 'v'), (typed_top, &typed, 's')] {
        let pins = Vec::from_iter(ports.iter().map(|(_, _, name)| format!(".{name}({side}_{name})")));
        writeln!(text, "{module} {side} ({});", pins.join(",\n")).unwrap();
    }
    // Verilator 5.006 misses a change to part of a variable in a process that has delays.
    format!(
        "{text}string verdict = \"agrees\";\nint step = 0;\nlogic tick = 0, edges = 0;\nalways #1 tick = !tick;
         always @(posedge tick) begin {checks} edges <= !edges;
         if (edges) begin {clocks} step <= step + 1; end else begin {data} end end
         final $display(\"pair {number} %s\", verdict);\nendmodule\n"
    )
}
