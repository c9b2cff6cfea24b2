//! From a grammar or a machine to the tables that `kasami-runtime` runs. Use it through `kasami`:
//! nothing here is stable. The macros and `compile()` build the same tables with this same code.
//!
//! The passes, in order. Each module uses only those above it.
//!
//! | Module | Job |
//! | --- | --- |
//! | [`budget`], [`sets`] | what a construction may spend; sets, classes and interning |
//! | [`bnf`] | plain productions, and what can be said of them |
//! | [`finite`] | finite automata: subsets, minimisation and products |
//! | [`network`] | a DFA for each rule that has to stay, which shows what is regular |
//! | `automata` | deterministic machines with a stack, and LR(1) |
//! | [`lower`] | a `Definition` becomes a [`Grammar`]: plain productions, and a lexer |
//! | [`steps`] | the work that a construction shows |
//! | [`normal`] | simplification, Chomsky normal form, and a pushdown automaton's grammar |
//! | `vocabulary` | what errors say of a grammar |
//! | `trees` | what `parse` runs on where LR(1) does not serve |
//! | `encode` | each of those as the bytes that the runtime's `layout` declares |
//! | [`code`] | a table's automaton, laid out as a function |
//! | `choose` | the cheapest engine that is exact |
//! | [`tables`] | all the tables of one grammar or machine |
//! | [`transcribe`] | between text and the units that a grammar reads |
//! | [`words`] | all the words of each length |
//! | [`check`] | conflicts and ambiguity, which `#[require]` asks about |

mod automata;
pub mod bnf;
pub mod budget;
pub mod check;
mod choose;
pub mod code;
mod encode;
pub mod finite;
pub mod lower;
pub mod network;
pub mod normal;
pub mod sets;
pub mod steps;
pub mod tables;
pub mod transcribe;
mod trees;
mod vocabulary;
pub mod words;

pub use lower::Grammar;

/// What the unit tests of the passes begin with.
#[cfg(test)]
fn grammar(text: &str) -> std::sync::Arc<Grammar> {
    let definition = kasami_syntax::notation::parse_grammar(text).unwrap();
    Grammar::new(definition).unwrap().into()
}
