//! Picks the cheapest exact engine for a language, and builds its table.

use std::sync::OnceLock;

use kasami_runtime::Engine;

use super::chart::ChartOrder;
use super::determinize::{Knowledge, determinize};
use super::program::{self, Columns};
use super::states::States;
use super::trees;
use crate::bnf::Bnf;
use crate::budget::Budget;
use crate::cnf::to_cnf;
use crate::diagnostic::Error;
use crate::graph::Graph;
use crate::lr::{Lr, LrOptions};
use crate::network::{self, Effort, Network};
use crate::steps::Log;
use crate::unit_set::Classes;

const DETERMINIZE_BUDGET: usize = 3_000_000;
const LR_BUDGET: usize = 10_000_000;
/// Past this many productions, inlining everything is not worth an attempt that would fail.
const LARGE_GRAMMAR: usize = 20_000;

/// A language to build tables for. What several tables need is computed once, when first needed.
pub(super) struct Language {
    /// Trimmed.
    pub(super) bnf: Bnf,
    /// The same productions, with their literals split.
    pub(super) split: Bnf,
    pub(super) classes: Classes,
    pub(super) columns: Columns,
    /// The rules that a chart can look up.
    user_rules: usize,
    lr: OnceLock<Option<Lr>>,
    cnf: OnceLock<Option<(ChartOrder, Vec<u8>)>>,
}

impl Language {
    pub(super) fn new(bnf: Bnf, classes: Classes, columns: Columns, user_rules: usize) -> Self {
        let mut split = bnf.clone();
        split.split_literals();
        Language {
            bnf,
            split,
            classes,
            columns,
            user_rules,
            lr: OnceLock::new(),
            cnf: OnceLock::new(),
        }
    }

    pub(super) fn lr(&self) -> Option<&Lr> {
        self.lr
            .get_or_init(|| {
                Lr::deterministic(&self.split, &self.classes, &mut Budget::new("LR(1)", LR_BUDGET))
            })
            .as_ref()
    }

    /// The normal form and its table, unless it passes its budget.
    pub(super) fn cnf(&self) -> Option<&(ChartOrder, Vec<u8>)> {
        let build = || {
            let order = ChartOrder::new(to_cnf(&self.bnf, self.user_rules, &mut Log::off()).ok()?);
            let table = order.rules_table(&self.classes);
            Some((order, table))
        };
        self.cnf.get_or_init(build).as_ref()
    }

    /// The cheapest engine and its table, or else the `wanted` one.
    pub(super) fn choose(&self, wanted: Option<Engine>) -> Result<(Engine, Vec<u8>), Error> {
        let build =
            |effort, steps| Network::new(&self.bnf, self.bnf.start, &self.classes, effort, steps);
        let is_worth_trying =
            self.bnf.productions.len() < LARGE_GRAMMAR || self.columns != Columns::Classes;
        let full = build(
            Effort::Full,
            if is_worth_trying { network::BUDGET } else { network::BUDGET / 4 },
        )
        .ok();
        let write = |program: Graph| {
            let engine = if program::uses_stack(&program) { Engine::Dpda } else { Engine::Dfa };
            Some((engine, program::write(program, &self.classes, self.columns).ok()?))
        };
        let is_regular = full.as_ref().is_some_and(Network::is_regular);
        let blame = full
            .as_ref()
            .filter(|_| !is_regular)
            .map_or(network::TOO_LARGE.to_owned(), |it| it.blame(&self.bnf));
        let mut linear = full
            .as_ref()
            .filter(|_| is_regular && wanted != Some(Engine::General))
            .and_then(|it| write(program::of_dfa(&it.top)));
        let mut states = None;
        if linear.is_none() {
            // Where inlining blew up, determinising mostly does too, so it gets less of a chance.
            let steps = if full.is_some() { DETERMINIZE_BUDGET } else { DETERMINIZE_BUDGET / 8 };
            let network = full.map_or_else(|| build(Effort::Little, 8 * network::BUDGET), Ok);
            let states =
                states.insert(States::new(&network.or_else(|_| build(Effort::None, usize::MAX))?));
            if wanted != Some(Engine::General) && !is_regular {
                linear = deterministic(states, steps).and_then(write);
            }
        }
        if linear.is_none() && matches!(wanted, None | Some(Engine::Dpda)) {
            linear =
                self.lr().and_then(|lr| write(trees::lr_program(lr, &self.split, &self.classes)));
        }
        match (wanted, linear, states) {
            (None | Some(Engine::Dfa), Some(found @ (Engine::Dfa, _)), _)
            | (None, Some(found), _) => Ok(found),
            (Some(Engine::Dpda), Some((_, table)), _) => Ok((Engine::Dpda, table)),
            (None | Some(Engine::General), _, Some(states)) => {
                Ok((Engine::General, states.general_table()))
            }
            (Some(Engine::Dfa), ..) => {
                Err(Error::new(format!("the language cannot be shown regular: {blame}")))
            }
            (Some(Engine::Dpda), ..) => Err(Error::new(format!(
                "no deterministic machine was found: {}",
                self.blame_conflict(&blame)
            ))),
            _ => Err(Error::new("only a machine with two stacks runs on that engine")),
        }
    }

    /// Names the rules in the first LR(1) conflict.
    fn blame_conflict(&self, otherwise: &str) -> String {
        let options = LrOptions { merge: true, stop_at_conflict: true };
        let lr =
            Lr::new(&self.split, &self.classes, options, &mut Budget::new("LR(1)", LR_BUDGET)).ok();
        let Some(state) = lr.as_ref().and_then(|lr| Some(&lr.states[lr.first_conflict()?])) else {
            return otherwise.to_owned();
        };
        let productions = state
            .reductions
            .iter()
            .map(|it| it.0)
            .chain(state.kernel.iter().map(|it| it.production));
        let names = self
            .split
            .written_names(productions.filter_map(|it| Some(self.split.productions.get(it)?.head)));
        format!(
            "in {names}, one look-ahead does not decide the next step, and the readings do not share a stack"
        )
    }
}

/// The small machine is tried first, and briefly, since it can fail where the other does not.
fn deterministic(states: &States, steps: usize) -> Option<Graph> {
    let small = determinize(states, Knowledge::Nothing, steps / 4);
    small.or_else(|_| determinize(states, Knowledge::Top, steps)).ok()
}
