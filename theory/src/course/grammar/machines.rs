//! From a grammar to a pushdown automaton, and from a regular grammar to a finite one.

use super::to_gnf;
use crate::bnf::{Bnf, Symbol};
use crate::budget::Budget;
use crate::cfg::Cfg;
use crate::cnf::split_literals;
use crate::course::diagram::class_text;
use crate::course::draft::{Draft, MACHINE_SIZE};
use crate::course::finite::Labelled;
use crate::course::{Nfa, Pda, with_steps};
use crate::diagnostic::Error;
use crate::machine::{Acceptance, StackSymbol};
use crate::network;
use crate::steps::{Log, Steps};

impl Cfg {
    /// The expand-and-match automaton: one state, which accepts by empty stack.
    ///
    /// An empty move replaces a rule on top of the stack by one of its alternatives, and a terminal
    /// on top is popped by reading it. The grammar must be over characters.
    pub fn to_pda(&self) -> Result<Pda, Error> {
        self.expand_and_match(&mut Log::off())
    }

    /// [`to_pda`](Self::to_pda), with the moves of each kind.
    pub fn to_pda_with_steps(&self) -> Result<(Pda, Steps), Error> {
        with_steps(|log| self.expand_and_match(log))
    }

    /// The automaton of its [Greibach normal form](Self::to_gnf): one state, which accepts by empty
    /// stack. Every move reads a character, except one for the empty word.
    pub fn to_greibach_pda(&self) -> Result<Pda, Error> {
        self.greibach_pda(&mut Log::off())
    }

    /// [`to_greibach_pda`](Self::to_greibach_pda), with the steps to the normal form and the moves.
    pub fn to_greibach_pda_with_steps(&self) -> Result<(Pda, Steps), Error> {
        with_steps(|log| self.greibach_pda(log))
    }

    /// A finite automaton of its language. A right- or left-linear grammar gets a state for each
    /// rule, and any other without self-embedding gets its minimal DFA.
    ///
    /// The error for the remaining grammars names the rules that embed themselves. Their language
    /// may be regular all the same, which no algorithm can decide.
    pub fn to_nfa(&self) -> Result<Nfa, Error> {
        self.require_characters("a finite automaton")?;
        if self.is_right_linear() {
            return Ok(right_linear_nfa(&self.bnf));
        }
        if self.is_left_linear() {
            return Ok(right_linear_nfa(&self.reversal().bnf).reversal());
        }
        let mut bnf = self.bnf.clone();
        bnf.trim();
        let classes = self.bnf.classes();
        let graph = network::dfa(&bnf, bnf.start, &classes).map_err(|reason| {
            let error = if reason == network::TOO_LARGE { Error::budget } else { Error::at };
            error(
                &Default::default(),
                format!("the grammar cannot be made a finite automaton, since {reason}"),
            )
        })?;
        Labelled::new(graph, classes).to_dfa().map(Nfa::from)
    }

    fn expand_and_match(&self, log: &mut Log) -> Result<Pda, Error> {
        self.require_characters("a pushdown automaton")?;
        let mut bnf = self.bnf.clone();
        split_literals(&mut bnf, log);
        let mut draft = one_state(&bnf, log);
        let (used, mut symbols) = (bnf.used_terminals(), vec![0; bnf.terminals.len()]);
        for &terminal in &used {
            symbols[terminal] = draft.symbol(&class_text(&bnf.terminals[terminal].units[0]));
        }
        for production in &bnf.productions {
            let push = production.body.iter().map(|&symbol| match symbol {
                Symbol::Rule(rule) => rule,
                Symbol::Terminal(terminal) => symbols[terminal],
            });
            draft.step(0, None, vec![vec![production.head]], 0, vec![push.collect()]);
        }
        let title =
            format_args!("Expand: replace a rule on top of the stack by one of its alternatives");
        log.table(title, || draft.machine.move_table());
        for terminal in used {
            let read = Some(&bnf.terminals[terminal].units[0]);
            draft.step(0, read, vec![vec![symbols[terminal]]], 0, vec![Vec::new()]);
        }
        log.table(format_args!("Match: pop a terminal by reading it"), || {
            draft.machine.move_table()
        });
        Ok(Pda { machine: draft.finish(Acceptance::EmptyStack) })
    }

    fn greibach_pda(&self, log: &mut Log) -> Result<Pda, Error> {
        self.require_characters("a pushdown automaton")?;
        let bnf = if self.is_gnf() { self.bnf.clone() } else { to_gnf(&self.bnf, log)? };
        let mut draft = one_state(&bnf, log);
        let mut budget = Budget::new("writing out the automaton", MACHINE_SIZE);
        for production in &bnf.productions {
            let read = match production.body.first() {
                Some(&Symbol::Terminal(terminal)) => Some(&bnf.terminals[terminal].units[0]),
                _ => None,
            };
            budget.spend(read.map_or(1, |set| set.ranges().len()))?;
            let push: Vec<StackSymbol> = production.rules().collect();
            draft.step(0, read, vec![vec![production.head]], 0, vec![push]);
        }
        let title = format_args!(
            "For each production, read its terminal and replace its head by its rules"
        );
        log.table(title, || draft.machine.move_table());
        Ok(Pda { machine: draft.finish(Acceptance::EmptyStack) })
    }
}

/// A machine with no moves yet, whose stack symbols are the rules.
fn one_state(bnf: &Bnf, log: &mut Log) -> Draft {
    let mut draft = Draft::new();
    draft.state("q");
    for name in &bnf.names {
        draft.symbol(name);
    }
    draft.machine.stacks.push(vec![bnf.start]);
    log.step(format_args!(
        "Start with {} on the stack, and accept by empty stack",
        bnf.names[bnf.start]
    ));
    draft
}

fn right_linear_nfa(bnf: &Bnf) -> Nfa {
    let (mut draft, mut states) = (Draft::new(), vec![None; bnf.names.len()]);
    let rules = bnf.productions.iter().flat_map(|it| [it.head].into_iter().chain(it.rules()));
    for rule in [bnf.start].into_iter().chain(rules) {
        states[rule].get_or_insert_with(|| draft.state(&bnf.names[rule]));
    }
    let (mut finals, mut end) = (Vec::new(), None);
    for production in &bnf.productions {
        let mut from = states[production.head].unwrap_or_default();
        if production.body.is_empty() {
            finals.push(from);
            continue;
        }
        let last = production.rules().next().and_then(|rule| states[rule]);
        let last = last.unwrap_or_else(|| *end.get_or_insert_with(|| draft.state("end")));
        let mut sets = Vec::new();
        for &symbol in &production.body {
            if let Symbol::Terminal(terminal) = symbol {
                sets.extend(&bnf.terminals[terminal].units);
            }
        }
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
