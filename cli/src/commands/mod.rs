//! The arguments and the work of each command.

pub mod check;
pub mod convert;
pub mod draw;
pub mod explain;
pub mod generate;
pub mod grade;
mod input;
mod json_tree;
pub mod parse;

use std::path::Path;

use crate::outcome::Failure;

/// A count and its noun, as in `1 rule` and `2 rules`.
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The first few of some rules.
fn listed(rules: &[impl AsRef<str>]) -> String {
    const FEW: usize = 5;
    let mut names =
        Vec::from_iter(rules.iter().take(FEW).map(|rule| format!("`{}`", rule.as_ref())));
    names.extend((rules.len() > FEW).then(|| format!("{} more", rules.len() - FEW)));
    names.join(", ")
}

/// The extension of a file that is to be written, in lower case.
fn extension(path: &Path) -> Result<String, Failure> {
    let extension = path.extension().ok_or_else(|| {
        Failure::new(format!(
            "`{}` has no extension, which is what picks the format",
            path.display()
        ))
    })?;
    Ok(extension.to_string_lossy().to_lowercase())
}

fn save(path: &Path, text: &str) -> Result<(), Failure> {
    std::fs::write(path, text).map_err(|cause| Failure::file("write", path, cause))
}
