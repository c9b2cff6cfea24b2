//! Random machines against a plain search of their configurations.

mod support;

use std::collections::{BTreeSet, HashSet};

use kasami::theory::{MachineRecognizer, Pda};
use kasami::{Engine, Limits};
use support::{Rng, cases, strings, words_up_to};

/// State, unread input, and stacks with their tops first.
type Configuration = (usize, String, Vec<String>);

struct Move {
    from: usize,
    read: String,
    pop: Vec<String>,
    to: usize,
    push: Vec<String>,
}

struct Reference {
    stacks: Vec<String>,
    final_state: Option<usize>,
    moves: Vec<Move>,
}

fn symbols(stacks: &[String], empty: &str) -> String {
    let spaced = |it: &String| {
        if it.is_empty() {
            empty.to_owned()
        } else {
            it.chars().map(String::from).collect::<Vec<_>>().join(" ")
        }
    };
    stacks.iter().map(spaced).collect::<Vec<_>>().join(", ")
}

impl Reference {
    fn random(rng: &mut Rng, stacks: usize, deterministic: bool) -> Self {
        let start = rng.pick(&["Z", "Z", ""]).to_string();
        let mut machine = Reference {
            stacks: vec![start; stacks],
            final_state: (rng.below(3) > 0).then(|| rng.below(3)),
            moves: Vec::new(),
        };
        for _ in 0..if deterministic { 14 } else { 3 + rng.below(5) } {
            let mut stacks =
                |choices: &[&str]| (0..stacks).map(|_| rng.pick(choices).to_string()).collect();
            let pop = stacks(&["Z", "Z", "A", "A", "", "AZ", "AA"]);
            let push = stacks(&["", "", "Z", "A", "AZ", "AA", "AAZ"]);
            let read = rng.pick(&["a", "a", "é", "é", "", "aé", "aa"]).to_string();
            machine.moves.push(Move { from: rng.below(3), read, pop, to: rng.below(3), push });
            if deterministic && !machine.pda().is_deterministic() {
                machine.moves.pop();
            }
        }
        machine
    }

    fn pda(&self) -> Pda {
        let start = if self.stacks[0].is_empty() {
            String::new()
        } else {
            format!(", {}", self.stacks.join(", "))
        };
        let accept = self.final_state.map_or("empty_stack".to_owned(), |it| format!("q{it}"));
        let mut text =
            format!("#[stacks({})] #[start(q0{start})] #[accept({accept})]\n", self.stacks.len());
        for Move { from, read, pop, to, push } in &self.moves {
            text += &format!(
                "(q{from}, {read:?}, {}) -> (q{to}, {});\n",
                symbols(pop, "empty"),
                symbols(push, "empty")
            );
        }
        text.parse().unwrap()
    }

    fn accepts(&self, (state, unread, stacks): &Configuration) -> bool {
        unread.is_empty()
            && self.final_state.map_or(stacks.iter().all(String::is_empty), |it| it == *state)
    }

    fn enabled<'a>(
        &'a self,
        (state, _, stacks): &'a Configuration,
    ) -> impl Iterator<Item = &'a Move> {
        self.moves.iter().filter(move |it| {
            it.from == *state
                && stacks.iter().zip(&it.pop).all(|(stack, pop)| stack.starts_with(pop))
        })
    }

    fn successors(&self, from: &Configuration) -> Vec<Configuration> {
        let apply = |it: &Move| {
            let stacks = (0..from.2.len())
                .map(|at| format!("{}{}", it.push[at], &from.2[at][it.pop[at].len()..]))
                .collect();
            Some((it.to, from.1.strip_prefix(&it.read)?.to_owned(), stacks))
        };
        self.enabled(from).filter_map(apply).collect()
    }

    /// The configurations with low stacks that a word reaches, and whether those are all.
    fn reach(&self, word: &str) -> (HashSet<Configuration>, bool) {
        let mut seen = HashSet::new();
        let mut pending = vec![(0, word.to_owned(), self.stacks.clone())];
        let mut is_complete = true;
        while let Some(configuration) = pending.pop() {
            if configuration.2.concat().len() > 12 {
                is_complete = false;
            } else if seen.insert(configuration.clone()) {
                pending.extend(self.successors(&configuration));
            }
        }
        (seen, is_complete)
    }

    fn assert_matches(&self, machine: &MachineRecognizer, word: &str) {
        let (reached, is_complete) = self.reach(word);
        let is_word = reached.iter().any(|it| self.accepts(it));
        let result = machine.check_with(word, Limits::new().work(1_200_000));
        let context = format!("{word:?} on {machine:?}\n{}", self.pda());
        if result.as_ref().is_err_and(|it| it.is_limit()) {
            return assert!(self.stacks.len() == 2 && !is_complete, "{context}");
        }
        assert!(result.is_ok() == is_word || !is_complete && result.is_ok(), "{context}");
        if let (Err(error), true) = (&result, is_complete) {
            let common = |unread: &str, read: &str| {
                unread
                    .chars()
                    .zip(read.chars())
                    .take_while(|(a, b)| a == b)
                    .map(|it| it.0.len_utf8())
                    .sum()
            };
            let furthest = |it: &Configuration| {
                word.len() - it.1.len()
                    + self.enabled(it).map(|step| common(&it.1, &step.read)).max().unwrap_or(0)
            };
            assert_eq!(Some(error.offset()), reached.iter().map(furthest).max(), "{context}");
        }
        let Ok(trace) = machine.trace_with(word, Limits::new().work(1_200_000)) else {
            return assert!(!is_complete, "{context}");
        };
        let read = |it: kasami::Description<'_>| {
            (
                it.state()[1..].parse().unwrap(),
                it.unread().to_owned(),
                it.stacks().map(String::from_iter).collect(),
            )
        };
        let run: Vec<Configuration> = trace.descriptions().map(read).collect();
        assert_eq!(
            (trace.accepted(), self.accepts(run.last().unwrap())),
            (result.is_ok(), result.is_ok()),
            "{context}"
        );
        assert_eq!(run[0], (0, word.to_owned(), self.stacks.clone()));
        assert!(
            run.windows(2).all(|pair| self.successors(&pair[0]).contains(&pair[1])),
            "{context}\n{trace}"
        );
        if is_complete && !is_word {
            let stuck: BTreeSet<_> =
                reached.into_iter().filter(|it| self.successors(it).is_empty()).collect();
            assert_eq!(trace.dead_ends().map(read).collect::<BTreeSet<_>>(), stuck, "{context}");
        }
    }
}

