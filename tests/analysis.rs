//! FIRST and FOLLOW, LL(1) and LR(1), parse tables and sentential forms.

mod support;

use std::collections::{BTreeMap, BTreeSet};

use kasami::theory::{Cfg, Table, analysis};
use support::{Part, Reference, Rng, cases, strings, words_up_to};

fn cfg(text: &str) -> Cfg {
    text.parse().unwrap()
}

fn entries<'a>(
    case: &'a toml::Table,
    field: &str,
) -> impl Iterator<Item = (&'a String, &'a toml::Value)> {
    case.get(field).into_iter().flat_map(|it| it.as_table().unwrap())
}

fn actions(table: &Table) -> Vec<&str> {
    table.rows().iter().map(|row| &row[2][..]).collect()
}

#[test]
fn textbook_sets_trees_and_derivations_hold() {
    for case in cases("grammars.toml") {
        let id = &case["id"];
        let cfg = cfg(case["definition"].as_str().unwrap());
        let sets = cfg.first_follow().unwrap();
        let recognizer = cfg.compile().unwrap();
        for (rule, first) in entries(&case, "first") {
            assert_eq!(sets.first(rule).unwrap(), strings(first), "{id} {rule}");
        }
        for (rule, follow) in entries(&case, "follow") {
            assert_eq!(sets.follow(rule).unwrap(), strings(follow), "{id} {rule}");
        }
        for (word, trees) in entries(&case, "trees") {
            let count = recognizer.forest(word).map_or("0".to_owned(), |it| it.count().to_string());
            assert_eq!(count, trees.to_string().replace("-1", "infinite"), "{id} {word}");
        }
        for field in ["leftmost", "rightmost"] {
            for (word, forms) in entries(&case, field) {
                let tree = recognizer.parse(word).unwrap();
                let derived: Vec<String> = match field {
                    "leftmost" => tree.leftmost().map(|it| it.to_string()).collect(),
                    _ => tree.rightmost().map(|it| it.to_string()).collect(),
                };
                assert_eq!(derived, strings(forms), "{id} {word}");
                for form in derived {
                    assert!(cfg.is_sentential_form(&form).unwrap(), "{id} {form}");
                }
            }
        }
    }
}

/// The same grammar with a terminal for each letter, and only the productions that some word uses.
fn useful(reference: &Reference) -> Vec<(usize, Vec<Part>)> {
    let letters = |part: &Part| match part {
        Part::Text(text) => text.chars().map(|it| Part::Text(it.into())).collect(),
        rule => vec![rule.clone()],
    };
    let rules = |body: &[Part]| -> BTreeSet<usize> {
        body.iter()
            .filter_map(|it| if let Part::Rule(it) = it { Some(*it) } else { None })
            .collect()
    };
    let mut all: Vec<(usize, Vec<Part>)> = Vec::new();
    for (head, bodies) in reference.0.iter().enumerate() {
        all.extend(bodies.iter().map(|body| (head, body.iter().flat_map(letters).collect())));
    }
    let generating = all.iter().fold(BTreeSet::new(), |known, _| {
        all.iter().filter(|it| rules(&it.1).is_subset(&known)).map(|it| it.0).collect()
    });
    all.retain(|it| rules(&it.1).is_subset(&generating));
    let reachable = all.iter().fold(BTreeSet::from([0]), |known, _| {
        all.iter()
            .filter(|it| known.contains(&it.0))
            .flat_map(|it| rules(&it.1))
            .chain([0])
            .collect()
    });
    all.retain(|it| reachable.contains(&it.0));
    all
}

