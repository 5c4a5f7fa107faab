//! Whether a construction can finish one degree after another.

use sagbi_poly::Poly;
use sagbi_ring_traits::Ring;

/// How new elements lie among the degrees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grading {
    /// All is homogeneous. A new element has the degree of the relation that gave it, so each degree is final once it
    /// is passed.
    Graded,
    /// A new element may lie lower than its relation, supersede elements, and open degrees again.
    Filtered,
}

impl Grading {
    /// The grading that these polynomials allow.
    pub fn of<'a, R: Ring>(polys: impl IntoIterator<Item = &'a Poly<R>>) -> Self {
        match polys.into_iter().all(Poly::is_homogeneous) {
            true => Self::Graded,
            false => Self::Filtered,
        }
    }

    /// The grading that both allow.
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        if self == Self::Graded { other } else { self }
    }
}
