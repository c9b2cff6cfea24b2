//! A derived grammar has its original's language, lexer included, and so has its text.

mod support;

use kasami::theory::Cfg;
use support::extended::{Extended, Features};
use support::{Rng, words_up_to};

const TERMINALS: [&str; 12] = [
    r#""a""#,
    r#""b""#,
    r#""ab""#,
    r#""0""#,
    r#""+""#,
    "'a'..='b'",
    "'+'..='0'",
    r#"nocase("ab")"#,
    r#"nocase("a")"#,
    "T",
    "U",
    "any",
];

const LEXERS: [&str; 4] = [
    r#"#[token] T -> "a"+; #[token] U -> "0";"#,
    r#"#[token] T -> 'a'..='b'+ | "A"; #[token] U -> "0" Digit*; Digit -> "0";"#,
    r#"#[token] T -> ("a" | "A" | "b")+ - "b"; #[token] U -> "0"+;"#,
    r#"T -> "a" "b"?; U -> "0";"#,
];

const HEADERS: [&str; 4] = ["", "#[skip(Space)]", "#[words]", r#"#[left("+")]"#];

fn filter(rng: &mut Rng) -> String {
    let mut terminal = || *rng.pick(&TERMINALS);
    let (first, second) = (terminal(), terminal());
    match rng.below(5) {
        0 => format!("({first} | {second})"),
        1 => format!("({first} {second}*)"),
        2 => "Filter".to_owned(),
        _ => first.to_owned(),
    }
}

fn item(rng: &mut Rng) -> String {
    let plain = if rng.below(4) == 0 { *rng.pick(&["S", "A"]) } else { *rng.pick(&TERMINALS) };
    match rng.below(10) {
        0 | 1 => format!("({plain} - {})", filter(rng)),
        2 => format!("({plain} & {})", filter(rng)),
        3 => format!("{plain}*"),
        _ => plain.to_owned(),
    }
}

fn random_grammar(rng: &mut Rng) -> String {
    let mut text = format!("{}\n", rng.pick(&HEADERS));
    for head in ["S", "A"] {
        let mut bodies = vec![item(rng), format!("{} {}", item(rng), item(rng))];
        if rng.below(4) == 0 {
            bodies.push(format!(r#"{head} "+" {head}"#));
        }
        text += &format!("{head} -> {};\n", bodies.join(" | "));
    }
    let filter = rng.pick(&TERMINALS);
    format!("{text}Filter -> {filter}; Space -> \" \";\n{}", rng.pick(&LEXERS))
}

fn language<'w>(grammar: &Cfg, words: &'w [String]) -> Vec<&'w String> {
    let recognizer = grammar.compile().unwrap_or_else(|error| panic!("{grammar}\n{error}"));
    words.iter().filter(|word| recognizer.accepts(word)).collect()
}

#[test]
fn derived_grammars_keep_the_language() {
    let words = words_up_to(&['a', 'b', 'A', '0', '+', ' '], 4);
    let mut rng = Rng::new(11);
    let mut compared = 0;
    for _ in 0..400 {
        let text = random_grammar(&mut rng);
        let Ok(original) = text.parse::<Cfg>() else { continue };
        let expected = language(&original, &words);
        compared += usize::from(!expected.is_empty());
        let derived = [
            original.layered(),
            original.without_useless(),
            original.left_factored(),
            original.to_cnf().unwrap(),
            original.without_units().unwrap(),
        ];
        for grammar in derived {
            assert_eq!(language(&grammar, &words), expected, "{text}\n\n{grammar}");
            assert_eq!(grammar.to_string().parse::<Cfg>().unwrap(), grammar, "{text}");
        }
    }
    assert!(compared > 200, "{compared}");
}

#[test]
fn every_form_of_a_grammar_has_the_reference_s_language() {
    let mut rng = Rng::new(12);
    let mut accepted = 0;
    for round in 0..500 {
        let features = Features {
            filters: true,
            operators: round % 3 == 0,
            lexer: round % 2 == 0,
            separators: round % 2 == 1,
        };
        let reference = Extended::random(&mut rng, features);
        let mut words = words_up_to(&['a', 'b', ' '], 4);
        if features.operators {
            let operands = ["a", "b", "ab", ""];
            words.extend((0..60).map(|_| {
                let (first, second) = (rng.pick(&["<", "+"]), rng.pick(&["<", "+"]));
                let [a, b, c] = [(); 3].map(|()| rng.pick(&operands));
                format!("{a}{first}{b}{second}{c}")
            }));
        }
        let expected = Vec::from_iter(words.iter().filter(|word| reference.accepts(word)));
        accepted += expected.len();
        let original: Cfg = reference.to_string().parse().unwrap();
        let cnf = original.to_cnf().unwrap();
        for grammar in [original.layered(), cnf.to_string().parse().unwrap(), cnf, original] {
            assert_eq!(language(&grammar, &words), expected, "{reference}\n{grammar}");
        }
    }
    assert!(accepted > 2000, "{accepted}");
}
