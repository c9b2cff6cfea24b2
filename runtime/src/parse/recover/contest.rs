//! Picks the repair that reads furthest.
//!
//! All read on side by side. Two that come to the same stack will never differ again, so the less
//! preferred one drops out, and mostly one is left within a few tokens.

use alloc::vec::Vec;

use super::places::{Place, Places};
use super::reader::Reader;
use super::search::{EditId, NEAR, Scene};
use crate::limits::Limit;

/// A repair, and how far it has read. One that has read the end is past the last token.
#[derive(Clone, Copy)]
pub(super) struct Contender {
    pub(super) place: Place,
    pub(super) last: EditId,
}

/// The first of those that read furthest before the meter falls to `deadline`.
pub(super) fn furthest(
    scene: &Scene<'_>,
    reader: &mut Reader<'_, '_>,
    mut live: Vec<Contender>,
    deadline: u64,
) -> Result<Option<Contender>, Limit> {
    let near = scene.fault + NEAR;
    let Some(first) = live.iter().map(|contender| contender.place.next).min() else {
        return Ok(None);
    };
    for index in first..=scene.tokens.len() {
        // Without tables no two points are the same, and each step costs more than the last.
        let is_decided = index >= near && (live.len() == 1 || !reader.has_tables());
        if is_decided || reader.meter().left() <= deadline {
            break;
        }
        let mut places = Places::default();
        let mut survivors = Vec::with_capacity(live.len());
        for mut contender in live.iter().copied() {
            if contender.place.next == index {
                let Some(point) = reader.step(contender.place.point, scene.class_at(index))? else {
                    continue;
                };
                contender.place = Place { point, next: index + 1 };
            }
            survivors.extend(places.insert(contender.place).then_some(contender));
        }
        if survivors.is_empty() {
            break;
        }
        live = survivors;
    }
    Ok(live.first().copied())
}
