//! The type of a matrix, and its arithmetic.

use std::ops::{Index, IndexMut};

use sagbi_control::Stop;
use sagbi_ring_traits::Ring;

/// A dense matrix over a ring. `matrix[(i, j)]` is the entry in row `i` and column `j`, both counted from 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix<R: Ring> {
    pub(crate) ring: R,
    pub(crate) width: usize,
    pub(crate) rows: Vec<Vec<R::Elem>>,
}

/// Why a question about a matrix has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MatrixError {
    /// A row or a vector has the wrong number of entries.
    #[error("{what} has {found} entries, but {expected} are needed")]
    Length {
        /// The row or vector.
        what: String,
        /// Its length.
        found: usize,
        /// The length that would fit.
        expected: usize,
    },
    /// The two factors of a product lie over different rings.
    #[error("the matrices lie over different rings")]
    Rings,
    /// The form needs a generator of an ideal, and none was found. This never happens over a principal ring.
    #[error("the form needs the gcd of two elements, and the ring has none for them")]
    NoGcd,
    /// The control stopped the work.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// An error unless the two lengths agree.
pub(crate) fn fit(what: impl ToString, found: usize, expected: usize) -> Result<(), MatrixError> {
    match found == expected {
        true => Ok(()),
        false => Err(MatrixError::Length {
            what: what.to_string(),
            found,
            expected,
        }),
    }
}

impl<R: Ring> Matrix<R> {
    /// The matrix with these rows, each of which must have `width` entries.
    pub fn new(
        ring: &R,
        width: usize,
        rows: impl IntoIterator<Item = impl Into<Vec<R::Elem>>>,
    ) -> Result<Self, MatrixError> {
        let rows = Vec::from_iter(rows.into_iter().map(Into::into));
        for (k, row) in rows.iter().enumerate() {
            fit(format_args!("row {k}"), row.len(), width)?;
        }
        Ok(Self::of(ring, width, rows))
    }

    pub(crate) fn of(ring: &R, width: usize, rows: Vec<Vec<R::Elem>>) -> Self {
        debug_assert!(rows.iter().all(|row| row.len() == width));
        let ring = ring.clone();
        Self { ring, width, rows }
    }

    /// The matrix with `entry(i, j)` in row `i` and column `j`.
    pub fn from_fn(
        ring: &R,
        height: usize,
        width: usize,
        mut entry: impl FnMut(usize, usize) -> R::Elem,
    ) -> Self {
        let row = |i| (0..width).map(|j| entry(i, j)).collect();
        Self::of(ring, width, (0..height).map(row).collect())
    }

    /// The identity matrix with so many rows.
    pub fn identity(ring: &R, size: usize) -> Self {
        let entry = |i, j| if i == j { ring.one() } else { ring.zero() };
        Self::from_fn(ring, size, size, entry)
    }

    /// The ring of the entries.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The rows, from the top.
    pub fn rows(&self) -> &[Vec<R::Elem>] {
        &self.rows
    }

    /// The matrix whose rows are the columns of this one.
    #[must_use]
    pub fn transpose(&self) -> Self {
        let entry = |i, j| self[(j, i)].clone();
        Self::from_fn(&self.ring, self.width, self.height(), entry)
    }

    /// The product `self * other`.
    pub fn product(&self, other: &Self) -> Result<Self, MatrixError> {
        if self.ring != other.ring {
            return Err(MatrixError::Rings);
        }
        fit("a column of the right factor", other.height(), self.width)?;
        let rows = self.rows.iter().map(|factors| other.combination(factors));
        Ok(Self::of(&self.ring, other.width, rows.collect()))
    }

    /// The sum of the rows, each times its factor.
    pub(crate) fn combination(&self, factors: &[R::Elem]) -> Vec<R::Elem> {
        let rows = Vec::from_iter(self.rows.iter().map(Vec::as_slice));
        self.ring.combine_rows(factors, &rows, self.width)
    }

    /// This matrix with the columns of `right` after its own.
    pub(crate) fn beside(&self, right: &Self) -> Self {
        debug_assert_eq!(self.height(), right.height());
        let rows = (self.rows.iter().zip(&right.rows)).map(|(a, b)| [&a[..], b].concat());
        Self::of(&self.ring, self.width + right.width, rows.collect())
    }

    /// The first `width` columns, and the others.
    pub(crate) fn split(mut self, width: usize) -> (Self, Self) {
        let rows = self.rows.iter_mut().map(|row| row.split_off(width));
        let right = Self::of(&self.ring, self.width - width, rows.collect());
        (Self { width, ..self }, right)
    }
}

impl<R: Ring> Index<(usize, usize)> for Matrix<R> {
    type Output = R::Elem;

    fn index(&self, (i, j): (usize, usize)) -> &R::Elem {
        &self.rows[i][j]
    }
}

impl<R: Ring> IndexMut<(usize, usize)> for Matrix<R> {
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut R::Elem {
        &mut self.rows[i][j]
    }
}
