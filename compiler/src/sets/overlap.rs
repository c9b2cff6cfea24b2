//! Refuses ranges that cut each other into too many classes.
//!
//! Of `n` ranges that all overlap, each holds about `n` classes, and every table has a move on each.

use kasami_syntax::diagnostic::{Error, Place};
use kasami_syntax::model::UnitRange;
use kasami_syntax::support::Arrange;

/// The pieces into which all ranges together may be cut.
const MAX_PIECES: usize = 25_000_000;

/// Fails, at the range with the most pieces, if there are too many in all.
pub(crate) fn check_overlap(mut ranges: Vec<(UnitRange, &Place)>) -> Result<(), Error> {
    if ranges.len().saturating_mul(2 * ranges.len()) <= MAX_PIECES {
        return Ok(());
    }
    ranges.arrange_by_key(|&(range, _)| (range.first, range.last));
    ranges.dedup_by_key(|&mut (range, _)| range);
    let mut cuts =
        Vec::from_iter(ranges.iter().flat_map(|(range, _)| [range.first, range.last + 1]));
    cuts.sort_unstable();
    cuts.dedup();
    let pieces = |range: &UnitRange| {
        cuts.partition_point(|&cut| cut <= range.last)
            - cuts.partition_point(|&cut| cut < range.first)
    };
    let total: usize = ranges.iter().map(|(range, _)| pieces(range)).sum();
    match ranges.iter().max_by_key(|(range, _)| pieces(range)) {
        Some((range, place)) if total > MAX_PIECES => Err(Error::budget(
            place,
            format!(
                "other ranges cut this one into {} pieces, and all of them together pass the limit of \
                 {MAX_PIECES}; write ranges that overlap less",
                pieces(range)
            ),
        )),
        _ => Ok(()),
    }
}
