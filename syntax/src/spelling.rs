//! How names, terminals and expressions are written.

use crate::diagnostic::Place;
use crate::model::{Counts, Expr, ExprKind, Mode, UnitRange, UnitSet};

/// The ways to write the empty word.
pub(crate) const EMPTY: [&str; 4] = ["empty", "ε", "ϵ", "λ"];

const OUR_WORDS: [&str; 5] = ["any", "regex", "nocase", "prose", "empty_stack"];

/// Whether any edition of Rust reserves this word.
#[rustfmt::skip]
pub fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "_" | "Self" | "abstract" | "as" | "async" | "await" | "become" | "box" | "break" | "const"
            | "continue" | "crate" | "do" | "dyn" | "else" | "enum" | "extern" | "false" | "final"
            | "fn" | "for" | "gen" | "if" | "impl" | "in" | "let" | "loop" | "macro" | "match"
            | "mod" | "move" | "mut" | "override" | "priv" | "pub" | "ref" | "return" | "self"
            | "static" | "struct" | "super" | "trait" | "true" | "try" | "type" | "typeof"
            | "unsafe" | "unsized" | "use" | "virtual" | "where" | "while" | "yield"
    )
}

/// A name, as `<"…">` unless it is a plain identifier.
pub fn print_name(name: &str) -> String {
    let is_plain = name.starts_with(|first: char| !first.is_ascii_digit())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && !(is_keyword(name) || EMPTY.contains(&name) || OUR_WORDS.contains(&name));
    if is_plain { name.to_owned() } else { format!("<{name:?}>") }
}

/// The items of a sequence, with each group of one alternative opened, as the parser leaves it.
fn opened(items: &[Expr]) -> Vec<&ExprKind> {
    let mut kinds = Vec::new();
    for item in items {
        match &item.kind {
            ExprKind::Group(bodies) if bodies.len() == 1 => kinds.extend(opened(&bodies[0])),
            kind => kinds.push(kind),
        }
    }
    kinds
}

/// A sequence, which may be empty.
pub fn print_body(items: &[Expr], mode: Mode) -> String {
    match opened(items)[..] {
        [] => "empty".to_owned(),
        [only] => print_expr(only, mode),
        ref kinds => kinds.iter().map(|kind| operand(kind, mode)).collect::<Vec<_>>().join(" "),
    }
}

/// One expression, with no brackets around a `-` or an `&`.
pub fn print_expr(kind: &ExprKind, mode: Mode) -> String {
    let operation = |left: &[Expr], operator: char, right: &[Expr]| {
        let right = match opened(right)[..] {
            [only] => operand(only, mode),
            _ => print_body(right, mode),
        };
        format!("{} {operator} {right}", print_body(left, mode))
    };
    match kind {
        ExprKind::Rule(name) => print_name(name),
        ExprKind::Literal(units) => literal(units, mode).unwrap_or_else(nothing),
        ExprKind::NoCase(units) => {
            literal(units, mode).map_or_else(nothing, |text| format!("nocase({text})"))
        }
        ExprKind::Range(first, last) => range(*first, *last, mode).unwrap_or_else(nothing),
        ExprKind::Any => "any".to_owned(),
        ExprKind::Regex(pattern) => format!("regex({pattern:?})"),
        ExprKind::Variant(pattern) => pattern.clone(),
        ExprKind::Prose(text) => format!("prose({text:?})"),
        ExprKind::Group(bodies) if bodies.is_empty() => nothing(),
        ExprKind::Group(bodies) => {
            let bodies: Vec<_> = bodies.iter().map(|body| print_body(body, mode)).collect();
            format!("({})", bodies.join(" | "))
        }
        ExprKind::Repeat(item, counts) => repeated(item, *counts, mode),
        ExprKind::Separated(list) => {
            let sign = if list.may_trail { "%%" } else { "%" };
            format!(
                "{} {sign} {}",
                repeated(&list.item, list.counts, mode),
                single(&list.separator, mode)
            )
        }
        ExprKind::NotBefore(item) => format!("!{}", single(item, mode)),
        ExprKind::Difference(left, right) => operation(left, '-', right),
        ExprKind::Intersection(left, right) => operation(left, '&', right),
    }
}

/// An expression with brackets round it, unless it is a name or a literal or has them.
fn single(item: &Expr, mode: Mode) -> String {
    let items = std::slice::from_ref(item);
    match opened(items)[..] {
        [only] if !matches!(only, ExprKind::Range(..) | ExprKind::Repeat(..)) => {
            operand(only, mode)
        }
        _ => format!("({})", print_body(items, mode)),
    }
}

