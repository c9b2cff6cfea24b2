//! The files that some paths stand for.

use std::fs::{self, DirEntry};
use std::io;
use std::path::{Path, PathBuf};

pub struct Answer {
    pub path: PathBuf,
    /// Why it is not to be opened, if that is known already.
    pub obstacle: Option<String>,
}

/// A folder gives all below it in the order of their names, but for hidden ones and links to folders.
pub fn find(paths: &[PathBuf]) -> Vec<Answer> {
    let mut answers = Vec::new();
    let mut pending = Vec::from_iter(paths.iter().rev().cloned());
    while let Some(path) = pending.pop() {
        let obstacle = match fs::metadata(&path) {
            Ok(about) if about.is_dir() => match entries(&path) {
                Ok(entries) => {
                    pending.extend(entries.into_iter().rev());
                    continue;
                }
                Err(cause) => Some(format!("cannot read this folder: {cause}")),
            },
            // A named pipe would never end.
            Ok(about) if !about.is_file() => Some("this is not a plain file".to_owned()),
            Ok(_) => None,
            Err(cause) => Some(format!("cannot read it: {cause}")),
        };
        answers.push(Answer { path, obstacle });
    }
    answers
}

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let is_left_out = |entry: &DirEntry| {
        let is_link = entry.file_type().is_ok_and(|kind| kind.is_symlink());
        entry.file_name().as_encoded_bytes().starts_with(b".") || is_link && entry.path().is_dir()
    };
    let entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    let mut paths =
        Vec::from_iter(entries.iter().filter(|entry| !is_left_out(entry)).map(DirEntry::path));
    paths.sort();
    Ok(paths)
}
