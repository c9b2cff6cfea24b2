//! A grammar by the definitions, with no regard for speed and no code in common with the product.

use std::collections::{BTreeSet, HashMap};
use std::fmt;

use super::Rng;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    Rule(usize),
    Text(String),
}

/// Each rule's alternatives. Rule `n` prints as `Nn`, and rule 0 is the start.
#[derive(Clone, Debug)]
pub struct Reference(pub Vec<Vec<Vec<Part>>>);

/// For each rule and start, the ends of the spans that it derives, in bytes.
type Ends = Vec<Vec<BTreeSet<usize>>>;

impl Reference {
    /// A small grammar, often with empty rules, cycles, useless rules and literals of two letters.
    pub fn random(rng: &mut Rng, alphabet: &[char]) -> Self {
        let count = 1 + rng.below(4);
        let mut rules = vec![Vec::new(); count];
        for rule in &mut rules {
            for _ in 0..1 + rng.below(3) {
                let len = *rng.pick(&[0, 1, 1, 2, 2, 2, 3, 3, 3, 4]);
                let part = |_| match rng.below(10) {
                    0..4 => Part::Rule(rng.below(count)),
                    kind => Part::Text(rng.word(alphabet, 1 + kind / 9)),
                };
                let body: Vec<Part> = (0..len).map(part).collect();
                if !rule.contains(&body) {
                    rule.push(body);
                }
            }
        }
        Reference(rules)
    }

    fn after(ends: &Ends, word: &str, part: &Part, start: usize) -> BTreeSet<usize> {
        match part {
            Part::Rule(rule) => ends[*rule][start].clone(),
            Part::Text(text) => word.as_bytes()[start..]
                .starts_with(text.as_bytes())
                .then_some(start + text.len())
                .into_iter()
                .collect(),
        }
    }

    fn after_all(ends: &Ends, word: &str, body: &[Part], start: usize) -> BTreeSet<usize> {
        body.iter().fold([start].into(), |starts: BTreeSet<usize>, part| {
            starts.iter().flat_map(|&it| Self::after(ends, word, part, it)).collect()
        })
    }

    /// For each rule and start, the ends of the spans that it derives.
    pub fn ends(&self, word: &str) -> Ends {
        let mut ends = vec![vec![BTreeSet::new(); word.len() + 1]; self.0.len()];
        for start in (0..=word.len()).rev() {
            while (0..self.0.len()).fold(false, |grew, rule| {
                let found: BTreeSet<usize> = self.0[rule]
                    .iter()
                    .flat_map(|body| Self::after_all(&ends, word, body, start))
                    .collect();
                (std::mem::replace(&mut ends[rule][start], found).len() < ends[rule][start].len())
                    | grew
            }) {}
        }
        ends
    }

    pub fn accepts(&self, word: &str) -> bool {
        self.ends(word)[0][0].contains(&word.len())
    }

    fn generating(&self) -> Vec<bool> {
        (0..self.0.len()).fold(vec![false; self.0.len()], |known, _| {
            self.0.iter().map(|rule| rule.iter().any(|it| generates(it, &known))).collect()
        })
    }

    /// Whether some word begins with `prefix`.
    pub fn continues(&self, prefix: &str) -> bool {
        let ends = self.ends(prefix);
        let generating = self.generating();
        // Whether a rule derives something that begins with the rest of the prefix.
        let mut covers = vec![vec![false; prefix.len() + 1]; self.0.len()];
        for (start, _) in (0..=prefix.len())
            .rev()
            .flat_map(|start| (0..self.0.len()).map(move |round| (start, round)))
        {
            for (rule, bodies) in self.0.iter().enumerate() {
                let part_covers = |part: &Part, at: usize| match part {
                    Part::Rule(rule) => covers[*rule][at],
                    Part::Text(text) => text.as_bytes().starts_with(&prefix.as_bytes()[at..]),
                };
                let body_covers = |body: &&Vec<Part>| {
                    start == prefix.len()
                        || (0..body.len()).any(|dot| {
                            Self::after_all(&ends, prefix, &body[..dot], start)
                                .iter()
                                .any(|&at| part_covers(&body[dot], at))
                        })
                };
                covers[rule][start] = bodies
                    .iter()
                    .filter(|body| generates(body, &generating))
                    .any(|body| body_covers(&body));
            }
        }
        covers[0][0]
    }

