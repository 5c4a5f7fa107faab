//! Questions that cannot be answered as asked.

use sagbi_control::Stop;

/// Why a question about a subalgebra has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The construction was stopped before anything could be said.
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// The question is about algebras over a field, and these are the coefficients.
    #[error("this question needs a field of coefficients, and {0} is not one")]
    NotAField(String),
    /// The question is about graded algebras.
    #[error("the input must be homogeneous for the ring's grading")]
    NotHomogeneous,
    /// The term order does not put this variable above all monomials in the variables that stay.
    #[error("the term order does not eliminate {0}")]
    NotEliminating(String),
    /// Two algebras lie in different polynomial rings, or modulo different ideals.
    #[error("the algebras do not lie in the same ring")]
    DifferentRings,
    /// The Hilbert function was asked for in more degrees than this limit.
    #[error("the Hilbert function is limited to degree {0}")]
    TooManyDegrees(u64),
    /// The question is about a quotient that is free over ZZ.
    #[error(
        "modulo an ideal, this question needs a Gröbner basis in which each element leads with the coefficient 1"
    )]
    HasModulus,
    /// No combination of the rows of a grading is positive on all generators.
    #[error("the degrees of the generators do not make the graded parts finite")]
    InfiniteParts,
    /// A grading that is not positive can follow normal forms only in some term orders.
    #[error(
        "modulo an ideal, this grading needs a term order that first compares positive weights, such as degrevlex"
    )]
    OrderWithoutDegree,
    /// The exponents call for a weight that no term order can have.
    #[error("a weight would pass the limit of 2^31 - 1")]
    WeightTooLarge,
    /// The question is about a submodule of `A^r`.
    #[error("a quotient needs vectors whose entries lie in the algebra")]
    OutsideTheAlgebra,
    /// Each generator that the others give doubles the Betti numbers.
    #[error("a Betti number would pass the limit of 2^64 - 1: drop the needless generators first")]
    TooManySyzygies,
}

impl Error {
    /// The stop, for work that meets no other error but the limits on degrees and weights.
    pub(crate) fn into_stop(self) -> Stop {
        match self {
            Self::Stopped(stop) => stop,
            _ => Stop::DegreeLimit,
        }
    }
}
