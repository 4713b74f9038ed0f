use hdl::Mistake;
use hdl::prelude::*;
use hdl::reflect::leafwise;

/// The value whose index is that of the lowest high bit of `select`. With none high, it is the last value.
///
/// `select` is any data with one bit for each value, such as a `UInt` or an array of `Bool`s. Another width is an
/// elaboration error. With no values, the result is 0. It is combinational, and `clog2(n)` multiplexers deep.
///
/// ```
/// # use hdl::prelude::*;
/// let vectors = [h!("8'10"), h!("8'20"), h!("8'30")];
/// assert_eq!(hdl::logic::priority_mux(b!("110"), vectors).to_u64(), 0x20);
/// ```
#[track_caller]
pub fn priority_mux<T: Data>(select: impl Data, values: impl IntoIterator<Item = T>) -> T {
    let values = Vec::from_iter(values);
    let select = one_bit_each(select.pack().fit(), values.len());
    if values.is_empty() { one_hot_mux(select, values) } else { first_selected(select, 0, &values) }
}

/// The value whose index is that of the one high bit of `select`.
///
/// It is the OR of all the selected values, so with none high it is 0. `select` is as for [`priority_mux`]. It is
/// combinational: an AND, and `clog2(n)` ORs.
///
/// ```
/// # use hdl::prelude::*;
/// let grants = [false, false, true].map(Bool::from);
/// assert_eq!(hdl::logic::one_hot_mux(grants, [sd!("8'1"), sd!("8'2"), sd!("8'-3")]).to_i64(), -3);
/// ```
#[track_caller]
pub fn one_hot_mux<T: Data>(select: impl Data, values: impl IntoIterator<Item = T>) -> T {
    let values = Vec::from_iter(values);
    let select = one_bit_each(select.pack().fit(), values.len());
    leafwise(&values, |leaves| or_of_selected(select, leaves))
}

#[hardware]
fn or_of_selected(select: DynUInt, values: &[DynUInt]) -> DynUInt {
    let gated = |(index, &value): (usize, &DynUInt)| if select[index] { value } else { 0 };
    values.iter().enumerate().map(gated).reduce_tree(|low, high| low | high).unwrap_or(0.into())
}

/// `select`, or after a mistake something of the right width.
#[hardware]
#[track_caller]
fn one_bit_each(select: DynUInt, values: usize) -> DynUInt {
    if select.width() != values {
        Mistake::new(format!("width mismatch: expected a select of width {values}, found {}", select.width()))
            .help("it has one bit for each value")
            .report();
    }
    select as UInt<{ values }>
}

/// The first of `values` that is selected, or else the last. Their bits in `select` start at bit `low`.
#[hardware]
#[track_caller]
fn first_selected<T: Data>(select: DynUInt, low: usize, values: &[T]) -> T {
    if values.len() == 1 {
        return values[0];
    }
    let (near, far) = values.split_at(values.len() / 2);
    let middle = low + near.len();
    if select.bits(middle - 1, low).any() {
        first_selected(select, low, near)
    } else {
        first_selected(select, middle, far)
    }
}
