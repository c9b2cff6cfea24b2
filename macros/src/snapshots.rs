//! What a few invocations expand to, with the tables left out.
//!
//! After a change, run `SNAPSHOTS=overwrite cargo test -p kasami-macros` and read the diff.

use std::path::Path;

use kasami_syntax::model::MachineKind;
use kasami_syntax::notation::Subject;
use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, ItemStatic, Stmt, parse_quote};

use crate::expand::expand;

struct Tidy;

impl VisitMut for Tidy {
    /// Writes out `__if_alloc!`, whose contents would print as a mere list of tokens.
    fn visit_block_mut(&mut self, block: &mut Block) {
        let open = |statement: Stmt| match statement {
            Stmt::Macro(call)
                if call.mac.path.segments.iter().any(|part| part.ident == "__if_alloc") =>
            {
                call.mac.parse_body::<Block>().unwrap().stmts
            }
            other => vec![other],
        };
        block.stmts = block.stmts.drain(..).flat_map(open).collect();
        visit_mut::visit_block_mut(self, block);
    }

    fn visit_item_static_mut(&mut self, item: &mut ItemStatic) {
        if item.ty.to_token_stream().to_string().contains("Aligned") {
            *item.ty = parse_quote!(Table);
            *item.expr = parse_quote!(..);
        }
    }
}

fn check(name: &str, subject: Subject, input: &str) {
    let input = format!("kasami code {input}").parse().unwrap();
    let mut file: syn::File = syn::parse2(expand(input, subject)).unwrap();
    Tidy.visit_file_mut(&mut file);
    let text = prettyplease::unparse(&file);
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("snapshots/{name}.txt"));
    if std::env::var_os("SNAPSHOTS").is_some_and(|mode| mode == "overwrite") {
        std::fs::write(&path, &text).unwrap();
    }
    assert!(std::fs::read_to_string(&path).unwrap() == text, "{name} now expands to:\n{text}");
}

#[test]
fn a_grammar_over_text() {
    check("pairs", Subject::Grammar, r#"struct Pairs { S -> ("(" S ")")*; }"#);
}

#[test]
fn a_grammar_over_tokens() {
    let input = r#"
        #[tokens(Tok<'_>)] #[left(Tok::Plus)] #[derive(Debug)]
        pub(crate) struct Sums {
            /// A sum, or a name.
            Sum -> Sum Tok::Plus Sum as Add | Tok::Name(_);
        }"#;
    check("tokens", Subject::Grammar, input);
}

#[test]
fn a_grammar_with_values() {
    let input = r#"
        #[state(total: u32)] #[error(Overflow)]
        struct Lists { List: u32 -> "[" items:List* % "," "]" => { add(total, items)? } | "(" List ")"; }"#;
    check("values", Subject::Grammar, input);
}

#[test]
fn a_pushdown_automaton() {
    let input = "
        #[start(p, Z)] #[accept(empty_stack)]
        struct Nested { (p, '(', Z) -> (p, Z Z); (p, ')', Z) -> (p, empty); }";
    check("pda", Subject::Machine(MachineKind::Pda), input);
}

#[test]
fn a_grammar_with_an_error_and_a_warning() {
    check("failed", Subject::Grammar, r#"struct Broken { S -> "a" | "a" | Missing; }"#);
}
