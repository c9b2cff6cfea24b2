//! The code that passes an alternative's items, as a plan's steps say.
//!
//! It sees `items`, `input`, and a stack for each typed rule. Users' code stands among it, so all
//! its names have mixed-site hygiene.

use std::ops::Range;

use kasami_syntax::model::{Counts, RuleId};
use kasami_syntax::support::Id;
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote_spanned};

use crate::read::Pattern;
use crate::source::Source;
use crate::values::{Branch, Entry, Role, Step};

/// As `quote!`, with names that users' code cannot see or shadow.
macro_rules! hidden {
    ($($tokens:tt)*) => { ::quote::quote_spanned!(::proc_macro2::Span::mixed_site()=> $($tokens)*) };
}
pub(super) use hidden;

pub(super) fn stack(rule: RuleId) -> Ident {
    format_ident!("stack_{}", rule.index(), span = Span::mixed_site())
}

#[derive(Clone, Copy)]
pub(super) struct Steps<'a> {
    /// The path of `kasami`.
    pub(super) root: &'a TokenTree,
    pub(super) source: &'a Source,
}

impl Steps<'_> {
    /// Statements that pass some entries, and bind each name that the user gave.
    pub(super) fn bindings(self, entries: &[Entry]) -> TokenStream {
        let statement = |Entry { step, role }: &Entry| {
            let step = self.expression(step);
            let Role::Named(binding) = role else { return hidden!(_ = #step;) };
            let mutable = binding.is_mutable.then(|| self.source.tree(binding.name - 1));
            let name = self.source.tree(binding.name);
            hidden!(let #mutable #name = #step;)
        };
        entries.iter().rev().map(statement).collect()
    }

    /// A block that passes some entries, and gives the values that are not dropped.
    pub(super) fn sequence(self, entries: &[Entry]) -> TokenStream {
        let mut statements = Vec::new();
        let mut kept = Vec::new();
        for Entry { step, role } in entries {
            let step = self.expression(step);
            if *role == Role::Dropped {
                statements.push(hidden!(_ = #step;));
            } else {
                let name = format_ident!("part_{}", kept.len(), span = Span::mixed_site());
                statements.push(hidden!(let #name = #step;));
                kept.push(name);
            }
        }
        statements.reverse();
        match &kept[..] {
            [] => hidden!({ #(#statements)* }),
            [only] => hidden!({ #(#statements)* #only }),
            _ => hidden!({ #(#statements)* (#(#kept),*) }),
        }
    }

    /// Sets `value`. If that has another type, rustc underlines `tokens`.
    pub(super) fn assign(self, expression: &TokenStream, tokens: &Range<usize>) -> TokenStream {
        let at = |index: usize| Span::mixed_site().located_at(self.source.span(index));
        let first = quote_spanned!(at(tokens.start)=> held);
        let last = quote_spanned!(at(tokens.end.max(1) - 1)=> .0);
        hidden!({ let held = (#expression,); value = #first #last; })
    }

    pub(super) fn expression(self, step: &Step) -> TokenStream {
        let root = self.root;
        match step {
            Step::Units(units) => hidden!(items.pass_units(#units)),
            Step::Whole => hidden!(items.pass()),
            Step::Take(rule) => {
                let stack = stack(*rule);
                hidden!(items.pass_value(&mut #stack))
            }
            Step::Text(inner) => {
                let inner = self.expression(inner);
                hidden!({ let end = items.at(); #inner; &input[items.span_to(end)] })
            }
            Step::Token(inner) => {
                let inner = self.expression(inner);
                hidden!({ #inner; &input[items.at()] })
            }
            Step::Field { pattern, name } => {
                let field = Ident::new("field", Span::mixed_site());
                let pattern = self.source.parse::<Pattern>(pattern.clone()).ok();
                let pattern =
                    pattern.map(|pattern| pattern.binding(self.source.tree(*name), &field));
                hidden!(match &input[items.at() - 1] {
                    #pattern if true => #field,
                    _ => #root::__private::mismatch(),
                })
            }
            Step::Sequence(entries) => self.sequence(entries),
            Step::Choice(branches) => self.choice(branches),
            Step::Optional(inner) => {
                let inner = self.expression(inner);
                hidden!(if items.choice() == 0 {
                    ::core::option::Option::Some(#inner)
                } else {
                    ::core::option::Option::None
                })
            }
            Step::Repeat { item, counts, is_kept } => {
                let counts = arguments(*counts);
                self.list(item, None, *is_kept, |item| {
                    hidden! {
                        let mut iterations = #root::__private::Iterations::enter(items, #counts);
                        while iterations.next(items) { #item }
                    }
                })
            }
            Step::Separated { item, separator, counts, may_trail, is_kept } => {
                let counts = arguments(*counts);
                let between = Some(&**separator);
                let separator = self.expression(separator);
                self.list(item, between, *is_kept, |item| {
                    hidden! {
                        let mut parts = #root::__private::Parts::enter(items, #counts, #may_trail);
                        while let ::core::option::Option::Some(part) = parts.next(items) {
                            match part {
                                #root::__private::Part::Item => { #item }
                                #root::__private::Part::Separator => _ = #separator,
                            }
                        }
                    }
                })
            }
        }
    }

    fn choice(self, branches: &[Branch]) -> TokenStream {
        let root = self.root;
        let arms = branches.iter().enumerate().map(|(index, Branch { step, tokens })| {
            let index = Literal::usize_unsuffixed(index);
            let assignment = self.assign(&self.expression(step), tokens);
            hidden!(#index => #assignment)
        });
        // rustc shows the first alternative as where the expected type comes from.
        let first = Span::mixed_site().located_at(self.source.span(branches[0].tokens.start));
        let declared = quote_spanned!(first=> value);
        hidden!({
            let #declared;
            match items.choice() { #(#arms)* _ => #root::__private::mismatch() }
            value
        })
    }

    /// `repeat` makes a loop of the statement for one item.
    fn list(
        self,
        item: &Step,
        separator: Option<&Step>,
        is_kept: bool,
        repeat: impl Fn(TokenStream) -> TokenStream,
    ) -> TokenStream {
        let root = self.root;
        // Then the values lie side by side on their stack, in their order.
        if let (Step::Take(rule), None | Some(Step::Units(_) | Step::Whole), true) =
            (item, separator, is_kept)
        {
            let stack = stack(*rule);
            let all = repeat(hidden!(items.pass(); count += 1;));
            return hidden!({ let mut count = 0; #all #root::__private::take_last(&mut #stack, count) });
        }
        let item = self.expression(item);
        if !is_kept {
            let all = repeat(hidden!(_ = #item;));
            return hidden!({ #all });
        }
        let all = repeat(hidden!(list.push(#item);));
        hidden!({
            let mut list = #root::__private::Vec::new();
            #all
            list.reverse();
            list
        })
    }
}

fn arguments(Counts { least, most }: Counts) -> TokenStream {
    match most {
        Some(most) => hidden!(#least, ::core::option::Option::Some(#most)),
        None => hidden!(#least, ::core::option::Option::None),
    }
}
