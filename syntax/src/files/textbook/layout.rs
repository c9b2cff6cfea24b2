//! Finds where each rule and each alternative begins and ends.

use super::pieces::{Kind, Piece};
use crate::diagnostic::Error;

/// The most pieces in a head that follows a comma or a semicolon.
const LONGEST_HEAD: usize = 9;

pub(super) struct Written<'t> {
    pub(super) head: Vec<Piece<'t>>,
    /// None is empty.
    pub(super) alternatives: Vec<Vec<Piece<'t>>>,
}

struct Line<'t> {
    head: Vec<Piece<'t>>,
    arrow: Piece<'t>,
    body: Vec<Piece<'t>>,
    /// The comma or semicolon between it and the next rule on its line.
    separator: Option<&'t str>,
}

pub(super) fn rules(mut lines: Vec<Vec<Piece<'_>>>) -> Result<Vec<Written<'_>>, Error> {
    strip_set_braces(&mut lines);
    let mut rules = Vec::new();
    for line in lines.into_iter().filter(|line| !line.is_empty()) {
        add_line(line, &mut rules)?;
    }
    strip_end_marks(&mut rules)?;
    rules.into_iter().map(split_alternatives).collect()
}

/// Reads `P = { … }` and `{ … }` as the rules inside.
fn strip_set_braces(lines: &mut [Vec<Piece<'_>>]) {
    let length = match lines.first().map(Vec::as_slice) {
        Some([open, ..]) if open.is_sign("{") => 1,
        Some([_, equals, open, ..]) if equals.is_sign("=:") && open.is_sign("{") => 3,
        _ => return,
    };
    if lines.last_mut().and_then(|line| line.pop_if(|piece| piece.is_sign("}"))).is_some() {
        lines[0].drain(..length);
    }
}

/// Drops the `1.`, `2)` or `(3)` before a numbered rule, and the bullet before a listed one.
fn strip_number<'a, 't>(head: &'a [Piece<'t>]) -> &'a [Piece<'t>] {
    let is_number = |piece: &Piece<'_>| piece.text.chars().all(|c| c.is_ascii_digit());
    match head {
        [open, number, close, rest @ ..]
            if open.is_sign("([") && is_number(number) && close.is_sign(")]") =>
        {
            rest
        }
        [number, close, rest @ ..] if is_number(number) && close.is_sign(".):") => rest,
        [bullet, rest @ ..] if bullet.is_sign("•◦▪") => rest,
        _ => head,
    }
}

fn add_line<'t>(line: Vec<Piece<'t>>, rules: &mut Vec<Line<'t>>) -> Result<(), Error> {
    let is_bar = |piece: &Piece<'_>| piece.kind == Kind::Bar;
    let arrow =
        line.iter().take_while(|piece| !is_bar(piece)).position(|piece| piece.kind == Kind::Arrow);
    let mut from = 0;
    match (arrow, rules.last_mut()) {
        (Some(0), Some(rule)) => {
            rule.body.push(Piece { kind: Kind::Bar, ..line[0].clone() });
            from = 1;
        }
        (Some(at), _) => {
            let head = strip_number(&line[..at]).to_vec();
            rules.push(Line { head, arrow: line[at].clone(), body: Vec::new(), separator: None });
            from = at + 1;
        }
        (None, Some(rule)) if is_bar(&line[0]) => drop(rule.body.pop_if(|piece| is_bar(piece))),
        (None, Some(rule)) if rule.body.last().is_none_or(is_bar) => {}
        (None, _) => {
            return Err(line[0].error(
                "this line has no arrow; write a rule as `S -> aSb | ε`, \
                 and start the line with `|` to continue one",
            ));
        }
    }
    for piece in line.into_iter().skip(from) {
        let Some(rule) = rules.last_mut() else { break };
        if piece.kind != Kind::Arrow {
            rule.body.push(piece);
            continue;
        }
        let mut recent =
            rule.body.iter().rev().take(LONGEST_HEAD).take_while(|piece| !is_bar(piece));
        let is_double = |arrow: &Piece<'_>| matches!(arrow.text, "=>" | "⇒" | "⟹");
        match recent.position(|piece| piece.is_sign(",;")) {
            _ if is_double(&piece) && !is_double(&rule.arrow) => {
                rule.body.push(Piece { kind: Kind::Quoted, ..piece });
            }
            Some(length @ 1..) => {
                let head = strip_number(&rule.body.split_off(rule.body.len() - length)).to_vec();
                rule.separator = rule.body.pop().map(|piece| piece.text);
                rules.push(Line { head, arrow: piece, body: Vec::new(), separator: None });
            }
            _ => {
                return Err(piece.error(format!(
                    "this is the rule's second arrow; put a new line or a comma before the next \
                     rule, or write \"{}\" for a terminal",
                    piece.text
                )));
            }
        }
    }
    Ok(())
}

