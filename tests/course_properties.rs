//! On random input, each construction keeps the language, has its shape and prints what reads back.

mod support;

use std::collections::{BTreeSet, HashSet};
use std::fmt::{Debug, Display};
use std::str::FromStr;

use kasami::theory::{Cfg, Comparison, Error, Form, Formalism, Nfa, Pda, Regex};
use support::{Part, Reference, Rng, saved, words_up_to};

const LETTERS: [char; 2] = ['a', 'b'];
const MAX_LEN: usize = 5;

/// Names that the constructions would like to invent.
const RULES: [&str; 7] = ["S", "S0", "S_1", "T_a", "S_S", "a", "<\"S'\">"];
const STATES: [&str; 7] = ["start", "dead", "end", "drain", "done", "start_1", "<\"{start}\">"];
const SYMBOLS: [&str; 2] = ["Bottom", "A"];

type Words = BTreeSet<String>;

fn words(accepts: impl Fn(&str) -> bool) -> Words {
    words_up_to(&LETTERS, MAX_LEN).into_iter().filter(|word| accepts(word)).collect()
}

fn reread<T: FromStr<Err = Error> + Display + PartialEq + Debug>(value: &T) -> T {
    let read: T = value.to_string().parse().unwrap_or_else(|error| panic!("{error} in\n{value}"));
    assert_eq!(&read, value);
    read
}

fn of_grammar(grammar: &Cfg) -> Words {
    let recognizer = reread(grammar).compile().unwrap();
    words(|word| recognizer.accepts(word))
}

fn of_pda(pda: &Pda) -> Words {
    let recognizer = reread(pda).compile().unwrap();
    words(|word| recognizer.accepts(word))
}

fn of_nfa(nfa: &Nfa) -> Words {
    let nfa = reread(nfa);
    words(|word| nfa.accepts(word))
}

fn concatenation(left: &Words, right: &Words) -> Words {
    words(|word| {
        (0..=word.len()).any(|at| left.contains(&word[..at]) && right.contains(&word[at..]))
    })
}

fn star(base: &Words) -> Words {
    (0..MAX_LEN).fold([String::new()].into(), |all, _| &all | &concatenation(&all, base))
}

fn reversal(all: &Words) -> Words {
    all.iter().map(|word| word.chars().rev().collect()).collect()
}

fn named(reference: &Reference, rng: &mut Rng) -> Cfg {
    let shift = rng.below(RULES.len());
    let name =
        |rule: usize| RULES[if rule == 0 { 0 } else { 1 + (rule + shift) % (RULES.len() - 1) }];
    let rename = |text: String, rule| text.replace(&format!("N{rule}"), name(rule));
    (0..reference.0.len()).fold(reference.to_string(), rename).parse().unwrap()
}

fn random_grammar(rng: &mut Rng) -> (Cfg, Words) {
    let reference = Reference::random(rng, &LETTERS);
    (named(&reference, rng), words(|word| reference.accepts(word)))
}

