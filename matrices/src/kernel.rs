//! Kernels and linear systems.

use sagbi_control::unstable::{Bid, Dispatcher, Route, Turn, guard};
use sagbi_control::{Control, Stop};
use sagbi_ring_traits::Ring;

use crate::matrix::{Matrix, MatrixError, fit};
use crate::primes::{MANY_ROWS, kernel_of_fractions};

impl<R: Ring> Matrix<R> {
    /// The matrix whose rows generate all `x` with `x * self = 0`. They are in echelon form, so over a principal
    /// ring they are a basis. Over QQ they are primitive vectors of integers.
    pub fn left_kernel(&self, control: &Control) -> Result<Self, Stop> {
        let routes = &mut [&mut ByEchelonForm as _, &mut ByLifting as _];
        let run = || Dispatcher::new("linear system").run(routes, &mut &*self, control);
        let rows = guard(control, run)?.expect("the echelon form never gives up");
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
}

/// Elimination beside an identity matrix, which records the combinations of the rows.
struct ByEchelonForm;

impl<R: Ring> Route<&Matrix<R>, Vec<Vec<R::Elem>>> for ByEchelonForm {
    fn name(&self) -> &'static str {
        "echelon-form"
    }

    fn bid(&self, _: &&Matrix<R>) -> Bid {
        Bid::RESERVE
    }

    fn advance(
        &mut self,
        matrix: &mut &Matrix<R>,
        control: &Control,
    ) -> Result<Turn<Vec<Vec<R::Elem>>>, Stop> {
        let ring = &matrix.ring;
        let both = matrix.beside(&Matrix::identity(ring, matrix.height()));
        let mut form = both.unscaled_echelon_form(control)?;
        (form.rows).retain(|row| row[..matrix.width].iter().all(|c| ring.is_zero(c)));
        Ok(Turn::Answered(form.split(matrix.width).1.rows))
    }
}

/// The kernel of a matrix of rational numbers over a field, lifted from a prime.
struct ByLifting;

impl<R: Ring> Route<&Matrix<R>, Vec<Vec<R::Elem>>> for ByLifting {
    fn name(&self) -> &'static str {
        "lifted-kernel"
    }

    fn bid(&self, matrix: &&Matrix<R>) -> Bid {
        let modular = matrix.ring.as_modular().filter(|_| matrix.ring.is_field());
        Bid::preferred_if(matrix.height() >= MANY_ROWS)
            .only_if(modular.is_some_and(|modular| modular.characteristic() == 0))
    }

    fn advance(
        &mut self,
        matrix: &mut &Matrix<R>,
        control: &Control,
    ) -> Result<Turn<Vec<Vec<R::Elem>>>, Stop> {
        let Some(rows) = matrix.fractions() else {
            return Ok(Turn::GivesUp);
        };
        // The lifted relations end at different rows. With the rows reversed, they begin at different ones.
        let columns = Vec::from_iter(0..matrix.width as u32);
        let rows = rows.into_iter().rev().map(|row| (columns.clone(), row));
        let Some(kernel) = kernel_of_fractions(rows.collect(), matrix.width, control)? else {
            return Ok(Turn::GivesUp);
        };
        let reversed = (kernel.iter().rev())
            .map(|factors| Vec::from_iter(factors.iter().rev().map(|c| matrix.ring.integer(c))));
        Ok(Turn::Answered(reversed.collect()))
    }
}
