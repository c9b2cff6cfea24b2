//! The edits by which `parse_recovering` got past an error.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::store::Owner;
use crate::layout::Class;
use crate::layout::vocabulary::{Spelling, Vocabulary};

/// The edits that a repair prints before it counts the rest.
const PRINTED: usize = 6;

/// The insertions and deletions of tokens that let a parse go on after an error.
///
/// It prints as `delete "+" and insert Name`.
#[derive(Clone)]
pub struct Repair {
    pub(crate) edits: Vec<Edit>,
}

/// One token that was inserted or deleted.
#[derive(Clone)]
pub struct Edit {
    pub(crate) owner: Owner,
    pub(crate) class: Class,
    pub(crate) span: Range<usize>,
}

impl Repair {
    /// The edits, from left to right. They may begin a few tokens before the error.
    #[must_use]
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }
}

impl Edit {
    /// Where it applies, as [`Error::span`](super::Error::span) counts. An insertion's is empty.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// A shortest text of the token that was inserted, or `None` for a deletion.
    ///
    /// Under `#[tokens]` it is the name of a variant, and under `#[bytes]` each character is a byte.
    #[must_use]
    pub fn inserted(&self) -> Option<&str> {
        self.span.is_empty().then(|| Vocabulary::new(self.owner.bytes()).examples.at(self.class))
    }
}

impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = Vocabulary::new(self.owner.bytes()).token(self.class, Spelling::Plain);
        match self.class {
            Class::NONE => f.write_str("delete stray text"),
            _ if self.span.is_empty() => write!(f, "insert {name}"),
            _ => write!(f, "delete {name}"),
        }
    }
}

impl fmt::Display for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = self.edits.len();
        let printed = if count > PRINTED + 1 { PRINTED } else { count };
        for (index, edit) in self.edits[..printed].iter().enumerate() {
            let joint = match index {
                0 => "",
                _ if index + 1 == count => " and ",
                _ => ", ",
            };
            write!(f, "{joint}{edit}")?;
        }
        if printed < count { write!(f, " and {} more edits", count - printed) } else { Ok(()) }
    }
}

impl fmt::Debug for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Edit({self} at {:?})", self.span)
    }
}

impl fmt::Debug for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Repair({self})")
    }
}
