//! Decides what is a name and what is a terminal, from the habits of the whole grammar.

use std::collections::HashSet;

use super::layout::Written;
use super::pieces::{EMPTY_SIGNS, Kind, Piece, is_prime};
use crate::diagnostic::Error;
use crate::files::assembler::{Assembler, literal};
use crate::files::cursor::tidy_name;
use crate::model::{ExprKind, Mode};

/// A name of more bytes than this must be set off from its neighbours.
const LONGEST_GLUED_NAME: usize = 24;

/// The most pieces in a name with hyphens.
const LONGEST_HYPHENATED: usize = 15;

pub(super) struct Style {
    mode: Mode,
    /// The heads without angle brackets, and those with them.
    bare: HashSet<String>,
    bracketed: HashSet<String>,
    longest_head: usize,
    /// Whether spaces or long names show that a run of letters can be one symbol.
    has_words: bool,
    /// The letters and digits that are somewhere a terminal on their own.
    singles: HashSet<char>,
    has_digit_terminals: bool,
    has_numbered_heads: bool,
}

fn is_subscript(c: char) -> bool {
    matches!(c, '₀'..='ₜ' | 'ᵢ'..='ᵪ' | 'ⱼ')
}

fn is_capital(c: char) -> bool {
    c.is_uppercase() && !EMPTY_SIGNS.contains(c)
}

/// The length of the primes and subscripts with which `text` starts.
fn decoration(text: &str) -> usize {
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(|c| is_prime(c) || is_subscript(c));
        let Some(index) = rest.strip_prefix('_') else { return text.len() - rest.len() };
        let mut chars = index.chars();
        rest = match chars.next() {
            Some('{') => index.split_once('}').map_or("", |(_, after)| after),
            _ => chars.as_str(),
        };
    }
}

/// One spelling of `E'`, `E′` and `E’`.
fn plain_primes(name: &str) -> String {
    name.replace('″', "''").replace(is_prime, "'")
}

fn longest_lower_run(word: &str) -> usize {
    word.split(|c: char| !c.is_lowercase()).map(|run| run.chars().count()).max().unwrap_or(0)
}

