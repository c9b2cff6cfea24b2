//! A DFA over classes whose states have names, which is what constructions work on.

use std::collections::BTreeMap;

use kasami_compiler::budget::Budget;
use kasami_compiler::finite::{self, BlockId, Pair, Partition, Product, StateId};
use kasami_compiler::sets::Classes;
use kasami_compiler::steps::{Log, set_text};
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::{Draft, UnitSet};
use kasami_syntax::support::{Id, IdVec};

use super::{Dfa, MACHINE_SIZE, Nfa};

const MINIMIZE_STEPS: usize = 64_000_000;

/// States are numbered instead, where a name made of other names could be longer than this.
pub(super) const LONGEST_NAME: usize = 80;

/// The start reaches all of its states.
pub(crate) struct Labelled {
    pub(crate) dfa: finite::Dfa,
    pub(crate) classes: Classes,
    pub(super) names: IdVec<StateId, String>,
}

impl Labelled {
    /// Its states are `q0`, `q1` and so on.
    pub(crate) fn numbered(dfa: finite::Dfa, classes: Classes) -> Self {
        let names = dfa.states.ids().map(|state| format!("q{}", state.index())).collect();
        Labelled { dfa, classes, names }
    }

    /// Its states are numbered unless each has a name.
    pub(super) fn named(
        dfa: finite::Dfa,
        classes: Classes,
        name: impl Fn(StateId) -> Option<String>,
    ) -> Self {
        match dfa.states.ids().map(name).collect() {
            Some(names) => Labelled { dfa, classes, names },
            None => Labelled::numbered(dfa, classes),
        }
    }

    /// Its alphabet is that of all the classes.
    pub(crate) fn to_dfa(&self) -> Result<Dfa, Error> {
        let mut draft = Draft::default();
        let mut budget = Budget::new("writing out the DFA", MACHINE_SIZE);
        for (name, state) in self.names.iter().zip(&self.dfa.states) {
            let from = draft.state(name);
            for edge in &state.edges {
                let set = &self.classes.members[edge.label.class()];
                budget.spend(set.ranges().len())?;
                draft.edge(from, Some(set), edge.target);
            }
        }
        let nfa = Nfa::new(draft.accept_in(self.dfa.accepting()));
        Ok(Dfa(nfa.over(&UnitSet::union_of(&self.classes.members))))
    }

    /// Its shortest word, and the least among several.
    pub(super) fn least_word(&self) -> Option<String> {
        let paths = self.dfa.shortest_paths();
        let state = paths.order.iter().find(|&&state| self.dfa.states[state].accepts())?;
        let units = self.classes.least_units(&paths.classes(*state));
        Some(units.into_iter().filter_map(char::from_u32).collect())
    }

    /// Runs two automata over the same classes in step. `accepts` is false where neither accepts.
    pub(super) fn product(
        self,
        right: &Labelled,
        accepts: fn(bool, bool) -> bool,
    ) -> Result<Labelled, Error> {
        let mut budget = Budget::new("the product construction", 4 * MACHINE_SIZE);
        let Product { dfa, pairs } =
            Product::new(&self.dfa, &right.dfa, &[Pair::START], accepts, &mut budget)?;
        Ok(Labelled::named(dfa, self.classes, |state| {
            let ours = pairs[state].left.map_or("∅", |state| &self.names[state]);
            let theirs = pairs[state].right.map_or("∅", |state| &right.names[state]);
            (ours.len() + theirs.len() <= LONGEST_NAME).then(|| format!("({ours},{theirs})"))
        }))
    }

    pub(super) fn minimize(self, log: &mut Log) -> Result<Labelled, Error> {
        let is_live = self.dfa.live();
        if is_live.contains(&false) {
            let dead =
                is_live.ids().filter(|&state| !is_live[state]).map(|state| &self.names[state]);
            log.listing(format_args!("Set aside the dead states, which accept no word"), || {
                set_text(dead)
            });
        }
        log.step(format_args!(
            "Part final from other states, then split the blocks until none splits"
        ));
        let mut round = 0;
        let blocks = self.dfa.partition(
            &mut Budget::new("minimisation", MINIMIZE_STEPS),
            &mut |blocks| {
                log.row(&["Round", "Blocks"], || vec![round.to_string(), self.blocks_text(blocks)]);
                round += 1;
            },
        )?;
        let (dfa, members) = self.dfa.quotient(&blocks);
        let names = members.into_iter().map(|member| self.names[member].clone()).collect();
        Ok(Labelled { dfa, classes: self.classes, names })
    }

    /// The live blocks, in the order of their first members.
    fn blocks_text(&self, blocks: &Partition) -> String {
        let mut members: BTreeMap<BlockId, Vec<StateId>> = BTreeMap::new();
        blocks.entries().for_each(|(state, &block)| members.entry(block).or_default().push(state));
        members.remove(&BlockId::DEAD);
        let mut members = Vec::from_iter(members.into_values());
        members.sort_unstable();
        let sets =
            members.iter().map(|block| set_text(block.iter().map(|&state| &self.names[state])));
        Vec::from_iter(sets).join(" ")
    }
}
