//! A branch that a signal chooses always runs, so it must not change a variable from outside it.

use std::collections::{BTreeMap, HashMap, VecDeque};

use super::kind::Witness;
use super::probe::Probe;
use crate::elaboration::chain::Chain;
use crate::elaboration::context;
use crate::elaboration::site::Site;
use crate::lang::value::Value;
use crate::report::Diagnostic;

/// Each is a trait of all types, whose `HOLDS` is true for those that are listed. `K` is chosen as for [`Probe`].
macro_rules! facts {
    ($($(#[$doc:meta])* $fact:ident: $([$($generics:tt)*] $ty:ty => $holds:expr),*;)*) => {$(
        $(#[$doc])*
        pub trait $fact<K> {
            /// Whether it is so.
            const HOLDS: bool = false;
        }

        impl<T: ?Sized> $fact<u8> for T {}

        $(impl<$($generics)*> $fact<i32> for $ty {
            const HOLDS: bool = $holds;
        })*
    )*};
}

facts! {
    /// It is one of Rust's collections, of signals.
    Collection:
        [V: Value] Vec<V> => V::FACTS.wired,
        [V: Value] VecDeque<V> => V::FACTS.wired,
        [V: Value] Option<V> => V::FACTS.wired,
        [V: Value] [V] => V::FACTS.wired,
        [V: Value, const N: usize] [V; N] => V::FACTS.wired,
        [V: Value, Key] BTreeMap<Key, V> => V::FACTS.wired,
        [V: Value, Key, S] HashMap<Key, V, S> => V::FACTS.wired;
    /// It has no signal in it at any depth, but behind a pointer.
    Signalless: [T: Unpin + ?Sized] T => true;
    /// It is a `&mut`.
    Borrow: [T: ?Sized] &mut T => true;
    /// It is a `&mut` of what could stand for a signal.
    BorrowedValue: [T: Value + ?Sized] &mut T => true;
    /// It is a `&mut` of what is [`Signalless`].
    BorrowedSignalless: [T: Unpin + ?Sized] &mut T => true;
}

// The argument `()` passes over these, where a type may hold a closure: what that captures is inferred too late.
impl<T: ?Sized> Signalless<()> for T {
    const HOLDS: bool = true;
}

impl<T: ?Sized> BorrowedSignalless<()> for T {
    const HOLDS: bool = true;
}

/// An arm that borrows an outer variable mutably can assign to it where no macro sees that.
#[track_caller]
pub fn lend<T: Probe<A> + Signalless<B> + ?Sized, A, B>(chain: &Chain, _: Witness<T>, variable: &str, _: (A, B)) {
    if T::IS_VALUE || !T::HOLDS {
        refuse_borrow(chain, variable, Site::here());
    }
}

/// An arm passes on a variable that may be a `&mut`.
#[track_caller]
pub fn lend_again<T, A, B, C>(chain: &Chain, _: Witness<T>, variable: &str, _: (A, B, C))
where
    T: Borrow<A> + BorrowedValue<B> + BorrowedSignalless<C>,
{
    let has_signals = <T as Borrow<A>>::HOLDS && !<T as BorrowedSignalless<C>>::HOLDS;
    if has_signals || <T as BorrowedValue<B>>::HOLDS {
        refuse_borrow(chain, &format!("*{variable}"), Site::here());
    }
}

/// An arm calls `push`, or another method that Rust's collections change by, on an outer variable.
#[track_caller]
pub fn alter<T, A, B, C>(chain: &Chain, _: Witness<T>, variable: &str, _: (A, B, C))
where
    T: Collection<A> + Probe<B> + Signalless<C> + ?Sized,
{
    // A signal's own method of such a name gives a new value.
    if <T as Collection<A>>::HOLDS || !(T::IS_VALUE || <T as Signalless<C>>::HOLDS) {
        let help = "a signal cannot decide what a collection holds: choose the value with an `if`, and add that; \
                    or mark the call `#[rust]`";
        refuse(chain, format!("`{variable}` is changed"), help.into(), Site::here());
    }
}

fn refuse_borrow(chain: &Chain, variable: &str, site: Site) {
    let help =
        "to change a signal, make it a wire and `set` it; if the branch changes none, mark the statement `#[rust]`";
    refuse(chain, format!("`{variable}` is borrowed mutably"), help.into(), site);
}

fn refuse(chain: &Chain, deed: String, help: String, site: Site) {
    if chain.is_conditional() {
        context::report(
            Diagnostic::error(format!("{deed} in a branch that a signal chooses"))
                .at(site.locator(), "a change to it would happen whatever the signal's value")
                .at(chain.site().locator(), "this is a signal")
                .help(help),
        );
    }
}
