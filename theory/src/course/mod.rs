//! The rest of a course on formal languages: what programs call and the macros do not.

mod diagram;
mod draft;
mod finite;
mod grammar;
mod pda;
mod regex;

use std::path::Path;

pub use finite::{Dfa, Nfa};
pub use pda::Pda;
pub use regex::Regex;

use crate::cfg::Cfg;
use crate::diagnostic::Error;
use crate::machine::Machine;
use crate::notation::MachineKind;
use crate::steps::{Log, Steps};

/// Runs a construction over characters, and keeps its steps.
fn with_steps<T>(
    construction: impl FnOnce(&mut Log) -> Result<T, Error>,
) -> Result<(T, Steps), Error> {
    Log::record(&|bnf| Cfg::from_bnf(bnf.clone()).to_string(), construction)
}

fn load_machine(path: &Path, kind: MachineKind) -> Result<Machine, Error> {
    crate::files::read_machine(path, path.display().to_string().into(), kind)
}
