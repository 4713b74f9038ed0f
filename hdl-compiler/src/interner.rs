//! Finds the equal of an operation in an arena, mostly without hashing.
//!
//! Most values have one user. So each remembers its first user among those whose newest operand it is, and only the
//! others go into a table. That stays small, where one with every operation would outgrow the processor's caches.

use std::hash::Hash;

use cranelift_entity::packed_option::{PackedOption, ReservedValue};
use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;

pub struct Interner<Key, Id: EntityRef + ReservedValue> {
    first_users: SecondaryMap<Id, PackedOption<Id>>,
    others: FxHashMap<Key, Id>,
}

impl<Key: Eq + Hash, Id: EntityRef + ReservedValue> Interner<Key, Id> {
    pub fn with_capacity(count: usize) -> Self {
        Self { first_users: SecondaryMap::with_capacity(count), others: FxHashMap::default() }
    }

    /// The operation with this key. If there is none, it is `next` from now on, which the caller must then add.
    pub fn find(&mut self, key: Key, newest_operand: Option<Id>, next: Id, key_of: impl FnOnce(Id) -> Key) -> Id {
        if let Some(operand) = newest_operand {
            match self.first_users[operand].expand() {
                None => {
                    self.first_users[operand] = next.into();
                    return next;
                }
                Some(first) if key_of(first) == key => return first,
                Some(_) => {}
            }
        }
        *self.others.entry(key).or_insert(next)
    }
}
