//! Finds the `case`s that name every value.

use hdl_core::ir::{Constant, TypeKind};

use crate::text::plan::{Case, Label};
use crate::verilog::print::printer::Printer;

/// Each value of the selector is tried, up to this width.
const MAX_WIDTH: u32 = 12;
/// How many variants may stand in place of `default`.
const MAX_VARIANTS: usize = 4;

impl Printer<'_> {
    /// The labels to write in place of the default, if they are few. No two labels overlap, so the `case` is then `unique`.
    pub fn remaining_labels(&self, case: &Case) -> Option<Vec<Label>> {
        let width = Some(case.ty.width()).filter(|&width| self.system.is_some() && width <= MAX_WIDTH)?;
        let labels = Vec::from_iter(case.arms.iter().flat_map(|arm| &arm.labels));
        let count = (1 << width) - labels.iter().map(|label| 1usize << label.open.count_ones()).sum::<usize>();
        if count > if matches!(case.ty.kind(), TypeKind::Enum(_)) { MAX_VARIANTS } else { 1 } {
            return None;
        }
        let is_free = |&value: &u64| labels.iter().all(|label| label.value.to_u64() != Some(value & !label.open));
        let values = Vec::from_iter((0..1 << width).filter(is_free).map(Constant::from_u64));
        // A module that names no variant of its own may not import the package.
        let is_named = |value: Constant| self.variant(case.ty, value).is_some();
        let are_named = !matches!(case.ty.kind(), TypeKind::Enum(_))
            || values.iter().copied().all(is_named) && labels.iter().any(|it| it.open == 0 && is_named(it.value));
        are_named.then(|| values.into_iter().map(Label::exactly).collect())
    }
}
