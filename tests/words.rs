//! Listing, counting and drawing words, and finding where two languages differ.

mod support;

use std::collections::BTreeSet;

use kasami::theory::{Cfg, Comparable, Nfa, Pda, Regex, Side};
use support::{Reference, Rng, cases, strings, words_up_to};

fn cfg(text: &str) -> Cfg {
    text.parse().unwrap()
}

fn first_words(cfg: &Cfg, count: usize) -> Vec<String> {
    cfg.words().take(count).map(|word| word.unwrap().to_string()).collect()
}

fn difference(left: &str, right: &impl Comparable, max_len: usize) -> Option<(String, Side)> {
    let found = cfg(left).find_difference(right, max_len).unwrap();
    found.map(|it| (it.word().to_owned(), it.accepted_by()))
}

fn assert_counts(cfg: &Cfg, counts: &toml::Value, id: &toml::Value) {
    for (len, count) in counts.as_array().unwrap().iter().enumerate() {
        assert_eq!(cfg.count_words(len).unwrap().to_string(), count.to_string(), "{id} {len}");
    }
}

#[test]
fn textbook_grammars_have_their_counts() {
    for case in cases("grammars.toml") {
        assert_counts(&cfg(case["definition"].as_str().unwrap()), &case["counts"], &case["id"]);
    }
}

#[test]
fn every_mistake_is_caught_with_its_witness() {
    let files = ["grammars.toml", "pdas.toml", "automata.toml"].map(cases);
    for case in cases("mistakes.toml") {
        let id = &case["id"];
        let text = |field: &str| case[field].as_str().unwrap();
        let side = if text("accepted_by") == "wrong" { Side::Left } else { Side::Right };
        let alphabet: Vec<char> = strings(&case["alphabet"]).concat().chars().collect();
        macro_rules! check {
            ($type:ty, $compile:expr) => {{
                let [wrong, right] =
                    ["wrong", "right"].map(|it| text(it).parse::<$type>().unwrap());
                let found = wrong.find_difference(&right, usize::MAX).unwrap().unwrap();
                assert_eq!((found.word(), found.accepted_by()), (text("witness"), side), "{id}");
                for other in case.get("equivalent_to").map_or(Vec::new(), strings) {
                    let found = right.find_difference(&*language(&files, &other), 8).unwrap();
                    assert_eq!(found, None, "{id} {other}");
                }
                let [wrong, right] = [wrong, right].map($compile).map(Result::unwrap);
                assert!(strings(&case["accept"]).iter().all(|word| right.accepts(word)), "{id}");
                assert!(!strings(&case["reject"]).iter().any(|word| right.accepts(word)), "{id}");
                for (recognizer, field) in [(wrong, "wrong_counts"), (right, "counts")] {
                    let mut counts = vec![0; case[field].as_array().unwrap().len()];
                    for word in words_up_to(&alphabet, counts.len() - 1) {
                        counts[word.chars().count()] += i64::from(recognizer.accepts(&word));
                    }
                    assert_eq!(toml::Value::from(counts), case[field], "{id}");
                }
            }};
        }
        match text("kind") {
            "grammar" => check!(Cfg, |it| it.compile()),
            "pda" => check!(Pda, |it| it.compile()),
            "automaton" => check!(Nfa, |it| it.compile()),
            _ => check!(Regex, |it| it.to_nfa().compile()),
        }
        if let Some(undefined) = case.get("wrong_undefined") {
            let names =
                BTreeSet::from_iter(cfg(text("wrong")).undefined().iter().map(|it| it.to_string()));
            assert_eq!(names, BTreeSet::from_iter(strings(undefined)), "{id}");
        }
    }
}

