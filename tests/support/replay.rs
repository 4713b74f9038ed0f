//! Gives a design's Verilog under Icarus and its VHDL under GHDL the same random inputs, and compares their outputs.

use std::fmt::Write;
use std::process::Command;

/// In cycles. Later resets are rare.
const FIRST_RESET: usize = 6;

struct Port<'a> {
    name: &'a str,
    is_input: bool,
    /// Without its range.
    ty: &'a str,
    width: usize,
}

/// Every output bit that the Verilog knows must be the same in the VHDL, and some must change.
#[track_caller]
pub fn agree(verilog: &str, vhdl: &str, cycles: usize) {
    if let Some(difference) = difference(verilog, vhdl, cycles) {
        panic!("{}\n{difference}", if vhdl.len() < 100_000 { vhdl } else { "" });
    }
}

/// The top is the last entity. Ports meet by their position, and clocks and resets are known by their names.
pub fn difference(verilog: &str, vhdl: &str, cycles: usize) -> Option<String> {
    let entity = vhdl.rsplit("\nentity ").next().unwrap().split("\nend entity;").next().unwrap();
    let (top, ports) = (entity.split(' ').next().unwrap(), Vec::from_iter(entity.lines().filter_map(port)));
    let (inputs, outputs): (Vec<_>, Vec<_>) = ports.iter().partition(|port| port.is_input);
    let trace = ("trace.txt", &*trace(&inputs, cycles));
    let verilog = [verilog, &verilog_bench(top, &ports, 4 * cycles)].concat();
    let (passed, expected) =
        shell(&[trace, ("all.v", &verilog)], "iverilog -g2005 -s bench all.v 2>/dev/null && vvp -n a.out");
    assert!(passed && expected.starts_with('>'), "{expected}");
    let (passed, found) = ghdl(&[vhdl, &vhdl_bench(top, &ports)].concat(), &[trace]);
    if !passed || found.lines().count() != expected.lines().count() {
        return Some(format!(
            "GHDL ends with:\n{}",
            &found[found.floor_char_boundary(found.len().saturating_sub(2000))..]
        ));
    }
    let mut seen = std::collections::HashSet::new();
    for (step, (expected, found)) in expected.lines().zip(found.lines()).enumerate().skip(4 * FIRST_RESET) {
        let (Some(values), Some(others)) = (expected.strip_prefix("> "), found.strip_prefix("> ")) else {
            if expected != found {
                return Some(format!("the VHDL prints `{found}`, not `{expected}`"));
            }
            continue;
        };
        for ((port, value), other) in outputs.iter().zip(values.split(' ')).zip(others.split(' ')) {
            if value.len() != other.len() || value.chars().zip(other.chars()).any(|(a, b)| a != 'x' && a != b) {
                return Some(format!("in line {step}, `{}` is {other}, not {value}", port.name));
            }
            seen.extend((!value.contains('x')).then_some((port.name, value)));
        }
    }
    assert!(seen.len() > outputs.len(), "too little happens in {top}");
    None
}

/// Whether the entity `bench` runs to its end, and all that GHDL and it print.
pub fn ghdl(vhdl: &str, files: &[(&str, &str)]) -> (bool, String) {
    let script = "ghdl -a --std=08 -Werror all.vhd && ghdl -r --std=08 bench --ieee-asserts=disable";
    shell(&[files, &[("all.vhd", vhdl)]].concat(), script)
}

pub fn shell(files: &[(&str, &str)], script: &str) -> (bool, String) {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    let output =
        Command::new("sh").args(["-c", &format!("exec 2>&1; {script}")]).current_dir(&folder).output().unwrap();
    (output.status.success(), String::from_utf8_lossy(&output.stdout).into_owned())
}

fn port(line: &str) -> Option<Port<'_>> {
    let [name, ":", mode @ ("in" | "out"), ty, ..] = Vec::from_iter(line.split_whitespace())[..] else { return None };
    let (ty, highest) = ty.trim_end_matches(';').split_once('(').unwrap_or(("std_logic", "0"));
    Some(Port { name, is_input: mode == "in", ty, width: highest.parse::<usize>().unwrap() + 1 })
}

