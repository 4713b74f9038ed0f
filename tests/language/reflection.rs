//! Looking into values and modules, and connecting by name.

use hdl::Mistake;
use hdl::fixed::Fixed;
use hdl::prelude::*;
use hdl::reflect::{Direction, Kind, Pair, Part, connect_by_name, flat_ports, ports, same_alignment, same_type, zip};
use insta::assert_snapshot;

use crate::bench::{Bench, Shell, computes};
use crate::errors::report;

#[bundle]
struct Lane {
    data: UInt<4>,
    tag: UInt<2>,
}

#[bundle]
struct Wide {
    lanes: [Lane; 2],
    stall: Flip<Bool>,
    debug: SInt<3>,
}

#[bundle]
struct Bare {
    data: UInt<4>,
}

#[bundle]
struct Narrow {
    stall: Flip<Bool>,
    lanes: [Bare; 2],
}

#[bundle]
struct Unflipped {
    stall: Bool,
    lanes: [Bare; 2],
}

#[bundle]
struct Swapped {
    tag: UInt<2>,
    data: UInt<4>,
}

fn zero<T: Data>() -> T {
    T::unpack(0)
}

#[module]
struct Adapter {
    wide: Input<Wide>,
    narrow: Output<Narrow>,
}

impl Module for Adapter {
    fn build(&self) {
        connect_by_name(self.narrow, self.wide, &["lanes.tag", "debug"]);
        let (wide, stall) = (Part::of(self.wide), Part::of(self.wide.stall));
        assert_eq!((wide.direction(), stall.direction()), (Some(Direction::Input), Some(Direction::Output)));
        assert_eq!(wide.field("stall").unwrap().direction(), Some(Direction::Output));
        assert_eq!(Part::of((self.wide, self.narrow)).direction(), None);
    }
}

#[test]
fn shared_fields_connect_the_way_they_flow() {
    let (mut sim, dut) = Simulator::new(Adapter::new).unwrap();
    sim.poke((dut.wide.lanes[0].data, dut.wide.lanes[1].data, dut.narrow.stall), (3, 12, true));
    sim.expect((dut.narrow.lanes[0].data, dut.narrow.lanes[1].data, dut.wide.stall), (3, 12, true));
}

#[test]
#[hardware]
fn wires_connect_by_name_from_either_side() {
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let (wide, narrow): (Wide, Narrow) = (wire(), wire());
        (wide.lanes, wide.debug).set(([a, b].map(|data| Lane { data, tag: 0.into() }), 0));
        narrow.stall.set(a > b);
        connect_by_name(wide, narrow, &["debug", "lanes.tag", "lanes[1]"]);
        narrow.lanes[1].data.set(5);
        y.set(cat!(wide.stall, narrow.lanes[1].data.bits(2, 0), narrow.lanes[0].data));
    }
    computes(circuit, |a, b| i64::from(a > b) << 7 | 0x50 | a);
}

#[test]
#[hardware]
fn whatever_is_left_out_must_be_named() {
    let report = report(|_, _, y| {
        let (wide, narrow): (Wide, Narrow) = (zero(), wire());
        connect_by_name(narrow, wide, &["stall", "debgu", "lanes[0].tag"]);
        connect_by_name(narrow, zero::<Unflipped>(), &[]);
        connect_by_name((y,), (d!("4'0"),), &[]);
    });
    assert_snapshot!(report);
}

#[test]
#[hardware]
fn values_know_their_kinds_and_names() {
    let body = |a: UInt<4>, b: UInt<4>, y: UInt<8>| {
        let (held, passed): (Lane, Wide) = (reg_next(zero(), DontCare), wire_with(DontCare));
        let sum = a + b;
        let timer = Counter::<4>::new();
        let facts = |part: Part| (part.kind(), part.name().unwrap_or_default(), part.direction());
        assert!(facts(a.into()) == (Kind::Port, "a".into(), Some(Direction::Input)));
        assert!(facts(timer.wrap.into()) == (Kind::Port, "timer.wrap".into(), Some(Direction::Output)));
        assert!(facts(held.into()) == (Kind::Register, "held".into(), None));
        assert!(facts(passed.lanes[1].into()) == (Kind::Wire, "passed.lanes[1]".into(), None));
        assert!(facts([passed.lanes[0]].into()) == (Kind::Wire, String::new(), None));
        assert!(facts([passed.lanes[1], passed.lanes[0]].into()) == (Kind::Wire, String::new(), None));
        assert!(facts(sum.into()) == (Kind::Computed, "sum".into(), None));
        assert!(facts(d!("3").into()) == (Kind::Constant, String::new(), None));
        assert!(facts((a, held).into()) == (Kind::Mixed, String::new(), None));
        (timer.enable, y).set(DontCare);
    };
    hdl::verilog(|| Shell::new(body)).unwrap();
}

