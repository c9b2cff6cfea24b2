//! Grammars over tokens, words and bytes, compiled at run time.

mod support;

use kasami::theory::{Cfg, Recognizer};
use kasami::{Engine, Limits};
use support::Rng;

const LANGUAGE: &str = r#"
    #[skip(Space, Comment)] #[left("<", "<=")] #[left("/", "*")]
    Program -> Statement*;
    Statement -> "let" Name "=" Expr ";" | "if" Expr Block;
    Block -> "{" Program "}";
    Expr -> Expr ("<" | "<=" | "/" | "*") Expr | Name | Number;
    #[token] Name -> Letter (Letter | '0'..='9')*;
    #[token] Number -> '0'..='9'+ as Whole | '0'..='9'+ "." '0'..='9'+ as Decimal;
    Letter -> 'a'..='z' | 'é';
    Space -> regex("\\s+");
    Comment -> "/*" (any* - (any* "*/" any*)) "*/";
"#;

fn compile(text: &str) -> Recognizer {
    text.parse::<Cfg>().unwrap().compile().unwrap()
}

fn refusal(text: &str) -> String {
    text.parse::<Cfg>().unwrap_err().to_string()
}

#[test]
fn keywords_comments_and_the_longest_match_work_as_usual() {
    let language = compile(LANGUAGE);
    assert!(language.accepts("let letter = 1.5/*c*/<= é1; if x{ /**/ }\n"));
    for (input, message) in [
        (
            "let let = 1;",
            r#"line 1, column 5: expected Name, found "let", which is a reserved word"#,
        ),
        ("let x\n  = 1 2;", r#"line 2, column 7: expected ";", "*", "/", "<" or "<=", found "2""#),
        ("let x = $", r#"line 1, column 9: expected Name or Number, found "$""#),
        (
            "if x { ",
            r#"line 1, column 8: expected "}", "let" or "if", found end of input; unclosed "{", which opened at line 1, column 6"#,
        ),
        (
            "anextremelylongidentifier",
            r#"line 1, column 1: expected "let", "if" or end of input, found "anextremelylongid"…"#,
        ),
    ] {
        assert_eq!(language.check(input).unwrap_err().to_string(), message);
    }
}

#[test]
fn tokens_are_nodes_with_one_leaf() {
    let language = compile(LANGUAGE);
    let input = " if 2.5 { /* nothing */ } ";
    let tree = language.parse(input).unwrap();
    let leaves: Vec<_> =
        tree.root().descendants().filter(|it| it.is_leaf()).map(|it| it.text()).collect();
    assert_eq!((leaves, tree.root().text()), (vec!["if", "2.5", "{", "}"], input.trim()));
    let number = tree.root().descendants().find(|it| it.rule() == Some("Number")).unwrap();
    assert_eq!(
        (number.span(), number.label(), number.alternative()),
        (4..7, Some("Decimal"), Some(1))
    );
    assert_eq!(language.forest(input).unwrap().count(), 1);
    let chart = language.cyk(input).unwrap();
    assert!(chart.accepted() && chart.derives("Expr", 4..7) && !chart.derives("Expr", 4..6));
}

#[test]
fn streams_and_engines_agree_wherever_chunks_split() {
    let cfg: Cfg = LANGUAGE.parse().unwrap();
    let engines = [Engine::Dpda, Engine::General].map(|engine| cfg.compile_as(engine).unwrap());
    let reprinted = [cfg.to_cnf().unwrap(), cfg.layered()].map(|it| compile(&it.to_string()));
    let pieces = [
        "let x=1;",
        "let é = 1",
        ";",
        "if y{",
        "}",
        "/*",
        "*/",
        "/* a long comment, é */",
        " ",
        "\n",
        "1.",
        "5",
        "<",
        "=",
        "let",
    ];
    let mut rng = Rng::new(1);
    for _ in 0..3000 {
        let input: String = (0..rng.below(7)).map(|_| *rng.pick(&pieces)).collect();
        let whole = engines[0].check(&input);
        assert!(reprinted.iter().all(|it| it.accepts(&input) == whole.is_ok()), "{input:?}");
        for engine in &engines {
            let mut scratch = [7; 2048];
            let size = 1 + rng.below(5);
            let mut own = engine.stream();
            let mut lent = engine.stream_in(&mut scratch);
            input
                .as_bytes()
                .chunks(size)
                .for_each(|chunk| assert_eq!(own.feed(chunk), lent.feed(chunk)));
            assert_eq!((own.finish(), lent.finish()), (whole.clone(), whole.clone()), "{input:?}");
            assert_eq!(engine.parse(&input).err(), whole.clone().err());
        }
    }
}

#[test]
fn a_stream_keeps_only_the_pending_token() {
    let language = compile(LANGUAGE);
    let mut scratch = [0; 64];
    let mut stream = language.stream_in(&mut scratch);
    (0..10_000).for_each(|_| stream.feed("let x = 1 /* note */;").unwrap());
    assert!(stream.feed(format!("let {}", "x".repeat(100))).unwrap_err().is_limit());
}

#[test]
fn look_aheads_that_fail_again_and_again_stay_linear() {
    let language = compile(
        r#"#[skip(Comment)] S -> ("/" | "*" | " ")*; Comment -> "/*" (any* - (any* "*/" any*)) "*/";"#,
    );
    let input = "/* ".repeat(50_000);
    assert_eq!(language.check_with(&input, Limits::new().work(20 * input.len() as u64)), Ok(()));
}

#[test]
fn faulty_tokens_are_refused() {
    let tie = refusal(r#"S -> A B; #[token] A -> 'a'..='f'+; #[token] B -> 'e'..='z' 'e'..='z';"#);
    assert!(tie.contains(r#"`B` and `A` both match "ee""#), "{tie}");
    assert!(refusal(r#"S -> A; #[token] A -> "a"*;"#).contains("can match the empty text"));
    assert!(
        refusal(r#"S -> A; #[token] A -> "a" A? "a" | "b" A? "b";"#).contains("`A` embeds itself")
    );
    assert!(refusal(r#"#[skip(W)] S -> "a" W; W -> " ";"#).contains("`W` is skipped"));
    assert!(refusal(r#"#[words] S -> "two words";"#).contains("white space"));
}

#[test]
fn words_split_at_any_white_space() {
    let sentences = compile(
        r#"#[words] S -> "the" Noun ("says" (any - "no"))?; Noun -> "cat" | "cats" | "a";"#,
    );
    assert!(
        sentences.accepts("\tthe\u{A0}cats says whatever\n")
            && !sentences.accepts("thecat")
            && !sentences.accepts("the a says no")
    );
    assert_eq!(
        sentences.check("the catsup").unwrap_err().to_string(),
        r#"line 1, column 5: expected "a", "cat" or "cats", found "catsup""#
    );
}

#[test]
fn a_dropped_keyword_stays_reserved() {
    let cfg: Cfg = r#"#[skip(W)] S -> Name | "if" Never; Never -> Never; #[token] Name -> 'a'..='z'+; W -> " ";"#.parse().unwrap();
    let simple = compile(&cfg.without_useless().to_string());
    assert!(simple.accepts("iffy") && !simple.accepts("if"));
}

#[test]
fn the_right_of_a_difference_or_intersection_reserves_no_word() {
    let text = r#"#[skip(W)] S -> (N - Keyword) "=" N | (N & "get") N | (N & regex("x+")) ";";
        Keyword -> "if" | regex("else|x"); #[token] N -> 'a'..='m'+ | 'a'..='z'* 'n'..='z' 'a'..='z'*; W -> " ";"#;
    let cfg: Cfg = text.parse().unwrap();
    for cfg in [cfg.to_cnf().unwrap(), cfg.without_units().unwrap(), cfg.layered(), cfg] {
        let language = compile(&cfg.to_string());
        for word in ["a=if", "get=get", "get x", "xx=else", "x;", "iffy = a"] {
            assert!(language.accepts(word), "{word} in\n{cfg}");
        }
        for word in ["if=a", "else=a", "x=a", "got x", "y;"] {
            assert!(!language.accepts(word), "{word} in\n{cfg}");
        }
    }
    let language = compile(text);
    let tree = language.parse("get if").unwrap();
    assert_eq!(
        tree.root().subrules().map(|it| it.alternative()).collect::<Vec<_>>(),
        [Some(1), Some(0)]
    );
}

#[test]
fn normal_forms_over_tokens_pass_their_own_tests() {
    let cfg: Cfg = LANGUAGE.parse().unwrap();
    assert!(cfg.to_cnf().unwrap().is_cnf() && cfg.to_gnf().unwrap().is_gnf() && !cfg.is_cnf());
}

#[test]
fn a_token_that_does_not_end_is_unclosed() {
    let error =
        compile(r#"S -> Text; #[token] Text -> "'" 'a'..='z'* "'";"#).check("'abc\n").unwrap_err();
    assert_eq!(
        error.to_string(),
        r#"line 1, column 1: unclosed string, which opened here and needs a closing "'""#
    );
}

#[test]
fn bytes_need_not_be_text() {
    let frames =
        compile(r#"#[bytes] S -> b"\xFF\x00" (0x80..=0xBF | "é")* S? regex("[\\x00-\\x01]");"#);
    let input = b"\xFF\x00\x80\xC3\xA9\x01";
    assert_eq!(
        frames
            .parse_bytes(input)
            .unwrap()
            .root()
            .children()
            .map(|it| it.span())
            .collect::<Vec<_>>(),
        [0..2, 2..3, 3..5, 5..6]
    );
    assert!(!frames.parse(input).unwrap_err().is_limit());
    let error = frames.check(b"\xFF\x00\xC3\x00").unwrap_err();
    assert_eq!(error.to_string(), r#"offset 3: expected b"\xa9", found 0x00"#);
}

#[test]
fn regex_terminals_know_unicode() {
    let names = compile(r#"S -> regex("\\p{Greek}+(?i:k)") regex("\\d");"#);
    assert_eq!(
        (names.engine(), names.accepts("αβ\u{212A}٣"), names.accepts("abk1")),
        (Engine::Dfa, true, false)
    );
    assert_eq!(
        names.parse("αβK1").unwrap().root().children().map(|it| it.text()).collect::<Vec<_>>(),
        ["αβK", "1"]
    );
    assert!(
        refusal(r#"S -> regex("^a");"#).contains("cannot look around")
            && refusal(r#"S -> regex("(a");"#).contains("unclosed group")
    );
}

kasami::grammar! {
    #[bytes] #[nocase] #[skip(Space, Comment)] #[token(Name, Float, Int)] #[require(dpda)]
    struct Latin {
        Lines: Vec<Vec<&'input [u8]>> -> Line*;
        Line: Vec<&'input [u8]> -> "say" parts:(Name | Float | Int | ".." | Text)* ";" => { parts };
        #[verbatim] Text -> "'" (any - ("'" | "$" | ";") | "${" (Name | Text) "}")* "'";
        Name -> ('a'..='z' | 0xC0..=0xFF)+;
        Int -> '0'..='9'+;
        Float -> Int "." !".";
        Space -> (" " | "\n")+;
        Comment -> "(*" (Other | "*"+ (Other - ")") | "("* Comment | "("+ Other)* "*"+ ")";
        Other -> any - ("(" | "*");
    }
}

#[test]
fn every_feature_works_in_a_declared_type() {
    const INPUT: &[u8] = b"SAY caf\xE9 (* a (* \xFF **) b *) 1..2. ' ${ '${x}' } say';";
    const { assert!(Latin::const_accepts(INPUT) && !Latin::const_accepts(b"say (* (* *);")) };
    let parts: [&[u8]; 5] = [b"caf\xE9", b"1", b"..", b"2.", b"' ${ '${x}' } say'"];
    assert_eq!(Latin::value(INPUT), Ok(vec![parts.to_vec()]));
    assert!(Latin::check_in(INPUT, &mut [0; 64]).is_ok() && Latin::cyk(INPUT).unwrap().accepted());
    assert!(!Latin::accepts("say 'a;b';"));
    let error = Latin::check(b"say a;\n\xE9t\xE9").unwrap_err();
    assert_eq!(
        error.to_string(),
        r#"line 2, column 1: expected "say" or end of input, found "\xe9t\xe9""#
    );
    for text in [Latin::DEFINITION, Latin::cnf()] {
        let language = compile(text);
        assert!(language.accepts(INPUT) && !language.accepts("say 'a;b';"), "{text}");
    }
    let deep = |open: &str, inside: &str, close: &str| {
        format!("say {}{inside}{};", open.repeat(100_000), close.repeat(100_000))
    };
    assert!(Latin::accepts(deep("(*", " ", "*)")) && Latin::accepts(deep("'${", "x", "}'")));
}

#[test]
fn literals_ignore_case_without_a_lexer_too() {
    let cfg: Cfg = r#"#[nocase] S -> "get" ('a'..='c' - "b");"#.parse().unwrap();
    for cfg in [cfg.to_cnf().unwrap(), cfg] {
        let language = compile(&cfg.to_string());
        assert_eq!(
            ["GeTa", "getA", "getb"].map(|word| language.accepts(word)),
            [true, false, false]
        );
    }
}

#[test]
fn a_message_about_tokens_counts_them() {
    enum Token {
        One,
        Two,
    }
    kasami::grammar! { #[tokens(Token)] struct Ones { S -> Token::One*; } }
    let error = Ones::check(&[Token::One, Token::Two]).unwrap_err();
    assert!(error.to_string().starts_with("token 2: expected"), "{error}");
}

#[test]
fn a_skip_replaces_all_that_a_file_skipped() {
    let file =
        Cfg::load(support::saved("g.bnf", "pair ::= ITEM ITEM\n@terminals\nITEM ::= [a-z]+\n"))
            .unwrap();
    assert!(file.compile().unwrap().accepts("a # one\nb"));
    let language = file.with_rules(r#"#[skip(Gap)] Gap -> " " | "_";"#).unwrap().compile().unwrap();
    assert_eq!(["a _b", "a\nb"].map(|word| language.accepts(word)), [true, false]);
}

#[test]
fn embedded_code_ends_at_its_own_closer() {
    let template = compile(
        r#"#[skip(Space)]
        #[verbatim] Page -> "<" (any - ("{" | ">" | "~") | Escape | "{{" Code "}}" | "{%" Code "%}")* ">";
        Code -> Name - "if" | "{" Code "}" | Code "%" Name;
        #[token] Name -> 'a'..='z'+; #[token] Escape -> "~" any; Space -> " ";"#,
    );
    assert!(template.accepts("< if ~> {{ {{a}}}} }} {% a % b %}é>"));
    assert!(!template.accepts("<{{ a %}>") && !template.accepts("<{{ if }}>"));
    let message = template.check("<a").unwrap_err().to_string();
    assert!(message.contains("a character") && !message.contains("any -"), "{message}");
}
