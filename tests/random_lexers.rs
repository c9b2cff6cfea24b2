//! Random lexers with look-ahead, nested tokens, lazy patterns and modes, each against a plain reference.

mod support;

use std::collections::BTreeSet;
use std::fmt;

use kasami::Limits;
use kasami::theory::{Cfg, Recognizer};
use support::Rng;

/// Some texts, some number of times.
struct Piece {
    texts: &'static [&'static str],
    repeat: &'static str,
}

struct Pattern(Vec<Piece>);

impl Pattern {
    /// It does not match the empty text.
    fn random(rng: &mut Rng) -> Self {
        let texts: [&[&str]; 9] = [
            &["a"],
            &["a"],
            &["b"],
            &["c"],
            &["a", "b"],
            &["ab"],
            &["aaa"],
            &["a", "b", "("],
            &["é"],
        ];
        let len = 1 + rng.below(3);
        let needed = rng.below(len);
        let piece = |at| Piece {
            texts: texts[rng.below(texts.len())],
            repeat: ["", "+", "", "*", "*", "?"][rng.below(if at == needed { 2 } else { 6 })],
        };
        Pattern((0..len).map(piece).collect())
    }

    fn ends(&self, text: &str, start: usize) -> BTreeSet<usize> {
        let after = |ends: BTreeSet<usize>, Piece { texts, repeat }: &Piece| {
            let mut reached =
                if matches!(*repeat, "*" | "?") { ends.clone() } else { BTreeSet::new() };
            let mut pending = Vec::from_iter(ends);
            while let Some(at) = pending.pop() {
                for part in texts.iter().filter(|part| text[at..].starts_with(**part)) {
                    if reached.insert(at + part.len()) && matches!(*repeat, "*" | "+") {
                        pending.push(at + part.len());
                    }
                }
            }
            reached
        };
        self.0.iter().fold([start].into(), after)
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let piece = |Piece { texts, repeat }: &Piece| {
            format!(
                "({}){repeat}",
                Vec::from_iter(texts.iter().map(|text| format!("{text:?}"))).join(" | ")
            )
        };
        write!(f, "({})", Vec::from_iter(self.0.iter().map(piece)).join(" "))
    }
}

/// Where `Nest -> "(" (Nest | "a" | "b")* ")"` ends.
fn nest_end(text: &str, start: usize) -> Option<usize> {
    let mut depth = 0;
    for (at, byte) in text.bytes().enumerate().skip(start) {
        match byte {
            b'(' => depth += 1,
            b')' if depth == 1 => return Some(at + 1),
            b')' if depth > 1 => depth -= 1,
            b'a' | b'b' if depth > 0 => {}
            _ => return None,
        }
    }
    None
}

/// The text of each token, and which alternative of `Token` it is.
type Tokens<'a> = Vec<(&'a str, usize)>;

/// The tokens of a text, or the offset at which there is none. The earlier of two equal matches wins.
fn longest_matches<'a>(
    text: &'a str,
    ends: &dyn Fn(usize) -> Vec<Option<usize>>,
) -> Result<Tokens<'a>, usize> {
    let mut tokens = Vec::new();
    let mut start = 0;
    while start < text.len() {
        let ends = ends(start).into_iter().enumerate().rev();
        let (alternative, end) = ends
            .filter_map(|(index, end)| Some((index, end?)))
            .max_by_key(|&(_, end)| end)
            .ok_or(start)?;
        tokens.push((&text[start..end], alternative));
        start = end;
    }
    Ok(tokens)
}

/// The same from `parse`, with which a stream in random chunks has to agree.
fn cut<'a>(language: &'a Recognizer, text: &'a str, rng: &mut Rng) -> Result<Tokens<'a>, usize> {
    let mut stream = language.stream();
    let size = *rng.pick(&[1, 2, 7, 100]);
    let streamed = text
        .as_bytes()
        .chunks(size)
        .try_for_each(|chunk| stream.feed(chunk))
        .and_then(|()| stream.finish());
    assert_eq!(
        streamed.map_err(|error| error.offset()),
        language.check(text).map_err(|error| error.offset()),
        "{text:?}"
    );
    let tree = language.parse(text).map_err(|error| error.offset())?;
    Ok(tree
        .root()
        .children()
        .map(|token| (&text[token.span()], token.alternative().unwrap()))
        .collect())
}

