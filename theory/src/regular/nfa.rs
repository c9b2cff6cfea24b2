//! The nondeterministic automaton.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use kasami_compiler::bnf::Bnf;
use kasami_compiler::finite::{self, NfaState, Tag};
use kasami_compiler::normal::right_linear;
use kasami_compiler::sets::Classes;
use kasami_compiler::steps::Table;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::files::load_machine;
use kasami_syntax::model::{Acceptance, Machine, MachineKind, Move, MoveId, StateId, UnitSet};
use kasami_syntax::notation::parse_machine;
use kasami_syntax::print::print_machine;
use kasami_syntax::spelling::{print_name, print_read};
use kasami_syntax::support::digraph::{reach, reversed};
use kasami_syntax::support::{Id, IdVec};

use crate::cfg::Cfg;
use crate::pda::Pda;
use crate::properties::forms;
use crate::recognizer::MachineRecognizer;
use crate::show;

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
    /// It starts in its first state, and no move reads more than one character.
    pub(crate) machine: Machine,
    /// Holds all that the moves read.
    pub(super) alphabet: UnitSet,
    leaving: IdVec<StateId, Vec<MoveId>>,
    /// Only the empty moves and the final states.
    pub(super) silent: finite::Nfa,
}

impl Nfa {
    pub(crate) fn new(machine: Machine) -> Self {
        let machine = with_start_first(machine.split_strings());
        let state = |is_final: bool| NfaState {
            tag: is_final.then_some(Tag::ACCEPT),
            ..NfaState::default()
        };
        let mut silent =
            finite::Nfa { states: machine.final_flags().into_iter().map(state).collect() };
        for step in machine.moves.iter().filter(|step| step.read.is_empty()) {
            silent.link(step.from, step.to);
        }
        let alphabet = UnitSet::union_of(machine.moves.iter().flat_map(|step| &step.read));
        Nfa { leaving: machine.moves_by_state(), machine, alphabet, silent }
    }

    /// Reads a file in Kasami's notation, a JFLAP automaton or expression (`.jff`), or an
    /// expression (`.regex`).
    pub fn load(path: impl AsRef<Path>) -> Result<Nfa, Error> {
        load_machine(path.as_ref(), MachineKind::Automaton).map(Nfa::new)
    }

    /// A recognizer that runs on the engines of the macros. Its `trace` shows a run.
    pub fn compile(&self) -> Result<MachineRecognizer, Error> {
        MachineRecognizer::new(&self.machine, None)
    }

    /// The names of all the states, the start first.
    pub fn states(&self) -> Vec<&str> {
        self.machine.states.iter().map(|name| &name.text[..]).collect()
    }

    /// The number of its moves, with one for each target.
    pub fn move_count(&self) -> usize {
        self.machine.moves.len()
    }

    /// The name of the start state.
    pub fn start_state(&self) -> &str {
        self.machine.name(StateId::FIRST)
    }

    /// The names of the final states.
    pub fn final_states(&self) -> Vec<&str> {
        self.names_of(self.machine.finals())
    }

    /// The number of live states: those that some accepting run passes through.
    pub fn state_count(&self) -> usize {
        self.live().marked().count()
    }

