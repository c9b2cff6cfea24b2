//! What `#[tokens(Type)]` needs: the type, and a function from its values to classes.

use kasami_theory::compile::GrammarTables;
use kasami_theory::diagnostic::Place;
use kasami_theory::notation::{Header, Rules};
use kasami_theory::syntax::{ExprKind, Name};
use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::quote;

use crate::source::Source;

/// The user's token type, with `'__token` for each of its lifetimes.
#[derive(Clone)]
pub(crate) struct TokenType {
    pub(crate) path: TokenStream,
    /// `'__token,` if the type has a lifetime, ready to start a list of generics.
    pub(crate) lifetime: TokenStream,
}

impl TokenType {
    /// The type that the attribute names, or else the one that a file does.
    pub(crate) fn new(source: &Source, header: &Header, rules: &Rules) -> Option<Self> {
        let written = match &header.token_type {
            Some(range) => source.stream(range.clone()),
            None => rules.definition.token_type.as_ref()?.parse().ok()?,
        };
        let (mut trees, mut lifetime) = (Vec::<TokenTree>::new(), TokenStream::new());
        for tree in written {
            let follows_quote =
                matches!(trees.last(), Some(TokenTree::Punct(it)) if it.as_char() == '\'');
            match tree {
                TokenTree::Ident(name) if follows_quote && name != "static" => {
                    trees.pop();
                    trees.extend(quote!('__token));
                    lifetime = quote!('__token,);
                }
                tree => trees.push(tree),
            }
        }
        Some(TokenType { path: trees.into_iter().collect(), lifetime })
    }

    /// `__class_of`. It has an arm for every pattern that the user wrote, so that rustc checks each.
    pub(crate) fn classifier(
        &self,
        source: &Source,
        rules: &Rules,
        tables: Option<&GrammarTables>,
    ) -> TokenStream {
        let class =
            |pattern| Literal::u32_unsuffixed(tables.map_or(0, |it| it.token_class(pattern)));
        let mut patterns = rules.patterns.clone();
        for rule in &rules.definition.rules {
            rule.walk(&mut |expr| {
                if let (ExprKind::Variant(text), Place::Text { .. }) = (&expr.kind, &expr.place) {
                    patterns.push(Name { text: text.clone(), place: Place::Nowhere });
                }
            });
        }
        let arms = patterns.iter().filter_map(|pattern| {
            let tokens = match pattern.place {
                Place::Tokens(first, last) => source.stream(first..last + 1),
                _ => pattern.text.parse().ok()?,
            };
            let class = class(Some(&pattern.text));
            // The guard keeps a repeated pattern, and the last arm, from being called unreachable.
            Some(quote!(#tokens if true => #class,))
        });
        let (TokenType { path, lifetime }, other) = (self, class(None));
        quote! {
            fn __class_of<#lifetime>(token: &#path) -> ::core::primitive::u32 {
                match token { #(#arms)* _ => #other }
            }
        }
    }
}
