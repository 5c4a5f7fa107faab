//! What the routes to a SAGBI basis are asked.

use sagbi_ring_traits::Ring;
use sagbi_subduction::basis::Algebra;
use sagbi_subduction::construction::Construction;

/// The question of the next pass. The answer says whether one was still needed.
pub(crate) struct Completing<'a, R: Ring> {
    pub(crate) construction: &'a mut Construction<R, Algebra<R>>,
    pub(crate) bound: Option<u64>,
    /// Whether a basis has grown so far that the caller gives up.
    pub(crate) enough: &'a dyn Fn(&Algebra<R>) -> bool,
}
