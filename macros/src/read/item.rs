//! Finds each `struct` of an invocation.

use std::ops::Range;

use kasami_syntax::diagnostic::Place;
use kasami_syntax::notation::Subject;
use proc_macro2::{Ident, TokenTree};
use syn::buffer::Cursor;
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::token::{Brace, Bracket};
use syn::{Token, Visibility};

use crate::report::Report;
use crate::source::Source;

/// The parts of `#[…] pub struct Name { … }`. A range is of the source's flat tokens.
pub(crate) struct Item {
    pub(crate) attributes: Range<usize>,
    pub(crate) visibility: Visibility,
    pub(crate) name: Ident,
    /// That of the name, where to report what concerns the definition as a whole.
    pub(crate) place: Place,
    /// Empty for `struct Name;`.
    pub(crate) body: Range<usize>,
}

/// Every item that has a name. What is wrong around them goes to the report.
pub(crate) fn items(source: &Source, subject: Subject, report: &mut Report<'_>) -> Vec<Item> {
    let mut items = Vec::new();
    let read_all = |input: ParseStream<'_>| {
        let mut outline =
            Outline { source, subject, report, input, counted: input.cursor(), index: 0 };
        loop {
            match outline.item() {
                Some(item) => items.push(item),
                None => skip_to_next_item(input),
            }
            if input.is_empty() {
                return Ok(());
            }
        }
    };
    _ = read_all.parse2(source.outline());
    items
}

/// A stream of the source's [outline](Source::outline), which knows its place in the flat tokens.
struct Outline<'a, 'r, 'c> {
    source: &'a Source,
    subject: Subject,
    report: &'a mut Report<'r>,
    input: ParseStream<'c>,
    /// The place in the stream that `index` stands for.
    counted: Cursor<'c>,
    index: usize,
}

impl Outline<'_, '_, '_> {
    /// The index of the next token.
    fn here(&mut self) -> usize {
        while self.counted != self.input.cursor()
            && let Some((_, rest)) = self.counted.token_tree()
        {
            self.counted = rest;
            self.index = self.source.tokens[self.index].after;
        }
        self.index
    }

    /// Reports the tokens from `first` up to here, or else the next one.
    fn fail(&mut self, first: usize, message: impl Into<String>) {
        let end = self.here();
        self.report.error(&self.source.tokens.place(first..end), message);
    }

    fn item(&mut self) -> Option<Item> {
        let first = self.here();
        skip_attributes(self.input);
        let attributes = first..self.here();
        let visibility = self
            .input
            .parse()
            .map_err(|error| self.fail(attributes.end, error.to_string()))
            .ok()?;
        self.keyword()?;
        let at = self.here();
        let name = self
            .input
            .parse()
            .map_err(|_| self.fail(at, "expected the name of the struct"))
            .ok()?;
        let place = self.source.tokens.place(at..at + 1);
        Some(Item { attributes, visibility, name, place, body: self.body() })
    }

    /// Moves past `struct`, or reports its absence and fails unless a name and braces follow.
    fn keyword(&mut self) -> Option<()> {
        let input = self.input;
        if input.parse::<Token![struct]>().is_ok() {
            return Some(());
        }
        let contents = if self.subject == Subject::Grammar { "rules" } else { "moves" };
        let message = format!(
            "expected `struct`; `{}!` takes `struct Name {{ … }}` with the {contents} in the braces",
            self.subject.macro_name()
        );
        let at = self.here();
        self.fail(at, message);
        if input.peek(Ident::peek_any) && !input.peek2(Brace) && input.peek3(Brace) {
            skip(input);
        }
        (input.peek(Ident::peek_any) && input.peek2(Brace)).then_some(())
    }

    fn body(&mut self) -> Range<usize> {
        let input = self.input;
        let first = self.here();
        while !input.is_empty() && !input.peek(Brace) && !input.peek(Token![;]) {
            skip(input);
        }
        let open = self.here();
        if open > first || input.is_empty() {
            self.fail(
                first,
                "expected `{` or `;` after the name; the struct has no generics or fields",
            );
        }
        let mut body = open..open;
        if input.peek(Brace) {
            skip(input);
            body = self.source.tokens.inside(open);
        }
        _ = input.parse::<Token![;]>();
        body
    }
}

fn skip(input: ParseStream<'_>) {
    _ = input.parse::<TokenTree>();
}

/// Ours need not be Rust's, and get better messages from the notation's parser.
fn skip_attributes(input: ParseStream<'_>) {
    while input.parse::<Token![#]>().is_ok() {
        _ = input.parse::<Token![!]>();
        if input.peek(Bracket) {
            skip(input);
        }
    }
}

/// Moves to the next `struct`, with its attributes and visibility, or else to the end.
fn skip_to_next_item(input: ParseStream<'_>) {
    while !input.is_empty() {
        let ahead = input.fork();
        skip_attributes(&ahead);
        if ahead.parse::<Visibility>().is_ok() && ahead.peek(Token![struct]) {
            return;
        }
        input.advance_to(&ahead);
        skip(input);
    }
}
