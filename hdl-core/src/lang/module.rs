/// The body of a `#[module]` struct.
///
/// ```
/// # use hdl::prelude::*;
/// # #[module] struct Top { a: Input<UInt<8>>, y: Output<UInt<8>> }
/// #[hardware]
/// impl Module for Top {
///     fn build(&self) {
///         self.y.set(!self.a);
///     }
/// }
/// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
///
/// // In a test:
/// sim.poke(dut.a, 0x0f);
/// sim.expect(dut.y, 0xf0);
/// ```
#[diagnostic::on_unimplemented(
    message = "the module `{Self}` has no body",
    note = "write `#[hardware] impl Module for {Self} {{ fn build(&self) {{ … }} }}`"
)]
pub trait Module {
    /// Drives the outputs. `new` calls it; instances whose types and parameters are equal may share one call.
    fn build(&self);
}

/// A port of a `#[module]` that its parent drives. Fields of it that are [`Flip`]ped run the other way.
pub type Input<T> = T;
/// A port of a `#[module]` that the module drives. Fields of it that are [`Flip`]ped run the other way.
pub type Output<T> = T;
/// A Rust value that a `#[module]` is made from. `new` takes it, unless it has a `#[default(value)]`.
pub type Param<T> = T;
/// A field of a `#[bundle]` that runs against the others, as `ready` does.
pub type Flip<T> = T;
