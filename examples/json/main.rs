//! Checks the JSON files named on the command line, or else a bundled sample.

mod grammar;

use std::fs::File;
use std::io;
use std::process::ExitCode;

use grammar::Json;

/// A stream takes a file of any size in constant memory.
fn check_file(path: &std::path::Path) -> Result<(), Box<dyn std::error::Error>> {
    let mut stream = Json::stream();
    io::copy(&mut File::open(path)?, &mut stream)?;
    Ok(stream.finish()?)
}

fn main() -> ExitCode {
    let paths: Vec<std::path::PathBuf> = std::env::args_os().skip(1).map(Into::into).collect();
    let mut results: Vec<_> =
        paths.iter().map(|path| (path.display().to_string(), check_file(path))).collect();
    if paths.is_empty() {
        results.push((
            "sample.json".to_owned(),
            Json::check(include_bytes!("sample.json")).map_err(Into::into),
        ));
    }
    for (name, result) in &results {
        match result {
            Ok(()) => println!("{name}: valid JSON"),
            Err(error) => println!("{name}: {error}"),
        }
    }
    ExitCode::from(u8::from(results.iter().any(|(_, result)| result.is_err())))
}
