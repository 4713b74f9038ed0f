//! Finds the first high bit with a tree of multiplexers.

use hdl::prelude::*;

/// Where a search through bits starts.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    Low,
    High,
}

/// How far the first high bit is from `end`, or `limit` if none is nearer. It is `clog2(limit + 1)` bits wide.
#[track_caller]
pub(super) fn distance(end: End, bits: DynUInt, limit: usize) -> DynUInt {
    Search { end, bits }.within(0, limit + 1)
}

struct Search {
    end: End,
    bits: DynUInt,
}

impl Search {
    /// The distance among `places` places from `start`. The last is the answer if no other is, so its bit is not read.
    #[track_caller]
    fn within(&self, start: usize, places: usize) -> DynUInt {
        if places == 1 {
            return UInt::<0>::from(0).fit();
        }
        let near = places.next_power_of_two() / 2;
        let low = if self.end == End::Low { start } else { self.bits.width() - start - near };
        let near_bits = self.bits.bits(low + near - 1, low).fit();
        choose_half(near_bits, self.within(start, near), self.within(start + near, places - near))
    }
}

/// Puts a bit that says which half it is in above the distance within that half.
#[hardware]
#[track_caller]
fn choose_half(near_bits: DynUInt, near: DynUInt, far: DynUInt) -> DynUInt {
    let width = near.width();
    if width == 0 {
        return !near_bits;
    }
    let is_near = near_bits.any();
    let distance = cat!(!is_near, if is_near { near } else { far as UInt<{ width }> });
    distance.fit()
}
