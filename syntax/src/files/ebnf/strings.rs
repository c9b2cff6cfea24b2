//! Terminals in quotes. A file shows by its own strings whether a backslash escapes.

use super::survey::{LONGEST_SET, is_surely_a_set};
use crate::diagnostic::Error;
use crate::files::cursor::{Cursor, closing_quote, is_space};
use crate::files::escapes::unescape;

/// What a backslash in a string is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Escapes {
    /// Itself, as `'\'` shows.
    None,
    /// Itself, as in every standard, though nothing in the file shows it.
    Unproven,
    /// The start of an escape, as in C.
    Backslash,
    /// The same, but for strings in back quotes.
    Go,
}

impl Escapes {
    /// `has_bare_names` says that no terminal stands outside quotes.
    pub(super) fn of(text: &str, has_bare_names: bool) -> Escapes {
        let plain = Escapes::None.faults(text, has_bare_names);
        let candidate = if has_bare_names { Escapes::Go } else { Escapes::Backslash };
        match candidate.faults(text, has_bare_names) {
            escaped if escaped < plain => candidate,
            escaped if escaped > plain => Escapes::None,
            _ => Escapes::Unproven,
        }
    }

    /// The quotes and backslashes that this way of reading leaves outside strings and sets.
    fn faults(self, text: &str, has_bare_names: bool) -> usize {
        let mut cursor = Cursor::new(text, None);
        let mut faults = 0;
        while let Some(next) = cursor.peek() {
            let is_set = |inside: &&str| {
                is_surely_a_set(inside)
                    || !inside.contains(is_space) && !inside.starts_with(['"', '\'', '`'])
            };
            if let Some(set) = cursor.between(b'[', b']', LONGEST_SET).filter(is_set) {
                cursor.advance(set.len() + 2);
            } else if !self.pass_string(&mut cursor) {
                faults +=
                    usize::from(matches!(next, '\\' | '"' | '\'') || next == '`' && has_bare_names);
                cursor.bump();
            }
        }
        faults
    }

    /// Passes the string that starts here, if one does. On a long line one that is not closed takes
    /// the rest, or each later quote would look that far again.
    pub(super) fn pass_string(self, cursor: &mut Cursor<'_>) -> bool {
        match self.string(cursor) {
            Some(Err(_)) if cursor.is_on_long_line() => !cursor.take_line().is_empty(),
            string => matches!(string, Some(Ok(_))),
        }
    }

    /// Reads the string that starts here, if one does. After an error the cursor has not moved.
    pub(super) fn string(self, cursor: &mut Cursor<'_>) -> Option<Result<String, Error>> {
        let open = cursor.peek()?;
        let is_raw = open == '`' && self == Escapes::Go;
        let close = if is_raw { open } else { closing_quote(open)? };
        let has_escapes = matches!(self, Escapes::Backslash | Escapes::Go) && !is_raw;
        let inside = &cursor.rest()[open.len_utf8()..];
        // Wirth doubles a quote within a string. Oberon's report writes one as three.
        let doubles = inside.starts_with([close]) && inside[close.len_utf8()..].starts_with(close);
        if doubles
            && inside[2 * close.len_utf8()..]
                .chars()
                .next()
                .is_none_or(|after| is_space(after) || ")]}|.;,".contains(after))
        {
            cursor.advance(open.len_utf8() + 2 * close.len_utf8());
            return Some(Ok(close.to_string()));
        }
        let mut text = String::new();
        let mut rest = inside;
        while let Some(next) = rest.chars().next().filter(|&next| next != '\n') {
            rest = &rest[next.len_utf8()..];
            if next == '\\' && has_escapes {
                let (meant, after) = unescape(rest).unwrap_or((next, rest));
                text.push(meant);
                rest = after;
            } else if next != close {
                text.push(next);
            } else if let Some(after) = rest.strip_prefix(close).filter(|_| doubles) {
                text.push(close);
                rest = after;
            } else {
                cursor.advance(cursor.rest().len() - rest.len());
                return Some(Ok(text));
            }
        }
        Some(Err(cursor.error(format!("this `{open}` has no closing `{close}` on its line"))))
    }

    /// Whether a text that was read with no escapes has what looks like one.
    pub(super) fn casts_doubt_on(self, text: &str) -> bool {
        let is_escape = |after: &str| {
            after.starts_with(['n', 't', 'r', '\\', 'd', 's', 'w'])
                && !after[1..].starts_with(char::is_alphabetic)
                || after.starts_with(['x', 'u']) && unescape(after).is_some()
        };
        self == Escapes::Unproven
            && text.match_indices('\\').any(|(at, _)| is_escape(&text[at + 1..]))
    }
}
