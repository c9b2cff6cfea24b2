//! A rule as lines of text.

/// A longer rule has each alternative on a line of its own.
const WIDTH: usize = 100;

/// `sign` defines the rule, and `bar` stands between its alternatives.
pub(super) fn rule(name: &str, sign: &str, bar: char, alternatives: &[String]) -> String {
    let head = format!("{name} {sign} ");
    let indent = head.chars().count();
    let width = indent + alternatives.iter().map(|text| text.chars().count() + 3).sum::<usize>();
    let gap = if width <= WIDTH { " ".to_owned() } else { format!("\n{}", " ".repeat(indent - 2)) };
    format!("{head}{}\n", alternatives.join(&format!("{gap}{bar} ")))
}

/// Some parts, in brackets if there are several.
pub(super) fn enclosed(parts: impl Iterator<Item = String>, between: &str) -> String {
    match &Vec::from_iter(parts)[..] {
        [only] => only.clone(),
        parts => format!("({})", parts.join(between)),
    }
}
