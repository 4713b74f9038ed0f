//! A branch that a signal chooses always runs, so it must not change a variable from outside it.

use std::collections::{BTreeMap, HashMap, VecDeque};

use super::kind::Witness;
use super::probe::Probe;
use crate::elaboration::chain::Chain;
use crate::elaboration::context;
use crate::elaboration::site::Site;
use crate::lang::value::Value;
use crate::report::Diagnostic;

/// Any type. `K` is chosen as for [`Probe`].
pub trait Collection<K> {
    /// Whether it is one of Rust's collections, with signals in it.
    const HOLDS_SIGNALS: bool = false;
}

impl<T: ?Sized> Collection<u8> for T {}

macro_rules! collections {
    ($([$($generics:tt)*] $ty:ty),*) => {$(
        impl<V: Value, $($generics)*> Collection<i32> for $ty {
            const HOLDS_SIGNALS: bool = V::FACTS.wired;
        }
    )*};
}

collections!([] Vec<V>, [] VecDeque<V>, [] Option<V>, [Key] BTreeMap<Key, V>, [Key, S] HashMap<Key, V, S>);

/// An arm that borrows an outer variable mutably can assign to it where no macro sees that.
#[track_caller]
pub fn lend<T: Probe<K> + ?Sized, K>(chain: &Chain, _: Witness<T>, variable: &str, _: K) {
    if T::IS_VALUE {
        let help = format!("make `{variable}` a wire and `set` it, or borrow it under `#[rust]`");
        refuse(chain, format!("`{variable}` is borrowed mutably"), help, Site::here());
    }
}

/// An arm calls `push`, or another method that Rust's collections change by, on an outer variable.
#[track_caller]
pub fn alter<T: Collection<K> + ?Sized, K>(chain: &Chain, _: Witness<T>, variable: &str, _: K) {
    if T::HOLDS_SIGNALS {
        let help = "a signal cannot decide what a collection holds: choose the value with an `if`, and add that; \
                    or mark the call `#[rust]`";
        refuse(chain, format!("`{variable}` is changed"), help.into(), Site::here());
    }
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
