//! The notation as text: what it reads, what it prints, and what it says about mistakes.

mod support;

use std::fmt::{Debug, Display};
use std::str::FromStr;

use kasami::theory::{Cfg, Error, Nfa, Pda};
use support::{Rng, cases};

fn cfg(text: &str) -> Cfg {
    text.parse().unwrap_or_else(|error| panic!("{text}\n{error}"))
}

/// Checks that the printed form reads back equal, and gives it.
fn printed<T: FromStr<Err = Error> + Display + Debug + PartialEq>(text: &str) -> String {
    let value: T = text.parse().unwrap_or_else(|error| panic!("{text}\n{error}"));
    let printed = value.to_string();
    let again: T = printed.parse().unwrap_or_else(|error| panic!("{printed}\n{error}"));
    assert_eq!(again, value);
    assert_eq!(again.to_string(), printed);
    printed
}

#[track_caller]
fn assert_refused<T: FromStr<Err = Error> + Debug>(text: &str, part: &str) {
    let message = text.parse::<T>().unwrap_err().to_string();
    assert!(message.contains(part), "{message}");
}

#[test]
fn textbook_definitions_read_back() {
    type Print = fn(&str) -> String;
    let printers: [(&str, Print); 3] = [
        ("grammars.toml", printed::<Cfg>),
        ("pdas.toml", printed::<Pda>),
        ("automata.toml", printed::<Nfa>),
    ];
    for (file, print) in printers {
        for definition in cases(file).iter().filter_map(|case| case.get("definition")) {
            print(definition.as_str().unwrap());
        }
    }
}

#[test]
fn printed_grammars_are_fixed_points() {
    let texts = [
        r#"S -> "a"* ("b" | S)+ ("c" S)? ('0'..='9'){3} any{2,} ("d"?){2,4};"#,
        r#"S -> any - "a" - ("b" - "c") | (any & 'a'..='z') "!" as Shout;"#,
        r#"S -> nocase("select") regex("\\d+") "\"\\\n\u{7f}é";"#,
        r#"<"E'"> -> <"any"> | <"fn">;
<"any"> -> "a";
<"fn"> -> empty;"#,
        "#[start(T)]\nS -> \"s\";\nT -> S;",
        "#[bytes]\nS -> b\"\\xff\\x00a\" 0x80..=0xFF b'a'..=b'z';",
        "#[words]\nS -> \"the\" \"dog\";",
        "#[tokens(Token<'_>)]\nS -> Token::Number(_, ..) Token::Pair{..} a::Token::Plus;",
        "#[skip(Space)]\nS -> Name+;\n#[token] Name -> ('a'..='z')+;\nSpace -> \" \";",
        "#[left(\"+\")]\n#[prefix(\"-\")]\nE -> E \"+\" E | \"-\" E | \"n\";",
    ];
    for text in texts {
        assert_eq!(printed::<Cfg>(text), text);
    }
}

