//! Lists that share their beginnings. Equal lists are one point, so they compare at once.

use alloc::vec;
use alloc::vec::Vec;

use crate::ids::Link;
use crate::limits::Limit;
use crate::parse::nodes::fit_list;

id! {
    /// A list.
    pub(super) struct Point;
}

impl Point {
    pub(super) const ROOT: Point = Point(0);
}

struct Entry {
    last: u32,
    len: u32,
    parent: Point,
    first_child: Link<Point>,
    next_sibling: Link<Point>,
}

pub(super) struct Trie(Vec<Entry>);

impl Trie {
    /// Only the root, whose [`last`](Self::last) is 0.
    pub(super) fn new() -> Self {
        Trie(vec![Entry {
            last: 0,
            len: 0,
            parent: Point::ROOT,
            first_child: Link::NONE,
            next_sibling: Link::NONE,
        }])
    }

    pub(super) fn last(&self, point: Point) -> u32 {
        self.0[point.index()].last
    }

    pub(super) fn len(&self, point: Point) -> usize {
        self.0[point.index()].len as usize
    }

    pub(super) fn popped(&self, point: Point, count: usize) -> Point {
        (0..count).fold(point, |point, _| self.0[point.index()].parent)
    }

    pub(super) fn pushed(&mut self, parent: Point, last: u32) -> Point {
        let Entry { first_child, len, .. } = self.0[parent.index()];
        let mut children = core::iter::successors(first_child.get(), |child| {
            self.0[child.index()].next_sibling.get()
        });
        if let Some(known) = children.find(|&child| self.last(child) == last) {
            return known;
        }
        let child = Point::new(self.0.len());
        self.0.push(Entry {
            last,
            len: len + 1,
            parent,
            first_child: Link::NONE,
            next_sibling: first_child,
        });
        self.0[parent.index()].first_child = Link::to(child);
        child
    }

    pub(super) fn fit(&self, other_bytes: usize, max_bytes: usize) -> Result<(), Limit> {
        fit_list(&self.0, other_bytes, max_bytes)
    }
}