/// The case with this id, among those of grammars, pushdown automata and finite automata.
fn language(files: &[Vec<toml::Table>; 3], id: &str) -> Box<dyn Comparable> {
    let find = |file: usize| files[file].iter().find(|it| it["id"].as_str() == Some(id));
    let (file, case) = (0..3).find_map(|file| Some((file, find(file)?))).unwrap();
    let text = case.get("regex").unwrap_or_else(|| &case["definition"]).as_str().unwrap();
    match file {
        0 => Box::new(text.parse::<Cfg>().unwrap()),
        1 => Box::new(text.parse::<Pda>().unwrap()),
        _ if case.contains_key("regex") => Box::new(text.parse::<Regex>().unwrap()),
        _ => Box::new(text.parse::<Nfa>().unwrap()),
    }
}

#[test]
fn random_grammars_agree_with_brute_force() {
    let mut rng = Rng::new(3);
    let all = words_up_to(&['a', 'b'], 6);
    let mut previous = (cfg("S -> S;"), Vec::new());
    for seed in 0..400 {
        let reference = Reference::random(&mut rng, &['a', 'b']);
        let cfg = cfg(&reference.to_string());
        let words: Vec<String> = all.iter().filter(|it| reference.accepts(it)).cloned().collect();
        let listed = first_words(&cfg, words.len() + 1);
        assert_eq!(listed[..words.len()], words, "{reference}");
        assert!(listed[words.len()..].iter().all(|it| it.len() > 6), "{reference}");
        for len in 0..=6 {
            let fitting: Vec<&String> = words.iter().filter(|it| it.len() == len).collect();
            assert_eq!(cfg.count_words(len).unwrap(), fitting.len() as u128, "{reference}");
            let drawn = cfg.random_word(len, seed).unwrap();
            assert!(drawn.map_or(fitting.is_empty(), |it| fitting.contains(&&it.to_string())));
        }
        let expected = all.iter().find(|it| words.contains(it) != previous.1.contains(*it));
        let found = cfg.find_difference(&previous.0, 6).unwrap();
        assert_eq!(found.as_ref().map(|it| it.word()), expected.map(|it| &it[..]), "{reference}");
        assert!(
            found.is_none_or(|it| (it.accepted_by() == Side::Left) == reference.accepts(it.word()))
        );
        previous = (cfg, words);
    }
}

