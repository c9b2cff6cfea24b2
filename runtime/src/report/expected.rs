//! What may come next, found by asking an engine and worded in the user's own terminals.
//!
//! The engine is asked about each class. Then terminals are chosen that cover the answer: whole sets
//! first, then literals, then single units. Where `<`, `<=` and any digit may follow, that gives
//! `'0'..='9'`, `"<="`, and `"<"` only because something other than `=` may come after it.
//!
//! The wording depends on the language alone, so it is the same from every engine.

use core::fmt;
use core::ops::RangeInclusive;

use super::bits::{self, Bits};
use super::list::write_list;
use super::store::{Owner, Store};
use crate::layout::alphabet::{Alphabet, Unit};
use crate::layout::vocabulary::{Spelling, TerminalId, Vocabulary};
use crate::layout::{Class, Slice};
use crate::limits::Limit;

/// A list has this many terminals, and counts the rest.
pub(super) const LISTED: usize = 20;

const BLANKS: [u8; 4] = *b" \t\n\r";

/// Answers whether the input so far, then `literal`, then `class` can begin a word.
type Probe<'a> = dyn FnMut(Slice<'_, Class>, Class) -> Result<bool, Limit> + 'a;

/// Exactly what may come next at some place in the input.
///
/// It prints as a list of the grammar's own terminals, such as `"(" or '0'..='9'`.
#[derive(Clone)]
pub struct Expected(Store);

/// What a bit of an [`Expected`] says.
#[derive(Clone, Copy)]
enum Fact {
    /// A class, a cue or the end may follow.
    Follows(Class),
    /// One of the [`BLANKS`] may follow, but nothing new may after it.
    IsIdle(usize),
    /// The wording uses a terminal.
    Uses(TerminalId),
}

/// The classes that some input has, and the end.
fn input_classes<'t>(alphabet: &Alphabet<'t>) -> impl Iterator<Item = Class> + use<'t> {
    alphabet.classes().chain([alphabet.end.get()])
}

impl Fact {
    fn bit(self, end: Class) -> usize {
        match self {
            Fact::Follows(class) => class.index(),
            Fact::IsIdle(blank) => end.index() + 1 + blank,
            Fact::Uses(terminal) => end.index() + 1 + BLANKS.len() + terminal.index(),
        }
    }
}

impl Expected {
    pub(crate) fn nothing(owner: &Owner) -> Self {
        Expected(Store::new(owner, 0))
    }

    pub(crate) fn find(owner: &Owner, probe: &mut Probe<'_>) -> Result<Self, Limit> {
        let vocabulary = &Vocabulary::new(owner.bytes());
        let alphabet = &vocabulary.alphabet();
        let end = alphabet.end.get();
        let len = Fact::Uses(TerminalId::new(vocabulary.terminal_classes.len())).bit(end);
        let mut expected = Expected(Store::new(owner, len));
        for class in (1..=end.index()).map(Class::new) {
            let is_asked = class == end || alphabet.is_input(class) || vocabulary.is_cue(class);
            if is_asked && probe(Slice::EMPTY, class)? {
                expected.note(Fact::Follows(class), end);
            }
        }
        let covered = expected.add_wide_sets(vocabulary);
        for literal in vocabulary.literals.iter() {
            let classes = vocabulary.terminal_classes.at(literal);
            let last = classes.len() - 1;
            if expected.is_uncovered(classes.at(0), &covered)
                && probe(classes.slice(0..last), classes.at(last))?
            {
                expected.note(Fact::Uses(literal), end);
            }
        }
        for single in vocabulary.singles.iter() {
            let classes = vocabulary.terminal_classes.at(single);
            if expected.is_uncovered(classes.at(0), &covered)
                && expected.stands_alone(vocabulary, classes, probe)?
            {
                expected.note(Fact::Uses(single), end);
            }
        }
        for (index, &blank) in BLANKS.iter().enumerate() {
            if !alphabet.unit.get().is_token() && expected.opens_nothing(alphabet, blank, probe)? {
                expected.note(Fact::IsIdle(index), end);
            }
        }
        Ok(expected)
    }

