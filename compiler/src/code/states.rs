//! What each state of a table does with each byte, as far as code is to do it.
//!
//! A move's chain of stack operations becomes one test of the top symbols and one change, so that a
//! move is made whole or not at all. The states inside a UTF-8 character stay in the table.

use std::collections::HashMap;

use kasami_runtime::layout::automaton::{Automaton, Column, Entry, Operation, StackSymbol};
use kasami_runtime::layout::lexer::{Lexer, ModeId};
use kasami_syntax::support::{Arrange, IdVec};

use super::bytes::ByteSet;
use crate::sets::Class;

/// A larger automaton stays a table.
const MOST_STATES: usize = 1200;

/// A move that needs more of these is left to the table.
const MOST_POPS: usize = 3;
const MOST_OUTCOMES: usize = 12;
const MOST_OPERATIONS: usize = 64;

/// A loop on so many bytes is text, whose runs tend to be long.
const TEXT: u32 = 70;
/// A vector tests at most so many ranges.
const MOST_RANGES: usize = 5;

kasami_syntax::id! {
    /// A state that has code.
    pub struct CodeState;
}

/// One state.
pub struct State {
    /// Its row in the table.
    pub row: usize,
    /// The bytes on which it stays, with the stack as it is.
    pub stays: ByteSet,
    /// How to pass a run of those.
    pub run: Run,
    /// Whether it also stays on every character past ASCII.
    pub stays_on_characters: bool,
    /// Its other moves, those on the fewest bytes first.
    pub arms: Vec<Arm>,
    /// In a lexer, the token that ends here if none of those can be made.
    pub token: Option<Class>,
}

/// How a state passes the bytes on which it stays.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Run {
    /// One by one.
    Short,
    /// A vector at a time, once one of them has come.
    Likely,
    /// Its spaces a vector at a time, from the start.
    Indentation,
    /// Several vectors at a time, from the start.
    Text,
}

/// What a state does with some bytes.
pub struct Arm {
    /// The bytes.
    pub bytes: ByteSet,
    /// What it does.
    pub action: Move,
}

/// What a byte leads to.
#[derive(Clone, PartialEq, Eq)]
pub enum Move {
    /// A state.
    Go(CodeState),
    /// That of these which fits the stack.
    Stack(Vec<Outcome>),
    /// What only the table can do.
    Leave,
}

/// A move that changes the stack, or depends on it.
#[derive(Clone, PartialEq, Eq)]
pub struct Outcome {
    /// The symbols that it pops, the top one last. `None` stands for any.
    pub popped: Vec<Option<StackSymbol>>,
    /// Those that it then pushes.
    pub pushed: Vec<StackSymbol>,
    /// Its next state.
    pub target: CodeState,
}

impl Move {
    /// The states that it can lead to.
    pub(super) fn targets(&self) -> Vec<CodeState> {
        match self {
            Move::Go(target) => vec![*target],
            Move::Stack(outcomes) => outcomes.iter().map(|outcome| outcome.target).collect(),
            Move::Leave => Vec::new(),
        }
    }
}

/// The states of an engine that reads bytes, the start first. `None` if code would not pay.
pub(super) fn of_engine(table: &[u8], is_utf8: bool) -> Option<IdVec<CodeState, State>> {
    let automaton = Automaton::new(table);
    let states = automaton
        .reads_bytes()
        .then(|| Survey::new(automaton, is_utf8, None).run(automaton.start()))??;
    let arms = || {
        states
            .iter()
            .flat_map(|state| &state.arms)
            .filter(|arm| (arm.bytes & ByteSet::ASCII).count() > 0)
    };
    (32 * arms().filter(|arm| arm.action == Move::Leave).count() <= arms().count())
        .then_some(states)
}

/// The states of a lexer's usual mode, the start first.
pub(super) fn of_lexer(table: &[u8], is_utf8: bool) -> Option<IdVec<CodeState, State>> {
    let lexer = Lexer::new(table);
    let dfa = lexer.dfa();
    dfa.is_dense()
        .then(|| Survey::new(dfa, is_utf8, Some(lexer)).run(lexer.start(&dfa, ModeId::new(0))))?
}

