//! Kernels and linear systems.

use sagbi_control::unstable::guard;
use sagbi_control::{Control, Stop};
use sagbi_ring_traits::Ring;

use crate::matrix::{Matrix, MatrixError, fit};

impl<R: Ring> Matrix<R> {
    /// The matrix whose rows generate all `x` with `x * self = 0`. They are in echelon form, so over a principal
    /// ring they are a basis. Over QQ they are primitive vectors of integers.
    pub fn left_kernel(&self, control: &Control) -> Result<Self, Stop> {
        // Elimination beside an identity matrix, which records the combinations of the rows.
        let ring = &self.ring;
        let both = self.beside(&Self::identity(ring, self.height()));
        let mut form = guard(control, || both.unscaled_echelon_form(control))?;
        (form.rows).retain(|row| row[..self.width].iter().all(|c| ring.is_zero(c)));
        Ok(form.split(self.width).1)
    }

    /// The matrix whose columns generate all `x` with `self * x = 0`.
    pub fn kernel(&self, control: &Control) -> Result<Self, Stop> {
        Ok(self.transpose().left_kernel(control)?.transpose())
    }

    /// Some `x` over the ring with `self * x = target`, or `None` if there is none.
    pub fn solve(
        &self,
        target: &[R::Elem],
        control: &Control,
    ) -> Result<Option<Vec<R::Elem>>, MatrixError> {
        fit("the right side", target.len(), self.height())?;
        // A solution is a relation among the target and the columns in which the target has the factor -1.
        let (ring, mut vectors) = (&self.ring, self.transpose());
        vectors.rows.insert(0, target.to_vec());
        let (first, others) = vectors.left_kernel(control)?.split(1);
        Ok(guard(control, || {
            let factors = ring.ideal_membership(&ring.neg(&ring.one()), &first.rows.concat());
            Ok(factors.map(|factors| others.combination(&factors)))
        })?)
    }
}
