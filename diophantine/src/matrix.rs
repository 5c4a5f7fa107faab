//! Integer matrices, as given and as returned.

use crate::Error;
use num_bigint::BigInt;

/// A matrix of integers of any size. Answers are matrices with one vector in each row.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix {
    row_count: usize,
    column_count: usize,
    entries: Vec<BigInt>,
}

impl Matrix {
    /// The matrix with these rows. `columns` gives the shape even when there are no rows.
    ///
    /// # Errors
    /// [`Error::Length`] if a row does not have `columns` entries.
    pub fn from_rows(
        columns: usize,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<BigInt>>>,
    ) -> Result<Self, Error> {
        let mut entries = Vec::new();
        let mut row_count = 0;
        for row in rows {
            let start = entries.len();
            entries.extend(row.into_iter().map(Into::into));
            row_count += 1;
            let what = || format!("row {row_count}");
            Error::check_length(what, columns, entries.len() - start)?;
        }
        Ok(Self {
            row_count,
            column_count: columns,
            entries,
        })
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.row_count
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.column_count
    }

    /// The rows, from the top.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[BigInt]> + Clone {
        let width = self.column_count;
        (0..self.row_count).map(move |i| &self.entries[i * width..][..width])
    }
}
