//! Timing, memory counting and the rows of the report.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

/// A name, and a run that must accept.
pub type Contender<'a> = (&'a str, &'a mut dyn FnMut() -> bool);

/// The best time of each contender, in seconds. They take turns, so noise falls on all alike.
pub fn best_times(contenders: &mut [Contender<'_>]) -> Vec<f64> {
    let mut best = vec![f64::MAX; contenders.len()];
    let start = Instant::now();
    let mut rounds = 0;
    while rounds < 3 || start.elapsed().as_secs_f64() < 1.0 {
        for ((name, run), best) in contenders.iter_mut().zip(&mut best) {
            // A run that takes seconds gains nothing from a second try.
            if rounds == 0 || *best < 1.0 {
                let start = Instant::now();
                assert!(black_box(run()), "{name} rejected its input");
                *best = best.min(start.elapsed().as_secs_f64());
            }
        }
        rounds += 1;
    }
    best
}

/// A figure with two significant digits, which is all that the noise leaves.
pub fn rounded(figure: f64) -> String {
    let figure: f64 = format!("{figure:.1e}").parse().expect("it is a number");
    let decimals = if figure > 0.0 { (1.0 - figure.log10().floor()).max(0.0) } else { 0.0 };
    format!("{figure:.*}", decimals as usize)
}

pub fn time(seconds: f64) -> String {
    match seconds {
        ..0.995e-3 => format!("{} µs", rounded(seconds * 1e6)),
        ..0.995 => format!("{} ms", rounded(seconds * 1e3)),
        _ => format!("{} s", rounded(seconds)),
    }
}

pub fn size(bytes: f64) -> String {
    match bytes {
        ..0.995e6 => format!("{} kB", rounded(bytes / 1e3)),
        _ => format!("{} MB", rounded(bytes / 1e6)),
    }
}

/// Prints a row of a section's table.
pub fn line(work: &str, ours: &str, others: &str) {
    println!("| {work} | {ours} | {others} |");
}

/// A peer's name and its cost.
pub type Peer<'a> = (&'a str, f64);

/// One bar of the chart.
pub struct Bar {
    pub work: String,
    pub peer: String,
    pub ratio: f64,
}

#[derive(Default)]
pub struct Report {
    /// For each row that has peers, the best of them.
    pub bars: Vec<Bar>,
}

impl Report {
    /// Prints our cost, and each peer's over ours, so that more is better.
    pub fn row(&mut self, work: &str, ours: f64, peers: &[Peer<'_>], unit: fn(f64) -> String) {
        let ratios =
            peers.iter().map(|(peer, theirs)| format!("{}× {peer}", rounded(theirs / ours)));
        line(work, &unit(ours), &Vec::from_iter(ratios).join(", "));
        let best = peers.iter().min_by(|one, other| one.1.total_cmp(&other.1));
        self.bars.extend(best.map(|&(peer, theirs)| Bar {
            work: work.to_owned(),
            peer: peer.to_owned(),
            ratio: theirs / ours,
        }));
    }

    /// Times Kasami, which comes first, against each peer.
    pub fn race(&mut self, work: &str, contenders: &mut [Contender<'_>]) {
        let times = best_times(contenders);
        let peers = Vec::from_iter(contenders.iter().map(|(name, _)| *name).zip(times));
        self.row(work, peers[0].1, &peers[1..], time);
    }
}

/// Prints how the time and the heap of a run grow from a small input to a large one.
pub fn growth(work: &str, small: &str, large: &str, run: &dyn Fn(&str) -> bool) {
    let times = best_times(&mut [("small", &mut || run(small)), ("large", &mut || run(large))]);
    let [small_heap, large_heap] = [small, large].map(|text| peak_memory(|| run(text)));
    line(
        &format!("{work}, from {} to {}", size(small.len() as f64), size(large.len() as f64)),
        &format!("{}, {}", time(times[0]), size(small_heap)),
        &format!(
            "{}× the time, {}× the heap",
            rounded(times[1] / times[0]),
            rounded(large_heap.max(1.0) / small_heap.max(1.0))
        ),
    );
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;
static LIVE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

/// The benchmark has one thread, so plain loads and stores do, and cost the peers next to nothing.
fn count(freed: usize, taken: usize) {
    let live = LIVE.load(Relaxed).wrapping_sub(freed).wrapping_add(taken);
    LIVE.store(live, Relaxed);
    PEAK.store(PEAK.load(Relaxed).max(live), Relaxed);
}

// SAFETY: every call goes to the system allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(layout.size(), 0);
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(layout.size(), size);
        unsafe { System.realloc(pointer, layout, size) }
    }
}

/// The most heap that a run holds at once, in bytes.
pub fn peak_memory(run: impl FnOnce() -> bool) -> f64 {
    let before = LIVE.load(Relaxed);
    PEAK.store(before, Relaxed);
    assert!(run());
    (PEAK.load(Relaxed) - before) as f64
}
