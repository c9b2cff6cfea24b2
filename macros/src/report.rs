//! Problems as compile errors and warnings at the user's tokens.

use kasami_theory::diagnostic::{Diagnostic, Place};
use kasami_theory::notation::lints::Levels;
use kasami_theory::syntax::Name;
use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use crate::source::Source;

/// rustc takes a while over each message, and nobody reads more.
const MAX_SHOWN: usize = 100;

/// A problem, and the index of the token by which it is sorted.
type Ordered = (usize, Diagnostic);

/// The problems of one item.
pub(crate) struct Report<'a> {
    source: &'a Source,
    levels: Levels,
    /// The paths in `#[file]`, at which the problems in those files are shown.
    files: Vec<Name>,
    whole: Place,
    errors: Vec<Ordered>,
    warnings: Vec<Ordered>,
}

impl<'a> Report<'a> {
    pub(crate) fn new(source: &'a Source, levels: Levels, files: Vec<Name>, whole: Place) -> Self {
        Report { source, levels, files, whole, errors: Vec::new(), warnings: Vec::new() }
    }

    pub(crate) fn add(&mut self, problems: impl IntoIterator<Item = Diagnostic>) {
        for problem in problems {
            self.insert(self.tokens_at(&problem.place).0, problem);
        }
    }

    /// Adds the problems of an error, at `place` if they have none of their own. They stay together
    /// and in their order, since the later ones may explain the first.
    pub(crate) fn add_error(&mut self, error: kasami_theory::Error, place: &Place) {
        let mut position = None;
        for mut problem in error.into_diagnostics() {
            if let Place::Nowhere = problem.place {
                problem.place = place.clone();
            }
            self.insert(*position.get_or_insert(self.tokens_at(&problem.place).0), problem);
        }
    }

    pub(crate) fn error(&mut self, place: &Place, message: impl Into<String>) {
        self.add([Diagnostic::error(place, message)]);
    }

    fn insert(&mut self, position: usize, problem: Diagnostic) {
        if let Some(problem) = self.levels.apply(problem) {
            let list = if problem.lint.is_some() { &mut self.warnings } else { &mut self.errors };
            list.push((position, problem));
        }
    }

    pub(crate) fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// The indices of the first and last token to underline.
    fn tokens_at(&self, place: &Place) -> (usize, usize) {
        let place = match place {
            Place::Text { file, .. } => {
                let path = self.files.iter().find(|it| Some(&it.text[..]) == file.as_deref());
                path.map_or(&self.whole, |it| &it.place)
            }
            Place::Nowhere => &self.whole,
            Place::Tokens(..) => place,
        };
        if let Place::Tokens(first, last) = *place { (first, last) } else { (0, 0) }
    }

    /// A `compile_error!` for each error.
    pub(crate) fn errors(&self) -> Vec<TokenStream> {
        let error = |problem: &Diagnostic| {
            // Stable Rust cannot join spans, but it underlines a macro call from end to end.
            let (first, last) = self.tokens_at(&problem.place);
            let mut message = Literal::string(&problem.to_string());
            message.set_span(self.source.span(last));
            let mut braces = Group::new(Delimiter::Brace, TokenTree::from(message).into());
            braces.set_span(self.source.span(last));
            quote_spanned!(self.source.span(first)=> ::core::compile_error! #braces)
        };
        in_order(&self.errors).map(error).collect()
    }

    /// A statement for each warning. Stable Rust has no other than the use of a deprecated item.
    pub(crate) fn warnings(&self) -> TokenStream {
        let warning = |problem: &Diagnostic| {
            let (lint, message) = (problem.lint.unwrap_or_default(), problem.to_string());
            let span = self.source.tree(self.tokens_at(&problem.place).0).span();
            let (name, mention) = (Ident::new(lint, Span::call_site()), Ident::new(lint, span));
            quote!({
                #[deprecated(note = #message)]
                const #name: () = ();
                let () = #mention;
            })
        };
        in_order(&self.warnings).map(warning).collect()
    }
}

fn in_order(problems: &[Ordered]) -> impl Iterator<Item = &Diagnostic> {
    let mut problems = Vec::from_iter(problems);
    problems.sort_by_key(|it| it.0);
    problems.into_iter().take(MAX_SHOWN).map(|it| &it.1)
}
