//! Whether a string of symbols is a sentential form.
//!
//! Each rule named in the string gets one more alternative, a marker that stands for the name. The
//! string is a form if the general engine accepts it with markers for the names. So `a S b` is put to
//!
//! ```text
//! S -> "a" S "b" | empty | "•";
//! ```
//!
//! as `a•b`. A name may also be the text of a terminal, so a marker's letters are read by that too.

use std::collections::HashMap;

use kasami_compiler::Grammar;
use kasami_compiler::bnf::{Bnf, RuleId, Symbol, Terminal, TerminalId};
use kasami_compiler::transcribe::Transcriber;
use kasami_runtime::Engine;
use kasami_syntax::diagnostic::{Error, Place};
use kasami_syntax::model::UnitSet;
use kasami_syntax::support::IdVec;

use super::form::{Piece, readings};
use crate::recognizer::Recognizer;
use crate::words::Recoding;

/// Each distinct letter of a form becomes one character from here on, past the surrogates.
const FIRST_CODE: u32 = 0xE000;

/// The one unit of a name that is no terminal's text.
const NO_UNIT: u32 = u32::MAX - 1;

pub(crate) fn is_sentential_form(grammar: &Grammar, form: &str) -> Result<bool, Error> {
    let transcriber = Transcriber::new(grammar);
    for pieces in readings(grammar, form) {
        if derives(&grammar.bnf, &transcriber, &pieces)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The characters that stand for the letters of a form.
#[derive(Default)]
struct Codes {
    /// The unit that a terminal takes each for.
    units: Vec<u32>,
    of_text: HashMap<u32, u32>,
    markers: HashMap<RuleId, Vec<u32>>,
}

fn add_code(units: &mut Vec<u32>, unit: u32) -> u32 {
    units.push(unit);
    FIRST_CODE + units.len() as u32 - 1
}

fn derives(bnf: &Bnf, transcriber: &Transcriber<'_>, pieces: &[Piece]) -> Result<bool, Error> {
    let read = |text: &str| {
        Ok::<_, Error>(Vec::from_iter(transcriber.read(text)?.iter().map(|read| read.unit)))
    };
    let mut codes = Codes::default();
    let mut input = Vec::new();
    for piece in pieces {
        match piece {
            Piece::Text(text) => {
                for unit in read(text)? {
                    input.push(
                        *codes
                            .of_text
                            .entry(unit)
                            .or_insert_with(|| add_code(&mut codes.units, unit)),
                    );
                }
            }
            Piece::Name(rule) => {
                let name = read(&bnf.names[*rule])?;
                input.extend_from_slice(codes.markers.entry(*rule).or_insert_with(|| {
                    let is_text = bnf.terminals.iter().any(|terminal| matches(terminal, &name));
                    let units = if is_text { name } else { vec![NO_UNIT] };
                    units.into_iter().map(|unit| add_code(&mut codes.units, unit)).collect()
                }));
            }
        }
    }
    let input: Option<String> = input.into_iter().map(char::from_u32).collect();
    let input =
        input.ok_or_else(|| Error::new("the form has more than a million distinct symbols"))?;
    let grammar = Grammar::from_bnf(&marked(bnf, codes)).into();
    match Recognizer::new(&grammar, Some(Engine::General))?.check(&input) {
        Err(error) if error.is_limit() => Err(Error::budget(&Place::Nowhere, error.to_string())),
        verdict => Ok(verdict.is_ok()),
    }
}

fn matches(terminal: &Terminal, units: &[u32]) -> bool {
    terminal.units.len() == units.len()
        && terminal.units.iter().zip(units).all(|(set, &unit)| set.contains(unit))
}

/// The grammar over the codes, in which the rules that have markers derive them.
fn marked(source: &Bnf, Codes { units, markers, .. }: Codes) -> Bnf {
    let mut bnf = Bnf::default();
    for name in &source.names {
        bnf.add_rule(name);
    }
    bnf.start = source.start;
    let recoding = Recoding::new(units, FIRST_CODE);
    let mut recode = |set: &UnitSet| {
        Some(recoding.of(set)).filter(|set| !set.is_empty()).map(|set| bnf.add_set(set))
    };
    let terminals: IdVec<TerminalId, Option<Vec<Symbol>>> = source
        .terminals
        .iter()
        .map(|terminal| terminal.units.iter().map(&mut recode).collect())
        .collect();
    // Each layer of precedence stands for the rule that its nodes show.
    let mut stand_ins = Vec::from_iter(source.names.ids().map(|rule| (rule, rule)));
    for production in &source.productions {
        let symbols = production.body.iter().map(|symbol| match *symbol {
            Symbol::Rule(_) => Some(std::slice::from_ref(symbol)),
            Symbol::Terminal(terminal) => terminals[terminal].as_deref(),
        });
        if let Some(symbols) = symbols.collect::<Option<Vec<_>>>() {
            bnf.add(production.head, symbols.concat());
        }
        stand_ins
            .extend(production.shape.alternative().map(|origin| (production.head, origin.rule)));
    }
    for (head, rule) in stand_ins {
        if let Some(marker) = markers.get(&rule) {
            let body = marker.iter().map(|&code| bnf.add_set(UnitSet::single(code))).collect();
            bnf.add(head, body);
        }
    }
    bnf.trim();
    bnf
}
