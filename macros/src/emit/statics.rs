//! The statics that a type's methods read. Each table is a static of its own, so that the linker
//! drops those that no call needs.
//!
//! Their names start with `__` because a `#[tokens]` grammar has the user's paths in their scope.
//! After an error there are no tables, and every static is empty.

use kasami_compiler::tables::{Evaluating, GrammarTables, Recognition};
use kasami_runtime::Engine;
use kasami_runtime::entry::Method;
use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{format_ident, quote};

/// Some tables, each by its name. A byte string compiles many times as fast as an array of integers.
fn statics(root: &TokenTree, tables: &[(&str, Option<&[u8]>)]) -> TokenStream {
    let one = |&(name, bytes): &(&str, Option<&[u8]>)| {
        let name = format_ident!("{name}");
        let bytes = bytes.unwrap_or_default();
        let len = Literal::usize_unsuffixed(bytes.len());
        let bytes = Literal::byte_string(bytes);
        quote!(static #name: #root::__private::Aligned<#len> = #root::__private::Aligned(*#bytes);)
    };
    tables.iter().map(one).collect()
}

/// The name of a variant of `Engine`.
pub(super) fn engine_name(engine: Option<Engine>) -> Ident {
    format_ident!("{}", format!("{:?}", engine.unwrap_or(Engine::General)))
}

/// `__JUDGE` and `__CHECKER`.
pub(super) fn checker(
    root: &TokenTree,
    tables: Option<&Recognition>,
    writes_code: bool,
) -> TokenStream {
    let engine = engine_name(tables.map(|tables| tables.engine));
    let code = tables
        .filter(|_| writes_code)
        .map_or(quote!(#root::__private::Code::NONE), |tables| super::code::code(root, tables));
    let statics = statics(
        root,
        &[
            ("__ALPHABET", tables.map(|tables| &tables.alphabet[..])),
            ("__VOCABULARY", tables.map(|tables| tables.vocabulary.bytes())),
            ("__LEXER", tables.map(|tables| &tables.lexer[..])),
            ("__ENGINE", tables.map(|tables| &tables.table[..])),
            ("__FALLBACK", tables.map(|tables| &tables.fallback[..])),
        ],
    );
    quote! {
        #statics
        static __VOCABULARY_SLICE: &[::core::primitive::u8] = &__VOCABULARY.0;
        static __OWNER: #root::__private::Owner =
            #root::__private::Owner::Static(&__VOCABULARY_SLICE);
        const __JUDGE: #root::__private::Judge<'static> = #root::__private::Judge {
            runner: #root::__private::Runner::of(#root::Engine::#engine),
            tables: #root::__private::Tables {
                alphabet: &__ALPHABET.0,
                lexer: &__LEXER.0,
                engine: &__ENGINE.0,
                fallback: &__FALLBACK.0,
                code: #code,
            },
        };
        const __CHECKER: #root::__private::Checker<'static> =
            #root::__private::Checker { judge: __JUDGE, owner: &__OWNER };
    }
}

/// `__CHARTER`, `__TREE_PARSER` and `__FOREST_PARSER`.
pub(super) fn parsers(root: &TokenTree, tables: Option<&GrammarTables>) -> TokenStream {
    let is_shared =
        tables.is_some_and(|tables| tables.recognition.fallback == tables.normal_form());
    let forest = tables.map(GrammarTables::forest_parser);
    let parsing = tables.map(GrammarTables::parsing);
    let statics = statics(
        root,
        &[
            ("__ORIGINS", forest.map(|parser| parser.origins)),
            ("__PREFERRED", forest.map(|parser| parser.preferred)),
            ("__PARSING", parsing.map(|parsing| &parsing.table[..])),
            ("__EARLEY", forest.map(|parser| parser.table)),
            ("__CHART_NAMES", tables.map(GrammarTables::chart_names)),
        ],
    );
    let own_normal_form = (!is_shared)
        .then(|| self::statics(root, &[("__NORMAL_FORM", tables.map(GrammarTables::normal_form))]));
    let normal_form = if is_shared { quote!(&__FALLBACK.0) } else { quote!(&__NORMAL_FORM.0) };
    let method = parsing.map_or(Method::Forest, |parsing| parsing.method);
    let table = if method == Method::Forest { quote!(&__EARLEY.0) } else { quote!(&__PARSING.0) };
    let method = format_ident!("{}", format!("{method:?}"));
    quote! {
        #statics
        #own_normal_form
        const __CHARTER: #root::__private::Charter<'static> = #root::__private::Charter {
            checker: __CHECKER,
            normal_form: #normal_form,
            names: &__CHART_NAMES.0,
        };
        const __TREE_PARSER: #root::__private::Parser<'static> = #root::__private::Parser {
            builder: #root::__private::Builder::of(#root::__private::Method::#method),
            table: #table,
            ..__FOREST_PARSER
        };
        const __FOREST_PARSER: #root::__private::Parser<'static> = #root::__private::Parser {
            checker: __CHECKER,
            origins: &__ORIGINS.0,
            preferred: &__PREFERRED.0,
            builder: #root::__private::Builder::of(#root::__private::Method::Forest),
            table: &__EARLEY.0,
        };
    }
}

/// `__EVALUATOR`.
pub(super) fn evaluator(root: &TokenTree, tables: &Evaluating) -> TokenStream {
    let Evaluating { preferred, parsing } = tables;
    let statics = statics(
        root,
        &[("__VALUES_PREFERRED", Some(preferred)), ("__VALUES", Some(&parsing.table))],
    );
    let method = format_ident!("{}", format!("{:?}", parsing.method));
    quote! {
        #statics
        const __EVALUATOR: #root::__private::Evaluator<'static> = #root::__private::Evaluator {
            checker: __CHECKER,
            preferred: &__VALUES_PREFERRED.0,
            evaluation: #root::__private::Evaluation::of(#root::__private::Method::#method),
            table: &__VALUES.0,
        };
    }
}

/// `__TRACER`.
pub(super) fn tracer(root: &TokenTree, runs: Option<&[u8]>) -> TokenStream {
    let statics = statics(root, &[("__RUNS", runs)]);
    quote! {
        #statics
        const __TRACER: #root::__private::Tracer<'static> =
            #root::__private::Tracer { checker: __CHECKER, runs: &__RUNS.0 };
    }
}
