//! The ways in which a program gets a [`Cfg`] from files and from typed text.

use std::path::Path;

use kasami_syntax::diagnostic::Error;
use kasami_syntax::files::{File, merge_inline, open_all, read_grammar, read_textbook};
use kasami_syntax::lints::Remarks;
use kasami_syntax::model::{Definition, Mode};
use kasami_syntax::notation::parse_rules;

use super::Cfg;

impl Cfg {
    /// Reads a grammar from a file, in the notation that its extension names.
    ///
    /// | Extension, in any case | Notation |
    /// | --- | --- |
    /// | `.abnf` | ABNF |
    /// | `.bnf`, `.ebnf`, `.wsn`, `.isoebnf`, `.iso-ebnf`, `.rbnf` | BNF, and the EBNF of the W3C, ISO, Wirth, Go or SQL |
    /// | `.txt`, `.grammar` | as for [`from_textbook`](Self::from_textbook) |
    /// | `.kasami` | the notation of `grammar!` |
    /// | `.cfg`, `.pcfg` | NLTK, over words |
    /// | `.y`, `.yy`, `.ypp` | the rules of a yacc file, over words |
    /// | `.jff`, `.jflap`, `.xml` | a JFLAP grammar, finite automaton or regular expression |
    /// | `.regex` | a [`Regex`](crate::Regex) |
    ///
    /// Where a file can be read in two ways, [`warnings`](Self::warnings) says which was taken.
    ///
    /// ```no_run
    /// # use kasami_theory::Cfg;
    /// let uri = Cfg::load("rfc3986.abnf")?.with_start("URI")?;
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    pub fn load(path: impl AsRef<Path>) -> Result<Cfg, Error> {
        Cfg::load_all([path])
    }

    /// Reads one grammar from several files, which may use each other's rules.
    ///
    /// A later file's rule replaces an earlier one's, unless it is only ABNF prose. The first file
    /// gives the start.
    pub fn load_all(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Cfg, Error> {
        Cfg::read(&open_all(paths)?)
    }

    pub(crate) fn read(files: &[File]) -> Result<Cfg, Error> {
        if files.is_empty() {
            return Err(Error::new("the list of files to load is empty"));
        }
        let mut remarks = Remarks::default();
        Cfg::lower(read_grammar(files, Mode::Chars, &mut remarks)?, remarks)
    }

    /// This grammar with more rules, in the notation of `grammar!`. Each replaces the rule of its
    /// name, if there is one.
    ///
    /// A file's `date-time` may be written `<"date-time">`, `DateTime` or `date_time`.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let list: Cfg = r#"List -> Item ("," Item)*; Item -> "x";"#.parse()?;
    /// let numbers = list.with_rules("Item -> ('0'..='9')+;")?;
    /// assert_eq!(numbers, r#"List -> Item ("," Item)*; Item -> ('0'..='9')+;"#.parse()?);
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    pub fn with_rules(&self, text: &str) -> Result<Cfg, Error> {
        let definition = &self.grammar.definition;
        let mut remarks = self.remarks.clone();
        let merge = |inline| merge_inline(definition.clone(), inline);
        Cfg::lower(parse_rules(text, None, definition.mode, &mut remarks, merge)?, remarks)
    }

    /// Reads a grammar as people type it from a book or a slide.
    ///
    /// The heads and all other capital letters are names. The rest are terminals, and spaces are
    /// no part of the language. Where a reading is in doubt, the error says why, and where.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let typed = Cfg::from_textbook("S → aSb | ε")?;
    /// assert_eq!(typed, r#"S -> "a" S "b" | empty;"#.parse()?);
    ///
    /// let doubt = Cfg::from_textbook("S → 0A1\nA → 0\nA1 → 1").unwrap_err();
    /// assert_eq!((doubt.line(), doubt.column()), (Some(1), Some(6)));
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    pub fn from_textbook(text: &str) -> Result<Cfg, Error> {
        let mut remarks = Remarks::default();
        Cfg::lower(read_textbook(text, &mut remarks)?, remarks)
    }

    /// This grammar as `#[words]` makes it: each literal is one word, and input is split at white
    /// space.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let sentences = Cfg::from_textbook("S → the N sleeps\nN → cat | dog")?.over_words()?;
    /// assert!(sentences.to_string().starts_with("#[words]"));
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    pub fn over_words(&self) -> Result<Cfg, Error> {
        let definition = &self.grammar.definition;
        if matches!(definition.mode, Mode::Bytes | Mode::Tokens) {
            return Err(Error::new("a grammar over bytes or tokens has no words"));
        }
        Cfg::lower(Definition { mode: Mode::Words, ..definition.clone() }, self.remarks.clone())
    }
}
