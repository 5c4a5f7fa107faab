//! Membership in the monoid of the columns.

use crate::{Error, Matrix, Options, minimal_solutions};
use num_bigint::BigInt;

/// Whether `target` is a sum of columns: some `x >= 0` with `A x = target`, or `None`.
///
/// # Errors
/// [`Error::Length`] unless `target` has an entry for each row; [`Error::Stopped`] and
/// [`Error::OverBudget`], as `options` ask.
pub fn monoid_member(
    matrix: &Matrix,
    target: impl IntoIterator<Item = impl Into<BigInt>>,
    options: &Options,
) -> Result<Option<Vec<BigInt>>, Error> {
    let solutions = minimal_solutions(matrix, target, options)?;
    Ok(solutions.minimal.rows().next().map(<[_]>::to_vec))
}
