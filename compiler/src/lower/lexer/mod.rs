//! Joins the patterns of all kinds of token into one DFA, and settles which kind wins where.
//!
//! `modes` says which kinds go together, `nested` sees to those that embed themselves, and
//! `look_ahead` to those with `!R`.

mod lints;
mod look_ahead;
mod modes;
mod nested;

use kasami_runtime::layout::lexer::Candidate;
use kasami_syntax::diagnostic::{Diagnostic, Error, Place};
use kasami_syntax::model::{Mode, UnitSet};
use kasami_syntax::spelling::print_expr;
use kasami_syntax::support::{Id, IdVec};

use self::lints::{Lints, Shadowing};
use self::look_ahead::{Construction, Ending};
pub(super) use self::modes::run_modes;
pub(crate) use self::modes::{RunMode, Target};
use super::lexicon::{Kind, KindId, Rank, Refinement, blame_largest};
use crate::automata::program::Program;
use crate::bnf::{Bnf, RuleId};
use crate::budget::Budget;
use crate::finite::{Dfa, Edge, Nfa, StateId, Subsets};
use crate::network::{self, NotRegular};
use crate::sets::Classes;

const BUDGET: usize = 20_000_000;

/// What the text of a kind is.
pub(super) enum Pattern {
    /// One character from each set in turn.
    Sets(Vec<UnitSet>),
    /// A word of one rule, where no word of the other comes next.
    Rule { rule: RuleId, not_before: Option<RuleId> },
}

/// What cuts text into tokens, before it is a table.
pub struct Lexer {
    /// It is minimal. If the lexer [is plain](Self::is_plain), a state's tag is its kind, or `Class::SKIPPED`.
    pub dfa: Dfa,
    /// The classes of characters that it tells apart.
    pub classes: Classes,
    /// There is at least one.
    pub(crate) modes: Vec<RunMode>,
    /// The character that the DFA reads first in each mode, if there are several.
    pub(crate) selectors: Vec<u32>,
    pub(crate) revisions: Vec<Vec<Candidate>>,
    /// The kinds that embed themselves.
    pub(crate) nested: Vec<(KindId, Program)>,
}

impl Lexer {
    /// Whether it is only a DFA, with no look-ahead, nesting or modes.
    pub fn is_plain(&self) -> bool {
        !self.has_modes() && self.revisions.is_empty() && self.nested.is_empty()
    }

    pub(crate) fn has_modes(&self) -> bool {
        self.modes.len() > 1
    }
}

/// The automata of the patterns, each on its own.
struct Parts<'a> {
    bnf: &'a Bnf,
    classes: &'a Classes,
    dfas: IdVec<KindId, Option<Dfa>>,
    look_aheads: Vec<Dfa>,
    look_ahead_of: IdVec<KindId, Option<usize>>,
    nested: Vec<(KindId, Program)>,
}

