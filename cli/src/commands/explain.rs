//! `kasami explain`.

use std::collections::HashSet;
use std::io::{self, Write};

use annotate_snippets::{Level, Renderer};
use clap::Args;
use kasami_compiler::check::MAX_CONFLICTS;
use kasami_compiler::steps::one_line;
use kasami_syntax::model::{Definition, ExprKind, Mode};
use kasami_syntax::spelling::print_expr;
use kasami_theory::{Ambiguity, Cfg, Conflict, Error, Formalism, Nfa, Pda};

use super::{counted, listed};
use crate::compiled::Compiled;
use crate::outcome::{Outcome, Verdict};
use crate::report;
use crate::source::{Source, problems};

/// The warnings, and the conflicts of each kind, that are shown without `--all`.
const FEW: usize = 5;

/// The same for the lines of an ambiguous word's trees.
const TREE_LINES: usize = 100;

/// Show warnings, the engine, sizes, LL(1) and LR(1) conflicts, and ambiguity
#[derive(Args)]
pub struct Explain {
    #[command(flatten)]
    source: Source,

    /// Add the FIRST and FOLLOW sets
    #[arg(long)]
    first_follow: bool,

    /// Add the LL(1) table
    #[arg(long)]
    ll1_table: bool,

    /// List every warning and conflict, and show trees however large
    #[arg(long)]
    all: bool,
}

struct Facts<'a> {
    out: &'a mut dyn Write,
    most_listed: usize,
}

impl Explain {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let formalism = self.source.load_quietly()?;
        let mut facts = Facts { out, most_listed: if self.all { usize::MAX } else { FEW } };
        facts.warnings(&formalism)?;
        let (engine, bytes) = Compiled::new(&formalism)?.engine();
        facts.size(&formalism)?;
        facts.line(
            "Engine",
            &format!("{engine:?}, with {:.1} kB of tables", bytes as f64 / 1000.0),
        )?;
        if let Formalism::Cfg(cfg) = &formalism {
            facts.conflicts("LL(1)", cfg.ll1_conflicts())?;
            facts.long_terminal(cfg)?;
            facts.conflicts("LR(1)", cfg.lr1_conflicts())?;
            facts.ambiguity(cfg)?;
        }
        if self.first_follow {
            write!(out, "\n{}", formalism.to_cfg()?.first_follow()?)?;
        }
        if self.ll1_table {
            write!(out, "\n{}", formalism.to_cfg()?.ll1_table()?)?;
        }
        Ok(Verdict::Yes)
    }
}

fn yes_unless(reason: Option<String>) -> String {
    reason.map_or("yes".to_owned(), |reason| format!("no, since {reason}"))
}

fn has_lexer(definition: &Definition) -> bool {
    !definition.skip.is_empty() || definition.rules.iter().any(|rule| rule.is_token)
}

fn extent(is_empty: bool, is_finite: bool) -> &'static str {
    match (is_empty, is_finite) {
        (true, _) => "empty",
        (_, true) => "finite",
        _ => "infinite",
    }
}

fn machine_size(states: usize, moves: usize) -> String {
    format!("{}, {}", counted(states, "state"), counted(moves, "move"))
}

