//! The tables of a grammar.

use std::sync::{Arc, OnceLock};

use kasami_runtime::Engine;
use kasami_runtime::entry::{Builder, Charter, Method, Parser};
use kasami_runtime::layout::alphabet::Unit;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::lints::refuse_prose;
use kasami_syntax::model::Mode;

use super::Recognition;
use super::trees::{Evaluating, Goal, Parsing, TreeTables};
use crate::bnf::Useful;
use crate::choose::{Choice, Language};
use crate::encode::{self, automaton::Columns};
use crate::lower::{Demand, Grammar, Style};
use crate::normal::Wanted;
use crate::trees::Marks;
use crate::vocabulary::cues;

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
        refuse_prose(definition)?;
        let (unit, columns) = match (&grammar.lexicon, definition.mode) {
            (Some(_), Mode::Bytes) => (Unit::LexedBytes, Columns::Classes),
            (Some(_), _) => (Unit::Lexed, Columns::Classes),
            (None, Mode::Bytes) => (Unit::Byte, Columns::Bytes),
            (None, _) => (Unit::Char, Columns::Utf8),
        };
        let cues = cues::find(definition, &grammar.useful().written);
        let useful = grammar.useful_for_tables(&Vec::from_iter(cues.iter().map(|cue| &cue.unit)));
        let language =
            Language::new(useful.clone(), columns, Wanted::Before(definition.rules.next_id()));
        // Only recognition has the cues, since no tree or chart is to show them.
        let cued = (!cues.is_empty()).then(|| {
            let cued =
                Useful::over(cues::added(useful.written.clone(), &cues), useful.classes.clone());
            Language::new(cued.into(), columns, Wanted::Start)
        });
        let vocabulary = encode::vocabulary::of_grammar(grammar, &useful, &cues, unit);
        let mut recognition =
            Recognition::of_language(cued.as_ref().unwrap_or(&language), wanted, unit, vocabulary)?;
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

    /// Whether the grammar has `#[recover]`.
    pub fn recovers(&self) -> bool {
        self.grammar.definition.recovers
    }

    /// Fails if the grammar has `#[recover]`, and is not one that recovery serves.
    pub fn check_recovery(&self) -> Result<(), Error> {
        let reason = match () {
            () if !self.recovers() => return Ok(()),
            () if self.grammar.lexicon.is_none() => {
                "inserts and deletes tokens, and this grammar reads characters; give it a lexer with `#[token]` or `#[skip]`".to_owned()
            }
            () if self.language.lr().is_some() || self.preferred().is_some_and(|table| !table.is_empty()) => return Ok(()),
            () => match self.language.rules_in_conflict().filter(|_| self.preferred().is_some()) {
                Some(rules) => format!(
                    "needs LR(1) tables, and in {rules} one look-ahead does not decide the next step; \
                     settle that with precedence or `#[prefer(shift)]` (`#[require(lr1)]` shows an example)"
                ),
                None => "needs LR tables, and those of this grammar pass the size limit; remove it".to_owned(),
            },
        };
        Err(Error::new(format!("`#[recover]` {reason}")))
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

    /// Under `#[tokens]`, the tables for input of the user's type, which needs no lexer.
    pub fn over_user_tokens(&self) -> Recognition {
        let useful = &self.language.useful;
        let cues = cues::find(&self.grammar.definition, &self.grammar.useful().written);
        let vocabulary = encode::vocabulary::of_grammar(&self.grammar, useful, &cues, Unit::Token);
        let Recognition { engine, table, fallback, .. } = &self.recognition;
        let choice = Choice { engine: *engine, table: table.clone() };
        Recognition {
            fallback: fallback.clone(),
            ..Recognition::new(choice, Unit::Token, vocabulary, &useful.classes)
        }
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
