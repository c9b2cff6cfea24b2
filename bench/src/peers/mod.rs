//! The other tools, each in its fastest idiom for a verdict.

pub mod general;

use logos::Logos;
use pest::Parser;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    json_tokens,
    "/peers/json_tokens.rs"
);

pub fn serde_json(text: &str) -> bool {
    serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok()
}

#[derive(pest_derive::Parser)]
#[grammar = "peers/json.pest"]
struct PestJson;

pub fn pest(text: &str) -> bool {
    PestJson::parse(Rule::text, text).is_ok()
}

peg::parser! {
    grammar peg_json() for str {
        pub rule text() = _ value()
        rule value() = (string() / number() / object() / array() / "true" / "false" / "null") _
        rule object() = "{" _ (member() ("," _ member())*)? "}"
        rule member() = string() _ ":" _ value()
        rule array() = "[" _ (value() ("," _ value())*)? "]"
        rule string() = quiet!{"\"" ([^ '"' | '\\' | '\0'..='\x1F'] / "\\" escape())* "\""}
        rule escape() = ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>
        rule number() = quiet!{"-"? ("0" / ['1'..='9'] ['0'..='9']*) ("." ['0'..='9']+)? (['e' | 'E'] ['+' | '-']? ['0'..='9']+)?}
        rule _ = quiet!{[' ' | '\n' | '\t' | '\r']*}
    }
}

pub fn peg(text: &str) -> bool {
    peg_json::text(text).is_ok()
}

#[derive(Logos, Clone, Copy, Debug)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[regex(r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)]
    String,
    #[regex(r"true|false|null|-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Scalar,
}

pub fn lalrpop_with_logos(text: &str) -> bool {
    let tokens =
        Token::lexer(text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)));
    json_tokens::ValueParser::new().parse(tokens).is_ok()
}
