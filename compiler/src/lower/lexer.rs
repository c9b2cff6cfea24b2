//! Joins the patterns of all kinds of token into one DFA, and settles which kind wins where.

use kasami_syntax::diagnostic::{Diagnostic, Error, Place};
use kasami_syntax::model::{Mode, UnitSet};
use kasami_syntax::spelling::print_expr;
use kasami_syntax::support::{Id, IdVec};

use super::lexicon::{Kind, KindId, Rank, Refinement, blame_largest};
use crate::bnf::{Bnf, RuleId};
use crate::budget::Budget;
use crate::finite::{Dfa, Edge, Nfa, StateId, Subsets};
use crate::network;
use crate::sets::{Class, Classes};

const BUDGET: usize = 20_000_000;

/// What the text of a kind is.
pub(super) enum Pattern {
    /// One character from each set in turn.
    Sets(Vec<UnitSet>),
    /// A word of this rule.
    Rule(RuleId),
}

/// The minimal lexer and its classes. It also gives each kind that can win an example, and adds the
/// kinds that filters tell apart.
pub(super) fn build(
    bnf: &Bnf,
    patterns: &IdVec<KindId, Pattern>,
    kinds: &mut IdVec<KindId, Kind>,
) -> Result<(Dfa, Classes), Error> {
    let in_rules = bnf.terminals.iter().flat_map(|terminal| &terminal.units);
    let in_patterns = patterns.iter().flat_map(|pattern| match pattern {
        Pattern::Sets(sets) => &sets[..],
        Pattern::Rule(_) => &[],
    });
    // A class of its own makes the plain space the example of white space.
    let others = [UnitSet::single(' '.into()), UnitSet::chars()];
    let classes = Classes::new(in_rules.chain(in_patterns).chain(&others));

    let mut errors = Vec::new();
    let mut nfa = Nfa::default();
    let start = nfa.add_state();
    for (id, pattern) in patterns.entries().filter(|&(id, _)| id != KindId::NONE) {
        let states_before = nfa.states.len();
        let exit = nfa.add_accepting_state(id.cast());
        let entry = match *pattern {
            Pattern::Sets(ref sets) => Ok(add_chain(&mut nfa, sets, &classes, exit)),
            Pattern::Rule(rule) => {
                token_dfa(bnf, rule, &kinds[id], &classes).map(|dfa| nfa.add_copy(&dfa, exit))
            }
        };
        kinds[id].states = nfa.states.len() - states_before;
        match entry {
            Ok(entry) => nfa.link(start, entry),
            Err(problem) => errors.push(problem),
        }
    }
    let mut budget = Budget::new("building the lexer", BUDGET);
    let mut subsets = nfa.determinize(&mut budget).map_err(|error| blame_largest(kinds, &error))?;
    errors.extend(pick_winners(&mut subsets, &nfa, &classes, kinds));
    if !errors.is_empty() {
        return Err(Error::all(errors));
    }
    Ok((subsets.dfa.minimize(&mut budget).map_err(|error| blame_largest(kinds, &error))?, classes))
}

/// Adds states that read some sets in turn and end in `exit`, and gives the first.
fn add_chain(nfa: &mut Nfa, sets: &[UnitSet], classes: &Classes, exit: StateId) -> StateId {
    sets.iter().rfold(exit, |next, set| {
        let state = nfa.add_state();
        let read = classes.of_set(&set.intersection(&UnitSet::chars()));
        nfa.states[state].edges = read.into_iter().map(|class| Edge::on(class, next)).collect();
        state
    })
}

fn token_dfa(bnf: &Bnf, rule: RuleId, kind: &Kind, classes: &Classes) -> Result<Dfa, Diagnostic> {
    let dfa = network::dfa(bnf, rule, classes).map_err(|cause| {
        complaint(kind, &format!("is a token, and so must be regular, but {cause}"))
    })?;
    if dfa.start().accepts() && kind.is_seen() {
        let text = "can match the empty text, which is no token; make it optional where it is used";
        return Err(complaint(kind, text));
    }
    Ok(dfa)
}

/// Tags each state with the best of the kinds that it matches, and reports the ties.
fn pick_winners(
    Subsets { dfa, members }: &mut Subsets,
    nfa: &Nfa,
    classes: &Classes,
    kinds: &mut IdVec<KindId, Kind>,
) -> Vec<Diagnostic> {
    let paths = dfa.shortest_paths();
    let mut tied_names = Vec::new();
    let mut errors = Vec::new();
    dfa.states.iter_mut().for_each(|state| state.tag = None);
    for &state in &paths.order[1..] {
        let tags = members.get(state).iter().filter_map(|&member| nfa.states[member].tag);
        let matches: Vec<KindId> = tags.map(Id::cast).collect();
        let candidates = matches.iter().copied().filter(|&kind| kinds[kind].rank != Rank::Filter);
        let Some(best) = candidates.min_by_key(|&kind| (kinds[kind].rank, kind)) else { continue };
        let text = || classes.sample_text(&paths.classes(state));
        for rival in
            matches.iter().map(|&kind| &kinds[kind]).filter(|rival| ties(&kinds[best], rival))
        {
            let names = [quoted(&kinds[best]), quoted(rival)];
            if !tied_names.contains(&names) {
                let remedy = "take the one from the other with `-`";
                errors.push(complaint(
                    rival,
                    &format!("and {} both match {:?}; {remedy}", names[0], text()),
                ));
                tied_names.push(names);
            }
        }
        let winner = refined(kinds, best, matches);
        let tag = if kinds[winner].is_skipped { Class::SKIPPED.cast() } else { winner.cast() };
        dfa.states[state].tag = Some(tag);
        kinds[winner].example.get_or_insert_with(text);
    }
    errors
}

fn ties(best: &Kind, rival: &Kind) -> bool {
    rival.rank == best.rank
        && rival.spelling != best.spelling
        && !(rival.is_skipped && best.is_skipped)
}

/// The kind of those tokens of `base` that the filters among `matches` match.
fn refined(kinds: &mut IdVec<KindId, Kind>, base: KindId, mut matches: Vec<KindId>) -> KindId {
    matches.retain(|&kind| kinds[kind].rank == Rank::Filter);
    if matches.is_empty() || kinds[base].is_skipped {
        return base;
    }
    let refines = Some(Refinement { base, filters: matches });
    let known = kinds.find_id(|kind| kind.refines == refines);
    known.unwrap_or_else(|| kinds.push(Kind { refines, example: None, ..kinds[base].clone() }))
}

fn quoted(kind: &Kind) -> String {
    match &kind.spelling {
        Some(spelling) => format!("`{}`", print_expr(&spelling.kind, Mode::Chars)),
        None => "a word".to_owned(),
    }
}

fn complaint(kind: &Kind, text: &str) -> Diagnostic {
    let place = kind.spelling.as_ref().map_or(&Place::Nowhere, |spelling| &spelling.place);
    Diagnostic::error(place, format!("{} {text}", quoted(kind)))
}
