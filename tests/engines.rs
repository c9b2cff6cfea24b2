//! Every engine against a plain reference and against the others: verdict, offset and expected set.

mod support;

use kasami::theory::{Cfg, Recognizer};
use kasami::{Engine, Error, Limits};
use support::{Reference, Rng, cases, strings, words_up_to};

fn engines(text: &str) -> Vec<Recognizer> {
    let cfg: Cfg = text.parse().unwrap();
    let all = [Engine::General, Engine::Dpda, Engine::Dfa]
        .into_iter()
        .filter_map(|engine| cfg.compile_as(engine).ok());
    let all: Vec<_> = all.collect();
    assert_eq!(
        cfg.compile().unwrap().engine(),
        all.last().unwrap().engine(),
        "the cheapest engine for {text}"
    );
    all
}

fn streamed(recognizer: &Recognizer, input: &[u8], rng: &mut Rng) -> Result<(), Error> {
    let mut stream = recognizer.stream();
    let mut rest = input;
    while !rest.is_empty() {
        let (chunk, after) = rest.split_at(rng.below(rest.len().min(6) + 1));
        stream.feed(chunk)?;
        if rng.below(8) == 0 {
            // Asking must not disturb the run.
            let _ = stream.expected();
        }
        rest = after;
    }
    stream.finish()
}

/// The one result of every engine and of every way to call it.
fn agreed(engines: &[Recognizer], input: &[u8], rng: &mut Rng, context: &str) -> Result<(), Error> {
    let first = engines[0].check(input);
    let context = || format!("{:?} in\n{context}", String::from_utf8_lossy(input));
    for engine in engines {
        assert_eq!(engine.check(input), first, "{engine:?} on {}", context());
        assert_eq!(engine.accepts(input), first.is_ok(), "{engine:?} on {}", context());
        assert_eq!(streamed(engine, input, rng), first, "a stream of {engine:?} on {}", context());
        let mut scratch = vec![0xDEAD_BEEF; 1024 + input.len() * (input.len() + 64) * 8];
        assert_eq!(
            engine.check_in(input, &mut scratch),
            first,
            "{engine:?} in scratch on {}",
            context()
        );
    }
    assert_eq!(engines[0].cyk(input).unwrap().accepted(), first.is_ok(), "CYK on {}", context());
    first
}

#[test]
fn random_grammars_match_the_reference() {
    let mut rng = Rng::new(1);
    let mut chosen = std::collections::HashSet::new();
    for round in 0..600 {
        let alphabet: &[char] = [&['a', 'b'][..], &['a', 'é', '€'], &['a']][round % 7 / 3];
        let reference = Reference::random(&mut rng, alphabet);
        let text = reference.to_string();
        let engines = engines(&text);
        chosen.insert(engines.last().unwrap().engine());
        let mut words = words_up_to(alphabet, 7 - alphabet.len() - alphabet.len() / 3);
        words.extend((0..4).filter_map(|_| reference.random_word(&mut rng, 6)));
        for word in words {
            let result = agreed(&engines, word.as_bytes(), &mut rng, &text);
            assert_eq!(result.is_ok(), reference.accepts(&word), "{word:?} in\n{text}");
            let Err(error) = result else { continue };
            let offset = (0..=word.len())
                .rfind(|&it| word.is_char_boundary(it) && reference.continues(&word[..it]))
                .unwrap_or(0);
            let prefix = &word[..offset];
            assert_eq!(error.offset(), offset, "{word:?} in\n{text}");
            assert_eq!(
                error.expected().can_end(),
                reference.accepts(prefix),
                "{word:?} in\n{text}"
            );
            for &next in alphabet.iter().chain(&['z']) {
                assert_eq!(
                    error.expected().contains(next),
                    reference.continues(&format!("{prefix}{next}")),
                    "{next} after {prefix:?} in\n{text}"
                );
            }
        }
    }
    assert_eq!(chosen.len(), 3);
}

/// Long words reach the shared nodes of `General`, its hand-over, and CYK's rows of several words.
#[test]
fn long_words_and_their_mutations_get_one_answer() {
    let mut rng = Rng::new(2);
    for _ in 0..400 {
        let reference = Reference::random(&mut rng, &['a', 'b']);
        let text = reference.to_string();
        let engines = engines(&text);
        let Some(word) = reference.random_word(&mut rng, 70).filter(|word| word.len() < 400) else {
            continue;
        };
        assert_eq!(
            agreed(&engines, word.as_bytes(), &mut rng, &text),
            Ok(()),
            "{word:?} in\n{text}"
        );
        for _ in 0..2 {
            let mut changed = word.clone().into_bytes();
            changed.insert(changed.len() - rng.below(changed.len() / 2 + 1), *rng.pick(b"abz\xC3"));
            let _ = agreed(&engines, &changed, &mut rng, &text);
        }
    }
}

