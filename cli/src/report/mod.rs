//! Shows problems as rustc does, on standard error.

use std::collections::HashMap;
use std::io::{self, IsTerminal, Write};
use std::ops::Range;
use std::sync::OnceLock;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use kasami_compiler::steps::one_line;
use kasami_runtime::Error as InputError;
use kasami_syntax::diagnostic::{Diagnostic, Place};
use kasami_syntax::files;

use crate::outcome::Failure;

/// What messages call the text after `-e`.
pub const TYPED: &str = "<text>";

/// That text, for the lines that problems point into.
pub static TYPED_TEXT: OnceLock<String> = OnceLock::new();

/// More problems of one definition are only counted.
const MOST_SHOWN: usize = 10;

/// The bytes of a line that are shown on each side of a fault.
const CONTEXT: usize = 200;

/// A place in a file, and the line there if that is known.
struct Spot {
    path: String,
    line: usize,
    column: usize,
    excerpt: Option<Excerpt>,
}

struct Excerpt {
    text: String,
    underlined: Range<usize>,
}

impl Excerpt {
    /// The line on which a span begins.
    fn around(bytes: &[u8], span: Range<usize>) -> Option<Excerpt> {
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
    fn at(text: &str, line: usize, column: usize) -> Option<Excerpt> {
        let line = text.split('\n').nth(line - 1)?;
        let start = line.char_indices().nth(column - 1).map_or(line.len(), |(at, _)| at);
        let rest = &line[start..];
        let name = rest.find(|c: char| !(c.is_alphanumeric() || c == '_')).unwrap_or(rest.len());
        let first = rest.chars().next().map_or(0, char::len_utf8);
        Excerpt::around(line.as_bytes(), start..start + name.max(first))
    }
}

fn render(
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

fn renderer() -> Renderer {
    let has_colour = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    if has_colour { Renderer::styled() } else { Renderer::plain() }
}

/// If standard error is closed, there is nobody to tell.
fn show(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn note(message: &str) {
    show(&render(&renderer(), Level::NOTE, message, None, None));
}

pub fn failure(failure: &Failure) {
    let error = |message: &str| show(&render(&renderer(), Level::ERROR, message, None, None));
    match failure {
        Failure::Message(message) => error(message),
        Failure::Output(cause) => error(&format!("cannot write the output: {cause}")),
        Failure::Library(cause) => problems(&cause.clone().into_diagnostics(), Level::ERROR),
    }
}

/// Shows the first few.
pub fn problems(problems: &[Diagnostic], level: Level<'_>) {
    show(&rendered(&renderer(), &problems[..problems.len().min(MOST_SHOWN)], level));
    if problems.len() > MOST_SHOWN {
        note(&format!("{} more are not shown", problems.len() - MOST_SHOWN));
    }
}

pub fn rendered(renderer: &Renderer, problems: &[Diagnostic], level: Level<'_>) -> String {
    let mut texts = HashMap::new();
    let mut spot = |place: &Place| {
        let &Place::Text { file: Some(ref path), line, column } = place else { return None };
        let text = texts.entry(path.clone()).or_insert_with(|| text_of(path));
        let excerpt = text.as_deref().and_then(|text| Excerpt::at(text, line, column));
        Some(Spot { path: path.to_string(), line, column, excerpt })
    };
    let one = |problem: &Diagnostic| {
        render(renderer, level.clone(), &problem.message, spot(&problem.place), None)
    };
    problems.iter().map(one).collect()
}

fn text_of(path: &str) -> Option<String> {
    match path {
        TYPED => TYPED_TEXT.get().cloned(),
        _ => files::open(path.as_ref()).and_then(|file| file.text()).ok(),
    }
}

pub const UTF8_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// Whether some bytes begin with the byte-order mark of UTF-8 or UTF-16.
pub fn is_marked(bytes: &[u8]) -> bool {
    [UTF8_MARK, b"\xFF\xFE", b"\xFE\xFF"].iter().any(|mark| bytes.starts_with(mark))
}

/// Some bytes of an input.
pub struct Seen<'a> {
    pub name: &'a str,
    pub bytes: &'a [u8],
    /// The bytes of the input before them.
    pub offset: usize,
    /// The lines of the file before the input.
    pub lines_before: usize,
    /// Whether the input ends with them.
    pub is_last: bool,
}

impl<'a> Seen<'a> {
    pub fn whole(name: &'a str, bytes: &'a [u8]) -> Self {
        Seen { name, bytes, offset: 0, lines_before: 0, is_last: true }
    }
}

fn help(error: &InputError, seen: &Seen<'_>, advice: &str) -> Option<String> {
    if let Some(repair) = error.repair() {
        return Some(repair.to_string());
    }
    let rest = seen.bytes.get(error.offset().checked_sub(seen.offset)?..)?;
    let could_end = seen.is_last && error.expected().can_end();
    match rest {
        b"\n" | b"\r\n" if could_end => {
            Some(format!("it is a word without its last line break; {advice}"))
        }
        _ if error.offset() > 0 => None,
        _ if is_marked(rest) => {
            Some("it begins with a byte-order mark; save it as UTF-8 without one".to_owned())
        }
        _ if rest == "ε".as_bytes() => {
            Some("the empty word is an input with nothing in it, as in `--word ''`".to_owned())
        }
        _ => None,
    }
}

/// Shows why an input is no word. `advice` is for one whose only fault is its last line break.
pub fn rejection(error: &InputError, seen: &Seen<'_>, advice: &str) {
    let span = error.span();
    let start = span.start.checked_sub(seen.offset);
    // Under `--lines` the library sees each line as a first.
    let message = error
        .message()
        .to_string()
        .replace("at line 1, column", &format!("at line {}, column", seen.lines_before + 1));
    let spot = Spot {
        path: seen.name.to_owned(),
        line: seen.lines_before + error.line(),
        column: error.column(),
        excerpt: start.and_then(|start| Excerpt::around(seen.bytes, start..start + span.len())),
    };
    show(&render(
        &renderer(),
        Level::ERROR,
        &message,
        Some(spot),
        help(error, seen, advice).as_deref(),
    ));
}