#[test]
fn listing_goes_by_code_point_and_ends_with_a_finite_language() {
    let interleaved = cfg(r#"S -> 'a'..='d' | "b" "!" | A; A -> A | A E; E -> E E | empty;"#);
    assert_eq!(first_words(&interleaved, 99), ["a", "b", "c", "d", "b!"]);
    assert_eq!(first_words(&cfg(r#"S -> S E | "a"; E -> E E | empty;"#), 9), ["a"]);
    assert_eq!(first_words(&cfg("S -> any any;"), 2), ["\0\0", "\0\u{1}"]);
    assert_eq!(first_words(&cfg(r#"#[words] S -> "go" S | "on";"#), 2), ["on", "go on"]);
    assert_eq!(
        cfg("#[bytes] S -> 0xFE..=0xFF;").words().last().unwrap().unwrap().as_bytes(),
        [0xFF]
    );
}

#[test]
fn listing_ends_after_left_recursion_is_removed() {
    let hidden = cfg(r#"S -> O T "a" | "b"; T -> S "c" | T "d"; O -> "o" | empty;"#);
    let words = first_words(&hidden, 20);
    assert_eq!(words.len(), 20);
    assert_eq!(first_words(&hidden.to_gnf().unwrap(), 20), words);
}

#[test]
fn counts_are_exact_or_refused() {
    let text = cfg("S -> any*;");
    assert_eq!(text.count_words(2).unwrap(), 1_112_064u128.pow(2));
    assert!(text.count_words(7).unwrap_err().to_string().contains("2^128"));
    assert_eq!(cfg(r#"S -> "a";"#).count_words(usize::MAX).unwrap(), 0);
    assert!(cfg(r#"S -> "a"*;"#).count_words(usize::MAX).unwrap_err().is_budget());
}

#[test]
fn long_random_words_depend_on_the_seed_alone() {
    let sums = cfg(r#"E -> E "+" E | "(" E ")" | ('0'..='9')+;"#);
    let [a, again, b] = [1, 1, 2].map(|seed| sums.random_word(1000, seed).unwrap().unwrap());
    assert!(a == again && a != b && a.as_str().len() == 1000);
    assert!(sums.compile().unwrap().accepts(&a));
    let drawn: BTreeSet<String> = (0..200)
        .map(|seed| cfg("S -> ('a'..='c'){2};").random_word(2, seed).unwrap().unwrap().to_string())
        .collect();
    assert_eq!(drawn.len(), 9);
    assert!(sums.random_word(usize::MAX, 0).unwrap_err().is_budget());
}

#[test]
fn regular_languages_compare_at_any_length() {
    let regex = |text: &str| text.parse::<Regex>().unwrap();
    assert_eq!(regex("(a+b)*").find_difference(&regex("(a*b*)*"), usize::MAX).unwrap(), None);
    assert_eq!(difference(r#"S -> S "ab" | empty;"#, &regex("ε+a(ba)*b"), usize::MAX), None);
    let dfa = regex("a*").to_nfa().determinize().unwrap();
    assert_eq!(
        difference(r#"S -> "a"{0,500};"#, &dfa, usize::MAX),
        Some(("a".repeat(501), Side::Right))
    );
    assert_eq!(dfa.find_difference(&regex("ε+a+aa"), 2).unwrap(), None);
}

#[test]
fn equal_languages_end_in_a_budget_error_that_says_so() {
    let [a, b] =
        [r#"S -> "a" S "a" | "b" S "b" | empty;"#, r#"S -> "b" S "b" | "a" S "a" | "aa" | empty;"#];
    let error = cfg(a).find_difference(&cfg(b), usize::MAX).unwrap_err();
    assert!(error.is_budget() && error.to_string().contains("agree on all shorter words"));
    assert_eq!(difference(a, &cfg(a), usize::MAX), None);
}

#[test]
fn two_stack_machines_are_run() {
    let three_blocks: Pda = "
        #[stacks(2)] #[start(p, Z, Z)] #[accept(f)]
        (p, 'a', empty, empty) -> (p, A, empty);  (p, empty, empty, empty) -> (q, empty, empty);
        (q, 'b', A, empty) -> (q, empty, B);      (q, empty, Z, empty) -> (r, Z, empty);
        (r, 'c', empty, B) -> (r, empty, empty);  (r, empty, Z, Z) -> (f, Z, Z);
    "
    .parse()
    .unwrap();
    let some = r#"S -> empty | "abc" | "aabbcc";"#;
    assert_eq!(difference(some, &three_blocks, 8), None);
    assert_eq!(difference(some, &three_blocks, 30), Some(("aaabbbccc".into(), Side::Right)));
}

#[test]
fn tokens_are_matched_by_their_text() {
    let words = r#"#[words] S -> "the" ("dog" | "cat");"#;
    assert_eq!(difference(words, &cfg(r#"#[words] S -> "the" "cat" | "the" "dog";"#), 9), None);
    let anything = cfg(r#"#[words] S -> "the" (any - "cat");"#);
    assert_eq!(difference(words, &anything, 9).unwrap().1, Side::Right);
    let number = |digits| format!(r#"#[skip(Gap)] S -> N; #[token] N -> {digits}; Gap -> " ";"#);
    let found = difference(&number("'0'..='9'"), &cfg(&number("('0'..='9')+")), 9);
    assert_eq!(found, Some(("00".into(), Side::Right)));
    let mixed = cfg(words).find_difference(&cfg(r#"S -> "the dog";"#), 9);
    assert!(mixed.unwrap_err().to_string().contains("over tokens"));
    let bytes = cfg("#[bytes] S -> b'a' | 0xFF..=0xFF;").find_difference(&cfg("S -> 'a';"), 9);
    assert_eq!(bytes.unwrap().unwrap().bytes(), [0xFF]);
}
