//! Picks the cheapest exact engine for a language, and builds its table.
//!
//! The attempts, in order:
//!
//! 1. The network has no calls, and so is a DFA.
//! 2. The network can be made deterministic over one stack.
//! 3. The grammar is LR(1), and its parser is a deterministic machine too.
//! 4. `General` runs the network.

use std::sync::{Arc, OnceLock};

use kasami_runtime::Engine;
use kasami_syntax::diagnostic::Error;

use crate::automata::determinize;
use crate::automata::flat::FlatNetwork;
use crate::automata::lr::{Extent, Lr, Method};
use crate::automata::program::Program;
use crate::bnf::{RuleList, Useful};
use crate::budget::Budget;
use crate::encode;
use crate::encode::automaton::Columns;
use crate::encode::normal_form::ChartOrder;
use crate::network::{self, Effort, Network, NotRegular};
use crate::normal::{Wanted, to_cnf};
use crate::steps::Log;

const DETERMINIZE_BUDGET: usize = 3_000_000;
const LR_BUDGET: usize = 10_000_000;
/// Past this many productions over tokens, inlining everything gets only a short attempt.
const LARGE_GRAMMAR: usize = 20_000;

/// A set such as `\w` takes hundreds of states to read as UTF-8, in each place where it stands. Past
/// this many bytes, a table over classes is used if it is so many times smaller, though it is slower.
const LARGE_TABLE: usize = 400_000;
const SAVING: usize = 20;

/// An engine, and the table that it reads.
pub(crate) struct Choice {
    pub(crate) engine: Engine,
    pub(crate) table: Vec<u8>,
}

pub(crate) struct NormalForm {
    pub(crate) order: ChartOrder,
    pub(crate) table: Vec<u8>,
}

/// A language to build tables for. What several tables need is computed once, when first needed.
pub(crate) struct Language {
    pub(crate) useful: Arc<Useful>,
    columns: Columns,
    /// The rules that a chart can look up.
    charted: Wanted,
    lr: OnceLock<Option<Lr>>,
    normal_form: OnceLock<Option<NormalForm>>,
}

impl Language {
    pub(crate) fn new(useful: Arc<Useful>, columns: Columns, charted: Wanted) -> Self {
        Language { useful, columns, charted, lr: OnceLock::new(), normal_form: OnceLock::new() }
    }

    /// The automaton, if the grammar is LR(1).
    pub(crate) fn lr(&self) -> Option<&Lr> {
        let Useful { split, classes, .. } = &*self.useful;
        self.lr
            .get_or_init(|| Lr::deterministic(split, classes, &mut Budget::new("LR(1)", LR_BUDGET)))
            .as_ref()
    }

    /// The normal form, unless it passes its budget.
    pub(crate) fn normal_form(&self) -> Option<&NormalForm> {
        let build = || {
            let order =
                ChartOrder::new(to_cnf(&self.useful.written, self.charted, &mut Log::off()).ok()?);
            Some(NormalForm { table: order.rules_table(&self.useful.classes), order })
        };
        self.normal_form.get_or_init(build).as_ref()
    }

    /// The cheapest engine, or else the `wanted` one.
    pub(crate) fn choose(&self, wanted: Option<Engine>) -> Result<Choice, Error> {
        let inlined = self.inlined();
        let not_regular = match &inlined {
            Some(network) if !network.is_regular() => network.blame(&self.useful.written),
            _ => NotRegular::TooLarge,
        };
        let dfa = inlined.as_ref().filter(|network| network.is_regular());
        let is_regular = dfa.is_some();
        let mut linear = dfa
            .filter(|_| wanted != Some(Engine::General))
            .and_then(|network| self.linear(Program::of_dfa(&network.top)));
        if linear.is_none() {
            // Where inlining blew up, determinising mostly does too, so it gets less of a chance.
            let steps = if inlined.is_some() { DETERMINIZE_BUDGET } else { DETERMINIZE_BUDGET / 8 };
            let is_inlined = inlined.is_some();
            let network = FlatNetwork::new(&inlined.map_or_else(|| self.with_less_effort(), Ok)?)?;
            if wanted != Some(Engine::General) && !is_regular {
                linear = determinize(&network, steps).and_then(|program| self.linear(program));
            }
            if linear.is_none() && matches!(wanted, None | Some(Engine::Dpda)) {
                let Useful { split, classes, .. } = &*self.useful;
                linear = self.lr().and_then(|lr| self.linear(lr.program(split, classes.end())));
            }
            if linear.is_none() && matches!(wanted, None | Some(Engine::General)) {
                let fewer_calls = if is_inlined { None } else { self.partly_inlined() };
                let network = fewer_calls.as_ref().map_or(Ok(network), FlatNetwork::new)?;
                return Ok(Choice {
                    engine: Engine::General,
                    table: encode::network::table(&network),
                });
            }
        }
        match (wanted, linear) {
            (None, Some(choice))
            | (Some(Engine::Dfa), Some(choice @ Choice { engine: Engine::Dfa, .. })) => Ok(choice),
            (Some(engine @ Engine::Dpda), Some(choice)) => Ok(Choice { engine, ..choice }),
            (Some(Engine::Dfa), _) => {
                Err(Error::new(format!("the language cannot be shown regular: {not_regular}")))
            }
            (Some(Engine::Dpda), _) => Err(self.not_deterministic(&not_regular)),
            _ => Err(Error::new("only a machine with two stacks runs on that engine")),
        }
    }

