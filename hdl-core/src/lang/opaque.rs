//! `Debug` for the types that have nothing to show, so that a user's struct around one can derive it.

use std::fmt;

use super::domain::Domain;
use super::external::External;
use super::fixed::RangeOf;
use super::memory::{Memory, ReadWritePort, SyncMemory};

macro_rules! opaque {
    ($($name:ident $(<$($generic:tt),*>)?),*) => {$(
        impl$(<$($generic),*>)? fmt::Debug for $name$(<$($generic),*>)? {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    )*};
}

opaque!(Domain, External, Memory<T>, SyncMemory<T>, ReadWritePort<'a, T>, RangeOf<T>);
