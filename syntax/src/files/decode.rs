//! From a file as people save it to text with plain line ends.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use crate::diagnostic::{Error, Place, Position};

/// The size of the largest file that is read.
pub const MAX_FILE_MIB: usize = 8;

const NO_BREAK_SPACE: u8 = 0xA0;

/// What Windows-1252 has at 0x80 to 0x9F. Elsewhere it agrees with Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";

/// Reads a file, but no further than the limit: it may be endless.
pub(super) fn read(path: &Path, shown: &str) -> Result<Vec<u8>, Error> {
    let limit = MAX_FILE_MIB << 20;
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(limit as u64 + 1).read_to_end(&mut bytes))
        .map_err(|cause| Error::new(format!("cannot read `{shown}`: {cause}")))?;
    if bytes.len() > limit {
        return Err(Error::new(format!(
            "`{shown}` is larger than the limit of {MAX_FILE_MIB} MiB"
        )));
    }
    Ok(bytes)
}

pub(super) fn decode(bytes: &[u8], shown: &str) -> Result<String, Error> {
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ if !bytes.contains(&0) => Some(eight_bit(bytes)),
        // Every notation is largely ASCII, whose zero bytes give away the byte order.
        _ if is_often_zero(&bytes[1..]) => utf16(bytes, u16::from_le_bytes),
        _ if is_often_zero(bytes) => utf16(bytes, u16::from_be_bytes),
        _ => None,
    };
    match text {
        Some(text) if !text.contains('\0') => Ok(normalize(&text)),
        _ => Err(Error::new(format!("`{shown}` is not text, or is damaged; save it as UTF-8"))),
    }
}

/// Where an eight-bit file seems to be in an encoding that we do not read, and what to say of it.
///
/// In western text the bytes past ASCII stand alone, or amid letters of ASCII. In GBK, Shift JIS,
/// EUC-KR and the Cyrillic and Greek code pages they come in runs.
pub(super) fn doubt(bytes: &[u8], shown: &Arc<str>) -> Option<(Place, &'static str)> {
    let first = std::str::from_utf8(bytes).err()?.valid_up_to();
    let runs = || {
        bytes[first..]
            .split(|&byte| byte.is_ascii() || byte == NO_BREAK_SPACE)
            .filter(|run| std::str::from_utf8(run).is_err())
    };
    let is_wide =
        bytes.contains(&0) || bytes.starts_with(&[0xFF, 0xFE]) || bytes.starts_with(&[0xFE, 0xFF]);
    if is_wide || 2 * runs().filter(|run| run.len() > 1).count() <= runs().count() {
        return None;
    }
    let mut position = Position::START;
    position.pass(&bytes[..first]);
    let message = "the file is not UTF-8, and is read as Windows-1252; if it is in another encoding, such as GBK, save it as UTF-8";
    Some((position.in_file(Some(shown.clone())), message))
}

/// Drops the marks at either end of a text, and makes each line end a line feed.
pub(super) fn normalize(text: &str) -> String {
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    if !text.contains('\r') {
        return text.to_owned();
    }
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

fn is_often_zero(bytes: &[u8]) -> bool {
    bytes.iter().step_by(2).filter(|&&byte| byte == 0).count() > bytes.len() / 8
}

/// UTF-8, with Windows-1252 for each byte that is not: one file may have met both editors.
fn eight_bit(bytes: &[u8]) -> String {
    if let Ok(text) = std::str::from_utf8(bytes) {
        return text.to_owned();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for &byte in chunk.invalid() {
            text.push(WINDOWS_1252.chars().nth(usize::from(byte) - 0x80).unwrap_or(byte.into()));
        }
    }
    text
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(units.iter().map(|&bytes| unit(bytes))).map(Result::ok).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect()
}
