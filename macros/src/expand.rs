//! Takes each item of an invocation through the stages.

use kasami_theory::MachineRecognizer;
use kasami_theory::diagnostic::Place;
use kasami_theory::notation::lints::Levels;
use kasami_theory::notation::{Parser, Subject};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::emit::Emitter;
use crate::item::{self, Item};
use crate::report::Report;
use crate::source::Source;
use crate::{load, verify};

/// `input` is the path of `kasami`, as one token, and then what the user wrote.
pub(crate) fn expand(input: TokenStream, subject: Subject) -> TokenStream {
    let mut input = input.into_iter();
    let Some(root) = input.next() else {
        return quote!(::core::compile_error! { "call this macro through the crate `kasami`" });
    };
    let source = Source::new(input);
    let (items, problems) = item::split(&source.tokens, subject);
    let mut report = Report::new(&source, Levels::default(), Vec::new(), Place::Nowhere);
    report.add(problems);
    let types = items.iter().map(|item| expand_item(&root, &source, item, subject));
    report.errors().into_iter().chain(types).collect()
}

fn expand_item(root: &TokenTree, source: &Source, item: &Item, subject: Subject) -> TokenStream {
    let TokenTree::Ident(name) = source.tree(item.name) else { return TokenStream::new() };
    let (mut parser, whole) = (Parser::new(&source.tokens, subject), &item.place());
    let header = &parser.header(item.attributes.clone(), item.body.clone());
    let mut report =
        Report::new(source, header.levels.clone(), header.files.clone(), whole.clone());
    match subject {
        Subject::Grammar => {
            let grammar = load::grammar(parser, header, whole, &mut report);
            let compiled = grammar.cfg.as_ref().and_then(|cfg| {
                let compiled = cfg.compile().map_err(|it| report.add_error(it, whole)).ok()?;
                verify::grammar(cfg, &compiled, header, &mut report);
                Some(compiled)
            });
            let compiled = compiled.filter(|_| !report.has_errors());
            Emitter { root, source, item, name, header, report: &report }
                .grammar(&grammar, compiled.as_ref())
        }
        Subject::Machine(kind) => {
            let machine = load::machine(parser, header, kind, whole, &mut report);
            let compiled = machine.as_ref().and_then(|machine| {
                let compiled = MachineRecognizer::new(machine, None);
                let compiled = compiled.map_err(|it| report.add_error(it, whole)).ok()?;
                verify::machine(machine, &compiled, header, &mut report);
                Some(compiled)
            });
            let compiled = compiled.filter(|_| !report.has_errors());
            Emitter { root, source, item, name, header, report: &report }
                .machine(machine.as_ref().zip(compiled.as_ref()))
        }
    }
}
