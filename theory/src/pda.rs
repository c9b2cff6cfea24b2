//! Pushdown automata, and their two ways to accept.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use kasami_compiler::normal::grammar_of_runs;
use kasami_compiler::steps::{Log, Steps, Table};
use kasami_syntax::diagnostic::Error;
use kasami_syntax::files::load_machine;
use kasami_syntax::model::{Acceptance, Draft, Machine, MachineKind, StackSymbol, StateId};
use kasami_syntax::notation::parse_machine;
use kasami_syntax::print::{print_machine, print_move};
use kasami_syntax::spelling::print_name;

use crate::cfg::Cfg;
use crate::recognizer::MachineRecognizer;
use crate::show::{self, with_steps};
use crate::transform::{printable, simplify};

/// A pushdown automaton with one or two stacks, which accepts by final state or by empty stack.
///
/// It reads and prints the notation of `pda!`. Two are equal if they have the same named start,
/// acceptance and moves.
///
/// ```
/// # use kasami_theory::Pda;
/// let pda: Pda = "
///     #[start(q0)] #[accept(empty_stack)]
///     (q0, 'a', empty) -> (q0, A);
///     (q0, 'b', A) -> (q1, empty);
///     (q1, 'b', A) -> (q1, empty);
/// ".parse()?;
/// assert!(pda.is_deterministic());
/// assert!(pda.compile()?.accepts("aabb"));
/// assert!(pda.to_final_state().to_cfg()?.compile()?.accepts("aabb"));
/// # Ok::<(), kasami_theory::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Pda {
    pub(crate) machine: Machine,
}

impl Pda {
    /// Reads a file in Kasami's notation, or a JFLAP machine (`.jff`).
    ///
    /// JFLAP does not store how a machine accepts. It is read as accepting by final state if it has
    /// one; [`accepting_by_empty_stack`](Self::accepting_by_empty_stack) says otherwise.
    pub fn load(path: impl AsRef<Path>) -> Result<Pda, Error> {
        load_machine(path.as_ref(), MachineKind::Pda).map(|machine| Pda { machine })
    }

    /// A recognizer that runs on the engines of the macros. Its `trace` gives an accepting run, or
    /// shows where each branch died.
    pub fn compile(&self) -> Result<MachineRecognizer, Error> {
        MachineRecognizer::new(&self.machine, None)
    }

    /// Builds the tables of one engine.
    ///
    /// # Errors
    /// The machine is beyond that engine, or its tables pass their budget.
    pub fn compile_as(&self, engine: kasami_runtime::Engine) -> Result<MachineRecognizer, Error> {
        MachineRecognizer::new(&self.machine, Some(engine))
    }

    /// The names of all the states.
    pub fn states(&self) -> Vec<&str> {
        self.machine.states.iter().map(|name| &name.text[..]).collect()
    }

    /// The number of its moves, with one for each target.
    pub fn move_count(&self) -> usize {
        self.machine.moves.len()
    }

    /// The name of the start state.
    pub fn start_state(&self) -> &str {
        self.machine.name(self.machine.start)
    }

    /// The names of the final states, or `None` if it accepts by empty stack.
    pub fn final_states(&self) -> Option<Vec<&str>> {
        let has_finals = self.machine.acceptance != Acceptance::EmptyStack;
        has_finals.then(|| show::names(&self.machine, self.machine.finals()))
    }

    /// Whether no configuration, reachable or not, enables two moves.
    pub fn is_deterministic(&self) -> bool {
        self.machine.clash().is_none()
    }

    /// Two moves that keep it from being deterministic, in words.
    pub fn why_not_deterministic(&self) -> Option<String> {
        let [one, other] = self.machine.clash()?.map(|step| print_move(&self.machine, step));
        Some(format!("both `{one}` and `{other}` can apply"))
    }

    /// A grammar of its language: the triples, [simplified](Cfg::simplified).
    ///
    /// The rule `p_X_q` derives what the machine reads from state `p` to state `q` while it removes
    /// `X` from its stack. A machine with two stacks is refused.
    pub fn to_cfg(&self) -> Result<Cfg, Error> {
        self.to_cfg_logged(&mut Log::off())
    }

    /// [`to_cfg`](Self::to_cfg), with the triples and each stage of their simplification.
    pub fn to_cfg_with_steps(&self) -> Result<(Cfg, Steps), Error> {
        with_steps(|log| self.to_cfg_logged(log))
    }

