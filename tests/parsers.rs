//! Every way of parsing gives the tree of a brute-force search, whole or under `#[keep]`.

mod support;

use std::collections::HashMap;

use kasami::__private::{Input, Method};
use kasami::{ByName, Limits, Node, Tree};
use kasami_compiler::Grammar;
use kasami_compiler::tables::{GrammarTables, Parsing};
use kasami_syntax::notation::parse_grammar;
use support::best_tree::{Plain, best_tree};
use support::extended::{Extended, Features, Matches};
use support::{Reference, Rng, words_up_to};

/// A grammar with each way of parsing that it allows. The forest comes first.
struct Parsers {
    tables: GrammarTables,
    ways: Vec<Parsing>,
}

impl Parsers {
    fn new(text: &str) -> Self {
        let grammar = Grammar::new(parse_grammar(text).unwrap()).unwrap();
        let tables = GrammarTables::new(&grammar.into(), None).unwrap();
        let methods = [Method::Forest, Method::Readings, Method::Transducer, Method::Lr];
        let ways = methods.into_iter().filter_map(|method| tables.parsing_by(method)).collect();
        Parsers { tables, ways }
    }

    fn has(&self, method: Method) -> bool {
        self.ways.iter().any(|way| way.method == method)
    }

    fn parse<'a>(
        &'a self,
        way: &'a Parsing,
        word: &'a str,
        limits: Limits,
    ) -> Result<Tree<'a, ByName>, kasami::Error> {
        self.tables.parser(way).parse(word, word.as_bytes(), Input::Bytes(word.as_bytes()), limits)
    }

    /// The tree that they all give.
    fn tree(&self, word: &str, text: &str) -> Option<Plain> {
        let tree = |way| match self.parse(way, word, Limits::new()) {
            Ok(tree) => Some(plain(tree.root())),
            Err(error) => {
                assert_eq!(
                    Err(error),
                    self.tables.recognition.checker().check(
                        Input::Bytes(word.as_bytes()),
                        Limits::new(),
                        None
                    )
                );
                None
            }
        };
        let expected = tree(&self.ways[0]);
        for way in &self.ways[1..] {
            assert_eq!(tree(way), expected, "{:?} on {word:?} in\n{text}", way.method);
        }
        expected
    }
}

fn plain(node: Node<'_, '_, ByName>) -> Plain {
    let origin = node.name().map(str::to_owned).zip(node.alternative());
    Plain { origin, span: node.span(), children: node.children().map(plain).collect() }
}

/// What is left of a node's children when only some rules are kept.
fn projected(node: &Plain, kept: &[String]) -> Vec<Plain> {
    let project = |child: &Plain| {
        let children = projected(child, kept);
        let is_kept = child.origin.as_ref().is_some_and(|(name, _)| kept.contains(name));
        if is_kept { vec![Plain { children, ..child.clone() }] } else { children }
    };
    node.children.iter().flat_map(project).collect()
}

/// A tree without its spans, which the reference counts in tokens.
fn shape(node: &Plain) -> Plain {
    Plain {
        origin: node.origin.clone(),
        span: 0..0,
        children: node.children.iter().map(shape).collect(),
    }
}

#[test]
fn every_parser_gives_the_tree_of_a_brute_force_search() {
    let mut rng = Rng::new(21);
    let mut compared: HashMap<String, usize> = HashMap::new();
    for round in 0..900 {
        let features = Features {
            filters: round % 3 == 0,
            operators: false,
            lexer: round % 5 == 0,
            separators: round % 2 == 1,
        };
        let reference = Extended::random(&mut rng, features);
        let text = reference.to_string();
        let parsers = Parsers::new(&text);
        // A filter makes several rules of one, and so a cycle may be gone round in each of them.
        if features.filters && !parsers.has(Method::Readings) {
            continue;
        }
        let words = if features.lexer {
            words_up_to(&['a', 'b', ' '], 4)
        } else {
            words_up_to(&['a', 'b'], 5)
        };
        for word in words {
            let expected = reference
                .units(&word)
                .and_then(|units| best_tree(&Matches::new(&reference, units)));
            let tree = parsers.tree(&word, &text);
            assert_eq!(
                tree.as_ref().map(shape),
                expected.as_ref().map(shape),
                "{word:?} in\n{text}"
            );
            assert!(features.lexer || tree == expected, "{word:?} in\n{text}");
            for way in parsers.ways.iter().filter(|_| tree.is_some()) {
                *compared.entry(format!("{:?}", way.method)).or_default() += 1;
            }
        }
    }
    assert!(compared.len() == 4 && compared.values().all(|&count| count > 200), "{compared:?}");
}