/// Builds the lexer. It also gives each kind that can win an example, and adds the kinds that
/// filters tell apart.
pub(super) fn build(
    bnf: &Bnf,
    patterns: &IdVec<KindId, Pattern>,
    modes: Vec<RunMode>,
    input: Mode,
    kinds: &mut IdVec<KindId, Kind>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Lexer, Error> {
    let first_alike =
        |mode: &RunMode| modes.iter().take_while(|other| other.kinds != mode.kinds).count() as u32;
    let selectors = Vec::from_iter(modes.iter().filter(|_| modes.len() > 1).map(first_alike));
    let classes = classes(bnf, patterns, &selectors, input);
    let mut parts = Parts {
        bnf,
        classes: &classes,
        dfas: patterns.each(None),
        look_aheads: Vec::new(),
        look_ahead_of: patterns.each(None),
        nested: Vec::new(),
    };
    let mut errors = Vec::new();
    let mut nfa = Nfa::default();
    nfa.add_state();
    let mut entries = patterns.each(None);
    for (id, pattern) in patterns.entries().filter(|&(id, _)| id != KindId::NONE) {
        let states_before = nfa.states.len();
        let exit = nfa.add_accepting_state(id.cast());
        entries[id] = match *pattern {
            Pattern::Sets(ref sets) => Some(add_chain(&mut nfa, sets, &classes, exit)),
            Pattern::Rule { rule, not_before } => match parts.add(id, &kinds[id], rule, not_before)
            {
                Ok(dfa) => Some(nfa.add_copy(dfa, exit)),
                Err(problem) => {
                    errors.push(problem);
                    None
                }
            },
        };
        kinds[id].states = nfa.states.len() - states_before;
    }
    for (index, mode) in
        (0..).zip(&modes).filter(|&(index, _)| selectors.is_empty() || selectors.contains(&index))
    {
        let mut start = StateId::FIRST;
        if !selectors.is_empty() {
            start = nfa.add_state();
            nfa.states[StateId::FIRST].edges.push(Edge::on(classes.of_unit(index), start));
        }
        let is_known =
            |&id: &KindId| mode.kinds.contains(id.into()) || kinds[id].rank == Rank::Filter;
        nfa.states[start].silent.extend(kinds.ids().filter(is_known).filter_map(|id| entries[id]));
    }
    let mut budget = Budget::new("building the lexer", BUDGET);
    let subsets = nfa.determinize(&mut budget).map_err(|error| blame_largest(kinds, &error))?;
    let mut contest =
        Contest { parts: &parts, kinds, tied_names: Vec::new(), errors, shadowings: Vec::new() };
    let endings = contest.endings(&subsets, &nfa, usize::from(!selectors.is_empty()));
    let Contest { errors, shadowings, .. } = contest;
    if !errors.is_empty() {
        return Err(Error::all(errors));
    }
    let lints = Lints { kinds, dfas: &parts.dfas, classes: &classes };
    warnings.extend(lints.swallowed(&modes[0].kinds, &|id| parts.look_ahead_of[id].is_some()));
    warnings.extend(shadowings.iter().filter_map(|shadowing| lints.shadowed(shadowing)));

    let blame = |error: Error| if error.is_budget() { blame_largest(kinds, &error) } else { error };
    let mut dfa = subsets.dfa;
    let mut revisions = Vec::new();
    if parts.look_aheads.is_empty() {
        for (state, endings) in dfa.states.iter_mut().zip(&endings) {
            state.tag = endings.first().map(|ending| ending.class.cast());
        }
    } else {
        let mut construction = Construction::new(&dfa, &endings, &parts.look_aheads);
        let looking = construction.run(&classes, &mut budget).map_err(blame)?;
        (revisions, dfa) = (construction.revisions, looking);
    }
    let dfa = dfa.minimize(&mut budget).map_err(blame)?;
    let nested = parts.nested;
    Ok(Lexer { dfa, classes, modes, selectors, revisions, nested })
}

fn classes(
    bnf: &Bnf,
    patterns: &IdVec<KindId, Pattern>,
    selectors: &[u32],
    input: Mode,
) -> Classes {
    let in_rules = bnf.terminals.iter().flat_map(|terminal| &terminal.units);
    let in_patterns = patterns.iter().flat_map(|pattern| match pattern {
        Pattern::Sets(sets) => &sets[..],
        Pattern::Rule { .. } => &[],
    });
    // A class of its own makes the plain space the example of white space.
    let singles = selectors.iter().copied().chain([' '.into()]).map(UnitSet::single);
    let others = Vec::from_iter(singles.chain([input.universe()]));
    Classes::new(in_rules.chain(in_patterns).chain(&others))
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

impl Parts<'_> {
    /// Builds the automata of a kind whose pattern is a rule, and gives its DFA.
    fn add(
        &mut self,
        id: KindId,
        kind: &Kind,
        rule: RuleId,
        not_before: Option<RuleId>,
    ) -> Result<&Dfa, Diagnostic> {
        let dfa = match network::dfa(self.bnf, rule, self.classes) {
            Ok(dfa) => dfa,
            Err(cause @ NotRegular::SelfEmbedding(_)) => {
                let Some(automata) =
                    nested::automata(self.bnf, rule, self.classes).filter(|_| not_before.is_none())
                else {
                    let need = if not_before.is_some() {
                        "looks ahead, and so must be regular"
                    } else {
                        "is a token, and so must be regular or deterministic"
                    };
                    return Err(complaint(
                        kind,
                        &format!(
                            "{need}, but {cause}; in a nested comment, keep the delimiters out of the text between them"
                        ),
                    ));
                };
                self.nested.push((id, automata.program));
                automata.shallow
            }
            Err(cause) => {
                return Err(complaint(
                    kind,
                    &format!("is a token, and so must be regular, but {cause}"),
                ));
            }
        };
        if dfa.start().accepts() && kind.is_seen() {
            let text =
                "can match the empty text, which is no token; make it optional where it is used";
            return Err(complaint(kind, text));
        }
        if let Some(rule) = not_before {
            let refuse = |cause| {
                complaint(kind, &format!("looks ahead for what must be regular, but {cause}"))
            };
            let look_ahead = network::dfa(self.bnf, rule, self.classes).map_err(refuse)?;
            if look_ahead.start().accepts() {
                return Err(complaint(
                    kind,
                    "can never match, since what follows its `!` matches the empty text; make that longer",
                ));
            }
            let known = self.look_aheads.iter().position(|known| *known == look_ahead);
            self.look_ahead_of[id] = known.or(Some(self.look_aheads.len()));
            self.look_aheads.extend(known.is_none().then_some(look_ahead));
        }
        Ok(self.dfas[id].insert(dfa))
    }
}

/// Settles which kinds win where several match one text.
struct Contest<'a> {
    parts: &'a Parts<'a>,
    kinds: &'a mut IdVec<KindId, Kind>,
    tied_names: Vec<[String; 2]>,
    errors: Vec<Diagnostic>,
    /// One for each literal.
    shadowings: Vec<Shadowing>,
}

