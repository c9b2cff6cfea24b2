//! A word with two trees, checked by parsing it, and the error that shows both readings.

use std::fmt;
use std::sync::Arc;

use kasami_runtime::entry::Input;
use kasami_runtime::{ByName, Forest, Limits, Node, Tree};
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::{AlternativeId, Definition};
use kasami_syntax::spelling::print_name;

use crate::bnf::ProductionId;
use crate::check::wording::{Wording, blame};
use crate::lower::Grammar;
use crate::tables::GrammarTables;
use crate::transcribe::Transcriber;
use crate::words::Word;

/// How many words may fail to verify, as sequences of tokens do that no text is read as.
const MAX_UNWRITABLE: usize = 100;

type Part<'t, 'a> = Node<'t, 'a, ByName, [u8]>;

/// A word that has two trees or more. It prints as the word and two of them.
#[derive(Clone)]
pub struct Witness {
    word: Word,
    /// The productions of the trimmed grammar at which the trees part.
    culprits: Vec<ProductionId>,
    tables: Arc<GrammarTables>,
}

/// A word that should have two trees, and the productions at which they part.
pub(super) struct Candidate {
    pub(super) units: Vec<u32>,
    pub(super) culprits: Vec<ProductionId>,
}

/// Parses candidates, with tables that are built for the first.
pub(super) struct Verifier<'a> {
    grammar: &'a Arc<Grammar>,
    transcriber: Transcriber<'a>,
    tables: Option<Arc<GrammarTables>>,
}

impl<'a> Verifier<'a> {
    pub(super) fn new(grammar: &'a Arc<Grammar>) -> Self {
        Verifier { grammar, transcriber: Transcriber::new(grammar), tables: None }
    }

    /// The first candidate that can be written as an input whose forest has several trees.
    pub(super) fn first_witness(
        &mut self,
        candidates: &mut dyn Iterator<Item = Candidate>,
    ) -> Result<Witness, Error> {
        for Candidate { units, culprits } in candidates.take(MAX_UNWRITABLE) {
            let Some(bytes) = self.transcriber.write(&units)? else { continue };
            let witness = Witness { word: Word::new(bytes), culprits, tables: self.tables()? };
            match witness.forest().map(|forest| forest.is_ambiguous()) {
                Ok(true) => return Ok(witness),
                Err(error) if error.is_limit() => {
                    return Err(Error::new(format!(
                        "a word that seems ambiguous cannot be parsed: {error}"
                    )));
                }
                _ => {}
            }
        }
        Err(Error::new(
            "a sequence of tokens has two trees, but no text was found that the lexer reads as it; \
             skip white space between tokens",
        ))
    }

    fn tables(&mut self) -> Result<Arc<GrammarTables>, Error> {
        let tables = match self.tables.take() {
            Some(tables) => tables,
            None if self.grammar.definition.keep.is_empty() => {
                Arc::new(GrammarTables::new(self.grammar, None)?)
            }
            // Two trees can differ in nodes that are not kept.
            None => {
                let whole = Definition { keep: Vec::new(), ..self.grammar.definition.clone() };
                Arc::new(GrammarTables::new(&Grammar::new(whole)?.into(), None)?)
            }
        };
        Ok(self.tables.insert(tables).clone())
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
    ///
    /// # Panics
    /// If a tree takes more than 1 GiB, as the tree of an empty word can be exponential.
    pub fn trees(&self) -> [Tree<'_, ByName, [u8]>; 2] {
        let forest = self.forest().expect("the word was parsed before");
        let mut trees = forest.trees();
        [(); 2].map(|()| trees.next().expect("the forest was seen to have several trees"))
    }

    /// The same trees, if they are small enough to show.
    fn small_trees(&self) -> Option<[Tree<'_, ByName, [u8]>; 2]> {
        const MAX_BYTES: usize = 16 << 20;
        let forest = self.forest().ok()?;
        let mut trees = forest.trees_within(Limits::new().memory(MAX_BYTES));
        Some([trees.next()?.ok()?, trees.next()?.ok()?])
    }

    fn forest(&self) -> Result<Forest<'_, ByName, [u8]>, kasami_runtime::Error> {
        let bytes = self.bytes();
        self.tables.unranked_parser().forest(bytes, bytes, Input::Bytes(bytes), Limits::new())
    }

    pub(super) fn to_error(&self, wording: &Wording<'_>) -> Error {
        let word = &self.word;
        let Some([first, second]) = self.small_trees() else {
            let message = format!(
                "the grammar is ambiguous: {self}; give each rule one way at most to be empty"
            );
            return blame(&wording.places([]), &message, "");
        };
        let (sources, how): (Vec<AlternativeId>, _) = match parting(first.root(), second.root()) {
            Some(nodes) => {
                let source = |node: &Part<'_, '_>| {
                    let rule = wording.bnf.names.find_id(|name| Some(&name[..]) == node.name())?;
                    Some(AlternativeId { rule, index: node.alternative()? })
                };
                let how = match nodes.map(reading) {
                    [a, b] if a == b => format!(
                        "two alternatives both read as `{a}`; \
                         remove one, or make them match different text"
                    ),
                    [a, b] => format!(
                        "one has `{a}` and the other `{b}`; \
                         declare a precedence, or rewrite the rules to leave one reading"
                    ),
                };
                (nodes.iter().filter_map(source).collect(), how)
            }
            None => {
                let culprit = self.culprits.first().map(|&id| wording.production(id, None));
                let how = format!(
                    "they look alike, but {} can match its text in two ways; \
                     rewrite the groups and repetitions so that they do not overlap",
                    culprit.as_deref().unwrap_or("a rule"),
                );
                (self.culprits.iter().filter_map(|&id| wording.sources[id]).collect(), how)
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
        let Some(trees) = self.small_trees() else {
            return write!(f, "{:?} has two trees, which are too large to show", self.word);
        };
        let [first, second] = trees.map(|tree| tree.to_string());
        write!(f, "{:?} has two trees:\n\n{}\n\n{}", self.word, first.trim_end(), second.trim_end())
    }
}

impl fmt::Debug for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Witness").field(&self.word).finish()
    }
}
