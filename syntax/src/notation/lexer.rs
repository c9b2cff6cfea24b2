//! Splits text into tokens as rustc would, so that a text and a macro's input read alike.

use std::sync::Arc;

use super::token::{Bracket, TokenKind, Tokens};
use crate::diagnostic::{Error, Place, Position};

pub(super) fn lex(text: &str, file: Option<Arc<str>>) -> Result<Tokens, Error> {
    let mut rest = text.strip_prefix('\u{FEFF}').unwrap_or(text);
    let mut tokens = Tokens::default();
    let mut position = Position::START;
    loop {
        let place = position.in_file(file.clone());
        let (kind, length) = next(rest).map_err(|message| Error::at(&place, message))?;
        if let Some(kind) = kind {
            check_brackets(&tokens, &kind, &place)?;
            tokens.push(kind, place);
        }
        if rest.is_empty() {
            return Ok(tokens);
        }
        position.pass(&rest.as_bytes()[..length]);
        rest = &rest[length..];
    }
}

fn check_brackets(tokens: &Tokens, kind: &TokenKind, place: &Place) -> Result<(), Error> {
    match (tokens.unclosed(), kind) {
        (Some(open), TokenKind::Close(bracket)) if open.kind == TokenKind::Open(*bracket) => Ok(()),
        (Some(open), TokenKind::Close(_) | TokenKind::End) => {
            Err(Error::at(&open.place, format!("this `{}` is never closed", open.kind)))
        }
        (None, TokenKind::Close(_)) => Err(Error::at(
            place,
            format!("this `{kind}` closes nothing; as a terminal it is written `\"{kind}\"`"),
        )),
        _ => Ok(()),
    }
}

/// The token that starts `text`, if that is not space or a comment, and its length in bytes.
fn next(text: &str) -> Result<(Option<TokenKind>, usize), &'static str> {
    let Some(first) = text.chars().next() else { return Ok((Some(TokenKind::End), 0)) };
    if first.is_whitespace() {
        return Ok((None, text.len() - text.trim_start().len()));
    } else if text.starts_with("//") {
        return Ok((None, text.find(['\n', '\r']).unwrap_or(text.len())));
    } else if text.starts_with("/*") {
        return Ok((None, block_comment(text).ok_or("this comment is never closed; add `*/`")?));
    }
    let quoted = if first.is_ascii_digit() { Some(0) } else { quoted(text)? };
    if let Some(end) = quoted {
        let end = end + word(&text[end..]);
        return Ok((Some(TokenKind::Literal(text[..end].replace("\r\n", "\n"))), end));
    }
    if first.is_alphabetic() || first == '_' {
        let prefix = if text.strip_prefix("r#").is_some_and(|rest| word(rest) > 0) { 2 } else { 0 };
        let end = prefix + word(&text[prefix..]);
        return Ok((Some(TokenKind::Word(text[..end].to_owned())), end));
    }
    let kind = match first {
        '(' => TokenKind::Open(Bracket::Round),
        '[' => TokenKind::Open(Bracket::Square),
        '{' => TokenKind::Open(Bracket::Curly),
        ')' => TokenKind::Close(Bracket::Round),
        ']' => TokenKind::Close(Bracket::Square),
        '}' => TokenKind::Close(Bracket::Curly),
        _ => TokenKind::Punct(first),
    };
    Ok((Some(kind), first.len_utf8()))
}

fn word(text: &str) -> usize {
    let is_part =
        |next: char| next.is_alphanumeric() || matches!(next, '_' | '\u{300}'..='\u{36F}');
    text.find(|next| !is_part(next)).unwrap_or(text.len())
}

fn block_comment(text: &str) -> Option<usize> {
    let mut depth = 1usize;
    let mut at = 2;
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => depth += 1,
            b"*/" => depth -= 1,
            _ => {
                at += 1;
                continue;
            }
        }
        at += 2;
    }
    Some(at)
}

/// The length of the string or character literal that starts `text`, if one does.
fn quoted(text: &str) -> Result<Option<usize>, &'static str> {
    const UNCLOSED: &str = "this string is never closed; add `\"`";
    let body = text.strip_prefix(['b', 'c']).unwrap_or(text);
    let length = if let Some(raw) = body.strip_prefix('r') {
        let hashes = raw.len() - raw.trim_start_matches('#').len();
        let Some(content) = raw[hashes..].strip_prefix('"') else { return Ok(None) };
        let end = content.find(&format!("\"{}", &raw[..hashes])).ok_or(UNCLOSED)?;
        Some(end + 2 * hashes + 3)
    } else if body.starts_with('"') {
        Some(closing_quote(body, b'"').ok_or(UNCLOSED)?)
    } else if body.starts_with('\'') && !text.starts_with('c') {
        character(body)
    } else {
        None
    };
    Ok(length.map(|length| text.len() - body.len() + length))
}

/// A quote that starts no character literal is punctuation, as in the lifetime `'_`.
fn character(text: &str) -> Option<usize> {
    let first = text[1..].chars().next()?;
    if first == '\\' {
        return closing_quote(text, b'\'').filter(|&end| !text[..end].contains('\n'));
    }
    let lengths = [first.len_utf8(), word(&text[1..])];
    lengths.into_iter().find(|len| text[1 + len..].starts_with('\'')).map(|len| len + 2)
}

fn closing_quote(text: &str, quote: u8) -> Option<usize> {
    let mut at = 1;
    loop {
        match *text.as_bytes().get(at)? {
            b'\\' => at += 2,
            byte if byte == quote => return Some(at + 1),
            _ => at += 1,
        }
    }
}
