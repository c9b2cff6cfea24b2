//! A machine's moves, its start and its acceptance.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::header::{Deferred, Header};
use super::parser::{Parsed, Parser, Reported};
use super::token::{Bracket, TokenKind};
use super::vocabulary::Subject;
use crate::diagnostic::{Diagnostic, Lint, Place};
use crate::model::{
    Acceptance, Expr, ExprKind, Machine, MachineKind, Move, MoveId, Name, StackSymbol, StateId,
    UnitSet,
};
use crate::spelling::{EMPTY, print_name};
use crate::support::{Arrange, Id, IdVec};

/// How a move is written, by the number of stacks.
const MOVE_SHAPES: [&str; 3] = [
    "(state, input) -> state",
    "(state, input, pop) -> (state, push)",
    "(state, input, pop, pop) -> (state, push, push)",
];

/// How the start is written, by the number of stacks.
const START_SHAPES: [&str; 3] =
    ["#[start(state)]", "#[start(state, symbol)]", "#[start(state, symbol, symbol)]"];

/// Numbers names in the order of their first appearance.
#[derive(Default)]
struct Numbering<I> {
    names: IdVec<I, Name>,
    ids: HashMap<String, I>,
}

impl<I: Id> Numbering<I> {
    fn number(&mut self, name: Name) -> I {
        *self.ids.entry(name.text.clone()).or_insert_with(|| self.names.push(name))
    }
}

/// A machine, as far as it has been read.
#[derive(Default)]
struct Partial {
    stacks: usize,
    states: Numbering<StateId>,
    symbols: Numbering<StackSymbol>,
    moves: IdVec<MoveId, Move>,
    seen: HashSet<Move>,
}

/// A state, and a string of symbols for each stack: the start, or the target of a move.
struct Destination {
    state: StateId,
    stacks: Vec<Vec<StackSymbol>>,
}

