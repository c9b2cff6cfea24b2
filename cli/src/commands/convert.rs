//! `kasami convert`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use kasami_compiler::steps::fence_for;
use kasami_theory::{Form, Steps};

use super::{extension, save};
use crate::outcome::{Outcome, Verdict};
use crate::source::Source;

/// Make a normal form, a machine or an expression, or change the notation
#[derive(Args)]
pub struct Convert {
    #[command(flatten)]
    source: Source,

    /// What to make; without this only the notation changes
    #[arg(long, value_name = "FORM")]
    to: Option<Target>,

    /// Where to write it. The extension picks the notation: .kasami, .txt (textbook), .abnf, .ebnf (W3C),
    /// .jff or .regex
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Show the work, on standard output
    #[arg(long, requires = "to")]
    steps: bool,

    /// How to write the steps [default: text]
    #[arg(short, long, requires = "steps")]
    format: Option<Format>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Target {
    /// Chomsky normal form
    Cnf,
    /// Greibach normal form
    Gnf,
    /// A grammar with no empty rule, unit rule or useless symbol
    Simplified,
    /// A pushdown automaton
    Pda,
    /// A grammar
    Cfg,
    /// A finite automaton
    Nfa,
    /// A deterministic one
    Dfa,
    /// The DFA with the fewest states
    Minimal,
    /// A regular expression
    Regex,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Markdown,
}

impl From<Target> for Form {
    fn from(target: Target) -> Form {
        match target {
            Target::Cnf => Form::Cnf,
            Target::Gnf => Form::Gnf,
            Target::Simplified => Form::Simplified,
            Target::Pda => Form::Pda,
            Target::Cfg => Form::Cfg,
            Target::Nfa => Form::Nfa,
            Target::Dfa => Form::Dfa,
            Target::Minimal => Form::MinimalDfa,
            Target::Regex => Form::Regex,
        }
    }
}

impl Convert {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let given = self.source.load()?;
        let (result, steps) = match self.to.map(Form::from) {
            Some(form) if self.steps => given.convert_with_steps(form)?,
            Some(form) => (given.convert(form)?, Steps::default()),
            None => (given, Steps::default()),
        };
        if let Some(path) = &self.output {
            save(path, &result.to_format(&extension(path)?)?)?;
        }
        if self.steps {
            show(&steps, &result.to_string(), self.format.unwrap_or(Format::Text), out)?;
        } else if self.output.is_none() {
            writeln!(out, "{result}")?;
        }
        Ok(Verdict::Yes)
    }
}

fn show(steps: &Steps, result: &str, format: Format, out: &mut dyn Write) -> io::Result<()> {
    let gap = if steps.is_empty() { "" } else { "\n" };
    match format {
        Format::Text => {
            writeln!(out, "{steps}{gap}Result")?;
            result.lines().try_for_each(|line| writeln!(out, "    {line}"))
        }
        Format::Markdown => {
            let fence = fence_for(result);
            writeln!(
                out,
                "{}{gap}### Result\n\n{fence}text\n{result}\n{fence}",
                steps.to_markdown()
            )
        }
    }
}
