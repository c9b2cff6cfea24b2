//! The `kasami` command. It reads arguments and files, calls `kasami-theory`, and shows the results.

// Each module uses only those above it.

// Exit codes and failures.
mod outcome;
// Problems, with their line underlined.
mod report;
// Trees, grammars and machines as SVG.
mod pictures;
// The grammar, machine or expression that a command works on.
mod source;
// What checks input against that.
mod compiled;
// One for each command.
mod commands;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::commands::{check, convert, draw, explain, generate, grade, parse};
use crate::outcome::{Outcome, Verdict};

const AFTER_HELP: &str = "\
A GRAMMAR is a file that holds a grammar, a machine or an expression: .kasami, .abnf, .bnf, .ebnf, \
.txt (as in a textbook), .y, .cfg, .jff or .regex. With -e it is text, such as 'S -> aSb | ε' or '(a+b)*abb'.

The exit code is 0 for yes, 1 for no, and 2 where there is no verdict.";

/// Check, parse, convert, draw and grade grammars, automata and regular expressions
#[derive(Parser)]
#[command(name = "kasami", version, after_help = AFTER_HELP, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Check),
    Parse(parse::Parse),
    Explain(explain::Explain),
    Convert(convert::Convert),
    Draw(draw::Draw),
    Grade(grade::Grade),
    Generate(generate::Generate),
}

fn run(command: Command, out: &mut dyn Write) -> Outcome {
    match command {
        Command::Check(check) => check.run(out),
        Command::Parse(parse) => parse.run(out),
        Command::Explain(explain) => explain.run(out),
        Command::Convert(convert) => convert.run(out),
        Command::Draw(draw) => draw.run(out),
        Command::Grade(grade) => grade.run(out),
        Command::Generate(generate) => generate.run(out),
    }
}

fn main() -> ExitCode {
    let Arguments { command } = Arguments::parse();
    let mut out = BufWriter::new(io::stdout().lock());
    let outcome = run(command, &mut out);
    let flushed = out.flush();
    let verdict = match outcome.and_then(|verdict| outcome::despite_closed_pipe(flushed, verdict)) {
        Ok(verdict) => verdict,
        Err(failure) if failure.is_closed_pipe() => Verdict::Yes,
        Err(failure) => {
            report::failure(&failure);
            Verdict::Unknown
        }
    };
    verdict.into()
}
