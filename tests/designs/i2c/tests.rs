use hdl::prelude::*;

use super::slave::{ADDRESS, Eeprom, Event, Lines};
use super::{Command, I2cMaster};

const QUARTER: usize = 3;

fn write(byte: u8) -> Command {
    Command::Write(byte.into())
}

fn read(ack: bool) -> Command {
    Command::Read { ack: ack.into() }
}

/// Runs the commands to their end, and gives each reply's byte and acknowledgement.
fn run(eeprom: &mut Eeprom, commands: &[Command]) -> Vec<(u64, bool)> {
    let (mut sim, dut) = Simulator::new(|| I2cMaster::new(QUARTER)).unwrap();
    sim.poke((dut.scl, dut.sda), (1, 1));
    sim.reset();
    let bytes = commands.iter().filter(|command| !matches!(command, Command::Start | Command::Stop)).count();
    let replies = sim.run(20_000, async |bench| {
        bench.fork(async move {
            loop {
                let (scl, sda) = bench.sample((dut.scl, dut.sda)).await;
                let lines = eeprom.step(Lines { scl: scl.read().to_u64() == 1, sda: sda.read().to_u64() == 1 });
                bench.poke((dut.scl, dut.sda), (u8::from(lines.scl), u8::from(lines.sda)));
            }
        });
        let feeder = bench.fork(bench.feed(dut.command, commands.to_vec(), 0.5));
        let replies = bench.drain(dut.reply, bytes, 0.5).await;
        feeder.await;
        while !bench.sample(dut.command.ready).await.to_bool() {}
        replies
    });
    replies.iter().map(|reply| (reply.byte.to_u64(), reply.acked.to_bool())).collect()
}

#[test]
fn writes_bytes() {
    let mut eeprom = Eeprom::new(0);
    let replies =
        run(&mut eeprom, &[Command::Start, write(ADDRESS << 1), write(7), write(0xC5), write(0x3A), Command::Stop]);
    assert_eq!(replies, [(0xA0, true), (7, true), (0xC5, true), (0x3A, true)]);
    assert_eq!(eeprom.contents[6..10], [0, 0xC5, 0x3A, 0]);
}

#[test]
fn reports_an_address_that_nobody_has() {
    let mut eeprom = Eeprom::new(0);
    assert_eq!(run(&mut eeprom, &[Command::Start, write(0x42), Command::Stop]), [(0x42, false)]);
    assert_eq!(eeprom.events, [Event::Start, Event::Byte { value: 0x42, acked: false }, Event::Stop]);
}

#[test]
fn reads_after_a_repeated_start_however_the_clock_is_stretched() {
    for longest_stretch in [0, 10, 60] {
        let mut eeprom = Eeprom::new(longest_stretch);
        eeprom.contents[9..11].copy_from_slice(&[0x96, 0x01]);
        let select = [Command::Start, write(ADDRESS << 1), write(9)];
        let fetch = [Command::Start, write(ADDRESS << 1 | 1), read(true), read(false), Command::Stop];
        let replies = run(&mut eeprom, &[&select[..], &fetch].concat());

        assert_eq!(replies[3..], [(0x96, true), (0x01, false)]);
        let acked = |value| Event::Byte { value, acked: true };
        let last = Event::Byte { value: 0x01, acked: false };
        assert_eq!(
            eeprom.events,
            [Event::Start, acked(0xA0), acked(9), Event::Start, acked(0xA1), acked(0x96), last, Event::Stop]
        );
        assert!(eeprom.shortest_high >= 2 * QUARTER);
    }
}

#[test]
fn verilog() {
    insta::assert_snapshot!(crate::top_verilog(|| I2cMaster::new(125)));
}