    pub(crate) fn vocabulary(&self) -> Vocabulary<'_> {
        Vocabulary::new(self.0.table())
    }

    fn note(&mut self, fact: Fact, end: Class) {
        bits::insert(self.0.words_mut(), fact.bit(end));
    }

    fn holds(&self, fact: Fact, vocabulary: &Vocabulary<'_>) -> bool {
        bits::contains(self.0.words(), fact.bit(vocabulary.alphabet().end.get()))
    }

    pub(crate) fn has(&self, class: Class) -> bool {
        bits::contains(self.0.words(), class.index())
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn is_nothing(&self) -> bool {
        self.0.words().iter().all(|&word| word == 0)
    }

    fn is_uncovered(&self, class: Class, covered: &Bits) -> bool {
        self.has(class) && !covered.contains(class.index())
    }

    fn uses(&self, vocabulary: &Vocabulary<'_>, terminal: TerminalId) -> bool {
        self.holds(Fact::Uses(terminal), vocabulary)
    }

    /// Adds each set that may follow as a whole and says something new. Gives their classes.
    fn add_wide_sets(&mut self, vocabulary: &Vocabulary<'_>) -> Bits {
        let end = vocabulary.alphabet().end.get();
        let mut covered = Bits::new(end.index());
        for set in vocabulary.wide_sets.iter() {
            let members = vocabulary.terminal_classes.at(set);
            if members.iter().all(|class| self.has(class))
                && members.iter().any(|class| !covered.contains(class.index()))
            {
                self.note(Fact::Uses(set), end);
                members.iter().for_each(|class| covered.insert(class.index()));
            }
        }
        covered
    }

    /// Whether one unit can be other than the start of the literals that are listed.
    fn stands_alone(
        &self,
        vocabulary: &Vocabulary<'_>,
        single: Slice<'_, Class>,
        probe: &mut Probe<'_>,
    ) -> Result<bool, Limit> {
        let listed = vocabulary.literals.iter().filter(|&literal| self.uses(vocabulary, literal));
        let longer = listed
            .map(|literal| vocabulary.terminal_classes.at(literal))
            .filter(|classes| classes.at(0) == single.at(0));
        if longer.clone().next().is_none() {
            return Ok(true);
        }
        for next in input_classes(&vocabulary.alphabet()) {
            if longer.clone().all(|classes| classes.at(1) != next) && probe(single, next)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether a byte may follow, and allows nothing after it that could not come at once.
    fn opens_nothing(
        &self,
        alphabet: &Alphabet<'_>,
        byte: u8,
        probe: &mut Probe<'_>,
    ) -> Result<bool, Limit> {
        let literal = alphabet.literal_of(byte);
        if !self.has(literal.at(0)) {
            return Ok(false);
        }
        for next in input_classes(alphabet).filter(|&next| !self.has(next)) {
            if probe(literal, next)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether a class is white space, which may follow but would be of no help.
    pub(super) fn is_idle(&self, vocabulary: &Vocabulary<'_>, class: Class) -> bool {
        let is_idle_blank = |(index, &blank): (usize, &u8)| {
            self.holds(Fact::IsIdle(index), vocabulary)
                && vocabulary.alphabet().literal_of(blank).at(0) == class
        };
        BLANKS.iter().enumerate().any(is_idle_blank)
    }

    /// Whether the input may end here.
    #[must_use]
    pub fn can_end(&self) -> bool {
        self.has(self.vocabulary().alphabet().end.get())
    }

    /// Whether this character may come next. See [`ranges`](Self::ranges) for bytes and tokens.
    #[must_use]
    pub fn contains(&self, character: char) -> bool {
        self.ranges().any(|range| range.contains(&character))
    }

    /// The characters that may come next, ascending.
    ///
    /// A byte is given as the character with its number. A grammar over tokens has no ranges: see
    /// [`terminals`](Self::terminals).
    pub fn ranges(&self) -> impl Iterator<Item = RangeInclusive<char>> + '_ {
        ranges_of(&self.vocabulary().alphabet(), |class| self.has(class))
    }

    /// The terminals that may come next, each printed as the grammar would spell it.
    pub fn terminals(&self) -> impl Iterator<Item = impl fmt::Display + '_> + '_ {
        self.pieces(Spelling::Exact)
    }

    fn pieces(&self, spelling: Spelling) -> impl Iterator<Item = Piece<'_>> {
        let vocabulary = self.vocabulary();
        let name = move |terminal| Piece::Name(vocabulary.terminal(terminal, spelling));
        self.used(spelling).map(name).chain(self.leftovers(spelling))
    }

    /// Whether a list in plain words has a terminal. There a small set is its pieces.
    pub(super) fn lists(&self, vocabulary: &Vocabulary<'_>, terminal: TerminalId) -> bool {
        match self.uses(vocabulary, terminal) {
            true => !vocabulary.roles.at(terminal).has_pieces,
            false => {
                vocabulary.wholes.at(terminal).iter().any(|whole| self.uses(vocabulary, whole))
            }
        }
    }

    /// The terminals that the wording uses.
    pub(super) fn used(&self, spelling: Spelling) -> impl Iterator<Item = TerminalId> {
        let vocabulary = self.vocabulary();
        vocabulary.terminals().filter(move |&terminal| match spelling {
            Spelling::Exact => self.uses(&vocabulary, terminal),
            Spelling::Plain => self.lists(&vocabulary, terminal),
        })
    }

    /// What may follow though none of those terminals begins with it.
    pub(super) fn leftovers(&self, spelling: Spelling) -> impl Iterator<Item = Piece<'_>> {
        let vocabulary = self.vocabulary();
        let alphabet = vocabulary.alphabet();
        let unit = alphabet.unit.get();
        let covered = self.named_classes(&vocabulary);
        let is_unnamed = move |class| self.is_uncovered(class, &covered);
        let ranges = ranges_of(&alphabet, is_unnamed.clone());
        let tokens = alphabet.classes().filter(move |&class| unit.is_token() && is_unnamed(class));
        tokens
            .map(move |class| Piece::Name(vocabulary.token(class, spelling)))
            .chain(ranges.map(move |range| Piece::Range(range, unit)))
    }

    /// The classes that the terminals in use can begin with.
    fn named_classes(&self, vocabulary: &Vocabulary<'_>) -> Bits {
        let mut named = Bits::new(vocabulary.alphabet().end.get().index());
        let is_used = |&terminal: &TerminalId| self.uses(vocabulary, terminal);
        let classes = |terminal| vocabulary.terminal_classes.at(terminal);
        let members =
            vocabulary.wide_sets.iter().filter(is_used).flat_map(|set| classes(set).iter());
        let others = vocabulary.singles.iter().chain(vocabulary.literals.iter()).filter(is_used);
        let firsts = others.map(|terminal| classes(terminal).at(0));
        members.chain(firsts).for_each(|class| named.insert(class.index()));
        named
    }
}

/// The characters of some classes. Runs that touch, or have only surrogates between, are one.
fn ranges_of<'t, F: Fn(Class) -> bool>(
    alphabet: &Alphabet<'t>,
    is_wanted: F,
) -> impl Iterator<Item = RangeInclusive<char>> + use<'t, F> {
    let wanted = move |(run, class)| is_wanted(class).then_some(run);
    let mut runs = alphabet.runs().filter_map(wanted).peekable();
    let after = |last: u32| if last == 0xD7FF { 0xE000 } else { last + 1 };
    core::iter::from_fn(move || {
        let (first, mut last) = runs.next()?.into_inner();
        while let Some(run) = runs.next_if(|run| *run.start() == after(last)) {
            last = *run.end();
        }
        Some(char::from_u32(first)?..=char::from_u32(last)?)
    })
}

/// One member of a list of what may follow.
pub(super) enum Piece<'a> {
    Name(&'a str),
    Range(RangeInclusive<char>, Unit),
}

impl fmt::Display for Piece<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (range, unit) = match self {
            Piece::Name(name) => return f.write_str(name),
            Piece::Range(range, unit) => (range, unit),
        };
        let (first, last) = range.clone().into_inner();
        match (unit, first == last) {
            (Unit::Byte, true) => write!(f, "{:#04X}", first as u32),
            (Unit::Byte, false) => write!(f, "{:#04X}..={:#04X}", first as u32, last as u32),
            (_, true) => write!(f, "{:?}", first.encode_utf8(&mut [0; 4])),
            (_, false) => write!(f, "{first:?}..={last:?}"),
        }
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let end = self.can_end().then_some("end of input");
        write_list(
            f,
            &|visit| self.pieces(Spelling::Plain).for_each(|piece| visit(&piece)),
            LISTED,
            &[end],
        )
    }
}

impl fmt::Debug for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Expected({self})")
    }
}

impl PartialEq for Expected {
    fn eq(&self, other: &Self) -> bool {
        self.0.words() == other.0.words() && self.0.table() == other.0.table()
    }
}

impl Eq for Expected {}
