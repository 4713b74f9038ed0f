use hdl::prelude::*;

use crate::handshake::Decoupled;

/// Passes on the lowest input that is valid. It has no state: every path through it is combinational.
#[module]
pub struct Arbiter<T: Data, const N: usize> {
    /// An input is ready while `out` is and no lower input is valid.
    pub inputs: Input<[Decoupled<T>; N]>,
    /// The input that won.
    pub out: Output<Decoupled<T>>,
    /// Its index, while `out` is valid.
    pub chosen: Output<UInt<{ clog2(N) }>>,
}

#[hardware]
impl<T: Data, const N: usize> Module for Arbiter<T, N> {
    fn build(&self) {
        let requests = self.inputs.map(|input| input.valid);
        for (index, input) in self.inputs.iter().enumerate() {
            input.ready.set(self.out.ready && !any(&requests[..index]));
        }
        self.chosen.set(DontCare);
        favour_lowest(self.chosen, &requests);
        forward(self.inputs, self.chosen, self.out);
    }
}

/// Passes on one valid input, and takes turns among them: the search starts after the input that moved last.
///
/// After a reset, input 0 counts as the last, so input 1 goes first. Every path through it is combinational.
#[module]
pub struct RoundRobinArbiter<T: Data, const N: usize> {
    /// An input is ready while `out` is and no input before it in turn is valid.
    pub inputs: Input<[Decoupled<T>; N]>,
    /// The input that won.
    pub out: Output<Decoupled<T>>,
    /// Its index, while `out` is valid.
    pub chosen: Output<UInt<{ clog2(N) }>>,
}

#[hardware]
impl<T: Data, const N: usize> Module for RoundRobinArbiter<T, N> {
    fn build(&self) {
        let last = reg_enable(self.chosen, self.out.fire(), 0);
        let requests = self.inputs.map(|input| input.valid);
        // The requests after the last winner. They go before all the others.
        let due: [Bool; N] = std::array::from_fn(|index| requests[index] && index > last);
        for (index, input) in self.inputs.iter().enumerate() {
            input
                .ready
                .set(self.out.ready && (index > last && !any(&due[..index]) || !any(&due) && !any(&requests[..index])));
        }
        self.chosen.set(DontCare);
        favour_lowest(self.chosen, &requests);
        favour_lowest(self.chosen, &due);
        forward(self.inputs, self.chosen, self.out);
    }
}

fn any(bits: &[Bool]) -> Bool {
    bits.iter().copied().reduce(|any, bit| any | bit).unwrap_or(false.into())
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
fn forward<T: Data, const N: usize>(inputs: [Decoupled<T>; N], chosen: UInt<{ clog2(N) }>, out: Decoupled<T>) {
    out.valid.set(any(&inputs.map(|input| input.valid)));
    out.bits.set(if N == 0 { DontCare } else { inputs[chosen].bits });
}