/// Long runs make long look-aheads.
fn runs(rng: &mut Rng) -> String {
    let parts = ["a", "a", "b", "c", "ab", "(", "(a", ")", "(b)", "é"];
    String::from_iter(
        (0..1 + rng.below(8)).map(|_| rng.pick(&parts).repeat(*rng.pick(&[1, 1, 1, 2, 3, 25, 90]))),
    )
}

#[test]
fn look_ahead_and_nesting_agree_with_a_search_for_the_longest_match() {
    let mut rng = Rng::new(41);
    let mut tokens = 0;
    for round in 0..400 {
        let alternative =
            |_| (Pattern::random(&mut rng), (rng.below(3) > 0).then(|| Pattern::random(&mut rng)));
        let mut alternatives = Vec::from_iter((0..3).map(alternative));
        let singles =
            |repeat| Pattern(vec![Piece { texts: &["a", "b", "c", "(", ")", "é"], repeat }]);
        alternatives.extend((round % 4 > 0).then(|| (singles(""), None)));
        // So many periods leave more doomed states than a lexer carries along.
        let periodic =
            [Piece { texts: &["aaaaaaaaaaa"], repeat: "+" }, Piece { texts: &["c"], repeat: "" }];
        alternatives.extend((round % 5 == 0).then(|| (Pattern(periodic.into()), None)));
        let print = |(pattern, next): &(Pattern, Option<Pattern>)| match next {
            Some(next) => format!("{pattern} !{next}"),
            None => pattern.to_string(),
        };
        let bodies = Vec::from_iter(alternatives.iter().map(print));
        let grammar = format!(
            r#"S -> Token*; #[token] Token -> {} | Nest; Nest -> "(" (Nest | "a" | "b")* ")";"#,
            bodies.join(" | ")
        );
        let cfg = match grammar.parse::<Cfg>() {
            Err(error) if format!("{error}").contains("can wait") => continue,
            read => read.unwrap(),
        };
        if BTreeSet::from_iter(&bodies).len() < bodies.len() {
            continue;
        }
        let language = cfg.to_string().parse::<Cfg>().unwrap().compile().unwrap();
        for _ in 0..12 {
            let text = runs(&mut rng);
            let ends = |start| {
                let end = |(pattern, next): &(Pattern, Option<Pattern>)| {
                    let is_allowed = |&end: &usize| {
                        next.as_ref().is_none_or(|next| next.ends(&text, end).is_empty())
                    };
                    pattern.ends(&text, start).into_iter().rfind(is_allowed)
                };
                alternatives.iter().map(end).chain([nest_end(&text, start)]).collect()
            };
            let expected = longest_matches(&text, &ends);
            assert_eq!(cut(&language, &text, &mut rng), expected, "{text:?} in {grammar}");
            tokens += expected.map_or(0, |tokens| tokens.len());
        }
    }
    assert!(tokens > 100_000, "{tokens}");
}

fn random_regex(rng: &mut Rng, depth: usize) -> String {
    let part = |rng: &mut Rng| match rng.below(if depth == 0 { 4 } else { 6 }) {
        choice @ 0..4 => ["a", "b", "[ab]", "."][choice].to_owned(),
        4 => format!("(?:{})", random_regex(rng, depth - 1)),
        _ => format!("(?:{}|{})", random_regex(rng, depth - 1), random_regex(rng, depth - 1)),
    };
    let repeats = ["", "", "", "*?", "+?", "??", "*", "+", "?", "{1,3}?", "{2,}?"];
    String::from_iter((0..1 + rng.below(3)).map(|_| part(rng) + *rng.pick(&repeats)))
}

#[test]
fn a_lazy_pattern_ends_where_a_backtracking_match_does() {
    let mut rng = Rng::new(42);
    for _ in 0..300 {
        let pattern = format!("c{}.*?{}", random_regex(&mut rng, 1), random_regex(&mut rng, 1));
        let regex = regex_lite::Regex::new(&format!("^(?:{pattern})")).unwrap();
        let grammar = format!("S -> Token*; #[token] Token -> regex({pattern:?}) | any;");
        let language = grammar.parse::<Cfg>().unwrap().compile().unwrap();
        for len in 0..12 {
            let text = "c".to_owned() + &rng.word(&['a', 'a', 'b', 'b', 'c'], len);
            let ends = |start| {
                vec![regex.find(&text[start..]).map(|found| start + found.end()), Some(start + 1)]
            };
            assert_eq!(
                cut(&language, &text, &mut rng),
                longest_matches(&text, &ends),
                "{text:?} in {grammar}"
            );
        }
    }
}