/// From, read, pop, to, push.
type Move = (usize, &'static str, Vec<usize>, usize, Vec<usize>);

/// A machine with a stack, or one that never touches it.
struct Machine {
    moves: Vec<Move>,
    stack: Vec<usize>,
    /// `None` accepts by empty stack.
    finals: Option<Vec<usize>>,
    shift: usize,
}

impl Machine {
    /// An empty move never grows the stack, so that a plain search ends.
    fn random(rng: &mut Rng, has_stack: bool) -> Machine {
        let count = 1 + rng.below(if has_stack { 3 } else { 5 });
        let string = |rng: &mut Rng, longest: usize| -> Vec<usize> {
            (0..rng.below(longest + 1) * usize::from(has_stack))
                .map(|_| rng.below(SYMBOLS.len()))
                .collect()
        };
        let mut moves = Vec::new();
        for _ in 0..2 + rng.below(3 * count + 2) {
            let read = *rng.pick(&["", "a", "a", "a", "b", "b", "b", "ab"]);
            let longest = 1 + rng.below(2);
            let pop = string(rng, longest);
            let push = string(rng, if read.is_empty() { pop.len() } else { 3 });
            moves.push((rng.below(count), read, pop, rng.below(count), push));
        }
        moves[0].0 = 0;
        let finals = moves.iter().map(|it| it.3).filter(|_| rng.below(4) == 0).collect();
        let finals = (!has_stack || rng.below(2) == 0).then_some(finals);
        Machine { moves, stack: string(rng, 1), finals, shift: rng.below(STATES.len()) }
    }

    fn accepts(&self, word: &str) -> bool {
        let mut seen = HashSet::new();
        let mut pending = vec![(0, word, self.stack.clone())];
        while let Some((state, rest, stack)) = pending.pop() {
            if rest.is_empty()
                && self.finals.as_ref().map_or(stack.is_empty(), |it| it.contains(&state))
            {
                return true;
            }
            for (_, read, pop, to, push) in self.moves.iter().filter(|it| it.0 == state) {
                if let (Some(rest), Some(under)) =
                    (rest.strip_prefix(read), stack.strip_prefix(&pop[..]))
                {
                    let next = (*to, rest, [push, under].concat());
                    pending.extend(seen.insert(next.clone()).then_some(next));
                }
            }
        }
        false
    }

    fn text(&self, has_stack: bool) -> String {
        let name = |state: usize| STATES[(state + self.shift) % STATES.len()];
        let string = |symbols: &[usize]| match symbols {
            [] => "empty".to_owned(),
            _ => symbols.iter().map(|&it| SYMBOLS[it]).collect::<Vec<_>>().join(" "),
        };
        let finals =
            self.finals.as_ref().map(|it| BTreeSet::from_iter(it.iter().map(|&it| name(it))));
        let accept = finals.map_or("empty_stack".to_owned(), |it| Vec::from_iter(it).join(", "));
        let bottom = self.stack.first().map_or(String::new(), |&it| format!(", {}", SYMBOLS[it]));
        let moves = self.moves.iter().map(|(from, read, pop, to, push)| match has_stack {
            true => format!(
                "({}, {read:?}, {}) -> ({}, {});",
                name(*from),
                string(pop),
                name(*to),
                string(push)
            ),
            false => format!("({}, {read:?}) -> {};", name(*from), name(*to)),
        });
        format!("#[accept({accept})] #[start({}{bottom})] {}", name(0), moves.collect::<String>())
    }
}

fn random_nfa(rng: &mut Rng) -> (Nfa, Words) {
    let machine = Machine::random(rng, false);
    (machine.text(false).parse().unwrap(), words(|word| machine.accepts(word)))
}

fn random_regex(rng: &mut Rng, depth: usize) -> (String, Words) {
    if depth == 0 || rng.below(6) == 0 {
        let leaves: [(&str, &[&str]); 5] =
            [("∅", &[]), ("ε", &[""]), ("[ab]", &["a", "b"]), ("a", &["a"]), ("b", &["b"])];
        let (text, members) = leaves[*rng.pick(&[0, 1, 1, 2, 3, 3, 3, 3, 3, 4, 4, 4])];
        return (text.to_owned(), words(|word| members.contains(&word)));
    }
    let kind = rng.below(5);
    let (left, left_words) = random_regex(rng, depth - 1);
    if kind == 0 {
        return (format!("({left})*"), star(&left_words));
    }
    let (right, right_words) = random_regex(rng, depth - 1);
    match kind {
        1 | 2 => (format!("({left} + {right})"), &left_words | &right_words),
        _ => (format!("({left} {right})"), concatenation(&left_words, &right_words)),
    }
}

#[test]
fn transformations_of_grammars() {
    for seed in 0..300 {
        let (given, expected) = random_grammar(&mut Rng::new(seed));
        let keeps = |name: &str, result: Result<Cfg, Error>, has_shape: &dyn Fn(&Cfg) -> bool| {
            let result = result.unwrap();
            assert_eq!(of_grammar(&result), expected, "{name} of\n{given}\nis\n{result}");
            assert!(has_shape(&result), "{name} of\n{given}\nis\n{result}");
            result
        };
        let is_trim = |it: &Cfg| it.is_empty() || it.useless().is_empty();
        let has_no_unit = |it: &Cfg| it.unit_pairs().unwrap().iter().all(|pair| pair.0 == pair.1);
        let is_simple = |it: &Cfg| {
            is_trim(it) && has_no_unit(it) && it.nullable().iter().all(|&rule| rule == it.start())
        };
        keeps("without_useless", Ok(given.without_useless()), &is_trim);
        keeps("without_units", given.without_units(), &has_no_unit);
        let simple = keeps("simplified", given.simplified(), &is_simple);
        let cnf = keeps("to_cnf", given.to_cnf(), &|it| it.is_cnf() && is_trim(it));
        let gnf = keeps("to_gnf", given.to_gnf(), &|it| it.is_gnf() && is_trim(it));
        keeps("without_left_recursion", given.without_left_recursion(), &|it| {
            !it.is_left_recursive()
        });
        keeps("left_factored", Ok(given.left_factored()), &|it| it.left_factored() == *it);
        keeps("substitute", given.substitute_in("S", "S"), &|it| it.start() == "S");
        keeps("to_pda, to_cfg", given.to_pda().unwrap().to_cfg(), &is_simple);
        assert_eq!(of_pda(&given.to_greibach_pda().unwrap()), expected, "{given}");

        let solid = given.without_empty().unwrap();
        assert_eq!(of_grammar(&solid), words(|word| !word.is_empty() && expected.contains(word)));
        assert!(solid.nullable().is_empty(), "{given}");
        assert_eq!((cnf.to_cnf().unwrap(), gnf.to_gnf().unwrap()), (cnf.clone(), gnf.clone()));
        assert_eq!(given.is_finite(), gnf.is_finite(), "{given}");
        assert_eq!(given.simplified_with_steps().unwrap().0, simple);
        assert_eq!(given.to_cnf_with_steps().unwrap().0, cnf);
        assert_eq!(given.to_gnf_with_steps().unwrap().0, gnf);
    }
}

#[test]
fn grammars_too_tangled_for_substitution() {
    for seed in 0..25 {
        let rng = &mut Rng::new(seed);
        let mut rules = vec![Vec::new(); 7];
        for rule in &mut rules {
            rule.push(vec![Part::Text(rng.word(&LETTERS, 2))]);
            for _ in 0..4 {
                let last = [Part::Rule(rng.below(7)), Part::Text(rng.word(&LETTERS, 1))];
                rule.push(vec![Part::Rule(rng.below(7)), rng.pick(&last).clone()]);
            }
        }
        let reference = Reference(rules);
        let given = named(&reference, rng);
        let expected = words(|word| reference.accepts(word));
        let gnf = given.to_gnf().unwrap();
        let turned = given.without_left_recursion().unwrap();
        assert!(gnf.is_gnf() && !turned.is_left_recursive(), "{given}");
        for result in [gnf, turned] {
            let listed = result.words().map(|word| word.unwrap().to_string());
            assert_eq!(
                listed.take_while(|word| word.len() <= MAX_LEN).collect::<Words>(),
                expected,
                "{given}"
            );
        }
    }
}

#[test]
fn closure_of_grammars() {
    for seed in 0..150 {
        let rng = &mut Rng::new(seed);
        let (a, left) = random_grammar(rng);
        let (b, right) = random_grammar(rng);
        let (nfa, regular) = random_nfa(rng);
        assert_eq!(of_grammar(&a.union(&b).unwrap()), &left | &right, "{a}\n{b}");
        assert_eq!(
            of_grammar(&a.concatenation(&b).unwrap()),
            concatenation(&left, &right),
            "{a}\n{b}"
        );
        assert_eq!(of_grammar(&a.star()), star(&left), "{a}");
        assert_eq!(of_grammar(&a.reversal()), reversal(&left), "{a}");
        assert_eq!(of_grammar(&a.intersection(&nfa).unwrap()), &left & &regular, "{a}\n{nfa}");
        assert_eq!(of_grammar(&a.difference(&nfa).unwrap()), &left - &regular, "{a}\n{nfa}");
    }
}

#[test]
fn conversions_of_pushdown_automata() {
    for seed in 0..200 {
        let machine = Machine::random(&mut Rng::new(seed), true);
        let (pda, expected): (Pda, _) =
            (machine.text(true).parse().unwrap(), words(|it| machine.accepts(it)));
        let by_stack = pda.to_empty_stack();
        let by_state = pda.to_final_state();
        assert!(by_stack.final_states().is_none() && by_state.final_states().is_some());
        assert_eq!(of_pda(&by_stack), expected, "{pda}");
        assert_eq!(of_pda(&by_state), expected, "{pda}");
        assert_eq!(of_grammar(&pda.to_cfg().unwrap()), expected, "{pda}");
        assert_eq!(pda.to_cfg_with_steps().unwrap().0, pda.to_cfg().unwrap());
    }
}

#[test]
fn conversions_of_finite_automata() {
    for seed in 0..400 {
        let (nfa, expected) = random_nfa(&mut Rng::new(seed));
        let dfa = nfa.determinize().unwrap();
        let minimal = nfa.minimize().unwrap();
        let solid = nfa.without_empty_moves().unwrap();
        let complete = nfa.complete().unwrap();
        let right = nfa.to_cfg();
        let left = nfa.to_left_linear_cfg();
        let from_right = right.to_nfa().unwrap();
        let from_left = left.to_nfa().unwrap();
        let from_regex = reread(&nfa.to_regex().unwrap()).to_nfa();
        for result in
            [&nfa, &dfa, &minimal, &solid, &complete, &from_right, &from_left, &from_regex]
        {
            assert_eq!(of_nfa(result), expected, "{nfa}\n{result}");
            assert!(result.is_equivalent_to(&nfa).unwrap(), "{nfa}\n{result}");
        }
        assert_eq!(of_pda(&nfa.to_pda()), expected, "{nfa}");
        assert!(
            right.is_right_linear() && left.is_left_linear() && of_grammar(&left) == expected,
            "{nfa}"
        );
        assert!([&dfa, &minimal, &complete].iter().all(|it| reread(*it).is_deterministic()));
        assert!(!solid.to_string().contains(", empty)"), "{solid}");
        assert!(complete.to_table().rows().iter().flatten().all(|cell| cell != "-"), "{complete}");
        // Brzozowski's way to the minimal DFA shares nothing with refinement.
        let mirrored = nfa.reversal().determinize().unwrap().reversal().determinize().unwrap();
        assert!(
            mirrored
                .state_count()
                .checked_sub(minimal.state_count())
                .is_some_and(|extra| extra <= 1),
            "{nfa}"
        );
        assert_eq!(nfa.minimize_with_steps().unwrap().0, minimal);
        assert_eq!(nfa.determinize_with_steps().unwrap().0, dfa);
        assert_eq!(nfa.is_empty(), minimal.state_count() == 0);
        for word in expected.iter().filter(|word| word.len() >= minimal.state_count()) {
            let (x, y, z) = minimal.pumping_split(word).unwrap();
            assert!(
                !y.is_empty()
                    && x.len() + y.len() <= minimal.state_count()
                    && [x, y, z].concat() == *word
            );
            assert!(
                (0..4).all(|times| nfa.accepts(&[x, &y.repeat(times), z].concat()))
                    && !nfa.is_finite()
            );
        }
    }
}

#[test]
fn closure_of_finite_automata() {
    for seed in 0..400 {
        let rng = &mut Rng::new(seed);
        let (a, left) = random_nfa(rng);
        let (b, right) = random_nfa(rng);
        let results = [
            (a.union(&b), &left | &right),
            (a.determinize().unwrap().union(&b).unwrap().into(), &left | &right),
            (a.concatenation(&b), concatenation(&left, &right)),
            (a.star(), star(&left)),
            (a.reversal(), reversal(&left)),
            (a.intersection(&b).unwrap().into(), &left & &right),
            (a.difference(&b).unwrap().into(), &left - &right),
            (
                a.with_alphabet(LETTERS).complement().unwrap().into(),
                words(|word| !left.contains(word)),
            ),
        ];
        for (index, (result, expected)) in results.iter().enumerate() {
            assert_eq!(&of_nfa(result), expected, "operation {index} of\n{a}\n{b}");
        }
        let least = (&left ^ &right).into_iter().min_by_key(String::len);
        assert_eq!(
            a.distinguishing_word(&b).unwrap().filter(|word| word.len() <= MAX_LEN),
            least,
            "{a}\n{b}"
        );
        assert_eq!(a.is_subset_of(&b).unwrap(), a.difference(&b).unwrap().is_empty());
    }
}

#[test]
fn regular_expressions() {
    for seed in 0..1500 {
        let (text, expected) = random_regex(&mut Rng::new(seed), 5);
        let regex = reread(&text.parse::<Regex>().unwrap());
        let nfa = regex.to_nfa();
        let tidy = reread(&regex.simplified().unwrap());
        assert_eq!(of_nfa(&nfa), expected, "{regex}");
        assert!(
            tidy.to_string().chars().count() <= regex.to_string().chars().count(),
            "{regex} as {tidy}"
        );
        for other in [tidy, nfa.to_regex().unwrap()] {
            assert_eq!(
                nfa.distinguishing_word(&other.to_nfa()).unwrap(),
                None,
                "{regex} as {other}"
            );
        }
    }
}

fn random_formalism(rng: &mut Rng) -> (Formalism, Words) {
    let (text, words) = match rng.below(4) {
        0 => {
            let (grammar, words) = random_grammar(rng);
            return (Formalism::Cfg(grammar), words);
        }
        1 => random_regex(rng, 3),
        kind => {
            let machine = Machine::random(rng, kind == 2);
            (machine.text(kind == 2), words(|word| machine.accepts(word)))
        }
    };
    (text.parse().unwrap_or_else(|error| panic!("{error} in\n{text}")), words)
}

fn of_formalism(formalism: &Formalism) -> Words {
    match formalism {
        Formalism::Cfg(grammar) => of_grammar(grammar),
        Formalism::Pda(pda) => of_pda(pda),
        Formalism::Nfa(nfa) => of_nfa(nfa),
        Formalism::Regex(regex) => of_nfa(&regex.to_nfa()),
        _ => unreachable!(),
    }
}

#[test]
fn each_form_of_anything_reads_back_from_each_notation() {
    use Form::{Cnf, Dfa, Gnf, MinimalDfa, Simplified};
    let forms =
        [Form::Cfg, Simplified, Cnf, Gnf, Form::Pda, Form::Nfa, Dfa, MinimalDfa, Form::Regex];
    let is_excused =
        |error: &Error| error.to_string().contains("cannot be made a finite automaton");
    for seed in 0..360 {
        let (given, expected) = random_formalism(&mut Rng::new(seed));
        let form = forms[seed as usize % forms.len()];
        let result = match given.convert(form) {
            Err(error) if is_excused(&error) => continue,
            result => result.unwrap(),
        };
        assert_eq!(given.convert_with_steps(form).unwrap().0, result);
        let has_form = match (form, &result) {
            (Cnf, Formalism::Cfg(grammar)) => grammar.is_cnf(),
            (Gnf, Formalism::Cfg(grammar)) => grammar.is_gnf(),
            (Dfa | MinimalDfa, Formalism::Nfa(nfa)) => nfa.is_deterministic(),
            (Form::Cfg | Simplified, Formalism::Cfg(_)) | (Form::Pda, Formalism::Pda(_)) => true,
            (Form::Nfa, Formalism::Nfa(_)) | (Form::Regex, Formalism::Regex(_)) => true,
            _ => false,
        };
        assert!(has_form, "{form:?} of\n{given}\nis\n{result}");
        for extension in ["kasami", "txt", "abnf", "ebnf", "jff", "regex"] {
            let text = match result.to_format(extension) {
                Err(error) if extension == "regex" && is_excused(&error) => continue,
                text => text.unwrap_or_else(|error| panic!("{error} for\n{result}")),
            };
            let read = Formalism::load(saved(&format!("result.{extension}"), &text)).unwrap();
            assert_eq!(of_formalism(&read), expected, "{result}\nis written as\n{text}");
        }
    }
}

#[test]
fn a_comparison_gives_the_shortest_word_of_each_kind_and_no_false_proof() {
    let mut proofs = 0;
    for seed in 0..1500 {
        let rng = &mut Rng::new(seed);
        let (reference, wanted) = random_formalism(rng);
        let (answer, given) = random_formalism(rng);
        let least = |words: Words| words.into_iter().min_by_key(String::len);
        let expected = [least(&wanted - &given), least(&given - &wanted)];
        let found = match reference.compare(&answer, Some(MAX_LEN)).unwrap() {
            Comparison::Different { missing, extra, .. } => [missing, extra]
                .map(|word| Some(word?.to_string()).filter(|word| word.len() <= MAX_LEN)),
            Comparison::Equal => {
                proofs += 1;
                let grammar = answer.convert(Form::Cnf).unwrap();
                assert!(!matches!(
                    reference.compare(&grammar, Some(10)),
                    Ok(Comparison::Different { .. })
                ));
                [None, None]
            }
            bounded => {
                assert_eq!(bounded, Comparison::EqualUpTo(MAX_LEN));
                [None, None]
            }
        };
        assert_eq!(found, expected, "{reference}\nand\n{answer}");
    }
    assert!(proofs > 50);
}
