//! Every item of a declared type, for each kind of input, and in unfriendly surroundings.
#![deny(warnings)]

use std::io::Write;

use kasami::theory::{Cfg, Nfa, Pda};
use kasami::{Engine, Language, Limits, Parse};

kasami::grammar! {
    #[derive(Debug, Default, PartialEq)]
    #[valid("1+2*3")]
    #[invalid("1+", "", b"\xFF")]
    #[require(dpda, lr1, unambiguous)]
    struct Arith {
        /// A doc comment on a rule.
        Sum     -> Sum "+" Product as Add | Product;
        Product -> Product "*" Atom as Multiply | Atom;
        Atom    ->
            /// A doc comment on an alternative.
            ('0'..='9')+ as Number
            /// And before one.
            | "(" Sum ")";
    }

    #[require(dfa, ll1)]
    struct Digits { Digits -> ('0'..='9'){2,3}; }

    struct Palindromes { S -> "a" S "a" | "b" S "b" | empty; }
}

kasami::pda! {
    #[start(q0, Z)]
    #[accept(done)]
    #[require(deterministic, dpda)]
    struct AnBn {
        (q0, 'a', Z)   -> (q0, A Z);
        (q0, 'a', A)   -> (q0, A A);
        (q0, 'b', A)   -> (q1, empty);
        (q1, 'b', A)   -> (q1, empty);
        (q1, empty, Z) -> (done, Z);
    }

    #[stacks(2)]
    #[start(q)]
    #[accept(done)]
    struct Endless { (q, empty, empty, empty) -> (q, A, B); (q, 'a', A, A) -> (done, A, A); (done, 'b', A, B) -> (done, A, A); }
}

kasami::automaton! {
    #[start(0)] #[accept(2)]
    #[require(dfa)]
    struct EndsInAb { (0, any) -> 0; (0, 'a') -> 1; (1, 'b') -> 2; }
}

#[test]
fn each_type_gets_the_cheapest_engine() {
    let engines = [Digits::ENGINE, EndsInAb::ENGINE, Arith::ENGINE, AnBn::ENGINE];
    assert_eq!(engines, [Engine::Dfa, Engine::Dfa, Engine::Dpda, Engine::Dpda]);
    assert_eq!([Palindromes::ENGINE, Endless::ENGINE], [Engine::General, Engine::TwoStacks]);
}

