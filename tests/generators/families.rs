//! One module whose parameters choose among variants.

use std::process::Command;

use hdl::Family;
use hdl::prelude::*;

use crate::support::{Shell, ghdl};
use crate::tools::{icarus, run};

#[module]
struct Scale<const N: usize> {
    offset: Input<UInt<N>>,
    a: Input<UInt<N>>,
    sum: Output<UInt<N>>,
    twice: Output<UInt<{ 2 * N }>>,
    /// It has no bits where `N` is 1.
    turn: Output<UInt<{ clog2(N) }>>,
    pulse: Output<Bool>,
}

#[hardware]
impl<const N: usize> Module for Scale<N> {
    fn build(&self) {
        parameter(self.offset, N - 1);
        self.sum.set(self.a + self.offset);
        self.twice.set(cat!(self.a, self.a));
        self.turn.set(N - 1);
        let timer = Counter::<3>::new();
        timer.enable.set(true);
        self.pulse.set(timer.wrap);
    }
}

fn scales() -> Family<1> {
    Family::new(["N"]).variant([8], Scale::<8>::new).variant([4], Scale::<4>::new).variant([1], Scale::<1>::new)
}

#[test]
fn the_variants_share_what_they_can_and_one_module_chooses() {
    let verilog = scales().verilog().unwrap();
    let (names, texts): (Vec<_>, Vec<_>) = verilog.units().unzip();
    assert_eq!(names, ["Counter_3", "Scale_N8", "Scale_N4", "Scale_N1", "Scale"]);
    insta::assert_snapshot!(texts[4]);
}

