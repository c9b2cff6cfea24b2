//! One alphabet of tokens for two grammars that each have a lexer.
//!
//! If one lexer has `"if"` and `Name`, and the other only `Word`, the joint tokens are `if`, which is
//! a keyword and a `Word`, and `a`, which stands for every text that is a `Name` and a `Word`.

use std::collections::HashSet;

use kasami_compiler::bnf::Bnf;
use kasami_compiler::budget::Budget;
use kasami_compiler::finite::{Pair, Product, StateId};
use kasami_compiler::lower::Lexicon;
use kasami_compiler::sets::{Class, Classes};
use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::Id;

use super::recode::Recoding;

const STEPS: usize = 50_000_000;

/// The texts to which the two lexers give the same two kinds.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct JointToken {
    /// A shortest one.
    text: String,
    kinds: [Class; 2],
}

pub(super) struct JointTokens {
    /// Ascending. A token's unit is its index.
    tokens: Vec<JointToken>,
    separators: Vec<String>,
}

impl JointTokens {
    pub(super) fn new(left: &Lexicon, right: &Lexicon) -> Result<Self, Error> {
        let classes = Classes::new(left.classes.members.iter().chain(&right.classes.members));
        let [ours, theirs] =
            [left, right].map(|lexicon| lexicon.dfa.refined(&lexicon.classes, &classes));
        let mut budget = Budget::new("comparing the lexers", STEPS);
        let product =
            Product::new(&ours, &theirs, &[Pair::START], |left, right| left || right, &mut budget)?;
        let kind = |lexicon: &Lexicon, state: Option<StateId>| {
            state.and_then(|state| lexicon.dfa.states[state].tag).map_or(Class::NONE, Id::cast)
        };
        let paths = product.dfa.shortest_paths();
        let mut seen = HashSet::from([[Class::NONE; 2]]);
        let mut joint = JointTokens { tokens: Vec::new(), separators: vec![" ".to_owned()] };
        for &state in &paths.order {
            let pair = product.pairs[state];
            let kinds = [kind(left, pair.left), kind(right, pair.right)];
            if !seen.insert(kinds) {
                continue;
            }
            let text = classes.sample_text(&paths.classes(state));
            match kinds {
                [Class::SKIPPED, Class::SKIPPED] => joint.separators.push(text),
                [Class::SKIPPED, _] | [_, Class::SKIPPED] => {
                    return Err(Error::new(format!(
                        "only one of the grammars skips {text:?}; give both the same `#[skip]` rules"
                    )));
                }
                _ => joint.tokens.push(JointToken { text, kinds }),
            }
        }
        joint.tokens.sort_unstable();
        joint.separators.push(String::new());
        Ok(joint)
    }

    /// Makes the terminals of one side's grammar match joint tokens.
    pub(super) fn translate(&self, bnf: &mut Bnf, side: usize) {
        let recoding = Recoding::new(self.tokens.iter().map(|token| token.kinds[side].into()), 0);
        for set in bnf.terminals.iter_mut().flat_map(|terminal| &mut terminal.units) {
            *set = recoding.of(set);
        }
    }

    /// The ways to write some joint tokens, each with another text between them.
    pub(super) fn texts(&self, units: &[u32]) -> impl Iterator<Item = String> {
        let texts = Vec::from_iter(units.iter().map(|&unit| &self.tokens[unit.index()].text[..]));
        self.separators.iter().map(move |separator| texts.join(separator))
    }
}
