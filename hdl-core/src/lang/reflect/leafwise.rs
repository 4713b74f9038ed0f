use crate::elaboration::arithmetic;
use crate::elaboration::site::Site;
use crate::lang::data::Data;
use crate::lang::number::{DynUInt, Number};
use crate::lang::value::typed;

/// Makes one value of several, leaf by leaf. `logic` gets the bits of one leaf in each of `values`, and gives that leaf
/// of the result, which must be as wide. With no values, every bit of the result is low.
///
/// Unlike logic on the result of `pack`, it keeps the fields apart in the Verilog.
///
/// ```
/// # use hdl::{prelude::*, reflect::leafwise};
/// let copies = [(-3, true), (-3, false), (5, true)].map(|(level, flag)| (SInt::<4>::from(level), Bool::from(flag)));
/// let (level, flag) = leafwise(&copies, |it| it[0] & it[1] | it[1] & it[2] | it[0] & it[2]);
/// assert_eq!((level.to_i64(), flag.to_bool()), (-3, true));
/// ```
#[track_caller]
pub fn leafwise<T: Data>(values: &[T], mut logic: impl FnMut(&[DynUInt]) -> DynUInt) -> T {
    let site = Site::here();
    let mut logic = |leaves: Vec<_>| logic(&Vec::from_iter(leaves.into_iter().map(DynUInt::from_raw))).raw();
    typed(&arithmetic::leafwise(&Vec::from_iter(values.iter().map(T::to_tree)), &mut logic, site), site)
}
