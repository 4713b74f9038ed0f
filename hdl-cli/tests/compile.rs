//! `hdl compile`, as a user runs it.

use std::fs;
use std::io::Write;
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

const DESIGN: &str = "\
FIRRTL version 4.0.0
circuit Top :
  extmodule Pad :
    input value : UInt<8>
  module Delay :
    input clock : Clock
    input io : { data : UInt<8>, flip last : UInt<8> }
    reg held : UInt<8>, clock @[Delay.scala 3:7]
    connect held, io.data
    connect io.last, held
  public module Top :
    input clock : Clock
    input data : UInt<8>
    output last : UInt<8>
    node unused = not(data)
    inst delay of Delay
    inst pad of Pad
    connect pad.value, data
    connect delay.clock, clock
    connect delay.io.data, UInt<8>(0)
    when orr(data) :
      connect delay.io.data, data
    connect last, delay.io.last
";

struct Folder(TempDir);

struct Outcome {
    code: i32,
    out: String,
    errors: String,
}

impl Folder {
    fn new(design: &str) -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("in.fir", design);
        folder
    }

    fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn list(&self, name: &str) -> Vec<String> {
        let entries = fs::read_dir(self.0.path().join(name)).unwrap();
        let mut names = Vec::from_iter(entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()));
        names.sort();
        names
    }

    fn start(&self, arguments: &str) -> Child {
        let mut command = Command::new(env!("CARGO_BIN_EXE_hdl"));
        command.arg("compile").args(arguments.split_whitespace()).current_dir(&self.0).env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    fn run(&self, arguments: &str) -> Outcome {
        finish(self.start(arguments))
    }

    /// The output of a run that succeeds without a warning.
    fn compile(&self, arguments: &str) -> String {
        let Outcome { code, out, errors } = self.run(arguments);
        assert_eq!((code, &*errors), (0, ""));
        out
    }

    /// The report of a run that fails with this code, and writes nothing.
    fn refusal(&self, arguments: &str, expected: i32) -> String {
        let Outcome { code, out, errors } = self.run(arguments);
        assert_eq!((code, &*out), (expected, ""), "{errors}");
        errors
    }
}

