//! Parses the Lua file on the command line into a typed syntax tree, and prints that as source.
//! If the file has errors, it shows them all.

mod ast;
mod diagnostics;
mod grammar;
mod print;

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use annotate_snippets::Renderer;
use grammar::{Lua, code_of};
use print::Print;

const SAMPLE: &str = "local function mean(...) --[[ of any numbers ]]
  local sum <const> = reduce(add, {...})
  return -sum ^ 2 / select('#', ...) .. ''
end";

fn run(path: Option<PathBuf>) -> io::Result<ExitCode> {
    let file = path.as_ref().map_or(Ok(SAMPLE.into()), std::fs::read)?;
    let code = code_of(&file);
    if let Ok(block) = Lua::value(code) {
        let mut source = Vec::new();
        block.print(&mut source);
        return io::stdout().write_all(&source).map(|()| ExitCode::SUCCESS);
    }
    let renderer = if io::stderr().is_terminal() { Renderer::styled() } else { Renderer::plain() };
    let name = path.unwrap_or_default().display().to_string();
    let (_, errors) = Lua::parse_recovering(code);
    io::stderr().write_all(diagnostics::render(&renderer, &name, code, &errors).as_bytes())?;
    Ok(ExitCode::FAILURE)
}

fn main() -> ExitCode {
    run(std::env::args_os().nth(1).map(PathBuf::from)).unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::FAILURE
    })
}
