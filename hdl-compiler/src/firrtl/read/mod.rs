//! Reads every version of FIRRTL into the high form.

use hdl_core::ir::{Circuit, Locator};
use hdl_core::report::{Diagnostic, Result};

/// What a FIRRTL file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Design {
    /// The circuit, in the high form.
    pub circuit: Circuit,
    /// The JSON of the inline annotations, and where it starts.
    pub annotations: Option<(String, Locator)>,
    /// What is probably a mistake.
    pub warnings: Vec<Diagnostic>,
}

/// How [`read_with`] works.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Whether temporaries, such as `_T_1` and `GEN_3`, all keep their names.
    pub keep_temporaries: bool,
    /// The text of each annotation file. A temporary keeps its name if these or the inline annotations mention it.
    pub annotation_texts: Vec<String>,
}

/// Reads FIRRTL of any version. `file_name` is what errors call the text.
///
/// # Errors
///
/// Lists the mistakes in the text, each with its line.
pub fn read(bytes: &[u8], file_name: &str) -> Result<Design> {
    read_with(bytes, file_name, &ReadOptions::default())
}

/// As [`read`], with options.
///
/// # Errors
///
/// Lists the mistakes in the text, each with its line.
pub fn read_with(_bytes: &[u8], file_name: &str, _options: &ReadOptions) -> Result<Design> {
    Err(Diagnostic::error(format!("cannot read `{file_name}`: the reader is not implemented")).into())
}
