//! The subset construction and minimisation of `graph`, with the names and steps of a course.

use std::collections::BTreeMap;

use super::{Dfa, Nfa};
use crate::budget::Budget;
use crate::course::diagram::class_text;
use crate::course::draft::{Draft, MACHINE_SIZE};
use crate::course::with_steps;
use crate::diagnostic::Error;
use crate::graph::{Graph, LooseGraph};
use crate::interner::Interner;
use crate::steps::{Log, Steps, set_text};
use crate::unit_set::{Classes, UnitSet};

const STEPS: usize = 16_000_000;

/// States are numbered instead, where a name made of other names could be longer than this.
pub(super) const LONGEST_NAME: usize = 80;

/// A DFA over classes of characters, all of whose states the start reaches.
pub(in crate::course) struct Labelled {
    pub(in crate::course) graph: Graph,
    pub(in crate::course) classes: Classes,
    pub(super) names: Vec<String>,
}

pub(super) fn numbered(count: usize) -> Vec<String> {
    (0..count).map(|state| format!("q{state}")).collect()
}

impl Labelled {
    pub(in crate::course) fn new(graph: Graph, classes: Classes) -> Self {
        Labelled { names: numbered(graph.len()), graph, classes }
    }

    /// Its alphabet is that of all the classes.
    pub(in crate::course) fn to_dfa(&self) -> Result<Dfa, Error> {
        let (mut draft, mut budget) =
            (Draft::new(), Budget::new("writing out the DFA", MACHINE_SIZE));
        for (name, edges) in self.names.iter().zip(&self.graph.edges) {
            let from = draft.state(name);
            for &(class, to) in edges {
                let set = &self.classes.members[class as usize];
                budget.spend(set.ranges().len())?;
                draft.edge(from, Some(set), to as usize);
            }
        }
        let finals = (0..self.graph.len()).filter(|&state| self.graph.tags[state] != 0);
        let alphabet = self.classes.members.iter().flat_map(UnitSet::ranges).copied();
        Ok(Dfa(Nfa::new(draft.accept_in(finals)).over(&UnitSet::from_ranges(alphabet))))
    }

    fn minimize(self, log: &mut Log) -> Result<Labelled, Error> {
        let blocks_text = |blocks: &[u32]| {
            let mut members: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
            blocks
                .iter()
                .enumerate()
                .for_each(|(state, &it)| members.entry(it).or_default().push(state));
            members.remove(&0);
            let mut members: Vec<Vec<usize>> = members.into_values().collect();
            members.sort_unstable();
            let sets =
                members.iter().map(|block| set_text(block.iter().map(|&it| &self.names[it])));
            sets.collect::<Vec<_>>().join(" ")
        };
        let dead = self.names.iter().zip(self.graph.live()).filter(|it| !it.1).map(|it| it.0);
        let dead: Vec<&String> = dead.collect();
        if !dead.is_empty() {
            log.listing(format_args!("Set aside the dead states, which accept no word"), || {
                set_text(dead)
            });
        }
        log.step(format_args!(
            "Part final from other states, then split the blocks until none splits"
        ));
        let mut round = 0;
        let blocks =
            self.graph.partition(&mut Budget::new("minimisation", 4 * STEPS), |blocks| {
                log.row(&["Round", "Blocks"], || vec![round.to_string(), blocks_text(blocks)]);
                round += 1;
            })?;
        let (graph, members) = self.graph.quotient(&blocks);
        let names = members.into_iter().map(|member| self.names[member].clone()).collect();
        Ok(Labelled { graph, classes: self.classes, names })
    }
}

/// Logs a finished DFA as its table.
fn show(dfa: Dfa, title: &str, log: &mut Log) -> Dfa {
    log.table(format_args!("{title}"), || dfa.to_table());
    dfa
}

impl Nfa {
    /// The subset construction: a DFA of the reachable, non-empty, closed sets of states.
    ///
    /// A state is named after its set, as in `{q0,q1}`, unless some set is large.
    pub fn determinize(&self) -> Result<Dfa, Error> {
        self.determinize_logged(&mut Log::off())
    }

    /// [`determinize`](Self::determinize), with the closures and the table of subsets.
    pub fn determinize_with_steps(&self) -> Result<(Dfa, Steps), Error> {
        with_steps(|log| self.determinize_logged(log))
    }

    /// The DFA of its language with the fewest states.
    ///
    /// It has no dead state, except that the empty language keeps its start;
    /// [`complete`](Self::complete) adds one. Merged states take the name of the first.
    pub fn minimize(&self) -> Result<Dfa, Error> {
        self.minimize_logged(&mut Log::off())
    }

    /// [`minimize`](Self::minimize), with the blocks of each round.
    pub fn minimize_with_steps(&self) -> Result<(Dfa, Steps), Error> {
        with_steps(|log| self.minimize_logged(log))
    }

