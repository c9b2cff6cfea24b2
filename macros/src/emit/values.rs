//! `value` and `value_with`, with the user's actions.

use kasami_syntax::model::RuleId;
use kasami_syntax::model::typed::Action;
use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::quote;

use super::input::Input;
use super::statics;
use super::steps::{Steps, hidden, stack};
use crate::read::{State, ValueTypes};
use crate::values::{Plan, Reduction};

pub(super) struct Values<'a> {
    pub(super) steps: Steps<'a>,
    pub(super) name: &'a Ident,
    pub(super) input: Input<'a>,
    pub(super) types: &'a ValueTypes,
    pub(super) start: RuleId,
}

impl Values<'_> {
    /// The methods, if the start rule has a type. After an error there is no plan, and no action.
    pub(super) fn methods(&self, plan: Option<&Plan>) -> Option<TokenStream> {
        let Values { steps: Steps { root, .. }, name, input, types, .. } = *self;
        let value = types.of_rules[self.start].as_ref()?;
        let generics = input.generics();
        let whole = input.whole();
        let borrowed = input.borrowed();
        let error = match &types.error {
            Some(error) => quote!(#root::Failure<#error>),
            None => quote!(#root::Error),
        };
        let result = quote!(::core::result::Result<#value, #error>);
        let state = types.state.as_ref().map(|State { path, .. }| hidden!(state: &mut #path,));
        let passed = state.as_ref().map(|_| hidden!(state,));
        let typed_input = match input {
            Input::Text => hidden!(__CHECKER.text(::core::convert::AsRef::as_ref(input), limits)?),
            Input::Bytes => hidden!(::core::convert::AsRef::as_ref(input)),
            Input::Tokens(_) => hidden!(input),
        };
        let evaluator = plan.map(|plan| statics::evaluator(root, &plan.tables));
        let body = match plan {
            Some(plan) => self.body(plan),
            None => hidden!(_ = (input, #passed limits); #root::__private::mismatch()),
        };
        Some(hidden! {
            #evaluator
            impl #name {
                /// The value of a word, under the default limits. No action runs for other input.
                ///
                /// # Errors
                /// The input is not a word, a limit was reached, or an action failed.
                #[inline]
                pub fn value<'input, #generics>(input: #borrowed, #state) -> #result {
                    Self::value_with(input, #passed #root::Limits::new())
                }

                /// As [`value`](Self::value), under these limits.
                #[inline]
                pub fn value_with<'input, #generics>(input: #borrowed, #state limits: #root::Limits) -> #result {
                    Self::__value(#typed_input, #passed limits)
                }

                fn __value<'input, #generics>(input: &'input #whole, #state limits: #root::Limits) -> #result {
                    #body
                }
            }
        })
    }

    fn body(&self, plan: &Plan) -> TokenStream {
        let root = self.steps.root;
        let stacks = plan.typed_rules.iter().map(|&rule| {
            let stack = stack(rule);
            let value = &self.types.of_rules[rule];
            hidden!(let mut #stack = #root::__private::Vec::<#value>::new();)
        });
        let arms = plan.reductions.iter().enumerate().map(|(index, reduction)| {
            let index = Literal::usize_unsuffixed(index);
            let statements = self.reduction(reduction);
            hidden!(#index => { #statements })
        });
        let view = self.input.view(root, &Ident::new("input", Span::mixed_site()));
        let can_fail = self.types.error.is_some();
        let failure = self.types.error.as_ref().map(|error| hidden! {
            #[allow(unused_mut)]
            let mut outcome: ::core::result::Result<(), #root::Failure<#error>> = ::core::result::Result::Ok(());
        });
        let verdict = can_fail.then(|| hidden!(outcome?;));
        let goes_on = if can_fail { hidden!(outcome.is_ok()) } else { hidden!(true) };

        let start = stack(self.start);
        hidden! {
            #(#stacks)*
            #failure

            __EVALUATOR.run(#view, limits, &mut |action, items| {
                match action { #(#arms)* _ => #root::__private::mismatch() }
                #goes_on
            })?;
            #verdict
            ::core::result::Result::Ok(#root::__private::take(&mut #start))
        }
    }

    fn reduction(&self, reduction: &Reduction) -> TokenStream {
        match reduction {
            Reduction::Act { rule, entries, action } => {
                let bindings = self.steps.bindings(entries);
                let call = self.call(*rule, *action);
                hidden!(#bindings #call)
            }
            Reduction::Forward { rule, entries, item } => {
                let stack = stack(*rule);
                let path = &self.types.of_rules[*rule];
                let assignment = self.steps.assign(&self.steps.sequence(entries), item);
                hidden!(let value: #path; #assignment #stack.push(value);)
            }
            Reduction::Discard(step) => self.steps.expression(step),
        }
    }

    /// Runs an action in a closure of its own, which is what its `return` and `?` leave.
    fn call(&self, rule: RuleId, action: Action) -> TokenStream {
        let Steps { root, source } = self.steps;
        let stack = stack(rule);
        let path = &self.types.of_rules[rule];
        let span = action
            .span
            .map(|name| source.tree(name))
            .map(|name| hidden!(let #name = items.span();));
        let state = self
            .types
            .state
            .as_ref()
            .map(|State { name, .. }| hidden!(let #name = &mut *state; _ = &#name;));
        let block = own_braces(source.tree(action.block));
        let run = match &self.types.error {
            None => hidden!(#stack.push(#root::__private::act(|| -> #path #block));),
            Some(error) => hidden! {
                let result = #root::__private::act(|| -> ::core::result::Result<#path, #error> {
                    let value: #path = #block;
                    #[allow(unreachable_code)]
                    ::core::result::Result::Ok(value)
                });
                outcome = items.keep(result, &mut #stack);
            },
        };
        hidden!(#span #state #run)
    }
}

/// A block in the same place with our braces, which no lint calls needless.
fn own_braces(block: &TokenTree) -> TokenTree {
    let TokenTree::Group(group) = block else { return block.clone() };
    let mut braces = Group::new(Delimiter::Brace, group.stream());
    braces.set_span(Span::mixed_site().located_at(group.span()));
    braces.into()
}
