use crate::designs::*;

#[test]
fn every_named_signal_has_a_path_even_if_nothing_uses_it() {
    let (mut sim, _) = meter();
    sim.step(2);
    let paths = ["unused[0]", "unused_1", "fifo.count", "fifo.deq.bits.mode", "fifo.lapped", "samples.ready"];
    assert_eq!(paths.map(|path| sim.peek_path(path).unwrap().to_string()), ["2", "9", "1", "Running", "1", "1"]);
}

#[test]
fn a_wrong_path_suggests_the_nearest() {
    let (sim, _) = meter();
    for (wrong, nearest) in
        [("smu", "sum"), ("fiffo.count", "fifo.count"), ("lapped", "fifo.lapped"), ("fifo.enq", "fifo.enq.valid")]
    {
        let error = sim.peek_path(wrong).unwrap_err().to_string();
        assert!(error.contains(&format!("`{nearest}`")), "{error}");
    }
}

#[test]
fn a_forced_wire_holds_until_it_is_released() {
    let (mut sim, dut) = meter();
    sim.step(1);
    sim.force("next", -100).unwrap();
    sim.force("fifo.full", true).unwrap();
    sim.step(1);
    sim.expect((dut.samples.ready, dut.total), (false, 3));
    sim.release("fifo.full").unwrap();
    sim.step(2);
    sim.expect(dut.total, -100);
    sim.release("next").unwrap();
    sim.step(1);
    sim.expect(dut.total, -97);
    assert!(sim.release("next").unwrap_err().to_string().contains("not forced"));
    assert!(sim.force("fifo.count", 4).unwrap_err().to_string().contains("4 does not fit in a `UInt<2>`"));
}

#[test]
fn a_released_register_goes_on_from_the_forced_value() {
    let (mut sim, dut) = meter();
    sim.force("sum", 50).unwrap();
    sim.step(3);
    sim.release("sum").unwrap();
    sim.expect(dut.total, 50);
    sim.step(1);
    sim.expect(dut.total, 53);
}
