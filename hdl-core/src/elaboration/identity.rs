use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

/// Ids come round again so that handles do, and with them the homes that are never freed.
/// A handle that is kept by mistake is still known as a stranger for this many designs.
const RESTING_IDS: usize = 256;

/// The next new id, and those that have been given back.
static IDS: Mutex<(u32, VecDeque<u32>)> = Mutex::new((0, VecDeque::new()));

pub(super) struct DesignId(u32);

impl DesignId {
    pub fn number(&self) -> u32 {
        self.0
    }

    pub fn take() -> Self {
        let (next, resting) = &mut *IDS.lock().unwrap_or_else(PoisonError::into_inner);
        let old = if resting.len() > RESTING_IDS { resting.pop_front() } else { None };
        Self(old.unwrap_or_else(|| std::mem::replace(next, *next + 1)))
    }
}

impl Drop for DesignId {
    fn drop(&mut self) {
        IDS.lock().unwrap_or_else(PoisonError::into_inner).1.push_back(self.0);
    }
}
