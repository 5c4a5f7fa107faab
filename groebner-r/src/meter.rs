//! Polling a [`Control`] and counting work.

use sagbi_poly::MAX_DEGREE;

use crate::{Control, Stop};

/// The price in steps of one question to the ring about an ideal.
pub(crate) const IDEAL_QUERY: usize = 100;

/// A [`Control`] together with a deterministic allowance of work.
pub(crate) struct Meter<'a> {
    pub(crate) control: &'a Control,
    steps: Option<u64>,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(control: &'a Control) -> Self {
        let steps = Some(u64::MAX);
        Self { control, steps }
    }

    pub(crate) fn with_steps(control: &'a Control, steps: u64) -> Self {
        let steps = Some(steps);
        Self { control, steps }
    }

    /// Pays for work. Running out of steps stops the caller as running out of time does.
    pub(crate) fn charge(&mut self, steps: usize) -> Result<(), Stop> {
        self.control.check()?;
        self.steps = self.steps.and_then(|left| left.checked_sub(steps as u64));
        self.steps.map(drop).ok_or(Stop::Timeout)
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.steps.is_none()
    }
}

/// An error unless a monomial may have this total degree.
pub(crate) fn check_degree(total: u64) -> Result<(), Stop> {
    (total <= MAX_DEGREE).then_some(()).ok_or(Stop::DegreeLimit)
}
