//! Random hierarchies with aggregates mean the same in SystemVerilog as in Verilog.

#[path = "../../../tests/support/system_verilog.rs"]
mod tools;

use hdl_compiler::{OutputOptions, verilog};

use self::tools::{Pair, differences, lint};
use crate::random_circuits::seeds;
use crate::support::hierarchies::random_circuit;
use crate::support::{lowered, optimised};

#[test]
#[ignore = "needs verilator and pyslang"]
fn random_aggregates_agree_with_the_verilog() {
    let (mut pairs, options) = (Vec::new(), OutputOptions::default().locators(false));
    for (_, mut random) in seeds(3) {
        let high = random_circuit(&mut random);
        for low in [lowered(&high), optimised(&high)] {
            let system = verilog::system::emit(&low, &options);
            // Random logic compares constants, leaves memories unwritten and modules unused, and takes any bit for a reset.
            lint(&system, "-Wno-UNSIGNED -Wno-CMPCONST -Wno-UNDRIVEN -Wno-MULTITOP -Wno-SYNCASYNCNET");
            pairs.push(Pair { verilog: verilog::emit(&low, &options).into(), system: system.into() });
        }
    }
    assert!(pairs.iter().any(|pair| pair.system.contains("typedef struct")));
    assert_eq!(differences(&pairs, 200), [""; 0]);
}
