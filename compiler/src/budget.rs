//! The allowance of a construction that can blow up. It counts steps, never time, so that a build
//! gives the same tables on every machine.

use kasami_syntax::diagnostic::{Error, Place};

/// The steps that a task has left.
pub struct Budget {
    left: usize,
    task: &'static str,
}

impl Budget {
    /// `task` completes "… passed its budget", as in "the subset construction".
    pub fn new(task: &'static str, steps: usize) -> Self {
        Budget { left: steps, task }
    }

    /// Takes some steps, or fails if there are not that many left.
    pub fn spend(&mut self, steps: usize) -> Result<(), Error> {
        if steps > self.left {
            self.left = 0;
            return Err(self.exceeded());
        }
        self.left -= steps;
        Ok(())
    }

    pub(crate) fn exceeded(&self) -> Error {
        Error::budget(&Place::Nowhere, format!("{} passed its budget", self.task))
    }
}
