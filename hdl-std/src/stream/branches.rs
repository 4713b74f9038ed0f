//! Parts that make several streams of one, or one of several.

use hdl::Mistake;
use hdl::prelude::*;

use super::register_like;
use crate::handshake::Decoupled;

#[hardware]
impl<T: Data> Decoupled<T> {
    /// Gives each item to all of `N` outputs. Each takes it when it can, and the input moves with the last.
    ///
    /// Latency 0, an item a cycle. `valid` and `bits` pass on at once, and every `ready` reaches the input's. No `valid`
    /// depends on a `ready`, so the outputs can be joined again. With no outputs it drops every item.
    ///
    /// It stores no item, so the input must stay as it is until it moves. An assertion checks that in simulation.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// #[module]
    /// struct Tee {
    ///     items: Input<Decoupled<UInt<8>>>,
    ///     copies: Output<[Decoupled<UInt<8>>; 2]>,
    /// }
    ///
    /// impl Module for Tee {
    ///     fn build(&self) {
    ///         let [left, right] = self.items.fork();
    ///         self.copies.connect([left, right]);
    ///     }
    /// }
    ///
    /// let (mut sim, dut) = Simulator::new(Tee::new).unwrap();
    /// sim.poke((dut.items.valid, dut.copies[0].ready), (true, true));
    /// sim.step(1);
    /// sim.expect((dut.copies[0].valid, dut.copies[1].valid, dut.items.ready), (false, true, false));
    /// ```
    #[track_caller]
    pub fn fork<const N: usize>(self) -> [Self; N] {
        let outputs = fork(self, N);
        std::array::from_fn(|index| outputs[index])
    }

    /// Pairs the items of two streams. Both move in the cycle that the pair does.
    ///
    /// Latency 0, a pair a cycle. `valid` and `bits` pass on at once. An input's `ready` follows the output's, and the
    /// other input's `valid`.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// #[module]
    /// struct Adder {
    ///     a: Input<Decoupled<UInt<8>>>,
    ///     b: Input<Decoupled<UInt<8>>>,
    ///     sums: Output<Decoupled<UInt<8>>>,
    /// }
    ///
    /// impl Module for Adder {
    ///     fn build(&self) {
    ///         self.sums.connect(self.a.join(self.b).map(|(a, b)| a + b));
    ///     }
    /// }
    ///
    /// let (mut sim, dut) = Simulator::new(Adder::new).unwrap();
    /// sim.poke((dut.a.valid, dut.a.bits, dut.sums.ready), (true, 2, true));
    /// sim.expect((dut.a.ready, dut.sums.valid), (false, false));
    /// sim.poke((dut.b.valid, dut.b.bits), (true, 3));
    /// sim.expect((dut.a.ready, dut.sums.valid, dut.sums.bits), (true, true, 5));
    /// ```
    #[track_caller]
    pub fn join<U: Data>(self, other: Decoupled<U>) -> Decoupled<(T, U)> {
        meet(&[(self.valid, self.ready), (other.valid, other.ready)], (self.bits, other.bits))
    }

    /// Sends each item to one of `N` outputs: the one whose index `select` gives, as a number, a `Bool` or an `Enum`.
    ///
    /// Latency 0, an item a cycle. `valid` and `bits` reach each output's `valid` and the input's `ready` at once, and
    /// so does the chosen output's `ready`. An item for an index of `N` or more is dropped. An index that has too few
    /// bits to reach every output is an error.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// #[module]
    /// struct Router {
    ///     packets: Input<Decoupled<UInt<8>>>,
    ///     ports: Output<[Decoupled<UInt<8>>; 3]>,
    /// }
    ///
    /// impl Module for Router {
    ///     fn build(&self) {
    ///         self.ports.connect(self.packets.demultiplex::<3, _>(|packet| packet.bits(7, 6)));
    ///     }
    /// }
    ///
    /// let (mut sim, dut) = Simulator::new(Router::new).unwrap();
    /// sim.poke((dut.packets.valid, dut.packets.bits), (true, 0x85));
    /// sim.expect(dut.ports.map(|port| port.valid), [false, false, true]);
    /// ```
    #[track_caller]
    pub fn demultiplex<const N: usize, I: Data>(self, select: impl FnOnce(T) -> I) -> [Self; N] {
        let outputs = demultiplex(self, N, select);
        std::array::from_fn(|index| outputs[index])
    }
}

