//! The Smith form, by Hermite forms of the rows and of the columns in turn (Kannan and Bachem).

use sagbi_control::unstable::{Metered, guard};
use sagbi_control::{Control, Stop};
use sagbi_ring_traits::Ring;
use sagbi_ring_traits::unstable::{bezout, quotient};

use crate::matrix::{Matrix, MatrixError};

/// The answer of [`Matrix::smith_form`]. The product `left * matrix * right` has the invariant factors at the start
/// of its diagonal, and zeros everywhere else.
#[derive(Clone, Debug, PartialEq)]
pub struct SmithForm<R: Ring> {
    /// Preferred associates, of which none is zero and each divides the next.
    pub invariant_factors: Vec<R::Elem>,
    /// A square matrix that is invertible over the ring.
    pub left: Matrix<R>,
    /// A square matrix that is invertible over the ring.
    pub right: Matrix<R>,
}

impl<R: Ring> Matrix<R> {
    /// The Smith form, with the operations that lead to it. Over a ring that is not principal this fails if it
    /// meets two elements without a gcd.
    pub fn smith_form(&self, control: &Control) -> Result<SmithForm<R>, MatrixError> {
        let companions = [self.height(), self.width].map(|size| Self::identity(&self.ring, size));
        self.clone().diagonalize(companions, control)
    }

    /// The invariant factors `d_1, ..., d_r` of [`Matrix::smith_form`], without the cost of its operations. The free
    /// module modulo the rows is the sum of all `R/(d_k)` and a free module of rank `width - r`.
    pub fn invariant_factors(&self, control: &Control) -> Result<Vec<R::Elem>, MatrixError> {
        let lifted = || self.echelon_by_primes(self.ring.is_field(), control);
        let start = guard(control, lifted)?.unwrap_or_else(|| self.clone());
        let empty = |height| Self::of(&self.ring, 0, vec![Vec::new(); height]);
        let companions = [start.height(), start.width].map(empty);
        Ok(start.diagonalize(companions, control)?.invariant_factors)
    }

    /// The row operations are also done to the rows of the first companion, and the column operations to the rows of
    /// the second. The loop ends since each pass either clears the first row and column that are not yet clear, or
    /// enlarges the ideal of their pivot.
    fn diagonalize(
        mut self,
        mut companions: [Self; 2],
        control: &Control,
    ) -> Result<SmithForm<R>, MatrixError> {
        let ring = &self.ring.clone();
        let mut diagonal = loop {
            for companion in &mut companions {
                let (form, changed) = self.hermite_beside(companion, control)?;
                (self, *companion) = (form.transpose(), changed);
            }
            let entries = (self.rows.iter().enumerate())
                .flat_map(|(i, row)| row.iter().enumerate().map(move |(j, c)| (i == j, c)))
                .filter(|(_, c)| !ring.is_zero(c));
            if entries.clone().all(|(is_diagonal, _)| is_diagonal) {
                break Vec::from_iter(entries.map(|(_, c)| c.clone()));
            }
        };
        let chain = || make_chain(&mut diagonal, &mut companions, control);
        guard(control, chain)?.ok_or(MatrixError::NoGcd)?;
        let [left, right] = companions;
        Ok(SmithForm {
            invariant_factors: diagonal,
            left,
            right: right.transpose(),
        })
    }

    /// Replaces two rows by these combinations of them.
    fn mix(&mut self, (i, j): (usize, usize), factors: [[R::Elem; 2]; 2]) {
        let old = [&self.rows[i][..], &self.rows[j]];
        let [a, b] = factors.map(|factors| self.ring.combine_rows(&factors, &old, self.width));
        (self.rows[i], self.rows[j]) = (a, b);
    }
}

/// Makes each entry of a diagonal divide the later ones, by replacing pairs with their gcd and their least common
/// multiple. `None` if a gcd is missing.
fn make_chain<R: Ring>(
    diagonal: &mut [R::Elem],
    [left, right]: &mut [Matrix<R>; 2],
    control: &Control,
) -> Result<Option<()>, Stop> {
    let ring = &left.ring.clone();
    for i in 0..diagonal.len() {
        for j in i + 1..diagonal.len() {
            control.charge(10)?;
            if ring.divide(&diagonal[j], &diagonal[i]).is_some() {
                continue;
            }
            control.charge(4 * (left.width + right.width))?;
            let Some((gcd, s, t)) = bezout(ring, &diagonal[i], &diagonal[j]) else {
                return Ok(None);
            };
            let [a, b] = [i, j].map(|k| quotient(ring, &diagonal[k], &gcd));
            (diagonal[i], diagonal[j]) = (gcd, ring.mul(&a, &diagonal[j]));
            let second = [ring.neg(&ring.mul(&t, &b)), ring.mul(&s, &a)];
            right.mix((i, j), [[ring.one(), ring.one()], second]);
            left.mix((i, j), [[s, t], [ring.neg(&b), a]]);
        }
        let unit = ring.normalizing_unit(&diagonal[i]);
        diagonal[i] = ring.mul(&diagonal[i], &unit);
        left.rows[i] = ring.scale_row(&left.rows[i], &unit);
    }
    Ok(Some(()))
}
