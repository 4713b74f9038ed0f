use hdl::prelude::*;

/// Each `_` doubles the chain.
macro_rules! chain {
    ($a:ident; $($links:tt)*) => {
        #[hardware]
        pub fn first_zero($a: UInt<8>) -> UInt<8> {
            $($links)* if $a == 1 { 1 } else { $a }
        }
    };
    ($a:ident _ $($more:tt)*) => { chain!(@double $a [if $a == 0 { $a } else] $($more)*); };
    (@double $a:ident [$($links:tt)*] _ $($more:tt)*) => { chain!(@double $a [$($links)* $($links)*] $($more)*); };
    (@double $a:ident [$($links:tt)*]) => { chain!($a; $($links)*); };
}

chain!(a _ _ _ _ _ _ _ _);

fn main() {}
