//! The constructions on plain productions that tables need. The course shows the same ones.

mod cnf;
mod linear;
mod simplify;
mod single_pops;
mod triples;

pub use cnf::{name_terminals, split_bodies, split_literals, to_cnf};
pub use linear::right_linear;
pub use simplify::{
    EmptyWord, GRAMMAR_SIZE, Wanted, isolate_start, remove_empty, remove_units, remove_useless,
};
pub use triples::{RunGrammar, grammar_of_runs};
