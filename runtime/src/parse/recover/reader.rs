//! What reads tokens, and can go on from any point where it has been.

use alloc::vec::Vec;

use super::stacks::Stacks;
use super::trie::{Point, Trie};
use super::witness::Witness;
use crate::layout::Class;
use crate::layout::lr::Lr;
use crate::limits::{Limit, Meter};

/// With tables, a point is an LR stack. Without, it is all the tokens so far, and each step is a
/// question to the witness.
pub(super) struct Reader<'a, 'r> {
    tables: Option<Lr<'a>>,
    trie: Trie,
    pub(super) witness: Witness<'a, 'r>,
}

impl<'a, 'r> Reader<'a, 'r> {
    pub(super) fn new(tables: Option<Lr<'a>>, witness: Witness<'a, 'r>) -> Self {
        Reader { tables, trie: Trie::new(), witness }
    }

    pub(super) fn has_tables(&self) -> bool {
        self.tables.is_some()
    }

    pub(super) fn meter(&mut self) -> &mut Meter {
        &mut self.witness.run.meter
    }

    pub(super) fn fit(&self, other_bytes: usize, max_bytes: usize) -> Result<(), Limit> {
        self.trie.fit(other_bytes, max_bytes)
    }

    fn stacks(&mut self) -> Option<Stacks<'_>> {
        Some(Stacks {
            tables: self.tables.as_ref()?,
            trie: &mut self.trie,
            meter: &mut self.witness.run.meter,
        })
    }

    /// The point after a token. After the end of a word there is some point too.
    pub(super) fn step(&mut self, from: Point, class: Class) -> Result<Option<Point>, Limit> {
        if let Some(mut stacks) = self.stacks() {
            return stacks.step(from, class);
        }
        let trie = &mut self.trie;
        let points = core::iter::successors(Some(from), |&point| Some(trie.popped(point, 1)));
        let unread = Vec::from_iter(points.take(trie.len(from) - self.witness.read));
        let is_allowed = self
            .witness
            .allows(unread.iter().rev().map(|&point| trie.last(point).into()), class)?;
        Ok(is_allowed.then(|| trie.pushed(from, class.into())))
    }

    /// The fewest tokens that end a word, or with a `limit` about so many of them.
    pub(super) fn way_out(
        &mut self,
        from: Point,
        limit: Option<usize>,
    ) -> Result<Option<Vec<Class>>, Limit> {
        self.stacks().map_or(Ok(None), |mut stacks| stacks.way_out(from, limit))
    }
}
