use hdl::prelude::*;

use crate::handshake::Decoupled;

/// Passes on the lowest input that is valid. Every path from `inputs` and `out` is combinational.
///
/// ```
/// # use hdl::prelude::*;
/// let (mut sim, dut) = Simulator::new(|| Arbiter::<UInt<8>, 2>::builder().locking(true).instantiate()).unwrap();
/// sim.poke((dut.inputs[1].valid, dut.out.ready, dut.last.unwrap()), (true, true, false));
/// sim.step(1);
/// sim.poke((dut.inputs[0].valid, dut.last.unwrap()), (true, true));
/// sim.expect(dut.chosen, 1);
/// sim.step(1);
/// sim.expect(dut.chosen, 0);
/// ```
#[module]
#[derive(Debug)]
#[non_exhaustive]
pub struct Arbiter<T: Data, const N: usize> {
    /// Adds the port `last`, and keeps the grant with one input for a whole burst.
    #[default(false)]
    pub locking: Param<bool>,
    /// An input is ready while `out` is and no lower input is valid.
    pub inputs: Input<[Decoupled<T>; N]>,
    /// The input that won.
    pub out: Output<Decoupled<T>>,
    /// Its index, while `out` is valid.
    pub chosen: Output<UInt<{ clog2(N) }>>,
    /// Whether the item on `out` ends its burst. Until such an item moves, no other input is ready or passed on.
    #[present_if(locking)]
    pub last: Option<Input<Bool>>,
}

#[hardware]
impl<T: Data, const N: usize> Module for Arbiter<T, N> {
    fn build(&self) {
        let allowed = lock::<T, N>(self.out, self.chosen, self.last);
        let requests: [Bool; N] = std::array::from_fn(|index| self.inputs[index].valid && allowed[index]);
        for (index, input) in self.inputs.iter().enumerate() {
            input.ready.set(self.out.ready && allowed[index] && !any(&requests[..index]));
        }
        self.chosen.set(DontCare);
        favour_lowest(self.chosen, &requests);
        forward(self.inputs, &requests, self.chosen, self.out);
    }
}

/// Passes on one valid input, and takes turns among them: the search starts after the input that moved last.
///
/// After a reset, input 0 counts as the last, so input 1 goes first. Every path from `inputs` and `out` is
/// combinational.
///
/// ```
/// # use hdl::prelude::*;
/// let (mut sim, dut) = Simulator::new(RoundRobinArbiter::<UInt<8>, 3>::new).unwrap();
/// sim.poke((dut.inputs.map(|input| input.valid), dut.out.ready), ([true; 3], true));
/// for turn in [1, 2, 0, 1] {
///     sim.expect(dut.chosen, turn);
///     sim.step(1);
/// }
/// ```
#[module]
#[derive(Debug)]
#[non_exhaustive]
pub struct RoundRobinArbiter<T: Data, const N: usize> {
    /// Adds the port `last`, and keeps the grant with one input for a whole burst.
    #[default(false)]
    pub locking: Param<bool>,
    /// An input is ready while `out` is and no input before it in turn is valid.
    pub inputs: Input<[Decoupled<T>; N]>,
    /// The input that won.
    pub out: Output<Decoupled<T>>,
    /// Its index, while `out` is valid.
    pub chosen: Output<UInt<{ clog2(N) }>>,
    /// Whether the item on `out` ends its burst. Until such an item moves, no other input is ready or passed on.
    #[present_if(locking)]
    pub last: Option<Input<Bool>>,
}

#[hardware]
impl<T: Data, const N: usize> Module for RoundRobinArbiter<T, N> {
    fn build(&self) {
        let previous = reg_enable(self.chosen, self.out.fire(), 0);
        let allowed = lock::<T, N>(self.out, self.chosen, self.last);
        let requests: [Bool; N] = std::array::from_fn(|index| self.inputs[index].valid && allowed[index]);
        // The requests after the last winner. They go before all the others.
        let due: [Bool; N] = std::array::from_fn(|index| requests[index] && index > previous);
        for (index, input) in self.inputs.iter().enumerate() {
            // Its own request is left out, so that its `valid` does not reach its `ready`.
            let higher = due[index + 1..].iter().rev();
            let turn = !any(&due[..index]) && (index > previous || !any(higher) && !any(&requests[..index]));
            input.ready.set(self.out.ready && allowed[index] && turn);
        }
        self.chosen.set(DontCare);
        favour_lowest(self.chosen, &requests);
        favour_lowest(self.chosen, &due);
        forward(self.inputs, &requests, self.chosen, self.out);
    }
}

/// Which inputs may win. With a `last`, that is just the owner of a burst, or of an offer that was not taken.
#[hardware]
fn lock<T: Data, const N: usize>(out: Decoupled<T>, chosen: UInt<{ clog2(N) }>, last: Option<Bool>) -> [Bool; N] {
    let Some(last) = last.filter(|_| N > 1) else { return [true.into(); N] };
    let in_burst = reg_enable(!last, out.fire(), false);
    let stalled = reg_next(out.valid && !out.ready, false);
    let owner = reg_enable(chosen, out.valid, DontCare);
    let locked = in_burst || stalled;
    std::array::from_fn(|index| !locked || owner == index)
}

/// A chain, so that those with the same first bits share their gates.
fn any<'a>(bits: impl IntoIterator<Item = &'a Bool>) -> Bool {
    bits.into_iter().copied().reduce(|any, bit| any | bit).unwrap_or(false.into())
}

/// Sets `chosen` to the index of the lowest request, if there is one.
#[hardware]
fn favour_lowest<const N: usize>(chosen: UInt<{ clog2(N) }>, requests: &[Bool; N]) {
    for (index, request) in requests.iter().enumerate().rev() {
        if request {
            chosen.set(index);
        }
    }
}

#[hardware]
fn forward<T: Data, const N: usize>(
    inputs: [Decoupled<T>; N],
    requests: &[Bool],
    chosen: UInt<{ clog2(N) }>,
    out: Decoupled<T>,
) {
    out.valid.set(any(requests));
    out.bits.set(if N == 0 { DontCare } else { inputs[chosen].bits });
}
