//! The generators as given, kept ready for one subduction after another.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use sagbi_control::{Control, Stop};
use sagbi_ring_traits::Ring;
use sagbi_subduction::Subductor;

use super::Subalgebra;

/// Each subduction adds to the record of steps, so one of more than some tens of megabytes is started anew.
const MOST_RECORDED_STEPS: usize = 1 << 18;

/// A subductor that records its steps, with the products that it has built. A clone is empty.
pub(super) struct Given<R: Ring>(Mutex<Option<Arc<Subductor<R>>>>);

impl<R: Ring> Default for Given<R> {
    fn default() -> Self {
        Self(Mutex::new(None))
    }
}

impl<R: Ring> Clone for Given<R> {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl<R: Ring> fmt::Debug for Given<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Given").finish_non_exhaustive()
    }
}

impl<R: Ring> Subalgebra<R> {
    /// The generators as a subductor that records its steps. It is that of earlier calls, unless that has grown large.
    pub(crate) fn recording_subductor(&self, control: &Control) -> Result<Arc<Subductor<R>>, Stop> {
        let slot = || self.given.0.lock().unwrap_or_else(PoisonError::into_inner);
        let is_small = |given: &Arc<Subductor<R>>| {
            let record = given.basis().quotient().program.as_ref();
            record.is_some_and(|record| record.step_count() < MOST_RECORDED_STEPS)
        };
        if let Some(given) = slot().clone().filter(is_small) {
            return Ok(given);
        }
        let given = self.as_given(self.generated.quotient.recording(), control)?;
        Ok(Arc::clone(slot().insert(Arc::new(given))))
    }
}
