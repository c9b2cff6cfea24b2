//! Two languages over the same units, so that their words can be compared.

use std::sync::Arc;

use kasami_compiler::Grammar;
use kasami_compiler::lower::Lexicon;
use kasami_compiler::sets::{Class, Classes};
use kasami_compiler::tables::GrammarTables;
use kasami_compiler::transcribe::Transcriber;
use kasami_compiler::words::Word;
use kasami_runtime::Limits;
use kasami_runtime::entry::Input;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::{Mode, UnitSet};

use super::joint::JointTokens;
use super::model::{Model, text};

const MIXED_UNITS: &str =
    "one language is over bytes and the other over characters; give both `#[bytes]`, or neither";

/// One of the two languages in `left.find_difference(&right, max_len)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The one that the method is called on.
    Left,
    /// The one that it is given.
    Right,
}

type Lexed<'a> = (&'a Arc<Grammar>, &'a Lexicon);

/// What the units stand for.
enum Units<'a> {
    Characters,
    Bytes,
    Tokens { joint: JointTokens, sides: [Lexed<'a>; 2] },
}

pub(crate) struct Pairing<'a> {
    pub(super) models: [Model<'a>; 2],
    pub(super) classes: Classes,
    units: Units<'a>,
}

fn are_plain(sides: &[Lexed<'_>; 2]) -> bool {
    sides.iter().all(|(_, lexicon)| lexicon.lexer.is_plain())
}

impl<'a> Pairing<'a> {
    /// Each model comes with its grammar, if it has one.
    pub(crate) fn new(
        mut models: [Model<'a>; 2],
        grammars: [Option<&'a Arc<Grammar>>; 2],
    ) -> Result<Self, Error> {
        let lexed = |grammar: &'a Arc<Grammar>| Some((grammar, grammar.lexicon.as_ref()?));
        let are_bytes = grammars
            .map(|grammar| grammar.is_some_and(|grammar| grammar.definition.mode == Mode::Bytes));
        let is_mixed = are_bytes[0] != are_bytes[1];
        let units = match grammars.map(|grammar| grammar.and_then(lexed)) {
            [Some(_), Some(_)] if is_mixed => return Err(Error::new(MIXED_UNITS)),
            [Some(left), Some(right)] => Units::of_tokens(&mut models, [left, right])?,
            // Bytes and characters are the same thing as far as ASCII goes.
            [None, None] => match models.each_ref().map(Model::is_ascii) {
                [false, false] if is_mixed => return Err(Error::new(MIXED_UNITS)),
                [false, _] if are_bytes[0] => Units::Bytes,
                [true, _] if are_bytes[1] => Units::Bytes,
                _ => Units::Characters,
            },
            _ => {
                return Err(Error::new(
                    "one language is over tokens and the other is not; give both `#[words]` or a \
                     lexer, or neither",
                ));
            }
        };
        let classes = Classes::new(models.iter().flat_map(Model::sets));
        Ok(Pairing { models, classes, units })
    }

    /// Whether the same sequences of units make the same texts, as they may not with two lexers.
    pub(super) fn has_same_texts(&self) -> bool {
        match &self.units {
            Units::Characters | Units::Bytes => true,
            Units::Tokens { joint, .. } => joint.is_shared(),
        }
    }

    /// The first character of a word that no word on the left has.
    pub(super) fn stray(&self, word: &[Class]) -> Option<char> {
        let known = UnitSet::union_of(self.models[0].sets());
        let unit =
            self.classes.least_units(word).into_iter().find(|&unit| !known.contains(unit))?;
        char::from_u32(unit).filter(|_| matches!(self.units, Units::Characters))
    }

    /// The least word with these classes, which only one side has.
    pub(super) fn word(&self, classes: &[Class], side: Side) -> Result<Word, Error> {
        let units = self.classes.least_units(classes);
        Ok(Word::new(match &self.units {
            Units::Characters => text(&units).into_bytes(),
            Units::Bytes => units.into_iter().map(|unit| unit as u8).collect(),
            Units::Tokens { joint, sides } => text_of_tokens(joint, sides, &units, side)?,
        }))
    }
}

impl<'a> Units<'a> {
    fn of_tokens(models: &mut [Model<'a>; 2], sides: [Lexed<'a>; 2]) -> Result<Self, Error> {
        let joint = match are_plain(&sides) {
            true => JointTokens::new(sides[0].1, sides[1].1)?,
            false => JointTokens::of_twins(sides.map(|(grammar, lexicon)| (&**grammar, lexicon)))?,
        };
        for (side, model) in models.iter_mut().enumerate() {
            if let Model::Grammar(bnf) = model {
                joint.translate(bnf, side);
            }
        }
        Ok(Units::Tokens { joint, sides })
    }
}

/// A text of some joint tokens that only one side accepts.
fn text_of_tokens(
    joint: &JointTokens,
    sides: &[Lexed<'_>; 2],
    units: &[u32],
    side: Side,
) -> Result<Vec<u8>, Error> {
    let [(left, lexicon), (right, _)] = *sides;
    let tables = [GrammarTables::new(left, None)?, GrammarTables::new(right, None)?];
    let accepts = |tables: &GrammarTables, text: &[u8]| {
        tables.recognition.checker().check(Input::Bytes(text), Limits::new(), None).is_ok()
    };
    let shows_it = |text: &Vec<u8>| {
        tables.each_ref().map(|tables| accepts(tables, text))
            == [side == Side::Left, side == Side::Right]
    };
    let written = if are_plain(sides) {
        None
    } else {
        Transcriber::new(left).write(&joint.kinds(units, 0))?
    };
    joint.texts(units).map(|text| lexicon.encoded(&text)).chain(written).find(shows_it).ok_or_else(
        || {
            Error::new(
                "the two lexers split text in different places; give both grammars the same tokens",
            )
        },
    )
}
