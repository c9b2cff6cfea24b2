//! Fills in the tables that the runtime's `layout` declares. Each module has the name of its
//! counterpart there, where the format is described.

pub(crate) mod alphabet;
pub(crate) mod automaton;
pub(crate) mod earley;
pub(crate) mod exits;
pub(crate) mod lexer;
pub(crate) mod lr;
pub(crate) mod machine;
pub(crate) mod network;
pub(crate) mod normal_form;
pub(crate) mod origins;
mod productions;
pub(crate) mod readings;
mod set_pool;
pub(crate) mod transducer;
pub(crate) mod vocabulary;
