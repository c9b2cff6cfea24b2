//! Checks an item's examples and requirements against its compiled tables.

use kasami_runtime::{Engine, Error as InputError, Limits};
use kasami_theory::diagnostic::Place;
use kasami_theory::machine::Machine;
use kasami_theory::notation::{Header, Requirement, print_move};
use kasami_theory::{Cfg, Error, MachineRecognizer, Recognizer, analysis};

use crate::report::Report;

/// The steps that one example may take. The engines run unoptimised here.
const EXAMPLE_WORK: u64 = 20_000_000;

pub(crate) fn grammar(cfg: &Cfg, compiled: &Recognizer, header: &Header, report: &mut Report<'_>) {
    examples(header, |input, limits| compiled.check_with(input, limits), report);
    for (requirement, place) in &header.requirements {
        let result = match requirement {
            Requirement::Ll1 => analysis::require_ll1(cfg),
            Requirement::Lr1 => analysis::require_lr1(cfg),
            Requirement::Unambiguous => analysis::require_unambiguous(cfg),
            _ => {
                let explain = |engine| cfg.compile_as(engine).err();
                engine(*requirement, place, compiled.engine(), explain, report);
                continue;
            }
        };
        result.unwrap_or_else(|error| report.add_error(error, place));
    }
}

pub(crate) fn machine(
    machine: &Machine,
    compiled: &MachineRecognizer,
    header: &Header,
    report: &mut Report<'_>,
) {
    examples(header, |input, limits| compiled.check_with(input, limits), report);
    for (requirement, place) in &header.requirements {
        if *requirement == Requirement::Deterministic {
            determinism(machine, report);
        } else {
            let explain = |engine| MachineRecognizer::new(machine, Some(engine)).err();
            engine(*requirement, place, compiled.engine(), explain, report);
        }
    }
}

fn examples(
    header: &Header,
    check: impl Fn(&[u8], Limits) -> Result<(), InputError>,
    report: &mut Report<'_>,
) {
    for example in &header.examples {
        let limits = Limits::new().work(EXAMPLE_WORK);
        let message = match (check(&example.input, limits), example.is_valid) {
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
    place: &Place,
    found: Engine,
    explain: impl Fn(Engine) -> Option<Error>,
    report: &mut Report<'_>,
) {
    let (wanted, name) = match requirement {
        Requirement::Dfa => (Engine::Dfa, "dfa"),
        _ => (Engine::Dpda, "dpda"),
    };
    if found != wanted && found != Engine::Dfa {
        let reason = explain(wanted).map_or(String::new(), |error| format!(", since {error}"));
        let message = format!(
            "the engine is `{found:?}`{reason}; change the definition, or drop `#[require({name})]`"
        );
        report.error(place, message);
    }
}

fn determinism(machine: &Machine, report: &mut Report<'_>) {
    if let Some((first, second)) = machine.clash() {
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
        && let Some(silent) = machine.moves.iter().find(|it| it.read.is_empty())
    {
        let message = "a deterministic automaton has no `empty` move; remove it, \
                       or drop `#[require(deterministic)]`";
        report.error(&silent.place, message);
    }
}
