//! `Cfg::samples`: words that use every alternative, and their near misses.

mod support;

use std::collections::BTreeSet;

use kasami::theory::{Cfg, Sampling};
use support::extended::{Extended, Features};
use support::{Part, Reference, Rng};

#[path = "../examples/sql/ast.rs"]
mod ast;
#[path = "../examples/sql/grammar.rs"]
#[allow(dead_code)]
mod sql;

fn cfg(text: &str) -> Cfg {
    text.parse().unwrap()
}

fn drawn(grammar: &Cfg, sampling: Sampling) -> Vec<String> {
    let words =
        Vec::from_iter(grammar.samples(sampling).unwrap().map(|word| word.unwrap().to_string()));
    assert_eq!(BTreeSet::from_iter(&words).len(), words.len(), "{words:?}");
    words
}

fn unused(grammar: &Cfg, sampling: Sampling) -> Vec<String> {
    grammar.samples(sampling).unwrap().unused_rules().to_vec()
}

/// The grammar in which one alternative must be used: rule `n + count` is rule `n` with a use of it below.
fn needing(reference: &Reference, rule: usize, alternative: usize) -> Reference {
    let count = reference.0.len();
    let shifted = |body: &Vec<Part>| {
        let shift = |part: &Part| {
            if let Part::Rule(rule) = part { Part::Rule(rule + count) } else { part.clone() }
        };
        Vec::from_iter(body.iter().map(shift))
    };
    let mut rules = vec![Vec::new(); count];
    rules[rule].push(shifted(&reference.0[rule][alternative]));
    for (head, bodies) in reference.0.iter().enumerate() {
        for body in bodies {
            for at in (0..body.len()).filter(|&at| matches!(body[at], Part::Rule(_))) {
                let mut marked = shifted(body);
                marked[at] = body[at].clone();
                rules[head].push(marked);
            }
        }
    }
    Reference(
        rules
            .into_iter()
            .chain(reference.0.iter().map(|bodies| bodies.iter().map(shifted).collect()))
            .collect(),
    )
}

#[test]
fn every_useful_alternative_is_in_a_tree_of_some_word() {
    for seed in 0..150 {
        let reference = Reference::random(&mut Rng::new(seed), &['a', 'b', 'c']);
        let words = drawn(&cfg(&reference.to_string()), Sampling::new(seed));
        assert!(words.iter().all(|word| reference.accepts(word)), "{words:?} of\n{reference}");
        for (rule, bodies) in reference.0.iter().enumerate() {
            for alternative in 0..bodies.len() {
                let needing = needing(&reference, rule, alternative);
                let is_used = words.iter().any(|word| needing.accepts(word));
                assert_eq!(
                    is_used,
                    needing.continues(""),
                    "{rule}.{alternative} in {words:?} of\n{reference}"
                );
            }
        }
    }
}

#[test]
fn words_are_accepted_and_near_misses_are_not_whatever_the_grammar_has() {
    for seed in 0..200 {
        let features = Features {
            filters: true,
            operators: seed % 2 == 0,
            lexer: seed % 3 == 0,
            separators: true,
        };
        let reference = Extended::random(&mut Rng::new(seed), features);
        let Ok(grammar) = reference.to_string().parse::<Cfg>() else { continue };
        let recognizer = grammar.compile().unwrap();
        for (sampling, is_word) in
            [(Sampling::new(seed), true), (Sampling::new(seed).near_misses(), false)]
        {
            for text in drawn(&grammar, sampling.count(12)) {
                assert_eq!(
                    recognizer.check(&text).map_err(|error| error.is_limit()),
                    if is_word { Ok(()) } else { Err(false) },
                    "{text:?} of\n{reference}"
                );
                assert!(
                    text.len() > 12 || reference.accepts(&text) == is_word,
                    "{text:?} of\n{reference}"
                );
            }
        }
    }
}

