//! Grammars and machines from files, in the notations that they come in.
//!
//! A file goes through `decode`, and then through the reader that its `format` names. A reader moves
//! a `cursor` and hands what it finds to an `assembler`. Last, `merge` makes one grammar of them all.

mod abnf;
mod assembler;
mod cursor;
mod decode;
mod ebnf;
mod escapes;
mod format;
mod guess;
mod holds;
#[cfg_attr(not(feature = "jflap"), path = "no_jflap.rs")]
mod jflap;
mod merge;
mod nltk;
mod regular;
mod textbook;
mod yacc;

use std::path::Path;
use std::sync::Arc;

pub use decode::MAX_FILE_MIB;
pub use holds::Holds;
pub use merge::merge_inline;

use self::assembler::Contents;
use self::cursor::Cursor;
use self::format::Format;
use crate::diagnostic::Error;
use crate::lints::Remarks;
use crate::model::{Definition, Machine, MachineKind, Mode, Origin};

/// The bytes of a file in a known format.
pub struct File {
    format: Format,
    bytes: Vec<u8>,
    shown: Arc<str>,
}

impl File {
    /// Reads the file at `path`, which messages call `shown`.
    pub fn open(path: &Path, shown: &str) -> Result<File, Error> {
        let format = Format::of(path, shown)?;
        Ok(File { format, bytes: decode::read(path, shown)?, shown: shown.into() })
    }

    /// A file that is in memory.
    pub fn new(name: &str, bytes: &[u8]) -> Result<File, Error> {
        let format = Format::of(name.as_ref(), name)?;
        Ok(File { format, bytes: bytes.to_vec(), shown: name.into() })
    }

    /// Text that no extension tells the notation of, in the one that it looks like.
    pub fn typed(text: &str, shown: &str) -> File {
        let (format, text) = guess::typed(text);
        File { format, bytes: text.into(), shown: shown.into() }
    }

    /// Its text, as the lines and columns of messages count it.
    pub fn text(&self) -> Result<String, Error> {
        decode::decode(&self.bytes, &self.shown)
    }

    /// Reads a machine or an expression, or else says that it holds a grammar.
    pub fn holds(&self) -> Result<Holds, Error> {
        holds::of(self.format, &self.text()?, &self.shown)
    }

    /// Reads a machine in JFLAP's notation or in our own.
    pub fn machine(&self, kind: MachineKind) -> Result<Machine, Error> {
        self.format.read_machine(&self.text()?, &self.shown, kind)
    }

    fn rules(&self, mode: Mode, remarks: &mut Remarks) -> Result<Contents, Error> {
        let text = self.text()?;
        let encoding = decode::doubt(&self.bytes, &self.shown);
        let contents = self.format.read_grammar(&text, &self.shown, mode, remarks);
        if let Some((place, doubt)) = &encoding {
            remarks.doubt(place, *doubt);
        }
        contents.map_err(|error| {
            match encoding.map(|(_, doubt)| doubt.to_owned()).or_else(|| self.format.hint(&text)) {
                Some(hint) => error.with_hint(&hint),
                None => error,
            }
        })
    }
}

/// Reads one grammar from several files.
///
/// `mode` is what the user asked for. If that is the default, a file may imply another.
pub fn read_grammar(
    files: &[File],
    mut mode: Mode,
    remarks: &mut Remarks,
) -> Result<Definition, Error> {
    if let Some(File { shown, .. }) = files.iter().find(|file| file.format.is_over_words()) {
        if matches!(mode, Mode::Bytes | Mode::Tokens) {
            let advice = "remove `#[bytes]` or `#[tokens]`";
            return Err(Error::new(format!("the terminals of `{shown}` are words; {advice}")));
        }
        mode = Mode::Words;
    }
    let mut all = Vec::new();
    for file in files {
        let shown = &file.shown;
        let mut contents = file.rules(mode, remarks)?;
        let Contents { definition, increments } = &mut contents;
        // The empty language prints as a start with no rule.
        let is_empty_language = file.format == Format::Kasami && definition.start.is_some();
        match increments.first() {
            _ if is_empty_language || !definition.rules.is_empty() => {}
            None => return Err(Error::new(format!("`{shown}` has no rules"))),
            Some(first) => definition.start = all.is_empty().then(|| first.name.clone()),
        }
        if file.format == Format::Kasami && definition.mode != mode {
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
    Ok(Definition { mode, ..merge::merge_files(all, &mut remarks.warnings) })
}

/// The file at `path`, which messages call by that name.
pub fn open(path: &Path) -> Result<File, Error> {
    File::open(path, &path.display().to_string())
}

/// Some files, as [`open`] gives each.
pub fn open_all(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Vec<File>, Error> {
    paths.into_iter().map(|path| open(path.as_ref())).collect()
}

/// Reads a machine from the file at `path`.
pub fn load_machine(path: &Path, kind: MachineKind) -> Result<Machine, Error> {
    open(path)?.machine(kind)
}

/// Reads a grammar as people type it from a book or a slide.
pub fn read_textbook(text: &str, remarks: &mut Remarks) -> Result<Definition, Error> {
    let text = decode::normalize(text);
    let definition =
        textbook::read(Cursor::new(&text, None), Mode::Chars, Origin::Inline, remarks)?;
    if definition.rules.is_empty() {
        return Err(Error::new("the text has no rules; write one as `S -> aSb | ε`"));
    }
    Ok(definition)
}
