//! One alphabet of tokens for two grammars that each have a lexer.

use kasami_runtime::tables::SKIPPED;

use crate::bnf::Bnf;
use crate::budget::Budget;
use crate::diagnostic::Error;
use crate::graph::Graph;
use crate::interner::Interner;
use crate::lower::Lexicon;
use crate::unit_set::{Classes, UnitSet};

const STEPS: usize = 50_000_000;

/// The state of a lexer that has failed.
const STUCK: u32 = u32::MAX;

/// The texts that two lexers read as a token, grouped by the kind that each gives them.
pub(super) struct JointTokens {
    /// A shortest text of each group, and its two kinds, ascending by text.
    tokens: Vec<(String, [u32; 2])>,
    separators: Vec<String>,
}

impl JointTokens {
    pub(super) fn new(lexers: [&Lexicon; 2]) -> Result<Self, Error> {
        let classes = Classes::new(lexers.iter().flat_map(|it| &it.classes.members));
        let samples: Vec<u32> =
            classes.members.iter().map(|set| set.sample().unwrap_or(0)).collect();
        let (mut product, mut pairs) = (Graph::default(), Interner::default());
        let (mut budget, mut kinds) = (Budget::new("comparing the lexers", STEPS), Vec::new());
        pairs.intern(&[0, 0]);
        while product.len() < pairs.len() {
            budget.spend(16 + samples.len())?;
            let sides = [0, 1].map(|side| (lexers[side], pairs.get(product.len() as u32)[side]));
            let mut edges = Vec::new();
            for (class, &unit) in (0..).zip(&samples).skip(1) {
                let next = sides.map(|(lexer, state)| match state {
                    STUCK => STUCK,
                    _ => lexer.dfa.next(state, lexer.classes.of_unit(unit)).unwrap_or(STUCK),
                });
                edges.extend((next != [STUCK; 2]).then(|| (class, pairs.intern(&next).0)));
            }
            kinds
                .push(sides.map(|(lexer, state)| {
                    lexer.dfa.tags.get(state as usize).copied().unwrap_or(0)
                }));
            product.add_state(0, edges);
        }
        let (paths, mut seen) = (product.shortest_paths(), Interner::default());
        let mut joint = JointTokens { tokens: Vec::new(), separators: vec![" ".to_owned()] };
        seen.intern(&[0, 0]);
        for &state in paths.order.iter().filter(|&&it| seen.intern(&kinds[it as usize]).1) {
            let text = paths
                .labels(state)
                .into_iter()
                .flat_map(|it| char::from_u32(samples[it as usize]))
                .collect();
            match kinds[state as usize] {
                [SKIPPED, SKIPPED] => joint.separators.push(text),
                [SKIPPED, _] | [_, SKIPPED] => {
                    return Err(Error::new(format!(
                        "only one of the grammars skips {text:?}; give both the same `#[skip]` rules"
                    )));
                }
                kinds => joint.tokens.push((text, kinds)),
            }
        }
        joint.tokens.sort_unstable();
        joint.separators.push(String::new());
        Ok(joint)
    }

    /// Makes the terminals of one side's grammar match joint tokens.
    pub(super) fn translate(&self, bnf: &mut Bnf, side: usize) {
        let mut by_kind: Vec<(u32, u32)> =
            self.tokens.iter().map(|it| it.1[side]).zip(0..).collect();
        by_kind.sort_unstable();
        for set in bnf.terminals.iter_mut().flat_map(|terminal| &mut terminal.units) {
            let joint = set.ranges().iter().flat_map(|&(first, last)| {
                &by_kind[by_kind.partition_point(|it| it.0 < first)
                    ..by_kind.partition_point(|it| it.0 <= last)]
            });
            *set = UnitSet::from_ranges(joint.map(|it| (it.1, it.1)));
        }
    }

    /// The ways to write some joint tokens, each with another text between them.
    pub(super) fn texts(&self, tokens: &[u32]) -> impl Iterator<Item = String> {
        let words: Vec<&str> = tokens.iter().map(|&it| &self.tokens[it as usize].0[..]).collect();
        self.separators.iter().map(move |separator| words.join(separator))
    }
}
