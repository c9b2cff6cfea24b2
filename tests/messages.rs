//! What errors say, to someone who has not seen the grammar.
//!
//! After a change, run `SNAPSHOTS=overwrite cargo test --test messages` and read the diff.

#[path = "../examples/json/grammar.rs"]
mod json;
#[allow(dead_code)]
#[path = "../examples/lua"]
mod lua {
    pub mod ast;
    pub mod diagnostics;
    pub mod grammar;
}
#[allow(dead_code)]
#[path = "../examples/sql"]
mod sql {
    pub mod ast;
    pub mod grammar;
}
mod support;

use std::fmt::Write;

use kasami::theory::{Cfg, Recognizer};
use kasami::{Engine, Error, ErrorKind};

fn snapshot(name: &str, inputs: &[&str], errors: impl Fn(&str) -> Vec<Error>) {
    let mut text = String::new();
    for input in inputs {
        input.lines().for_each(|line| writeln!(text, "> {line}").unwrap());
        let errors = errors(input);
        assert!(!errors.is_empty(), "{input}");
        for error in errors {
            writeln!(text, "{:?}: {error}", error.kind()).unwrap();
            error
                .repair()
                .into_iter()
                .for_each(|repair| writeln!(text, "  repair: {repair}").unwrap());
        }
        text.push('\n');
    }
    support::snapshot(&format!("messages/{name}.txt"), text.trim_end());
}

#[test]
fn slips_in_sql() {
    let inputs = [
        "SELCT a FROM t",
        "SELECT a FORM t",
        "SELECT a, FROM t",
        "SELECT a b c FROM t",
        "SELECT a FROM",
        "SELECT a FROM order",
        "SELECT a FROM t WHERE",
        "SELECT a FROM t WEHRE a = 1",
        "SELECT a FROM t WHERE a == 1",
        "SELECT a FROM t WHERE a != 1",
        "SELECT a FROM t WHERE a < b < c",
        "SELECT a FROM t WHERE name = 'Oslo",
        "SELECT a FROM t WHERE name = \"Oslo\"",
        "SELECT a FROM t WHERE a IN 1, 2",
        "SELECT max(a FROM t",
        "SELECT max(a)) FROM t",
        "SELECT CASE WHEN a 1 END FROM t",
        "SELECT CASE WHEN a THEN 1 FROM t",
        "SELECT a FROM t GROUP a",
        "SELECT a FROM t ORDER BY a DSC",
        "SELECT a FROM t JOIN u WHERE a",
        "SELECT a FROM t LIMIT ten",
    ];
    snapshot("sql", &inputs, |input| sql::grammar::Sql::parse_recovering(input).1);
}

#[test]
fn slips_in_lua() {
    let inputs = [
        "if x = 1 then f() end",
        "if x > 1\n  f()\nend",
        "if x != 1 then f() end",
        "if x then f() else if y then g() end",
        "if x then f() esle g() end",
        "while x\n  f()\nend",
        "for i = 1 do f() end",
        "for k, v pairs(t) do f() end",
        "fucntion f() return 1 end",
        "function f(a, b\n  return a\nend",
        "function f()\n  retrun 1\nend",
        "local function f()\n  return 1\n",
        "local end = 1",
        "locl x = 1",
        "x += 1",
        "x = 1 +\nlocal y",
        "t = {1, 2 3}",
        "t = {a = 1, b = {2}\nf(t)",
        "print(t[1)",
        "print('hello)\nf()",
        "print('C:\\dir')",
        "f() --[[ a note\ng()",
        "s = [[text",
        "x = 3y",
        "f() end",
    ];
    snapshot("lua", &inputs, |input| lua::grammar::Lua::parse_recovering(input).1);
}

#[test]
fn the_lua_example_shows_errors_as_rustc_does() {
    let code = "local function area(w, h\n  retrun w * h\nend\n\nif area(2, 3) = 6 then\n  print('größe', §)\n".as_bytes();
    let (_, errors) = lua::grammar::Lua::parse_recovering(code);
    let text =
        lua::diagnostics::render(&annotate_snippets::Renderer::plain(), "area.lua", code, &errors);
    support::snapshot("messages/rendered.txt", text.trim_end());
}

