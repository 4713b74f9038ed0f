//! The ids of all entities, apart from the entities so that those can refer to each other without a cycle.

use std::fmt;
use std::hash::Hash;

/// The id of an entity in an [`Arena`](super::Arena). Only this crate implements it.
///
/// An id means something only in its own module, or for a [`ModuleId`] its circuit, and only until the next pass.
pub trait Id: Copy + Ord + Hash + fmt::Debug + fmt::Display + sealed::At {
    /// Its position in the arena, from 0, so that a `Vec` can serve as a side table.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut circuit = hdl::pipeline::elaborate(hdl::prelude::Counter::<10>::new)?;
    /// # let module = &mut circuit.modules[circuit.top];
    /// let is_sink = Vec::from_iter(module.signals.values().map(|signal| signal.kind.is_sink()));
    /// assert!(!is_sink[module.ports[0].index()]);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    fn index(self) -> usize;
}

mod sealed {
    pub trait At {
        fn at(index: usize) -> Self;
    }
}

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident $prefix:literal;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl Id for $name {
            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl sealed::At for $name {
            #[inline]
            fn at(index: usize) -> Self {
                debug_assert!(index < u32::MAX as usize);
                Self(index as u32)
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, concat!($prefix, "{}"), self.0)
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }

        // The rest is for our own side tables.
        #[doc(hidden)]
        impl $name {
            #[inline]
            pub fn from_u32(index: u32) -> Self {
                Self(index)
            }

            #[inline]
            pub fn as_u32(self) -> u32 {
                self.0
            }
        }

        #[doc(hidden)]
        impl cranelift_entity::EntityRef for $name {
            #[inline]
            fn new(index: usize) -> Self {
                sealed::At::at(index)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }

        #[doc(hidden)]
        impl cranelift_entity::packed_option::ReservedValue for $name {
            #[inline]
            fn reserved_value() -> Self {
                Self(u32::MAX)
            }

            #[inline]
            fn is_reserved_value(&self) -> bool {
                self.0 == u32::MAX
            }
        }
    )*};
}

ids! {
    /// A module of a circuit.
    ModuleId "module";
    /// A signal of a module.
    SignalId "signal";
    /// An expression of a module.
    ExprId "expr";
    /// The `when` that a multiplexer of a module stands for.
    BranchId "branch";
    /// The clock and reset of a register signal.
    RegisterId "register";
    /// An instance in a module.
    InstanceId "instance";
    /// A memory of a module.
    MemoryId "memory";
    /// A print, stop or check of a module.
    EffectId "effect";
    /// An aggregate that lowering took apart.
    GroupId "group";
}
