//! What a whole file, less its comments, shows of its notation.

use std::collections::HashMap;

use super::comments::without_comments;
use super::heads::{Head, squeezed};
use super::strings::Escapes;
use crate::files::cursor::{Cursor, is_blank, is_space};

const SIGNS: [&str; 6] = ["::=", ":=", "->", "→", "=", ":"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    /// Names in angle brackets and no quotes: whatever else is not `|` is a terminal.
    Bare,
    /// The same, with `[ ]` for an option, `{ }` for a group and `...` for a repetition.
    Sql,
    /// Names in angle brackets, with quotes and operators.
    Classic,
    /// Bare names and `::=`.
    W3c,
    /// Bare names and `=`: ISO 14977, Wirth's notation, and Go's.
    Iso,
}

pub(super) struct Survey {
    pub(super) dialect: Dialect,
    /// What rules have between their sides, if there are any.
    pub(super) sign: Option<&'static str>,
    /// Whether it is no BNF at all, but a textbook's rules with `::=`.
    pub(super) is_textbook: bool,
    /// The name of each head. In ISO's notation the key has no spaces, which mean nothing there.
    pub(super) heads: HashMap<String, String>,
    pub(super) has_quotes: bool,
    pub(super) escapes: Escapes,
    pub(super) marks: Marks,
}

/// What stands outside the strings.
#[derive(Default)]
pub(super) struct Marks {
    /// Commas between items.
    pub(super) commas: bool,
    /// Rules that end in `;`, and in `.`.
    pub(super) semicolons: usize,
    pub(super) full_stops: usize,
    /// Square brackets that can only be a set, as `[a-z]`.
    pub(super) sets: bool,
    /// Square brackets that can only be an option, as `["a"]`, or braces, which go with those.
    pub(super) options: bool,
    /// Square brackets that can only be terminals: `[ ]`, or one without its partner.
    pub(super) bracket_terminals: bool,
    /// `...` straight after a name or a bracket.
    pub(super) trailing_dots: bool,
}

impl Survey {
    pub(super) fn new(text: &str, is_extended: bool) -> Survey {
        let text = without_comments(text);
        let candidates = line_heads(&text, &SIGNS);
        let sign = usual_sign(&candidates);
        let own = Vec::from_iter(candidates.iter().filter(|head| Some(head.sign) == sign));
        let bracketed = own.iter().filter(|head| head.is_bracketed).count();
        let is_bracketed = 2 * bracketed > own.len()
            || 2 * bracketed == own.len() && own.first().is_some_and(|head| head.is_bracketed);
        // The SQL standard has quotes only as terminals of their own, and in its prose.
        let has_lone_quote = text
            .lines()
            .any(|line| line.split_once("::=").is_some_and(|(_, body)| body.trim() == "\""));
        let has_quotes = !(is_bracketed && has_lone_quote) && text.lines().any(has_quoted_terminal);
        let escapes = Escapes::of(&text, !is_bracketed);
        let marks = Marks::of(&text, has_quotes || !is_bracketed, escapes);
        let dialect = match sign {
            _ if is_bracketed && marks.trailing_dots && !has_quotes => Dialect::Sql,
            _ if is_bracketed && (has_quotes || is_extended) => Dialect::Classic,
            _ if is_bracketed => Dialect::Bare,
            Some("=") => Dialect::Iso,
            _ => Dialect::W3c,
        };
        let is_plain = !is_bracketed && !is_extended && !has_quotes && !text.contains(['[', '#']);
        let is_textbook = is_plain && matches!(sign, Some("::=" | "->" | "→"));
        let mut heads = HashMap::new();
        for Head { name, .. } in sign.map_or(Vec::new(), |sign| all_heads(&text, sign, dialect)) {
            let key = if dialect == Dialect::Iso { squeezed(&name) } else { name.clone() };
            heads.entry(key).or_insert(name);
        }
        Survey { dialect, sign, is_textbook, heads, has_quotes, escapes, marks }
    }

    pub(super) fn is_head(&self, name: &str) -> bool {
        self.heads.contains_key(name)
    }
}

