//! The worked cases, through the run-time library.

mod support;

use std::collections::{BTreeSet, HashMap};

use kasami::theory::{Cfg, Dfa, Nfa, Pda, Regex};
use support::{cases, strings};
use toml::{Table, Value};

/// Fields that describe a case, or that the tests of trees and of parse tables check.
const ELSEWHERE: &str = "id about definition regex alphabet operands trees leftmost rightmost \
    first follow shortest_ambiguous_length unambiguous_up_to";

enum Subject {
    Grammar(Cfg),
    Pushdown(Pda),
    Finite(Nfa),
}

type Check = Box<dyn Fn(&str) -> Result<(), kasami::Error>>;

struct Corpus(HashMap<String, (Table, Subject)>);

fn text<'a>(case: &'a Table, field: &str) -> &'a str {
    case[field].as_str().unwrap()
}

fn set<'a>(names: impl IntoIterator<Item = &'a str>) -> BTreeSet<String> {
    names.into_iter().map(str::to_owned).collect()
}

fn listed(value: &Value) -> BTreeSet<String> {
    strings(value).into_iter().collect()
}

/// The accepted words over a case's alphabet, as far as it counts them.
fn language(subject: &Subject, case: &Table) -> BTreeSet<String> {
    let check = subject.compile();
    let alphabet = listed(&case["alphabet"]);
    let max_len = case["counts"].as_array().unwrap().len() - 1;
    let mut words = BTreeSet::new();
    let mut pending = vec![String::new()];
    while let Some(prefix) = pending.pop() {
        match check(&prefix) {
            Ok(()) => _ = words.insert(prefix.clone()),
            Err(error) if error.is_limit() => panic!("{}: {error}", case["id"]),
            Err(error) if error.offset() < prefix.len() => continue,
            Err(_) => {}
        }
        if prefix.chars().count() < max_len {
            pending.extend(alphabet.iter().map(|letter| format!("{prefix}{letter}")));
        }
    }
    words
}

impl Subject {
    fn compile(&self) -> Check {
        let machine = match self {
            Subject::Grammar(grammar) => {
                let recognizer = grammar.compile().unwrap();
                return Box::new(move |word| recognizer.check(word));
            }
            Subject::Pushdown(pda) => pda.compile().unwrap(),
            Subject::Finite(nfa) => nfa.compile().unwrap(),
        };
        Box::new(move |word| machine.check(word))
    }

    fn trace(&self, word: &str) -> Vec<String> {
        let machine = match self {
            Subject::Grammar(_) => panic!("a grammar has no trace"),
            Subject::Pushdown(pda) => pda.compile().unwrap(),
            Subject::Finite(nfa) => nfa.compile().unwrap(),
        };
        machine.trace(word).unwrap().descriptions().map(|it| it.to_string()).collect()
    }

    fn to_cfg(&self) -> Cfg {
        match self {
            Subject::Grammar(grammar) => grammar.clone(),
            Subject::Pushdown(pda) => pda.to_cfg().unwrap(),
            Subject::Finite(nfa) => nfa.to_cfg(),
        }
    }
}

impl Corpus {
    fn load() -> Corpus {
        let mut all = HashMap::new();
        for file in ["grammars.toml", "pdas.toml", "automata.toml"] {
            for case in cases(file) {
                let subject = match file {
                    "grammars.toml" => text(&case, "definition").parse().map(Subject::Grammar),
                    "pdas.toml" => text(&case, "definition").parse().map(Subject::Pushdown),
                    _ if case.contains_key("regex") => {
                        text(&case, "regex").parse().map(|it: Regex| Subject::Finite(it.to_nfa()))
                    }
                    _ => text(&case, "definition").parse().map(Subject::Finite),
                };
                all.insert(text(&case, "id").to_owned(), (case, subject.unwrap()));
            }
        }
        Corpus(all)
    }

