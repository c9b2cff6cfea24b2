//! `parse_recovering`, against `check` and against a search of all single edits.

mod support;

use kasami::theory::{Cfg, Recognizer};
use kasami::{Error, Limits};
use support::Rng;

const LETTERS: [&str; 4] = ["a", "b", "c", "d"];

/// Rules over four tokens, with options and loops.
fn random_rules(rng: &mut Rng) -> String {
    let count = 1 + rng.below(4);
    let item = |rng: &mut Rng| {
        let symbol = match rng.below(5) {
            0 | 1 => format!("N{}", rng.below(count)),
            _ => format!("{:?}", rng.pick(&LETTERS)),
        };
        symbol + *rng.pick(&["", "", "", "", "", "?", "*", "+"])
    };
    let body = |rng: &mut Rng| Vec::from_iter((0..=rng.below(4)).map(|_| item(rng))).join(" ");
    let rule = |index| {
        format!(
            "N{index} -> {};",
            Vec::from_iter((0..=rng.below(3)).map(|_| body(rng))).join(" | ")
        )
    };
    Vec::from_iter((0..count).map(rule)).join("\n")
}

fn repaired(input: &str, errors: &[Error]) -> String {
    let mut text = input.to_owned();
    for edit in errors.iter().flat_map(|error| error.repair().unwrap().edits()).rev() {
        text.replace_range(edit.span(), &format!(" {} ", edit.inserted().unwrap_or_default()));
    }
    text
}

/// Whether one insertion or deletion makes a word of some tokens.
fn is_one_edit_away(grammar: &Recognizer, tokens: &[&str]) -> bool {
    let is_word = |before: &[&str], new: &[&str], after: &[&str]| {
        grammar.accepts([before, new, after].concat().join(" "))
    };
    (0..=tokens.len()).any(|at| {
        LETTERS.iter().any(|letter| is_word(&tokens[..at], &[letter], &tokens[at..]))
            || at < tokens.len() && is_word(&tokens[..at], &[], &tokens[at + 1..])
    })
}

/// Tells whether there was a tree.
fn check_recovery(text: &str, grammar: &Recognizer, tokens: &[&str]) -> bool {
    let input = tokens.join(" ");
    let (tree, errors) = grammar.parse_recovering_with(&input, Limits::new().work(30_000_000));
    let context = format!("{text}\n{input:?}\n{errors:?}");
    let first = grammar.check(&input).err();
    assert_eq!(errors.first(), first.as_ref(), "{context}");
    assert_eq!(
        errors.first().map(Error::to_string),
        first.as_ref().map(Error::to_string),
        "{context}"
    );
    let Some(tree) = tree else { return false };
    assert!(errors.is_sorted_by(|a, b| a.offset() < b.offset()), "{context}");
    let word = repaired(&input, &errors);
    let true_tree = grammar.parse(&word).unwrap_or_else(|_| panic!("{context}\n{word}"));
    let shape =
        |node: kasami::Node<'_, '_, _>| (node.name().map(str::to_owned), node.alternative());
    assert!(
        tree.root().descendants().map(shape).eq(true_tree.root().descendants().map(shape)),
        "{context}"
    );
    let edits = Vec::from_iter(errors.iter().flat_map(|error| error.repair().unwrap().edits()));
    let invented = tree.root().descendants().filter(|node| node.is_leaf() && node.is_invented());
    let insertions = edits.iter().filter(|edit| edit.inserted().is_some());
    assert!(invented.map(|leaf| leaf.span()).eq(insertions.map(|edit| edit.span())), "{context}");
    if first.is_some() && !text.contains("prefer") && is_one_edit_away(grammar, tokens) {
        assert_eq!(edits.len(), 1, "{context}");
    }
    true
}

#[test]
fn the_repairs_make_a_word_and_the_first_error_is_that_of_check() {
    let mut rng = Rng::new(15);
    let mut runs = [0; 2];
    let mut trees = [0; 2];
    for round in 0..900 {
        let is_settled = round % 3 == 0;
        let preference = if is_settled { "#[prefer(shift)]" } else { "" };
        let text = format!(
            "#[recover] #[skip(Space)] {preference} {} Space -> \" \";",
            random_rules(&mut rng)
        );
        let Ok(cfg) = text.parse::<Cfg>() else { continue };
        let Some(grammar) = cfg.compile().ok().filter(|_| !cfg.is_empty()) else { continue };
        for _ in 0..12 {
            let tokens = Vec::from_iter(
                (0..rng.below(9))
                    .map(|_| if rng.below(12) == 0 { "é" } else { *rng.pick(&LETTERS) }),
            );
            runs[usize::from(is_settled)] += 1;
            trees[usize::from(is_settled)] += usize::from(check_recovery(&text, &grammar, &tokens));
        }
    }
    assert!(runs[0] > 1500 && trees[0] == runs[0], "{trees:?} of {runs:?}");
    assert!(runs[1] > 1500 && 100 * trees[1] >= 99 * runs[1], "{trees:?} of {runs:?}");
}

