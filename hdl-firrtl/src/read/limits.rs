//! How large a design may be. A few lines of FIRRTL can ask for any amount of memory, so each way to do so is bounded.

use std::sync::atomic::{AtomicU64, Ordering};

/// Offsets into the text are 32 bits wide.
pub(super) const TEXT_BYTES: usize = u32::MAX as usize - 1;
pub(super) const VECTOR_LENGTH: u64 = 1 << 20;
/// The ground members of one type. An empty aggregate counts as one.
pub(super) const TYPE_LEAVES: u64 = 1 << 22;
/// Types are walked by recursion, here and in the passes.
pub(super) const TYPE_NESTING: u32 = 100;
/// The ground members of all declarations, and again those of all operations on aggregates.
pub(super) const CIRCUIT_LEAVES: u64 = 1 << 26;
pub(super) const MEMORY_DEPTH: u64 = 1 << 32;
/// The latency of a memory, and the length of a sequence in an assertion.
pub(super) const DELAY: u64 = 1 << 10;
/// Converting from decimal takes quadratic time.
pub(super) const DECIMAL_DIGITS: usize = 100_000;
/// The padding of a printed value.
pub(super) const COLUMNS: u32 = 1 << 10;
pub(super) const MISTAKES_PER_MODULE: usize = 100;
pub(super) const MISTAKES: usize = 1000;

/// Counts the leaves that operations on aggregates stand for, across threads.
#[derive(Default)]
pub(super) struct Budget(AtomicU64);

impl Budget {
    /// Whether the circuit is still within [`CIRCUIT_LEAVES`].
    pub(super) fn spend(&self, leaves: u64) -> bool {
        self.0.fetch_add(leaves.min(CIRCUIT_LEAVES + 1), Ordering::Relaxed);
        !self.is_spent()
    }

    pub(super) fn is_spent(&self) -> bool {
        self.0.load(Ordering::Relaxed) > CIRCUIT_LEAVES
    }
}
