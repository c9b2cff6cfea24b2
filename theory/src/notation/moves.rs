//! A machine's moves, its start and its acceptance.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::attributes::{Header, Subject};
use super::parser::{EMPTY, Parsed, Parser};
use super::spelling::print_name;
use super::token::{Bracket, TokenKind};
use super::{MachineKind, lints};
use crate::diagnostic::{Diagnostic, Place};
use crate::machine::{Acceptance, Machine, Move, StackSymbol};
use crate::ordering::Arrange;
use crate::syntax::{Expr, ExprKind, Name};
use crate::unit_set::UnitSet;

/// For each number of stacks, a move and a start.
const SHAPES: [(&str, &str); 3] = [
    ("(state, input) -> state", "#[start(state)]"),
    ("(state, input, pop) -> (state, push)", "#[start(state, symbol)]"),
    ("(state, input, pop, pop) -> (state, push, push)", "#[start(state, symbol, symbol)]"),
];

/// Numbers names in the order of their first appearance.
#[derive(Default)]
struct Numbering {
    names: Vec<Name>,
    numbers: HashMap<String, usize>,
}

impl Numbering {
    fn number(&mut self, name: Name) -> usize {
        *self.numbers.entry(name.text.clone()).or_insert_with(|| {
            self.names.push(name);
            self.names.len() - 1
        })
    }
}

#[derive(Default)]
struct Draft {
    stacks: usize,
    states: Numbering,
    symbols: Numbering,
    moves: Vec<Move>,
    seen: HashSet<Move>,
}

