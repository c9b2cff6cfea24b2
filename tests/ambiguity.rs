//! Witnesses and proofs of ambiguity.

mod support;

use kasami::theory::{Ambiguity, Cfg, analysis};
use support::{Reference, Rng, cases, words_up_to};

fn cfg(text: &str) -> Cfg {
    text.parse().unwrap()
}

fn shortest(text: &str, max_len: usize) -> Option<String> {
    cfg(text).find_ambiguity(max_len).unwrap().map(|witness| witness.word().to_owned())
}

fn refusal(text: &str) -> String {
    analysis::require_unambiguous(&cfg(text)).unwrap_err().to_string()
}

#[test]
fn textbook_grammars_have_their_shortest_witness_or_none() {
    for case in cases("grammars.toml") {
        let id = &case["id"];
        let text = case["definition"].as_str().unwrap();
        let length = |field| case.get(field).map(|it| it.as_integer().unwrap() as usize);
        if let Some(length) = length("shortest_ambiguous_length") {
            assert_eq!(shortest(text, 20).map(|it| it.chars().count()), Some(length), "{id}");
            assert!(length == 0 || shortest(text, length - 1).is_none(), "{id}");
            assert!(matches!(cfg(text).ambiguity(), Ambiguity::Ambiguous(_)), "{id}");
        } else {
            assert_eq!(shortest(text, length("unambiguous_up_to").unwrap()), None, "{id}");
        }
    }
}

#[test]
fn pitfalls_are_avoided() {
    let all = cases("pitfalls.toml");
    let text = |id| {
        all.iter().find(|it| it["id"].as_str() == Some(id)).unwrap()["definition"].as_str().unwrap()
    };
    assert_eq!(shortest(text("two-ways-to-be-empty"), 9).unwrap(), "ab");
    assert_eq!(shortest(text("ambiguous-whitespace"), 9).unwrap(), "x ,x");
    assert_eq!(shortest(text("unit-cycles"), 9).unwrap(), "k");
    assert!(matches!(cfg(text("lr1-not-lalr")).ambiguity(), Ambiguity::Unambiguous));
}

#[test]
fn random_grammars_agree_with_brute_force() {
    let mut rng = Rng::new(4);
    let words = words_up_to(&['a', 'b'], 6);
    let mut proved = 0;
    let mut found = 0;
    for _ in 0..400 {
        let reference = Reference::random(&mut rng, &['a', 'b']);
        let is_ambiguous = |word: &str| reference.trees(word).is_none_or(|trees| trees > 1);
        let text = reference.to_string();
        let expected = words.iter().find(|word| is_ambiguous(word));
        assert_eq!(shortest(&text, 6).as_ref(), expected, "{text}");
        match cfg(&text).ambiguity() {
            Ambiguity::Ambiguous(witness) => {
                assert!(is_ambiguous(witness.word()), "{text}");
                found += 1;
            }
            Ambiguity::Unambiguous => {
                let longer = (0..10).filter_map(|_| reference.random_word(&mut rng, 6));
                assert_eq!(expected, None, "{text}");
                assert!(!longer.filter(|it| it.len() < 24).any(|it| is_ambiguous(&it)), "{text}");
                proved += 1;
            }
            _ => assert_eq!(expected, None, "{text}"),
        }
    }
    assert!(proved > 100 && found > 50 && proved + found > 390, "{proved} and {found}");
}

