//! Whole designs, written as a user writes them. They need nothing but the crate `hdl`, `fastrand`, `insta`, `tempfile`
//! and `support/tools.rs`, so they run from an outside crate too.

mod cache;
mod i2c;
mod outside_tools;
mod sorter;
#[path = "../support/tools.rs"]
mod tools;

/// The Verilog of the top alone and without locators, which changes only when the design's own circuit does.
fn top_verilog<M>(top: impl FnOnce() -> M) -> String {
    let verilog = hdl::verilog_with(top, &hdl::OutputOptions::default().locators(false)).unwrap();
    verilog.units().next_back().unwrap().1.to_owned()
}
