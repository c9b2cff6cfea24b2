//! Inputs and grammars whose cost is easily quadratic or worse. Work is counted, never timed.

mod support;

use std::collections::BTreeSet;

use kasami::theory::{Ambiguity, Cfg, Pda, Recognizer};
use kasami::{Engine, Limits};
use support::Rng;

fn grammar(text: &str) -> Cfg {
    text.parse().unwrap()
}

fn compile(text: &str) -> Recognizer {
    grammar(text).compile().unwrap()
}

fn joined(count: usize, between: &str, part: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(part)).join(between)
}

/// A lexer in which a look-ahead fails in `period` different states at once.
fn periodic_lexer(period: usize) -> Recognizer {
    compile(&format!(r#"S -> ("a" | "c" | L)*; #[token] L -> ("{}")+ "b";"#, "a".repeat(period)))
}

#[test]
fn the_lexer_is_linear_however_many_look_aheads_fail() {
    let input = "a".repeat(40_000);
    for period in [9, 20, 100] {
        let limits = Limits::new().work((input.len() * (period + 100)) as u64);
        assert_eq!(periodic_lexer(period).check_with(&input, limits), Ok(()), "{period}");
    }
}

#[test]
fn failed_look_aheads_change_no_token() {
    const PERIOD: usize = 13;
    let lexer = periodic_lexer(PERIOD);
    let mut rng = Rng::new(5);
    for _ in 0..100 {
        let runs = Vec::from_iter((0..4).map(|_| (rng.below(400), *rng.pick(&["b", "b", "c"]))));
        let input = joined(runs.len(), "", |at| "a".repeat(runs[at].0) + runs[at].1);
        let is_word = runs.iter().all(|&(len, end)| end == "c" || len >= PERIOD);
        let mut stream = lexer.stream();
        let is_fed =
            input.as_bytes().chunks(1 + rng.below(300)).all(|chunk| stream.feed(chunk).is_ok());
        assert_eq!(is_fed && stream.finish().is_ok(), is_word, "{runs:?}");
        let long_tokens = lexer.parse(&input).ok().map(|tree| {
            Vec::from_iter(
                tree.root().children().map(|node| node.text().len()).filter(|&len| len > 1),
            )
        });
        let expected =
            runs.iter().filter(|run| run.1 == "b").map(|run| run.0 / PERIOD * PERIOD + 1);
        assert_eq!(long_tokens, is_word.then(|| expected.collect()), "{runs:?}");
    }
}

#[test]
fn check_decides_whatever_a_stream_decides_under_the_same_limits() {
    let comments =
        r#"S -> (Note | " ")*; Note -> "{-" Rest; Rest -> "-}" | Note Rest | ' '..='~' Rest;"#;
    assert_check_keeps_up(&compile(comments), &"{- a comment -} ".repeat(60));
    let conditions = r#"E -> Atom (" eq " E)? (" or " E)?; Atom -> 'a'..='z' | '0'..='9' | "0<" ('a'..='z' | " ")* ">";"#;
    assert_check_keeps_up(&compile(conditions), &["a eq 1"; 60].join(" or "));
}

fn assert_check_keeps_up(recognizer: &Recognizer, input: &str) {
    let work = (10..28).map(|power| Limits::new().work(1 << power));
    let memory = (10..28).map(|power| Limits::new().memory(1 << power));
    let mut decided = 0;
    for limits in work.chain(memory) {
        let mut stream = recognizer.stream_with(limits);
        if stream.feed(input).is_ok() && stream.finish().is_ok() {
            assert_eq!(recognizer.check_with(input, limits), Ok(()), "{limits:?}");
            decided += 1;
        }
    }
    assert!((2..36).contains(&decided), "{decided}");
}

/// So many different words, with little in common.
fn dictionary(rng: &mut Rng, letters: &[char], count: usize) -> Vec<String> {
    let mut words = BTreeSet::new();
    while words.len() < count {
        let len = 1 + rng.below(11);
        words.insert(rng.word(letters, len));
    }
    words.into_iter().collect()
}

fn any_of(words: &[String]) -> String {
    joined(words.len(), " | ", |at| format!("{:?}", words[at]))
}

#[test]
fn many_words_compile_and_parse() {
    let words = dictionary(&mut Rng::new(1), &Vec::from_iter('a'..='z'), 20_000);
    let list = compile(&format!(r#"#[words] S -> W ("," W)*; W -> {};"#, any_of(&words)));
    let pair = format!("{} , {}", words[7], words[19_999]);
    assert_eq!(list.parse(&pair).unwrap().root().children().count(), 3);
    assert_eq!(list.forest(&words[0]).unwrap().count(), 1);
    assert_eq!(list.parse("a a").unwrap_err().offset(), 2);
}

#[test]
fn a_sparse_lexer_tells_keywords_from_names() {
    let mut rng = Rng::new(2);
    for letters in ["abcdefghijklmnopqrstuvwxyz", "abcdefghéèжы字𐐀"] {
        let letters = Vec::from_iter(letters.chars());
        let keywords = dictionary(&mut rng, &letters, 600);
        let names = r"#[skip(Space)] #[start(S)] Space -> ' '; #[token] N -> (any - ' ')+;";
        let rules = format!("S -> (K | N)*; K -> {};", any_of(&keywords));
        let lexer = compile(&format!("{names} {rules}"));
        let only_keywords = compile(&format!("#[words] S -> K*; K -> {};", any_of(&keywords)));
        for keyword in &keywords {
            let shorter = String::from_iter(keyword.chars().take(1 + rng.below(11)));
            for word in [keyword.clone(), shorter, format!("{keyword}{}", rng.pick(&letters))] {
                let is_keyword = keywords.contains(&word);
                let tree = lexer.parse(&word).unwrap();
                let rules = Vec::from_iter(tree.root().children().map(|node| node.name()));
                assert_eq!(rules, [Some(if is_keyword { "K" } else { "N" })], "{word}");
                assert_eq!(only_keywords.accepts(&word), is_keyword, "{word}");
            }
        }
    }
}

#[test]
fn an_engine_s_table_grows_with_its_moves() {
    let count = 3000;
    let chain = joined(count, " ", |at| format!("\"w{at}\""));
    let nested = compile(&format!(r#"#[words] S -> "(" S ")" | {chain};"#));
    assert_eq!(nested.engine(), Engine::Dpda);
    let input = format!("( {} )", joined(count, " ", |at| format!("w{at}")));
    assert_eq!(nested.check(&input), Ok(()));
    let error = nested.check(input.replace("w7 ", "")).unwrap_err();
    assert_eq!(error.expected().to_string(), r#""w7""#);
}

#[test]
fn an_operator_may_lie_behind_layers_of_rules() {
    let choice = |layer: &str| joined(20, " | ", |at| format!("{layer}{at}"));
    let rules = |layer: &str, body: &str| joined(20, " ", |at| format!("{layer}{at} -> {body};"));
    let layers = [rules("A", &choice("B")), rules("B", &choice("C")), rules("C", r#""+" | "*""#)];
    let head = format!(r#"#[left("+")] #[left("*")] E -> E Op E | "1"; Op -> {};"#, choice("A"));
    let sums = grammar(&(head + &layers.concat()));
    assert!(sums.layered().to_string().len() < 50_000);
    let sums = sums.compile().unwrap();
    let tree = sums.parse("1+1*1").unwrap();
    assert!(tree.root().children().map(|node| node.text()).eq(["1", "+", "1*1"]));
}

#[test]
fn ranges_that_all_overlap_are_refused() {
    let range = |at: usize| format!(r"'\u{{{:x}}}'..='\u{{{:x}}}'", 0x1_0000 + at, 0x2_0000 + at);
    let rule = format!("S -> {};", joined(10_000, " | ", range));
    let moves = joined(10_000, " ", |at| format!("(q, {}, ε) -> (q, ε);", range(at)));
    let machine: Pda = format!("#[start(q)] #[accept(q)] {moves}").parse().unwrap();
    for error in [rule.parse::<Cfg>().unwrap_err(), machine.compile().unwrap_err()] {
        assert!(error.is_budget() && error.to_string().contains("overlap less"), "{error}");
    }
}

/// The empty word has 2^(2^levels) trees, each with 2^levels leaves.
fn doubling(levels: usize) -> Cfg {
    let rules = joined(levels, " ", |at| format!("A{at} -> A{0} A{0};", at + 1));
    grammar(&format!("{rules} A{levels} -> empty | B; B -> empty;"))
}

#[test]
fn a_count_that_cannot_be_written_is_bounded() {
    let count = |levels| doubling(levels).compile().unwrap().forest("").unwrap().count();
    assert_eq!(count(5), 1 << 32);
    let huge = count(32);
    assert_eq!(huge.to_string(), "at least 2^1048576");
    assert!(!huge.is_infinite() && huge.to_u64().is_none());
}

#[test]
fn a_witness_with_huge_trees_prints() {
    let Ambiguity::Ambiguous(witness) = doubling(32).ambiguity() else { panic!("not found") };
    assert_eq!(witness.to_string(), r#""" has two trees, which are too large to show"#);
}

#[test]
fn a_trace_keeps_to_the_work_limit() {
    let machine: Pda = "#[start(q)] #[accept(q)] (q, 'a', ε) -> (q, A);".parse().unwrap();
    let machine = machine.compile().unwrap();
    assert!(machine.trace_with("aaaa", Limits::new().work(1)).unwrap_err().is_limit());
    assert!(machine.trace_with("aaaa", Limits::new().work(100_000)).is_ok());
}

#[test]
fn a_machine_of_many_moves_compiles() {
    let push = |at: usize| format!("(q, 'a', S{at}) -> (q, S{} S{at});", at + 1);
    let moves = joined(40_000, " ", push);
    let text = format!("#[start(q, S0)] #[accept(r)] {moves} (q, 'b', S3) -> (r, ε);");
    let machine: Pda = text.parse().unwrap();
    assert!(machine.is_deterministic());
    let machine = machine.compile().unwrap();
    assert!(machine.accepts("aaab") && !machine.accepts("aab"));
}

#[test]
fn a_misuse_is_no_limit() {
    let error = compile("#[bytes] S -> any*;").parse("é").unwrap_err();
    assert!(!error.is_limit() && error.to_string().contains("`_bytes`"), "{error}");
}

#[test]
fn a_conflict_names_only_written_rules() {
    let text = r#"#[left("+")] #[left("*")] Expr -> Expr "+" Expr | Expr "*" Expr | ("a" | "a" "+"?) - "b" | Expr "!";"#;
    let conflicts = grammar(text).lr1_conflicts().unwrap();
    assert!(!conflicts.is_empty());
    conflicts
        .iter()
        .for_each(|conflict| assert!(!conflict.to_string().contains("Expr_"), "{conflict}"));
}

#[cfg(feature = "regex")]
mod unicode {
    use super::*;

    kasami::grammar! { #[require(dfa)] struct Handle { S -> regex(r"\w{1,64}"); } }

    #[test]
    fn a_table_over_classes_reads_text_as_any_other() {
        const VERDICTS: [bool; 2] = [Handle::const_accepts("aé字𐐀"), Handle::const_accepts("a→")];
        assert_eq!((Handle::ENGINE, VERDICTS), (Engine::Dfa, [true, false]));
        assert!(Handle::accepts("é".repeat(64)) && !Handle::accepts("é".repeat(65)));
        assert!(!Handle::accepts(b"a\xC3") && !Handle::accepts(""));
        assert_eq!(Handle::check("é字 x").unwrap_err().offset(), 5);
        let mut stream = Handle::stream();
        "é字𐐀".bytes().for_each(|byte| stream.feed([byte]).unwrap());
        assert_eq!(stream.finish(), Ok(()));
    }

    #[test]
    fn a_lexer_that_is_too_large_names_its_token() {
        let text = r#"S -> N W; #[token] N -> "-"+; #[token] W -> regex(r"\w{1,255}");"#;
        let error = grammar(text).compile().unwrap_err();
        assert!(error.is_budget() && error.to_string().contains("`W`"), "{error}");
    }
}
