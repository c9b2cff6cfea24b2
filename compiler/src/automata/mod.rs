//! The automata that the engines run, before they are bytes.
//!
//! | Module | From | To |
//! | --- | --- | --- |
//! | `flat` | a network | its states in one list, which `General` runs |
//! | `determinize` | those | a deterministic program with a stack |
//! | `dpda` | a deterministic `pda!` | a program |
//! | `lr` | productions | an LR(1) automaton, for `parse`, and its program |

mod determinize;
mod dpda;
pub(crate) mod flat;
pub(crate) mod lr;
pub(crate) mod program;

pub(crate) use determinize::determinize;
pub(crate) use dpda::program_of_machine;