#[test]
fn a_chart_holds_every_span_of_every_useful_rule() {
    let mut rng = Rng::new(3);
    for _ in 0..300 {
        let reference = Reference::random(&mut rng, &['a', 'b']);
        let cfg: Cfg = reference.to_string().parse().unwrap();
        let recognizer = cfg.compile().unwrap();
        let word = reference
            .random_word(&mut rng, 12)
            .filter(|word| word.len() < 70)
            .unwrap_or("abba".to_owned());
        let chart = recognizer.cyk(&word).unwrap();
        let ends = reference.ends(&word);
        let Ok(tree) = recognizer.parse(&word) else { continue };
        for name in tree
            .root()
            .descendants()
            .filter_map(|node| node.name())
            .collect::<std::collections::BTreeSet<_>>()
        {
            for (start, ends) in ends[name[1..].parse::<usize>().unwrap()].iter().enumerate() {
                for end in start..=word.len() {
                    assert_eq!(
                        chart.derives(name, start..end),
                        ends.contains(&end),
                        "{name} over {start}..{end} of {word:?} in\n{reference}"
                    );
                }
            }
        }
    }
}

#[test]
fn worked_grammars_get_one_answer() {
    let mut rng = Rng::new(4);
    for case in cases("grammars.toml") {
        let text = case["definition"].as_str().unwrap();
        let engines = engines(text);
        for (field, is_word) in [("accept", true), ("reject", false)] {
            for word in strings(&case[field]) {
                assert_eq!(
                    agreed(&engines, word.as_bytes(), &mut rng, text).is_ok(),
                    is_word,
                    "{word:?} in\n{text}"
                );
            }
        }
    }
}

#[test]
fn pitfall_grammars_hold() {
    let mut rng = Rng::new(5);
    for case in cases("pitfalls.toml") {
        let Some(text) =
            case.get("definition").and_then(|it| it.as_str()).filter(|it| !it.contains("#[accept"))
        else {
            continue;
        };
        let engines = engines(text);
        for (field, is_word) in [("accept", true), ("reject", false)] {
            for word in strings(&case[field]) {
                assert_eq!(
                    agreed(&engines, word.as_bytes(), &mut rng, text).is_ok(),
                    is_word,
                    "{word:?} in\n{text}"
                );
            }
        }
        for engine in &engines {
            for (prefix, next) in
                case.get("next").and_then(|it| it.as_table()).into_iter().flatten()
            {
                let mut stream = engine.stream();
                stream.feed(prefix).unwrap();
                let expected = stream.expected();
                let found: String =
                    expected.ranges().flatten().chain(expected.can_end().then_some('$')).collect();
                assert_eq!(found, next.as_str().unwrap(), "after {prefix:?} in\n{text}");
            }
            if let Some(stress) = case.get("stress") {
                assert_eq!(
                    engine.accepts(support::stress_word(stress)),
                    stress["accepted"].as_bool().unwrap(),
                    "{text}"
                );
            }
        }
    }
}

