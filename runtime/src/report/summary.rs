//! What a message says of all that was expected.
//!
//! What closes or continues a construct comes first. A label stands for the terminals that its rule
//! begins with, and "an operator" for a crowd of those. White space that is of no help is left out.

use core::fmt;

use super::expected::{Expected, LISTED, Piece};
use super::list::write_list;
use crate::layout::vocabulary::{CueId, Operator, Spelling, Standing, TerminalId, Vocabulary};

/// So many infix operators are a crowd.
const CROWD: usize = 6;

/// Even what continues a construct is cut here, as in a lexicon of thousands of words.
const MOST_LISTED: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Summary<'a> {
    expected: &'a Expected,
    vocabulary: &'a Vocabulary<'a>,
    has_crowd: bool,
    /// Whether most characters may follow, so that it is idle to name some of them.
    is_in_text: bool,
}

impl<'a> Summary<'a> {
    pub(super) fn new(expected: &'a Expected, vocabulary: &'a Vocabulary<'a>) -> Self {
        let is_infix = |&terminal: &_| vocabulary.roles.at(terminal).operator == Operator::Infix;
        let is_most = |terminal| vocabulary.roles.at(terminal).standing == Standing::Remains;
        Summary {
            expected,
            vocabulary,
            is_in_text: expected.used(Spelling::Plain).any(is_most),
            has_crowd: expected.used(Spelling::Plain).filter(is_infix).count() >= CROWD,
        }
    }

    /// The cues of the rules that can begin here.
    fn cues(self) -> impl Iterator<Item = CueId> + Clone {
        self.vocabulary
            .cues()
            .filter(move |&cue| self.expected.has(self.vocabulary.class_of_cue(cue)))
    }

    /// The labels of the outermost of those rules, each once.
    fn labels(self) -> impl Iterator<Item = Piece<'a>> + Clone {
        let Vocabulary { labels, first_cues, first_terminals, .. } = *self.vocabulary;
        let is_inner = move |cue| {
            self.cues().any(|outer| first_cues.at(outer).iter().any(|first| first == cue))
        };
        let is_summed =
            move |cue| first_terminals.at(cue).iter().all(|first| self.is_summed(first));
        let outermost =
            self.cues().filter(move |&cue| !(is_inner(cue) || self.has_crowd && is_summed(cue)));
        let all = outermost.clone();
        outermost
            .filter(move |&cue| {
                all.clone().find(|&other| labels.at(other) == labels.at(cue)) == Some(cue)
            })
            .map(move |cue| Piece::Name(labels.at(cue)))
    }

    fn is_summed(self, terminal: TerminalId) -> bool {
        self.has_crowd && self.vocabulary.roles.at(terminal).operator != Operator::No
    }

    /// Whether a literal fits only by chance, as `false` does after a backslash, by way of `\f`.
    fn is_by_chance(self, terminal: TerminalId) -> bool {
        let Vocabulary { roles, terminal_classes, .. } = *self.vocabulary;
        let role = roles.at(terminal);
        let is_its_start =
            |other| terminal_classes.at(other).iter().eq([terminal_classes.at(terminal).at(0)]);
        (role.standing == Standing::Closes || role.is_keyword && role.standing == Standing::Begins)
            && terminal_classes.at(terminal).len() > 1
            && self
                .vocabulary
                .singles
                .iter()
                .any(|single| is_its_start(single) && self.expected.lists(self.vocabulary, single))
    }

    fn is_left_out(self, terminal: TerminalId) -> bool {
        let Summary { expected, vocabulary, .. } = self;
        let role = vocabulary.roles.at(terminal);
        let begins = |cue| vocabulary.first_terminals.at(cue).iter().any(|first| first == terminal);
        let is_idle = |class| expected.is_idle(vocabulary, class);
        self.is_summed(terminal)
            || role.standing != Standing::Closes && self.cues().any(begins)
            || role.is_blank && vocabulary.terminal_classes.at(terminal).iter().all(is_idle)
            || self.is_in_text && role.standing == Standing::Begins && !role.is_keyword
            || self.is_by_chance(terminal)
    }

    fn terminals(self, standings: &'static [Standing]) -> impl Iterator<Item = Piece<'a>> + Clone {
        let vocabulary = self.vocabulary;
        let of_standing = move |&standing| {
            self.expected
                .used(Spelling::Plain)
                .filter(move |&terminal| vocabulary.roles.at(terminal).standing == standing)
        };
        let listed = standings
            .iter()
            .flat_map(of_standing)
            .filter(move |&terminal| !self.is_left_out(terminal));
        listed.map(move |terminal| Piece::Name(vocabulary.terminal(terminal, Spelling::Plain)))
    }
}

impl fmt::Display for Summary<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Standing::{Begins, Closes, Continues, Follows, Remains, Resumes, Separates};
        let foremost =
            self.terminals(&[Closes, Separates, Resumes, Continues]).chain(self.labels());
        let room = foremost.clone().count().clamp(LISTED, MOST_LISTED);
        let others = self
            .terminals(&[Follows, Begins, Remains])
            .chain(self.expected.leftovers(Spelling::Plain));
        // Several large sets can have one plain name.
        let mut previous = None;
        let distinct = foremost
            .chain(others)
            .filter(move |piece| previous.replace(piece.clone()).as_ref() != Some(piece));
        let operator = self.has_crowd.then_some("an operator");
        let end = self.expected.can_end().then_some("end of input");
        write_list(f, distinct, room, operator.into_iter().chain(end))
    }
}
