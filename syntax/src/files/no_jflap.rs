//! What stands for the JFLAP reader where its feature is off.

use super::holds::Holds;
use crate::diagnostic::Error;
use crate::model::{Definition, Machine, MachineKind, Mode};

fn missing_feature(shown: &str) -> Error {
    Error::new(format!(
        "reading `{shown}` needs kasami's `jflap` feature; \
         add `features = [\"jflap\"]` to the dependency in Cargo.toml"
    ))
}

pub(super) fn holds(_: &str, shown: &str) -> Result<Holds, Error> {
    Err(missing_feature(shown))
}

pub(super) fn read_grammar(_: &str, shown: &str, _: Mode) -> Result<Definition, Error> {
    Err(missing_feature(shown))
}

pub(super) fn read_machine(_: &str, shown: &str, _: MachineKind) -> Result<Machine, Error> {
    Err(missing_feature(shown))
}
