use std::str::FromStr;

use hdl::prelude::*;

#[derive(Debug, PartialEq)]
enum Rounding {
    Down,
    Nearest,
}

impl FromStr for Rounding {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "down" => Ok(Self::Down),
            "nearest" => Ok(Self::Nearest),
            _ => Err("expected `down` or `nearest`"),
        }
    }
}

#[module]
struct Filter {
    taps: Param<Vec<i16>>,
    limit: Param<Option<u32>>,
    #[default(taps.len())]
    stages: Param<usize>,
    #[default(Rounding::Down)]
    rounding: Param<Rounding>,
    #[default(true)]
    r#loop: Param<bool>,
    #[default("fir".into())]
    help: Param<String>,
}

impl Module for Filter {
    fn build(&self) {}
}

fn filter(arguments: &str) -> hdl::Result<Filter> {
    Ok(Simulator::new(hdl::configure::<Filter>(arguments.split_whitespace())?)?.1)
}

#[test]
fn what_is_left_out_has_its_default() -> hdl::Result<()> {
    let Filter { taps, limit, stages, rounding, r#loop, help } = filter("--taps -1,0x7f,1_000")?;
    assert_eq!((taps, limit, stages), (vec![-1, 127, 1000], None, 3));
    assert_eq!((rounding, r#loop, &*help), (Rounding::Down, true, "fir"));
    Ok(())
}

#[test]
fn each_kind_of_parameter_can_be_given() -> hdl::Result<()> {
    let Filter { taps, limit, stages, rounding, r#loop, help } =
        filter("--taps= --limit 0b101 --stages 7 --rounding nearest --loop false --param-help 0x1")?;
    assert_eq!((taps, limit, stages), (vec![], Some(5), 7));
    assert_eq!((rounding, r#loop, &*help), (Rounding::Nearest, false, "0x1"));
    Ok(())
}

#[test]
fn a_mistake_names_its_flag() {
    let mistakes =
        ["", "--taps 1,40000", "--taps 1,,2", "--taps 1 --rounding up", "--taps 1 --stage 2", "--taps 1 -X low"];
    let reports = mistakes.map(|arguments| filter(arguments).err().expect(arguments).to_string());
    insta::assert_snapshot!(reports.join("\n"));
}
