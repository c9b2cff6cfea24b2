//! How the `General` engine lays out its arena: the fields of [`Memory`], in their order.

use super::stacks::{NodeId, Stacks, Thread, node_words};
use crate::arena::{Arena, Records, take};
use crate::ids::{Link, Packed};
use crate::layout::network::{Callee, Network, State};
use crate::limits::Limit;
use crate::recognize::run::GeneralCursor;

/// The cache of recent nodes has a slot for each value of this many bits.
pub(super) const CACHE_BITS: u32 = 6;
const CACHE: usize = 1 << CACHE_BITS;

/// The threads that there is room for at first.
const FIRST_WIDTH: usize = 8;

/// The words of work space for each thread that a step may hold.
const WORDS_PER_THREAD: usize = Thread::WORDS + Active::WORDS + Call::WORDS + CallEdge::WORDS + 1;

id! {
    /// A thread that a step begins or ends with.
    pub(super) struct ThreadId;
}

id! {
    /// A thread that takes part in this step.
    pub(super) struct ActiveId;
}

id! {
    /// A rule that this step calls.
    pub(super) struct CallId;
}

id! {
    /// A place from which this step calls a rule.
    pub(super) struct EdgeId;
}

record! {
    pub(super) struct Active {
        state: State,
        node: NodeId,
        /// The active thread before it that has the same node.
        previous: Link<ActiveId>,
    }
}

record! {
    pub(super) struct Call {
        callee: Callee,
        last_edge: Link<EdgeId>,
        /// The node that holds its edges, once that has a place.
        node: Link<NodeId>,
    }
}

record! {
    pub(super) struct CallEdge {
        /// The state to return to.
        back: State,
        caller: Caller,
        /// The edge before it that belongs to the same call.
        previous: Link<EdgeId>,
    }
}

/// The node of a thread that makes a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Caller {
    Old(NodeId),
    /// The node of another call of this step, which has yet to be built.
    New(CallId),
}

impl Packed for Caller {
    #[inline(always)]
    fn pack(self) -> u32 {
        match self {
            Caller::Old(node) => node.pack(),
            Caller::New(call) => 1 << 31 | call.pack(),
        }
    }

    #[inline(always)]
    fn unpack(word: u32) -> Self {
        match word.checked_sub(1 << 31) {
            None => Caller::Old(NodeId::unpack(word)),
            Some(call) => Caller::New(CallId::unpack(call)),
        }
    }
}

/// What a step lacked.
pub(super) enum Shortage {
    Width,
    NodeWords(usize),
}

/// A list that one step fills from empty.
pub(super) struct List<'a, I, T, const N: usize> {
    pub(super) all: Records<'a, I, T, N>,
    pub(super) len: usize,
}

impl<'a, I, T, const N: usize> List<'a, I, T, N>
where
    I: Packed,
    T: From<[u32; N]> + Into<[u32; N]>,
{
    #[inline(always)]
    fn take(words: &mut &'a mut [u32], capacity: usize) -> Self {
        List { all: Records::take(words, capacity), len: 0 }
    }

    /// The record that a mark points to. A mark is never cleared, so it may point anywhere.
    #[inline(always)]
    pub(super) fn marked(&self, mark: u32) -> Option<T> {
        ((mark as usize) < self.len).then(|| self.all.at(I::unpack(mark)))
    }

    #[inline(always)]
    pub(super) fn push(&mut self, record: T) -> Result<I, Shortage> {
        if self.len >= self.all.len() {
            return Err(Shortage::Width);
        }
        let id = I::unpack(self.len as u32);
        self.all.set(id, record);
        self.len += 1;
        Ok(id)
    }
}

pub(super) struct Memory<'a> {
    /// For each rule, a mark that may point to its call in this step.
    pub(super) rule_marks: &'a mut [u32],
    /// Recent nodes, by their hash.
    pub(super) cache: &'a mut [u32],
    pub(super) threads: Records<'a, ThreadId, Thread, { Thread::WORDS }>,
    pub(super) active: List<'a, ActiveId, Active, { Active::WORDS }>,
    pub(super) calls: List<'a, CallId, Call, { Call::WORDS }>,
    pub(super) edges: List<'a, EdgeId, CallEdge, { CallEdge::WORDS }>,
    /// Room to sort the calls in.
    pub(super) order: &'a mut [u32],
    pub(super) stacks: Stacks<'a>,
}

impl Network<'_> {
    #[inline(always)]
    pub(super) fn memory<'a>(
        &self,
        cursor: &GeneralCursor,
        mut words: &'a mut [u32],
    ) -> Memory<'a> {
        Memory {
            rule_marks: take(&mut words, self.rules.len()),
            cache: take(&mut words, CACHE),
            threads: Records::take(&mut words, cursor.width),
            active: List::take(&mut words, cursor.width),
            calls: List::take(&mut words, cursor.width),
            edges: List::take(&mut words, cursor.width),
            order: take(&mut words, cursor.width),
            stacks: Stacks(words),
        }
    }

    #[inline(always)]
    pub(super) fn threads_at(&self) -> usize {
        self.rules.len() + CACHE
    }

    /// The first thread alone, without the cost of laying out the rest.
    #[inline(always)]
    pub(super) fn first_thread<'a>(
        &self,
        words: &'a mut [u32],
    ) -> Records<'a, ThreadId, Thread, { Thread::WORDS }> {
        Records::take(&mut &mut words[self.threads_at()..], 1)
    }

    pub(super) fn stacks_at(&self, cursor: &GeneralCursor) -> usize {
        self.threads_at() + WORDS_PER_THREAD * cursor.width
    }

    /// The words in use.
    pub(super) fn used_words(&self, cursor: &GeneralCursor) -> usize {
        self.stacks_at(cursor) + cursor.node_words
    }

    /// Before the first unit, makes one thread on the root.
    pub(super) fn begin(
        &self,
        cursor: &mut GeneralCursor,
        arena: &mut Arena<'_>,
    ) -> Result<(), Limit> {
        if cursor.width > 0 {
            return Ok(());
        }
        let first =
            GeneralCursor { width: FIRST_WIDTH, threads: 1, node_words: node_words(0), excess: 0 };
        let end = self.used_words(&first);
        arena.reserve(end)?;
        arena.words()[self.rules.len()..end].fill(0);
        let thread = Thread { state: self.start.get(), node: NodeId::ROOT };
        self.first_thread(arena.words()).set(ThreadId::new(0), thread);
        *cursor = first;
        Ok(())
    }

    #[cold]
    pub(super) fn grow(
        &self,
        shortage: Shortage,
        cursor: &mut GeneralCursor,
        arena: &mut Arena<'_>,
    ) -> Result<(), Limit> {
        match shortage {
            Shortage::NodeWords(words) => arena.reserve(self.used_words(cursor) + words),
            Shortage::Width => {
                let wider = GeneralCursor { width: cursor.width * 2, ..*cursor };
                arena.reserve(self.used_words(&wider))?;
                let stacks = self.stacks_at(cursor)..self.used_words(cursor);
                arena.words().copy_within(stacks, self.stacks_at(&wider));
                *cursor = wider;
                Ok(())
            }
        }
    }
}
