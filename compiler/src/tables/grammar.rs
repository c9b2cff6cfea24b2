//! The tables of a grammar.

use std::sync::{Arc, OnceLock};

use kasami_runtime::Engine;
use kasami_runtime::entry::{Builder, Charter, Method, Parser};
use kasami_runtime::layout::alphabet::Unit;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::lints::reached_prose;
use kasami_syntax::model::{ExprKind, Mode};

use super::Recognition;
use super::trees::{Evaluating, Goal, Parsing, TreeTables};

use crate::bnf::{Terminal, Useful};
use crate::choose::Language;
use crate::encode::{self, automaton::Columns};
use crate::lower::{Demand, Grammar, Style};
use crate::normal::Wanted;
use crate::trees::Marks;

/// All the tables of a grammar. Those that recognition does not need are built when first asked for.
pub struct GrammarTables {
    /// The tables of `accepts`, `check` and `stream`.
    pub recognition: Recognition,
    grammar: Arc<Grammar>,
    language: Language,
    marks: Arc<Marks>,
    ordered: Arc<Useful>,
    origins: Vec<u8>,
    earley: Vec<u8>,
    /// `None` if it is too large.
    preferred: OnceLock<Option<Vec<u8>>>,
    parsing: OnceLock<Parsing>,
    chart_names: OnceLock<Vec<u8>>,
}

impl GrammarTables {
    /// Builds the tables of the cheapest exact engine, or else of the `wanted` one.
    pub fn new(grammar: &Arc<Grammar>, wanted: Option<Engine>) -> Result<Self, Error> {
        let definition = &grammar.definition;
        let prose = reached_prose(definition);
        if !prose.is_empty() {
            return Err(Error::all(prose));
        }
        let (unit, columns) = match (&grammar.lexicon, definition.mode) {
            (Some(_), Mode::Bytes) => (Unit::LexedBytes, Columns::Classes),
            (Some(_), _) => (Unit::Lexed, Columns::Classes),
            (None, Mode::Bytes) => (Unit::Byte, Columns::Bytes),
            (None, _) => (Unit::Char, Columns::Utf8),
        };
        let language = Language::new(
            grammar.useful_for_tables(),
            columns,
            Wanted::Before(definition.rules.next_id()),
        );
        let mut recognition =
            Recognition::of_language(&language, wanted, alphabet(grammar, &language.useful, unit))?;
        if let Some(lexicon) = &grammar.lexicon {
            recognition.lexer = encode::lexer::table(lexicon)?;
        }
        let marks = Marks::new(definition, &language.useful.written, grammar.lexicon.is_some());
        let ordered = grammar.useful_in(Style::Ordered, &language.useful)?;
        Ok(GrammarTables {
            recognition,
            origins: encode::origins::table(definition, &marks),
            earley: encode::earley::table(&ordered, &marks)?,
            marks: marks.into(),
            ordered,
            preferred: OnceLock::new(),
            grammar: grammar.clone(),
            language,
            parsing: OnceLock::new(),
            chart_names: OnceLock::new(),
        })
    }

    fn tree_tables<'a>(&'a self, demand: Option<&'a Demand>) -> TreeTables<'a> {
        TreeTables {
            grammar: &self.grammar,
            language: &self.language,
            is_deterministic: self.recognition.engine != Engine::General,
            goal: demand
                .map_or(Goal::Trees { marks: &self.marks, ordered: &self.ordered }, Goal::Values),
            outline: OnceLock::new(),
        }
    }

    fn preferred(&self) -> Option<&[u8]> {
        self.preferred.get_or_init(|| self.tree_tables(None).preferred()).as_deref()
    }

    /// How `parse` runs.
    pub fn parsing(&self) -> &Parsing {
        self.parsing.get_or_init(|| self.tree_tables(None).choose(self.preferred()))
    }

    /// One way for `parse` to run, if the grammar allows it. Tests compare them all.
    pub fn parsing_by(&self, method: Method) -> Option<Parsing> {
        self.tree_tables(None).attempt(method)
    }

    /// How `value` runs.
    pub fn evaluating(&self, demand: &Demand) -> Result<Evaluating, Error> {
        let tables = self.tree_tables(Some(demand));
        let preferred = tables.preferred();
        let mut parsing = tables.choose(preferred.as_deref());
        if parsing.method == Method::Forest {
            parsing.table = tables.earley()?;
        }
        Ok(Evaluating { preferred: preferred.unwrap_or_default(), parsing })
    }

    /// The normal form's table. It is empty if that passed its budget.
    pub fn normal_form(&self) -> &[u8] {
        self.language.normal_form().map_or(&[], |normal_form| &normal_form.table)
    }

    /// The names that a chart shows.
    pub fn chart_names(&self) -> &[u8] {
        let user_rules = self.grammar.definition.rules.len();
        let build = || {
            Some(
                self.language
                    .normal_form()?
                    .order
                    .names_table(&self.language.useful.written, user_rules),
            )
        };
        self.chart_names.get_or_init(|| build().unwrap_or_default())
    }

    /// The normal form, as text that reads back.
    pub fn cnf_text(&self) -> String {
        let Some(normal_form) = self.language.normal_form() else {
            return "// The Chomsky normal form of this grammar passes the size limit.\n"
                .to_owned();
        };
        let mut cnf = normal_form.order.cnf.clone();
        cnf.trim();
        self.grammar.macro_text(&cnf)
    }

    /// Under `#[tokens]`, the alphabet to use, with no lexer, for input of the user's type.
    pub fn token_alphabet(&self) -> Vec<u8> {
        alphabet(&self.grammar, &self.language.useful, Unit::Token)
    }

    /// What finds a word's forest.
    pub fn forest_parser(&self) -> Parser<'_> {
        let preferred = self.preferred().unwrap_or_default();
        Parser { preferred, ..self.unranked_parser() }
    }

    /// The same without `#[prefer(shift)]`, for which it builds no LR automaton.
    pub fn unranked_parser(&self) -> Parser<'_> {
        Parser {
            checker: self.recognition.checker(),
            origins: &self.origins,
            preferred: &[],
            builder: Builder::of(Method::Forest),
            table: &self.earley,
        }
    }

    /// What finds a word's tree in one way.
    pub fn parser<'a>(&'a self, Parsing { method, table }: &'a Parsing) -> Parser<'a> {
        match method {
            Method::Forest => self.forest_parser(),
            _ => Parser { builder: Builder::of(*method), table, ..self.forest_parser() },
        }
    }

    /// What fills a chart.
    pub fn charter(&self) -> Charter<'_> {
        Charter {
            checker: self.recognition.checker(),
            normal_form: self.normal_form(),
            names: self.chart_names(),
        }
    }
}

fn alphabet(grammar: &Grammar, Useful { written, classes, .. }: &Useful, unit: Unit) -> Vec<u8> {
    let used = written.used_terminals().into_iter().map(|id| &written.terminals[id]);
    let is_token_rule = |terminal: &&Terminal| matches!(terminal.token, Some(ExprKind::Rule(_)));
    let terminals = used.chain(grammar.bnf.terminals.iter().filter(is_token_rule));
    encode::alphabet::table(unit, classes, terminals.cloned().collect(), grammar.lexicon.as_ref())
}
