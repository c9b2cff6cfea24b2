//! Shows errors as rustc does.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use kasami::{Error, ErrorKind};

/// More errors than this are only counted.
const SHOWN: usize = 20;

pub fn render(renderer: &Renderer, path: &str, code: &[u8], errors: &[Error]) -> String {
    let source = as_text(code);
    let mut text = String::new();
    for error in errors.iter().take(SHOWN) {
        text += &renderer.render(&[report(path, &source, error)]);
        text += "\n\n";
    }
    let total = match errors.len() {
        1 => "1 error".to_owned(),
        count => format!("{count} errors"),
    };
    text + &renderer
        .render(&[Group::with_title(Level::ERROR.primary_title(format!("{path} has {total}")))])
        + "\n"
}

/// A text with the same offsets. Lua reads bytes, so unless all is UTF-8, only ASCII is shown.
fn as_text(code: &[u8]) -> String {
    let shown = |&byte: &u8| if byte.is_ascii() { char::from(byte) } else { '?' };
    String::from_utf8(code.to_vec()).unwrap_or_else(|_| code.iter().map(shown).collect())
}

/// A span of whole characters, since a stray byte may be a part of one.
fn widened(source: &str, span: Range<usize>) -> Range<usize> {
    let is_boundary = |&at: &usize| source.is_char_boundary(at);
    (0..=span.start).rfind(is_boundary).unwrap_or(0)
        ..(span.end..).find(is_boundary).unwrap_or(source.len())
}

fn report<'a>(path: &'a str, source: &'a str, error: &Error) -> Group<'a> {
    let mut snippet = Snippet::source(source)
        .path(path)
        .annotation(AnnotationKind::Primary.span(widened(source, error.span())));
    if let Some(span) = error.cause_span().filter(|span| span.start != error.offset()) {
        let label = match error.kind() {
            ErrorKind::Unclosed => "opened here",
            ErrorKind::Misspelt => "this may be misspelt",
            _ => "it goes wrong here",
        };
        snippet =
            snippet.annotation(AnnotationKind::Context.span(widened(source, span)).label(label));
    }
    let help = error.repair().map(|repair| Level::HELP.message(repair.to_string()));
    Level::ERROR.primary_title(error.message().to_string()).element(snippet).elements(help)
}