    /// A DFA with a move for every state and every character of the [alphabet](Self::alphabet).
    /// The moves that were missing lead to a new state, `dead`.
    pub fn complete(&self) -> Result<Dfa, Error> {
        let dfa = Dfa::try_from(self.clone()).or_else(|_| self.determinize())?;
        let classes = Nfa::classes(&[&dfa]);
        let mut budget = Budget::new("the completion", MACHINE_SIZE);
        let mut draft = Draft::from(dfa.machine.clone());
        let dead = dfa.leaving.len();
        for from in 0..=dead {
            let mut is_missing = vec![true; classes.members.len()];
            if from < dead {
                let sets = dfa.moves_from(from).flat_map(|it| &it.read);
                sets.flat_map(|set| classes.of_set(set))
                    .for_each(|it| is_missing[it as usize] = false);
            } else if draft.machine.moves.len() > dfa.machine.moves.len() {
                draft.state("dead");
            } else {
                break;
            }
            budget.spend(classes.members.len() / 16)?;
            for (set, _) in classes.members.iter().zip(is_missing).filter(|it| it.1) {
                budget.spend(set.ranges().len())?;
                draft.edge(from, Some(set), dead);
            }
        }
        Ok(Dfa(Nfa::new(draft.finish(dfa.machine.acceptance.clone()))))
    }

    fn determinize_logged(&self, log: &mut Log) -> Result<Dfa, Error> {
        let dfa = self.subsets(Nfa::classes(&[self]), log)?.to_dfa()?;
        Ok(show(dfa, "Make each subset a state, final if it holds a final state", log))
    }

    fn minimize_logged(&self, log: &mut Log) -> Result<Dfa, Error> {
        let dfa = self.labelled(Nfa::classes(&[self]), log)?.minimize(log)?.to_dfa()?;
        Ok(show(dfa, "Make each block a state, named after its first member", log))
    }

    /// A DFA of its language, which keeps the names of one that is deterministic already.
    pub(in crate::course) fn labelled(
        &self,
        classes: Classes,
        log: &mut Log,
    ) -> Result<Labelled, Error> {
        if !self.is_deterministic() {
            return self.subsets(classes, log);
        }
        let (graph, subsets) = self.explore(&classes)?;
        let mut unreached: Vec<Option<&str>> = self.states().into_iter().map(Some).collect();
        let members = (0..graph.len() as u32).map(|state| subsets.get(state)[0] as usize);
        let names =
            members.filter_map(|member| unreached[member].take()).map(str::to_owned).collect();
        if graph.len() < unreached.len() {
            log.listing(format_args!("Drop the unreachable states"), || {
                set_text(unreached.iter().flatten())
            });
        }
        Ok(Labelled { graph, classes, names })
    }

    fn explore(&self, classes: &Classes) -> Result<(Graph, Interner), Error> {
        let mut budget = Budget::new("the subset construction", STEPS);
        let mut loose: LooseGraph = self.silent.clone();
        for it in &self.machine.moves {
            let read = it.read.first().map_or(Vec::new(), |set| classes.of_set(set));
            budget.spend(read.len())?;
            loose.edges[it.from].extend(read.into_iter().map(|class| (class, it.to as u32)));
        }
        loose.determinize(&mut budget)
    }

    fn subsets(&self, classes: Classes, log: &mut Log) -> Result<Labelled, Error> {
        if self.silent.silent.iter().any(|targets| !targets.is_empty()) {
            log.step(format_args!("Find the closure of each state under empty moves"));
            let mut seen = vec![false; self.leaving.len()];
            for (state, name) in self.states().into_iter().enumerate() {
                log.row(&["State", "Closure"], || {
                    let closure = self.silent.closure(&[state as u32], &mut seen);
                    vec![name.to_owned(), set_text(self.names_of(&closure))]
                });
            }
        }
        let (graph, subsets) = self.explore(&classes)?;
        let members = |state: u32| self.names_of(subsets.get(state));
        let name = |state: usize| Some(format!("{{{}}}", members(state as u32).join(",")));
        let names = (0..graph.len()).map(|it| name(it).filter(|name| name.len() <= LONGEST_NAME));
        let names = names.collect::<Option<_>>().unwrap_or_else(|| numbered(graph.len()));

        log.step(format_args!(
            "From the start's closure, follow each character to the next subset"
        ));
        let titles = classes.members[1..].iter().map(class_text);
        let header: Vec<String> = ["Subset".to_owned()].into_iter().chain(titles).collect();
        for state in 0..graph.len() as u32 {
            log.row(&header, || {
                let next = (1..classes.count()).map(|class| graph.next(state, class));
                let sets = [Some(state)].into_iter().chain(next);
                sets.map(|set| set_text(set.map_or(Vec::new(), members))).collect()
            });
        }
        Ok(Labelled { graph, classes, names })
    }
}
