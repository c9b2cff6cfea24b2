//! Grammars and machines from files, in the notations that they come in.
//!
//! A file is decoded once, read by the reader that its extension names, and merged with the others.

mod abnf;
mod builder;
mod cursor;
mod decode;
mod ebnf;
#[cfg(feature = "jflap")]
mod jflap;
#[cfg(feature = "course")]
mod load;
mod merge;
mod nltk;
mod textbook;
mod yacc;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use merge::merge_inline;

pub use crate::names::upper_camel_case;

use self::builder::Statement;
use self::cursor::Cursor;
use crate::diagnostic::{Diagnostic, Error};
use crate::machine::Machine;
use crate::notation::{self, MachineKind, RuleBuilder};
use crate::syntax::{Definition, Mode, Origin, Rule};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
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

/// What one file says.
struct Contents {
    definition: Definition,
    /// ABNF's `=/` for rules that the file does not define.
    increments: Vec<Rule>,
}

impl Format {
    fn of(path: &Path, shown: &str) -> Result<Format, Error> {
        let extension = path.extension().unwrap_or_default();
        let known = EXTENSIONS.iter().find(|it| extension.eq_ignore_ascii_case(it.0));
        known.map(|it| it.1).ok_or_else(|| {
            let all = EXTENSIONS.map(|it| format!(".{}", it.0)).join(", ");
            Error::new(format!("the extension of `{shown}` names no notation; use one of {all}"))
        })
    }

    fn read(self, text: &str, shown: &Arc<str>, mode: Mode) -> Result<Contents, Error> {
        let cursor = Cursor::new(text, Some(shown));
        let definition = match self {
            Format::Abnf => return abnf::read(cursor, mode),
            Format::Bnf | Format::Ebnf => ebnf::read(cursor, mode, self == Format::Ebnf)?,
            Format::Textbook => textbook::read(cursor, mode, Origin::File)?,
            Format::Nltk => nltk::read(cursor)?,
            Format::Yacc => yacc::read(cursor)?,
            Format::Jflap => jflap::read_grammar(text, shown, mode)?,
            Format::Kasami => {
                let mut definition = notation::parse_rules(text, Some(shown.clone()), mode)?;
                definition.rules.iter_mut().for_each(|rule| rule.origin = Origin::File);
                definition
            }
        };
        Ok(Contents { definition, increments: Vec::new() })
    }
}

#[cfg(not(feature = "jflap"))]
mod jflap {
    use super::{Definition, Error, Machine, MachineKind, Mode};

    fn missing_feature(shown: &str) -> Error {
        Error::new(format!(
            "reading `{shown}` needs kasami's `jflap` feature; \
             add `features = [\"jflap\"]` to the dependency in Cargo.toml"
        ))
    }

    pub(super) fn read_grammar(_: &str, shown: &str, _: Mode) -> Result<Definition, Error> {
        Err(missing_feature(shown))
    }

    pub(super) fn read_machine(_: &str, shown: &str, _: MachineKind) -> Result<Machine, Error> {
        Err(missing_feature(shown))
    }
}

fn define(statements: Vec<Statement>, origin: Origin) -> Definition {
    let mut rules = RuleBuilder::default();
    for Statement { head, alternatives } in statements {
        for alternative in alternatives {
            rules.add_alternative(head.clone(), alternative, origin);
        }
    }
    Definition { rules: rules.finish(), ..Definition::default() }
}

/// Reads and merges files, each given as a path to open and a name to show in messages.
///
/// `mode` is what the user asked for. If that is the default, a file may imply another.
pub fn read_grammar(
    paths: &[(PathBuf, Arc<str>)],
    mode: Mode,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Definition, Error> {
    let mut files = Vec::new();
    for (path, shown) in paths {
        files.push((Format::of(path, shown)?, decode::read(path, shown)?, shown.clone()));
    }
    read_files(&files, mode, warnings)
}

/// As [`read_grammar`], for one file that is in memory.
pub fn grammar_from_bytes(name: &str, bytes: &[u8]) -> Result<Definition, Error> {
    let file = (Format::of(name.as_ref(), name)?, bytes.to_vec(), name.into());
    read_files(&[file], Mode::Chars, &mut Vec::new())
}

fn read_files(
    files: &[(Format, Vec<u8>, Arc<str>)],
    mut mode: Mode,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Definition, Error> {
    if let Some((.., shown)) = files.iter().find(|it| matches!(it.0, Format::Nltk | Format::Yacc)) {
        if matches!(mode, Mode::Bytes | Mode::Tokens) {
            let advice = "remove `#[bytes]` or `#[tokens]`";
            return Err(Error::new(format!("the terminals of `{shown}` are words; {advice}")));
        }
        mode = Mode::Words;
    }
    let mut all = Vec::new();
    for (format, bytes, shown) in files {
        let mut contents = format.read(&decode::decode(bytes, shown)?, shown, mode)?;
        let Contents { definition, increments } = &mut contents;
        let Some(first) = definition.rules.first().or(increments.first()) else {
            return Err(Error::new(format!("`{shown}` has no rules")));
        };
        if all.is_empty() && definition.rules.is_empty() {
            definition.start = Some(first.name.clone());
        }
        if *format == Format::Kasami && definition.mode != mode {
            if mode != Mode::Chars || !all.is_empty() {
                return Err(Error::new(format!(
                    "`{shown}` has terminals of another kind than the rest of the grammar; \
                     give all the same one of `#[bytes]`, `#[words]` and `#[tokens]`"
                )));
            }
            mode = definition.mode;
        }
        all.push(contents);
    }
    Ok(Definition { mode, ..merge::merge_files(all, warnings) })
}

/// Reads a machine in JFLAP's notation or in our own.
pub fn read_machine(path: &Path, shown: Arc<str>, kind: MachineKind) -> Result<Machine, Error> {
    let format = Format::of(path, &shown)?;
    machine(format, &decode::read(path, &shown)?, shown, kind)
}

/// As [`read_machine`], for a file that is in memory.
pub fn machine_from_bytes(name: &str, bytes: &[u8], kind: MachineKind) -> Result<Machine, Error> {
    machine(Format::of(name.as_ref(), name)?, bytes, name.into(), kind)
}

fn machine(
    format: Format,
    bytes: &[u8],
    shown: Arc<str>,
    kind: MachineKind,
) -> Result<Machine, Error> {
    let text = decode::decode(bytes, &shown)?;
    match format {
        Format::Jflap => jflap::read_machine(&text, &shown, kind),
        Format::Kasami => notation::parse_machine(&text, Some(shown), kind),
        _ => Err(Error::new(format!(
            "the extension of `{shown}` is that of a grammar; a machine is read from .jff or .kasami"
        ))),
    }
}
