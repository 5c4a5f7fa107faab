//! Limits on a computation.

use std::fmt;

use sagbi_control::unstable::{Meter, Metered};
use sagbi_control::{Control, Stop};

use crate::Error;

/// Limits on a computation, and choices about its answer.
#[derive(Clone)]
#[must_use]
pub struct Options<'a> {
    /// That of a higher layer, which pays for the work.
    control: Option<&'a Control>,
    stop: Option<&'a (dyn Fn() -> bool + Sync)>,
    budget: u64,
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
            control: None,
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

    /// Runs `work` within these limits.
    pub(crate) fn run<T>(
        &self,
        work: impl FnOnce(&mut Meter) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let metered = |control: &Control| {
            let mut meter = Meter::stopped_by(control, self.stop);
            meter.settle()?;
            let answer = work(&mut meter)?;
            meter.settle()?;
            Ok(answer)
        };
        let payer = self.control.cloned().unwrap_or_default();
        payer.within(self.budget, metered).0
    }
}

/// The answer to a well-formed question, under the control of a higher layer.
pub fn controlled<T>(
    control: &Control,
    ask: impl FnOnce(Options) -> Result<T, Error>,
) -> Result<T, Stop> {
    let options = Options {
        control: Some(control),
        ..Options::new()
    };
    ask(options).map_err(|error| match control.check() {
        Err(stop) => stop,
        Ok(()) => unreachable!("a well-formed system: {error}"),
    })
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
