//! The terminals that every notation has in some spelling.

use crate::diagnostic::{Error, Place};
use crate::model::{ExprKind, Mode};

/// A literal, or the empty word.
pub(in crate::files) fn literal(text: &str, mode: Mode) -> ExprKind {
    if text.is_empty() { empty() } else { ExprKind::Literal(mode.units(text)) }
}

pub(in crate::files) fn empty() -> ExprKind {
    ExprKind::Group(vec![Vec::new()])
}

/// What matches no word at all.
pub(in crate::files) fn nothing(place: &Place) -> ExprKind {
    let some = || vec![ExprKind::Literal(vec!['0'.into()]).at(place)];
    ExprKind::Difference(some(), some())
}

/// One unit of a range that is written in numbers, less the surrogates at its ends.
pub(in crate::files) fn range(
    first: u32,
    last: u32,
    mode: Mode,
    place: &Place,
) -> Result<ExprKind, Error> {
    let problem = match mode {
        _ if first > last => "this range runs backward; put the smaller end first",
        Mode::Bytes if last > 0xFF => {
            "this value is no byte, as `#[bytes]` needs; the last is 0xFF"
        }
        _ if first > char::MAX.into() => "this value is no character; the last is 0x10FFFF",
        _ => {
            let is_surrogate = |unit| (0xD800..0xE000).contains(&unit);
            let first = if is_surrogate(first) { 0xE000 } else { first };
            let last = if is_surrogate(last) { 0xD7FF } else { last.min(char::MAX.into()) };
            return Ok(match first.cmp(&last) {
                std::cmp::Ordering::Less => ExprKind::Range(first, last),
                std::cmp::Ordering::Equal => ExprKind::Literal(vec![first]),
                std::cmp::Ordering::Greater => nothing(place),
            });
        }
    };
    Err(Error::at(place, problem))
}

/// The letters or digits from `first` to `last`, for which the dots at `place` stand.
pub(in crate::files) fn ellipsis(
    first: Option<&str>,
    last: Option<&str>,
    place: &Place,
) -> Result<Vec<String>, Error> {
    let only = |text: Option<&str>| text?.parse::<char>().ok();
    let is_run = |first, last| {
        let runs = ['0'..='9', 'a'..='z', 'A'..='Z'];
        first < last && runs.iter().any(|run| run.contains(&first) && run.contains(&last))
    };
    match only(first).zip(only(last)) {
        Some((first, last)) if is_run(first, last) => {
            Ok((first..=last).map(String::from).collect())
        }
        _ => Err(Error::at(
            place,
            "it is not clear what these dots leave out; \
             put them between two letters or two digits, as in `0 | ... | 9`",
        )),
    }
}
