//! Joins the patterns of all kinds of token into one DFA, and settles which kind wins where.

use kasami_runtime::tables::SKIPPED;

use super::lexicon::{Kind, Rank};
use crate::bnf::{Bnf, RuleId};
use crate::budget::Budget;
use crate::diagnostic::{Diagnostic, Error, Place};
use crate::graph::{Graph, LooseGraph};
use crate::interner::Interner;
use crate::network;
use crate::notation::print_expr;
use crate::syntax::Mode;
use crate::unit_set::{Classes, UnitSet};

const BUDGET: usize = 20_000_000;

/// What the text of a kind is.
pub(super) enum Pattern {
    /// One character from each set in turn.
    Sets(Vec<UnitSet>),
    /// A word of this rule.
    Rule(RuleId),
}

/// The minimal lexer and its classes. It also gives each kind that can win an example.
pub(super) fn build(
    bnf: &Bnf,
    patterns: &[Pattern],
    kinds: &mut Vec<Kind>,
) -> Result<(Graph, Classes), Error> {
    let written =
        patterns.iter().flat_map(|it| if let Pattern::Sets(sets) = it { &sets[..] } else { &[] });
    // A class of its own makes the plain space the example of white space.
    let (space, chars) = (UnitSet::single(' ' as u32), UnitSet::chars());
    let classes = Classes::new(
        bnf.terminals.iter().flat_map(|it| &it.units).chain(written).chain([&space, &chars]),
    );
    let (mut errors, mut budget) = (Vec::new(), Budget::new("building the lexer", BUDGET));
    let nfa = union(bnf, patterns, kinds, &classes, &mut errors);
    let (mut dfa, subsets) = nfa.determinize(&mut budget)?;
    errors.extend(pick_winners(&mut dfa, &nfa, &subsets, &classes, kinds));
    if errors.is_empty() {
        Ok((dfa.minimize(&mut budget)?, classes))
    } else {
        Err(Error::all(errors))
    }
}

/// An automaton with a branch for each kind, whose last state has the kind as its tag.
fn union(
    bnf: &Bnf,
    patterns: &[Pattern],
    kinds: &[Kind],
    classes: &Classes,
    errors: &mut Vec<Diagnostic>,
) -> LooseGraph {
    let mut nfa = LooseGraph::default();
    nfa.add_state();
    for (id, (pattern, kind)) in patterns.iter().zip(kinds).enumerate().skip(1) {
        let exit = nfa.add_state();
        nfa.tags[exit as usize] = id as u32;
        let entry = match pattern {
            Pattern::Sets(sets) => Ok(sets.iter().rev().fold(exit, |next, set| {
                let (state, read) = (nfa.add_state(), classes.of_set(&set.intersection(&UnitSet::chars())));
                nfa.edges[state as usize] = read.into_iter().map(|class| (class, next)).collect();
                state
            })),
            Pattern::Rule(rule) => match network::dfa(bnf, *rule, classes) {
                Ok(dfa) if dfa.tags[0] == 0 || kind.is_skipped || kind.rank == Rank::Filter => Ok(nfa.add_copy(&dfa, exit)),
                Ok(_) => Err("can match the empty text, which is no token; make it optional where it is used".to_owned()),
                Err(reason) => Err(format!("is a token, and so must be regular, but {reason}")),
            },
        };
        match entry {
            Ok(entry) => nfa.silent[0].push(entry),
            Err(reason) => errors.push(complaint(kind, &reason)),
        }
    }
    nfa
}

/// Tags each state with the best of the kinds that it matches, and reports the ties.
fn pick_winners(
    dfa: &mut Graph,
    nfa: &LooseGraph,
    subsets: &Interner,
    classes: &Classes,
    kinds: &mut Vec<Kind>,
) -> Vec<Diagnostic> {
    let (paths, mut ties, mut errors) = (dfa.shortest_paths(), Vec::new(), Vec::new());
    dfa.tags[0] = 0;
    for &state in &paths.order[1..] {
        let matches = subsets
            .get(state)
            .iter()
            .map(|&it| nfa.tags[it as usize] as usize)
            .filter(|&it| it != 0);
        let Some(id) = matches.clone().min_by_key(|&it| (kinds[it].rank, it)) else { continue };
        if kinds[id].rank == Rank::Filter {
            dfa.tags[state as usize] = 0;
            continue;
        }
        let text = || -> String {
            let units = paths
                .labels(state)
                .into_iter()
                .flat_map(|it| classes.members[it as usize].sample());
            units.flat_map(char::from_u32).collect()
        };
        let best = &kinds[id];
        for other in matches.clone().map(|it| &kinds[it]) {
            let is_tie = other.rank == best.rank
                && other.spelling != best.spelling
                && !(other.is_skipped && best.is_skipped);
            if is_tie && !ties.contains(&(quoted(best), quoted(other))) {
                ties.push((quoted(best), quoted(other)));
                let remedy = format!(
                    "and {} both match {:?}; take the one from the other with `-`",
                    quoted(best),
                    text()
                );
                errors.push(complaint(other, &remedy));
            }
        }
        let filters = matches.filter(|&it| kinds[it].rank == Rank::Filter && !best.is_skipped);
        let refines: Vec<u32> = [id].into_iter().chain(filters).map(|it| it as u32).collect();
        let id = if refines.len() == 1 {
            id
        } else {
            kinds.iter().position(|it| it.refines == refines).unwrap_or(kinds.len())
        };
        if id == kinds.len() {
            kinds.push(Kind { refines, example: None, ..best.clone() });
        }
        dfa.tags[state as usize] = if kinds[id].is_skipped { SKIPPED } else { id as u32 };
        kinds[id].example.get_or_insert_with(text);
    }
    errors
}

fn quoted(kind: &Kind) -> String {
    kind.spelling
        .as_ref()
        .map_or("a word".to_owned(), |it| format!("`{}`", print_expr(&it.kind, Mode::Chars)))
}

fn complaint(kind: &Kind, text: &str) -> Diagnostic {
    Diagnostic::error(
        kind.spelling.as_ref().map_or(&Place::Nowhere, |it| &it.place),
        format!("{} {text}", quoted(kind)),
    )
}
