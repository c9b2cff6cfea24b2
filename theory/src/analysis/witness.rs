//! A word with two trees, checked by parsing it, and the error that shows both readings.

use std::fmt;

use kasami_runtime::{ByName, Node, Tree};

use super::pairs::Candidate;
use super::word::Word;
use super::wording::{Source, Wording, blame};
use crate::cfg::Cfg;
use crate::diagnostic::Error;
use crate::notation::print_name;
use crate::recognizer::Recognizer;

type Part<'t, 'a> = Node<'t, 'a, ByName, [u8]>;

/// A word that has two trees or more. It prints as the word and two of them.
#[derive(Clone)]
pub struct Witness {
    word: Word,
    /// The productions of the trimmed grammar at which the trees part.
    culprits: Vec<usize>,
    recognizer: Recognizer,
}

/// Parses candidates, with a recognizer that is compiled for the first.
pub(super) struct Verifier<'a> {
    cfg: &'a Cfg,
    recognizer: Option<Recognizer>,
}

impl<'a> Verifier<'a> {
    pub(super) fn new(cfg: &'a Cfg) -> Self {
        Verifier { cfg, recognizer: None }
    }

    /// `None` unless the candidate can be written as an input whose forest has several trees.
    pub(super) fn verify(&mut self, candidate: Candidate) -> Result<Option<Witness>, Error> {
        let Some(word) = self.cfg.render(&candidate.units).map(Word::new) else { return Ok(None) };
        let recognizer = match self.recognizer.clone() {
            Some(recognizer) => recognizer,
            None => self.recognizer.insert(self.cfg.compile()?).clone(),
        };
        let is_ambiguous = match recognizer.forest_bytes(word.as_bytes()) {
            Err(error) if error.is_limit() => {
                return Err(Error::new(format!(
                    "a word that seems ambiguous cannot be parsed: {error}"
                )));
            }
            forest => forest.is_ok_and(|forest| forest.is_ambiguous()),
        };
        Ok(is_ambiguous.then_some(Witness { word, culprits: candidate.culprits, recognizer }))
    }
}

impl Witness {
    /// The word, with U+FFFD for bytes that are not UTF-8.
    pub fn word(&self) -> &str {
        self.word.as_str()
    }

    /// The word exactly, which matters for grammars over bytes.
    pub fn bytes(&self) -> &[u8] {
        self.word.as_bytes()
    }

    /// Two of the word's trees.
    ///
    /// They look alike if they differ only in groups and repetitions, which leave no nodes.
    pub fn trees(&self) -> [Tree<'_, ByName, [u8]>; 2] {
        let forest =
            self.recognizer.forest_bytes(self.bytes()).expect("the word was parsed before");
        let mut trees = forest.trees();
        [(); 2].map(|()| trees.next().expect("the forest was seen to have several trees"))
    }

    pub(super) fn to_error(&self, wording: &Wording<'_>) -> Error {
        let (word, [first, second]) = (&self.word, self.trees());
        let (sources, how): (Vec<Source>, _) = match parting(first.root(), second.root()) {
            Some(nodes) => {
                let source = |node: &Part<'_, '_>| {
                    let rule =
                        wording.bnf.names.iter().position(|name| Some(&name[..]) == node.name());
                    rule.zip(node.alternative())
                };
                let [a, b] = nodes.map(reading);
                let how = match a == b {
                    true => format!(
                        "two alternatives both read as `{a}`; remove one, or make them match different text"
                    ),
                    false => format!(
                        "one has `{a}` and the other `{b}`; declare a precedence, or rewrite the rules to leave one reading"
                    ),
                };
                (nodes.iter().filter_map(source).collect(), how)
            }
            None => {
                let culprit = self.culprits.first().map(|&it| wording.production(it, None));
                let how = format!(
                    "they look alike, but {} can match its text in two ways; rewrite the groups and repetitions so that they do not overlap",
                    culprit.as_deref().unwrap_or("a rule"),
                );
                (self.culprits.iter().filter_map(|&it| wording.source(it)).collect(), how)
            }
        };
        let message = format!("the grammar is ambiguous: {word:?} has two trees, and {how}");
        blame(
            &wording.places(sources),
            &message,
            &format!("the other tree of {word:?} uses this alternative"),
        )
    }
}

/// The first nodes, from the top, at which two trees take other alternatives or divide text differently.
fn parting<'t, 'a>(first: Part<'t, 'a>, second: Part<'t, 'a>) -> Option<[Part<'t, 'a>; 2]> {
    let outline = |node: Part<'t, 'a>| node.children().map(|child| (child.name(), child.span()));
    let differ = |(a, b): &(Part<'t, 'a>, Part<'t, 'a>)| {
        a.alternative() != b.alternative() || outline(*a).ne(outline(*b))
    };
    first.descendants().zip(second.descendants()).find(differ).map(Into::into)
}

/// A node's production, with the text of each child.
fn reading(node: Part<'_, '_>) -> String {
    let child = |child: Part<'_, '_>| {
        let text = Word::new(child.text().to_vec());
        child
            .name()
            .map_or_else(|| format!(" {text:?}"), |name| format!(" {}({text:?})", print_name(name)))
    };
    let body: String = node.children().map(child).collect();
    format!(
        "{} ->{}",
        print_name(node.name().unwrap_or_default()),
        if body.is_empty() { " empty" } else { &body }
    )
}

impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [first, second] = self.trees().map(|tree| tree.to_string());
        write!(f, "{:?} has two trees:\n\n{}\n\n{}", self.word, first.trim_end(), second.trim_end())
    }
}

impl fmt::Debug for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Witness").field(&self.word).finish()
    }
}
