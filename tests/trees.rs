//! Trees, forests, derivations and precedence, in the grammar as written.

mod support;

use std::collections::HashSet;

use kasami::theory::{Cfg, Recognizer};
use kasami::{ByName, Node, Tree};
use support::{Part, Reference, Rng, cases, words_up_to};

fn compile(text: &str) -> Recognizer {
    text.parse::<Cfg>().unwrap().compile().unwrap()
}

/// A tree with brackets around each node of several children.
fn bracketed(tree: &Tree<'_, ByName>) -> String {
    tree.fold(|node, mut values| {
        let parts: Vec<String> = node
            .children()
            .map(|it| if it.is_leaf() { it.text().to_owned() } else { values.next().unwrap() })
            .collect();
        if parts.len() == 1 { parts.concat() } else { format!("[{}]", parts.concat()) }
    })
}

fn count(recognizer: &Recognizer, word: &str) -> String {
    recognizer.forest(word).map_or("0".to_owned(), |forest| forest.count().to_string())
}

/// Each node is the alternative that it claims to be, and its children tile its span.
fn assert_derives(reference: &Reference, root: Node<'_, '_, ByName>, word: &str) {
    assert_eq!(root.text(), word);
    let rule = |name: &str| name[1..].parse::<usize>().unwrap();
    for node in root.descendants().filter(|node| !node.is_leaf()) {
        let body: Vec<Part> = node
            .children()
            .map(|it| {
                it.rule().map_or(Part::Text(it.text().to_owned()), |name| Part::Rule(rule(name)))
            })
            .collect();
        assert_eq!(
            body,
            reference.0[rule(node.rule().unwrap())][node.alternative().unwrap()],
            "{word:?} in\n{reference}"
        );
        assert_eq!(node.children().map(Node::text).collect::<String>(), node.text());
    }
}

#[test]
fn random_grammars_have_the_reference_s_trees() {
    let mut rng = Rng::new(1);
    for round in 0..500 {
        let alphabet = ['a', ['b', 'é'][round % 2]];
        let reference = Reference::random(&mut rng, &alphabet);
        let recognizer = compile(&reference.to_string());
        let mut words = words_up_to(&alphabet, 4);
        words.extend(
            (0..3)
                .filter_map(|_| reference.random_word(&mut rng, 4))
                .filter(|word| word.len() < 16),
        );
        for word in words {
            let trees = reference.trees(&word);
            assert_eq!(
                count(&recognizer, &word),
                trees.map_or("infinite".to_owned(), |it| it.to_string()),
                "{word:?} in\n{reference}"
            );
            if trees == Some(0) {
                assert_eq!(recognizer.parse(&word).err(), recognizer.check(&word).err());
                continue;
            }
            let forest = recognizer.forest(&word).unwrap();
            assert_eq!(forest.is_ambiguous(), trees != Some(1));
            let listed: Vec<_> = forest.trees().take(12).collect();
            listed.iter().for_each(|tree| assert_derives(&reference, tree.root(), &word));
            let shape = |tree: &Tree<'_, ByName>| {
                tree.root()
                    .descendants()
                    .map(|it| (it.alternative(), it.span()))
                    .collect::<Vec<_>>()
            };
            assert_eq!(
                listed.iter().map(shape).collect::<HashSet<_>>().len() as u128,
                trees.unwrap_or(12).min(12),
                "{word:?} in\n{reference}"
            );
            assert_eq!(shape(&recognizer.parse(&word).unwrap()), shape(&listed[0]));
        }
    }
}

#[test]
fn pitfall_counts_hold() {
    for case in cases("pitfalls.toml") {
        let counts = case
            .get("trees")
            .and_then(|it| it.as_table())
            .into_iter()
            .flatten()
            .map(|(word, count)| (word.clone(), count.to_string()));
        let infinite = case
            .get("infinite_trees")
            .map(support::strings)
            .into_iter()
            .flatten()
            .map(|word| (word, "infinite".to_owned()));
        for (word, trees) in counts.chain(infinite) {
            assert_eq!(
                count(&compile(case["definition"].as_str().unwrap()), &word),
                trees,
                "{}",
                case["id"]
            );
        }
    }
}

