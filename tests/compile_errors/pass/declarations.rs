//! Every form of struct and of formula compiles without a warning, and gives the widths that it spells.

#![deny(warnings, missing_docs)]

use hdl::prelude::*;

const LANES: usize = 3;

/// A colour.
#[bundle]
#[derive(Clone, Copy, Debug)]
pub struct Pixel {
    /// Red.
    pub red: UInt<5>,
    #[cfg(any())]
    pub alpha: Missing,
    /// Green.
    #[cfg(not(any()))]
    pub green: UInt<{ LANES * 2 }>,
}

/// A tuple struct.
#[bundle]
pub struct Tagged<T, const N: usize = 2>(pub UInt<{ N + 1 }>, pub T, pub Flip<Bool>)
where
    T: Data;

/// No fields.
#[bundle]
pub struct Nothing;

/// An enum with derives of its own.
#[bundle]
#[derive(Debug, Default, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Mode {
    /// The default.
    #[default]
    Idle = 1,
    #[cfg(any())]
    Gone,
    /// The greatest.
    Busy = 4,
}

#[bundle]
struct Formulas<T: Data, const N: usize> {
    sum: UInt<{ N + 2 - 1 }>,
    product: SInt<{ N * 3 / 2 % 7 }>,
    shifted: UInt<{ (1 << N) >> 1 }>,
    extremes: UInt<{ max(min(N, 3), clog2(N + 1)) }>,
    nested: (Valid<UInt<{ T::WIDTH + N }>>, [SInt<{ N - 1 }>; 2]),
}

/// Run-time sizes, nested.
#[module]
pub struct Frame<'a, T: Data = Pixel, const N: usize = 2>
where
    T: Copy,
{
    /// The width of the stream.
    pub len: Param<usize>,
    /// The number of pixels.
    pub count: Param<u8>,
    /// Borrowed.
    pub offsets: Param<&'a [u32]>,
    /// Not `Copy`.
    #[default(String::from("frame"))]
    pub label: Param<String>,
    /// Depends on another parameter.
    #[default(len + 1)]
    pub wider: Param<usize>,
    #[cfg(any())]
    pub gone: Input<Missing>,
    /// In.
    pub r#in: Input<Decoupled<UInt<{ len }>>>,
    /// Out.
    pub out: Output<Decoupled<UInt<{ wider * N }>>>,
    /// Pixels in.
    pub pixels: Input<[T; count]>,
    /// One of them.
    pub first: Output<T>,
    /// Two sizes in one type.
    pub grid: Output<[[UInt<{ clog2(len) }>; N + 1]; count]>,
}

#[hardware]
impl<T: Data, const N: usize> Module for Frame<'_, T, N> {
    fn build(&self) {
        let width = self.wider * N;
        let inner: Decoupled<UInt<{ self.len }>> = wire();
        inner.connect(self.r#in);
        inner.ready.set(self.out.ready);
        self.out.valid.set(inner.valid);
        self.out.bits.set((inner.bits as UInt<{ width }>) + self.offsets[0] + self.label.len());
        let held: [T; self.count] = reg(DontCare);
        held.set(self.pixels);
        self.first.set(held[0]);
        self.grid.iter().flat_map(|row| row.iter()).for_each(|cell| cell.set(0));
    }
}

#[module]
struct Empty;

#[hardware]
impl Module for Empty {
    fn build(&self) {
        self::Empty::describe();
    }
}

impl Empty {
    fn describe() {}
}

#[module]
struct Many {
    a: Param<u8>,
    b: Param<u8>,
    c: Param<u8>,
    d: Param<u8>,
    e: Param<u8>,
    f: Param<u8>,
    g: Param<u8>,
    #[default(1)]
    value: Param<u8>,
    site: Param<u8>,
    sizes: Output<UInt<8>>,
}

#[hardware]
impl Module for Many {
    fn build(&self) {
        self.sizes.set(self.a + self.b + self.c + self.d + self.e + self.f + self.g + self.value + self.site);
    }
}

macro_rules! passthrough {
    ($name:ident, $ty:ty, $width:expr) => {
        #[module]
        struct $name<const N: usize> {
            a: Input<$ty>,
            y: Output<UInt<{ N * $width }>>,
        }

        #[hardware]
        impl<const N: usize> Module for $name<N> {
            fn build(&self) {
                self.y.set(self.a as UInt<{ N * $width }>);
            }
        }
    };
}

passthrough!(Widen, UInt<4>, 1 + 2);

#[hardware]
fn doubled<const N: usize>(x: UInt<N>) -> UInt<{ 2 * N }> {
    cat!(x, x)
}

#[hardware]
fn resized(x: UInt<8>, len: usize) -> UInt<{ len + 1 }> {
    x as UInt<{ len + 1 }>
}

fn main() -> hdl::Result<()> {
    assert_eq!([Pixel::WIDTH, Tagged::<Pixel>::WIDTH, Nothing::WIDTH, Enum::<Mode>::WIDTH], [11, 15, 0, 3]);
    assert_eq!(Formulas::<Pixel, 4>::WIDTH, 5 + 6 + 8 + 3 + 16 + 6);
    assert_eq!((doubled(h!("4'a")).to_u64(), resized(h!("8'ff"), 2).to_u64()), (0xAA, 7));
    let offsets = vec![1];
    let frame = hdl::verilog(|| <Frame>::builder(5, 2, &offsets).label("a".into()).instantiate())?.to_string();
    assert!(frame.contains("[11:0] out_bits") && frame.contains("grid_1_2"), "{frame}");
    assert!(hdl::verilog(Widen::<2>::new)?.to_string().contains("[5:0] y"));
    assert!(hdl::verilog(|| Many::new(1, 1, 1, 1, 1, 1, 1, 1))?.to_string().contains("sizes"));
    assert!(hdl::verilog(Empty::new)?.to_string().contains("module Empty"));
    Ok(())
}
