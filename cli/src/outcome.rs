//! How a command ends.

use std::fmt::Display;
use std::io;
use std::path::Path;
use std::process::ExitCode;

/// The answer to a command's question. Of several, the greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Yes,
    No,
    Unknown,
}

/// What stops a command.
pub enum Failure {
    Message(String),
    /// The library's error, whose places may lie in a file.
    Library(kasami_theory::Error),
    /// Standard output could not be written.
    Output(io::Error),
}

pub type Outcome = Result<Verdict, Failure>;

impl Verdict {
    pub fn of_error(error: &kasami_runtime::Error) -> Verdict {
        if error.is_limit() { Verdict::Unknown } else { Verdict::No }
    }
}

impl From<Verdict> for ExitCode {
    fn from(verdict: Verdict) -> ExitCode {
        ExitCode::from(match verdict {
            Verdict::Yes => 0,
            Verdict::No => 1,
            Verdict::Unknown => 2,
        })
    }
}

impl Failure {
    pub fn new(message: impl Into<String>) -> Failure {
        Failure::Message(message.into())
    }

    /// `action` is `read` or `write`.
    pub fn file(action: &str, path: &Path, cause: impl Display) -> Failure {
        Failure::new(format!("cannot {action} `{}`: {cause}", path.display()))
    }

    pub fn is_closed_pipe(&self) -> bool {
        matches!(self, Failure::Output(error) if error.kind() == io::ErrorKind::BrokenPipe)
    }
}

impl From<kasami_theory::Error> for Failure {
    fn from(error: kasami_theory::Error) -> Failure {
        Failure::Library(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Output(error)
    }
}

/// A verdict stands even if nobody has read all of the output.
pub fn despite_closed_pipe(written: io::Result<()>, verdict: Verdict) -> Outcome {
    match written.map_err(Failure::Output) {
        Err(failure) if !failure.is_closed_pipe() => Err(failure),
        _ => Ok(verdict),
    }
}
