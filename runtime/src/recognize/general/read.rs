//! Takes steps: for each unit of the input, or to try what could follow.

use super::memory::ThreadId;
use super::stacks::Thread;
use super::step::{Purpose, Step};
use crate::input::Units;
use crate::layout::network::{Move, Network, State};
use crate::layout::{Class, Slice};
use crate::limits::Limit;
use crate::recognize::driver::Progress;
use crate::recognize::run::{GeneralCursor, Run};

impl Network<'_> {
    pub(super) fn read_to_end(
        &self,
        run: &mut Run<'_>,
        units: &mut Units<'_>,
    ) -> Result<Progress, Limit> {
        Ok(self.read(run, units, usize::MAX)?.unwrap_or(Progress::Refused))
    }

    /// Reads units, or gives `None` as soon as the excess of work passes `pause`.
    pub(super) fn read(
        &self,
        run: &mut Run<'_>,
        units: &mut Units<'_>,
        pause: usize,
    ) -> Result<Option<Progress>, Limit> {
        self.begin(&mut run.cursor.general, &mut run.arena)?;
        while run.cursor.general.excess <= pause {
            if run.cursor.general.threads == 1 {
                let read = self.read_alone(run.arena.words(), units);
                run.meter.spend(read)?;
            }
            let Some(class) = units.next(&mut run.meter)? else {
                return Ok(Some(Progress::AllRead));
            };
            if !self.step(run, class, Purpose::Move)? {
                return Ok(Some(Progress::Refused));
            }
        }
        Ok(None)
    }

    /// Moves the only thread as a DFA would, while it neither calls nor returns.
    #[inline(always)]
    fn read_alone(&self, words: &mut [u32], units: &mut Units<'_>) -> usize {
        let mut threads = self.first_thread(words);
        let mut thread = threads.at(ThreadId::new(0));
        let read = units.skip_while(|class| {
            let Move { target, may_branch } = self.moves.at(thread.state, class);
            let is_plain = !may_branch && target != State::DEAD;
            if is_plain {
                thread.state = target;
            }
            is_plain
        });
        threads.set(ThreadId::new(0), thread);
        read
    }

    /// Tries one class. If it cannot be read, the threads stay as they are.
    fn step(&self, run: &mut Run<'_>, class: Class, purpose: Purpose) -> Result<bool, Limit> {
        let cursor = &mut run.cursor.general;
        loop {
            let memory = self.memory(cursor, run.arena.words());
            let mut step = Step { network: self, memory, cursor, class, purpose, work: 1 };
            let result = step.run();
            let work = step.work;
            run.meter.spend(work)?;
            let allowance = self.allowance.get() as usize;
            cursor.excess = cursor.excess.saturating_add(work).saturating_sub(allowance);
            match result {
                Ok(is_taken) => return Ok(is_taken),
                Err(shortage) => self.grow(shortage, cursor, &mut run.arena)?,
            }
        }
    }

    pub(super) fn probe(
        &self,
        run: &mut Run<'_>,
        literal: Slice<'_, Class>,
        class: Class,
    ) -> Result<bool, Limit> {
        self.begin(&mut run.cursor.general, &mut run.arena)?;
        if literal.is_empty() {
            return self.step(run, class, Purpose::Ask);
        }
        // The threads wait behind the nodes, which only ever grow, while the literal is tried.
        let before = run.cursor.general;
        let threads = self.threads_at();
        let len = Thread::WORDS * before.threads;
        let saved = self.used_words(&before);
        run.arena.reserve(saved + len)?;
        run.arena.words().copy_within(threads..threads + len, saved);
        run.cursor.general.node_words += len;
        let is_viable = self.try_literal(run, literal, class);
        run.cursor.general = GeneralCursor { width: run.cursor.general.width, ..before };
        let saved = self.used_words(&run.cursor.general);
        run.arena.words().copy_within(saved..saved + len, threads);
        is_viable
    }

    fn try_literal(
        &self,
        run: &mut Run<'_>,
        literal: Slice<'_, Class>,
        class: Class,
    ) -> Result<bool, Limit> {
        for class in literal.iter() {
            if !self.step(run, class, Purpose::Try)? {
                return Ok(false);
            }
        }
        self.step(run, class, Purpose::Ask)
    }
}
