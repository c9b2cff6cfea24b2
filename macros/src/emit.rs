//! Writes a declared type. After an error it has the same items over empty tables, so that its uses
//! draw no further errors.

use kasami_runtime::Engine;
use kasami_runtime::tables::INLINE_BITS;
use kasami_theory::machine::Machine;
use kasami_theory::notation::{Header, Passed, TokenKind, print_machine};
use kasami_theory::syntax::Mode;
use kasami_theory::{MachineRecognizer, Recognizer};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;

use crate::item::Item;
use crate::load::{self, Grammar};
use crate::methods::{Input, Methods};
use crate::report::Report;
use crate::source::Source;
use crate::tokens::TokenType;
use crate::{docs, enums, tables};

pub(crate) struct Emitter<'a> {
    /// The path of `kasami`.
    pub(crate) root: &'a TokenTree,
    pub(crate) source: &'a Source,
    pub(crate) item: &'a Item,
    pub(crate) name: &'a Ident,
    pub(crate) header: &'a Header,
    pub(crate) report: &'a Report<'a>,
}

/// What sets a grammar's type apart from a machine's.
struct Parts {
    heading: &'static str,
    definition: String,
    /// Absent after an error.
    engine: Option<Engine>,
    input: Input,
    /// Items beside the struct.
    public: TokenStream,
    /// Items that only the impls see, and more impls.
    private: TokenStream,
}

