//! The ways in which a computation can fail.

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The test given to [`Options::stop_when`](crate::Options::stop_when) returned true.
    #[error("stopped before the answer was found")]
    Stopped,
    /// The work passed [`Options::budget`](crate::Options::budget).
    #[error("the budget ran out before the answer was found")]
    OverBudget,
    /// A row or vector does not fit the matrix.
    #[error("{what} has {found} entries, but {expected} are needed")]
    #[non_exhaustive]
    Length {
        /// The row or vector at fault.
        what: String,
        /// The length that fits.
        expected: usize,
        /// The length that it has.
        found: usize,
    },
    /// Weights given to [`Options::truncate`](crate::Options::truncate) are not a grading.
    #[error("the weights of a truncation do not lie in the row space of the matrix")]
    NotAGrading,
}

impl Error {
    pub(crate) fn check_length(
        what: impl FnOnce() -> String,
        expected: usize,
        found: usize,
    ) -> Result<(), Self> {
        if expected == found {
            return Ok(());
        }
        Err(Self::Length {
            what: what(),
            expected,
            found,
        })
    }
}
