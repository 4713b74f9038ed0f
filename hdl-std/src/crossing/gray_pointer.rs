use hdl::prelude::*;

use crate::counter::successor;
use crate::logic::to_gray;

/// A position in a ring of slots. It counts two laps, which tells a full ring from an empty one.
#[derive(Clone, Copy)]
pub(super) struct GrayPointer {
    pub slot: DynUInt,
    /// What `slot` will be after this cycle.
    pub next_slot: DynUInt,
    /// A register that starts at 0 and changes in one bit at each step, so another domain reads the old position or
    /// the new one.
    pub code: DynUInt,
    /// The code of the same slot in the other lap.
    pub opposite: DynUInt,
}

#[hardware]
impl GrayPointer {
    pub fn new(advance: Bool, depth: usize) -> Self {
        let slot: UInt<{ clog2(depth) }> = reg(0);
        let code: UInt<{ clog2(depth) + 1 }> = reg(0);
        let lap = code[clog2(depth)];
        let is_last = slot == depth - 1;
        let following: UInt<{ clog2(depth) }> = successor(slot.fit(), depth).fit();
        let next_slot = if advance { following } else { slot };
        slot.set(next_slot);
        if advance {
            code.set(encode(lap ^ is_last, following, depth));
        }
        Self { slot, next_slot, code, opposite: encode(!lap, slot, depth) }
    }
}

/// The second half of a Gray code mirrors the first but for the top bit. So its middle `2 * depth` words close to a
/// cycle too, whose top bit is the lap. Inverting the same bits in each of them makes the first 0.
#[hardware]
fn encode(lap: Bool, slot: DynUInt, depth: usize) -> DynUInt {
    let skipped = depth.next_power_of_two() - depth;
    let offset = if skipped == 0 || lap { slot } else { slot + skipped };
    to_gray(cat!(lap, offset)) ^ (skipped ^ skipped >> 1)
}
