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
use kasami_syntax::model::{Definition, Mode, Name, Rule};
use kasami_syntax::notation::parse_rules;
use kasami_syntax::support::suggest;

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
        let start = self.rule_name(name, "so it cannot be the start")?;
        Cfg::lower(
            Definition { start: Some(start), ..self.definition().clone() },
            self.remarks.clone(),
        )
    }

    /// The same grammar with trees that hold only the root and these rules, as `#[keep]` makes it.
    /// With no names, its trees are whole.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let pair: Cfg = r#"Pair -> Key "=" Value; Key -> "k"; Value -> "v"+;"#.parse()?;
    /// let parser = pair.keeping(["Value"])?.compile()?;
    /// assert_eq!(parser.parse("k=vv")?.to_string(), "Pair\n  Value \"vv\"\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// No rule has one of the names.
    pub fn keeping(&self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Cfg, Error> {
        let names =
            names.into_iter().map(|name| self.rule_name(name.as_ref(), "so it cannot be kept"));
        let keep = names.collect::<Result<_, _>>()?;
        Cfg::lower(Definition { keep, ..self.definition().clone() }, self.remarks.clone())
    }

    /// The name of a rule as its definition spells it.
    fn rule_name(&self, name: &str, consequence: &str) -> Result<Name, Error> {
        let rules = || self.definition().rules.iter();
        let is_folded =
            |rule: &&Rule| rule.origin.ignores_case() && rule.name.text.eq_ignore_ascii_case(name);
        let rule = rules().find(|rule| rule.name.text == name).or_else(|| rules().find(is_folded));
        rule.map(|rule| rule.name.clone()).ok_or_else(|| {
            let similar = suggest::similar(name, rules().map(|rule| &rule.name.text[..]));
            let remedy =
                similar.map_or(String::new(), |meant| format!("; did you mean `{meant}`?"));
            Error::new(format!("no rule defines `{name}`, {consequence}{remedy}"))
        })
    }

    #[doc(hidden)]
    pub fn definition(&self) -> &Definition {
        &self.grammar.definition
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

    pub(crate) fn lower(definition: Definition, remarks: Remarks) -> Result<Cfg, Error> {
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
