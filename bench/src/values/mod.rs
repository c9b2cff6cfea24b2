//! JSON to a borrowed enum, with the same actions in each tool. Strings keep their quotes and escapes.

mod peers;

use crate::measure::Report;
use crate::speed::json_documents;

#[derive(Debug, PartialEq)]
pub enum Json<'a> {
    Null,
    Bool(bool),
    Number(f64),
    Text(&'a str),
    Array(Vec<Json<'a>>),
    Object(Vec<(&'a str, Json<'a>)>),
}

fn number(text: &str) -> Json<'_> {
    Json::Number(text.parse().expect("JSON's numbers are Rust's"))
}

kasami::grammar! {
    #[skip(Space)]
    struct Typed {
        Value: Json<'input>
            -> "null" as Null => { Json::Null }
             | "true" as True => { Json::Bool(true) }
             | "false" as False => { Json::Bool(false) }
             | text:Number as Number => { number(text) }
             | text:Text as Text => { Json::Text(text) }
             | "[" items:Value* % "," "]" as Array => { Json::Array(items) }
             | "{" members:(Text ":" Value)* % "," "}" as Object => { Json::Object(members) };
        #[token] Text -> '"' (any - ('"' | '\\' | '\0'..='\x1F') | '\\' Escape)* '"';
        #[token] Number -> "-"? ("0" | '1'..='9' '0'..='9'*) ("." '0'..='9'+)? (("e" | "E") ("+" | "-")? '0'..='9'+)?;
        Escape -> '"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't' | 'u' ('0'..='9' | 'a'..='f' | 'A'..='F'){4};
        Space -> (" " | "\n" | "\t" | "\r")+;
    }
}

fn folded(text: &str) -> Option<Json<'_>> {
    Some(Typed::parse(text).ok()?.fold(|node, values: std::vec::Drain<'_, Json<'_>>| {
        let mut values = values.into_iter();
        match node.label() {
            Some(TypedLabel::Null) => Json::Null,
            Some(TypedLabel::True) => Json::Bool(true),
            Some(TypedLabel::False) => Json::Bool(false),
            Some(TypedLabel::Number) => number(node.text()),
            Some(TypedLabel::Array) => Json::Array(values.collect()),
            Some(TypedLabel::Object) => {
                let member = || match (values.next()?, values.next()?) {
                    (Json::Text(key), value) => Some((key, value)),
                    _ => None,
                };
                Json::Object(std::iter::from_fn(member).collect())
            }
            Some(TypedLabel::Text) | None => Json::Text(node.text()),
        }
    }))
}

pub fn values(report: &mut Report) {
    for (name, text) in json_documents() {
        let ours = Typed::value(&text).ok();
        assert!(
            [folded(&text), peers::peg(&text), peers::lalrpop(&text)].iter().all(|it| *it == ours)
        );
        report.race(
            &format!("the values of the JSON of {name}"),
            &mut [
                ("kasami", &mut || Typed::value(&text).is_ok()),
                ("peg", &mut || peers::peg(&text).is_some()),
                ("lalrpop with logos", &mut || peers::lalrpop(&text).is_some()),
                ("`parse` and `fold`", &mut || folded(&text).is_some()),
            ],
        );
    }
}
