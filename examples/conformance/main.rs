//! Runs kasami on published grammars, against the verdicts that come with them.
//!
//! `cargo run --release --example conformance -- FOLDER [SET]...`
//!
//! The data is no part of the project. `docs/files.md` describes the folder.

mod abnf;
mod basten;
mod commandtalk;
mod expansion;
mod jflap;
#[path = "../json/grammar.rs"]
mod json;
mod report;
mod trees;

use std::path::Path;
use std::process::ExitCode;

use report::{Outcome, Report};

type Run = fn(&Path, &mut Report) -> Outcome;

const SETS: [(&str, Run); 6] = [
    ("abnf", abnf::run),
    ("macro", expansion::run),
    ("json", abnf::run_inline_json),
    ("commandtalk", commandtalk::run),
    ("basten", basten::run),
    ("jflap", jflap::run),
];

fn main() -> ExitCode {
    let mut arguments = std::env::args().skip(1);
    let folder = arguments.next().and_then(|it| std::path::absolute(it).ok());
    let chosen: Vec<String> = arguments.collect();
    let names = SETS.map(|set| set.0);
    let are_known = chosen.iter().all(|it| names.contains(&it.as_str()));
    let Some(folder) = folder.filter(|it| it.is_dir() && are_known) else {
        eprintln!("usage: conformance FOLDER [{}]...", names.join("|"));
        return ExitCode::from(2);
    };
    let mut report = Report::default();
    for (name, run) in SETS {
        if chosen.is_empty() || chosen.iter().any(|it| it == name) {
            println!("{name}");
            report.part(name, |report| run(&folder, report));
        }
    }
    report.finish()
}
