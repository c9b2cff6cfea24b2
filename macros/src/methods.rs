//! The inherent methods and trait impls of a declared type, over the statics of `tables`.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;

use crate::tokens::TokenType;

/// What a type's methods take.
pub(crate) enum Input {
    Text,
    Bytes,
    Tokens(TokenType),
}

/// Writes the methods of one type.
pub(crate) struct Methods<'a> {
    /// The path of `kasami`.
    pub(crate) root: &'a TokenTree,
    pub(crate) name: &'a Ident,
    pub(crate) input: &'a Input,
}

impl Methods<'_> {
    /// The generics that the input needs, the type of one unit, and the type of the whole.
    fn types(&self) -> (TokenStream, TokenStream, TokenStream) {
        let byte = quote!(::core::primitive::u8);
        match self.input {
            Input::Text => (quote!(), byte, quote!(::core::primitive::str)),
            Input::Bytes => (quote!(), byte.clone(), quote!([#byte])),
            Input::Tokens(TokenType { path, lifetime }) => {
                (lifetime.clone(), path.clone(), quote!([#path]))
            }
        }
    }

    /// The type of the parameter `input`, and the runtime's view of it.
    fn parameter(&self) -> (TokenStream, TokenStream) {
        let (root, (_, unit, _)) = (self.root, self.types());
        match self.input {
            Input::Tokens(_) => (
                quote!(&[#unit]),
                quote!(#root::__private::Input::Tokens(input.len(), &|at| __class_of(&input[at]))),
            ),
            _ => (
                quote!(impl ::core::convert::AsRef<[#unit]>),
                quote!(#root::__private::Input::Bytes(::core::convert::AsRef::as_ref(&input))),
            ),
        }
    }

    /// `accepts`, `check` and their kin, inherently and as `Language`.
    pub(crate) fn recognition(&self) -> TokenStream {
        let (Methods { root, name, .. }, (lifetime, unit, _)) = (self, self.types());
        let (parameter, view) = self.parameter();
        let result = quote!(::core::result::Result<(), #root::Error>);
        let scratch = quote!(&mut [::core::primitive::u32]);
        let (any, lent) = (
            quote!(impl ::core::convert::AsRef<[#unit]>),
            quote!(::core::convert::AsRef::<[#unit]>::as_ref(&input)),
        );
        quote! {
            impl #name {
                /// Whether the input is a word of the language.
                ///
                /// # Panics
                /// Where [`check`](Self::check) would report a limit.
                #[inline]
                #[must_use]
                #[track_caller]
                pub fn accepts<#lifetime>(input: #parameter) -> ::core::primitive::bool {
                    __TABLES.accepts(#view)
                }

                /// Checks the input under the default limits.
                ///
                /// # Errors
                /// The input is not a word, or a limit was reached.
                #[inline]
                pub fn check<#lifetime>(input: #parameter) -> #result {
                    Self::check_with(input, #root::Limits::new())
                }

                /// As [`check`](Self::check), under these limits.
                #[inline]
                pub fn check_with<#lifetime>(input: #parameter, limits: #root::Limits) -> #result {
                    __TABLES.check(&__OWNER, #view, limits, ::core::option::Option::None)
                }

                /// As [`check`](Self::check), with no memory but `scratch`. Too little is a limit.
                #[inline]
                pub fn check_in<#lifetime>(input: #parameter, scratch: #scratch) -> #result {
                    let scratch = ::core::option::Option::Some(scratch);
                    __TABLES.check(&__OWNER, #view, #root::Limits::new(), scratch)
                }
            }

            #[automatically_derived]
            impl<#lifetime> #root::Language<#unit> for #name {
                const ENGINE: #root::Engine = #name::ENGINE;

                #[track_caller]
                fn accepts(input: #any) -> ::core::primitive::bool {
                    #name::accepts(#lent)
                }

                fn check_with(input: #any, limits: #root::Limits) -> #result {
                    #name::check_with(#lent, limits)
                }

                fn check_in(input: #any, scratch: #scratch) -> #result {
                    #name::check_in(#lent, scratch)
                }
            }
        }
    }

    /// `const_accepts`. After an `error`, rustc does not evaluate it, and shows that error once.
    pub(crate) fn const_accepts(&self, error: Option<&TokenStream>) -> Option<TokenStream> {
        let bytes = match self.input {
            Input::Text => quote!(input.as_bytes()),
            Input::Bytes => quote!(input),
            Input::Tokens(_) => return None,
        };
        let (name, (.., whole)) = (self.name, self.types());
        let body = error.cloned().unwrap_or_else(|| quote!(__TABLES.const_accepts(#bytes)));
        Some(quote! {
            impl #name {
                /// As [`accepts`](Self::accepts), for use in constants.
                ///
                /// # Panics
                /// If the input nests too deeply for a fixed stack.
                #[inline]
                #[must_use]
                pub const fn const_accepts(input: &#whole) -> ::core::primitive::bool {
                    #body
                }
            }
        })
    }

    pub(crate) fn streams(&self) -> TokenStream {
        let (Methods { root, name, .. }, (lifetime, unit, _)) = (self, self.types());
        let scratch = quote!(&'scratch mut [::core::primitive::u32]);
        let mut own = quote!(#root::Stream::__new(__TABLES, &__OWNER, limits));
        let mut lent = quote!(#root::Stream::__in(__TABLES, &__OWNER, scratch));
        let (mut stream, mut argument) = (quote!(#root::Stream), quote!('static));
        if let Input::Tokens(_) = self.input {
            (stream, argument) = (quote!(#root::TokenStream), unit);
            own = quote!(#stream::__new(#own, __class_of));
            lent = quote!(#stream::__new(#lent, __class_of));
        }
        quote! {
            impl #name {
                /// Starts to check input that arrives in chunks, under the default limits.
                #[inline]
                #[must_use]
                pub fn stream<#lifetime>() -> #stream<#argument> {
                    Self::stream_with(#root::Limits::new())
                }

                /// As [`stream`](Self::stream), under these limits.
                #[inline]
                #[must_use]
                pub fn stream_with<#lifetime>(limits: #root::Limits) -> #stream<#argument> {
                    #own
                }

                /// As [`stream`](Self::stream), with no memory but `scratch`.
                #[inline]
                #[must_use]
                pub fn stream_in<'scratch, #lifetime>(
                    scratch: #scratch,
                ) -> #stream<#argument, #scratch> {
                    #lent
                }
            }
        }
    }

    /// `cyk`, `parse` and `forest`, which allocate.
    pub(crate) fn structure(&self) -> TokenStream {
        let (Methods { root, name, .. }, (lifetime, unit, whole)) = (self, self.types());
        let (parameter, view) = self.parameter();
        let result = |value| quote!(::core::result::Result<#root::#value, #root::Error>);
        let chart = result(quote!(Chart<'static, Self>));
        let tree = result(quote!(Tree<'input, Self, #whole>));
        let forest = result(quote!(Forest<'input, Self, #whole>));
        let borrowed = match self.input {
            Input::Tokens(_) => quote!(&'input #whole),
            _ => quote!(&'input (impl ::core::convert::AsRef<[#unit]> + ?::core::marker::Sized)),
        };
        let call = |parser: TokenStream, method: TokenStream| {
            let source = match self.input {
                Input::Text => quote!(#parser.text(&__OWNER, bytes, limits)?),
                Input::Bytes => quote!(bytes),
                Input::Tokens(_) => {
                    return quote!(#parser.#method(&__OWNER, input, &[], #view, limits));
                }
            };
            quote! {
                let bytes = ::core::convert::AsRef::as_ref(input);
                let view = #root::__private::Input::Bytes(bytes);
                #parser.#method(&__OWNER, #source, bytes, view, limits)
            }
        };
        let parse_body = call(quote!(__TREE_PARSER), quote!(parse));
        let forest_body = call(quote!(__FOREST_PARSER), quote!(forest));
        quote! {
            impl #name {
                /// The CYK chart of any input, word or not, under the default limits.
                ///
                /// # Errors
                /// A limit was reached.
                #[inline]
                pub fn cyk<#lifetime>(input: #parameter) -> #chart {
                    Self::cyk_with(input, #root::Limits::new())
                }

                /// As [`cyk`](Self::cyk), under these limits.
                #[inline]
                pub fn cyk_with<#lifetime>(input: #parameter, limits: #root::Limits) -> #chart {
                    __CHARTER.cyk(&__OWNER, #view, limits)
                }

                /// The tree of a word, under the default limits.
                ///
                /// # Errors
                /// The input is not a word, or a limit was reached.
                #[inline]
                pub fn parse<'input, #lifetime>(input: #borrowed) -> #tree {
                    Self::parse_with(input, #root::Limits::new())
                }

                /// As [`parse`](Self::parse), under these limits.
                #[inline]
                pub fn parse_with<'input, #lifetime>(
                    input: #borrowed,
                    limits: #root::Limits,
                ) -> #tree {
                    #parse_body
                }

                /// All the trees of a word, under the default limits.
                ///
                /// # Errors
                /// The input is not a word, or a limit was reached.
                #[inline]
                pub fn forest<'input, #lifetime>(input: #borrowed) -> #forest {
                    Self::forest_with(input, #root::Limits::new())
                }

                /// As [`forest`](Self::forest), under these limits.
                #[inline]
                pub fn forest_with<'input, #lifetime>(
                    input: #borrowed,
                    limits: #root::Limits,
                ) -> #forest {
                    #forest_body
                }
            }

            #[automatically_derived]
            impl<#lifetime> #root::Parse<#whole> for #name {
                #[inline]
                fn parse<'input>(input: &'input #whole) -> #tree {
                    #name::parse(input)
                }

                #[inline]
                fn forest<'input>(input: &'input #whole) -> #forest {
                    #name::forest(input)
                }
            }
        }
    }

    /// `trace`, which allocates.
    pub(crate) fn traces(&self) -> TokenStream {
        let (Methods { root, name, .. }, (parameter, _)) = (self, self.parameter());
        let result = quote!(::core::result::Result<#root::Trace<'static>, #root::Error>);
        quote! {
            impl #name {
                /// An accepting run, or else where the machine stopped, under the default limits.
                ///
                /// # Errors
                /// A limit was reached.
                #[inline]
                pub fn trace(input: #parameter) -> #result {
                    Self::trace_with(input, #root::Limits::new())
                }

                /// As [`trace`](Self::trace), under these limits.
                #[inline]
                pub fn trace_with(input: #parameter, limits: #root::Limits) -> #result {
                    __TRACER.trace(&__OWNER, ::core::convert::AsRef::as_ref(&input), limits)
                }
            }
        }
    }
}
