//! One expression of a rule that is being assembled, which knows how deep it nests.

use super::terminals::empty;
use crate::diagnostic::{Error, Place};
use crate::model::{Counts, Expr, ExprKind, MAX_NESTING, MAX_REPETITION};

pub(super) struct Item {
    pub(super) expr: Expr,
    pub(super) depth: usize,
    /// Whether it is to be taken from the item before it.
    pub(super) follows_minus: bool,
}

pub(super) fn too_deep(place: &Place) -> Error {
    let advice = "give a part of it a rule of its own";
    Error::at(place, format!("this is nested more than {MAX_NESTING} deep; {advice}"))
}

impl Item {
    pub(super) fn around(kind: ExprKind, place: &Place, inner_depth: usize) -> Result<Item, Error> {
        if inner_depth >= MAX_NESTING {
            return Err(too_deep(place));
        }
        Ok(Item { expr: kind.at(place), depth: inner_depth + 1, follows_minus: false })
    }

    /// Drops brackets that hold no choice, as our own notation does.
    pub(super) fn into_sequence(self) -> Vec<Expr> {
        match self.expr.kind {
            ExprKind::Group(mut bodies) if bodies.len() == 1 => bodies.remove(0),
            _ => vec![self.expr],
        }
    }

    pub(super) fn repeated(self, counts: Counts, place: &Place) -> Result<Item, Error> {
        if counts.greatest() > MAX_REPETITION {
            return Err(Error::at(
                place,
                format!("a repetition count is at most {MAX_REPETITION}"),
            ));
        }
        match counts.most {
            Some(most) if most < counts.least => {
                Err(Error::at(place, "this repetition runs backward; put the smaller count first"))
            }
            Some(0) if matches!(self.expr.kind, ExprKind::Prose(_)) => {
                Item::around(empty(), place, 0)
            }
            _ => {
                let kind = ExprKind::Repeat(Box::new(self.expr), counts);
                Item::around(kind, place, self.depth)
            }
        }
    }

    pub(super) fn listed(self, counts: Counts, place: &Place) -> Result<Item, Error> {
        if counts.most.is_some_and(|most| most < counts.least.max(2)) {
            return self.repeated(counts, place);
        }
        let sign = |sign: char| ExprKind::Literal(vec![sign.into()]).at(place);
        let blank = ExprKind::Group(vec![vec![sign(' ')], vec![sign('\t')]]).at(place);
        let blanks = ExprKind::Repeat(Box::new(blank), Counts::STAR).at(place);
        let depth = self.depth.max(3);
        let mut body = self.into_sequence();
        let next = [&[blanks.clone(), sign(','), blanks], &body[..]].concat();
        let more = Counts {
            least: counts.least.saturating_sub(1),
            most: counts.most.map(|most| most - 1),
        };
        let rest =
            Item::around(ExprKind::Group(vec![next]), place, depth)?.repeated(more, place)?;
        body.push(rest.expr);
        let list = Item::around(ExprKind::Group(vec![body]), place, rest.depth)?;
        if counts.least == 0 { list.repeated(Counts::OPTIONAL, place) } else { Ok(list) }
    }
}