    fn check(&self, file: &str) {
        for case in cases(file) {
            let id = text(&case, "id");
            let subject = &self.0[id].1;
            let check = subject.compile();
            let words = language(subject, &case);
            for (field, value) in &case {
                let at = format!("{id}: {field}");
                match (&field[..], subject) {
                    _ if ELSEWHERE.split(' ').any(|it| it == field) => {}
                    ("counts", _) => {
                        for (len, count) in value.as_array().unwrap().iter().enumerate() {
                            let found = words.iter().filter(|it| it.chars().count() == len).count();
                            assert_eq!(
                                Some(found as i64),
                                count.as_integer(),
                                "{at}, length {len}"
                            );
                        }
                    }
                    ("accept" | "reject", _) => {
                        for word in listed(value) {
                            assert_eq!(check(&word).is_ok(), field == "accept", "{at} {word:?}");
                            if let Subject::Finite(nfa) = subject {
                                assert_eq!(nfa.accepts(&word), field == "accept", "{at} {word:?}");
                            }
                        }
                    }
                    ("equivalent_to", _) => {
                        for other in listed(value).iter().map(|id| &self.0[id].1) {
                            assert_eq!(language(other, &case), words, "{at}");
                            if let (Subject::Finite(ours), Subject::Finite(theirs)) =
                                (subject, other)
                            {
                                assert!(ours.is_equivalent_to(theirs).unwrap(), "{at}");
                            }
                        }
                    }
                    ("nonempty_words_of", _) => {
                        let other =
                            self.0[value.as_str().unwrap()].1.to_cfg().without_empty().unwrap();
                        assert_eq!(language(&Subject::Grammar(other), &case), words, "{at}");
                    }
                    ("operation", _) => assert_eq!(self.operate(&case), words, "{at}"),
                    ("trace", _) => {
                        for (word, lines) in value.as_table().unwrap() {
                            assert_eq!(subject.trace(word), strings(lines), "{at}");
                        }
                    }
                    ("deterministic", Subject::Pushdown(pda)) => {
                        assert_eq!(Some(pda.is_deterministic()), value.as_bool(), "{at}");
                    }
                    (_, Subject::Grammar(grammar)) => check_grammar(grammar, field, value, &at),
                    (_, Subject::Finite(nfa)) => check_automaton(nfa, field, value, &at),
                    _ => panic!("{at} is unknown"),
                }
            }
            for (name, converted) in conversions(subject) {
                assert_eq!(language(&converted, &case), words, "{id}: {name}");
            }
        }
    }

    /// The words of a case's operation, by the construction for it.
    fn operate(&self, case: &Table) -> BTreeSet<String> {
        let operands: Vec<&Subject> =
            strings(&case["operands"]).iter().map(|id| &self.0[&id[..]].1).collect();
        let result = match (text(case, "operation"), &operands[..]) {
            (operation, [Subject::Finite(a), rest @ ..]) => {
                let b = if let [Subject::Finite(b)] = rest { b } else { a };
                Subject::Finite(match operation {
                    "union" => a.union(b),
                    "concatenation" => a.concatenation(b),
                    "star" => a.star(),
                    "reversal" => a.reversal(),
                    "complement" => a.complement().unwrap().into(),
                    "intersection" => a.intersection(b).unwrap().into(),
                    "difference" => a.difference(b).unwrap().into(),
                    other => panic!("{other} is unknown"),
                })
            }
            ("union", [a, b]) => Subject::Grammar(a.to_cfg().union(&b.to_cfg()).unwrap()),
            ("concatenation", [a, b]) => {
                Subject::Grammar(a.to_cfg().concatenation(&b.to_cfg()).unwrap())
            }
            ("star", [a]) => Subject::Grammar(a.to_cfg().star()),
            ("reversal", [a]) => Subject::Grammar(a.to_cfg().reversal()),
            // There is no construction for two grammars, but the short words of one are regular.
            ("intersection", [a, b]) => {
                let words = language(b, case).into_iter().map(|word| word + "ε+");
                let short: Regex = (words.collect::<String>() + "∅").parse().unwrap();
                Subject::Grammar(a.to_cfg().intersection(&short.to_nfa()).unwrap())
            }
            (other, _) => panic!("{other} is unknown"),
        };
        language(&result, case)
    }
}

