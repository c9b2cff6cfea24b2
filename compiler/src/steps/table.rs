//! Tables of text, and the escaping that keeps text from being read as Markdown.

use std::fmt;

/// Rows of text under a header. It prints in aligned columns, or as Markdown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
}

/// A longer cell does not widen its column, so that one cell cannot multiply a table's size.
const WIDEST_COLUMN: usize = 200;

impl Table {
    #[doc(hidden)]
    pub fn new(header: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Table { header: header.into_iter().map(Into::into).collect(), rows: Vec::new() }
    }

    /// Adds a row, which has a cell for each column.
    #[doc(hidden)]
    pub fn push(&mut self, row: Vec<String>) {
        self.rows.push(row);
    }

    /// The titles of the columns.
    pub fn header(&self) -> &[String] {
        &self.header
    }

    /// The rows, each with a cell for each column.
    pub fn rows(&self) -> &[Vec<String>] {
        &self.rows
    }

    /// The table in GitHub's Markdown.
    pub fn to_markdown(&self) -> String {
        let line = |cells: &Vec<String>| {
            let cells: Vec<String> = cells.iter().map(|cell| escape_markdown(cell)).collect();
            format!("| {} |\n", cells.join(" | "))
        };
        let rule = format!("|{}\n", " --- |".repeat(self.header.len()));
        [line(&self.header), rule].into_iter().chain(self.rows.iter().map(line)).collect()
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = std::iter::once(&self.header).chain(&self.rows);
        let mut lines: Vec<Vec<String>> =
            lines.map(|cells| cells.iter().map(|cell| one_line(cell)).collect()).collect();
        let mut widths = vec![0; self.header.len()];
        for (column, cell) in lines.iter().flat_map(|cells| cells.iter().enumerate()) {
            widths[column] = widths[column].max(cell.chars().count().min(WIDEST_COLUMN));
        }
        lines.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
        for cells in lines {
            let padded = cells.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}  "));
            writeln!(f, "{}", padded.collect::<String>().trim_end())?;
        }
        Ok(())
    }
}

/// Spells out line breaks and other control characters.
pub fn one_line(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() {
            line.extend(character.escape_debug());
        } else {
            line.push(character);
        }
    }
    line
}

/// One line of Markdown that shows exactly `text`.
pub(super) fn escape_markdown(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in one_line(text).chars() {
        if "\\`*_[]<>|&~#$".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

/// A Markdown fence that nothing in `text` can close.
pub fn fence_for(text: &str) -> String {
    let longest_run = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(longest_run.max(2) + 1)
}
