//! Why an input is no word.

use annotate_snippets::Level;
use kasami_runtime::Error as InputError;

use super::snippet::{Excerpt, Spot, render, renderer, show};

pub const UTF8_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// Whether some bytes begin with the byte-order mark of UTF-8 or UTF-16.
pub fn is_marked(bytes: &[u8]) -> bool {
    [UTF8_MARK, b"\xFF\xFE", b"\xFE\xFF"].iter().any(|mark| bytes.starts_with(mark))
}

/// Some bytes of an input.
pub struct Seen<'a> {
    pub name: &'a str,
    pub bytes: &'a [u8],
    /// The bytes of the input before them.
    pub offset: usize,
    /// The lines of the file before the input.
    pub lines_before: usize,
    /// Whether the input ends with them.
    pub is_last: bool,
}

impl<'a> Seen<'a> {
    pub fn whole(name: &'a str, bytes: &'a [u8]) -> Self {
        Seen { name, bytes, offset: 0, lines_before: 0, is_last: true }
    }
}

fn help(error: &InputError, seen: &Seen<'_>, advice: &str) -> Option<String> {
    if let Some(repair) = error.repair() {
        return Some(repair.to_string());
    }
    let rest = seen.bytes.get(error.offset().checked_sub(seen.offset)?..)?;
    let could_end = seen.is_last && error.expected().can_end();
    match rest {
        b"\n" | b"\r\n" if could_end => {
            Some(format!("it is a word without its last line break; {advice}"))
        }
        _ if error.offset() > 0 => None,
        _ if is_marked(rest) => {
            Some("it begins with a byte-order mark; save it as UTF-8 without one".to_owned())
        }
        _ if rest == "ε".as_bytes() => {
            Some("the empty word is an input with nothing in it, as in `--word ''`".to_owned())
        }
        _ => None,
    }
}

/// Shows why an input is no word. `advice` is for one whose only fault is its last line break.
pub fn rejection(error: &InputError, seen: &Seen<'_>, advice: &str) {
    let span = error.span();
    let start = span.start.checked_sub(seen.offset);
    // Under `--lines` the library sees each line as a first.
    let message = error
        .message()
        .to_string()
        .replace("at line 1, column", &format!("at line {}, column", seen.lines_before + 1));
    let spot = Spot {
        path: seen.name.to_owned(),
        line: seen.lines_before + error.line(),
        column: error.column(),
        excerpt: start.and_then(|start| Excerpt::around(seen.bytes, start..start + span.len())),
    };
    let help = help(error, seen, advice);
    show(&render(&renderer(), Level::ERROR, &message, Some(spot), help.as_deref()));
}
