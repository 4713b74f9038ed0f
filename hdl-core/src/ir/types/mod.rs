mod leaves;
mod parts;
mod text;

use std::num::NonZeroU32;

pub use self::leaves::{Leaf, Step};
pub use self::parts::{BundleType, EnumType, Field};
use super::pool::Pool;
use super::scale::Scale;

/// The widest ground type, in bits.
pub const MAX_WIDTH: u32 = 1 << 24;

static COMPOUNDS: Pool<Compound> = Pool::new();

/// A hardware type in one word: ground types are encoded in it, the others are interned.
///
/// Operators see only the width of a ground type. The rest of it describes the bits, for people and for back ends.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Type(u32);

/// What a [`Type`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeKind {
    /// An unsigned number of this many bits.
    UInt(u32),
    /// A two's complement number of this many bits.
    SInt(u32),
    /// Wires without a direction, joined by [`Statement::Attach`](super::Statement::Attach).
    Analog(u32),
    /// One bit that clocks registers.
    Clock,
    /// One bit that resets registers at once.
    AsyncReset,
    /// An unsigned number whose values have names.
    Enum(&'static EnumType),
    /// This many elements of one type.
    Vector(Type, u32),
    /// Named fields.
    Bundle(&'static BundleType),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Compound {
    body: Body,
    bits: u64,
    leaves: u32,
    passive: bool,
    /// For a bundle, the number of leaves before each field.
    offsets: Vec<u32>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Body {
    Enum(EnumType),
    Scaled(Scale),
    Vector(Type, u32),
    Bundle(BundleType),
}

const TAG_SHIFT: u32 = 29;
const UINT: u32 = 0;
const SINT: u32 = 1;
const ANALOG: u32 = 2;
const CLOCK: u32 = 3;
const ASYNC_RESET: u32 = 4;
/// An enum, or a fixed-point number without a sign.
const DESCRIBED: u32 = 5;
const AGGREGATE: u32 = 6;
const DESCRIBED_SIGNED: u32 = 7;

impl Type {
    /// One unsigned bit.
    pub const BOOL: Self = Self::uint(1);
    /// See [`TypeKind::Clock`].
    pub const CLOCK: Self = Self::tagged(CLOCK, 1);
    /// See [`TypeKind::AsyncReset`].
    pub const ASYNC_RESET: Self = Self::tagged(ASYNC_RESET, 1);

    const fn tagged(tag: u32, payload: u32) -> Self {
        assert!(payload < 1 << TAG_SHIFT, "a type cannot be this wide");
        Self(tag << TAG_SHIFT | payload)
    }

    #[inline]
    const fn tag(self) -> u32 {
        self.0 >> TAG_SHIFT
    }

    #[inline]
    const fn payload(self) -> u32 {
        self.0 & ((1 << TAG_SHIFT) - 1)
    }

    /// See [`TypeKind::UInt`].
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert_eq!(Type::uint(8).kind(), TypeKind::UInt(8));
    /// ```
    ///
    /// A width above [`MAX_WIDTH`] makes a circuit malformed, and one of 2^29 or more panics.
    #[inline]
    pub const fn uint(width: u32) -> Self {
        Self::tagged(UINT, width)
    }

    /// As [`uint`](Self::uint), for [`TypeKind::SInt`].
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert_eq!(Type::sint(8).to_string(), "SInt<8>");
    /// ```
    #[inline]
    pub const fn sint(width: u32) -> Self {
        Self::tagged(SINT, width)
    }

    /// As [`uint`](Self::uint), for [`TypeKind::Analog`].
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert_eq!(Type::analog(1).kind(), TypeKind::Analog(1));
    /// ```
    pub const fn analog(width: u32) -> Self {
        Self::tagged(ANALOG, width)
    }

    /// See [`TypeKind::Enum`].
    #[doc(hidden)]
    pub fn enumeration(enumeration: EnumType) -> Self {
        let bits = enumeration.width.into();
        Self::intern(
            DESCRIBED,
            &Compound { body: Body::Enum(enumeration), bits, leaves: 1, passive: true, offsets: Vec::new() },
        )
    }

    /// A fixed-point number, at most [`MAX_WIDTH`] wide. Its [`kind`](Self::kind) is that of the integer that holds it.
    pub(crate) fn scaled(scale: Scale) -> Self {
        let (tag, bits) = (if scale.is_signed() { DESCRIBED_SIGNED } else { DESCRIBED }, scale.width());
        Self::intern(tag, &Compound { body: Body::Scaled(scale), bits, leaves: 1, passive: true, offsets: Vec::new() })
    }

    /// The range and binary point of a fixed-point number.
    #[inline]
    pub(crate) fn scale(self) -> Option<&'static Scale> {
        if let Body::Scaled(scale) = &self.compound()?.body { Some(scale) } else { None }
    }

    /// A number that stands for it in this process.
    pub(crate) fn to_number(self) -> usize {
        self.0 as usize
    }

    /// The reverse of [`to_number`](Self::to_number).
    pub(crate) fn from_number(number: usize) -> Self {
        Self(number as u32)
    }

    /// See [`TypeKind::Vector`].
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert_eq!(Type::vector(Type::uint(8), 4).width(), 32);
    /// ```
    pub fn vector(element: Self, length: u32) -> Self {
        let compound = Compound {
            body: Body::Vector(element, length),
            bits: element.total_bits().saturating_mul(length.into()),
            leaves: element.leaf_count().saturating_mul(length),
            passive: element.is_passive(),
            offsets: Vec::new(),
        };
        Self::intern(AGGREGATE, &compound)
    }

    /// See [`TypeKind::Bundle`].
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// let fields = vec![Field::new("valid".into(), Type::BOOL, false), Field::new("ready".into(), Type::BOOL, true)];
    /// assert_eq!(Type::bundle(BundleType::new(fields)).to_string(), "{ valid: UInt<1>, flip ready: UInt<1> }");
    /// ```
    pub fn bundle(bundle: BundleType) -> Self {
        let (mut bits, mut leaves, mut offsets) = (0u64, 0u32, Vec::with_capacity(bundle.fields.len()));
        for field in &bundle.fields {
            offsets.push(leaves);
            bits = bits.saturating_add(field.ty.total_bits());
            leaves = leaves.saturating_add(field.ty.leaf_count());
        }
        let passive = bundle.fields.iter().all(|field| !field.flipped && field.ty.is_passive());
        Self::intern(AGGREGATE, &Compound { body: Body::Bundle(bundle), bits, leaves, passive, offsets })
    }

    fn intern(tag: u32, compound: &Compound) -> Self {
        Self::tagged(tag, COMPOUNDS.intern(compound, |compound| Box::new(compound.clone())).get())
    }

    #[inline]
    fn compound(self) -> Option<&'static Compound> {
        NonZeroU32::new(self.payload()).filter(|_| self.tag() >= DESCRIBED).map(|id| COMPOUNDS.get(id))
    }

    /// What it is. A fixed-point number is the integer that holds it.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert_eq!(Type::BOOL.kind(), TypeKind::UInt(1));
    /// ```
    #[inline]
    pub fn kind(self) -> TypeKind {
        match (self.compound().map(|compound| &compound.body), self.tag()) {
            (Some(Body::Enum(enumeration)), _) => TypeKind::Enum(enumeration),
            (Some(&Body::Vector(element, length)), _) => TypeKind::Vector(element, length),
            (Some(Body::Bundle(bundle)), _) => TypeKind::Bundle(bundle),
            (Some(Body::Scaled(_)), DESCRIBED_SIGNED) => TypeKind::SInt(self.width()),
            (Some(Body::Scaled(_)), _) => TypeKind::UInt(self.width()),
            (None, SINT) => TypeKind::SInt(self.payload()),
            (None, ANALOG) => TypeKind::Analog(self.payload()),
            (None, CLOCK) => TypeKind::Clock,
            (None, ASYNC_RESET) => TypeKind::AsyncReset,
            (None, _) => TypeKind::UInt(self.payload()),
        }
    }

    /// Whether it is neither a vector nor a bundle.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert!(Type::CLOCK.is_ground() && !Type::vector(Type::BOOL, 2).is_ground());
    /// ```
    #[inline]
    pub const fn is_ground(self) -> bool {
        self.tag() != AGGREGATE
    }

    /// Whether it is an `SInt`.
    #[inline]
    #[doc(hidden)]
    pub const fn is_signed(self) -> bool {
        matches!(self.tag(), SINT | DESCRIBED_SIGNED)
    }

    /// Whether it is an `Analog`.
    #[inline]
    #[doc(hidden)]
    pub const fn is_analog(self) -> bool {
        self.tag() == ANALOG
    }

    /// Whether nothing in it is flipped.
    #[doc(hidden)]
    pub fn is_passive(self) -> bool {
        self.compound().is_none_or(|compound| compound.passive)
    }

    /// The width of a ground type, or the sum of an aggregate's, which saturates.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert_eq!(Type::sint(12).width(), 12);
    /// ```
    #[inline]
    pub fn width(self) -> u32 {
        self.compound().map_or(self.payload(), |compound| compound.bits.try_into().unwrap_or(u32::MAX))
    }

    fn total_bits(self) -> u64 {
        self.compound().map_or(self.payload().into(), |compound| compound.bits)
    }

    /// The number of ground members, which saturates; 1 for a ground type.
    #[inline]
    #[doc(hidden)]
    pub fn leaf_count(self) -> u32 {
        self.compound().map_or(1, |compound| compound.leaves)
    }

    /// The type of an aggregate's field or element, and the number of leaves before it.
    #[doc(hidden)]
    pub fn member(self, index: u32) -> Option<(Self, u32)> {
        let compound = self.compound()?;
        match &compound.body {
            Body::Enum(_) | Body::Scaled(_) => None,
            &Body::Vector(element, length) => {
                (index < length).then(|| (element, element.leaf_count().saturating_mul(index)))
            }
            Body::Bundle(bundle) => Some((bundle.fields.get(index as usize)?.ty, compound.offsets[index as usize])),
        }
    }
}