#[test]
fn checks_take_text_or_its_bytes() {
    assert!(
        Arith::accepts("(1+2)*3") && Arith::accepts(b"12") && Arith::accepts(String::from("1"))
    );
    let error = Arith::check("1+*").unwrap_err();
    assert_eq!(error.to_string(), r#"line 1, column 3: expected "(" or '0'..='9', found "*""#);
    assert!(Palindromes::check_with("abba", Limits::new().work(1)).unwrap_err().is_limit());
    assert!(Endless::check_with("a", Limits::new().work(10_000)).unwrap_err().is_limit());
    assert_eq!(Palindromes::check_in("abba", &mut [0; 4096]), Ok(()));
    assert!(Palindromes::check_in("abba", &mut []).unwrap_err().is_limit());
}

#[test]
fn linear_engines_run_in_constants() {
    const VERDICTS: [bool; 4] = [
        Digits::const_accepts("12"),
        Arith::const_accepts("((1)"),
        AnBn::const_accepts("aabb"),
        EndsInAb::const_accepts("éba"),
    ];
    assert_eq!(VERDICTS, [true, false, true, false]);
}

#[test]
fn streams_take_chunks() {
    let mut stream = Arith::stream();
    write!(stream, "({}", 1).unwrap();
    assert!(stream.expected().contains(')') && stream.clone().finish().is_err());
    assert_eq!(stream.feed(")").and_then(|()| stream.finish()), Ok(()));
    assert!(AnBn::stream_with(Limits::new().work(1)).feed("aabb").unwrap_err().is_limit());
    assert_eq!(AnBn::stream_in(&mut [0; 64]).feed("abb").unwrap_err().offset(), 2);
}

#[test]
fn trees_charts_and_forests_use_the_enums() {
    let tree = Arith::parse("1+2*3").unwrap();
    let nodes = tree.root().subrules().map(|it| (it.rule().unwrap(), it.label(), it.text()));
    let expected =
        [(ArithRule::Sum, None, "1"), (ArithRule::Product, Some(ArithLabel::Multiply), "2*3")];
    assert_eq!(Vec::from_iter(nodes), expected);
    assert_eq!(Arith::parse(b"1+\xFF").unwrap_err().offset(), 2);
    let chart = Arith::cyk("1+2*3").unwrap();
    assert!(chart.derives(ArithRule::Product, 2..5) && !chart.derives(ArithRule::Product, 0..3));
    assert_eq!(Palindromes::parse("abba").unwrap().root().rule(), Some(PalindromesRule::S));
    assert_eq!(Palindromes::forest("abba").unwrap().count().to_string(), "1");
    assert!(Palindromes::cyk("abba").unwrap().accepted());

    let limits = Limits::new().work(1);
    assert!(Arith::parse_with("1+2", limits).unwrap_err().is_limit());
    assert!(Arith::forest_with("1+2", limits).unwrap_err().is_limit());
    assert!(Arith::cyk_with("1+2", limits).unwrap_err().is_limit());
}

#[test]
fn machines_trace_their_runs() {
    let trace = AnBn::trace("ab").unwrap().to_string();
    assert_eq!(trace, "(q0, ab, Z)\n(q0, b, A Z)\n(q1, ε, Z)\n(done, ε, Z)\n");
    assert!(EndsInAb::trace("aab").unwrap().accepted());
    assert!(Endless::trace_with("a", Limits::new().work(10_000)).unwrap_err().is_limit());
}

#[test]
fn the_library_reads_what_a_type_prints() {
    let grammar: Cfg = Arith::DEFINITION.parse().unwrap();
    let cnf: Cfg = Arith::cnf().parse().unwrap();
    assert!(cnf.is_cnf() && cnf.find_difference(&grammar, 4).unwrap().is_none());
    assert!(AnBn::DEFINITION.parse::<Pda>().unwrap().is_deterministic());
    assert!(EndsInAb::DEFINITION.parse::<Nfa>().unwrap().compile().unwrap().accepts("bab"));
}

#[test]
fn traits_serve_generic_code() {
    fn verdicts<L: Language>(word: &str) -> (Engine, bool, bool, bool) {
        (
            L::ENGINE,
            L::accepts(word),
            L::check(word).is_ok(),
            L::check_in(word, &mut [0; 64]).is_ok(),
        )
    }
    fn sizes<G: Parse>(word: &str) -> (usize, bool) {
        (G::parse(word).unwrap().root().children().count(), G::forest(word).unwrap().is_ambiguous())
    }
    assert_eq!(verdicts::<Digits>("12"), (Engine::Dfa, true, true, true));
    assert_eq!(verdicts::<AnBn>("aab"), (Engine::Dpda, false, false, false));
    assert_eq!(sizes::<Arith>("1+2"), (3, false));
}

#[test]
fn precedence_prints_as_layers() {
    kasami::grammar! {
        #[left("+")]
        #[right("^")]
        struct Calc { E -> E "+" E | E "^" E | "n"; }
    }
    assert_eq!(Calc::parse("n^n+n").unwrap().root().alternative(), Some(0));
    let layered = Calc::layered().parse::<Cfg>().unwrap();
    assert!(!Calc::layered().contains("#[") && layered.find_ambiguity(7).unwrap().is_none());
}

#[test]
fn words_bytes_and_lexers_have_every_method() {
    kasami::grammar! {
        #[words]
        struct Words { S -> "the" ("dog" | "dogs"); }

        #[bytes]
        #[valid(b"\x89P\xFF")]
        struct Bytes { S -> 0x89 "P" Rest; Rest -> (0x80..=0xFF)*; }

        #[skip(Space)]
        struct Lexed { S -> "let" Name; #[token] Name -> regex("[a-z]+"); Space -> " "; }
    }
    assert!(Words::const_accepts(" the\tdogs ") && !Words::cyk("thedog").unwrap().accepted());
    assert_eq!(Words::check("the cat").unwrap_err().offset(), 4);
    assert!(Bytes::const_accepts(b"\x89P") && !Bytes::accepts("\u{89}P"));
    let tree = Bytes::parse(b"\x89P\xFE\xFF").unwrap();
    assert_eq!(tree.root().subrules().next().unwrap().text(), b"\xFE\xFF");
    let forest = Lexed::forest("let  letter").unwrap();
    assert_eq!(forest.trees().next().unwrap().root().subrules().next().unwrap().text(), "letter");
    assert!(!Lexed::accepts("let let"));
}

mod lexer {
    #[derive(Debug, PartialEq)]
    pub(crate) enum Token<'a, N> {
        Name(&'a str),
        Number { value: N },
        Comma,
        Unused,
    }

    kasami::grammar! {
        #[tokens(Token<'_, u8>)]
        #[valid("Name Comma Number")]
        #[invalid("Name Unused")]
        pub struct List {
            List -> Item (crate::lexer::Token::Comma Item)* Token::Comma?;
            Item -> Token::Name(_) | Token::Number { .. };
        }
    }
}

#[test]
fn tokens_are_the_users_own() {
    use lexer::{List, ListRule, Token};
    let name = String::from("borrowed");
    let tokens = vec![Token::Name(&name), Token::Comma, Token::Number { value: 1 }, Token::Comma];
    assert!(
        List::accepts(&tokens) && <List as Language<_>>::accepts(&tokens) && !List::accepts(&[])
    );
    assert_eq!(List::check(&[Token::Name(""), Token::Unused]).unwrap_err().offset(), 1);
    assert!(List::cyk(&tokens).unwrap().derives(ListRule::Item, 2..3));
    let tree = List::parse(&tokens).unwrap();
    assert_eq!(tree.root().subrules().last().unwrap().text(), [Token::Number { value: 1 }]);
    assert!(!List::forest(&tokens).unwrap().is_ambiguous());
    let mut scratch = [0; 64];
    let mut stream = List::stream_in(&mut scratch);
    assert!(tokens.chunks(3).all(|chunk| stream.feed(chunk).is_ok()) && stream.finish().is_ok());
}

#[test]
fn variants_are_distinct_identifiers() {
    kasami::grammar! {
        struct Inline {
            S -> <"E'"> <"a-b"> AB <"a b"> type Self <"$"> <"1st"> lower as <"the start">;
            <"E'"> -> "e"; <"a-b"> -> "a"; AB -> "b"; <"a b"> -> "c"; type -> "t" as fn;
            Self -> "s"; <"$"> -> "$"; <"1st"> -> "1"; lower -> "l";
        }

        #[file("tests/cases/declared/names.abnf")]
        struct FromFile { host -> "localhost"; }
    }
    use InlineRule::{AB, AB2, AB3, EPrime, Rule, Rule1st, Self2, lower, r#type};
    let tree = Inline::parse("eabcts$1l").unwrap();
    let rules = Vec::from_iter(tree.root().subrules().flat_map(|it| it.rule()));
    assert_eq!(rules, [EPrime, AB2, AB, AB3, r#type, Self2, Rule, Rule1st, lower]);
    let labels = Vec::from_iter(tree.root().descendants().flat_map(|it| it.label()));
    assert_eq!(labels, [InlineLabel::TheStart, InlineLabel::r#fn]);

    let second = |word| FromFile::parse(word).unwrap().root().subrules().next().unwrap().rule();
    let rules = [FromFileRule::DateTime, FromFileRule::Self2, FromFileRule::Host];
    assert_eq!(["2026t", "ME", "localhost"].map(second), rules.map(Some));
    assert_ne!(FromFileRule::UriReference, FromFileRule::DateTime2);
}

#[test]
fn attributes_and_moves_amend_a_machine_from_a_file() {
    kasami::pda! {
        #[file("tests/cases/declared/machine.kasami")]
        struct AsSaved;

        #[file("tests/cases/declared/machine.kasami")]
        #[accept(empty_stack)]
        struct Amended { (done, 'd', Z) -> (done, empty); }
    }
    assert_eq!(["a", "b", "ad"].map(AsSaved::accepts), [true, false, false]);
    assert_eq!(["a", "b", "ad"].map(Amended::accepts), [false, true, true]);
}

#[test]
fn other_attributes_pass_through() {
    kasami::grammar! {
        #[cfg(not(test))]
        #[file("absent.abnf")]
        struct Twin { S -> Undefined; }

        #[cfg(test)]
        #[rustfmt::skip]
        #[cfg_attr(test, derive(Clone, Copy))]
        #[allow(non_camel_case_types, unused_rules, clippy::all, reason = "all kinds at once")]
        struct Twin { S -> "a"; T -> "b"; }

        #[deprecated]
        struct Old { S -> "a"; }
    }
    assert!(Twin::accepts("a") && [Twin; 2].len() == 2);
    assert_eq!(format!("{:?}", Arith), "Arith");
}

#[test]
fn allowed_faults_derive_nothing() {
    kasami::grammar! {
        struct Pasted {
            #[allow(unused_rules, undefined_rules)]
            #[start(T)]
            S -> Undefined;
            T -> S | "t";
        }

        #[allow(empty_language)]
        struct Endless { S -> "a" S; }

        #[allow(undefined_rules, empty_language)]
        #[start(S)]
        struct NoRules {}
    }
    kasami::automaton! {
        #[allow(undefined_states, empty_language)]
        #[start(q)]
        #[accept()]
        struct NoMoves {}
    }
    assert!(Pasted::accepts("t") && !Pasted::accepts("") && !NoMoves::accepts(""));
    assert!(!Endless::cyk("a").unwrap().accepted() && NoRules::parse("").is_err());
}

#[test]
fn another_macro_can_supply_the_parts() {
    macro_rules! wrapped {
        ($(#[$meta:meta])* $vis:vis $name:ident, $open:literal, $close:expr, $rule:ident) => {
            kasami::grammar! { $(#[$meta])* $vis struct $name { $rule -> $open $rule $close | empty; } }
        };
    }
    wrapped!(#[valid("<<>>")] pub(crate) Angles, '<', ">", Pair);
    assert_eq!(Angles::parse("<>").unwrap().root().rule(), Some(AnglesRule::Pair));
}

#[allow(dead_code, non_camel_case_types, unused_macros)]
mod shadowed {
    struct Result;
    struct Option;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    struct Vec;
    struct bool;
    struct str;
    struct u8;
    struct u32;
    struct usize;
    trait AsRef {}
    trait Sized {}
    trait Fn {}
    trait Clone {}
    mod core {}
    mod kasami {}
    mod kasami_runtime {}
    macro_rules! include_bytes {
        () => {};
    }

    ::kasami::grammar! { pub struct First { S -> "a" S "b" | empty; } }
    ::kasami::grammar! { #[file("tests/cases/declared/names.abnf")] pub struct Second { host -> "aabb"; } }
    ::kasami::pda! {
        #[start(q)] #[accept(empty_stack)]
        pub struct Machine { (q, 'a', empty) -> (q, A); (q, 'b', A) -> (p, empty); (p, 'b', A) -> (p, empty); }
    }
}

mod bare {
    #![no_implicit_prelude]

    ::kasami::grammar! { pub struct First { S -> "a" S "b" as Pair | empty; } }
    ::kasami::grammar! {
        #[tokens(::core::option::Option<u8>)]
        pub struct Options { S -> ::core::option::Option::<u8>::Some(_)+; }
    }
    ::kasami::automaton! { #[start(q)] #[accept(p)] pub struct Machine { (q, "aabb") -> p; } }
}

#[test]
fn a_token_type_may_have_lifetimes_anywhere() {
    kasami::grammar! {
        #[tokens(Option<(u8, &'_ str)>)]
        struct Named { S -> Option::Some(_)+ Option::None; }

        #[tokens(Result<&str, [&'static u8; 1]>)]
        struct Elided { S -> Result::Ok(_) Result::Err(_)?; }
    }
    let text = String::from("a");
    let tokens = [Some((1, &text[..])), None];
    assert!(Named::accepts(&tokens) && !Named::accepts(&tokens[..1]));
    assert_eq!(Named::parse(&tokens).unwrap().root().children().count(), 2);
    let mut stream = Elided::stream();
    stream.feed([Ok(&text[..])]).unwrap();
    assert!(stream.finish().is_ok());
}

#[test]
fn generated_code_borrows_no_name_from_its_surroundings() {
    let all: [fn(&'static str) -> bool; 5] = [
        shadowed::First::accepts,
        shadowed::Second::accepts,
        shadowed::Machine::accepts,
        bare::First::accepts,
        bare::Machine::accepts,
    ];
    assert!(all.iter().all(|accepts| accepts("aabb") && !accepts("aab")));
    assert!(bare::Options::accepts(&[Some(1)]) && !bare::Options::accepts(&[None]));
}
