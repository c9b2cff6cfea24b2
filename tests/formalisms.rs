//! `Formalism`: what a file is read as, how it is written, and how answers compare.

mod support;

use kasami::theory::{Cfg, Comparison, Form, Formalism, Nfa, Pda, Regex};
use support::extended::{Extended, Features};
use support::{Rng, saved, words_up_to};

const GRAMMAR_FORMATS: [&str; 4] = ["abnf", "ebnf", "txt", "jff"];

fn typed(text: &str) -> Formalism {
    text.parse().unwrap_or_else(|error| panic!("{error} in\n{text}"))
}

fn read_back(given: &Formalism, extension: &str) -> Formalism {
    let text = given.to_format(extension).unwrap_or_else(|error| panic!("{error} for\n{given}"));
    Formalism::load(saved(&format!("given.{extension}"), text)).unwrap()
}

fn refusal(text: &str, extension: &str) -> String {
    typed(text).to_format(extension).unwrap_err().to_string()
}

fn kind(formalism: &Formalism) -> &str {
    match formalism {
        Formalism::Cfg(_) => "grammar",
        Formalism::Pda(_) => "pushdown",
        Formalism::Nfa(_) => "finite",
        Formalism::Regex(_) => "expression",
        _ => unreachable!(),
    }
}

fn faults(reference: &str, answer: &str) -> [Option<String>; 2] {
    match typed(reference).compare(&typed(answer), None).unwrap() {
        Comparison::Different { missing, extra, .. } => {
            [missing, extra].map(|word| Some(word?.to_string()))
        }
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_file_is_read_as_what_it_holds() {
    for (name, text, wanted) in [
        ("a.kasami", "// (a note)\n#[start(T)] T -> ('a');", "grammar"),
        ("a.kasami", "#[start(p)] #[accept(p)] (p, 'a') -> p;", "finite"),
        ("a.kasami", "#[start(p)] #[accept(p)] (p, 'a', empty) -> (p, A);", "pushdown"),
        ("a.txt", "S -> (S)* | a", "grammar"),
        ("a.txt", "\u{FEFF}(a + b)* abb\r\n", "expression"),
        ("a.regex", "abb\n", "expression"),
        ("a.jff", include_str!("fixtures/anbn.jff"), "pushdown"),
        ("a.jff", include_str!("fixtures/list.jff"), "grammar"),
    ] {
        assert_eq!(kind(&Formalism::load(saved(name, text)).unwrap()), wanted, "{text}");
    }
    for text in ["no idea (sorry)", "S = aSb | ab", "abb"] {
        assert!(Formalism::load(saved("a.txt", text)).is_err(), "{text}");
    }
}

#[test]
fn an_expression_in_a_file_loads_as_each_type() {
    for name in ["a.regex", "a.txt"] {
        let path = saved(name, "(ab)*\n");
        assert!(Cfg::load(&path).unwrap().compile().unwrap().accepts("abab"));
        assert!(Pda::load(&path).unwrap().compile().unwrap().accepts("abab"));
        assert!(Nfa::load(&path).unwrap().accepts("abab"));
    }
    let error = Formalism::load(saved("a.regex", "a\n(b")).unwrap_err().to_string();
    assert!(error.ends_with("a.regex:2:1: this `(` is never closed; add a `)`"), "{error}");
}

#[test]
fn a_machine_can_start_in_another_state() {
    let machine = typed("#[start(p)] #[accept(r)] (p, 'a') -> q; (q, 'b') -> r;");
    assert_eq!(
        machine.with_start("q").unwrap().compare(&typed("b"), None).unwrap(),
        Comparison::Equal
    );
    assert_eq!(machine.with_start("s").unwrap_err().to_string(), "the machine has no state `s`");
}

#[test]
fn groups_filters_and_precedence_keep_their_words() {
    let words = words_up_to(&['a', 'b', '<', '+'], 4);
    for seed in 0..240 {
        let features = Features {
            filters: seed % 3 == 0,
            operators: seed % 4 == 0,
            lexer: false,
            separators: true,
        };
        let reference = Extended::random(&mut Rng::new(seed), features);
        let Ok(grammar) = reference.to_string().parse() else { continue };
        let extension = GRAMMAR_FORMATS[seed as usize % 5 % 4];
        let Formalism::Cfg(read) = read_back(&Formalism::Cfg(grammar), extension) else { panic!() };
        let recognizer = read.compile().unwrap();
        for word in &words {
            assert_eq!(
                recognizer.accepts(word),
                reference.accepts(word),
                "{word:?} in\n{reference}\nas\n{read}"
            );
        }
    }
}

/// Signs that mean something in some notation.
const AWKWARD: &[&str] = &[
    "\"", "'", "\\", " ", "\t", "|", "/", "#", "#x41", "%x41", ";", ",", ".", "...", "<", ">",
    "<a>", "[", "]", "[a-z]", "(*", "*)", "/*", "//", "{", "}", "->", "→", "::=", "=", "ε", "λ",
    "empty", "^", "-", "&", "&amp;", "?", "*", "+", "!", "@", "`", "é", "語", "“", "’", "\u{A0}",
    "\u{FEFF}", "a", "b", "ab", "0", "1", "f", "A", "Z", "\n", "\r", "\0",
];

const AWKWARD_NAMES: &[&str] = &[
    "S", "s", "A", "B", "AB", "A1", "a", "E'", "DIGIT", "digit", "empty", "epsilon", "eps", "2nd",
    "a b", "a-b", "a_b", "語", "ε", "x", "<>", "-", "C_1", "Z",
];

fn awkward_grammar(rng: &mut Rng) -> Formalism {
    let names = Vec::from_iter((0..4).map(|_| format!("<{:?}>", rng.pick(AWKWARD_NAMES))));
    let item = |rng: &mut Rng| match rng.below(10) {
        0..3 => rng.pick(&names).clone(),
        3 => format!("nocase({:?})", rng.pick(AWKWARD)),
        4 => (*rng.pick(&[
            "'0'..='3'",
            "'+'..='/'",
            "'['..='^'",
            "('a'..='f' - 'c')",
            "(any - '\"')",
        ]))
        .to_owned(),
        5 => format!("{:?}", [*rng.pick(AWKWARD), *rng.pick(AWKWARD)].concat()),
        _ => format!("{:?}", rng.pick(AWKWARD)),
    };
    let rule = |name: &String, rng: &mut Rng| {
        format!("{name} -> {} {} | {};\n", item(rng), item(rng), item(rng))
    };
    Formalism::Cfg(
        String::from_iter(names[..3].iter().map(|name| rule(name, rng))).parse().unwrap(),
    )
}

#[test]
fn awkward_names_and_terminals_read_back_or_are_refused() {
    let mut refusals = 0;
    for seed in 0..700 {
        let grammar = awkward_grammar(&mut Rng::new(seed));
        let machines = [Form::Pda, Form::Nfa, Form::Regex].map(|form| grammar.convert(form).ok());
        let machines =
            machines.iter().flatten().flat_map(|machine| [(machine, "jff"), (machine, "txt")]);
        for (given, extension) in
            GRAMMAR_FORMATS.map(|extension| (&grammar, extension)).into_iter().chain(machines)
        {
            match given.to_format(extension) {
                Ok(text) => {
                    let comparison =
                        grammar.compare(&read_back(given, extension), Some(6)).unwrap();
                    assert!(
                        !matches!(comparison, Comparison::Different { .. }),
                        "{comparison:?} for\n{given}\nas\n{text}"
                    );
                }
                Err(error) => {
                    let has_cause = error.to_string().contains("cannot write");
                    assert!(
                        has_cause && matches!(extension, "txt" | "jff"),
                        "{error} for\n{given}"
                    );
                    refusals += 1;
                }
            }
        }
    }
    assert!(refusals < 3500, "{refusals}");
}

#[test]
fn rules_keep_their_shape_where_the_notation_has_it() {
    let list = typed(
        r#"List -> "[" Item* % "," "]"; Item -> '0'..='9'{1,3} | nocase("nil") | (any - '"')+ "\n"?;"#,
    );
    assert_eq!(
        list.to_format("abnf").unwrap(),
        "List = \"[\" [Item *(\",\" Item)] \"]\"\n\
         Item = 1*3%x30-39 / \"nil\" / 1*(%x00-21 / %x23-10FFFF) [%x0A]\n"
    );
    assert_eq!(
        list.to_format("EBNF").unwrap(),
        "List ::= '[' (Item (',' Item)*)? ']'\n\
         Item ::= [0-9] [0-9]? [0-9]? | [#x4E#x6E] [#x49#x69] [#x4C#x6C] | [^#x22]+ #xA?\n"
    );
    assert_eq!(typed("S -> aSb | ε").to_format("txt").unwrap(), "S → a S b | ε\n");
}

#[test]
fn a_normal_form_stays_one_where_its_sets_are_listed() {
    let numbers = typed("S -> '0'..='9'+ ('.' '0'..='9')?;");
    for extension in ["txt", "jff"] {
        let read = |form| read_back(&numbers.convert(form).unwrap(), extension);
        assert!(matches!(read(Form::Cnf), Formalism::Cfg(grammar) if grammar.is_cnf()));
        assert!(matches!(read(Form::Gnf), Formalism::Cfg(grammar) if grammar.is_gnf()));
    }
}

#[test]
fn jflap_gets_a_letter_for_each_of_many_rules() {
    let rules = String::from_iter((0..100).map(|at| format!("R{at} -> 'a' R{};", at + 1)));
    let long = typed(&(rules + "R100 -> 'b';"));
    assert_eq!(long.compare(&read_back(&long, "jff"), None).unwrap(), Comparison::Equal);
}

#[test]
fn a_deep_expression_is_written_as_its_automaton() {
    let deep: Regex = ("(a".repeat(200) + &")*b".repeat(200)).parse().unwrap();
    let Formalism::Cfg(read) = read_back(&Formalism::Regex(deep), "abnf") else { panic!() };
    assert!(read.is_right_linear() && read.compile().unwrap().accepts("abb"));
}

#[test]
fn what_a_notation_cannot_say_is_refused_with_the_cause() {
    for (text, extension, cause) in [
        ("#[words] S -> \"a\" \"b\";", "abnf", "ABNF needs a grammar over characters"),
        ("#[bytes] S -> 0xFF;", "ebnf", "this one is over bytes; choose `.kasami`"),
        ("S -> \"a\\n\";", "txt", r#"textbook notation cannot write "\n""#),
        ("S -> any \"a\";", "txt", "cannot write any"),
        ("S -> \"A\";", "jff", r#"where each capital is a name, cannot write "A""#),
        ("#[stacks(2)] #[start(p)] #[accept(p)]", "jff", "no machine with two stacks"),
        ("a = <any letter>", "ebnf", "defined in prose"),
        ("S -> aSb | ε", "regex", "embeds itself"),
        ("S -> a", "png", "no notation is written as `.png`"),
    ] {
        let message = refusal(text, extension);
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn equality_is_proved_for_regular_languages_and_for_like_rules() {
    for (reference, answer) in [
        ("(a+b)*", "S -> SS | a | b | ε"),
        ("S -> aSb | ε", "T -> ε | aTb"),
        ("S -> aSb | ε", "S -> aTb | ε, T -> aSb | ε"),
        ("S -> aSb | c", "S -> T, T -> aSb | c, U -> u"),
        ("#[words] S -> \"if\" S \"fi\" | \"x\";", "#[words] T -> \"x\" | \"if\" T \"fi\";"),
    ] {
        assert_eq!(
            typed(reference).compare(&typed(answer), None).unwrap(),
            Comparison::Equal,
            "{answer}"
        );
    }
    let balanced = typed("S -> aSbS | ε").compare(&typed("S -> SS | aSb | ε"), None);
    assert_eq!(balanced.unwrap(), Comparison::EqualUpTo(24));
}

#[test]
fn a_token_that_only_one_lexer_has_leaves_no_proof() {
    let reference = typed("#[skip(Gap)] S -> \"a\" \"b\"; Gap -> \" \";");
    let answer = typed("#[skip(Gap)] S -> \"a\" \"b\"; Gap -> \" \"; Unused -> \"ab\";");
    assert_ne!(reference.compare(&answer, None).unwrap(), Comparison::Equal);
}

#[test]
fn faults_are_found_far_from_the_empty_word() {
    let long = "a".repeat(500);
    assert_eq!(faults("a*", &format!("S -> \"a\"* - \"{long}\";")), [Some(long.clone()), None]);
    let [missing, extra] =
        faults(&format!("S -> aSb | \"{long}\""), &format!("S -> aSbb | \"{long}\""));
    assert_eq!([missing, extra], [Some(format!("a{long}b")), Some(format!("a{long}bb"))]);
}

#[test]
fn a_costly_search_is_an_error_unless_it_has_found_a_fault() {
    let mirrors = |middle: &str| {
        let pairs =
            String::from_iter(('a'..='z').map(|letter| format!("{letter:?} S {letter:?} | ")));
        typed(&format!("S -> {pairs}{middle};"))
    };
    let reference = mirrors("empty");
    let error = reference.compare(&mirrors("empty | 'a' 'b' S 'b' 'a'"), None).unwrap_err();
    assert!(error.is_budget(), "{error}");
    let found = reference.compare(&mirrors("empty | 'a'"), None).unwrap();
    assert!(
        matches!(found, Comparison::Different { missing: None, extra: Some(word), .. } if word == "a")
    );
}
