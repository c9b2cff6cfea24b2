//! Every worked grammar and machine, through the macros themselves.
//!
//! The declarations in `cases/declared/` are generated from the TOML files. After editing those, run
//! `KASAMI_REGENERATE=1 cargo test --test textbook_macros declarations`.
#![deny(deprecated)]

mod support;

use std::fmt::Write;

use kasami::Stream;
use kasami::theory::{Cfg, Nfa, Pda};
use support::{cases, strings};

type Print = fn(&str) -> String;

/// The items of one declared type.
struct Declared {
    id: &'static str,
    accepts: fn(&str) -> bool,
    stream: fn() -> Stream<'static>,
    cyk: Option<fn(&str) -> bool>,
    trace: Option<fn(&str) -> Vec<String>>,
}

macro_rules! declared {
    (grammar: $($id:literal => $name:ident,)*) => {
        pub const ALL: &[crate::Declared] = &[$(crate::Declared {
            id: $id,
            accepts: |word| $name::accepts(word),
            stream: $name::stream,
            cyk: Some(|word| $name::cyk(word).unwrap().accepted()),
            trace: None,
        }),*];
    };
    ($machine:ident: $($id:literal => $name:ident,)*) => {
        pub const ALL: &[crate::Declared] = &[$(crate::Declared {
            id: $id,
            accepts: |word| $name::accepts(word),
            stream: $name::stream,
            cyk: None,
            trace: Some(|word| {
                $name::trace(word).unwrap().descriptions().map(|it| it.to_string()).collect()
            }),
        }),*];
    };
}

mod grammars {
    include!("cases/declared/grammars.rs");
}

mod pdas {
    include!("cases/declared/pdas.rs");
}

mod automata {
    include!("cases/declared/automata.rs");
}

/// The cases of a file that have a definition, as opposed to a regular expression.
fn defined(file: &str) -> Vec<toml::Table> {
    let mut all = cases(&format!("{file}.toml"));
    all.retain(|case| case.contains_key("definition"));
    all
}

fn declarations(file: &str, kind: &str, print: Print) -> String {
    let mut text = format!("// Generated from ../{file}.toml by tests/textbook_macros.rs.\n\n");
    let mut list = String::new();
    writeln!(text, "kasami::{kind}! {{").unwrap();
    for case in defined(file) {
        let id = case["id"].as_str().unwrap();
        let definition = case["definition"].as_str().unwrap();
        let words = ["case"].into_iter().chain(id.split('-'));
        let name: String = words.map(|it| it[..1].to_uppercase() + &it[1..]).collect();
        if let Some(allow) = print(definition).lines().find(|it| it.starts_with("#[allow(")) {
            writeln!(text, "    {allow}").unwrap();
        }
        writeln!(text, "    struct {name} {{").unwrap();
        for line in definition.replace('ε', "empty").lines() {
            writeln!(text, "        {line}").unwrap();
        }
        writeln!(text, "    }}").unwrap();
        writeln!(list, "    {id:?} => {name},").unwrap();
    }
    format!("{text}}}\n\ndeclared! {{\n    {kind}:\n{list}}}\n")
}

#[test]
fn declarations_match_the_cases() {
    let files: [(_, _, Print); 3] = [
        ("grammars", "grammar", |text| text.parse::<Cfg>().unwrap().to_string()),
        ("pdas", "pda", |text| text.parse::<Pda>().unwrap().to_string()),
        ("automata", "automaton", |text| text.parse::<Nfa>().unwrap().to_string()),
    ];
    for (file, kind, print) in files {
        let path = format!("{}/tests/cases/declared/{file}.rs", env!("CARGO_MANIFEST_DIR"));
        let expected = declarations(file, kind, print);
        if std::env::var_os("KASAMI_REGENERATE").is_some() {
            std::fs::write(&path, &expected).unwrap();
        }
        let found = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        assert!(found == expected, "{path} is stale; the top of this test says what to do");
    }
}

/// The number of words of each length. Only prefixes that a stream takes are extended, since some
/// alphabets are too large to try every word.
fn count_words(declared: &Declared, alphabet: &[String], max_len: usize) -> Vec<i64> {
    let mut counts = vec![0; max_len + 1];
    let mut pending = vec![(String::new(), 0, (declared.stream)())];
    while let Some((word, len, stream)) = pending.pop() {
        let accepted = (declared.accepts)(&word);
        counts[len] += i64::from(accepted);
        assert!(declared.cyk.is_none_or(|cyk| cyk(&word) == accepted), "{}: {word:?}", declared.id);
        for letter in alphabet.iter().filter(|_| len < max_len) {
            let longer = format!("{word}{letter}");
            let mut stream = stream.clone();
            if stream.feed(letter).is_ok() {
                pending.push((longer, len + 1, stream));
            } else {
                let accepted =
                    (declared.accepts)(&longer) || declared.cyk.is_some_and(|it| it(&longer));
                assert!(!accepted, "{}: {longer:?}", declared.id);
            }
        }
    }
    counts
}

fn check(file: &str, all: &[Declared]) {
    let cases = defined(file);
    assert_eq!(cases.len(), all.len());
    for (case, declared) in cases.iter().zip(all) {
        let id = declared.id;
        assert_eq!(case["id"].as_str(), Some(id));
        let counts = case["counts"].as_array().unwrap().iter().map(|it| it.as_integer().unwrap());
        let counts = Vec::from_iter(counts);
        let alphabet = strings(&case["alphabet"]);
        assert_eq!(count_words(declared, &alphabet, counts.len() - 1), counts, "{id}");
        for (field, verdict) in [("accept", true), ("reject", false)] {
            for word in strings(&case[field]).iter() {
                assert_eq!((declared.accepts)(word), verdict, "{id}: {word:?}");
                assert!(declared.cyk.is_none_or(|cyk| cyk(word) == verdict), "{id}: {word:?}");
            }
        }
        for (word, steps) in case.get("trace").and_then(toml::Value::as_table).into_iter().flatten()
        {
            assert_eq!(declared.trace.unwrap()(word), strings(steps), "{id}: {word:?}");
        }
    }
}

#[test]
fn grammars_give_their_counts_and_verdicts() {
    check("grammars", grammars::ALL);
}

#[test]
fn pdas_give_their_counts_verdicts_and_traces() {
    check("pdas", pdas::ALL);
}

#[test]
fn automata_give_their_counts_verdicts_and_traces() {
    check("automata", automata::ALL);
}
