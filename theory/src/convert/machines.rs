//! From a grammar to a pushdown automaton, and from a regular grammar to a finite one.

use kasami_compiler::Grammar;
use kasami_compiler::bnf::{Bnf, RuleId, Symbol};
use kasami_compiler::budget::Budget;
use kasami_compiler::network::{self, NotRegular};
use kasami_compiler::normal::split_literals;
use kasami_compiler::steps::Log;
use kasami_syntax::diagnostic::{Error, Place};
use kasami_syntax::model::{Acceptance, Draft, StackSymbol, StateId, UnitSet};
use kasami_syntax::support::Id;

use crate::cfg::Cfg;
use crate::pda::Pda;
use crate::properties::{forms, require_characters};
use crate::regular::{Labelled, MACHINE_SIZE, Nfa};
use crate::show::{class_text, move_table};
use crate::transform::to_gnf;

/// A machine with one state, whose first stack symbols are the rules.
struct OneState {
    draft: Draft,
}

impl OneState {
    fn new(bnf: &Bnf, log: &mut Log) -> Self {
        let mut draft = Draft::default();
        draft.state("q");
        for name in &bnf.names {
            draft.symbol(name);
        }
        draft.machine.stacks.push(vec![bnf.start.cast()]);
        log.step(format_args!(
            "Start with {} on the stack, and accept by empty stack",
            bnf.names[bnf.start]
        ));
        OneState { draft }
    }

    fn add(&mut self, read: Option<&UnitSet>, pop: StackSymbol, push: Vec<StackSymbol>) {
        self.draft.step(StateId::FIRST, read, vec![vec![pop]], StateId::FIRST, vec![push]);
    }

    fn show(&self, title: &str, log: &mut Log) {
        log.table(format_args!("{title}"), || move_table(&self.draft.machine));
    }

    fn finish(self) -> Pda {
        Pda { machine: self.draft.finish(Acceptance::EmptyStack) }
    }
}

pub(super) fn expand_and_match(grammar: &Grammar, log: &mut Log) -> Result<Pda, Error> {
    require_characters(grammar, "a pushdown automaton")?;
    let mut bnf = grammar.bnf.clone();
    split_literals(&mut bnf, log);
    let mut machine = OneState::new(&bnf, log);
    let used = bnf.used_terminals();
    let mut symbols = bnf.terminals.each(StackSymbol::default());
    for &terminal in &used {
        symbols[terminal] = machine.draft.symbol(&class_text(&bnf.terminals[terminal].units[0]));
    }
    for production in &bnf.productions {
        let push = production.body.iter().map(|&symbol| match symbol {
            Symbol::Rule(rule) => rule.cast(),
            Symbol::Terminal(terminal) => symbols[terminal],
        });
        machine.add(None, production.head.cast(), push.collect());
    }
    machine.show("Expand: replace a rule on top of the stack by one of its alternatives", log);
    for terminal in used {
        machine.add(Some(&bnf.terminals[terminal].units[0]), symbols[terminal], Vec::new());
    }
    machine.show("Match: pop a terminal by reading it", log);
    Ok(machine.finish())
}

pub(super) fn greibach_pda(grammar: &Grammar, log: &mut Log) -> Result<Pda, Error> {
    require_characters(grammar, "a pushdown automaton")?;
    let bnf = if forms::why_not_gnf(grammar).is_none() {
        grammar.bnf.clone()
    } else {
        to_gnf(&grammar.bnf, log)?
    };
    let mut machine = OneState::new(&bnf, log);
    let mut budget = Budget::new("writing out the automaton", MACHINE_SIZE);
    for production in &bnf.productions {
        let terminal = production.body.first().and_then(|symbol| symbol.terminal());
        let read = terminal.map(|terminal| &bnf.terminals[terminal].units[0]);
        budget.spend(read.map_or(1, |set| set.ranges().len()))?;
        machine.add(read, production.head.cast(), production.rules().map(Id::cast).collect());
    }
    machine.show("For each production, read its terminal and replace its head by its rules", log);
    Ok(machine.finish())
}

pub(super) fn nfa(cfg: &Cfg) -> Result<Nfa, Error> {
    require_characters(&cfg.grammar, "a finite automaton")?;
    if cfg.is_right_linear() {
        return Ok(right_linear_nfa(cfg.bnf()));
    }
    if cfg.is_left_linear() {
        return Ok(right_linear_nfa(cfg.reversal().bnf()).reversal());
    }
    let useful = &cfg.grammar.useful().written;
    let classes = cfg.bnf().classes();
    let dfa = network::dfa(useful, useful.start, &classes).map_err(|cause| {
        let message = format!("the grammar cannot be made a finite automaton, since {cause}");
        match cause {
            NotRegular::TooLarge => Error::budget(&Place::Nowhere, message),
            NotRegular::SelfEmbedding(_) => Error::new(message),
        }
    })?;
    Labelled::numbered(dfa, classes).to_dfa().map(Nfa::from)
}

/// A state for each rule, and one more for the bodies that end in a terminal.
fn right_linear_nfa(bnf: &Bnf) -> Nfa {
    let mut draft = Draft::default();
    let mut states = bnf.names.each(None);
    let mentioned = bnf
        .productions
        .iter()
        .flat_map(|production| [production.head].into_iter().chain(production.rules()));
    for rule in [bnf.start].into_iter().chain(mentioned) {
        states[rule].get_or_insert_with(|| draft.state(&bnf.names[rule]));
    }
    let state_of = |rule: RuleId| states[rule].unwrap_or_default();
    let mut finals = Vec::new();
    let mut end = None;
    for production in &bnf.productions {
        let mut from = state_of(production.head);
        let last = match production.body.last() {
            None => {
                finals.push(from);
                continue;
            }
            Some(&Symbol::Rule(rule)) => state_of(rule),
            Some(Symbol::Terminal(_)) => *end.get_or_insert_with(|| draft.state("end")),
        };
        let terminals = production.body.iter().filter_map(|symbol| symbol.terminal());
        let mut sets =
            Vec::from_iter(terminals.flat_map(|terminal| &bnf.terminals[terminal].units));
        let closing = sets.pop();
        for set in sets {
            let between = draft.state(&bnf.names[production.head]);
            draft.edge(from, Some(set), between);
            from = between;
        }
        draft.edge(from, closing, last);
    }
    finals.extend(end);
    finals.sort_unstable();
    finals.dedup();
    Nfa::new(draft.accept_in(finals))
}
