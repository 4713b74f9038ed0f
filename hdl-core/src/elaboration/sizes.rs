//! The widths and lengths that types do not hold.
//!
//! `UInt<{ len }>` is the same Rust type for every `len`. So where the source spells such a type, the macros bind it to
//! its size while that part of the source runs, and generic code that needs a new signal of the type looks it up.

use std::any::TypeId;
use std::cell::RefCell;

thread_local! {
    static AMBIENT: RefCell<Sizes> = const { RefCell::new(Sizes(Vec::new())) };
}

/// Sizes by type. Of two for one type, the later holds. `None` stands for one that is ambiguous or was a mistake.
#[derive(Clone, Default)]
pub struct Sizes(Vec<(TypeId, Option<usize>)>);

/// Keeps sizes in force on this thread until it is dropped.
pub struct Scope {
    before: Sizes,
    /// The sizes that it added.
    pub(crate) own: Sizes,
}

impl Sizes {
    /// Those in force on this thread.
    pub fn ambient() -> Self {
        AMBIENT.with_borrow(Self::clone)
    }

    /// Adds a size. If the type has another already, it has none from now on.
    pub(crate) fn bind(&mut self, ty: TypeId, size: Option<usize>) {
        match self.0.iter_mut().find(|entry| entry.0 == ty) {
            Some(entry) if entry.1 != size => entry.1 = None,
            Some(_) => {}
            None => self.0.push((ty, size)),
        }
    }

    pub(crate) fn get(&self, ty: TypeId) -> Option<usize> {
        self.0.iter().rfind(|entry| entry.0 == ty)?.1
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// These, and where they say nothing, `outer`.
    pub fn over(&self, outer: &Self) -> Self {
        Self([&outer.0[..], &self.0].concat())
    }

    /// Puts these in force, over those that are.
    pub fn enter(&self) -> Scope {
        Scope { before: AMBIENT.replace(self.over(&Self::ambient())), own: self.clone() }
    }

    /// See [`OnlyToCheck`].
    pub fn only_to_check(&self) -> OnlyToCheck {
        OnlyToCheck(self.clone())
    }

    /// Puts these in force, and no others.
    pub(crate) fn enter_alone(&self) -> Scope {
        Scope { before: AMBIENT.replace(self.clone()), own: self.clone() }
    }
}

/// Sizes that a value is held to, and that nothing is made from.
pub struct OnlyToCheck(Sizes);

impl OnlyToCheck {
    /// Leaves those in force as they are.
    pub fn enter(self) -> Scope {
        Scope { before: Sizes::ambient(), own: self.0 }
    }
}

impl Drop for Scope {
    fn drop(&mut self) {
        AMBIENT.set(std::mem::take(&mut self.before));
    }
}
