//! Checks a student's answer against a reference, each a grammar, a machine or an expression.
//!
//! ```text
//! cargo run --example check_answer
//! cargo run --example check_answer -- regex "(ab)*" textbook "S → aSb | ε"
//! cargo run --example check_answer -- nfa @reference.jff pda @answer.jff
//! ```

use std::process::ExitCode;

use kasami::theory::{Cfg, Comparable, Error, Nfa, Pda, Regex, Side};

const USAGE: &str = "usage: check_answer [KIND REFERENCE KIND ANSWER]
KIND is textbook, grammar, pda, nfa or regex. A definition that begins with @ names a file.";

/// Words with as many `a` as `b`, and an answer that forgets something.
const EXERCISE: [&str; 4] =
    ["textbook", "S → aSbS | bSaS | ε", "textbook", "S → aSb | bSa | abS | baS | ε"];

const MAX_LEN: usize = 12;

enum Definition {
    Grammar(Cfg),
    Pushdown(Pda),
    Finite(Nfa),
}

impl Definition {
    fn read(kind: &str, text: &str) -> Result<Definition, String> {
        let read: Result<Definition, Error> = match (kind, text.strip_prefix('@')) {
            ("textbook" | "grammar", Some(path)) => Cfg::load(path).map(Definition::Grammar),
            ("textbook", None) => Cfg::from_textbook(text).map(Definition::Grammar),
            ("grammar", None) => text.parse().map(Definition::Grammar),
            ("pda", Some(path)) => Pda::load(path).map(Definition::Pushdown),
            ("pda", None) => text.parse().map(Definition::Pushdown),
            ("nfa" | "regex", Some(path)) => Nfa::load(path).map(Definition::Finite),
            ("nfa", None) => text.parse().map(Definition::Finite),
            ("regex", None) => text.parse().map(|regex: Regex| Definition::Finite(regex.to_nfa())),
            _ => return Err(format!("`{kind}` is no kind of definition\n{USAGE}")),
        };
        read.map_err(|error| error.to_string())
    }

    fn language(&self) -> &dyn Comparable {
        match self {
            Definition::Grammar(grammar) => grammar,
            Definition::Pushdown(pda) => pda,
            Definition::Finite(nfa) => nfa,
        }
    }
}

/// Prints the verdict, and tells whether the answer passes.
fn check(reference: &Definition, answer: &Definition) -> Result<bool, Error> {
    let is_regular = matches!((reference, answer), (Definition::Finite(_), Definition::Finite(_)));
    let max_len = if is_regular { usize::MAX } else { MAX_LEN };
    let difference = match reference {
        Definition::Grammar(grammar) => grammar.find_difference(answer.language(), max_len)?,
        Definition::Pushdown(pda) => pda.find_difference(answer.language(), max_len)?,
        Definition::Finite(nfa) => nfa.find_difference(answer.language(), max_len)?,
    };
    match &difference {
        Some(it) if it.accepted_by() == Side::Left => {
            println!("Wrong: the answer misses {:?}.", it.word())
        }
        Some(it) => {
            println!("Wrong: the answer has {:?}, which is not in the language.", it.word())
        }
        None if is_regular => println!("Right: the languages are equal."),
        None => println!("Right on every word of up to {MAX_LEN} characters."),
    }
    Ok(difference.is_none())
}

fn run([reference_kind, reference, answer_kind, answer]: [&str; 4]) -> Result<bool, String> {
    println!("Reference: {reference}\nAnswer:    {answer}");
    let reference =
        Definition::read(reference_kind, reference).map_err(|it| format!("the reference: {it}"))?;
    let answer = Definition::read(answer_kind, answer).map_err(|it| format!("the answer: {it}"))?;
    check(&reference, &answer).map_err(|error| error.to_string())
}

/// Exits with 1 for a wrong answer of the user's, and with 2 if there is no verdict.
fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let passed = match &arguments[..] {
        [] => run(EXERCISE).map(|_| true),
        [a, b, c, d] => run([a, b, c, d].map(String::as_str)),
        _ => Err(USAGE.to_owned()),
    };
    passed.inspect_err(|error| eprintln!("{error}")).map_or(2, |passed| u8::from(!passed)).into()
}