struct Survey<'t> {
    automaton: Automaton<'t>,
    lexer: Option<Lexer<'t>>,
    is_utf8: bool,
    /// The bytes of each column that code may read.
    columns: Vec<(Column, ByteSet)>,
    entries: IdVec<CodeState, Entry>,
    ids: HashMap<usize, CodeState>,
}

/// A move in the middle of its operations.
#[derive(Clone)]
struct Partial {
    entry: Entry,
    popped: Vec<Option<StackSymbol>>,
    pushed: Vec<StackSymbol>,
}

impl<'t> Survey<'t> {
    fn new(automaton: Automaton<'t>, is_utf8: bool, lexer: Option<Lexer<'t>>) -> Self {
        let mut columns: Vec<(Column, ByteSet)> = Vec::new();
        for byte in 0..=if is_utf8 { 0x7F } else { u8::MAX } {
            let column = automaton.column(byte);
            match columns.iter_mut().find(|(known, _)| *known == column) {
                Some((_, bytes)) => *bytes = *bytes | ByteSet::of(&[byte]),
                None => columns.push((column, ByteSet::of(&[byte]))),
            }
        }
        Survey { automaton, lexer, is_utf8, columns, entries: IdVec::new(), ids: HashMap::new() }
    }

    fn run(mut self, start: Entry) -> Option<IdVec<CodeState, State>> {
        let mut states = IdVec::new();
        self.id(start);
        while let Some(&entry) = self.entries.get(states.next_id()) {
            if self.entries.len() > MOST_STATES {
                return None;
            }
            states.push(self.state(entry, states.next_id()));
        }
        Some(states)
    }

    fn id(&mut self, entry: Entry) -> CodeState {
        *self.ids.entry(entry.offset()).or_insert_with(|| self.entries.push(entry))
    }

    fn state(&mut self, entry: Entry, id: CodeState) -> State {
        let mut by_entry: Vec<(Entry, Option<Column>, ByteSet)> = Vec::new();
        let nested = self.nested_openers(id);
        let columns = self.columns.iter().map(|&(column, bytes)| (column, bytes & !nested));
        for (column, bytes) in columns.filter(|(_, bytes)| bytes.count() > 0) {
            let next = self.automaton.entry(entry, column);
            // What an operation leads to can depend on the column.
            let column = next.is_operation().then_some(column);
            match by_entry
                .iter_mut()
                .find(|(known, its_column, _)| *known == next && *its_column == column)
            {
                Some((.., known)) => *known = *known | bytes,
                None if next != Entry::DEAD => by_entry.push((next, column, bytes)),
                None => {}
            }
        }
        let mut arms = Vec::new();
        for (next, column, bytes) in by_entry {
            let action = match column {
                Some(column) => self.outcomes(next, column).map_or(Move::Leave, Move::Stack),
                None => Move::Go(self.id(next)),
            };
            add_arm(&mut arms, bytes, action);
        }
        let stays_on_characters = self.is_utf8
            && (nested & !ByteSet::ASCII).count() == 0
            && self.stays_on_characters(entry);
        if self.is_utf8
            && !stays_on_characters
            && (0xC2..=0xF4).any(|lead| self.automaton.next(entry, lead) != Entry::DEAD)
        {
            add_arm(&mut arms, !ByteSet::ASCII, Move::Leave);
        }
        let lexer = self.lexer.as_ref();
        let token =
            lexer.and_then(|lexer| lexer.plain_match(&self.automaton, entry, ModeId::new(0)));

        let staying = arms.iter().position(|arm| arm.action == Move::Go(id));
        let stays = staying.map_or(ByteSet::default(), |at| arms.remove(at).bytes);
        arms.arrange_by_key(|arm| arm.bytes.count());
        State {
            row: entry.offset() / self.automaton.stride(),
            stays,
            run: self.run_of(entry, stays),
            stays_on_characters,
            arms,
            token,
        }
    }

    /// The bytes on which a token that nests may begin in a state. Only the table reads such a one.
    fn nested_openers(&self, id: CodeState) -> ByteSet {
        let lexer = self.lexer.as_ref().filter(|_| id == CodeState::from(0));
        let opens = |&byte: &u8| lexer.is_some_and(|lexer| lexer.may_begin_nested(byte));
        ByteSet::of(&Vec::from_iter((0..=u8::MAX).filter(opens)))
    }

