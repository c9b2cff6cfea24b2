//! `kasami check`.

use std::io::{BufRead, Write};
use std::path::PathBuf;

use clap::Args;
use kasami_compiler::steps::one_line;
use kasami_runtime::Error as InputError;

use super::input::{Input, Origin};
use crate::compiled::Compiled;
use crate::outcome::{Failure, Outcome, Verdict};
use crate::report::{self, Seen, UTF8_MARK};
use crate::source::Source;

/// An input of at most this size is held whole, since an error can then name its cause.
const SMALL: usize = 1 << 20;

const ADVICE: &str = "`--lines` leaves that out";

/// Validate files or standard input, as streams
#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    source: Source,

    /// The files to check; `-`, or none at all, is standard input
    #[arg(index = 2, value_name = "INPUT")]
    inputs: Vec<PathBuf>,

    /// An input given as text
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true)]
    word: Vec<String>,

    /// Take each line as an input, without its line break
    #[arg(short, long)]
    lines: bool,
}

struct Checker<'a> {
    compiled: Compiled,
    out: &'a mut dyn Write,
    verdict: Verdict,
}

impl Check {
    pub fn run(mut self, out: &mut dyn Write) -> Outcome {
        let origins = Origin::all(self.source.other_paths(self.inputs), self.word);
        let compiled = Compiled::new(&self.source.load()?)?;
        let mut checker = Checker { compiled, out, verdict: Verdict::Yes };
        for origin in origins {
            let check = if self.lines { Checker::lines } else { Checker::whole };
            match origin.open().and_then(|mut input| check(&mut checker, &mut input)) {
                Ok(()) => {}
                Err(failure) if failure.is_closed_pipe() => return Ok(checker.cut_short()),
                Err(failure @ Failure::Output(_)) => return Err(failure),
                Err(failure) => {
                    let _ = checker.out.flush();
                    report::failure(&failure);
                    checker.verdict = Verdict::Unknown;
                }
            }
        }
        Ok(checker.verdict)
    }
}

impl Checker<'_> {
    /// What is not checked yet could only make a yes a no.
    fn cut_short(&self) -> Verdict {
        if self.verdict == Verdict::Yes { Verdict::Unknown } else { self.verdict }
    }

    fn tell(
        &mut self,
        label: &str,
        result: Result<(), InputError>,
        seen: &Seen<'_>,
    ) -> Result<(), Failure> {
        let Err(error) = result else {
            return Ok(writeln!(self.out, "{}: accepted", one_line(label))?);
        };
        self.verdict = self.verdict.max(Verdict::of_error(&error));
        writeln!(
            self.out,
            "{}: {}",
            one_line(label),
            if error.is_limit() { "undecided" } else { "rejected" }
        )?;
        self.out.flush()?;
        report::rejection(&error, seen, ADVICE);
        Ok(())
    }

    fn lines(&mut self, input: &mut Input) -> Result<(), Failure> {
        let mut buffer = Vec::new();
        for lines_before in 0.. {
            // Whoever types the lines waits for each verdict.
            if input.reader.buffer().is_empty() {
                self.out.flush()?;
            }
            let Some(mut line) = input.read_line(&mut buffer)? else { break };
            // A byte-order mark belongs to the file, unless the grammar wants it.
            if lines_before == 0 && report::is_marked(line) && self.compiled.check(line).is_err() {
                line = line
                    .strip_prefix(UTF8_MARK)
                    .ok_or_else(|| input.failure("it is UTF-16; save it as UTF-8"))?;
            }
            let seen = Seen { lines_before, ..Seen::whole(&input.name, line) };
            self.tell(
                &format!("{}:{}", input.name, lines_before + 1),
                self.compiled.check(line),
                &seen,
            )?;
        }
        Ok(())
    }

    fn whole(&mut self, input: &mut Input) -> Result<(), Failure> {
        let mut window = Window::default();
        let result = if input.len.is_some_and(|len| len <= SMALL as u64) {
            window = Window { bytes: input.read_all()?, offset: 0, is_last: true };
            self.compiled.check(&window.bytes)
        } else {
            match self.streamed(input, &mut window)? {
                Err(_) if window.offset == 0 && window.is_last => {
                    self.compiled.check(&window.bytes)
                }
                result => result,
            }
        };
        let Window { bytes, offset, is_last } = &window;
        let seen = Seen { offset: *offset, is_last: *is_last, ..Seen::whole(&input.name, bytes) };
        self.tell(&input.name, result, &seen)
    }

    fn streamed(
        &self,
        input: &mut Input,
        window: &mut Window,
    ) -> Result<Result<(), InputError>, Failure> {
        let mut stream = self.compiled.stream();
        loop {
            let chunk = match input.reader.fill_buf() {
                Ok([]) => break,
                Ok(chunk) => chunk,
                Err(cause) => return Err(input.failure(cause)),
            };
            window.push(chunk);
            let fed = stream.feed(chunk);
            let len = chunk.len();
            input.reader.consume(len);
            if let Err(error) = fed {
                if let Some(rest) = input.short_rest(SMALL) {
                    window.bytes.extend(rest);
                    window.is_last = true;
                }
                return Ok(Err(error));
            }
        }
        window.is_last = true;
        Ok(stream.finish())
    }
}

/// The latest bytes of a stream, to show a fault in.
#[derive(Default)]
struct Window {
    bytes: Vec<u8>,
    offset: usize,
    is_last: bool,
}

impl Window {
    const KEPT: usize = 4096;

    fn push(&mut self, chunk: &[u8]) {
        if self.bytes.len() > SMALL {
            self.offset += self.bytes.drain(..self.bytes.len() - Self::KEPT).len();
        }
        self.bytes.extend_from_slice(chunk);
    }
}
