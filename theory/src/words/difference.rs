//! A shortest word on which two languages differ.
//!
//! Both give their words of each length as a diagram. Equal sets are one node, so the first length
//! with two different nodes has the answer.

use std::fmt;
use std::sync::Arc;

use kasami_compiler::Grammar;
use kasami_compiler::bnf::Bnf;
use kasami_compiler::budget::Budget;
use kasami_compiler::lower::Lexicon;
use kasami_compiler::network;
use kasami_compiler::sets::{Class, Classes};
use kasami_compiler::tables::{GrammarTables, MachineTables};
use kasami_compiler::transcribe::Transcriber;
use kasami_compiler::words::{
    Branch, Counting, DIAGRAM_STEPS, Diagrams, Set, Slices, Word, gave_up,
};
use kasami_runtime::Limits;
use kasami_runtime::entry::Input;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::{Machine, Mode, UnitSet};

use super::joint::JointTokens;

const TASK: &str = "the search for a difference";

/// Beyond this length it pays to look for a proof that there is no difference at all.
const LONG: usize = 16;

/// The steps that one run of a two-stack machine is charged, besides those for its length.
const RUN_STEPS: usize = 100;

/// One of the two languages in `left.find_difference(&right, max_len)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The one that the method is called on.
    Left,
    /// The one that it is given.
    Right,
}

/// A word that one of two languages has and the other lacks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    word: Word,
    side: Side,
}

impl Difference {
    pub(crate) fn new(bytes: Vec<u8>, side: Side) -> Self {
        Difference { word: Word::new(bytes), side }
    }

    /// The word, with U+FFFD for bytes that are not UTF-8.
    pub fn word(&self) -> &str {
        self.word.as_str()
    }

    /// The word exactly, which matters for grammars over bytes.
    pub fn bytes(&self) -> &[u8] {
        self.word.as_bytes()
    }

    /// The language that has the word.
    pub fn accepted_by(&self) -> Side {
        self.side
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let side = if self.side == Side::Left { "first" } else { "second" };
        write!(f, "{:?} is only in the {side} language", self.word)
    }
}

/// A language, in the form that its words are listed from.
pub(crate) enum Model<'a> {
    /// Trimmed, and with its literals split.
    Grammar(Box<Bnf>),
    TwoStacks(&'a Machine),
}

impl Model<'_> {
    fn sets(&self) -> Vec<&UnitSet> {
        match self {
            Model::Grammar(bnf) => bnf.sets().collect(),
            Model::TwoStacks(machine) => machine.moves.iter().flat_map(|step| &step.read).collect(),
        }
    }

    fn is_ascii(&self) -> bool {
        self.sets().iter().all(|set| set.last() < Some(0x80))
    }
}

const MIXED_UNITS: &str =
    "one language is over bytes and the other over characters; give both `#[bytes]`, or neither";

/// A word that only one side has, as units.
struct Found {
    units: Vec<u32>,
    side: Side,
}

