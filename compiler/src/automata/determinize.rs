//! Makes a network deterministic by a subset construction over one shared stack.
//!
//! A member of a subset is a fragment: a few return states, and then a present state. Take
//!
//! ```text
//! S -> "(" S ")" "a" | "(" S ")" "b" | "x";
//! ```
//!
//! Once a second `(` shows that `S` is called, the only fragment is `[before ")", after "("]`. When
//! all fragments have the same bottom, it moves to the real stack. When one returns past its bottom,
//! a symbol comes off the real stack and goes under all of them. Ambiguity disappears in the
//! subsets, and the construction fails if fragments keep growing, as they do for palindromes.

use std::rc::Rc;

use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::{Id, IdVec};

use super::flat::{ACCEPTED, FlatNetwork, START, State};
use super::program::{Assembly, Nodes, Program, Step};
use crate::budget::Budget;
use crate::finite::StateId;
use crate::sets::{Buckets, Class, IdSet, Interned, Interner};

const LONGEST_FRAGMENT: usize = 16;
const MOST_FRAGMENTS: usize = 256;

/// The top of an empty stack, or of one that is not known.
const BOTTOM: State = State::DEAD;

kasami_syntax::id! {
    struct FragmentId;
}

kasami_syntax::id! {
    /// A top, and the fragments after a class has been read.
    struct OutcomeId;
}

/// How much a subset knows of the stack.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Knowledge {
    /// The top, so that only possible pops are explored. This succeeds most often.
    Top,
    /// Nothing, which gives the fewest states: any symbol that is ever pushed may be popped.
    Nothing,
}

/// What one fragment can do.
#[derive(Default)]
struct Moves {
    /// Each class, and the fragment after it.
    reads: Vec<(Class, FragmentId)>,
    /// The state that returns past its bottom.
    returns: Option<State>,
}

/// A node that pops, because some fragment returns.
struct Popper {
    node: StateId,
    /// The class that is being read, if the return can go further.
    class: Option<Class>,
    /// The fragments that have read it.
    fragments: Vec<FragmentId>,
}

enum Task {
    Explore { node: StateId, top: State, fragments: Vec<FragmentId> },
    Pop { popper: Rc<Popper>, found: State },
}

struct Construction<'a> {
    network: &'a FlatNetwork,
    knowledge: Knowledge,
    budget: Budget,
    assembly: Assembly,
    subset_nodes: Nodes,
    popper_nodes: Nodes,
    fragments: Interner<FragmentId, State>,
    moves: IdVec<FragmentId, Option<Rc<Moves>>>,
    outcomes: Interner<OutcomeId>,
    outcome_nodes: IdVec<OutcomeId, StateId>,
    /// For each top, the symbols that can lie under it.
    under: IdVec<State, Vec<State>>,
    poppers: IdVec<State, Vec<Rc<Popper>>>,
    pending: Vec<Task>,
}

/// The small machine is tried first, and briefly, since it can fail where the other does not.
pub(crate) fn determinize(network: &FlatNetwork, steps: usize) -> Option<Program> {
    let small = Construction::run(network, Knowledge::Nothing, steps / 4);
    small.or_else(|_| Construction::run(network, Knowledge::Top, steps)).ok()
}

/// Numbers that differ for different arguments.
fn key(top: State, class: Option<Class>, fragments: &[FragmentId]) -> Vec<u32> {
    let mut key = Vec::with_capacity(2 + fragments.len());
    key.extend_from_slice(&[u32::from(top), class.map_or(u32::MAX, u32::from)]);
    for fragment in fragments {
        key.push(u32::from(*fragment));
    }
    key
}

impl<'a> Construction<'a> {
    fn run(network: &'a FlatNetwork, knowledge: Knowledge, steps: usize) -> Result<Program, Error> {
        let mut this = Construction {
            network,
            knowledge,
            budget: Budget::new("determinising", steps),
            assembly: Assembly::default(),
            subset_nodes: Nodes::default(),
            popper_nodes: Nodes::default(),
            fragments: Interner::default(),
            moves: IdVec::new(),
            outcomes: Interner::default(),
            outcome_nodes: IdVec::new(),
            under: network.states.each(Vec::new()),
            poppers: network.states.each(Vec::new()),
            pending: Vec::new(),
        };
        let start = this.fragment(&[START])?;
        this.settle(BOTTOM, &[start])?;
        let mut buckets = Buckets::new();
        // Depth first, so that fragments that grow without end soon show it.
        while let Some(task) = this.pending.pop() {
            match task {
                Task::Explore { node, top, fragments } => {
                    this.explore(node, top, &fragments, &mut buckets)?
                }
                Task::Pop { popper, found } => this.pop(&popper, found)?,
            }
        }
        this.assembly.finish().minimize(&mut Budget::new("determinising", 4 * steps))
    }

