//! The format of every table, declared once. The compiler fills in a table's `…Draft`, whose fields
//! are ordinary vectors, and the engines read the same fields from its bytes. None of it is stable.
//!
//! | Module | Table | Read by |
//! | --- | --- | --- |
//! | [`alphabet`] | classes | all |
//! | [`vocabulary`] | terminals, brackets and labels | errors |
//! | [`automaton`] | a deterministic automaton, with or without a stack | `Dfa`, `Dpda`, lexers |
//! | [`lexer`] | a lexer's automata and modes | all, over tokens |
//! | [`network`] | a DFA for each rule, with calls | `General` |
//! | [`normal_form`] | Chomsky normal form, and its names | `cyk`, `General` |
//! | [`machine`] | a machine's moves, and its names | `TwoStacks`, `trace` |
//! | [`origins`] | the alternatives that nodes stand for | trees |
//! | [`productions`] | what each production leaves in a tree | `parse`, `forest` |
//! | [`lr`] | actions and gotos | `parse` |
//! | [`exits`] | the shortest ways out of their states | `parse_recovering` |
//! | [`transducer`] | a deterministic automaton that opens and closes nodes | `parse` |
//! | [`readings`] | productions as slots, and DFAs where they hold no nodes | `parse` |
//! | [`earley`] | productions with a dot in each place | `parse`, `forest` |
//!
//! `table` has the macro that declares them, out of `parts`, `sets` and a `grid`, which are all
//! stored as `words`. A large automaton has `sparse` rows, and `moves` follows its stack.

#[macro_use]
mod table;

mod grid;
pub(crate) mod moves;
mod parts;
mod sets;
mod sparse;
mod words;

pub mod alphabet;
pub mod automaton;
#[cfg(feature = "alloc")]
pub mod earley;
#[cfg(feature = "alloc")]
pub mod exits;
pub mod lexer;
#[cfg(feature = "alloc")]
pub mod lr;
pub mod machine;
pub mod network;
pub mod normal_form;
#[cfg(feature = "alloc")]
pub mod origins;
#[cfg(feature = "alloc")]
pub mod productions;
#[cfg(feature = "alloc")]
pub mod readings;
#[cfg(feature = "alloc")]
pub mod transducer;
pub mod vocabulary;

pub use alphabet::Class;
pub use grid::Grid;
pub use parts::{ById, Rows, Slice, Texts, Value};
pub use sets::{ClassSets, Flags, SetId};
pub use words::{Aligned, Words};
#[cfg(feature = "alloc")]
pub use {
    grid::{GridDraft, is_dense},
    sets::ClassSetsDraft,
    sparse::SparseRow,
};

pub use crate::ids::{Link, Packed};

use crate::code::Code;
use alphabet::Alphabet;
use lexer::Lexer;
use normal_form::NormalForm;

/// The tables that recognition needs.
#[derive(Clone, Copy)]
pub struct Tables<'t> {
    /// An [`Alphabet`].
    pub alphabet: &'t [u8],
    /// A [`Lexer`], or nothing if the grammar has no lexer.
    pub lexer: &'t [u8],
    /// The engine's own table.
    pub engine: &'t [u8],
    /// The [`NormalForm`] that `General` hands dense input over to, or nothing.
    pub fallback: &'t [u8],
    /// The engine or the lexer once more, as a function.
    pub code: Code,
}

impl<'t> Tables<'t> {
    #[inline(always)]
    pub(crate) const fn alphabet(&self) -> Alphabet<'t> {
        Alphabet::new(self.alphabet)
    }

    #[inline(always)]
    pub(crate) const fn lexer(&self) -> Option<Lexer<'t>> {
        if self.lexer.is_empty() { None } else { Some(Lexer::new(self.lexer)) }
    }

    pub(crate) fn fallback(&self) -> Option<NormalForm<'t>> {
        (!self.fallback.is_empty()).then(|| NormalForm::new(self.fallback))
    }
}