fn is_spaced(alternative: &[Piece<'_>]) -> bool {
    alternative.iter().skip(1).any(|piece| !piece.is_glued)
}

/// The names that `a-b-c` at the start of `pieces` could hold, and their lengths, shortest first.
fn hyphenated(pieces: &[Piece<'_>]) -> Vec<(String, usize)> {
    let mut names = vec![(plain_primes(pieces[0].text), 1)];
    for [hyphen, word] in pieces[1..pieces.len().min(LONGEST_HYPHENATED)].as_chunks().0 {
        if !(hyphen.is_sign("-") && hyphen.is_glued && word.kind == Kind::Word && word.is_glued) {
            break;
        }
        let (name, length) = &names[names.len() - 1];
        names.push((format!("{name}-{}", plain_primes(word.text)), length + 2));
    }
    names
}

fn head_name(head: &[Piece<'_>]) -> Result<String, Error> {
    let first = &head[0];
    let is_name = first.kind == Kind::Word
        && first.text.starts_with(|c: char| c.is_alphabetic() && !EMPTY_SIGNS.contains(c));
    match hyphenated(head).pop() {
        _ if head.len() == 1 && first.kind == Kind::Bracketed => Ok(tidy_name(first.text)),
        Some((name, length)) if is_name && length == head.len() => Ok(name),
        _ if head.len() == 1 && !first.text.contains(is_capital) => {
            Err(first.error(format!("the terminal `{}` cannot be the head of a rule", first.text)))
        }
        _ => Err(first.error(
            "this head has several symbols, so the rule is not context-free; \
             if it is one name, put it in angle brackets, as in `<Noun phrase>`",
        )),
    }
}

impl Style {
    /// The style of some rules, and the name of each one's head.
    pub(super) fn new(rules: &[Written<'_>], mode: Mode) -> Result<(Style, Vec<String>), Error> {
        let heads =
            rules.iter().map(|rule| head_name(&rule.head)).collect::<Result<Vec<_>, _>>()?;
        let of_kind =
            |kind| rules.iter().zip(&heads).filter(move |(rule, _)| rule.head[0].kind == kind);
        let named = |kind| of_kind(kind).map(|(_, name)| name.clone()).collect::<HashSet<_>>();
        let bare = named(Kind::Word);
        let bracketed = named(Kind::Bracketed);
        let alternatives = || rules.iter().flat_map(|rule| &rule.alternatives);
        let mut style = Style {
            mode,
            longest_head: bare.iter().map(String::len).max().unwrap_or(0),
            has_words: mode == Mode::Words
                || !bracketed.is_empty()
                || bare.iter().any(|name| longest_lower_run(name) > 2)
                || alternatives().any(|pieces| is_spaced(pieces)),
            singles: HashSet::new(),
            has_digit_terminals: false,
            has_numbered_heads: bare.iter().any(|name| name.ends_with(char::is_numeric)),
            bare,
            bracketed,
        };
        let mut set_off = HashSet::new();
        for alternative in alternatives() {
            let is_spaced = is_spaced(alternative);
            for word in alternative.iter().filter(|piece| piece.kind == Kind::Word) {
                if !style.is_head(word.text) {
                    style.note_terminals(word.text);
                } else if is_spaced {
                    set_off.insert(word.text);
                }
            }
        }
        let has_capital_start = heads.first().is_some_and(|name| name.starts_with(is_capital));
        for (rule, name) in of_kind(Kind::Word) {
            let is_surely_a_name = set_off.contains(rule.head[0].text) || *name == heads[0];
            style.check_head(&rule.head[0], name, is_surely_a_name, has_capital_start)?;
        }
        Ok((style, heads))
    }

    fn is_head(&self, word: &str) -> bool {
        self.bare.contains(word) || (!word.is_ascii() && self.bare.contains(&plain_primes(word)))
    }

    fn note_terminals(&mut self, word: &str) {
        for run in word.split(is_capital) {
            let mut chars = run.chars();
            self.singles.extend(chars.next().filter(|_| chars.next().is_none()));
        }
        // Digits after a capital may be part of its name, but no others are.
        let befores = std::iter::once(' ').chain(word.chars());
        self.has_digit_terminals |= befores
            .zip(word.chars())
            .any(|(before, c)| c.is_ascii_digit() && (before == ' ' || before.is_lowercase()));
    }

    /// Refuses `aA -> b` and `AB -> BA`, which look like rules with a context.
    fn check_head(
        &self,
        head: &Piece<'_>,
        name: &str,
        is_surely_a_name: bool,
        has_capital_start: bool,
    ) -> Result<(), Error> {
        let starts_small = name.starts_with(char::is_lowercase);
        if starts_small && has_capital_start && name.chars().count() == 1 {
            let advice = format!("if it is a name, write `<{name}>`");
            return Err(
                head.error(format!("the terminal `{name}` cannot be the head of a rule; {advice}"))
            );
        }
        let could_split = name.chars().filter(|c| c.is_alphabetic()).count() > 1
            && name.chars().all(|c| c.is_alphanumeric() && !is_subscript(c))
            && name.contains(is_capital)
            && longest_lower_run(name) <= 2;
        let is_known = |c: char| match c.is_lowercase() {
            true => !self.has_words || self.singles.contains(&c),
            false => self.bare.contains(&c.to_string()),
        };
        if could_split && (starts_small || (!is_surely_a_name && name.chars().all(is_known))) {
            return Err(head.error(format!(
                "the head `{name}` reads as several symbols, so the rule is not context-free; \
                 if it is one name, write `<{name}>`"
            )));
        }
        Ok(())
    }

    pub(super) fn alternative(
        &self,
        pieces: &[Piece<'_>],
        assembler: &mut Assembler,
    ) -> Result<(), Error> {
        match pieces {
            [only] if only.means_empty() && !self.is_head(only.text) => return Ok(()),
            [only] if only.is_sign("∈∊∅€") => {
                return Err(only.error(format!(
                    "`{0}` may be a slip for the empty word; write `ε`, or \"{0}\" for a terminal",
                    only.text
                )));
            }
            _ => {}
        }
        let mut at = 0;
        let is_spaced = is_spaced(pieces);
        while let Some(piece) = pieces.get(at) {
            let (kind, length) = match piece.kind {
                Kind::Bracketed => (self.bracketed_name(piece)?, 1),
                Kind::Word => {
                    match hyphenated(&pieces[at..])
                        .into_iter()
                        .rfind(|(name, _)| self.is_head(name))
                    {
                        Some((name, length)) => (ExprKind::Rule(name), length),
                        None => {
                            self.word(piece, assembler)?;
                            at += 1;
                            continue;
                        }
                    }
                }
                Kind::Sign if is_spaced && (at == 0 || !piece.is_glued) => {
                    self.operator(&pieces[at..])
                }
                Kind::Ellipsis => {
                    return Err(piece.error(format!(
                        "it is not clear what `{0}` leaves out; \
                         write it as in `0 | ... | 9`, or \"{0}\" for a terminal",
                        piece.text
                    )));
                }
                _ => (literal(piece.text, self.mode), 1),
            };
            assembler.item(kind, &piece.place)?;
            at += length;
        }
        Ok(())
    }

    fn bracketed_name(&self, piece: &Piece<'_>) -> Result<ExprKind, Error> {
        let name = tidy_name(piece.text);
        if self.bare.contains(&name) && !self.bracketed.contains(&name) {
            return Err(piece.error(format!(
                "`<{name}>` may be the rule `{name}`, or that rule between two terminals; \
                 write `{name}`, or `\"<\" {name} \">\"`"
            )));
        }
        Ok(ExprKind::Rule(name))
    }

    /// One terminal for signs such as `:=` that spaces set off, or else for the first sign.
    fn operator(&self, pieces: &[Piece<'_>]) -> (ExprKind, usize) {
        let length = 1 + pieces[1..].iter().take_while(|piece| piece.is_glued).count();
        let is_operator =
            |piece: &Piece<'_>| piece.kind == Kind::Sign && !piece.is_sign("()[]{},;");
        let length = if pieces[..length].iter().all(is_operator) { length } else { 1 };
        let text: String = pieces[..length].iter().map(|piece| piece.text).collect();
        (literal(&text, self.mode), length)
    }

    /// Reads a run of letters and digits that is not a head.
    fn word(&self, piece: &Piece<'_>, assembler: &mut Assembler) -> Result<(), Error> {
        let word = piece.text;
        let empty = word.char_indices().find(|&(_, c)| EMPTY_SIGNS.contains(c));
        let is_greek_word = word.chars().count() > 1 && !word.contains(|c: char| c.is_ascii());
        let empty = empty.filter(|_| !is_greek_word).map(|(at, c)| (at, c.to_string()));
        if let Some((at, sign)) = empty.or((word == "epsilon").then(|| (0, word.to_owned()))) {
            return Err(piece.error_at(
                at,
                format!(
                    "`{sign}` is the empty word only as a whole alternative; \
                 put `|` between alternatives, or write \"{sign}\" for a terminal"
                ),
            ));
        }
        if self.bare.is_empty()
            && !word.chars().any(|c| self.bracketed.contains(&c.to_string()) && is_capital(c))
        {
            return assembler.item(literal(word, self.mode), &piece.place);
        }
        if self.is_one_terminal(word) {
            return assembler.item(literal(word, self.mode), &piece.place);
        }
        let mut at = 0;
        let mut column = 0;
        while at < word.len() {
            let (length, is_name) = self.symbol(piece, at)?;
            let text = &word[at..at + length];
            let kind =
                if is_name { ExprKind::Rule(plain_primes(text)) } else { literal(text, self.mode) };
            assembler.item(kind, &piece.place_after(column))?;
            at += length;
            column += text.chars().count();
        }
        Ok(())
    }

    /// Tells `id` from `ab`, which is the two letters that the grammar uses elsewhere.
    fn is_one_terminal(&self, word: &str) -> bool {
        if word.contains(|c| is_capital(c) || is_prime(c)) {
            return false;
        }
        let is_single = |c| self.singles.contains(&c);
        if self.has_words {
            return self.mode == Mode::Words || !word.chars().all(is_single);
        }
        // Exercises take their letters from the two ends of the alphabet.
        word.contains(|c| matches!(c, 'g'..='v'))
            && word
                .chars()
                .all(|c| c.is_lowercase() && !is_single(c) && !self.is_head(&c.to_string()))
    }

    /// The length of the symbol at a byte of a word, and whether it is a name.
    fn symbol(&self, piece: &Piece<'_>, at: usize) -> Result<(usize, bool), Error> {
        let rest = &piece.text[at..];
        let first = rest.chars().next().unwrap_or_default();
        let mut heads = (1..=rest.len().min(self.longest_head + 4).min(LONGEST_GLUED_NAME))
            .rev()
            .filter_map(|length| rest.get(..length))
            .filter(|name| self.is_head(name) && decoration(&rest[name.len()..]) == 0);
        let head = heads.next();
        if let (Some(long), Some(short)) = (head, heads.next()) {
            let tail = &long[short.len()..];
            if self.has_digit_terminals && tail.chars().all(|c| c.is_ascii_digit()) {
                return Err(piece.error_at(
                    at,
                    format!(
                        "`{long}` may be the rule `{long}`, or `{short}` and then `{tail}`; \
                     set the symbols off with spaces"
                    ),
                ));
            }
        }
        if head.is_none() && !is_capital(first) {
            if is_prime(first) {
                let advice = "put a space before a quote, and quotes round a terminal `'`";
                return Err(piece.error_at(at, format!("this `{first}` follows no name; {advice}")));
            }
            return Ok((first.len_utf8(), false));
        }
        let mut length = head.map_or(first.len_utf8(), str::len);
        if self.has_numbered_heads && !self.has_digit_terminals {
            length =
                rest.len() - rest[length..].trim_start_matches(|c: char| c.is_ascii_digit()).len();
        }
        length += decoration(&rest[length..]);
        self.refuse_unknown_word(piece, at, length)?;
        Ok((length, true))
    }

    /// A capital is a name even with no rule, but `Verb` or `NUM` with none could be anything.
    fn refuse_unknown_word(
        &self,
        piece: &Piece<'_>,
        at: usize,
        length: usize,
    ) -> Result<(), Error> {
        let word = piece.text;
        let name = &piece.text[at..at + length];
        let after = word[at + length..].chars().take(LONGEST_GLUED_NAME);
        let mut letters = after.take_while(|c| c.is_lowercase());
        let spells_word = letters.clone().any(|c| !self.singles.contains(&c));
        let is_long = letters.nth(2).is_some();
        let is_in_capitals =
            word.chars().take(LONGEST_GLUED_NAME).all(|c| is_capital(c) || c == '_');
        let is_in_doubt = match (self.is_head(name), self.has_words) {
            _ if self.bracketed.contains(name) && !self.is_head(name) => {
                let message = format!(
                    "`{name}` has no brackets here; write `<{name}>`, or \"{name}\" for a terminal"
                );
                return Err(piece.error_at(at, message));
            }
            (true, has_words) => has_words && spells_word && is_long,
            (false, false) => spells_word && is_long,
            (false, true) => spells_word || (name != word && is_in_capitals),
        };
        if is_in_doubt {
            return Err(piece.error(format!(
                "no rule defines `{word}`; give it one, write \"{word}\" for a terminal, \
                 or put spaces between its symbols"
            )));
        }
        Ok(())
    }
}
