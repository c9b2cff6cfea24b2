//! Problems as compile errors and warnings at the user's tokens.

use kasami_theory::diagnostic::{Diagnostic, Place};
use kasami_theory::notation::lints::Levels;
use kasami_theory::syntax::Name;
use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use crate::source::Source;

/// rustc takes a while over each message, and nobody reads more.
const MAX_SHOWN: usize = 100;

/// The problems of one item.
pub(crate) struct Report<'a> {
    source: &'a Source,
    levels: Levels,
    /// The paths in `#[file]`, at which the problems in those files are shown.
    files: Vec<Name>,
    whole: Place,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Report<'a> {
    pub(crate) fn new(source: &'a Source, levels: Levels, files: Vec<Name>, whole: Place) -> Self {
        Report { source, levels, files, whole, errors: Vec::new(), warnings: Vec::new() }
    }

    pub(crate) fn add(&mut self, problems: impl IntoIterator<Item = Diagnostic>) {
        for problem in problems.into_iter().filter_map(|it| self.levels.apply(it)) {
            if problem.lint.is_some() { &mut self.warnings } else { &mut self.errors }
                .push(problem);
        }
    }

    /// Adds the problems of an error, at `place` if they have none of their own.
    pub(crate) fn add_error(&mut self, error: kasami_theory::Error, place: &Place) {
        self.add(error.into_diagnostics().into_iter().map(|problem| match problem.place {
            Place::Nowhere => Diagnostic { place: place.clone(), ..problem },
            _ => problem,
        }));
    }

    pub(crate) fn error(&mut self, place: &Place, message: impl Into<String>) {
        self.errors.push(Diagnostic::error(place, message));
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

    fn in_order<'p>(&self, problems: &'p [Diagnostic]) -> Vec<&'p Diagnostic> {
        let mut problems = Vec::from_iter(problems);
        problems.sort_by_key(|it| self.tokens_at(&it.place).0);
        problems.truncate(MAX_SHOWN);
        problems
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
        self.in_order(&self.errors).into_iter().map(error).collect()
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
        self.in_order(&self.warnings).into_iter().map(warning).collect()
    }
}
