//! Kernels and linear systems.

use sagbi_control::unstable::{Bid, Dispatcher, Ending, Route, Turn, guard};
use sagbi_control::{Control, Stop};
use sagbi_ring_traits::Ring;

use crate::matrix::{Matrix, MatrixError, fit};
use crate::primes::{MANY_ROWS, has_rationals, kernel_of_fractions};

impl<R: Ring> Matrix<R> {
    /// The matrix whose rows generate all `x` with `x * self = 0`. They are in echelon form, so over a principal
    /// ring they are a basis. Over QQ they are primitive vectors of integers.
    pub fn left_kernel(&self, control: &Control) -> Result<Self, Stop> {
        let run =
            || Dispatcher::new("linear system").run(&mut &*self, |matrix| matrix.routes(), control);
        let rows = guard(control, run)?.ok_or(Stop::DegreeLimit)?;
        Ok(Self::of(&self.ring, self.height(), rows))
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

    fn routes<'a>(&self) -> [Route<&'a Self, Vec<Vec<R::Elem>>>; 2] {
        let lifting =
            Bid::preferred_if(self.height() >= MANY_ROWS).only_if(has_rationals(&self.ring));
        [
            Route::new("echelon-form", Bid::RESERVE, |matrix, control| {
                matrix.by_echelon_form(control)
            }),
            Route::new("lifted-kernel", lifting, |matrix, control| {
                matrix.by_lifting(control)
            }),
        ]
    }

    /// Elimination beside an identity matrix, which records the combinations of the rows.
    fn by_echelon_form(&self, control: &Control) -> Ending<Vec<Vec<R::Elem>>> {
        let ring = &self.ring;
        let both = self.beside(&Matrix::identity(ring, self.height()));
        let mut form = both.unscaled_echelon_form(control)?;
        (form.rows).retain(|row| row[..self.width].iter().all(|c| ring.is_zero(c)));
        Ok(Turn::Answered(form.split(self.width).1.rows))
    }

    /// The kernel of a matrix of rational numbers over a field, lifted from a prime.
    fn by_lifting(&self, control: &Control) -> Ending<Vec<Vec<R::Elem>>> {
        let Some(rows) = self.fractions() else {
            return Ok(Turn::GivesUp);
        };
        // The lifted relations end at different rows. With the rows reversed, they begin at different ones.
        let columns = Vec::from_iter(0..self.width as u32);
        let rows = rows.into_iter().rev().map(|row| (columns.clone(), row));
        let Some(kernel) = kernel_of_fractions(rows.collect(), self.width, control)? else {
            return Ok(Turn::GivesUp);
        };
        let reversed = (kernel.iter().rev())
            .map(|factors| Vec::from_iter(factors.iter().rev().map(|c| self.ring.integer(c))));
        Ok(Turn::Answered(reversed.collect()))
    }
}