fn finish(child: Child) -> Outcome {
    let output = child.wait_with_output().unwrap();
    let [out, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Outcome { code: output.status.code().unwrap(), out, errors }
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no `{part}` in\n{text}"));
}

#[test]
fn files_and_pipes_give_the_same_verilog() {
    let folder = Folder::new(DESIGN);
    let verilog = folder.compile("in.fir");
    assert_has(&verilog, &["module Top (", "reg [7:0] held; // @[Delay.scala:3:7]"]);
    assert_eq!(folder.compile("in.fir -o new/out.v"), "");
    assert_eq!(folder.read("new/out.v"), verilog);
    let mut piped = folder.start("- -o -");
    piped.stdin.take().unwrap().write_all(DESIGN.as_bytes()).unwrap();
    assert_eq!(finish(piped).out, verilog);
    assert!(!folder.compile("in.fir --no-locators").contains("@["));
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let mut child = Folder::new("").start("-");
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(DESIGN.as_bytes()).unwrap();
    let Outcome { code, errors, .. } = finish(child);
    assert_eq!((code, &*errors), (0, ""));
}

#[test]
fn a_picture_is_of_the_design_as_written() {
    let folder = Folder::new(DESIGN);
    assert_has(&folder.compile("in.fir -X dot"), &["<b>Delay</b>", "8 bits of registers", "dashed, label=<<b>Pad"]);
    assert_has(&folder.compile("in.fir -X dot --module Top"), &["label=<unused", "to io.data", "io.last"]);
    assert_has(&folder.refusal("in.fir -X dot --module Pad", 1), &["`Pad` has no logic to draw"]);
    assert_has(&folder.refusal("in.fir -X dot --split out", 2), &["'--split' needs"]);
    let pad = "    input pin : Analog<1>\n";
    let design = DESIGN.replace("    input value", &format!("{pad}    input value"));
    folder.write("pads.fir", design.replace("    node", &format!("{pad}    node")) + "    attach(pin, pad.pin)\n");
    assert_has(&folder.compile("pads.fir -X dot --module Top"), &["[dir=none, style=dashed, label=<"]);
}

#[test]
fn each_form_is_lower_than_the_last_and_compiles() {
    let folder = Folder::new(DESIGN);
    let [high, middle, low] = ["high", "middle", "low"].map(|form| folder.compile(&format!("in.fir -X {form}")));
    assert_has(&high, &["when orr(data) :", "io : { data"]);
    assert!(!middle.contains("when") && middle.contains("input io_data") && middle.contains("unused"), "{middle}");
    assert!(!low.contains("unused"), "{low}");
    for text in [high, middle, low] {
        folder.write("again.fir", text);
        assert_has(&folder.compile("again.fir"), &["held <= io_data;"]);
    }
    assert_has(&folder.compile("in.fir -O0"), &["wire [7:0] unused = ~data;"]);
}

#[test]
fn split_system_verilog_lists_its_package_first() {
    let folder = Folder::new(
        "FIRRTL version 4.0.0
circuit Top :
  public module Top :
    output io : { flip data : UInt<8>, flip last : UInt<1>, held : UInt<8> }
    connect io.held, xor(io.data, io.last)
",
    );
    folder.compile("in.fir -X sv --split out");
    assert_eq!(folder.read("out/filelist.f"), "Top_pkg.sv\nTop.sv\n");
    let units = ["Top_pkg", "Top"].map(|unit| folder.read(&format!("out/{unit}.sv")));
    assert_has(&units[1], &["input  Top_io_rev_t io_i,", "assign io_o.held = io_i.data ^ {7'd0, io_i.last};"]);
    assert_eq!(folder.compile("in.fir -X sv"), units.join("\n"));
}

#[test]
fn split_vhdl_lists_its_package_first_and_only_vhdl() {
    let folder = Folder::new(&DESIGN.replace("pad.value, data", "pad.value, div(data, last)"));
    let source = |name| {
        format!(
            r#"{{"class": "firrtl.transforms.BlackBoxInlineAnno", "target": "~Top|Pad", "name": "{name}", "text": "-"}}"#
        )
    };
    folder.write("notes.json", format!("[{}, {}]", source("pad.v"), source("pad.vhd")));
    folder.compile("in.fir --annotation-file notes.json -X vhdl --split out");
    assert_eq!(folder.read("out/filelist.f"), "pad.vhd\nTop_pkg.vhd\nDelay.vhd\nTop.vhd\n");
    assert_eq!(folder.read("out/filelist_Top.f"), "Top_pkg.vhd\nDelay.vhd\nTop.vhd\n");
    assert_eq!(folder.read("out/pad.v"), "-");
    let units = ["Top_pkg", "Delay", "Top"].map(|unit| folder.read(&format!("out/{unit}.vhd")));
    assert_has(&units[1], &["held : unsigned(7 downto 0); -- @[Delay.scala:3:7]"]);
    assert_eq!(
        folder.compile("in.fir --annotation-file notes.json -X vhdl"),
        units.join("\n") + "\n-- File pad.vhd\n-\n"
    );
}

#[test]
fn a_split_has_a_file_for_each_module_and_source() {
    let folder = Folder::new(DESIGN);
    let source =
        r#"[{"class": "firrtl.transforms.BlackBoxInlineAnno", "target": "~Top|Pad", "name": "pad.v", "text": "// é"}]"#;
    let utf16 = "\u{feff}".encode_utf16().chain(source.encode_utf16()).flat_map(u16::to_le_bytes);
    folder.write("notes.json", Vec::from_iter(utf16));
    folder.compile("in.fir --annotation-file notes.json --split out");
    assert_eq!(folder.list("out"), ["Delay.sv", "Top.sv", "filelist.f", "filelist_Top.f", "pad.v"]);
    assert_eq!(folder.read("out/filelist.f"), "pad.v\nDelay.sv\nTop.sv\n");
    assert_eq!(folder.read("out/filelist_Top.f"), "Delay.sv\nTop.sv\n");
    let joined = format!("{}\n{}\n// File pad.v\n// é\n", folder.read("out/Delay.sv"), folder.read("out/Top.sv"));
    assert_eq!(folder.compile("in.fir --annotation-file notes.json"), joined);

    folder.write("notes.json", source.replace("pad.v", "../pad.v"));
    assert_has(&folder.refusal("in.fir --annotation-file notes.json --split out", 1), &["../pad.v", "notes.json:1:"]);
    assert_eq!(folder.list("."), ["in.fir", "notes.json", "out"]);
}

#[test]
fn a_failed_run_leaves_the_old_files() {
    let folder = Folder::new(&DESIGN.replace("    connect last, delay.io.last\n", ""));
    folder.write("out.v", "old");
    assert_has(&folder.refusal("in.fir -o out.v", 1), &["`last`", "in.fir:14:", "output last : UInt<8>"]);
    assert_eq!(folder.read("out.v"), "old");

    folder.write("in.fir", DESIGN);
    fs::create_dir_all(folder.0.path().join("out/Top.sv")).unwrap();
    folder.write("out/Delay.sv", "old");
    assert_has(&folder.refusal("in.fir --split out", 1), &["cannot write", "Top.sv"]);
    assert_eq!((folder.list("out").len(), &*folder.read("out/Delay.sv")), (2, "old"));
}

#[test]
#[cfg(unix)]
fn only_a_link_that_the_user_names_is_followed() {
    let folder = Folder::new(DESIGN);
    folder.write("real.v", "old");
    fs::create_dir(folder.0.path().join("out")).unwrap();
    std::os::unix::fs::symlink("../real.v", folder.0.path().join("out/Top.sv")).unwrap();
    std::os::unix::fs::symlink("real.v", folder.0.path().join("link.v")).unwrap();
    folder.compile("in.fir --split out");
    assert_eq!(folder.read("real.v"), "old");
    folder.compile("in.fir -o link.v");
    assert_has(&folder.read("real.v"), &["module Top"]);
}

#[test]
fn bad_usage_exits_with_2_and_an_unreadable_file_with_1() {
    let folder = Folder::new(DESIGN);
    for arguments in [
        "",
        "in.fir -X vhd",
        "in.fir -O2",
        "in.fir -o a --split b",
        "in.fir -X low --split b",
        "in.fir --sram-list a",
        "in.fir -X btor2 --sram-bits 8",
    ] {
        assert_has(&folder.refusal(arguments, 2), &["error:", "--help"]);
    }
    folder.write("latin.json", b"[\n\"\xe9\"]");
    assert_has(&folder.refusal("in.fir --annotation-file latin.json", 1), &["line 2 of `latin.json` is neither"]);
    assert_has(&folder.refusal("none.fir", 1), &["cannot read `none.fir`"]);
    assert_has(&folder.refusal("in.fir --annotation-file none.json", 1), &["cannot read `none.json`"]);
}

#[test]
fn an_unknown_annotation_is_a_warning_without_colour_in_a_pipe() {
    let folder = Folder::new(DESIGN);
    folder.write("notes.json", r#"[{"class": "my.Note", "target": "~Top|Top>data"}]"#);
    let Outcome { code, errors, .. } = folder.run("in.fir --annotation-file notes.json");
    assert!(
        code == 0 && errors.starts_with("warning: ") && errors.contains("my.Note") && !errors.contains('\x1b'),
        "{errors}"
    );
}

#[test]
fn ports_are_named_as_firtool_names_them() {
    let folder = Folder::new(
        "\
FIRRTL version 4.0.0
circuit Top :
  public module Top :
    input a : { b : UInt<1>[2], b_0 : UInt<2>, b_1 : UInt<3> }
    input a_b : UInt<4>[2]
    input a_b_0 : UInt<5>
    input repeat : UInt<1>
    input repeat_0 : UInt<1>
    input empty : { bit : UInt<0> }
    input empty_bit : UInt<1>
    input `1st` : UInt<1>
    input Top : UInt<1>
",
    );
    let verilog = folder.compile("in.fir");
    let ports = verilog.lines().filter(|line| line.contains("input")).filter_map(|line| line.rsplit(' ').next());
    let expected = "a_b_0,a_b_1,a_b_0_0,a_b_1_0,a_b_0_1,a_b_1_1,a_b_0_2,repeat_0,repeat_0_0,empty_bit,_1st,Top";
    assert_eq!(String::from_iter(ports), expected);
}

#[test]
fn large_memories_become_listed_srams() {
    let folder = Folder::new(
        "\
circuit Top :
  module Top :
    input clock : Clock
    input address : UInt<6>
    input data : UInt<8>
    output word : UInt<8>
    smem words : UInt<8>[64]
    write mport written = words[address], clock
    written <= data
    read mport found = words[not(address)], clock
    word <= found
",
    );
    assert!(!folder.compile("in.fir --sram-bits 512 --sram-list srams.conf").contains("[0:63]"));
    assert_has(&folder.read("srams.conf"), &["depth 64 width 8 ports write,read\n"]);
    assert_has(&folder.compile("in.fir --sram-bits 513"), &["[0:63]"]);
}

#[test]
fn the_passes_can_be_listed_drawn_and_timed() {
    let folder = Folder::new(DESIGN);
    let passes = folder.compile("--passes list");
    assert!(passes.contains("simplify\n") && !folder.compile("--passes list -O0").contains("simplify"));
    assert!(folder.compile("--passes dot").starts_with("digraph"));
    let steps = Vec::from_iter(passes.lines().chain(["read", "write", "total"]));
    assert_has(&folder.run("in.fir --timings").errors, &steps);
}
