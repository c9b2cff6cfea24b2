//! `kasami grade`.

mod answers;
mod mark;
mod sheet;

use std::io::Write;
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use clap::{Args, ValueEnum};
use indicatif::{ProgressBar, ProgressStyle};

use self::mark::{Mark, Marker, Requirement};
use crate::outcome::{Failure, Outcome, Verdict, despite_closed_pipe};
use crate::source::Source;

/// As much as the main thread has.
const STACK: usize = 8 << 20;

/// Compare answers with a reference, and give a word for each fault
#[derive(Args)]
#[command(mut_arg("file", |file| file.value_name("REFERENCE")))]
pub struct Grade {
    #[command(flatten)]
    source: Source,

    /// Files, or folders of files
    #[arg(index = 2, value_name = "ANSWER")]
    answers: Vec<PathBuf>,

    /// A form that each answer must have
    #[arg(long, value_name = "FORM")]
    require: Option<Requirement>,

    /// Where there is no proof, compare all words up to this length [default: 12 to 24 past the shortest]
    #[arg(long, value_name = "N")]
    max_len: Option<usize>,

    /// How to write the verdicts
    #[arg(short, long, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Csv,
    Json,
}

impl Grade {
    pub fn run(mut self, out: &mut dyn Write) -> Outcome {
        let paths = self.source.other_paths(self.answers);
        let reference = self.source.load()?;
        let answers = answers::find(&paths);
        if answers.is_empty() {
            return Err(Failure::new(
                "there is no answer to grade; name files, or folders that hold some",
            ));
        }
        let marker = Marker {
            source: &self.source,
            reference,
            require: self.require,
            max_len: self.max_len,
        };
        let marks = on_all_cores(&answers, |answer| marker.mark(answer));
        let written = match self.format {
            Format::Text => sheet::text(&marks, out),
            Format::Csv => sheet::csv(&marks, out),
            Format::Json => sheet::json(&marks, out),
        };
        despite_closed_pipe(written, marks.iter().map(Mark::verdict).max().unwrap_or(Verdict::Yes))
    }
}

/// The results in the order of the tasks. Progress shows only on a terminal.
fn on_all_cores<T: Sync, R: Send>(tasks: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} answers")
        .expect("the template is sound");
    let progress = ProgressBar::new(tasks.len() as u64).with_style(style);
    let next = AtomicUsize::new(0);
    let worker = || {
        let taken = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let done = taken.map_while(|index| Some((index, work(tasks.get(index)?))));
        Vec::from_iter(done.inspect(|_| progress.inc(1)))
    };
    let cores = thread::available_parallelism().map_or(1, NonZero::get).min(tasks.len());
    let mut results = thread::scope(|scope| {
        let spawn = |_| thread::Builder::new().stack_size(STACK).spawn_scoped(scope, worker).ok();
        let helpers = Vec::from_iter((1..cores).filter_map(spawn));
        let mut results = worker();
        for helper in helpers {
            results.extend(helper.join().expect("a task catches its own panic"));
        }
        results
    });
    progress.finish_and_clear();
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