#[test]
fn ports_are_listed_nested_and_flat() {
    let (_, dut) = Simulator::new(Adapter::new).unwrap();
    let line = |port: &Part| format!("{:?} {port:?}, {} bits", port.direction().unwrap(), port.width());
    assert_snapshot!(Vec::from_iter(ports(&dut).iter().chain(&flat_ports(&dut)).map(line)).join("\n"));
}

#[test]
fn a_generator_drives_ports_that_it_finds() {
    let body = |a: UInt<4>, _, y: UInt<8>| {
        let adapter = Adapter::new();
        for input in flat_ports(&adapter).iter().filter(|port| port.direction() == Some(Direction::Input)) {
            match input.get::<UInt<4>>() {
                Some(nibble) => nibble.set(a),
                None => input.pack().set(1),
            }
        }
        y.set(adapter.narrow.lanes.pack());
    };
    Bench::new(|| Shell::new(body)).poke("a", 9).expect("y", 0x99).run();
}

#[test]
fn a_part_converts_back_only_to_its_own_type() {
    let lane = Part::of(Wide::unpack(0xAB0)).field("lanes").unwrap().members().remove(0);
    assert_eq!(lane.get::<Lane>().unwrap().data.to_u64(), 0xA);
    assert!(lane.get::<Swapped>().is_none() && lane.get::<UInt<6>>().is_none());
    assert!(lane.get::<(UInt<4>, UInt<2>)>().is_none());
    let fixed = Part::of(zero::<Fixed<8, 4>>());
    assert!(fixed.get::<Fixed<8, 4>>().is_some() && fixed.get::<Fixed<8, 3>>().is_none());
    assert!(fixed.get::<SInt<8>>().is_none());
}

#[test]
fn two_values_are_walked_by_name() {
    let side = |pair: &Pair| match pair {
        Pair::Both(left, right) => format!("{}={}", left.path(), right.path()),
        Pair::Left(part) => format!("{}<", part.path()),
        Pair::Right(part) => format!(">{}", part.path()),
    };
    assert_eq!(
        Vec::from_iter(zip(zero::<Narrow>(), zero::<Wide>()).iter().map(side)).join(" "),
        "stall=stall lanes[0].data=lanes[0].data >lanes[0].tag lanes[1].data=lanes[1].data >lanes[1].tag >debug"
    );
}

#[test]
fn the_first_difference_is_named() {
    let (narrow, unflipped) = (zero::<Narrow>(), zero::<Unflipped>());
    assert_eq!(same_type(narrow, unflipped), Ok(()));
    assert_eq!(same_alignment(zero::<Decoupled<Bool>>(), zero::<Decoupled<SInt<9>>>()), Ok(()));
    let differences = [
        same_alignment(narrow, unflipped),
        same_alignment(zero::<Valid<Bool>>(), zero::<Valid<[Bool; 1]>>()),
        same_type(zero::<Wide>(), narrow),
        same_type(zero::<Lane>(), zero::<Swapped>()),
        same_type(zero::<[Bare; 1]>(), narrow.lanes),
        same_type(zero::<Fixed<8, 4>>(), zero::<SInt<8>>()),
    ];
    assert_eq!(
        differences.map(|difference| difference.unwrap_err().to_string()),
        [
            "`stall` is flipped only on the left",
            "`bits` is `UInt<1>` on the left and `[UInt<1>; 1]` on the right",
            "`lanes[0].tag` is only on the left",
            "`data` on the left has the place of `tag` on the right",
            "`[1]` is only on the right",
            "the value is `Fixed<8, 4>` on the left and `SInt<8>` on the right",
        ]
    );
}

#[test]
fn a_generator_reports_mistakes_of_its_own() {
    #[track_caller]
    fn needs_even(n: usize) {
        if !n.is_multiple_of(2) {
            Mistake::new(format!("{n} is odd")).note("lanes come in pairs").help("add one").report();
        }
    }
    let report = report(|_, _, _| {
        needs_even(2);
        needs_even(3);
        Mistake::new("nothing more can be built").abort()
    });
    assert_snapshot!(report);
}

#[module]
struct Pads {
    pins: InOut<[Analog<1>; 2]>,
}

impl Module for Pads {
    fn build(&self) {
        assert_eq!(Part::of(self.pins).direction(), Some(Direction::InOut));
    }
}

#[test]
fn analog_ports_run_both_ways() {
    let (_, dut) = Simulator::new(Pads::new).unwrap();
    assert_eq!(Vec::from_iter(flat_ports(&dut).iter().map(Part::direction)), [Some(Direction::InOut); 2]);
}
