//! Batcher's odd-even merge sort, with a register after each layer of comparators.

mod tests;

use hdl::prelude::*;

/// The pairs that each layer compares, lower index first.
fn layers(size: usize) -> Vec<Vec<(usize, usize)>> {
    let mut layers = Vec::new();
    for run in (0..clog2(size)).map(|level| 1_usize << level) {
        for distance in (0..=run.ilog2()).rev().map(|level| 1 << level) {
            let starts_pair = |low: &usize| (low / distance).is_multiple_of(2) == (distance == run);
            let pairs = (0..size - distance).filter(starts_pair).map(|low| (low, low + distance));
            layers.push(pairs.filter(|(low, high)| low / (2 * run) == high / (2 * run)).collect());
        }
    }
    layers
}

/// Sorts a list of numbers in every cycle, the least first.
#[module]
pub struct Sorter<const SIZE: usize, const WIDTH: usize> {
    pub unsorted: Input<Valid<[UInt<WIDTH>; SIZE]>>,
    pub sorted: Output<Valid<[UInt<WIDTH>; SIZE]>>,
}

#[hardware]
impl<const SIZE: usize, const WIDTH: usize> Module for Sorter<SIZE, WIDTH> {
    fn build(&self) {
        let mut stage = self.unsorted;
        for layer in layers(SIZE) {
            let mut items = stage.bits;
            for (low, high) in layer {
                let (a, b) = (items[low], items[high]);
                (items[low], items[high]) = if a > b { (b, a) } else { (a, b) };
            }
            stage = Valid { valid: reg_next(stage.valid, false), bits: reg_next(items, DontCare) };
        }
        self.sorted.set(stage);
    }
}
