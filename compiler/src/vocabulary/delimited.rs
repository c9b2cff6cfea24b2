//! The tokens that must be closed, such as strings and comments, as the lexer's DFA shows them.
//!
//! Their inside is a loop of states that do not accept. The signs on the way into it are the opener,
//! and the shortest way out is the closer. So it makes no difference how the token was written.

use std::collections::VecDeque;

use kasami_runtime::layout::lexer::RevisionId;
use kasami_runtime::layout::vocabulary::Enclosing;
use kasami_syntax::model::Mode;
use kasami_syntax::support::digraph::{Components, Edges, reach, reversed};
use kasami_syntax::support::{Id, IdVec};

use super::terms::Speller;
use super::{Enclosed, is_quote, is_sign};
use crate::finite::{Edge, StateId};
use crate::lower::{Lexer, Lexicon};
use crate::sets::Class;

const MOST_OPENERS: usize = 48;
const MOST_PATHS: usize = 2048;
const LONGEST_DELIMITER: usize = 12;

/// A class of more characters is no part of an opener.
const NARROW: usize = 2;

struct Path {
    state: StateId,
    text: String,
}

pub(crate) fn tokens(lexicon: &Lexicon, speller: Speller<'_>) -> Vec<Enclosed> {
    let Lexer { dfa, classes, .. } = &lexicon.lexer;
    let matched: IdVec<StateId, Option<Class>> =
        dfa.states.ids().map(|state| matched(&lexicon.lexer, state)).collect();
    let targets = |state: StateId| dfa.states[state].edges.iter().map(|edge| edge.target);
    let unmatched_targets =
        |state| targets(state).filter(|&target| matched[target].is_none()).collect();
    let is_looping =
        Components::new(&Edges::from_iter(dfa.states.ids().map(unmatched_targets))).on_cycle;
    let is_wide = |edge: &Edge| classes.members[edge.label.class()].len() > NARROW;
    let is_inside = |state: StateId| {
        matched[state].is_none()
            && (is_looping[state]
                || dfa.states[state]
                    .edges
                    .iter()
                    .any(|edge| is_wide(edge) && is_looping[edge.target]))
    };
    let all_edges = Edges::from_iter(dfa.states.ids().map(|state| targets(state).collect()));
    let leads_inside = reach(&reversed(&all_edges), is_looping.marked());

    let selector = lexicon.lexer.selectors.first();
    let start = selector.map_or(Some(StateId::FIRST), |&unit| {
        dfa.next(StateId::FIRST, classes.of_unit(unit).into())
    });
    let mut paths = VecDeque::from_iter(start.map(|state| Path { state, text: String::new() }));
    let mut found = Vec::new();
    for _ in 0..MOST_PATHS {
        let Some(Path { state, text }) = paths.pop_front().filter(|_| found.len() < MOST_OPENERS)
        else {
            break;
        };
        let has_opened = !text.is_empty() && is_inside(state);
        if has_opened
            && text.ends_with(is_sign)
            && (text.is_ascii() || lexicon.mode != Mode::Bytes)
            && let Some((closer, class)) = way_out(&lexicon.lexer, &matched, state)
        {
            let noun = match class {
                Class::SKIPPED => "comment".to_owned(),
                _ if text.ends_with(is_quote) => "string".to_owned(),
                _ => speller
                    .plain_token(class.cast())
                    .filter(|name| !name.contains(' '))
                    .unwrap_or("token".to_owned()),
            };
            found.push(Enclosed::of_texts(Enclosing::Token, &text, &closer, noun));
        }
        // After `"` there is `""`, and beyond that perhaps `"""`.
        let goes_on = |edge: &&Edge| {
            !is_wide(edge)
                && leads_inside[edge.target]
                && (!has_opened || matched[edge.target].is_some())
        };
        for edge in dfa.states[state]
            .edges
            .iter()
            .filter(goes_on)
            .filter(|_| !is_looping[state] && text.len() < LONGEST_DELIMITER)
        {
            let characters = classes.members[edge.label.class()].units().filter_map(char::from_u32);
            paths.extend(
                characters.map(|next| Path { state: edge.target, text: format!("{text}{next}") }),
            );
        }
    }
    found
}

/// The class of the token that ends in a state, if its look-ahead lets it.
fn matched(lexer: &Lexer, state: StateId) -> Option<Class> {
    let class: Class = lexer.dfa.states[state].tag?.cast();
    match class.index().checked_sub(RevisionId::new(0).class().index()) {
        Some(revision) => {
            Some(lexer.revisions[revision].first()?.class).filter(|&class| class != Class::NONE)
        }
        None => Some(class),
    }
}

/// The fewest signs that end a token from a state, and its class.
fn way_out(
    lexer: &Lexer,
    matched: &IdVec<StateId, Option<Class>>,
    from: StateId,
) -> Option<(String, Class)> {
    let mut is_seen = matched.each(false);
    let mut paths = VecDeque::from([Path { state: from, text: String::new() }]);
    while let Some(Path { state, text }) = paths.pop_front() {
        if let Some(class) = matched[state] {
            return Some((text, class));
        }
        for edge in lexer.dfa.states[state].edges.iter().filter(|_| text.len() < LONGEST_DELIMITER)
        {
            let sign = lexer.classes.members[edge.label.class()]
                .only()
                .and_then(char::from_u32)
                .filter(|&sign| is_sign(sign));
            if let Some(sign) = sign.filter(|_| is_seen.mark(edge.target)) {
                paths.push_back(Path { state: edge.target, text: format!("{text}{sign}") });
            }
        }
    }
    None
}
