//! CYK's inner loops. The same safe code is compiled twice: portably, and for AVX2.

use super::{Cnf, Filling, Parts, SINGLE_UNITS, stored_row};

/// Fills starts for about `steps`, while there is room for `one_start` more words. Gives the work.
pub(super) fn fill(
    filling: &mut Filling<'_>,
    parts: &mut Parts<'_>,
    one_start: usize,
    steps: usize,
) -> usize {
    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    if std::is_x86_feature_detected!("avx2") {
        // SAFETY: the function is safe code that needs only AVX2, which was detected just above.
        #[allow(unsafe_code)]
        return unsafe { fill_avx2(filling, parts, one_start, steps) };
    }
    fill_portable(filling, parts, one_start, steps)
}

#[cfg(all(target_arch = "x86_64", feature = "std"))]
#[target_feature(enable = "avx2")]
fn fill_avx2(
    filling: &mut Filling<'_>,
    parts: &mut Parts<'_>,
    one_start: usize,
    steps: usize,
) -> usize {
    fill_portable(filling, parts, one_start, steps)
}

#[inline(always)]
fn fill_portable(
    filling: &mut Filling<'_>,
    parts: &mut Parts<'_>,
    one_start: usize,
    steps: usize,
) -> usize {
    let mut kernel = Kernel { cnf: filling.cnf, parts, used: filling.used, words: 0, work: 0 };
    while filling.done_from > 0
        && kernel.work + kernel.words / 16 < steps
        && kernel.used + one_start <= kernel.parts.rows.len()
    {
        filling.done_from -= 1;
        kernel.fill_start(filling.done_from);
    }
    filling.used = kernel.used;
    kernel.work + kernel.words / 16
}

struct Kernel<'a, 'p, 't> {
    cnf: Cnf<'t>,
    parts: &'a mut Parts<'p>,
    used: usize,
    /// The words that vector loops went over.
    words: usize,
    work: usize,
}

