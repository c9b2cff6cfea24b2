//! "Did you mean" for misspelt names.

/// Longer names are never taken for misspellings, which keeps the search quick.
const MAX_LENGTH: usize = 64;

/// The first of the nearest candidates, if it is at most `tolerance` edits away, case aside.
pub(super) fn nearest<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
    tolerance: usize,
) -> Option<&'a str> {
    let letters = |text: &str| text.to_lowercase().chars().collect::<Vec<_>>();
    let wrong = letters(name);
    let close = |it: &&str| it.len() <= MAX_LENGTH && it.len().abs_diff(name.len()) <= tolerance;
    let scored =
        candidates.into_iter().filter(close).map(|it| (distance(&wrong, &letters(it)), it));
    scored.filter(|it| it.0 <= tolerance).min_by_key(|it| it.0).map(|it| it.1)
}

/// As [`nearest`], with one edit for every three characters, as rustc allows.
pub(super) fn similar<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    nearest(name, candidates, name.chars().count() / 3)
}

/// Insertions, deletions, replacements, and swaps of neighbours.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut rows = [Vec::new(), (0..=b.len()).collect()];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let replace = rows[1][j] + usize::from(a[i] != b[j]);
            let mut best = replace.min(rows[1][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                best = best.min(rows[0][j - 1] + 1);
            }
            row.push(best);
        }
        rows.swap(0, 1);
        rows[1] = row;
    }
    rows[1][b.len()]
}