impl Contest<'_> {
    /// The kinds that can win in each state, best first. The first `selectors` characters are no text.
    fn endings(
        &mut self,
        Subsets { dfa, members }: &Subsets,
        nfa: &Nfa,
        selectors: usize,
    ) -> IdVec<StateId, Vec<Ending>> {
        let paths = dfa.shortest_paths();
        let starts = 1 + selectors * dfa.start().edges.len();
        let mut endings = dfa.states.each(Vec::new());
        for &state in &paths.order[starts..] {
            let tags = members.get(state).iter().filter_map(|&member| nfa.states[member].tag);
            let classes = self.parts.classes;
            let text = || classes.sample_text(&paths.classes(state)[selectors..]);
            endings[state] = self.settle(tags.map(Id::cast).collect(), &text);
        }
        endings
    }

    fn settle(&mut self, matches: Vec<KindId>, text: &dyn Fn() -> String) -> Vec<Ending> {
        let kinds = &mut *self.kinds;
        let mut ranked = Vec::from_iter(
            matches.iter().copied().filter(|&kind| kinds[kind].rank != Rank::Filter),
        );
        ranked.sort_unstable_by_key(|&kind| (kinds[kind].rank, kind));
        let Some(&best) = ranked.first() else { return Vec::new() };
        for rival in
            ranked.iter().map(|&kind| &kinds[kind]).filter(|rival| ties(&kinds[best], rival))
        {
            let names = [quoted(&kinds[best]), quoted(rival)];
            if !self.tied_names.contains(&names) {
                let remedy = "take the one from the other with `-`";
                self.errors.push(complaint(
                    rival,
                    &format!("and {} both match {:?}; {remedy}", names[0], text()),
                ));
                self.tied_names.push(names);
            }
        }
        let shadowed =
            ranked.iter().find(|&&kind| kinds[kind].rank == Rank::Rule && kinds[kind].is_seen());
        if let Some(&rule) = shadowed
            && kinds[best].rank < Rank::Rule
            && kinds[best].example.is_none()
        {
            self.shadowings.push(Shadowing { literal: best, rule, text: text() });
            kinds[best].taken_from = Some(rule);
        }
        let look_ahead_of = &self.parts.look_ahead_of;
        let waiting = ranked.iter().take_while(|&&kind| look_ahead_of[kind].is_some()).count();
        let ending = |&kind: &KindId| {
            let winner = refined(kinds, kind, matches.clone());
            kinds[winner].example.get_or_insert_with(text);
            Ending { class: kinds[winner].class(winner), look_ahead: look_ahead_of[kind] }
        };
        ranked.iter().take(waiting + 1).map(ending).collect()
    }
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
