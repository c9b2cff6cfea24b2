//! BNF and its extensions: classic `<a> ::= b`, the W3C's `a ::= [b-c]+`, and ISO's `a = {"b"};`.

use std::collections::HashSet;

use super::assembler::{self, Assembler, define, literal};
use super::cursor::{Cursor, closing_quote, is_blank, is_space, tidy_name};
use super::textbook;
use crate::diagnostic::{Error, Place};
use crate::model::{Counts, Definition, Expr, ExprKind, Mode, Origin, UnitRange, UnitSet};

const SIGNS: &[&str] = &["::=", ":=", "->", "→", "=", ":"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dialect {
    /// Names in angle brackets and no quotes: whatever else is not `|` is a terminal.
    Bare,
    /// Names in angle brackets, with quotes and operators.
    Classic,
    /// Bare names and `::=`.
    W3c,
    /// Bare names and `=`.
    Iso,
}

struct EbnfReader<'t> {
    cursor: Cursor<'t>,
    mode: Mode,
    dialect: Dialect,
    /// What the first rule has between its sides.
    sign: &'static str,
    heads: HashSet<String>,
    assembler: Assembler,
    has_bare_terminal: bool,
    /// The first round bracket that, as an operator, does nothing.
    idle_bracket: Option<Place>,
    groups: Vec<OpenGroup>,
}

/// A round bracket that is open.
struct OpenGroup {
    place: Place,
    has_bar: bool,
}

/// `is_extended` says that brackets are operators even if no terminal has quotes.
pub(super) fn read(
    mut cursor: Cursor<'_>,
    mode: Mode,
    is_extended: bool,
) -> Result<Definition, Error> {
    let whole = cursor.clone();
    skip_comments(&mut cursor, true, true)?;
    let Some(first) = head(&mut cursor.clone(), SIGNS) else {
        return match cursor.peek() {
            None => Ok(Definition::default()),
            Some(_) => Err(cursor.error("expected a rule, such as `<name> ::= \"text\"`")),
        };
    };
    let lines =
        || cursor.rest().lines().filter(|line| !line.trim_start().starts_with([';', '#', '/']));
    let has_quotes = lines().any(has_quoted_terminal);
    let dialect = match first.sign {
        _ if first.is_bracketed && (has_quotes || is_extended) => Dialect::Classic,
        _ if first.is_bracketed => Dialect::Bare,
        "::=" | "->" | "→"
            if !is_extended && !has_quotes && !cursor.rest().contains(['[', '#']) =>
        {
            return textbook::read(whole, mode, Origin::File);
        }
        "=" => Dialect::Iso,
        _ => Dialect::W3c,
    };
    let heads =
        lines().filter_map(|line| head(&mut Cursor::new(line.trim_start(), None), &[first.sign]));
    let heads = heads.map(|head| head.name).collect();
    let reader = EbnfReader {
        cursor,
        mode,
        dialect,
        sign: first.sign,
        heads,
        assembler: Assembler::default(),
        has_bare_terminal: false,
        idle_bracket: None,
        groups: Vec::new(),
    };
    reader.rules()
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

struct Head {
    name: String,
    place: Place,
    is_bracketed: bool,
    sign: &'static str,
}

/// Reads `[12] name ::=`, or leaves the cursor alone.
fn head(cursor: &mut Cursor<'_>, signs: &[&'static str]) -> Option<Head> {
    let mut ahead = cursor.clone();
    if ahead.eat("[") {
        ahead.number(10)?;
        ahead.take_while(char::is_alphanumeric);
        ahead.eat("]").then(|| ahead.take_while(is_blank))?;
    }
    let place = ahead.place();
    let bracketed = ahead.bracketed_name();
    let name = tidy_name(bracketed.or_else(|| bare_name(&mut ahead))?);
    ahead.take_while(is_space);
    let sign = ahead.eat_any(signs)?;
    *cursor = ahead;
    Some(Head { name, place, is_bracketed: bracketed.is_some(), sign })
}

/// A hyphen belongs to a name only between two of its letters.
fn bare_name<'t>(cursor: &mut Cursor<'t>) -> Option<&'t str> {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let rest = cursor.rest();
    cursor.peek().filter(|&c| c.is_alphabetic() || c == '_')?;
    cursor.take_while(is_letter);
    while cursor.rest().strip_prefix('-').is_some_and(|after| after.starts_with(is_letter)) {
        cursor.bump();
        cursor.take_while(is_letter);
    }
    Some(&rest[..rest.len() - cursor.rest().len()])
}

