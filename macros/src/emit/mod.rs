//! Writes a declared type.
//!
//! After an error it has the same items over empty tables, so that its uses draw no further errors.
//! The first error is then the body of a function, `__failed`, which `ENGINE` and `const_accepts`
//! call. rustc says nothing more of a constant that depends on that.

mod code;
mod docs;
mod enums;
mod input;
mod methods;
mod statics;
mod steps;
mod values;

use kasami_compiler::tables::{GrammarTables, MachineTables, Recognition};
use kasami_runtime::Engine;
use kasami_runtime::entry::INLINE_BITS;
use kasami_syntax::model::{Machine, Mode};
use kasami_syntax::notation::Header;
use kasami_syntax::print::{print_definition, print_machine, print_moves};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use self::enums::Enums;
use self::input::Input;
use self::methods::Methods;
use self::steps::Steps;
use self::values::Values;
use crate::read::{Attributes, Item, Loaded, resolve};
use crate::report::Report;
use crate::source::Source;
use crate::values::Plan;

pub(crate) struct Emitter<'a> {
    /// The path of `kasami`.
    pub(crate) root: &'a TokenTree,
    /// Whether automata are functions as well as tables.
    pub(crate) writes_code: bool,
    pub(crate) source: &'a Source,
    pub(crate) item: &'a Item,
    pub(crate) attributes: &'a Attributes,
    pub(crate) header: &'a Header,
    pub(crate) report: &'a Report<'a>,
}

/// What sets a grammar's type apart from a machine's.
struct Parts<'a> {
    heading: &'static str,
    /// The definition as its docs show it.
    shown: String,
    /// The same as `DEFINITION` holds it.
    definition: String,
    /// What its docs say of `parse`.
    parsing: String,
    /// Absent after an error.
    recognition: Option<&'a Recognition>,
    input: Input<'a>,
    /// Items beside the struct.
    public: TokenStream,
    /// Items that only the impls see, and more impls.
    private: TokenStream,
}

