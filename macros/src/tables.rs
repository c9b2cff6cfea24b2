//! The statics that a type's methods read. Each table is a static of its own, so that the linker
//! drops those that no call needs.
//!
//! Their names start with `__` because a `#[tokens]` grammar has the user's paths in their scope.

use kasami_runtime::Engine;
use kasami_theory::compile::{GrammarTables, Recognition};
use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{format_ident, quote};

/// One table. A byte string compiles many times as fast as an array of integers.
fn table(root: &TokenTree, name: &str, bytes: &[u8]) -> TokenStream {
    let (name, len) = (format_ident!("__{name}"), Literal::usize_unsuffixed(bytes.len()));
    let bytes = Literal::byte_string(bytes);
    quote!(static #name: #root::__private::Aligned<#len> = #root::__private::Aligned(*#bytes);)
}

/// The name of a variant of `Engine`.
pub(crate) fn engine_name(engine: Engine) -> Ident {
    format_ident!("{}", format!("{engine:?}"))
}

/// `__TABLES` and `__OWNER`. `token_alphabet` replaces the alphabet and the lexer of a grammar that
/// reads the user's tokens. After an error there is no `recognition`, and every table is empty.
pub(crate) fn recognition(
    root: &TokenTree,
    recognition: Option<&Recognition>,
    token_alphabet: Option<&[u8]>,
) -> TokenStream {
    let runner = match recognition.map_or(Engine::General, |it| it.engine) {
        Engine::Dfa => quote!(DFA),
        Engine::Dpda => quote!(DPDA),
        Engine::General => quote!(GENERAL),
        _ => quote!(TWO_STACKS),
    };
    let contents = recognition.map_or([&[][..]; 4], |it| match token_alphabet {
        Some(alphabet) => [alphabet, &[], &it.table, &it.cnf],
        None => [&it.alphabet, &it.lexer, &it.table, &it.cnf],
    });
    let names = ["ALPHABET", "LEXER", "MACHINE", "FALLBACK"];
    let statics = names.iter().zip(contents).map(|(name, bytes)| table(root, name, bytes));
    quote! {
        #(#statics)*
        static __ALPHABET_SLICE: &[::core::primitive::u8] = &__ALPHABET.0;
        static __OWNER: #root::__private::Owner =
            #root::__private::Owner::Static(&__ALPHABET_SLICE);
        const __TABLES: #root::__private::Tables<'static> = #root::__private::Tables::new(
            #root::__private::Runner::#runner,
            &__ALPHABET.0, &__LEXER.0, &__MACHINE.0, &__FALLBACK.0,
        );
    }
}

/// `__CHARTER`, `__TREE_PARSER` and `__FOREST_PARSER`.
pub(crate) fn grammar(root: &TokenTree, tables: Option<&GrammarTables>) -> TokenStream {
    let is_shared = tables.is_some_and(|it| !it.recognition.cnf.is_empty());
    let contents =
        tables.map_or([&[][..]; 4], |it| [&it.syntax, it.lr(), &it.earley, it.chart_names()]);
    let names = ["SYNTAX", "LR", "EARLEY", "CHART_NAMES"];
    let statics = names.iter().zip(contents).map(|(name, bytes)| table(root, name, bytes));
    let (own_cnf, cnf) = match is_shared {
        true => (None, quote!(&__FALLBACK.0)),
        false => (Some(table(root, "CNF", tables.map_or(&[], |it| it.cnf()))), quote!(&__CNF.0)),
    };
    let earley = if contents[1].is_empty() { quote!(&__EARLEY.0) } else { quote!(&[]) };
    quote! {
        #(#statics)*
        #own_cnf
        const __CHARTER: #root::__private::Charter<'static> =
            #root::__private::Charter::new(__TABLES, #cnf, &__CHART_NAMES.0);
        const __TREE_PARSER: #root::__private::Parser<'static> =
            #root::__private::Parser::new(__TABLES, &__SYNTAX.0, &__LR.0, #earley);
        const __FOREST_PARSER: #root::__private::Parser<'static> =
            #root::__private::Parser::new(__TABLES, &__SYNTAX.0, &[], &__EARLEY.0);
    }
}

/// `__TRACER`.
pub(crate) fn machine(root: &TokenTree, trace: &[u8]) -> TokenStream {
    let trace = table(root, "TRACE", trace);
    quote! {
        #trace
        const __TRACER: #root::__private::Tracer<'static> =
            #root::__private::Tracer::new(__TABLES, &__TRACE.0);
    }
}
