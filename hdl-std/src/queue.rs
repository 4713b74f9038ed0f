use hdl::prelude::*;

use crate::counter::{counter, successor};
use crate::handshake::Decoupled;
use crate::stream::instances::{needs_packing, packed, pass_through, unpacked_like};

/// A first-in, first-out buffer of `DEPTH` items.
///
/// An item can leave one cycle after it enters. No input reaches an output in the same cycle, unless `pipe` or `flow`
/// is set. With a depth of 0 it is plain wires.
///
/// ```
/// # use hdl::prelude::*;
/// let top = || Queue::<UInt<8>, 500>::builder().block_ram(true).flushable(true).instantiate();
/// let (mut sim, dut) = Simulator::new(top).unwrap();
/// sim.poke((dut.enq.valid, dut.enq.bits), (true, 7));
/// sim.step(3);
/// sim.expect((dut.deq.bits, dut.count), (7, 3));
/// sim.poke(dut.flush.unwrap(), true);
/// sim.step(1);
/// sim.expect((dut.deq.valid, dut.count), (false, 0));
/// ```
#[module]
#[derive(Debug)]
#[non_exhaustive]
pub struct Queue<T: Data, const DEPTH: usize> {
    /// Lets a full queue take an item in a cycle where one leaves: `enq.ready` follows `deq.ready` at once.
    #[default(false)]
    pub pipe: Param<bool>,
    /// Lets an item pass through an empty queue: `deq` follows `enq` at once.
    #[default(false)]
    pub flow: Param<bool>,
    /// Keeps the items in a [`SyncMemory`] instead of registers. The ports behave the same in every cycle.
    #[default(false)]
    pub block_ram: Param<bool>,
    /// Adds the port `flush`.
    #[default(false)]
    pub flushable: Param<bool>,
    /// Items come in here.
    pub enq: Input<Decoupled<T>>,
    /// The oldest item.
    pub deq: Output<Decoupled<T>>,
    /// The number of items held.
    pub count: Output<UInt<{ clog2(DEPTH + 1) }>>,
    /// Empties the queue at the clock edge. In that cycle an item can still leave, and one that enters is lost.
    #[present_if(flushable)]
    pub flush: Option<Input<Bool>>,
}

#[hardware]
impl<T: Data, const DEPTH: usize> Module for Queue<T, DEPTH> {
    fn build(&self) {
        let Self { pipe, flow, block_ram, flush, .. } = *self;
        self.count.set(ring(self.enq, self.deq, DEPTH, Features { pipe, flow, block_ram, flush }));
    }
}

/// A first-in, first-out buffer.
#[module]
struct DynQueue<T: Data> {
    depth: Param<usize>,
    enq: Input<Decoupled<T>>,
    deq: Output<Decoupled<T>>,
}

#[hardware]
impl<T: Data> Module for DynQueue<T> {
    fn build(&self) {
        _ = ring(self.enq, self.deq, self.depth, Features::default());
    }
}

/// Puts a [`Queue`] behind `enq`, with a depth that is chosen at run time. Returns its output side.
///
/// Inside a hardware `if`, it pauses while the branch is off.
///
/// ```
/// # use hdl::prelude::*;
/// #[module]
/// struct Buffer {
///     depth: Param<usize>,
///     items: Input<Decoupled<UInt<8>>>,
///     out: Output<Decoupled<UInt<8>>>,
/// }
///
/// impl Module for Buffer {
///     fn build(&self) {
///         self.out.connect(queue(self.items, self.depth));
///     }
/// }
///
/// let (mut sim, dut) = Simulator::new(|| Buffer::new(5)).unwrap();
/// sim.poke(dut.items.valid, true);
/// assert_eq!(sim.step_until(10, |sim| !sim.peek(dut.items.ready).to_bool()), 5);
/// ```
#[hardware]
#[track_caller]
pub fn queue<T: Data>(enq: Decoupled<T>, depth: usize) -> Decoupled<T> {
    if needs_packing(enq.bits) {
        return unpacked_like(enq.bits, queue(packed(enq), depth));
    }
    let DynQueue { enq: input, deq, .. } = DynQueue::<T>::new(depth);
    pass_through(enq, input, deq)
}

#[derive(Default)]
struct Features {
    pipe: bool,
    flow: bool,
    block_ram: bool,
    flush: Option<Bool>,
}

/// Returns the number of items held.
#[hardware]
fn ring<T: Data>(enq: Decoupled<T>, deq: Decoupled<T>, depth: usize, features: Features) -> UInt<{ clog2(depth + 1) }> {
    let Features { pipe, flow, block_ram, flush } = features;
    if depth == 0 {
        deq.connect(enq);
        return 0;
    }
    let (push, pop): (Bool, Bool) = (wire(), wire());
    let (tail, tail_wraps) = counter(push, depth);
    let (head, head_wraps) = counter(pop, depth);
    // Whether the tail has gone round once more than the head. It tells full from empty.
    let lapped = reg(false);
    if tail_wraps != head_wraps {
        lapped.set(tail_wraps);
    }
    if let Some(flush) = flush {
        if flush {
            lapped.set(false);
            if depth > 1 {
                (head, tail).set((0, 0));
            }
        }
    }
    let empty = head == tail && !lapped;
    let full = head == tail && lapped;

    enq.ready.set(!full || pipe && deq.ready);
    deq.valid.set(!empty || flow && enq.valid);
    push.set(enq.fire() && !(flow && empty && deq.ready));
    pop.set(deq.ready && !empty);
    let store = if block_ram { in_block_ram } else { in_registers };
    deq.bits.set(store(enq.bits, depth, Pointers { push, tail: tail.fit(), pop, head: head.fit() }));
    if flow {
        if empty {
            deq.bits.set(enq.bits);
        }
    }

    let width = clog2(depth + 1);
    tail as UInt<{ width }> - head as UInt<{ width }> + if lapped { depth } else { 0 }
}

/// Where a ring is written and read, and whether each place moves on in this cycle.
struct Pointers {
    push: Bool,
    tail: DynUInt,
    pop: Bool,
    head: DynUInt,
}

/// Stores `item` at the tail on a push. Returns the item at the head.
#[hardware]
fn in_registers<T: Data>(item: T, depth: usize, at: Pointers) -> T {
    let slots: [T; depth] = reg(DontCare);
    if at.push {
        slots[at.tail].set(item);
    }
    slots[at.head]
}

/// As [`in_registers`]. A read takes a cycle, so it goes to where the head will be.
#[hardware]
fn in_block_ram<T: Data>(item: T, depth: usize, at: Pointers) -> T {
    let slots = SyncMemory::<T>::new(depth);
    if at.push {
        slots.write(at.tail, item);
    }
    let coming_head = if at.pop { successor(at.head, depth) } else { at.head };
    // RAMs differ on a read of the word being written, so that word goes round the RAM.
    let collides = at.push && at.tail == coming_head;
    let stored = slots.read(coming_head);
    let bypassed = reg_next(collides, DontCare);
    let newest = reg_next(item, DontCare);
    if bypassed { newest } else { stored }
}
