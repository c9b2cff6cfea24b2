//! JFLAP files from courses and tools, and words for each.

use std::path::Path;

use kasami::theory::{Cfg, MachineRecognizer, Nfa, Pda};

use crate::report::{Outcome, Record, Report, records, verdict};

type Check = Box<dyn Fn(&str) -> Result<(), kasami::Error>>;

fn machine(recognizer: MachineRecognizer) -> Check {
    Box::new(move |input| recognizer.check(input))
}

fn grammar(path: &Path) -> Outcome<Check> {
    let recognizer = Cfg::load(path)?.compile()?;
    Ok(Box::new(move |input| recognizer.check(input)))
}

/// Each way to load a file of some type, with the field that holds its verdicts.
fn readings(path: &Path, kind: &str) -> Outcome<Vec<(Check, &'static str)>> {
    Ok(match kind {
        "grammar" => vec![(grammar(path)?, "accept")],
        "pda" => {
            let pda = Pda::load(path)?;
            // A machine with no final state loads as one that accepts by empty stack.
            let by_state = pda.accepting_in(pda.final_states().unwrap_or_default())?.compile()?;
            let by_stack = pda.accepting_by_empty_stack().compile()?;
            vec![(machine(by_state), "accept"), (machine(by_stack), "accept_empty_stack")]
        }
        _ => vec![(machine(Nfa::load(path)?.compile()?), "accept"), (grammar(path)?, "accept")],
    })
}

fn run_one(path: &Path, kind: &str, cases: &[&Record], report: &mut Report) -> Outcome {
    let refusal = match kind {
        _ if kind.starts_with("jflap8") => "JFLAP 8",
        _ if cases.is_empty() => "no initial state",
        _ => {
            for (check, field) in readings(path, kind)? {
                for case in cases {
                    let input = case.text("input")?;
                    let name = format_args!("{}, {field} of {input:?}", path.display());
                    report.check(name, verdict(check(&input)), Ok(case.flag(field)?));
                }
            }
            return Ok(());
        }
    };
    let is_refused = readings(path, kind).is_err_and(|it| it.to_string().contains(refusal));
    report.check(format_args!("{}, refused for \"{refusal}\"", path.display()), is_refused, true);
    Ok(())
}

pub fn run(folder: &Path, report: &mut Report) -> Outcome {
    let folder = folder.join("jflap");
    let cases = records(&folder.join("cases.jsonl"))?;
    let files = records(&folder.join("files.jsonl"))?;
    for record in &files {
        let file = record.text("file")?;
        let kind = record.text("type")?;
        let own = cases.iter().filter(|case| case.text("file").is_ok_and(|it| it == file));
        let own: Vec<_> = own.collect();
        report.part(&file, |report| run_one(&folder.join(&file), &kind, &own, report));
    }
    report.row("words", format_args!("in {} files", files.len()));
    Ok(())
}
