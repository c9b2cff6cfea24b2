//! Cuts textbook notation into pieces, before it is known which of them are names.

use crate::diagnostic::{Error, Place};
use crate::files::assembler::{MAX_SYMBOLS, too_many_symbols};
use crate::files::cursor::{Cursor, closing_quote, is_blank, is_space};
use crate::lints::Remarks;

/// Longest first. The two private characters are what a slide's Symbol and Wingdings arrows paste as.
pub(super) const ARROWS: &[&str] = &[
    "::=",
    "-->",
    "->",
    "→",
    "⟶",
    "–>",
    "—>",
    "−>",
    "➔",
    "➝",
    "➞",
    "=>",
    "⇒",
    "⟹",
    "⩴",
    "\u{F0AE}",
    "\u{F0E0}",
    "\\rightarrow",
    "\\to",
];

/// Signs for the empty word wherever they stand.
pub(super) const EMPTY_SIGNS: &str = "εϵɛ𝜀𝜖λ𝜆Λ";

/// Words for it, when they are a whole alternative.
const EMPTY_WORDS: &[&str] = &["epsilon", "varepsilon", "eps", "lambda", "empty", "^"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// Letters and digits, with their primes and subscripts.
    Word,
    /// What stands in quotes.
    Quoted,
    /// What stands in angle brackets.
    Bracketed,
    /// Any other character.
    Sign,
    Bar,
    Arrow,
    Ellipsis,
}

#[derive(Clone)]
pub(super) struct Piece<'t> {
    pub(super) kind: Kind,
    pub(super) text: &'t str,
    pub(super) place: Place,
    /// Whether no white space comes before it.
    pub(super) is_glued: bool,
}

impl Piece<'_> {
    pub(super) fn is_sign(&self, signs: &str) -> bool {
        self.kind == Kind::Sign && signs.contains(self.text)
    }

    /// Whether it is the empty word, if it stands alone.
    pub(super) fn means_empty(&self) -> bool {
        let is_sign = self.text.chars().count() == 1 && EMPTY_SIGNS.contains(self.text);
        matches!(self.kind, Kind::Word | Kind::Sign)
            && (is_sign || EMPTY_WORDS.iter().any(|word| word.eq_ignore_ascii_case(self.text)))
    }

    pub(super) fn error(&self, message: impl Into<String>) -> Error {
        Error::at(&self.place, message)
    }

    /// An error at a byte of a word.
    pub(super) fn error_at(&self, offset: usize, message: impl Into<String>) -> Error {
        Error::at(&self.place_after(self.text[..offset].chars().count()), message)
    }

    pub(super) fn place_after(&self, characters: usize) -> Place {
        let mut place = self.place.clone();
        if let Place::Text { column, .. } = &mut place {
            *column += characters;
        }
        place
    }
}

pub(super) fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '′' | '″' | '’' | '´')
}

/// The pieces of each line that has any.
pub(super) fn lines<'t>(
    mut cursor: Cursor<'t>,
    remarks: &mut Remarks,
) -> Result<Vec<Vec<Piece<'t>>>, Error> {
    let mut lines = Vec::new();
    let mut count = 0;
    loop {
        cursor.take_while(is_space);
        if cursor.peek().is_none() {
            return Ok(lines);
        }
        let mut line = Vec::new();
        let mut is_glued = false;
        while cursor.peek().is_some_and(|c| c != '\n') {
            let rest = cursor.rest();
            if (rest.starts_with("//") && !is_glued) || (rest.starts_with('#') && line.is_empty()) {
                cursor.take_line();
                break;
            }
            let place = cursor.place();
            if !is_glued && looks_like_comment(&cursor) {
                remarks.doubt(
                    &place,
                    "the rest of this line is read as symbols; begin a comment with `//`",
                );
            }
            count += 1;
            if count > MAX_SYMBOLS {
                return Err(too_many_symbols(&place));
            }
            let (kind, text) = piece(&mut cursor, is_glued)?;
            line.push(Piece { kind, text, place, is_glued });
            is_glued = cursor.take_while(is_blank).is_empty();
        }
        if !line.is_empty() {
            lines.push(line);
        }
    }
}

/// Whether the sign of some other notation's comment stands here, with a word of prose after it.
fn looks_like_comment(cursor: &Cursor<'_>) -> bool {
    let mut ahead = cursor.clone();
    let is_prose =
        |word: &str| word.len() > 3 && word.chars().skip(1).take(3).all(char::is_lowercase);
    ahead.eat_any(&["#", "% ", "-- ", "/*", "(*"]).is_some()
        && !ahead.start_of_line().contains('|')
        && ahead.start_of_line().split_whitespace().any(is_prose)
}

fn piece<'t>(cursor: &mut Cursor<'t>, is_glued: bool) -> Result<(Kind, &'t str), Error> {
    let rest = cursor.rest();
    let start = cursor.clone();
    if let Some(arrow) = cursor.eat_any(ARROWS) {
        return Ok((Kind::Arrow, arrow));
    } else if let Some(dots) = cursor.eat_any(&["...", "…", "⋯", ". . ."]) {
        return Ok((Kind::Ellipsis, dots));
    } else if let Some(word) = cursor.eat_any(&["\\epsilon", "\\varepsilon", "\\lambda"]) {
        return Ok((Kind::Word, &word[1..]));
    } else if !is_glued && rest.strip_prefix("||").is_some_and(|after| after.starts_with(is_blank))
    {
        return Ok((Kind::Quoted, cursor.advance(2)));
    } else if let Some(bar) = cursor.eat_any(&["|", "∣", "│", "｜", "\\mid"]) {
        return Ok((Kind::Bar, bar));
    } else if let Some(name) = cursor.bracketed_name() {
        return Ok((Kind::Bracketed, name));
    }
    let first = cursor.peek().unwrap_or_default();
    if first.is_alphanumeric() {
        loop {
            cursor.take_while(|c| c.is_alphanumeric() || c == '_' || is_prime(c));
            let word = &rest[..rest.len() - cursor.rest().len()];
            if !(word.ends_with('_') && cursor.peek() == Some('{')) {
                return Ok((Kind::Word, word));
            }
            cursor.enclosed('}')?;
        }
    }
    let Some(close) = closing_quote(first) else { return Ok((Kind::Sign, cursor.bump())) };
    match cursor.enclosed(close) {
        Ok(text) if text.starts_with(is_space) && text.ends_with(is_space) && text.trim() != "" => {
            Err(start.error(format!(
                "these quotes may be terminals, or may enclose one; \
                 put each in quotes of the other kind, or take the spaces out of `{text}`"
            )))
        }
        Ok(text) => Ok((Kind::Quoted, text)),
        Err(_) if first == close && !start.rest()[1..].starts_with(char::is_alphanumeric) => {
            *cursor = start;
            Ok((Kind::Sign, cursor.bump()))
        }
        Err(unclosed) => Err(unclosed),
    }
}
