//! Sets and tables of small numbers.
//!
//! Users' builds run the macros unoptimised, where the standard hash maps and iterator chains are
//! many times as slow as these plain loops.

mod buckets;
mod classes;
mod id_set;
mod interner;
mod overlap;

pub(crate) use buckets::Buckets;
pub use classes::Classes;
pub use id_set::IdSet;
pub(crate) use id_set::{SetInterner, gather};
pub use interner::{Interned, Interner, Pairs};
pub use kasami_runtime::layout::Class;
pub(crate) use overlap::check_overlap;
