//! `hw_println!`, `hw_assert!` and their kin.

use std::fmt::{Binary, Debug, Display, LowerHex};

use crate::elaboration::coerce;
use crate::elaboration::effects::{self, Part, Purpose, Style};
use crate::elaboration::site::Site;
use crate::elaboration::sizes::Sizes;
use crate::ir::{Check, Radix, Type};
use crate::lang::boolean::Bool;
use crate::lang::shape::{self, Shaped};
use crate::lang::value::{Drives, Value, Wiring, ground};

/// A text that is being put together.
#[derive(Default)]
pub struct Message(Vec<Part>);

impl Message {
    /// Adds fixed text.
    pub fn text(mut self, text: &str) -> Self {
        self.0.push(Part::Text(text.into()));
        self
    }

    /// Adds an argument.
    pub fn value(mut self, value: Self) -> Self {
        self.0.extend(value.0);
        self
    }

    /// Prints it.
    #[track_caller]
    pub fn print(self) {
        effects::effect(Purpose::Print, self.0, Site::here());
    }

    /// Makes it the message of a check.
    #[track_caller]
    pub fn check(self, check: Check, condition: impl Drives<Bool>) {
        let site = Site::here();
        effects::effect(
            Purpose::Check(check, coerce::coerce(ground(&condition), Type::BOOL, None, site)),
            self.0,
            site,
        );
    }

    /// Ends the simulation.
    #[track_caller]
    pub fn stop(self, code: i32) {
        effects::effect(Purpose::Stop(code), self.0, Site::here());
    }
}

/// An argument of a format string, whether it has a `#`, and its least width.
pub struct Shown<'a, T: ?Sized>(pub &'a T, pub bool, pub usize);

macro_rules! styles {
    ($($method:ident $radix:ident $bound:ident $plain:literal $prefixed:literal;)*) => {
        impl<T: Wiring + Value<Lifted: Shaped> + ?Sized> Shown<'_, T> {
            $(
                /// The first choice: it is worked out as the hardware runs.
                #[track_caller]
                pub fn $method(self) -> Message {
                    self.signal(Radix::$radix, Site::here())
                }
            )*

            fn signal(self, radix: Radix, site: Site) -> Message {
                let (tree, mut parts) = (self.0.to_tree(), Vec::new());
                let ty = shape::require(T::Lifted::shape(&Sizes::ambient(), &tree), "this value", site);
                effects::spell(&tree, ty, Style { radix, prefix: self.1, columns: self.2 as u32 }, &mut parts, site);
                Message(parts)
            }
        }

        /// The last choice: a Rust value is written once, now.
        pub trait ShownNative<T: ?Sized> {
            $(
                /// As `format!` would.
                fn $method(self) -> Message where T: $bound;
            )*
        }

        impl<T: ?Sized> ShownNative<T> for Shown<'_, T> {
            $(fn $method(self) -> Message where T: $bound {
                let text = if self.1 { format!($prefixed, self.0, self.2) } else { format!($plain, self.0, self.2) };
                Message::default().text(&text)
            })*
        }
    };
}

styles! {
    display Decimal Display "{:1$}" "{:#1$}";
    debug Decimal Debug "{:1$?}" "{:#1$?}";
    hexadecimal Hexadecimal LowerHex "{:01$x}" "{:#01$x}";
    binary Binary Binary "{:01$b}" "{:#01$b}";
}
