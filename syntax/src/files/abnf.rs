//! ABNF (RFC 5234 and RFC 7405), clean or as pasted from an RFC.

use std::collections::HashMap;

use super::assembler::{self, Assembler, Contents, Repetition, Statement, define, is_prose_only};
use super::cursor::{Cursor, is_blank, is_space, tidy_name};
use crate::diagnostic::{Error, Place};
use crate::lints::Remarks;
use crate::model::{Counts, ExprKind, Mode, Origin, Rule};

/// The rules that every ABNF grammar may use, in our own spelling of their meaning.
const CORE_RULES: &str = r#"
ALPHA = %d65-90 / %d97-122
BIT = "0" / "1"
CHAR = %d1-127
CR = %d13
CRLF = CR LF
CTL = %d0-31 / %d127
DIGIT = %d48-57
DQUOTE = %d34
HEXDIG = DIGIT / "A" / "B" / "C" / "D" / "E" / "F"
HTAB = %d9
LF = %d10
LWSP = *(WSP / CRLF WSP)
OCTET = %d0-255
SP = %d32
VCHAR = %d33-126
WSP = SP / HTAB
"#;

pub(super) fn core_rules() -> Vec<Rule> {
    let contents = read(Cursor::new(CORE_RULES, None), Mode::Chars, &mut Remarks::default());
    let mut rules = contents.map(|file| file.definition.rules.into_vec()).unwrap_or_default();
    for rule in &mut rules {
        rule.origin = Origin::Core;
        rule.name.place = Place::Nowhere;
        for alternative in &mut rule.alternatives {
            alternative.place = Place::Nowhere;
            for expr in &mut alternative.body {
                expr.walk_mut(&mut |part| part.place = Place::Nowhere);
            }
        }
    }
    rules
}

pub(super) fn read(
    cursor: Cursor<'_>,
    mode: Mode,
    remarks: &mut Remarks,
) -> Result<Contents, Error> {
    let mut reader = AbnfReader {
        cursor,
        mode,
        assembler: Assembler::default(),
        is_increment: Vec::new(),
        margin: 0,
        awaits_element: None,
        follows_blank_line: false,
        remarks,
    };
    while reader.cursor.peek().is_some() {
        reader.line()?;
    }
    reader.refuse_missing_element()?;
    gather(reader.assembler.finish()?, &reader.is_increment)
}

/// Joins each `=/` to its rule, and keeps apart those whose rule is not in this file.
fn gather(statements: Vec<Statement>, is_increment: &[bool]) -> Result<Contents, Error> {
    let mut rules = Vec::<Statement>::new();
    let mut increments = Vec::new();
    let mut index = HashMap::new();
    for (statement, &is_increment) in statements.into_iter().zip(is_increment) {
        if is_increment {
            increments.push(statement);
            continue;
        }
        let at = *index.entry(statement.head.text.to_ascii_lowercase()).or_insert(rules.len());
        match rules.get_mut(at) {
            None => rules.push(statement),
            Some(first) if is_prose_only(&first.alternatives) => *first = statement,
            // An RFC gives a rule in its text, and again in its appendix.
            Some(first) if first.alternatives == statement.alternatives => {}
            Some(_) if is_prose_only(&statement.alternatives) => {}
            Some(_) => {
                let name = &statement.head.text;
                let message = format!("`{name}` is already defined; write `=/` to add to it");
                return Err(Error::at(&statement.head.place, message));
            }
        }
    }
    let mut foreign = Vec::new();
    for increment in increments {
        match index.get(&increment.head.text.to_ascii_lowercase()).map(|&at| &mut rules[at]) {
            Some(rule) if !is_prose_only(&rule.alternatives) => {
                rule.alternatives.extend(increment.alternatives);
            }
            _ => foreign.push(increment),
        }
    }
    Ok(Contents {
        definition: define(rules, Origin::Abnf),
        increments: define(foreign, Origin::Abnf).rules.into_vec(),
    })
}

fn is_name_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '-' || c == '_'
}

/// The footer or the header of a page of an RFC or a draft.
fn is_page_furniture(line: &str) -> bool {
    let line = line.trim_matches(is_space);
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let page = line.strip_suffix(']').and_then(|before| before.rsplit_once("[Page"));
    let mut words = line.split(is_space).filter(|word| !word.is_empty());
    let is_header = match words.next() {
        Some("RFC") => words.next().is_some_and(is_number),
        Some(word) => word.eq_ignore_ascii_case("Internet-Draft") && !line.contains('='),
        None => false,
    };
    is_header
        || page.is_some_and(|(before, number)| !before.contains(';') && is_number(number.trim()))
}

