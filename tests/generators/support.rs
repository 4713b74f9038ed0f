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
    hdl::verilog_with(top, &hdl::OutputOptions::default().locators(false)).unwrap().to_string()
}

/// What GHDL prints for a design and a bench with these declarations and statements.
pub fn ghdl(design: &str, declarations: &str, statements: &str) -> Result<String, String> {
    let libraries = "library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;";
    let bench = format!("entity bench is end; architecture it of bench is {declarations} begin {statements} end;");
    let (passed, printed) = crate::replay::ghdl(&[design, libraries, &bench].join("\n"), &[]);
    if passed { Ok(printed) } else { Err(printed) }
}
