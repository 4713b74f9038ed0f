use hdl::prelude::*;

/// Runs any body.
#[module]
pub struct Shell {
    pub body: Param<fn(&Shell)>,
    pub a: Input<UInt<4>>,
    pub y: Output<UInt<4>>,
}

impl Module for Shell {
    fn build(&self) {
        self.y.set(0);
        (self.body)(self);
    }
}

pub fn report(body: fn(&Shell)) -> String {
    hdl::verilog(|| Shell::new(body)).unwrap_err().to_string()
}

pub fn verilog<M>(top: impl FnOnce() -> M) -> String {
    hdl::verilog_with(top, &hdl::VerilogOptions::default().locators(false)).unwrap().to_string()
}
