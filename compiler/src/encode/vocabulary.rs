//! The words in which errors speak of a language.

use std::cmp::Reverse;

use kasami_runtime::layout::alphabet::Unit;
use kasami_runtime::layout::vocabulary::{CueId, Standing, VocabularyDraft};
use kasami_syntax::model::{ExprKind, Mode, UnitSet};
use kasami_syntax::support::{Arrange, Id, IdVec};

use crate::bnf::{Bnf, Firsts, Terminal, Useful};
use crate::budget::Budget;
use crate::lower::{Grammar, KindId, Lexicon};
use crate::sets::{Class, Classes};
use crate::vocabulary::cues::{self, Cue};
use crate::vocabulary::terms::{Speller, Term, Terms};
use crate::vocabulary::{Enclosed, delimited, pairs, reserved, roles};

/// Past this, a label is listed beside its rule's first terminals, and not in their place.
const FIRSTS_BUDGET: usize = 50_000_000;

/// The table of a machine, whose moves read these terminals.
pub(crate) fn of_machine(classes: &Classes, terminals: Vec<Terminal>) -> Vec<u8> {
    let speller = Speller { mode: Mode::Chars, lexicon: None };
    let terms = Terms::new(terminals, speller);
    draft(Unit::Char, classes, &Bnf::default(), &terms, speller, Vec::new()).into_bytes()
}

pub(crate) fn of_grammar(
    grammar: &Grammar,
    useful: &Useful,
    cues: &IdVec<CueId, Cue>,
    unit: Unit,
) -> Vec<u8> {
    let Useful { written, classes, .. } = useful;
    let lexicon = grammar.lexicon.as_ref();
    let speller = Speller { mode: grammar.definition.mode.of_text(), lexicon };
    let used = written.used_terminals().into_iter().map(|id| &written.terminals[id]);
    let is_token_rule = |terminal: &&Terminal| matches!(terminal.token, Some(ExprKind::Rule(_)));
    let terminals = used.chain(grammar.bnf.terminals.iter().filter(is_token_rule));
    let terms = Terms::new(terminals.cloned().collect(), speller);
    let enclosed = match lexicon {
        Some(lexicon) => {
            [pairs::among_tokens(written, lexicon, speller), delimited::tokens(lexicon, speller)]
                .concat()
        }
        None => pairs::among_characters(written, speller),
    };
    let mut draft = draft(unit, classes, written, &terms, speller, enclosed);
    match lexicon {
        Some(lexicon) => add_tokens(&mut draft, lexicon, speller),
        None => draft.reserved_words = reserved::words(&grammar.definition),
    }
    if let Some(lexicon) = lexicon.filter(|_| grammar.definition.recovers) {
        add_insertions(&mut draft, lexicon);
    }
    if !cues.is_empty() {
        add_cues(&mut draft, &cues::added(written.clone(), cues), cues, &terms);
    }
    draft.into_bytes()
}

fn draft(
    unit: Unit,
    classes: &Classes,
    bnf: &Bnf,
    terms: &Terms,
    speller: Speller<'_>,
    mut enclosed: Vec<Enclosed>,
) -> VocabularyDraft {
    let classes_of = |Term { terminal, .. }: &Term| -> Vec<Class> {
        match &terminal.units[..] {
            [set] => classes.of_set(set),
            sets => {
                sets.iter().filter_map(UnitSet::first).map(|unit| classes.of_unit(unit)).collect()
            }
        }
    };
    let mut wide_sets = Vec::new();
    let mut literals = Vec::new();
    let mut singles = Vec::new();
    for (id, term) in terms.0.entries().filter(|(_, term)| term.is_exact) {
        match &term.terminal.units[..] {
            [set] if set.only().is_some() => singles.push(id),
            [_] => wide_sets.push(id),
            _ => literals.push(id),
        }
    }
    wide_sets.arrange_by_key(|&id| Reverse(terms.0[id].terminal.units[0].len()));
    enclosed.arrange_by_key(|one| Reverse(one.opener.len()));
    let closes = |term: &Term| match speller.lexicon {
        Some(_) => enclosed
            .iter()
            .any(|one| term.terminal.units[0].only() == Some(one.enclosure.closer.into())),
        None => speller
            .text(&term.terminal)
            .is_some_and(|text| enclosed.iter().any(|one| one.closer == text)),
    };
    let exact = Vec::from_iter(terms.0.iter().map(|term| speller.exact(&term.terminal)));
    let plain = |(term, exact): (&Term, &String)| {
        speller.plain(&term.terminal).filter(|plain| plain != exact).unwrap_or_default()
    };
    VocabularyDraft {
        alphabet: super::alphabet::table(unit, classes),
        terminal_classes: terms.0.iter().map(classes_of).collect(),
        plain_terminals: terms.0.iter().zip(&exact).map(plain).collect(),
        terminal_names: exact,
        roles: roles::of_terms(bnf, terms, speller, &closes),
        wholes: terms.0.iter().map(|term| term.wholes.clone()).collect(),
        wide_sets,
        literals,
        singles,
        token_names: Vec::new(),
        plain_tokens: Vec::new(),
        examples: Vec::new(),
        insertions: Vec::new(),
        taken_from: Vec::new(),
        reserved_words: Vec::new(),
        labels: Vec::new(),
        first_terminals: Vec::new(),
        first_cues: Vec::new(),
        enclosures: enclosed.iter().map(|one| one.enclosure).collect(),
        openers: enclosed.iter().map(|one| one.opener.clone()).collect(),
        closers: enclosed.iter().map(|one| one.closer.clone()).collect(),
        nouns: enclosed.iter().map(|one| one.noun.clone()).collect(),
    }
}

