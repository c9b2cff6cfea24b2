//! Offsets, lines and columns.

use super::text::Text;
use super::units::Units;
use crate::code::count;
use crate::layout::alphabet::Unit;

/// A place in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub(crate) offset: usize,
    pub(crate) line: usize,
    pub(crate) column: usize,
}

impl Position {
    pub(crate) const START: Self = Position { offset: 0, line: 1, column: 1 };

    /// The start of the unit that `units` read last, given that its input begins at `self`.
    pub(crate) fn of_unit(self, units: &Units<'_>) -> Self {
        self.after(&units.text, units.start, units.unit)
    }

    /// The place after the first `len` units or bytes of a text that begins at `self`.
    pub(crate) fn after(mut self, text: &Text<'_>, len: usize, unit: Unit) -> Self {
        if unit == Unit::Token {
            self.offset = self.offset.saturating_add(len);
            self.column = self.column.saturating_add(len);
            return self;
        }
        let kept = text.kept_len.min(len);
        for byte in (0..kept).filter_map(|at| text.get(at)) {
            self.pass(&[byte], unit);
        }
        self.pass(&text.chunk[..len - kept], unit);
        self
    }

    /// Moves past some bytes.
    #[inline]
    pub(crate) fn pass(&mut self, bytes: &[u8], unit: Unit) {
        self.offset = self.offset.saturating_add(bytes.len());
        let lines = count(bytes, *b"\n\n");
        let mut last_line = bytes;
        if lines > 0 {
            last_line = bytes.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
            self.line = self.line.saturating_add(lines);
            self.column = 1;
        }
        let width =
            last_line.len() - if unit.is_of_bytes() { 0 } else { count(last_line, [0x80, 0xBF]) };
        self.column = self.column.saturating_add(width);
    }
}
