//! Literals and tokens that get in each other's way.

use kasami_syntax::diagnostic::{Diagnostic, Lint};
use kasami_syntax::model::{ExprKind, UnitSet};
use kasami_syntax::support::IdVec;
use kasami_syntax::support::digraph::Components;

use super::quoted;
use crate::finite::{Dfa, StateId};
use crate::lower::brackets::text_of;
use crate::lower::lexicon::{Kind, KindId, Rank};
use crate::sets::{Class, Classes};

pub(super) struct Lints<'a> {
    pub(super) kinds: &'a IdVec<KindId, Kind>,
    /// That of each pattern that is a rule.
    pub(super) dfas: &'a IdVec<KindId, Option<Dfa>>,
    pub(super) classes: &'a Classes,
}

/// A text that a literal takes from a token rule.
pub(super) struct Shadowing {
    pub(super) literal: KindId,
    pub(super) rule: KindId,
    pub(super) text: String,
}

impl Lints<'_> {
    fn warning(&self, lint: Lint, kind: KindId, problem: String) -> Option<Diagnostic> {
        let kind = &self.kinds[kind];
        Some(Diagnostic::warning(
            lint,
            &kind.spelling.as_ref()?.place,
            format!("{} {problem}", quoted(kind)),
        ))
    }

    /// The literals among some kinds that a skipped one can run into or over.
    pub(super) fn swallowed(
        &self,
        among: &UnitSet,
        has_look_ahead: &dyn Fn(KindId) -> bool,
    ) -> Vec<Diagnostic> {
        let ids = || among.units().map(KindId::from);
        let skipped = ids().filter(|&id| self.kinds[id].is_skipped && !has_look_ahead(id));
        let skipped = Vec::from_iter(
            skipped.filter_map(|id| Some((&self.kinds[id], self.dfas[id].as_ref()?))),
        );
        let check = |literal: KindId| {
            let kind = &self.kinds[literal];
            let units = text_of(kind.spelling.as_ref().filter(|_| kind.is_seen())?)?;
            let word = Vec::from_iter(units.iter().map(|&unit| self.classes.of_unit(unit)));
            let (skipper, example) = skipped
                .iter()
                .find_map(|(skipper, dfa)| Some((skipper, swallowing(dfa, &word)?)))?;
            let text = |classes: &[Class]| self.classes.sample_text(classes);
            let own = String::from_iter(units.iter().filter_map(|&unit| char::from_u32(unit)));
            let example = text(&example.before) + &own + &text(&example.after);
            let problem = format!(
                "is lost in {example:?}, where the skipped {} matches more; take the literal's text out of that rule",
                quoted(skipper)
            );
            self.warning(Lint::SwallowedLiterals, literal, problem)
        };
        ids().filter_map(check).collect()
    }

    /// A keyword is meant to take its text from the names. A number, a range or one of few words is not.
    pub(super) fn shadowed(
        &self,
        Shadowing { literal, rule, text }: &Shadowing,
    ) -> Option<Diagnostic> {
        let spelling = &self.kinds[*literal].spelling.as_ref()?.kind;
        let is_keyword = matches!(spelling, ExprKind::Literal(_) | ExprKind::NoCase(_))
            && !text.starts_with(|first: char| first.is_ascii_digit() || first == '"');
        let token = &self.kinds[*rule];
        let siblings = self.kinds.ids().filter(|&id| {
            self.kinds[id].rank == Rank::Rule && self.kinds[id].spelling == token.spelling
        });
        if is_keyword && siblings.filter_map(|id| self.dfas.get(id)?.as_ref()).any(is_infinite) {
            return None;
        }
        let token = quoted(token);
        let problem = format!(
            "is a token of its own, so {text:?} is never a {token}, in any rule; write {} here, or take the text from {token} with `-`",
            format_args!(
                "`{} & {}`",
                token.trim_matches('`'),
                quoted(&self.kinds[*literal]).trim_matches('`')
            ),
        );
        self.warning(Lint::ShadowedTokens, *literal, problem)
    }
}

/// What stands round a literal.
struct Context {
    before: Vec<Class>,
    after: Vec<Class>,
}

/// Where a word begins as a DFA's words do, some text in which that DFA reads further than the word's own token.
fn swallowing(dfa: &Dfa, word: &[Class]) -> Option<Context> {
    let run = |from| {
        word.iter().scan(from, |state, &class| {
            dfa.next(*state, class.into()).inspect(|&next| *state = next)
        })
    };
    let accepts = |state: StateId| dfa.states[state].accepts();
    run(StateId::FIRST).find(|&state| accepts(state))?;
    let last = run(StateId::FIRST).nth(word.len() - 1);
    if let Some(edge) =
        last.and_then(|last| dfa.states[last].edges.iter().find(|edge| accepts(edge.target)))
    {
        return Some(Context { before: Vec::new(), after: vec![edge.label.class()] });
    }
    let paths = dfa.shortest_paths();
    let earlier =
        paths.order[1..].iter().find(|&&state| accepts(state) && run(state).any(accepts))?;
    Some(Context { before: paths.classes(*earlier), after: Vec::new() })
}

fn is_infinite(dfa: &Dfa) -> bool {
    let targets =
        dfa.states.iter().map(|state| state.edges.iter().map(|edge| edge.target).collect());
    Components::new(&targets.collect::<IdVec<StateId, _>>()).on_cycle.marked().next().is_some()
}