const JSON_SLIPS: [&str; 22] = [
    "",
    "[1, 2,]",
    "[1 2]",
    "[1, 2",
    "[1, 2}",
    "[1]]",
    r#"{"a": 1,}"#,
    r#"{"a" 1}"#,
    r#"{"a": }"#,
    "{\"a\": 1\n \"b\": 2}",
    r#"{"a": [1, {"b": "]"}}"#,
    "{a: 1}",
    "{'a': 1}",
    r#"{"a": True}"#,
    r#"{"a": nul}"#,
    r#"{"a": flase}"#,
    r#"["a\"b, 1]"#,
    "{\"a\": \"b,\n \"c\": 1}",
    r#"["C:\dir"]"#,
    "[01]",
    "[1.]",
    "[1, // one\n 2]",
];

#[test]
fn slips_in_json() {
    snapshot("json", &JSON_SLIPS, |input| Vec::from_iter(json::Json::check(input).err()));
}

fn compiled(text: &str) -> Recognizer {
    text.parse::<Cfg>().unwrap().compile().unwrap()
}

fn message(grammar: &Recognizer, input: &str) -> String {
    grammar.check(input).unwrap_err().message().to_string()
}

const LABELLED: &str = r#"
    S -> "use" " " Table | "sort" " " Column ("," Column)* | "let" " " Sum ";";
    #[expected("a table")] Table -> Name;
    #[expected("a column")] Column -> Name;
    #[expected("a sum")] Sum -> Sum "+" Term | Term;
    #[expected("a term")] Term -> Name | "(" Sum ")" | "é";
    Name -> 'A'..='Z'+;
"#;

