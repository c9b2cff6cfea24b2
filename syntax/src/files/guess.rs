//! The notation that a text is most likely in, for when its extension misleads or it has none.

use super::format::Format;
use super::textbook::has_arrow;
use crate::lints::check_names;
use crate::model::Definition;
use crate::notation::{machine_kind, parse_grammar};

/// How many of a text's lines are looked at.
const SAMPLE: usize = 2_000;

/// The format whose marks a text has, if those leave little doubt.
pub(super) fn likely_format(text: &str) -> Option<Format> {
    let lines = || text.lines().take(SAMPLE).map(str::trim);
    let has_line = |test: fn(&str) -> bool| lines().any(test);
    let defines_by = |sign: &str| lines().filter(|line| is_rule(line, sign)).count();
    if has_line(|line| line.contains("<structure")) {
        return Some(Format::Jflap);
    }
    if has_line(|line| line == "%%" || line.starts_with("%token ")) {
        return Some(Format::Yacc);
    }
    let by_colons = defines_by("::=");
    let by_equals = defines_by("=");
    let by_arrow = defines_by("->");
    let terminated =
        lines().filter(|line| line.ends_with([';', '.']) && !line.starts_with(';')).count();
    if by_colons > by_equals.max(by_arrow) {
        Some(Format::Ebnf)
    } else if by_equals > by_arrow {
        let is_iso = !has_line(has_abnf_mark)
            && (2 * terminated > by_equals || has_line(|line| line.contains(" | ")));
        Some(if is_iso { Format::Ebnf } else { Format::Abnf })
    } else if by_arrow == 0 {
        None
    } else if 2 * terminated > by_arrow && has_line(|line| line.contains('"')) {
        Some(Format::Kasami)
    } else {
        Some(Format::Textbook)
    }
}

fn with_last_semicolon(text: &str) -> String {
    if text.trim_end().ends_with(';') { text.to_owned() } else { format!("{text}\n;") }
}

/// What a text means in our notation, if it has quotes and can be read so.
fn read_as_ours(text: &str) -> Option<Definition> {
    text.contains(['"', '\'']).then(|| parse_grammar(&with_last_semicolon(text)).ok())?
}

/// Whether a text that was read as a textbook's has another meaning in our notation.
pub(super) fn may_be_ours(text: &str, read: &Definition) -> bool {
    let differs = |ours: Definition| check_names(&ours).is_empty() && !ours.has_content_of(read);
    text.trim_end().ends_with(';') && read_as_ours(text).is_some_and(differs)
}

/// The format of a text that was typed, and the text, with the last `;` of our notation if it lacks that.
pub(super) fn typed(text: &str) -> (Format, String) {
    let ended = with_last_semicolon(text);
    if text.trim_start().starts_with("#[") || machine_kind(text).is_some() && text.contains("->") {
        let has_no_moves = text.trim_end().ends_with(']');
        return (Format::Kasami, if has_no_moves { text.to_owned() } else { ended });
    }
    let is_repetition =
        |word: &str| word.len() > 1 && word.trim_end_matches(';').ends_with(['*', '+', '?']);
    let has_our_marks = ["..=", "(\"", "\")"].iter().any(|mark| text.contains(mark))
        || text.split_whitespace().any(is_repetition);
    let is_ours =
        |read: Definition| has_our_marks || text == ended && check_names(&read).is_empty();
    if read_as_ours(text).is_some_and(is_ours) {
        return (Format::Kasami, ended);
    }
    let format = match likely_format(text) {
        Some(Format::Ebnf) if text.contains("::=") => Format::Bnf,
        Some(format) => format,
        None if has_arrow(text) || is_rule(text, ": ") => Format::Textbook,
        None => Format::Expression,
    };
    (format, text.to_owned())
}

/// Whether a textbook's file is a regular expression: one line with an operator, and no rule or prose.
pub(super) fn is_expression(text: &str) -> bool {
    let line = text.trim();
    let words = Vec::from_iter(line.split_whitespace());
    let is_word = |word: &&str| word.chars().filter(|c| c.is_alphabetic()).count() > 1;
    let is_phrase = |pair: &[&str]| {
        pair[0].ends_with(char::is_alphabetic)
            && pair[1].starts_with(char::is_alphabetic)
            && pair.iter().any(is_word)
    };
    line.contains(['*', '+', '|', '∪', '(', '[', 'ε', 'λ', '∅'])
        && !(line.contains('\n') || line.starts_with('#') || line.starts_with("//"))
        && !(has_arrow(line) || ["=", ":", ">"].iter().any(|sign| is_rule(line, sign)))
        && !words.windows(2).any(is_phrase)
}

/// Whether a line starts with a name and this sign.
fn is_rule(line: &str, sign: &str) -> bool {
    let is_in_name = |c: char| c.is_alphanumeric() || " \t_-<>[]'".contains(c);
    line.split_once(sign).is_some_and(|(head, body)| {
        head.contains(char::is_alphabetic) && head.chars().all(is_in_name) && !body.starts_with('>')
    })
}

fn has_abnf_mark(line: &str) -> bool {
    ["%x", "%d", "=/", "1*", " *("].iter().any(|mark| line.contains(mark))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typed_text_is_ours_only_if_it_reads_as_that() {
        for (text, format) in [
            ("S -> aSb | ab;", Format::Textbook),
            ("E -> T E'; E' -> + T E' | ε; T -> a;", Format::Textbook),
            ("S → aSb | ε", Format::Textbook),
            ("E -> E + E | \"id\"", Format::Textbook),
            ("S -> 'a'* 'b'", Format::Kasami),
            ("S -> A? B; A -> 'a'; B -> 'b'", Format::Kasami),
            ("S -> (\"a\" | \"b\") \"c\"", Format::Kasami),
            ("S: aSb | ab", Format::Textbook),
            ("S -> \"a\" T;", Format::Kasami),
            ("#[start(p)] #[accept(p)] (p, 'a') -> p", Format::Kasami),
            ("number = 1*DIGIT", Format::Abnf),
            ("<a> ::= x <a> | y", Format::Bnf),
            ("(a+b)*abb", Format::Expression),
            ("abb", Format::Expression),
        ] {
            assert!(typed(text).0 == format, "{text}");
        }
    }

    #[test]
    fn prose_and_broken_rules_are_no_expression() {
        assert!(["(a + b)* abb\n", "a b*", "ε"].into_iter().all(is_expression));
        for text in ["S = aSb | ab", "S: aS | b", "I give up (sorry)", "abb", "a*\nb*", ""] {
            assert!(!is_expression(text), "{text}");
        }
    }

    #[test]
    fn each_notation_is_known_by_its_marks() {
        for (text, format) in [
            ("a = 1*b / \"c\"", Some(Format::Abnf)),
            ("a = b, 'c';", Some(Format::Ebnf)),
            ("<a> ::= b", Some(Format::Ebnf)),
            ("%%\na : b ;", Some(Format::Yacc)),
            ("A -> \"b\" A;", Some(Format::Kasami)),
            ("A -> bA | c", Some(Format::Textbook)),
            ("Dear reader,", None),
        ] {
            assert!(likely_format(text) == format, "{text}");
        }
    }
}