    fn run_of(&self, entry: Entry, stays: ByteSet) -> Run {
        let blanks = stays & ByteSet::of(b" \t\n\r");
        match (!stays).wrapping_ranges().len() {
            _ if stays.count() == 256 => Run::Short,
            // Indentation is long, and the table has a state of its own for it. Other gaps are short.
            _ if blanks == stays && stays.contains(b' ') && self.automaton.skips_in(entry) => {
                Run::Indentation
            }
            ranges if ranges > MOST_RANGES || blanks == stays => Run::Short,
            _ if stays.count() >= TEXT => Run::Text,
            _ => Run::Likely,
        }
    }

    /// All the ways through some operations, unless they are too many.
    fn outcomes(&mut self, entry: Entry, column: Column) -> Option<Vec<Outcome>> {
        let automaton = self.automaton;
        let mut pending = vec![Partial { entry, popped: Vec::new(), pushed: Vec::new() }];
        let mut ends = Vec::new();
        for _ in 0..MOST_OPERATIONS {
            let Some(mut partial) = pending.pop() else {
                let outcome = |Partial { entry, popped, pushed }| Outcome {
                    popped,
                    pushed,
                    target: self.id(entry),
                };
                return Some(ends.into_iter().rev().map(outcome).collect());
            };
            if partial.popped.len() > MOST_POPS || ends.len() > MOST_OUTCOMES {
                return None;
            }
            if !partial.entry.is_operation() {
                ends.extend((partial.entry != Entry::DEAD).then_some(partial));
                continue;
            }
            partial.entry = match automaton.operation(partial.entry) {
                Operation::Push { symbol, next } => {
                    partial.pushed.push(symbol);
                    next
                }
                Operation::Again { state } => automaton.entry(state, column),
                Operation::Drop { next } => {
                    if partial.pushed.pop().is_none() {
                        partial.popped.insert(0, None);
                    }
                    next
                }
                Operation::Pop { least, targets } => match partial.pushed.pop() {
                    Some(symbol) => automaton.after_pop(least, targets, symbol),
                    None => {
                        let choices =
                            (least.index()..).map(StackSymbol::new).zip(automaton.targets(targets));
                        for (symbol, entry) in choices.filter(|&(_, entry)| entry != Entry::DEAD) {
                            let popped = [&[Some(symbol)], &partial.popped[..]].concat();
                            pending.push(Partial { entry, popped, pushed: Vec::new() });
                        }
                        continue;
                    }
                },
            };
            pending.push(partial);
        }
        None
    }

    fn stays_on_characters(&self, state: Entry) -> bool {
        let continuations = 0x80..=0xBF;
        // The second byte rules out forms that are too long, surrogates and what is past the last character.
        let forms = [
            (0xC2..=0xDF, 0x80..=0xBF, 0),
            (0xE0..=0xE0, 0xA0..=0xBF, 1),
            (0xE1..=0xEC, 0x80..=0xBF, 1),
            (0xED..=0xED, 0x80..=0x9F, 1),
            (0xEE..=0xEF, 0x80..=0xBF, 1),
            (0xF0..=0xF0, 0x90..=0xBF, 2),
            (0xF1..=0xF3, 0x80..=0xBF, 2),
            (0xF4..=0xF4, 0x80..=0x8F, 2),
        ];
        forms.into_iter().all(|(leads, seconds, more)| {
            let mut ranges = [leads, seconds]
                .into_iter()
                .chain(std::iter::repeat_n(continuations.clone(), more));
            ranges.try_fold(state, |from, mut bytes| {
                let next = self.automaton.next(from, bytes.next()?);
                let is_plain = next != Entry::DEAD && !next.is_operation();
                (is_plain && bytes.all(|byte| self.automaton.next(from, byte) == next))
                    .then_some(next)
            }) == Some(state)
        })
    }
}

fn add_arm(arms: &mut Vec<Arm>, bytes: ByteSet, action: Move) {
    match arms.iter_mut().find(|arm| arm.action == action) {
        Some(arm) => arm.bytes = arm.bytes | bytes,
        None => arms.push(Arm { bytes, action }),
    }
}
