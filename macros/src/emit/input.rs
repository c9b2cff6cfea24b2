//! What a type's methods take: text, bytes, or the user's tokens.

use kasami_compiler::lower::{KindId, Lexicon};
use kasami_syntax::support::Id;
use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use crate::read::TokenType;

#[derive(Clone, Copy)]
pub(super) enum Input<'a> {
    Text,
    Bytes,
    Tokens(&'a TokenType),
}

impl Input<'_> {
    /// The generics that it needs, each with a comma after it.
    pub(super) fn generics(self) -> TokenStream {
        match self {
            Input::Tokens(TokenType { lifetime: Some(lifetime), .. }) => quote!(#lifetime,),
            _ => quote!(),
        }
    }

    /// The type of one unit.
    pub(super) fn unit(self) -> TokenStream {
        match self {
            Input::Text | Input::Bytes => quote!(::core::primitive::u8),
            Input::Tokens(TokenType { path, .. }) => path.to_token_stream(),
        }
    }

    /// The type of a whole input.
    pub(super) fn whole(self) -> TokenStream {
        let unit = self.unit();
        if let Input::Text = self { quote!(::core::primitive::str) } else { quote!([#unit]) }
    }

    /// The type of the parameter `input`.
    pub(super) fn parameter(self) -> TokenStream {
        let unit = self.unit();
        if let Input::Tokens(_) = self {
            quote!(&[#unit])
        } else {
            quote!(impl ::core::convert::AsRef<[#unit]>)
        }
    }

    /// The same, where the result borrows from it.
    pub(super) fn borrowed(self) -> TokenStream {
        let unit = self.unit();
        match self {
            Input::Tokens(_) => quote!(&'input [#unit]),
            _ => quote!(&'input (impl ::core::convert::AsRef<[#unit]> + ?::core::marker::Sized)),
        }
    }

    /// The runtime's view of such a parameter.
    pub(super) fn view(self, root: &TokenTree, input: &Ident) -> TokenStream {
        match self {
            Input::Tokens(_) => quote! {
                #root::__private::Input::Tokens {
                    len: #input.len(),
                    class_at: &|at| __class_of(&#input[at]),
                }
            },
            _ => quote!(#root::__private::Input::Bytes(::core::convert::AsRef::as_ref(&#input))),
        }
    }

    /// `__class_of`. It has an arm for every pattern that the user wrote, so that rustc checks each.
    pub(super) fn classifier(
        self,
        root: &TokenTree,
        lexicon: Option<&Lexicon>,
    ) -> Option<TokenStream> {
        let Input::Tokens(TokenType { patterns, .. }) = self else { return None };
        let class = |pattern: Option<&str>| {
            let kind = lexicon.map_or(KindId::NONE, |lexicon| lexicon.kind_of_variant(pattern));
            Literal::usize_unsuffixed(kind.index())
        };
        let arms = patterns.iter().map(|(pattern, text)| {
            let class = class(Some(text));
            // The guard keeps a repeated pattern, and the last arm, from being called unreachable.
            quote!(#pattern if true => #class,)
        });
        let other = class(None);
        let generics = self.generics();
        let unit = self.unit();
        Some(quote! {
            fn __class_of<#generics>(token: &#unit) -> #root::__private::Class {
                #root::__private::Class::new(match token { #(#arms)* _ => #other })
            }
        })
    }
}