/// Compares two languages over characters or bytes.
pub(crate) fn difference_of_units(
    models: &[Model<'_>; 2],
    [left_mode, right_mode]: [Mode; 2],
    max_len: usize,
) -> Result<Option<Difference>, Error> {
    // Bytes and characters are the same thing as far as ASCII goes.
    let mode = if models[0].is_ascii() { right_mode } else { left_mode };
    if mode != right_mode && !models[1].is_ascii() {
        return Err(Error::new(MIXED_UNITS));
    }
    Ok(search(models, max_len)?.map(|Found { units, side }| match mode {
        Mode::Bytes => Difference::new(units.into_iter().map(|unit| unit as u8).collect(), side),
        _ => Difference::new(text(&units).into_bytes(), side),
    }))
}

/// Compares two grammars that each have a lexer.
pub(crate) fn difference_of_tokens(
    mut models: [Model<'_>; 2],
    [(left, left_lexicon), (right, right_lexicon)]: [(&Arc<Grammar>, &Lexicon); 2],
    max_len: usize,
) -> Result<Option<Difference>, Error> {
    if (left_lexicon.mode == Mode::Bytes) != (right_lexicon.mode == Mode::Bytes) {
        return Err(Error::new(MIXED_UNITS));
    }
    let are_plain = left_lexicon.lexer.is_plain() && right_lexicon.lexer.is_plain();
    let joint = match are_plain {
        true => JointTokens::new(left_lexicon, right_lexicon)?,
        false => JointTokens::of_twins([(left, left_lexicon), (right, right_lexicon)])?,
    };
    for (side, model) in models.iter_mut().enumerate() {
        if let Model::Grammar(bnf) = model {
            joint.translate(bnf, side);
        }
    }
    let Some(Found { units, side }) = search(&models, max_len)? else { return Ok(None) };
    let tables = [GrammarTables::new(left, None)?, GrammarTables::new(right, None)?];
    let accepts = |tables: &GrammarTables, text: &[u8]| {
        tables.recognition.checker().check(Input::Bytes(text), Limits::new(), None).is_ok()
    };
    let shows_it = |text: &Vec<u8>| {
        tables.each_ref().map(|tables| accepts(tables, text))
            == [side == Side::Left, side == Side::Right]
    };
    let written =
        if are_plain { None } else { Transcriber::new(left).write(&joint.kinds(&units, 0))? };
    match joint.texts(&units).map(|text| left_lexicon.encoded(&text)).chain(written).find(shows_it)
    {
        Some(text) => Ok(Some(Difference::new(text, side))),
        None => Err(Error::new(
            "the two lexers split text in different places; give both grammars the same tokens",
        )),
    }
}

fn text(units: &[u32]) -> String {
    units.iter().flat_map(|&unit| char::from_u32(unit)).collect()
}

/// Whether the two have the same productions, or are regular and have the same minimal DFA.
fn are_plainly_equal(models: &[Model<'_>; 2], classes: &Classes) -> bool {
    let [Model::Grammar(a), Model::Grammar(b)] = models else { return false };
    let dfa = |bnf: &Bnf| network::dfa(bnf, bnf.start, classes).ok();
    (a.start, &a.productions, &a.terminals) == (b.start, &b.productions, &b.terminals)
        || dfa(a).is_some_and(|ours| dfa(b) == Some(ours))
}

fn search(models: &[Model<'_>; 2], max_len: usize) -> Result<Option<Found>, Error> {
    let classes = Classes::new(models.iter().flat_map(Model::sets));
    if max_len > LONG && are_plainly_equal(models, &classes) {
        return Ok(None);
    }
    let mut diagrams = Diagrams::new(Counting::Words);
    let mut budget = Budget::new(TASK, DIAGRAM_STEPS);
    let mut listers = [
        Lister::new(&models[0], &classes, &diagrams)?,
        Lister::new(&models[1], &classes, &diagrams)?,
    ];
    while let Some(length) = listers.iter().filter_map(Lister::next_length).min()
        && length <= max_len as u64
    {
        let known = "the languages agree on all shorter words; lower `max_len`";
        let explain =
            |error: Error| if error.is_budget() { gave_up(TASK, length, known) } else { error };
        let mut words = [Set::NOTHING; 2];
        for (lister, words) in listers.iter_mut().zip(&mut words) {
            if lister.next_length() == Some(length) {
                *words = lister.advance(&classes, &mut diagrams, &mut budget).map_err(explain)?;
            }
        }
        if words[0] != words[1] {
            return Ok(Some(least_difference(words, &diagrams, &classes)));
        }
    }
    Ok(None)
}

fn least_difference(
    [mut left, mut right]: [Set; 2],
    diagrams: &Diagrams,
    classes: &Classes,
) -> Found {
    let mut word = Vec::new();
    let mut aligned = Vec::new();
    loop {
        aligned.clear();
        diagrams.align(left, right, &mut aligned);
        let Some(first) = aligned.iter().find(|branch| branch.left != branch.right) else {
            let side = if left == Set::NOTHING { Side::Right } else { Side::Left };
            return Found { units: classes.least_units(&word), side };
        };
        word.push(first.class);
        left = first.left;
        right = first.right;
    }
}

/// Gives the words of each length in turn.
enum Lister {
    Grammar(Slices),
    Runs(Runs),
}

/// A machine that can only be run, on each input whose start it has not refused.
struct Runs {
    tables: MachineTables,
    /// Those of the next length.
    inputs: Vec<Vec<Class>>,
    longest_read: usize,
}

impl Lister {
    fn new(model: &Model<'_>, classes: &Classes, diagrams: &Diagrams) -> Result<Self, Error> {
        Ok(match model {
            Model::Grammar(bnf) => Lister::Grammar(Slices::new(bnf, classes, diagrams)),
            Model::TwoStacks(machine) => Lister::Runs(Runs {
                tables: MachineTables::new(machine, None)?,
                inputs: vec![Vec::new()],
                longest_read: machine.moves.iter().map(|step| step.read.len()).fold(1, usize::max),
            }),
        })
    }

    fn next_length(&self) -> Option<u64> {
        match self {
            Lister::Grammar(slices) => slices.next_length(),
            Lister::Runs(runs) => runs.inputs.first().map(|input| input.len() as u64),
        }
    }

    fn advance(
        &mut self,
        classes: &Classes,
        diagrams: &mut Diagrams,
        budget: &mut Budget,
    ) -> Result<Set, Error> {
        match self {
            Lister::Grammar(slices) => slices.advance(diagrams, budget),
            Lister::Runs(runs) => runs.advance(classes, diagrams, budget),
        }
    }
}

impl Runs {
    fn advance(
        &mut self,
        classes: &Classes,
        diagrams: &mut Diagrams,
        budget: &mut Budget,
    ) -> Result<Set, Error> {
        let mut words = Set::NOTHING;
        for input in std::mem::take(&mut self.inputs) {
            let text = text(&classes.least_units(&input));
            match self.tables.recognition.checker().check(
                Input::Bytes(text.as_bytes()),
                Limits::new(),
                None,
            ) {
                Ok(()) => {
                    let word = input
                        .iter()
                        .rfold(Set::ONCE, |rest, &class| diagrams.node(&[Branch { class, rest }]));
                    words = diagrams.sum(words, word, budget)?;
                }
                Err(error) if error.is_limit() => {
                    return Err(Error::new(format!(
                        "the two-stack machine cannot be compared, since on {text:?} it gives {error}"
                    )));
                }
                Err(error) if text[error.offset()..].chars().count() >= self.longest_read => {
                    continue;
                }
                Err(_) => {}
            }
            budget.spend(classes.members.len() * (RUN_STEPS + 8 * input.len()))?;
            self.inputs.extend(classes.matched().map(|class| [&input[..], &[class]].concat()));
        }
        Ok(words)
    }
}
