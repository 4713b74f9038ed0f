//! The VHDL types of values.

use hdl_core::ir::{Sign, Type};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Bit,
    /// Only in conditions.
    Boolean,
    Unsigned,
    Signed,
    /// Bits that are no number: nets without a direction, and the ports of components.
    Vector,
}

impl Kind {
    pub fn of(ty: Type) -> Self {
        match ty.width() {
            1 => Self::Bit,
            _ if ty.is_analog() => Self::Vector,
            _ => Self::number(Sign::of(ty)),
        }
    }

    /// That of a component's port. Vendors' cells and Verilog modules have these types.
    pub fn foreign(ty: Type) -> Self {
        if ty.width() == 1 { Self::Bit } else { Self::Vector }
    }

    pub fn number(sign: Sign) -> Self {
        if sign == Sign::Signed { Self::Signed } else { Self::Unsigned }
    }

    pub fn is_scalar(self) -> bool {
        matches!(self, Self::Bit | Self::Boolean)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Bit => "std_logic",
            Self::Boolean => "boolean",
            Self::Unsigned => "unsigned",
            Self::Signed => "signed",
            Self::Vector => "std_logic_vector",
        }
    }

    /// `unsigned(7 downto 0)`
    pub fn subtype(self, width: u32) -> String {
        if self.is_scalar() { self.name().into() } else { format!("{}({} downto 0)", self.name(), width - 1) }
    }

    /// A value to assign, whose bits are all `digit`.
    pub fn filled(self, digit: char) -> String {
        if self.is_scalar() { format!("'{digit}'") } else { format!("(others => '{digit}')") }
    }

    /// The type in a declaration. Where nothing drives a net, it would otherwise drive `'U'` on all that it meets.
    pub fn declared(self, ty: Type) -> String {
        let subtype = self.subtype(ty.width());
        if ty.is_analog() { format!("{subtype} := {}", self.filled('Z')) } else { subtype }
    }
}
