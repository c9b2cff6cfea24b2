//! Builds the tables that the runtime reads. The macros and `compile` both come through here.

mod alphabet;
mod chart;
mod choose;
mod determinize;
mod dpda;
mod layout;
pub(crate) mod machines;
mod program;
mod skipping;
mod states;
mod trees;
mod utf8;

use std::sync::{Arc, OnceLock};

use kasami_runtime::Engine;
use kasami_runtime::tables::{Owner, Runner, Tables, Unit};

use crate::bnf::{Bnf, Production, Shape, Symbol, Terminal};
use crate::cfg::Cfg;
use crate::diagnostic::Error;
use crate::notation::print_definition;
use crate::syntax::{ExprKind, Mode, variant_name};
use crate::unit_set::UnitSet;
use choose::Language;
use program::Columns;
pub use trees::labels;

/// The tables of `accepts`, `check` and `stream`: the arguments of `Tables::new`.
pub struct Recognition {
    /// The engine that reads `table`.
    pub engine: Engine,
    /// The classes, and the terminals for errors.
    pub alphabet: Arc<Vec<u8>>,
    /// The number of classes. Without an allocator, an error has room for fewer than `INLINE_BITS`.
    pub class_count: usize,
    /// Empty if there is none.
    pub lexer: Vec<u8>,
    /// The engine's own table.
    pub table: Vec<u8>,
    /// For `General`, the same bytes as [`GrammarTables::cnf`]. Otherwise empty.
    pub cnf: Vec<u8>,
}

impl Recognition {
    pub(crate) fn tables(&self) -> Tables<'_> {
        let runner = match self.engine {
            Engine::Dfa => Runner::DFA,
            Engine::Dpda => Runner::DPDA,
            Engine::General => Runner::GENERAL,
            _ => Runner::TWO_STACKS,
        };
        Tables::new(runner, &self.alphabet, &self.lexer, &self.table, &self.cnf)
    }

    pub(crate) fn owner(&self) -> Owner {
        Owner::Shared(self.alphabet.clone())
    }
}

/// All the tables of a grammar. Those that recognition does not need are built when first asked for.
pub struct GrammarTables {
    /// The tables of `accepts`, `check` and `stream`.
    pub recognition: Recognition,
    /// The table of productions, for `Parser::new`.
    pub syntax: Vec<u8>,
    /// The Earley parser's table, for `Parser::new`.
    pub earley: Vec<u8>,
    cfg: Cfg,
    language: Language,
    lr: OnceLock<Vec<u8>>,
    chart_names: OnceLock<Vec<u8>>,
}

impl GrammarTables {
    pub(crate) fn new(cfg: &Cfg, wanted: Option<Engine>) -> Result<Self, Error> {
        let mut bnf = cfg.bnf.clone();
        bnf.trim();
        let (unit, columns) = match (&cfg.lexicon, cfg.definition.mode) {
            (Some(_), _) => (Unit::Lexed, Columns::Classes),
            (None, Mode::Bytes) => (Unit::Byte, Columns::Bytes),
            (None, _) => (Unit::Char, Columns::Utf8),
        };
        let classes = cfg.classes(&bnf);
        let language = Language::new(
            with_token_alternatives(cfg, bnf),
            classes,
            columns,
            cfg.definition.rules.len(),
        );
        let (engine, table) = language.choose(wanted)?;
        let lexer = cfg
            .lexicon
            .as_ref()
            .map(|it| program::write(program::of_dfa(&it.dfa), &it.classes, Columns::Utf8));
        let cnf = if engine == Engine::General { language.cnf() } else { None };
        let recognition = Recognition {
            engine,
            alphabet: alphabet_of(cfg, &language, unit).into(),
            class_count: language.classes.count() as usize,
            lexer: lexer.transpose()?.unwrap_or_default(),
            table,
            cnf: cnf.map_or(Vec::new(), |it| it.1.clone()),
        };
        Ok(GrammarTables {
            recognition,
            syntax: layout::bytes(&trees::syntax(&language.bnf, &cfg.definition)),
            earley: layout::bytes(&trees::earley(&language.split, &language.classes)?),
            cfg: cfg.clone(),
            language,
            lr: OnceLock::new(),
            chart_names: OnceLock::new(),
        })
    }

