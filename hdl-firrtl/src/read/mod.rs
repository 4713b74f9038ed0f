//! Reads every version of FIRRTL into the high form.
//!
//! The text is split at its modules, which are parsed side by side. Widths and resets are inferred across the circuit,
//! and then each module is converted and its syntax dropped.

mod convert;
mod hierarchy;
mod infer;
mod limits;
mod mistake;
mod parse;
mod stages;
mod syntax;
mod temporaries;
mod text;

use std::borrow::Cow;

use hdl_core::ir::{Circuit, Locator, Name};
use hdl_core::report::{Diagnostic, Error, Result, sources};

use self::mistake::{Mistake, Offset};
use self::temporaries::Temporaries;
use self::text::Lines;

pub use self::text::decode;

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
    /// Whether each locator also holds the place of its statement in the FIRRTL text, so that an error of a later pass
    /// shows that line. Those places would reach the Verilog too, so this is for reading again after such an error.
    pub locate_statements: bool,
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
pub fn read_with(bytes: &[u8], file_name: &str, options: &ReadOptions) -> Result<Design> {
    let decoded = text::decode(bytes);
    let (file, text) = (Name::new(file_name), &*decoded);
    if text.len() > limits::TEXT_BYTES {
        return Err(Diagnostic::error(format!("`{file}` is too large: the limit is 4 GiB")).into());
    }
    let refusal = |mistake| Error::from_iter(report(file, text, vec![mistake]));
    // A string reaches the output, so none of its characters is guessed.
    if matches!(decoded, Cow::Owned(_))
        && let Some(at) = parse::undecoded_in_string(text)
    {
        return Err(refusal(
            Mistake::new(at, "this string is neither UTF-8 nor UTF-16").help("save the file as UTF-8"),
        ));
    }
    let outline = parse::outline(text).map_err(refusal)?;
    let json = outline.annotations.clone().map(|range| &text[range]);
    let annotation_texts = options.annotation_texts.iter().map(String::as_str).chain(json);
    let temporaries = Temporaries::new(options.keep_temporaries, annotation_texts);
    let lines = options.locate_statements.then(|| Lines::new(file, text));
    let context = parse::Context { outline: &outline, temporaries: &temporaries, lines: lines.as_ref() };

    let mut mistakes = Vec::new();
    let Some(circuit) = stages::circuit(text, &context, &mut mistakes) else {
        mistakes.retain(|mistake| mistake.0.is_error);
        return Err(report(file, text, mistakes).into_iter().collect());
    };
    let annotations = outline.annotations.clone().map(|range| {
        // The annotations may yet be reported on, but they come first, so the modules need not be kept for that.
        let head = &text[..range.end];
        sources::register_text(file, head);
        (text[range.clone()].to_owned(), Lines::new(file, head).locator(range.start as Offset))
    });
    if options.locate_statements {
        sources::register_text(file, text);
    }
    Ok(Design { circuit, annotations, warnings: report(file, text, mistakes) })
}

/// The diagnostics in the order of the text, which is kept for showing them.
fn report(file: Name, text: &str, mut mistakes: Vec<Mistake>) -> Vec<Diagnostic> {
    if mistakes.is_empty() {
        return Vec::new();
    }
    mistakes.sort_by_key(|mistake| mistake.0.at);
    mistakes.dedup_by(|a, b| a.0.at == b.0.at && a.0.message == b.0.message);
    mistakes.truncate(limits::MISTAKES);
    sources::register_text(file, text);
    let lines = Lines::new(file, text);
    let diagnostic = |Mistake(mistake)| {
        let new = if mistake.is_error { Diagnostic::error } else { Diagnostic::warning };
        let mut diagnostic = new(mistake.message).at(lines.locator(mistake.at), "");
        for (at, label) in mistake.related {
            diagnostic = diagnostic.at(lines.locator(at), label);
        }
        let origin = parse::locator_of_line(text, mistake.at);
        if origin.is_known() {
            diagnostic = diagnostic.note(format!("from {origin}"));
        }
        mistake.help.into_iter().fold(diagnostic, Diagnostic::help)
    };
    mistakes.into_iter().map(diagnostic).collect()
}
