//! Integer matrices, as given and as returned.

use crate::Error;
use crate::int::Int;
use num_bigint::BigInt;
use num_traits::Zero;
use sagbi_control::unstable::Arrange;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

/// The non-zero entries of a vector, each after its index.
pub(crate) type Sparse = Vec<(usize, Int)>;

/// A matrix of integers of any size. Answers are matrices with one vector in each row.
///
/// It is read with [`str::parse`] and printed in the format of 4ti2: the numbers of rows and of
/// columns, then the entries row by row.
#[derive(Clone)]
pub struct Matrix {
    column_count: usize,
    /// The non-zero entries, row after row, and where each row ends.
    entries: Vec<(usize, BigInt)>,
    ends: Vec<usize>,
    dense: OnceLock<Vec<BigInt>>,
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
        let mut matrix = Self::empty(columns);
        for row in rows {
            let mut length = 0;
            let entries = row.into_iter().map(Into::into).inspect(|_| length += 1);
            matrix.push(entries.enumerate());
            Error::check_length(|| format!("row {}", matrix.row_count()), columns, length)?;
        }
        Ok(matrix)
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.ends.len()
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.column_count
    }

    /// The rows, from the top. The first call writes out all zeros, so for thousands of long
    /// rows [`sparse_rows`](Self::sparse_rows) takes much less time and memory.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[BigInt]> + Clone {
        let width = self.column_count;
        let dense = self.dense.get_or_init(|| {
            let mut dense = vec![BigInt::ZERO; self.row_count() * width];
            for (i, row) in self.sparse_rows().enumerate() {
                row.iter()
                    .for_each(|(j, a)| dense[i * width + j] = a.clone());
            }
            dense
        });
        (0..self.row_count()).map(move |i| &dense[i * width..][..width])
    }

    /// The rows as they are stored: the non-zero entries as `(column, entry)`, from the left.
    pub fn sparse_rows(&self) -> impl ExactSizeIterator<Item = &[(usize, BigInt)]> + Clone {
        let start = |i: usize| i.checked_sub(1).map_or(0, |above| self.ends[above]);
        (0..self.row_count()).map(move |i| &self.entries[start(i)..self.ends[i]])
    }

    fn empty(column_count: usize) -> Self {
        Self {
            column_count,
            entries: Vec::new(),
            ends: Vec::new(),
            dense: OnceLock::new(),
        }
    }

    fn push(&mut self, row: impl Iterator<Item = (usize, BigInt)>) {
        self.entries.extend(row.filter(|(_, a)| !a.is_zero()));
        self.ends.push(self.entries.len());
    }

    /// The entries of a row may come in any order.
    pub(crate) fn from_sparse(columns: usize, rows: impl IntoIterator<Item = Sparse>) -> Self {
        let mut matrix = Self::empty(columns);
        for mut row in rows {
            row.arrange_by_key(|(j, _)| *j);
            matrix.push(row.iter().map(|(j, a)| (*j, a.clone().into())));
        }
        matrix
    }

    pub(crate) fn columns(&self) -> Vec<Vec<Int>> {
        let mut columns = vec![vec![Int::ZERO; self.row_count()]; self.column_count];
        for (i, row) in self.sparse_rows().enumerate() {
            row.iter().for_each(|(j, a)| columns[*j][i] = a.into());
        }
        columns
    }

    /// A right-hand side for this matrix.
    pub(crate) fn column_from(
        &self,
        entries: impl IntoIterator<Item = impl Into<BigInt>>,
    ) -> Result<Vec<Int>, Error> {
        let column: Vec<Int> = entries.into_iter().map(|a| a.into().into()).collect();
        Error::check_length(
            || "the right-hand side".into(),
            self.row_count(),
            column.len(),
        )?;
        Ok(column)
    }
}

impl PartialEq for Matrix {
    fn eq(&self, other: &Self) -> bool {
        self.column_count == other.column_count && self.sparse_rows().eq(other.sparse_rows())
    }
}

impl Eq for Matrix {}

impl Hash for Matrix {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.column_count, &self.entries, &self.ends).hash(state);
    }
}

/// As a string in the format of 4ti2.
#[cfg(feature = "serde")]
impl serde::Serialize for Matrix {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Matrix {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        text.parse().map_err(serde::de::Error::custom)
    }
}

/// The format of 4ti2, with a line end after every row.
impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} {}", self.row_count(), self.column_count)?;
        let mut line = String::new();
        for row in self.sparse_rows() {
            line.clear();
            let mut entries = row.iter().peekable();
            for j in 0..self.column_count {
                match entries.next_if(|(column, _)| *column == j) {
                    None => line.push_str("0 "),
                    Some((_, a)) => match i64::try_from(a) {
                        Ok(small) => fmt::write(&mut line, format_args!("{small} "))?,
                        Err(_) => fmt::write(&mut line, format_args!("{a} "))?,
                    },
                }
            }
            writeln!(f, "{}", line.trim_end())?;
        }
        Ok(())
    }
}

impl fmt::Debug for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