/// Passes white space and comments, and tells whether what follows is the first on its line.
fn skip_comments(
    cursor: &mut Cursor<'_>,
    mut starts_line: bool,
    has_operators: bool,
) -> Result<bool, Error> {
    loop {
        starts_line |= cursor.take_while(is_space).contains('\n');
        let rest = cursor.rest();
        let mut after = rest.chars().skip(1).take_while(|&c| c != '\n');
        let is_line_comment = match cursor.peek() {
            Some('#') => {
                !rest.starts_with("#x")
                    && (starts_line || has_operators && after.next() == Some(' '))
            }
            Some(';') => starts_line && after.any(|c| !is_space(c)),
            _ => rest.starts_with("//") && (starts_line || has_operators),
        };
        if is_line_comment {
            cursor.take_line();
        } else if !((starts_line || has_operators || rest.starts_with("/* "))
            && (cursor.eat_block("/*", "*/")? || cursor.eat_block("(*", "*)")?))
        {
            return Ok(starts_line);
        }
    }
}

impl EbnfReader<'_> {
    fn rules(mut self) -> Result<Definition, Error> {
        let has_operators = self.dialect != Dialect::Bare;
        let mut is_first = true;
        let mut line_has_head = false;
        loop {
            let before = self.cursor.rest().len();
            let starts_line = skip_comments(&mut self.cursor, is_first, has_operators)?;
            let is_glued = self.cursor.rest().len() == before;
            let Some(next) = self.cursor.peek() else { break };
            is_first = false;
            let could_follow = matches!(self.dialect, Dialect::W3c | Dialect::Iso)
                || (self.sign == "::=" && !next.is_alphanumeric() && next != '_');
            line_has_head &= !starts_line;
            let could_start =
                starts_line || !self.assembler.is_in_rule() || (line_has_head && could_follow);
            match could_start.then(|| head(&mut self.cursor, &[self.sign])).flatten() {
                Some(head) => {
                    self.assembler.head(&head.name, head.place)?;
                    line_has_head = true;
                }
                None if !self.assembler.is_in_rule() => {
                    return Err(self.cursor.expected(&format!("a name and `{}`", self.sign)));
                }
                None if self.cursor.rest().starts_with("::=") => {
                    return Err(self
                        .cursor
                        .error("this `::=` does not follow one name; a rule has one head"));
                }
                None => self.token(next, is_glued)?,
            }
        }
        if let Some(place) = self.idle_bracket.filter(|_| self.has_bare_terminal) {
            let advice = "write \"(\" and \")\" for terminals, or else remove them";
            return Err(Error::at(
                &place,
                format!("these brackets may be terminals or a group; {advice}"),
            ));
        }
        Ok(define(self.assembler.finish()?, Origin::File))
    }

    fn token(&mut self, next: char, is_glued: bool) -> Result<(), Error> {
        let place = self.cursor.place();
        if self.cursor.eat("|") {
            self.groups.last_mut().into_iter().for_each(|group| group.has_bar = true);
            return self.assembler.bar(&place);
        } else if self.cursor.eat_any(&["...", "…", ".."]).is_some() {
            return self.ellipsis(&place);
        }
        let kind = match self.cursor.bracketed_name() {
            Some(name) => self.reference(tidy_name(name)),
            None if self.dialect == Dialect::Bare => self.bare_terminal(next, is_glued)?,
            None if self.operator(next, is_glued, &place)? => return Ok(()),
            None => self.primary(next, &place)?,
        };
        self.assembler.item(kind, &place)
    }

    fn reference(&self, name: String) -> ExprKind {
        let is_empty = matches!(&name[..], "empty" | "epsilon" | "ε" | "ϵ" | "λ");
        if is_empty && !self.heads.contains(&name) {
            assembler::empty()
        } else {
            ExprKind::Rule(name)
        }
    }

    /// Reads the rest of `"a" | ... | "z"` or `"a" .. "z"`.
    fn ellipsis(&mut self, place: &Place) -> Result<(), Error> {
        let mut ahead = self.cursor.clone();
        ahead.take_while(is_space);
        let is_alternative = self.assembler.is_at_start() && ahead.eat("|");
        ahead.take_while(is_space);
        let last = match ahead.peek().and_then(closing_quote) {
            Some(close) => ahead.enclosed(close)?,
            None => ahead.take_while(char::is_alphanumeric),
        };
        let first = self.assembler.last_character(is_alternative).map(String::from);
        let all = assembler::ellipsis(first.as_deref(), Some(last), place)?;
        self.cursor = ahead;
        let unit = |text: &String| text.chars().next().map_or(0, u32::from);
        let first = unit(&all[usize::from(is_alternative)]);
        let last = unit(&all[all.len() - 1]);
        if !is_alternative {
            self.assembler.drop_last();
        }
        self.assembler.item(assembler::range(first, last, self.mode, place)?, place)
    }

    fn bare_terminal(&mut self, next: char, is_glued: bool) -> Result<ExprKind, Error> {
        let start = self.cursor.clone();
        self.has_bare_terminal = true;
        if next.is_alphanumeric() {
            let word = self.cursor.take_while(|c| c.is_alphanumeric() || c == '_');
            let is_empty = matches!(word, "ε" | "ϵ" | "λ" | "epsilon");
            return Ok(if is_empty { assembler::empty() } else { literal(word, self.mode) });
        }
        self.cursor.bump();
        let after = self.cursor.rest();
        let looks_like_operator = match next {
            '{' | '[' => !is_glued && self.cursor.clone().bracketed_name().is_some(),
            '*' | '+' | '?' => {
                is_glued
                    && self.assembler.ends_with_rule()
                    && after.chars().next().is_none_or(is_space)
            }
            _ => false,
        };
        if looks_like_operator {
            return Err(start.error(format!(
                "this `{next}` may be a terminal or an operator; set it off with spaces for a \
                 terminal, or name the file `.ebnf` for an operator"
            )));
        }
        let is_joined = |c: char| ":=!&+-*/".contains(c);
        if is_joined(next) || matches!(next, '<' | '>') {
            self.cursor.take_while(|c| self.dialect == Dialect::Bare && is_joined(c) || c == '=');
        }
        Ok(literal(&start.rest()[..start.rest().len() - self.cursor.rest().len()], self.mode))
    }

    /// Reads an operator, if one stands here.
    fn operator(&mut self, next: char, is_glued: bool, place: &Place) -> Result<bool, Error> {
        let is_classic = self.dialect == Dialect::Classic;
        let mut ahead = self.cursor.clone();
        ahead.bump();
        match next {
            '[' if self.is_note() => drop((ahead.take_while(|c| c != ']'), ahead.bump())),
            '[' if self.is_class() => return Ok(false),
            '[' => self.assembler.open(']', place)?,
            '{' => self.assembler.open('}', place)?,
            '(' => {
                self.groups.push(OpenGroup { place: place.clone(), has_bar: false });
                self.assembler.open(')', place)?;
            }
            ')' | ']' | '}' => {
                let group = self.groups.pop_if(|_| next == ')').filter(|group| !group.has_bar);
                if !ahead.rest().starts_with(['*', '+', '?']) && self.idle_bracket.is_none() {
                    self.idle_bracket = group.map(|group| group.place);
                }
                self.assembler.close(next, place)?;
            }
            '*' | '+' | '?' | '-'
                if is_classic && (self.assembler.is_at_start() || next == '-') =>
            {
                return Ok(false);
            }
            '?' if self.dialect == Dialect::Iso && !is_glued => return Ok(false),
            '*' | '+' | '?' if is_classic && !is_glued => {
                return Err(self.cursor.error(format!(
                    "this `{next}` may be a terminal or an operator; \
                     write \"{next}\", or take out the space before it"
                )));
            }
            '*' => self.assembler.postfix(Counts::STAR, place)?,
            '+' => self.assembler.postfix(Counts::PLUS, place)?,
            '?' => self.assembler.postfix(Counts::OPTIONAL, place)?,
            '-' => self.assembler.minus(place)?,
            ',' if !is_classic => {}
            ';' | '.' if !is_classic || (next == ';' && !self.has_bare_terminal) => {
                self.assembler.end()?
            }
            '0'..='9' if self.dialect == Dialect::Iso => {
                ahead = self.cursor.clone();
                let count = ahead.number(10);
                ahead.take_while(is_space);
                if !ahead.eat("*") {
                    return Err(self
                        .cursor
                        .error("a number counts, as in `3 * a`; quote it if it is a terminal"));
                }
                self.assembler.prefix(Counts { least: count.unwrap_or(0), most: count }, place)?;
            }
            _ => return Ok(false),
        }
        self.cursor = ahead;
        Ok(true)
    }

    /// Whether this is `[ WFC: … ]` or `[ VC: … ]`, a constraint that no grammar can state.
    fn is_note(&self) -> bool {
        let mut ahead = self.cursor.clone();
        ahead.bump();
        ahead.take_while(is_blank);
        let kind = ahead.take_while(|c| c.is_ascii_alphabetic()).to_ascii_uppercase();
        matches!(&kind[..], "WFC" | "VC" | "NSC") && ahead.eat(":")
    }

    /// Tells a set of characters from an option.
    fn is_class(&self) -> bool {
        let Ok(inside) = self.cursor.clone().enclosed(']') else { return false };
        let has_string = ['"', '\''].iter().any(|&quote| inside.matches(quote).count() > 1);
        let mut words = inside.split(|c: char| !(c.is_alphanumeric() || c == '_' || c == '-'));
        let has_name = words.any(|word| word.len() > 1 && self.heads.contains(word));
        let is_set = match self.dialect {
            Dialect::W3c => !self.heads.contains(inside.trim()) || inside.len() == 1,
            _ => inside.trim_matches('-').contains('-') && !inside.contains([' ', '<', '|']),
        };
        inside.starts_with('^') || (is_set && !has_string && !has_name)
    }

    fn primary(&mut self, next: char, place: &Place) -> Result<ExprKind, Error> {
        if let Some(close) = closing_quote(next) {
            return Ok(literal(self.cursor.enclosed(close)?, self.mode));
        } else if self.cursor.rest().starts_with("#x") {
            let unit = unit(&mut self.cursor)?;
            return assembler::range(unit, unit, self.mode, place);
        }
        match (next, self.dialect) {
            ('[', _) => self.class(place),
            ('?', Dialect::Iso) => Ok(ExprKind::Prose(self.cursor.enclosed('?')?.trim().into())),
            (_, Dialect::Classic) => self.bare_terminal(next, true),
            _ => match bare_name(&mut self.cursor) {
                Some(name) => Ok(self.reference(name.to_owned())),
                None => Err(self.cursor.expected("a name, a terminal in quotes or an operator")),
            },
        }
    }

    /// Reads `[a-z_]` or `[^#x0-#x1F"]`.
    fn class(&mut self, place: &Place) -> Result<ExprKind, Error> {
        self.cursor.bump();
        let is_negated = self.cursor.eat("^");
        let mut ranges = Vec::new();
        while !self.cursor.eat("]") {
            let at = self.cursor.place();
            let first = unit(&mut self.cursor)?;
            let is_range = !self.cursor.rest().starts_with("-]") && self.cursor.eat("-");
            let last = if is_range { unit(&mut self.cursor)? } else { first };
            assembler::range(first, last, self.mode, &at)?;
            ranges.push(UnitRange::new(first, last.min(char::MAX.into())));
        }
        // Members may overlap, and a character must still have one tree.
        let set = UnitSet::from_ranges(ranges);
        let mut members = Vec::new();
        for &UnitRange { first, last } in set.ranges() {
            members.push(vec![assembler::range(first, last, self.mode, place)?.at(place)]);
        }
        assembler::drop_repeats(&mut members, Vec::as_slice);
        let set: Expr = match &mut members[..] {
            [] => return Err(Error::at(place, "this set of characters is empty")),
            [only] => only.remove(0),
            _ => ExprKind::Group(members).at(place),
        };
        Ok(if is_negated {
            ExprKind::Difference(vec![ExprKind::Any.at(place)], vec![set])
        } else {
            set.kind
        })
    }
}

/// Reads `#x41` or `A`.
fn unit(cursor: &mut Cursor<'_>) -> Result<u32, Error> {
    if cursor.eat("#x") {
        return cursor.number(16).ok_or_else(|| cursor.expected("a hexadecimal digit"));
    }
    let character = cursor.bump().chars().next();
    character.map(u32::from).ok_or_else(|| cursor.expected("`]`"))
}
