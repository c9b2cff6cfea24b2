//! "Did you mean" for misspelt names.

/// Longer names are never taken for misspellings, which keeps the search quick.
const MAX_LENGTH: usize = 64;

/// The first of the nearest candidates, if it is at most `tolerance` edits away, case aside.
pub(crate) fn nearest<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
    tolerance: usize,
) -> Option<&'a str> {
    let letters = |text: &str| text.to_lowercase().chars().collect::<Vec<_>>();
    let wrong = letters(name);
    let close =
        |known: &&str| known.len() <= MAX_LENGTH && known.len().abs_diff(name.len()) <= tolerance;
    let scored = candidates
        .into_iter()
        .filter(close)
        .map(|known| (distance(&wrong, &letters(known)), known));
    let (edits, best) = scored.min_by_key(|&(edits, _)| edits)?;
    (edits <= tolerance).then_some(best)
}

/// The nearest of some names, within one edit for every three characters, as rustc allows.
pub fn similar<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    nearest(name, candidates, name.chars().count() / 3)
}

/// Insertions, deletions, replacements, and swaps of neighbours.
fn distance(a: &[char], b: &[char]) -> usize {
    // The distances to each prefix of `b`, from the last two prefixes of `a`.
    let mut before_last: Vec<usize> = Vec::new();
    let mut last = Vec::from_iter(0..=b.len());
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let replace = last[j] + usize::from(a[i] != b[j]);
            let mut best = replace.min(last[j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                best = best.min(before_last[j - 1] + 1);
            }
            row.push(best);
        }
        before_last = std::mem::replace(&mut last, row);
    }
    last[b.len()]
}
