//! The tables of a grammar.

use std::sync::{Arc, OnceLock};

use kasami_runtime::Engine;
use kasami_runtime::entry::{Charter, Parser};
use kasami_runtime::layout::alphabet::Unit;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::lints::reached_prose;
use kasami_syntax::model::{ExprKind, Mode, UnitSet};

use super::Recognition;
use crate::automata::program::Program;
use crate::bnf::{Bnf, Production, Shape, Symbol, Terminal, Useful};
use crate::choose::Language;
use crate::encode::{self, automaton::Columns};
use crate::lower::{Grammar, Lexicon};
use crate::normal::Wanted;

/// All the tables of a grammar. Those that recognition does not need are built when first asked for.
pub struct GrammarTables {
    /// The tables of `accepts`, `check` and `stream`.
    pub recognition: Recognition,
    /// What each production leaves in a tree.
    pub productions: Vec<u8>,
    /// The Earley parser's table.
    pub earley: Vec<u8>,
    grammar: Arc<Grammar>,
    language: Language,
    lr: OnceLock<Vec<u8>>,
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
            (Some(_), _) => (Unit::Lexed, Columns::Classes),
            (None, Mode::Bytes) => (Unit::Byte, Columns::Bytes),
            (None, _) => (Unit::Char, Columns::Utf8),
        };
        let useful = match &grammar.lexicon {
            Some(lexicon) => {
                let bnf = with_token_alternatives(grammar.useful().written.clone(), lexicon);
                Arc::new(Useful::over(bnf, lexicon.kind_classes()))
            }
            None => grammar.useful().clone(),
        };
        let language = Language::new(useful, columns, Wanted::Before(definition.rules.next_id()));
        let mut recognition =
            Recognition::of_language(&language, wanted, alphabet(grammar, &language.useful, unit))?;
        if let Some(lexicon) = &grammar.lexicon {
            recognition.lexer = lexer_table(lexicon)?;
        }
        Ok(GrammarTables {
            recognition,
            productions: encode::productions::table(&language.useful.written, definition),
            earley: encode::earley::table(&language.useful)?,
            grammar: grammar.clone(),
            language,
            lr: OnceLock::new(),
            chart_names: OnceLock::new(),
        })
    }

    /// The LR parser's table. It is empty unless the grammar is LR(1).
    pub fn lr(&self) -> &[u8] {
        let build = || Some(encode::lr::table(self.language.lr()?, &self.language.useful));
        self.lr.get_or_init(|| build().unwrap_or_default())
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

    /// What finds a word's forest. It builds no LR automaton.
    pub fn earley_parser(&self) -> Parser<'_> {
        Parser {
            checker: self.recognition.checker(),
            productions: &self.productions,
            lr: &[],
            earley: &self.earley,
        }
    }

    /// What finds a word's tree.
    pub fn parser(&self) -> Parser<'_> {
        Parser { lr: self.lr(), ..self.earley_parser() }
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

pub(crate) fn lexer_table(lexicon: &Lexicon) -> Result<Vec<u8>, Error> {
    encode::automaton::lexer_table(Program::of_dfa(&lexicon.dfa), &lexicon.classes)
        .map_err(|error| lexicon.too_large(&error))
}

fn alphabet(grammar: &Grammar, Useful { written, classes, .. }: &Useful, unit: Unit) -> Vec<u8> {
    let used = written.used_terminals().into_iter().map(|id| &written.terminals[id]);
    let is_token_rule = |terminal: &&Terminal| matches!(terminal.token, Some(ExprKind::Rule(_)));
    let terminals = used.chain(grammar.bnf.terminals.iter().filter(is_token_rule));
    encode::alphabet::table(unit, classes, terminals.cloned().collect(), grammar.lexicon.as_ref())
}

/// Gives a token rule a production for each of its kinds, so that a tree has the right alternative.
fn with_token_alternatives(mut bnf: Bnf, lexicon: &Lexicon) -> Bnf {
    for production in std::mem::take(&mut bnf.productions) {
        match (production.shape, &production.body[..]) {
            (Shape::Node(origin), &[Symbol::Terminal(id)]) if lexicon.is_token(origin.rule) => {
                let Terminal { units, token } = bnf.terminals[id].clone();
                for kind in units[0].units() {
                    let terminal =
                        Terminal { units: vec![UnitSet::single(kind)], token: token.clone() };
                    let body = vec![bnf.add_terminal(terminal)];
                    let shape = Shape::Node(lexicon.alternative_of(origin.rule, kind.into()));
                    bnf.productions.push(Production { head: production.head, body, shape });
                }
            }
            _ => _ = bnf.productions.push(production),
        }
    }
    bnf
}
