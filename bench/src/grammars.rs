//! Kasami's side of each benchmark.

#[path = "../../examples/json/grammar.rs"]
mod json;
pub use json::Json;

kasami::grammar! {
    /// LR(1) on characters, with the nodes that the `pest` grammar has.
    #[require(lr1)]
    pub struct JsonTree {
        Text   -> Value;
        Value  -> (" " | "\n" | "\t" | "\r")* (Object | Array | String | Number | Keyword) (" " | "\n" | "\t" | "\r")*;
        Object -> "{" ((" " | "\n" | "\t" | "\r")* | Member ("," Member)*) "}";
        Member -> (" " | "\n" | "\t" | "\r")* String (" " | "\n" | "\t" | "\r")* ":" Value;
        Array  -> "[" ((" " | "\n" | "\t" | "\r")* | Value ("," Value)*) "]";
        String -> '"' (any - ('"' | '\\' | '\0'..='\x1F') | '\\' ('"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't' | 'u' ('0'..='9' | 'a'..='f' | 'A'..='F'){4}))* '"';
        Number -> "-"? ("0" | '1'..='9' '0'..='9'*) ("." '0'..='9'+)? (("e" | "E") ("+" | "-")? '0'..='9'+)?;
        Keyword -> "true" | "false" | "null";
    }

    #[file("src/timestamp.kasami")]
    pub struct Timestamp;

    #[file("src/timestamp.kasami")]
    #[start(Log)]
    pub struct Log {
        Log   -> (Timestamp " " ("INFO" | "WARN" | "ERROR") (" " Field)* "\n")*;
        Field -> 'a'..='z'+ "=" ('a'..='z' | Digit)+;
    }

    #[file("src/toml.kasami")]
    pub struct Toml;

    pub struct Pairs { S -> S S | "a"; }
    pub struct Expressions { E -> E "+" E | E "*" E | "(" E ")" | "a"; }
    pub struct Palindromes { S -> "a" S "a" | "b" S "b" | empty; }

    pub struct OnceOrTwice {
        S -> Once | Twice;
        Once -> "a" Once "b" | empty;
        Twice -> "a" Twice "bb" | empty;
    }

    pub struct PalindromeList {
        List -> P "," List | P;
        P -> "a" P "a" | "b" P "b" | empty;
    }
}

pub const TIMESTAMP_PATTERN: &str = r"[0-9]{4}-[0-9]{2}-[0-9]{2}[Tt][0-9]{2}:[0-9]{2}:[0-9]{2}(?:\.[0-9]+)?(?:[Zz]|[+-][0-9]{2}:[0-9]{2})";
