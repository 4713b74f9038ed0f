//! Lets a part that is an instance go wherever the parts that are built into the caller can.

use hdl::__private::WidthOf;
use hdl::prelude::*;
use hdl::reflect::{Kind, Part, branch_condition};

use crate::handshake::Decoupled;

/// Sends `input` into an instance's `enq`, and gives its `deq`. Nothing moves while a branch around this is off.
#[hardware]
#[track_caller]
pub(crate) fn pass_through<T: Data>(input: Decoupled<T>, enq: Decoupled<T>, deq: Decoupled<T>) -> Decoupled<T> {
    enq.connect(input);
    let in_branch = branch_condition();
    if Part::of(in_branch).kind() == Kind::Constant {
        return deq;
    }
    let queue_ready: Bool = wire();
    enq.valid.set(input.valid && in_branch);
    deq.ready.set(queue_ready && in_branch);
    Decoupled { ready: queue_ready, ..deq }
}

/// Whether a port could not have the type of `item`: a pair of `DynUInt`s does not tell two different widths.
pub(crate) fn needs_packing<T: Data>(item: T) -> bool {
    !Part::of(item).is_leaf() && !WidthOf::<T>::is_known()
}

#[track_caller]
pub(crate) fn packed<T: Data>(input: Decoupled<T>) -> Decoupled<DynUInt> {
    Decoupled { valid: input.valid, ready: input.ready, bits: input.bits.pack().fit() }
}

/// The reverse of [`packed`], for items of the sizes that `model` has.
#[hardware]
#[track_caller]
pub(crate) fn unpacked_like<T: Data>(model: T, input: Decoupled<DynUInt>) -> Decoupled<T> {
    let unpacked = wire_with::<T>(model);
    Part::of(unpacked).pack().set(input.bits);
    input.map(|_| unpacked)
}
