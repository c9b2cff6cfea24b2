//! The notation that a text is most likely in, for when its extension misleads.

use super::format::Format;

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
