//! `kasami parse`.

use std::io::Write;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use kasami_compiler::steps::one_line;
use kasami_runtime::Error as InputError;
use kasami_theory::{Cfg, Form, Formalism, MachineRecognizer, Recognizer};

use super::input::Origin;
use super::{counted, json_tree};
use crate::compiled::Compiled;
use crate::outcome::{Failure, Outcome, Verdict, despite_closed_pipe};
use crate::pictures;
use crate::report::{self, Seen};
use crate::source::Source;

/// The bytes of an input whose CYK table is printed, which has a cell for each two of them.
const MAX_CHARTED: usize = 2000;

/// The configurations that are listed, of those where a rejected input's runs end.
const MOST_DEAD_ENDS: usize = 20;

const ADVICE: &str = "give it with `--word`, or by `printf`";

/// Show an input's tree, its derivation, its CYK table, or a machine's run on it
#[derive(Args)]
pub struct Parse {
    #[command(flatten)]
    source: Source,

    /// The file to parse; `-`, or none, is standard input
    #[arg(index = 2)]
    input: Option<PathBuf>,

    /// The input as text
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true)]
    word: Option<String>,

    /// How to write the tree [default: text]
    #[arg(short, long, group = "view")]
    format: Option<Format>,

    /// Keep only these rules in the tree, with commas between
    #[arg(short, long, value_name = "RULES", value_delimiter = ',', conflicts_with_all = ["derivation", "cyk", "run"])]
    keep: Vec<String>,

    /// Show a derivation, in place of the tree
    #[arg(long, value_name = "ORDER", group = "view", num_args = 0..=1, default_missing_value = "leftmost")]
    derivation: Option<Order>,

    /// Show the CYK table, after the Chomsky normal form if the grammar is not in it
    #[arg(long, group = "view")]
    cyk: bool,

    /// Show a run, as is usual for a machine; a grammar becomes a pushdown automaton
    #[arg(long, group = "view")]
    run: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    Dot,
    Svg,
}

#[derive(Clone, Copy, ValueEnum)]
enum Order {
    Leftmost,
    Rightmost,
}

impl Parse {
    pub fn run(mut self, out: &mut dyn Write) -> Outcome {
        let paths = self.source.other_paths(self.input.take());
        let [origin] = &Origin::all(paths, self.word.take())[..] else {
            return Err(Failure::new("`parse` takes one input; `check` takes several"));
        };
        let mut formalism = self.source.load()?;
        let mut input = origin.open()?;
        let bytes = input.read_all()?;
        let seen = Seen::whole(&input.name, &bytes);
        if self.run && matches!(formalism, Formalism::Cfg(_)) {
            formalism = formalism.convert(Form::Pda)?;
        }
        let wants_rules =
            self.format.is_some() || self.derivation.is_some() || self.cyk || !self.keep.is_empty();
        if !(wants_rules || matches!(formalism, Formalism::Cfg(_)))
            && let Compiled::Machine(machine) = Compiled::new(&formalism)?
        {
            return run(&machine, &seen, out);
        }
        let mut grammar = formalism.to_cfg()?;
        if self.derivation.is_some() || !self.keep.is_empty() {
            grammar = grammar.keeping(&self.keep)?;
        }
        if self.cyk { chart(&grammar, &seen, out) } else { self.tree(&grammar, &seen, out) }
    }

    fn tree(&self, grammar: &Cfg, seen: &Seen<'_>, out: &mut dyn Write) -> Outcome {
        let parser = grammar.compile()?;
        let tree = match parser.parse_bytes(seen.bytes) {
            Ok(tree) => tree,
            Err(first) if grammar.definition().recovers && !first.is_limit() => {
                return Ok(all_errors(&parser, first, seen));
            }
            Err(error) => return Ok(rejected(&error, seen)),
        };
        let line = |(step, form)| writeln!(out, "{} {form}", if step == 0 { " " } else { "⇒" });
        match (self.derivation, self.format.unwrap_or(Format::Text)) {
            (Some(Order::Leftmost), _) => tree.leftmost().enumerate().try_for_each(line)?,
            (Some(Order::Rightmost), _) => tree.rightmost().enumerate().try_for_each(line)?,
            (None, Format::Text) => write!(out, "{tree}")?,
            (None, Format::Json) => json_tree::write(out, tree.root())?,
            (None, Format::Dot) => write!(out, "{}", tree.to_dot())?,
            (None, Format::Svg) => write!(out, "{}", pictures::tree(tree.root())?)?,
        }
        Ok(Verdict::Yes)
    }
}

fn rejected(error: &InputError, seen: &Seen<'_>) -> Verdict {
    report::rejection(error, seen, ADVICE);
    Verdict::of_error(error)
}

/// A grammar with `#[recover]` finds the later errors too.
fn all_errors(parser: &Recognizer, first: InputError, seen: &Seen<'_>) -> Verdict {
    let (_, mut errors) = parser.parse_recovering(seen.bytes);
    if errors.first() != Some(&first) {
        errors = vec![first];
    }
    errors.iter().for_each(|error| report::rejection(error, seen, ADVICE));
    Verdict::of_error(&errors[0])
}

/// Ends a view that a rejected input has too, with the error after it.
fn conclude(
    written: std::io::Result<()>,
    checked: Result<(), InputError>,
    seen: &Seen<'_>,
) -> Outcome {
    let verdict = checked.as_ref().map_or_else(Verdict::of_error, |()| Verdict::Yes);
    if let (Ok(()), Err(error)) = (&written, &checked) {
        rejected(error, seen);
    }
    despite_closed_pipe(written, verdict)
}

fn chart(grammar: &Cfg, seen: &Seen<'_>, out: &mut dyn Write) -> Outcome {
    if seen.bytes.len() > MAX_CHARTED {
        return Err(Failure::new(format!(
            "a CYK table is printed for at most {MAX_CHARTED} bytes of input"
        )));
    }
    let parser = grammar.compile()?;
    let chart = match parser.cyk(seen.bytes) {
        Ok(chart) => chart,
        Err(limit) => return Ok(rejected(&limit, seen)),
    };
    let normal_form =
        if grammar.is_cnf() { String::new() } else { format!("{}\n\n", parser.cnf()) };
    let written = write!(out, "{normal_form}{chart}").and_then(|()| out.flush());
    conclude(written, parser.check(seen.bytes), seen)
}

fn run(machine: &MachineRecognizer, seen: &Seen<'_>, out: &mut dyn Write) -> Outcome {
    let trace = match machine.trace(seen.bytes) {
        Ok(trace) => trace,
        Err(limit) => return Ok(rejected(&limit, seen)),
    };
    let mut write = || {
        for (step, description) in trace.descriptions().enumerate() {
            writeln!(
                out,
                "{} {}",
                if step == 0 { " " } else { "⊢" },
                one_line(&description.to_string())
            )?;
        }
        if trace.dead_ends().len() > 1 {
            writeln!(
                out,
                "\nNo run accepts. They end in {}:",
                counted(trace.dead_ends().len(), "configuration")
            )?;
            for description in trace.dead_ends().take(MOST_DEAD_ENDS) {
                writeln!(out, "  {}", one_line(&description.to_string()))?;
            }
            if trace.dead_ends().len() > MOST_DEAD_ENDS {
                writeln!(out, "  …")?;
            }
        }
        out.flush()
    };
    conclude(write(), if trace.accepted() { Ok(()) } else { machine.check(seen.bytes) }, seen)
}
