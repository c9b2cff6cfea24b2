//! The file formats, and which reader each has.

use std::path::Path;
use std::sync::Arc;

use super::assembler::Contents;
use super::cursor::Cursor;
use super::{abnf, ebnf, jflap, nltk, textbook, yacc};
use crate::diagnostic::Error;
use crate::model::{Machine, MachineKind, Mode, Origin};
use crate::notation;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Format {
    Abnf,
    Bnf,
    Ebnf,
    Textbook,
    Kasami,
    Nltk,
    Yacc,
    Jflap,
}

const EXTENSIONS: [(&str, Format); 12] = [
    ("abnf", Format::Abnf),
    ("bnf", Format::Bnf),
    ("ebnf", Format::Ebnf),
    ("txt", Format::Textbook),
    ("grammar", Format::Textbook),
    ("kasami", Format::Kasami),
    ("cfg", Format::Nltk),
    ("y", Format::Yacc),
    ("yy", Format::Yacc),
    ("jff", Format::Jflap),
    ("jflap", Format::Jflap),
    ("xml", Format::Jflap),
];

impl Format {
    pub(super) fn of(path: &Path, shown: &str) -> Result<Format, Error> {
        let extension = path.extension().unwrap_or_default();
        match EXTENSIONS.into_iter().find(|(known, _)| extension.eq_ignore_ascii_case(known)) {
            Some((_, format)) => Ok(format),
            None => {
                let all = EXTENSIONS.map(|(known, _)| format!(".{known}")).join(", ");
                let message =
                    format!("the extension of `{shown}` names no notation; use one of {all}");
                Err(Error::new(message))
            }
        }
    }

    /// Whether its terminals are words, whatever the user asks for.
    pub(super) fn is_over_words(self) -> bool {
        match self {
            Format::Nltk | Format::Yacc => true,
            Format::Abnf | Format::Bnf | Format::Ebnf | Format::Textbook => false,
            Format::Kasami | Format::Jflap => false,
        }
    }

    pub(super) fn read_grammar(
        self,
        text: &str,
        shown: &Arc<str>,
        mode: Mode,
    ) -> Result<Contents, Error> {
        let cursor = Cursor::new(text, Some(shown));
        let definition = match self {
            Format::Abnf => return abnf::read(cursor, mode),
            Format::Bnf | Format::Ebnf => ebnf::read(cursor, mode, self == Format::Ebnf)?,
            Format::Textbook => textbook::read(cursor, mode, Origin::File)?,
            Format::Nltk => nltk::read(cursor)?,
            Format::Yacc => yacc::read(cursor)?,
            Format::Jflap => jflap::read_grammar(text, shown, mode)?,
            Format::Kasami => {
                let mut definition =
                    notation::parse_rules(text, Some(shown.clone()), mode, |whole| whole)?;
                definition.rules.iter_mut().for_each(|rule| rule.origin = Origin::File);
                definition
            }
        };
        Ok(Contents { definition, increments: Vec::new() })
    }

    pub(super) fn read_machine(
        self,
        text: &str,
        shown: &Arc<str>,
        kind: MachineKind,
    ) -> Result<Machine, Error> {
        match self {
            Format::Jflap => jflap::read_machine(text, shown, kind),
            Format::Kasami => notation::parse_machine(text, Some(shown.clone()), kind),
            _ => Err(Error::new(format!(
                "the extension of `{shown}` is that of a grammar; a machine is read from .jff or .kasami"
            ))),
        }
    }
}
