//! One message, with the line that it is about.

use std::io::{self, IsTerminal, Write};
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use kasami_compiler::steps::one_line;

/// The bytes of a line that are shown on each side of a fault.
const CONTEXT: usize = 200;

/// A place in a file, and the line there if that is known.
pub(super) struct Spot {
    pub(super) path: String,
    pub(super) line: usize,
    pub(super) column: usize,
    pub(super) excerpt: Option<Excerpt>,
}

pub(super) struct Excerpt {
    text: String,
    underlined: Range<usize>,
}

impl Excerpt {
    /// The line on which a span begins.
    pub(super) fn around(bytes: &[u8], span: Range<usize>) -> Option<Excerpt> {
        let (before, after) = bytes.split_at_checked(span.start)?;
        let before =
            before[before.len().saturating_sub(CONTEXT)..].rsplit(|&byte| byte == b'\n').next()?;
        let after = after[..after.len().min(CONTEXT)].split(|&byte| byte == b'\n').next()?;
        let after = after.strip_suffix(b"\r").unwrap_or(after);
        let (guilty, after) = after.split_at(span.len().min(after.len()));
        let [before, guilty, after] = [before, guilty, after].map(String::from_utf8_lossy);
        let underlined = before.len()..before.len() + guilty.len();
        // A space lets the mark stand after the last character.
        Some(Excerpt { text: format!("{before}{guilty}{after} "), underlined })
    }

    fn column(&self) -> usize {
        1 + self.text[..self.underlined.start].chars().count()
    }

    /// The name or the sign at a place.
    pub(super) fn at(text: &str, line: usize, column: usize) -> Option<Excerpt> {
        let line = text.split('\n').nth(line - 1)?;
        let start = line.char_indices().nth(column - 1).map_or(line.len(), |(at, _)| at);
        let rest = &line[start..];
        let name = rest.find(|c: char| !(c.is_alphanumeric() || c == '_')).unwrap_or(rest.len());
        let first = rest.chars().next().map_or(0, char::len_utf8);
        Excerpt::around(line.as_bytes(), start..start + name.max(first))
    }
}

pub(super) fn render(
    renderer: &Renderer,
    level: Level<'_>,
    message: &str,
    spot: Option<Spot>,
    help: Option<&str>,
) -> String {
    let mut group = Group::with_title(level.primary_title(one_line(message)));
    if let Some(Spot { path, line, column, excerpt }) = spot {
        let path = one_line(&path);
        // A snippet works out its own column, which is right only if it has the whole line.
        let is_whole = excerpt.as_ref().is_some_and(|excerpt| excerpt.column() == column);
        if !is_whole {
            group = group.element(Origin::path(path.clone()).line(line).char_column(column));
        }
        if let Some(Excerpt { text, underlined }) = excerpt {
            let snippet = Snippet::source(text).line_start(line).path(is_whole.then_some(path));
            group = group.element(snippet.annotation(AnnotationKind::Primary.span(underlined)));
        }
    }
    let text = renderer.render(&[group.elements(help.map(|help| Level::HELP.message(help)))]);
    text.lines().map(|line| format!("{}\n", line.trim_end())).collect()
}

pub(super) fn renderer() -> Renderer {
    let has_colour = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    if has_colour { Renderer::styled() } else { Renderer::plain() }
}

/// If standard error is closed, there is nobody to tell.
pub(super) fn show(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