/// Palindromes use up the search by length long before the first witness, so no proof may succeed,
/// and the search from the conflicts must.
#[test]
fn long_witnesses_are_found_from_the_conflicts() {
    let far = |rules: &str| {
        format!(r#"S -> P "!" | "?"{{60}} N0; P -> "x" P "x" | "y" P "y" | "z"; {rules}"#)
    };
    let mut rng = Rng::new(5);
    let words = words_up_to(&['a', 'b'], 4);
    let ambiguous = std::iter::repeat_with(|| Reference::random(&mut rng, &['a', 'b']))
        .filter(|it| words.iter().any(|word| it.trees(word).is_none_or(|trees| trees > 1)));
    for reference in ambiguous.take(20) {
        let message = refusal(&far(&reference.to_string()));
        assert!(message.contains("the grammar is ambiguous"), "{reference}{message}");
    }
    let verdict = cfg(&far(r#"N0 -> N0 "+" N0 | "a";"#)).ambiguity();
    assert!(matches!(verdict, Ambiguity::Ambiguous(it) if &it.word()[60..] == "a+a+a"));
}

#[test]
fn grammars_with_conflicts_are_proved_unambiguous() {
    for text in [
        r#"S -> A "x" "y" S | B "x" "z" S | "(" S ")"  | empty; A -> "a"; B -> "a";"#,
        r#"S -> A "x" | B "y"; A -> "a" A "b" | "c"; B -> "a" B "b" "b" | "c";"#,
        r#"P -> "a" P "a" | "b" P "b" | "a" | "b" | empty;"#,
        r#"S -> ("a" | "b")* "a" ("a" | "b"){3};"#,
        r#"S -> "a" S "a" | "a";"#,
    ] {
        assert!(!cfg(text).is_lr1().unwrap(), "{text}");
        assert!(matches!(cfg(text).ambiguity(), Ambiguity::Unambiguous), "{text}");
        assert_eq!(shortest(text, usize::MAX), None, "{text}");
    }
}

#[test]
fn a_witness_has_two_trees_of_its_word() {
    let witness = cfg(r#"S -> "a" "bc" | "ab" "c";"#).find_ambiguity(3).unwrap().unwrap();
    let [first, second] = witness.trees();
    assert_eq!([first.root().text(), second.root().text()], [b"abc"; 2]);
    assert_ne!(first.root().alternative(), second.root().alternative());
    assert!(witness.to_string().starts_with("\"abc\" has two trees:"));
}

#[test]
fn every_mode_has_witnesses() {
    let words = r#"#[words] S -> "if" S | "if" S "else" S | "go";"#;
    assert_eq!(shortest(words, 5).unwrap(), "if if go else go");
    let lexed = r#"#[skip(Space)] E -> E "-" E | N; #[token] N -> ('0'..='9')+; Space -> " ";"#;
    assert_eq!(shortest(lexed, 5).unwrap(), "0 - 0 - 0");
    let bytes = cfg("#[bytes] S -> 0x80..=0xFF | 0xF0..=0xF7;").find_ambiguity(1).unwrap().unwrap();
    assert_eq!((bytes.bytes(), bytes.trees().len()), (&[0xF0][..], 2));
}

#[test]
fn precedence_is_part_of_the_grammar() {
    let rules = r#"E -> E "+" E | E "*" E | "a";"#;
    assert_eq!(shortest(&format!(r#"#[left("+")] #[left("*")] {rules}"#), 99), None);
    assert_eq!(shortest(rules, 99).unwrap(), "a*a*a");
}

/// It is unambiguous, but neither look-ahead nor a regular superset shows where `P` begins.
const UNDECIDED: &str = r#"S -> "a" S "b" | P; P -> "a" P "a" | "b" P "b" | empty;"#;

#[test]
fn a_search_without_end_says_how_far_it_came() {
    assert!(matches!(cfg(UNDECIDED).ambiguity(), Ambiguity::Unknown));
    let error = cfg(UNDECIDED).find_ambiguity(usize::MAX).unwrap_err();
    assert!(error.is_budget() && error.to_string().contains("at length"), "{error}");
    assert!(refusal(UNDECIDED).contains("there is no proof that the grammar is unambiguous"));
}

#[test]
fn long_words_need_no_stack() {
    let text = r#"S -> "a"{20000} ("b" | "b" empty | B); B -> "b";"#;
    assert_eq!(shortest(text, usize::MAX).unwrap().len(), 20_001);
    let doubling: String = (0..80).map(|it| format!("D{it} -> D{0} D{0};", it + 1)).collect();
    let huge = cfg(&format!(r#"{doubling} D80 -> "a" | A; A -> "a";"#));
    assert!(huge.find_ambiguity(1000).unwrap().is_none());
    assert!(huge.find_ambiguity(usize::MAX).unwrap_err().is_budget());
    assert!(matches!(huge.ambiguity(), Ambiguity::Unknown));
}

#[test]
fn the_refusal_shows_both_readings_at_their_alternatives() {
    assert_eq!(
        refusal(r#"E -> "a" | E "+" E;"#),
        r#"line 1, column 12: the grammar is ambiguous: "a+a+a" has two trees, and one has `E -> E("a+a") "+" E("a")` and the other `E -> E("a") "+" E("a+a")`; declare a precedence, or rewrite the rules to leave one reading"#
    );
    let dangling = refusal("S -> \"i\" S\n | \"i\" S \"e\" S | \"x\";");
    assert!(dangling.contains("line 1, column 6") && dangling.contains("line 2, column 4"));
    let hidden = refusal(r#"S -> "b" | T; T -> "a"* "a"*;"#);
    assert!(hidden.starts_with("line 1, column 20") && hidden.contains("look alike"), "{hidden}");
}
