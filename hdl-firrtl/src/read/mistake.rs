//! What is wrong with the text, by offset. Lines are counted only once there is something to report.

use super::limits;

/// A place in the text, in bytes.
pub(super) type Offset = u32;

/// Boxed, since every step of the parser returns one or its result.
#[derive(Clone, Debug)]
pub(super) struct Mistake(pub Box<Details>);

#[derive(Clone, Debug)]
pub(super) struct Details {
    pub is_error: bool,
    pub at: Offset,
    pub message: String,
    /// Further places, each with what it has to do with this.
    pub related: Vec<(Offset, String)>,
    pub help: Option<String>,
}

impl Mistake {
    pub(super) fn new(at: Offset, message: impl Into<String>) -> Self {
        Self(Box::new(Details { is_error: true, at, message: message.into(), related: Vec::new(), help: None }))
    }

    pub(super) fn warning(at: Offset, message: impl Into<String>) -> Self {
        let mut warning = Self::new(at, message);
        warning.0.is_error = false;
        warning
    }

    /// Valid FIRRTL that this reader leaves out.
    pub(super) fn unsupported(at: Offset, what: impl std::fmt::Display) -> Self {
        Self::new(at, format!("{what} is not supported"))
    }

    pub(super) fn too_many_leaves(at: Offset) -> Self {
        Self::new(at, format!("the circuit is too large: it has more than {} leaves", limits::CIRCUIT_LEAVES))
    }

    pub(super) fn related(mut self, at: Offset, label: impl Into<String>) -> Self {
        self.0.related.push((at, label.into()));
        self
    }

    pub(super) fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }
}

/// The mistakes of one module: no more than anybody would read.
#[derive(Default)]
pub(super) struct Mistakes {
    pub list: Vec<Mistake>,
    errors: usize,
    warnings: usize,
}

impl Mistakes {
    pub(super) fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub(super) fn push(&mut self, mistake: Mistake) {
        let count = if mistake.0.is_error { &mut self.errors } else { &mut self.warnings };
        *count += 1;
        if *count <= limits::MISTAKES_PER_MODULE {
            self.list.push(mistake);
        }
    }
}

/// Keeps a message readable whatever the text holds.
pub(super) fn shortened(text: impl std::fmt::Display) -> String {
    const LONGEST: usize = 80;
    let mut text = text.to_string();
    if text.len() > LONGEST {
        text.truncate(text.floor_char_boundary(LONGEST));
        text.push('…');
    }
    text
}

/// The name or reference that starts at `at`, as it is written.
pub(super) fn spelling(text: &str, at: Offset) -> String {
    let rest = &text[at as usize..];
    let end = rest.find(|c: char| !(c.is_ascii_alphanumeric() || "_$.[]`".contains(c))).unwrap_or(rest.len());
    let mut path = &rest[..end];
    if path.matches('[').count() != path.matches(']').count() {
        path = &path[..path.find(['[', ']']).unwrap_or(end)];
    }
    shortened(path.replace('`', ""))
}
