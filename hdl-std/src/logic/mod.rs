//! Counting, encoding and checking bits.
//!
//! Each part builds its logic into the caller's module. Those without state also work on constants, outside a design.

mod count;
mod crc;
mod delay;
mod encode;
mod gray;
mod lfsr;
mod polynomial;
mod primitive;
mod reorder;
mod search;
mod select;

pub use count::CountBits;
pub use crc::Crc;
pub use delay::{changed, fell, rose, shift_register, shift_taps};
pub use encode::{from_one_hot, priority_encode, priority_one_hot, to_one_hot};
pub use gray::{from_gray, to_gray};
pub use lfsr::Lfsr;
pub(crate) use polynomial::zeros;
pub use reorder::{ReorderBits, rotate_down, rotate_up};
pub use select::{one_hot_mux, priority_mux};
