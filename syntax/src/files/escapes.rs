//! The escapes of C, which yacc, Go and many a BNF have taken over.

/// The character that the text after a backslash stands for, and the text after that.
pub(super) fn unescape(text: &str) -> Option<(char, &str)> {
    let mut rest = text.chars();
    let simple = match rest.next()? {
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0C',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0B',
        sign @ ('\\' | '\'' | '"' | '?') => sign,
        '0'..='7' => return number(text, 8, 3),
        'x' => return number(rest.as_str(), 16, 2),
        'u' => return number(rest.as_str(), 16, 4),
        'U' => return number(rest.as_str(), 16, 8),
        _ => return None,
    };
    Some((simple, rest.as_str()))
}

fn number(text: &str, radix: u32, most_digits: usize) -> Option<(char, &str)> {
    let (digits, rest) =
        text.split_at(text.chars().take(most_digits).take_while(|c| c.is_digit(radix)).count());
    Some((char::from_u32(u32::from_str_radix(digits, radix).ok()?)?, rest))
}
