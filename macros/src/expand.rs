//! Takes each item of an invocation through the stages.

use kasami_compiler::tables::{GrammarTables, MachineTables};
use kasami_syntax::diagnostic::Place;
use kasami_syntax::lints::Levels;
use kasami_syntax::notation::{Parser, Subject};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::ext::IdentExt;

use crate::emit::Emitter;
use crate::read::{self, Attributes, Earlier, Item};
use crate::report::Report;
use crate::source::Source;
use crate::{values, verify};

/// What the crate `kasami` says of the build.
struct Target {
    root: TokenTree,
    writes_code: bool,
}

/// `input` is the path of `kasami`, as one token, then `code` or `tables`, and then what the user wrote.
pub(crate) fn expand(input: TokenStream, subject: Subject) -> TokenStream {
    let mut input = input.into_iter();
    let (Some(root), Some(form)) = (input.next(), input.next()) else {
        return quote!(::core::compile_error! { "call this macro through the crate `kasami`" });
    };
    let target = &Target { root, writes_code: form.to_string() == "code" };
    let source = Source::new(input);
    let mut report = Report::new(&source, Levels::default(), Vec::new(), Place::Nowhere);
    let items = read::items(&source, subject, &mut report);
    let mut earlier = Earlier::new();
    let types = items.iter().map(|item| expand_item(target, &source, item, subject, &mut earlier));
    report.errors().into_iter().chain(types).collect()
}

fn expand_item(
    target: &Target,
    source: &Source,
    item: &Item,
    subject: Subject,
    earlier: &mut Earlier,
) -> TokenStream {
    let Target { ref root, writes_code } = *target;
    let whole = &item.place;
    let mut parser = Parser::new(&source.tokens, subject);
    let header = &parser.header(item.attributes.clone(), item.body.clone());
    let report =
        &mut Report::new(source, header.levels.clone(), header.files.clone(), whole.clone());
    let attributes = &Attributes::read(source, header, report);
    match subject {
        Subject::Grammar => {
            let mut loaded = read::grammar(source, parser, header, item, earlier, report);
            let mut plan = None;
            let tables = loaded.grammar.as_ref().and_then(|grammar| {
                let tables = report.take(GrammarTables::new(grammar, None), whole)?;
                verify::grammar(grammar, &tables, header, whole, report);
                plan = values::plan(source, grammar, &tables, &loaded.types, report);
                (!report.has_errors()).then_some(tables)
            });
            let expansion = Emitter { root, writes_code, source, item, attributes, header, report }
                .grammar(&loaded, tables.as_ref(), plan.as_ref());
            loaded.has_failed = tables.is_none();
            earlier.insert(item.name.unraw().to_string(), loaded);
            expansion
        }
        Subject::Machine(kind) => {
            let compiled = read::machine(parser, header, kind, whole, report).and_then(|machine| {
                let tables = report.take(MachineTables::new(&machine, None), whole)?;
                verify::machine(&machine, &tables, header, report);
                (!report.has_errors()).then_some((machine, tables))
            });
            Emitter { root, writes_code, source, item, attributes, header, report }
                .machine(compiled.as_ref())
        }
    }
}
