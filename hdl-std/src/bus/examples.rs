//! The hidden lines that the examples of a register file share: a peripheral, and a manager for its bus.

/// Opens the body of a module with the port `apb`.
macro_rules! in_peripheral {
    () => {
        "# use hdl::{bus::*, prelude::*};
# #[module]
# struct Peripheral { apb: Input<Apb<8, 32>> }
# #[hardware]
# impl Module for Peripheral {
#     fn build(&self) {"
    };
}

/// Closes it, and makes `bus`, which has `read`, `write` and `is_mapped`.
macro_rules! in_its_test {
    () => {
        "#     }
# }
# struct Manager(Simulator, Peripheral);
# impl Manager {
#     fn access(&mut self, is_write: bool, address: u8, word: u32) -> Apb<8, 32> {
#         let (sim, apb) = (&mut self.0, self.1.apb);
#         sim.poke((apb.psel, apb.pwrite, apb.paddr, apb.pwdata, apb.pstrb), (true, is_write, address, word, 15));
#         sim.step(1);
#         sim.poke(apb.penable, true);
#         let answer = sim.peek(apb);
#         sim.step(1);
#         sim.poke((apb.psel, apb.penable), (false, false));
#         answer
#     }
#     fn read(&mut self, address: u8) -> u64 { self.access(false, address, 0).prdata.to_u64() }
#     fn write(&mut self, address: u8, word: u32) { self.access(true, address, word); }
#     fn is_mapped(&mut self, address: u8) -> bool { !self.access(false, address, 0).pslverr.to_bool() }
# }
# let (mut sim, dut) = Simulator::new(Peripheral::new).unwrap();
# sim.reset();
# let mut bus = Manager(sim, dut);

// In its test, as the manager of the bus:"
    };
}