#[test]
fn a_kept_tree_is_the_projection_of_the_full_one() {
    let mut rng = Rng::new(22);
    let mut kept_nodes = 0;
    for round in 0..500 {
        let features = Features {
            filters: round % 3 == 0,
            operators: round % 4 == 0,
            lexer: round % 5 < 2,
            separators: round % 2 == 1,
        };
        let reference = Extended::random(&mut rng, features);
        let mut kept =
            Vec::from_iter((0..2).map(|_| format!("N{}", rng.below(reference.rules.len()))));
        kept.extend((features.lexer && rng.below(2) == 0).then(|| "T0".to_owned()));
        let text = format!("#[keep({})] {reference}", kept.join(", "));
        let full = Parsers::new(&reference.to_string());
        let partial = Parsers::new(&text);
        let alphabet = [
            'a',
            'b',
            if features.operators { '+' } else { 'a' },
            if features.lexer { ' ' } else { 'b' },
        ];
        for len in (0..60).map(|at| at / 8) {
            let word = rng.word(&alphabet, len);
            let expected = full
                .tree(&word, &text)
                .map(|root| Plain { children: projected(&root, &kept), ..root });
            assert_eq!(partial.tree(&word, &text), expected, "{word:?} in\n{text}");
            kept_nodes += expected.map_or(0, |root| root.children.len());
        }
    }
    assert!(kept_nodes > 2000, "{kept_nodes}");
}

/// Long words bring in what short ones do not: rivals are dropped, and chains are jumped.
#[test]
fn parsers_agree_on_long_words() {
    let mut rng = Rng::new(23);
    let mut compared = 0;
    for round in 0..600 {
        let (text, words): (String, Vec<String>) = if round % 2 == 0 {
            let reference = Reference::random(&mut rng, &['a', 'b']);
            let words = (0..6).filter_map(|_| reference.random_word(&mut rng, 25));
            (reference.to_string(), words.filter(|word| word.len() < 70).collect())
        } else {
            let features = Features { filters: round % 3 == 0, ..Features::default() };
            let mut word = |_| {
                let alphabet = *rng.pick(&[&['a'][..], &['b'], &['a', 'b'], &['a', 'a', 'a', 'b']]);
                let len = 10 + rng.below(40);
                rng.word(alphabet, len)
            };
            let words = (0..8).map(&mut word).collect();
            (Extended::random(&mut rng, features).to_string(), words)
        };
        let parsers = Parsers::new(&text);
        if parsers.has(Method::Readings) {
            compared += words.iter().filter_map(|word| parsers.tree(word, &text)).count();
        }
    }
    assert!(compared > 500, "{compared}");
}

const LISTS: &str = r#"
    Text -> Space Value Space;
    Value -> List | Word | Pairs;
    List -> Space "[" Space (Value (Space "," Space Value)*)? Space "]" Space;
    Pairs -> "<" Rest; Rest -> Word Space "=" Rest | Word Space "=" | ">" ;
    Word -> Letter+; Letter -> 'a'..='z'; Space -> (" " | "\n")*;
"#;

#[test]
fn parsers_agree_on_an_input_that_is_swept_many_times() {
    let mut rng = Rng::new(24);
    let pairs = format!("<{}>", "key =".repeat(40));
    let parts = ["word", " [ ] ", "[[ a ],  [b, [ c ]\n]]", &pairs];
    let input = format!("[{}]", Vec::from_iter((0..1500).map(|_| *rng.pick(&parts))).join(" , "));
    for text in [LISTS.to_owned(), format!("#[keep(List, Rest)] {LISTS}")] {
        let parsers = Parsers::new(&text);
        assert!(parsers.has(Method::Readings) && parsers.tree(&input, &text).is_some());
    }
}

#[test]
fn work_and_memory_follow_the_input_and_the_tree() {
    let right = r#"S -> L "," "end"; L -> Item "," L | Item; Item -> "x" | 'a'..='z';"#;
    let words = r#"S -> (W | ",")* | W W "!"; W -> L+; L -> 'a'..='z';"#;
    let shared = r#"S -> "{" W W "}"; W -> B*; B -> " ";"#;
    let blanks = " ".repeat(10_000);
    for (text, input, bytes) in [
        (LISTS, format!("{blanks}[{blanks}[{blanks}]{blanks},{blanks}a{blanks}]{blanks}"), 1 << 20),
        (shared, format!("{{{blanks}}}"), 8 << 20),
        (right, "x,".repeat(20_000) + "end", 8 << 20),
        (words, "a".repeat(30_000), 16 << 20),
    ] {
        let parsers = Parsers::new(text);
        let limits = Limits::new().work(500 * input.len() as u64).memory(bytes);
        assert!(parsers.has(Method::Readings));
        for way in &parsers.ways[1..] {
            assert_eq!(
                parsers.parse(way, &input, limits).err(),
                None,
                "{:?} in {text}",
                way.method
            );
            assert!(parsers.parse(way, &input, Limits::new().work(1000)).unwrap_err().is_limit());
            assert!(parsers.parse(way, &input, Limits::new().memory(100)).unwrap_err().is_limit());
        }
    }
}

#[test]
fn each_grammar_gets_the_fastest_method_that_fits() {
    let brackets = LISTS.replace(" | Pairs", "");
    for (text, method) in [
        (r#"S -> "(" S ")" | "x";"#, Method::Lr),
        (r#"#[keep(S)] S -> "(" S ")" | "x";"#, Method::Transducer),
        (&brackets, Method::Transducer),
        (r#"S -> ("a"? | W)*; W -> "a"+;"#, Method::Transducer),
        (r#"E -> E "+" E | "x";"#, Method::Readings),
        (r#"P -> "a" P "a" | "b" P "b" | empty;"#, Method::Readings),
        (r#"S -> S S | "x" | empty;"#, Method::Forest),
    ] {
        assert_eq!(Parsers::new(text).tables.parsing().method, method, "{text}");
    }
}
