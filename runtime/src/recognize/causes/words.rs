//! Words that are nearly keywords.

use crate::layout::vocabulary::{TerminalId, Vocabulary};

/// Longer words are never taken for misspellings.
pub(super) const LONGEST_WORD: usize = 32;

pub(super) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// The keywords that a word may be a slip for, the likeliest first.
pub(super) fn near_keywords<'a>(
    vocabulary: &'a Vocabulary<'_>,
    word: &'a [u8],
) -> impl Iterator<Item = TerminalId> + 'a {
    let is_word = word.len() <= LONGEST_WORD && word.iter().copied().all(is_word_byte);
    let keywords = vocabulary
        .terminals()
        .filter(move |&terminal| is_word && vocabulary.roles.at(terminal).is_keyword);
    (0..=2).flat_map(move |wanted| {
        keywords.clone().filter(move |&keyword| {
            slips(word, vocabulary.keyword(keyword).as_bytes()) == Some(wanted)
        })
    })
}

/// How many slips make a word of a keyword, case aside, if that is few enough to be likely.
///
/// Short names are often one letter from a short keyword, as `foo` is from `for` and `i` from `if`.
fn slips(word: &[u8], keyword: &[u8]) -> Option<usize> {
    let is_swapped =
        || keyword.iter().all(|letter| word.iter().any(|other| other.eq_ignore_ascii_case(letter)));
    let most = match keyword.len() {
        ..=2 => usize::from(word.len() == 2 && is_swapped()),
        3 => usize::from(word.len() != 3 || is_swapped()),
        4..=6 => 1,
        _ => 2,
    };
    (0..=most).find(|&edits| word != keyword && is_within(word, keyword, edits))
}

/// Whether so many insertions, deletions, replacements and swaps of neighbours are enough.
fn is_within(a: &[u8], b: &[u8], edits: usize) -> bool {
    let same = a.iter().zip(b).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    match (&a[same..], &b[same..]) {
        ([], rest) | (rest, []) => rest.len() <= edits,
        _ if edits == 0 => false,
        ([p, q, a @ ..], [r, s, b @ ..])
            if [*p, *q].eq_ignore_ascii_case(&[*s, *r]) && is_within(a, b, edits - 1) =>
        {
            true
        }
        (a, b) => [(&a[1..], b), (a, &b[1..]), (&a[1..], &b[1..])]
            .iter()
            .any(|(a, b)| is_within(a, b, edits - 1)),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_short_keyword_allows_fewer_slips() {
        let slips = |word: &str, keyword: &str| super::slips(word.as_bytes(), keyword.as_bytes());
        assert_eq!(slips("FORM", "from"), Some(1));
        assert_eq!(slips("True", "true"), Some(0));
        assert_eq!(slips("fucnton", "function"), Some(2));
        assert_eq!([slips("edn", "end"), slips("en", "end"), slips("fi", "if")], [Some(1); 3]);
        assert_eq!(
            [slips("foo", "for"), slips("i", "if"), slips("of", "if"), slips("if", "if")],
            [None; 4]
        );
    }
}
