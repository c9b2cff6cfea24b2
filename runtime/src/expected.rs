//! What may come next, found by asking an engine and worded in the user's own terminals.
//!
//! The wording depends on the language alone, so it is the same from every engine.

use core::fmt;
use core::ops::RangeInclusive;

use crate::alphabet::{Alphabet, Unit};
use crate::limits::Limit;
use crate::words::Words;

/// The classes and terminals that an error can hold without allocating.
pub const INLINE_BITS: usize = 384;

/// A message lists this many terminals, and counts the rest.
const LISTED: usize = 20;

/// Answers whether the input so far, then `literal`, then `class` can begin a word.
pub(crate) type Probe<'a> = dyn FnMut(Words<'_>, u32) -> Result<bool, Limit> + 'a;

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
    #[inline]
    pub(crate) fn alphabet(&self) -> Alphabet<'_> {
        Alphabet(Words::new(match self {
            Owner::Static(bytes) => bytes,
            #[cfg(feature = "std")]
            Owner::Shared(bytes) => bytes,
        }))
    }
}

#[derive(Clone, PartialEq, Eq)]
enum Bits {
    Inline([u64; INLINE_BITS / 64]),
    #[cfg(feature = "alloc")]
    Heap(alloc::boxed::Box<[u64]>),
}

impl Bits {
    fn new(_len: usize) -> Self {
        #[cfg(feature = "alloc")]
        if _len > INLINE_BITS {
            return Bits::Heap(alloc::vec![0; _len.div_ceil(64)].into());
        }
        Bits::Inline([0; INLINE_BITS / 64])
    }

    fn has(&self, bit: u32) -> bool {
        let words = match self {
            Bits::Inline(words) => &words[..],
            #[cfg(feature = "alloc")]
            Bits::Heap(words) => words,
        };
        words.get(bit as usize / 64).is_some_and(|word| word >> (bit % 64) & 1 == 1)
    }

    /// Without an allocator, a terminal past the room is left out, and shows as its characters.
    fn set(&mut self, bit: u32) {
        let words = match self {
            Bits::Inline(words) => &mut words[..],
            #[cfg(feature = "alloc")]
            Bits::Heap(words) => words,
        };
        if let Some(word) = words.get_mut(bit as usize / 64) {
            *word |= 1 << (bit % 64);
        }
    }
}

/// Exactly what may come next at some place in the input.
///
/// It prints as a list of the grammar's own terminals, such as `"(" or '0'..='9'`.
#[derive(Clone)]
pub struct Expected {
    pub(crate) owner: Owner,
    /// A bit for each class, one for the end, and one for each terminal that the wording uses.
    bits: Bits,
}

impl Expected {
    pub(crate) fn nothing(owner: &Owner) -> Self {
        Expected { owner: owner.clone(), bits: Bits::new(0) }
    }

    pub(crate) fn find(owner: &Owner, probe: &mut Probe<'_>) -> Result<Self, Limit> {
        let alphabet = owner.alphabet();
        let end = alphabet.end();
        let is_input = |&class: &u32| class == end || alphabet.sample(class) <= char::MAX as u32;
        let mut bits = Bits::new(end as usize + 1 + alphabet.terminal_count());
        for class in (1..=end).filter(is_input) {
            if probe(Words::NONE, class)? {
                bits.set(class);
            }
        }
        let classes = |terminal: u32| alphabet.terminal_classes(terminal as usize);
        let mut covered = Bits::new(end as usize);
        for set in alphabet.wide_sets().iter() {
            let members = classes(set).iter();
            if members.clone().all(|it| bits.has(it)) && members.clone().any(|it| !covered.has(it))
            {
                bits.set(end + 1 + set);
                members.for_each(|class| covered.set(class));
            }
        }
        for literal in alphabet.literals().iter() {
            let (first, last) = (classes(literal).at(0), classes(literal).len() - 1);
            if bits.has(first)
                && !covered.has(first)
                && probe(classes(literal).slice(0..last), classes(literal).at(last))?
            {
                bits.set(end + 1 + literal);
            }
        }
        for single in alphabet.singles().iter() {
            let class = classes(single).at(0);
            if !bits.has(class) || covered.has(class) {
                continue;
            }
            // "<" stands beside "<=" only if something other than "=" may follow it.
            let longer = alphabet.literals().iter().filter(|&it| bits.has(end + 1 + it));
            let longer = longer.map(classes).filter(|it| it.at(0) == class);
            let mut needed = longer.clone().next().is_none();
            for next in (1..=end).filter(is_input) {
                if needed {
                    break;
                }
                needed = longer.clone().all(|it| it.at(1) != next) && probe(classes(single), next)?;
            }
            if needed {
                bits.set(end + 1 + single);
            }
        }
        Ok(Expected { owner: owner.clone(), bits })
    }

    /// Whether the input may end here.
    #[must_use]
    pub fn can_end(&self) -> bool {
        self.bits.has(self.owner.alphabet().end())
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
        ranges_of(self.owner.alphabet(), |class| self.bits.has(class))
    }

    /// The terminals that may come next, each printed as the grammar would spell it.
    pub fn terminals(&self) -> impl Iterator<Item = impl fmt::Display + '_> + '_ {
        let alphabet = self.owner.alphabet();
        let end = alphabet.end();
        let used =
            (0..alphabet.terminal_count()).filter(move |&it| self.bits.has(end + 1 + it as u32));
        let mut unnamed = Bits::new(end as usize);
        let mut named = unnamed.clone();
        for terminal in used.clone() {
            let is_literal = alphabet.literals().iter().any(|it| it as usize == terminal);
            let classes = alphabet.terminal_classes(terminal).iter();
            classes.take(if is_literal { 1 } else { usize::MAX }).for_each(|it| named.set(it));
        }
        (1..end).filter(|&it| self.bits.has(it) && !named.has(it)).for_each(|it| unnamed.set(it));
        let over_tokens = matches!(alphabet.unit(), Unit::Lexed | Unit::Token);
        let tokens = unnamed.clone();
        let tokens = (1..end).filter(move |&class| over_tokens && tokens.has(class));
        used.map(move |terminal| Piece::Name(alphabet.terminal_name(terminal)))
            .chain(tokens.map(move |class| Piece::Name(alphabet.token_name(class))))
            .chain(
                ranges_of(alphabet, move |it| unnamed.has(it))
                    .map(move |it| Piece::Range(it, alphabet.unit())),
            )
    }
}

fn ranges_of<'a>(
    alphabet: Alphabet<'a>,
    wanted: impl Fn(u32) -> bool + 'a,
) -> impl Iterator<Item = RangeInclusive<char>> + 'a {
    let mut runs = alphabet.runs().filter(move |run| wanted(run.2)).peekable();
    core::iter::from_fn(move || {
        let (first, mut last, _) = runs.next()?;
        while let Some(run) =
            runs.next_if(|run| run.0 == if last == 0xD7FF { 0xE000 } else { last + 1 })
        {
            last = run.1;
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
        let (first, last, unit) = match self {
            Piece::Name(name) => return f.write_str(name),
            Piece::Range(range, unit) => (*range.start(), *range.end(), *unit),
        };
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
        self.bits == other.bits
            && self.owner.alphabet().0.bytes() == other.owner.alphabet().0.bytes()
    }
}

impl Eq for Expected {}
