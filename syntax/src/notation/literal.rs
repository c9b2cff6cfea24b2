//! The values of Rust's literals.

use std::str::Chars;

#[derive(Clone, Debug)]
pub(super) enum Literal {
    Text(String),
    Char(char),
    Bytes(Vec<u8>),
    Byte(u8),
    /// Too large a number is `u64::MAX`, which every use refuses.
    Number(u64),
}

/// The value of a string literal.
pub fn unquote(source: &str) -> Option<String> {
    if let Ok(Literal::Text(text)) = read(source) { Some(text) } else { None }
}

/// Reads a literal as written, or says what is wrong with it.
pub(super) fn read(source: &str) -> Result<Literal, String> {
    if source.starts_with(|first: char| first.is_ascii_digit()) {
        return number(source);
    }
    let (Some(open), Some(close)) = (source.find(['"', '\'']), source.rfind(['"', '\''])) else {
        return Err(format!("`{source}` is not a literal of this notation"));
    };
    let prefix = &source[..open];
    let suffix = source[close + 1..].trim_start_matches('#');
    if !suffix.is_empty() {
        let literal = &source[..source.len() - suffix.len()];
        return Err(format!(
            "`{suffix}` touches the literal before it, so Rust reads it as a suffix; \
             put a space between them: `{literal} {suffix}`"
        ));
    } else if prefix.starts_with('c') {
        return Err("a C string is not a literal of this notation; remove the `c`".to_owned());
    }
    let content = source.get(open + 1..close).unwrap_or("");
    let is_bytes = prefix.starts_with('b');
    if is_bytes && !content.is_ascii() {
        return Err("a byte literal holds only ASCII; write other bytes as `\\xFF`".to_owned());
    }
    let text = if prefix.contains('r') { content.to_owned() } else { unescape(content, is_bytes)? };
    let mut characters = text.chars();
    if source[open..].starts_with('"') {
        let bytes = is_bytes.then(|| characters.map(|unit| unit as u8).collect());
        return Ok(bytes.map_or(Literal::Text(text), Literal::Bytes));
    }
    match (characters.next(), characters.next()) {
        (Some(only), None) if is_bytes => Ok(Literal::Byte(only as u8)),
        (Some(only), None) => Ok(Literal::Char(only)),
        _ => Err(format!("single quotes hold one character; write `{prefix}\"{content}\"`")),
    }
}

fn number(source: &str) -> Result<Literal, String> {
    let (radix, digits) = match source.get(..2) {
        Some("0x") => (16, &source[2..]),
        Some("0o") => (8, &source[2..]),
        Some("0b") => (2, &source[2..]),
        _ => (10, source),
    };
    let digits = digits.strip_suffix("u8").unwrap_or(digits).replace('_', "");
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err(format!(
            "`{source}` is not a whole number; as a terminal it is written `\"{source}\"`"
        ));
    }
    Ok(Literal::Number(u64::from_str_radix(&digits, radix).unwrap_or(u64::MAX)))
}

/// In a byte literal, each character of the result stands for one byte.
fn unescape(content: &str, is_bytes: bool) -> Result<String, String> {
    let mut text = String::new();
    let mut rest = content.chars();
    while let Some(character) = rest.next() {
        if character != '\\' {
            text.push(character);
        } else if rest.as_str().starts_with('\n') {
            rest = rest.as_str().trim_start_matches([' ', '\t', '\n', '\r']).chars();
        } else {
            text.push(escape(&mut rest, is_bytes)?);
        }
    }
    Ok(text)
}

fn escape(rest: &mut Chars<'_>, is_bytes: bool) -> Result<char, String> {
    let hex = |digits: &str| {
        let is_hex = digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        u32::from_str_radix(digits, 16).ok().filter(|_| is_hex).and_then(char::from_u32)
    };
    match rest.next().unwrap_or(' ') {
        'n' => Ok('\n'),
        'r' => Ok('\r'),
        't' => Ok('\t'),
        '0' => Ok('\0'),
        same @ ('\\' | '\'' | '"') => Ok(same),
        'x' => match rest.as_str().get(..2).and_then(hex) {
            Some(value) if is_bytes || value.is_ascii() => {
                rest.nth(1);
                Ok(value)
            }
            Some(_) => Err("`\\x` goes up to `\\x7F` in text; write `\\u{…}`".to_owned()),
            None => Err("`\\x` takes two hexadecimal digits, as in `\\x1B`".to_owned()),
        },
        'u' if !is_bytes => {
            let parts = rest.as_str().strip_prefix('{').and_then(|inside| inside.split_once('}'));
            let (value, after) = parts
                .and_then(|(digits, after)| Some((hex(&digits.replace('_', ""))?, after)))
                .ok_or("`\\u` takes the code of a character in braces, as in `\\u{20AC}`")?;
            *rest = after.chars();
            Ok(value)
        }
        other => Err(format!("unknown escape `\\{other}`; a backslash is written `\\\\`")),
    }
}
