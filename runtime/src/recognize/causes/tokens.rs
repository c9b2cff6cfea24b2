//! The cause of an error among tokens.

use core::ops::Range;

use super::open::{Openings, never_closes};
use super::words::{LONGEST_WORD, near_keywords};
use crate::input::utf8::sequence_len;
use crate::input::{Text, Token};
use crate::layout::vocabulary::{Enclosing, Enclosure, EnclosureId, Vocabulary};
use crate::layout::{Class, Slice};
use crate::report::{Cause, Expected, Reason};

/// An unclosed `/*` is cut as `/` and `*`. It gets the blame for an error within so many tokens.
const BLAMED_TOKENS: usize = 8;

/// Answers whether a keyword could stand in place of the previous token, and before a class.
type Substitution<'a> = dyn FnMut(&Token, Slice<'_, Class>, Class) -> Option<bool> + 'a;

pub(crate) struct TokenSearch<'a> {
    pub(crate) vocabulary: &'a Vocabulary<'a>,
    pub(crate) text: Text<'a>,
    /// The span of the error in the text.
    pub(crate) found: Range<usize>,
    pub(crate) expected: &'a Expected,
}

/// What the tokens up to an error show.
struct Walk {
    unfinished: Option<Cause>,
    previous: Option<Token>,
    /// `None` at the end.
    found: Option<Token>,
}

