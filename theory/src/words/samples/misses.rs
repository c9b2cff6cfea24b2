//! Inputs that are one edit away from a word, and are none.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use kasami_compiler::Grammar;
use kasami_compiler::transcribe::Transcriber;
use kasami_compiler::words::Word;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::UnitSet;

use super::source::has_line_break;
use super::speller::printable;
use crate::recognizer::Recognizer;
use crate::words::dice::Dice;

/// The edits that are tried on one word.
const ATTEMPTS: usize = 24;

pub(super) struct Misses<'a> {
    recognizer: Recognizer,
    transcriber: Transcriber<'a>,
    /// What an edit can put in: each token, or a unit of each class and one that no word has.
    pieces: Vec<Vec<u8>>,
    on_one_line: bool,
    seen: HashSet<Vec<u8>>,
}

impl<'a> Misses<'a> {
    pub(super) fn new(grammar: &'a Arc<Grammar>, on_one_line: bool) -> Result<Self, Error> {
        let transcriber = Transcriber::new(grammar);
        let mut pieces = Vec::new();
        if let Some(lexicon) = &grammar.lexicon {
            let gap = if transcriber.reads_as(lexicon, " ", &[])? { " " } else { "" };
            let kinds = lexicon.kind_ids().filter(|&kind| lexicon.is_seen(kind));
            let examples = kinds.filter_map(|kind| lexicon.example(kind));
            pieces.extend(examples.map(|example| lexicon.encoded(&format!("{gap}{example}{gap}"))));
        } else {
            let classes = &grammar.useful().classes.members;
            let foreign = printable().difference(&UnitSet::union_of(classes));
            for unit in classes.iter().chain([&foreign]).filter_map(UnitSet::sample) {
                pieces.extend(transcriber.write(&[unit])?);
            }
        }
        let recognizer = Recognizer::new(grammar, None)?;
        Ok(Misses { recognizer, transcriber, pieces, on_one_line, seen: HashSet::new() })
    }

    /// A new miss, with one unit of a word deleted, inserted or replaced.
    pub(super) fn near(&mut self, word: &Word, dice: &mut Dice) -> Result<Option<Word>, Error> {
        let bytes = word.as_bytes();
        let units: Vec<Range<usize>> = match str::from_utf8(bytes) {
            Ok(text) => self.transcriber.read(text)?.into_iter().map(|read| read.span).collect(),
            Err(_) => (0..bytes.len()).map(|at| at..at + 1).collect(),
        };
        for _ in 0..ATTEMPTS {
            let unit =
                units.get(dice.below(units.len() + 1)).cloned().unwrap_or(bytes.len()..bytes.len());
            let piece = dice.pick(self.pieces.iter()).map_or(&[][..], Vec::as_slice);
            let (new, rest) = match dice.below(3) {
                0 => (&[][..], unit.end),
                1 => (piece, unit.start),
                _ => (piece, unit.end),
            };
            let miss = [&bytes[..unit.start], new, &bytes[rest..]].concat();
            let is_fit = !(self.seen.contains(&miss) || self.on_one_line && has_line_break(&miss));
            if is_fit && self.recognizer.check(&miss).is_err_and(|error| !error.is_limit()) {
                self.seen.insert(miss.clone());
                return Ok(Some(Word::new(miss)));
            }
        }
        Ok(None)
    }
}
