//! The configurations and stacks of a search, each stored once.
//!
//! The arena is one list of records, since it can grow at only one end. So the hash table and the
//! input are spread over them: record `n` also holds bucket `n`, and the class of unit `n`.

use crate::ids::{Link, Packed};
use crate::layout::machine::{MAX_STACKS, StackSymbol, StateId};
use crate::layout::{Class, Slice};
use crate::limits::Limit;
use crate::recognize::run::Run;

/// The steps that one record costs. It is a look-up in a large table, which misses the cache.
const RECORD_STEPS: usize = 96;

id! {
    /// A configuration, or the top of a stack.
    pub(crate) struct RecordId;
}

/// A stack, by its top.
pub(crate) type Stack = Link<RecordId>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Configuration {
    pub(crate) state: StateId,
    /// The number of units read.
    pub(crate) read: u32,
    pub(crate) stacks: [Stack; MAX_STACKS],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Top {
    pub(crate) symbol: StackSymbol,
    pub(crate) below: Stack,
}

record! {
    /// A [`Configuration`], or with no state a [`Top`], and its links.
    struct Record {
        state: Link<StateId>,
        read_or_symbol: u32,
        first_stack: Stack,
        second_stack: Stack,
        /// The configuration that this one was first reached from.
        parent: Link<RecordId>,
        /// The next record with the same hash.
        same_bucket: Link<RecordId>,
        bucket: Link<RecordId>,
        class: Class,
    }
}

impl Record {
    fn new(state: Link<StateId>, read_or_symbol: u32, stacks: [Stack; MAX_STACKS]) -> Self {
        let [first_stack, second_stack] = stacks;
        Record {
            state,
            read_or_symbol,
            first_stack,
            second_stack,
            parent: Link::NONE,
            same_bucket: Link::NONE,
            bucket: Link::NONE,
            class: Class::NONE,
        }
    }

    /// What tells it from other records.
    fn key(&self) -> [u32; 4] {
        [self.state.pack(), self.read_or_symbol, self.first_stack.pack(), self.second_stack.pack()]
    }

    /// Its bucket, among as many as the largest power of two that `count` records can hold.
    fn hash(&self, count: usize) -> RecordId {
        let hash = self.key().iter().fold(0, |hash: u64, &word| {
            (hash.rotate_left(23) ^ u64::from(word)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        });
        RecordId::new((hash >> 32) as usize & ((1 << count.ilog2()) - 1))
    }
}

/// The records of a search, for reading.
#[derive(Clone, Copy)]
pub(crate) struct Records<'a>(&'a [[u32; Record::WORDS]]);

impl<'a> Records<'a> {
    pub(crate) fn new(words: &'a [u32]) -> Self {
        Records(words.as_chunks().0)
    }

    fn at(self, id: RecordId) -> Record {
        self.0[id.index()].into()
    }

    /// `None` if the record is the top of a stack.
    pub(crate) fn configuration(self, id: RecordId) -> Option<Configuration> {
        let record = self.at(id);
        let stacks = [record.first_stack, record.second_stack];
        Some(Configuration { state: record.state.get()?, read: record.read_or_symbol, stacks })
    }

    /// `None` if the stack is empty.
    pub(crate) fn top(self, stack: Stack) -> Option<Top> {
        let record = self.at(stack.get()?);
        Some(Top { symbol: record.read_or_symbol.into(), below: record.first_stack })
    }

    /// The class of the unit at a position.
    pub(super) fn class(self, position: usize) -> Class {
        self.at(RecordId::new(position)).class
    }
}

#[cfg(feature = "alloc")]
impl<'a> Records<'a> {
    /// Each configuration, in the order in which they were reached.
    pub(crate) fn configurations(self) -> impl Iterator<Item = (RecordId, Configuration)> + 'a {
        let ids = (0..self.0.len()).map(RecordId::new);
        ids.filter_map(move |id| Some((id, self.configuration(id)?)))
    }

    pub(crate) fn parent(self, id: RecordId) -> Option<RecordId> {
        self.at(id).parent.get()
    }
}

impl Run<'_> {
    pub(crate) fn records(&mut self) -> Records<'_> {
        Records::new(&self.arena.words()[..Record::WORDS * self.cursor.search.records])
    }

    fn update(&mut self, id: RecordId, change: impl FnOnce(&mut Record)) {
        let words = &mut self.arena.words().as_chunks_mut().0[id.index()];
        let mut record = Record::from(*words);
        change(&mut record);
        *words = record.into();
    }

    /// There is a record for each position, since each has been reached by some configuration.
    pub(super) fn set_class(&mut self, position: usize, class: Class) {
        self.update(RecordId::new(position), |record| record.class = class);
    }

    /// The stack with some symbols, top first, pushed on it.
    pub(super) fn push(
        &mut self,
        stack: Stack,
        symbols: Slice<'_, StackSymbol>,
    ) -> Result<Stack, Limit> {
        symbols.iter().rev().try_fold(stack, |below, symbol| {
            self.intern(Record::new(Link::NONE, symbol.into(), [below, Link::NONE])).map(Link::to)
        })
    }

    pub(super) fn reach(
        &mut self,
        Configuration { state, read, stacks }: Configuration,
        parent: Link<RecordId>,
    ) -> Result<RecordId, Limit> {
        self.intern(Record { parent, ..Record::new(Link::to(state), read, stacks) })
    }

    fn intern(&mut self, new: Record) -> Result<RecordId, Limit> {
        self.meter.spend(RECORD_STEPS)?;
        let count = self.cursor.search.records;
        let records = self.records();
        let mut link = if count == 0 { Link::NONE } else { records.at(new.hash(count)).bucket };
        while let Some(id) = link.get() {
            if records.at(id).key() == new.key() {
                return Ok(id);
            }
            link = records.at(id).same_bucket;
        }
        self.arena.reserve(Record::WORDS * (count + 1))?;
        self.cursor.search.records += 1;
        let id = RecordId::new(count);
        self.update(id, |record| *record = new);
        if (count + 1).is_power_of_two() {
            let all = (0..=count).map(RecordId::new);
            all.clone().for_each(|id| self.update(id, |record| record.bucket = Link::NONE));
            all.for_each(|id| self.add_to_bucket(id));
        } else {
            self.add_to_bucket(id);
        }
        Ok(id)
    }

    fn add_to_bucket(&mut self, id: RecordId) {
        let count = self.cursor.search.records;
        let records = self.records();
        let bucket = records.at(id).hash(count);
        let first = records.at(bucket).bucket;
        self.update(id, |record| record.same_bucket = first);
        self.update(bucket, |record| record.bucket = Link::to(id));
    }
}
