//! Shows problems as rustc does, on standard error.

mod rejection;
mod snippet;

use std::collections::HashMap;
use std::sync::OnceLock;

use annotate_snippets::{Level, Renderer};
use kasami_syntax::diagnostic::{Diagnostic, Place};
use kasami_syntax::files;

pub use self::rejection::{Seen, UTF8_MARK, is_marked, rejection};
use self::snippet::{Excerpt, Spot, render, renderer, show};
use crate::outcome::Failure;

/// What messages call the text after `-e`.
pub const TYPED: &str = "<text>";

/// That text, for the lines that problems point into.
pub static TYPED_TEXT: OnceLock<String> = OnceLock::new();

/// More problems of one definition are only counted.
const MOST_SHOWN: usize = 10;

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
