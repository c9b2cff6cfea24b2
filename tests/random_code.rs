//! Automata as code against the same automata as tables, on random grammars through the real macro.

mod support;

use std::fmt::Write;

use kasami::Engine;
use kasami::theory::{Cfg, Recognizer};
use support::Rng;
use support::project::Project;

/// Each with the pieces that its words are made of. Loops over these are all the kinds of run.
const SETS: [(&str, &[&str]); 9] = [
    ("'0'..='9'", &["0", "7", "9"]),
    ("(' ' | '\\n' | '\\t')", &[" ", " ", " ", "\n", "\t"]),
    ("(any - ('\"' | '\\0'..='\\x1F'))", &["a", " ", "é", "語", "🦀", "\u{800}", "\u{D7FF}"]),
    ("(any - (';' | '語'))", &["a", "\n", "é", "本"]),
    ("('a'..='f' | 'A'..='F' | '_' | '0'..='3')", &["a", "F", "_", "3"]),
    ("('!' | '#' | '%' | '+' | '-' | '/' | '=' | '?')", &["!", "%", "-", "?"]),
    ("('a'..='c' | 'α'..='ω')", &["a", "β"]),
    ("\"null\"", &["null"]),
    ("\",\"", &[","]),
];
const BRACKETS: [[&str; 2]; 5] = [["(", ")"], ["[", "]"], ["\"", "\""], ["<<", ";"], ["«", "»"]];
const LOOPS: [(&str, usize, usize); 5] =
    [("", 1, 1), ("?", 0, 1), ("*", 0, 90), ("+", 1, 20), ("{3}", 3, 3)];

enum Item {
    Run { set: usize, repetition: usize },
    Within { brackets: usize, items: Vec<Item> },
    Start,
}

fn random_items(rng: &mut Rng, depth: usize, may_nest: bool) -> Vec<Item> {
    let item = |rng: &mut Rng| match rng.below(4) {
        0 if depth < 2 => {
            Item::Within { brackets: rng.below(5), items: random_items(rng, depth + 1, may_nest) }
        }
        1 if depth > 0 && may_nest => Item::Start,
        _ => Item::Run { set: rng.below(SETS.len()), repetition: rng.below(LOOPS.len()) },
    };
    (0..=rng.below(3)).map(|_| item(rng)).collect()
}

fn written(items: &[Item]) -> String {
    let item = |item: &Item| match item {
        Item::Run { set, repetition } => format!("{}{}", SETS[*set].0, LOOPS[*repetition].0),
        Item::Within { brackets, items } => {
            let [open, close] = BRACKETS[*brackets];
            format!("{open:?} {} {close:?}", written(items))
        }
        Item::Start => "S*".to_owned(),
    };
    Vec::from_iter(items.iter().map(item)).join(" ")
}

fn add_word(items: &[Item], all: &[Vec<Item>], rng: &mut Rng, word: &mut String) {
    for item in items {
        match item {
            Item::Run { set, repetition } => {
                let (_, least, most) = LOOPS[*repetition];
                let most = least + rng.below(most - least + 1);
                (0..least + rng.below(most - least + 1))
                    .for_each(|_| word.push_str(rng.pick::<&str>(SETS[*set].1)));
            }
            Item::Within { brackets, items } => {
                word.push_str(BRACKETS[*brackets][0]);
                add_word(items, all, rng, word);
                word.push_str(BRACKETS[*brackets][1]);
            }
            Item::Start if word.len() < 600 && rng.below(4) > 0 => {
                add_word(&all[rng.below(all.len())], all, rng, word)
            }
            Item::Start => {}
        }
    }
}

/// A grammar over characters, or one whose alternatives are tokens.
fn random_grammar(rng: &mut Rng, has_lexer: bool) -> (String, Vec<Vec<Item>>) {
    let alternatives =
        Vec::from_iter((0..2 + rng.below(4)).map(|_| random_items(rng, 0, !has_lexer)));
    let bodies = Vec::from_iter(alternatives.iter().map(|items| written(items)));
    if !has_lexer {
        return (format!("S -> {};", bodies.join(" | ")), alternatives);
    }
    let look_ahead = *rng.pick(&["", "", " !('0'..='9')"]);
    let text = format!(
        "#[skip(Gap)] S -> (A | B | \"nul\" | \"{{\" S \"}}\")*; #[token] A -> {}; #[token] B -> \"$\" {}{look_ahead}; Gap -> \"~\"+;",
        Vec::from_iter(bodies[1..].iter().map(|body| format!("({body}) \"`\""))).join(" | "),
        bodies[0]
    );
    (text, alternatives)
}

