//! The text of a design, as a user gets it.

use std::ops::Range;
use std::path::Path;

use hdl_core::report::Result;

use super::files::Contents;
use crate::output::Output;

#[derive(Clone, PartialEq, Eq)]
pub struct Whole {
    pub text: String,
    /// Where each unit of the contents is in the text.
    pub(super) ranges: Vec<Range<usize>>,
    pub(super) contents: Contents,
}

impl Whole {
    pub fn units(&self) -> impl ExactSizeIterator<Item = (&str, &str)> + DoubleEndedIterator {
        let units = self.contents.units.iter().zip(&self.ranges);
        units.map(|(unit, range)| (unit.name.as_str(), &self.text[range.clone()]))
    }

    pub fn write_split(&self, folder: &Path) -> Result<()> {
        let mut output = Output::default();
        self.contents.write(folder, &mut output, &|sink| self.units().try_for_each(|(_, text)| sink(text)))?;
        output.commit()
    }
}

/// Gives its methods to a struct whose one field is a [`Whole`], and lets it be used as a string.
macro_rules! whole_text {
    ($name:ident, made by $function:literal, in files that end in $ending:literal) => {
        impl $name {
            /// The name and text of the package, if there is one, and of each module, in an order to compile them in.
            /// The sources of external modules are not among them.
            ///
            /// ```
            /// # use hdl::prelude::*;
            #[doc = concat!("let design = hdl::", $function, "(Counter::<10>::new)?;")]
            /// let (name, text) = design.units().next_back().unwrap();
            /// assert_eq!(name, "Counter");
            /// assert!(text.contains("wrap"));
            /// # Ok::<(), hdl::Error>(())
            /// ```
            pub fn units(&self) -> impl ExactSizeIterator<Item = (&str, &str)> + DoubleEndedIterator {
                self.0.units()
            }

            /// Writes a file for each of the [`units`](Self::units) into `folder`, and the sources of external modules.
            /// `filelist.f` lists the files to compile, in order, and `filelist_Top.f` the units that a public module
            /// needs. The folder is made if it is missing, and other files in it are left alone.
            ///
            /// ```
            /// # use hdl::prelude::*;
            /// # let scratch = tempfile::tempdir()?;
            /// # let folder = scratch.path();
            #[doc = concat!("hdl::", $function, "(Counter::<10>::new)?.write_split(folder)?;")]
            /// let list = std::fs::read_to_string(folder.join("filelist.f"))?;
            #[doc = concat!("assert_eq!(list.lines().last(), Some(\"Counter", $ending, "\"));")]
            /// # Ok::<(), Box<dyn std::error::Error>>(())
            /// ```
            ///
            /// The error names a file that cannot be written. No file is replaced until all have been written.
            pub fn write_split(&self, folder: impl AsRef<std::path::Path>) -> hdl_core::report::Result<()> {
                self.0.write_split(folder.as_ref())
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(self)
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(self)
            }
        }

        impl std::ops::Deref for $name {
            type Target = str;

            fn deref(&self) -> &str {
                &self.0.text
            }
        }

        impl AsRef<str> for $name {
            fn as_ref(&self) -> &str {
                self
            }
        }

        impl AsRef<[u8]> for $name {
            fn as_ref(&self) -> &[u8] {
                self.as_bytes()
            }
        }

        impl From<$name> for String {
            fn from(whole: $name) -> Self {
                whole.0.text
            }
        }
    };
}

pub(crate) use whole_text;
