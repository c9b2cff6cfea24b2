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

pub fn time(seconds: f64) -> String {
    match seconds {
        ..1e-3 => format!("{:.1} µs", seconds * 1e6),
        ..1.0 => format!("{:.2} ms", seconds * 1e3),
        _ => format!("{seconds:.2} s"),
    }
}

pub fn size(bytes: f64) -> String {
    if bytes < 1e6 { format!("{:.1} kB", bytes / 1e3) } else { format!("{:.1} MB", bytes / 1e6) }
}

#[derive(Default)]
pub struct Report {
    /// The label and ratio of each bar of the chart.
    pub charted: Vec<(String, f64)>,
}

impl Report {
    /// Prints two costs, and the peer's over ours, so that more is better.
    pub fn row(
        &mut self,
        work: &str,
        ours: f64,
        (peer, theirs): (&str, f64),
        unit: fn(f64) -> String,
        is_charted: bool,
    ) {
        println!("| {work} | {} | {peer} | {} | {:.2}× |", unit(ours), unit(theirs), theirs / ours);
        self.charted.extend(is_charted.then(|| (format!("{work}, against {peer}"), theirs / ours)));
    }

    /// The time and the heap of a run on a small input, beside those on a large one.
    pub fn growth(&mut self, work: &str, small: &str, large: &str, run: &dyn Fn(&str) -> bool) {
        let times = best_times(&mut [("small", &mut || run(small)), ("large", &mut || run(large))]);
        let peer = size(large.len() as f64);
        self.row(
            &format!("{work}, from {}", size(small.len() as f64)),
            times[0],
            (&peer, times[1]),
            time,
            false,
        );
        let [small, large] = [small, large].map(|text| peak_memory(|| run(text)).max(1.0));
        self.row("its heap", small, (&peer, large), size, false);
    }

    /// Times Kasami, which comes first, against each peer. The first peer goes into the chart.
    pub fn race(&mut self, work: &str, contenders: &mut [Contender<'_>]) {
        let times = best_times(contenders);
        (1..times.len())
            .for_each(|at| self.row(work, times[0], (contenders[at].0, times[at]), time, at == 1));
    }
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