const INTERPOLATION: &str = r#"
    #[skip(Space)]
    Code -> ("x" | Text | "{" Code "}")*;
    #[verbatim] Text -> '"' Part* '"';
    Part -> Letters | "${" Code "}" | "<" Code ">";
    #[token] Letters -> (any - ('"' | '$' | '<'))+;
    Space -> " "+;
"#;

/// What is left after that grammar's `Code`, by recursive descent.
fn after_code(mut text: &str) -> Option<&str> {
    loop {
        text = text.trim_start_matches(' ');
        text = match text.split_at_checked(1) {
            Some(("x", rest)) => rest,
            Some(("{", rest)) => after_code(rest)?.strip_prefix('}')?,
            Some(("\"", rest)) => after_text(rest)?,
            _ => return Some(text),
        };
    }
}

fn after_text(mut text: &str) -> Option<&str> {
    loop {
        text = match text.split_at_checked(1)? {
            ("\"", rest) => return Some(rest),
            ("$", rest) => after_code(rest.strip_prefix('{')?)?.strip_prefix('}')?,
            ("<", rest) => after_code(rest)?.strip_prefix('>')?,
            (_, rest) => rest,
        };
    }
}

#[test]
fn modes_agree_with_recursive_descent_in_derived_grammars_too() {
    let cfg: Cfg = INTERPOLATION.parse().unwrap();
    let normal: Cfg = cfg.to_cnf().unwrap().to_string().parse().unwrap();
    assert!(normal.is_cnf() && cfg.warnings().is_empty(), "{normal}");
    assert_eq!(cfg.find_difference(&normal, 6).unwrap(), None);
    let languages = [&cfg, &normal].map(|cfg| cfg.compile().unwrap());
    let mut rng = Rng::new(43);
    let mut accepted = 0;
    for _ in 0..6000 {
        let mut text = String::new();
        for _ in 0..rng.below(7) {
            let parts = ["\"\"", "\"${}\"", "\"<>\"", "{}", "{}", "x", " ", "${}", "}", "\"", ">"];
            text.insert_str(rng.below(text.len() + 1), parts[rng.below(parts.len())]);
        }
        let expected = after_code(&text) == Some("");
        accepted += usize::from(expected);
        for language in &languages {
            let mut stream = language.stream();
            let streamed =
                text.bytes().all(|byte| stream.feed([byte]).is_ok()) && stream.finish().is_ok();
            let verdicts = [
                language.accepts(&text),
                streamed,
                language.parse(&text).is_ok(),
                language.forest(&text).is_ok(),
                language.cyk(&text).unwrap().accepted(),
            ];
            assert_eq!(verdicts, [expected; 5], "{text:?}");
        }
    }
    assert!(accepted > 1000, "{accepted}");
}

#[test]
fn failed_look_aheads_cost_no_more_than_a_few_readings() {
    let nested = r#"#[token] T -> "/*" (T | "*"* " ")* "*/";"#;
    for (tokens, head, part) in [
        (r#"#[token] T -> "a" !("a"* "b");"#, "", "a"),
        (r#"#[token] T -> "a" | "a" "a" !(any* "b") | ("aaaaaaaaaaaaaaaaaaaa")+ "c";"#, "", "a"),
        (nested, "", "/* "),
        (nested, "", "/* /*                                                          */"),
        (r#"#[token] T -> "/" (U | "/" | " ")* "*"; U -> "(" U* ")";"#, "/()", "/ "),
        (r#"#[token] T -> "/*" any* "end"; #[verbatim] V -> "'" "a"* "'";"#, "", "/*'a'"),
    ] {
        let grammar = format!(r#"S -> any*; Others -> "/" | "*" | " " | "(" | ")"; {tokens}"#);
        let language = grammar.parse::<Cfg>().unwrap().compile().unwrap();
        let text = head.to_owned() + &part.repeat(100_000 / part.len());
        assert_eq!(language.check_with(&text, Limits::new().work(20_000_000)), Ok(()), "{grammar}");
    }
}
