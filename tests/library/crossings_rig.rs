//! Runs a design with two clocks edge by edge from a random state, and can replay the run under Icarus.

use std::fmt::Write;

use fastrand::Rng;
use hdl::prelude::*;

use crate::tools;

/// Bits 0 to 2 choose the falling edge, an asynchronous reset, and an active-low one.
pub type Style = u8;

pub const FROM: usize = 0;
pub const TO: usize = 1;

/// Takes the two domains and an input for each, and gives an output for each.
pub type Body = std::rc::Rc<dyn Fn([Domain; 2], [UInt<16>; 2]) -> [UInt<16>; 2]>;

#[module]
pub struct Top {
    body: Param<Body>,
    styles: Param<[Style; 2]>,
    /// One port, so that two edges can fall at the same time.
    clocks: Input<UInt<2>>,
    resets: Input<[Bool; 2]>,
    inputs: Input<[UInt<16>; 2]>,
    outputs: Output<[UInt<16>; 2]>,
}

impl Module for Top {
    fn build(&self) {
        let domains = [FROM, TO].map(|side| {
            let (style, domain) = (self.styles[side], Domain::new(self.clocks[side].into()).reset(self.resets[side]));
            let domain = if style & 1 != 0 { domain.falling_edge() } else { domain };
            let domain = if style & 2 != 0 { domain.asynchronous() } else { domain };
            if style & 4 != 0 { domain.active_low() } else { domain }
        });
        self.outputs.set((self.body)(domains, self.inputs));
    }
}

pub fn top(body: impl Fn([Domain; 2], [UInt<16>; 2]) -> [UInt<16>; 2] + 'static) -> impl FnOnce() -> Top {
    || Top::new(std::rc::Rc::new(body), [0, 6])
}

pub struct Rig {
    pub sim: Simulator,
    pub random: Rng,
    dut: Top,
    body: Body,
    styles: [Style; 2],
    half_periods: [u64; 2],
    next_changes: [u64; 2],
    clocks: u8,
    script: String,
    expected: String,
}

impl Rig {
    /// The seed chooses the styles, the phases and the first state.
    pub fn new(
        seed: u64,
        half_periods: [u64; 2],
        body: impl Fn([Domain; 2], [UInt<16>; 2]) -> [UInt<16>; 2] + 'static,
    ) -> Self {
        let (body, mut random): (Body, _) = (std::rc::Rc::new(body), Rng::with_seed(seed));
        let styles = [seed % 8, (seed + seed / 8) * 3 % 8].map(|style| style as Style);
        let options = SimOptions::default().random_state(true).seed(seed);
        let (sim, dut) = Simulator::with_options(|| Top::new(body.clone(), styles), &options).unwrap();
        let next_changes = half_periods.map(|half| random.u64(0..half));
        let (script, expected) = Default::default();
        Self { sim, random, dut, body, styles, half_periods, next_changes, clocks: 0, script, expected }
    }

    pub fn poke(&mut self, side: usize, value: u16) {
        self.sim.poke(self.dut.inputs[side], value);
        writeln!(self.script, "#1 inputs{side} = {value};").unwrap();
    }

    pub fn set_reset(&mut self, side: usize, acts: bool) {
        let level = acts != (self.styles[side] & 4 != 0);
        self.sim.poke(self.dut.resets[side], level);
        writeln!(self.script, "#1 resets[{side}] = {};", u8::from(level)).unwrap();
    }

    /// Holds both resets until each clock has had an edge, and leaves them on.
    pub fn enter_reset(&mut self) {
        let mut has_ticked = [false; 2];
        [FROM, TO].into_iter().for_each(|side| self.set_reset(side, true));
        while has_ticked != [true; 2] {
            let ticks = self.tick();
            has_ticked = [FROM, TO].map(|side| has_ticked[side] || ticks[side]);
        }
    }

    /// Goes to the next change of a clock, and says which domains that is an active edge of.
    pub fn tick(&mut self) -> [bool; 2] {
        let now = self.next_changes[FROM].min(self.next_changes[TO]);
        let ticks = [FROM, TO].map(|side| {
            let changes = self.next_changes[side] == now;
            if changes {
                self.next_changes[side] += self.half_periods[side];
                self.clocks ^= 1 << side;
            }
            changes && self.clocks >> side & 1 != self.styles[side] & 1
        });
        self.sim.poke(self.dut.clocks, self.clocks);
        writeln!(self.script, "#1 clocks = {};", self.clocks).unwrap();
        ticks
    }

    /// Compares the bits of `mask`.
    #[track_caller]
    pub fn expect(&mut self, side: usize, mask: u16, value: u16) {
        let found = self.sim.peek(self.dut.outputs[side]).to_u64() as u16;
        assert_eq!(found & mask, value, "side {side}, styles {:?}, clocks {:?}", self.styles, self.half_periods);
        writeln!(self.script, "#1 $display(\"%0d\", outputs{side} & {mask});").unwrap();
        writeln!(self.expected, "{value}").unwrap();
    }

    pub fn replay_under_icarus(self) {
        let design = hdl::verilog(|| Top::new(self.body, self.styles)).unwrap();
        let found = tools::icarus(&format!(
            "{design}module bench;
            reg [1:0] clocks = 0, resets; reg [15:0] inputs0 = 0, inputs1 = 0; wire [15:0] outputs0, outputs1;
            Top dut(clocks, resets[0], resets[1], inputs0, inputs1, outputs0, outputs1);
            initial begin\n{}end\nendmodule\n",
            self.script
        ));
        let difference = found.lines().zip(self.expected.lines()).enumerate().find(|(_, (found, ours))| found != ours);
        assert!(found == self.expected, "{design}\n{difference:?}");
    }
}