impl Parser<'_> {
    /// Reads the moves that follow `header`, and adds them to those of a file's machine if there is
    /// one. A missing attribute is reported at `whole`. After an error the result is of no use.
    pub fn machine(&mut self, header: &Header, file: Option<Machine>, whole: &Place) -> Machine {
        let usual = usize::from(self.subject == Subject::Machine(MachineKind::Pda));
        let stacks = header.stacks.as_ref().map_or(usual, |stacks| stacks.count);
        let mut partial = Partial { stacks, ..Partial::default() };
        let mut start = None;
        let mut acceptance = None;
        if let Some(file) = file {
            partial.stacks = file.stacks.len();
            if let Some(stated) =
                header.stacks.as_ref().filter(|stated| stated.count != partial.stacks)
            {
                self.report(
                    &stated.place,
                    "the file's machine has another number of stacks; remove this",
                );
            }
            file.states.into_iter().for_each(|name| _ = partial.states.number(name));
            file.symbols.into_iter().for_each(|name| _ = partial.symbols.number(name));
            partial.seen = file.moves.iter().cloned().collect();
            partial.moves = file.moves;
            start = Some(Destination { state: file.start, stacks: file.stacks });
            acceptance = Some(file.acceptance);
        }
        let may_be_lost = header.is_incomplete || !header.files.is_empty();
        if let Some(attribute) = &header.start {
            start = self.start(attribute, &mut partial).ok();
        } else if start.is_none() && !may_be_lost {
            self.report(whole, format!("no start state; add `{}`", START_SHAPES[partial.stacks]));
        }
        self.moves(header, &mut partial);
        if let Some(attribute) = &header.accept {
            acceptance = self.acceptance(attribute, &mut partial).ok();
        } else if acceptance.is_none() && !may_be_lost {
            let other = if partial.stacks > 0 { ", or `#[accept(empty_stack)]`" } else { "" };
            let message =
                format!("no acceptance mode; name the final states in `#[accept(…)]`{other}");
            self.report(whole, message);
        }
        for field in &header.states {
            _ = self.state(field, &mut partial);
        }
        let stand_in =
            Destination { state: StateId::FIRST, stacks: vec![Vec::new(); partial.stacks] };
        let Destination { state: start, stacks } = start.unwrap_or(stand_in);
        Machine {
            states: partial.states.names,
            symbols: partial.symbols.names,
            start,
            stacks,
            acceptance: acceptance.unwrap_or(Acceptance::FinalStates(Vec::new())),
            moves: partial.moves,
        }
    }

    fn start(
        &mut self,
        Deferred { fields, place }: &Deferred,
        partial: &mut Partial,
    ) -> Parsed<Destination> {
        let malformed = format!("malformed start; write it as `{}`", START_SHAPES[partial.stacks]);
        if fields.len() != 1 && fields.len() != 1 + partial.stacks {
            return Err(self.report(place, malformed));
        }
        let state = self.state(&fields[0], partial)?;
        let mut stacks = self.stack_words(&fields[1..], partial)?;
        stacks.resize(partial.stacks, Vec::new());
        if stacks.iter().any(|stack| stack.len() > 1) {
            return Err(self.report(place, "a stack starts with one symbol at most"));
        }
        Ok(Destination { state, stacks })
    }

    fn acceptance(
        &mut self,
        Deferred { fields, place }: &Deferred,
        partial: &mut Partial,
    ) -> Parsed<Acceptance> {
        if fields.iter().any(|field| self.tokens.text(field.clone()) == "empty_stack") {
            return match (partial.stacks, fields.len()) {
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
            let message = "no state is final, so the language is empty; name one";
            self.problems.push(Diagnostic::warning(Lint::EmptyLanguage, place, message).or_allow());
        }
        let mut finals: Vec<_> =
            fields.iter().filter_map(|field| self.state(field, partial).ok()).collect();
        finals.arrange();
        finals.dedup();
        Ok(Acceptance::FinalStates(finals))
    }

    fn moves(&mut self, header: &Header, partial: &mut Partial) {
        self.view(header.body.clone());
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
            } else if self.line(partial).is_err() {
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
    fn line(&mut self, partial: &mut Partial) -> Parsed<()> {
        let first = self.at;
        let fields = self.tuple(2 + partial.stacks, partial.stacks)?;
        let from = self.state(&fields[0], partial);
        let read = self.field(&fields[1], Self::read);
        let pop = self.stack_words(&fields[2..], partial);
        if !self.eat_arrow() {
            return Err(self.expected("`->`"));
        }
        let from = from?;
        let read = read?;
        let pop = pop?;
        let mut shown_from = first;
        loop {
            let Destination { state: to, stacks: push } = self.target(partial)?;
            let place = self.since(shown_from);
            let new = Move { from, read: read.clone(), pop: pop.clone(), to, push, place };
            if partial.seen.insert(new.clone()) {
                partial.moves.push(new);
            } else {
                let message = "this move repeats an earlier one, and counts only once; remove it";
                self.problems.push(Diagnostic::warning(Lint::RepeatedMoves, &new.place, message));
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

    fn target(&mut self, partial: &mut Partial) -> Parsed<Destination> {
        if partial.stacks == 0 && *self.peek(0) != TokenKind::Open(Bracket::Round) {
            let state = partial.states.number(self.machine_name("a state")?);
            return Ok(Destination { state, stacks: Vec::new() });
        }
        let fields = self.tuple(1 + partial.stacks, partial.stacks)?;
        let to = self.state(&fields[0], partial);
        let push = self.stack_words(&fields[1..], partial);
        Ok(Destination { state: to?, stacks: push? })
    }

    /// One side of a move, which has `length` fields.
    fn tuple(&mut self, length: usize, stacks: usize) -> Parsed<Vec<Range<usize>>> {
        let first = self.at;
        let shape = MOVE_SHAPES[stacks];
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

    fn state(&mut self, field: &Range<usize>, partial: &mut Partial) -> Parsed<StateId> {
        let name = self.field(field, |parser| match parser.peek(0) {
            TokenKind::Literal(source) if source.starts_with('"') => {
                parser.name_or_string("a state")
            }
            _ => parser.machine_name("a state"),
        })?;
        Ok(partial.states.number(name))
    }

    /// A state or a stack symbol, which may be a number too.
    fn machine_name(&mut self, wanted: &str) -> Parsed<Name> {
        let place = self.here();
        let TokenKind::Literal(source) = self.peek(0) else {
            return self.name(wanted);
        };
        self.at += 1;
        if source.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(Name { text: source.clone(), place });
        }
        let name = print_name(source.trim_matches(['"', '\'']));
        Err(self.report(&place, format!("{wanted} is a name, not a literal; write `{name}`")))
    }

    fn stack_words(
        &mut self,
        fields: &[Range<usize>],
        partial: &mut Partial,
    ) -> Parsed<Vec<Vec<StackSymbol>>> {
        let mut word = |parser: &mut Self| {
            let mut symbols = Vec::new();
            loop {
                if *parser.peek(0) == TokenKind::Literal("\"\"".to_owned()) {
                    parser.skip();
                } else if !parser.eat_word(&EMPTY) {
                    symbols.push(partial.symbols.number(parser.machine_name("a stack symbol")?));
                }
                if parser.is_done() {
                    return Ok(symbols);
                }
            }
        };
        fields.iter().map(|field| self.field(field, &mut word)).collect()
    }

    fn read(&mut self) -> Parsed<Vec<UnitSet>> {
        let first = self.at;
        let problems = self.problems.len();
        let items = self.choice(0)?.items;
        let message = match (&items[..], sets(&items)) {
            (_, Some(sets)) if sets.iter().any(UnitSet::is_empty) => {
                "no character is in this set; remove the move".to_owned()
            }
            (_, Some(sets)) if sets.len() == 1 || sets.iter().all(|set| set.len() == 1) => {
                return Ok(sets);
            }
            // A broken literal, which has its error.
            _ if self.problems[problems..].iter().any(Diagnostic::is_error) => {
                return Err(Reported);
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
    let one = |items: &[Expr]| sets(items).filter(|sets| sets.len() == 1)?.pop();
    let mut all = Vec::new();
    for item in items {
        match &item.kind {
            ExprKind::Literal(units) => all.extend(units.iter().map(|&unit| UnitSet::single(unit))),
            ExprKind::Range(first, last) => {
                all.push(UnitSet::range(*first, *last).intersection(&UnitSet::chars()));
            }
            ExprKind::Any => all.push(UnitSet::chars()),
            ExprKind::Group(bodies) => {
                let members = bodies.iter().map(|body| one(body)).collect::<Option<Vec<_>>>()?;
                all.push(UnitSet::union_of(&members));
            }
            ExprKind::Difference(left, right) => all.push(one(left)?.difference(&one(right)?)),
            ExprKind::Intersection(left, right) => all.push(one(left)?.intersection(&one(right)?)),
            _ => return None,
        }
    }
    Some(all)
}