#[test]
fn a_near_miss_is_one_edit_from_a_word() {
    let grammar = cfg(r#"S -> "abc" | "xy";"#);
    let without_one = |text: &str| {
        Vec::from_iter((0..text.len()).map(|at| format!("{}{}", &text[..at], &text[at + 1..])))
    };
    let misses = drawn(&grammar, Sampling::new(1).count(30).near_misses());
    assert_eq!(misses.len(), 30);
    for miss in misses {
        let is_near = |word: &str| {
            let changed =
                miss.chars().zip(word.chars()).filter(|(one, other)| one != other).count();
            miss.len() == word.len() && changed == 1
                || without_one(word).contains(&miss)
                || without_one(&miss).iter().any(|shorter| shorter == word)
        };
        assert!(is_near("abc") || is_near("xy"), "{miss}");
    }
    assert_eq!(drawn(&cfg("S -> 'a'*;"), Sampling::new(1).count(3).near_misses()).len(), 3);
    assert!(drawn(&cfg("S -> any*;"), Sampling::new(1).count(3).near_misses()).is_empty());
}

#[test]
fn the_count_is_met_unless_the_language_is_smaller() {
    assert_eq!(drawn(&cfg(r#"S -> "a" S "b" | empty;"#), Sampling::new(0).count(400)).len(), 400);
    assert_eq!(drawn(&cfg("S -> ('a' | 'b'){8};"), Sampling::new(0).count(1000)).len(), 256);
    assert!(drawn(&cfg("S -> S;"), Sampling::new(0).count(5)).is_empty());
}

#[test]
fn a_seed_repeats_its_words_and_another_gives_others() {
    let grammar = cfg(r#"E -> E "+" E | "(" E ")" | '0'..='9';"#);
    let [first, again, other] =
        [1, 1, 2].map(|seed| drawn(&grammar, Sampling::new(seed).count(10)));
    assert!(first == again && first != other);
}

#[test]
fn fewer_words_are_longer_and_too_few_are_told_of() {
    let items = Vec::from_iter(('a'..='z').map(|letter| format!("{letter:?}"))).join(" | ");
    let list = cfg(&format!("List -> Item | List Item; Item -> {items};"));
    let [only] = &drawn(&list, Sampling::new(0).count(1))[..] else { panic!() };
    assert!(('a'..='z').all(|letter| only.contains(letter)), "{only}");
    assert_eq!(unused(&cfg(&format!("Item -> {items};")), Sampling::new(0).count(25)), ["Item"]);
}

#[test]
fn the_alternatives_of_tokens_and_of_skipped_text_are_used_too() {
    let grammar = cfg(r##"#[skip(Gap)] S -> "if" (Name | Text)+;
        #[token] Name -> ('i' | 'f')+ | "$" !"$";
        #[token] Text -> '"' (Escape | "x")* '"'; Escape -> "\\n" | "\\t" | "\\u" '0'..='9'{4};
        Gap -> " " | "#" "c"*;"##);
    for seed in 0..20 {
        let all = drawn(&grammar, Sampling::new(seed)).concat();
        assert!(
            ["\\n", "\\t", "\\u", "x", "$", "#c"].iter().all(|part| all.contains(part)),
            "{all}"
        );
        assert!(unused(&grammar, Sampling::new(seed)).is_empty());
    }
}

#[test]
fn the_words_of_a_real_grammar_have_every_node_in_their_trees() {
    let grammar = cfg(sql::Sql::DEFINITION);
    let parser = grammar.compile().unwrap();
    let mut rules = BTreeSet::new();
    for word in drawn(&grammar, Sampling::new(0)) {
        let tree = parser.parse(&word).unwrap();
        rules.extend(tree.root().descendants().filter_map(|node| Some(node.name()?.to_owned())));
    }
    assert!(grammar.reachable().iter().all(|&rule| rules.contains(rule)), "{rules:?}");
    assert_eq!(unused(&grammar, Sampling::new(0)), [""; 0]);
}

#[test]
fn on_one_line_leaves_out_what_needs_a_break_and_says_so() {
    let grammar = cfg(r#"S -> Gap (any - 'a'..='z')+; Gap -> " " | "\r\n";"#);
    let sampling = Sampling::new(0).count(200).on_one_line();
    assert!(drawn(&grammar, sampling).iter().all(|word| !word.contains(['\r', '\n'])));
    assert_eq!(unused(&grammar, sampling), ["Gap"]);
}

#[test]
fn a_huge_shortest_word_is_refused() {
    let rules = String::from_iter((0..40).map(|at| format!("A{at} -> A{0} A{0};", at + 1)));
    assert!(cfg(&(rules + "A40 -> 'a';")).samples(Sampling::new(0)).unwrap_err().is_budget());
}
