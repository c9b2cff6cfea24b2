//! What a grammar's terminals match, for the constructions that depend on it.

use kasami_compiler::Grammar;
use kasami_compiler::lower::Lexicon;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::Mode;

fn unit_name(grammar: &Grammar) -> String {
    match (grammar.definition.mode, &grammar.definition.token_type) {
        (Mode::Words, _) => "words".to_owned(),
        (Mode::Bytes, _) => "bytes".to_owned(),
        (Mode::Tokens, Some(name)) => format!("tokens of `{name}`"),
        _ if grammar.lexicon.is_some() => "tokens".to_owned(),
        _ => "characters".to_owned(),
    }
}

pub(crate) fn require_characters(grammar: &Grammar, task: &str) -> Result<(), Error> {
    if grammar.definition.mode == Mode::Chars && grammar.lexicon.is_none() {
        return Ok(());
    }
    let units = unit_name(grammar);
    Err(Error::new(format!("{task} needs a grammar over characters, but this one is over {units}")))
}

/// Two lexers cannot be joined, since each would take text from the other's tokens.
pub(crate) fn require_same_units(left: &Grammar, right: &Grammar, task: &str) -> Result<(), Error> {
    if left.lexicon.iter().chain(&right.lexicon).any(Lexicon::has_patterns) {
        return Err(Error::new(format!(
            "{task} cannot join a grammar with a lexer to another; put the rules of both in one \
             grammar"
        )));
    }
    let [ours, theirs] =
        [left, right].map(|grammar| (grammar.definition.mode, &grammar.definition.token_type));
    if ours == theirs {
        return Ok(());
    }
    let [ours, theirs] = [left, right].map(unit_name);
    Err(Error::new(format!(
        "{task} needs two grammars over the same units, but these are over {ours} and {theirs}"
    )))
}