/// Whether a line is several plain words, as prose is, and a rule that a page break cut seldom.
fn is_sentence(line: &str) -> bool {
    let words = || line.split_whitespace();
    words().count() > 1
        && words().all(|word| word.chars().all(char::is_alphabetic))
        && words().any(|word| word.starts_with(char::is_lowercase))
}

struct AbnfReader<'t, 'r> {
    cursor: Cursor<'t>,
    mode: Mode,
    assembler: Assembler,
    /// For each statement, whether it has `=/`.
    is_increment: Vec<bool>,
    /// The indentation of the rule in hand.
    margin: usize,
    /// The `=`, `/` or bracket that no element has followed yet.
    awaits_element: Option<Cursor<'t>>,
    follows_blank_line: bool,
    remarks: &'r mut Remarks,
}

impl AbnfReader<'_, '_> {
    fn line(&mut self) -> Result<(), Error> {
        if is_page_furniture(self.cursor.clone().take_line()) {
            self.cursor.take_line();
        }
        let indent = self.cursor.take_while(is_blank).chars().fold(0, |width, c| match c {
            '\t' => width / 8 * 8 + 8,
            '\u{C}' => 0,
            _ => width + 1,
        });
        let is_blank_line = self.cursor.peek() == Some('\n');
        if self.head()? {
            self.margin = indent;
        } else if !matches!(self.cursor.peek(), None | Some('\n' | ';')) {
            self.require_continuation(indent)?;
        }
        self.follows_blank_line = is_blank_line;
        loop {
            self.cursor.take_while(is_blank);
            match self.cursor.peek() {
                None | Some('\n' | ';') => break,
                Some(next) => self.token(next)?,
            }
        }
        self.cursor.take_line();
        self.cursor.bump();
        Ok(())
    }

    /// Reads a name and its `=`, which may stand on the next line.
    fn head(&mut self) -> Result<bool, Error> {
        let mut ahead = self.cursor.clone();
        if !ahead.peek().is_some_and(|c| c.is_ascii_alphabetic()) {
            return Ok(false);
        }
        let name = ahead.take_while(is_name_char);
        while !ahead.take_while(is_space).is_empty() || ahead.peek() == Some(';') {
            if ahead.peek() == Some(';') {
                ahead.take_line();
            }
        }
        let sign = ahead.clone();
        if ahead.peek() == Some(':') {
            return Err(
                ahead.error("ABNF defines a rule with `=`; if this is BNF, name the file `.bnf`")
            );
        }
        let Some(defined_as) = ahead.eat_any(&["=/", "="]) else { return Ok(false) };
        self.refuse_missing_element()?;
        self.assembler.head(name, self.cursor.place())?;
        self.is_increment.push(defined_as == "=/");
        self.cursor = ahead;
        self.awaits_element = Some(sign);
        Ok(true)
    }

    /// Keeps the prose between an RFC's rules from being read as a list of names.
    fn require_continuation(&mut self, indent: usize) -> Result<(), Error> {
        if !self.assembler.is_in_rule() {
            return Err(self
                .cursor
                .error("expected a rule, such as `name = \"text\"`; a comment starts with `;`"));
        }
        let is_unfinished = self.assembler.is_in_brackets() || self.awaits_element.is_some();
        if is_unfinished || self.cursor.peek() == Some('/') {
            return Ok(());
        }
        if indent > self.margin {
            if self.follows_blank_line && is_sentence(self.cursor.start_of_line()) {
                let message = "this paragraph is read as more names in the rule above; start its lines with `;`";
                self.remarks.doubt(&self.cursor.place(), message);
            }
            return Ok(());
        }
        Err(self.cursor.error(
            "this line is no rule; add its `=`, indent it to continue the rule above, \
             or start it with `;` to make it a comment",
        ))
    }

    fn refuse_missing_element(&self) -> Result<(), Error> {
        let Some(sign) = &self.awaits_element else { return Ok(()) };
        let text = sign.clone().bump();
        Err(sign.error(format!("nothing follows this `{text}`; the empty string is `\"\"`")))
    }

