//! The repair of last resort (Röhrich, 1980): drops tokens until the parse can go on, perhaps after
//! closing a few constructs. At the end of the input it closes them all.

use alloc::vec;
use alloc::vec::Vec;

use super::places::Place;
use super::reader::Reader;
use super::search::{Change, Fix, Scene};
use crate::layout::Class;
use crate::limits::Limit;

/// The most tokens that are inserted before the end.
const MOST_INSERTED: usize = 16;

/// `None` if the end is reached, and no way is known to make a word there.
pub(super) fn past(scene: &Scene<'_>, reader: &mut Reader<'_, '_>) -> Result<Option<Fix>, Limit> {
    let way = reader.way_out(scene.point, Some(MOST_INSERTED))?.unwrap_or_default();
    let mut points = vec![scene.point];
    for &class in &way {
        let Some(point) = reader.step(points[points.len() - 1], class)? else { break };
        points.push(point);
    }
    let changes = |next: usize, inserted: &[Class]| {
        let deletions = (scene.fault..next).map(|at| Change::Delete { at });
        Vec::from_iter(
            deletions.chain(inserted.iter().map(|&class| Change::Insert { at: next, class })),
        )
    };
    for next in scene.fault..=scene.tokens.len() {
        for (inserted, &point) in points.iter().enumerate() {
            if scene.goes_on(reader, Place { point, next }, |_| {})? {
                return Ok(Some(Fix {
                    changes: changes(next, &way[..inserted]),
                    point: Some(point),
                }));
            }
        }
    }
    let way = reader.way_out(scene.point, None)?;
    Ok(way.map(|way| Fix { changes: changes(scene.tokens.len(), &way), point: None }))
}
