//! Converts a typed grammar to Chomsky normal form, step by step, and prints the CYK table of a word.
//!
//! ```text
//! cargo run --example cnf_steps
//! cargo run --example cnf_steps -- "S → aSb | SS | ε" aabb
//! cargo run --example cnf_steps -- --markdown "S → aSb | SS | ε" aabb
//! ```

use std::error::Error;
use std::process::ExitCode;

use kasami::theory::Cfg;

const GRAMMAR: &str = "S → aSbA | A\nA → cA | ε";
const WORD: &str = "acbc";

fn main() -> ExitCode {
    let mut arguments: Vec<String> = std::env::args().skip(1).collect();
    let as_markdown = arguments.extract_if(.., |it| it == "--markdown").count() > 0;
    let shown = match &arguments[..] {
        [] => show(GRAMMAR, WORD, as_markdown),
        [grammar, word] => show(grammar, word, as_markdown),
        _ => Err("usage: cnf_steps [--markdown] [GRAMMAR WORD]".into()),
    };
    shown
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn show(text: &str, word: &str, as_markdown: bool) -> Result<(), Box<dyn Error>> {
    let grammar = Cfg::from_textbook(text)?;
    let (cnf, steps) = grammar.to_cnf_with_steps()?;
    let recognizer = cnf.compile()?;
    let chart = recognizer.cyk(word)?;
    let table = chart.to_string();
    let verdict = if chart.accepted() { "derives" } else { "does not derive" };
    if as_markdown {
        println!("```text\n{grammar}\n```\n\n{}", steps.to_markdown());
        println!("### The CYK table\n\n```text\n{}\n```\n", table.trim_end());
    } else {
        println!("{grammar}\n\n{steps}\nThe CYK table\n{}\n", table.trim_end());
    }
    println!("The grammar {verdict} {word:?}.");
    Ok(())
}
