//! The same values from `peg`, and from `lalrpop` with `logos`.

use logos::Logos;

use super::{Json, number};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    json_values,
    "/values/json_values.rs"
);

peg::parser! {
    grammar peg_json() for str {
        pub rule text() -> Json<'input> = _ value:value() { value }
        rule value() -> Json<'input> = value:bare() _ { value }
        rule bare() -> Json<'input>
            = text:string() { Json::Text(text) }
            / text:numeral() { number(text) }
            / "{" _ members:member() ** ("," _) "}" { Json::Object(members) }
            / "[" _ items:value() ** ("," _) "]" { Json::Array(items) }
            / "true" { Json::Bool(true) }
            / "false" { Json::Bool(false) }
            / "null" { Json::Null }
        rule member() -> (&'input str, Json<'input>) = key:string() _ ":" _ value:value() { (key, value) }
        rule string() -> &'input str = $(quiet!{"\"" ([^ '"' | '\\' | '\0'..='\x1F'] / "\\" escape())* "\""})
        rule escape() = ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>
        rule numeral() -> &'input str = $(quiet!{"-"? ("0" / ['1'..='9'] ['0'..='9']*) ("." ['0'..='9']+)? (['e' | 'E'] ['+' | '-']? ['0'..='9']+)?})
        rule _ = quiet!{[' ' | '\n' | '\t' | '\r']*}
    }
}

pub fn peg(text: &str) -> Option<Json<'_>> {
    peg_json::text(text).ok()
}

#[derive(Logos, Clone, Debug)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'a> {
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
    #[token("null")]
    Null,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[regex(r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)]
    Text(&'a str),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'a str),
}

pub fn lalrpop(text: &str) -> Option<Json<'_>> {
    let tokens =
        Token::lexer(text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)));
    json_values::ValueParser::new().parse(tokens).ok()
}