fn repeated(item: &Expr, counts: Counts, mode: Mode) -> String {
    let text = single(item, mode);
    match counts {
        Counts::STAR => text + "*",
        Counts::PLUS => text + "+",
        Counts::OPTIONAL => text + "?",
        Counts { least, most: None } => format!("{text}{{{least},}}"),
        Counts { least, most: Some(most) } if least == most => format!("{text}{{{least}}}"),
        Counts { least, most: Some(most) } => format!("{text}{{{least},{most}}}"),
    }
}

/// An expression that stands beside others.
fn operand(kind: &ExprKind, mode: Mode) -> String {
    let text = print_expr(kind, mode);
    let is_loose = matches!(
        kind,
        ExprKind::Difference(..) | ExprKind::Intersection(..) | ExprKind::Separated(_)
    );
    if is_loose { format!("({text})") } else { text }
}

/// What stands for a terminal that no input can hold, such as a surrogate in an ABNF file.
fn nothing() -> String {
    "(any - any)".to_owned()
}

fn literal(units: &[u32], mode: Mode) -> Option<String> {
    if mode == Mode::Bytes {
        let bytes: Vec<u8> =
            units.iter().map(|&unit| unit.try_into().ok()).collect::<Option<_>>()?;
        return Some(format!("b\"{}\"", bytes.escape_ascii()).replace("\\'", "'"));
    }
    Some(format!("{:?}", text_of(units)?))
}

/// The text of some units, if each is a character.
pub fn text_of(units: &[u32]) -> Option<String> {
    units.iter().map(|&unit| char::from_u32(unit)).collect()
}

fn range(first: u32, last: u32, mode: Mode) -> Option<String> {
    let set = UnitSet::range(first, last).intersection(&mode.universe());
    let end = |unit: u32| match char::from_u32(unit)? {
        it if mode != Mode::Bytes => Some(format!("{it:?}")),
        it if it.is_ascii_graphic() => Some(format!("b{it:?}")),
        _ => Some(format!("0x{unit:02X}")),
    };
    Some(format!("{}..={}", end(set.first()?)?, end(set.last()?)?))
}

/// What a move reads.
pub fn print_read(read: &[UnitSet]) -> String {
    match read.iter().map(|set| char::from_u32(set.only()?)).collect::<Option<Vec<_>>>().as_deref()
    {
        Some([]) => "empty".to_owned(),
        Some([only]) => format!("{only:?}"),
        _ => print_expr(&spell_sets(read, Mode::Chars), Mode::Chars),
    }
}

/// The expression for one unit of each of some sets in turn.
pub fn spell_sets(sets: &[UnitSet], mode: Mode) -> ExprKind {
    // The lower case of a letter in both its cases, or a unit that has no case.
    let folded = |set: &UnitSet| match u8::try_from(set.first()?) {
        Ok(upper @ b'A'..=b'Z') => {
            let lower = upper.to_ascii_lowercase().into();
            (*set == UnitSet::from_units([upper.into(), lower])).then_some(lower)
        }
        Ok(b'a'..=b'z') => None,
        _ => set.only(),
    };
    if let Some(units) = sets.iter().map(UnitSet::only).collect() {
        ExprKind::Literal(units)
    } else if let Some(units) = sets.iter().map(folded).collect() {
        ExprKind::NoCase(units)
    } else if let [set] = sets {
        spell_set(set, mode)
    } else {
        ExprKind::Group(vec![
            sets.iter().map(|set| spell_set(set, mode).at(&Place::Nowhere)).collect(),
        ])
    }
}

/// The expression for one character or byte of a set.
pub fn spell_set(set: &UnitSet, mode: Mode) -> ExprKind {
    let all = mode.universe();
    let inside = pieces(&set.intersection(&all));
    let outside = pieces(&all.difference(set));
    let any = vec![ExprKind::Any.at(&Place::Nowhere)];
    let choice = |mut pieces: Vec<Expr>| match pieces.len() {
        1 => pieces,
        _ => {
            vec![
                ExprKind::Group(pieces.drain(..).map(|piece| vec![piece]).collect())
                    .at(&Place::Nowhere),
            ]
        }
    };
    match &inside[..] {
        _ if outside.is_empty() => ExprKind::Any,
        [] => ExprKind::Difference(any.clone(), any),
        [only] => only.kind.clone(),
        _ if outside.len() < inside.len() => ExprKind::Difference(any, choice(outside)),
        _ => ExprKind::Intersection(any, choice(inside)),
    }
}

/// A literal or a range for each run of a set.
fn pieces(set: &UnitSet) -> Vec<Expr> {
    let piece = |UnitRange { first, last }| match first == last {
        true => ExprKind::Literal(vec![first]),
        false => ExprKind::Range(first, last),
    };
    set.runs().into_iter().map(|run| piece(run).at(&Place::Nowhere)).collect()
}
