//! CYK's inner loops. The same safe code is compiled twice: portably, and for AVX2.

use super::rows::{Extent, Parts, ROW_HEADER, StoredRow, has_bit, set_bit};
use crate::layout::normal_form::{Group, Nonterminal, NormalForm, Pair};

/// A vector loop goes over about this many words in one step of work.
const WORDS_PER_STEP: usize = 16;

/// A chart whose index has more entries than this does not stay in the cache.
const CACHED_ENTRIES: usize = 1 << 18;

/// The steps of finding a stored row, in the cache and outside it.
const NEAR_ROW: usize = 2;
const FAR_ROW: usize = 18;

#[derive(Clone, Copy)]
pub(super) struct Progress {
    /// The starts below this are still to do.
    pub(super) done_from: usize,
    /// The words of stored rows so far.
    pub(super) stored_words: usize,
}

/// Fills starts for about `steps`, while there is room for the rows of one more. Gives the work.
pub(super) fn fill(
    cnf: &NormalForm<'_>,
    parts: Parts<'_>,
    progress: &mut Progress,
    steps: usize,
) -> usize {
    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    if std::is_x86_feature_detected!("avx2") {
        // SAFETY: the function is safe code that needs only AVX2, which was detected just above.
        #[allow(unsafe_code)]
        return unsafe { fill_avx2(cnf, parts, progress, steps) };
    }
    fill_portable(cnf, parts, progress, steps)
}

#[cfg(all(target_arch = "x86_64", feature = "std"))]
#[target_feature(enable = "avx2")]
fn fill_avx2(
    cnf: &NormalForm<'_>,
    parts: Parts<'_>,
    progress: &mut Progress,
    steps: usize,
) -> usize {
    fill_portable(cnf, parts, progress, steps)
}

#[inline(always)]
fn fill_portable(
    cnf: &NormalForm<'_>,
    parts: Parts<'_>,
    progress: &mut Progress,
    steps: usize,
) -> usize {
    let words_per_start = parts.shape.words_per_start();
    let stored_words = progress.stored_words;
    let is_far = parts.index.len() > CACHED_ENTRIES;
    let row_steps = if is_far { FAR_ROW } else { NEAR_ROW };
    let word_steps = usize::from(is_far);
    let mut kernel =
        Kernel { cnf, parts, stored_words, row_steps, word_steps, vector_words: 0, steps: 0 };
    while progress.done_from > 0
        && kernel.work() < steps
        && kernel.stored_words + words_per_start <= kernel.parts.rows.len()
    {
        progress.done_from -= 1;
        kernel.fill_start(progress.done_from);
    }
    progress.stored_words = kernel.stored_words;
    kernel.work()
}

struct Kernel<'a, 't> {
    cnf: &'a NormalForm<'t>,
    parts: Parts<'a>,
    stored_words: usize,
    row_steps: usize,
    /// What a pair costs more for each word of ends, outside the cache.
    word_steps: usize,
    /// The words that vector loops went over.
    vector_words: usize,
    steps: usize,
}

/// Some ends of a row: the bits of one word.
#[derive(Clone, Copy)]
struct Ends {
    word: usize,
    bits: u32,
}

impl Kernel<'_, '_> {
    #[inline(always)]
    fn work(&self) -> usize {
        self.steps + self.vector_words / WORDS_PER_STEP
    }

    #[inline(always)]
    fn fill_start(&mut self, start: usize) {
        let word = (start + 1) / 32;
        for head in self.cnf.by_class.at(self.parts.classes[start].into()).iter() {
            self.parts.current.insert(head, start + 1);
            self.touch(head, word, word + 1);
        }
        self.steps += 2 + self.parts.pending.len() / 2;
        let mut slot = 0;
        while slot < self.parts.pending.len() {
            let bits = self.parts.pending[slot];
            if bits == 0 {
                slot += 1;
                continue;
            }
            let group =
                self.cnf.groups.at(Nonterminal::new(slot * 32 + bits.trailing_zeros() as usize));
            if group.inner_pairs > 0 {
                self.close_group(group, word);
            }
            for member in group.members() {
                if has_bit(self.parts.pending, member.index()) {
                    self.finish_row(member, start);
                }
            }
        }
    }