/// Knuth's construction, with a state for each set of items. The empty text ends the input.
fn is_canonical_lr1(reference: &Reference) -> bool {
    type State = BTreeSet<(usize, usize, String)>;
    let mut productions = useful(reference);
    productions.insert(0, (usize::MAX, vec![Part::Rule(0)]));
    let first = |body: &[Part], after: &str, known: &BTreeSet<(usize, String)>| {
        body.iter().rev().fold(BTreeSet::from([after.to_owned()]), |rest, part| match part {
            Part::Text(text) => [text.clone()].into(),
            Part::Rule(rule) => {
                let own = known.iter().filter(|it| it.0 == *rule);
                own.flat_map(
                    |it| if it.1.is_empty() { rest.clone() } else { [it.1.clone()].into() },
                )
                .collect()
            }
        })
    };
    let firsts = (0..20).fold(BTreeSet::new(), |known, _| {
        productions
            .iter()
            .flat_map(|it| first(&it.1, "", &known).into_iter().map(|text| (it.0, text)))
            .collect()
    });
    let mut seen = BTreeSet::new();
    let mut pending = vec![State::from([(0, 0, String::new())])];
    while let Some(mut state) = pending.pop() {
        if !seen.insert(state.clone()) {
            continue;
        }
        let mut open = Vec::from_iter(state.clone());
        let mut moves = BTreeMap::<String, State>::new();
        let mut actions = BTreeMap::new();
        while let Some((production, dot, next)) = open.pop() {
            let body = &productions[production].1;
            let action = match body.get(dot) {
                None => Some((next.clone(), Some(production))),
                Some(Part::Text(text)) => Some((text.clone(), None)),
                Some(Part::Rule(rule)) => {
                    for called in (0..productions.len()).filter(|&it| productions[it].0 == *rule) {
                        let items = first(&body[dot + 1..], &next, &firsts)
                            .into_iter()
                            .map(|it| (called, 0, it));
                        open.extend(items.filter(|item| state.insert(item.clone())));
                    }
                    None
                }
            };
            if action.is_some_and(|(on, action)| *actions.entry(on).or_insert(action) != action) {
                return false;
            }
            if let Some(part) = body.get(dot) {
                moves.entry(format!("{part:?}")).or_default().insert((production, dot + 1, next));
            }
        }
        pending.extend(moves.into_values());
    }
    true
}

#[test]
fn lr1_verdicts_equal_the_canonical_construction() {
    let mut rng = Rng::new(1);
    let mut deterministic = 0;
    for _ in 0..2000 {
        let reference = Reference::random(&mut rng, &['a', 'b', 'c']);
        let cfg = cfg(&reference.to_string());
        let expected = is_canonical_lr1(&reference);
        assert_eq!(cfg.is_lr1().unwrap(), expected, "{reference}");
        let conflicts = cfg.lr1_conflicts().unwrap();
        assert_eq!(conflicts.is_empty(), expected, "{reference}");
        assert!(conflicts.iter().all(|it| reference.continues(it.example())), "{reference}");
        deterministic += usize::from(expected);
    }
    assert!((500..1800).contains(&deterministic), "{deterministic}");
}

