//! Rust that stands in for an external module.

use std::fmt;

use hdl_core::ir::{Module, ParameterValue, SignalKind};
use num_bigint::BigInt;

use crate::reading::{Reading, encode};

pub(crate) type Model = Box<dyn FnMut(&mut Pins<'_>)>;

/// The ports of one instance of an external module, as its model sees them. Names are those of the Verilog.
///
/// The model is called at the start and whenever a port changes. At a clock edge it reads the values from before the
/// edge, and what it sets shows after it, as with a register. Outputs hold their values, and start at 0.
pub struct Pins<'a> {
    pub(crate) module: &'a Module,
    /// The slots of each port.
    pub(crate) ports: &'a [Vec<u32>],
    pub(crate) slots: &'a [u64],
    /// The lowest bit of each port at the last call.
    pub(crate) before: &'a [bool],
    pub(crate) outputs: &'a mut Vec<(u32, u64)>,
}

impl Pins<'_> {
    #[track_caller]
    fn position(&self, name: &str) -> usize {
        let names =
            || self.module.ports.iter().map(|&port| self.module.signals[port].name.map_or("", |it| it.as_str()));
        let Some(position) = names().position(|port| port == name) else {
            panic!("`{}` has no port `{name}`; it has {}", self.module.name, Vec::from_iter(names()).join(", "))
        };
        position
    }

    /// The value of a port. Panics if there is none of that name.
    ///
    /// ```
    #[doc = external_flop!()]
    /// let options = SimOptions::default().model("vendor_flop", |pins| pins.set("q", pins.get("d").to_u64() / 2));
    /// let (mut sim, dut) = Simulator::with_options(Top::new, &options)?;
    /// sim.poke(dut.d, 10);
    /// sim.expect(dut.q, 5);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn get(&self, port: &str) -> Reading {
        let position = self.position(port);
        Reading::of_slots(self.module.signals[self.module.ports[position]].ty, &self.ports[position], self.slots)
    }

    /// Whether the lowest bit of a port has gone from 0 to 1 since the last call of the model. Panics if there is no
    /// port of that name.
    ///
    /// ```
    #[doc = external_flop!()]
    /// let options = SimOptions::default().model("vendor_flop", |pins| {
    ///     if pins.rose("clk") {
    ///         pins.set("q", pins.get("d").to_u64());
    ///     }
    /// });
    /// let (mut sim, dut) = Simulator::with_options(Top::new, &options)?;
    /// sim.poke(dut.d, 5);
    /// sim.expect(dut.q, 0);
    /// sim.step(1);
    /// sim.expect(dut.q, 5);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn rose(&self, port: &str) -> bool {
        let position = self.position(port);
        self.before.get(position) == Some(&false) && self.slots[self.ports[position][0] as usize] & 1 == 1
    }

    /// Drives an output. Panics if it is not one, or if the value does not fit.
    ///
    /// ```
    #[doc = external_flop!()]
    /// let options = SimOptions::default().model("vendor_flop", |pins| pins.set("q", 0xff));
    /// let (sim, dut) = Simulator::with_options(Top::new, &options)?;
    /// sim.expect(dut.q, 0xff);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn set(&mut self, output: &str, value: impl Into<BigInt>) {
        let position = self.position(output);
        let port = self.module.signals[self.module.ports[position]];
        assert!(port.kind == SignalKind::Output && !port.ty.is_analog(), "`{output}` is not an output");
        match encode(&value.into(), port.ty) {
            Ok(words) => self.outputs.extend(self.ports[position].iter().copied().zip(words)),
            Err(why) => panic!("cannot set `{output}`: {why}"),
        }
    }

    /// The value of one of the instance's parameters, as text to parse, if it has one of that name. An integer is in
    /// decimal.
    ///
    /// ```
    #[doc = external_flop!()]
    /// let options = SimOptions::default().model("vendor_flop", |pins| {
    ///     let init: u64 = pins.parameter("INIT").unwrap().parse().unwrap();
    ///     pins.set("q", init);
    /// });
    /// let (sim, dut) = Simulator::with_options(Top::new, &options)?;
    /// sim.expect(dut.q, 9);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn parameter(&self, name: &str) -> Option<String> {
        let mut ports = self.module.ports.iter().map(|&port| &self.module.signals[port]);
        if ports.any(|port| port.parameter().is_some() && port.name.is_some_and(|it| it.as_str() == name)) {
            return Some(self.get(name).to_bigint().to_string());
        }
        let (_, value) = self.module.external.as_ref()?.parameters.iter().find(|it| it.0.as_str() == name)?;
        Some(match value {
            ParameterValue::Integer(value) => value.to_string(),
            ParameterValue::Real(value) => value.to_string(),
            ParameterValue::Text(text) | ParameterValue::Verbatim(text) => text.to_string(),
            other => hdl_core::ir::unhandled(other),
        })
    }
}

impl fmt::Debug for Pins<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pins").field("module", &self.module.name.as_str()).finish_non_exhaustive()
    }
}