    /// Notes that words `from..to` of a current row may be in use.
    #[inline(always)]
    fn touch(&mut self, head: Nonterminal, from: usize, to: usize) {
        self.parts.extents.update(head, |extent| {
            extent.from = if extent.to == 0 { from as u32 } else { extent.from.min(from as u32) };
            extent.to = extent.to.max(to as u32);
        });
        set_bit(self.parts.pending, head.index());
    }

    /// Applies the pairs inside a left-recursive group, one word of ends at a time.
    #[inline(always)]
    fn close_group(&mut self, group: Group, mut word: usize) {
        // With more pairs, another could still add ends before the one at which a pair retired.
        let may_retire = group.members().len() == 1 && group.inner_pairs == 1;
        loop {
            let mut last = 0;
            let mut is_new = false;
            let mut is_retired = may_retire;
            for left in group.members() {
                let extent = self.parts.extents.at(left);
                last = last.max(extent.to as usize);
                let bits = *self.parts.current.word(left, word) & !extent.done;
                if bits == 0 {
                    is_retired = false;
                    continue;
                }
                self.parts.extents.update(left, |extent| extent.done |= bits);
                is_new = true;
                let inner = 0..self.cnf.groups.at(left).inner_pairs as usize;
                self.steps += self.word_steps * inner.len();
                for pair in self.cnf.by_left.at(left).slice(inner).iter() {
                    is_retired &= self.combine(pair, Ends { word, bits }, &mut 0);
                }
            }
            self.steps += (1 + self.word_steps) * group.members().len();
            if !is_new || is_retired {
                for left in group.members() {
                    self.parts.extents.update(left, |extent| extent.done = 0);
                }
                word += 1;
                if is_retired || word >= last {
                    return;
                }
            }
        }
    }

    /// Moves a complete row to the chart, and applies the pairs that leave its group.
    #[inline(always)]
    fn finish_row(&mut self, left: Nonterminal, start: usize) {
        let at = self.stored_words;
        let Some(words) = self.store_row(left, start) else { return };
        let pairs = self.cnf.by_left.at(left);
        self.steps += 3 + pairs.len();
        self.vector_words += 2 * words.len();
        for pair in pairs.slice(self.cnf.groups.at(left).inner_pairs as usize..pairs.len()).iter() {
            if pair.right.is_single && words.len() > 2 {
                self.shift_row(pair, at);
                continue;
            }
            let mut gap = 0;
            self.vector_words += 4 * words.len();
            for word in words.clone() {
                self.steps += self.word_steps;
                let bits = self.parts.rows[at + ROW_HEADER + word - words.start];
                if self.combine(pair, Ends { word, bits }, &mut gap) {
                    break;
                }
            }
        }
    }

    /// Clears a current row. Unless it was empty, stores it, and gives the words that it spans.
    #[inline(always)]
    fn store_row(&mut self, left: Nonterminal, start: usize) -> Option<core::ops::Range<usize>> {
        let Parts { shape, starts, ends, current, extents, pending, index, rows, .. } =
            &mut self.parts;
        let extent = extents.at(left);
        extents.set(left, Extent::default());
        pending[left.index() / 32] &= !(1 << (left.index() % 32));
        let current = current.row(left);
        let mut from = extent.from as usize;
        let mut to = extent.to as usize;
        while from < to && current[to - 1] == 0 {
            to -= 1;
        }
        while from < to && current[from] == 0 {
            from += 1;
        }
        if from == to {
            return None;
        }
        let stored = StoredRow::begin(rows, self.stored_words, from, to - from);
        let words = current[from..to].iter_mut().zip(&mut ends.row(left)[from..to]);
        for (stored, (current, ends)) in stored.iter_mut().zip(words) {
            *stored = core::mem::take(current);
            *ends |= *stored;
        }
        index[shape.slot(start, left)] = self.stored_words as u32;
        starts.insert(left, start);
        self.stored_words += ROW_HEADER + to - from;
        Some(from..to)
    }

