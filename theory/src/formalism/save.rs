//! Which writer serves each extension.

use kasami_syntax::diagnostic::{Error, Place};
use kasami_syntax::files::{File, MAX_FILE_MIB};

use super::{Form, Formalism};
use crate::cfg::Cfg;
use crate::pda::Pda;
use crate::regular::{Nfa, Regex};
use crate::write::{self, jflap};

impl Formalism {
    /// The text of a file with an extension, which reads back with the same language.
    ///
    /// | Extension, in any case | Notation | A machine | An expression |
    /// | --- | --- | --- | --- |
    /// | `kasami` | that of the macros | as it is | one rule |
    /// | `txt`, `grammar` | a textbook's | its grammar | as it is |
    /// | `abnf`, `ebnf` | ABNF; the EBNF of the W3C | its grammar | one rule |
    /// | `jff`, `jflap`, `xml` | JFLAP's | as it is | as it is |
    /// | `regex` | that of a [`Regex`] | its expression | as it is |
    ///
    /// Names change where the notation has no way to write them.
    ///
    /// # Errors
    /// If the notation cannot say it. Only `kasami` has lexers, words, bytes and two stacks. A textbook
    /// and JFLAP have no line breaks and no large sets, and a JFLAP grammar has no capitals as terminals.
    pub fn to_format(&self, extension: &str) -> Result<String, Error> {
        let text = self.write(&extension.to_ascii_lowercase())?;
        if text.len() > MAX_FILE_MIB << 20 {
            let message = format!(
                "the file would pass the limit of {MAX_FILE_MIB} MiB, and so not read back"
            );
            return Err(Error::budget(&Place::Nowhere, message));
        }
        match read_back(extension, &text) {
            Ok(_) => Ok(text),
            Err(error) => Err(Error::new(format!("the file would not read back: {error}"))),
        }
    }

    fn write(&self, extension: &str) -> Result<String, Error> {
        match (extension, self) {
            ("kasami", Formalism::Regex(regex)) => Ok(format!("{}\n", regex.to_rule())),
            ("kasami", _) => Ok(format!("{self}\n")),
            ("txt" | "grammar", Formalism::Regex(regex)) => textbook_expression(regex),
            ("txt" | "grammar", _) => write::textbook(&self.to_cfg()?.grammar),
            ("abnf", _) => write::abnf(&self.to_rules()?.grammar),
            ("ebnf", _) => write::ebnf(&self.to_rules()?.grammar),
            ("jff" | "jflap" | "xml", _) => match self {
                Formalism::Cfg(cfg) => jflap::grammar(&cfg.grammar),
                Formalism::Pda(Pda { machine }) | Formalism::Nfa(Nfa { machine, .. }) => {
                    jflap::machine(machine)
                }
                Formalism::Regex(regex) => jflap::expression(&regex.expression),
            },
            ("regex", _) => Ok(format!("{}\n", self.convert(Form::Regex)?)),
            _ => Err(Error::new(format!(
                "no notation is written as `.{extension}`; use one of .kasami, .txt, .abnf, .ebnf, .jff, .regex"
            ))),
        }
    }

    fn to_rules(&self) -> Result<Cfg, Error> {
        if let Formalism::Regex(regex) = self { Ok(regex.to_rule()) } else { self.to_cfg() }
    }
}

fn read_back(extension: &str, text: &str) -> Result<Formalism, Error> {
    Formalism::read(&[File::new(&format!("output.{extension}"), text.as_bytes())?])
}

/// Brackets may be needed to show that a line is an expression, and if those fail, its grammar serves.
fn textbook_expression(regex: &Regex) -> Result<String, Error> {
    let is_clear = |text: &String| matches!(read_back("txt", text), Ok(Formalism::Regex(_)));
    let clear = [format!("{regex}\n"), format!("({regex})\n")].into_iter().find(is_clear);
    clear.map_or_else(|| write::textbook(&regex.to_cfg().grammar), Ok)
}
