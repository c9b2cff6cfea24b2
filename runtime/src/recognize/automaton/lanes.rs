//! Reads several stretches of a long input at once, to hide the latency of the table look-ups.
//!
//! One look-up has to wait for the last, about six cycles a byte, while the processor could do
//! several together. So a block is cut into lanes. Each lane guesses the state at its start, runs on
//! a stack of its own, and writes down segments: "from this state here, to that state there, leaving
//! these symbols". A lane that pops more than it pushed ends its segment and guesses again.
//!
//! ```text
//! block     [[1,2],[3,4 | ,5],[6,7],[8 | ,9]]
//! lane 0    ===========                         leaves two symbols
//! lane 1                  === ========          halts at the `]`, then leaves one
//! lane 2                                 ===    halts at the `]`
//! ```
//!
//! Then the real run goes through the block. Where it meets the start of a segment in the guessed
//! state it jumps to the end; everything else it reads itself. A bad guess costs time, never truth.
//!
//! Where states loop for long, each step of a lane also skips up to 32 bytes, without a branch.

use super::guess::{Candidates, Halted};
use super::read::{Boundary, Walk};
use super::skip;
use crate::layout::automaton::{Automaton, Entry};
use crate::layout::moves::Tentative;
use crate::limits::Limit;

const LANES: usize = 5;
const SEGMENTS: usize = 12;
const LANE_STACK: usize = 64;
/// The bytes of a block. A shorter one does not pay for its guesses, and a longer one adapts late.
pub(super) const BLOCK: core::ops::Range<usize> = 48 << 10..1 << 20;
/// The bytes at a block's start that show which states are likely, and how much can be skipped.
const SAMPLE: usize = 1536;
/// Lanes skip where the state changes at most once in this many bytes.
const BYTES_PER_CHANGE: usize = 3;
/// The bytes that a lane may read in one round of skipping: a vector, and two single steps.
const WINDOW: usize = skip::BLOCK + 2;

#[derive(Clone, Copy, Default)]
struct Segment {
    start: usize,
    start_state: Entry,
    end: usize,
    /// It may be an operation on the last byte, which the lane's own stack did not allow.
    end_entry: Entry,
}

struct Lane {
    at: usize,
    end: usize,
    /// Only the last segment can leave symbols: a lane that halts with any gives up.
    stack: [u32; LANE_STACK],
    depth: usize,
    segments: [Segment; SEGMENTS],
    count: usize,
}

/// Where the lanes stand in a block, and the entry that each has looked up last.
///
/// An operation lies past the end of the table, so the bounds check of the next look-up is also the
/// test for one. It ends the inner loops, which therefore have no call and keep their registers.
struct Front {
    places: [usize; LANES],
    entries: [Entry; LANES],
}

/// An array of one value for each lane. Unrolled by hand, the lanes' states stay in registers.
macro_rules! each_lane {
    ($lane:ident => $body:expr) => {
        each_lane!($lane => $body; 0 1 2 3 4)
    };
    ($lane:ident => $body:expr; $($index:literal)*) => {
        [$({ let $lane = $index; $body }),*]
    };
}

/// Reads all of some bytes in a single run, or returns `false`.
pub(super) type ReadAll<'a> = dyn Fn(&[u8], &mut Walk<'_, '_>) -> Result<bool, Limit> + 'a;

/// Blocks are of one length.
#[inline]
pub(super) fn first_block(bytes: &[u8]) -> (&[u8], &[u8]) {
    bytes.split_at(bytes.len() / bytes.len().div_ceil(BLOCK.end))
}

