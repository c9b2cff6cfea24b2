//! A grammar as a book prints it: `S → a S b | ε`.

use kasami_compiler::Grammar;
use kasami_compiler::bnf::RuleId;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::files::read_textbook;
use kasami_syntax::lints::Remarks;
use kasami_syntax::model::Definition;
use kasami_syntax::support::names::Namer;

use super::layout;
use super::listed::{Listed, Symbol};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    /// Bare names, and bare terminals where they are a small letter, a digit or a common sign.
    Bare,
    /// Each name in angle brackets and each terminal in quotes, which leaves nothing to guess.
    Marked,
}

pub(crate) fn write(grammar: &Grammar) -> Result<String, Error> {
    let mut listed = Listed::new(grammar, "textbook notation", can_write)?;
    let mut namer = Namer::default();
    for name in listed.names.iter_mut() {
        let tidy = name.replace(|c: char| !(c.is_alphanumeric() || "_-'".contains(c)), "_");
        *name = namer.fresh(&if tidy.starts_with(char::is_alphabetic) {
            tidy
        } else {
            format!("R{tidy}")
        });
    }
    let [bare, marked] = [Style::Bare, Style::Marked].map(|style| text(&listed, style));
    let is_clear = read(&bare).is_some_and(|bare| Some(bare) == read(&marked));
    Ok(if is_clear { bare } else { marked })
}

/// The notation has no escapes, and its reader drops the spaces that have no width.
fn can_write(c: char) -> bool {
    c == '\t' || !(c.is_control() || matches!(c, '\u{200B}' | '\u{FEFF}'))
}

/// What a text is read as, if nothing in it is in doubt.
fn read(text: &str) -> Option<Definition> {
    let mut remarks = Remarks::default();
    read_textbook(text, &mut remarks).ok().filter(|_| remarks.warnings.is_empty())
}

fn text(listed: &Listed, style: Style) -> String {
    let name = |rule: RuleId| match style {
        Style::Bare => listed.names[rule].clone(),
        Style::Marked => format!("<{}>", listed.names[rule]),
    };
    let symbol = |symbol: &Symbol| match symbol {
        Symbol::Rule(rule) => name(*rule),
        Symbol::Text(text) => terminal(text, style),
    };
    let body = |body: &Vec<Symbol>| match &body[..] {
        [] => "ε".to_owned(),
        symbols => Vec::from_iter(symbols.iter().map(symbol)).join(" "),
    };
    let rule = |(head, bodies): (RuleId, &Vec<_>)| {
        layout::rule(&name(head), "→", '|', &Vec::from_iter(bodies.iter().map(body)))
    };
    listed.bodies.entries().map(rule).collect()
}

fn terminal(text: &str, style: Style) -> String {
    let is_bare = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || "+-*/()[]=".contains(c);
    let quoted = |text: &str| if text == "\"" { "'\"'".to_owned() } else { format!("\"{text}\"") };
    if style == Style::Bare && text.parse().is_ok_and(is_bare) {
        text.to_owned()
    } else if text.contains(|c: char| c == '"' || c.is_whitespace()) {
        // Quotes with spaces just inside them could be terminals themselves.
        Vec::from_iter(text.chars().map(|c| quoted(&c.to_string()))).join(" ")
    } else {
        quoted(text)
    }
}
