//! What may come next, found by asking an engine and worded in the user's own terminals.
//!
//! The engine is asked about each class. Then terminals are chosen that cover the answer: whole sets
//! first, then literals, then single units. Where `<`, `<=` and any digit may follow, that gives
//! `'0'..='9'`, `"<="`, and `"<"` only because something other than `=` may come after it.
//!
//! The wording depends on the language alone, so it is the same from every engine.

use core::fmt;
use core::ops::RangeInclusive;

use super::bits::Bits;
use crate::layout::alphabet::{Alphabet, TerminalId, Unit};
use crate::layout::{Class, Slice};
use crate::limits::Limit;

/// A message lists this many terminals, and counts the rest.
const LISTED: usize = 20;

/// Answers whether the input so far, then `literal`, then `class` can begin a word.
type Probe<'a> = dyn FnMut(Slice<'_, Class>, Class) -> Result<bool, Limit> + 'a;

/// An alphabet that an error can keep.
#[derive(Clone, Debug)]
pub enum Owner {
    /// The table of a declared type.
    Static(&'static &'static [u8]),
    /// A table built at run time.
    #[cfg(feature = "std")]
    Shared(alloc::sync::Arc<alloc::vec::Vec<u8>>),
}

impl Owner {
    /// The table.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        match self {
            Owner::Static(bytes) => bytes,
            #[cfg(feature = "std")]
            Owner::Shared(bytes) => bytes,
        }
    }

    pub(super) fn alphabet(&self) -> Alphabet<'_> {
        Alphabet::new(self.bytes())
    }
}

/// Exactly what may come next at some place in the input.
///
/// It prints as a list of the grammar's own terminals, such as `"(" or '0'..='9'`.
#[derive(Clone)]
pub struct Expected {
    pub(super) owner: Owner,
    /// A bit for each class, one for the end, and one for each terminal that the wording uses.
    bits: Bits,
}

fn terminal_bit(alphabet: &Alphabet<'_>, terminal: TerminalId) -> usize {
    alphabet.end.get().index() + 1 + terminal.index()
}

/// The classes that some input has, and the end.
fn input_classes<'t>(alphabet: &Alphabet<'t>) -> impl Iterator<Item = Class> + use<'t> {
    let samples = alphabet.samples;
    let is_input = move |&class: &Class| samples.at(class) <= char::MAX as u32;
    alphabet.classes().filter(is_input).chain([alphabet.end.get()])
}

impl Expected {
    pub(crate) fn nothing(owner: &Owner) -> Self {
        Expected { owner: owner.clone(), bits: Bits::new(0) }
    }

    pub(crate) fn find(owner: &Owner, probe: &mut Probe<'_>) -> Result<Self, Limit> {
        let alphabet = &owner.alphabet();
        let len = terminal_bit(alphabet, TerminalId::new(alphabet.terminal_classes.len()));
        let mut expected = Expected { owner: owner.clone(), bits: Bits::new(len) };
        for class in input_classes(alphabet) {
            if probe(Slice::EMPTY, class)? {
                expected.bits.insert(class.index());
            }
        }
        let covered = expected.add_wide_sets(alphabet);
        for literal in alphabet.literals.iter() {
            let classes = alphabet.terminal_classes.at(literal);
            let last = classes.len() - 1;
            if expected.is_uncovered(classes.at(0), &covered)
                && probe(classes.slice(0..last), classes.at(last))?
            {
                expected.bits.insert(terminal_bit(alphabet, literal));
            }
        }
        for single in alphabet.singles.iter() {
            let classes = alphabet.terminal_classes.at(single);
            if expected.is_uncovered(classes.at(0), &covered)
                && expected.stands_alone(alphabet, classes, probe)?
            {
                expected.bits.insert(terminal_bit(alphabet, single));
            }
        }
        Ok(expected)
    }

    fn has(&self, class: Class) -> bool {
        self.bits.contains(class.index())
    }

    fn is_uncovered(&self, class: Class, covered: &Bits) -> bool {
        self.has(class) && !covered.contains(class.index())
    }

