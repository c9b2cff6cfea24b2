//! The tokens of a yacc file, with its comments left out.

use crate::diagnostic::Error;
use crate::files::cursor::{Cursor, is_space};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token<'t> {
    Name(&'t str),
    /// In single quotes.
    Char(&'t str),
    /// In double quotes.
    Text(&'t str),
    /// Without its `%`.
    Directive(&'t str),
    /// Code in braces.
    Code,
    /// `%%`.
    Section,
    Sign(char),
    End,
}

pub(super) fn is_head(cursor: &Cursor<'_>) -> bool {
    let mut ahead = cursor.clone();
    matches!(next(&mut ahead), Ok((Token::Name(_), _)))
        && matches!(next(&mut ahead), Ok((Token::Sign(':'), _)))
}

/// The next token and where it starts, past comments, type tags and named references.
pub(super) fn next<'t>(cursor: &mut Cursor<'t>) -> Result<(Token<'t>, Cursor<'t>), Error> {
    let is_name_char = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.' | '-');
    loop {
        cursor.take_while(is_space);
        if eat_comment(cursor)? || eat_prologue(cursor)? {
            continue;
        }
        let at = cursor.clone();
        let token = match cursor.peek() {
            None => Token::End,
            Some('{') => {
                skip_code(cursor)?;
                Token::Code
            }
            Some('<') => {
                skip_tag(cursor)?;
                continue;
            }
            Some('#') if cursor.eat("#line") => {
                cursor.take_line();
                continue;
            }
            Some('[') => {
                cursor.enclosed(']')?;
                continue;
            }
            Some(quote @ ('\'' | '"')) => match quoted(cursor, quote) {
                Some(text) if quote == '"' => Token::Text(text),
                Some(text) => Token::Char(text),
                None => return Err(at.error(format!("this `{quote}` is not closed on its line"))),
            },
            Some('%') if cursor.eat("%%") => Token::Section,
            Some('%') => {
                cursor.bump();
                Token::Directive(cursor.take_while(|c| is_name_char(c) || c == '?'))
            }
            Some(c) if is_name_char(c) => Token::Name(cursor.take_while(is_name_char)),
            Some(sign) => {
                cursor.bump();
                Token::Sign(sign)
            }
        };
        return Ok((token, at));
    }
}

fn eat_comment(cursor: &mut Cursor<'_>) -> Result<bool, Error> {
    if cursor.eat("//") {
        cursor.take_line();
        return Ok(true);
    }
    cursor.eat_block("/*", "*/")
}

/// A string with C's escapes, which are left as they are. Without an end, it takes the line.
fn quoted<'t>(cursor: &mut Cursor<'t>, quote: char) -> Option<&'t str> {
    cursor.bump();
    let inside = cursor.rest();
    loop {
        cursor.take_while(|c| c != quote && c != '\\' && c != '\n');
        let length = inside.len() - cursor.rest().len();
        match cursor.bump() {
            "\\" => drop(cursor.bump()),
            "" | "\n" => return None,
            _ => return Some(&inside[..length]),
        }
    }
}

/// Passes a string, a character or a comment of C, if one stands here.
fn eat_quoted_code(cursor: &mut Cursor<'_>) -> Result<bool, Error> {
    // A `'` that is not closed at once is a lifetime, a prime or a separator of digits.
    let is_char = |rest: &str| rest.starts_with("'\\") || rest.chars().nth(2) == Some('\'');
    match cursor.peek() {
        Some('"') => drop(quoted(cursor, '"')),
        Some('\'') if is_char(cursor.rest()) => drop(quoted(cursor, '\'')),
        _ => return eat_comment(cursor),
    }
    Ok(true)
}

fn eat_prologue(cursor: &mut Cursor<'_>) -> Result<bool, Error> {
    let start = cursor.clone();
    if !cursor.eat("%{") {
        return Ok(false);
    }
    while !cursor.eat("%}") {
        if !eat_quoted_code(cursor)? && cursor.bump().is_empty() {
            return Err(start.error("this `%{` has no closing `%}`"));
        }
    }
    Ok(true)
}

fn skip_code(cursor: &mut Cursor<'_>) -> Result<(), Error> {
    let start = cursor.clone();
    let mut depth = 0usize;
    loop {
        cursor.take_while(|c| !matches!(c, '{' | '}' | '"' | '\'' | '/'));
        if eat_quoted_code(cursor)? {
            continue;
        }
        match cursor.bump() {
            "" => return Err(start.error("this `{` has no closing `}`")),
            "{" => depth += 1,
            "}" if depth == 1 => return Ok(()),
            "}" => depth -= 1,
            _ => {}
        }
    }
}

/// Passes a type such as `<std::vector<int>>`.
fn skip_tag(cursor: &mut Cursor<'_>) -> Result<(), Error> {
    let start = cursor.clone();
    let mut depth = 0usize;
    loop {
        cursor.eat("->");
        match cursor.bump() {
            "" | "\n" => return Err(start.error("this `<` has no closing `>` on its line")),
            "<" => depth += 1,
            ">" if depth == 1 => return Ok(()),
            ">" => depth -= 1,
            _ => {}
        }
    }
}
