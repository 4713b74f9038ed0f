#[path = "../../hdl-firrtl/tests/firrtl_writer/firtool.rs"]
mod firtool;

use hdl::pipeline::{Pipeline, to_verilog};

use crate::boring::{Chip, race};
use crate::support::{Shell, verilog};
use crate::targets::marked;

#[test]
fn bored_ports_are_read_back() -> hdl::Result<()> {
    let design = hdl_firrtl::read(hdl::firrtl(|| Chip::new(race))?.as_bytes(), "chip.fir")?;
    let verilog = to_verilog(&Pipeline::new().run(design.circuit)?.circuit)?;
    assert!(verilog.contains("module Fetch_bored") && verilog.contains("fetch_stride_drive_enable"), "{verilog}");
    Ok(())
}

#[test]
#[ignore = "needs firtool and iverilog"]
fn firtool_makes_the_same_bored_circuit() -> hdl::Result<()> {
    let theirs = firtool::firtool(&hdl::firrtl(|| Chip::new(race))?);
    firtool::assert_same_behaviour(&verilog(|| Chip::new(race)), &theirs);
    Ok(())
}

#[test]
fn names_and_annotations_are_written() -> hdl::Result<()> {
    let firrtl = hdl::firrtl(|| Shell::new(marked))?;
    for part in ["inst u0 of left", "mark_debug", "keep_hierarchy", "dont_touch = 1", "Shell>kept"] {
        assert!(firrtl.contains(part), "{part} is not in {firrtl}");
    }
    Ok(())
}
