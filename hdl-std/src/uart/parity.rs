use std::str::FromStr;

use hdl::prelude::*;

/// The bit that follows the data of a frame. As a flag it is `none`, `even` or `odd`.
///
/// ```
/// use hdl::uart::{Parity, Receiver};
///
/// hdl::verilog(|| Receiver::builder(16).parity(Parity::Even).instantiate()).unwrap();
/// assert_eq!("odd".parse(), Ok(Parity::Odd));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Parity {
    /// There is no such bit.
    None,
    /// It makes the number of high bits even.
    Even,
    /// It makes the number of high bits odd.
    Odd,
}

impl Parity {
    /// The bits of a frame between its start and its stop.
    pub(super) fn payload_bits(self) -> usize {
        8 + usize::from(self != Self::None)
    }

    /// The bit that goes with `byte`.
    pub(super) fn of(self, byte: UInt<8>) -> Option<Bool> {
        match self {
            Self::None => None,
            Self::Even => Some(byte.parity()),
            Self::Odd => Some(!byte.parity()),
        }
    }
}

impl FromStr for Parity {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.to_ascii_lowercase().as_str() {
            "none" => Ok(Self::None),
            "even" => Ok(Self::Even),
            "odd" => Ok(Self::Odd),
            _ => Err("expected `none`, `even` or `odd`".into()),
        }
    }
}
