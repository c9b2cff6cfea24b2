//! Speaks of productions, terminals and inputs in the user's own terms.

use std::borrow::Cow;

use kasami_syntax::diagnostic::{Diagnostic, Error, Place};
use kasami_syntax::model::{AlternativeId, Counts, Expr, ExprKind};
use kasami_syntax::spelling::{print_body, print_expr, print_name};
use kasami_syntax::support::IdVec;

use crate::bnf::{Bnf, Production, ProductionId, Shape, Symbol, TerminalId};
use crate::lower::Grammar;
use crate::transcribe::Transcriber;

/// A grammar's useful productions, each traced to the alternative that it came from.
pub(super) struct Wording<'a> {
    grammar: &'a Grammar,
    transcriber: Transcriber<'a>,
    pub(super) bnf: Cow<'a, Bnf>,
    pub(super) sources: IdVec<ProductionId, Option<AlternativeId>>,
}

impl<'a> Wording<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        let bnf = &grammar.useful().written;
        let by_head = bnf.by_head();
        let mut sources: IdVec<ProductionId, _> =
            bnf.productions.iter().map(|production| production.shape.alternative()).collect();
        let mut pending = Vec::from_iter(sources.ids().rev().filter(|&id| sources[id].is_some()));
        let mut is_traced = bnf.names.each(false);
        while let Some(user) = pending.pop() {
            for rule in bnf.productions[user].rules() {
                // A layer of precedence has alternatives of its own, and belongs to no single one.
                let productions = &by_head[rule];
                if is_traced.mark(rule) && productions.iter().all(|&id| sources[id].is_none()) {
                    productions.iter().for_each(|&id| sources[id] = sources[user]);
                    pending.extend(productions);
                }
            }
        }
        Wording {
            grammar,
            transcriber: Transcriber::new(grammar),
            bnf: Cow::Borrowed(bnf),
            sources,
        }
    }

    /// Makes the loops of `X*` and `X+` recurse on the right, as a top-down parser reads them.
    pub(super) fn top_down(mut self) -> Self {
        let bnf = self.bnf.to_mut();
        for (head, productions) in bnf.by_head().entries() {
            let [first, again] = productions[..] else { continue };
            let all = &bnf.productions;
            let Some(item) = all[again].body.strip_prefix(&[Symbol::Rule(head)]) else { continue };
            if productions.iter().any(|&id| matches!(all[id].shape, Shape::Leaf | Shape::Node(_))) {
                continue;
            }
            let mut item = item.to_vec();
            if all[first].body.is_empty() {
                item.push(Symbol::Rule(head));
                bnf.productions[again].body = item;
            } else {
                let more = bnf.add_helper(head);
                item.push(Symbol::Rule(more));
                bnf.productions[first].body.push(Symbol::Rule(more));
                bnf.productions[again] = Production::new(more, item);
                bnf.add(more, Vec::new());
                self.sources.push(self.sources[again]);
            }
        }
        self
    }

    /// The alternative that a production came from, in backticks, with a dot after `read` units
    /// and rules if that is a place between its items.
    pub(super) fn production(&self, id: ProductionId, read: Option<usize>) -> String {
        let Production { head, body, shape } = &self.bnf.productions[id];
        let Some(source) = self.sources[id] else {
            let written = self.bnf.written_rule(*head);
            return format!("a level of precedence in `{}`", print_name(&self.bnf.names[written]));
        };
        let definition = &self.grammar.definition;
        let name = print_name(&definition.rules[source.rule].name.text);
        let items = &definition[source].body[..];
        let print = |items: &[Expr]| print_body(items, definition.mode);
        if shape.alternative().is_none() {
            return format!("a group or repetition in `{name} -> {}`", print(items));
        }
        let mut ends = body.iter().scan(0, |end, &symbol| {
            *end += self.bnf.split_len(symbol);
            Some(*end)
        });
        match ends.position(|end| Some(end) == read) {
            Some(at) if at + 1 < items.len() && items[..=at].iter().all(is_one_symbol) => {
                let (before, after) = items.split_at(at + 1);
                format!("`{name} -> {} • {}`", print(before), print(after))
            }
            _ => format!("`{name} -> {}`", print(items)),
        }
    }

    pub(super) fn terminal(&self, terminal: TerminalId) -> String {
        let mode = self.grammar.definition.mode;
        print_expr(&self.bnf.terminals[terminal].spelling(mode), mode)
    }

    /// A text that reads as some units, if one is known.
    pub(super) fn text(&self, units: &[u32]) -> Option<String> {
        let bytes = self.transcriber.write(units).ok()??;
        Some(String::from_utf8_lossy(&bytes).into_owned())
    }

    /// Some units of input, quoted.
    pub(super) fn input(&self, units: &[u32]) -> String {
        let Some(lexicon) = &self.grammar.lexicon else {
            return print_expr(&ExprKind::Literal(units.to_vec()), self.grammar.definition.mode);
        };
        match self.text(units) {
            Some(text) if units.len() != 1 => format!("{text:?}"),
            _ => Vec::from_iter(units.iter().map(|&kind| lexicon.name(kind.into()))).join(" "),
        }
    }

    /// A place in the input: after some units, and before `next` or the end.
    pub(super) fn position(&self, prefix: &[u32], next: Option<String>) -> String {
        match (prefix, next) {
            ([], None) => "on the empty input".to_owned(),
            ([], Some(next)) => format!("at the start, with {next} next"),
            (_, None) => format!("after {}, at the end of input", self.input(prefix)),
            (_, Some(next)) => format!("after {}, with {next} next", self.input(prefix)),
        }
    }

    /// The places of some alternatives, or of the start rule if there is none.
    pub(super) fn places(&self, sources: impl IntoIterator<Item = AlternativeId>) -> Vec<Place> {
        let definition = &self.grammar.definition;
        let mut sources = Vec::from_iter(sources);
        sources.dedup();
        if sources.is_empty() {
            let start = definition.rules.get(self.bnf.start);
            return vec![start.map_or(Place::Nowhere, |rule| rule.name.place.clone())];
        }
        sources.into_iter().map(|source| definition[source].place.clone()).collect()
    }
}

/// Whether an item is sure to have been lowered to one symbol.
fn is_one_symbol(item: &Expr) -> bool {
    match item.kind {
        ExprKind::Group(_) => false,
        ExprKind::Repeat(_, counts) => counts == Counts::STAR || counts == Counts::PLUS,
        _ => true,
    }
}

/// An error with `message` at the first place, and `echo` at each other.
pub(super) fn blame(places: &[Place], message: &str, echo: &str) -> Error {
    let texts = std::iter::once(message).chain(std::iter::repeat(echo));
    Error::all(
        places.iter().zip(texts).map(|(place, text)| Diagnostic::error(place, text)).collect(),
    )
}
