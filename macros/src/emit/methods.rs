//! The inherent methods and trait impls of a declared type, over its `statics`.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::input::Input;

/// Writes the methods of one type.
pub(super) struct Methods<'a> {
    /// The path of `kasami`.
    pub(super) root: &'a TokenTree,
    pub(super) name: &'a Ident,
    pub(super) input: Input<'a>,
}

impl Methods<'_> {
    /// `accepts`, `check` and their kin, inherently and as `Language`.
    pub(super) fn recognition(&self) -> TokenStream {
        let Methods { root, name, input } = *self;
        let generics = input.generics();
        let unit = input.unit();
        let parameter = input.parameter();
        let view = input.view(root, &format_ident!("input"));
        let result = quote!(::core::result::Result<(), #root::Error>);
        let scratch = quote!(&mut [::core::primitive::u32]);
        let any = quote!(impl ::core::convert::AsRef<[#unit]>);
        let lent = quote!(::core::convert::AsRef::<[#unit]>::as_ref(&input));
        quote! {
            impl #name {
                /// Whether the input is a word of the language.
                ///
                /// # Panics
                /// Where [`check`](Self::check) would report a limit.
                #[inline]
                #[must_use]
                #[track_caller]
                pub fn accepts<#generics>(input: #parameter) -> ::core::primitive::bool {
                    __JUDGE.accepts(#view)
                }

                /// Checks the input under the default limits.
                ///
                /// # Errors
                /// The input is not a word, or a limit was reached.
                #[inline]
                pub fn check<#generics>(input: #parameter) -> #result {
                    Self::check_with(input, #root::Limits::new())
                }

                /// As [`check`](Self::check), under these limits.
                #[inline]
                pub fn check_with<#generics>(input: #parameter, limits: #root::Limits) -> #result {
                    __CHECKER.check(#view, limits, ::core::option::Option::None)
                }

                /// As [`check`](Self::check), with no memory but `scratch`. Too little is a limit.
                #[inline]
                pub fn check_in<#generics>(input: #parameter, scratch: #scratch) -> #result {
                    let scratch = ::core::option::Option::Some(scratch);
                    __CHECKER.check(#view, #root::Limits::new(), scratch)
                }
            }

            #[automatically_derived]
            impl<#generics> #root::Language<#unit> for #name {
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

    /// `const_accepts`, which tokens have not.
    pub(super) fn const_accepts(&self, has_failed: bool) -> Option<TokenStream> {
        let bytes = match self.input {
            Input::Text => quote!(input.as_bytes()),
            Input::Bytes => quote!(input),
            Input::Tokens(_) => return None,
        };
        let name = self.name;
        let whole = self.input.whole();
        let body =
            if has_failed { quote!(__failed()) } else { quote!(__JUDGE.const_accepts(#bytes)) };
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

    pub(super) fn streams(&self) -> TokenStream {
        let Methods { root, name, input } = *self;
        let generics = input.generics();
        let unit = input.unit();
        let scratch = quote!(&'scratch mut [::core::primitive::u32]);
        let mut own = quote!(__CHECKER.stream(limits));
        let mut lent = quote!(__CHECKER.stream_in(scratch));
        let mut stream = quote!(#root::Stream);
        let mut argument = quote!('static);
        if let Input::Tokens(_) = input {
            stream = quote!(#root::TokenStream);
            argument = unit;
            own = quote!(#stream::__new(#own, __class_of));
            lent = quote!(#stream::__new(#lent, __class_of));
        }
        quote! {
            impl #name {
                /// Starts to check input that arrives in chunks, under the default limits.
                #[inline]
                #[must_use]
                pub fn stream<#generics>() -> #stream<#argument> {
                    Self::stream_with(#root::Limits::new())
                }

                /// As [`stream`](Self::stream), under these limits.
                #[inline]
                #[must_use]
                pub fn stream_with<#generics>(limits: #root::Limits) -> #stream<#argument> {
                    #own
                }

                /// As [`stream`](Self::stream), with no memory but `scratch`.
                #[inline]
                #[must_use]
                pub fn stream_in<'scratch, #generics>(
                    scratch: #scratch,
                ) -> #stream<#argument, #scratch> {
                    #lent
                }
            }
        }
    }

    /// `cyk`, `parse` and `forest`, which allocate.
    pub(super) fn structure(&self) -> TokenStream {
        let Methods { root, name, input } = *self;
        let generics = input.generics();
        let whole = input.whole();
        let parameter = input.parameter();
        let view = input.view(root, &format_ident!("input"));
        let result = |value| quote!(::core::result::Result<#root::#value, #root::Error>);
        let chart = result(quote!(Chart<'static, Self>));
        let tree = result(quote!(Tree<'input, Self, #whole>));
        let forest = result(quote!(Forest<'input, Self, #whole>));
        let borrowed = input.borrowed();
        let text = quote!(__CHECKER.text(bytes, limits)?);
        let parse_body = self.call(&quote!(__TREE_PARSER.parse), &text);
        let forest_body = self.call(&quote!(__FOREST_PARSER.forest), &text);
        quote! {
            impl #name {
                /// The CYK chart of any input, word or not, under the default limits.
                ///
                /// # Errors
                /// A limit was reached.
                #[inline]
                pub fn cyk<#generics>(input: #parameter) -> #chart {
                    Self::cyk_with(input, #root::Limits::new())
                }

                /// As [`cyk`](Self::cyk), under these limits.
                #[inline]
                pub fn cyk_with<#generics>(input: #parameter, limits: #root::Limits) -> #chart {
                    __CHARTER.cyk(#view, limits)
                }

                /// The tree of a word, under the default limits.
                ///
                /// # Errors
                /// The input is not a word, or a limit was reached.
                #[inline]
                pub fn parse<'input, #generics>(input: #borrowed) -> #tree {
                    Self::parse_with(input, #root::Limits::new())
                }

                /// As [`parse`](Self::parse), under these limits.
                #[inline]
                pub fn parse_with<'input, #generics>(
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
                pub fn forest<'input, #generics>(input: #borrowed) -> #forest {
                    Self::forest_with(input, #root::Limits::new())
                }

                /// As [`forest`](Self::forest), under these limits.
                #[inline]
                pub fn forest_with<'input, #generics>(
                    input: #borrowed,
                    limits: #root::Limits,
                ) -> #forest {
                    #forest_body
                }
            }

            #[automatically_derived]
            impl<#generics> #root::Parse<#whole> for #name {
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

    /// Hands `input` to a method of a parser. `text` makes a `str` of its `bytes`.
    fn call(&self, method: &TokenStream, text: &TokenStream) -> TokenStream {
        let root = self.root;
        let source = match self.input {
            Input::Text => text,
            Input::Bytes => &quote!(bytes),
            Input::Tokens(_) => {
                let view = self.input.view(root, &format_ident!("input"));
                return quote!(#method(input, &[], #view, limits));
            }
        };
        quote! {
            let bytes = ::core::convert::AsRef::as_ref(input);
            let view = #root::__private::Input::Bytes(bytes);
            #method(#source, bytes, view, limits)
        }
    }

    /// `parse_recovering`, which allocates.
    pub(super) fn recovery(&self) -> TokenStream {
        let Methods { root, name, input } = *self;
        let generics = input.generics();
        let whole = input.whole();
        let borrowed = input.borrowed();
        let outcome = quote! {
            (::core::option::Option<#root::Tree<'input, Self, #whole>>, #root::__private::Vec<#root::Error>)
        };
        let text = quote! {
            match __CHECKER.text(bytes, limits) {
                ::core::result::Result::Ok(text) => text,
                ::core::result::Result::Err(error) => {
                    return (::core::option::Option::None, ::core::convert::From::from([error]));
                }
            }
        };
        let body = self.call(&quote!(__TREE_PARSER.parse_recovering), &text);
        quote! {
            impl #name {
                /// Every error of the input with its repair, and the tree of the repaired input, under
                /// the default limits. A word has no errors, and gets the tree of [`parse`](Self::parse).
                #[inline]
                #[must_use]
                pub fn parse_recovering<'input, #generics>(input: #borrowed) -> #outcome {
                    Self::parse_recovering_with(input, #root::Limits::new())
                }

                /// As [`parse_recovering`](Self::parse_recovering), under these limits.
                #[inline]
                #[must_use]
                pub fn parse_recovering_with<'input, #generics>(input: #borrowed, limits: #root::Limits) -> #outcome {
                    #body
                }
            }
        }
    }

    /// `trace`, which allocates.
    pub(super) fn traces(&self) -> TokenStream {
        let Methods { root, name, input } = *self;
        let parameter = input.parameter();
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
                    __TRACER.trace(::core::convert::AsRef::as_ref(&input), limits)
                }
            }
        }
    }
}