    /// The alphabet, ascending, which [`complete`](Self::complete) and
    /// [`complement`](Self::complement) refer to.
    ///
    /// It is what the moves read, and constructions hand it on even where they drop moves. The
    /// printed notation holds only the moves.
    pub fn alphabet(&self) -> impl Iterator<Item = char> + '_ {
        self.alphabet.units().filter_map(char::from_u32)
    }

    /// The same automaton, with these characters added to its alphabet.
    pub fn with_alphabet(&self, characters: impl IntoIterator<Item = char>) -> Nfa {
        self.clone().over(&UnitSet::from_units(characters.into_iter().map(u32::from)))
    }

    /// The same automaton with its states named `q0`, `q1` and so on.
    pub fn renumbered(&self) -> Nfa {
        let mut copy = self.clone();
        for (index, name) in copy.machine.states.iter_mut().enumerate() {
            name.text = format!("q{index}");
        }
        copy
    }

    /// Whether it has no empty move, and at most one move for each state and character.
    pub fn is_deterministic(&self) -> bool {
        self.nondeterminism().is_none()
    }

    /// The first state that keeps it from being deterministic, in words.
    pub fn why_not_deterministic(&self) -> Option<String> {
        Some(self.blame(self.nondeterminism()?))
    }

    /// Whether it accepts no word.
    pub fn is_empty(&self) -> bool {
        !self.live()[StateId::FIRST]
    }

    /// Whether it accepts finitely many words.
    pub fn is_finite(&self) -> bool {
        forms::is_finite(&self.to_bnf())
    }

    /// A right-linear grammar of its language, with a rule for each live state.
    pub fn to_cfg(&self) -> Cfg {
        Cfg::from_bnf(&self.to_bnf())
    }

    /// A left-linear grammar of its language. A state's rule derives the words that lead to it.
    pub fn to_left_linear_cfg(&self) -> Cfg {
        self.reversal().to_cfg().reversal()
    }

    /// A pushdown automaton with the same moves, which leaves its stack alone.
    pub fn to_pda(&self) -> Pda {
        Pda { machine: self.machine.clone().with_idle_stack() }
    }

    /// The transition table. `→` marks the start, and `*` a final state.
    pub fn to_table(&self) -> Table {
        show::state_table(&self.machine, &Nfa::classes(&[self]), self.is_deterministic())
    }

    /// The state diagram in Graphviz's DOT.
    pub fn to_dot(&self) -> String {
        show::to_dot(&self.machine)
    }

    #[doc(hidden)]
    pub fn diagram(&self) -> show::Diagram {
        show::Diagram::new(&self.machine)
    }

    /// The state diagram as a Mermaid flowchart.
    pub fn to_mermaid(&self) -> String {
        show::to_mermaid(&self.machine)
    }

    pub(crate) fn over(mut self, alphabet: &UnitSet) -> Nfa {
        self.alphabet = self.alphabet.union(alphabet);
        self
    }

    /// The classes of characters that some automata tell apart.
    pub(crate) fn classes(automata: &[&Nfa]) -> Classes {
        let reads = automata.iter().flat_map(|nfa| &nfa.machine.moves).flat_map(|step| &step.read);
        Classes::new(reads.chain(automata.iter().map(|nfa| &nfa.alphabet)))
    }

    pub(crate) fn to_bnf(&self) -> Bnf {
        right_linear(&self.machine)
    }

    pub(super) fn names_of(&self, states: &[StateId]) -> Vec<&str> {
        show::names(&self.machine, states)
    }

    pub(super) fn moves_from(&self, state: StateId) -> impl Iterator<Item = &Move> {
        self.leaving[state].iter().map(|&id| &self.machine.moves[id])
    }

    pub(super) fn is_final(&self, state: StateId) -> bool {
        self.silent.states[state].tag.is_some()
    }

    /// Whether some accepting run passes through each state.
    pub(super) fn live(&self) -> IdVec<StateId, bool> {
        let successors = self.machine.successors();
        let is_reached = reach(&successors, [StateId::FIRST]);
        let can_accept = reach(&reversed(&successors), self.machine.finals().iter().copied());
        successors.ids().map(|state| is_reached[state] && can_accept[state]).collect()
    }

    /// An empty move, or one that reads what another from its state reads too.
    pub(super) fn nondeterminism(&self) -> Option<&Move> {
        let silent = self.machine.moves.iter().find(|step| step.read.is_empty());
        silent.or_else(|| self.leaving.ids().find_map(|state| self.clash_in(state)))
    }

    pub(super) fn blame(&self, guilty: &Move) -> String {
        let fault = match guilty.read[..] {
            [] => "an empty move".to_owned(),
            _ => format!("more than one target on {}", print_read(&guilty.read)),
        };
        format!("`{}` has {fault}", print_name(self.machine.name(guilty.from)))
    }

    /// A move whose characters overlap with those of a move to another state.
    fn clash_in(&self, state: StateId) -> Option<&Move> {
        let mut ranges = Vec::new();
        for step in self.moves_from(state) {
            ranges.extend(step.read.iter().flat_map(UnitSet::ranges).map(|&range| (range, step)));
        }
        ranges.sort_by_key(|&(range, _)| range);
        let mut greatest = None;
        let mut target = state;
        for (range, step) in ranges {
            if Some(range.first) <= greatest && step.to != target {
                return Some(step);
            }
            greatest = greatest.max(Some(range.last));
            target = step.to;
        }
        None
    }
}

/// The same machine with its start moved to the front of its states.
fn with_start_first(mut machine: Machine) -> Machine {
    let start = std::mem::replace(&mut machine.start, StateId::FIRST);
    machine.states.as_mut_slice()[..=start.index()].rotate_right(1);
    let moved = |state: StateId| match state {
        _ if state == start => StateId::FIRST,
        _ if state < start => StateId::new(state.index() + 1),
        _ => state,
    };
    for step in &mut machine.moves {
        step.from = moved(step.from);
        step.to = moved(step.to);
    }
    machine.acceptance =
        Acceptance::FinalStates(machine.finals().iter().copied().map(moved).collect());
    machine
}

impl FromStr for Nfa {
    type Err = Error;

    fn from_str(text: &str) -> Result<Nfa, Error> {
        parse_machine(text, None, MachineKind::Automaton).map(Nfa::new)
    }
}

impl fmt::Display for Nfa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&print_machine(&self.machine))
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
