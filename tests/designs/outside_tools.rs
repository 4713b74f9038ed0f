//! Verilator and Yosys find no fault in each design's Verilog, and it passes a bench of its own under Icarus.

use crate::cache::Cache;
use crate::i2c::I2cMaster;
use crate::sorter::Sorter;
use crate::tools::{icarus, run};

#[track_caller]
fn judge<M>(top: impl FnOnce() -> M, bench: &str, expected: &str) {
    let (verilog, folder) = (hdl::verilog(top).unwrap(), tempfile::tempdir().unwrap());
    verilog.write_split(&folder).unwrap();
    std::fs::write(folder.path().join("all.v"), &verilog).unwrap();
    run(&folder, "verilator", &["--lint-only", "-Wall", "-f", "filelist.f"]);
    run(
        &folder,
        "yosys",
        &["-q", "-p", "hierarchy -auto-top; proc; check -assert; select -assert-none t:$dlatch", "all.v"],
    );
    assert_eq!(icarus(&format!("{verilog}{bench}")), expected);
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn accept_the_designs() {
    judge(
        || I2cMaster::new(3),
        include_str!("i2c/bench.v"),
        "start\nbus a5 0\nreply a5 1\nbus ff 1\nreply ff 0\nstop\n",
    );
    let cache = || Cache::<6, 4, 2>::builder().ways(2).instantiate();
    judge(cache, include_str!("cache/bench.v"), "500 right\n");
    judge(Sorter::<4, 2>::new, include_str!("sorter/bench.v"), "256 right\n");
}
