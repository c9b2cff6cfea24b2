//! Every engine, CYK, trees, forests and streams agree on a small grammar made from the bytes.

#![no_main]

use std::sync::LazyLock;

use kasami_runtime::{Engine, Error};
use kasami_theory::{Cfg, Recognizer};

const HEADS: [&str; 4] = ["S", "A", "B", "C"];
const ITEMS: [&str; 16] = [
    "S",
    "A",
    "B",
    "C",
    "A",
    "S",
    "'a'",
    "'b'",
    "'a'",
    "'b'",
    "'c'",
    "'é'",
    "\"ab\"",
    "'a'..='c'",
    "(any - 'a')",
    "(A | 'c')",
];
const REPEATS: [&str; 4] = ["*", "+", "?", "{2,3}"];

/// Two of these share a first byte, and one is no UTF-8.
const LETTERS: [&[u8]; 8] = [b"a", b"b", b"a", b"b", b"c", "é".as_bytes(), "ê".as_bytes(), b"\xC3"];

/// A byte is an item, or else begins an alternative.
fn grammar(bytes: &[u8]) -> String {
    let mut text = "S -> empty".to_owned();
    for byte in bytes.iter().map(|&byte| usize::from(byte)) {
        text += &match byte / 16 {
            0..=4 => format!("; {} -> empty", HEADS[byte % 4]),
            5..=11 => format!(" {}", ITEMS[byte % 16]),
            kind => format!(" {}{}", ITEMS[byte % 16], REPEATS[kind - 12]),
        };
    }
    let labelled = if bytes.len() % 2 == 1 { r#" #[expected("an A")] A -> "cc";"# } else { "" };
    text.replace("empty ", "") + ";" + labelled
}

/// A rejection, and its message without the cause, of which a stream knows nothing.
type Verdict = Option<(Error, String)>;

fn verdict(result: Result<(), Error>) -> Verdict {
    result.err().map(|error| {
        let message = error.to_string();
        (error, message.split(';').next().unwrap_or_default().to_owned())
    })
}

fn streamed(recognizer: &Recognizer, input: &[u8], chunk: usize) -> Result<(), Error> {
    let mut stream = recognizer.stream();
    input.chunks(chunk).try_for_each(|it| stream.feed(it))?;
    stream.finish()
}

#[path = "../../examples/json/grammar.rs"]
mod json;

/// A declared type has its automaton as code, and `compile()` only as a table.
fn code_agrees_with_its_table(input: &[u8]) {
    static TABLE: LazyLock<Recognizer> =
        LazyLock::new(|| json::Json::DEFINITION.parse::<Cfg>().unwrap().compile().unwrap());
    // Errors are equal only if their tables are.
    let message = |result| verdict(result).map(|(_, message)| message);
    let wanted = message(TABLE.check(input));
    assert_eq!(json::Json::accepts(input), wanted.is_none());
    let mut stream = json::Json::stream();
    let fed = input.chunks(1 + input.len() / 3).try_for_each(|chunk| stream.feed(chunk));
    assert_eq!(message(fed.and_then(|()| stream.finish())), wanted);
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    code_agrees_with_its_table(bytes);
    code_agrees_with_its_table(&[b"[\"", bytes].concat());
    let mut parts = bytes.split(|&byte| byte == b'\n');
    let Some(rules) = parts.next().filter(|it| it.len() <= 24) else { return };
    let text = grammar(rules);
    let grammar: Cfg = text.parse().unwrap_or_else(|error| panic!("{text}\n{error}"));
    let general = grammar.compile_as(Engine::General).unwrap();
    let others = [Engine::Dfa, Engine::Dpda].map(|engine| grammar.compile_as(engine));
    for word in parts.take(8).filter(|it| it.len() <= 24) {
        let input: Vec<u8> =
            word.iter().flat_map(|&it| LETTERS[usize::from(it) % 8]).copied().collect();
        let case = format!("{text} on {}", input.escape_ascii());
        let wanted = verdict(general.check(&input));
        for recognizer in others.iter().flatten().chain([&general]) {
            let engine = recognizer.engine();
            assert_eq!(verdict(recognizer.check(&input)), wanted, "{engine:?}, {case}");
            for chunk in [1, 3] {
                let got = verdict(streamed(recognizer, &input, chunk));
                assert_eq!(got, wanted, "a stream of {engine:?}, {case}");
            }
        }
        let by_cyk = general.cyk(&input).is_ok_and(|chart| chart.accepted());
        assert_eq!(by_cyk, wanted.is_none(), "cyk, {case}");
        let tree = others
            .iter()
            .flatten()
            .next()
            .unwrap_or(&general)
            .parse(&input)
            .map(|it| it.to_string());
        let first = general.forest(&input).map(|it| it.trees().next().unwrap().to_string());
        assert_eq!(tree, first, "parse, {case}");
        assert_eq!(verdict(tree.map(drop)), wanted, "parse, {case}");
    }
});
