//! What decides between several trees: repetitions, levels and `#[prefer(shift)]`. And `#[keep]`.

mod support;

use kasami::theory::Cfg;
use kasami::{ByName, Node};
use support::{Reference, Rng, cases, saved, strings, words_up_to};

fn bracketed(node: Node<'_, '_, ByName>) -> String {
    let parts = Vec::from_iter(node.children().map(bracketed));
    match parts.len() {
        _ if node.is_leaf() => node.text().to_owned(),
        1 => parts.concat(),
        _ => format!("[{}]", parts.join(" ")),
    }
}

#[test]
fn the_cases_get_their_trees() {
    for case in cases("trees.toml") {
        let id = &case["id"];
        let field = |name: &str| case.get(name).and_then(toml::Value::as_str);
        let name = format!("g.{}", field("format").unwrap_or("kasami"));
        let loaded = Cfg::load(saved(&name, field("definition").unwrap())).unwrap();
        let warnings = String::from_iter(loaded.warnings().iter().map(ToString::to_string));
        assert!(
            field("says").map_or(warnings.is_empty(), |it| warnings.contains(it)),
            "{id}: {warnings}"
        );
        assert!(!case.contains_key("lr1") || loaded.is_lr1().unwrap(), "{id}");
        let cnf = loaded.to_cnf().unwrap().compile().unwrap();
        let read_back: Cfg = loaded.to_string().parse().unwrap();
        for parser in [loaded.compile().unwrap(), read_back.compile().unwrap()] {
            for (list, verdict) in [("accept", true), ("reject", false)] {
                for word in case.get(list).map(strings).unwrap_or_default() {
                    let verdicts =
                        [parser.accepts(&word), parser.parse(&word).is_ok(), cnf.accepts(&word)];
                    assert_eq!(verdicts, [verdict; 3], "{id}: {word}");
                }
            }
            for (word, tree) in
                case.get("tree").and_then(toml::Value::as_table).into_iter().flatten()
            {
                let first = parser.forest(word).unwrap().trees().next().unwrap();
                let trees = [parser.parse(word).unwrap(), first].map(|tree| bracketed(tree.root()));
                assert_eq!(trees, [tree.as_str().unwrap(); 2], "{id}");
            }
        }
    }
}

#[test]
fn preferring_shifts_removes_no_word_and_no_tree() {
    let mut rng = Rng::new(41);
    let mut changed = 0;
    for _ in 0..300 {
        let reference = Reference::random(&mut rng, &['a', 'b']);
        let [usual, shifting] = ["", "#[prefer(shift)]"].map(|attribute| {
            format!("{attribute} {reference}").parse::<Cfg>().unwrap().compile().unwrap()
        });
        for word in words_up_to(&['a', 'b'], 5) {
            let Ok(forest) = usual.forest(&word) else {
                assert_eq!(shifting.parse(&word).err(), usual.check(&word).err());
                continue;
            };
            let tree = shifting.parse(&word).unwrap().to_string();
            changed += usize::from(tree != usual.parse(&word).unwrap().to_string());
            let ours = shifting.forest(&word).unwrap();
            assert_eq!(
                (ours.count(), ours.trees().next().unwrap().to_string()),
                (forest.count(), tree)
            );
            if forest.count().to_u64().is_some_and(|count| count < 50) {
                let [mut expected, mut listed] = [forest, ours]
                    .map(|it| Vec::from_iter(it.trees().map(|tree| tree.to_string())));
                expected.sort();
                listed.sort();
                assert_eq!(listed, expected, "{word:?} in\n{reference}");
            }
        }
    }
    assert!(changed > 10, "{changed}");
}

#[test]
fn levels_of_every_form_keep_every_word() {
    let rules = r#"E -> E Op E | E E as Apply | "-" E as Negate | E "!" | E "~" E ("=" E)? | "a"; Op -> "+" | "=" "+";"#;
    let plain = rules.parse::<Cfg>().unwrap().compile().unwrap();
    let mut words = words_up_to(&['a', '+', '=', '-', '~', '!'], 6);
    words.retain(|word| plain.accepts(word));
    let mut rng = Rng::new(42);
    for _ in 0..30 {
        let mut levels = vec![
            r#"left("+")"#,
            "left(Apply)",
            "prefix(Negate)",
            r#"postfix("!")"#,
            r#"right("~")"#,
        ];
        let text = String::from_iter(
            (0..5).map(|_| format!("#[{}] ", levels.remove(rng.below(levels.len())))),
        ) + rules;
        let parser = text.parse::<Cfg>().unwrap().compile().unwrap();
        for word in &words {
            let count = parser
                .forest(word)
                .unwrap_or_else(|error| panic!("{word}: {error} in {text}"))
                .count();
            assert!(
                count == 1 || word.contains('~') && word.contains('='),
                "{word} has {count} in {text}"
            );
        }
    }
}

