#![no_main]

use kasami_syntax::files::File;
use kasami_theory::{Comparison, Formalism, Sampling};

const EXTENSIONS: [&str; 5] = ["kasami", "txt", "abnf", "ebnf", "jff"];

// Whatever is typed is written with the same language or refused, and its samples are words.
libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(given) = text.parse::<Formalism>() else { return };
    if text.len() > 120 {
        return;
    }
    let extension = EXTENSIONS[text.len() % EXTENSIONS.len()];
    match given.to_format(extension) {
        Ok(written) => {
            let file = File::new(&format!("given.{extension}"), written.as_bytes()).unwrap();
            let comparison = given.compare(&Formalism::read(&[file]).unwrap(), Some(4));
            assert!(
                !matches!(comparison, Ok(Comparison::Different { .. })),
                "{given}\nas\n{written}"
            );
        }
        Err(error) => {
            assert!(!error.to_string().contains("would not read back"), "{given}\n{error}")
        }
    }
    if let Formalism::Cfg(grammar) = given
        && let (Ok(recognizer), Ok(samples)) =
            (grammar.compile(), grammar.samples(Sampling::new(0)))
    {
        for word in samples.take(4).flatten().filter(|word| word.as_bytes().len() < 200) {
            assert!(recognizer.accepts(&word), "{word:?} of\n{grammar}");
        }
    }
});
