//! `Cfg::from_textbook`: what people type, and where they are asked what they meant.

use kasami::theory::Cfg;

#[track_caller]
fn reads(typed: &str, meant: &str) {
    assert_eq!(Cfg::from_textbook(typed).unwrap(), meant.parse().unwrap(), "{typed}");
}

#[track_caller]
fn doubts(typed: &str, (line, column): (usize, usize), cause: &str) {
    let error = Cfg::from_textbook(typed).unwrap_err();
    assert_eq!((error.line(), error.column()), (Some(line), Some(column)), "{error}");
    assert!(error.to_string().contains(cause), "{error}");
}

#[test]
fn arrows_spaces_and_the_empty_word() {
    for arrow in ["->", "→", "::=", "-->", "⟶", "=>"] {
        for empty in ["ε", "ϵ", "λ", "Λ", "epsilon", "^", "\"\"", "\\epsilon"] {
            for space in ["", " ", "\u{A0}", "\t"] {
                let typed = ["S", arrow, "a", "S", "b", "|", empty].join(space);
                reads(&typed, r#"S -> "a" S "b" | empty;"#);
            }
        }
    }
}

#[test]
fn rules_are_laid_out_in_many_ways() {
    for typed in [
        "S -> aA | b\nA -> c",
        "\u{FEFF}S -> aA\r\nA -> c\r\n\r\nS -> b\r\n",
        "S -> aA\n   | b\nA -> c",
        "S -> aA |\n     b\nA ->\n c",
        "S -> aA\n  -> b\nA -> c",
        "S -> aA | b, A -> c",
        "S -> aA; S -> b; A -> c;",
        "S -> aA | b,\nA -> c.",
        "S -> a A | b ;\nA -> c ;",
        "P = {S -> aA | b, A -> c}",
        "1. S -> aA\n2) S -> b\n(3) A -> c",
        "# note\nS -> aA | b  // note\nA -> c",
    ] {
        reads(typed, r#"S -> "a" A | "b"; A -> "c";"#);
    }
}

#[test]
fn names() {
    reads(
        "E → T E'\nE′ → + T E’ | ε\nT → id",
        r#"E -> T <"E'">; <"E'"> -> "+" T <"E'"> | empty; T -> "id";"#,
    );
    reads("E→TE'\nE'→+TE'|ε", r#"E -> T <"E'">; <"E'"> -> "+" T <"E'"> | empty;"#);
    reads("S -> aA1b | AA2\nA -> a\nA1 -> b", r#"S -> "a" A1 "b" | A A2; A -> "a"; A1 -> "b";"#);
    reads("S -> 0 A1 | A 1\nA -> 0\nA1 -> 1", r#"S -> "0" A1 | A "1"; A -> "0"; A1 -> "1";"#);
    reads("S -> 0S₁1\nS₁ -> S_a0", r#"S -> "0" <"S₁"> "1"; <"S₁"> -> S_a "0";"#);
    reads("S -> S0 | S1 | aB", r#"S -> S "0" | S "1" | "a" B;"#);
    reads(
        "Expr -> Expr+Term | Term\nTerm -> num",
        r#"Expr -> Expr "+" Term | Term; Term -> "num";"#,
    );
    reads(
        "S -> NP V\nNP -> N | NP P\nN -> n\nP -> p",
        r#"S -> NP V; NP -> N | NP P; N -> "n"; P -> "p";"#,
    );
    reads(
        "stmt-list -> stmt-list e | else\ne -> e-e",
        r#"<"stmt-list"> -> <"stmt-list"> e | "else"; e -> e "-" e;"#,
    );
    reads(
        "<Noun phrase> ::= A <Noun> | ⟨Noun⟩\n<Noun> ::= Rex",
        r#"<"Noun phrase"> -> "A" Noun | Noun; Noun -> "Rex";"#,
    );
}

#[test]
fn terminals() {
    reads("E -> E+E | id", r#"E -> E "+" E | "id";"#);
    reads("S -> a S b | ab", r#"S -> "a" S "b" | "a" "b";"#);
    reads("S -> a S b | ab", r#"S -> "a" S "b" | "a" "b";"#);
    reads(
        "S -> if E then S | id := E ;\nE -> E || E | (E)",
        r#"S -> "if" E "then" S | "id" ":=" E ";"; E -> E "||" E | "(" E ")";"#,
    );
    reads("L -> L,a | a^a | ()", r#"L -> L "," "a" | "a" "^" "a" | "(" ")";"#);
    reads("E -> E<E | E>E | E => E | #", r##"E -> E "<" E | E ">" E | E "=>" E | "#";"##);
    reads("S -> 'A' \"|\" ' ' “ε” S", r#"S -> "A" "|" " " "ε" S;"#);
    reads("S -> a ; | b ;\nP -> , | ;", r#"S -> "a" ";" | "b" ";"; P -> "," | ";";"#);
    reads(
        "D -> x | 0 | 1 | ... | 3 | A | … | C",
        r#"D -> "x" | "0" | "1" | "2" | "3" | "A" | "B" | "C";"#,
    );
}

#[test]
fn what_is_not_context_free() {
    doubts("S -> aA\naA -> b", (2, 1), "not context-free");
    doubts("S -> AB\nA -> a\nB -> b\nAB -> BA", (4, 1), "not context-free");
    doubts("S -> a A\na A -> b", (2, 1), "not context-free");
    doubts("S -> a\na -> b", (2, 1), "terminal");
}

#[test]
fn readings_in_doubt() {
    doubts("S → 0A1\nA → 0\nA1 → 1", (1, 6), "`A` and then `1`");
    doubts("S -> N sees John\nN -> dog", (1, 13), "no rule defines `John`");
    doubts("E -> E + NUM", (1, 10), "no rule defines `NUM`");
    doubts("E -> E + Term\nT -> x", (1, 10), "no rule defines `Term`");
    doubts("S -> <S> | a", (1, 6), "between two terminals");
    doubts("<S> -> aSb | c", (1, 9), "`<S>`");
    doubts("S -> aSb / ε", (1, 12), "whole alternative");
    doubts("S -> aS | ∈", (1, 11), "empty word");
    doubts("S -> aS |", (1, 9), "write `ε`");
    doubts("S -> aA  A -> b", (1, 12), "second arrow");
    doubts("S -> x=E;\nE -> x", (1, 9), "may end the rule");
    doubts("S -> a\nS = b", (2, 1), "no arrow");
    doubts("S -> a | ...", (1, 10), "leave out");
    doubts("S -> 'ab", (1, 6), "no closing");
    assert!(Cfg::from_textbook(" \n").is_err());
}

#[test]
fn spaces_are_no_part_of_the_language_until_it_is_over_words() {
    let grammar = Cfg::from_textbook("S -> the N sleeps\nN -> cat | dog").unwrap();
    let letters = grammar.compile().unwrap();
    let words = grammar.over_words().unwrap().compile().unwrap();
    assert!(letters.accepts("thecatsleeps") && !letters.accepts("the cat sleeps"));
    assert!(words.accepts("the cat sleeps") && !words.accepts("thecatsleeps"));
}
