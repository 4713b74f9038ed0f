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

/// What GHDL prints for a design and a bench with these declarations and statements.
pub fn ghdl(design: &str, declarations: &str, statements: &str) -> Result<String, String> {
    let libraries = "library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;";
    let bench = format!("entity bench is end; architecture it of bench is {declarations} begin {statements} end;");
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("all.vhd"), [design, libraries, &bench].join("\n")).unwrap();
    let script = "ghdl -a --std=08 -Werror all.vhd 2>&1 && ghdl -r --std=08 bench --ieee-asserts=disable 2>&1";
    let output = std::process::Command::new("sh").args(["-c", script]).current_dir(&folder).output().unwrap();
    let printed = String::from_utf8_lossy(&output.stdout).into_owned();
    if output.status.success() { Ok(printed) } else { Err(printed) }
}
