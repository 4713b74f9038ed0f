use super::expr::ExprList;
use super::ids::{EffectId, ExprId, SignalId};
use super::locator::Locator;

/// One step of a module's body. The last connection in force wins.
///
/// A *sink* is a signal, under any number of `Member` and `Element` steps and at most one `Slice` after them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Statement {
    /// High form: the `when`s open here do not guard connections to this signal.
    /// A signal without this statement belongs to the whole body. Either may be read anywhere.
    Declare(SignalId),
    /// Drives `sink`, leaf by leaf, from a value with the same leaf widths. A flipped leaf is driven the other way.
    Connect {
        /// What is driven.
        sink: ExprId,
        /// What drives it.
        value: ExprId,
        /// The source.
        locator: Locator,
    },
    /// High form: drives those leaves of `sink` that can be driven, with any value the compiler likes.
    Invalidate {
        /// What is driven.
        sink: ExprId,
        /// The source.
        locator: Locator,
    },
    /// High form: what follows, up to the matching `Else` or `End`, is in force while `condition` is high.
    When {
        /// One bit.
        condition: ExprId,
        /// The source.
        locator: Locator,
    },
    /// High form: what follows, up to the matching `End`, is in force while the condition is low.
    Else,
    /// High form: closes a `When`.
    End,
    /// Prints, stops or checks, while the enclosing `when`s hold. Effects of one clock edge happen in this order.
    Effect(EffectId),
    /// Joins `Analog` leaves of one width into one net, whatever `when`s are open.
    Attach {
        /// The leaves.
        nets: ExprList,
        /// The source.
        locator: Locator,
    },
}
