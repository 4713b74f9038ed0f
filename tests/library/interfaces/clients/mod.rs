//! Our Verilog under Icarus, driven by the clients of cocotbext-uart and cocotbext-axi.

use std::process::Command;

use hdl::bus::{Apb, AxiLite};
use hdl::uart::Parity;

use super::designs::{Echo, Peripheral};

/// Runs a bench of this folder with the Python in `COCOTB_PYTHON`, or else the one on the `PATH`.
fn cocotb(bench: &str, top: &str, verilog: &str, variant: &str) -> Result<(), String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("top.v"), verilog).unwrap();
    let output = Command::new(std::env::var_os("COCOTB_PYTHON").unwrap_or("python3".into()))
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/library/interfaces/clients/run.py"))
        .args([bench, top])
        .envs([("VARIANT", variant), ("PYTHONDONTWRITEBYTECODE", "1")])
        .current_dir(&folder)
        .output()
        .expect("Python");
    let log = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    if output.status.success() { Ok(()) } else { Err(log) }
}

/// The design passes, and fails a check once `fault` has replaced some of its Verilog.
#[track_caller]
fn check<M>(bench: &str, top: &str, design: impl FnOnce() -> M, variant: &str, fault: (&str, &str)) {
    let verilog = hdl::verilog(design).unwrap().to_string();
    if let Err(log) = cocotb(bench, top, &verilog, variant) {
        panic!("{log}");
    }
    assert!(verilog.contains(fault.0), "{verilog}");
    let log = cocotb(bench, top, &verilog.replace(fault.0, fault.1), variant).expect_err("the fault goes unnoticed");
    assert!(log.contains("AssertionError"), "{log}");
}

#[test]
#[ignore = "needs iverilog and cocotb"]
fn the_uart_talks_to_cocotbext_uart() {
    check("uart_bench", "Echo", || Echo::new(Parity::None), "none", ("level <= payload[0]", "level <= payload[1]"));
    check("uart_bench", "Echo", || Echo::new(Parity::Even), "even", ("^data_bits", "~^data_bits"));
    check("uart_bench", "Echo", || Echo::new(Parity::Odd), "odd", ("^byte_", "~^byte_"));
}

#[test]
#[ignore = "needs iverilog and cocotb"]
fn axi_lite_talks_to_cocotbext_axi() {
    check("bus_bench", "Peripheral", Peripheral::<AxiLite<6, 32>>::new, "axi", ("bus_wstrb[2]", "bus_wstrb[1]"));
}

#[test]
#[ignore = "needs iverilog and cocotb"]
fn apb_talks_to_cocotbext_axi() {
    check("bus_bench", "Peripheral", Peripheral::<Apb<6, 32>>::new, "apb", ("bus_pstrb[2]", "bus_pstrb[1]"));
}
