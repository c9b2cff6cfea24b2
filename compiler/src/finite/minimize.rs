//! The smallest DFA of a language, by Moore's refinement.
//!
//! States begin in one block for each tag. A round splits a block wherever its members' moves lead
//! to different blocks. For the chain `p -a-> q -a-> r`, in which `r` accepts:
//!
//! ```text
//! round 0   {p, q} {r}
//! round 1   {p} {q} {r}     `a` takes q to the block of r, and not p
//! ```
//!
//! A round looks only at the states whose successors changed block, so that a long chain takes
//! linear time and not quadratic.

use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::StateId;
use kasami_syntax::support::digraph::reach;
use kasami_syntax::support::{Arrange, Id, IdVec};

use super::dfa::{Dfa, DfaState};
use super::labels::Edge;
use crate::budget::Budget;
use crate::sets::{Interned, Interner};

kasami_syntax::id! {
    /// Some states that are not known to differ.
    pub struct BlockId;
}

impl BlockId {
    /// The states that accept no word.
    pub const DEAD: BlockId = BlockId(0);
}

/// The block of each state.
pub type Partition = IdVec<StateId, BlockId>;

kasami_syntax::id! {
    /// A block, and the blocks that the moves of one of its members lead to.
    struct SignatureId;
}

impl Dfa {
    /// The smallest equivalent automaton. It has no dead state, unless that is its start.
    pub(crate) fn minimize(&self, budget: &mut Budget) -> Result<Dfa, Error> {
        let (minimal, _) = self.quotient(&self.partition(budget, &mut |_| {})?);
        Ok(minimal)
    }

    /// The blocks of equivalent states. `on_round` sees the first partition and each finer one.
    pub fn partition(
        &self,
        budget: &mut Budget,
        on_round: &mut dyn FnMut(&Partition),
    ) -> Result<Partition, Error> {
        let sources = self.sources();
        let live = reach(&sources, self.accepting());
        let mut first_blocks = Interner::<BlockId>::default();
        first_blocks.intern(&[]);
        let mut blocks = self.states.each(BlockId::DEAD);
        for state in live.marked() {
            let tag = self.states[state].tag;
            blocks[state] =
                first_blocks.intern(&[tag.is_some().into(), tag.map_or(0, u32::from)]).id;
        }
        let mut sizes = IdVec::filled(0usize, first_blocks.count());
        blocks.iter().for_each(|&block| sizes[block] += 1);
        let mut dirty = Vec::from_iter(live.marked());
        let mut is_dirty = self.states.each(false);
        loop {
            on_round(&blocks);
            dirty.iter().for_each(|&state| is_dirty[state] = false);
            dirty.retain(|&state| sizes[blocks[state]] > 1);
            let mut groups = self.group_by_signature(&dirty, &blocks, budget)?;
            dirty.clear();
            let blocks_before = sizes.len();
            // Smallest first, so that a block's largest part is the one left with its number.
            groups.arrange_by_key(Vec::len);
            for group in groups {
                let old = blocks[group[0]];
                if sizes[old] == group.len() {
                    continue;
                }
                sizes[old] -= group.len();
                let new = sizes.push(group.len());
                for state in group {
                    blocks[state] = new;
                    dirty.extend(sources[state].iter().filter(|&&source| is_dirty.mark(source)));
                }
            }
            if sizes.len() == blocks_before {
                return Ok(blocks);
            }
        }
    }

    fn group_by_signature(
        &self,
        states: &[StateId],
        blocks: &Partition,
        budget: &mut Budget,
    ) -> Result<IdVec<SignatureId, Vec<StateId>>, Error> {
        let mut signatures = Interner::<SignatureId>::default();
        let mut groups = IdVec::new();
        let mut key: Vec<u32> = Vec::new();
        for &state in states {
            let edges = &self.states[state].edges;
            budget.spend(1 + edges.len() / 4)?;
            key.clear();
            key.push(u32::from(blocks[state]));
            for edge in edges {
                match blocks[edge.target] {
                    BlockId::DEAD => {}
                    block => key.extend_from_slice(&[u32::from(edge.label), u32::from(block)]),
                }
            }
            let Interned { id, is_new } = signatures.intern(&key);
            if is_new {
                groups.push(Vec::new());
            }
            groups[id].push(state);
        }
        Ok(groups)
    }

    /// The automaton of the blocks that the start reaches, breadth first, and a member of each.
    pub fn quotient(&self, blocks: &Partition) -> (Dfa, IdVec<StateId, StateId>) {
        let mut quotient = Dfa::default();
        let mut members: IdVec<StateId, StateId> = IdVec::new();
        let block_count = blocks.iter().max().map_or(0, |last| last.index() + 1);
        let mut states: IdVec<BlockId, Option<StateId>> = IdVec::filled(None, block_count);
        states[blocks[StateId::FIRST]] = Some(members.push(StateId::FIRST));
        while let Some(&member) = members.get(quotient.states.next_id()) {
            let DfaState { edges, tag } = &self.states[member];
            let mut kept = Vec::with_capacity(edges.len());
            for &Edge { label, target } in edges {
                let block = blocks[target];
                if block != BlockId::DEAD {
                    let target = *states[block].get_or_insert_with(|| members.push(target));
                    kept.push(Edge { label, target });
                }
            }
            quotient.states.push(DfaState { edges: kept, tag: *tag });
        }
        (quotient, members)
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Label, Tag};
    use super::*;

    /// A cycle of `len` states on one label, every third of which accepts.
    fn cycle(len: usize) -> Dfa {
        let state = |at: usize| DfaState {
            edges: vec![Edge { label: Label::new(1), target: StateId::new((at + 1) % len) }],
            tag: at.is_multiple_of(3).then_some(Tag::ACCEPT),
        };
        Dfa { states: (0..len).map(state).collect() }
    }

    #[test]
    fn only_states_with_the_same_future_merge() {
        let mut budget = Budget::new("a test", 1000);
        assert_eq!(cycle(12).minimize(&mut budget).unwrap(), cycle(3));
        assert_eq!(cycle(13).minimize(&mut budget).unwrap(), cycle(13));
    }
}
