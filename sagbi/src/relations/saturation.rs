//! Where the relations of an algebra can be found by saturation.

use sagbi_groebner_r::unstable::Saturation;
use sagbi_ring_traits::Ring;

use crate::generated::Generated;

pub(super) fn applies<R: Ring>(algebra: &Generated<R>) -> bool {
    algebra.modulus.is_empty() && Saturation::applies(algebra.ring(), &algebra.generators)
}

/// The start of the work, if it applies.
pub(super) fn start<R: Ring>(algebra: &Generated<R>) -> Saturation<R> {
    Saturation::new(&algebra.generator_ring, algebra.ring(), &algebra.generators)
}
