//! What the tests share: a seeded generator, the worked cases, and plain reference grammars.
#![allow(dead_code, reason = "each test binary uses its own part")]

pub mod best_tree;
pub mod extended;
pub mod lua_files;
pub mod project;
mod reference;
mod rng;
pub mod slips;

use std::fs;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

#[allow(unused_imports)]
pub use reference::{Part, Reference};
pub use rng::Rng;

/// The cases of a file in `tests/cases`, such as `"grammars.toml"`.
pub fn cases(file: &str) -> Vec<toml::Table> {
    let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(file);
    let table: toml::Table =
        std::fs::read_to_string(path.with_extension("toml")).unwrap().parse().unwrap();
    table["case"].as_array().unwrap().iter().map(|case| case.as_table().unwrap().clone()).collect()
}

pub fn strings(value: &toml::Value) -> Vec<String> {
    value.as_array().unwrap().iter().map(|it| it.as_str().unwrap().to_owned()).collect()
}

/// Every word of at most `max_len` letters, shortest first.
pub fn words_up_to(alphabet: &[char], max_len: usize) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut from = 0;
    for _ in 0..max_len {
        let longer: Vec<_> = words[from..]
            .iter()
            .flat_map(|word| alphabet.iter().map(move |it| format!("{word}{it}")))
            .collect();
        from = words.len();
        words.extend(longer);
    }
    words
}

/// The input that a `stress` table of `pitfalls.toml` describes.
pub fn stress_word(stress: &toml::Value) -> String {
    let part = |name: &str| stress.get(name).and_then(|it| it.as_str()).unwrap_or("");
    let count = stress["n"].as_integer().unwrap() as usize;
    [
        part("head"),
        &part("pre").repeat(count),
        part("mid"),
        &part("post").repeat(count),
        part("tail"),
    ]
    .concat()
}

/// Writes a file in a folder of its own.
pub fn saved(name: &str, content: impl AsRef<[u8]>) -> PathBuf {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let folder = format!("{}-{}", env!("CARGO_CRATE_NAME"), COUNT.fetch_add(1, Ordering::Relaxed));
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(folder);
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join(name), content).unwrap();
    folder.join(name)
}

/// Compares a text with a file in `tests/snapshots`, which `SNAPSHOTS=overwrite` writes first.
pub fn snapshot(name: &str, text: &str) {
    let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/snapshots").join(name);
    let text = format!("{text}\n");
    if std::env::var_os("SNAPSHOTS").is_some_and(|mode| mode == "overwrite") {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, &text).unwrap();
    }
    assert!(fs::read_to_string(&path).unwrap() == text, "{name} is now:\n{text}");
}
