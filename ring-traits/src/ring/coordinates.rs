//! A ring as a free module over polynomials with plain numbers as coefficients.

use crate::{PrimeField, Rational};

/// The numbers that the coordinates of a ring are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scalars {
    /// ZZ.
    Integers,
    /// QQ.
    Rationals,
    /// GF(p). A residue is given as an integer.
    Residues(PrimeField),
}

/// One term `value * t^exponents * w_index` of an element.
pub type Coordinate = (Vec<u32>, usize, Rational);

/// A ring with elements `E` as a free module over `S[t_1, ..., t_k]`, with a basis `w_0 = 1, w_1, ...`, for `S`
/// its [`Scalars`].
///
/// A module over the ring is then one over these polynomials. There the layers above need no ideals of the
/// ring, and compute on plain numbers.
pub trait Coordinates<E> {
    /// `S`.
    fn scalars(&self) -> Scalars;

    /// The number `k` of parameters.
    fn parameter_count(&self) -> usize {
        0
    }

    /// The number of elements of the basis.
    fn rank(&self) -> usize {
        1
    }

    /// The terms of `a`, in any order. They may include zeros.
    fn coordinates(&self, a: &E) -> Vec<Coordinate>;

    /// The sum of these terms, whose values lie in `S`.
    fn sum_of_terms(&self, terms: &[Coordinate]) -> E;
}

/// The terms of an element without parameters.
pub(crate) fn numbered(values: impl IntoIterator<Item = Rational>) -> Vec<Coordinate> {
    let terms = values.into_iter().enumerate();
    terms
        .map(|(index, value)| (Vec::new(), index, value))
        .collect()
}

/// The value at each of `rank` elements of the basis, for terms without parameters.
pub(crate) fn dense(terms: &[Coordinate], rank: usize) -> Vec<Rational> {
    let mut values = vec![Rational::default(); rank];
    terms
        .iter()
        .for_each(|(_, index, value)| values[*index] += value);
    values
}

/// A value that lies in ZZ.
pub(crate) fn whole(value: Rational) -> crate::Int {
    value.parts().0
}
