//! Holds an example's SystemVerilog and VHDL to its Verilog, under random inputs.

mod replay;
mod system_verilog;

#[allow(dead_code, reason = "an example with passes or sources of its own brings its texts")]
#[track_caller]
pub fn agree<M>(top: impl Fn() -> M) -> hdl::Result<()> {
    texts_agree(&hdl::verilog(&top)?, &hdl::system_verilog(&top)?, &hdl::vhdl(&top)?);
    Ok(())
}

#[track_caller]
pub fn texts_agree(verilog: &str, system_verilog: &str, vhdl: &str) {
    system_verilog::agree(verilog, system_verilog, 2000);
    replay::agree(verilog, vhdl, 300);
}
