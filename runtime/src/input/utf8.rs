//! The little that engines need to know of UTF-8.

/// The length of the sequence that a byte begins, and 1 if it begins none.
#[inline]
pub(crate) const fn sequence_len(lead: u8) -> usize {
    match lead {
        0xC2..=0xDF => 2,
        0xE0..=0xEF => 3,
        0xF0..=0xF4 => 4,
        _ => 1,
    }
}

#[inline]
pub(crate) const fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The character that `bytes` begins with, if that is UTF-8.
pub(crate) fn first_char(bytes: &[u8]) -> Option<char> {
    core::str::from_utf8(bytes.get(..sequence_len(*bytes.first()?))?).ok()?.chars().next()
}

/// Whether more bytes could make these one character.
pub(crate) fn is_cut_character(bytes: &[u8]) -> bool {
    bytes.first().is_some_and(|&lead| bytes.len() < sequence_len(lead))
        && core::str::from_utf8(bytes).is_err_and(|error| error.error_len().is_none())
}
