//! Checks an item's examples and requirements against its compiled tables.

use std::sync::Arc;

use kasami_compiler::Grammar;
use kasami_compiler::check::{ambiguity, ll1, lr1};
use kasami_compiler::tables::{GrammarTables, MachineTables, Recognition};
use kasami_runtime::entry::Input;
use kasami_runtime::{Engine, Limits};
use kasami_syntax::diagnostic::{Error, Place};
use kasami_syntax::model::Machine;
use kasami_syntax::notation::{Header, Required, Requirement};
use kasami_syntax::print::print_move;

use crate::report::Report;

/// The steps that one example may take. The engines run unoptimised here.
const EXAMPLE_WORK: u64 = 20_000_000;

pub(crate) fn grammar(
    grammar: &Arc<Grammar>,
    tables: &GrammarTables,
    header: &Header,
    whole: &Place,
    report: &mut Report<'_>,
) {
    examples(header, &tables.recognition, report);
    report.take(tables.check_recovery(), header.recover.as_ref().unwrap_or(whole));
    for Required { requirement, place } in &header.requirements {
        let result = match requirement {
            Requirement::Ll1 => ll1::require(grammar),
            Requirement::Lr1 => lr1::require(grammar),
            Requirement::Unambiguous => ambiguity::require(grammar),
            _ => engine(*requirement, &tables.recognition, |engine| {
                GrammarTables::new(grammar, Some(engine)).err()
            }),
        };
        report.take(result, place);
    }
}

pub(crate) fn machine(
    machine: &Machine,
    tables: &MachineTables,
    header: &Header,
    report: &mut Report<'_>,
) {
    examples(header, &tables.recognition, report);
    for Required { requirement, place } in &header.requirements {
        if *requirement == Requirement::Deterministic {
            determinism(machine, report);
        } else {
            let explain = |engine| MachineTables::new(machine, Some(engine)).err();
            report.take(engine(*requirement, &tables.recognition, explain), place);
        }
    }
}

fn examples(header: &Header, recognition: &Recognition, report: &mut Report<'_>) {
    for example in &header.examples {
        let limits = Limits::new().work(EXAMPLE_WORK);
        let verdict = recognition.checker().check(Input::Bytes(&example.input), limits, None);
        let message = match (verdict, example.is_valid) {
            (Err(error), _) if error.is_limit() => {
                format!(
                    "this example cannot be checked while compiling: {error}; move it to a test"
                )
            }
            (Err(error), true) => format!("this example should be valid, but is rejected: {error}"),
            (Ok(()), false) => "this example should be invalid, but is accepted".to_owned(),
            _ => continue,
        };
        report.error(&example.place, message);
    }
}

/// `explain` tries to build one engine, and gives the reason why it cannot.
fn engine(
    requirement: Requirement,
    recognition: &Recognition,
    explain: impl Fn(Engine) -> Option<Error>,
) -> Result<(), Error> {
    let found = recognition.engine;
    let wanted = if requirement == Requirement::Dfa { Engine::Dfa } else { Engine::Dpda };
    if found == wanted || found == Engine::Dfa {
        return Ok(());
    }
    let reason = explain(wanted).map_or(String::new(), |error| format!(", since {error}"));
    Err(Error::new(format!(
        "the engine is `{found:?}`{reason}; change the definition, or drop `#[require({})]`",
        requirement.name()
    )))
}

fn determinism(machine: &Machine, report: &mut Report<'_>) {
    if let Some([first, second]) = machine.clash() {
        let verb = if machine.stacks.is_empty() { "read" } else { "read or pop" };
        for (this, other) in [(first, second), (second, first)] {
            let message = format!(
                "`{}` and `{}` can apply at once; make them {verb} different things, \
                 or drop `#[require(deterministic)]`",
                print_move(machine, this),
                print_move(machine, other)
            );
            report.error(&this.place, message);
        }
    } else if machine.stacks.is_empty()
        && let Some(silent) = machine.moves.iter().find(|step| step.read.is_empty())
    {
        let message = "a deterministic automaton has no `empty` move; remove it, \
                       or drop `#[require(deterministic)]`";
        report.error(&silent.place, message);
    }
}
