//! The enclosures that have opened and not closed.

use crate::arena::{Arena, Heap, Records};
use crate::layout::vocabulary::EnclosureId;
use crate::report::{Cause, Reason};

/// The levels that need no allocator.
const INLINE_DEPTH: usize = 32;

record! {
    pub(super) struct Opening {
        enclosure: EnclosureId,
        start: u32,
        end: u32,
    }
}

impl Opening {
    pub(super) fn unclosed(self) -> Cause {
        Cause {
            reason: Reason::Unclosed(self.enclosure),
            span: self.start as usize..self.end as usize,
        }
    }
}

pub(super) struct Openings {
    inline: [u32; INLINE_DEPTH * Opening::WORDS],
    heap: Option<Heap>,
    depth: usize,
    innermost: Option<Opening>,
}

impl Openings {
    pub(super) fn new(may_allocate: bool) -> Self {
        let inline = [0; INLINE_DEPTH * Opening::WORDS];
        Openings { inline, heap: may_allocate.then(Heap::default), depth: 0, innermost: None }
    }

    fn with_levels<T>(
        &mut self,
        work: impl FnOnce(Records<'_, u32, Opening, { Opening::WORDS }>) -> T,
    ) -> Option<T> {
        let mut arena = Arena::new(&mut self.inline, self.heap.as_mut(), usize::MAX);
        arena.reserve(self.depth * Opening::WORDS).ok()?;
        Some(work(Records::take(&mut arena.words(), self.depth)))
    }

    /// It fails if there is no room.
    pub(super) fn push(
        &mut self,
        enclosure: EnclosureId,
        span: core::ops::Range<usize>,
    ) -> Option<()> {
        let opening = Opening {
            enclosure,
            start: span.start.try_into().ok()?,
            end: span.end.try_into().ok()?,
        };
        self.depth += 1;
        self.innermost = Some(opening);
        self.with_levels(|mut levels| levels.set(levels.len() as u32 - 1, opening))
    }

    pub(super) fn pop(&mut self) {
        self.depth -= 1;
        self.innermost = self
            .with_levels(|levels| Some(levels.at(levels.len().checked_sub(1)? as u32)))
            .flatten();
    }

    pub(super) fn clear(&mut self) {
        self.depth = 0;
        self.innermost = None;
    }

    pub(super) fn innermost(&self) -> Option<Opening> {
        self.innermost
    }
}

/// Whether a bracket stays open to the end, given what each later unit adds to its depth.
pub(super) fn never_closes(mut changes: impl Iterator<Item = isize>) -> bool {
    let mut depth = 1;
    let closes = changes.by_ref().take(super::LOOK_AHEAD).any(|change| {
        depth += change;
        depth == 0
    });
    !closes && changes.next().is_none()
}
