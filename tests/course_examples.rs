//! Results that an exercise expects to the letter, known pitfalls, and errors.

mod support;

use kasami::theory::{Cfg, Dfa, Nfa, Pda, Regex};
use support::{cases, strings};

fn grammar(text: &str) -> Cfg {
    text.parse().unwrap()
}

fn regex(text: &str) -> Nfa {
    text.parse::<Regex>().unwrap().to_nfa()
}

fn pitfall(id: &str) -> toml::Table {
    cases("pitfalls.toml").into_iter().find(|case| case["id"].as_str() == Some(id)).unwrap()
}

fn definition(case: &toml::Table) -> &str {
    case["definition"].as_str().unwrap()
}

/// Checks the fields `{prefix}accept` and `{prefix}reject`.
fn has_verdicts(grammar: &Cfg, case: &toml::Table, prefix: &str) {
    let recognizer = grammar.compile().unwrap();
    for (field, verdict) in [("accept", true), ("reject", false)] {
        for word in strings(&case[&format!("{prefix}{field}")]) {
            assert_eq!(
                recognizer.accepts(&word),
                verdict,
                "{}: {word:?} in\n{grammar}",
                case["id"]
            );
        }
    }
}

fn alternatives(grammar: &Cfg) -> usize {
    grammar.to_string().matches([';', '|']).count()
}

#[test]
fn normal_forms_survive_every_pitfall_and_read_back() {
    for case in cases("pitfalls.toml").iter().filter(|case| case.contains_key("definition")) {
        let given = match definition(case).parse::<Pda>() {
            Ok(pda) => pda.to_cfg().unwrap(),
            Err(_) => grammar(definition(case)),
        };
        let cnf = given.to_cnf().unwrap();
        let gnf = given.to_gnf().unwrap();
        assert!(cnf.is_cnf() && gnf.is_gnf(), "{}", case["id"]);
        for result in
            [cnf, gnf, given.simplified().unwrap(), given.without_left_recursion().unwrap()]
        {
            assert!(alternatives(&result) < 2000, "{}", case["id"]);
            has_verdicts(&grammar(&result.to_string()), case, "");
        }
    }
}