    fn fragment(&mut self, states: &[State]) -> Result<FragmentId, Error> {
        let states = match states {
            [below @ .., State::RETURN] if !below.is_empty() => below,
            _ => states,
        };
        if states.len() > LONGEST_FRAGMENT {
            return Err(self.budget.exceeded());
        }
        self.budget.spend(2)?;
        Ok(self.fragments.intern(states).id)
    }

    /// What a fragment can read after any calls and returns.
    fn moves(&mut self, fragment: FragmentId) -> Result<Rc<Moves>, Error> {
        self.moves.resize(self.fragments.count(), None);
        if let Some(moves) = &self.moves[fragment] {
            return Ok(moves.clone());
        }
        let network = self.network;
        let mut moves = Moves::default();
        let mut reached = vec![fragment];
        let mut next = 0;
        while let Some(&current) = reached.get(next) {
            next += 1;
            let mut below = self.fragments.get(current).to_vec();
            let present = below.pop().unwrap_or(BOTTOM);
            let state = &network.states[present];
            let on_top = |states: &[State]| [&below[..], states].concat();
            for reads in state.reads.chunk_by(|a, b| a.target == b.target) {
                let after = self.fragment(&on_top(&[reads[0].target]))?;
                moves.reads.extend(reads.iter().map(|read| (read.class, after)));
            }
            let calls = state.calls.iter().map(|call| {
                match (call.back, network.rules[call.callee].entry) {
                    (State::RETURN, entry) => on_top(&[entry]),
                    (back, entry) => on_top(&[back, entry]),
                }
            });
            let returns = state.returns_on.is_some();
            if returns && below.is_empty() {
                moves.returns.get_or_insert(present);
            }
            for states in calls.chain((returns && !below.is_empty()).then(|| below.clone())) {
                let fragment = self.fragment(&states)?;
                self.budget.spend(reached.len() / 8)?;
                if !reached.contains(&fragment) {
                    reached.push(fragment);
                }
            }
        }
        Ok(self.moves[fragment].insert(Rc::new(moves)).clone())
    }

    /// Gives a subset its edges.
    fn explore(
        &mut self,
        node: StateId,
        top: State,
        fragments: &[FragmentId],
        buckets: &mut Buckets<Class, FragmentId>,
    ) -> Result<(), Error> {
        let mut returns_on = IdSet::default();
        for &fragment in fragments {
            let moves = self.moves(fragment)?;
            self.budget.spend(1 + moves.reads.len())?;
            for &(class, after) in &moves.reads {
                buckets.add(class, after);
            }
            if let Some(classes) =
                moves.returns.and_then(|state| self.network.states[state].returns_on.as_ref())
            {
                returns_on.add(classes);
            }
        }
        let mut classes = buckets.keys();
        classes.extend(
            returns_on.members().into_iter().filter(|&class| buckets.get(class).is_empty()),
        );
        for class in classes {
            let returning = returns_on.contains(class).then_some(class);
            if let Some(next) = self.outcome(top, buckets.get(class), returning)? {
                self.assembly.link(node, Step::reading(class, self.network.end), next);
            }
        }
        buckets.clear();
        Ok(())
    }

    /// Gives a popper its edge for one symbol.
    fn pop(&mut self, popper: &Popper, found: State) -> Result<(), Error> {
        let next = match (self.knowledge, popper.class) {
            (Knowledge::Nothing, Some(class)) => {
                let fragments = self.put_under(found, &popper.fragments, class)?;
                let returning = self.network.states[found].may_return_on(class).then_some(class);
                self.outcome(BOTTOM, &fragments, returning)?
            }
            _ => self.outcome(found, &popper.fragments, popper.class)?,
        };
        if let Some(next) = next {
            self.assembly.link(popper.node, Step::Pop(found.cast()), next);
        }
        Ok(())
    }

    /// The node after a class that some fragments have `read`, and that one may be `returning` with.
    fn outcome(
        &mut self,
        top: State,
        read: &[FragmentId],
        returning: Option<Class>,
    ) -> Result<Option<StateId>, Error> {
        self.budget.spend(2 + read.len())?;
        let top_state = &self.network.states[top];
        Ok(match (returning, self.knowledge) {
            (Some(_), Knowledge::Nothing) => Some(self.popper(top, returning, read)),
            (Some(class), Knowledge::Top) if top_state.look_ahead.contains(class) => {
                let fragments = self.put_under(top, read, class)?;
                Some(self.popper(top, top_state.may_return_on(class).then_some(class), &fragments))
            }
            _ if read.is_empty() => None,
            _ => Some(self.settle(top, read)?),
        })
    }

