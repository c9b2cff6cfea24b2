#![no_main]

use kasami_theory::Regex;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(regex) = text.parse::<Regex>() else { return };
    let printed = regex.to_string();
    let again: Regex = printed.parse().unwrap_or_else(|error| panic!("{printed}\n{error}"));
    assert_eq!(again.to_string(), printed);
    if text.len() <= 40 {
        let difference = regex.to_nfa().find_difference(&again.to_nfa(), 6);
        assert!(!matches!(difference, Ok(Some(_))), "{text} prints as {printed}");
    }
});
