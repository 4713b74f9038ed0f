use std::path::Path;

use crate::designs::*;

#[test]
fn the_text_waveform_shows_ports_and_watched_signals() {
    let (mut sim, dut) = meter();
    sim.watch("fifo.count").unwrap();
    sim.poke(dut.passed.ready, false);
    sim.step(3);
    sim.poke((dut.passed.ready, dut.samples.bits.level), (true, -20));
    sim.step(3);
    insta::assert_snapshot!(sim.waveform());
}

/// Each change of a variable, with its time in ticks of 100 ps.
fn changes(file: &Path, path: &str) -> Vec<(u64, String)> {
    let mut wave = wellen::simple::read(file).unwrap();
    let hierarchy = wave.hierarchy();
    let variable = hierarchy
        .all_vars()
        .map(|it| &hierarchy[it])
        .find(|it| it.full_name(hierarchy) == path)
        .unwrap_or_else(|| panic!("no {path}"));
    let signal = variable.signal_ref();
    wave.load_signals(&[signal]);
    let changes = wave.get_signal(signal).unwrap().iter_changes();
    changes.map(|(time, value)| (wave.time_table()[time as usize], value.to_string())).collect()
}

#[test]
fn both_formats_read_back_whole_even_after_a_panic() {
    let folder = tempfile::tempdir().unwrap();
    for format in ["vcd", "fst"] {
        let file = folder.path().join("new folder").join(format!("meter.{format}"));
        failure(|| {
            let (mut sim, dut) = hdl::prelude::Simulator::new(Meter::new).unwrap();
            sim.record_wave(&file).unwrap();
            sim.reset_for(1);
            sim.poke((dut.samples.valid, dut.samples.bits), (true, running(-2)));
            sim.step(3);
            sim.expect(dut.total, 0);
        });
        let expect = |path: &str, expected: &[(u64, &str)]| {
            assert_eq!(
                changes(&file, path),
                Vec::from_iter(expected.iter().map(|it| (it.0, it.1.to_owned()))),
                "{format}"
            );
        };
        expect("Meter.reset", &[(0, "0"), (1, "1"), (101, "0")]);
        expect("Meter.fifo.count", &[(0, "00"), (150, "01"), (250, "10")]);
        expect("Meter.unused.1", &[(0, "0000"), (50, "1001")]);
        expect("Meter.fifo.enq.bits.mode", &[(0, "00"), (101, "10")]);
        expect("Meter.total", &[(0, &"0".repeat(70)), (150, &("1".repeat(69) + "0")), (250, &("1".repeat(68) + "00"))]);
        assert_eq!(changes(&file, "Meter.clock").last(), Some(&(400, "0".to_owned())));
        let spelt = |name: &str| match format {
            "fst" => format!("{name:7}").bytes().map(|byte| format!("{byte:08b}")).collect(),
            _ => name.to_owned(),
        };
        expect("Meter.passed.bits.mode_name", &[(0, &spelt("Idle")), (150, &spelt("Running"))]);
    }
}

#[test]
fn a_file_that_cannot_be_a_waveform_is_an_error() {
    let (mut sim, _) = meter();
    assert!(sim.record_wave("meter.txt").unwrap_err().to_string().contains("`.vcd` or `.fst`"));
    assert!(sim.record_wave("Cargo.toml/meter.vcd").unwrap_err().to_string().contains("cannot write"));
}
