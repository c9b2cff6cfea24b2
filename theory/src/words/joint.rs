//! One alphabet of tokens for two grammars that each have a lexer.
//!
//! If one lexer has `"if"` and `Name`, and the other only `Word`, the joint tokens are `if`, which is
//! a keyword and a `Word`, and `a`, which stands for every text that is a `Name` and a `Word`.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use kasami_compiler::Grammar;
use kasami_compiler::bnf::Bnf;
use kasami_compiler::budget::Budget;
use kasami_compiler::finite::{Pair, Product, StateId};
use kasami_compiler::lower::Lexicon;
use kasami_compiler::sets::{Class, Classes};
use kasami_syntax::diagnostic::Error;
use kasami_syntax::print::{print_lexer_mode, print_rule};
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
        let classes =
            Classes::new(left.lexer.classes.members.iter().chain(&right.lexer.classes.members));
        let [ours, theirs] = [left, right]
            .map(|lexicon| lexicon.lexer.dfa.refined(&lexicon.lexer.classes, &classes));
        let mut budget = Budget::new("comparing the lexers", STEPS);
        let product =
            Product::new(&ours, &theirs, &[Pair::START], |left, right| left || right, &mut budget)?;
        let kind = |lexicon: &Lexicon, state: Option<StateId>| {
            state
                .and_then(|state| lexicon.lexer.dfa.states[state].tag)
                .map_or(Class::NONE, Id::cast)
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

    /// The tokens of two lexers that are more than DFAs, if they are written alike.
    pub(super) fn of_twins(sides: [(&Grammar, &Lexicon); 2]) -> Result<Self, Error> {
        let [ours, theirs] = sides.map(|(grammar, lexicon)| lexer_lines(grammar, lexicon));
        let [left, right] = sides.map(|(_, lexicon)| {
            let seen = lexicon.kind_ids().filter(|&kind| lexicon.is_seen(kind));
            BTreeMap::from_iter(seen.filter_map(|kind| {
                Some(((lexicon.example(kind)?, lexicon.name(kind)), kind.cast()))
            }))
        });
        if ours != theirs
            || !left.keys().map(|(text, _)| text).eq(right.keys().map(|(text, _)| text))
        {
            return Err(Error::new(
                "a lexer with look-ahead, nested tokens or modes is compared only with its like; give both grammars the same tokens",
            ));
        }
        let pairs = left.into_iter().zip(right.into_values());
        let tokens = pairs.map(|(((text, _), ours), theirs)| JointToken {
            text: text.to_owned(),
            kinds: [ours, theirs],
        });
        Ok(JointTokens { tokens: tokens.collect(), separators: Vec::new() })
    }

    /// Whether each token of one lexer is a token of the other, so that both cut any text alike.
    pub(super) fn is_shared(&self) -> bool {
        self.tokens.iter().all(|token| !token.kinds.contains(&Class::NONE))
    }

    /// The kinds that one side has for some joint tokens.
    pub(super) fn kinds(&self, units: &[u32], side: usize) -> Vec<u32> {
        units.iter().map(|&unit| self.tokens[unit.index()].kinds[side].into()).collect()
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

/// What makes a lexer, in no order: its rules, its modes and its literals.
fn lexer_lines(grammar: &Grammar, lexicon: &Lexicon) -> BTreeSet<String> {
    let definition = &grammar.definition;
    let rules = definition.rules.entries().filter(|&(id, _)| lexicon.is_lexical(id));
    let rules = rules.map(|(_, rule)| print_rule(rule, definition.mode));
    let modes = lexicon.modes.iter().map(|mode| print_lexer_mode(mode, definition.mode));
    let skipped = definition.skip.iter().map(|name| name.text.clone());
    rules.chain(modes).chain(skipped).chain(lexicon.spellings()).collect()
}