    fn network(&self, effort: Effort, steps: usize) -> Result<Network, Error> {
        let Useful { written, classes, .. } = &*self.useful;
        Network::new(written, written.start, classes, effort, steps)
    }

    /// The network with all inlined that can be, unless that passes its budget.
    fn inlined(&self) -> Option<Network> {
        self.network(Effort::Full, self.inlining_budget()).ok()
    }

    /// The network with its small rules inlined. A chain of operators then becomes one loop, and
    /// white space a part of it, which makes `General` eight times as fast on Dhall.
    fn partly_inlined(&self) -> Option<Network> {
        let steps = self.inlining_budget();
        self.network(Effort::UpTo(48), steps / 2)
            .or_else(|_| self.network(Effort::UpTo(12), steps / 4))
            .ok()
    }

    fn inlining_budget(&self) -> usize {
        let is_large = self.useful.written.productions.len() >= LARGE_GRAMMAR
            && self.columns == Columns::Classes;
        if is_large { network::BUDGET / 4 } else { network::BUDGET }
    }

    fn with_less_effort(&self) -> Result<Network, Error> {
        self.network(Effort::Little, 8 * network::BUDGET)
            .or_else(|_| self.network(Effort::None, usize::MAX))
    }

    /// The table of a program, unless it is too large.
    fn linear(&self, program: Program) -> Option<Choice> {
        let engine = if program.uses_stack() { Engine::Dpda } else { Engine::Dfa };
        let encode = |program, columns| {
            encode::automaton::table(program, &self.useful.classes, columns).ok()
        };
        if self.columns != Columns::Utf8 {
            return Some(Choice { engine, table: encode(program, self.columns)? });
        }
        let over_bytes = encode(program.clone(), Columns::Utf8);
        let size = over_bytes.as_ref().map_or(usize::MAX, Vec::len);
        let over_classes =
            (size > LARGE_TABLE).then(|| encode(program, Columns::Classes)).flatten();
        let table = over_classes.filter(|table| table.len() < size / SAVING).or(over_bytes)?;
        Some(Choice { engine, table })
    }

    fn not_deterministic(&self, not_regular: &NotRegular) -> Error {
        let cause = match self.rules_in_conflict() {
            Some(rules) => format!(
                "in {rules}, one look-ahead does not decide the next step, and the readings do not \
                 share a stack"
            ),
            None => not_regular.to_string(),
        };
        Error::new(format!("no deterministic machine was found: {cause}"))
    }

    /// The rules in the first LR(1) conflict.
    pub(crate) fn rules_in_conflict(&self) -> Option<RuleList> {
        let Useful { split, classes, .. } = &*self.useful;
        let mut budget = Budget::new("LR(1)", LR_BUDGET);
        let lr = Lr::new(split, classes, Method::Merged, Extent::UpToConflict, &mut budget).ok()?;
        let state = lr.first_conflict()?;
        let reduced = state.reductions.iter().map(|reduction| reduction.production);
        let productions = reduced.chain(state.kernel.iter().filter_map(|item| item.production));
        Some(RuleList::new(split, productions.map(|id| split.productions[id].head)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn engine(text: &str) -> Engine {
        let useful = crate::grammar(text).useful().clone();
        Language::new(useful, Columns::Utf8, Wanted::Start).choose(None).unwrap().engine
    }

    #[test]
    fn the_language_decides_and_not_how_it_is_written() {
        assert_eq!(engine(r#"S -> S S | "a";"#), Engine::Dfa);
        assert_eq!(engine(r#"S -> S S | "(" S ")" | empty;"#), Engine::Dpda);
        assert_eq!(engine(r#"S -> "a" S "a" | "b" S "b" | empty;"#), Engine::General);
    }
}