fn random_input(alternatives: &[Vec<Item>], has_lexer: bool, rng: &mut Rng) -> Vec<u8> {
    let mut word = String::new();
    for _ in 0..if has_lexer { 1 + rng.below(6) } else { 1 } {
        let index = rng.below(alternatives.len());
        word += if has_lexer && index == 0 { "$" } else { "" };
        add_word(&alternatives[index], alternatives, rng, &mut word);
        word += if has_lexer && index > 0 { "`" } else { "" };
        word += if has_lexer { *rng.pick(&["", "~", "~~nul~", "{}"]) } else { "" };
    }
    let mut bytes = word.into_bytes();
    if rng.below(2) == 0 && !bytes.is_empty() {
        let at = rng.below(bytes.len());
        match rng.below(3) {
            0 => bytes.truncate(at),
            1 => _ = bytes.remove(at),
            _ => bytes[at] = *rng.pick(b"\"\n)0a\x80\xC0\xE0\xED\xA0\xFF"),
        }
    }
    bytes
}

/// Automata with so little in them that a part of their function could never run.
const BARE: &str = r#"
kasami::grammar! {
    #[allow(empty_language, unused_rules)] pub struct NoWord { S -> S; }
    pub struct EmptyWord { S -> empty; }
    pub struct AnyWord { S -> any*; }
    #[skip(Gap)] pub struct NoToken { S -> empty; Gap -> " "+; }
    pub struct OnlyAhead { S -> T; #[token] T -> "a" !"b"; }
    #[skip(Gap)] pub struct OnlyModes { #[verbatim] S -> "'" "a"* "'"; Gap -> " "; }
    pub struct OnlyNested { S -> T; #[token] T -> "(" T* ")"; }
}
"#;

/// The program prints the same for its declared types.
const REPORT: &str = r#"
macro_rules! report {
    ($grammar:ty, $inputs:literal) => {
        for line in include_str!($inputs).lines() {
            let input = Vec::from_iter(line.split_whitespace().map(|byte| byte.parse::<u8>().unwrap()));
            let checked = <$grammar>::check(&input);
            assert_eq!(<$grammar>::accepts(&input), checked.is_ok());
            assert_eq!(<$grammar>::check_in(&input, &mut [7; 4000]), checked);
            for size in [1, 7, 100] {
                let mut stream = <$grammar>::stream();
                let fed = input.chunks(size).try_for_each(|chunk| stream.feed(chunk));
                assert_eq!(fed.and_then(|()| stream.finish()), checked);
            }
            println!("{checked:?}");
        }
    };
}
"#;

#[test]
fn code_gives_the_verdicts_and_errors_of_tables() {
    let seed = std::env::var("KASAMI_SEED").map_or(16, |seed| seed.parse().unwrap());
    let mut rng = Rng::new(seed);
    let project = Project::single("random-code", "", "main.rs", "");
    let mut declarations = String::new();
    let mut calls = String::new();
    let mut cases: Vec<(String, Recognizer, Vec<Vec<u8>>)> = Vec::new();
    while cases.len() < 36 {
        let has_lexer = cases.len().is_multiple_of(3);
        let (text, alternatives) = random_grammar(&mut rng, has_lexer);
        let Ok(tables) = text.parse::<Cfg>().and_then(|grammar| grammar.compile()) else {
            continue;
        };
        if tables.engine() == Engine::General
            || cases.len() % 3 == 1 && tables.engine() != Engine::Dpda
        {
            continue;
        }
        let name = format!("G{}", cases.len());
        let inputs =
            Vec::from_iter((0..150).map(|_| random_input(&alternatives, has_lexer, &mut rng)));
        let line =
            |input: &Vec<u8>| String::from_iter(input.iter().map(|byte| format!("{byte} "))) + "\n";
        project
            .write(&format!("random-code/src/{name}"), &String::from_iter(inputs.iter().map(line)));
        writeln!(
            declarations,
            "kasami::grammar! {{ #[allow(warnings)] struct {name} {{ {text} }} }}"
        )
        .unwrap();
        writeln!(calls, "report!({name}, {name:?});").unwrap();
        cases.push((text, tables, inputs));
    }
    project.write(
        "random-code/src/main.rs",
        &format!("#![forbid(unsafe_code, unreachable_code)]{REPORT}{BARE}{declarations}fn main() {{ {calls} }}"),
    );
    // The macros write code if `kasami` is optimised, and the test need not wait for its own crate to be.
    let output = project.succeeds("run --config profile.dev.package.kasami.opt-level=1");
    let mut lines = output.lines();
    let mut accepted = 0;
    for (text, tables, inputs) in &cases {
        for input in inputs {
            let wanted = tables.check(input);
            accepted += usize::from(wanted.is_ok());
            assert_eq!(
                lines.next(),
                Some(&format!("{wanted:?}")[..]),
                "{} in\n{text}",
                input.escape_ascii()
            );
        }
    }
    assert!((2000..4500).contains(&accepted), "{accepted}");
    let binary = std::fs::read(project.target().join("debug/random-code")).unwrap();
    for function in [&b"6__code4read"[..], b"6__code3cut"] {
        assert!(
            binary.windows(function.len()).any(|window| window == function),
            "no code was written"
        );
    }
}
