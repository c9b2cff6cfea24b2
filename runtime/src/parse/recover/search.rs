//! Finds the fewest insertions and deletions after which the parse goes on.
//!
//! It searches breadth first by the number of edits. After an edit it reads as far as it can; if
//! that is too short, each place on the way is one to try the next edit at.

use alloc::vec::Vec;

use super::contest::{self, Contender};
use super::places::{Place, Places};
use super::reader::Reader;
use super::trie::Point;
use crate::ids::Link;
use crate::layout::Class;
use crate::layout::vocabulary::Vocabulary;
use crate::limits::Limit;
use crate::parse::scanner::Token;

/// A parse goes on if it reads so many tokens in a row, from the fault on.
const CONFIRMATION: usize = 3;

/// A repair after which the parse fails within so many tokens may be no true one. Up to
/// `MORE_EDITS` are then tried, for one that gets further.
pub(super) const NEAR: usize = 40;
const MORE_EDITS: usize = 2;

/// The steps of remembering a place.
const PLACE_STEPS: usize = 24;

/// A fault, and all round it.
pub(super) struct Scene<'a> {
    pub(super) text: &'a [u8],
    pub(super) tokens: &'a [Token],
    /// The index of the token that was found.
    pub(super) fault: usize,
    /// The point before it.
    pub(super) point: Point,
    /// The points before the last few tokens.
    pub(super) window: &'a [Point],
    pub(super) vocabulary: &'a Vocabulary<'a>,
    pub(super) end: Class,
}

/// An edit at, or before, the token with an index.
#[derive(Clone, Copy)]
pub(super) enum Change {
    Insert { at: usize, class: Class },
    Delete { at: usize },
}

/// What the cause of an error says of its repair.
#[derive(Clone, Copy)]
pub(super) enum Hint {
    /// The token at an index was meant to be of a class. That counts as one edit, and wins a tie.
    Respelling { at: usize, class: Class },
    /// The fault is a string or a comment that did not end.
    BrokenToken,
}

pub(super) struct Fix {
    /// From left to right.
    pub(super) changes: Vec<Change>,
    /// The point after the last of them, unless that ends the word.
    pub(super) point: Option<Point>,
}

impl Change {
    pub(super) fn at(self) -> usize {
        let (Change::Insert { at, .. } | Change::Delete { at }) = self;
        at
    }
}

impl Scene<'_> {
    pub(super) fn class_at(&self, index: usize) -> Class {
        self.tokens.get(index).map_or(self.end, |token| token.class)
    }

    /// The text of a token, which the user's own have not.
    fn text_at(&self, index: usize) -> Option<&[u8]> {
        self.text.get(self.tokens.get(index)?.widened().span)
    }

    /// The tokens that differ from the one at the fault by a sign at one end, as `==` does from `=`.
    fn look_alikes(&self) -> Vec<Class> {
        let found =
            self.text_at(self.fault).filter(|text| text.iter().all(u8::is_ascii_punctuation));
        let extends = |long: &[u8], short: &[u8]| {
            long.len() == short.len() + 1 && (long.starts_with(short) || long.ends_with(short))
        };
        let is_alike = move |text: &[u8]| {
            found.is_some_and(|found| extends(text, found) || extends(found, text))
        };
        let examples = self.vocabulary.examples;
        let alike = self
            .vocabulary
            .insertions
            .iter()
            .filter(move |&class| is_alike(examples.at(class).as_bytes()));
        // A sign that was to be doubled is likelier than any other.
        let is_foreign = |class: &Class| {
            examples
                .at(*class)
                .bytes()
                .any(|sign| found.is_some_and(|found| !found.contains(&sign)))
        };
        let (foreign, mut classes): (Vec<_>, Vec<_>) = alike.partition(is_foreign);
        classes.extend(foreign);
        classes
    }

    /// Whether the parse goes on from a place. `visit` sees each later place on the way.
    pub(super) fn goes_on(
        &self,
        reader: &mut Reader<'_, '_>,
        start: Place,
        mut visit: impl FnMut(Place),
    ) -> Result<bool, Limit> {
        let mut point = start.point;
        for index in
            start.next..=self.tokens.len().min(start.next.max(self.fault) + CONFIRMATION - 1)
        {
            let Some(after) = reader.step(point, self.class_at(index))? else { return Ok(false) };
            point = after;
            visit(Place { point, next: index + 1 });
        }
        Ok(true)
    }
}

