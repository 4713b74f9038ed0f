use std::process::Command;

use hdl::prelude::*;

use crate::designs::*;

#[module]
struct Chatty;

#[hardware]
impl Module for Chatty {
    fn build(&self) {
        let count: UInt<9> = reg(255);
        count.set(count + 1);
        let (label, limit) = ("100%", 257);
        let sample = Sample { mode: Enum::unpack(count.bits(1, 0)), level: -(count as SInt<70>) << 60 };
        hw_print!("{label} {{{count}}} {count:5}|{count:x} {count:#06x} {count:#b} {:012b} \\ \"é\"\t", count);
        hw_println!(
            "{sample} {pair:?} {:x} {mode:8}|{}%",
            [count, !count],
            count > 255,
            pair = (count[0], d!("0'0")),
            mode = sample.mode
        );
        if count == limit {
            hw_println!("{limit:#x} {:4}", -(count as SInt<4>));
            hw_stop!();
        }
    }
}

const CHAT: &str = "\
100% {255}   255|ff 0x00ff 0b11111111 000011111111 \\ \"é\"\t\
Sample { mode: ?, level: -293994983674745978880 } (1, 0) [ff, 100] ?       |0%
100% {256}   256|100 0x0100 0b100000000 000100000000 \\ \"é\"\t\
Sample { mode: Idle, level: -295147905179352825856 } (0, 0) [100, ff] Idle    |1%
100% {257}   257|101 0x0101 0b100000001 000100000001 \\ \"é\"\t\
Sample { mode: ?, level: -296300826683959672832 } (1, 0) [101, fe] ?       |1%
0x101   -1
";

#[test]
fn printing_follows_rusts_syntax_and_is_quiet_in_reset() {
    let (mut sim, _) = Simulator::new(Chatty::new).unwrap();
    sim.reset();
    sim.step(100);
    assert_eq!((sim.printed(), sim.exit_code(), sim.cycle()), (CHAT, Some(0), 7));
    assert!(failure(|| sim.step(1)).contains("the design has stopped, in cycle 6"));
}

#[test]
#[ignore = "needs iverilog and verilator"]
fn the_verilog_prints_the_same() {
    let folder = tempfile::tempdir().unwrap();
    let bench = "module bench; reg clock = 0, reset = 1; Chatty dut(clock, reset);
        always #5 clock = !clock; initial #20 reset = 0; endmodule";
    std::fs::write(folder.path().join("all.v"), format!("{}{bench}\n", hdl::verilog(Chatty::new).unwrap())).unwrap();
    let verilator =
        "verilator --binary --top-module bench -MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0' all.v >&2 && obj_dir/Vbench";
    for script in ["iverilog -g2005 all.v && vvp -n a.out", verilator] {
        let output = Command::new("sh").args(["-c", script]).current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let text = String::from_utf8(output.stdout).unwrap();
        assert_eq!(String::from_iter(text.split_inclusive('\n').filter(|line| !line.contains("$finish"))), CHAT);
    }
}

#[module]
struct Watchdog {
    level: Input<UInt<4>>,
}

#[hardware]
impl Module for Watchdog {
    fn build(&self) {
        hw_assume!(self.level != 15);
        hw_cover!(self.level == 2, "two");
        hw_cover!(self.level[3]);
        if self.level[0] {
            hw_assert!(self.level < 8, "level is {}", self.level);
        }
        if self.level == 4 {
            hw_stop!(3);
        }
    }
}

#[module]
struct Kennel {
    level: Input<UInt<4>>,
}

#[hardware]
impl Module for Kennel {
    fn build(&self) {
        let dog = Watchdog::new();
        dog.level.set(self.level);
    }
}

fn watch(levels: &[u8]) -> Simulator {
    let (mut sim, dut) = Simulator::new(Kennel::new).unwrap();
    sim.poke(dut.level, 15);
    sim.reset_for(1);
    for &level in levels {
        sim.poke(dut.level, level);
        sim.step(1);
    }
    sim
}

#[test]
fn a_failure_gives_its_message_line_instance_and_cycle() {
    insta::assert_snapshot!([&[8, 9][..], &[15], &[4]].map(|levels| failure(|| _ = watch(levels))).concat());
}

#[test]
fn covers_count_their_cycles() {
    let covers = watch(&[2, 2, 3, 2]).coverage();
    let found = Vec::from_iter(covers.iter().map(|cover| (&*cover.instance, &*cover.label, cover.count)));
    assert_eq!(found, [("Kennel.dog", "two", 3), ("Kennel.dog", "self.level[3]", 0)]);
}