    fn token(&mut self, next: char) -> Result<(), Error> {
        let start = self.cursor.clone();
        let place = self.cursor.place();
        let kind = match next {
            '/' | ')' | ']' => {
                self.refuse_missing_element()?;
                self.cursor.bump();
                if next != '/' {
                    return self.assembler.close(next, &place);
                }
                self.awaits_element = Some(start);
                return self.assembler.bar(&place);
            }
            '(' | '[' => {
                self.cursor.bump();
                self.awaits_element = Some(start);
                return self.assembler.open(if next == '(' { ')' } else { ']' }, &place);
            }
            '*' | '#' | '0'..='9' => {
                let least = self.cursor.number(10);
                let sign = self.cursor.eat_any(&["*", "#"]);
                let most = if sign.is_some() { self.cursor.number(10) } else { least };
                let counts = Counts { least: least.unwrap_or(0), most };
                if sign == Some("#") && self.cursor.peek().is_none_or(is_space) {
                    return Err(
                        start.error("this `#` has no element to list; a comment starts with `;`")
                    );
                }
                let repetition =
                    if sign == Some("#") { Repetition::List } else { Repetition::Plain };
                return self.assembler.prefix(repetition, counts, &place);
            }
            '"' | '“' => self.string(true)?,
            '<' => ExprKind::Prose(self.prose()?),
            '%' => self.value(&place)?,
            'a'..='z' | 'A'..='Z' => ExprKind::Rule(self.cursor.take_while(is_name_char).into()),
            _ => return Err(self.unexpected(next)),
        };
        self.awaits_element = None;
        self.assembler.item(kind, &place)
    }

    fn unexpected(&self, next: char) -> Error {
        self.cursor.error(match next {
            '|' => "ABNF writes `/` between alternatives, not `|`",
            '\'' => "ABNF has no single quotes; write \"text\", or %s\"text\" to match its case",
            '=' => "a rule has one `=`; start each rule on a line of its own",
            '+' | '?' => "ABNF writes a repetition before its element, as in `1*x` or `[x]`",
            _ => return self.cursor.expected("a name, a string, a `%` value or a bracket"),
        })
    }

    /// An RFC wraps long prose over lines.
    fn prose(&mut self) -> Result<String, Error> {
        let start = self.cursor.clone();
        self.cursor.bump();
        let inside = self.cursor.take_while(|c| c != '>');
        let runs_into_rule = inside.lines().skip(1).any(|line| line.contains(['=', '<']));
        if runs_into_rule || !self.cursor.eat(">") {
            return Err(start.error("this `<` has no closing `>`"));
        }
        Ok(tidy_name(inside))
    }

    fn string(&mut self, ignores_case: bool) -> Result<ExprKind, Error> {
        let text = match self.cursor.peek() {
            Some('"') => self.cursor.enclosed('"')?,
            Some('“') => self.cursor.enclosed('”')?,
            _ => return Err(self.cursor.expected("a string in double quotes")),
        };
        // A string is ASCII, so a non-breaking space in it came from a web page.
        let text = text.replace('\u{A0}', " ");
        if ignores_case && text.contains(|c: char| c.is_ascii_alphabetic()) {
            return Ok(ExprKind::NoCase(self.mode.units(&text)));
        }
        Ok(assembler::literal(&text, self.mode))
    }

    fn value(&mut self, place: &Place) -> Result<ExprKind, Error> {
        self.cursor.bump();
        let base = self.cursor.clone();
        let (radix, digit) = match self.cursor.bump() {
            "s" | "S" => return self.string(false),
            "i" | "I" => return self.string(true),
            "b" | "B" => (2, "a binary digit"),
            "d" | "D" => (10, "a decimal digit"),
            "x" | "X" => (16, "a hexadecimal digit"),
            _ => return Err(base.expected("`x`, `d`, `b`, `s` or `i` after `%`")),
        };
        let number = |cursor: &mut Cursor<'_>| match cursor.number(radix) {
            Some(value) if !cursor.peek().is_some_and(char::is_alphanumeric) => Ok(value),
            _ => Err(cursor.expected(digit)),
        };
        let mut units = vec![number(&mut self.cursor)?];
        if self.cursor.eat("-") {
            return assembler::range(units[0], number(&mut self.cursor)?, self.mode, place);
        }
        while self.cursor.eat(".") {
            units.push(number(&mut self.cursor)?);
        }
        for &unit in &units {
            if !matches!(assembler::range(unit, unit, self.mode, place)?, ExprKind::Literal(_)) {
                return Ok(assembler::nothing(place));
            }
        }
        Ok(ExprKind::Literal(units))
    }
}