id! {
    /// An edit, with all those before it.
    pub(super) struct EditId;
}

#[derive(Clone, Copy)]
struct Edit {
    change: Change,
    previous: Link<EditId>,
    /// The point just after it.
    point: Point,
}

impl Edit {
    fn place(&self) -> Place {
        let next = self.change.at() + usize::from(matches!(self.change, Change::Delete { .. }));
        Place { point: self.point, next }
    }
}

/// A place that some edits lead to.
#[derive(Clone, Copy)]
struct Attempt {
    place: Place,
    last: Link<EditId>,
}

struct Search<'s, 'a, 'r> {
    scene: &'s Scene<'s>,
    reader: &'s mut Reader<'a, 'r>,
    edits: Vec<Edit>,
    seen: Places,
    /// Those with one more edit than is being tried, which did not go on.
    later: Vec<Attempt>,
    /// Those that did, in the order of preference.
    contenders: Vec<Contender>,
}

/// The best repair within some steps.
pub(super) fn cheapest(
    scene: &Scene<'_>,
    reader: &mut Reader<'_, '_>,
    hint: Option<Hint>,
    steps: u64,
) -> Result<Option<Fix>, Limit> {
    let deadline = reader.meter().left().saturating_sub(steps);
    let points = [&scene.point].into_iter().chain(scene.window.iter().rev());
    let starts = points.zip((0..=scene.fault).rev()).map(|(&point, next)| Place { point, next });
    let mut level = Vec::from_iter(starts.map(|place| Attempt { place, last: Link::NONE }));
    let mut seen = Places::default();
    level.retain(|attempt| seen.insert(attempt.place));
    let mut search = Search {
        scene,
        reader,
        edits: Vec::new(),
        seen,
        later: Vec::new(),
        contenders: Vec::new(),
    };
    let starts = level.clone();
    let mut best: Option<Contender> = None;
    let mut levels_left = MORE_EDITS;
    // To fail at the very end is a slip of its own, unless a broken string has swallowed a closer.
    let last = scene.tokens.len() + usize::from(matches!(hint, Some(Hint::BrokenToken)));
    for edits in 1.. {
        match (edits, hint) {
            _ if level.is_empty() => break,
            (1, Some(Hint::Respelling { at, class })) => {
                search.try_replacement(&starts, at, class)?
            }
            (2, _) => scene
                .look_alikes()
                .into_iter()
                .try_for_each(|class| search.try_replacement(&starts, scene.fault, class))?,
            _ => {}
        }
        for attempt in level {
            if search.reader.meter().left() <= deadline {
                search.later.clear();
                break;
            }
            search.branch(attempt)?;
        }
        let winner = contest::furthest(
            scene,
            search.reader,
            core::mem::take(&mut search.contenders),
            deadline,
        )?;
        let reach =
            |contender: Option<Contender>| contender.map_or(0, |contender| contender.place.next);
        // Each further edit could be a deletion, and so pass one more token for nothing.
        if best.is_none()
            || reach(winner) > reach(best) + MORE_EDITS + CONFIRMATION
            || reach(winner) > scene.tokens.len()
        {
            best = winner;
        }
        if best.is_some() {
            if reach(best) >= (scene.fault + NEAR).min(last) || levels_left == 0 {
                break;
            }
            levels_left -= 1;
            // Edits that lie apart would be two repairs in one.
            search.later.retain(|attempt| {
                attempt.last.follow(&search.edits).is_some_and(|edit| edit.place() == attempt.place)
            });
        }
        level = core::mem::take(&mut search.later);
    }
    Ok(best.map(|best| search.fix(best.last)))
}