impl TokenSearch<'_> {
    /// The cause that the last few tokens show, which is all that a stream has.
    pub(crate) fn among_last(&self, mut tokens: impl Iterator<Item = Token>) -> Option<Cause> {
        let Walk { unfinished, found, .. } = self.walk(&mut tokens, &mut |_| {});
        unfinished.or_else(|| self.misspelt_here(&found?))
    }

    /// The cause that all the tokens of the input show.
    pub(crate) fn among_all(
        &self,
        mut tokens: impl Iterator<Item = Token>,
        may_allocate: bool,
        could_stand: &mut Substitution<'_>,
    ) -> Option<Cause> {
        let mut openings = Some(Openings::new(may_allocate));
        let Walk { unfinished, previous, found } = self.walk(&mut tokens, &mut |token| {
            openings.take_if(|openings| self.nest(openings, token).is_none());
        });
        if found.is_none() && !self.found.is_empty() {
            return None;
        }
        let next = found.as_ref().map_or(self.vocabulary.alphabet().end.get(), |token| token.class);
        unfinished
            .or_else(|| self.misspelt_here(found.as_ref()?))
            .or_else(|| {
                let previous = previous?;
                self.misspelt(&previous, &mut |keyword| {
                    could_stand(&previous, keyword, next) == Some(true)
                })
            })
            .or_else(|| self.unclosed(&openings?, found, tokens))
    }

    /// Takes the tokens up to the one that was found, and shows `visit` those before it.
    fn walk(&self, tokens: &mut dyn Iterator<Item = Token>, visit: &mut dyn FnMut(&Token)) -> Walk {
        let mut recent = [const { None }; BLAMED_TOKENS];
        let mut count = 0;
        let mut found = None;
        for token in tokens {
            if token.span.end > self.found.start {
                found = Some(token);
                break;
            }
            visit(&token);
            recent[count % BLAMED_TOKENS] = Some(token);
            count += 1;
        }
        recent.rotate_left(count % BLAMED_TOKENS);
        // Between quotes that are tokens, the lexer is in another mode.
        let is_quote = |token: &Token| {
            self.pairs()
                .any(|(_, pair)| pair.kind == Enclosing::Quotes && pair.closer == token.class)
        };
        let suspects =
            recent.iter().chain([&found]).flatten().rev().take_while(|token| !is_quote(token));
        let unfinished = suspects.filter_map(|token| self.unfinished(token)).last();
        let [.., previous] = recent;
        Walk { unfinished, previous, found }
    }

    /// The cause, if a string or a comment opens at a token and the lexer could not finish it.
    fn unfinished(&self, Token { class, span }: &Token) -> Option<Cause> {
        let opener = |id| self.vocabulary.openers.at(id).bytes();
        let opens = |&(id, enclosure): &(EnclosureId, Enclosure)| {
            enclosure.kind == Enclosing::Token
                && opener(id).eq(self.text.from(span.start).take(opener(id).len()))
        };
        let (id, _) = self.vocabulary.enclosures().find(opens).filter(|_| !span.is_empty())?;
        let opened = span.start..span.start + opener(id).len();
        match self.text.get(span.end) {
            _ if span.end < opened.end => {
                Some(Cause { reason: Reason::Unclosed(id), span: opened })
            }
            _ if *class != Class::NONE => None,
            None | Some(b'\n' | b'\r') => {
                Some(Cause { reason: Reason::Unclosed(id), span: opened })
            }
            Some(_) => {
                let start = self.found.end;
                let is_text = !self.vocabulary.alphabet().unit.get().is_of_bytes();
                let len = self.text.get(start).filter(|_| is_text).map_or(1, sequence_len);
                let span = start..start + self.text.from(start).take(len).count();
                Some(Cause { reason: Reason::Malformed(id), span })
            }
        }
    }

    fn misspelt_here(&self, found: &Token) -> Option<Cause> {
        self.misspelt(found, &mut |keyword| self.expected.has(keyword.at(0)))
    }

    /// The cause, if a token is no keyword itself, but nearly one that `fits`.
    fn misspelt(
        &self,
        token: &Token,
        fits: &mut dyn FnMut(Slice<'_, Class>) -> bool,
    ) -> Option<Cause> {
        let vocabulary = self.vocabulary;
        let classes = |terminal| vocabulary.terminal_classes.at(terminal).slice(0..1);
        let mut word = [0; LONGEST_WORD];
        let word = word.get_mut(..token.span.len())?;
        word.iter_mut().zip(self.text.from(token.span.start)).for_each(|(slot, byte)| *slot = byte);
        if vocabulary.role_of(token.class).is_some_and(|role| role.is_keyword) {
            return None;
        }
        let keyword = near_keywords(vocabulary, word).find(|&keyword| fits(classes(keyword)))?;
        Some(Cause { reason: Reason::Misspelt(keyword), span: token.span.clone() })
    }

    fn pairs(&self) -> impl Iterator<Item = (EnclosureId, Enclosure)> + Clone {
        self.vocabulary.enclosures().filter(|(_, enclosure)| enclosure.kind != Enclosing::Token)
    }

    /// Opens or closes what a token does. It fails if there is no room.
    fn nest(&self, openings: &mut Openings, Token { class, span }: &Token) -> Option<()> {
        let innermost =
            openings.innermost().map(|opening| self.vocabulary.enclosures.at(opening.enclosure));
        if innermost.is_some_and(|pair| pair.closer == *class) {
            openings.pop();
        } else if let Some((id, _)) = self.pairs().find(|(_, pair)| pair.opener == *class) {
            openings.push(id, span.clone())?;
        } else if self.pairs().any(|(_, pair)| pair.closer == *class) {
            openings.clear();
        }
        Some(())
    }

    /// The innermost pair, if it could or must close at the error, and the rest does not close it.
    fn unclosed(
        &self,
        openings: &Openings,
        found: Option<Token>,
        rest: impl Iterator<Item = Token>,
    ) -> Option<Cause> {
        let opening = openings.innermost().filter(|opening| opening.start < opening.end)?;
        let closer = self.vocabulary.enclosures.at(opening.enclosure).closer;
        let is_due = found.as_ref().is_none_or(|found| {
            self.expected.has(closer) || self.pairs().any(|(_, pair)| pair.closer == found.class)
        });
        let change = |token: Token| match token.class == closer {
            true => -1,
            false => isize::from(
                self.pairs().any(|(_, pair)| pair.closer == closer && pair.opener == token.class),
            ),
        };
        (is_due && never_closes(found.into_iter().chain(rest).map(change)))
            .then(|| opening.unclosed())
    }
}
