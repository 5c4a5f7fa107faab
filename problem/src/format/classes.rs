//! Classes of term orders as rows: the weights, the orbit, and then each leading term.

use std::fmt::Write as _;
use std::io::{self, Write};
use std::ops::Range;

use super::Rows;
use crate::{OrderClass, Orders};

/// Appends numbers with commas between them.
pub(crate) fn append_numbers(numbers: &[u32], text: &mut String) {
    for (k, number) in numbers.iter().enumerate() {
        text.push_str(if k == 0 { "" } else { ", " });
        let _ = write!(text, "{number}");
    }
}

impl Rows for Orders {
    fn count(&self) -> usize {
        self.orders.len()
    }

    fn width(&self, row: usize) -> usize {
        2 + self.orders[row].leading_terms.len()
    }

    fn bytes(&self, row: usize) -> usize {
        16 * self.width(row)
    }

    fn append(&self, row: usize, column: usize, text: &mut String) {
        let class = &self.orders[row];
        match column {
            0 => append_numbers(&class.weights, text),
            1 => text.push_str(&class.orbit.to_string()),
            _ => text.push_str(&class.leading_terms[column - 2]),
        }
    }
}

impl OrderClass {
    pub(crate) fn of_row(mut row: Vec<String>) -> Self {
        let leading_terms = row.split_off(2);
        Self {
            weights: row[0].split(", ").flat_map(str::parse).collect(),
            orbit: row[1].parse().expect("a printed position"),
            leading_terms,
        }
    }
}

/// Some columns of the rows.
pub(super) struct Columns<'a>(&'a dyn Rows, Range<usize>);

impl<'a> Columns<'a> {
    pub(super) fn weights(rows: &'a dyn Rows) -> Self {
        Self(rows, 0..1)
    }

    pub(super) fn orbit(rows: &'a dyn Rows) -> Self {
        Self(rows, 1..2)
    }

    pub(super) fn leading_terms(rows: &'a dyn Rows) -> Self {
        Self(rows, 2..usize::MAX)
    }

    pub(super) fn rows(&self) -> &dyn Rows {
        self
    }
}

impl Rows for Columns<'_> {
    fn count(&self) -> usize {
        self.0.count()
    }

    fn width(&self, row: usize) -> usize {
        self.0.width(row).min(self.1.end) - self.1.start
    }

    fn bytes(&self, row: usize) -> usize {
        self.0.bytes(row)
    }

    fn append(&self, row: usize, column: usize, text: &mut String) {
        self.0.append(row, self.1.start + column, text);
    }

    fn most_at_once(&self) -> usize {
        self.0.most_at_once()
    }
}

/// Writes the JSON of an outline with the rows in its empty list.
pub(super) fn fill_json(outline: &str, rows: &dyn Rows, out: &mut dyn Write) -> io::Result<()> {
    let parts = outline.split_once(r#""orders":[]"#);
    let (before, after) = parts.expect("an outline has an empty list");
    write!(out, r#"{before}"orders":["#)?;
    let leads = Columns::leading_terms(rows);
    let render = |row, text: &mut String| {
        let weights = Columns::weights(rows).rows().text(row).replace(' ', "");
        text.extend([
            if row == 0 { "" } else { "," },
            r#"{"weights":["#,
            &weights,
            r#"],"orbit":"#,
        ]);
        rows.append(row, 1, text);
        let quote = if leads.width(row) == 0 { "" } else { "\"" };
        text.extend([r#","leading_terms":["#, quote]);
        leads.rows().join(row, r#"",""#, text);
        text.extend([quote, "]}"]);
    };
    rows.stream(&render, &mut |text| out.write_all(text.as_bytes()))?;
    writeln!(out, "]{after}")
}