#[test]
fn random_machines_match_the_reference() {
    let mut rng = Rng::new(1);
    for round in 0..450 {
        let reference = Reference::random(&mut rng, 1 + round % 5 / 4, round % 2 == 0);
        let pda = reference.pda();
        let words = words_up_to(&['a', 'é'], 3 + round % 3);
        let machine = pda.compile().unwrap();
        words.iter().for_each(|word| reference.assert_matches(&machine, word));
        if reference.stacks.len() == 1 {
            assert!(!pda.is_deterministic() || machine.engine() == Engine::Dpda);
            let general = pda.compile_as(Engine::General).unwrap();
            words.iter().for_each(|word| {
                assert_eq!(machine.check(word), general.check(word), "{word:?} on\n{pda}")
            });
        }
    }
}

#[test]
fn pitfall_machines_hold() {
    for case in cases("pitfalls.toml") {
        let Some(text) =
            case.get("definition").and_then(|it| it.as_str()).filter(|it| it.contains("#[accept"))
        else {
            continue;
        };
        let by_empty_stack = text
            .replace("accept(qf)", "accept(empty_stack)")
            .replace("accept(q1)", "accept(empty_stack)");
        for (text, prefix) in [(text, ""), (&by_empty_stack, "empty_stack_")] {
            let machine = text.parse::<Pda>().unwrap().compile().unwrap();
            for (field, is_word) in [("accept", true), ("reject", false)] {
                for word in case.get(&format!("{prefix}{field}")).map(strings).unwrap_or_default() {
                    assert_eq!(
                        (machine.accepts(&word), machine.trace(&word).unwrap().accepted()),
                        (is_word, is_word),
                        "{word:?} on\n{text}"
                    );
                }
            }
            if let Some(word) =
                case.get("stress").filter(|_| prefix.is_empty()).map(support::stress_word)
            {
                assert!(machine.accepts(&word) && machine.trace(&word).unwrap().accepted());
            }
        }
    }
}

#[test]
fn an_accepting_run_is_found_among_exponentially_many() {
    let text = "#[start(p, Z)] #[accept(f)] (p, 'a', empty) -> (p, A) | (p, B); (p, 'c', empty) -> (q, empty);
                (q, '0', A) -> (q, empty); (q, '1', B) -> (q, empty); (q, empty, Z) -> (f, Z);";
    let machine = text.parse::<Pda>().unwrap().compile().unwrap();
    let word = format!("{}c{}", "a".repeat(60), "011".repeat(20));
    let trace = machine.trace(&word).unwrap();
    assert_eq!((trace.accepted(), trace.descriptions().len()), (true, 123));
    assert_eq!(machine.trace(word + "0").unwrap().descriptions().last().unwrap().unread(), "0");
}

#[test]
fn two_stacks_that_never_settle_give_a_limit() {
    let text = "#[stacks(2)] #[start(p)] #[accept(f)] (p, empty, empty, empty) -> (p, A, B); (p, 'a', A A A, B) -> (f, empty, empty);";
    let machine = text.parse::<Pda>().unwrap().compile().unwrap();
    assert_eq!((machine.engine(), machine.check("a")), (Engine::TwoStacks, Ok(())));
    assert!(machine.check_with("b", Limits::new().work(100_000)).unwrap_err().is_limit());
}
