//! Clock domains, and crossings between them.

use hdl::prelude::*;

type Body = fn(&Board);

#[module]
struct Board {
    body: Param<Body>,
    other: Input<Clock>,
    other_reset: Input<Reset>,
    y: Output<UInt<8>>,
}

impl Module for Board {
    fn build(&self) {
        (self.body)(self);
    }
}

impl Board {
    fn other(&self) -> Domain {
        Domain::new(self.other).reset(self.other_reset)
    }
}

fn cycles() -> UInt<8> {
    let counter = Counter::<256>::new();
    counter.enable.set(true);
    counter.value.fit()
}

fn verilog(body: Body) -> hdl::Result<hdl::Verilog> {
    hdl::verilog_with(|| Board::new(body), &hdl::OutputOptions::default().locators(false))
}

fn simulator(body: Body) -> (Simulator, Board) {
    let options = SimOptions::default().random_state(true).seed(1);
    let (mut sim, dut) = Simulator::with_options(|| Board::new(body), &options).unwrap();
    sim.reset();
    (sim, dut)
}

#[test]
fn each_clock_runs_at_its_own_period() {
    let (mut sim, dut) = simulator(|board| {
        let (own, other) = (cycles(), board.other().scope(cycles));
        board.y.set(other - own);
    });
    sim.set_period(dut.other, 4);
    sim.step(10);
    sim.expect(dut.y, 25 - 10);
    sim.step_clock(dut.other, 5);
    sim.expect(dut.y, 30 - 12);
}

#[test]
fn an_asynchronous_low_reset_is_found_by_the_bench_and_needs_no_edge() {
    let (mut sim, dut) = simulator(|board| board.y.set(board.other().asynchronous().active_low().scope(cycles)));
    sim.step(3);
    sim.expect((dut.y, dut.other_reset), (3, true));
    sim.poke(dut.other_reset, false);
    sim.expect(dut.y, 0);
}

#[test]
fn a_falling_edge_takes_what_the_rising_one_gave() {
    let (mut sim, dut) = simulator(|board| {
        let count = cycles();
        board.y.set(Domain::current().falling_edge().scope(|| reg_next(count, 0)));
    });
    sim.step(3);
    sim.expect(dut.y, 3);
}

#[module]
struct Vendor {
    y: Output<UInt<8>>,
}

#[hardware]
impl Module for Vendor {
    fn build(&self) {
        Domain::ports("clk", "rst_n").asynchronous().active_low().set_default();
        self.y.set(cycles());
    }
}

#[test]
fn implicit_ports_take_names_and_a_polarity_that_the_parent_suits() {
    let body: Body = |board| board.y.set(Vendor::new().y + board.other().falling_edge().scope(cycles));
    insta::assert_snapshot!(verilog(body).unwrap());
    let (mut sim, dut) = simulator(body);
    sim.step(5);
    sim.expect(dut.y, 10);

    let (mut sim, dut) = Simulator::new(Vendor::new).unwrap();
    sim.step(2);
    sim.expect(dut.y, 2);
    sim.reset();
    sim.expect(dut.y, 0);
}

#[hardware]
fn crosses(board: &Board) {
    let count = cycles();
    let captured: UInt<8> = board.other().scope(|| reg(0));
    if count == 3 {
        captured.set(1);
    }
    board.y.set(captured);
}

#[test]
fn mistakes_with_domains_are_reported() {
    let bodies: [Body; 3] = [
        crosses,
        |board| board.y.set(Domain::new(board.other).scope(|| reg_next(board.y, 0))),
        |board| board.y.set(cycles() + Domain::ports("clk", "rst").scope(cycles)),
    ];
    insta::assert_snapshot!(bodies.map(|body| verilog(body).unwrap_err().to_string()).join("\n\n"));
}

#[test]
fn a_foreign_reset_is_a_crossing_too() {
    let error = verilog(|board| board.y.set(Domain::new(board.other).reset(cycles()[7]).scope(cycles))).unwrap_err();
    assert!(error.to_string().contains("in another clock domain"), "{error}");
}

#[test]
fn a_marked_path_or_a_derived_clock_is_no_crossing() {
    let marked: Body = |board| {
        let count = allow_crossing(cycles());
        board.y.set(board.other().scope(|| reg_next(count, 0)));
    };
    assert!(verilog(marked).unwrap().contains("always @(posedge other)"));

    let (mut sim, dut) = simulator(|board| {
        let (count, main) = (cycles(), Domain::current());
        let slow = Domain::new(count[1].into()).scope(|| reg_next(count, DontCare));
        let gated = Bool::from(main.clock()) & main.falling_edge().scope(|| reg_next(count[0], false));
        board.y.set(Domain::new(gated.into()).scope(|| reg_next(slow, DontCare)));
    });
    sim.step(8);
    sim.expect(dut.y, 6);
}

#[test]
fn a_reset_does_not_silently_undo_its_style() {
    let report = crate::errors::report(|a, _, y| {
        Domain::new(Domain::current().clock()).active_low().falling_edge().reset(a[0]).set_default();
        y.set(reg_next(y, 0));
    });
    assert!(report.contains("this reset would undo an earlier `asynchronous` or `active_low`"), "{report}");
    let low = Domain::new(Bool::from(false).into()).reset(true).active_low();
    assert!(!low.without_reset().reset(false).is_active_low());
}