impl Automaton<'_> {
    /// Reads all the bytes, or returns `false` and leaves the state undefined.
    #[inline]
    pub(super) fn read_in_lanes(
        &self,
        mut bytes: &[u8],
        walk: &mut Walk<'_, '_>,
    ) -> Result<bool, Limit> {
        while bytes.len() >= BLOCK.start {
            let (block, rest) = first_block(bytes);
            if !self.read_block::<true>(block, walk, &|bytes, walk| self.read_all(bytes, walk))? {
                return Ok(false);
            }
            bytes = rest;
        }
        self.read_all(bytes, walk)
    }

    #[inline]
    fn read_all(&self, bytes: &[u8], walk: &mut Walk<'_, '_>) -> Result<bool, Limit> {
        Ok(self.read(bytes, Boundary::Byte, walk)? == bytes.len())
    }

    /// Reads a block, with `read_all` for what lies between the segments.
    #[inline]
    pub(super) fn read_block<const MAY_SKIP: bool>(
        &self,
        block: &[u8],
        walk: &mut Walk<'_, '_>,
        read_all: &ReadAll<'_>,
    ) -> Result<bool, Limit> {
        let (sample, block) = block.split_at(SAMPLE);
        let mut seen = Candidates::NONE;
        let Some(changes) = self.sample(sample, walk, |state| seen.see(state))? else {
            return Ok(false);
        };
        let width = block.len() / LANES;
        let mut lanes: [Lane; LANES] = core::array::from_fn(|index| Lane {
            at: index * width,
            end: (index + 1) * width,
            stack: [0; LANE_STACK],
            depth: 0,
            segments: [Segment::default(); SEGMENTS],
            count: 0,
        });
        lanes[0].begin(walk.state);
        lanes[1..].iter_mut().for_each(|lane| self.restart(lane, block, &seen));
        let skips = MAY_SKIP && changes * BYTES_PER_CHANGE <= SAMPLE && skip::has_avx2();
        self.run_lanes(&mut lanes, block, &seen, skips);
        self.join_segments(&lanes, block, walk, read_all)
    }

    /// The real run, which takes over each segment that it meets in the right state.
    #[inline]
    fn join_segments(
        &self,
        lanes: &[Lane; LANES],
        block: &[u8],
        walk: &mut Walk<'_, '_>,
        read_all: &ReadAll<'_>,
    ) -> Result<bool, Limit> {
        let mut at = 0;
        for lane in lanes {
            for (index, segment) in lane.segments[..lane.count].iter().enumerate() {
                if !read_all(&block[at..segment.start], walk)? {
                    return Ok(false);
                }
                at = segment.start;
                if walk.state != segment.start_state {
                    continue;
                }
                let pushed = &lane.stack[..if index + 1 == lane.count { lane.depth } else { 0 }];
                walk.arena.reserve(walk.depth + pushed.len())?;
                walk.arena.words()[walk.depth..][..pushed.len()].copy_from_slice(pushed);
                walk.depth += pushed.len();
                at = segment.end;
                let column = self.column(block[at.saturating_sub(1)]);
                walk.state = self.rare_step(segment.end_entry, column, walk)?;
            }
        }
        Ok(!walk.state.is_dead() && read_all(&block[at..], walk)?)
    }

    /// Starts a new segment a little further on, or ends the lane.
    #[inline]
    fn restart(&self, lane: &mut Lane, block: &[u8], seen: &Candidates) {
        let halted = |lane: &Lane| {
            let column = || self.column(block[lane.at - 1]);
            (lane.count > 0).then(|| Halted { entry: lane.entry(), column: column() })
        };
        if lane.count < SEGMENTS
            && lane.depth == 0
            && let Some(guess) = self.guess(&block[lane.at..lane.end], seen, halted(lane))
        {
            lane.at += usize::from(guess.read);
            lane.begin(guess.state);
        } else {
            lane.at = lane.end;
        }
    }

    /// Moves the lanes while enough of them run. One that has ended idles in the dead state.
    #[inline(always)]
    fn run_lanes(&self, lanes: &mut [Lane; LANES], block: &[u8], seen: &Candidates, skips: bool) {
        let reach = if skips { WINDOW } else { 1 };
        let mut front = Front { places: [0; LANES], entries: [Entry::DEAD; LANES] };
        let mut running = [false; LANES];
        loop {
            // The lanes can read this many bytes without a look at their ends.
            let mut room = usize::MAX;
            for (index, lane) in lanes.iter_mut().enumerate() {
                if running[index] {
                    lane.reach(front.places[index], front.entries[index]);
                }
                running[index] = lane.end - lane.at >= reach;
                if running[index] {
                    front.places[index] = lane.at;
                    front.entries[index] = lane.entry();
                    room = room.min(lane.end - lane.at);
                } else {
                    front.places[index] = 0;
                    front.entries[index] = Entry::DEAD;
                }
            }
            if running.iter().filter(|&&is_running| is_running).count() <= LANES / 3 {
                return;
            }
            let halted = match skips {
                // SAFETY: the function needs only the features that `skips` was set for.
                #[cfg(all(target_arch = "x86_64", feature = "std"))]
                #[allow(unsafe_code)]
                true => unsafe { self.run_skipping(block, &mut front, lanes, room / reach) },
                _ => self.run_plainly(block, &mut front, lanes, room),
            };
            if let Some(index) = halted {
                lanes[index].reach(front.places[index], front.entries[index]);
                running[index] = false;
                self.restart(&mut lanes[index], block, seen);
            }
        }
    }

    /// Makes some rounds of one step in each lane, or gives the lane that halted.
    #[inline]
    fn run_plainly(
        &self,
        block: &[u8],
        front: &mut Front,
        lanes: &mut [Lane; LANES],
        rounds: usize,
    ) -> Option<usize> {
        let inputs = each_lane!(lane => &block[front.places[lane]..][..rounds]);
        let table = *self;
        let mut now = front.entries;
        let mut at = 0;
        while at < rounds {
            let first_waiting = 'round: {
                while at < rounds {
                    each_lane!(lane => match table.next_if_state(now[lane], inputs[lane][at]) {
                        Some(entry) => now[lane] = entry,
                        None => break 'round lane,
                    });
                    at += 1;
                }
                LANES
            };
            if first_waiting == LANES {
                break;
            }
            each_lane!(lane => if lane >= first_waiting {
                if now[lane].is_operation() {
                    let byte = block[front.places[lane] + at - 1];
                    let Some(state) = self.operate(now[lane], byte, &mut lanes[lane]) else {
                        let read = |other| at + usize::from(other < lane);
                        front.places = each_lane!(other => front.places[other] + read(other));
                        front.entries = each_lane!(other => now[other]);
                        return Some(lane);
                    };
                    now[lane] = state;
                }
                now[lane] = table.dense_entry(now[lane], table.column(inputs[lane][at]));
            });
            at += 1;
        }
        front.places = each_lane!(lane => front.places[lane] + rounds);
        front.entries = each_lane!(lane => now[lane]);
        None
    }

    /// Makes some rounds of a skip and its steps in each lane, or gives the lane that halted.
    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    #[target_feature(enable = "avx2,bmi1")]
    #[inline(never)]
    fn run_skipping(
        &self,
        block: &[u8],
        front: &mut Front,
        lanes: &mut [Lane; LANES],
        mut rounds: usize,
    ) -> Option<usize> {
        let table = *self;
        let loop_sets = self.loop_sets();
        let mut places = front.places.map(|place| place as u32);
        let mut now = front.entries;
        let halted = 'rounds: loop {
            while !Entry::any_operation(each_lane!(lane => now[lane])) {
                if rounds == 0 {
                    break 'rounds None;
                }
                rounds -= 1;
                // Stage by stage across the lanes, so that few instructions wait for their operands.
                let windows = each_lane!(lane => {
                    let start = places[lane] as usize;
                    &block[start..start + WINDOW]
                });
                let runs = each_lane!(lane => {
                    let (vectors, _) = windows[lane].as_chunks();
                    skip::avx2_block(loop_sets.of(now[lane]), &vectors[0])
                });
                now = each_lane!(lane => table.next(now[lane], windows[lane][runs[lane]]));
                // A skip costs as much as two steps, and a short run mostly follows a long one.
                each_lane!(lane => {
                    places[lane] += runs[lane] as u32 + 2;
                    match table.next_if_state(now[lane], windows[lane][runs[lane] + 1]) {
                        Some(entry) => now[lane] = entry,
                        None => places[lane] -= 1,
                    }
                });
            }
            // Picking the lanes by bits spares the branches that a test of each would mispredict.
            let mut entries = each_lane!(lane => now[lane]);
            let at = each_lane!(lane => places[lane] as usize);
            let bits = each_lane!(lane => u32::from(now[lane].is_operation()) << lane);
            let mut waiting: u32 = bits.iter().sum();
            while waiting != 0 {
                let lane = waiting.trailing_zeros() as usize;
                let Some(state) =
                    self.operate(entries[lane], block[at[lane] - 1], &mut lanes[lane])
                else {
                    now = entries;
                    break 'rounds Some(lane);
                };
                entries[lane] = state;
                waiting &= waiting - 1;
            }
            now = entries;
        };
        front.places = places.map(|place| place as usize);
        front.entries = now;
        halted
    }

    /// The state after an operation, if the lane's stack allows it.
    #[inline]
    fn operate(&self, entry: Entry, byte: u8, lane: &mut Lane) -> Option<Entry> {
        let mut moved = Tentative::over(lane.depth);
        let state = self.follow(entry, self.column(byte), &mut lane.stack, &mut moved).ok()?;
        lane.depth = moved.commit(&mut lane.stack);
        Some(state)
    }
}

impl Lane {
    #[inline]
    fn begin(&mut self, state: Entry) {
        self.segments[self.count] =
            Segment { start: self.at, start_state: state, end: self.at, end_entry: state };
        self.count += 1;
    }

    #[inline]
    fn entry(&self) -> Entry {
        self.segments[self.count - 1].end_entry
    }

    #[inline]
    fn reach(&mut self, at: usize, entry: Entry) {
        let segment = &mut self.segments[self.count - 1];
        segment.end = at;
        segment.end_entry = entry;
        self.at = at;
    }
}