/// [`Decoupled::fork`], for a number of outputs that is chosen at run time.
///
/// ```
/// # use hdl::prelude::*;
/// #[module]
/// struct Broadcast {
///     count: Param<usize>,
///     items: Input<Decoupled<UInt<8>>>,
///     copies: Output<[Decoupled<UInt<8>>; count]>,
/// }
///
/// impl Module for Broadcast {
///     fn build(&self) {
///         self.copies.connect(hdl::stream::fork(self.items, self.count));
///     }
/// }
///
/// let (mut sim, dut) = Simulator::new(|| Broadcast::new(5)).unwrap();
/// sim.poke((dut.items.valid, dut.items.bits), (true, 7));
/// sim.expect((dut.copies[4].valid, dut.copies[4].bits), (true, 7));
/// ```
#[hardware]
#[track_caller]
pub fn fork<T: Data>(input: Decoupled<T>, count: usize) -> Vector<Decoupled<T>> {
    if count == 0 {
        input.ready.set(true);
    }
    if count <= 1 {
        return Vector::from(vec![input; count]);
    }
    let fork_taken: [Bool; count] = reg(vec![false; count]);
    let fork_ready: [Bool; count] = wire();
    let mut outputs = Vec::new();
    let mut served = Vec::new();
    for (taken, ready) in fork_taken.into_iter().zip(fork_ready) {
        outputs.push(Decoupled { valid: input.valid && !taken, ready, bits: input.bits });
        served.push(taken || ready);
    }
    let fork_done = all(served.iter().copied());
    input.ready.set(fork_done);
    for (taken, served) in fork_taken.into_iter().zip(served) {
        taken.set(input.valid && served && !fork_done);
    }

    let fork_offered = register_like(input.bits);
    fork_offered.set(input.bits);
    hw_assert!(
        !fork_taken.pack().any() || input.valid && input.bits.pack() == fork_offered.pack(),
        "the input of a fork changed before every output took it: put a skid_buffer before the fork"
    );
    Vector::from(outputs)
}

/// [`Decoupled::join`], for any number of streams of one type. A join of none is always valid.
///
/// ```
/// # use hdl::prelude::*;
/// #[module]
/// struct Gather {
///     lanes: Input<[Decoupled<UInt<8>>; 3]>,
///     rows: Output<Decoupled<[UInt<8>; 3]>>,
/// }
///
/// impl Module for Gather {
///     fn build(&self) {
///         self.rows.connect(hdl::stream::join(self.lanes).map(|row| row.fit::<[UInt<8>; 3]>()));
///     }
/// }
///
/// let (mut sim, dut) = Simulator::new(Gather::new).unwrap();
/// sim.poke(dut.lanes.map(|lane| (lane.valid, lane.bits)), [(true, 1), (true, 2), (true, 3)]);
/// sim.expect((dut.rows.valid, dut.rows.bits), (true, [1, 2, 3]));
/// ```
#[track_caller]
pub fn join<T: Data>(inputs: impl IntoIterator<Item = Decoupled<T>>) -> Decoupled<Vector<T>> {
    let (handshakes, items): (Vec<_>, Vec<_>) = inputs.into_iter().map(|it| ((it.valid, it.ready), it.bits)).unzip();
    meet(&handshakes, items.into())
}

/// [`Decoupled::demultiplex`], for a number of outputs that is chosen at run time.
///
/// ```
/// # use hdl::prelude::*;
/// #[module]
/// struct Router {
///     count: Param<usize>,
///     packets: Input<Decoupled<UInt<8>>>,
///     ports: Output<[Decoupled<UInt<8>>; count]>,
/// }
///
/// impl Module for Router {
///     fn build(&self) {
///         self.ports.connect(hdl::stream::demultiplex(self.packets, self.count, |packet| packet.bits(7, 4)));
///     }
/// }
///
/// let (mut sim, dut) = Simulator::new(|| Router::new(5)).unwrap();
/// sim.poke((dut.packets.valid, dut.packets.bits), (true, 0x4a));
/// sim.expect((dut.ports[0].valid, dut.ports[4].valid), (false, true));
/// ```
#[hardware]
#[track_caller]
pub fn demultiplex<T: Data, I: Data>(
    input: Decoupled<T>,
    count: usize,
    select: impl FnOnce(T) -> I,
) -> Vector<Decoupled<T>> {
    let route = select(input.bits).pack();
    let (width, needed) = (route.width(), clog2(count));
    if width < needed {
        Mistake::new(format!("a {width}-bit index cannot choose among {count} outputs"))
            .help(format!("give the index at least {needed} bits, or make fewer outputs"))
            .abort();
    }
    let mut outputs = Vec::new();
    let mut moves = if width < clog2(count + 1) { false.into() } else { input.valid & (route >= count) };
    for index in 0..count {
        let route_valid = input.valid && route == index;
        let route_ready: Bool = wire();
        outputs.push(Decoupled { valid: route_valid, ready: route_ready, bits: input.bits });
        moves = moves || route_valid && route_ready;
    }
    input.ready.set(moves);
    Vector::from(outputs)
}

/// A stream of `bits` that moves together with all of `inputs`, each a `valid` and its `ready`.
#[hardware]
#[track_caller]
fn meet<T: Data>(inputs: &[(Bool, Bool)], bits: T) -> Decoupled<T> {
    let join_ready: Bool = wire();
    let valids = Vec::from_iter(inputs.iter().map(|(valid, _)| *valid));
    for (index, (_, ready)) in inputs.iter().enumerate() {
        ready.set(join_ready && all(valids[..index].iter().chain(&valids[index + 1..]).copied()));
    }
    let join_valid = all(valids);
    Decoupled { valid: join_valid, ready: join_ready, bits }
}

fn all(bits: impl IntoIterator<Item = Bool>) -> Bool {
    bits.into_iter().reduce(|all, bit| all & bit).unwrap_or(true.into())
}
