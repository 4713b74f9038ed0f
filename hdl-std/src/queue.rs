use hdl::prelude::*;

use crate::counter::counter;
use crate::handshake::Decoupled;

/// A first-in, first-out buffer of `DEPTH` items.
///
/// An item can leave one cycle after it enters. No input reaches an output in the same cycle, unless `pipe` or `flow`
/// is set. With a depth of 0 it is plain wires.
#[module]
pub struct Queue<T: Data, const DEPTH: usize> {
    /// Lets a full queue take an item in a cycle where one leaves: `enq.ready` follows `deq.ready` at once.
    #[default(false)]
    pub pipe: Param<bool>,
    /// Lets an item pass through an empty queue: `deq` follows `enq` at once.
    #[default(false)]
    pub flow: Param<bool>,
    /// Items come in here.
    pub enq: Input<Decoupled<T>>,
    /// The oldest item.
    pub deq: Output<Decoupled<T>>,
    /// The number of items held.
    pub count: Output<UInt<{ clog2(DEPTH + 1) }>>,
}

#[hardware]
impl<T: Data, const DEPTH: usize> Module for Queue<T, DEPTH> {
    fn build(&self) {
        self.count.set(ring(self.enq, self.deq, DEPTH, self.pipe, self.flow));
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
        ring(self.enq, self.deq, self.depth, false, false);
    }
}

/// Puts a [`Queue`] behind `enq`, with a depth that is chosen at run time. Returns its output side.
#[hardware]
#[track_caller]
pub fn queue<T: Data>(enq: Decoupled<T>, depth: usize) -> Decoupled<T> {
    let DynQueue { enq: input, deq, .. } = DynQueue::<T>::new(depth);
    input.connect(enq);
    deq
}

/// Returns the number of items held.
#[hardware]
fn ring<T: Data>(
    enq: Decoupled<T>,
    deq: Decoupled<T>,
    depth: usize,
    pipe: bool,
    flow: bool,
) -> UInt<{ clog2(depth + 1) }> {
    if depth == 0 {
        deq.connect(enq);
        return 0;
    }
    let slots: [T; depth] = reg(DontCare);
    let (push, pop): (Bool, Bool) = (wire(), wire());
    let (tail, tail_wraps) = counter(push, depth);
    let (head, head_wraps) = counter(pop, depth);
    // Whether the tail has gone round once more than the head. It tells full from empty.
    let lapped = reg(false);
    if tail_wraps != head_wraps {
        lapped.set(tail_wraps);
    }
    let empty = head == tail && !lapped;
    let full = head == tail && lapped;

    enq.ready.set(!full || pipe && deq.ready);
    deq.valid.set(!empty || flow && enq.valid);
    deq.bits.set(if flow && empty { enq.bits } else { slots[head] });
    push.set(enq.fire() && !(flow && empty && deq.ready));
    pop.set(deq.ready && !empty);
    if push {
        slots[tail].set(enq.bits);
    }

    let width = clog2(depth + 1);
    tail as UInt<{ width }> - head as UInt<{ width }> + if lapped { depth } else { 0 }
}