    /// Where the right side derives single units, all the ends of a stored row move on by one.
    #[inline(always)]
    fn shift_row(&mut self, Pair { head, right }: Pair, at: usize) {
        let StoredRow { from, words: row } = StoredRow::read(self.parts.rows, at);
        let len = row.len();
        let starts = &self.parts.starts.row(right.nonterminal)[from..][..len];
        let current = &mut self.parts.current.row(head)[from..][..len + 1];
        let mut any = row[0] & starts[0];
        current[0] |= any << 1;
        for word in 1..len {
            let low = row[word - 1] & starts[word - 1];
            let high = row[word] & starts[word];
            current[word] |= high << 1 | low >> 31;
            any |= high;
        }
        current[len] |= (row[len - 1] & starts[len - 1]) >> 31;
        self.vector_words += 2 * len;
        if any != 0 {
            self.touch(head, from, from + len + 1);
        }
    }

    /// Extends some ends of a pair's left side by its right side.
    ///
    /// Returns `true` once the head holds every later end that the right side has anywhere, which
    /// retires the pair for this start. Before word `gap`, that is already so.
    #[inline(always)]
    fn combine(&mut self, pair: Pair, Ends { word, bits }: Ends, gap: &mut usize) -> bool {
        let Pair { head, right } = pair;
        let shape = self.parts.shape;
        let mut bits = bits & *self.parts.starts.word(right.nonterminal, word);
        if bits != 0 && right.is_single {
            *self.parts.current.word(head, word) |= bits << 1;
            *self.parts.current.word(head, word + 1) |= bits >> 31;
            self.touch(head, word, word + 2);
            return false;
        }
        while bits != 0 {
            let bit = bits.trailing_zeros() as usize;
            bits &= bits - 1;
            let at = self.parts.index[shape.slot(word * 32 + bit, right.nonterminal)];
            let StoredRow { from, words: row } = StoredRow::read(self.parts.rows, at as usize);
            let current = self.parts.current.row(head);
            for (current, row) in current[from..].iter_mut().zip(row) {
                *current |= row;
            }
            let len = row.len();
            let ends = self.parts.ends.row(right.nonterminal);
            self.steps += self.row_steps;
            self.vector_words += len;
            if len > 1 && (ends[word] & !current[word]) >> bit >> 1 == 0 {
                let first = (*gap).max(word + 1);
                let mut later = ends[first..].iter().zip(&current[first..]);
                let missing = later.position(|(ends, current)| ends & !current != 0);
                *gap = missing.map_or(shape.width(), |at| first + at);
                self.vector_words += 4 * (*gap - first);
            }
            self.touch(head, from, from + len);
            if *gap == shape.width() {
                return true;
            }
        }
        false
    }
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use alloc::vec;
    use alloc::vec::Vec;

    use super::super::rows::Shape;
    use super::*;
    use crate::layout::normal_form::{NormalFormDraft, Right};

    /// `A -> 1; B -> 2; S -> A X | S S | 1; X -> S B`, over the classes 1 and 2.
    fn table() -> Vec<u8> {
        let [a, b, s, x] = [0, 1, 2, 3].map(Nonterminal::new);
        let pair =
            |head, right| Pair { head, right: Right { nonterminal: right, is_single: right == b } };
        let alone = |start: Nonterminal, inner_pairs| Group {
            start,
            end: Nonterminal::new(start.index() + 1),
            inner_pairs,
        };
        let draft = NormalFormDraft {
            start: s,
            has_empty_word: false,
            by_class: vec![vec![], vec![a, s], vec![b]],
            by_left: vec![vec![pair(s, x)], vec![], vec![pair(s, s), pair(x, b)], vec![]],
            groups: vec![alone(a, 0), alone(b, 0), alone(s, 1), alone(x, 0)],
        };
        draft.into_bytes()
    }

    #[test]
    fn the_kernel_in_use_agrees_with_the_portable_one() {
        let table = table();
        let cnf = NormalForm::new(&table);
        for len in [1, 2, 31, 32, 33, 255, 256, 257, 700] {
            let shape = Shape { len, count: cnf.count() };
            let [ours, portable] = [fill, fill_portable].map(|kernel| {
                let mut words = Vec::from_iter((0..len).map(|at| if at % 7 == 3 { 2 } else { 1 }));
                words.resize(shape.rows_at() + len * shape.words_per_start(), 0);
                let mut progress = Progress { done_from: len, stored_words: 0 };
                kernel(&cnf, shape.parts(&mut words), &mut progress, usize::MAX);
                assert!(shape.stored_row(&words, cnf.start.get(), 0).unwrap().contains(len));
                words
            });
            assert_eq!(ours, portable);
        }
    }
}
