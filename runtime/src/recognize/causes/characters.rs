//! The cause of an error in a grammar with no lexer.
//!
//! There a `[` may open a list or be a character of a string, and only the engine can tell. So the
//! replay stops at each possible opener and closer, and asks whether it is in text.

use core::ops::Range;

use super::open::{Opening, Openings, never_closes};
use super::replay::Replay;
use super::words::{LONGEST_WORD, is_word_byte, near_keywords};
use crate::layout::vocabulary::{Enclosing, EnclosureId, Vocabulary};
use crate::report::{Cause, Error, Reason};

struct Search<'s, 'a, 'r> {
    vocabulary: &'s Vocabulary<'s>,
    replay: &'s mut Replay<'a, 'r>,
    text: &'a [u8],
    error: &'s Error,
}

pub(super) fn cause(
    vocabulary: &Vocabulary<'_>,
    replay: &mut Replay<'_, '_>,
    error: &Error,
    may_allocate: bool,
) -> Option<Cause> {
    let mut search = Search { vocabulary, text: replay.text, replay, error };
    let word = search.word_at(error.offset());
    let blanks = search.text[..word.start]
        .iter()
        .rev()
        .take_while(|byte| byte.is_ascii_whitespace())
        .count();
    let previous =
        (word.start == error.offset() && blanks > 0).then(|| search.word_at(word.start - blanks));
    search
        .reserved(word.clone())
        .or_else(|| search.misspelt(word))
        .or_else(|| search.misspelt(previous?))
        .or_else(|| search.unclosed(may_allocate))
}

impl Search<'_, '_, '_> {
    /// The word that an offset lies in or touches. It may be empty, and a long one is cut.
    fn word_at(&self, offset: usize) -> Range<usize> {
        let len = |bytes: &mut dyn Iterator<Item = &u8>| {
            bytes.take(LONGEST_WORD + 1).take_while(|&&byte| is_word_byte(byte)).count()
        };
        offset - len(&mut self.text[..offset].iter().rev())
            ..offset + len(&mut self.text[offset..].iter())
    }

    /// The cause, if a word that some `-` excludes has just ended, and can only grow.
    fn reserved(&self, span: Range<usize>) -> Option<Cause> {
        let words = self.vocabulary.reserved_words;
        let is_here =
            |&word: &u32| words.at(word).as_bytes().eq_ignore_ascii_case(&self.text[span.clone()]);
        let word =
            (0..words.len() as u32).find(is_here).filter(|_| span.end == self.error.offset())?;
        let expected = self.error.expected();
        let must_grow = expected.contains(char::from(self.text[span.end - 1]))
            && !expected.can_end()
            && !expected.contains(' ');
        must_grow.then_some(Cause { reason: Reason::Reserved(word), span })
    }

    fn misspelt(&mut self, span: Range<usize>) -> Option<Cause> {
        let word = &self.text[span.clone()];
        for keyword in near_keywords(self.vocabulary, word) {
            let classes = self.vocabulary.terminal_classes.at(keyword);
            let last = classes.len() - 1;
            // A word that was read whole, and differs only in case, was a keyword in any case.
            if span.end <= self.error.offset()
                && word.eq_ignore_ascii_case(self.vocabulary.keyword(keyword).as_bytes())
            {
                return None;
            }
            if !self.replay.is_in_text(span.start)?
                && self.replay.allows(classes.slice(0..last), classes.at(last))?
            {
                return Some(Cause { reason: Reason::Misspelt(keyword), span });
            }
        }
        None
    }

    fn unclosed(&mut self, may_allocate: bool) -> Option<Cause> {
        let vocabulary = self.vocabulary;
        let rest = &self.text[self.error.offset()..];
        let closer = |id| vocabulary.closers.at(id).as_bytes();
        let is_expected = |id| self.error.expected().contains(closer(id)[0].into());
        let is_due = |id| match vocabulary.enclosures.at(id).kind {
            _ if rest.is_empty() => true,
            Enclosing::Brackets => {
                is_expected(id)
                    || vocabulary.enclosures().any(|(other, pair)| {
                        pair.kind == Enclosing::Brackets && rest.starts_with(closer(other))
                    })
            }
            Enclosing::Quotes | Enclosing::Token => matches!(rest[0], b'\n' | b'\r'),
        };
        vocabulary.enclosures().find(|&(id, _)| is_due(id))?;
        let opening = innermost(vocabulary, self.replay, self.error.offset(), may_allocate)?;
        let id = opening.enclosure;
        let is_quoted = vocabulary.enclosures.at(id).kind == Enclosing::Quotes;
        (is_due(id) && (is_quoted || never_closes(changes(vocabulary, id, rest))))
            .then(|| opening.unclosed())
    }
}