fn add_tokens(draft: &mut VocabularyDraft, lexicon: &Lexicon, speller: Speller<'_>) {
    for kind in all_kinds(lexicon) {
        let name = lexicon.name(kind);
        draft
            .plain_tokens
            .push(speller.plain_token(kind).filter(|plain| *plain != name).unwrap_or_default());
        draft.token_names.push(name);
        let is_word =
            lexicon.example(kind).is_some_and(|text| text.starts_with(char::is_alphabetic));
        draft.taken_from.push(lexicon.taken_from(kind).filter(|_| is_word).map(Id::cast).into());
    }
}

fn all_kinds(lexicon: &Lexicon) -> impl Iterator<Item = KindId> {
    [KindId::NONE].into_iter().chain(lexicon.kind_ids())
}

/// What closes or continues a construct comes first, and then a name before a literal.
fn add_insertions(draft: &mut VocabularyDraft, lexicon: &Lexicon) {
    draft.examples = all_kinds(lexicon)
        .map(|kind| lexicon.example(kind).unwrap_or_default().to_owned())
        .collect();
    let mut standings = IdVec::<Class, _>::filled(Standing::Begins, draft.examples.len());
    for (classes, role) in draft.terminal_classes.iter().zip(&draft.roles) {
        if let [class] = classes[..]
            && role.standing <= Standing::Continues
        {
            standings[class] = role.standing;
        }
    }
    let mut kinds = Vec::from_iter(
        lexicon.kind_ids().filter(|&kind| lexicon.is_seen(kind) && lexicon.example(kind).is_some()),
    );
    let is_name = |kind| {
        lexicon.example(kind).is_some_and(|text| {
            text.starts_with(|first: char| first.is_alphabetic() || first == '_')
        })
    };
    let is_rule = |kind| matches!(lexicon.spelling(kind), Some(ExprKind::Rule(_)));
    kinds.arrange_by_key(|&kind| {
        (standings[kind.cast()], !is_rule(kind), is_rule(kind) && !is_name(kind))
    });
    draft.insertions = kinds.into_iter().map(Id::cast).collect();
}

/// `bnf` has the productions of the cues.
fn add_cues(draft: &mut VocabularyDraft, bnf: &Bnf, cues: &IdVec<CueId, Cue>, terms: &Terms) {
    let firsts = Firsts::of_terminals(bnf, &mut Budget::new("FIRST", FIRSTS_BUDGET)).ok();
    let first_units = |cue: &Cue| -> Vec<&[UnitSet]> {
        let members = firsts.iter().flat_map(|firsts| firsts.of_rule[cue.head].members());
        members.map(|terminal| &bnf.terminals[terminal].units[..]).collect()
    };
    let single_units = |cue| {
        UnitSet::union_of(first_units(cue).into_iter().filter(|units| units.len() == 1).flatten())
    };
    let singles: IdVec<CueId, UnitSet> = cues.iter().map(single_units).collect();
    let begins_with = |outer: CueId, inner: CueId| singles[outer].overlaps(&cues[inner].unit);
    for (id, cue) in cues.entries() {
        let literals = first_units(cue);
        let is_first = |term: &Term| match &term.terminal.units[..] {
            [set] => set.difference(&singles[id]).is_empty(),
            units => literals.contains(&units),
        };
        draft.labels.push(cue.label.clone());
        draft
            .first_terminals
            .push(terms.0.ids().filter(|&term| is_first(&terms.0[term])).collect());
        draft.first_cues.push(
            cues.ids().filter(|&inner| begins_with(id, inner) && !begins_with(inner, id)).collect(),
        );
    }
}
