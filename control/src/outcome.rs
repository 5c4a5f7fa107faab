//! How a construction ended.

/// Why a construction ended before its answer was proved complete.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Stop {
    /// Everything up to [`Control::max_degree`](crate::Control::max_degree) is done.
    #[error("reached max-degree")]
    MaxDegree,
    /// The token was cancelled.
    #[error("interrupted")]
    Cancelled,
    /// The time was up.
    #[error("timed out")]
    Timeout,
    /// The total degree of a monomial would have passed 2^32 - 1.
    #[error("a total degree would pass the limit of 2^32 - 1")]
    DegreeLimit,
    /// The work passed [`Control::budget`](crate::Control::budget).
    #[error("the budget of work ran out")]
    Budget,
    /// In a ring of parameters, the degree of a coefficient would have passed 2^32 - 1.
    #[error("in the parameters of the ring, a degree would pass the limit of 2^32 - 1")]
    ParameterLimit,
    /// The process came near [`Control::max_memory`](crate::Control::max_memory).
    #[error("memory ran low")]
    Memory,
    /// An integer could be neither split nor proved prime.
    #[error("a number is too large to factor")]
    Factoring,
}

/// An answer that says whether it is the whole answer.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[must_use = "the answer may be partial"]
pub enum Outcome<T> {
    /// Proved to be the whole answer.
    Complete(T),
    /// What was found before the construction stopped, and why it did.
    Partial(T, Stop),
}

impl<T> Outcome<T> {
    /// `value`, as the whole answer if the construction that found it ended with `Ok`.
    pub fn new(value: T, end: Result<(), Stop>) -> Self {
        match end {
            Ok(()) => Self::Complete(value),
            Err(stop) => Self::Partial(value, stop),
        }
    }

    /// Whether this is proved to be the whole answer.
    pub fn is_complete(&self) -> bool {
        self.stop().is_none()
    }

    /// Why the answer is partial, if it is.
    pub fn stop(&self) -> Option<Stop> {
        match self {
            Self::Complete(_) => None,
            Self::Partial(_, stop) => Some(*stop),
        }
    }

    /// `Ok` for the whole answer, and otherwise why it is partial.
    pub fn end(&self) -> Result<(), Stop> {
        self.stop().map_or(Ok(()), Err)
    }

    /// The whole answer, or the reason that there is none.
    pub fn complete(self) -> Result<T, Stop> {
        match self {
            Self::Complete(value) => Ok(value),
            Self::Partial(_, stop) => Err(stop),
        }
    }

    /// This outcome if it is complete or has reached the degree bound, and else why it was cut short.
    pub fn unless_cut_short(self) -> Result<Self, Stop> {
        match self.stop() {
            None | Some(Stop::MaxDegree) => Ok(self),
            Some(stop) => Err(stop),
        }
    }

    /// What was found, whole or not.
    pub fn so_far(self) -> T {
        match self {
            Self::Complete(value) | Self::Partial(value, _) => value,
        }
    }

    /// Applies `f` to what was found.
    pub fn map<U>(self, f: impl FnOnce(T) -> U) -> Outcome<U> {
        let end = self.end();
        Outcome::new(f(self.so_far()), end)
    }
}
