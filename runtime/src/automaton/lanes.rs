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

const LANES: usize = 5;
const SEGMENTS: usize = 12;
const LANE_STACK: usize = 64;
/// The bytes of a block. A shorter one does not pay for its guesses, and a longer one adapts late.
const BLOCK: core::ops::Range<usize> = 48 << 10..1 << 20;
/// The bytes at a block's start that show which states are likely, and how much can be skipped.
const SAMPLE: usize = 1536;
/// Lanes skip where the state changes at most once in this many bytes.
const BYTES_PER_CHANGE: usize = 3;

#[derive(Clone, Copy, Default)]
struct Segment {
    start: usize,
    start_state: u32,
    end: usize,
    /// It may be an operation on the last byte, which the lane's own stack did not allow.
    end_entry: u32,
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
    entries: [u32; LANES],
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
        let Some(changes) = self.sample(sample, reader, &mut seen)? else { return Ok(false) };
        let width = block.len() / LANES;
        let mut lanes: [Lane; LANES] = core::array::from_fn(|index| Lane {
            at: index * width,
            end: (index + 1) * width,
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
            changes * BYTES_PER_CHANGE <= SAMPLE && skip::has_avx2(),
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
                    (at, reader.depth) = (segment.end, reader.depth + pushed.len());
                    let column = self.column(block[at.saturating_sub(1)]);
                    reader.state =
                        self.step(segment.end_entry, column, reader.arena, &mut reader.depth)?;
                }
            }
        }
        Ok(reader.state != DEAD && self.read(&block[at..], false, reader)? == block.len() - at)
    }

    /// Starts a new segment a little further on, or ends the lane.
    fn restart(&self, lane: &mut Lane, block: &[u8], seen: &Candidates) {
        let has_room = lane.count < SEGMENTS && lane.depth == 0;
        let halt = (lane.count > 0 && has_room).then(|| (lane.entry(), block[lane.at - 1]));
        match has_room.then(|| self.guess(&block[lane.at..lane.end], seen, halt)).flatten() {
            Some((read, state)) => {
                lane.at += read;
                lane.begin(state);
            }
            None => lane.at = lane.end,
        }
    }

    /// Moves the lanes while enough of them run. One that has ended idles in the dead state.
    fn run_lanes(&self, lanes: &mut [Lane; LANES], block: &[u8], seen: &Candidates, skips: bool) {
        let reach = if skips { 34 } else { 1 };
        let mut front = Front { places: [0; LANES], entries: [DEAD; LANES] };
        let mut running = [false; LANES];
        loop {
            // The lanes can make this many rounds without a look at their ends.
            let mut room = usize::MAX;
            for (index, lane) in lanes.iter_mut().enumerate() {
                if running[index] {
                    lane.reach(front.places[index], front.entries[index]);
                }
                running[index] = lane.end - lane.at >= reach;
                (front.places[index], front.entries[index]) =
                    if running[index] { (lane.at, lane.entry()) } else { (0, DEAD) };
                room = if running[index] { room.min(lane.end - lane.at) } else { room };
            }
            if running.iter().filter(|&&it| it).count() <= LANES / 3 {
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
    #[inline(never)]
    fn run_plainly(
        &self,
        block: &[u8],
        front: &mut Front,
        lanes: &mut [Lane; LANES],
        rounds: usize,
    ) -> Option<usize> {
        let inputs = each_lane!(lane => &block[front.places[lane]..][..rounds]);
        let (this, mut now, mut at) = (*self, front.entries.map(|it| it as usize), 0);
        while at < rounds {
            let first_waiting = 'round: {
                while at < rounds {
                    each_lane!(lane => match this.cells.get(now[lane] + this.column(inputs[lane][at]) as usize) {
                        Some(entry) => now[lane] = entry as usize,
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
                if now[lane] >= OPERATION as usize {
                    let Some(state) = self.operate(now[lane] as u32, block[front.places[lane] + at - 1], &mut lanes[lane]) else {
                        front.places = each_lane!(it => front.places[it] + at + usize::from(it < lane));
                        front.entries = each_lane!(it => now[it] as u32);
                        return Some(lane);
                    };
                    now[lane] = state as usize;
                }
                now[lane] = this.next(now[lane] as u32, inputs[lane][at]) as usize;
            });
            at += 1;
        }
        front.places = each_lane!(lane => front.places[lane] + rounds);
        front.entries = each_lane!(lane => now[lane] as u32);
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
        let (this, sets) = (*self, self.loop_sets());
        let (mut places, mut now) = (front.places.map(|it| it as u32), front.entries);
        let halted = 'rounds: loop {
            while each_lane!(lane => now[lane]).iter().fold(0, |any, it| any | it) < OPERATION {
                if rounds == 0 {
                    break 'rounds None;
                }
                rounds -= 1;
                // Stage by stage across the lanes, so that few instructions wait for their operands.
                let windows =
                    each_lane!(lane => &block[places[lane] as usize..places[lane] as usize + 34]);
                let runs = each_lane!(lane => skip::avx2_block(skip::set(sets, now[lane]), &windows[lane].as_chunks().0[0]));
                now = each_lane!(lane => this.next(now[lane], windows[lane][runs[lane]]));
                // A skip costs as much as two steps, and a short run mostly follows a long one.
                each_lane!(lane => {
                    places[lane] += runs[lane] as u32 + 2;
                    match this.cells.get(now[lane] as usize + this.column(windows[lane][runs[lane] + 1]) as usize) {
                        Some(entry) => now[lane] = entry,
                        None => places[lane] -= 1,
                    }
                });
            }
            // Picking the lanes by bits spares the branches that a test of each would mispredict.
            let (mut entries, at) =
                (each_lane!(lane => now[lane]), each_lane!(lane => places[lane] as usize));
            let mut waiting: u32 = each_lane!(lane => (now[lane] / OPERATION) << lane).iter().sum();
            while waiting != 0 {
                let lane = waiting.trailing_zeros() as usize;
                let Some(state) =
                    self.operate(entries[lane], block[at[lane] - 1], &mut lanes[lane])
                else {
                    now = entries;
                    break 'rounds Some(lane);
                };
                (entries[lane], waiting) = (state, waiting & (waiting - 1));
            }
            now = entries;
        };
        (front.places, front.entries) = (places.map(|it| it as usize), now);
        halted
    }

    /// The state after an operation, if the lane's stack allows it.
    #[inline(always)]
    fn operate(&self, entry: u32, byte: u8, lane: &mut Lane) -> Option<u32> {
        let mut draft = Draft::over(lane.depth);
        let state = self.follow(entry, self.column(byte), &mut lane.stack, &mut draft).ok()?;
        lane.depth = draft.commit(&mut lane.stack);
        Some(state)
    }
}

impl Lane {
    fn begin(&mut self, state: u32) {
        self.segments[self.count] =
            Segment { start: self.at, start_state: state, end: self.at, end_entry: state };
        self.count += 1;
    }

    fn entry(&self) -> u32 {
        self.segments[self.count - 1].end_entry
    }

    fn reach(&mut self, at: usize, entry: u32) {
        let segment = &mut self.segments[self.count - 1];
        (self.at, segment.end, segment.end_entry) = (at, at, entry);
    }
}