const BENCH: &str = "module bench;
  wire [7:0] sum8, twice4;
  wire [3:0] sum4;
  wire [2:0] turn8;
  wire [1:0] turn4;
  wire turn1;
  Scale eight(.a(8'd250), .sum(sum8), .turn(turn8));
  Scale #(.N(4), .OFFSET(2)) four(.a(4'd9), .sum(sum4), .twice(twice4), .turn(turn4));
  Scale #(.N(1)) one(.a(1'b1), .turn(turn1));
  initial #1 $display(\"%0d %0d %0d %h %0d %0d\", sum8, turn8, sum4, twice4, turn4, turn1);
endmodule
";

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn tools_choose_a_variant_and_stop_at_any_other_value() {
    let (text, folder) = (scales().verilog().unwrap(), tempfile::tempdir().unwrap());
    assert_eq!(icarus(&format!("{text}{BENCH}")), "1 7 11 99 3 0\n");
    std::fs::write(folder.path().join("all.v"), &text).unwrap();
    let commands = |n: u8| {
        [
            format!("iverilog -g2005 -s Scale -PScale.N={n} all.v"),
            format!("verilator --lint-only -Wall -Wno-DECLFILENAME --top-module Scale -GN={n} all.v"),
            format!("yosys -q -p 'read_verilog all.v; hierarchy -check -top Scale -chparam N {n}'"),
        ]
    };
    [8, 4, 1].into_iter().flat_map(commands).for_each(|command| _ = run(&folder, "sh", &["-c", &command]));
    for command in commands(5) {
        let output = Command::new("sh").args(["-c", &command]).current_dir(&folder).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success(), "{command}");
        assert!(errors.contains("Scale_exists_only_where_N_is_8_or_N_is_4_or_N_is_1"), "{errors}");
    }
}

#[test]
fn a_family_splits_into_files_with_a_list_for_each_public_module() {
    let (verilog, folder) = (scales().verilog().unwrap(), tempfile::tempdir().unwrap());
    verilog.write_split(folder.path().join("rtl")).unwrap();
    let read = |name: &str| std::fs::read_to_string(folder.path().join("rtl").join(name)).unwrap();
    verilog.units().for_each(|(name, text)| assert_eq!(read(&format!("{name}.sv")), text));
    assert_eq!(read("filelist.f"), "Counter_3.sv\nScale_N8.sv\nScale_N4.sv\nScale_N1.sv\nScale.sv\n");
    assert_eq!(read("filelist_Scale.f"), read("filelist.f"));
    assert_eq!(read("filelist_Scale_N4.f"), "Counter_3.sv\nScale_N4.sv\n");
    let error = verilog.write_split(folder.path().join("rtl/Scale.sv")).unwrap_err().to_string();
    assert!(error.contains("cannot write"), "{error}");
}

#[test]
fn an_entity_chooses_in_vhdl() {
    insta::assert_snapshot!(scales().vhdl().unwrap().units().next_back().unwrap().1);
}

#[test]
#[ignore = "needs ghdl"]
fn ghdl_chooses_a_variant_and_stops_at_any_other_value() {
    let signals = "signal sum8, twice4 : unsigned(7 downto 0); signal sum4 : unsigned(3 downto 0);
        signal turn8 : unsigned(2 downto 0); signal turn1, sum1 : unsigned(0 downto 0);";
    let body = "eight : entity work.Scale port map ('0', '0', a => 8d\"250\", sum => sum8, turn => turn8);
        four : entity work.Scale generic map (4, 8d\"2\") port map ('0', '0', x\"9\", sum4, twice4);
        one : entity work.Scale generic map (1) port map ('0', '0', a => \"1\", sum => sum1, turn => turn1);
        process begin
          wait for 1 ns;
          report to_hstring(sum8 & sum4 & twice4) & \" \" & to_string(turn8 & turn1 & sum1);
          wait;
        end process;";
    let vhdl = scales().vhdl().unwrap();
    let printed = ghdl(&vhdl, signals, body).unwrap();
    assert!(printed.contains("01B99 11101"), "{printed}");
    let other = "five : entity work.Scale generic map (5) port map ('0', '0', \"00000\");";
    let errors = ghdl(&vhdl, "", other).unwrap_err();
    assert!(
        errors.contains("Scale exists only where N is 8 or N is 4 or N is 1") && errors.contains("elaboration"),
        "{errors}"
    );
}

#[test]
fn several_parameters_choose_together() {
    let family = Family::new(["WIDTH", "DEPTH"]).variant([8, 4], Queue::<UInt<8>, 4>::new);
    let verilog =
        family.variant([16, 4], Queue::<UInt<16>, 4>::new).variant([8, 9], Queue::<UInt<8>, 9>::new).verilog();
    let verilog = verilog.unwrap();
    for expected in
        ["[WIDTH-1:0] enq_bits", "[(WIDTH == 8 && DEPTH == 9 ? 3 : 2):0] count", "if (WIDTH == 16 && DEPTH == 4)"]
    {
        assert!(verilog.contains(expected), "{expected}\n{verilog}");
    }
}

#[module]
struct Backwards {
    y: Input<UInt<4>>,
}

impl Module for Backwards {
    fn build(&self) {}
}

#[test]
fn variants_may_be_alike() {
    let family = Family::new(["N"]).variant([1], Backwards::new).variant([2], Backwards::new);
    let verilog = family.verilog().unwrap();
    assert_eq!(Vec::from_iter(verilog.units().map(|it| it.0)), ["Backwards_N1", "Backwards_N2", "Backwards"]);
}

#[test]
fn a_family_that_cannot_be_written_is_refused() {
    let one = |name| Family::new([name]).variant([1], || Shell::new(|_| ()));
    for (family, expected) in [
        (Family::new(["N"]), "needs a parameter and a variant"),
        (one("2x"), "cannot be the name of a parameter"),
        (one("wire"), "`wire` cannot be a name"),
        (one("a"), "both a parameter of the family and a port"),
        (one("N").variant([1], Backwards::new), "two variants have the values [1]"),
        (one("N").variant([1 << 31], Backwards::new), "too large for a parameter"),
        (one("N").variant([2], Backwards::new), "`y` is not the same kind of port"),
        (one("N").variant([2], || Shell::new(|shell| shell.y.set(16))), "in this variant"),
    ] {
        let report = family.verilog().unwrap_err().to_string();
        assert!(report.contains(expected), "{expected}\n{report}");
    }
}
