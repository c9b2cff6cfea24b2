//! `lrpar`, whose recovery is CPCT+, on the same Lua grammar. Its tokens are cut beforehand.

use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use cfgrammar::{NewlineCache, TIdx};
use logos::Logos;
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexer};
use lrpar::{Lexeme, RTParserBuilder, RecoveryKind};
use lrtable::{Minimiser, StateTable};

use super::Outcome;
use crate::lua::tokens::LuaToken;

pub struct Lrpar {
    grammar: YaccGrammar<u32>,
    table: StateTable<u32>,
}

impl Lrpar {
    pub fn new() -> Self {
        let kind = YaccKind::Original(YaccOriginalActionKind::GenericParseTree);
        let grammar = YaccGrammar::new(kind, include_str!("lua.y")).expect("the grammar is valid");
        let (_, table) = lrtable::from_yacc(&grammar, Minimiser::Pager).expect("it has tables");
        Lrpar { grammar, table }
    }

    pub fn lexemes(&self, text: &str) -> Vec<DefaultLexeme<u32>> {
        let lexeme = |(token, span): (Result<LuaToken, ()>, logos::Span)| {
            let name = match token.expect("slips keep tokens whole") {
                LuaToken::Name => "Name",
                LuaToken::Numeral => "Numeral",
                LuaToken::String => "String",
                _ => &text[span.clone()],
            };
            let TIdx(kind) = self.grammar.token_idx(name).expect("the grammar has every token");
            DefaultLexeme::new(kind, span.start, span.len())
        };
        LuaToken::lexer(text).spanned().map(lexeme).collect()
    }

    pub fn recover(&self, text: &str, lexemes: &[DefaultLexeme<u32>]) -> Outcome {
        let lexemes = lexemes.iter().copied().map(Ok).collect();
        let lexer =
            LRNonStreamingLexer::<DefaultLexerTypes<u32>>::new(text, lexemes, NewlineCache::new());
        let parser =
            RTParserBuilder::new(&self.grammar, &self.table).recoverer(RecoveryKind::CPCTPlus);
        let (tree, errors) = parser.parse_map(&lexer, &|_| (), &|_, _| ());
        Outcome { has_tree: tree.is_some(), errors: errors.len() }
    }
}
