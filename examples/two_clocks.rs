//! Two clock domains, with a queue between them, a payload enum, and an external module.

use hdl::crossing::Crossing;
use hdl::prelude::*;

/// What the host asks of the engine.
#[bundle]
enum Command {
    Clear,
    Add(UInt<16>),
    Mix { mask: UInt<8>, shift: UInt<3> },
}

/// A vendor's rotator.
#[module]
struct Rotate {
    word: Input<UInt<16>>,
    rotated: Output<UInt<16>>,
}

const ROTATE: &str = "module rotate #(parameter BY = 1) (input [15:0] word, output [15:0] rotated);
  assign rotated = word << BY | word >> (16 - BY);
endmodule
";

impl Module for Rotate {
    fn build(&self) {
        external("rotate").parameter("BY", 3).source("rotate.v", ROTATE);
    }
}

/// Queues the host's commands, and carries them out on a clock of its own.
#[module]
struct TwoClocks {
    engine_clock: Input<Clock>,
    engine_reset_n: Input<Reset>,
    commands: Input<Decoupled<Enum<Command>>>,
    /// In the engine's domain.
    total: Output<UInt<16>>,
}

#[hardware]
impl Module for TwoClocks {
    fn build(&self) {
        let engine = Domain::new(self.engine_clock).reset(self.engine_reset_n).asynchronous().active_low();
        let commands = Crossing::new(Domain::current(), engine).queue(self.commands, 8);

        engine.set_default();
        commands.ready.set(true);
        let total: UInt<16> = reg(0);
        let rotator = Rotate::new();
        rotator.word.set(total);
        if commands.valid {
            total.set(match commands.bits {
                Command::Clear => 0,
                Command::Add(amount) => total + amount,
                Command::Mix { mask, shift } => rotator.rotated ^ (mask as UInt<16>) << shift,
            });
        }
        self.total.set(total);
    }
}

fn main() -> hdl::Result<()> {
    print!("{}", hdl::verilog(TwoClocks::new)?);
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::fmt::Write;
    use std::process::Command as Process;

    use super::*;

    /// One cycle of the host: what it offers, and then `ready` and `total` before its edge.
    struct Cycle {
        command: Option<u64>,
        seen: (bool, u64),
    }

    /// Offers 200 random commands, and checks the last total against a model.
    fn simulate(engine_period: u32) -> Vec<Cycle> {
        let options = SimOptions::default().model("rotate", |pins| {
            let by = pins.parameter("BY").unwrap().parse().unwrap();
            pins.set("rotated", (pins.get("word").to_u64() as u16).rotate_left(by));
        });
        let (mut sim, dut) = Simulator::with_options(TwoClocks::new, &options).unwrap();
        sim.set_period(dut.engine_clock, engine_period);
        sim.reset_for(1);
        let (mut random, mut total, mut taken, mut cycles) = (fastrand::Rng::with_seed(1), 0u16, 0, Vec::new());
        while cycles.len() < 1000 {
            let (amount, mask, shift) = (random.u16(..), random.u8(..), random.u8(..8));
            let (command, next) = match random.u8(..20) {
                0 => (Command::Clear, 0),
                1..10 => (Command::Add(amount.into()), total.wrapping_add(amount)),
                _ => (
                    Command::Mix { mask: mask.into(), shift: shift.into() },
                    total.rotate_left(3) ^ u16::from(mask) << shift,
                ),
            };
            let offers = taken < 200 && random.u8(..4) > 0;
            sim.poke((dut.commands.valid, dut.commands.bits), (offers, command));
            let seen = (sim.peek(dut.commands.ready).to_bool(), sim.peek(dut.total).to_u64());
            cycles.push(Cycle { command: offers.then(|| Enum::from(command).pack().to_u64()), seen });
            if offers && seen.0 {
                (total, taken) = (next, taken + 1);
            }
            sim.step(1);
        }
        assert_eq!(taken, 200);
        sim.expect(dut.total, total);
        cycles
    }

    #[test]
    fn no_command_is_lost_whichever_clock_is_faster() {
        assert!(simulate(6).iter().all(|cycle| cycle.seen.0));
        assert!(simulate(18).iter().any(|cycle| !cycle.seen.0));
    }

    #[test]
    #[ignore = "needs verilator"]
    fn verilator_gives_the_same_outputs() {
        let mut text = hdl::verilog(TwoClocks::new).unwrap().to_string();
        text += "module bench;
            reg clock = 0, reset = 0, engine_clock = 0, valid = 0; reg [17:0] command = 0;
            wire ready; wire [15:0] total;
            TwoClocks dut(clock, reset, engine_clock, !reset, valid, ready, command[17:16], command[15:0], total);
            always #50 clock = !clock;
            always #90 engine_clock = !engine_clock;
            initial begin #1 reset = 1; #100 reset = 0;\n";
        let mut expected = String::new();
        for Cycle { command, seen: (ready, total) } in simulate(18) {
            let (valid, command) = (u8::from(command.is_some()), command.unwrap_or(0));
            writeln!(text, "valid = {valid}; command = {command}; #1 $display(\"%b %0d\", ready, total); #99;")
                .unwrap();
            writeln!(expected, "{} {total}", u8::from(ready)).unwrap();
        }
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("all.v"), text + "$finish; end endmodule\n").unwrap();
        let script = "verilator --binary --top-module bench -MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0' all.v >&2 && obj_dir/Vbench";
        let output = Process::new("sh").args(["-c", script]).current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        assert!(String::from_utf8_lossy(&output.stdout).starts_with(&expected));
    }
}

#[cfg(test)]
#[path = "../tests/support/languages.rs"]
mod languages;

#[test]
#[ignore = "needs ghdl, iverilog, verilator and pyslang"]
fn every_language_behaves_alike() -> hdl::Result<()> {
    let rotate = "library ieee; use ieee.std_logic_1164.all;
        entity rotate is
          generic (BY : integer);
          port (word : in std_logic_vector(15 downto 0); rotated : out std_logic_vector(15 downto 0));
        end;
        architecture model of rotate is begin rotated <= word rol BY; end;\n";
    let vhdl = format!("{rotate}{}", hdl::vhdl(TwoClocks::new)?);
    languages::texts_agree(&hdl::verilog(TwoClocks::new)?, &hdl::system_verilog(TwoClocks::new)?, &vhdl);
    Ok(())
}