/// The heads that begin a line.
fn line_heads<'t>(text: &'t str, signs: &[&'static str]) -> Vec<Head<'t>> {
    let mut cursor = Cursor::new(text, None);
    let mut heads = Vec::new();
    while cursor.peek().is_some() {
        cursor.take_while(is_space);
        heads.extend(
            Head::at(&cursor, signs, true)
                .filter(|head| head.sign == "=" || head.is_bracketed || !head.name.contains(' ')),
        );
        cursor.take_line();
    }
    heads
}

/// `::=` is never a terminal at the start of a line. Otherwise the commonest sign, and the first.
fn usual_sign(heads: &[Head<'_>]) -> Option<&'static str> {
    let count = |sign: &str| heads.iter().filter(|head| head.sign == sign).count();
    let first = heads.first()?.sign;
    SIGNS
        .into_iter()
        .max_by_key(|&sign| (sign == "::=" && count(sign) > 0, count(sign), sign == first))
}

/// The heads that begin a line, or follow the end of a rule.
fn all_heads<'t>(text: &'t str, sign: &'static str, dialect: Dialect) -> Vec<Head<'t>> {
    let mut cursor = Cursor::new(text, None);
    let mut heads = Vec::new();
    while cursor.peek().is_some() {
        cursor.take_while(is_space);
        heads.extend(Head::at(&cursor, &[sign], dialect == Dialect::Iso));
        cursor.take_while(|c| !matches!(c, '\n' | ';' | '.'));
        cursor.bump();
    }
    heads
}

/// Whether a line has `"a"` or `'a'`, rather than quotes that are terminals, as in `" <text> "`.
fn has_quoted_terminal(line: &str) -> bool {
    [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')].into_iter().any(|(open, close)| {
        let Some((before, after)) = line.split_once(open) else { return false };
        let inside = after.split_once(close).map(|(inside, _)| inside);
        !before.ends_with(char::is_alphanumeric)
            && inside.is_some_and(|text| {
                !text.contains(" <") && !text.contains(" |") && !text.ends_with('>')
                    || text.len() <= 2
            })
    })
}

/// Whether the inside of square brackets can be nothing but a set of characters.
pub(super) fn is_surely_a_set(inside: &str) -> bool {
    let letters: Vec<char> = inside.chars().collect();
    let is_range = |window: &[char]| match *window {
        [first, '-', last] => {
            first < last
                && ['0'..='9', 'a'..='z', 'A'..='Z']
                    .iter()
                    .any(|run| run.contains(&first) && run.contains(&last))
        }
        _ => false,
    };
    // A name such as `if-then` has what looks like a range too, but more letters round it.
    let has_word =
        inside.split('-').any(|part| part.chars().filter(|c| c.is_alphabetic()).count() > 2);
    inside.starts_with('^')
        || inside.contains("#x")
        || letters.windows(3).any(is_range)
            && !has_word
            && !has_string(inside)
            && !inside.contains(['<', '|'])
}

pub(super) fn has_string(inside: &str) -> bool {
    ['"', '\''].iter().any(|&quote| inside.matches(quote).count() > 1)
}

/// The longest inside of square brackets that is taken for a set.
pub(super) const LONGEST_SET: usize = 2_000;

impl Marks {
    fn of(text: &str, has_strings: bool, escapes: Escapes) -> Marks {
        let mut marks = Marks::default();
        for line in text.lines() {
            let mut cursor = Cursor::new(line, None);
            let mut last = ' ';
            marks.bracket_terminals |= line.split('|').any(|alternative| {
                let mut signs = alternative.chars().filter(|&c| !is_blank(c)).peekable();
                std::iter::from_fn(|| Some(signs.next()? == '[' && signs.peek() == Some(&']')))
                    .any(|is_empty| is_empty)
            });
            while let Some(next) = cursor.peek() {
                if has_strings && escapes.pass_string(&mut cursor) {
                    last = '"';
                    continue;
                }
                let inside = cursor.between(b'[', b']', LONGEST_SET);
                if let Some(set) = inside.filter(|inside| is_surely_a_set(inside)) {
                    marks.sets = true;
                    cursor.advance(set.len() + 1);
                    continue;
                }
                let is_count = || cursor.rest()[1..].starts_with(|c: char| c.is_ascii_digit());
                marks.options |= inside.is_some_and(has_string)
                    || next == '{' && inside.is_none() && !is_count();
                marks.commas |= next == ',';
                marks.trailing_dots |=
                    matches!(last, '>' | '}' | ']') && cursor.rest().starts_with("...");
                cursor.bump();
                last = if is_blank(next) { last } else { next };
            }
            marks.semicolons += usize::from(last == ';');
            marks.full_stops += usize::from(last == '.');
        }
        marks.bracket_terminals |= text.matches('[').count() != text.matches(']').count();
        marks
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_late_rule_decides_and_a_comment_does_not() {
        let dialect = |text| Survey::new(text, false).dialect;
        assert_eq!(dialect("<a> ::= { <b> } /* \"b\" */\n<b> ::= x"), Dialect::Bare);
        assert_eq!(dialect("<a> ::= { <b> }\n<b> ::= \"x\""), Dialect::Classic);
        assert_eq!(dialect("<a> ::= { <b> }\n<b> ::= <a>..."), Dialect::Sql);
        assert_eq!(dialect("Version: 2\na = b;\nb = 'x';"), Dialect::Iso);
    }
}