#[test]
fn levels_on_the_struct_replace_a_yacc_file_s() {
    let file = saved("g.y", "%token N\n%nonassoc '<'\n%%\ne : e '<' e | N ;\n");
    let replaced =
        Cfg::load(file).unwrap().with_rules(r#"#[right("<")]"#).unwrap().compile().unwrap();
    assert_eq!(bracketed(replaced.parse("N < N < N").unwrap().root()), "[N < [N < N]]");
}

kasami::grammar! {
    #[file("examples/abnf/crontab.abnf")]
    #[keep(Minute, Schedule)]
    struct Crontab;

    #[keep(List, Name)]
    struct Lists {
        Value -> List | Name | Number;
        List -> Space "(" Space (Value Space)* ")" as Brackets;
        Name -> 'a'..='z'+;
        Number -> '0'..='9'+;
        Space -> " "*;
    }

    // What the first release passed on to rustc is no near miss of a new attribute.
    #[expect(non_camel_case_types)]
    #[prefer(shift)]
    struct dangling { S -> "i" S "e" S | "i" S | "x"; }
}

#[test]
fn a_kept_tree_has_only_the_root_and_the_listed_rules() {
    let tree = Lists::parse("(ab 1 (c))").unwrap();
    let expected =
        "Value\n  List as Brackets\n    Name \"ab\"\n    List as Brackets\n      Name \"c\"\n";
    assert_eq!(tree.to_string(), expected);
    let rules = tree.root().descendants().map(|node| match node.rule().unwrap() {
        ListsRule::Value => 'v',
        ListsRule::List => 'l',
        ListsRule::Name => 'n',
    });
    assert_eq!(String::from_iter(rules), "vlnln");
    assert_eq!(Lists::forest("(ab)").unwrap().count(), 2);
    assert!(Lists::cyk("(ab)").unwrap().derives(ListsRule::Name, 1..3));
    assert!(Lists::DEFINITION.contains("#[keep(List, Name)]"));
}

#[test]
fn find_looks_at_a_node_and_below_it() {
    let tree = Lists::parse("(a (b) (c d))").unwrap();
    assert!(tree.find_all(ListsRule::List).map(Node::text).eq(["(a (b) (c d))", "(b)", "(c d)"]));
    let inner = tree.find_all(ListsRule::List).nth(1).unwrap();
    assert!(inner.find_all(ListsRule::Name).map(Node::text).eq(["b"]));
    assert_eq!(inner.find(ListsRule::List).map(Node::span), Some(inner.span()));
    assert!(inner.find(ListsRule::Value).is_none());

    let jobs = Crontab::parse("5 * * * * ls\n").unwrap();
    assert_eq!(jobs.find(CrontabRule::Schedule).map(Node::text), Some("5 * * * *"));
    let by_name = Lists::DEFINITION.parse::<Cfg>().unwrap().compile().unwrap();
    let tree = by_name.parse("(a b)").unwrap();
    assert!(tree.find_all("Name").map(Node::text).eq(["a", "b"]) && tree.find("Nothing").is_none());
}

#[test]
fn keeping_what_no_tree_can_hold_is_reported() {
    let error = r#"#[keep(Nmae)] S -> Name; Name -> "n";"#.parse::<Cfg>().unwrap_err().to_string();
    assert!(error.ends_with("no rule defines `Nmae`; did you mean `Name`?"), "{error}");
    let part: Cfg =
        r#"#[keep(Digit)] S -> N; #[token] N -> Digit+; Digit -> "1";"#.parse().unwrap();
    assert!(part.warnings()[0].to_string().contains("part of a token"));
}

#[test]
fn a_declared_type_prefers_shifts_in_linear_work() {
    let input = "i".repeat(20_000) + "x" + &"ex".repeat(10_000);
    let tree =
        dangling::parse_with(&input, kasami::Limits::new().work(20 * input.len() as u64)).unwrap();
    assert_eq!(tree.root().alternative(), Some(1));
}
