//! The lexer beside `logos`. Each grammar takes any tokens in any order, so `accepts` does little but cut them.

use logos::Logos;

use crate::lua::tokens::LuaToken;
use crate::measure::Report;
use crate::peers;
use crate::speed::json_documents;

kasami::grammar! {
    #[skip(Space)]
    struct JsonTokens {
        All -> ("{" | "}" | "[" | "]" | ":" | "," | Text | Scalar)*;
        #[token] Text -> '"' (any - ('"' | '\\' | '\0'..='\x1F') | '\\' Escape)* '"';
        #[token] Scalar -> "true" | "false" | "null"
                         | "-"? ("0" | '1'..='9' '0'..='9'*) ("." '0'..='9'+)? (("e" | "E") ("+" | "-")? '0'..='9'+)?;
        Escape -> '"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't' | 'u' ('0'..='9' | 'a'..='f' | 'A'..='F'){4};
        Space -> (" " | "\n" | "\t" | "\r")+;
    }
}

include!(concat!(env!("OUT_DIR"), "/lua_tokens.rs"));

pub fn lexers(report: &mut Report) {
    let documents =
        json_documents().map(|(name, text)| (format!("the JSON of {name}"), text)).into_iter();
    #[cfg(public)]
    let documents = ["citm_catalog.json", "canada.json"]
        .map(|name| (format!("`{name}`"), crate::public::read(&format!("speed/{name}"))))
        .into_iter()
        .chain(documents);
    for (name, text) in documents {
        report.race(
            &format!("the tokens of {name}"),
            &mut [
                ("kasami", &mut || JsonTokens::accepts(&text)),
                ("logos", &mut || {
                    peers::Token::lexer(&text).all(|token| std::hint::black_box(token).is_ok())
                }),
            ],
        );
    }
    let Some(texts) = crate::lua::texts() else { return };
    report.race(
        "the tokens of the Lua files",
        &mut [
            ("kasami", &mut || texts.iter().all(LuaTokens::accepts)),
            ("logos", &mut || {
                texts.iter().all(|text| {
                    LuaToken::lexer(text).all(|token| std::hint::black_box(token).is_ok())
                })
            }),
        ],
    );
}
