//! A shortest word on which two languages differ.

use std::fmt;

use self::sealed::{Sealed, Source};
use super::Plain;
use super::diagram::{Diagrams, NOTHING, ONCE, Set, TWICE};
use super::joint::JointTokens;
use super::slices::{DIAGRAM_STEPS, Slices, gave_up};
use super::word::Word;
use crate::bnf::Bnf;
use crate::budget::Budget;
use crate::cfg::Cfg;
use crate::course::{Dfa, Nfa, Pda, Regex};
use crate::diagnostic::Error;
use crate::machine::Machine;
use crate::recognizer::MachineRecognizer;
use crate::steps::Log;
use crate::syntax::Mode;
use crate::unit_set::{Classes, UnitSet};
use crate::{network, triples};

const TASK: &str = "the search for a difference";

/// Beyond this length it pays to look for a proof that there is no difference at all.
const LONG: usize = 16;

/// The steps that one run of a two-stack machine is charged, besides those for its length.
const RUN_STEPS: usize = 100;

/// What `find_difference` compares: a [`Cfg`], [`Pda`], [`Nfa`], [`Dfa`] or [`Regex`].
///
/// It cannot be implemented outside this crate.
pub trait Comparable: Sealed {}

mod sealed {
    pub enum Source<'a> {
        Grammar(&'a super::Cfg),
        Finite(Box<super::Nfa>),
        Pushdown(&'a super::Pda),
    }

    pub trait Sealed {
        fn source(&self) -> Source<'_>;
    }
}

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

macro_rules! comparable {
    ($(#[$example:meta])* $type:ty, |$it:ident| $source:expr) => {
        impl Comparable for $type {}

        impl Sealed for $type {
            fn source(&self) -> Source<'_> {
                let $it = self;
                $source
            }
        }

        impl $type {
            /// The shortest word, of at most `max_len` characters (or bytes, or tokens), that only
            /// one of the two languages has. Among several it is the least by code point.
            ///
            $(#[$example])*
            ///
            /// # Errors
            /// If the search passes its budget, when the error says how far it came, or if only
            /// one of the two reads tokens.
            pub fn find_difference(
                &self,
                other: &(impl Comparable + ?Sized),
                max_len: usize,
            ) -> Result<Option<Difference>, Error> {
                find([self.source(), other.source()], max_len)
            }
        }
    };
}

comparable! {
    /// ```
    /// # use kasami_theory::{Cfg, Regex, Side};
    /// let answer: Cfg = r#"S -> "a" S "b" | empty;"#.parse()?;
    /// let difference = answer.find_difference(&"(ab)*".parse::<Regex>()?, 10)?.unwrap();
    /// assert_eq!((difference.word(), difference.accepted_by()), ("aabb", Side::Left));
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    Cfg, |cfg| Source::Grammar(cfg)
}
comparable!(Pda, |pda| Source::Pushdown(pda));
comparable!(Nfa, |nfa| Source::Finite(Box::new(nfa.clone())));
comparable!(Dfa, |dfa| Source::Finite(Box::new(dfa.to_nfa())));
comparable!(Regex, |regex| Source::Finite(Box::new(regex.to_nfa())));

fn find(sources: [Source<'_>; 2], max_len: usize) -> Result<Option<Difference>, Error> {
    let found = |bytes: Vec<u8>, side| Difference { word: Word::new(bytes), side };
    if let [Source::Finite(left), Source::Finite(right)] = &sources
        && let Ok(word) = left.distinguishing_word(right)
    {
        let side = |word: &str| if left.accepts(word) { Side::Left } else { Side::Right };
        let word = word.filter(|word| word.chars().count() <= max_len);
        return Ok(word.map(|word| found(word.clone().into_bytes(), side(&word))));
    }
    let cfgs =
        sources.each_ref().map(|it| if let Source::Grammar(cfg) = it { Some(*cfg) } else { None });
    let mut models = [Model::new(&sources[0])?, Model::new(&sources[1])?];
    match cfgs.map(|cfg| cfg.and_then(|cfg| Some((cfg, cfg.lexicon.as_deref()?)))) {
        [Some(left), Some(right)] => {
            let joint = JointTokens::new([left.1, right.1])?;
            for (side, model) in models.iter_mut().enumerate() {
                if let Model::Grammar(bnf) = model {
                    joint.translate(bnf, side);
                }
            }
            let Some((tokens, side)) = search(&models, max_len)? else { return Ok(None) };
            let recognizers = [left.0.compile()?, right.0.compile()?];
            let verdicts = |text: &String| recognizers.each_ref().map(|it| it.check(text).is_ok());
            let text = joint
                .texts(&tokens)
                .find(|it| verdicts(it) == [side == Side::Left, side == Side::Right]);
            let text = text.ok_or_else(|| Error::new("the two lexers split text in different places; give both grammars the same tokens"))?;
            Ok(Some(found(text.into_bytes(), side)))
        }
        [None, None] => {
            // Bytes and characters are the same thing as far as ASCII goes.
            let reads_bytes =
                [0, 1].map(|side| cfgs[side].is_some_and(|it| it.definition.mode == Mode::Bytes));
            let is_ascii = models
                .each_ref()
                .map(|it| it.sets().iter().flat_map(|set| set.ranges()).all(|it| it.1 < 0x80));
            if reads_bytes[0] != reads_bytes[1] && is_ascii == [false; 2] {
                return Err(Error::new(
                    "one language is over bytes and the other over characters; give both `#[bytes]`, or neither",
                ));
            }
            let spell = |units: Vec<u32>| match reads_bytes[usize::from(is_ascii[0])] {
                true => units.into_iter().map(|unit| unit as u8).collect(),
                false => text(&units).into_bytes(),
            };
            Ok(search(&models, max_len)?.map(|(units, side)| found(spell(units), side)))
        }
        _ => Err(Error::new(
            "one language is over tokens and the other is not; give both `#[words]` or a lexer, or neither",
        )),
    }
}

fn text(units: &[u32]) -> String {
    units.iter().flat_map(|&unit| char::from_u32(unit)).collect()
}

enum Model<'a> {
    /// Trimmed, and with its literals split.
    Grammar(Box<Bnf>),
    TwoStacks(&'a Machine),
}

impl<'a> Model<'a> {
    fn new(source: &Source<'a>) -> Result<Self, Error> {
        let plain = match source {
            Source::Grammar(cfg) => Plain::new(&cfg.bnf),
            Source::Finite(nfa) => Plain::new(&nfa.to_bnf()),
            Source::Pushdown(pda) if pda.machine.stacks.len() > 1 => {
                return Ok(Model::TwoStacks(&pda.machine));
            }
            Source::Pushdown(pda) => Plain::new(&triples::to_bnf(&pda.machine, &mut Log::off())?.0),
        };
        Ok(Model::Grammar(Box::new(plain.bnf)))
    }

    fn sets(&self) -> Vec<&UnitSet> {
        match self {
            Model::Grammar(bnf) => {
                bnf.used_terminals().into_iter().flat_map(|it| &bnf.terminals[it].units).collect()
            }
            Model::TwoStacks(machine) => machine.moves.iter().flat_map(|it| &it.read).collect(),
        }
    }
}

/// Whether the two have the same productions, or are regular and have the same minimal DFA.
fn are_plainly_equal(models: &[Model<'_>; 2], classes: &Classes) -> bool {
    let [Model::Grammar(a), Model::Grammar(b)] = models else { return false };
    let dfa = |bnf: &Bnf| network::dfa(bnf, bnf.start, classes).ok();
    (a.start, &a.productions, &a.terminals) == (b.start, &b.productions, &b.terminals)
        || dfa(a).is_some_and(|ours| dfa(b) == Some(ours))
}

fn search(models: &[Model<'_>; 2], max_len: usize) -> Result<Option<(Vec<u32>, Side)>, Error> {
    let classes = Classes::new(models.iter().flat_map(Model::sets));
    if max_len > LONG && are_plainly_equal(models, &classes) {
        return Ok(None);
    }
    let (mut diagrams, mut budget) = (Diagrams::new(false), Budget::new(TASK, DIAGRAM_STEPS));
    let mut listers = [
        Lister::new(&models[0], &classes, &diagrams)?,
        Lister::new(&models[1], &classes, &diagrams)?,
    ];
    while let Some(length) =
        listers.iter().filter_map(Lister::next_length).min().filter(|&it| it <= max_len as u64)
    {
        let mut words = [NOTHING; 2];
        for (lister, words) in
            listers.iter_mut().zip(&mut words).filter(|it| it.0.next_length() == Some(length))
        {
            *words =
                lister.advance(&classes, &mut diagrams, &mut budget).map_err(
                    |error| match error.is_budget() {
                        true => gave_up(
                            TASK,
                            length,
                            "the languages agree on all shorter words; lower `max_len`",
                        ),
                        false => error,
                    },
                )?;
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
) -> (Vec<u32>, Side) {
    let (mut units, mut aligned) = (Vec::new(), Vec::new());
    while left.max(right) > TWICE {
        aligned.clear();
        diagrams.align(left, right, &mut aligned);
        let Some(&(class, ours, theirs)) = aligned.iter().find(|it| it.1 != it.2) else { break };
        units.extend(classes.members[class as usize].first());
        (left, right) = (ours, theirs);
    }
    (units, if left == NOTHING { Side::Right } else { Side::Left })
}

/// Gives the words of each length in turn.
enum Lister {
    Grammar(Slices),
    /// A machine that can only be run, on each input whose start it has not refused.
    Runs {
        recognizer: MachineRecognizer,
        inputs: Vec<Vec<u32>>,
        longest_read: usize,
    },
}

impl Lister {
    fn new(model: &Model<'_>, classes: &Classes, diagrams: &Diagrams) -> Result<Self, Error> {
        Ok(match model {
            Model::Grammar(bnf) => Lister::Grammar(Slices::new(bnf, classes, diagrams)),
            Model::TwoStacks(machine) => Lister::Runs {
                recognizer: MachineRecognizer::new(machine, None)?,
                inputs: vec![Vec::new()],
                longest_read: machine.moves.iter().map(|it| it.read.len()).fold(1, usize::max),
            },
        })
    }

    fn next_length(&self) -> Option<u64> {
        match self {
            Lister::Grammar(slices) => slices.next_length(),
            Lister::Runs { inputs, .. } => inputs.first().map(|input| input.len() as u64),
        }
    }

    fn advance(
        &mut self,
        classes: &Classes,
        diagrams: &mut Diagrams,
        budget: &mut Budget,
    ) -> Result<Set, Error> {
        let (recognizer, inputs, longest_read) = match self {
            Lister::Grammar(slices) => return slices.advance(diagrams, budget),
            Lister::Runs { recognizer, inputs, longest_read } => {
                (recognizer, inputs, *longest_read)
            }
        };
        let mut words = NOTHING;
        for input in std::mem::take(inputs) {
            let units: Vec<u32> =
                input.iter().flat_map(|&class| classes.members[class as usize].first()).collect();
            let text = text(&units);
            match recognizer.check(&text) {
                Ok(()) => {
                    let word = input
                        .iter()
                        .rev()
                        .fold(ONCE, |rest, &class| diagrams.node(&[[class, rest]]));
                    words = diagrams.sum(words, word, budget)?;
                }
                Err(error) if error.is_limit() => {
                    return Err(Error::new(format!(
                        "the two-stack machine cannot be compared, since on {text:?} it gives {error}"
                    )));
                }
                Err(error) if text[error.offset()..].chars().count() >= longest_read => continue,
                Err(_) => {}
            }
            budget.spend(classes.count() as usize * (RUN_STEPS + 8 * input.len()))?;
            inputs.extend((1..classes.count()).map(|class| [&input[..], &[class]].concat()));
        }
        Ok(words)
    }
}