#[test]
fn a_word_that_the_preferred_tables_refuse_draws_no_error() {
    let text = r#"#[recover] #[prefer(shift)] #[skip(Space)]
        S -> (P "c")+; P -> "a" P "a" | "b" P "b" | empty; Space -> " ";"#;
    let grammar = text.parse::<Cfg>().unwrap().compile().unwrap();
    for (input, count) in [
        ("a b b a c", 0),
        ("a a c b b c a b a b b a c b b c", 1),
        ("a a c a b b a", 1),
        ("a a c d", 1),
    ] {
        assert!(check_recovery(text, &grammar, &Vec::from_iter(input.split(' '))));
        assert_eq!(grammar.parse_recovering(input).1.len(), count, "{input}");
    }
}

#[derive(Debug)]
enum Token {
    Number,
    Comma,
    OpenParen,
    CloseParen,
}

kasami::grammar! {
    #[recover] #[skip(Space)] #[keep(Name, Value)]
    struct Settings {
        File -> (Name "=" Value ";")*;
        Value -> Name | "[" Value* "]";
        #[token] Name -> 'a'..='z'+;
        Space -> " ";
    }

    #[recover] #[tokens(Token)]
    struct Lists { List -> Token::Number | Token::OpenParen List* % Token::Comma Token::CloseParen; }
}

#[test]
fn a_kept_tree_tells_what_was_invented() {
    let (tree, errors) = Settings::parse_recovering("a = ; b = [c; d = e;");
    assert!(
        errors
            .iter()
            .map(|error| error.repair().unwrap().to_string())
            .eq(["insert Name", r#"insert "]""#])
    );
    let tree = tree.unwrap();
    let values =
        tree.find_all(SettingsRule::Value).map(|value| (value.text(), value.is_invented()));
    assert!(values.eq([("", true), ("[c", false), ("c", false), ("e", false)]), "{tree}");
}

#[test]
fn tokens_of_the_users_type_are_repaired() {
    use Token::{CloseParen, Comma, Number, OpenParen};
    let tokens = [OpenParen, OpenParen, Number, Number, Comma, Number, Comma, Number, CloseParen];
    let (tree, errors) = Lists::parse_recovering(&tokens);
    assert_eq!(errors[0].to_string(), "token 4: expected `CloseParen` or `Comma`, found `Number`");
    assert!(errors.iter().map(Error::span).eq([3..4, 9..9]), "{errors:?}");
    assert_eq!(errors[1].repair().unwrap().edits()[0].inserted(), Some("CloseParen"));
    assert_eq!(tree.unwrap().root().span(), 0..9);
    assert!(Lists::parse_recovering(&[]).0.unwrap().root().is_invented());
}

#[test]
fn a_limit_ends_the_errors() {
    let input = "a = ; ".repeat(1000);
    let (tree, errors) = Settings::parse_recovering_with(&input, Limits::new().work(200_000));
    assert!(tree.is_none() && errors.last().unwrap().is_limit());
    assert_eq!(Err(&errors[0]), Settings::check(&input).as_ref());
    assert!(
        Settings::parse_recovering_with(&input, Limits::new().memory(10_000))
            .1
            .last()
            .unwrap()
            .is_limit()
    );
    assert_eq!(Settings::parse_recovering(b"a = \xFF;").1.len(), 1);
}

#[test]
fn another_grammar_is_refused_with_the_reason() {
    let refusal = |text: &str| text.parse::<Cfg>().unwrap().compile().unwrap_err().to_string();
    assert!(refusal(r#"#[recover] S -> "a";"#).contains("give it a lexer"));
    assert!(
        refusal(r#"#[recover] #[words] E -> E "+" E | "x";"#).contains("in `E` one look-ahead")
    );
}
