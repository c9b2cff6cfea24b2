//! Problems as compile errors and warnings at the user's tokens.

use std::ops::RangeInclusive;

use kasami_syntax::diagnostic::{Diagnostic, Error, Place};
use kasami_syntax::lints::Levels;
use kasami_syntax::model::Name;
use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use crate::source::Source;

/// rustc takes a while over each message, and nobody reads more.
const MAX_SHOWN: usize = 100;

struct Ordered {
    /// The index of the token by which it is sorted.
    position: usize,
    problem: Diagnostic,
}

/// The problems of one item.
pub(crate) struct Report<'a> {
    source: &'a Source,
    levels: Levels,
    /// The paths in `#[file]`, at which the problems in those files are shown.
    files: Vec<Name>,
    whole: Place,
    /// The first token of the item, if it has rules of an earlier one, which has had their warnings.
    pub(crate) own_from: usize,
    errors: Vec<Ordered>,
    warnings: Vec<Ordered>,
}

impl<'a> Report<'a> {
    pub(crate) fn new(source: &'a Source, levels: Levels, files: Vec<Name>, whole: Place) -> Self {
        Report {
            source,
            levels,
            files,
            whole,
            own_from: 0,
            errors: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub(crate) fn add(&mut self, problems: impl IntoIterator<Item = Diagnostic>) {
        for problem in problems {
            self.insert(*self.tokens_at(&problem.place).start(), problem);
        }
    }

    /// The value of a result, or else adds its problems, at `place` if they have none of their own.
    /// They stay together and in their order, since the later ones may explain the first.
    pub(crate) fn take<T>(&mut self, result: Result<T, Error>, place: &Place) -> Option<T> {
        result.map_err(|error| self.add_error(error, place)).ok()
    }

    fn add_error(&mut self, error: Error, place: &Place) {
        let mut position = None;
        for mut problem in error.into_diagnostics() {
            if let Place::Nowhere = problem.place {
                problem.place = place.clone();
            }
            self.insert(*position.get_or_insert(*self.tokens_at(&problem.place).start()), problem);
        }
    }

    pub(crate) fn error(&mut self, place: &Place, message: impl Into<String>) {
        self.add([Diagnostic::error(place, message)]);
    }

    fn insert(&mut self, position: usize, problem: Diagnostic) {
        let is_inherited = position < self.own_from && !problem.is_error();
        if let Some(problem) = self.levels.apply(problem).filter(|_| !is_inherited) {
            let list = if problem.is_error() { &mut self.errors } else { &mut self.warnings };
            list.push(Ordered { position, problem });
        }
    }

    pub(crate) fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// The tokens to underline.
    fn tokens_at(&self, place: &Place) -> RangeInclusive<usize> {
        let place = match place {
            Place::Text { file, .. } => {
                let path = self.files.iter().find(|path| Some(&path.text[..]) == file.as_deref());
                path.map_or(&self.whole, |path| &path.place)
            }
            Place::Nowhere => &self.whole,
            Place::Tokens { .. } => place,
        };
        if let Place::Tokens { first, last } = *place { first..=last } else { 0..=0 }
    }

    /// A `compile_error!` for each error.
    pub(crate) fn errors(&self) -> Vec<TokenStream> {
        let error = |problem: &Diagnostic| {
            // Stable Rust cannot join spans, but it underlines a macro call from end to end.
            let (first, last) = self.tokens_at(&problem.place).into_inner();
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
            let lint = problem.lint?.name();
            let message = problem.to_string();
            let span = self.source.tree(*self.tokens_at(&problem.place).start()).span();
            let name = Ident::new(lint, Span::call_site());
            let mention = Ident::new(lint, span);
            Some(quote!({
                #[deprecated(note = #message)]
                const #name: () = ();
                let () = #mention;
            }))
        };
        in_order(&self.warnings).filter_map(warning).collect()
    }
}

fn in_order(problems: &[Ordered]) -> impl Iterator<Item = &Diagnostic> {
    let mut problems = Vec::from_iter(problems);
    problems.sort_by_key(|ordered| ordered.position);
    problems.into_iter().take(MAX_SHOWN).map(|ordered| &ordered.problem)
}
