//! Finite automata. A [`Dfa`] is an [`Nfa`] that is known to be deterministic.

mod dfa;
mod operations;
mod runs;
mod subsets;

use std::collections::HashMap;
use std::fmt;
use std::path::Path;
use std::str::FromStr;

pub use dfa::Dfa;
pub(super) use subsets::Labelled;

use super::draft::Draft;
use super::pda::Pda;
use crate::bnf::Bnf;
use crate::cfg::Cfg;
use crate::diagnostic::Error;
use crate::digraph::reach;
use crate::graph::LooseGraph;
use crate::machine::{Acceptance, Machine, Move};
use crate::notation::{self, MachineKind};
use crate::recognizer::MachineRecognizer;
use crate::table::Table;
use crate::unit_set::{Classes, UnitSet};

/// A finite automaton, which may have empty moves and several moves on one character.
///
/// It reads and prints the notation of `automaton!`. A move that reads a string becomes a chain of
/// moves through new states. Two automata are equal if they have the same named states and moves;
/// [`is_equivalent_to`](Self::is_equivalent_to) compares their languages.
///
/// ```
/// # use kasami_theory::Nfa;
/// let ends_in_ab: Nfa = "
///     #[start(q0)] #[accept(q2)]
///     (q0, 'a') -> q0 | q1;  (q0, 'b') -> q0;  (q1, 'b') -> q2;
/// ".parse()?;
/// assert!(ends_in_ab.accepts("aab"));
/// assert_eq!(ends_in_ab.states_after("aab"), ["q0", "q2"]);
/// assert_eq!(ends_in_ab.determinize()?.states(), ["{q0}", "{q0,q1}", "{q0,q2}"]);
/// # Ok::<(), kasami_theory::Error>(())
/// ```
#[derive(Clone)]
pub struct Nfa {
    /// It starts in state 0, and no move reads more than one character.
    pub(crate) machine: Machine,
    /// Holds all that the moves read.
    alphabet: UnitSet,
    /// The indices of each state's moves.
    leaving: Vec<Vec<usize>>,
    /// The empty moves and the final states.
    silent: LooseGraph,
}

impl Nfa {
    pub(super) fn new(machine: Machine) -> Self {
        let mut machine = split_strings(machine);
        let start = std::mem::take(&mut machine.start);
        machine.states[..=start].rotate_right(1);
        let moved = |state| if state == start { 0 } else { state + usize::from(state < start) };
        machine.moves.iter_mut().for_each(|it| (it.from, it.to) = (moved(it.from), moved(it.to)));
        let finals = machine.finals().iter().map(|&state| moved(state)).collect();
        machine.acceptance = Acceptance::FinalStates(finals);

        let count = machine.states.len();
        let tags = machine.final_flags().into_iter().map(u32::from).collect();
        let mut silent =
            LooseGraph { edges: vec![Vec::new(); count], silent: vec![Vec::new(); count], tags };
        for it in machine.moves.iter().filter(|it| it.read.is_empty()) {
            silent.silent[it.from].push(it.to as u32);
        }
        let read = machine.moves.iter().flat_map(|it| &it.read).flat_map(UnitSet::ranges);
        let alphabet = UnitSet::from_ranges(read.copied());
        Nfa { leaving: machine.moves_by_state(), machine, alphabet, silent }
    }

    /// Reads a file in Kasami's notation, or a JFLAP automaton or expression (`.jff`).
    pub fn load(path: impl AsRef<Path>) -> Result<Nfa, Error> {
        super::load_machine(path.as_ref(), MachineKind::Automaton).map(Nfa::new)
    }

    /// A recognizer that runs on the engines of the macros. Its `trace` shows a run.
    pub fn compile(&self) -> Result<MachineRecognizer, Error> {
        MachineRecognizer::new(&self.machine, None)
    }

    /// The names of all the states, the start first.
    pub fn states(&self) -> Vec<&str> {
        self.machine.names(0..self.leaving.len())
    }

    /// The name of the start state.
    pub fn start_state(&self) -> &str {
        self.machine.name(0)
    }

    /// The names of the final states.
    pub fn final_states(&self) -> Vec<&str> {
        self.machine.names(self.machine.finals().iter().copied())
    }

    /// The number of live states: those that some accepting run passes through.
    pub fn state_count(&self) -> usize {
        self.live().into_iter().filter(|&is_live| is_live).count()
    }

