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
#[inline]
pub(crate) const fn first_char(bytes: &[u8]) -> Option<char> {
    let [lead, ..] = *bytes else { return None };
    let Some((sequence, _)) = bytes.split_at_checked(sequence_len(lead)) else { return None };
    if core::str::from_utf8(sequence).is_err() {
        return None;
    }
    let mut value =
        if lead.is_ascii() { lead as u32 } else { lead as u32 & 0x7F >> sequence.len() };
    let mut at = 1;
    while at < sequence.len() {
        value = value << 6 | sequence[at] as u32 & 0x3F;
        at += 1;
    }
    char::from_u32(value)
}

/// Whether more bytes could make these one character.
pub(crate) fn is_cut_character(bytes: &[u8]) -> bool {
    bytes.first().is_some_and(|&lead| bytes.len() < sequence_len(lead))
        && core::str::from_utf8(bytes).is_err_and(|error| error.error_len().is_none())
}
