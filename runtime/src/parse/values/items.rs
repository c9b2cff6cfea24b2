//! What generated code calls to read an alternative's items off the trail.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Failure, Record};
use crate::input::utf8::is_continuation;
use crate::layout::origins::Purpose;
use crate::parse::scanner::Token;

/// The items of an alternative, which generated code passes from right to left.
pub struct Items<'a> {
    pub(super) records: &'a mut Vec<Record>,
    pub(super) text: &'a [u8],
    pub(super) tokens: &'a [Token],
    /// The start of the item that was passed last.
    pub(super) at: u32,
    pub(super) whole: Range<u32>,
}

impl Items<'_> {
    /// Passes a terminal of so many units.
    #[inline(always)]
    pub fn pass_units(&mut self, units: usize) {
        for _ in 0..units {
            self.at -= 1;
            while self.text.get(self.at as usize).is_some_and(|&byte| is_continuation(byte)) {
                self.at -= 1;
            }
        }
    }

    /// Passes a rule, a group or a repetition as a whole.
    #[inline(always)]
    pub fn pass(&mut self) {
        let record = take(self.records);
        self.records.truncate(record.first as usize);
        self.at = record.start;
    }

    /// Passes a typed rule, whose value is the last of its stack.
    #[inline(always)]
    pub fn pass_value<T>(&mut self, stack: &mut Vec<T>) -> T {
        self.pass();
        take(stack)
    }

    /// Stacks what an action gave, or else says where it failed.
    #[inline(always)]
    pub fn keep<T, E>(&self, result: Result<T, E>, stack: &mut Vec<T>) -> Result<(), Failure<E>> {
        result
            .map(|value| stack.push(value))
            .map_err(|error| Failure::Action { error, span: self.span() })
    }

    /// Enters a group, and tells which of its alternatives comes.
    #[inline(always)]
    pub fn choice(&mut self) -> usize {
        match take(self.records).origin.purpose() {
            Purpose::Choice(index) => index,
            Purpose::Action(_) => mismatch(),
        }
    }

    /// The start of the item that was passed last.
    #[inline(always)]
    pub fn at(&self) -> usize {
        self.at as usize
    }

    /// The span of all that was passed since [`at`](Self::at) gave `end`.
    #[inline(always)]
    pub fn span_to(&self, end: usize) -> Range<usize> {
        self.in_input(self.at as usize..end)
    }

    /// The span of the alternative.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.in_input(self.whole.start as usize..self.whole.end as usize)
    }

    /// Where no token is, the span lies just after the one before.
    #[inline(always)]
    fn in_input(&self, Range { start, end }: Range<usize>) -> Range<usize> {
        if self.tokens.is_empty() {
            return start..end;
        }
        let after = self.tokens[..end].last().map_or(0, |token| token.end as usize);
        if start < end { self.tokens[start].start as usize..after } else { after..after }
    }
}

/// The iterations of a repetition that are still to be passed.
pub struct Iterations {
    /// Those that are known to come.
    certain: u32,
    /// Whether the trail has to be asked first, as it has once for each iteration of a loop.
    is_looping: bool,
}

impl Iterations {
    /// Enters a repetition with these counts.
    #[inline(always)]
    pub fn enter(items: &mut Items<'_>, least: u32, most: Option<u32>) -> Self {
        let optional = (least..most.unwrap_or(least)).take_while(|_| items.choice() == 0).count();
        Iterations { certain: least + optional as u32, is_looping: most.is_none() }
    }

    /// Whether one more comes.
    #[inline(always)]
    pub fn next(&mut self, items: &mut Items<'_>) -> bool {
        self.is_looping = self.is_looping && items.choice() == 1;
        self.is_looping || self.certain.checked_sub(1).map(|left| self.certain = left).is_some()
    }
}

/// One part of a repetition with separators.
#[derive(Clone, Copy)]
pub enum Part {
    /// What is repeated.
    Item,
    /// What stands between.
    Separator,
}

/// The parts of `X* % S` and its like that are still to be passed.
pub struct Parts {
    next: Option<Part>,
    least: u32,
    most: Option<u32>,
    /// Those of `S X`, which are entered after a separator at the end.
    later: Option<Iterations>,
}

impl Parts {
    /// Enters a repetition with these counts.
    #[inline(always)]
    pub fn enter(items: &mut Items<'_>, least: u32, most: Option<u32>, may_trail: bool) -> Self {
        // Its alternatives are those that it has of: nothing, a separator at the end, and an item there.
        let next = match (least == 0, may_trail) {
            _ if most == Some(0) => None,
            (false, false) => Some(Part::Item),
            (false, true) => [Some(Part::Separator), Some(Part::Item)][items.choice()],
            (true, false) => [None, Some(Part::Item)][items.choice()],
            (true, true) => [None, Some(Part::Separator), Some(Part::Item)][items.choice()],
        };
        Parts { next, least, most, later: None }
    }

    /// What comes next.
    #[inline(always)]
    pub fn next(&mut self, items: &mut Items<'_>) -> Option<Part> {
        let part = self.next?;
        self.next = match part {
            Part::Separator => Some(Part::Item),
            Part::Item => {
                let enter = || {
                    Iterations::enter(
                        items,
                        self.least.saturating_sub(1),
                        self.most.map(|most| most - 1),
                    )
                };
                self.later.get_or_insert_with(enter).next(items).then_some(Part::Separator)
            }
        };
        Some(part)
    }
}

/// Runs an action, which may then move what it captures.
#[inline(always)]
pub fn act<T>(action: impl FnOnce() -> T) -> T {
    action()
}

/// The last value of a stack.
#[inline(always)]
pub fn take<T>(stack: &mut Vec<T>) -> T {
    stack.pop().unwrap_or_else(|| mismatch())
}

/// The last values of a stack.
#[inline(always)]
pub fn take_last<T>(stack: &mut Vec<T>, count: usize) -> Vec<T> {
    stack.split_off(stack.len() - count)
}

/// What generated code calls where the tables rule a case out.
#[cold]
pub fn mismatch() -> ! {
    panic!("the tables and the actions are not of one grammar")
}