    fn popper(&mut self, top: State, class: Option<Class>, fragments: &[FragmentId]) -> StateId {
        let Interned { id: node, is_new } =
            self.popper_nodes.get(&key(top, class, fragments), &mut self.assembly.program);
        if is_new {
            let popper = Rc::new(Popper { node, class, fragments: fragments.to_vec() });
            let tasks =
                self.under[top].iter().map(|&found| Task::Pop { popper: popper.clone(), found });
            self.pending.extend(tasks);
            self.poppers[top].push(popper);
        }
        node
    }

    /// Puts a popped symbol under the fragments that have read a class, and lets it read that too.
    fn put_under(
        &mut self,
        symbol: State,
        read: &[FragmentId],
        class: Class,
    ) -> Result<Vec<FragmentId>, Error> {
        let returned = self.fragment(&[symbol])?;
        let moves = self.moves(returned)?;
        self.budget.spend(moves.reads.len() / 8)?;
        let mut fragments = Vec::new();
        for &(taken, after) in &moves.reads {
            if taken == class {
                fragments.push(after);
            }
        }
        for &fragment in read {
            fragments.push(self.fragment(&[&[symbol], self.fragments.get(fragment)].concat())?);
        }
        fragments.sort_unstable();
        fragments.dedup();
        Ok(fragments)
    }

    /// The node that pushes what all fragments have in common, and goes on to their subset.
    fn settle(&mut self, mut top: State, fragments: &[FragmentId]) -> Result<StateId, Error> {
        let outcome = self.outcomes.intern(&key(top, None, fragments));
        if !outcome.is_new {
            return Ok(self.outcome_nodes[outcome.id]);
        }
        let whole = Vec::from_iter(fragments.iter().map(|&id| self.fragments.get(id).to_vec()));
        let is_common = |&depth: &usize| {
            whole.iter().all(|states| states.len() > depth + 1 && states[depth] == whole[0][depth])
        };
        let common = (0..).take_while(is_common).count();
        let pushed =
            Vec::from_iter(whole[0][..common].iter().map(|&symbol| self.push(&mut top, symbol)));
        let mut rest = Vec::new();
        for states in &whole {
            rest.push(self.fragment(&states[common..])?);
        }
        rest.sort_unstable();
        rest.dedup();
        if rest.len() > MOST_FRAGMENTS {
            return Err(self.budget.exceeded());
        }
        let node = if whole[0] == [ACCEPTED] {
            self.assembly.accept()
        } else {
            let subset = self.subset_nodes.get(&key(top, None, &rest), &mut self.assembly.program);
            if subset.is_new {
                self.pending.push(Task::Explore { node: subset.id, top, fragments: rest });
            }
            let push =
                |next, symbol: &State| self.assembly.operation(Step::Push(symbol.cast()), next);
            pushed.iter().rfold(subset.id, push)
        };
        self.outcome_nodes.push(node);
        Ok(node)
    }

    /// Notes a push, and gives the symbol that goes on the real stack.
    fn push(&mut self, top: &mut State, symbol: State) -> State {
        let stored = match self.knowledge {
            // The real stack holds all but the known top, so a pop finds what lies under that.
            Knowledge::Top => std::mem::replace(top, symbol),
            Knowledge::Nothing => symbol,
        };
        if !self.under[*top].contains(&stored) {
            self.under[*top].push(stored);
            let poppers = self.poppers[*top].iter().cloned();
            self.pending.extend(poppers.map(|popper| Task::Pop { popper, found: stored }));
        }
        stored
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::{BUDGET, Effort, Network};

    fn program(text: &str) -> Option<Program> {
        let bnf = &crate::grammar(text).bnf;
        let network = Network::new(bnf, bnf.start, &bnf.classes(), Effort::Full, BUDGET).unwrap();
        determinize(&FlatNetwork::new(&network).unwrap(), 100_000)
    }

    #[test]
    fn readings_that_share_a_stack_are_deterministic() {
        let ambiguous = program(r#"S -> S S | "(" S ")" | empty;"#);
        assert!(ambiguous.is_some_and(|program| program.uses_stack()));
        assert!(program(r#"S -> "a" S "a" | "b" S "b" | empty;"#).is_none());
    }
}
