//! The ways to read a string of symbols as a person or a derivation writes it.

use std::collections::HashMap;

use kasami_compiler::Grammar;
use kasami_compiler::bnf::RuleId;
use kasami_syntax::notation::unquote;

const EMPTY_WORDS: [&str; 3] = ["ε", "λ", "empty"];

#[derive(Clone, PartialEq)]
pub(super) enum Piece {
    /// It may also be the text of a terminal.
    Name(RuleId),
    Text(String),
}

/// How the pieces of a form are written.
#[derive(Clone, Copy, PartialEq)]
enum Style {
    /// Text in double quotes is a terminal.
    Quoted,
    /// A quote is a character like any other.
    Bare,
    /// So is white space, but for one blank after each piece. A derivation prints like this.
    Spaced,
}

/// The distinct readings of a form, the likeliest first.
pub(super) fn readings(grammar: &Grammar, form: &str) -> Vec<Vec<Piece>> {
    let names = grammar.bnf.names.entries().map(|(id, name)| (&name[..], id)).collect();
    let [quoted, bare, spaced] =
        [Style::Quoted, Style::Bare, Style::Spaced].map(|style| pieces(form, &names, style));
    let may_be_empty = matches!(&quoted[..], [Piece::Text(only)] if only == form.trim() && EMPTY_WORDS.contains(&&only[..]));
    let mut readings = Vec::from_iter(may_be_empty.then(Vec::new));
    readings.extend([quoted.clone(), bare, spaced, with_names_set_off(grammar, quoted)]);
    readings.dedup();
    readings
}

fn pieces(mut form: &str, names: &HashMap<&str, RuleId>, style: Style) -> Vec<Piece> {
    let spaced_names =
        Vec::from_iter(names.keys().filter(|name| name.contains(char::is_whitespace)));
    let is_gap =
        |next: char| if style == Style::Spaced { next == ' ' } else { next.is_whitespace() };
    let mut pieces = Vec::new();
    loop {
        form = if style == Style::Spaced { form } else { form.trim_start() };
        let Some(first) = form.chars().next() else { return pieces };
        let ends_piece = |len: usize| form[len..].chars().next().is_none_or(is_gap);
        let (piece, len) = match quoted(form) {
            Some((text, len)) if style == Style::Quoted && ends_piece(len) => {
                (Piece::Text(text), len)
            }
            _ => {
                let to_gap = form[first.len_utf8()..]
                    .find(is_gap)
                    .map_or(form.len(), |at| at + first.len_utf8());
                let leading = spaced_names
                    .iter()
                    .filter(|name| form.starts_with(**name) && ends_piece(name.len()));
                let text = &form[..leading.map(|name| name.len()).max().unwrap_or(to_gap)];
                (
                    names
                        .get(text)
                        .map_or_else(|| Piece::Text(text.to_owned()), |&rule| Piece::Name(rule)),
                    text.len(),
                )
            }
        };
        pieces.push(piece);
        form = form[len..].strip_prefix(' ').unwrap_or(&form[len..]);
    }
}

/// The text and length of the string literal that `form` starts with.
fn quoted(form: &str) -> Option<(String, usize)> {
    let mut is_escaped = false;
    let closes = |next: char| {
        let closes = next == '"' && !is_escaped;
        is_escaped = next == '\\' && !is_escaped;
        closes
    };
    let len = form.strip_prefix('"')?.find(closes)? + 2;
    Some((unquote(&form[..len])?, len))
}

/// Finds the rules in text such as `aSb`, where no terminal could read a name's first character.
fn with_names_set_off(grammar: &Grammar, pieces: Vec<Piece>) -> Vec<Piece> {
    let sets = || grammar.bnf.terminals.iter().flat_map(|terminal| &terminal.units);
    let is_text =
        |unit: char| grammar.lexicon.is_some() || sets().any(|set| set.contains(unit.into()));
    let longest_name = |text: &str| {
        let leading = grammar
            .bnf
            .names
            .entries()
            .filter(|(_, name)| !name.is_empty() && text.starts_with(*name));
        leading.max_by_key(|(_, name)| name.len())
    };
    let mut split = Vec::new();
    for piece in pieces {
        let Piece::Text(text) = &piece else {
            split.push(piece);
            continue;
        };
        let mut rest = &text[..];
        while let Some(at) = rest.find(|unit| !is_text(unit))
            && let Some((rule, name)) = longest_name(&rest[at..])
        {
            split.extend((at > 0).then(|| Piece::Text(rest[..at].to_owned())));
            split.push(Piece::Name(rule));
            rest = &rest[at + name.len()..];
        }
        split.extend((!rest.is_empty()).then(|| Piece::Text(rest.to_owned())));
    }
    split
}
