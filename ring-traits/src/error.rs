//! Why a ring cannot be built.

/// The reason that a description names no supported ring.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RingError {
    /// The size of a prime field is not a prime.
    #[error("{0} is not a prime")]
    NotPrime(u64),
    /// The size of a prime field is 2^63 or more.
    #[error("the prime must be below 2^63")]
    PrimeTooLarge,
    /// The degree of an equation is 0, or above 32.
    #[error("the degree of the equation must be 1 to 32, but is {0}")]
    EquationDegree(usize),
    /// A coefficient of an equation is 2^1024 or more in size.
    #[error("the coefficients of the equation must be below 2^1024")]
    EquationTooLarge,
    /// The leading coefficient of an equation is not 1.
    #[error("{0} is not monic")]
    NotMonic(String),
    /// An equation factors, so its quotient is no domain.
    #[error("{equation} is reducible: it has the factor {factor}")]
    Reducible {
        /// The equation, as text.
        equation: String,
        /// A proper factor, as text.
        factor: String,
    },
}
