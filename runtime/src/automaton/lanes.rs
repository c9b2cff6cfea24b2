//! Reads several stretches of a long input at once, to hide the latency of the table look-ups.
//!
//! One look-up has to wait for the last, about six cycles a byte, while the processor could do
//! several together. So a block is cut into lanes. Each lane guesses the state at its start, runs on
//! a stack of its own, and writes down segments: "from this state here, to that state there, leaving
//! these symbols". A lane that pops more than it pushed ends its segment and guesses again.
//!
//! Then the real run goes through the block. Where it meets the start of a segment in the guessed
//! state it jumps to the end; everything else it reads itself. A bad guess costs time, never truth.

use super::{AGAIN, Automaton, DEAD, DROP, Draft, OPERATION, PUSH};
use crate::arena::Arena;
use crate::limits::Limit;

const LANES: usize = 6;
const SEGMENTS: usize = 12;
const LANE_STACK: usize = 64;
/// The bytes of a lane, at most. Longer lanes waste more after a bad guess or a fault.
const LONGEST_LANE: usize = 128 << 10;
/// A lane pays for its guesses from this many bytes, and this many more for each state.
const SHORTEST_LANE: (usize, usize) = (2048, 16);
/// The bytes that a guess looks at: the least, and the most while two candidates tie.
const WINDOW: (usize, usize) = (32, 256);
const CANDIDATES: usize = 96;
/// The operations in a row that a guess looks through.
const OPERATIONS: u32 = 4;

#[derive(Clone, Copy, Default)]
struct Segment {
    start: usize,
    start_state: u32,
    end: usize,
    end_state: u32,
}

#[derive(Clone, Copy)]
struct Lane {
    at: usize,
    end: usize,
    state: u32,
    /// Only the last segment can leave symbols: a lane that halts with any gives up.
    stack: [u32; LANE_STACK],
    depth: usize,
    segments: [Segment; SEGMENTS],
    count: usize,
}

/// States that the input might be in, each with the number of times that it has changed state.
struct Candidates {
    states: [(u32, u32); CANDIDATES],
    len: usize,
}

impl Candidates {
    fn add(&mut self, state: u32, changes: u32) {
        match self.states[..self.len].iter_mut().find(|it| it.0 == state) {
            Some(known) => known.1 = known.1.max(changes),
            None if self.len < CANDIDATES => {
                (self.states[self.len], self.len) = ((state, changes), self.len + 1)
            }
            None => {}
        }
    }
}