impl<'t> Line<'t> {
    /// A last piece that may be punctuation rather than a terminal.
    fn end_mark(&self) -> Option<&Piece<'t>> {
        let [.., before, mark] = &self.body[..] else { return None };
        let ends_others = self.body.windows(2).any(|pair| {
            pair[0].kind == Kind::Sign && pair[0].text == mark.text && pair[1].kind == Kind::Bar
        });
        let is_mark = mark.is_sign(",;.") && before.kind != Kind::Bar && self.separator.is_none();
        (is_mark && !ends_others).then_some(mark)
    }

    fn has_mark_after_empty(&self) -> bool {
        self.end_mark().is_some() && self.body[self.body.len() - 2].means_empty()
    }
}

/// Tells the `;` that ends every rule from the `;` that ends a statement of the language.
fn strip_end_marks(rules: &mut [Line<'_>]) -> Result<(), Error> {
    let Some((last, others)) = rules.split_last() else { return Ok(()) };
    let mark_of = |rule: &Line<'_>| {
        rule.separator.or(rule.end_mark().map(|mark| mark.text)).map(str::to_owned)
    };
    let mark = mark_of(&rules[0]);
    let is_regular = mark.is_some() && others.iter().all(|rule| mark_of(rule) == mark);
    let last_mark = mark_of(last).filter(|own| Some(own) == mark.as_ref() || own == ".");
    let is_glued = others.iter().all(|rule| rule.end_mark().is_none_or(|mark| mark.is_glued));
    let is_punctuation = is_regular
        && (rules.iter().any(|rule| rule.separator.is_some() || rule.has_mark_after_empty())
            || match (others.len(), mark.as_deref()) {
                (0, mark) => mark == Some(";") && last.end_mark().is_some_and(|last| last.is_glued),
                _ if last_mark.is_some() => true,
                (1, mark) => mark == Some(",") && is_glued,
                (_, mark) => mark != Some(".") && is_glued,
            });
    let count = rules.len();
    for (index, rule) in rules.iter_mut().enumerate() {
        let Some(end) = rule.end_mark() else { continue };
        let is_in_step = index + 1 < count || last_mark.is_some();
        if (is_punctuation && is_in_step) || rule.has_mark_after_empty() {
            rule.body.pop();
        } else if (is_regular && (end.is_glued || count != 2)) || (end.is_glued && end.text == ",")
        {
            return Err(end.error(format!(
                "this `{0}` may end the rule, or be a terminal; remove it, or write \"{0}\"",
                end.text
            )));
        }
    }
    Ok(())
}

fn split_alternatives(line: Line<'_>) -> Result<Written<'_>, Error> {
    if line.head.is_empty() {
        return Err(line.arrow.error("this arrow has no head before it"));
    }
    let mut alternatives = Vec::new();
    let mut current = Vec::new();
    let mut opener = line.arrow;
    let end = Piece { kind: Kind::Bar, ..opener.clone() };
    for piece in line.body.into_iter().chain([end]) {
        if piece.kind != Kind::Bar {
            current.push(piece);
        } else if current.is_empty() {
            let message =
                format!("nothing follows this `{}`; write `ε` for the empty word", opener.text);
            return Err(opener.error(message));
        } else {
            alternatives.push(std::mem::take(&mut current));
            opener = piece;
        }
    }
    Ok(Written { head: line.head, alternatives })
}