    /// The alphabet, ascending, which [`complete`](Self::complete) and
    /// [`complement`](Self::complement) refer to.
    ///
    /// It is what the moves read, and constructions hand it on even where they drop moves. The
    /// printed notation holds only the moves.
    pub fn alphabet(&self) -> impl Iterator<Item = char> + '_ {
        self.alphabet
            .ranges()
            .iter()
            .flat_map(|&(first, last)| first..=last)
            .filter_map(char::from_u32)
    }

    /// The same automaton, with these characters added to its alphabet.
    pub fn with_alphabet(&self, characters: impl IntoIterator<Item = char>) -> Nfa {
        let units = characters.into_iter().map(|it| (u32::from(it), u32::from(it)));
        self.clone().over(&UnitSet::from_ranges(units))
    }

    /// The same automaton with its states named `q0`, `q1` and so on.
    pub fn renumbered(&self) -> Nfa {
        let mut copy = self.clone();
        copy.machine.states.iter_mut().enumerate().for_each(|(at, it)| it.text = format!("q{at}"));
        copy
    }

    /// Whether it has no empty move, and at most one move for each state and character.
    pub fn is_deterministic(&self) -> bool {
        self.nondeterminism().is_none()
    }

    /// Whether it accepts no word.
    pub fn is_empty(&self) -> bool {
        !self.live()[0]
    }

    /// Whether it accepts finitely many words.
    pub fn is_finite(&self) -> bool {
        super::grammar::is_finite(self.to_bnf())
    }

    /// A right-linear grammar of its language, with a rule for each live state.
    pub fn to_cfg(&self) -> Cfg {
        Cfg::from_bnf(self.to_bnf())
    }

    /// A left-linear grammar of its language. A state's rule derives the words that lead to it.
    pub fn to_left_linear_cfg(&self) -> Cfg {
        self.reversal().to_cfg().reversal()
    }

    /// A pushdown automaton with the same moves, which leaves its stack alone.
    pub fn to_pda(&self) -> Pda {
        let mut machine = self.machine.clone();
        machine.stacks.push(Vec::new());
        for it in &mut machine.moves {
            it.pop.push(Vec::new());
            it.push.push(Vec::new());
        }
        Pda { machine }
    }

    /// The transition table. `→` marks the start, and `*` a final state.
    pub fn to_table(&self) -> Table {
        self.machine.state_table(&Nfa::classes(&[self]), self.is_deterministic())
    }

    /// The state diagram in Graphviz's DOT.
    pub fn to_dot(&self) -> String {
        self.machine.to_dot()
    }

    /// The state diagram as a Mermaid flowchart.
    pub fn to_mermaid(&self) -> String {
        self.machine.to_mermaid()
    }

    pub(super) fn over(mut self, alphabet: &UnitSet) -> Nfa {
        self.alphabet = self.alphabet.union(alphabet);
        self
    }

    /// The classes of characters that some automata tell apart.
    pub(super) fn classes(automata: &[&Nfa]) -> Classes {
        let reads = automata.iter().flat_map(|it| &it.machine.moves).flat_map(|it| &it.read);
        Classes::new(reads.chain(automata.iter().map(|it| &it.alphabet)))
    }

    fn moves_from(&self, state: usize) -> impl Iterator<Item = &Move> {
        self.leaving[state].iter().map(|&index| &self.machine.moves[index])
    }

    fn is_final(&self, state: usize) -> bool {
        self.silent.tags[state] != 0
    }

    /// Whether some accepting run passes through each state.
    pub(super) fn live(&self) -> Vec<bool> {
        let mut targets = vec![Vec::new(); self.leaving.len()];
        let mut sources = targets.clone();
        for it in &self.machine.moves {
            targets[it.from].push(it.to);
            sources[it.to].push(it.from);
        }
        let ending = reach(&sources, self.machine.finals().iter().copied());
        reach(&targets, [0]).into_iter().zip(ending).map(|(a, b)| a && b).collect()
    }

    /// An empty move, or one that reads what another from its state reads too.
    fn nondeterminism(&self) -> Option<&Move> {
        let clash = |state: usize| {
            let mut ranges = Vec::new();
            for it in self.moves_from(state) {
                ranges.extend(it.read.iter().flat_map(UnitSet::ranges).map(|&range| (range, it)));
            }
            ranges.sort_by_key(|it| it.0);
            let mut previous: Option<(u32, usize)> = None;
            for ((first, last), it) in ranges {
                previous = match previous {
                    Some((end, to)) if first <= end && to != it.to => return Some(it),
                    Some((end, _)) => Some((end.max(last), it.to)),
                    None => Some((last, it.to)),
                };
            }
            None
        };
        let silent = self.machine.moves.iter().find(|it| it.read.is_empty());
        silent.or_else(|| (0..self.leaving.len()).find_map(clash))
    }

    pub(crate) fn to_bnf(&self) -> Bnf {
        self.machine.right_linear()
    }
}

/// Turns each move that reads a string into a chain. Strings from one state share their prefixes,
/// so that moves which no input enables together stay that way.
fn split_strings(mut machine: Machine) -> Machine {
    if machine.moves.iter().all(|it| it.read.len() <= 1) {
        return machine;
    }
    let (moves, acceptance) = (std::mem::take(&mut machine.moves), machine.acceptance.clone());
    let (mut draft, mut between) = (Draft::from(machine), HashMap::new());
    for it in moves {
        let (mut from, stem) = (it.from, draft.machine.name(it.from).to_owned());
        let (prefix, last) = it.read.split_at(it.read.len().saturating_sub(1));
        let link = |from, read: &[UnitSet], to| Move {
            from,
            read: read.to_vec(),
            pop: Vec::new(),
            to,
            push: Vec::new(),
            place: it.place.clone(),
        };
        for read in prefix.chunks(1) {
            let to = *between.entry((from, read[0].clone())).or_insert_with(|| draft.state(&stem));
            draft.machine.moves.push(link(from, read, to));
            from = to;
        }
        draft.machine.moves.push(link(from, last, it.to));
    }
    draft.finish(acceptance)
}

impl FromStr for Nfa {
    type Err = Error;

    fn from_str(text: &str) -> Result<Nfa, Error> {
        notation::parse_machine(text, None, MachineKind::Automaton).map(Nfa::new)
    }
}

impl fmt::Display for Nfa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&notation::print_machine(&self.machine))
    }
}

impl fmt::Debug for Nfa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Nfa({self})")
    }
}

impl PartialEq for Nfa {
    fn eq(&self, other: &Nfa) -> bool {
        self.machine == other.machine
    }
}

impl Eq for Nfa {}
