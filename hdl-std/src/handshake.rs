use hdl::prelude::*;

/// Data that its consumer may not be ready for. The producer offers `bits` by raising `valid`, and they move in each
/// cycle where `ready` is high too.
///
/// The producer has it as an `Output`, and the consumer as an `Input`. [`stream`](crate::stream) has the parts that
/// shape it.
#[bundle]
#[derive(Debug)]
#[expect(missing_docs, reason = "a field's doc would be repeated at every such port of every design")]
pub struct Decoupled<T: Data> {
    pub valid: Bool,
    pub ready: Flip<Bool>,
    pub bits: T,
}

#[hardware]
impl<T: Data> Decoupled<T> {
    /// High in a cycle where the data moves.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let stalled = Decoupled { valid: true.into(), ready: false.into(), bits: d!("8'5") };
    /// assert!(!stalled.fire().to_bool());
    /// ```
    #[track_caller]
    pub fn fire(&self) -> Bool {
        self.valid && self.ready
    }
}

/// Data that its consumer must take when it comes: `bits` counts in each cycle where `valid` is high.
#[bundle]
#[derive(Debug)]
#[expect(missing_docs, reason = "a field's doc would be repeated at every such port of every design")]
pub struct Valid<T: Data> {
    pub valid: Bool,
    pub bits: T,
}

impl<T: Data> Valid<T> {
    /// High in a cycle where the data moves.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// assert!(Valid { valid: true.into(), bits: d!("8'5") }.fire().to_bool());
    /// ```
    pub fn fire(&self) -> Bool {
        self.valid
    }
}
