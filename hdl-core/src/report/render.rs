use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{Annotation, AnnotationKind, Level, Renderer, Snippet};

use super::diagnostic::Diagnostic;
use super::sources;
use crate::ir::{Name, Position};

/// A loop in a generator can repeat one mistake thousands of times, each under another name.
const MOST_SHOWN: usize = 50;

/// The reports with an empty line between them, in terminal colours if asked for.
pub fn render_all(diagnostics: &[Diagnostic], colour: bool) -> String {
    let shown = diagnostics.iter().take(MOST_SHOWN).map(|diagnostic| diagnostic.render(colour));
    let rest = (diagnostics.len() > MOST_SHOWN).then(|| format!("and {} more", diagnostics.len() - MOST_SHOWN));
    Vec::from_iter(shown.chain(rest)).join("\n\n")
}

/// The labels that fall in one file.
struct Excerpt<'a> {
    file: Name,
    text: Arc<str>,
    labels: Vec<(AnnotationKind, Range<usize>, &'a str)>,
}

impl Excerpt<'_> {
    /// Only the lines from the first label to the last: the renderer indexes all it is given, and a file may be huge.
    fn snippet(&self) -> Snippet<'_, Annotation<'_>> {
        let spans = || self.labels.iter().map(|(_, span, _)| span);
        let first = spans().map(|span| span.start).min().unwrap_or(0);
        let last = spans().map(|span| span.end).max().unwrap_or(0);
        let start = self.text[..first].rfind('\n').map_or(0, |end| end + 1);
        let end = self.text[last..].find('\n').map_or(self.text.len(), |rest| last + rest + 1);
        let labels = self.labels.iter().map(|(kind, span, label)| {
            kind.span(span.start - start..span.end - start).label((!label.is_empty()).then_some(*label))
        });
        let line = self.text[..start].matches('\n').count() + 1;
        Snippet::source(&self.text[start..end]).line_start(line).path(self.file.as_str()).annotations(labels)
    }
}

impl Diagnostic {
    fn render(&self, colour: bool) -> String {
        let (excerpts, unread) = self.excerpts();
        let level = if self.is_error { Level::ERROR } else { Level::WARNING };
        let snippets = excerpts.iter().map(Excerpt::snippet);
        let group = level
            .primary_title(&self.message)
            .elements(snippets)
            .elements(unread.iter().chain(&self.notes).map(|note| Level::NOTE.message(note)))
            .elements(self.help.iter().map(|help| Level::HELP.message(help)));
        if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }

    /// Sorts the labels by file. Those whose source cannot be read become notes.
    fn excerpts(&self) -> (Vec<Excerpt<'_>>, Vec<String>) {
        let (mut excerpts, mut unread) = (Vec::<Excerpt<'_>>::new(), Vec::new());
        for (index, (place, label)) in self.labels.iter().enumerate() {
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            for position in place.positions() {
                if excerpts.iter().all(|excerpt| excerpt.file != position.file) {
                    let text = sources::read(position.file).unwrap_or_default();
                    excerpts.push(Excerpt { file: position.file, text, labels: Vec::new() });
                }
                let excerpt = excerpts.iter_mut().find(|excerpt| excerpt.file == position.file);
                match excerpt.and_then(|excerpt| Some((span(&excerpt.text, position)?, excerpt))) {
                    Some((span, excerpt)) => excerpt.labels.push((kind, span, label)),
                    None if label.is_empty() => unread.push(format!("at {position}")),
                    None => unread.push(format!("at {position}: {label}")),
                }
            }
        }
        excerpts.retain(|excerpt| !excerpt.labels.is_empty());
        (excerpts, unread)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

/// A position has no end, so this underlines a condition or a pattern in whole, and otherwise one path.
fn span(text: &str, position: &Position) -> Option<Range<usize>> {
    let lines_before = position.line.checked_sub(1)? as usize;
    let line_start: usize = text.split_inclusive('\n').take(lines_before).map(str::len).sum();
    let line = text[line_start..].lines().next()?;
    let (column, first) = line.char_indices().nth(position.column.saturating_sub(1) as usize)?;
    let (before, rest) = line.split_at(column);
    let whole = if before.ends_with("if ") || before.ends_with("match ") {
        rest.find(" {").or(rest.find(" =>"))
    } else {
        rest.find(" =>").filter(|_| before.trim().is_empty())
    };
    let path = rest.find(|c: char| !(c.is_alphanumeric() || "_.#".contains(c))).unwrap_or(rest.len());
    let start = line_start + column;
    Some(start..start + whole.unwrap_or(path).max(first.len_utf8()))
}