impl Emitter<'_> {
    pub(crate) fn grammar(&self, grammar: &Grammar, compiled: Option<&Recognizer>) -> TokenStream {
        let (Emitter { root, name, .. }, rules) = (self, &grammar.rules);
        let tables = compiled.map(Recognizer::tables);
        let (public, mut private) = enums::emit(self, grammar);
        let mut alphabet = None;
        let input = match TokenType::new(self.source, self.header, rules) {
            Some(token_type) => {
                private.extend(token_type.classifier(self.source, rules, tables));
                alphabet = tables.map(|it| it.token_alphabet());
                Input::Tokens(token_type)
            }
            None if rules.definition.mode == Mode::Bytes => Input::Bytes,
            None => Input::Text,
        };
        let recognition =
            tables::recognition(root, tables.map(|it| &it.recognition), alphabet.as_deref());
        let (statics, methods) = (tables::grammar(root, tables), self.methods(&input).structure());
        let cnf = compiled.map(Recognizer::cnf).unwrap_or_default();
        let layered = (!rules.definition.precedence.is_empty()).then(|| {
            let text = grammar.cfg.as_ref().map(|it| it.layered().to_string()).unwrap_or_default();
            quote! {
                /// The grammar with its precedence written out as plain rules, as text.
                #[inline]
                #[must_use]
                pub const fn layered() -> &'static ::core::primitive::str { #text }
            }
        });
        private.extend(quote! {
            #recognition
            #root::__if_alloc! {{ #statics #methods }}
            impl #name {
                /// The Chomsky normal form that `cyk` uses, as text.
                #[inline]
                #[must_use]
                pub const fn cnf() -> &'static ::core::primitive::str { #cnf }

                #layered
            }
        });
        private.extend(self.allocator_check(tables.map_or(0, |it| it.recognition.class_count)));
        let definition = grammar.cfg.as_ref().map(ToString::to_string).unwrap_or_default();
        let engine = compiled.map(Recognizer::engine);
        self.declare(Parts { heading: "Rules", definition, engine, input, public, private })
    }

    pub(crate) fn machine(&self, compiled: Option<(&Machine, &MachineRecognizer)>) -> TokenStream {
        let (root, (machine, compiled)) = (self.root, compiled.unzip());
        let recognition = tables::recognition(root, compiled.map(|it| it.recognition()), None);
        let statics = tables::machine(root, compiled.map_or(&[], |it| it.trace_table()));
        let check = self.allocator_check(compiled.map_or(0, |it| it.recognition().class_count));
        let methods = self.methods(&Input::Text).traces();
        self.declare(Parts {
            heading: "Moves",
            definition: machine.map(print_machine).unwrap_or_default(),
            engine: compiled.map(MachineRecognizer::engine),
            input: Input::Text,
            public: quote!(),
            private: quote!(#recognition #check #root::__if_alloc! {{ #statics #methods }}),
        })
    }

    fn methods<'m>(&'m self, input: &'m Input) -> Methods<'m> {
        Methods { root: self.root, name: self.name, input }
    }

    /// Without an allocator, an error has room to say what it expected of only so many classes.
    fn allocator_check(&self, classes: usize) -> Option<TokenStream> {
        let (root, name) = (self.root, self.name);
        let message = format!(
            "`{name}` tells {classes} classes of characters or tokens apart, and without an \
             allocator the most is {}; turn on kasami's `alloc` feature",
            INLINE_BITS - 1
        );
        (classes >= INLINE_BITS)
            .then(|| quote!(#root::__if_alloc! { {} else { ::core::compile_error!(#message); } }))
    }

    fn declare(&self, parts: Parts) -> TokenStream {
        let Parts { heading, definition, engine, input, public, private } = parts;
        let (Emitter { root, name, .. }, methods) = (self, self.methods(&input));
        let (errors, warnings) = (self.report.errors(), self.report.warnings());
        let engine_name = tables::engine_name(engine.unwrap_or(Engine::General));
        let section = docs::section(heading, &definition, &engine_name.to_string());
        let engine_value = errors.first().cloned().unwrap_or(quote!(#root::Engine::#engine_name));
        let const_accepts = match engine {
            Some(Engine::Dfa | Engine::Dpda) | None => methods.const_accepts(errors.first()),
            Some(_) => None,
        };
        let (recognition, streams) = (methods.recognition(), methods.streams());
        let (attributes, visibility) = (self.attributes(&[]), self.visibility());
        let (conditions, warning_levels) = (self.attributes(&["cfg"]), self.warning_levels());
        let is_deprecated = !self.attributes(&["deprecated"]).is_empty();
        let own_uses = is_deprecated.then(|| quote!(#[allow(deprecated)]));
        let summary = self
            .attributes(&["doc"])
            .is_empty()
            .then(|| quote!(#[doc = "A language declared with `kasami`."]));
        // An included file is one that cargo watches.
        let files = self.header.files.iter().map(load::resolve).filter(|path| path.is_file());
        let files = files.filter_map(|path| path.into_os_string().into_string().ok());
        quote! {
            #attributes
            #summary
            #[doc = ""]
            #[doc = #section]
            #visibility struct #name;

            #public

            #conditions
            #warning_levels
            const _: () = { #(#errors)* #warnings };

            #conditions
            #own_uses
            const _: () = {
                #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*

                impl #name {
                    /// The engine behind `accepts` and `check`. A later release may change it.
                    pub const ENGINE: #root::Engine = #engine_value;

                    /// The definition, as text that `kasami::theory` reads.
                    pub const DEFINITION: &'static ::core::primitive::str = #definition;
                }

                #recognition
                #const_accepts
                #streams
                #private
            };
        }
    }

    pub(crate) fn visibility(&self) -> TokenStream {
        self.source.stream(self.item.visibility.clone())
    }

    /// The attributes that pass through: those with one of these names, or all if there is none.
    pub(crate) fn attributes(&self, names: &[&str]) -> TokenStream {
        let is_wanted = |word: usize| names.is_empty() || self.is_word(word, names);
        let attribute = |passed: &Passed| match passed {
            Passed::Attribute(open) => is_wanted(open + 1).then(|| {
                let brackets = self.source.tree(*open);
                quote!(# #brackets)
            }),
            Passed::Lint { level, path } => is_wanted(*level).then(|| {
                let (level, path) = (self.source.tree(*level), self.source.stream(path.clone()));
                quote!(#[#level(#path)])
            }),
        };
        self.header.passed.iter().filter_map(attribute).collect()
    }

    /// The struct's levels for the lints of rustc's that carry our warnings.
    fn warning_levels(&self) -> TokenStream {
        let level = |passed: &Passed| match passed {
            Passed::Lint { level, path }
                if self.is_word(path.start, &["warnings", "deprecated"]) =>
            {
                let (level, path) = (self.source.tree(*level), self.source.tree(path.start));
                Some(quote!(#[#level(#path)]))
            }
            _ => None,
        };
        self.header.passed.iter().filter_map(level).collect()
    }

    fn is_word(&self, index: usize, words: &[&str]) -> bool {
        matches!(&self.source.tokens[index].kind, TokenKind::Word(word) if words.contains(&&word[..]))
    }
}
