//! Why a polynomial ring cannot be built.

/// The reason that variables, an order or a grading give no polynomial ring.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PolyRingError {
    /// Two variables, or a variable and an element of the coefficient ring, share a name.
    #[error("the name {0} is used twice")]
    RepeatedName(String),
    /// A row of weights or a grading does not have one entry for each variable.
    #[error("expected {expected} entries, one for each variable, but found {found}")]
    WrongLength {
        /// The number of variables.
        expected: usize,
        /// The number of entries.
        found: usize,
    },
    /// The weights make this variable smaller than 1.
    #[error("these weights give no term order: the first non-zero weight of {0} is negative")]
    NotATermOrder(String),
    /// A weight is too large, as given or once earlier rows are added to cancel negative ones.
    #[error("weights must stay below 2^31, also after adding earlier rows to cancel negative ones")]
    WeightTooLarge,
    /// The grading gives this variable degree 0, or 2^31 or more.
    #[error("the degree of {0} must be positive and below 2^31")]
    BadDegree(String),
}