/// What is open at an offset.
fn innermost(
    vocabulary: &Vocabulary<'_>,
    replay: &mut Replay<'_, '_>,
    offset: usize,
    may_allocate: bool,
) -> Option<Opening> {
    let text = &replay.text[..offset];
    let opener = |id| vocabulary.openers.at(id).as_bytes();
    let closer = |id| vocabulary.closers.at(id).as_bytes();
    let ids = vocabulary.enclosures().map(|(id, _)| id);
    let mut is_sign = [false; 256];
    for sign in ids.clone().flat_map(|id| [opener(id), closer(id)]) {
        is_sign[usize::from(sign[0])] = true;
    }
    let mut openings = Openings::new(may_allocate);
    let mut at = 0;
    while let Some(gap) = text[at..].iter().position(|&byte| is_sign[usize::from(byte)]) {
        at += gap;
        let rest = &text[at..];
        let open = openings.innermost().map(|opening| opening.enclosure);
        let mut len = 1;
        if let Some(id) = open.filter(|&id| rest.starts_with(closer(id))) {
            len = closer(id).len();
            if !replay.is_in_text(at + len)? {
                openings.pop();
            }
        } else if open.is_none_or(|id| vocabulary.enclosures.at(id).kind == Enclosing::Brackets)
            && !replay.is_in_text(at)?
        {
            if let Some(id) = ids.clone().find(|&id| rest.starts_with(opener(id))) {
                len = opener(id).len();
                // A quote may also be a prime, as in `x'`.
                let may_be_prime = vocabulary.enclosures.at(id).kind == Enclosing::Quotes
                    && text[..at].last().is_some_and(|&last| is_word_byte(last) || last == b'\'');
                if !may_be_prime || replay.is_in_text(at + len)? {
                    openings.push(id, at..at + len)?;
                }
            } else if ids.clone().any(|id| {
                vocabulary.enclosures.at(id).kind == Enclosing::Brackets
                    && rest.starts_with(closer(id))
            }) {
                openings.clear();
            }
        }
        at += len;
    }
    openings.innermost()
}

/// What each byte of a text that no engine has read adds to the depth of a bracket.
fn changes<'a>(
    vocabulary: &'a Vocabulary<'_>,
    id: EnclosureId,
    text: &'a [u8],
) -> impl Iterator<Item = isize> + 'a {
    let mut quote = None;
    let mut is_escaped = false;
    text.iter().map(move |&byte| {
        let sign = core::slice::from_ref(&byte);
        let is_quote = || {
            vocabulary.enclosures().any(|(id, pair)| {
                pair.kind == Enclosing::Quotes && vocabulary.openers.at(id).as_bytes() == sign
            })
        };
        match quote {
            Some(open) if byte == open && !is_escaped || byte == b'\n' => quote = None,
            Some(_) => is_escaped = byte == b'\\' && !is_escaped,
            None if sign == vocabulary.openers.at(id).as_bytes() => return 1,
            None if sign == vocabulary.closers.at(id).as_bytes() => return -1,
            None if is_quote() => quote = Some(byte),
            None => {}
        }
        0
    })
}
