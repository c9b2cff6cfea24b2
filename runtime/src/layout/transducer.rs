//! A deterministic automaton that tells where nodes open and close.
//!
//! A state stands for some readings of the input so far, which are numbered. Most moves keep those
//! numbers and pass no node's edge, and so are just the next state. Any other has a trail, which
//! says for each reading after the move which one it comes from, and what it did on the way.

use super::origins::OriginId;
use super::{ById, Class, Grid, Link, Rows, Slice, Value};
use crate::ids::Packed;

id! {
    /// A state, as the offset of its row.
    pub struct State;
}

impl State {
    /// The state that no word leaves. It has no cells that are read.
    pub const DEAD: State = State(0);
}

id! {
    /// A move that does more than change the state.
    pub struct MoveId;
}

id! {
    /// A symbol on the stack: the calls above a rule that recurses.
    pub struct Symbol;
}

id! {
    /// What follows each symbol that one pop can find.
    pub struct PopId;
}

id! {
    /// A trail, by its first link.
    pub struct TrailId;
}

id! {
    /// Some events in a row.
    pub struct EventsId;
}

impl EventsId {
    /// No events.
    pub const NONE: EventsId = EventsId(0);
}

/// What a cell holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    /// Reads the unit, and enters a state.
    Go(State),
    /// Does more.
    Move(MoveId),
}

const MOVE: u32 = 1 << 31;

impl Packed for Cell {
    #[inline(always)]
    fn pack(self) -> u32 {
        match self {
            Cell::Go(state) => state.0,
            Cell::Move(id) => MOVE | id.0,
        }
    }

    #[inline(always)]
    fn unpack(word: u32) -> Self {
        if word < MOVE { Cell::Go(State(word)) } else { Cell::Move(MoveId(word - MOVE)) }
    }
}

/// What a move does besides leaving its trail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Reads the unit.
    Read,
    /// Reads the unit, and all after it that have the same move. Only the last one's trail counts.
    Repeat,
    /// Reads the unit, and pushes a symbol.
    Push(Symbol),
    /// Pops a symbol, which decides the next state, and reads nothing.
    Pop(PopId),
    /// The input is a word.
    Accept,
}

// The three low bits tell the kind.
const READ: u32 = 0;
const REPEAT: u32 = 1;
const PUSH: u32 = 2;
const POP: u32 = 3;
const ACCEPT: u32 = 4;

impl Packed for Action {
    #[inline(always)]
    fn pack(self) -> u32 {
        match self {
            Action::Read => READ,
            Action::Repeat => REPEAT,
            Action::Push(symbol) => symbol.0 << 3 | PUSH,
            Action::Pop(pop) => pop.0 << 3 | POP,
            Action::Accept => ACCEPT,
        }
    }

    #[inline(always)]
    fn unpack(word: u32) -> Self {
        match word & 7 {
            READ => Action::Read,
            REPEAT => Action::Repeat,
            PUSH => Action::Push(Symbol(word >> 3)),
            POP => Action::Pop(PopId(word >> 3)),
            _ => Action::Accept,
        }
    }
}

/// An edge of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// A node begins, or with no origin a leaf.
    Open(Link<OriginId>),
    /// A node begins where the one that has just ended did, with that as its first child.
    Reopen(OriginId),
    /// The innermost one ends.
    Close,
}

const CLOSE: u32 = u32::MAX - 1;
const LEAF: u32 = u32::MAX;
const REOPEN: u32 = 1 << 31;

impl Packed for Event {
    #[inline(always)]
    fn pack(self) -> u32 {
        match self {
            Event::Open(origin) => origin.pack(),
            Event::Reopen(origin) => REOPEN + origin.pack(),
            Event::Close => CLOSE,
        }
    }

    #[inline(always)]
    fn unpack(word: u32) -> Self {
        match word {
            CLOSE => Event::Close,
            ..REOPEN | LEAF => Event::Open(Packed::unpack(word)),
            _ => Event::Reopen(Packed::unpack(word - REOPEN)),
        }
    }
}

table_record! {
    /// A move that does more than change the state.
    pub struct Move {
        /// What it does.
        action: Action,
        /// The state after a unit that it reads.
        next: State,
        /// Its trail, unless that would say nothing.
        trail: Link<TrailId>,
        /// Whether only one reading is left after it.
        settles: bool,
    }
}

table_record! {
    /// How one reading came about, just before a unit.
    pub struct TrailLink {
        /// The number of the reading that it comes from.
        from: u32,
        /// The edges that it passed.
        events: EventsId,
    }
}

table! {
    /// An automaton that builds a tree.
    pub struct Transducer, TransducerDraft {
        /// The first state.
        start: Value<State>,
        /// The rows of the states, with a cell for each class and for the end of input.
        cells: Slice<Cell>,
        /// The moves.
        moves: ById<MoveId, Move>,
        /// The state after each pop.
        pops: Grid<PopId, Symbol, State>,
        /// The trails, each with a link for each reading.
        links: Slice<TrailLink>,
        /// The events.
        events: Rows<EventsId, Event>,
    }
}

impl<'t> Transducer<'t> {
    #[inline(always)]
    pub(crate) fn cell(&self, state: State, class: Class) -> Cell {
        self.cells.at(state.index() + class.index())
    }

    /// The cells from a state's first on, as words.
    #[inline(always)]
    pub(crate) fn row(&self, state: State) -> Slice<'t, u32> {
        self.cells.slice(state.index()..self.cells.len()).packed()
    }
}