    /// The number of trees of a word, and `None` for infinitely many.
    pub fn trees(&self, word: &str) -> Option<u128> {
        let mut counter =
            Counter { grammar: self, word, ends: self.ends(word), counts: HashMap::new() };
        counter.sequence(&[Part::Rule(0)], 0, word.len())
    }

    /// A word of the language, found by expanding at random, if that ends within `steps`.
    pub fn random_word(&self, rng: &mut Rng, steps: usize) -> Option<String> {
        let mut word = String::new();
        let mut pending = vec![&Part::Rule(0)];
        let generating = self.generating();
        for step in 0..4 * steps {
            match pending.pop() {
                None => return Some(word),
                Some(Part::Text(text)) => word += text,
                Some(Part::Rule(rule)) => {
                    let bodies: Vec<_> =
                        self.0[*rule].iter().filter(|body| generates(body, &generating)).collect();
                    let rules = |body: &&&Vec<Part>| {
                        body.iter().filter(|it| matches!(it, Part::Rule(_))).count()
                    };
                    let tries: Vec<_> =
                        (0..4 * bodies.len().min(1)).map(|_| *rng.pick(&bodies)).collect();
                    let body = if step < steps {
                        tries.iter().max_by_key(rules)
                    } else {
                        tries.iter().min_by_key(rules)
                    }?;
                    pending.extend(body.iter().rev());
                }
            }
        }
        None
    }
}

fn generates(body: &[Part], generating: &[bool]) -> bool {
    body.iter().all(|part| !matches!(part, Part::Rule(rule) if !generating[*rule]))
}

struct Counter<'a> {
    grammar: &'a Reference,
    word: &'a str,
    ends: Ends,
    counts: HashMap<(usize, usize, usize), Option<u128>>,
}

impl Counter<'_> {
    fn sequence(&mut self, body: &[Part], start: usize, end: usize) -> Option<u128> {
        let Some((first, rest)) = body.split_first() else { return Some(u128::from(start == end)) };
        let mut total = 0;
        for middle in Reference::after(&self.ends, self.word, first, start) {
            if Reference::after_all(&self.ends, self.word, rest, middle).contains(&end) {
                let ways =
                    if let Part::Rule(rule) = first { self.rule(*rule, start, middle)? } else { 1 };
                total += ways * self.sequence(rest, middle, end)?;
            }
        }
        Some(total)
    }

    fn rule(&mut self, rule: usize, start: usize, end: usize) -> Option<u128> {
        if let Some(&count) = self.counts.get(&(rule, start, end)) {
            return count;
        }
        // Meeting the span again below itself is a cycle that some tree uses.
        self.counts.insert((rule, start, end), None);
        let count = self.grammar.0[rule].iter().map(|body| self.sequence(body, start, end)).sum();
        self.counts.insert((rule, start, end), count);
        count
    }
}

impl fmt::Display for Reference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let part = |part: &Part| match part {
            Part::Rule(rule) => format!("N{rule}"),
            Part::Text(text) => format!("{text:?}"),
        };
        let body = |body: &Vec<Part>| {
            if body.is_empty() {
                "empty".to_owned()
            } else {
                body.iter().map(part).collect::<Vec<_>>().join(" ")
            }
        };
        self.0.iter().enumerate().try_for_each(|(rule, bodies)| {
            writeln!(f, "N{rule} -> {};", bodies.iter().map(body).collect::<Vec<_>>().join(" | "))
        })
    }
}