impl Emitter<'_> {
    pub(crate) fn grammar(
        &self,
        loaded: &Loaded,
        tables: Option<&GrammarTables>,
        plan: Option<&Plan>,
    ) -> TokenStream {
        let root = self.root;
        let name = &self.item.name;
        let grammar = loaded.grammar.as_deref();
        let input = match &loaded.token_type {
            Some(token_type) => Input::Tokens(token_type),
            None if loaded.definition.mode == Mode::Bytes => Input::Bytes,
            None => Input::Text,
        };
        let Enums { declarations, implementation } = Enums::new(self, loaded);
        let classifier =
            input.classifier(root, grammar.and_then(|grammar| grammar.lexicon.as_ref()));
        let over_user_tokens =
            tables.filter(|_| loaded.token_type.is_some()).map(GrammarTables::over_user_tokens);
        let recognition = over_user_tokens.as_ref().or(tables.map(|tables| &tables.recognition));
        let checker = statics::checker(root, recognition, self.writes_code);
        let parsers = statics::parsers(root, tables);
        let methods = Methods { root, name, input }.structure();
        let recovery = loaded.definition.recovers.then(|| Methods { root, name, input }.recovery());
        let start = loaded.definition.rule_ids().get(loaded.definition.start_name()).copied();
        let steps = Steps { root, source: self.source };
        let values = start.and_then(|start| {
            Values { steps, name, input, types: &loaded.types, start }.methods(plan)
        });
        let cnf = tables.map(GrammarTables::cnf_text).unwrap_or_default();
        let layered = (!loaded.definition.precedence.is_empty()).then(|| {
            let text = grammar
                .map(|grammar| grammar.derived(&grammar.bnf).to_string())
                .unwrap_or_default();
            quote! {
                /// The grammar with its precedence written out as plain rules, as text.
                #[inline]
                #[must_use]
                pub const fn layered() -> &'static ::core::primitive::str { #text }
            }
        });
        let private = quote! {
            #implementation
            #classifier
            #checker
            #root::__if_alloc! {{ #parsers #methods #recovery #values }}
            impl #name {
                /// The Chomsky normal form that `cyk` uses, as text.
                #[inline]
                #[must_use]
                pub const fn cnf() -> &'static ::core::primitive::str { #cnf }

                #layered
            }
        };
        self.declare(Parts {
            heading: "Rules",
            parsing: tables.map(docs::parsing).unwrap_or_default(),
            shown: grammar
                .map(|grammar| print_definition(&grammar.definition, &[]))
                .unwrap_or_default(),
            definition: grammar.map(ToString::to_string).unwrap_or_default(),
            recognition,
            input,
            public: declarations,
            private,
        })
    }

    pub(crate) fn machine(&self, compiled: Option<&(Machine, MachineTables)>) -> TokenStream {
        let root = self.root;
        let (machine, tables) = compiled.map(|(machine, tables)| (machine, tables)).unzip();
        let recognition = tables.map(|tables| &tables.recognition);
        let checker = statics::checker(root, recognition, self.writes_code);
        let tracer = statics::tracer(root, tables.map(|tables| &tables.runs[..]));
        let methods = Methods { root, name: &self.item.name, input: Input::Text }.traces();
        self.declare(Parts {
            heading: "Moves",
            parsing: String::new(),
            shown: machine.map(|machine| print_moves(machine, &[])).unwrap_or_default(),
            definition: machine.map(print_machine).unwrap_or_default(),
            recognition,
            input: Input::Text,
            public: quote!(),
            private: quote!(#checker #root::__if_alloc! {{ #tracer #methods }}),
        })
    }

    fn declare(&self, parts: Parts<'_>) -> TokenStream {
        let Parts { heading, shown, definition, parsing, recognition, input, public, private } =
            parts;
        let Emitter { root, item: Item { visibility, name, .. }, .. } = self;
        let Attributes { all: attributes, warning_levels } = self.attributes;
        let conditions = self.attributes.named("cfg");
        let own_uses =
            self.attributes.named("deprecated").first().map(|_| quote!(#[allow(deprecated)]));
        let summary = self
            .attributes
            .named("doc")
            .is_empty()
            .then(|| quote!(#[doc = "A language declared with `kasami`."]));

        let engine = recognition.map(|recognition| recognition.engine);
        let engine_name = statics::engine_name(engine);
        let section = docs::section(heading, &shown, &engine_name.to_string(), &parsing);
        let errors = self.errors();
        let warnings = self.report.warnings();
        let engine_value =
            if errors.is_some() { quote!(__failed()) } else { quote!(#root::Engine::#engine_name) };

        let methods = Methods { root, name, input };
        let is_const = matches!(engine, Some(Engine::Dfa | Engine::Dpda) | None);
        let const_accepts = methods.const_accepts(errors.is_some()).filter(|_| is_const);
        let checks = methods.recognition();
        let streams = methods.streams();
        let allocator_check = recognition.and_then(|recognition| self.allocator_check(recognition));
        // An included file is one that cargo watches.
        let files = self.header.files.iter().map(resolve).filter(|path| path.is_file());
        let files = files.filter_map(|path| path.into_os_string().into_string().ok());
        quote! {
            #(#attributes)*
            #summary
            #[doc = ""]
            #[doc = #section]
            #visibility struct #name;

            #public

            #(#conditions)*
            #(#warning_levels)*
            const _: () = { #warnings };

            #(#conditions)*
            #own_uses
            const _: () = {
                #errors
                #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*

                impl #name {
                    /// The engine behind `accepts` and `check`. A later release may change it.
                    pub const ENGINE: #root::Engine = #engine_value;

                    /// The definition, as text that `kasami::theory` reads.
                    pub const DEFINITION: &'static ::core::primitive::str = #definition;
                }

                #checks
                #const_accepts
                #streams
                #private
                #allocator_check
            };
        }
    }

    /// Each error once, the first of them in `__failed`.
    fn errors(&self) -> Option<TokenStream> {
        let errors = self.report.errors();
        let (first, others) = errors.split_first()?;
        Some(quote!(const fn __failed<T>() -> T { #first } #(#others)*))
    }

    /// Without an allocator, an error has room to say what it expected of only so many classes.
    fn allocator_check(&self, recognition: &Recognition) -> Option<TokenStream> {
        let root = self.root;
        let classes = recognition.end.index();
        let message = format!(
            "`{}` tells {classes} classes of characters or tokens apart, and without an \
             allocator the most is {}; turn on kasami's `alloc` feature",
            self.item.name,
            INLINE_BITS - 1
        );
        (classes >= INLINE_BITS)
            .then(|| quote!(#root::__if_alloc! { {} else { ::core::compile_error!(#message); } }))
    }
}
