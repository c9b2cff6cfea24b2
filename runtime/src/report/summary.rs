//! What a message says of all that was expected.
//!
//! What closes or continues a construct comes first. A label stands for the terminals that its rule
//! begins with, and "an operator" for a crowd of those. White space that is of no help is left out.

use core::fmt::{self, Display};

use super::expected::{Expected, LISTED};
use super::list::{count, write_list};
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

    /// Whether a cue's rule can begin here.
    fn is_active(self, cue: CueId) -> bool {
        self.expected.has(self.vocabulary.class_of_cue(cue))
    }

    /// Whether it can, as a part of no other, and is more than an operator.
    fn is_outermost(self, cue: CueId) -> bool {
        let Vocabulary { first_cues, first_terminals, .. } = *self.vocabulary;
        let is_round_it =
            |outer| self.is_active(outer) && first_cues.at(outer).iter().any(|first| first == cue);
        let is_summed =
            || self.has_crowd && first_terminals.at(cue).iter().all(|first| self.is_summed(first));
        self.is_active(cue) && !self.vocabulary.cues().any(is_round_it) && !is_summed()
    }

    /// Shows each label once.
    fn visit_labels(self, visit: &mut dyn FnMut(&dyn Display)) {
        let labels = self.vocabulary.labels;
        for cue in self.vocabulary.cues() {
            let says_the_same =
                |&other: &CueId| labels.at(other) == labels.at(cue) && self.is_outermost(other);
            if self.is_active(cue) && self.vocabulary.cues().find(says_the_same) == Some(cue) {
                visit(&labels.at(cue));
            }
        }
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
        let begins = |cue| {
            self.is_active(cue)
                && vocabulary.first_terminals.at(cue).iter().any(|first| first == terminal)
        };
        let is_idle = |class| expected.is_idle(vocabulary, class);
        self.is_summed(terminal)
            || role.standing != Standing::Closes && vocabulary.cues().any(begins)
            || role.is_blank && vocabulary.terminal_classes.at(terminal).iter().all(is_idle)
            || self.is_in_text && role.standing == Standing::Begins && !role.is_keyword
            || self.is_by_chance(terminal)
    }

    fn visit_terminals(self, standings: &[Standing], visit: &mut dyn FnMut(&dyn Display)) {
        let mut previous = "";
        for &standing in standings {
            for terminal in self.expected.used(Spelling::Plain) {
                if self.vocabulary.roles.at(terminal).standing == standing
                    && !self.is_left_out(terminal)
                {
                    let name = self.vocabulary.terminal(terminal, Spelling::Plain);
                    // Several large sets can have one plain name.
                    if core::mem::replace(&mut previous, name) != name {
                        visit(&name);
                    }
                }
            }
        }
    }
}

impl Display for Summary<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Standing::{Begins, Closes, Continues, Follows, Remains, Resumes, Separates};
        let foremost = |visit: &mut dyn FnMut(&dyn Display)| {
            self.visit_terminals(&[Closes, Separates, Resumes, Continues], visit);
            self.visit_labels(visit);
        };
        let all = |visit: &mut dyn FnMut(&dyn Display)| {
            foremost(visit);
            self.visit_terminals(&[Follows, Begins, Remains], visit);
            self.expected.leftovers(Spelling::Plain).for_each(|piece| visit(&piece));
        };
        let operator = self.has_crowd.then_some("an operator");
        let end = self.expected.can_end().then_some("end of input");
        write_list(f, &all, count(&foremost).clamp(LISTED, MOST_LISTED), &[operator, end])
    }
}
