//! The file formats, and which reader each has.

use std::path::Path;
use std::sync::Arc;

use super::assembler::Contents;
use super::cursor::Cursor;
use super::guess::{is_expression, likely_format, may_be_ours};
use super::{abnf, ebnf, jflap, nltk, regular, textbook, yacc};
use crate::diagnostic::Error;
use crate::lints::Remarks;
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
    Expression,
}

const EXTENSIONS: [(&str, Format); 19] = [
    ("abnf", Format::Abnf),
    ("bnf", Format::Bnf),
    ("ebnf", Format::Ebnf),
    ("wsn", Format::Ebnf),
    ("isoebnf", Format::Ebnf),
    ("iso-ebnf", Format::Ebnf),
    ("rbnf", Format::Ebnf),
    ("txt", Format::Textbook),
    ("grammar", Format::Textbook),
    ("kasami", Format::Kasami),
    ("cfg", Format::Nltk),
    ("pcfg", Format::Nltk),
    ("y", Format::Yacc),
    ("yy", Format::Yacc),
    ("ypp", Format::Yacc),
    ("jff", Format::Jflap),
    ("jflap", Format::Jflap),
    ("xml", Format::Jflap),
    ("regex", Format::Expression),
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

    /// A textbook's file may hold an expression in place of rules.
    pub(super) fn of_text(self, text: &str) -> Format {
        if self == Format::Textbook && is_expression(text) { Format::Expression } else { self }
    }

    /// Whether its terminals are words, whatever the user asks for.
    pub(super) fn is_over_words(self) -> bool {
        match self {
            Format::Nltk | Format::Yacc => true,
            Format::Abnf | Format::Bnf | Format::Ebnf | Format::Textbook => false,
            Format::Kasami | Format::Jflap | Format::Expression => false,
        }
    }

    /// What to say of a text that could not be read, if it looks like another format.
    pub(super) fn hint(self, text: &str) -> Option<String> {
        if self == Format::Textbook
            && notation::machine_kind(text).is_some()
            && text.contains("#[accept")
        {
            return Some("the file looks like a machine; if so, name it `.kasami`".to_owned());
        }
        let likely = likely_format(text)?;
        let is_kin = match likely {
            Format::Ebnf => self == Format::Bnf,
            // Three notations have arrows, and only their details differ.
            Format::Textbook => {
                matches!(self, Format::Nltk | Format::Kasami | Format::Bnf | Format::Ebnf)
            }
            _ => false,
        };
        let (name, extension) = match likely {
            _ if is_kin || likely == self => return None,
            Format::Abnf => ("ABNF", "abnf"),
            Format::Bnf | Format::Ebnf => ("BNF or EBNF", "ebnf"),
            Format::Textbook => ("textbook notation", "txt"),
            Format::Kasami => ("the notation of `grammar!`", "kasami"),
            Format::Nltk => ("NLTK's notation", "cfg"),
            Format::Yacc => ("yacc", "y"),
            Format::Jflap => ("JFLAP's format", "jff"),
            Format::Expression => ("a regular expression", "regex"),
        };
        Some(format!("the file looks like {name}; if so, name it `.{extension}`"))
    }

    pub(super) fn read_grammar(
        self,
        text: &str,
        shown: &Arc<str>,
        mode: Mode,
        remarks: &mut Remarks,
    ) -> Result<Contents, Error> {
        let cursor = Cursor::new(text, Some(shown));
        let definition = match self.of_text(text) {
            Format::Abnf => return abnf::read(cursor, mode, remarks),
            Format::Bnf | Format::Ebnf => ebnf::read(cursor, mode, self == Format::Ebnf, remarks)?,
            Format::Textbook => {
                let definition = textbook::read(cursor, mode, Origin::File, remarks)?;
                if mode == Mode::Chars && may_be_ours(text, &definition) {
                    let message = "this is read as textbook notation, where brackets and signs are terminals; \
                                   for the notation of `grammar!`, name the file `.kasami`";
                    remarks.doubt(&regular::start_of(shown), message);
                }
                definition
            }
            Format::Nltk => nltk::read(cursor)?,
            Format::Yacc => yacc::read(cursor, remarks)?,
            Format::Jflap => jflap::read_grammar(text, shown, mode)?,
            Format::Expression => {
                let machine = regular::read_expression(text, shown)?.to_machine();
                regular::grammar_of(&machine, mode, &regular::start_of(shown))?
            }
            Format::Kasami => {
                // Of a file, only the lints that it allows count: its rules are not held to ours.
                let mut own = Remarks::default();
                let mut definition =
                    notation::parse_rules(text, Some(shown.clone()), mode, &mut own, |whole| {
                        whole
                    })?;
                remarks.levels.extend(&own.levels);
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
        let machine = match self.of_text(text) {
            Format::Jflap => jflap::read_machine(text, shown, kind)?,
            Format::Kasami => notation::parse_machine(text, Some(shown.clone()), kind)?,
            Format::Expression => regular::read_expression(text, shown)?.to_machine(),
            _ => {
                return Err(Error::new(format!(
                    "the extension of `{shown}` is that of a grammar; a machine is read from .jff or .kasami"
                )));
            }
        };
        let lacks_stack = kind == MachineKind::Pda && machine.stacks.is_empty();
        Ok(if lacks_stack { machine.with_idle_stack() } else { machine })
    }
}
