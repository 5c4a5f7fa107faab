//! Bounding, cancelling and watching a construction, and saying how it ended.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Stops a construction from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks every construction that holds this token to stop.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`CancelToken::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// How far a construction has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The degree at hand.
    pub degree: u64,
    /// The size of the basis so far.
    pub elements: usize,
    /// The number of candidates in that degree.
    pub candidates: usize,
}

/// Limits for a construction, and a way to watch it. The default has no limits.
#[derive(Clone, Default)]
pub struct Control {
    max_degree: Option<u64>,
    deadline: Option<Instant>,
    token: CancelToken,
    watcher: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

impl Control {
    /// No limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops after this degree; `None` lifts the bound. For homogeneous input the result is exactly
    /// the part of the answer up to it. For other input it bounds the relations that are tried.
    #[must_use]
    pub fn max_degree(mut self, degree: impl Into<Option<u64>>) -> Self {
        self.max_degree = degree.into();
        self
    }

    /// Stops when this much time has passed from now.
    #[must_use]
    pub fn timeout(mut self, duration: Duration) -> Self {
        self.deadline = Instant::now().checked_add(duration);
        self
    }

    /// Stops when the token is cancelled.
    #[must_use]
    pub fn cancel_with(mut self, token: &CancelToken) -> Self {
        self.token = token.clone();
        self
    }

    /// Calls `watcher` at each step, from the thread that runs the construction.
    #[must_use]
    pub fn watch(mut self, watcher: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.watcher = Some(Arc::new(watcher));
        self
    }

    /// The bound set by [`Control::max_degree`].
    pub fn degree_bound(&self) -> Option<u64> {
        self.max_degree
    }

    /// An error if the construction was cancelled or its time is up.
    pub fn check(&self) -> Result<(), Stop> {
        if self.token.is_cancelled() {
            Err(Stop::Cancelled)
        } else if self.deadline.is_some_and(|end| Instant::now() >= end) {
            Err(Stop::Timeout)
        } else {
            Ok(())
        }
    }

    #[doc(hidden)]
    pub fn report(&self, degree: u64, elements: usize, candidates: usize) {
        if let Some(watcher) = &self.watcher {
            watcher(Progress {
                degree,
                elements,
                candidates,
            });
        }
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control")
            .field("max_degree", &self.max_degree)
            .field("deadline", &self.deadline)
            .field("token", &self.token)
            .finish_non_exhaustive()
    }
}

/// Why a construction ended before its answer was proved complete.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// Everything up to [`Control::max_degree`] is done.
    #[error("reached max-degree")]
    MaxDegree,
    /// The token was cancelled.
    #[error("interrupted")]
    Cancelled,
    /// The time was up.
    #[error("timed out")]
    Timeout,
    /// A monomial would have passed [`sagbi_poly::MAX_DEGREE`].
    #[error("a total degree would pass the limit of 2^32 - 1")]
    DegreeLimit,
}

/// An answer that says whether it is the whole answer.
#[derive(Clone, Debug, PartialEq, Eq)]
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

    /// The whole answer, or the reason that there is none.
    pub fn complete(self) -> Result<T, Stop> {
        match self {
            Self::Complete(value) => Ok(value),
            Self::Partial(_, stop) => Err(stop),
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
        let end = self.stop().map_or(Ok(()), Err);
        Outcome::new(f(self.so_far()), end)
    }
}
