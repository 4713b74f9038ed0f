//! Ordinary Rust under `#[hardware]` compiles without a warning, and gives the values that it gives without.

#![deny(warnings)]

/// Makes a test of each function: it compiles the body with and without the attribute, and compares the results.
macro_rules! same {
    ($($(#[$attribute:meta])* fn $name:ident() $body:tt)*) => {$(
        #[test]
        $(#[$attribute])*
        fn $name() {
            fn plain() -> impl std::fmt::Debug $body
            #[hdl::prelude::hardware]
            fn rewritten() -> impl std::fmt::Debug $body
            assert_eq!(format!("{:?}", rewritten()), format!("{:?}", plain()));
        }
    )*};
}

mod control;
mod inference;
mod items;
mod ownership;
mod patterns;
