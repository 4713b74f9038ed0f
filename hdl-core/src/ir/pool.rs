//! Interning for the whole process, so that modules built on different threads agree on ids without a merge.
//!
//! Ids depend on thread timing. Never let their order reach the output.

use std::hash::{BuildHasher, Hash};
use std::num::NonZeroU32;
use std::sync::{Mutex, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};

const SHARDS: usize = 32;

pub(super) struct Pool<T: ?Sized + 'static> {
    shards: [Mutex<FxHashMap<&'static T, NonZeroU32>>; SHARDS],
    items: boxcar::Vec<&'static T>,
}

impl<T: ?Sized + Eq + Hash> Pool<T> {
    pub(super) const fn new() -> Self {
        Self {
            shards: [const { Mutex::new(FxHashMap::with_hasher(FxBuildHasher)) }; SHARDS],
            items: boxcar::Vec::new(),
        }
    }

    pub(super) fn intern(&self, item: &T, own: impl FnOnce(&T) -> Box<T>) -> NonZeroU32 {
        // The map uses the lowest and the highest bits of the same hash.
        let shard = (FxBuildHasher.hash_one(item) >> 40) as usize % SHARDS;
        let mut ids = self.shards[shard].lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&id) = ids.get(item) {
            return id;
        }
        let item = &*Box::leak(own(item));
        let id = u32::try_from(self.items.push(item) + 1).ok().and_then(NonZeroU32::new).expect("ids fit in 32 bits");
        ids.insert(item, id);
        id
    }

    pub(super) fn get(&self, id: NonZeroU32) -> &'static T {
        self.items[id.get() as usize - 1]
    }
}
