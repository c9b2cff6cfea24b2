//! Parses the Lua file on the command line into a typed syntax tree, and prints that as source.

mod ast;
mod grammar;
mod print;

use std::error::Error;
use std::io::Write;
use std::process::ExitCode;

use grammar::{Lua, code_of};
use print::Print;

const SAMPLE: &str = "local function mean(...) --[[ of any numbers ]]
  local sum <const> = reduce(add, {...})
  return -sum ^ 2 / select('#', ...) .. ''
end";

fn run() -> Result<(), Box<dyn Error>> {
    let file = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read)?;
    let mut source = Vec::new();
    Lua::value(code_of(&file))?.print(&mut source);
    Ok(std::io::stdout().write_all(&source)?)
}

fn main() -> ExitCode {
    run()
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
