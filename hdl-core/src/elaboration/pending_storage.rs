//! Where a [`Pending`] is kept: with the module being built, or outside elaboration for good.

use std::sync::{Mutex, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::context;
use super::pending::Pending;
use super::raw::{Origin, Owner, Raw};
use crate::ir::Type;

/// Owns the logic on constants that is made outside elaboration, as in `TABLE[d!("2")]`.
pub(super) const NO_MODULE: Owner = Owner::new(u32::MAX, 0);

/// What [`NO_MODULE`] owns. It is never freed, so equal ones share a place.
static LOOSE: Mutex<(Vec<Pending>, FxHashMap<Pending, usize>)> =
    Mutex::new((Vec::new(), FxHashMap::with_hasher(FxBuildHasher)));

impl Pending {
    /// Files it with the module being built, after its operands.
    pub fn store(self) -> Raw {
        let stored = context::try_with(|design| {
            let frame = design.frame();
            frame.pendings.push(self.clone());
            (frame.owner, frame.pendings.len() - 1)
        });
        let (owner, index) = stored.unwrap_or_else(|| {
            let (all, places) = &mut *LOOSE.lock().unwrap_or_else(PoisonError::into_inner);
            let place = places.entry(self).or_insert_with_key(|new| {
                all.push(new.clone());
                all.len() - 1
            });
            (NO_MODULE, *place)
        });
        Raw { ty: Type::uint(0), origin: Origin::Pending(owner, index as u32) }
    }

    /// Reads what `value` stands for, unless another module owns that.
    pub fn read<R>(value: Raw, read: impl FnOnce(&Self) -> R) -> Option<R> {
        let Origin::Pending(owner, index) = value.origin else { return None };
        if owner == NO_MODULE {
            return LOOSE.lock().unwrap_or_else(PoisonError::into_inner).0.get(index as usize).map(read);
        }
        context::try_with(|design| {
            let frame = design.frame();
            frame.pendings.get(index as usize).filter(|_| frame.owner == owner).map(read)
        })?
    }
}