#[test]
fn spellings_of_one_grammar_are_equal() {
    let pairs = [
        (r#"S -> 'a' | "a" | ("a") | (("a") empty);"#, r#"S -> "a";"#),
        (r#"S -> ε; S -> λ | "" | empty empty;"#, "S -> empty;"),
        (r#"S -> ("a" | 'a' | "b") ("c" | "c");"#, r#"S -> ("a" | "b") "c";"#),
        ("\u{FEFF}/// doc\r\nS /* a /* b */ c */ -> r#\"\"\\\"# // d", r#"S -> "\"\\";"#),
        ("S -> \"\\x41\\u{1_F600}\\\n    z\";", "S -> \"A😀z\";"),
        (r#"r#type -> <"type"> | "t";"#, r#"#[start("type")] type -> "t" | type;"#),
        (
            r#"S -> regex ("a" | "b"); regex -> "r";"#,
            r#"S -> <"regex"> ("a" | "b"); regex -> "r";"#,
        ),
        (r#"#[bytes] S -> "é" 65;"#, r#"#[bytes] S -> b"\xC3\xA9" b'A';"#),
        (r#"#[valid("no")] #[require(dfa)] S -> "a";"#, r#"S -> "a";"#),
    ];
    for (left, right) in pairs {
        let left = if left.ends_with(';') { left.to_owned() } else { format!("{left}\n;") };
        assert_eq!(cfg(&left), cfg(right));
    }
    assert_ne!(cfg("S -> T; T -> S;"), cfg("T -> S; S -> T;"));
    assert_ne!(cfg(r#"S -> "ab";"#), cfg(r#"S -> "a" "b";"#));
}

#[test]
fn printed_text_allows_what_the_macros_would_refuse() {
    let allowed = [
        (r#"S -> "a"; T -> "b";"#, "unused_rules"),
        (r#"S -> "a" | T;"#, "undefined_rules"),
        (r#"S -> "a" S;"#, "empty_language"),
        (r#"S -> "a" - any;"#, "empty_language"),
        ("", "undefined_rules, empty_language"),
        (r#"#[allow(undefined_rules)] #[start(T)] S -> "a";"#, "undefined_rules, empty_language"),
        (r#"#[left("*")] S -> "a";"#, "unused_precedence"),
    ];
    for (text, lints) in allowed {
        let printed = printed::<Cfg>(text);
        assert_eq!(printed.lines().next().unwrap(), format!("#[allow({lints})]"));
    }
}

#[test]
fn every_mistake_is_reported_with_its_place() {
    let error = "S -> A B\nA = 'z'..='a';\nB -> \"(\"S;".parse::<Cfg>().unwrap_err();
    let expected = [
        "line 1, column 8: expected `;` after this, to end the rule",
        "line 2, column 3: expected `->`, found `=`; the arrow is `->`",
        "line 2, column 5: this range is backward; write `'a'..='z'`",
        "line 3, column 6: `S` touches the literal before it, so Rust reads it as a suffix; \
         put a space between them: `\"(\" S`",
    ];
    assert_eq!(error.to_string(), expected.join("\n"));
    assert_eq!((error.line(), error.column()), (Some(1), Some(8)));
}

#[test]
fn mistakes_that_only_text_can_make() {
    let mistakes = [
        ("S -> \"a;", "string is never closed"),
        ("S -> /* a;", "comment is never closed"),
        ("S -> (\"a\";", "`(` is never closed"),
        ("S -> \"a\");", "closes nothing"),
        ("S -> 'ab';", "single quotes hold one character"),
        (r#"S -> "\q";"#, "unknown escape"),
        (r#"S -> "\u{D800}";"#, "code of a character"),
        (r#"S -> "\xFF";"#, r"up to `\x7F`"),
        ("S → \"a\";", "the arrow is `->`"),
        ("E' -> \"a\";", "write `<\"E'\">`"),
        ("#[colour(red)] S -> \"a\";", "unknown attribute `colour`"),
        ("#[file(\"a.abnf\")]", "only a macro reads"),
        ("#[start(Smu)] Sum -> \"a\";", "did you mean `Sum`?"),
    ];
    for (text, part) in mistakes {
        assert_refused::<Cfg>(text, part);
    }
}

#[test]
fn nesting_and_counts_are_bounded() {
    let nested = |depth: usize, open: &str, close: &str| {
        format!("S -> {}any{};", open.repeat(depth), close.repeat(depth))
    };
    for (open, close) in [("(", ")"), ("(S | ", ")"), ("", "?"), ("", " - \"a\"")] {
        printed::<Cfg>(&nested(100, open, close));
        assert_refused::<Cfg>(&nested(101, open, close), "nested more than 100 deep");
        assert_refused::<Cfg>(&nested(10_000, open, close), "nested more than 100 deep");
    }
    for count in ["65536", "4000000000", "1,99999999999999999999999"] {
        assert_refused::<Cfg>(&format!("S -> \"a\"{{{count}}};"), "at most 65535");
    }
}

#[test]
fn printed_machines_are_fixed_points() {
    let automata = [
        "#[start(p)]\n#[accept(q)]\n(p, 'a') -> p | q;\n(q, 'b') -> <\"{q, r}\">;\n(q, empty) -> p;",
        "#[start(p)]\n#[accept(p)]\n(p, any) -> p;\n(p, any - \"a\") -> p;\n(p, 'a'..='f') -> p;",
        "#[start(p)]\n#[accept(p)]\n(p, any & (\"a\" | 'x'..='z')) -> p;",
        "#[allow(undefined_states, empty_language)]\n#[start(p)]\n#[accept()]\n#[states(q)]",
        "#[allow(unreachable_states)]\n#[start(p)]\n#[accept(<\"empty_stack\">)]\n(<\"empty_stack\">, 'a') -> p;",
    ];
    for text in automata {
        assert_eq!(printed::<Nfa>(text), text);
    }
    let pdas = [
        "#[start(q)]\n#[accept(empty_stack)]\n(q, 'a', empty) -> (q, A <\"$\">) | (q, empty);",
        "#[allow(impossible_pops)]\n#[start(q, Z)]\n#[accept(q)]\n(q, \"ab\", Z X) -> (q, Z);",
        "#[stacks(2)]\n#[start(q, empty, Z)]\n#[accept(q)]\n(q, 'a', empty, Z) -> (q, A, Z Z);",
    ];
    for text in pdas {
        assert_eq!(printed::<Pda>(text), text);
    }
}

#[test]
fn machines_compare_by_name() {
    let nfa = |text: &str| text.parse::<Nfa>().unwrap();
    let machine = nfa("#[start(0)] #[accept(1, 2)] (0, 'a') -> 1; (0, 'b' | 'c') -> 2;");
    assert_eq!(
        machine,
        nfa("#[accept(2, 1)] #[start(0)] (0, 'b'..='c') -> 2; (0, \"a\") -> 1 | 1;")
    );
    assert_ne!(machine, nfa("#[start(0)] #[accept(1, 2)] (0, 'a') -> 2; (0, 'b' | 'c') -> 1;"));
}

#[test]
fn machines_say_what_is_missing() {
    assert_refused::<Pda>("#[start(q, Z)] (q, 'a', Z) -> (q, Z);", "no acceptance mode");
    assert_refused::<Pda>("#[accept(q)] (q, 'a', Z) -> (q, Z);", "no start state");
    assert_refused::<Pda>("#[start(q, A B)] #[accept(q)]", "one symbol at most");
    assert_refused::<Nfa>("#[start(q)] #[accept(q)] (q, any - any) -> q;", "no character");
    assert_refused::<Nfa>("#[start(q)] #[final(q)]", "did you mean `accept`?");
}

#[test]
fn damaged_definitions_are_refused_or_read_back() {
    let seeds = [
        r#"#[left("+")] #[start(E)] E -> E "+" E as Add | ('a'..='c'){1,2} | <"x y">* - any; T -> empty;"#,
        r#"#[tokens(T<'_>)] #[allow(unused_rules)] S -> T::A(_) ::T::<u8>::B{..} | (S)?;"#,
        r#"#[start(q, Z)] #[accept(f)] (q, 'a', Z) -> (q, A Z) | (f, empty); (f, "bc", A) -> (f, A);"#,
        r#"#[start(q)] #[accept(f)] (q, any - 'a') -> q | f; (f, empty) -> q;"#,
    ];
    let pieces: Vec<char> = "()[]{}<>#!|&-*?;:,.='\"\\/ \nSré0".chars().collect();
    let mut rng = Rng::new(7);
    let mut accepted = 0;
    for round in 0..8_000 {
        let mut text: Vec<char> = seeds[round % seeds.len()].chars().collect();
        for _ in 0..=rng.below(3) {
            let at = rng.below(text.len());
            let end = text.len().min(at + rng.below(4));
            let piece = (rng.below(2) == 0).then(|| pieces[rng.below(pieces.len())]);
            text.splice(at..end, piece);
        }
        let text = String::from_iter(text);
        accepted += text.parse::<Cfg>().map(|_| printed::<Cfg>(&text)).iter().count();
        accepted += text.parse::<Pda>().map(|_| printed::<Pda>(&text)).iter().count();
        accepted += text.parse::<Nfa>().map(|_| printed::<Nfa>(&text)).iter().count();
    }
    assert!(accepted > 400, "only {accepted} texts were still definitions");
}

#[test]
fn a_grammar_from_a_file_reads_back() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("reads-back.abnf");
    std::fs::write(&path, "a = (b \":\" b) / *(b) \"\" / [(\"x\")]\nb = %x30-39 / <some prose>")
        .unwrap();
    let grammar = Cfg::load(&path).unwrap();
    assert_eq!(printed::<Cfg>(&grammar.to_string()), grammar.to_string());
    assert_eq!(cfg(&grammar.to_string()), grammar);
}
