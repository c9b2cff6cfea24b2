//! The subset construction, minimisation and completion, with the names and steps of a course.

use kasami_compiler::budget::Budget;
use kasami_compiler::finite::{Edge, StateId, Subsets};
use kasami_compiler::sets::Classes;
use kasami_compiler::steps::{Log, Steps, set_text};
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::Draft;

use super::labelled::{LONGEST_NAME, Labelled};
use super::{Dfa, MACHINE_SIZE, Nfa};
use crate::show::{class_text, with_steps};

const STEPS: usize = 16_000_000;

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
        let dead = dfa.machine.states.next_id();
        let mut add_missing = |draft: &mut Draft, from: StateId| {
            let mut is_missing = classes.members.each(true);
            if from != dead {
                let sets = dfa.moves_from(from).flat_map(|step| &step.read);
                sets.flat_map(|set| classes.of_set(set))
                    .for_each(|class| is_missing[class] = false);
            }
            budget.spend(classes.members.len() / 16)?;
            is_missing.marked().map(|class| &classes.members[class]).try_for_each(|set| {
                draft.edge(from, Some(set), dead);
                budget.spend(set.ranges().len())
            })
        };
        for from in dfa.machine.states.ids() {
            add_missing(&mut draft, from)?;
        }
        if draft.machine.moves.len() > dfa.machine.moves.len() {
            draft.state("dead");
            add_missing(&mut draft, dead)?;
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
    pub(crate) fn labelled(&self, classes: Classes, log: &mut Log) -> Result<Labelled, Error> {
        if !self.is_deterministic() {
            return self.subsets(classes, log);
        }
        let Subsets { dfa, members } = self.explore(&classes)?;
        let kept = Vec::from_iter(dfa.states.ids().map(|state| members.get(state)[0]));
        let mut is_dropped = self.machine.states.each(true);
        kept.iter().for_each(|&state| is_dropped[state] = false);
        if kept.len() < is_dropped.len() {
            log.listing(format_args!("Drop the unreachable states"), || {
                set_text(is_dropped.marked().map(|state| self.machine.name(state)))
            });
        }
        let names = self.names_of(&kept).into_iter().map(str::to_owned).collect();
        Ok(Labelled { dfa, classes, names })
    }

    fn explore(&self, classes: &Classes) -> Result<Subsets, Error> {
        let mut budget = Budget::new("the subset construction", STEPS);
        let mut nfa = self.silent.clone();
        for step in &self.machine.moves {
            let read = step.read.first().map_or(Vec::new(), |set| classes.of_set(set));
            budget.spend(read.len())?;
            nfa.states[step.from]
                .edges
                .extend(read.into_iter().map(|class| Edge::on(class, step.to)));
        }
        nfa.determinize(&mut budget)
    }

    fn subsets(&self, classes: Classes, log: &mut Log) -> Result<Labelled, Error> {
        if self.machine.moves.iter().any(|step| step.read.is_empty()) {
            log.step(format_args!("Find the closure of each state under empty moves"));
            let mut seen = self.machine.states.each(false);
            for (state, name) in self.machine.states.entries() {
                log.row(&["State", "Closure"], || {
                    vec![
                        name.text.clone(),
                        set_text(self.names_of(&self.silent.closure(&[state], &mut seen))),
                    ]
                });
            }
        }
        let Subsets { dfa, members } = self.explore(&classes)?;
        let names = |subset: StateId| self.names_of(members.get(subset));

        log.step(format_args!(
            "From the start's closure, follow each character to the next subset"
        ));
        let mut header = vec!["Subset".to_owned()];
        header.extend(classes.matched().map(|class| class_text(&classes.members[class])));
        for subset in dfa.states.ids() {
            log.row(&header, || {
                let next = classes.matched().map(|class| dfa.next(subset, class.into()));
                let sets = [Some(subset)].into_iter().chain(next);
                sets.map(|set| set_text(set.map_or(Vec::new(), names))).collect()
            });
        }
        let name = |subset| {
            Some(format!("{{{}}}", names(subset).join(",")))
                .filter(|name| name.len() <= LONGEST_NAME)
        };
        Ok(Labelled::named(dfa, classes, name))
    }
}
