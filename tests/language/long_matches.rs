//! A `match` with more arms than one block of its expansion takes.

use hdl::prelude::*;

macro_rules! table {
    ($($key:tt)*) => {
        #[module]
        struct Table {
            key: Input<UInt<8>>,
            value: Output<UInt<16>>,
            driven: Output<UInt<16>>,
        }

        #[hardware]
        impl Module for Table {
            fn build(&self) {
                self.value.set(match self.key { $($key => 3 * $key + 1,)* _ => 0 });
                match self.key { $($key => self.driven.set(1000 - $key),)* _ => self.driven.set(7) }
            }
        }

        #[hardware]
        fn in_rust(key: u8) -> Option<u8> {
            match key { $($key => Some($key),)* _ => None }
        }
    };
}

table!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28
    29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56
    57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 83 84
    85 86 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108 109 110 111 112
    113 114 115 116 117 118 119 120 121 122 123 124 125 126 127 128 129 130 131 132 133 134 135 136 137 138 139 140);

#[test]
fn every_arm_gives_its_own_value() -> hdl::Result<()> {
    let (mut sim, dut) = Simulator::new(Table::new)?;
    for key in 0..=150_u8 {
        let (is_listed, wide) = ((1..=140).contains(&key), u16::from(key));
        sim.poke(dut.key, key);
        sim.expect(dut.value, if is_listed { 3 * wide + 1 } else { 0 });
        sim.expect(dut.driven, if is_listed { 1000 - wide } else { 7 });
        assert_eq!(in_rust(key), is_listed.then_some(key));
    }
    Ok(())
}
