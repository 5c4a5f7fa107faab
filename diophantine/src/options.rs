//! Limits on a computation.

use std::fmt;

/// Limits on a computation, and choices about its answer.
#[derive(Clone)]
#[must_use]
pub struct Options<'a> {
    pub(crate) stop: Option<&'a (dyn Fn() -> bool + Sync)>,
    pub(crate) budget: u64,
    pub(crate) truncations: Vec<Truncation>,
    pub(crate) minimal: bool,
}

/// Keeps the fibres whose points `u` have `weights · u <= bound`.
#[derive(Clone, Debug)]
pub(crate) struct Truncation {
    pub(crate) weights: Vec<u64>,
    pub(crate) bound: u64,
}

impl<'a> Options<'a> {
    /// No limits, and a minimal answer.
    pub fn new() -> Self {
        Self {
            stop: None,
            budget: u64::MAX,
            truncations: Vec::new(),
            minimal: true,
        }
    }

    /// Gives up with [`Error::Stopped`](crate::Error::Stopped) once `stop` returns true. It is
    /// asked every few milliseconds, from any thread.
    pub fn stop_when(mut self, stop: &'a (dyn Fn() -> bool + Sync)) -> Self {
        self.stop = Some(stop);
        self
    }

    /// Gives up with [`Error::OverBudget`](crate::Error::OverBudget) after this many steps, each
    /// of some tens of nanoseconds. The count depends on neither threads nor timing.
    pub fn budget(mut self, steps: u64) -> Self {
        self.budget = steps;
        self
    }

    /// Asks a Markov basis to connect only the fibres whose points `u` have
    /// `weights · u <= bound`; it then has no move beyond them. There is one weight for each
    /// column, and the weights must lie in the row space. Several truncations all apply.
    pub fn truncate(mut self, weights: &[u64], bound: u64) -> Self {
        let weights = weights.to_vec();
        self.truncations.push(Truncation { weights, bound });
        self
    }

    /// Whether a Markov basis must be minimal (the default), or may be any generating set.
    pub fn minimal(mut self, minimal: bool) -> Self {
        self.minimal = minimal;
        self
    }
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Options<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("budget", &self.budget)
            .field("truncations", &self.truncations)
            .field("minimal", &self.minimal)
            .finish_non_exhaustive()
    }
}