    /// The LR parser's table, for `Parser::new`. It is empty unless the grammar is LR(1).
    pub fn lr(&self) -> &[u8] {
        let Language { split, classes, .. } = &self.language;
        self.lr.get_or_init(|| {
            self.language
                .lr()
                .map_or(Vec::new(), |lr| layout::bytes(&trees::lr(lr, split, classes)))
        })
    }

    /// The normal form's table, for `Charter::new`. It is empty if that passed its budget.
    pub fn cnf(&self) -> &[u8] {
        self.language.cnf().map_or(&[], |it| &it.1)
    }

    /// The names of a chart, for `Charter::new`.
    pub fn chart_names(&self) -> &[u8] {
        let build = || {
            self.language
                .cnf()
                .map(|it| it.0.names_table(&self.language.bnf, self.cfg.definition.rules.len()))
        };
        self.chart_names.get_or_init(|| build().unwrap_or_default())
    }

    /// The normal form, as text that reads back.
    pub fn cnf_text(&self) -> String {
        let Some((order, _)) = self.language.cnf() else {
            return "// The Chomsky normal form of this grammar passes the size limit.\n"
                .to_owned();
        };
        let mut cnf = order.cnf.clone();
        cnf.trim();
        print_definition(&self.cfg.definition_of(&cnf))
    }

    /// Under `#[tokens]`, the alphabet to use, with no lexer, for input of the user's type.
    pub fn token_alphabet(&self) -> Vec<u8> {
        alphabet_of(&self.cfg, &self.language, Unit::Token)
    }

    /// Under `#[tokens]`, the class of a variant's pattern, or of all other variants for `None`.
    pub fn token_class(&self, pattern: Option<&str>) -> u32 {
        let kinds = self.cfg.lexicon.iter().flat_map(|lexicon| &lexicon.kinds).zip(0..).skip(1);
        let is_wanted = |spelling: Option<&ExprKind>| match (spelling, pattern) {
            (Some(ExprKind::Variant(known)), Some(pattern)) => {
                variant_name(known) == variant_name(pattern)
            }
            (spelling, pattern) => spelling.is_none() && pattern.is_none(),
        };
        kinds
            .filter(|it| is_wanted(it.0.spelling.as_ref().map(|it| &it.kind)))
            .map(|it| it.1)
            .next()
            .unwrap_or(0)
    }
}

fn alphabet_of(cfg: &Cfg, language: &Language, unit: Unit) -> Vec<u8> {
    let bnf = &language.bnf;
    let of_token_rules =
        cfg.bnf.terminals.iter().filter(|it| matches!(it.token, Some(ExprKind::Rule(_))));
    let terminals: Vec<&Terminal> = bnf
        .used_terminals()
        .into_iter()
        .map(|id| &bnf.terminals[id])
        .chain(of_token_rules)
        .collect();
    alphabet::write(unit, &language.classes, &terminals, cfg.lexicon.as_deref())
}

/// Gives a token rule a production for each of its alternatives, which the lexer tells apart.
fn with_token_alternatives(cfg: &Cfg, mut bnf: Bnf) -> Bnf {
    let Some(lexicon) = &cfg.lexicon else { return bnf };
    for production in std::mem::take(&mut bnf.productions) {
        match (production.shape, &production.body[..]) {
            (Shape::Node { rule, .. }, &[Symbol::Terminal(id)])
                if lexicon.alternatives.contains_key(&rule) =>
            {
                let Terminal { units, token } = bnf.terminals[id].clone();
                for kind in units[0].ranges().iter().flat_map(|range| range.0..=range.1) {
                    let alternative =
                        (lexicon.base(kind) - lexicon.alternatives[&rule].start) as usize;
                    let body = vec![bnf.add_terminal(Terminal {
                        units: vec![UnitSet::single(kind)],
                        token: token.clone(),
                    })];
                    bnf.productions.push(Production {
                        head: production.head,
                        body,
                        shape: Shape::Node { rule, alternative },
                    });
                }
            }
            _ => bnf.productions.push(production),
        }
    }
    bnf
}
