//! Reads several stretches of a long input at once, to hide the latency of the table look-ups.
//!
//! One look-up has to wait for the last, about six cycles a byte, while the processor could do
//! several together. So a block is cut into lanes. Each lane guesses the state at its start, runs on
//! a stack of its own, and writes down segments: "from this state here, to that state there, leaving
//! these symbols". A lane that pops more than it pushed ends its segment and guesses again.
//!
//! Where states loop for long, each step of a lane also skips up to 32 bytes, without a branch.
//!
//! Then the real run goes through the block. Where it meets the start of a segment in the guessed
//! state it jumps to the end; everything else it reads itself. A bad guess costs time, never truth.

use super::guess::Candidates;
use super::read::Reader;
use super::{Automaton, DEAD, Draft, OPERATION, skip};
use crate::limits::Limit;

const LANES: usize = 6;
/// Stands for a state where a lane's stack does not allow a move.
const HALTED: u32 = u32::MAX;
const SEGMENTS: usize = 12;
const LANE_STACK: usize = 64;
/// The bytes of a block. A shorter one does not pay for its guesses, and a longer one adapts late.
const BLOCK: core::ops::Range<usize> = 48 << 10..512 << 10;
/// The bytes at a block's start that show which states are likely, and how much can be skipped.
const SAMPLE: usize = 1536;
/// The bytes for each change of state from which lanes skip, and from which a single run is faster.
const SKIPPING_LANES: usize = 3;
const SINGLE_RUN: usize = 20;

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

/// How far each lane has read, its state, and the lane that could not go on, if any.
struct Stop {
    read: [usize; LANES],
    states: [u32; LANES],
    lane: usize,
}

/// An array of one value for each lane. Unrolled by hand, the lanes' states stay in registers.
macro_rules! each_lane {
    ($lane:ident => $body:expr) => {
        each_lane!($lane => $body; 0 1 2 3 4 5)
    };
    ($lane:ident => $body:expr; $($index:literal)*) => {
        [$({ let $lane = $index; $body }),*]
    };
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
        let ((sample, block), mut seen) = (block.split_at(SAMPLE), Candidates::NONE);
        let Some(steps) = self.sample(sample, reader, &mut seen)? else { return Ok(false) };
        let width = if steps * SINGLE_RUN <= SAMPLE { 0 } else { block.len() / LANES };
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
        self.run_lanes(
            &mut lanes,
            block,
            &seen,
            steps * SKIPPING_LANES <= SAMPLE && skip::has_avx2(),
        );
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
    fn restart(&self, lane: &mut Lane, block: &[u8], seen: &Candidates) {
        let has_room = lane.count < SEGMENTS && lane.depth == 0;
        match has_room.then(|| self.guess(&block[lane.at..lane.end], seen)).flatten() {
            Some((read, state)) => {
                lane.at += read;
                lane.begin(state);
            }
            None => lane.at = lane.end,
        }
    }

    /// Moves the lanes while enough of them run. One that has ended idles in the dead state.
    fn run_lanes(&self, lanes: &mut [Lane; LANES], block: &[u8], seen: &Candidates, skips: bool) {
        loop {
            let is_running = lanes.each_ref().map(|lane| lane.at < lane.end);
            if is_running.iter().filter(|&&it| it).count() <= LANES / 3 {
                return;
            }
            let inputs = lanes
                .each_ref()
                .map(|lane| if lane.at < lane.end { &block[lane.at..lane.end] } else { block });
            let states =
                lanes.each_ref().map(|lane| if lane.at < lane.end { lane.state } else { DEAD });
            let stop = match skips {
                // SAFETY: the function needs only the features that `skips` was set for.
                #[cfg(all(target_arch = "x86_64", feature = "std"))]
                #[allow(unsafe_code)]
                true => unsafe { self.run_skipping(inputs, states, lanes) },
                _ => self.run_plainly(inputs, states, lanes),
            };
            for (index, lane) in lanes.iter_mut().enumerate().filter(|it| is_running[it.0]) {
                lane.reach(lane.at + stop.read[index], stop.states[index]);
                if stop.lane == index {
                    self.restart(lane, block, seen);
                }
            }
        }
    }

    #[inline(never)]
    fn run_plainly(
        &self,
        inputs: [&[u8]; LANES],
        states: [u32; LANES],
        lanes: &mut [Lane; LANES],
    ) -> Stop {
        let steps = inputs.iter().fold(usize::MAX, |least, input| least.min(input.len()));
        let (this, mut now) = (*self, states);
        let inputs: [&[u8]; LANES] = each_lane!(lane => &inputs[lane][..steps]);
        for at in 0..steps {
            each_lane!(lane => {
                let mut next = this.next(now[lane], inputs[lane][at]);
                if next >= OPERATION {
                    next = self.operate(next, inputs[lane][at], &mut lanes[lane]);
                    if next == HALTED {
                        return Stop { read: core::array::from_fn(move |it| at + usize::from(it < lane)), states: each_lane!(it => now[it]), lane };
                    }
                }
                now[lane] = next;
            });
        }
        Stop { read: [steps; LANES], states: each_lane!(it => now[it]), lane: LANES }
    }

    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    #[target_feature(enable = "avx2,bmi1")]
    #[inline(never)]
    fn run_skipping(
        &self,
        inputs: [&[u8]; LANES],
        states: [u32; LANES],
        lanes: &mut [Lane; LANES],
    ) -> Stop {
        let (this, mut now, mut rest) = (*self, states, inputs);
        let lane = 'stop: loop {
            // Stage by stage across the lanes, so that few instructions wait for their operands.
            let blocks = each_lane!(lane => match rest[lane].first_chunk::<33>() {
                Some(bytes @ [block @ .., _]) => (bytes, block),
                None => break 'stop lane,
            });
            let runs =
                each_lane!(lane => skip::avx2_block(this.loop_set(now[lane]), blocks[lane].1));
            each_lane!(lane => {
                let (run, byte) = (runs[lane], blocks[lane].0[runs[lane]]);
                let mut next = this.next(now[lane], byte);
                if next >= OPERATION {
                    next = self.operate(next, byte, &mut lanes[lane]);
                    if next == HALTED {
                        rest[lane] = &rest[lane][run..];
                        break 'stop lane;
                    }
                }
                (now[lane], rest[lane]) = (next, &rest[lane][run + 1..]);
            });
        };
        Stop {
            read: each_lane!(lane => inputs[lane].len() - rest[lane].len()),
            states: each_lane!(lane => now[lane]),
            lane,
        }
    }

    #[cold]
    #[inline(never)]
    fn operate(&self, entry: u32, byte: u8, lane: &mut Lane) -> u32 {
        let mut draft = Draft::over(lane.depth);
        let Ok(state) = self.follow(entry, self.column(byte), &mut lane.stack, &mut draft) else {
            return HALTED;
        };
        lane.depth = draft.commit(&mut lane.stack);
        state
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