#[test]
fn each_kind_of_grammar_gets_its_engine() {
    for (engine, text) in [
        (
            Engine::Dfa,
            r#"S -> A "c" A; A -> A "a" | B "b" | empty; B -> A "x" | C; C -> "y" C | "z";"#,
        ),
        (Engine::Dfa, r#"S -> S S | "a" | "b" S | S "c";"#),
        (Engine::Dfa, r#"S -> "a" S "a" | empty;"#),
        (Engine::Dfa, r#"S -> N S "a" | "b"; N -> empty;"#),
        (Engine::Dfa, r#"S -> any{0,998} "\n";"#),
        (Engine::Dpda, r#"S -> "a" S "b" | empty;"#),
        (Engine::Dpda, r#"E -> E "+" E | E "*" E | "(" E ")" | "a";"#),
        // LR(1) and not LALR(1); and its two readings of the brackets share no stack symbol.
        (
            Engine::Dpda,
            r#"S -> "l" P | "l" Q "!" | "r" Q | "r" P "!" | X | Y; P -> "v"; Q -> "v"; X -> "(" X ")" | "x"; Y -> "(" Y "]" | "y";"#,
        ),
        (Engine::Dpda, r#"S -> "é" S "€" | "é" T "ü"; T -> "é" T "ü" | "𝄞";"#),
        (Engine::General, r#"S -> "a" S "a" | "b" S "b" | empty;"#),
        (Engine::General, r#"S -> ("a" | "b")* "a" ("a" | "b"){30};"#),
    ] {
        assert_eq!(text.parse::<Cfg>().unwrap().compile().unwrap().engine(), engine, "{text}");
    }
}

#[test]
fn a_refused_engine_names_the_rules_at_fault() {
    let cfg: Cfg =
        r#"S -> "x" Mirror; Mirror -> "a" Mirror "a" | "b" Mirror "b" | empty;"#.parse().unwrap();
    for engine in [Engine::Dfa, Engine::Dpda] {
        assert!(cfg.compile_as(engine).unwrap_err().to_string().contains("`Mirror`"));
    }
}

/// Work counts steps, not time, so these bounds are exact on every machine.
#[test]
fn general_is_linear_where_ambiguity_is_local() {
    const N: usize = 20_000;
    for (text, input) in [
        (
            r#"S -> A | B; A -> "a" A "b" | empty; B -> "a" B "bb" | empty;"#,
            "a".repeat(N) + &"b".repeat(2 * N),
        ),
        (
            r#"L -> P "," L | P; P -> "a" P "a" | "b" P "b" | "a" | "b" | empty;"#,
            "abba,aba,b,".repeat(N / 10),
        ),
        (r#"A -> "a" B | "(" A ")" | "a"; B -> "b" A | "[" B "]" | "b";"#, "ab".repeat(N)),
        (
            r#"A -> B "a" | "(" A ")" | "x"; B -> N A "b" | "[" B "]"; N -> empty | "n";"#,
            "x".to_owned() + &"ba".repeat(N),
        ),
        (r#"V -> W "[" W V? W "]" W; W -> " "*;"#, format!("[{0}[{0}[]{0}]{0}]", " ".repeat(N))),
    ] {
        let general = text.parse::<Cfg>().unwrap().compile_as(Engine::General).unwrap();
        assert_eq!(
            general.check_with(&input, Limits::new().work(100 * input.len() as u64)),
            Ok(()),
            "{text}"
        );
    }
}

#[test]
fn dense_ambiguity_goes_to_cyk() {
    let general = r#"E -> E "&&" E | E E "?" | "id" | "(" E ")";"#.parse::<Cfg>().unwrap().compile_as(Engine::General).unwrap();
    let word = ["id"; 1500].join("&&") + "id?";
    let limits = Limits::new().work(60_000_000);
    assert_eq!(general.check_with(&word, limits), Ok(()));
    let error = general.check_with(word.clone() + "&&?id", limits).unwrap_err();
    assert_eq!(
        (error.offset(), error.expected().to_string()),
        (word.len() + 2, r#""(" or "id""#.to_owned())
    );
}

/// Input past 48 KiB is read in several lanes at once, from guessed states.
#[test]
fn lanes_agree_with_one_byte_at_a_time() {
    let mut rng = Rng::new(6);
    let list =
        r#"L -> (V ("," V)*)?; V -> "[" L "]" | "{" L "}" | "'" (any - "'")* "'" | ('0'..='9')+;"#;
    let parity = r#"S -> ("a" | "b" "a"* "b" | "'" (any - "'")* "'")*;"#;
    for round in 0..60 {
        let recognizer = [list, parity][round % 2].parse::<Cfg>().unwrap().compile().unwrap();
        let mut input = String::new();
        let mut open = Vec::new();
        let len = 50_000 + rng.below(100_000);
        let depth = *rng.pick(&[1, 4, 30, 400]);
        let text = *rng.pick(&[2, 20, 900]);
        while input.len() < len {
            if round % 2 == 1 {
                input += *rng.pick(&["a", "baab", "bb", "'aé'", "''"]);
                continue;
            }
            while open.len() < depth && rng.below(3) > 0 {
                let (left, right) = *rng.pick(&[('[', ']'), ('{', '}')]);
                input.push(left);
                open.push(right);
            }
            let count = rng.below(text);
            input += &if rng.below(2) == 0 {
                "17".to_owned()
            } else {
                format!("'{}'", rng.word(&['1', ',', '[', ']', 'é'], count))
            };
            while rng.below(3) > 0 {
                input.extend(open.pop());
            }
            input.push(',');
        }
        input.extend((round % 2 == 0).then_some('0').into_iter().chain(open.into_iter().rev()));
        let mut input = input.into_bytes();
        assert!(recognizer.accepts(&input));
        for _ in 0..6 {
            let at = rng.below(input.len());
            let old = std::mem::replace(&mut input[at], *rng.pick(b"[]{}',1ab\xFF"));
            assert_eq!(
                recognizer.accepts(&input),
                recognizer.check_in(&input, &mut [0; 1024]).is_ok(),
                "round {round}, byte {at}"
            );
            input[at] = old;
        }
    }
}