#[test]
fn invented_names_avoid_the_users() {
    let given =
        grammar(r#"S -> "S" S S0 | "S" T_S | empty; S0 -> "0" S_1; S_1 -> "-"; T_S -> "1";"#);
    let cnf = grammar(&given.to_cnf().unwrap().to_string());
    assert_eq!(given.find_difference(&cnf, 10).unwrap(), None);
}

#[test]
fn words_can_be_listed_after_left_recursion_is_gone() {
    let given = grammar(definition(&pitfall("gnf-left-recursion")));
    let first = |grammar: &Cfg| grammar.words().take(20).collect::<Result<Vec<_>, _>>().unwrap();
    assert_eq!(first(&given).len(), 20);
    assert_eq!(first(&given.to_gnf().unwrap()), first(&given));
    assert_eq!(first(&given.without_left_recursion().unwrap()), first(&given));
}

#[test]
fn the_acceptance_mode_can_be_declared_again() {
    for case in ["pda-acceptance-mode", "pda-to-cfg-final-state"].map(pitfall) {
        let pda: Pda = definition(&case).parse().unwrap();
        let by_stack = pda.accepting_by_empty_stack();
        has_verdicts(&by_stack.to_cfg().unwrap(), &case, "empty_stack_");
        assert_eq!(by_stack.final_states(), None);
        assert_eq!(by_stack.accepting_in(pda.final_states().unwrap()).unwrap(), pda);
        assert_eq!(
            pda.accepting_in(["q9"]).unwrap_err().to_string(),
            "the machine has no state `q9`"
        );
    }
}

#[test]
fn a_move_pops_all_of_its_symbols_or_none() {
    let pda: Pda = "#[start(q, A)] #[accept(empty_stack)] (q, 'a', A) -> (q, A A); (q, 'b', A A) -> (q, empty);".parse().unwrap();
    let machine = pda.compile().unwrap();
    let grammar = pda.to_cfg().unwrap().compile().unwrap();
    assert!(
        machine.accepts("ab")
            && grammar.accepts("ab")
            && !machine.accepts("b")
            && !grammar.accepts("b")
    );
}

#[test]
fn a_loop_on_one_letter_is_a_star() {
    let dfa =
        grammar(definition(&pitfall("dfa-to-regex-star"))).to_nfa().unwrap().minimize().unwrap();
    assert_eq!((dfa.state_count(), dfa.to_regex().unwrap().to_string()), (1, "t*".to_owned()));
}

#[test]
fn rewriting_gives_the_textbooks_results() {
    let sums = grammar(r#"E -> E "+" T | T; T -> "(" E ")" | "n";"#);
    let expected = r#"E -> T E_1; E_1 -> "+" T E_1 | empty; T -> "(" E ")" | "n";"#;
    assert_eq!(sums.without_left_recursion().unwrap(), grammar(expected));

    let indirect = grammar(r#"S -> L ";" | "x"; L -> S "," | L "!" | empty;"#);
    let expected =
        r#"S -> L ";" | "x"; L -> "x" "," L_1 | L_1; L_1 -> ";" "," L_1 | "!" L_1 | empty;"#;
    assert_eq!(indirect.without_left_recursion().unwrap(), grammar(expected));

    let expected = r#"S -> "b" | "b" S_1; S_1 -> "a" | "a" S_1;"#;
    assert_eq!(grammar(r#"S -> S "a" | "b";"#).to_gnf().unwrap(), grammar(expected));

    let given = grammar(r#"A -> "a" B B; B -> "b" A | "c" B | empty;"#);
    assert_eq!(alternatives(&given.substitute("B").unwrap()), 7 + 3);
    let expected = r#"A -> "a" B B; B -> "b" "a" B B | "c" B | empty;"#;
    assert_eq!(given.substitute_in("A", "B").unwrap(), grammar(expected));
    assert_eq!(given.substitute("C").unwrap_err().to_string(), "the grammar has no rule `C`");
}

#[test]
fn lists_speak_of_the_rules_as_written() {
    let given = grammar(r#"S -> A | ("a" B)* C; A -> B; B -> "b"?; D -> A;"#);
    assert_eq!(given.nonterminals(), ["S", "A", "B", "D", "C"]);
    assert_eq!(given.nullable(), ["S", "A", "B", "D"]);
    assert_eq!(given.useless(), ["D", "C"]);
    assert_eq!(given.dependencies(), [("S", "A"), ("S", "B"), ("S", "C"), ("A", "B"), ("D", "A")]);
    assert_eq!(given.unit_pairs().unwrap()[..4], [("S", "S"), ("S", "A"), ("S", "B"), ("A", "A")]);
    assert_eq!(given.dependencies_to_dot().matches(" -> ").count(), 5);
}

#[test]
fn grammars_over_tokens_and_bytes_are_transformed() {
    let lexed = r#"#[skip(Space)] S -> S "+" Name | "let" Name | empty;
        #[token] Name -> ('a'..='z')+; Space -> " "+;"#;
    let words = r#"#[words] S -> S "plus" "x" | "let" "x" | empty;"#;
    let bytes = r#"#[bytes] S -> S b"\xFF+" | b"let" | empty;"#;
    let cases: [(&str, &[u8], &[u8], &str); 3] = [
        (lexed, b"let x + yz", b"let let", "tokens"),
        (words, b"let x plus x", b"letx", "words"),
        (bytes, b"let\xFF+", b"let+", "bytes"),
    ];
    for (text, good, bad, units) in cases {
        let given = grammar(text);
        assert!(
            given.useless().is_empty()
                && given.to_cnf().unwrap().is_cnf()
                && given.to_gnf().unwrap().is_gnf()
        );
        let twice = Ok(given.reversal().reversal());
        for result in [given.to_cnf(), given.to_gnf(), given.without_left_recursion(), twice] {
            let recognizer = grammar(&result.unwrap().to_string()).compile().unwrap();
            assert!(recognizer.accepts(good) && recognizer.accepts("") && !recognizer.accepts(bad));
        }
        let message = format!(
            "a pushdown automaton needs a grammar over characters, but this one is over {units}"
        );
        assert_eq!(given.to_pda().unwrap_err().to_string(), message);
        assert!(
            given.union(&grammar(r#"S -> "a";"#)).is_err()
                && given.intersection(&regex("a")).is_err()
        );
    }
    let joined = grammar(words).concatenation(&grammar(r#"#[words] S -> "end";"#)).unwrap();
    assert!(joined.compile().unwrap().accepts("let x end"));
}

#[test]
fn a_character_is_replaced_by_a_language() {
    let given = grammar(r#"S -> "ab" S | 'a'..='c';"#);
    let result = given.substitute_character('a', &grammar(r#"S -> "x" | "a" S;"#)).unwrap();
    assert_eq!(result.find_difference(&regex("(a*xb)*(a*x+b+c)"), 8).unwrap(), None);
}

#[test]
fn only_grammars_without_self_embedding_become_automata() {
    let blocks = grammar(r#"S -> A B; A -> A "a" | empty; B -> "b" B | "b";"#);
    assert!(blocks.to_nfa().unwrap().is_equivalent_to(&regex("a*bb*")).unwrap());
    let error = grammar(r#"S -> "a" S "b" | empty;"#).to_nfa().unwrap_err();
    assert!(error.to_string().contains("`S`") && !error.is_budget(), "{error}");
}

#[test]
fn the_alphabet_outlives_the_dead_state() {
    let dfa: Dfa = "#[start(p)] #[accept(p)] (p, 'a') -> p; (p, 'b') -> trap;".parse().unwrap();
    let minimal = dfa.minimize().unwrap();
    assert_eq!(minimal.states(), ["p"]);
    assert_eq!(minimal.alphabet().collect::<String>(), "ab");
    assert_eq!(minimal.complete().unwrap().states(), ["p", "dead"]);
    assert!(minimal.complement().unwrap().accepts("ab"));
    assert!(!minimal.complement().unwrap().accepts("c"));
    assert!(minimal.with_alphabet(['c']).complement().unwrap().accepts("c"));
}

#[test]
fn ranges_and_strings_work_in_automata() {
    let dfa: Dfa = r#"#[accept(t)] #[start(s)] (s, "if") -> t; (s, "in") -> t; (t, any) -> t;"#
        .parse()
        .unwrap();
    assert_eq!((dfa.start_state(), dfa.minimize().unwrap().state_count()), ("s", 3));
    let others = dfa.complement().unwrap();
    assert!(others.accepts("i😀") && !others.accepts("in😀"));
    assert_eq!(others.to_string().parse::<Dfa>().unwrap(), others);
    assert_eq!(dfa.to_regex().unwrap().to_string(), "i(f+n)[^]*");
}

#[test]
fn a_dfa_refuses_nondeterminism_at_its_place() {
    let error = "#[start(p)] #[accept(q)]\n(p, 'a'..='f') -> p;\n(p, 'c') -> q;"
        .parse::<Dfa>()
        .unwrap_err();
    assert_eq!(error.line(), Some(3));
    assert!(error.to_string().contains("`p` has more than one target on 'c'"), "{error}");
    let error = "#[start(p)] #[accept(q)] (p, empty) -> q;".parse::<Dfa>().unwrap_err();
    assert!(error.to_string().contains("`p` has an empty move"), "{error}");
}

#[test]
fn expressions_read_back_with_any_symbol() {
    let signs = "+*()|∪·[]\\εϵλΛ∅^- \n\t\0'\"\u{A0}\u{301}\u{FEFF}😀";
    for sign in signs.chars() {
        let code = u32::from(sign);
        let given: Regex = format!("\\u{{{code:x}}}[a\\u{{{code:x}}}]*").parse().unwrap();
        let read: Regex = given.to_string().parse().unwrap();
        assert_eq!(read, given);
        assert!(
            read.to_nfa().accepts(&format!("{sign}a{sign}")) && !read.to_nfa().accepts("a"),
            "{read}"
        );
    }
}

#[test]
fn a_bad_expression_says_where_and_why() {
    let mistakes = [
        ("", 1, "write `ε`"),
        ("ab+", 4, "write `aa*`"),
        ("a(b", 2, "never closed"),
        ("a)b", 2, "closes nothing"),
        ("(*a)", 2, "follows nothing"),
        ("a()", 3, "write `ε`"),
        ("[z-a]", 4, "backwards"),
        ("a[bc", 2, "never closed"),
        ("\\d", 2, "unknown escape"),
        ("\\u{D800}", 8, "unknown escape"),
    ];
    for (text, column, cause) in mistakes {
        let error = text.parse::<Regex>().unwrap_err();
        assert!(
            error.column() == Some(column) && error.to_string().contains(cause),
            "{text}: {error}"
        );
    }
}

#[test]
fn identities_tidy_an_expression() {
    let identities = [
        ("∅+ab", "ab"),
        ("∅a+εb", "b"),
        ("∅*", "ε"),
        ("a**a*", "a*"),
        ("ε+ab(ab)*", "(ab)*"),
        ("(a*b*)*", "(a+b)*"),
        ("(ε+a)a*", "a*"),
        ("b+aa*b", "a*b"),
        ("abce+abde", "ab(c+d)e"),
    ];
    for (given, tidy) in identities {
        assert_eq!(given.parse::<Regex>().unwrap().simplified().unwrap().to_string(), tidy);
    }
}

#[test]
fn steps_show_rounds_tables_and_equations() {
    let (_, steps) =
        grammar(r#"S -> A "s"; A -> B B; B -> empty | "b";"#).without_empty_with_steps().unwrap();
    let rounds = steps.iter().next().unwrap().table().unwrap();
    assert_eq!(rounds.rows(), [["1", "{B}", "{B}"], ["2", "{A}", "{B, A}"], ["3", "∅", "{B, A}"]]);
    assert!(
        steps
            .to_markdown()
            .starts_with("### 1. Find the nullable symbols\n\n| Round | New | Nullable |\n")
    );

    let dfa: Dfa =
        "#[start(a)] #[accept(c, d)] (a, '0') -> b; (b, '0') -> c; (c, '0') -> d; (d, '0') -> c;"
            .parse()
            .unwrap();
    let (minimal, steps) = dfa.minimize_with_steps().unwrap();
    let rounds = steps.iter().next().unwrap().table().unwrap();
    assert_eq!(rounds.rows(), [["0", "{a, b} {c, d}"], ["1", "{a} {b} {c, d}"]]);
    assert_eq!(minimal.to_table().rows(), [["→ a", "b"], ["b", "c"], ["* c", "c"]]);

    let (_, steps) = minimal.to_regex_with_steps().unwrap();
    let listings: Vec<&str> = steps.iter().filter_map(|step| step.listing()).collect();
    assert_eq!(listings[0], "a = 0 b\nb = 0 c\nc = 0 c + ε");
    assert!(listings.contains(&"c = 0*") && listings.ends_with(&["000*"]), "{steps}");
}

#[test]
fn names_stay_text_in_diagrams_and_markdown() {
    let nfa: Nfa = r#"#[start(<"a\"]; <b>|\\">)] #[accept(q)] (<"a\"]; <b>|\\">, '\n') -> q;"#
        .parse()
        .unwrap();
    assert!(nfa.to_dot().contains(r#"s0 [shape=circle, label="a\"]; <b>|\\"];"#));
    assert!(nfa.to_dot().contains(r#"s0 -> s1 [label="'\\n'"];"#));
    assert!(nfa.to_mermaid().contains(r#"s0(("a#34;#93;#59; #60;b#62;#124;#92;"))"#));
    assert!(nfa.to_table().to_markdown().contains(r#"| → a"\]; \<b\>\|\\ | q |"#));
    assert!(nfa.to_pda().to_mermaid().contains(r#"s0 -->|"'#92;n', ε → ε"| s1"#));
    let (_, steps) = grammar(r#"S -> "```" | S;"#).without_units_with_steps().unwrap();
    assert!(steps.to_markdown().ends_with("````text\nS -> \"```\";\n````\n"));
}
