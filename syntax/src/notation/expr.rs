//! The body of a rule: choice, then `-` and `&`, then sequence, then repetition.

use std::collections::HashSet;
use std::ops::Range;

use super::literal::Literal;
use super::parser::{Parsed, Parser, Reported};
use super::token::{Bracket, TokenKind};
use crate::diagnostic::{Diagnostic, Lint};
use crate::model::typed::{Binding, Form, Item};
use crate::model::{
    Counts, Expr, ExprKind, MAX_NESTING, MAX_REPETITION, Mode, Name, Separated, variant_name,
};
use crate::spelling::EMPTY;

/// A sequence, and how deeply its items nest.
#[derive(Default)]
pub(super) struct Sequence {
    pub(super) items: Vec<Expr>,
    /// The same as they were written, in a grammar with types.
    pub(super) written: Vec<Item>,
    height: usize,
}

impl Parser<'_> {
    /// Alternatives up to the end of the view, inside `depth` brackets.
    pub(super) fn choice(&mut self, depth: usize) -> Parsed<Sequence> {
        let start = self.at;
        let mut seen = HashSet::new();
        let mut bodies = Vec::new();
        let mut written = Vec::new();
        let mut height = 0;
        loop {
            let first = self.at;
            let body = self.operation(depth)?;
            height = height.max(body.height);
            let is_alone = bodies.is_empty() && self.is_done();
            if is_alone || seen.insert(body.items.clone()) {
                bodies.push(body.items);
                written.push(body.written);
            } else {
                self.repeated_alternative(first);
            }
            if self.is_done() {
                break;
            } else if !self.eat("|") {
                return Err(self.unexpected("`|` or `)`"));
            }
        }
        let group = match <[_; 1]>::try_from(bodies) {
            Ok([items]) => Sequence { items, height, ..Sequence::default() },
            Err(bodies) => self.nest(ExprKind::Group(bodies), height, start)?,
        };
        Ok(self.written_as(group, Form::Group(written), start - 1..self.at + 1))
    }

    /// `!R`, if that comes next and ends the alternative.
    pub(super) fn look_ahead(&mut self) -> Parsed<Option<Expr>> {
        let first = self.at;
        if !self.eat("!") {
            return Ok(None);
        }
        let item = if self.sees_item() { Some(self.repetition(0)?) } else { None };
        let Some(item) = item.filter(|_| !self.sees_item()) else {
            self.at = first;
            return Err(self.unexpected("`|` or `;`"));
        };
        let (item, height) = self.one_expr(item, first + 1);
        Ok(self.nest(ExprKind::NotBefore(Box::new(item)), height, first)?.items.pop())
    }

    /// Notes that a sequence is one item as it was written.
    fn written_as(&self, mut sequence: Sequence, form: Form, tokens: Range<usize>) -> Sequence {
        if self.is_typed {
            sequence.written =
                vec![Item { binding: None, form, exprs: sequence.items.clone(), tokens }];
        }
        sequence
    }

    pub(super) fn repeated_alternative(&mut self, first: usize) {
        let message = "this alternative repeats an earlier one, and counts only once; remove it";
        let place = self.since(first);
        self.problems.push(Diagnostic::warning(Lint::RepeatedAlternatives, &place, message));
    }

    /// One alternative: sequences joined by `-` and `&`.
    pub(super) fn operation(&mut self, depth: usize) -> Parsed<Sequence> {
        let first = self.at;
        let mut left = self.sequence(depth)?;
        loop {
            let kind = if self.arrow_at(0).is_none() && self.eat("-") {
                ExprKind::Difference
            } else if self.eat("&") {
                ExprKind::Intersection
            } else {
                return Ok(left);
            };
            let right = self.sequence(depth)?;
            if let Some(binding) = right.written.iter().find_map(Item::first_binding) {
                let message = "the right side of `-` or `&` has no value; remove this name";
                self.report(&self.tokens[binding.name].place, message);
            }
            let both =
                self.nest(kind(left.items, right.items), left.height.max(right.height), first)?;
            left = self.written_as(both, Form::Filter(left.written), first..self.at);
        }
    }

    /// An expression that starts at `first`, around others of some `height`.
    fn nest(&mut self, kind: ExprKind, height: usize, first: usize) -> Parsed<Sequence> {
        if height >= MAX_NESTING {
            return Err(self.too_deep(self.at - 1));
        }
        Ok(Sequence {
            items: vec![Expr { kind, place: self.since(first) }],
            written: Vec::new(),
            height: height + 1,
        })
    }

    fn too_deep(&mut self, token: usize) -> Reported {
        let message = format!(
            "this is nested more than {MAX_NESTING} deep; move part of it into a rule of its own"
        );
        self.report(&self.tokens[token].place, message)
    }

    fn sequence(&mut self, depth: usize) -> Parsed<Sequence> {
        let first = self.at;
        let mut sequence = Sequence::default();
        while self.sees_item() {
            let binding = self.binding();
            if binding.is_some() && !self.sees_item() {
                return Err(self.unexpected("a terminal or a name"));
            }
            let item = self.repetition(depth)?;
            sequence.written.extend(item.written.into_iter().map(|item| Item { binding, ..item }));
            sequence.height = sequence.height.max(item.height);
            sequence.items.extend(item.items);
        }
        if self.at > first {
            return Ok(sequence);
        }
        let follows_operator = matches!(self.tokens[first - 1].kind, TokenKind::Punct('-' | '&'));
        if !follows_operator && (self.is_done() || self.sees("|") || self.sees(";")) {
            let message = format!(
                "expected an alternative before {}; the empty word is written `empty`",
                self.found()
            );
            return Err(self.report(&self.here(), message));
        }
        Err(self.unexpected("a terminal or a name"))
    }

    pub(super) fn sees_item(&self) -> bool {
        match self.peek(0) {
            TokenKind::Word(word) => word != "as" && !self.sees_head(),
            TokenKind::Literal(_) | TokenKind::Open(Bracket::Round) => true,
            TokenKind::Punct('<') => !self.sees_head(),
            TokenKind::Punct(':') => self.sees("::") && !self.sees("::="),
            _ => false,
        }
    }

    /// Whether a name and an arrow come next. `=>` is left out, since it begins an action.
    pub(super) fn sees_head(&self) -> bool {
        let arrow = self.name_length().and_then(|length| self.arrow_at(length));
        arrow.is_some_and(|arrow| arrow != "=>") && !self.sees_binding()
    }

    /// Reports the next token, with the remedy if it is a habit from another notation.
    pub(super) fn unexpected(&mut self, wanted: &str) -> Reported {
        let remedy = match self.peek(0) {
            _ if self.sees("=>") => {
                let message = if self.is_typed {
                    "an action ends a whole alternative of a rule; move this part into a rule of its own"
                } else {
                    "`=>` is reserved for actions, as in `=> { … }`; label an alternative with `as Label`"
                };
                return self.report(&self.tokens.place(self.at..self.at + 2), message);
            }
            TokenKind::Word(word) if word == "as" => "a label ends a whole alternative of a rule",
            TokenKind::Open(Bracket::Square) => {
                "an optional part is written `( … )?`, and a set of characters `'a'..='z'`"
            }
            TokenKind::Open(Bracket::Curly) => "a repeated part is written `( … )*`",
            TokenKind::Punct(',' | '~') => "the items of a sequence stand side by side",
            TokenKind::Punct('%') => {
                "a separator follows a repetition, as in `Item* % \",\"`, and as a terminal this is written `\"%\"`"
            }
            TokenKind::Punct('/') => "alternatives are separated by `|`",
            TokenKind::Punct('.') => "any one character is written `any`",
            TokenKind::Punct('!') => {
                "any character but some is written `any - ( … )`, and `!R` can only end a token's alternative"
            }
            TokenKind::Punct('^') => "any character but some is written `any - ( … )`",
            TokenKind::Punct('\'') => "a name with a prime is written `<\"E'\">`",
            TokenKind::Punct(punct)
                if !matches!(punct, ';' | '|') && self.arrow_at(0).is_none() =>
            {
                &format!("as a terminal it is written `{:?}`", punct.to_string())
            }
            _ => return self.expected(wanted),
        };
        self.report(&self.here(), format!("expected {wanted}, found {}; {remedy}", self.found()))
    }

    fn repetition(&mut self, depth: usize) -> Parsed<Sequence> {
        let first = self.at;
        let mut item = self.primary(depth)?;
        while let Some(counts) = self.counts()? {
            let written = item.written.pop().map(Box::new);
            let (inner, height) = self.one_expr(item, first);
            if self.eat("%") {
                let may_trail = self.eat("%");
                if !self.sees_item() {
                    return Err(self.expected("a separator"));
                }
                let start = self.at;
                let mut between = self.primary(depth)?;
                let form = written.zip(between.written.pop().map(Box::new));
                let (separator, other_height) = self.one_expr(between, start);
                let kind = ExprKind::Separated(Box::new(Separated {
                    item: inner,
                    counts,
                    separator,
                    may_trail,
                }));
                let list = self.nest(kind, height.max(other_height), first)?;
                return Ok(match form {
                    Some((item, separator)) => self.written_as(
                        list,
                        Form::Separated { item, separator, counts, may_trail },
                        first..self.at,
                    ),
                    None => list,
                });
            }
            item = self.nest(ExprKind::Repeat(Box::new(inner), counts), height, first)?;
            if let Some(written) = written {
                item = self.written_as(item, Form::Repeat(written, counts), first..self.at);
            }
        }
        Ok(item)
    }

    /// A sequence that began at `first` as one expression, and its height.
    fn one_expr(&self, sequence: Sequence, first: usize) -> (Expr, usize) {
        match <[_; 1]>::try_from(sequence.items) {
            Ok([only]) => (only, sequence.height),
            Err(items) => {
                (ExprKind::Group(vec![items]).at(&self.since(first)), sequence.height + 1)
            }
        }
    }

    fn counts(&mut self) -> Parsed<Option<Counts>> {
        let first = self.at;
        let counts = match self.peek(0) {
            TokenKind::Punct('*') => Counts::STAR,
            TokenKind::Punct('+') => Counts::PLUS,
            TokenKind::Punct('?') => Counts::OPTIONAL,
            TokenKind::Open(Bracket::Curly) => {
                self.within(self.tokens.inside(first), Self::bounds)?
            }
            _ => return Ok(None),
        };
        self.skip();
        match counts {
            Counts { least, most: Some(most) } if most < least => {
                let message = format!("this repetition is backward; write `{{{most},{least}}}`");
                self.report_from(first, message);
                Ok(Some(Counts { least: most, most: Some(least) }))
            }
            _ => Ok(Some(counts)),
        }
    }

    fn bounds(&mut self) -> Parsed<Counts> {
        let least = if self.sees(",") && self.at + 1 < self.end { 0 } else { self.count()? };
        let most = match self.eat(",") {
            false => Some(least),
            true if self.is_done() => None,
            true => Some(self.count()?),
        };
        if self.is_done() { Ok(Counts { least, most }) } else { Err(self.bad_count()) }
    }

    fn count(&mut self) -> Parsed<u32> {
        if !matches!(self.peek(0), TokenKind::Literal(source) if source.starts_with(char::is_numeric))
        {
            return Err(self.bad_count());
        }
        match self.literal("a count")? {
            Literal::Number(count) if count <= u64::from(MAX_REPETITION) => Ok(count as u32),
            _ => Err(self.report_from(
                self.at - 1,
                format!("a repetition count is at most {MAX_REPETITION}; use `*` or `+` instead"),
            )),
        }
    }

    fn bad_count(&mut self) -> Reported {
        let message = "braces hold a count, as in `{3}`, `{2,}` or `{2,4}`; \
                       any number of times is written `( … )*`";
        self.report(&self.here(), message)
    }

    pub(super) fn primary(&mut self, depth: usize) -> Parsed<Sequence> {
        let first = self.at;
        if let Some(inside) = self.eat_bracket(Bracket::Round) {
            if depth >= MAX_NESTING {
                return Err(self.too_deep(first));
            }
            return self.within(inside, |parser| parser.choice(depth + 1));
        }
        let mut fields = Vec::new();
        let kind = if let TokenKind::Literal(_) = self.peek(0) {
            self.literal_or_range()?
        } else if self.sees("::") || self.word().is_some() && self.sees_at(1, "::") {
            self.variant(&mut fields)?
        } else if let Some(call) = self.call()? {
            call
        } else if self.eat_word(&EMPTY) {
            ExprKind::Literal(Vec::new())
        } else if self.eat_word(&["any"]) {
            ExprKind::Any
        } else {
            ExprKind::Rule(self.name("a terminal or a name")?.text)
        };
        let form =
            if let ExprKind::Rule(_) = kind { Form::Rule } else { Form::Terminal { fields } };
        let sequence = match kind {
            ExprKind::Literal(units) | ExprKind::NoCase(units) if units.is_empty() => {
                Sequence::default()
            }
            ExprKind::Literal(_)
            | ExprKind::NoCase(_)
            | ExprKind::Range(..)
            | ExprKind::Regex(_)
                if self.mode == Mode::Tokens =>
            {
                let message = "under `#[tokens]` a terminal is a variant; write its path, \
                               as in `Token::Plus`";
                return Err(self.report_from(first, message));
            }
            kind => Sequence {
                items: vec![Expr { kind, place: self.since(first) }],
                ..Sequence::default()
            },
        };
        Ok(self.written_as(sequence, form, first..self.at))
    }

    /// `regex("…")`, `nocase("…")` or `prose("…")`. Before anything else these words are names.
    fn call(&mut self) -> Parsed<Option<ExprKind>> {
        let Some(word @ ("regex" | "nocase" | "prose")) = self.word() else { return Ok(None) };
        let (TokenKind::Open(Bracket::Round), TokenKind::Literal(_), TokenKind::Close(_)) =
            (self.peek(1), self.peek(2), self.peek(3))
        else {
            return Ok(None);
        };
        self.at += 4;
        self.within(self.at - 2..self.at - 1, |parser| {
            Ok(Some(match word {
                "regex" => ExprKind::Regex(parser.string("a string")?),
                "prose" => ExprKind::Prose(parser.string("a string")?),
                _ => ExprKind::NoCase(parser.units()?),
            }))
        })
    }

    /// What a literal matches in the grammar's mode.
    fn units(&mut self) -> Parsed<Vec<u32>> {
        let first = self.at;
        let is_bytes = self.mode == Mode::Bytes;
        let source = self.peek(0);
        let message = match self.literal("a literal")? {
            Literal::Text(text) => return Ok(self.mode.units(&text)),
            Literal::Char(character) => return Ok(self.mode.units(&character.to_string())),
            Literal::Bytes(bytes) if is_bytes => {
                return Ok(bytes.into_iter().map(u32::from).collect());
            }
            Literal::Byte(byte) if is_bytes => return Ok(vec![byte.into()]),
            Literal::Number(byte @ 0..=255) if is_bytes => return Ok(vec![byte as u32]),
            Literal::Number(_) if is_bytes => "a byte is at most `0xFF`".to_owned(),
            Literal::Number(_) => format!(
                "a number is a terminal only under `#[bytes]`; as text it is written `\"{source}\"`"
            ),
            _ => "a byte literal is a terminal only under `#[bytes]`; remove the `b`".to_owned(),
        };
        Err(self.report_from(first, message))
    }

    fn literal_or_range(&mut self) -> Parsed<ExprKind> {
        let first = self.at;
        let low = match self.units() {
            Ok(units) => units,
            // The literal is behind the cursor, so the rest of the rule can still be checked.
            Err(Reported) if !self.sees("..") => return Ok(ExprKind::Prose(first.to_string())),
            Err(reported) => return Err(reported),
        };
        let Some(dots) = ["..=", "...", ".."].into_iter().find(|dots| self.sees(dots)) else {
            return Ok(ExprKind::Literal(low));
        };
        self.eat(dots);
        let from = &self.tokens[first].kind;
        let to = self.peek(0);
        let message = match (&low[..], &self.units()?[..]) {
            _ if dots != "..=" => format!("a range includes both ends; write `{from}..={to}`"),
            (&[low], &[high]) if low <= high => return Ok(ExprKind::Range(low, high)),
            ([_], [_]) => format!("this range is backward; write `{to}..={from}`"),
            _ if self.mode == Mode::Bytes => "each end of a range is one byte".to_owned(),
            _ => "each end of a range is one character, as in `'a'..='z'`".to_owned(),
        };
        self.report_from(first, message);
        Ok(ExprKind::Prose(first.to_string()))
    }

    /// A path, and perhaps brackets that ignore the variant's fields.
    fn variant(&mut self, fields: &mut Vec<Binding>) -> Parsed<ExprKind> {
        let first = self.at;
        let mut text = if self.eat("::") { "::".to_owned() } else { String::new() };
        loop {
            let Some(segment) = self.word() else { return Err(self.expected("a variant's name")) };
            text += segment;
            self.at += 1;
            if self.sees("::<") {
                self.skip_generic_arguments();
                if !self.sees("::") {
                    return Err(self.expected("`::` and a variant's name"));
                }
            }
            if !self.eat("::") {
                break;
            }
            text += "::";
        }
        if matches!(self.peek(0), TokenKind::Open(Bracket::Round | Bracket::Curly))
            && let Some(named) = self.field_bindings(self.tokens.inside(self.at))
        {
            let brackets = self.tokens.text(self.at..self.tokens[self.at].after);
            text += match (named.is_empty(), brackets.starts_with('(')) {
                (true, _) => &brackets,
                (false, true) => "(..)",
                (false, false) => "{..}",
            };
            *fields = named;
            self.skip();
        }
        if self.mode != Mode::Tokens {
            let message = "a path is a terminal only under `#[tokens(Type)]`; add that attribute";
            return Err(self.report_from(first, message));
        }
        self.patterns.push(Name { text: text.clone(), place: self.since(first) });
        let name = variant_name(&text).to_owned();
        Ok(ExprKind::Variant(self.variants.entry(name).or_insert(text).clone()))
    }

    fn skip_generic_arguments(&mut self) {
        self.eat("::<");
        let mut depth = 1;
        while depth > 0 && !self.is_done() && !self.sees(";") {
            depth += i32::from(self.sees("<")) - i32::from(self.sees(">"));
            self.skip();
        }
    }
}