fn conversions(subject: &Subject) -> Vec<(&'static str, Subject)> {
    use Subject::{Finite, Grammar, Pushdown};
    match subject {
        Grammar(grammar) => vec![
            ("simplified", Grammar(grammar.simplified().unwrap())),
            ("to_cnf", Grammar(grammar.to_cnf().unwrap())),
            ("to_gnf", Grammar(grammar.to_gnf().unwrap())),
            ("without_left_recursion", Grammar(grammar.without_left_recursion().unwrap())),
            ("left_factored", Grammar(grammar.left_factored())),
            ("to_pda, to_cfg", Grammar(grammar.to_pda().unwrap().to_cfg().unwrap())),
        ],
        Pushdown(pda) => {
            let mut all = vec![
                ("to_empty_stack", Pushdown(pda.to_empty_stack())),
                ("to_final_state", Pushdown(pda.to_empty_stack().to_final_state())),
            ];
            if !pda.to_string().contains("#[stacks(2)]") {
                all.push(("to_cfg", Grammar(pda.to_cfg().unwrap())));
            }
            all
        }
        Finite(nfa) => vec![
            ("minimize", Finite(nfa.minimize().unwrap().into())),
            ("to_regex", Finite(nfa.to_regex().unwrap().to_nfa())),
            ("to_cfg", Grammar(nfa.to_cfg())),
        ],
    }
}

fn check_grammar(grammar: &Cfg, field: &str, value: &Value, at: &str) {
    let has_names = |names: Vec<&str>| assert_eq!(set(names), listed(value), "{at}");
    let has_rules = |result: Cfg| {
        let start = format!("#[allow(undefined_rules)] #[start({})]", grammar.start());
        assert_eq!(result, (start + value.as_str().unwrap()).parse().unwrap(), "{at}");
    };
    match field {
        "undefined" => has_names(grammar.undefined()),
        "nullable" => has_names(grammar.nullable()),
        "generating" => has_names(grammar.generating()),
        "reachable" => has_names(grammar.reachable()),
        "useless" => has_names(grammar.useless()),
        "empty" => assert_eq!(Some(grammar.is_empty()), value.as_bool(), "{at}"),
        "finite" => assert_eq!(Some(grammar.is_finite()), value.as_bool(), "{at}"),
        "forms" => {
            let forms = [
                ("chomsky", grammar.is_cnf()),
                ("greibach", grammar.is_gnf()),
                ("left-linear", grammar.is_left_linear()),
                ("right-linear", grammar.is_right_linear()),
            ];
            has_names(forms.iter().filter(|it| it.1).map(|it| it.0).collect());
        }
        "after_useless" => has_rules(grammar.without_useless()),
        "after_epsilon" => has_rules(grammar.without_empty().unwrap()),
        "after_unit" => has_rules(grammar.without_units().unwrap()),
        "after_all" => {
            has_rules(grammar.without_empty().unwrap().without_units().unwrap().without_useless())
        }
        _ => panic!("{at} is unknown"),
    }
}

fn check_automaton(nfa: &Nfa, field: &str, value: &Value, at: &str) {
    let has_count = |count: usize| assert_eq!(Some(count as i64), value.as_integer(), "{at}");
    match field {
        "deterministic" => {
            assert_eq!(Some(nfa.is_deterministic()), value.as_bool(), "{at}");
            assert_eq!(Some(nfa.to_string().parse::<Dfa>().is_ok()), value.as_bool(), "{at}");
        }
        "subset_states" => has_count(nfa.determinize().unwrap().states().len()),
        "minimal_states" => has_count(nfa.determinize().unwrap().minimize().unwrap().state_count()),
        "closures" => {
            for (state, closure) in value.as_table().unwrap() {
                assert_eq!(nfa.empty_closure(state).map(set), Some(listed(closure)), "{at}");
            }
        }
        "states_after" => {
            for (word, states) in value.as_table().unwrap() {
                assert_eq!(set(nfa.states_after(word)), listed(states), "{at}");
            }
        }
        "equivalent_regexes" => {
            for regex in listed(value) {
                let other = regex.parse::<Regex>().unwrap().to_nfa();
                assert_eq!(nfa.distinguishing_word(&other).unwrap(), None, "{at}");
            }
        }
        _ => panic!("{at} is unknown"),
    }
}

#[test]
fn grammars() {
    Corpus::load().check("grammars.toml");
}

#[test]
fn pushdown_automata() {
    Corpus::load().check("pdas.toml");
}

#[test]
fn finite_automata() {
    Corpus::load().check("automata.toml");
}
