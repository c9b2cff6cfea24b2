//! Constructions on large input: they end in a result or a budget error, and never recurse.

use std::time::{Duration, Instant};

use kasami::theory::{Cfg, Error, Nfa, Regex};

fn grammar(text: &str) -> Cfg {
    text.parse().unwrap()
}

fn regex(text: &str) -> Nfa {
    text.parse::<Regex>().unwrap().to_nfa()
}

fn alternatives(grammar: &Cfg) -> usize {
    grammar.to_string().matches([';', '|']).count()
}

fn passes_its_budget<T: std::fmt::Debug>(construction: impl FnOnce() -> Result<T, Error>) {
    let started = Instant::now();
    let error = construction().map(drop).unwrap_err();
    assert!(error.is_budget(), "{error}");
    assert!(started.elapsed() < Duration::from_secs(20), "{error}");
}

/// The words whose `count`-th letter from the end is `a`.
fn from_the_end(count: usize) -> Nfa {
    regex(&format!("(a+b)*a{}", "(a+b)".repeat(count - 1)))
}

#[test]
fn automata_that_blow_up_pass_their_budgets() {
    assert_eq!(from_the_end(12).minimize().unwrap().state_count(), 1 << 12);
    passes_its_budget(|| from_the_end(30).determinize());
    passes_its_budget(|| from_the_end(30).complement());
    passes_its_budget(|| from_the_end(9).minimize()?.to_regex());
    let cycle = |length: usize| regex(&format!("({})*", "a".repeat(length)));
    passes_its_budget(|| cycle(3001).intersection(&cycle(3011)));
}

/// Rules `A0` to `A{count}`, where `#` stands for a rule's number and `@` for the next.
fn chain(count: usize, link: &str, last: &str) -> Cfg {
    let links =
        (0..count).map(|at| link.replace('#', &at.to_string()).replace('@', &(at + 1).to_string()));
    grammar(&format!("{} A{count} -> {last};", links.collect::<String>()))
}

#[test]
fn grammars_that_blow_up_pass_their_budgets() {
    passes_its_budget(|| grammar(&format!("S -> {};", "'a'? 'b'? ".repeat(20))).without_empty());
    passes_its_budget(|| {
        grammar(&format!("S -> {}; A -> 'a' | 'b';", "A ".repeat(40))).substitute("A")
    });
    let units = chain(5000, "A# -> A@ | 'a' A#;", "'z'");
    passes_its_budget(|| units.without_units());
    passes_its_budget(|| chain(20_000, "A# -> 'a' A@;", "'z'").simplified_with_steps());
}

#[test]
fn left_corners_take_over_where_substitution_blows_up() {
    let given = chain(30, "A# -> A@ 'a' | A@ 'b';", "A0 'c' | 'z'");
    let gnf = given.to_gnf().unwrap();
    let turned = given.without_left_recursion().unwrap();
    assert!(gnf.is_gnf() && !turned.is_left_recursive());
    for result in [gnf, turned] {
        assert!(alternatives(&result) < 500);
        assert!(result.to_nfa().unwrap().is_equivalent_to(&given.to_nfa().unwrap()).unwrap());
    }
}

#[test]
fn nothing_recurses_on_depth() {
    let work = || {
        let units = chain(100_000, "A# -> A@;", "'z' | empty");
        assert_eq!(units.to_cnf().unwrap(), grammar("A0 -> 'z' | empty;"));
        assert_eq!(alternatives(&units.without_units().unwrap()), 2 * 100_001);
        let leaders = chain(20_000, "A# -> A@ 'a';", "'z'");
        assert!(leaders.is_finite() && leaders.to_gnf().unwrap().is_gnf());
        let word = leaders.to_nfa().unwrap().minimize().unwrap().to_regex().unwrap();
        assert_eq!(word.to_string(), format!("z{}", "a".repeat(20_000)));

        let nested: Regex =
            format!("{}a{}", "(b".repeat(50_000), ")*".repeat(50_000)).parse().unwrap();
        assert_eq!(nested.to_string().parse::<Regex>().unwrap(), nested);
        assert!(nested.simplified().unwrap().to_nfa().accepts("bb"));
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}