#[test]
fn a_label_stands_at_the_start_of_its_own_rule_in_every_engine_and_stream() {
    let with_lexer = format!("#[token(Name)] {LABELLED}");
    for text in [LABELLED, &with_lexer] {
        let cfg: Cfg = text.parse().unwrap();
        assert_eq!(cfg.to_string().parse::<Cfg>().unwrap().to_string(), cfg.to_string());
        for engine in [Engine::Dpda, Engine::General] {
            let grammar = cfg.compile_as(engine).unwrap();
            for (input, expected) in [
                ("use ?", "a table"),
                ("sort A,?", "a column"),
                ("let ?", "a sum"),
                ("let é+?", "a term"),
                ("let é?", r#"";" or "+""#),
            ] {
                assert_eq!(message(&grammar, input), format!(r#"expected {expected}, found "?""#));
                let streamed = grammar.stream().feed(format!("{input} ")).unwrap_err();
                assert_eq!(streamed.to_string(), grammar.check(input).unwrap_err().to_string());
            }
            let exact = grammar.check("let ?").unwrap_err().expected().to_string();
            assert!(exact.contains(r#""(""#) && !exact.contains("a sum"), "{exact}");
            assert_eq!(grammar.parse("let (A+é);").unwrap().root().text(), "let (A+é);");
        }
    }
}

#[test]
fn a_grammar_without_a_lexer_gets_the_same_care() {
    let grammar = compiled(
        r#"S -> (nocase("let") _ " " Name _ "=" _ Sum _ ";" _)*;
        Sum -> Term (_ ("+" | "-" | "*" | "/" | "%" | "^") _ Term)*;
        Term -> Name | "(" _ Sum _ ")" | "'" (any - ("'" | "\n"))* "'";
        Name -> 'a'..='z'+ - Keyword;
        Keyword -> "let" | "in";
        _ -> (" " | "/*" (any* - any* "*/" any*) "*/")*;"#
            .replace('_', "Gap")
            .as_str(),
    );
    let inputs = [
        "lte a = b;",
        "let in = b;",
        "let a = (b c);",
        "let a = (b + '(' /* ) */;",
        "let a = 'b;\n",
        "let a = b; /* c",
    ];
    snapshot("characters", &inputs, |input| Vec::from_iter(grammar.check(input).err()));
}

#[test]
fn tokens_are_named_in_plain_words_however_they_were_written() {
    let grammar = compiled(
        r#"#[skip(Space, Comment)]
        S -> nocase("begin") (Value | Name - "x" | "@" (any & ("+" | Name)))* nocase("end");
        Value -> regex("[0-9]+") | Raw | Text | <"odd-name">;
        #[token] Name -> 'a'..='z'+;
        #[token] Raw -> regex("r?`[^`]*`");
        #[token] <"odd-name"> -> "$" 'a'..='z';
        #[verbatim] Text -> '"' ((any - ('"' | "$"))+ | "${" Value "}")* '"';
        Comment -> "(*" (Comment | any - ("(" | "*"))* "*)";
        Space -> " ";"#,
    );
    let inputs = [
        "start",
        "begin ?",
        "begin @",
        "begin r`a",
        "begin \"a${1} b",
        "begin \"a${1",
        "begin (* a (* b *) end",
        "begin 1",
    ];
    snapshot("tokens", &inputs, |input| Vec::from_iter(grammar.check(input).err()));
}

#[test]
fn spans_hold_what_was_found_and_what_is_blamed() {
    let parts = |input: &'static str| {
        let error = sql::grammar::Sql::check(input).unwrap_err();
        (error.kind(), &input[error.span()], error.cause_span().map(|span| &input[span]))
    };
    assert_eq!(parts("select é"), (ErrorKind::InvalidToken, "é", None));
    assert_eq!(
        parts("select a b an_exceedingly_long_name"),
        (ErrorKind::Unexpected, "an_exceedingly_long_name", None)
    );
    assert_eq!(parts("select a form t"), (ErrorKind::Misspelt, "t", Some("form")));
    assert_eq!(parts("select f(1, (2)"), (ErrorKind::Unclosed, "", Some("(")));
    assert_eq!(parts("select 'é"), (ErrorKind::Unclosed, "'é", Some("'")));
    assert_eq!(parts("select a from from"), (ErrorKind::Reserved, "from", None));
    assert_eq!(parts("select"), (ErrorKind::UnexpectedEnd, "", None));
    assert_eq!(sql::grammar::Sql::check("selcet").unwrap_err().suggestion(), Some("select"));
    assert_eq!(json::Json::check(b"\"\xFF").unwrap_err().kind(), ErrorKind::NotUtf8);
}

#[test]
fn a_stream_knows_of_an_unclosed_token_however_it_is_cut() {
    for input in ["x = 'a\ny", "x = a --[[ b\nc", "x = '\\é'", "x = [==[ a ]]", "x = 1 edn"] {
        let whole = lua::grammar::Lua::check(input).unwrap_err();
        for size in 1..input.len() {
            let mut stream = lua::grammar::Lua::stream();
            let fed = input.as_bytes().chunks(size).try_for_each(|chunk| stream.feed(chunk));
            let error = fed.and_then(|()| stream.finish()).unwrap_err();
            assert_eq!(error, whole);
            assert!(
                error.to_string() == whole.to_string() || whole.suggestion().is_some(),
                "{error}\n{whole}"
            );
        }
    }
}

/// The reference reads JSON's brackets and strings by hand.
#[test]
fn every_cut_of_a_document_blames_what_is_innermost() {
    let document = r#"{"a[": ["}", {"\"": [[], "\\", "{[("]}, {}], "\u005D": "é"}"#;
    let mut open = Vec::new();
    let mut is_escaped = false;
    for (at, next) in document.char_indices() {
        let error = json::Json::check(&document[..at]).unwrap_err();
        assert_eq!(
            error.cause_span().map(|span| span.start),
            open.last().copied(),
            "{}",
            &document[..at]
        );
        let is_quoted = open.last().is_some_and(|&start| document.as_bytes()[start] == b'"');
        match next {
            _ if is_escaped => is_escaped = false,
            '\\' => is_escaped = true,
            '"' if is_quoted => _ = open.pop(),
            _ if is_quoted => {}
            '"' | '[' | '{' => open.push(at),
            ']' | '}' => _ = open.pop(),
            _ => {}
        }
    }
    let deep = "[".repeat(5000);
    assert_eq!(json::Json::check(&deep).unwrap_err().cause_span(), Some(4999..5000));
}
