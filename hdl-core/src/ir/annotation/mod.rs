//! Annotations sit on what they describe, as locators do. So they follow it through every pass, and no table of
//! renames can go stale.

pub mod builtin;
mod fields;

use std::fmt;
use std::num::NonZeroU32;
use std::ops::Range;

pub use fields::{FieldValue, Fields, Json};

use super::locator::Locator;
use super::name::Name;
use super::pool::Pool;

static SETS: Pool<[Attached]> = Pool::new();
static FIELDS: Pool<Fields> = Pool::new();

/// A fact about part of a design, for a pass to act on. [`annotation!`](crate::annotation) implements this.
pub trait Annotation: Sized {
    /// Its `class` in JSON, which no other type of annotation has.
    const CLASS: &'static str;

    /// Its contents.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// let fields = DedupGroup { group: "cores".into() }.to_fields();
    /// assert_eq!(fields.get("group"), Ok("cores".to_owned()));
    /// ```
    fn to_fields(&self) -> Fields;

    /// The annotation with these contents. The error says what is wrong with them.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert_eq!(DedupGroup::from_fields(&Fields::default()), Err("`group` is missing".into()));
    /// ```
    fn from_fields(fields: &Fields) -> Result<Self, String>;
}

/// Declares a struct that is an [`Annotation`]. `as` gives the class, and a field's name in JSON where that differs.
///
/// ```
/// use hdl::annotations::Annotation;
///
/// hdl::annotation! {
///     /// Puts a port on a pin of the package.
///     pub struct Pin as "board.Pin" {
///         pub name: String,
///         pub pull_up as "pullUp": Option<bool>,
///     }
/// }
///
/// let fields = Pin { name: "A3".into(), pull_up: Some(true) }.to_fields();
/// assert_eq!(fields.get("pullUp"), Ok(true));
/// ```
///
/// Each field's type must be a [`FieldValue`].
#[macro_export]
macro_rules! annotation {
    ($(#[$meta:meta])* $vis:vis struct $name:ident as $class:literal;) => {
        $(#[$meta])*
        $vis struct $name;
        $crate::annotation!(@implement $name $class);
    };
    ($(#[$meta:meta])* $vis:vis struct $name:ident as $class:literal {
        $($(#[$field_meta:meta])* $field_vis:vis $field:ident $(as $key:literal)?: $ty:ty),* $(,)?
    }) => {
        $(#[$meta])*
        $vis struct $name {
            $($(#[$field_meta])* $field_vis $field: $ty,)*
        }
        $crate::annotation!(@implement $name $class $($field [$($key,)? stringify!($field)])*);
    };
    (@implement $name:ident $class:literal $($field:ident [$key:expr $(, $unused:expr)?])*) => {
        impl $crate::ir::Annotation for $name {
            const CLASS: &'static str = $class;

            fn to_fields(&self) -> $crate::ir::Fields {
                <$crate::ir::Fields as ::core::default::Default>::default()$(.with($key, &self.$field))*
            }

            fn from_fields(_fields: &$crate::ir::Fields) -> ::core::result::Result<Self, ::std::string::String> {
                ::core::result::Result::Ok(Self { $($field: _fields.get($key)?,)* })
            }
        }
    };
}

/// An annotation of any class, on some part of a circuit.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Attached {
    /// See [`Annotation::CLASS`].
    pub class: Name,
    /// Its contents.
    pub fields: &'static Fields,
    /// High form: the leaves that it is about, if it is on a member of an aggregate signal and not on the whole.
    #[doc(hidden)]
    pub leaves: Option<Range<u32>>,
    /// Where it was written.
    pub locator: Locator,
}

impl Attached {
    /// An annotation whose type is known.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert_eq!(Attached::new(&Inline, Locator::UNKNOWN).class.as_str(), Inline::CLASS);
    /// ```
    pub fn new<A: Annotation>(annotation: &A, locator: Locator) -> Self {
        Self::untyped(A::CLASS.into(), &annotation.to_fields(), locator)
    }

    /// An annotation that is known only by its class.
    #[doc(hidden)]
    pub fn untyped(class: Name, fields: &Fields, locator: Locator) -> Self {
        let fields = FIELDS.get(FIELDS.intern(fields, |fields| Box::new(fields.clone())));
        Self { class, fields, leaves: None, locator }
    }

    /// Whether it has the class of `A`.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert!(Attached::new(&Inline, Locator::UNKNOWN).is::<Inline>());
    /// ```
    pub fn is<A: Annotation>(&self) -> bool {
        self.class.as_str() == A::CLASS
    }
}

/// The annotations of one entity that no pass has taken yet, interned. The default is none.
///
/// Until it is taken, an annotation protects a signal, an instance or a memory as don't-touch does, and keeps its
/// module apart from those without it.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Annotations(Option<NonZeroU32>);

impl Annotations {
    /// All of them, in the order attached.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut annotations = Annotations::default();
    /// annotations.push(Attached::new(&Inline, Locator::UNKNOWN));
    /// assert_eq!(Inline::from_fields(annotations.as_slice()[0].fields), Ok(Inline));
    /// ```
    pub fn as_slice(self) -> &'static [Attached] {
        self.0.map_or(&[], |id| SETS.get(id))
    }

    /// Whether there are none.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert!(Annotations::default().is_empty());
    /// ```
    #[inline]
    pub fn is_empty(self) -> bool {
        self.0.is_none()
    }

    /// Whether one has the class of `A`.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut annotations = Annotations::default();
    /// annotations.push(Attached::new(&Inline, Locator::UNKNOWN));
    /// assert!(annotations.has::<Inline>() && !annotations.has::<Flatten>());
    /// ```
    pub fn has<A: Annotation>(self) -> bool {
        self.as_slice().iter().any(Attached::is::<A>)
    }

    /// Adds one, unless it says the same as one that is here.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut annotations = Annotations::default();
    /// annotations.push(Attached::new(&Inline, Locator::UNKNOWN));
    /// annotations.push(Attached::new(&Inline, Locator::UNKNOWN));
    /// assert_eq!(annotations.as_slice().len(), 1);
    /// ```
    pub fn push(&mut self, new: Attached) {
        let is_same = |old: &Attached| (old.class, old.fields, &old.leaves) == (new.class, new.fields, &new.leaves);
        if !self.as_slice().iter().any(is_same) {
            *self = self.as_slice().iter().cloned().chain([new]).collect();
        }
    }

    /// Removes and returns those that `is_wanted` picks.
    #[doc(hidden)]
    pub fn take_if(&mut self, is_wanted: impl Fn(&Attached) -> bool) -> Vec<Attached> {
        let taken = Vec::from_iter(self.as_slice().iter().filter(|&attached| is_wanted(attached)).cloned());
        if !taken.is_empty() {
            *self = self.as_slice().iter().filter(|&attached| !is_wanted(attached)).cloned().collect();
        }
        taken
    }
}

impl FromIterator<Attached> for Annotations {
    fn from_iter<I: IntoIterator<Item = Attached>>(annotations: I) -> Self {
        let all = Vec::from_iter(annotations);
        Self((!all.is_empty()).then(|| SETS.intern(&all, |all| all.into())))
    }
}

impl fmt::Debug for Annotations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_slice().fmt(f)
    }
}
