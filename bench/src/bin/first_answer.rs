//! Prints the seconds from the start of `main` to one recognizer's first answer.

use std::hint::black_box;
use std::time::Instant;

#[allow(dead_code, reason = "two of the grammars are timed here")]
#[path = "../grammars.rs"]
mod grammars;
lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    json_text,
    "/bin/json_text.rs"
);

fn main() {
    let name = std::env::args().nth(1).unwrap_or_default();
    let (timestamp, json) = black_box(("2026-03-01T12:30:05.25Z", r#"{"a": [1, 2.5, null]}"#));
    let start = Instant::now();
    let accepted = match &name[..] {
        "kasami-timestamp" => grammars::Timestamp::accepts(timestamp),
        "kasami-json" => grammars::Json::accepts(json),
        "regex" => regex::Regex::new(&format!("^{}$", grammars::TIMESTAMP_PATTERN))
            .is_ok_and(|it| it.is_match(timestamp)),
        "lalrpop" => json_text::ValueParser::new().parse(json).is_ok(),
        _ => false,
    };
    let seconds = start.elapsed().as_secs_f64();
    assert!(accepted);
    println!("{seconds}");
}