impl Parser<'_> {
    /// Reads the moves that follow `header`, and adds them to those of a file's machine if there is
    /// one. A missing attribute is reported at `whole`. After an error the result is of no use.
    pub fn machine(&mut self, header: &Header, file: Option<Machine>, whole: &Place) -> Machine {
        let usual = usize::from(self.subject == Subject::Machine(MachineKind::Pda));
        let stacks = header.stacks.as_ref().map_or(usual, |it| it.0);
        let mut draft = Draft { stacks, ..Draft::default() };
        let (mut start, mut acceptance) = (None, None);
        if let Some(file) = file {
            draft.stacks = file.stacks.len();
            if let Some((_, place)) = header.stacks.as_ref().filter(|it| it.0 != draft.stacks) {
                self.report(place, "the file's machine has another number of stacks; remove this");
            }
            file.states.into_iter().for_each(|name| _ = draft.states.number(name));
            file.symbols.into_iter().for_each(|name| _ = draft.symbols.number(name));
            (draft.seen, draft.moves) = (file.moves.iter().cloned().collect(), file.moves);
            (start, acceptance) = (Some((file.start, file.stacks)), Some(file.acceptance));
        }
        let may_be_lost = header.is_incomplete || !header.files.is_empty();
        if let Some(it) = &header.start {
            start = self.start(&it.fields, &it.place, &mut draft).ok();
        } else if start.is_none() && !may_be_lost {
            self.report(whole, format!("no start state; add `{}`", SHAPES[draft.stacks].1));
        }
        self.moves(header, &mut draft);
        if let Some(it) = &header.accept {
            acceptance = self.acceptance(&it.fields, &it.place, &mut draft).ok();
        } else if acceptance.is_none() && !may_be_lost {
            let other = if draft.stacks > 0 { ", or `#[accept(empty_stack)]`" } else { "" };
            let message =
                format!("no acceptance mode; name the final states in `#[accept(…)]`{other}");
            self.report(whole, message);
        }
        for field in &header.states {
            _ = self.state(field, &mut draft);
        }
        let (start, stacks) = start.unwrap_or((0, vec![Vec::new(); draft.stacks]));
        let acceptance = acceptance.unwrap_or(Acceptance::FinalStates(Vec::new()));
        let (states, symbols) = (draft.states.names, draft.symbols.names);
        Machine { states, symbols, start, stacks, acceptance, moves: draft.moves }
    }

    fn start(
        &mut self,
        fields: &[Range<usize>],
        place: &Place,
        draft: &mut Draft,
    ) -> Parsed<(usize, Vec<Vec<StackSymbol>>)> {
        let malformed = format!("malformed start; write it as `{}`", SHAPES[draft.stacks].1);
        if fields.len() != 1 && fields.len() != 1 + draft.stacks {
            return Err(self.report(place, malformed));
        }
        let state = self.state(&fields[0], draft)?;
        let mut stacks = self.stack_words(&fields[1..], draft)?;
        stacks.resize(draft.stacks, Vec::new());
        if stacks.iter().any(|stack| stack.len() > 1) {
            return Err(self.report(place, "a stack starts with one symbol at most"));
        }
        Ok((state, stacks))
    }

    fn acceptance(
        &mut self,
        fields: &[Range<usize>],
        place: &Place,
        draft: &mut Draft,
    ) -> Parsed<Acceptance> {
        if fields.iter().any(|it| self.tokens.text(it.clone()) == "empty_stack") {
            return match (draft.stacks, fields.len()) {
                (0, _) => {
                    Err(self.report(place, "an automaton has no stack; name its final states"))
                }
                (_, 1) => Ok(Acceptance::EmptyStack),
                _ => {
                    Err(self.report(place, "accept by final states or by `empty_stack`, not both"))
                }
            };
        }
        if fields.is_empty() {
            let message = "no state is final, so the language is empty; name one, \
                           or add `#[allow(empty_language)]`";
            self.problems.push(Diagnostic::warning(lints::EMPTY_LANGUAGE, place, message));
        }
        let mut finals: Vec<_> =
            fields.iter().filter_map(|it| self.state(it, draft).ok()).collect();
        finals.arrange();
        finals.dedup();
        Ok(Acceptance::FinalStates(finals))
    }

    fn moves(&mut self, header: &Header, draft: &mut Draft) {
        (self.at, self.end) = (header.body.start, header.body.end);
        let mut attributes = header.leading.clone();
        loop {
            for open in attributes {
                if self.attribute_name(open) != "doc" {
                    self.misplaced_attribute(open, "move");
                }
            }
            let first = self.at;
            if self.is_done() {
                return;
            } else if self.line(draft).is_err() {
                while !self.is_done() && !self.eat(";") && (self.at == first || !self.sees_move()) {
                    self.skip();
                }
            }
            attributes = self.attribute_brackets();
        }
    }

    fn sees_move(&self) -> bool {
        *self.peek(0) == TokenKind::Open(Bracket::Round)
            && self.arrow_at(self.tokens[self.at].after - self.at).is_some()
    }

    /// The moves that share a left side.
    fn line(&mut self, draft: &mut Draft) -> Parsed<()> {
        let first = self.at;
        let fields = self.tuple(2 + draft.stacks, draft.stacks)?;
        let from = self.state(&fields[0], draft);
        let read = self.field(&fields[1], Self::read);
        let pop = self.stack_words(&fields[2..], draft);
        if !self.eat_arrow() {
            return Err(self.expected("`->`"));
        }
        let (from, read, pop) = (from?, read?, pop?);
        let mut shown_from = first;
        loop {
            let (to, push) = self.target(draft)?;
            let place = self.since(shown_from);
            let new = Move { from, read: read.clone(), pop: pop.clone(), to, push, place };
            if draft.seen.insert(new.clone()) {
                draft.moves.push(new);
            } else {
                let message = "this move repeats an earlier one, and counts only once; remove it";
                self.problems.push(Diagnostic::warning(lints::REPEATED_MOVES, &new.place, message));
            }
            if self.eat(";") {
                return Ok(());
            } else if self.is_done() || self.sees_move() {
                self.missing_semicolon("move");
                return Ok(());
            } else if !self.eat("|") {
                return Err(self.expected("`|` or `;`"));
            }
            shown_from = self.at;
        }
    }

    fn target(&mut self, draft: &mut Draft) -> Parsed<(usize, Vec<Vec<StackSymbol>>)> {
        if draft.stacks == 0 && *self.peek(0) != TokenKind::Open(Bracket::Round) {
            return Ok((draft.states.number(self.machine_name("a state")?), Vec::new()));
        }
        let fields = self.tuple(1 + draft.stacks, draft.stacks)?;
        let to = self.state(&fields[0], draft);
        let push = self.stack_words(&fields[1..], draft);
        Ok((to?, push?))
    }

    /// One side of a move, which has `length` fields.
    fn tuple(&mut self, length: usize, stacks: usize) -> Parsed<Vec<Range<usize>>> {
        let (first, shape) = (self.at, SHAPES[stacks].0);
        let Some(inside) = self.eat_bracket(Bracket::Round) else {
            let message = format!("expected `(`, found {}; a move is `{shape};`", self.found());
            return Err(self.report(&self.here(), message));
        };
        let fields = self.fields(inside);
        let remedy = match stacks {
            _ if fields.len() == length => return Ok(fields),
            0 if fields.len() > length => "for a stack, use `pda!`",
            0 => "write `empty` to read nothing",
            1 if fields.len() > length => {
                "put no commas between stack symbols, or add `#[stacks(2)]`"
            }
            _ if fields.len() > length => "put no commas between stack symbols",
            _ => "write `empty` for a part that does nothing",
        };
        let message = format!(
            "expected {length} parts here, found {}: a move is `{shape};`; {remedy}",
            fields.len()
        );
        Err(self.report_from(first, message))
    }

    fn state(&mut self, field: &Range<usize>, draft: &mut Draft) -> Parsed<usize> {
        let name = self.field(field, |parser| match parser.peek(0) {
            TokenKind::Literal(it) if it.starts_with('"') => parser.name_or_string("a state"),
            _ => parser.machine_name("a state"),
        })?;
        Ok(draft.states.number(name))
    }

    /// A state or a stack symbol, which may be a number too.
    fn machine_name(&mut self, wanted: &str) -> Parsed<Name> {
        let (place, TokenKind::Literal(source)) = (self.here(), self.peek(0)) else {
            return self.name(wanted);
        };
        self.at += 1;
        if source.bytes().all(|it| it.is_ascii_digit()) {
            return Ok(Name { text: source.clone(), place });
        }
        let name = print_name(source.trim_matches(['"', '\'']));
        Err(self.report(&place, format!("{wanted} is a name, not a literal; write `{name}`")))
    }

    fn stack_words(
        &mut self,
        fields: &[Range<usize>],
        draft: &mut Draft,
    ) -> Parsed<Vec<Vec<StackSymbol>>> {
        let mut word = |parser: &mut Self| {
            let mut symbols = Vec::new();
            loop {
                if *parser.peek(0) == TokenKind::Literal("\"\"".to_owned()) {
                    parser.skip();
                } else if !parser.eat_word(&EMPTY) {
                    symbols.push(draft.symbols.number(parser.machine_name("a stack symbol")?));
                }
                if parser.is_done() {
                    return Ok(symbols);
                }
            }
        };
        fields.iter().map(|field| self.field(field, &mut word)).collect()
    }

    fn read(&mut self) -> Parsed<Vec<UnitSet>> {
        let (first, problems) = (self.at, self.problems.len());
        let items = self.choice(0)?.items;
        let message = match (&items[..], sets(&items)) {
            (_, Some(sets)) if sets.iter().any(UnitSet::is_empty) => {
                "no character is in this set; remove the move".to_owned()
            }
            (_, Some(sets)) if sets.len() == 1 || sets.iter().all(|it| it.len() == 1) => {
                return Ok(sets);
            }
            // A broken literal, which has its error.
            _ if self.problems[problems..].iter().any(|it| it.lint.is_none()) => {
                return Err(super::parser::Reported);
            }
            ([Expr { kind: ExprKind::Rule(name), .. }], _) => {
                format!("input is written in quotes, as `{name:?}`; to read nothing, write `empty`")
            }
            _ => "a move reads a character, a set of characters, a string or `empty`".to_owned(),
        };
        Err(self.report_from(first, message))
    }
}

/// The set for each character of a sequence, if it is as simple as that.
fn sets(items: &[Expr]) -> Option<Vec<UnitSet>> {
    let one = |items: &[Expr]| sets(items).filter(|it| it.len() == 1)?.pop();
    let mut all = Vec::new();
    for item in items {
        match &item.kind {
            ExprKind::Literal(units) => all.extend(units.iter().map(|&it| UnitSet::single(it))),
            ExprKind::Range(first, last) => {
                all.push(UnitSet::range(*first, *last).intersection(&UnitSet::chars()));
            }
            ExprKind::Any => all.push(UnitSet::chars()),
            ExprKind::Group(bodies) => {
                let members = bodies.iter().map(|it| one(it)).collect::<Option<Vec<_>>>()?;
                all.push(UnitSet::from_ranges(members.iter().flat_map(UnitSet::ranges).copied()));
            }
            ExprKind::Difference(left, right) => all.push(one(left)?.difference(&one(right)?)),
            ExprKind::Intersection(left, right) => all.push(one(left)?.intersection(&one(right)?)),
            _ => return None,
        }
    }
    Some(all)
}
