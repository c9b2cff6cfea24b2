//! Reads several stretches of a long input at once, to hide the latency of the table look-ups.
//!
//! One look-up has to wait for the last, about six cycles a byte, while the processor could do
//! several together. So a block is cut into lanes. Each lane guesses the state at its start, runs on
//! a stack of its own, and writes down segments: "from this state here, to that state there, leaving
//! these symbols". A lane that pops more than it pushed ends its segment and guesses again.
//!
//! Then the real run goes through the block. Where it meets the start of a segment in the guessed
//! state it jumps to the end; everything else it reads itself. A bad guess costs time, never truth.

use super::guess::Tally;
use super::read::Reader;
use super::{Automaton, DEAD, Draft, OPERATION};
use crate::limits::Limit;

const LANES: usize = 6;
const SEGMENTS: usize = 12;
const LANE_STACK: usize = 64;
/// The bytes of a block. A shorter one does not pay for its guesses, and a longer one adapts late.
const BLOCK: core::ops::Range<usize> = 48 << 10..512 << 10;
/// The bytes at a block's start that show which states are likely, and how much can be skipped.
const SAMPLE: usize = 1536;
/// A single run is faster than lanes where skipping leaves it a step for this many bytes or more.
const BYTES_PER_STEP: usize = 5;

#[derive(Clone, Copy, Default)]
struct Segment {
    start: usize,
    start_state: u32,
    end: usize,
    end_state: u32,
}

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

impl Automaton<'_> {
    /// Reads all the bytes, or returns `false` and leaves the state undefined.
    #[inline]
    pub(super) fn read_in_lanes(
        &self,
        mut bytes: &[u8],
        reader: &mut Reader<'_, '_>,
    ) -> Result<bool, Limit> {
        while bytes.len() >= BLOCK.start {
            let (block, rest) = bytes.split_at(bytes.len() / bytes.len().div_ceil(BLOCK.end));
            if !self.read_block(block, reader)? {
                return Ok(false);
            }
            bytes = rest;
        }
        Ok(self.read(bytes, false, reader)? == bytes.len())
    }

    #[inline(never)]
    fn read_block(&self, block: &[u8], reader: &mut Reader<'_, '_>) -> Result<bool, Limit> {
        let ((sample, block), mut seen) = (block.split_at(SAMPLE), Tally::EMPTY);
        let Some(steps) = self.sample(sample, reader, &mut seen)? else { return Ok(false) };
        let width = if steps * BYTES_PER_STEP <= SAMPLE { 0 } else { block.len() / LANES };
        let mut lanes: [Lane; LANES] = core::array::from_fn(|index| Lane {
            at: index * width,
            end: (index + 1) * width,
            state: DEAD,
            stack: [0; LANE_STACK],
            depth: 0,
            segments: [Segment::default(); SEGMENTS],
            count: 0,
        });
        lanes[0].begin(reader.state);
        lanes[1..].iter_mut().for_each(|lane| self.restart(lane, block, &seen));
        self.run_lanes(&mut lanes, block, &seen);
        let mut at = 0;
        for lane in &lanes {
            for (index, segment) in lane.segments[..lane.count].iter().enumerate() {
                if self.read(&block[at..segment.start], false, reader)? < segment.start - at {
                    return Ok(false);
                }
                at = segment.start;
                if reader.state == segment.start_state {
                    let pushed =
                        &lane.stack[..if index + 1 == lane.count { lane.depth } else { 0 }];
                    reader.arena.reserve(reader.depth + pushed.len())?;
                    reader.arena.words()[reader.depth..][..pushed.len()].copy_from_slice(pushed);
                    (at, reader.state, reader.depth) =
                        (segment.end, segment.end_state, reader.depth + pushed.len());
                }
            }
        }
        Ok(reader.state != DEAD && self.read(&block[at..], false, reader)? == block.len() - at)
    }

    /// Starts a new segment a little further on, or ends the lane.
    fn restart(&self, lane: &mut Lane, block: &[u8], seen: &Tally) {
        let has_room = lane.count < SEGMENTS && lane.depth == 0;
        match has_room.then(|| self.guess(&block[lane.at..lane.end], seen)).flatten() {
            Some((read, state)) => {
                lane.at += read;
                lane.begin(state);
            }
            None => lane.at = lane.end,
        }
    }

    /// Moves all lanes in step. A lane that has ended idles in the dead state over the first bytes.
    fn run_lanes(&self, lanes: &mut [Lane; LANES], block: &[u8], seen: &Tally) {
        loop {
            let running = || lanes.iter().filter(|lane| lane.at < lane.end);
            let Some(steps) =
                running().map(|lane| lane.end - lane.at).min().filter(|_| running().count() > 2)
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
                    self.restart(lane, block, seen);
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
        let mut at = 0;
        loop {
            at = self.run_plainly(inputs, states, at);
            if at == inputs[0].len() {
                return (at, None);
            }
            for (index, (state, lane)) in states.iter_mut().zip(&mut *lanes).enumerate() {
                let (byte, mut draft) = (inputs[index][at], Draft::over(lane.depth));
                let entry = self.next(*state, byte);
                if entry < OPERATION {
                    *state = entry;
                    continue;
                }
                let Ok(next) = self.follow(entry, self.column(byte), &mut lane.stack, &mut draft)
                else {
                    return (at, Some(index));
                };
                (*state, lane.depth) = (next, draft.commit(&mut lane.stack));
            }
            at += 1;
        }
    }

    /// Moves the lanes up to the first step in which one has an operation. With no call in this
    /// loop, the states stay in registers.
    #[inline(always)]
    fn run_plainly(
        &self,
        inputs: &[&[u8]; LANES],
        states: &mut [u32; LANES],
        mut at: usize,
    ) -> usize {
        let steps = inputs[0].len();
        let (inputs, mut now) = (inputs.map(|input| &input[..steps]), *states);
        while at < steps {
            let next: [u32; LANES] =
                core::array::from_fn(|index| self.next(now[index], inputs[index][at]));
            if next.iter().fold(0, |any, entry| any | entry) >= OPERATION {
                break;
            }
            (now, at) = (next, at + 1);
        }
        *states = now;
        at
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
