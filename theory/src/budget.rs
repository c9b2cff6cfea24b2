//! The allowance of a construction that can blow up. It counts steps, never time, so that a build
//! gives the same tables on every machine.

use crate::diagnostic::{Error, Place};

pub(crate) struct Budget {
    left: usize,
    task: &'static str,
}

impl Budget {
    /// `task` completes "… passed its budget", as in "the subset construction".
    pub(crate) fn new(task: &'static str, steps: usize) -> Self {
        Budget { left: steps, task }
    }

    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), Error> {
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
