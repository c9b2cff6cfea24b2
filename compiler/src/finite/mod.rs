//! Finite automata over numbered labels. The engines' tables and the course's automata both come
//! from here. Each starts in [`StateId::FIRST`].

mod dfa;
mod labels;
mod minimize;
mod nfa;
mod product;

pub use dfa::{Dfa, DfaState, ShortestPaths};
pub use kasami_syntax::model::StateId;
pub use labels::{Edge, Label, Tag};
pub(crate) use labels::{Letter, Letters};
pub use minimize::{BlockId, Partition};
pub use nfa::{Nfa, NfaState, Subsets};
pub use product::{Pair, Product};