/// A line for each step, with the bits of all inputs. Data and clocks take turns to change.
fn trace(inputs: &[&Port<'_>], cycles: usize) -> String {
    let (mut random, mut text) = (fastrand::Rng::with_seed(1), String::new());
    let mut values = Vec::from_iter(inputs.iter().map(|port| "0".repeat(port.width)));
    for step in 0..4 * cycles {
        let is_early = step < 4 * FIRST_RESET;
        for (Port { name, width, .. }, value) in inputs.iter().zip(&mut values) {
            let bit = |is_high: bool| u8::from(is_high).to_string();
            match (name.ends_with("clock"), step % 2 == 1) {
                (true, true) if is_early || *name == "clock" || random.bool() => *value = bit(value == "0"),
                (false, false) if name.contains("reset") => {
                    *value = bit((is_early || random.usize(..cycles) == 0) != name.ends_with("_n"));
                }
                (false, false) => {
                    // Corner values as often as not.
                    let (share, low) =
                        (random.choice([0, 8, 4, 4, 4, 1]).unwrap(), random.choice([*width, *width, 6]).unwrap());
                    *value = (0..*width).rev().map(|at| bit(at < low && random.u8(..8) < share)).collect();
                    if random.u8(..4) == 0 {
                        value.replace_range(..1, "1");
                    }
                }
                _ => {}
            }
        }
        writeln!(text, "{}", values.concat()).unwrap();
    }
    text
}

fn verilog_bench(top: &str, ports: &[Port<'_>], steps: usize) -> String {
    let names = |wanted: &dyn Fn(&Port<'_>) -> bool| {
        Vec::from_iter((0..ports.len()).filter(|&at| wanted(&ports[at])).map(|at| format!("p{at}")))
    };
    let (all, inputs, outputs) = (names(&|_| true), names(&|it| it.is_input), names(&|it| !it.is_input));
    let mut text = String::from("\nmodule bench;\n");
    for (name, port) in all.iter().zip(ports) {
        writeln!(text, "{} [{}:0] {name};", if port.is_input { "reg" } else { "wire" }, port.width - 1).unwrap();
    }
    let (width, format) = (ports.iter().map(|port| port.width).sum::<usize>(), " %b".repeat(outputs.len()));
    let [all, inputs, outputs] = [all, inputs, outputs].map(|names| names.join(", "));
    text + &format!(
        "{top} dut({all}); reg [{width}:0] trace [1:{steps}]; integer step;
        initial begin
          $readmemb(\"trace.txt\", trace);
          for (step = 1; step <= {steps}; step = step + 1) begin
            {{{inputs}}} = trace[step]; #10 $display(\">{format}\", {outputs});
          end
        end endmodule\n"
    )
}

fn vhdl_bench(top: &str, ports: &[Port<'_>]) -> String {
    let [mut signals, mut reads, mut shown] = [const { String::new() }; 3];
    for (at, Port { is_input, ty, width, .. }) in ports.iter().enumerate() {
        let ty = if *width == 1 { (*ty).to_owned() } else { format!("{ty}({} downto 0)", width - 1) };
        writeln!(signals, "signal p{at} : {ty}; ").unwrap();
        match is_input {
            true => {
                reads += &format!(
                    "p{at} <= {};\n",
                    if *width == 1 { "take(1)(1)".into() } else { format!("{}(take({width}))", ports[at].ty) }
                )
            }
            false => shown += &format!(" & \" \" & to_string(p{at})"),
        }
    }
    let all = Vec::from_iter((0..ports.len()).map(|at| format!("p{at}"))).join(", ");
    format!(
        "library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all; use std.textio.all;
        entity bench is end;
        architecture replay of bench is {signals} begin
          dut : entity work.{top} port map ({all});
          process
            file trace : text is \"trace.txt\";
            variable step : line;
            impure function take(count : positive) return std_logic_vector is
              variable bits : std_logic_vector(count downto 1);
            begin read(step, bits); return bits; end;
          begin
            while not endfile(trace) loop
              readline(trace, step); {reads} wait for 10 ns; write(output, \">\" {shown} & LF);
            end loop;
            wait;
          end process;
        end;\n"
    )
}