#[test]
fn lr1_is_more_than_lalr1_and_takes_long_chains() {
    let crossed = r#"S -> "a" P "x" | "a" Q "y" | "b" Q "x" | "b" P "y"; P -> "v"; Q -> "v";"#;
    assert!(cfg(crossed).is_lr1().unwrap());
    assert!(cfg(r#"S -> "a"{0,65535} "b";"#).is_lr1().unwrap());
    assert!(cfg("S -> S S;").is_lr1().unwrap());
}

#[test]
fn the_predictive_parser_decides_every_ll1_grammar() {
    let mut rng = Rng::new(2);
    let words = words_up_to(&['a', 'b'], 4);
    let mut parsed = 0;
    for _ in 0..600 {
        let reference = Reference::random(&mut rng, &['a', 'b']);
        let cfg = cfg(&reference.to_string());
        let conflicts = cfg.ll1_conflicts().unwrap();
        assert_eq!(cfg.is_ll1().unwrap(), conflicts.is_empty());
        assert!(conflicts.iter().all(|it| reference.continues(it.example())), "{reference}");
        for word in words.iter().filter(|_| conflicts.is_empty()) {
            let is_accepted = actions(&cfg.predictive_parse(word).unwrap()).ends_with(&["accept"]);
            assert_eq!(reference.trees(word), Some(is_accepted.into()), "{reference} {word}");
            parsed += usize::from(is_accepted);
        }
    }
    assert!(parsed > 100, "{parsed}");
}

#[test]
fn terminals_conflict_only_where_both_can_match() {
    assert!(cfg(r#"S -> "if" | "id";"#).is_ll1().unwrap());
    let example = |text| cfg(text).ll1_conflicts().unwrap()[0].example().to_owned();
    assert_eq!(example(r#"S -> "a" | "ab";"#), "ab");
    assert_eq!(example("S -> '(' ('a'..='m' | 'k'..='z');"), "(k");
    assert_eq!(example(r#"S -> A "b" | "cc" A "a"; A -> "a" | empty;"#), "cca");
}

#[test]
fn repetitions_are_ll1_where_the_next_terminal_decides() {
    let list = cfg(r#"L -> "[" "x"+ ("," "x"+)* ","? "]" | "y"* "z";"#);
    assert_eq!(list.ll1_conflicts().unwrap()[0].example(), "[x,");
    let list = cfg(r#"L -> "[" "x"+ ("," "x"+)* "]" | "y"* "z";"#);
    for word in ["[xx,x,xxx]", "yyz", "z"] {
        assert!(actions(&list.predictive_parse(word).unwrap()).ends_with(&["accept"]), "{word}");
    }
}

#[test]
fn conflicts_are_explained_at_their_alternatives() {
    let text = "S -> \"i\" S\n | \"i\" S \"e\" S | \"x\";";
    assert_eq!(
        analysis::require_lr1(&cfg(text)).unwrap_err().to_string(),
        r#"line 1, column 6: the grammar is not LR(1): after "iix", with "e" next, the parser can end `S -> "i" S` or read on in `S -> "i" S • "e" S`; declare a precedence, put the choice off until more has been read, or drop `#[require(lr1)]`
line 2, column 4: this is the other side of the LR(1) conflict"#
    );
    let error = analysis::require_ll1(&cfg(text)).unwrap_err().to_string();
    assert!(error.contains(r#"at the start, with "i" next, both `S -> "i" S` and"#), "{error}");
    let hidden = cfg(r#"S -> "a"? "a" "b";"#).lr1_conflicts().unwrap()[0].to_string();
    assert!(hidden.contains(r#"a group or repetition in `S -> "a"? "a" "b"`"#), "{hidden}");
}

#[test]
fn the_ll1_table_shows_a_conflict_in_its_cell() {
    let table = cfg(r#"S -> "i" S T | "x"; T -> "e" S | empty;"#).ll1_table().unwrap();
    assert_eq!(table.header(), ["Rule", "i", "x", "e", "$"]);
    assert_eq!(table.rows()[1], ["T", "", "", "T -> e S | ε", "T -> ε"]);
}

#[test]
fn parses_over_tokens_and_their_failures() {
    let list = cfg(r#"#[words] L -> "item" R; R -> "and" L | empty;"#);
    let parse = list.predictive_parse("item and oops").unwrap();
    let expected = ["L -> item R", "match item", "R -> and L", "match and", "error: expected item"];
    assert_eq!(actions(&parse), expected);
    assert_eq!(parse.rows()[4][..2], ["L $", "oops$"]);
    let parse = list.shift_reduce_parse("item").unwrap();
    assert_eq!(actions(&parse), ["shift item", "reduce R -> ε", "reduce L -> item R", "accept"]);
    assert!(list.shift_reduce_parse("item and").unwrap_err().to_string().contains("column 9"));
    let error = cfg(r#"S -> S "a" | "a";"#).predictive_parse("a").unwrap_err();
    assert!(error.to_string().contains("not LL(1)"));
    let long = cfg(r#"S -> "a" S | empty;"#).shift_reduce_parse(&"a".repeat(100_000));
    assert!(long.unwrap_err().is_budget());
}

#[test]
fn shift_reduce_follows_precedence() {
    let sums = cfg(r#"#[left("+")] #[left("*")] E -> E "+" E | E "*" E | "a";"#);
    let parse = sums.shift_reduce_parse("a+a*a").unwrap();
    assert!(actions(&parse).ends_with(&["reduce E -> E * E", "reduce E -> E + E", "accept"]));
}

#[test]
fn sentential_forms() {
    let check = |text: &str, forms: &[&str], others: &[&str]| {
        let is_form = |form| cfg(text).is_sentential_form(form).unwrap();
        forms.iter().for_each(|form| assert!(is_form(form), "{form}"));
        others.iter().for_each(|form| assert!(!is_form(form), "{form}"));
    };
    check(r#"S -> "a" S "b" | empty;"#, &["S", "", "ε", " aa S  bb "], &["S S", "a S", "T", "\""]);
    check(r#"S -> "a" Loop | Missing; Loop -> Loop "b";"#, &["a Loop b b", "Missing"], &["a", "ε"]);
    check(r#"S -> "S" S | "t";"#, &["S S t", r#""S" S"#], &[r#"S "S""#]);
    check(r#"S -> any*; Other -> "x";"#, &["O t h e r", r#""a \" b""#], &["Other"]);
    check(r#"S -> <"a b"> '"' S '"'; <"a b"> -> "c";"#, &[r#"a b " S ""#], &["a b"]);
    let compare = r#"#[nonassoc("<")] #[left("+")] E -> E "<" E | E "+" E | "a";"#;
    check(compare, &["E + E < E + a"], &["E < E < E", "E E"]);
    let lexed =
        r#"#[skip(Space)] S -> "let" Id S | empty; #[token] Id -> ('a'..='z')+; Space -> " ";"#;
    check(lexed, &["let Id S", "let x let Id"], &["let let S", "letx S"]);
}