#[test]
fn counts_are_exact_at_any_size() {
    let catalan_100 = "896519947090131496687170070074100632420837521538745909320";
    assert_eq!(count(&compile(r#"E -> E "+" E | "a";"#), &["a"; 101].join("+")), catalan_100);
    let spaces = compile(r#"S -> S W "," W "x" W | "x" W; W -> W " " | empty;"#);
    let two_to_the_200 = "1606938044258990275541962092341162602522202993782792835301376";
    assert_eq!(count(&spaces, &format!("x{}", " ,x".repeat(200))), two_to_the_200);
}

#[test]
fn helpers_count_as_rules_and_leave_no_node() {
    for (text, word, trees) in [
        (r#"S -> "a"* "a"*;"#, "a", "2"),
        (r#"S -> ("a"?)*;"#, "a", "infinite"),
        (r#"S -> ("a" | "aa"){2,4};"#, "aaaa", "5"),
        (r#"S -> ("a"?){2};"#, "a", "2"),
        (r#"S -> "a"{2,} "a"+;"#, "aaaaa", "3"),
        (r#"S -> ("a" | 'a'..='c') - "b";"#, "a", "2"),
        (r#"S -> regex("a*a*|(a|aa)+");"#, "aaa", "1"),
    ] {
        let recognizer = compile(text);
        assert_eq!(count(&recognizer, word), trees, "{text}");
        assert!(recognizer.parse(word).unwrap().root().children().all(Node::is_leaf), "{text}");
    }
}

#[test]
fn an_ambiguous_word_gets_the_documented_tree() {
    let parse = |text: &str, word: &str| bracketed(&compile(text).parse(word).unwrap());
    assert_eq!(parse(r#"E -> E "+" E | E "*" E | "a";"#, "a*a+a+a*a"), "[[[a*a]+a]+[a*a]]");
    assert_eq!(parse(r#"S -> A B; A -> "a"*; B -> "a"*;"#, "aa"), "[[aa][]]");
    assert_eq!(parse(r#"S -> "i" S | "i" S "e" S | "x";"#, "iixex"), "[i[ixex]]");
    assert_eq!(parse(r#"S -> S | S S | empty | "a";"#, "a"), "a");
}

#[test]
fn deep_trees_need_no_stack() {
    let work = || {
        for (text, depth) in [
            (r#"S -> "{" S "}" | "o";"#, 500_000),
            (r#"S -> "{" S "}" | "o" | A; A -> "o";"#, 100_000),
        ] {
            let recognizer = compile(text);
            let word = format!("{}o{}", "{".repeat(depth), "}".repeat(depth));
            let tree = recognizer.parse(&word).unwrap();
            assert_eq!(tree.fold(|_, values| 1 + values.sum::<usize>()), depth + 1);
            assert_eq!(tree.to_string().lines().count(), 3 * depth + 2);
            assert_eq!(tree.leftmost().nth(2).unwrap().to_string(), "{ { S } }");
            assert_eq!(
                recognizer.forest(&word).unwrap().count(),
                if depth == 500_000 { 1 } else { 2 }
            );
        }
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn right_recursion_gives_a_linear_forest() {
    let recognizer =
        compile(r#"S -> L "," "end"; L -> Item "," L | Item; Item -> "x" | 'a'..='z';"#);
    let word = "y,".repeat(20_000) + "end";
    let forest =
        recognizer.forest_with(&word, kasami::Limits::new().work(500 * word.len() as u64)).unwrap();
    assert_eq!(forest.count(), 1);
    assert_eq!(
        forest
            .trees()
            .next()
            .unwrap()
            .root()
            .descendants()
            .filter(|it| it.rule() == Some("L"))
            .count(),
        20_000
    );
}

#[test]
fn long_chains_of_right_recursion_lose_no_tree() {
    let mut rng = Rng::new(4);
    for _ in 0..300 {
        let mut reference = Reference::random(&mut rng, &['a', 'b']);
        let count_of_rules = reference.0.len();
        reference.0.iter_mut().for_each(|rule| {
            rule.push(vec![Part::Text("c".into()), Part::Rule(rng.below(count_of_rules))])
        });
        let recognizer = compile(&reference.to_string());
        let Some(word) = reference
            .random_word(&mut rng, 2)
            .filter(|it| it.len() < 10)
            .map(|it| "c".repeat(12) + &it)
        else {
            continue;
        };
        assert_eq!(
            count(&recognizer, &word),
            reference.trees(&word).map_or("infinite".to_owned(), |it| it.to_string()),
            "{word:?} in\n{reference}"
        );
        recognizer
            .parse(&word)
            .iter()
            .for_each(|tree| assert_derives(&reference, tree.root(), &word));
    }
}

#[test]
fn trees_print_as_text_and_dot() {
    let recognizer = compile(r#"S -> "if" Q E as Test; Q -> '"' | '\\' | '\n' | '&'; E -> empty;"#);
    let tree = recognizer.parse("if\"").unwrap();
    assert_eq!(tree.to_string(), "S as Test\n  \"if\"\n  Q\n    \"\\\"\"\n  E\n");
    assert_eq!(
        tree.rightmost().map(|it| it.to_string()).collect::<Vec<_>>(),
        ["S", "if Q E", "if Q", "if \""]
    );
    for (word, label) in [("if\"", r#"\""#), ("if\\", r"\\"), ("if\n", r"\\n"), ("if&", "&amp;")] {
        let dot = recognizer.parse(word).unwrap().to_dot();
        assert!(
            dot.contains(&format!("n3 [label=\"{label}\", shape=box];"))
                && dot.contains("n4 -> e4;"),
            "{dot}"
        );
    }
}

#[test]
fn a_chart_prints_as_the_triangular_table() {
    let recognizer = compile(r#"S -> A B | B C; A -> B A | "a"; B -> C C | "b"; C -> A B | "a";"#);
    let chart = recognizer.cyk("baaba").unwrap();
    let table = "\
5 | A, C, S
4 | -       | A, C, S
3 | -       | B       | B
2 | A, S    | B       | C, S | A, S
1 | B       | A, C    | A, C | B    | A, C
  | b       | a       | a    | b    | a
";
    assert_eq!((chart.to_string().as_str(), chart.cell(2..4)), (table, vec!["C", "S"]));
}

const OPERATORS: &str = r#"
    #[nonassoc("=")] #[prefix("~")] #[left("+", "-")] #[left("*")] #[prefix("-")] #[right("^")] #[left("!")]
    E -> E "=" E | "~" E | E ("+" | "-" | "*") E | "-" E | Power | E "!" | "(" E ")" | "a";
    Power -> E "^" E;
"#;

#[test]
fn precedence_picks_the_usual_tree() {
    let recognizer = compile(OPERATORS);
    for (word, tree) in [
        ("a-a-a*a", "[[a-a]-[a*a]]"),
        ("a^a^a", "[a^[a^a]]"),
        ("-a^a!*a", "[[-[a^[a!]]]*a]"),
        ("a^-a*a", "[[a^[-a]]*a]"),
        ("a*~a+a=a", "[[a*[~[a+a]]]=a]"),
    ] {
        assert_eq!(bracketed(&recognizer.parse(word).unwrap()), tree);
    }
    assert_eq!(recognizer.check("a=a=a").unwrap_err().offset(), 3);
    assert!(recognizer.accepts("(a=a)=a"));
    let tree = recognizer.parse("a^a").unwrap();
    let rules: Vec<_> =
        tree.root().descendants().filter_map(|it| it.rule().zip(it.alternative())).collect();
    assert_eq!(rules, [("E", 4), ("Power", 0), ("E", 7), ("E", 7)]);
}

#[test]
fn any_order_of_levels_keeps_every_word_with_one_tree() {
    let rules = r#"E -> E "+" E | E "^" E | "-" E | "~" E | E "!" | "a";"#;
    let plain = compile(rules);
    let mut rng = Rng::new(2);
    let words: Vec<_> = words_up_to(&['a', '+', '^', '-', '~', '!'], 7)
        .into_iter()
        .filter(|it| plain.accepts(it))
        .collect();
    for _ in 0..40 {
        let mut levels = vec![
            r#"#[left("+")]"#,
            r#"#[right("^")]"#,
            r#"#[prefix("-")]"#,
            r#"#[prefix("~")]"#,
            r#"#[left("!")]"#,
        ];
        let text: String =
            (0..5).map(|_| levels.remove(rng.below(levels.len()))).chain([rules]).collect();
        let recognizer = compile(&text);
        let layered = compile(&text.parse::<Cfg>().unwrap().layered().to_string());
        for word in &words {
            assert_eq!(
                (count(&recognizer, word), count(&layered, word)),
                ("1".into(), "1".into()),
                "{word} in {text}"
            );
        }
    }
}

#[test]
fn difference_and_intersection_keep_the_left_side_s_trees() {
    let mut rng = Rng::new(3);
    type Filter = (&'static str, fn(&str) -> bool);
    let filters: [Filter; 4] = [
        (r#"(any* "ab" any*)"#, |it| it.contains("ab")),
        ("(any any)*", |it| it.len() % 2 == 0),
        (r#"("a" | "ba" | empty)"#, |it| ["a", "ba", ""].contains(&it)),
        (r#"("a" any* - any* "a")"#, |it| it.starts_with('a') && !it.ends_with('a')),
    ];
    for _ in 0..200 {
        let reference = Reference::random(&mut rng, &['a', 'b']);
        let (first, is_first) = rng.pick(&filters);
        let (second, is_second) = rng.pick(&filters);
        let text = format!("S -> Inner - {second}; Inner -> N0 & {first};\n{reference}");
        let recognizer = compile(&text);
        for word in words_up_to(&['a', 'b'], 5) {
            let trees =
                if is_first(&word) && !is_second(&word) { reference.trees(&word) } else { Some(0) };
            assert_eq!(
                count(&recognizer, &word),
                trees.map_or("infinite".to_owned(), |it| it.to_string()),
                "{word:?} in\n{text}"
            );
            assert_eq!(recognizer.accepts(&word), trees != Some(0));
            if let Ok(tree) = recognizer.parse(&word) {
                assert_derives(&reference, tree.root().descendants().nth(2).unwrap(), &word);
            }
        }
    }
}

#[test]
fn a_difference_may_recurse_on_its_left_only() {
    let recognizer = compile(r#"S -> ("(" S* ")" | "x") - (any* "xx" any*);"#);
    assert!(recognizer.accepts("(x(x)x)") && !recognizer.accepts("(x(xx))"));
    let error = r#"S -> any* - P; P -> "(" P ")" | empty;"#.parse::<Cfg>().unwrap_err().to_string();
    assert!(error.contains("must be regular, but `P` embeds itself"), "{error}");
    assert!(
        r#"S -> "a"* - S;"#.parse::<Cfg>().unwrap_err().to_string().contains("contains itself")
    );
}
