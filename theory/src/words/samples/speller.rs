//! From a derivation to its text.

use kasami_compiler::Grammar;
use kasami_compiler::bnf::{Bnf, ProductionId, RuleId};
use kasami_compiler::lower::{KindId, Lexicon};
use kasami_compiler::transcribe::Transcriber;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::UnitSet;

use super::deriver::Event;
use crate::words::dice::Dice;

/// One unit in so many may be any of its set. The others are printable ASCII, if they can be.
const ODD_UNITS: usize = 16;

pub(super) struct Speller<'a> {
    pub(super) transcriber: Transcriber<'a>,
    lexicon: Option<&'a Lexicon>,
    first_spelling: RuleId,
}

/// A word, unless the lexer would not read it back, and the first uses that it does not show.
pub(super) struct Spelled {
    pub(super) word: Option<Vec<u8>>,
    pub(super) lost: Vec<ProductionId>,
}

/// A token, or with [`KindId::NONE`] the skipped text at the end.
struct Token {
    kind: KindId,
    /// Empty if it has no rule to spell it.
    text: String,
    first_uses: Vec<ProductionId>,
}

pub(super) fn printable() -> UnitSet {
    UnitSet::range(' '.into(), '~'.into())
}

fn draw(set: &UnitSet, dice: &mut Dice) -> Option<u32> {
    set.only().or_else(|| {
        let usual = set.intersection(&printable());
        let is_odd = usual.is_empty() || dice.below(ODD_UNITS) == 0;
        dice.unit(if is_odd { set } else { &usual }.ranges().iter())
    })
}

pub(super) fn first_uses(events: &[Event]) -> Vec<ProductionId> {
    let first_use = |event: &Event| if let Event::FirstUse(id) = *event { Some(id) } else { None };
    events.iter().filter_map(first_use).collect()
}

impl<'a> Speller<'a> {
    pub(super) fn new(grammar: &'a Grammar, first_spelling: RuleId) -> Self {
        Speller {
            transcriber: Transcriber::new(grammar),
            lexicon: grammar.lexicon.as_ref(),
            first_spelling,
        }
    }

    pub(super) fn spell(
        &self,
        bnf: &Bnf,
        events: &[Event],
        dice: &mut Dice,
    ) -> Result<Spelled, Error> {
        if let Some(lexicon) = self.lexicon {
            return self.join(lexicon, self.tokens(bnf, events, dice));
        }
        let mut units = Vec::new();
        for event in events {
            if let Event::Terminal(id) = *event {
                units.extend(bnf.terminals[id].units.iter().filter_map(|set| draw(set, dice)));
            }
        }
        Ok(Spelled { word: self.transcriber.write(&units)?, lost: Vec::new() })
    }

    fn tokens(&self, bnf: &Bnf, events: &[Event], dice: &mut Dice) -> Vec<Token> {
        let mut tokens: Vec<Token> = Vec::new();
        for &event in events {
            match (event, tokens.last_mut()) {
                (Event::Terminal(id), _) if bnf.terminals[id].token.is_some() => {
                    let kinds = bnf.terminals[id]
                        .units
                        .iter()
                        .filter_map(|set| dice.unit(set.ranges().iter()));
                    tokens.extend(kinds.map(|kind| Token {
                        kind: kind.into(),
                        text: String::new(),
                        first_uses: Vec::new(),
                    }));
                }
                (Event::Terminal(id), Some(token)) => {
                    let units = bnf.terminals[id].units.iter().filter_map(|set| draw(set, dice));
                    token.text.extend(units.filter_map(char::from_u32));
                }
                (Event::FirstUse(id), Some(token))
                    if bnf.productions[id].head >= self.first_spelling =>
                {
                    token.first_uses.push(id);
                }
                _ => {}
            }
        }
        tokens
    }

    /// A text that is not read as its kind, such as a name that is a keyword, gives way to an example.
    fn join(&self, lexicon: &Lexicon, mut tokens: Vec<Token>) -> Result<Spelled, Error> {
        let skipped = tokens.pop_if(|token| token.kind == KindId::NONE);
        let kinds = Vec::from_iter(tokens.iter().map(|token| u32::from(token.kind)));
        let joined = |tokens: &[Token]| {
            let texts = tokens.iter().map(|token| match &token.text[..] {
                "" => lexicon.example(token.kind).unwrap_or_default(),
                text => text,
            });
            self.transcriber.join(lexicon, &kinds, &Vec::from_iter(texts))
        };
        let mut lost = Vec::new();
        let mut text = joined(&tokens)?;
        for keeps_sound_ones in [true, false] {
            if text.is_some() {
                break;
            }
            for token in &mut tokens {
                if !(keeps_sound_ones
                    && self.transcriber.reads_as(lexicon, &token.text, &[token.kind.into()])?)
                {
                    token.text.clear();
                    lost.append(&mut token.first_uses);
                }
            }
            text = joined(&tokens)?;
        }
        if let (Some(text), Some(mut skipped)) = (&mut text, skipped) {
            let longer = format!("{text}{}", skipped.text);
            match self.transcriber.reads_as(lexicon, &longer, &kinds)? {
                true => *text = longer,
                false => lost.append(&mut skipped.first_uses),
            }
        }
        Ok(Spelled { word: text.map(|text| lexicon.encoded(&text)), lost })
    }
}
