//! The tables of a machine: its engine's, and what `trace` needs.
//!
//! A grammar's engine fails where no word can go on. A machine should fail where its last run gets
//! stuck, which may be later. So every run is given a way to acceptance, over a phantom unit that no
//! input holds.

use kasami_runtime::Engine;
use kasami_runtime::entry::Tracer;
use kasami_runtime::layout::alphabet::Unit;
use kasami_runtime::layout::machine::RunsDraft;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::{Acceptance, AlternativeId, Draft, Machine, MoveId, Name, UnitSet};
use kasami_syntax::support::{Arrange, Id};

use super::Recognition;
use crate::automata::program_of_machine;
use crate::bnf::{Bnf, RuleId, Shape, Terminal, Useful};
use crate::choose::{Choice, Language};
use crate::encode::{self, automaton::Columns};
use crate::normal::{RunGrammar, Wanted, grammar_of_runs, right_linear};
use crate::sets::{Classes, check_overlap};
use crate::steps::Log;
use crate::trees::Marks;

const PHANTOM: u32 = char::MAX as u32 + 1;

/// All the tables of a machine.
pub struct MachineTables {
    /// The tables of `accepts`, `check` and `stream`.
    pub recognition: Recognition,
    /// The table of `trace`.
    pub runs: Vec<u8>,
}

impl MachineTables {
    /// Builds the tables of the cheapest exact engine, or else of the `wanted` one.
    pub fn new(machine: &Machine, wanted: Option<Engine>) -> Result<Self, Error> {
        let mut ranges = Vec::new();
        for step in &machine.moves {
            ranges.extend(
                step.read.iter().flat_map(UnitSet::ranges).map(|&range| (range, &step.place)),
            );
        }
        check_overlap(ranges)?;
        let phantom = UnitSet::single(PHANTOM);
        let classes =
            Classes::new(machine.moves.iter().flat_map(|step| &step.read).chain([&phantom]));
        let mut split = machine.clone().split_strings();
        split.moves.arrange_by_key(|step| step.from);
        let texts = |names: &[Name]| names.iter().map(|name| name.text.clone()).collect();
        let mut runs = RunsDraft {
            machine: encode::machine::table(&split, &classes),
            state_names: texts(&machine.states),
            symbol_names: texts(&split.symbols),
            earley: Vec::new(),
            applied: Vec::new(),
        };
        let recognition = if machine.stacks.len() == 2 {
            if wanted.is_some_and(|engine| engine != Engine::TwoStacks) {
                return Err(Error::new(
                    "a machine with two stacks runs only on `Engine::TwoStacks`",
                ));
            }
            let choice = Choice { engine: Engine::TwoStacks, table: runs.machine.clone() };
            Recognition::new(choice, Unit::Char, vocabulary(&split, &classes), &classes)
        } else if let Some(choice) = as_written(machine, &classes, wanted) {
            Recognition::new(choice, Unit::Char, vocabulary(machine, &classes), &classes)
        } else {
            let vocabulary = vocabulary(machine, &classes);
            let useful = grammar(split, classes, &mut runs)?;
            Recognition::of_language(
                &Language::new(useful.into(), Columns::Utf8, Wanted::Start),
                wanted,
                Unit::Char,
                vocabulary,
            )?
        };
        Ok(MachineTables { recognition, runs: runs.into_bytes() })
    }

    /// What finds a run.
    pub fn tracer(&self) -> Tracer<'_> {
        Tracer { checker: self.recognition.checker(), runs: &self.runs }
    }
}

fn vocabulary(machine: &Machine, classes: &Classes) -> Vec<u8> {
    let reading = machine.moves.iter().filter(|step| !step.read.is_empty());
    let terminals = reading.map(|step| Terminal { units: step.read.clone(), token: None });
    encode::vocabulary::of_machine(classes, terminals.collect())
}

/// The table of a deterministic machine with one stack, unless that is too large.
fn as_written(machine: &Machine, classes: &Classes, wanted: Option<Engine>) -> Option<Choice> {
    let fits = machine.stacks.len() == 1 && matches!(wanted, None | Some(Engine::Dpda));
    if !fits || machine.clash().is_some() {
        return None;
    }
    let program = program_of_machine(machine, classes).ok()?;
    let table = encode::automaton::table(program, classes, Columns::Utf8).ok()?;
    Some(Choice { engine: Engine::Dpda, table })
}

/// The grammar of a machine with no stack or one. In the latter case `runs` gets its tables.
fn grammar(machine: Machine, classes: Classes, runs: &mut RunsDraft) -> Result<Useful, Error> {
    let first_phantom_move = machine.moves.next_id();
    let machine = with_phantom(machine);
    if machine.stacks.is_empty() {
        return Ok(Useful::over(right_linear(&machine), classes));
    }
    let RunGrammar { bnf, applied } = grammar_of_runs(&machine, &mut Log::off())?;
    let own =
        |step: Option<MoveId>| step.filter(|&step| step < first_phantom_move).map(Id::cast).into();
    runs.applied = applied.into_iter().map(own).collect();
    let useful = Useful::over(with_nodes(bnf), classes);

    runs.earley = encode::earley::table(&useful, &Marks::of_one_rule())?;
    Ok(useful)
}

/// Makes every production leave a node, from which a run is read.
fn with_nodes(mut bnf: Bnf) -> Bnf {
    for (index, production) in bnf.productions.iter_mut().enumerate() {
        production.shape = Shape::Node(AlternativeId { rule: RuleId::new(0), index });
    }
    bnf
}

/// Adds moves by which every run can read the phantom and then accept.
fn with_phantom(machine: Machine) -> Machine {
    let states = machine.states.ids();
    let mut draft = Draft::from(machine);
    let stuck = draft.state("stuck");
    states.for_each(|state| draft.edge(state, Some(&UnitSet::single(PHANTOM)), stuck));
    match &mut draft.machine.acceptance {
        Acceptance::FinalStates(finals) => finals.push(stuck),
        Acceptance::EmptyStack => {
            for symbol in draft.machine.symbols.ids() {
                draft.step(stuck, None, vec![vec![symbol]], stuck, vec![Vec::new()]);
            }
        }
    }
    draft.machine
}
