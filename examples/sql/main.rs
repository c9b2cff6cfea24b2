//! Parses the SQL query on the command line into a typed syntax tree, and prints that.

mod ast;
mod grammar;

use std::process::ExitCode;

use kasami::Failure;

const SAMPLE: &str =
    "SELECT name, max(price) AS top FROM goods g LEFT JOIN shops ON g.shop = shops.id
WHERE city IN ('Oslo', 'Bergen') AND NOT sold GROUP BY name ORDER BY top DESC, name LIMIT 10";

fn main() -> ExitCode {
    let query = std::env::args().nth(1).unwrap_or(SAMPLE.to_owned());
    match grammar::Sql::value(&query) {
        Ok(select) => {
            println!("{select:#?}");
            return ExitCode::SUCCESS;
        }
        Err(Failure::Input(error)) => eprintln!("{error}"),
        Err(Failure::Action { error, span }) => eprintln!("in `{}`: {error}", &query[span]),
    }
    ExitCode::FAILURE
}
