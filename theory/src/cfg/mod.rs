//! The public grammar type. Each method only names and documents a function of another module.

mod load;
mod questions;
mod transforms;
mod warnings;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use kasami_compiler::Grammar;
use kasami_compiler::bnf::Bnf;
use kasami_runtime::Engine;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::lints::Remarks;
use kasami_syntax::model::{Definition, Mode};
use kasami_syntax::notation::parse_rules;

pub use self::warnings::Warning;
use crate::recognizer::Recognizer;

/// A context-free grammar.
///
/// It reads from the notation of `grammar!`, and prints text that reads back equal.
///
/// ```
/// # use kasami_theory::Cfg;
/// let grammar: Cfg = r#"S -> "a" S "b" | empty;"#.parse()?;
/// assert!(grammar.compile()?.accepts("aabb"));
/// # Ok::<(), kasami_theory::Error>(())
/// ```
#[derive(Clone)]
pub struct Cfg {
    pub(crate) grammar: Arc<Grammar>,
    /// What reading it found.
    remarks: Remarks,
}

impl Cfg {
    /// The name of the start rule.
    pub fn start(&self) -> &str {
        self.grammar.definition.start_name()
    }

    /// The same rules with another start. The name of an ABNF rule ignores case.
    ///
    /// # Errors
    /// No rule has that name.
    pub fn with_start(&self, name: &str) -> Result<Cfg, Error> {
        let definition = &self.grammar.definition;
        let rules = || definition.rules.iter();
        let rule = rules()
            .find(|rule| rule.name.text == name)
            .or_else(|| {
                rules().find(|rule| {
                    rule.origin.ignores_case() && rule.name.text.eq_ignore_ascii_case(name)
                })
            })
            .ok_or_else(|| {
                Error::new(format!("no rule defines `{name}`, so it cannot be the start"))
            })?;
        Cfg::lower(
            Definition { start: Some(rule.name.clone()), ..definition.clone() },
            self.remarks.clone(),
        )
    }

    /// Builds the tables of the cheapest exact engine.
    ///
    /// # Errors
    /// The start rule reaches ABNF prose, or the lexer passes its size limit.
    pub fn compile(&self) -> Result<Recognizer, Error> {
        Recognizer::new(&self.grammar, None)
    }

    /// Builds the tables of one engine. [`Engine::General`] takes every grammar.
    ///
    /// # Errors
    /// As [`compile`](Self::compile), or the grammar is beyond that engine.
    pub fn compile_as(&self, engine: Engine) -> Result<Recognizer, Error> {
        Recognizer::new(&self.grammar, Some(engine))
    }

    fn lower(definition: Definition, remarks: Remarks) -> Result<Cfg, Error> {
        Ok(Cfg { grammar: Grammar::new(definition)?.into(), remarks })
    }

    /// The grammar of some productions over characters.
    pub(crate) fn from_bnf(bnf: &Bnf) -> Cfg {
        Cfg { grammar: Grammar::from_bnf(bnf).into(), remarks: Remarks::default() }
    }

    /// The grammar of some productions that were made from this one's.
    pub(crate) fn derived(&self, bnf: &Bnf) -> Cfg {
        Cfg { grammar: self.grammar.derived(bnf).into(), remarks: Remarks::default() }
    }

    pub(crate) fn bnf(&self) -> &Bnf {
        &self.grammar.bnf
    }
}

/// Reads what `grammar!` reads, without the `struct`: attributes, then rules.
///
/// Undefined and useless rules load, and [`Cfg::warnings`] lists them. Examples and requirements
/// are not checked.
impl FromStr for Cfg {
    type Err = Error;

    fn from_str(text: &str) -> Result<Cfg, Error> {
        let mut remarks = Remarks::default();
        Cfg::lower(parse_rules(text, None, Mode::Chars, &mut remarks, |whole| whole)?, remarks)
    }
}

/// Writes what `FromStr` and `grammar!` read back, with any `#[allow(…)]` that the macro needs.
impl fmt::Display for Cfg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.grammar.fmt(f)
    }
}

impl fmt::Debug for Cfg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Cfg {{\n{self}\n}}")
    }
}

/// Grammars are equal if they have the same start, attributes and alternatives, in whatever order.
/// To compare languages, use `find_difference`.
impl PartialEq for Cfg {
    fn eq(&self, other: &Cfg) -> bool {
        self.grammar.definition.has_content_of(&other.grammar.definition)
    }
}

impl Eq for Cfg {}