impl Facts<'_> {
    /// Each fact is shown at once, since the next may take seconds.
    fn line(&mut self, title: &str, fact: &str) -> io::Result<()> {
        writeln!(self.out, "{title:14} {}", one_line(fact))?;
        self.out.flush()
    }

    fn rest(&mut self, count: usize) -> io::Result<()> {
        match count.saturating_sub(self.most_listed) {
            0 => Ok(()),
            more => self.line("", &format!("and {more} more, which `--all` lists")),
        }
    }

    fn warnings(&mut self, formalism: &Formalism) -> io::Result<()> {
        let mut all = problems(formalism);
        all.retain(|problem| !problem.is_error());
        if all.is_empty() {
            return Ok(());
        }
        let listed = &all[..all.len().min(self.most_listed)];
        write!(self.out, "{}", report::rendered(&Renderer::plain(), listed, Level::WARNING))?;
        self.rest(all.len())?;
        writeln!(self.out)
    }

    fn size(&mut self, formalism: &Formalism) -> io::Result<()> {
        match formalism {
            Formalism::Cfg(cfg) => self.grammar(cfg),
            Formalism::Pda(pda) => self.pushdown(pda),
            Formalism::Nfa(nfa) => {
                self.line("Automaton", &machine_size(nfa.states().len(), nfa.move_count()))?;
                self.line("Deterministic", &yes_unless(nfa.why_not_deterministic()))?;
                self.regular(nfa)
            }
            Formalism::Regex(regex) => {
                self.line("Expression", &regex.to_string())?;
                self.regular(&regex.to_nfa())
            }
            _ => Ok(()),
        }
    }

    fn grammar(&mut self, cfg: &Cfg) -> io::Result<()> {
        let definition = cfg.definition();
        let has_lexer = has_lexer(definition);
        let units = match definition.mode {
            Mode::Words => "words",
            Mode::Tokens => "tokens",
            _ if has_lexer => "a lexer's tokens",
            Mode::Bytes => "bytes",
            Mode::Chars => "characters",
        };
        let rules = counted(definition.rules.len(), "rule");
        let alternatives = counted(
            definition.rules.iter().map(|rule| rule.alternatives.len()).sum(),
            "alternative",
        );
        self.line(
            "Grammar",
            &format!("{rules}, {alternatives}, over {units}; the start is {}", cfg.start()),
        )?;
        let measure = if has_lexer { ", as sequences of tokens" } else { "" };
        self.line("Language", &format!("{}{measure}", extent(cfg.is_empty(), cfg.is_finite())))?;
        let fruitful =
            HashSet::<&str>::from_iter(cfg.generating().into_iter().chain(cfg.undefined()));
        let mut barren = cfg.reachable();
        barren.retain(|rule| !fruitful.contains(rule));
        if barren.is_empty() {
            Ok(())
        } else {
            self.line("", &format!("no word comes of {}", listed(&barren)))
        }
    }

    /// LL(1) takes a literal as one terminal, and a textbook's spaces decide what is one.
    fn long_terminal(&mut self, cfg: &Cfg) -> io::Result<()> {
        let definition = cfg.definition();
        let mut first = None;
        for rule in definition
            .rules
            .iter()
            .filter(|_| definition.mode == Mode::Chars && !has_lexer(definition))
        {
            rule.walk(&mut |expr| {
                if matches!(&expr.kind, ExprKind::Literal(units) if units.len() > 1) {
                    first.get_or_insert(&expr.kind);
                }
            });
        }
        let Some(literal) = first else { return Ok(()) };
        self.line(
            "",
            &format!(
                "(a literal such as {} counts as one terminal)",
                print_expr(literal, Mode::Chars)
            ),
        )
    }

    fn pushdown(&mut self, pda: &Pda) -> io::Result<()> {
        let acceptance = if pda.final_states().is_some() { "final state" } else { "empty stack" };
        let size = machine_size(pda.states().len(), pda.move_count());
        self.line("Pushdown", &format!("{size}; it accepts by {acceptance}"))?;
        self.line("Deterministic", &yes_unless(pda.why_not_deterministic()))
    }

    fn regular(&mut self, nfa: &Nfa) -> io::Result<()> {
        self.line("Language", extent(nfa.is_empty(), nfa.is_finite()))?;
        match nfa.minimize() {
            Ok(dfa) => self.line("Minimal DFA", &counted(dfa.state_count(), "live state")),
            Err(error) => self.line("Minimal DFA", &format!("unknown: {error}")),
        }
    }

    fn conflicts(
        &mut self,
        class: &str,
        conflicts: Result<Vec<Conflict>, Error>,
    ) -> io::Result<()> {
        let conflicts = match conflicts {
            Ok(conflicts) if conflicts.is_empty() => return self.line(class, "yes"),
            Ok(conflicts) => conflicts,
            Err(error) => return self.line(class, &format!("unknown: {error}")),
        };
        let bound = if conflicts.len() == MAX_CONFLICTS { "at least " } else { "" };
        self.line(class, &format!("no, with {bound}{}", counted(conflicts.len(), "conflict")))?;
        for conflict in conflicts.iter().take(self.most_listed) {
            self.line("", &conflict.to_string())?;
        }
        self.rest(conflicts.len())
    }

    fn ambiguity(&mut self, cfg: &Cfg) -> io::Result<()> {
        match cfg.ambiguity() {
            Ambiguity::Unambiguous => self.line("Ambiguous", "no, which is proved"),
            Ambiguity::Ambiguous(witness) => {
                let text = witness.to_string();
                let (headline, trees) = text.split_once('\n').unwrap_or((&text, ""));
                self.line("Ambiguous", &format!("yes: {headline}"))?;
                if trees.lines().count() > self.most_listed.max(TREE_LINES) {
                    return self.line("", "they are large, and `--all` shows them");
                }
                trees.lines().try_for_each(|line| {
                    writeln!(self.out, "{}", format!("{:15}{line}", "").trim_end())
                })
            }
            _ => self
                .line("Ambiguous", "unknown: neither a proof nor a word with two trees was found"),
        }
    }
}
