//! Reads the value of a constant.

use std::any::type_name;

use num_bigint::BigInt;

use super::context;
use super::raw::Raw;
use super::site::Site;
use crate::report::Diagnostic;

pub(crate) fn number(value: Raw, site: Site) -> BigInt {
    if value.is_poison() {
        context::abort_if_mistaken();
    }
    value.number().unwrap_or_else(|| {
        let name = context::name_of(value).unwrap_or_else(|| "this signal".into());
        context::abort(
            Diagnostic::error(format!("{name} is not a constant, so Rust cannot read its value"))
                .at(site.locator(), "")
                .help("a signal has a value only while the hardware runs; choose on it with `if` or `match`"),
        )
    })
}

pub(crate) fn narrow<I: TryFrom<BigInt>>(value: Raw, site: Site) -> I {
    let number = number(value, site);
    I::try_from(number.clone()).unwrap_or_else(|_| {
        let message = format!("{number} does not fit in the type `{}`", type_name::<I>());
        context::abort(Diagnostic::error(message).at(site.locator(), "").help("`to_bigint` holds any value"))
    })
}