impl Kernel<'_, '_, '_> {
    #[inline(always)]
    fn fill_start(&mut self, start: usize) {
        let word = (start + 1) / 32;
        for head in self.cnf.by_class.row(self.parts.classes[start] as usize).iter() {
            self.parts.current[head as usize * self.parts.width + word] |= 1 << ((start + 1) % 32);
            self.touch(head as usize, word, word + 1);
        }
        self.work += 2 + self.parts.pending.len() / 2;
        let mut slot = 0;
        while slot < self.parts.pending.len() {
            let bits = self.parts.pending[slot];
            if bits == 0 {
                slot += 1;
                continue;
            }
            let left = slot * 32 + bits.trailing_zeros() as usize;
            let group = self.cnf.groups.index(3 * left)..self.cnf.groups.index(3 * left + 1);
            if self.cnf.groups.at(3 * left + 2) > 0 {
                self.close_group(group.clone(), word);
            }
            for member in group {
                if self.parts.pending[member / 32] >> (member % 32) & 1 == 1 {
                    self.finish_row(member, start);
                }
            }
        }
    }

    /// Notes that words `from..to` of a current row may be in use.
    #[inline(always)]
    fn touch(&mut self, head: usize, from: usize, to: usize) {
        let extent = &mut self.parts.extents[head];
        let first = if extent[1] == 0 { from as u32 } else { extent[0].min(from as u32) };
        (extent[0], extent[1]) = (first, extent[1].max(to as u32));
        self.parts.pending[head / 32] |= 1 << (head % 32);
    }

    /// Applies the rules inside a left-recursive group, one word of ends at a time.
    #[inline(always)]
    fn close_group(&mut self, group: core::ops::Range<usize>, mut word: usize) {
        loop {
            let (mut last, mut is_new, mut is_retired) = (0, false, true);
            for left in group.clone() {
                let [_, end, done] = self.parts.extents[left];
                last = last.max(end as usize);
                let bits = self.parts.current[left * self.parts.width + word] & !done;
                if bits == 0 {
                    is_retired = false;
                    continue;
                }
                self.parts.extents[left][2] |= bits;
                is_new = true;
                let rules =
                    self.cnf.by_left.row(left).slice(0..2 * self.cnf.groups.index(3 * left + 2));
                for (head, right) in rules.pairs() {
                    is_retired &= self.combine(head as usize, right, word, bits, &mut 0);
                }
            }
            self.work += group.len();
            // Another rule could still add ends before the one at which a rule retired.
            let is_retired =
                is_retired && group.len() == 1 && self.cnf.groups.at(3 * group.start + 2) == 1;
            if !is_new || is_retired {
                group.clone().for_each(|left| self.parts.extents[left][2] = 0);
                word += 1;
                if is_retired || word >= last {
                    return;
                }
            }
        }
    }

    /// Applies the rules that leave a complete row's group, and moves the row to the chart.
    #[inline(always)]
    fn finish_row(&mut self, left: usize, start: usize) {
        let (width, [from, to, _]) = (self.parts.width, self.parts.extents[left]);
        let (mut from, mut to) = (from as usize, to as usize);
        self.parts.extents[left] = [0; 3];
        self.parts.pending[left / 32] &= !(1 << (left % 32));
        let current = &mut self.parts.current[left * width..][..width];
        while from < to && current[to - 1] == 0 {
            to -= 1;
        }
        while from < to && current[from] == 0 {
            from += 1;
        }
        if from == to {
            return;
        }
        let (at, len) = (self.used, to - from);
        let stored = &mut self.parts.rows[at..at + 2 + len];
        (stored[0], stored[1]) = (from as u32, len as u32);
        let ends = &mut self.parts.ends[left * width..][from..to];
        for ((stored, current), ends) in
            stored[2..].iter_mut().zip(&mut current[from..to]).zip(ends)
        {
            (*stored, *ends, *current) = (*current, *ends | *current, 0);
        }
        self.parts.index[start * self.cnf.count + left] = at as u32;
        self.parts.starts[left * width + start / 32] |= 1 << (start % 32);
        self.used += 2 + len;
        let rules = self.cnf.by_left.row(left);
        self.work += 3 + rules.len() / 2;
        self.words += 2 * len;
        for (head, right) in
            rules.slice(2 * self.cnf.groups.index(3 * left + 2)..rules.len()).pairs()
        {
            if right & SINGLE_UNITS != 0 && len > 2 {
                self.shift_row(head as usize, (right - SINGLE_UNITS) as usize, at);
                continue;
            }
            let mut gap = 0;
            self.words += 4 * len;
            for word in from..to {
                if self.combine(
                    head as usize,
                    right,
                    word,
                    self.parts.rows[at + 2 + word - from],
                    &mut gap,
                ) {
                    break;
                }
            }
        }
    }

    /// Where `right` derives single units, all the ends of a stored row move on by one together.
    #[inline(always)]
    fn shift_row(&mut self, head: usize, right: usize, at: usize) {
        let width = self.parts.width;
        let (from, row) = stored_row(self.parts.rows, at as u32);
        let (len, starts) = (row.len(), &self.parts.starts[right * width + from..][..row.len()]);
        let current = &mut self.parts.current[head * width + from..][..len + 1];
        let mut any = row[0] & starts[0];
        current[0] |= any << 1;
        for at in 1..len {
            let (low, high) = (row[at - 1] & starts[at - 1], row[at] & starts[at]);
            current[at] |= high << 1 | low >> 31;
            any |= high;
        }
        current[len] |= (row[len - 1] & starts[len - 1]) >> 31;
        self.words += 2 * len;
        if any != 0 {
            self.touch(head, from, from + len + 1);
        }
    }

    /// Extends the ends `bits`, in one word of a row, by `right`.
    ///
    /// Returns `true` once `head` holds every later end that `right` has anywhere, which retires the
    /// rule for this start. Before word `gap`, that is already so.
    #[inline(always)]
    fn combine(
        &mut self,
        head: usize,
        right: u32,
        word: usize,
        bits: u32,
        gap: &mut usize,
    ) -> bool {
        let (width, is_single, right) =
            (self.parts.width, right & SINGLE_UNITS != 0, (right & !SINGLE_UNITS) as usize);
        let mut bits = bits & self.parts.starts[right * width + word];
        if bits != 0 && is_single {
            self.parts.current[head * width + word] |= bits << 1;
            self.parts.current[head * width + word + 1] |= bits >> 31;
            self.touch(head, word, word + 2);
            return false;
        }
        while bits != 0 {
            let bit = bits.trailing_zeros() as usize;
            bits &= bits - 1;
            let (from, row) = stored_row(
                self.parts.rows,
                self.parts.index[(word * 32 + bit) * self.cnf.count + right],
            );
            let current = &mut self.parts.current[head * width..][..width];
            for (current, row) in current[from..].iter_mut().zip(row) {
                *current |= row;
            }
            let (len, ends) = (row.len(), &self.parts.ends[right * width..][..width]);
            self.work += 2;
            self.words += len;
            if len > 1 && (ends[word] & !current[word]) >> bit >> 1 == 0 {
                let from = (*gap).max(word + 1);
                let missing = ends[from..]
                    .iter()
                    .zip(&current[from..])
                    .position(|(ends, current)| ends & !current != 0);
                *gap = missing.map_or(width, |at| from + at);
                self.words += 4 * (*gap - from);
            }
            self.touch(head, from, from + len);
            if *gap == width {
                return true;
            }
        }
        false
    }
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use alloc::vec::Vec;

    use super::*;
    use crate::arena::{Arena, Heap};
    use crate::limits::Limits;
    use crate::words::Words;

    /// `A -> 1; B -> 2; S -> A X | S S | 1; X -> S B`, with the nonterminals in the order A, B, S, X.
    fn table() -> Vec<u8> {
        let by_class = [4, 4, 6, 7, 0, 2, 1];
        let by_left = [5, 7, 7, 11, 11, 2, 3, 2, 2, 3, 1 | SINGLE_UNITS];
        let groups = [0, 1, 0, 1, 2, 0, 2, 3, 1, 3, 4, 0];
        [&[5, 8, 15, 26, 38, 4, 2, 0][..], &by_class, &by_left, &groups]
            .concat()
            .into_iter()
            .flat_map(u32::to_le_bytes)
            .collect()
    }

    #[test]
    fn the_kernel_in_use_agrees_with_the_portable_one() {
        let table = table();
        for len in [1, 2, 31, 32, 33, 255, 256, 257, 700] {
            let charts = [fill, fill_portable].map(|kernel| {
                let mut heap =
                    Heap { words: (0..len).map(|at| if at % 7 == 3 { 2 } else { 1 }).collect() };
                let (mut arena, meter) = (
                    Arena::new(&mut [], Some(&mut heap), usize::MAX),
                    &mut Limits::new().meter(false),
                );
                let mut filling =
                    Filling::over(Cnf::new(Words::new(&table)), len, &mut arena, meter).unwrap();
                let one_start = 4 * (filling.width() + 2);
                arena.reserve(filling.rows_at() + len * one_start).unwrap();
                let mut parts = filling.parts(arena.words());
                kernel(&mut filling, &mut parts, one_start, usize::MAX);
                assert!(filling.accepted(arena.words()));
                heap.words
            });
            assert_eq!(charts[0], charts[1]);
        }
    }
}
