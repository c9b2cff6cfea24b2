//! The Lua files of some Debian packages, for the tests and the benchmark.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::process::Command;

pub const PACKAGES: [&str; 4] = ["lua-penlight", "luarocks", "lua-ldoc", "lua-check"];

/// Each file once, though the packages link it for several versions. `None` unless all are installed.
pub fn files() -> Option<BTreeSet<PathBuf>> {
    let listing = Command::new("dpkg").arg("-L").args(PACKAGES).output().ok()?;
    let paths = String::from_utf8_lossy(&listing.stdout);
    let paths = paths.lines().filter(|path| path.ends_with(".lua"));
    listing
        .status
        .success()
        .then(|| paths.filter_map(|path| std::fs::canonicalize(path).ok()).collect())
}