    fn uses(&self, alphabet: &Alphabet<'_>, terminal: TerminalId) -> bool {
        self.bits.contains(terminal_bit(alphabet, terminal))
    }

    /// Adds each set that may follow as a whole and says something new. Gives their classes.
    fn add_wide_sets(&mut self, alphabet: &Alphabet<'_>) -> Bits {
        let mut covered = Bits::new(alphabet.end.get().index());
        for set in alphabet.wide_sets.iter() {
            let members = alphabet.terminal_classes.at(set);
            if members.iter().all(|class| self.has(class))
                && members.iter().any(|class| !covered.contains(class.index()))
            {
                self.bits.insert(terminal_bit(alphabet, set));
                members.iter().for_each(|class| covered.insert(class.index()));
            }
        }
        covered
    }

    /// Whether one unit can be other than the start of the literals that are listed.
    fn stands_alone(
        &self,
        alphabet: &Alphabet<'_>,
        single: Slice<'_, Class>,
        probe: &mut Probe<'_>,
    ) -> Result<bool, Limit> {
        let listed = alphabet.literals.iter().filter(|&literal| self.uses(alphabet, literal));
        let longer = listed
            .map(|literal| alphabet.terminal_classes.at(literal))
            .filter(|classes| classes.at(0) == single.at(0));
        if longer.clone().next().is_none() {
            return Ok(true);
        }
        for next in input_classes(alphabet) {
            if longer.clone().all(|classes| classes.at(1) != next) && probe(single, next)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the input may end here.
    #[must_use]
    pub fn can_end(&self) -> bool {
        self.has(self.owner.alphabet().end.get())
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
        ranges_of(&self.owner.alphabet(), |class| self.has(class))
    }

    /// The terminals that may come next, each printed as the grammar would spell it.
    pub fn terminals(&self) -> impl Iterator<Item = impl fmt::Display + '_> + '_ {
        let alphabet = self.owner.alphabet();
        let unit = alphabet.unit.get();
        let named = alphabet
            .terminals()
            .filter(move |&terminal| self.uses(&alphabet, terminal))
            .map(move |terminal| Piece::Name(alphabet.terminal_name(terminal)));
        let covered = self.named_classes(&alphabet);
        let is_unnamed = move |class| self.is_uncovered(class, &covered);
        let ranges = ranges_of(&alphabet, is_unnamed.clone());
        let tokens = alphabet.classes().filter(move |&class| unit.is_token() && is_unnamed(class));
        named
            .chain(tokens.map(move |class| Piece::Name(alphabet.token_names.at(class))))
            .chain(ranges.map(move |range| Piece::Range(range, unit)))
    }

    /// The classes that the terminals in use can begin with.
    fn named_classes(&self, alphabet: &Alphabet<'_>) -> Bits {
        let mut named = Bits::new(alphabet.end.get().index());
        for terminal in alphabet.terminals().filter(|&terminal| self.uses(alphabet, terminal)) {
            let is_literal = alphabet.literals.iter().any(|literal| literal == terminal);
            let classes = alphabet.terminal_classes.at(terminal).iter();
            for class in classes.take(if is_literal { 1 } else { usize::MAX }) {
                named.insert(class.index());
            }
        }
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

enum Piece<'a> {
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
        let count = self.terminals().count();
        let listed = if count > LISTED + 1 { LISTED } else { count };
        let items = listed + usize::from(listed < count) + usize::from(self.can_end());
        let separator = |index| match index {
            0 => "",
            _ if index + 1 == items => " or ",
            _ => ", ",
        };
        for (index, terminal) in self.terminals().take(listed).enumerate() {
            write!(f, "{}{terminal}", separator(index))?;
        }
        if listed < count {
            write!(f, "{}{} others", separator(listed), count - listed)?;
        }
        match items {
            0 => f.write_str("nothing"),
            _ if self.can_end() => write!(f, "{}end of input", separator(items - 1)),
            _ => Ok(()),
        }
    }
}

impl fmt::Debug for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Expected({self})")
    }
}

impl PartialEq for Expected {
    fn eq(&self, other: &Self) -> bool {
        self.bits == other.bits && self.owner.bytes() == other.owner.bytes()
    }
}

impl Eq for Expected {}