    /// A machine of the same language that accepts by empty stack.
    ///
    /// A marker under the stack keeps it from running empty by chance, and each final state leads
    /// to a new state that empties it.
    pub fn to_empty_stack(&self) -> Pda {
        let Acceptance::FinalStates(finals) = &self.machine.acceptance else { return self.clone() };
        let (mut draft, _) = self.with_bottom();
        let drain = draft.state("drain");
        let nothing = vec![Vec::new(); self.machine.stacks.len()];
        for &from in finals {
            draft.edge(from, None, drain);
        }
        for stack in 0..nothing.len() {
            let mut is_pushed = draft.machine.symbols.each(false);
            let pushed = draft.machine.moves.iter().flat_map(|step| &step.push[stack]);
            pushed.for_each(|&symbol| is_pushed[symbol] = true);
            for symbol in is_pushed.marked() {
                let mut pop = nothing.clone();
                pop[stack].push(symbol);
                draft.step(drain, None, pop, drain, nothing.clone());
            }
        }
        Pda { machine: draft.finish(Acceptance::EmptyStack) }
    }

    /// A machine of the same language that accepts by final state.
    ///
    /// A marker lies under the stack, and every state that sees it can move to a new, final state.
    pub fn to_final_state(&self) -> Pda {
        if self.machine.acceptance != Acceptance::EmptyStack {
            return self.clone();
        }
        let (mut draft, bottoms) = self.with_bottom();
        let done = draft.state("done");
        for from in self.machine.states.ids() {
            draft.step(from, None, bottoms.clone(), done, vec![Vec::new(); bottoms.len()]);
        }
        Pda { machine: draft.accept_in([done]) }
    }

    /// The same moves, declared to accept by empty stack. This may change the language.
    pub fn accepting_by_empty_stack(&self) -> Pda {
        Pda { machine: Machine { acceptance: Acceptance::EmptyStack, ..self.machine.clone() } }
    }

    /// The same moves, declared to accept in these states. This may change the language.
    pub fn accepting_in(
        &self,
        states: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Pda, Error> {
        let finals = states.into_iter().map(|name| state_named(&self.machine, name.as_ref()));
        let mut finals = finals.collect::<Result<Vec<_>, _>>()?;
        finals.sort_unstable();
        finals.dedup();
        Ok(Pda { machine: Draft::from(self.machine.clone()).accept_in(finals) })
    }

    /// The transition table, with a row for each move. `→` marks the start, and `*` a final state.
    pub fn to_table(&self) -> Table {
        show::move_table(&self.machine)
    }

    /// The state diagram in Graphviz's DOT. A move is labelled `read, pop → push`.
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

    fn to_cfg_logged(&self, log: &mut Log) -> Result<Cfg, Error> {
        let triples = grammar_of_runs(&self.machine, log)?.bnf;
        Ok(Cfg::from_bnf(printable(&simplify(&triples, log)?)?))
    }

    /// The machine after a new start that puts a marker under each stack, and those markers.
    fn with_bottom(&self) -> (Draft, Vec<Vec<StackSymbol>>) {
        let mut draft = Draft::from(self.machine.clone());
        let start = draft.state("start");
        let bottom = draft.symbol("Bottom");
        let bottoms = vec![vec![bottom]; self.machine.stacks.len()];
        let pushed = self.machine.stacks.iter().map(|stack| [&stack[..], &[bottom]].concat());
        draft.step(start, None, bottoms.clone(), self.machine.start, pushed.collect());
        draft.machine.moves.rotate_right(1);
        draft.machine.start = start;
        draft.machine.stacks = bottoms.clone();
        (draft, bottoms)
    }
}

pub(crate) fn state_named(machine: &Machine, name: &str) -> Result<StateId, Error> {
    let state = machine.states.find_id(|state| state.text == name);
    state.ok_or_else(|| Error::new(format!("the machine has no state `{}`", print_name(name))))
}

impl FromStr for Pda {
    type Err = Error;

    fn from_str(text: &str) -> Result<Pda, Error> {
        parse_machine(text, None, MachineKind::Pda).map(|machine| Pda { machine })
    }
}

impl fmt::Display for Pda {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&print_machine(&self.machine))
    }
}

impl fmt::Debug for Pda {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Pda({self})")
    }
}
