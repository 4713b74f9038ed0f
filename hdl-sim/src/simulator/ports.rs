//! Drives and reads the ports of the top, by their Rust types.

use hdl_core::__private::{Pin, Site, Tree};
use hdl_core::ir::{Constant, SignalKind, Type};
use hdl_core::prelude::Data;
use hdl_core::report::Diagnostic;
use hdl_core::types::Drives;

use super::Simulator;
use crate::reading::{Reading, words_of};

impl Simulator {
    /// Drives an input, or a bundle or an array of inputs, with whatever `set` takes. Logic follows at once.
    /// `DontCare` gives 0.
    ///
    /// Fails for an output, a clock, a signal that is no port of the top, and a value that does not fit or is no
    /// constant.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, dut) = Simulator::new(Queue::<UInt<8>, 4>::new)?;
    /// sim.poke((dut.enq.valid, dut.enq.bits), (true, 42));
    /// sim.step(1);
    /// sim.expect(dut.deq.bits, 42);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn poke<T: Data>(&mut self, input: T, value: impl Drives<T>) {
        self.poke_tree(&input.to_tree(), &value.to_tree());
    }

    #[track_caller]
    fn poke_tree(&mut self, input: &Tree, value: &Tree) {
        let pairs = self.check(self.interface.pairs(input, value));
        let mut changes = Vec::with_capacity(pairs.len());
        for (pin, value) in pairs {
            let Some(port) = pin.port else { continue };
            let refusal =
                |why: &str, help: &str| Diagnostic::error(format!("cannot poke `{}`: {why}", pin.path)).help(help);
            self.check(match self.simulation.port(port) {
                it if it.kind != SignalKind::Input => Err(refusal("it is an output", "`expect` and `peek` read it")),
                it if it.ty == Type::CLOCK => Err(refusal("the simulator drives clocks", "`set_period` changes one")),
                _ => Ok(()),
            });
            changes.push((port, words_of(value.unwrap_or(Constant::ZERO), pin.ty)));
        }
        changes.iter().for_each(|(port, words)| self.simulation.drive(*port, words));
        let result = self.simulation.settle();
        self.after(result);
    }

    fn value(&self, pin: &Pin) -> Constant {
        let mut words = pin.port.into_iter().flat_map(|port| self.simulation.port_words(port));
        match pin.ty.width() {
            ..=64 => Constant::from_u64(words.next().unwrap_or(0)),
            _ => Constant::from_biguint(Reading::new(pin.ty, words).bits()),
        }
    }

    /// The value of a port, or of any part of one, as a constant of its type.
    ///
    /// Fails for a signal that is no port of the top; [`peek_path`](Self::peek_path) reaches those.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (sim, dut) = Simulator::new(Queue::<UInt<8>, 4>::new)?;
    /// let offer: Decoupled<UInt<8>> = sim.peek(dut.deq);
    /// assert!(!offer.valid.to_bool());
    /// assert_eq!(sim.peek(dut.count).to_u64(), 0);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn peek<T: Data>(&self, port: T) -> T {
        self.check(self.interface.read(port, &|pin| self.value(pin)))
    }

    /// Fails unless a port has this value. A part of the value that is `DontCare` is not compared.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (sim, dut) = Simulator::new(Queue::<UInt<8>, 4>::new)?;
    /// sim.expect(dut.count, 0);
    /// sim.expect((dut.deq.valid, dut.deq.bits), (false, DontCare));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn expect<T: Data>(&self, port: T, value: impl Drives<T>) {
        self.expect_tree(&port.to_tree(), &value.to_tree());
    }

    #[track_caller]
    fn expect_tree(&self, port: &Tree, value: &Tree) {
        let mut differences = Vec::new();
        let value = &self.check(self.interface.unsettled(port, value, &|pin| self.value(pin)));
        for (pin, expected) in self.check(self.interface.pairs(port, value)) {
            if let Some(expected) = expected.filter(|&expected| expected != self.value(pin)) {
                let [found, expected] = [self.value(pin), expected].map(|it| {
                    pin.fixed_point(it).unwrap_or_else(|| Reading::new(pin.ty, words_of(it, pin.ty)).to_string())
                });
                differences.push(format!("`{}` is {found}, not {expected}", pin.path));
            }
        }
        if let Some((first, others)) = differences.split_first() {
            let diagnostic =
                Diagnostic::error(format!("{first}, in cycle {}", self.cycle())).at(Site::here().locator(), "");
            self.fail(others.iter().fold(diagnostic, Diagnostic::note), true);
        }
    }
}
