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
}