impl Search<'_, '_, '_> {
    /// Tries each edit at a place. An insertion keeps more of the input, and so comes first.
    fn branch(&mut self, attempt: Attempt) -> Result<(), Limit> {
        let Scene { tokens, fault, vocabulary, .. } = *self.scene;
        let at = attempt.place.next;
        let deletion = (at < tokens.len()).then_some(Change::Delete { at });
        let is_doubled = at > 0
            && self.scene.text_at(at).is_some_and(|text| self.scene.text_at(at - 1) == Some(text));
        // Before the fault, a second edit only completes a replacement.
        let may_insert = at >= fault || attempt.last.is_none();
        let insertions = vocabulary
            .insertions
            .iter()
            .filter(|_| may_insert)
            .map(|class| Change::Insert { at, class });
        let changes = deletion.filter(|_| is_doubled).into_iter().chain(insertions).chain(deletion);
        changes.into_iter().try_for_each(|change| self.try_change(attempt, change))
    }

    fn try_replacement(
        &mut self,
        starts: &[Attempt],
        at: usize,
        class: Class,
    ) -> Result<(), Limit> {
        let Some(&start) = starts.iter().find(|start| start.place.next == at) else {
            return Ok(());
        };
        let deleted = self.edited(start, Change::Delete { at })?;
        deleted
            .into_iter()
            .try_for_each(|deleted| self.try_change(deleted, Change::Insert { at: at + 1, class }))
    }

    /// The attempt after one more edit, if that can be made.
    fn edited(
        &mut self,
        Attempt { place, last }: Attempt,
        change: Change,
    ) -> Result<Option<Attempt>, Limit> {
        let place = match change {
            Change::Delete { at } => Place { next: at + 1, ..place },
            Change::Insert { class, .. } => match self.reader.step(place.point, class)? {
                Some(point) => Place { point, ..place },
                None => return Ok(None),
            },
        };
        self.reader.meter().spend(PLACE_STEPS)?;
        self.edits.push(Edit { change, previous: last, point: place.point });
        Ok(Some(Attempt { place, last: Link::to(EditId::new(self.edits.len() - 1)) }))
    }

    fn try_change(&mut self, from: Attempt, change: Change) -> Result<(), Limit> {
        let Some(attempt @ Attempt { place, last }) = self.edited(from, change)? else {
            return Ok(());
        };
        if !self.seen.insert(place) {
            self.edits.pop();
            return Ok(());
        }
        let Search { scene, reader, seen, later, .. } = self;
        let before = later.len();
        later.extend((place.next >= scene.fault || from.last.is_none()).then_some(attempt));
        let after = later.len();
        let goes_on = scene.goes_on(reader, place, |place| {
            later.extend((place.next >= scene.fault).then_some(Attempt { place, last }))
        })?;
        let passed = later.split_off(after);
        if goes_on {
            // It stays among the later ones, but not what it read: a second slip is a second error.
            self.contenders.push(Contender { place, last: EditId::new(self.edits.len() - 1) });
        } else {
            later.extend(passed.into_iter().filter(|attempt| seen.insert(attempt.place)));
        }
        reader.meter().spend(PLACE_STEPS * (later.len() - before))
    }

    fn fix(&self, last: EditId) -> Fix {
        let edits = core::iter::successors(Some(&self.edits[last.index()]), |edit| {
            edit.previous.follow(&self.edits)
        });
        let mut changes = Vec::from_iter(edits.map(|edit| edit.change));
        changes.reverse();
        // A replacement reads better with the deletion first.
        if let [.., first, second] = &mut changes[..]
            && let (Change::Insert { at, class }, Change::Delete { at: deleted }) =
                (*first, *second)
            && at == deleted
        {
            (*first, *second) = (Change::Delete { at }, Change::Insert { at: at + 1, class });
        }
        Fix { changes, point: Some(self.edits[last.index()].point) }
    }
}
