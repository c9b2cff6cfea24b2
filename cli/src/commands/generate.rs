//! `kasami generate`.

use std::io::{self, Write};

use clap::Args;
use kasami_theory::{Sampling, Word};

use super::{counted, listed};
use crate::outcome::{Outcome, Verdict};
use crate::report;
use crate::source::Source;

/// Write words, one a line, that between them use every alternative
#[derive(Args)]
pub struct Generate {
    #[command(flatten)]
    source: Source,

    /// How many, all different [default: as many as it takes]
    #[arg(short = 'n', long, value_name = "N")]
    count: Option<usize>,

    /// The same seed gives the same words
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    /// Write rejected inputs instead, each one edit away from a word
    #[arg(long)]
    near_misses: bool,

    /// Write each as a JSON string, so that it may hold line breaks
    #[arg(long)]
    quoted: bool,
}

impl Generate {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let grammar = self.source.load()?.to_cfg()?;
        if grammar.is_empty() {
            report::note("the language has no word");
            return Ok(Verdict::No);
        }
        let mut is_quoted = self.quoted;
        let mut needs_breaks = false;
        if !self.quoted {
            let mut on_one_line = grammar.samples(Sampling::new(self.seed).on_one_line())?;
            is_quoted = on_one_line.next().transpose()?.is_none();
            needs_breaks = !is_quoted && !on_one_line.unused_rules().is_empty();
        }
        if is_quoted && !self.quoted {
            report::note("every word has a line break, so each is written as a JSON string");
        }
        let mut samples = grammar.samples(self.sampling(is_quoted))?;
        let mut written = 0;
        for word in samples.by_ref() {
            write(out, &word?, is_quoted)?;
            written += 1;
        }
        out.flush()?;
        let kind = if self.near_misses { "near miss was" } else { "word was" };
        if self.count.is_some_and(|count| written < count) || written == 0 && self.count.is_none() {
            report::note(&format!("after {}, no other {kind} found", counted(written, "line")));
        }
        let remedy = if needs_breaks {
            "it may need a line break, which `--quoted` allows"
        } else if self.count.is_some() {
            "without `--count` there are as many words as it takes"
        } else {
            "the lexer reads its text as other tokens"
        };
        if !self.near_misses && !samples.unused_rules().is_empty() {
            report::note(&format!(
                "no word uses some alternative of {}; {remedy}",
                listed(samples.unused_rules())
            ));
        }
        Ok(Verdict::Yes)
    }

    fn sampling(&self, is_quoted: bool) -> Sampling {
        let mut sampling = Sampling::new(self.seed);
        if let Some(count) = self.count {
            sampling = sampling.count(count);
        }
        if self.near_misses {
            sampling = sampling.near_misses();
        }
        if is_quoted { sampling } else { sampling.on_one_line() }
    }
}

/// In a JSON string, a byte of a word that is not UTF-8 becomes the character of its number.
fn write(out: &mut dyn Write, word: &Word, is_quoted: bool) -> io::Result<()> {
    let bytes = word.as_bytes();
    match str::from_utf8(bytes) {
        _ if !is_quoted => out.write_all(bytes)?,
        Ok(text) => serde_json::to_writer(&mut *out, text)?,
        Err(_) => serde_json::to_writer(
            &mut *out,
            &String::from_iter(bytes.iter().copied().map(char::from)),
        )?,
    }
    writeln!(out)
}
