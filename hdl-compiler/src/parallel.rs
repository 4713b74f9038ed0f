//! Work on many modules at once.
//!
//! Only one small function here uses rayon's iterators. Each use of them instantiates much generic code, and a user's
//! unoptimised build would link all of that, with its debug information, after every edit.

use std::sync::Mutex;

use rayon::prelude::*;

/// The results of `work`, in the order of the items. Modules differ greatly in size, so each is a task of its own.
pub fn map<T: Send, R: Send>(items: impl IntoIterator<Item = T>, work: impl Fn(T) -> R + Sync) -> Vec<R> {
    const UNSHARED: &str = "a slot is used by one task, which passes its panic on";
    let mut slots = Vec::new();
    for item in items {
        slots.push(Mutex::new((Some(item), None)));
    }
    for_each_index(slots.len(), &|index| {
        let (item, result) = &mut *slots[index].lock().expect(UNSHARED);
        *result = item.take().map(&work);
    });
    let mut results = Vec::with_capacity(slots.len());
    for slot in &mut slots {
        results.push(slot.get_mut().expect(UNSHARED).1.take().expect("every task has run"));
    }
    results
}

/// As [`map`], for work without a result.
pub(crate) fn for_each<T: Send>(items: impl IntoIterator<Item = T>, work: impl Fn(T) + Sync) {
    map(items, work);
}

fn for_each_index(count: usize, work: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().with_max_len(1).for_each(work);
}