impl Automaton<'_> {
    /// Reads all the bytes, or returns `false` and leaves the state undefined.
    #[inline]
    pub(super) fn read_in_lanes(
        &self,
        bytes: &[u8],
        state: &mut u32,
        depth: &mut usize,
        arena: &mut Arena<'_>,
    ) -> Result<bool, Limit> {
        let mut at = 0;
        if bytes.len() >= SHORTEST_LANE.0 * LANES {
            let shortest =
                SHORTEST_LANE.0 + SHORTEST_LANE.1 * (self.cells.len() / (self.end as usize + 1));
            // Most input that is wrong is wrong at once.
            at = self.read(&bytes[..WINDOW.1], false, state, depth, arena)?;
            while at >= WINDOW.1 && bytes.len() - at >= shortest * LANES {
                let blocks = (bytes.len() - at).div_ceil(LONGEST_LANE.max(shortest) * LANES);
                let block = &bytes[at..at + (bytes.len() - at) / blocks];
                if !self.read_block(block, state, depth, arena)? {
                    return Ok(false);
                }
                at += block.len();
            }
        }
        Ok(self.read(&bytes[at..], false, state, depth, arena)? == bytes.len() - at)
    }

    #[inline(never)]
    fn read_block(
        &self,
        block: &[u8],
        state: &mut u32,
        depth: &mut usize,
        arena: &mut Arena<'_>,
    ) -> Result<bool, Limit> {
        let width = block.len() / LANES;
        let mut lanes: [Lane; LANES] = core::array::from_fn(|index| Lane {
            at: index * width,
            end: (index + 1) * width,
            state: DEAD,
            stack: [0; LANE_STACK],
            depth: 0,
            segments: [Segment::default(); SEGMENTS],
            count: 0,
        });
        lanes[0].begin(*state);
        lanes[1..].iter_mut().for_each(|lane| self.guess(lane, block));
        self.run_lanes(&mut lanes, block);
        let mut at = 0;
        for lane in &lanes {
            for (index, segment) in lane.segments[..lane.count].iter().enumerate() {
                if self.read(&block[at..segment.start], false, state, depth, arena)?
                    < segment.start - at
                {
                    return Ok(false);
                }
                at = segment.start;
                if *state == segment.start_state {
                    let pushed =
                        &lane.stack[..if index + 1 == lane.count { lane.depth } else { 0 }];
                    arena.reserve(*depth + pushed.len())?;
                    arena.words()[*depth..][..pushed.len()].copy_from_slice(pushed);
                    (at, *state, *depth) = (segment.end, segment.end_state, *depth + pushed.len());
                }
            }
        }
        Ok(*state != DEAD
            && self.read(&block[at..], false, state, depth, arena)? == block.len() - at)
    }

    /// Moves all lanes in step. A lane that has ended idles in the dead state over the first bytes.
    fn run_lanes(&self, lanes: &mut [Lane; LANES], block: &[u8]) {
        loop {
            let running = || lanes.iter().filter(|lane| lane.at < lane.end);
            let Some(steps) =
                running().map(|lane| lane.end - lane.at).min().filter(|_| running().count() > 1)
            else {
                return;
            };
            let is_running = lanes.each_ref().map(|lane| lane.at < lane.end);
            let inputs = lanes
                .each_ref()
                .map(|lane| &block[if lane.at < lane.end { lane.at } else { 0 }..][..steps]);
            let mut states =
                lanes.each_ref().map(|lane| if lane.at < lane.end { lane.state } else { DEAD });
            let (done, halted) = self.run_together(&inputs, &mut states, lanes);
            for (index, lane) in lanes.iter_mut().enumerate().filter(|it| is_running[it.0]) {
                // The lanes before one that halted have made one more step.
                let at = lane.at + done + usize::from(halted.is_some_and(|halted| index < halted));
                lane.reach(at, states[index]);
                if halted == Some(index) {
                    self.guess(lane, block);
                }
            }
        }
    }

    /// The steps that all lanes have made, and the lane whose stack did not allow the next.
    #[inline(never)]
    fn run_together(
        &self,
        inputs: &[&[u8]; LANES],
        states: &mut [u32; LANES],
        lanes: &mut [Lane; LANES],
    ) -> (usize, Option<usize>) {
        let steps = inputs[0].len();
        let inputs = inputs.map(|input| &input[..steps]);
        let (this, mut now) = (*self, *states);
        for at in 0..steps {
            macro_rules! step {
                ($($index:literal)*) => {$(
                    let column = this.column(inputs[$index][at]);
                    let mut next = this.entry(now[$index], column);
                    if next >= OPERATION {
                        let Some(state) = self.step_lane(next, column, &mut lanes[$index]) else {
                            *states = now;
                            return (at, Some($index));
                        };
                        next = state;
                    }
                    now[$index] = next;
                )*};
            }
            step!(0 1 2 3 4 5);
        }
        *states = now;
        (steps, None)
    }

    #[cold]
    #[inline(never)]
    fn step_lane(&self, entry: u32, column: u32, lane: &mut Lane) -> Option<u32> {
        let mut draft = Draft::over(lane.depth);
        let state = self.follow(entry, column, &mut lane.stack, &mut draft).ok()?;
        lane.depth = draft.commit(&mut lane.stack);
        Some(state)
    }

    /// Starts a new segment a little further on, or ends the lane.
    ///
    /// All states read on together, with no stack, and the wrong ones die. Of those that are left
    /// the one that changed state most often wins, since the inside of a string or a comment takes
    /// almost anything.
    fn guess(&self, lane: &mut Lane, block: &[u8]) {
        let window = &block[lane.at..lane.end];
        if lane.count == SEGMENTS || lane.depth > 0 || window.len() <= WINDOW.1 {
            lane.at = lane.end;
            return;
        }
        let mut now = &mut Candidates { states: [(DEAD, 0); CANDIDATES], len: 0 };
        let mut next = &mut Candidates { states: [(DEAD, 0); CANDIDATES], len: 0 };
        for state in (0..self.cells.len() as u32).step_by(self.end as usize + 1) {
            self.spread(
                self.next(state, window[0]),
                self.column(window[0]),
                OPERATIONS,
                &mut |it| now.add(it, 0),
            );
        }
        for (read, &byte) in window.iter().enumerate().take(WINDOW.1).skip(1) {
            let states = &now.states[..now.len];
            let Some(&(best, most)) = states.iter().max_by_key(|it| it.1) else { break };
            let is_clear = read >= WINDOW.0 && states.iter().filter(|it| it.1 == most).count() == 1;
            if is_clear || states.len() == 1 || read + 1 == WINDOW.1 {
                lane.at += read;
                return lane.begin(best);
            }
            next.len = 0;
            for &(state, changes) in states {
                let mut add = |it| next.add(it, changes + u32::from(it != state));
                self.spread(self.next(state, byte), self.column(byte), OPERATIONS, &mut add);
            }
            core::mem::swap(&mut now, &mut next);
        }
        lane.at = lane.end;
    }

    /// The states that an entry leads to on some stack, through at most `depth` operations.
    fn spread(&self, entry: u32, column: u32, depth: u32, found: &mut dyn FnMut(u32)) {
        if entry < OPERATION || depth == 0 {
            if entry < OPERATION && entry != DEAD {
                found(entry);
            }
            return;
        }
        let operation = self.operations.slice((entry - OPERATION) as usize..self.operations.len());
        let mut spread = |entry| self.spread(entry, column, depth - 1, found);
        match operation.at(0) {
            PUSH => spread(operation.at(2)),
            DROP => spread(operation.at(1)),
            AGAIN => spread(self.entry(operation.at(1), column)),
            _ => operation.slice(3..3 + operation.index(2).min(16)).iter().for_each(spread),
        }
    }
}

impl Lane {
    fn begin(&mut self, state: u32) {
        self.segments[self.count] =
            Segment { start: self.at, start_state: state, end: self.at, end_state: state };
        (self.state, self.count) = (state, self.count + 1);
    }

    fn reach(&mut self, at: usize, state: u32) {
        (self.at, self.state) = (at, state);
        let segment = &mut self.segments[self.count - 1];
        (segment.end, segment.end_state) = (at, state);
    }
}
