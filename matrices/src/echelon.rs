//! Echelon forms, Hermite forms and ranks.

use std::cmp::Ordering;

use sagbi_control::unstable::{Metered, guard};
use sagbi_control::{Control, Stop};
use sagbi_ring_traits::Ring;
use sagbi_ring_traits::unstable::quotient;

use crate::elimination::{Elimination, Sparse, Table};
use crate::matrix::{Matrix, MatrixError};

/// The answer of [`Matrix::hermite_form`]: `transform * matrix = form`.
#[derive(Clone, Debug, PartialEq)]
pub struct HermiteForm<R: Ring> {
    /// The echelon form, followed by as many rows of zeros as give it the shape of the matrix.
    pub form: Matrix<R>,
    /// A square matrix that is invertible over the ring.
    pub transform: Matrix<R>,
}

impl<R: Ring> Matrix<R> {
    /// The reduced echelon form of the module that the rows span, without rows of zeros.
    ///
    /// The *pivot* of a row is its first entry that is not zero. The pivots in a column generate the ideal of all the
    /// pivots that the module has there. Each is a preferred associate, and the entries above it are remainders. Over a
    /// field that is the usual reduced form, and over a principal ring it is the Hermite form. Over other rings
    /// several rows may have their pivots in one column.
    pub fn echelon_form(&self, control: &Control) -> Result<Self, Stop> {
        guard(control, || {
            Ok(self.unscaled_echelon_form(control)?.normalized())
        })
    }

    /// The Hermite form, with the row operations that lead to it. Over a ring that is not principal this fails if
    /// it meets two elements without a gcd.
    pub fn hermite_form(&self, control: &Control) -> Result<HermiteForm<R>, MatrixError> {
        let identity = Self::identity(&self.ring, self.height());
        let (form, transform) = self.hermite_beside(&identity, control)?;
        Ok(HermiteForm { form, transform })
    }

    /// The rank over the field of fractions.
    pub fn rank(&self, control: &Control) -> Result<usize, Stop> {
        guard(control, || match self.echelon_by_primes(true, control)? {
            Some(form) => Ok(form.height()),
            None => self.rank_by_minors(control),
        })
    }

    /// The Hermite form, and `companion` after the same row operations. A row that is zero in both is dropped.
    pub(crate) fn hermite_beside(
        &self,
        companion: &Self,
        control: &Control,
    ) -> Result<(Self, Self), MatrixError> {
        let both = self.beside(companion);
        let form = guard(control, || {
            Ok(both.eliminated(true, control)?.map(Self::normalized))
        })?;
        Ok(form.ok_or(MatrixError::NoGcd)?.split(self.width))
    }

    /// The same rows, each scaled so that its pivot is a preferred associate.
    fn normalized(mut self) -> Self {
        let ring = &self.ring;
        for row in &mut self.rows {
            let pivot = row.iter().find(|c| !ring.is_zero(c));
            if let Some(unit) = pivot
                .map(|c| ring.normalizing_unit(c))
                .filter(|u| !ring.is_one(u))
            {
                *row = ring.scale_row(row, &unit);
            }
        }
        self
    }

    /// The echelon form with each row scaled by some unit, which over QQ avoids fractions.
    pub(crate) fn unscaled_echelon_form(&self, control: &Control) -> Result<Self, Stop> {
        match self.echelon_by_primes(self.ring.is_field(), control)? {
            Some(form) => Ok(form),
            None => Ok(self.eliminated(false, control)?.expect("it needs no gcd")),
        }
    }

    /// The same by elimination in the ring itself. `None` if it `needs_gcds` and one is missing.
    fn eliminated(&self, needs_gcds: bool, control: &Control) -> Result<Option<Self>, Stop> {
        let (ring, width) = (&self.ring, self.width);
        let mut elimination = Elimination::new(ring, LeftToRight { width, next: 0 }, control);
        elimination.needs_gcds = needs_gcds;
        elimination.absorb(self.height(), &mut |_, k| {
            Ok(Sparse::of(ring, self.rows[k].iter().cloned()))
        })?;
        if elimination.has_failed {
            return Ok(None);
        }
        let dense = |sparse: Sparse<R::Elem, ()>| {
            let mut row = vec![ring.zero(); width];
            (sparse.columns.iter().zip(sparse.values)).for_each(|(&k, c)| row[k as usize] = c);
            row
        };
        let rows = elimination.new_reducers()?.into_iter().rev().map(dense);
        Ok(Some(Self::of(ring, width, rows.collect())))
    }

    /// Bareiss's elimination. Its entries are minors, so it divides exactly and asks nothing about ideals.
    fn rank_by_minors(&self, control: &Control) -> Result<usize, Stop> {
        let (ring, mut rows) = (&self.ring, self.rows.clone());
        let (mut rank, mut former) = (0, ring.one());
        while let Some(pivot) = rows.pop() {
            let Some(column) = pivot.iter().position(|c| !ring.is_zero(c)) else {
                continue;
            };
            control.charge(rows.len() * pivot.len() * (4 + ring.size(&former) as usize / 8))?;
            for row in &mut rows {
                let factor = ring.neg(&row[column]);
                for (entry, other) in row.iter_mut().zip(&pivot) {
                    let mut sum = ring.mul(entry, &pivot[column]);
                    ring.add_product(&mut sum, &factor, other);
                    *entry = quotient(ring, &sum, &former);
                }
            }
            (rank, former) = (rank + 1, pivot[column].clone());
        }
        Ok(rank)
    }
}

/// The columns of a matrix, of which the first leads.
struct LeftToRight {
    width: usize,
    next: u32,
}

impl<E> Table<E> for LeftToRight {
    type Origin = ();

    fn width(&self) -> usize {
        self.width
    }

    fn compare(&self, a: u32, b: u32) -> Ordering {
        b.cmp(&a)
    }

    fn restart(&mut self) {
        self.next = 0;
    }

    fn next_column(&mut self) -> Option<u32> {
        self.next += 1;
        (self.next as usize <= self.width).then(|| self.next - 1)
    }
}
